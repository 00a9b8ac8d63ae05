/* Suggests seizures: rhythms that stand out from the minutes before, last, and evolve. It is not
 * an alarm. docs/seizures.md gives the rules, and how little they have been tested. */
#pragma once

#include "signal/seconds.h"

/* How many times the background's power a rhythm must have. */
#define BV_DEFAULT_RISE 6.0

typedef struct {
    BvInterval span;
    /* These describe the strongest of its rhythms. */
    double first_hz, last_hz;
    double rise;     /* the median of its seconds */
    const char *row; /* interned: the label of the row where it is most often largest */
} BvSeizure;

typedef struct BvSeizureFinder BvSeizureFinder;

BvSeizureFinder *bv_seizure_finder_new(double least_rise);
void bv_seizure_finder_free(BvSeizureFinder *finder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvSeizureFinder, bv_seizure_finder_free)

/* A BvSecondFunc, whose data is the finder. */
void bv_seizure_finder_take(const BvSecond *second, gpointer data);
/* Of BvSeizure, in time order: those so far, of which the last may still grow. Call it at any
 * moment and on any thread. `searched_s` gets the seconds that had a background to stand out from.
 */
GArray *bv_seizure_finder_read(BvSeizureFinder *finder, double *searched_s);

/* What the reader must know of every result, as sentences. */
const char *bv_seizures_caution(void);
/* The same for this recording, if the search suits it badly; otherwise NULL. */
char *bv_seizures_describe_coverage(const BvWiring *wiring, double searched_s);
