#include "judge/features.h"

const BvFeatureFamily *const bv_feature_families[BV_N_FAMILIES] = {
    &bv_shape_features, &bv_field_features,  &bv_dipole_features,
    &bv_beam_features,  &bv_repeat_features, &bv_sign_features};

BvAnalysis *bv_analysis_new(const BvBlock *block)
{
    BvAnalysis *analysis = g_new(BvAnalysis, 1);
    analysis->block = block;
    for (int s = 0; s < BV_N_SCALES; s++)
        analysis->scales[s] = bv_scale_new(block, s);
    for (int s = 0; s < BV_N_WIDTHS; s++)
        analysis->dipoles[s] = bv_grid_fit_prepare(block, analysis->scales[s]);
    return analysis;
}

void bv_analysis_free(BvAnalysis *analysis)
{
    for (int s = 0; s < BV_N_SCALES; s++)
        bv_scale_free(analysis->scales[s]);
    for (int s = 0; s < BV_N_WIDTHS; s++)
        bv_matrix_free(analysis->dipoles[s]);
    g_free(analysis);
}

void bv_features_of(const BvAnalysis *analysis, BvCandidate candidate, float *features)
{
    const BvScale *scale = analysis->scales[candidate.scale];
    BvCandidateWave wave = {analysis, candidate, scale, scale->samples->rows,
                            .dipole = bv_grid_fit_at(analysis->block, scale,
                                                     analysis->dipoles[candidate.scale],
                                                     candidate.sample)};
    bv_column(scale->samples, candidate.sample, wave.field);
    wave.top = bv_index_of_largest_size(wave.n, wave.field);
    float *next = features;
    for (int f = 0; f < BV_N_FAMILIES; f++) {
        float *end = bv_feature_families[f]->describe(&wave, next);
        g_assert(end - next == bv_feature_families[f]->count);
        next = end;
    }
    g_assert(next - features == BV_N_FEATURES);
}
