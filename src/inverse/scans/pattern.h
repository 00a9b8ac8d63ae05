/* The events' field, freed of background as far as can be, and how uncertain it is. */
#pragma once

#include "inverse/scans/extract.h"

typedef struct {
    BvMatrix *field;      /* rank × 1, up to a scale */
    BvMatrix *covariance; /* of its error */
    double *shifts_s;  /* for each event: how much later it is than its time, against the others */
    gboolean is_faint; /* hardly more than background would give */
    int clearest;      /* the event that stands out most */
} BvPattern;

/* Of events: the field that, times a spike-like waveform, best explains them all against their
 * background. Of an interval: the field whose power stands highest above the background's. */
BvPattern *bv_pattern_new(const BvExtract *extract);
void bv_pattern_free(BvPattern *pattern);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvPattern, bv_pattern_free)
