#include "inverse/beamformer/chance.h"

#define MOST_MOMENTS 400
#define BATCH 32
/* A reader's click is drawn to the best peak nearby, so each moment may take its best sample too.
 */
#define MOMENT_REACH_S BV_SNAP_S
/* A moment this many times the median contrast is an event of its own, and rings for this long. */
#define EVENT_OVER_MEDIAN 8
#define ECHO_S 0.4

/* Loud moments stay in: they too are what this recording does by itself. */
static GArray *event_free_moments(const BvBackground *background)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    int stride = (background->n_blocks + MOST_MOMENTS - 1) / MOST_MOMENTS;
    for (int b = 1; b < background->n_blocks - 1; b += stride) {
        double time_s = background->stretch.start_s +
                        (b + 0.5) * background->block_length / background->stretch.rate_hz;
        if (background->uses[b] <= BV_USE_LOUD)
            g_array_append_val(times, time_s);
    }
    return times;
}

/* Searches `count` moments with one width, and keeps what beats the other widths. */
static void search_moments(const BvStretch *output, const BvMatrix *bases, const double *times_s,
                           int count, double *scores, double *contrasts)
{
    BvEvidence evidence[BATCH];
    g_autoptr(BvMatrix) vectors = bv_matrix_new(count, bases->cols);
    for (int m = 0; m < count; m++) {
        evidence[m] = bv_evidence_at(output, times_s[m], MOMENT_REACH_S);
        bv_axpy(vectors->cols, 1, evidence[m].vector->data, BV_ROW(vectors, m));
    }
    g_autoptr(BvMatrix) parts = bv_matrix_abt(vectors, bases);
    for (int m = 0; m < count; m++) {
        int best = -1;
        for (int row = 0; row < bases->rows; row += 3) {
            BvVec3 part = bv_vec3_from_array(&BV_AT(parts, m, row));
            if (bv_vec3_dot(part, part) > scores[m]) {
                scores[m] = bv_vec3_dot(part, part);
                best = row;
            }
        }
        if (best >= 0) {
            g_autoptr(BvMatrix) fit = bv_matrix_new(1, bases->cols);
            for (int row = best; row < best + 3; row++)
                bv_axpy(fit->cols, BV_AT(parts, m, row), BV_ROW(bases, row), fit->data);
            contrasts[m] = bv_evidence_contrast(output, &evidence[m], fit);
        }
        bv_matrix_free(evidence[m].vector);
    }
}

/* Another event counts once, rather than at every moment that it rings in. */
static BvMatrix *without_echoes(const BvMatrix *contrasts, const double *times_s)
{
    const double *all = contrasts->data;
    double least = EVENT_OVER_MEDIAN * bv_quantile(contrasts->cols, all, 0.5);
    g_autoptr(BvMatrix) kept = bv_matrix_new(1, contrasts->cols);
    int n_kept = 0;
    for (int m = 0; m < contrasts->cols; m++) {
        gboolean is_echo = FALSE;
        for (int other = 0; other < contrasts->cols; other++)
            is_echo |=
                all[other] > MAX(least, all[m]) && fabs(times_s[other] - times_s[m]) < ECHO_S;
        if (!is_echo)
            kept->data[n_kept++] = all[m];
    }
    return bv_matrix_slice(kept, 0, 1, 0, n_kept);
}

BvMatrix *bv_chance_contrasts(const BvBeamformer *beamformer, const BvScan *scan)
{
    /* The edge itself looks like a peak, and no other moment has one to compare with. */
    if (bv_epoch_is_cut_off(beamformer->epoch))
        return bv_matrix_new(1, 0);
    g_autoptr(GArray) times = event_free_moments(beamformer->epoch->background);
    int count = (int)times->len;
    g_autoptr(BvMatrix) scores = bv_matrix_new(1, count), contrasts = bv_matrix_new(1, count);
    for (int w = 0; w < BV_N_WIDTHS; w++)
        for (int first = 0; first < count; first += BATCH)
            search_moments(&beamformer->match->filters[w].background, scan->bases[w],
                           &g_array_index(times, double, first), MIN(BATCH, count - first),
                           scores->data + first, contrasts->data + first);
    return without_echoes(contrasts, (const double *)times->data);
}

BvChance bv_chance_of(const BvMatrix *contrasts, double contrast)
{
    BvChance chance = {contrasts->cols, 0, NAN};
    for (int m = 0; m < contrasts->cols; m++)
        chance.n_as_high += contrasts->data[m] >= contrast;
    if (chance.n_moments >= BV_FEWEST_MOMENTS)
        chance.chance = (chance.n_as_high + 1.0) / (chance.n_moments + 1);
    return chance;
}
