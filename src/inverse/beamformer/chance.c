#include "inverse/beamformer/chance.h"

#include "base/parallel.h"
#include "signal/traces.h"

#define MOST_MOMENTS 400
#define BATCH 32
/* A reader's click is drawn to the best peak nearby, so each moment may take its best sample too.
 */
#define MOMENT_REACH_S BV_SNAP_S
/* A moment this many times the median contrast is an event of its own, and rings for this long. */
#define EVENT_OVER_MEDIAN 8
#define ECHO_S 0.4

/* Of int. Loud moments stay in: they too are what this recording does by itself. */
static GArray *event_free_moments(const BvEpoch *epoch)
{
    const BvTimebase *timebase = epoch->timebase;
    const BvUse *uses = epoch->background->uses;
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(int));
    int n_inside = 0;
    for (int b = 0; b < timebase->n_blocks; b++)
        n_inside += uses[b] != BV_USE_OUTSIDE;
    int stride = MAX((n_inside + MOST_MOMENTS - 1) / MOST_MOMENTS, 1);
    /* The edge itself looks like a peak, and no other moment has one to compare with. */
    for (int b = 1; !epoch->is_cut_off && b < timebase->n_blocks - 1; b += stride) {
        int column = b * timebase->block_length + timebase->block_length / 2;
        if (uses[b] <= BV_USE_LOUD && uses[b - 1] != BV_USE_OUTSIDE &&
            uses[b + 1] != BV_USE_OUTSIDE)
            g_array_append_val(columns, column);
    }
    return columns;
}

/* (3 · places) × rank, for the coarse places in a scope. */
static BvMatrix *gain_within(const BvEpoch *epoch, const BvScope *scope)
{
    const BvForward *forward = bv_head_forward(epoch->head, 0, NULL);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    gboolean is_bounded = scope->kind == BV_SCOPE_AROUND || scope->kind == BV_SCOPE_REGION;
    for (guint p = 0; is_bounded && p < forward->coarse->places->len; p++)
        if (bv_scope_holds(scope, epoch->head, BV_GRID_PLACE(forward->coarse, p)))
            g_array_append_val(places, BV_GRID_PLACE(forward->coarse, p));
    g_array_append_val(places, scope->place);
    g_autoptr(BvMatrix) own = scope->kind == BV_SCOPE_HEAD
                                  ? NULL
                                  : bv_head_gain(epoch->head, BV_HEAD_AS_SET,
                                                 (const BvVec3 *)places->data, (int)places->len);
    BvMatrix *gain = bv_matrix_abt(own ? own : forward->gain, epoch->subspace->mixing);
    bv_gain_hold_orientation(gain, scope->orientation);
    return gain;
}

/* Gram–Schmidt on each three rows. What is left of a row that the others span is set to zero. */
static void orthonormalise(BvMatrix *bases)
{
    int n = bases->cols;
    for (int row = 0; row < bases->rows; row++) {
        double *vector = BV_ROW(bases, row), before = bv_dot(n, vector, vector);
        for (int other = row - row % 3; other < row; other++)
            bv_axpy(n, -bv_dot(n, vector, BV_ROW(bases, other)), BV_ROW(bases, other), vector);
        double after = bv_dot(n, vector, vector);
        bv_matrix_scale_row(bases, row, after > 1e-12 * before ? 1 / sqrt(after) : 0);
    }
}

/* The wave is moment 0. Turns write to different rows. */
typedef struct {
    const BvBeamformer *beamformer;
    const BvMatrix *gain;
    const GArray *columns;
    BvMatrix *scores, *contrasts; /* widths × moments */
} Search;

static void search_batch(const Search *search, int width, const BvMatrix *bases, int first)
{
    const BvMatchedFilter *filter = &search->beamformer->epoch->filters[width];
    int count = MIN(BATCH, search->scores->cols - first);
    BvEvidence evidence[BATCH];
    g_autoptr(BvMatrix) vectors = bv_matrix_new(count, bases->cols);
    for (int m = 0; m < count; m++) {
        evidence[m] =
            first + m == 0
                ? bv_evidence_at(filter, search->beamformer->evidence[width].column, 0)
                : bv_evidence_at(filter, g_array_index(search->columns, int, first + m - 1),
                                 MOMENT_REACH_S);
        bv_axpy(vectors->cols, 1, evidence[m].vector->data, BV_ROW(vectors, m));
    }
    g_autoptr(BvMatrix) parts = bv_matrix_abt(vectors, bases);
    for (int m = 0; m < count; m++) {
        int best = 0;
        double most = 0;
        for (int row = 0; row < bases->rows; row += 3) {
            BvVec3 part = bv_vec3_from_array(&BV_AT(parts, m, row));
            if (bv_vec3_dot(part, part) > most) {
                most = bv_vec3_dot(part, part);
                best = row;
            }
        }
        g_autoptr(BvMatrix) fit = bv_matrix_new(1, bases->cols);
        for (int row = best; row < best + 3; row++)
            bv_axpy(fit->cols, BV_AT(parts, m, row), BV_ROW(bases, row), fit->data);
        BV_AT(search->scores, width, first + m) = most;
        BV_AT(search->contrasts, width, first + m) =
            bv_evidence_contrast(filter, &evidence[m], fit);
        bv_matrix_free(evidence[m].vector);
    }
}

static void search_width(int width, gpointer data)
{
    const Search *search = data;
    g_autoptr(BvMatrix) bases =
        bv_matrix_abt(search->gain, search->beamformer->epoch->filters[width].root);
    orthonormalise(bases);
    for (int first = 0; first < search->scores->cols; first += BATCH)
        search_batch(search, width, bases, first);
}

/* Another event counts once, rather than at every moment that it rings in. */
static BvMatrix *without_echoes(const double *all, const GArray *columns, int reach)
{
    int count = (int)columns->len, n_kept = 0;
    double least = EVENT_OVER_MEDIAN * bv_quantile(count, all, 0.5);
    g_autoptr(BvMatrix) kept = bv_matrix_new(1, count);
    for (int m = 0; m < count; m++) {
        gboolean is_echo = FALSE;
        for (int other = 0; other < count; other++)
            is_echo |=
                all[other] > MAX(least, all[m]) &&
                ABS(g_array_index(columns, int, other) - g_array_index(columns, int, m)) < reach;
        if (!is_echo)
            kept->data[n_kept++] = all[m];
    }
    return bv_matrix_slice(kept, 0, 1, 0, n_kept);
}

BvContrasts *bv_contrasts_new(const BvBeamformer *beamformer, BvScope scope)
{
    const BvEpoch *epoch = beamformer->epoch;
    g_autoptr(GArray) columns = event_free_moments(epoch);
    int count = 1 + (int)columns->len;
    g_autoptr(BvMatrix) gain = gain_within(epoch, &scope),
                        scores = bv_matrix_new(BV_N_PEAK_WIDTHS, count),
                        all = bv_matrix_new(BV_N_PEAK_WIDTHS, count);
    bv_parallel_for(BV_N_PEAK_WIDTHS, search_width,
                    &(Search){beamformer, gain, columns, scores, all});
    for (int w = 1; w < BV_N_PEAK_WIDTHS; w++) { /* the first row takes the best width's */
        for (int m = 0; m < count; m++) {
            if (BV_AT(scores, w, m) > scores->data[m]) {
                scores->data[m] = BV_AT(scores, w, m);
                all->data[m] = BV_AT(all, w, m);
            }
        }
    }
    BvContrasts *contrasts = g_new(BvContrasts, 1);
    *contrasts =
        (BvContrasts){all->data[0], without_echoes(all->data + 1, columns,
                                                   bv_timebase_count(epoch->timebase, ECHO_S))};
    return contrasts;
}

void bv_contrasts_free(BvContrasts *contrasts)
{
    bv_matrix_free(contrasts->of_moments);
    g_free(contrasts);
}

BvChance bv_chance_of(const BvContrasts *contrasts, double contrast)
{
    const BvMatrix *moments = contrasts->of_moments;
    BvChance chance = {moments->cols, 0, NAN};
    for (int m = 0; m < moments->cols; m++)
        chance.n_as_high += moments->data[m] >= contrast;
    if (chance.n_moments >= BV_FEWEST_MOMENTS)
        chance.chance = (chance.n_as_high + 1.0) / (chance.n_moments + 1);
    return chance;
}
