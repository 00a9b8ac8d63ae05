/* Simulated EEG with spikes under T3, for the canceller's tests. */
#pragma once

#include "signal/made.h"
#include "signal/mranc/mranc.h"
#include "simulate/simulator.h"

#define RATE_HZ 256
#define N_SPIKES 8

static inline double spike_s(int k)
{
    return 1 + 3 * k; /* one lies on a join of blocks */
}

static inline int row_of(const char *electrode)
{
    int row = 0;
    while (!g_str_equal(bv_ten_twenty[row], electrode))
        row++;
    return row;
}

/* Electrodes × samples. The spikes peak at `spike_uv`. */
static inline BvMatrix *scene_samples(double duration_s, double rate_hz, double spike_uv)
{
    BvVec3 sites[BV_N_TEN_TWENTY];
    double field[BV_N_TEN_TWENTY];
    for (int i = 0; i < BV_N_TEN_TWENTY; i++) {
        sites[i] = bv_site_find(bv_ten_twenty[i])->direction;
        field[i] = -spike_uv * exp(-4 * bv_vec3_distance(sites[i], bv_site_find("T3")->direction));
    }
    BvMatrix *samples =
        bv_simulate_background(sites, BV_N_TEN_TWENTY, rate_hz, (int)(duration_s * rate_hz), 7);
    for (int k = 0; k < N_SPIKES; k++)
        bv_simulate_discharge(samples, rate_hz, field, BV_SHAPE_SPIKE, spike_s(k));
    return samples;
}

/* Takes `samples`. It lives as long as the test. */
static inline BvMontage *scene_montage(BvMatrix *samples, double rate_hz, BvStandardMontage which)
{
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic("", bv_ten_twenty, rate_hz, samples, NULL);
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, NULL);
    BvMontage *montage = bv_montage_standard(wiring, which, NULL);
    g_test_queue_destroy((GDestroyNotify)bv_montage_unref, montage);
    return montage;
}

static inline int find_row(const BvMontage *montage, const char *start)
{
    int row = 0;
    while (!g_str_has_prefix(BV_MONTAGE_ROW(montage, row)->label, start))
        row++;
    return row;
}

static inline BvMrancSettings settings_for(gconstpointer method)
{
    BvMrancSettings settings = BV_MRANC_DEFAULTS;
    settings.method = GPOINTER_TO_INT(method);
    return settings;
}

/* One row through a new canceller. It lives as long as the test. */
static inline BvTrace cancelled(BvMontage *montage, BvMrancSettings settings, int row, int segment,
                                BvInterval interval)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvMranc) mranc = bv_mranc_new(montage, BV_USUAL_FILTERS, settings, row, &error);
    g_assert_no_error(error);
    GArray *traces = bv_mranc_read(mranc, row, 1, segment, interval, NULL, &error);
    g_assert_no_error(error);
    g_test_queue_destroy((GDestroyNotify)g_array_unref, traces);
    return g_array_index(traces, BvTrace, 0);
}

static inline BvTrace measured(const BvMontage *montage, int row)
{
    return made_trace(montage, row, BV_USUAL_FILTERS, 0, MADE_ALL);
}

static inline double rms_of(BvTrace trace, double from_s, double to_s)
{
    const double *part = trace.samples + lround((from_s - trace.start_s) * trace.rate_hz);
    int count = (int)((to_s - from_s) * trace.rate_hz);
    return sqrt(bv_dot(count, part, part) / count);
}

static inline void add_for_both_methods(const char *path, GTestDataFunc test)
{
    for (int method = BV_MRANC_LMS; method <= BV_MRANC_ANN; method++) {
        g_autofree char *whole = g_strconcat(path, "/", bv_mranc_methods[method].id, NULL);
        g_test_add_data_func(whole, GINT_TO_POINTER(method), test);
    }
}
