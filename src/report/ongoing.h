/* The background at a glance, which SCORE calls the ongoing activity: each electrode's spectrum
 * over the seconds that are free of artefact. It never changes once made. */
#pragma once

#include "base/progress.h"
#include "inverse/field.h"
#include "report/posterior-rhythm.h"

typedef struct {
    BvWiring *wiring;
    BvFilterSettings filters;
    BvInterval interval;
    double recorded_s; /* of the interval, without its gaps */
    double examined_s; /* of those: a long interval is sampled */
    double used_s;     /* of those, free of artefact */
    gboolean is_sampled;
    BvWelch *spectra; /* against the average reference */
    BvPosteriorRhythm rhythm;
} BvOngoing;

/* `marks` (const BvMark; may be NULL) name the seizures and artefacts that are left out. Fails if
 * there are too few electrodes, or too few clean seconds. */
BvOngoing *bv_ongoing_measure(BvWiring *wiring, BvFilterSettings filters, BvInterval interval,
                              const GPtrArray *marks, const BvProgress *progress, GError **error);
BvOngoing *bv_ongoing_ref(BvOngoing *ongoing);
void bv_ongoing_unref(BvOngoing *ongoing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvOngoing, bv_ongoing_unref)

/* Each electrode's power in µV². Fails if the rate is too low for the band. Free it. */
BvField *bv_ongoing_power(const BvOngoing *ongoing, BvBand band, GError **error);

#define BV_MIDLINE_X 0.05 /* a direction with a smaller x is on neither side */

/* Two electrodes that mirror each other. */
typedef struct {
    int left, right;
    /* 100 · (left − right) / the larger, of their amplitudes: at −50 the left is half the right. */
    double percent;
} BvMirrorPair;

/* Of BvMirrorPair; empty under the skull. */
GArray *bv_ongoing_compare_sides(const BvOngoing *ongoing, const BvField *power);
