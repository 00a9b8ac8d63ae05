/* A whole click and `localize`, from the file, as the cap grows. */
#include "bench.h"

#include <malloc.h>

#define SCENE_S 10 /* repeated to fill the file */
#define FILE_S 60
#define EVENT_S 25
#define USUAL_BAR_MS 100
#define DENSE_BAR_TIMES 10
#define DENSE_BAR_MB 250

typedef struct {
    double ms, mb;
} Cost;

static BvEpochRequest snapped(const double *time_s)
{
    return (BvEpochRequest){BV_USUAL_FILTERS, time_s, 1, .snaps = TRUE};
}

/* Each makes a new head, as a recording's first click does. */
static void click(gpointer wiring, int round)
{
    BvChance chance;
    bv_beam_unref(search(wiring, snapped(&(double){EVENT_S + 0.03}), &chance));
}

static void localize(gpointer wiring, int round)
{
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    BvLocalizeRequest request = {BV_LOCALIZER_AUTO, snapped(&(double){EVENT_S + 0.03})};
    g_autoptr(BvEstimate) found = bv_localize(head, &request, NULL, NULL);
    g_assert(found);
}

static const struct {
    const char *name;
    void (*run)(gpointer wiring, int round);
} works[] = {{"a whole click", click}, {"localize", localize}};
#define N_WORKS G_N_ELEMENTS(works)

/* Takes the scene. */
static void measure_cap(Scene *scene, Cost costs[N_WORKS])
{
    scene_plant(scene, temporal_dipole, EVENT_S % SCENE_S);
    int duration_s = FILE_S * bench_size.times_longer;
    const char *path = bench_write(scene, duration_s);
    print_heading("One wave", scene, duration_s);
    scene_free(scene);
    g_autoptr(BvWiring) wiring = bench_open(path);
    for (gsize i = 0; i < N_WORKS; i++) {
        malloc_trim(0);
        forget_peak_memory();
        costs[i].ms = median_ms(works[i].run, wiring);
        costs[i].mb = peak_memory_mb();
    }
}

static void report_of(gsize work, const char *what, double value, const char *unit, double bar)
{
    g_autofree char *text = g_strconcat(works[work].name, what, NULL);
    report(text, value, unit, bar);
}

void bench_click(void)
{
    Cost usual[N_WORKS], dense[N_WORKS], widest[N_WORKS];
    measure_cap(scene_new(SCENE_TEN_TWENTY, USUAL_RATE_HZ, SCENE_S, 1), usual);
    for (gsize i = 0; i < N_WORKS; i++)
        report_of(i, "", usual[i].ms, "ms", USUAL_BAR_MS);

    measure_cap(scene_new_dense(DENSE_SITES, DENSE_RATE_HZ, SCENE_S, 1), dense);
    for (gsize i = 0; i < N_WORKS; i++) {
        report_of(i, "", dense[i].ms, "ms", NO_BAR);
        report_of(i, ", over that at 19 channels", dense[i].ms / usual[i].ms, "×", DENSE_BAR_TIMES);
        report_of(i, ", peak memory", dense[i].mb, "MB", DENSE_BAR_MB);
    }

    measure_cap(scene_new_dense(SCENE_MOST_SITES, DENSE_RATE_HZ, SCENE_S, 1), widest);
    for (gsize i = 0; i < N_WORKS; i++) {
        report_of(i, "", widest[i].ms, "ms", NO_BAR);
        report_of(i, ", over that at 256 channels", widest[i].ms / dense[i].ms, "×",
                  (double)SCENE_MOST_SITES / DENSE_SITES);
        report_of(i, ", peak memory", widest[i].mb, "MB", NO_BAR);
    }
}
