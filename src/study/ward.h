/* Runs the experiments of Ward et al. (1999) through the product's own beamformer. */
#pragma once

#include "inverse/beamformer/beam.h"
#include "study/ward-background.h"

#define BV_WARD_STRENGTH 3.0
#define BV_WARD_N_BACKGROUNDS 5 /* the paper's */

typedef struct {
    GPtrArray *backgrounds; /* BvWardBackground; at least one */
    double skull_ratio;
    guint experiments; /* a bit for each */
    double strength;   /* see bv_ward_plant */
    /* Called from any thread, one call at a time; may be NULL. */
    void (*progress)(int done, int total, gpointer data);
    gpointer progress_data;
} BvWardRequest;

/* One case on one data set: a background with one of the two waveforms. */
typedef struct {
    gboolean was_run;
    double input_snr;
    double er[BV_N_METHODS], mean_er[BV_N_METHODS];
} BvWardOutcome;

/* One step of one curve. */
typedef struct {
    BvWardExperimentId experiment;
    int variant;
    double x;
    BvWardCase plan;
    BvWardOutcome *outcomes; /* at background · BV_WARD_N_SHAPES + shape */
} BvWardPoint;

typedef struct {
    BvWardRequest request;
    int n_sets;
    GArray *points;      /* BvWardPoint, curve after curve */
    GPtrArray *refusals; /* why some cases could not be run, as sentences */
} BvWardStudy;

/* On every core. Fails only if no case at all could be run. */
BvWardStudy *bv_ward_run(const BvWardRequest *request, GError **error);
void bv_ward_study_free(BvWardStudy *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvWardStudy, bv_ward_study_free)

BvBeamformer *bv_ward_prepare(const BvWardRequest *request, int background,
                              const BvWardScene *scene, BvShape shape, GError **error);
/* The first of the curve's points; NULL if its experiment was not chosen. */
const BvWardPoint *bv_ward_curve(const BvWardStudy *study, BvWardExperimentId experiment,
                                 int variant);

/* Over the data sets that were run; NaN if there are none. */
typedef struct {
    int count;
    double mean, least, most;
} BvWardSpread;

/* Of the ER, or of the projection's mean ER. */
BvWardSpread bv_ward_spread(const BvWardStudy *study, const BvWardPoint *point, BvMethod method,
                            gboolean is_projected);

/* The paper's rule first, then its suggested follow-ups, then ours. */
extern const BvMethod bv_ward_methods[BV_N_METHODS];
