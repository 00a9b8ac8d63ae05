/* One case of a localisation study: activity planted in a stretch of background, then scanned. */
#pragma once

#include "inverse/estimate.h"

#define BV_TRIAL_STRETCH_S 20.0

typedef struct {
    char *name;
    double from_s;     /* where the stretch starts in its recording */
    BvWiring *wiring;  /* of the stretch, which is held in memory */
    BvMatrix *samples; /* its leads' */
    double *rms_uv;    /* each electrode's, filtered, against the average */
} BvTrialBackground;

/* `position` as in bv_study_stretch. */
BvTrialBackground *bv_trial_background_cut(BvWiring *wiring, double position,
                                           BvFilterSettings filters, GError **error);
void bv_trial_background_free(BvTrialBackground *background);
double bv_trial_middle_s(const BvTrialBackground *background);

/* The factor that brings the largest of `activity` (electrodes × any number of columns, in µV) to
 * the size of the background's RMS, on the electrode where it is clearest. */
double bv_trial_unit_gain(const BvTrialBackground *background, const BvMatrix *activity);
/* The background with `gain` times `activity` (electrodes × samples) added from sample `first`. */
BvWiring *bv_trial_plant(const BvTrialBackground *background, const BvMatrix *activity, double gain,
                         int first);
