#include "bench.h"

#include "signal/standard-montages.h"

#define RUNS 3
#define MOST_GROWTH_MB 1

void print_first_page(const char *path)
{
    g_autoptr(BvWiring) wiring = bench_open(path);
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, BV_MONTAGE_LONGITUDINAL, NULL);
    draw_page(montage, 0);
    printf("%f %f", cpu_ms(), peak_memory_mb());
}

/* Gives the peak memory. */
static double launch(const Scene *scene, const char *path, int duration_s)
{
    double times_ms[RUNS], peaks_mb[RUNS];
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    for (int run = 0; run < RUNS; run++) {
        const char *argv[] = {program, "first-page", path, NULL};
        g_autofree char *out = NULL;
        g_autoptr(GError) error = NULL;
        int status;
        if (g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_DEFAULT, NULL, NULL, &out, NULL,
                         &status, &error))
            g_spawn_check_wait_status(status, &error);
        g_assert_no_error(error);
        char *rest;
        times_ms[run] = g_ascii_strtod(out, &rest);
        peaks_mb[run] = g_ascii_strtod(rest, NULL);
    }
    print_heading("An EDF file, just written", scene, duration_s);
    report("from launch to the first page", bv_quantile(RUNS, times_ms, 0.5), "ms", 1000);
    report("peak memory", bv_quantile(RUNS, peaks_mb, 0.5), "MB", NO_BAR);
    return bv_quantile(RUNS, peaks_mb, 0.5);
}

void bench_long_file(void)
{
    g_autoptr(Scene) scene = bench_scene(SCENE_TEN_TWENTY, 60);
    int long_s = long_file_s(), short_s = long_s / 24;
    double short_mb = launch(scene, bench_write(scene, short_s), short_s);
    const char *path = bench_write(scene, long_s);
    double long_mb = launch(scene, path, long_s);
    report("its growth from the shorter file", long_mb - short_mb, "MB", MOST_GROWTH_MB);
}
