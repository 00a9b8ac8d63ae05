#include "epochs/rhythm-rows.h"

#include "dsp/fft.h"

#define NEAR_SITE_DEGREES 15
#define FEWEST_MIRRORED 2
#define FRAMES_AT_ONCE 40

/* The electrode at a 10-20 site, or on a dense cap the nearest to it. −1 if there is none. */
static int electrode_at(const BvWiring *wiring, const char *site)
{
    int found = bv_wiring_find_site(wiring, site);
    if (found >= 0)
        return found;
    double least = cos(bv_radians(NEAR_SITE_DEGREES));
    for (int i = 0; i < wiring->n_electrodes; i++) {
        double nearness = bv_vec3_dot(wiring->directions[i], bv_site_find(site)->direction);
        if (nearness > least) {
            least = nearness;
            found = i;
        }
    }
    return found;
}

static gboolean are_joined(const BvWiring *wiring, int a, int b)
{
    return a >= 0 && b >= 0 && a != b && wiring->groups[a] == wiring->groups[b];
}

static void add_row(BvMontage *rows, int plus, int minus, BvSide side)
{
    const char **names = rows->wiring->names;
    BvMontageRow *row = bv_montage_add_pair(rows, names[plus], names[minus]);
    if (row)
        row->side = side;
}

/* A site that is missing on either side is bridged on both. */
static void add_chains(BvMontage *rows, const char *const *one, const char *const *other)
{
    const BvWiring *wiring = rows->wiring;
    for (int last = -1, last_other = -1; *one; one++, other++) {
        int next = electrode_at(wiring, *one), next_other = electrode_at(wiring, *other);
        if (next < 0 || next_other < 0)
            continue;
        if (are_joined(wiring, last, next) && are_joined(wiring, last_other, next_other)) {
            add_row(rows, last, next, one == other ? BV_SIDE_MIDLINE : BV_SIDE_LEFT);
            if (one != other)
                add_row(rows, last_other, next_other, BV_SIDE_RIGHT);
        }
        last = next;
        last_other = next_other;
    }
}

static BvMontage *neighbour_rows(BvWiring *wiring)
{
    BvMontage *rows = bv_montage_new(wiring, "");
    g_autofree int *partners = g_new0(int, wiring->n_electrodes);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        g_autofree int *nearest = bv_wiring_by_distance(wiring, i);
        partners[i] = -1;
        for (int k = 0; k < wiring->n_electrodes && partners[i] < 0; k++)
            if (are_joined(wiring, i, nearest[k]))
                partners[i] = nearest[k];
        if (partners[i] > i || (partners[i] >= 0 && partners[partners[i]] != i))
            add_row(rows, i, partners[i], BV_SIDE_NONE);
    }
    return rows;
}

BvMontage *bv_rhythm_rows(BvWiring *wiring)
{
    static const char *const chains[][5] = {{"F7", "T3", "T5", "O1"},
                                            {"F8", "T4", "T6", "O2"},
                                            {"F3", "C3", "P3", "O1"},
                                            {"F4", "C4", "P4", "O2"},
                                            {"Fz", "Cz", "Pz"}};
    if (wiring->contacts)
        return neighbour_rows(wiring);
    g_autoptr(BvMontage) rows = bv_montage_new(wiring, "");
    add_chains(rows, chains[0], chains[1]);
    add_chains(rows, chains[2], chains[3]);
    if (rows->rows->len < 2 * FEWEST_MIRRORED)
        return neighbour_rows(wiring);
    add_chains(rows, chains[4], chains[4]);
    return g_steal_pointer(&rows);
}

BvMontage *bv_rhythm_eye_row(BvWiring *wiring)
{
    static const char *const pairs[][2] = {{"Fp1", "F3"}, {"Fp2", "F4"}};
    if (wiring->contacts)
        return NULL;
    g_autofree double *weights = g_new0(double, wiring->n_electrodes);
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        int plus = electrode_at(wiring, pairs[i][0]), minus = electrode_at(wiring, pairs[i][1]);
        if (!are_joined(wiring, plus, minus))
            return NULL;
        weights[plus] += 0.5;
        weights[minus] -= 0.5;
    }
    BvMontage *row = bv_montage_new(wiring, "");
    bv_montage_add_sum(row, "", weights);
    return row;
}

/* `window` is a Hann window's one row. */
static BvMatrix *spectrum_at(const BvMatrix *samples, int first, const BvMatrix *window, int n_bins)
{
    int length = window->cols, count = MIN(length, samples->cols - first);
    BvMatrix *powers = bv_matrix_new(samples->rows, n_bins);
    g_autofree double *tapered = g_new0(double, length);
    g_autofree BvComplex *bins = g_new(BvComplex, length / 2 + 1);
    for (int row = 0; row < samples->rows; row++) {
        const double *in = &BV_AT(samples, row, first);
        double mean = bv_mean(count, in);
        for (int i = 0; i < length; i++)
            tapered[i] = i < count ? (in[i] - mean) * window->data[i] : 0;
        bv_fft_forward(length, tapered, bins);
        for (int b = 0; b < MIN(n_bins, length / 2 + 1); b++)
            BV_AT(powers, row, b) = creal(bins[b] * conj(bins[b])) * 32 / (3.0 * length * length);
    }
    return powers;
}

GPtrArray *bv_rhythm_spectra(const BvMontage *rows, BvFramesRequest request,
                             GCancellable *cancellable, GError **error)
{
    double rate_hz = rows->wiring->rate_hz,
           spare_s = bv_interval_length(request.interval) - BV_RHYTHM_FRAME_S + 1e-6;
    int count = (int)floor(spare_s / request.step_s) + 1;
    g_autoptr(BvMatrix) window =
        bv_matrix_new(1, 2 * (int)MAX(lround(BV_RHYTHM_FRAME_S * rate_hz / 2), 1));
    for (int i = 0; i < window->cols; i++)
        window->data[i] = pow(sin(G_PI * i / window->cols), 2);
    g_autoptr(GPtrArray) frames = g_ptr_array_new_with_free_func((GDestroyNotify)bv_matrix_free);
    for (int done = 0; done < count; done += FRAMES_AT_ONCE) {
        int taken = MIN(FRAMES_AT_ONCE, count - done);
        double from_s = request.interval.from_s + done * request.step_s;
        BvInterval part = {from_s, from_s + (taken - 1) * request.step_s + BV_RHYTHM_FRAME_S};
        g_autoptr(BvMatrix) samples =
            bv_traces_read_matrix(rows, request.filters, request.segment, part, NULL, error);
        if (!samples || g_cancellable_set_error_if_cancelled(cancellable, error))
            return NULL;
        for (int i = 0; i < taken; i++) {
            int first = (int)MIN(i * request.step_s * rate_hz, MAX(samples->cols - 1, 0));
            g_ptr_array_add(frames, spectrum_at(samples, first, window, request.n_bins));
        }
    }
    return g_steal_pointer(&frames);
}
