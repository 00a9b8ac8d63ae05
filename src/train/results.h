/* How networks do on the people whom they were not trained on. */
#pragma once

#include "train/examples.h"

/* Of one data set, or of all. Shares are NaN where there is nothing to count. */
typedef struct {
    const char *data_set, *licence; /* interned; NULL for all */
    int n_people, n_discharges;
    double reviewed_s;
    double found, discharge_like, as_artefact; /* shares of the labelled discharges */
    double false_alarms;                       /* a minute of reviewed time */
    double sharpest_called;                    /* the share of its sharpest waves */
    double planted_found[BV_N_SCENE_KINDS];
} BvResults;

/* The model's network f judges the lessons of fold f. */
BvResults bv_results_of(const BvModel *model, const GArray *lessons, const char *data_set);
/* The log odds that let that many false alarms a minute through. */
double bv_odds_for_alarms(const BvModel *model, const GArray *lessons, double false_alarms);
