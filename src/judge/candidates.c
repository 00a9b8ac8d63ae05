#include "judge/candidates.h"

#include <math.h>

#define LEAST_STRENGTH 3.0
#define LOCAL_REACH (BV_DETECTOR_RATE_HZ / 2)
#define PEAK_REACH 12 /* samples; past the hats' side lobes */
#define SAME_WAVE 2   /* samples between one wave's peaks at two widths */

/* The energy is about χ², and is set against the block's median and its own second alike, so that
 * a burst of muscle gives few candidates. */
static double *strengths_of(const BvScale *scale)
{
    const double *energy = scale->energy->data;
    int length = scale->energy->cols;
    g_autofree double *sums = g_new0(double, length + 1);
    for (int k = 0; k < length; k++)
        sums[k + 1] = sums[k] + sqrt(energy[k]);
    double *strengths = g_new(double, (guint)length), spread = sqrt(2.0 / scale->white->rows);
    for (int k = 0; k < length; k++) {
        int from = MAX(k - LOCAL_REACH, 0), to = MIN(k + LOCAL_REACH, length);
        double local = (sums[to] - sums[from]) / (to - from);
        strengths[k] = (2 * energy[k] / (1 + local * local) - 1) / spread;
    }
    return strengths;
}

static gboolean is_peak(const double *values, int at)
{
    for (int k = 1; k <= PEAK_REACH; k++)
        if (values[at - k] >= values[at] || values[at + k] > values[at])
            return FALSE;
    return TRUE;
}

static void add(GArray *candidates, BvCandidate candidate)
{
    BvCandidate *last =
        candidates->len ? &g_array_index(candidates, BvCandidate, candidates->len - 1) : NULL;
    if (!last || candidate.sample - last->sample > SAME_WAVE)
        g_array_append_val(candidates, candidate);
    else if (candidate.strength > last->strength)
        *last = candidate;
}

GArray *bv_candidates_find(const BvBlock *block, BvScale *const *scales, int first, int end)
{
    G_STATIC_ASSERT(PEAK_REACH <= BV_BLOCK_EDGE);
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(BvCandidate));
    double *strengths[BV_N_WIDTHS];
    for (int s = 0; s < BV_N_WIDTHS; s++)
        strengths[s] = strengths_of(scales[s]);
    for (int k = MAX(first, 0); k < MIN(end, block->samples->cols); k++)
        for (int s = 0; block->usable[k] && s < BV_N_WIDTHS; s++)
            if (strengths[s][k] >= LEAST_STRENGTH && is_peak(scales[s]->energy->data, k))
                add(candidates, (BvCandidate){k, s, strengths[s][k]});
    for (int s = 0; s < BV_N_WIDTHS; s++)
        g_free(strengths[s]);
    return candidates;
}
