/* What a report says: its groups of events, and the background's band powers. */
#pragma once

#include "detect/runs.h"
#include "inverse/estimate.h"
#include "report/report.h"
#include "review/average.h"

typedef struct {
    char *name;
    gboolean is_own;  /* the reader's marks of one text, rather than accepted suggestions */
    GArray *times_s;  /* double, in order */
    guint n_marked;   /* of accepted events: the reader's own marks on the same waves */
    GArray *runs;     /* BvRun */
    GArray *examples; /* double: the times that get a page, the most typical first */
    /* Each may be NULL, and then `problem` says why. */
    BvAverage *average;
    BvEstimate *place;
    char *problem;
    double likeness; /* the median correlation of an event's field with the average's; or NaN */
} BvReportGroup;

/* Of BvReportGroup: every accepted group; then the reader's own texts at whose marks a wave stands
 * out, the most used first. Progress runs from 0 to `share`. */
GPtrArray *bv_findings_gather(const BvReportRequest *request, const BvProgress *progress,
                              double share, GError **error);

#define BV_N_REPORT_BANDS 4
#define BV_BAND_PIECE_S 10.0

/* Delta to beta. Each electrode's value is its median over pieces from all through the recording,
 * which a few artefacts do not move. */
typedef struct {
    BvField *fields[BV_N_REPORT_BANDS]; /* NULL where `problems` says why */
    char *problems[BV_N_REPORT_BANDS];
    int n_pieces;
} BvBandMaps;

/* Fails only if it is cancelled. */
BvBandMaps *bv_band_maps_new(BvWiring *wiring, BvFilterSettings filters, GCancellable *cancellable,
                             GError **error);
void bv_band_maps_free(BvBandMaps *maps);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBandMaps, bv_band_maps_free)
