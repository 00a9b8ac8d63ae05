/* The trends of a whole recording, in constant memory. docs/trends.md defines each. */
#pragma once

#include "signal/seconds.h"

#define BV_RHYTHM_BINS (BV_END_RHYTHM_BIN - BV_FIRST_RHYTHM_BIN)
#define BV_ASYMMETRY_BINS 40 /* 0.5 to 20 Hz */
#define BV_ALL_TIME ((BvInterval){0, INFINITY})

typedef struct BvOverview BvOverview;

/* A column lasts a second or more, so a short recording uses fewer. So may one that has grown:
 * when it outgrows the columns, they are merged in pairs. */
BvOverview *bv_overview_new(int most_columns);
BvOverview *bv_overview_ref(BvOverview *overview);
void bv_overview_unref(BvOverview *overview);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvOverview, bv_overview_unref)

/* Before any filling: `take` gets each second too, on the thread that fills. `free_data` (may be
 * NULL) is called when the overview goes. */
void bv_overview_share(BvOverview *overview, BvSecondFunc take, gpointer data,
                       GDestroyNotify free_data);

/* Goes on from where it last stopped to the recording's end: call it on a worker thread, and again
 * with the wiring of a file that has grown. For other channels, start a new overview. */
gboolean bv_overview_fill(BvOverview *overview, BvWiring *wiring, const BvProgress *progress,
                          GError **error);

/* What is not known is NaN, as in gaps and in unfinished columns. The first index is the side. */
typedef struct {
    BvSpectrum power[2];
    float rhythmicity[2][BV_RHYTHM_BINS]; /* dB, from BV_FIRST_RHYTHM_BIN */
    float asymmetry[BV_ASYMMETRY_BINS];   /* from −1, all on the left, to 1 */
    float lower_uv[2], upper_uv[2];       /* the margins of the amplitude-integrated EEG */
} BvTrendColumn;

typedef struct {
    int n_sides;             /* 2 for left and right; 1 where sides are unknown; 0 before any */
    int n_columns;           /* the last may reach past the recording's end */
    double from_s, column_s; /* column i starts at from_s + i · column_s */
    BvTrendColumn columns[];
} BvTrends;

/* The columns that cover `span`, merged until there are at most `most_columns`, or one more. Call
 * it at any moment and on any thread, and free the result with g_free. */
BvTrends *bv_overview_read(BvOverview *overview, BvInterval span, int most_columns);
/* How far it is filled. */
double bv_overview_reached_s(BvOverview *overview);
