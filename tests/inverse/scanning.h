/* What the scans' tests share. */
#pragma once

#include "inverse/estimate.h"
#include "inverse/scene.h"
#include "support/support.h"

#define SCAN_HZ 200
#define COARSE_MM 8

static inline BvLocalizeRequest of_events(BvLocalizer method, const double *times_s, int count)
{
    return (BvLocalizeRequest){method, {BV_USUAL_FILTERS, times_s, count}, .grid_mm = COARSE_MM};
}

static inline BvLocalizeRequest of_interval(BvLocalizer method, double from_s, double to_s)
{
    return (BvLocalizeRequest){
        method, {BV_USUAL_FILTERS, .interval = {from_s, to_s}}, .grid_mm = COARSE_MM};
}

static inline BvEstimate *try_scan(BvWiring *wiring, BvLocalizeRequest request, GError **error)
{
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    return bv_localize(head, &request, NULL, error);
}

static inline BvEstimate *scan(BvWiring *wiring, BvLocalizeRequest request)
{
    g_autoptr(GError) error = NULL;
    BvEstimate *found = try_scan(wiring, request, &error);
    g_assert_no_error(error);
    return found;
}

static inline gboolean warns(const BvEstimate *found, const char *words)
{
    for (guint i = 0; i < found->warnings->len; i++)
        if (strstr(found->warnings->pdata[i], words))
            return TRUE;
    return FALSE;
}

#define assert_near(found, place, mm) \
    g_assert_cmpfloat(bv_vec3_distance((found)->sources[0].position, place), <, mm)

static const double spike_times_s[] = {3, 6.1, 9.3, 12, 15.2, 17.5};
#define N_SPIKES ((int)G_N_ELEMENTS(spike_times_s))

/* 20 s of 19 electrodes, with `dipole` at each of spike_times_s. */
static inline Scene *spiking_scene(Dipole dipole, guint32 seed)
{
    Scene *scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 20, seed);
    for (int i = 0; i < N_SPIKES; i++)
        scene_plant(scene, dipole, spike_times_s[i]);
    return scene;
}

/* Its middle sample is `since_s` after the shape's peak. */
static inline BvWaveform *template_of(BvShape shape, double rate_hz, double length_s,
                                      double since_s)
{
    int reach = (int)(length_s / 2 * rate_hz);
    BvWaveform *wave = bv_waveform_new(rate_hz, 2 * reach + 1);
    for (int i = 0; i < wave->count; i++)
        wave->samples[i] = bv_shape_value(shape, (i - reach) / rate_hz + since_s);
    return wave;
}
