#include "bench.h"

#include "detect/seizures.h"
#include "signal/overview.h"

#define WINDOW_COLUMNS 10800
#define STRIP_PIXELS 1600

static void read_whole(gpointer overview, int round)
{
    g_free(bv_overview_read(overview, BV_ALL_TIME, STRIP_PIXELS));
}

void bench_trends(void)
{
    g_autoptr(Scene) scene = bench_scene_with_spikes();
    print_heading("Trends and seizures", scene, long_file_s());
    g_autoptr(BvWiring) wiring = bench_open(bench_write(scene, long_file_s()));
    /* The scene is no part of the sweep's memory. */
    double scene_mb =
        (double)scene->samples->rows * scene->samples->cols * sizeof(double) / (1 << 20);
    forget_peak_memory();
    double start_ms = cpu_ms(), since_ms = clock_ms(), searched_s;
    g_autoptr(BvOverview) overview = bv_overview_new(WINDOW_COLUMNS);
    g_autoptr(BvSeizureFinder) finder = bv_seizure_finder_new(BV_DEFAULT_RISE);
    bv_overview_share(overview, bv_seizure_finder_take, finder, NULL);
    g_autoptr(GError) error = NULL;
    bv_overview_fill(overview, wiring, NULL, &error);
    g_assert_no_error(error);
    g_array_unref(bv_seizure_finder_read(finder, &searched_s));
    report("the processor's time", (cpu_ms() - start_ms) / 1000, "s", NO_BAR);
    report("by the clock", (clock_ms() - since_ms) / 1000, "s", 30);
    report("peak memory", peak_memory_mb() - scene_mb, "MB", 300);
    measure("all columns merged for the strip", 16, read_whole, overview);
}
