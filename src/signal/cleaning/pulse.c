/* The heart is far from the head, so its field is nearly an even slope across it. Each of several
 * slopes is a first guess. The beats that a guess shows give a better field, and so on. */
#include "signal/cleaning/pulse.h"

#include "dsp/moving.h"
#include "signal/cleaning/beats.h"
#include "signal/cleaning/qrs-filter.h"

#define N_GUESSES 8
#define ROUNDS 5
#define QRS_REACH_S 0.06
#define LEAST_CONTRAST 1.25 /* adults and children with no visible pulse gave up to 1.14 */
#define LEAST_SLOPE_SHARE 0.5

/* Leads × 3: what the leads show of a slope along x, y and z. */
static BvMatrix *slopes_of(const BvWiring *wiring)
{
    BvMatrix *slopes = bv_matrix_new(wiring->n_leads, 3);
    BvVec3 mean = {0};
    for (int i = 0; i < wiring->n_electrodes; i++)
        mean = bv_vec3_add(mean, 1.0 / wiring->n_electrodes, wiring->directions[i]);
    for (int i = 0; i < wiring->n_leads; i++) {
        BvLead lead = wiring->leads[i];
        BvVec3 slope = bv_vec3_add(wiring->directions[lead.electrode], -1,
                                   lead.reference < 0 ? mean : wiring->directions[lead.reference]);
        BV_AT(slopes, i, 0) = slope.x;
        BV_AT(slopes, i, 1) = slope.y;
        BV_AT(slopes, i, 2) = slope.z;
    }
    return slopes;
}

/* One column. A beat that is higher than most in `trace` counts for less. */
static BvMatrix *mean_at(const BvMatrix *rows, const GArray *beats, const double *trace)
{
    g_autofree double *heights = g_new0(double, beats->len + 1);
    for (guint i = 0; i < beats->len; i++)
        heights[i] = trace[g_array_index(beats, int, i)];
    double usual = bv_quantile((int)beats->len, heights, 0.5);
    BvMatrix *mean = bv_matrix_new(rows->rows, 1);
    for (guint i = 0; i < beats->len; i++)
        for (int row = 0; row < rows->rows; row++)
            mean->data[row] += BV_AT(rows, row, g_array_index(beats, int, i)) /
                               MAX(heights[i] / usual, 1) / beats->len;
    return mean;
}

/* The median beat over the median of the highest values between beats. Each beat is measured by
 * the field of the others, as it would favour its own noise. */
static double contrast_of(const BvContext *context, const BvMatrix *white, const GArray *found,
                          const BvMatrix *field)
{
    g_autoptr(BvMatrix) trace = bv_matrix_atb(field, white),
                        powers = bv_matrix_column_powers(white);
    const int *beats = (const int *)found->data;
    int n = (int)found->len - 1, reach = bv_context_samples(context, QRS_REACH_S);
    g_autofree double *on = g_new(double, n), *between = g_new(double, n);
    for (int i = 0; i < n; i++) {
        const double *gap = trace->data + beats[i] + reach;
        on[i] = trace->data[beats[i]] - powers->data[beats[i]] / found->len;
        between[i] = gap[bv_index_of_largest(beats[i + 1] - beats[i] - 2 * reach, gap)];
    }
    return bv_quantile(n, on, 0.5) / bv_quantile(n, between, 0.5);
}

static double slope_share(const BvWiring *wiring, const BvMatrix *slopes, const BvMatrix *field)
{
    g_autoptr(BvMatrix) even = bv_matrix_ab(wiring->potentials, slopes),
                        basis = bv_matrix_range(even), along = bv_matrix_ab(basis, field);
    return bv_dot(along->rows, along->data, along->data) /
           bv_dot(field->rows, field->data, field->data);
}

typedef struct {
    const BvContext *context;
    const BvMatrix *qrs, *white, *slopes;
} Search;

/* NULL unless the guess leads to a clear pulse, whose contrast it then sets. */
static GArray *refine(const Search *search, const BvMatrix *guess, double *contrast)
{
    const BvContext *context = search->context;
    g_autoptr(BvMatrix) field = bv_matrix_copy(guess), trace = NULL;
    g_autoptr(GArray) beats = NULL;
    for (int round = 0; round < ROUNDS; round++) {
        g_clear_pointer(&trace, bv_matrix_free);
        g_clear_pointer(&beats, g_array_unref);
        trace = bv_matrix_atb(field, search->white);
        bv_matrix_scale_row(trace, 0, 1 / (bv_spread_about_zero(trace->data, trace->cols) + 1e-9));
        beats = bv_beats_track(trace->data, trace->cols, context->rate_hz);
        if (beats->len < BV_FEWEST_BEATS)
            return NULL;
        bv_matrix_free(field);
        field = mean_at(search->white, beats, trace->data);
    }
    g_autoptr(BvMatrix) leads = mean_at(search->qrs, beats, trace->data),
                        potentials = bv_matrix_ab(context->wiring->potentials, leads);
    *contrast = contrast_of(context, search->white, beats, field);
    return *contrast > LEAST_CONTRAST &&
                   slope_share(context->wiring, search->slopes, potentials) > LEAST_SLOPE_SHARE
               ? g_steal_pointer(&beats)
               : NULL;
}

GArray *bv_pulse_find(const BvContext *context, const BvMatrix *qrs, const BvMatrix *whitener)
{
    g_autoptr(BvMatrix) white = bv_matrix_ab(whitener, qrs), slopes = slopes_of(context->wiring),
                        white_slopes = bv_matrix_ab(whitener, slopes), way = bv_matrix_new(3, 1);
    bv_turn_down_loud(context, white);
    g_autoptr(GArray) clearest = NULL;
    double best = 0;
    for (int i = 0; i < N_GUESSES; i++) {
        way->data[0] = cos(2 * G_PI * i / N_GUESSES);
        way->data[1] = sin(2 * G_PI * i / N_GUESSES);
        g_autoptr(BvMatrix) guess = bv_matrix_ab(white_slopes, way);
        double contrast = 0;
        g_autoptr(GArray) beats = refine(&(Search){context, qrs, white, slopes}, guess, &contrast);
        if (beats && contrast > best) {
            g_clear_pointer(&clearest, g_array_unref);
            clearest = g_steal_pointer(&beats);
            best = contrast;
        }
    }
    return g_steal_pointer(&clearest);
}
