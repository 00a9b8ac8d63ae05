#include "bench.h"

#include "head/medium.h"
#include "inverse/evolution.h"
#include "inverse/seizure.h"

#define SCENE_S 60
#define EVENT_S 30
#define GRID_PITCH_MM 10.0
#define SCAN_MM 4.0 /* gives 64 contacts just over 10,000 places */

typedef struct {
    BvWiring *wiring;
    BvLocalizeRequest request;
} Work;

static guint localize(const Work *work)
{
    g_autoptr(BvHead) head = bv_head_new(work->wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(GError) error = NULL;
    g_autoptr(BvEstimate) result = bv_localize(head, &work->request, NULL, &error);
    g_assert_no_error(error);
    return result->grid->places->len;
}

static void scan_event(gpointer work, int round)
{
    localize(work);
}

static void scan_scalp(void)
{
    g_autoptr(Scene) scene = bench_scene(SCENE_TEN_TWENTY, SCENE_S);
    scene_plant(scene, temporal_dipole, EVENT_S);
    int duration_s = SCENE_S * bench_size.times_longer;
    g_autoptr(BvWiring) wiring = bench_open(bench_write(scene, duration_s));
    print_heading("One event, on the default grid", scene, duration_s);
    for (BvLocalizer method = 0; method < BV_N_LOCALIZERS; method++)
        measure(bv_localizer_choices[method].id, NO_BAR, scan_event,
                &(Work){wiring, {method, {BV_USUAL_FILTERS, &(double){EVENT_S}, 1}}});
}

/* A square grid over noise, with a spike every second from 15 mm under it. */
static BvWiring *spiking_grid(int side, double rate_hz, double duration_s)
{
    int count = side * side;
    g_auto(GStrv) names = g_new0(char *, count + 1);
    g_autofree BvVec3 *contacts = g_new(BvVec3, count);
    for (int i = 0; i < count; i++) {
        int row = i / side, col = i % side;
        names[i] = g_strdup_printf("G%d", i + 1);
        contacts[i] =
            (BvVec3){GRID_PITCH_MM * (col - side / 2.0), GRID_PITCH_MM * (row - side / 2.0), 70};
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BvMatrix *samples = bv_matrix_new(count, (int)(duration_s * rate_hz));
    for (int i = 0; i < count; i++)
        for (int t = 1; t < samples->cols; t++)
            BV_AT(samples, i, t) = 0.98 * BV_AT(samples, i, t - 1) + 5 * bv_random_normal(random);
    g_autoptr(BvMatrix) lead_field = bv_medium_lead_field(contacts, count, (BvVec3){3, -4, 55});
    g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, (BvVec3){300, 0, -400});
    for (int second = EVENT_S + 1; second < duration_s - EVENT_S; second++)
        bv_simulate_discharge(samples, rate_hz, field->data, BV_SHAPE_SPIKE, second);
    g_autoptr(BvRecording) recording =
        bv_recording_new_intracranial("Grid", (const char *const *)names, rate_hz, samples, NULL);
    g_autoptr(BvElectrodes) electrodes =
        bv_electrodes_new_contacts((const char *const *)names, contacts, count);
    return bv_wiring_new(recording, electrodes);
}

/* "Points" may be places or samples, so there are at least 10,000 of each. */
static void scan_contacts(void)
{
    double length_s = 10.0 * bench_size.times_longer;
    double rate_hz = bench_size.is_dense ? 2000 : 1000;
    g_autoptr(BvWiring) wiring =
        spiking_grid(bench_size.is_dense ? 16 : 8, rate_hz, length_s + SCENE_S);
    Work work = {wiring,
                 {BV_LOCALIZER_ABMC,
                  {BV_NO_FILTERS, .interval = {EVENT_S, EVENT_S + length_s}},
                  .grid_mm = SCAN_MM}};
    forget_peak_memory();
    double start_ms = cpu_ms(), since_ms = clock_ms();
    guint places = localize(&work);
    printf("ABMC: %d contacts, %u places, %.0f samples\n", wiring->n_electrodes, places,
           length_s * rate_hz);
    report("all threads together", (cpu_ms() - start_ms) / 1000, "s", NO_BAR);
    report("by the clock", (clock_ms() - since_ms) / 1000, "s", 2);
    report("peak memory", peak_memory_mb(), "MB", 300);
}

static void follow_seizure(gpointer wiring, int round)
{
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvEvolution) evolution =
        bv_evolution_new(head, BV_USUAL_FILTERS, (BvInterval){20, 60}, NULL, NULL);
    g_assert_cmpint(evolution->n_stages, >, 1);
}

static void scan_seizure(void)
{
    g_autoptr(Scene) scene = seizure_scene(1);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    measure("a seizure of 24 s from onset to spread", NO_BAR, follow_seizure, wiring);
}

void bench_scans(void)
{
    scan_scalp();
    scan_seizure();
    scan_contacts();
}
