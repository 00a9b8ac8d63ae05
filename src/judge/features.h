/* The second stage: what the model is told of a candidate. No feature depends on the size in
 * µV or the side of the head. A change here needs a new BV_MODEL_VERSION, and build-aux/train. */
#pragma once

#include "judge/candidates.h"
#include "judge/grid-fit.h"

/* A block with all that its candidates share. */
typedef struct {
    const BvBlock *block;
    BvScale *scales[BV_N_SCALES];
    BvMatrix *dipoles[BV_N_WIDTHS];
} BvAnalysis;

BvAnalysis *bv_analysis_new(const BvBlock *block);
void bv_analysis_free(BvAnalysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvAnalysis, bv_analysis_free)

/* A candidate, as each family of features is given it. */
typedef struct {
    const BvAnalysis *analysis;
    BvCandidate candidate;
    const BvScale *scale;
    int n; /* electrodes */
    double field[BV_MOST_SENSORS];
    int top; /* the electrode where the field is largest */
    BvGridFit dipole;
} BvCandidateWave;

typedef struct {
    const char *name;
    int count;
    float *(*describe)(const BvCandidateWave *wave, float *features); /* returns their end */
} BvFeatureFamily;

extern const BvFeatureFamily bv_shape_features, bv_field_features, bv_dipole_features,
    bv_beam_features, bv_repeat_features, bv_sign_features;

#define BV_N_FAMILIES 6
#define BV_N_FEATURES 149
/* In the order of their features. */
extern const BvFeatureFamily *const bv_feature_families[BV_N_FAMILIES];

void bv_features_of(const BvAnalysis *analysis, BvCandidate candidate, float *features);

/* Linear near 0 and logarithmic beyond, so that no ratio is out of the classifier's range. */
static inline float bv_squash(double ratio)
{
    return (float)asinh(CLAMP(ratio, -200, 200));
}

static inline float bv_log_ratio(double a, double b)
{
    return (float)log(CLAMP(a / (b + 1e-30), 0.005, 200));
}
