#include "detect/detect.h"

#include "detect/sweep.h"
#include "judge/weigh.h"

#include <string.h>

/* A faint wave's field and waveform are mostly noise, so it is seen through its fitted dipole. */
static BvFinding finding_of(const BvAnalysis *analysis, BvCandidate candidate)
{
    const BvBlock *block = analysis->block;
    const BvScale *scale = analysis->scales[candidate.scale];
    BvGridFit fit =
        bv_grid_fit_at(block, scale, analysis->dipoles[candidate.scale], candidate.sample);
    BvView view;
    memcpy(view.field, fit.field, sizeof view.field);
    bv_apply(analysis->scales[BV_BROADBAND]->precision, fit.field, view.weights);
    return bv_finding_at(block, scale, candidate.sample, &view);
}

static void search(const BvBlock *block, int first, int end, GArray *findings, gconstpointer data)
{
    g_autoptr(BvAnalysis) analysis = bv_analysis_new(block);
    g_autoptr(GArray) candidates = bv_candidates_find(block, analysis->scales, first, end);
    for (guint i = 0; i < candidates->len; i++) {
        BvCandidate candidate = g_array_index(candidates, BvCandidate, i);
        double score = bv_judge_candidate(analysis, candidate).score;
        if (!(score >= BV_LOWEST_SCORE))
            continue;
        BvFinding finding = finding_of(analysis, candidate);
        finding.event.score = score;
        g_array_append_val(findings, finding);
    }
}

GArray *bv_detect(BvWiring *wiring, const BvWatch *watch, GError **error)
{
    if (!bv_judge_check(wiring, error))
        return NULL;
    g_autoptr(BvSensors) sensors = bv_sensors_new(wiring);
    return bv_sweep(sensors, (BvBlockSearch){search, .wants_groups = TRUE}, watch, error);
}
