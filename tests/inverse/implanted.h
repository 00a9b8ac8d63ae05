/* A made-up intracranial recording with one planted discharge. */
#pragma once

#include "head/medium.h"
#include "recording/implants.h"
#include "simulate/simulator.h"
#include "support/support.h"
#include "writers/edf-writer.h"

#define IMPLANTED_HZ 200
#define IMPLANTED_S 4.5
#define IMPLANTED_PLACE ((BvVec3){12, -4, 55}) /* under the grid of mixed_layout */
#define IMPLANTED_NAM 500

/* Contacts × 16 s: slow noise of about 25 µV on each, a shared reference, and the discharge. */
static inline BvMatrix *implanted_samples(const Layout *layout, BvVec3 place, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    BvMatrix *samples = bv_matrix_new(layout->count, 16 * IMPLANTED_HZ);
    for (int t = 1; t < samples->cols; t++) {
        double shared = 20 * bv_random_normal(random);
        for (int i = 0; i < samples->rows; i++)
            BV_AT(samples, i, t) =
                0.92 * BV_AT(samples, i, t - 1) + 10 * bv_random_normal(random) + shared;
    }
    g_autoptr(BvMatrix) lead_field = bv_medium_lead_field(layout->places, layout->count, place);
    g_autoptr(BvMatrix) field =
        bv_lead_field_along(lead_field, bv_vec3_scale((BvVec3){0.6, 0, -0.8}, IMPLANTED_NAM));
    bv_simulate_discharge(samples, IMPLANTED_HZ, field->data, BV_SHAPE_SPIKE, IMPLANTED_S);
    return samples;
}

/* Takes `samples`. The recording may have other contacts than the layout places. */
static inline BvWiring *implanted_wiring(const Layout *layout, const char *const *labels,
                                         BvMatrix *samples)
{
    g_autoptr(BvRecording) recording =
        bv_recording_new_intracranial("made", labels, IMPLANTED_HZ, samples, NULL);
    g_autoptr(BvElectrodes) electrodes = layout ? electrodes_of(layout) : NULL;
    return bv_wiring_new(recording, electrodes);
}

/* The mixed layout as STEM.edf, with STEM_electrodes.tsv in metres, which lacks H6. */
static inline const char *implanted_file(const char *stem)
{
    g_autofree char *name = g_strconcat(stem, ".edf", NULL),
                    *table = g_strconcat(stem, "_electrodes.tsv", NULL);
    Layout layout = mixed_layout();
    g_autoptr(BvWiring) wiring =
        implanted_wiring(&layout, layout.names, implanted_samples(&layout, IMPLANTED_PLACE, 1));
    const char *path = test_path(name);
    g_assert_true(bv_edf_write_synthetic(wiring->recording, path, NULL, NULL));
    layout.count--;
    write_layout(&layout, test_path(table), 1000);
    return path;
}
