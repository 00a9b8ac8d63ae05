#include "bench.h"

#include "detect/groups.h"

static GArray *search_file(const Scene *scene, int duration_s, double bar_s)
{
    print_heading("The detector", scene, duration_s);
    g_autoptr(BvWiring) wiring = bench_open(bench_write(scene, duration_s));
    /* The scene is no part of the detector's memory. */
    double scene_mb =
        (double)scene->samples->rows * scene->samples->cols * sizeof(double) / (1 << 20);
    forget_peak_memory();
    double start_ms = cpu_ms(), since_ms = clock_ms();
    g_autoptr(GError) error = NULL;
    GArray *events = bv_detect(wiring, NULL, &error);
    g_assert_no_error(error);
    report("all threads together", (cpu_ms() - start_ms) / 1000, "s", NO_BAR);
    report("by the clock", (clock_ms() - since_ms) / 1000, "s", bar_s);
    report("peak memory", peak_memory_mb() - scene_mb, "MB", 300);
    return events;
}

static void move_slider(gpointer events, int round)
{
    g_array_unref(bv_event_groups(events, 0.1 * (round % 10)));
}

void bench_detector(void)
{
    g_autoptr(Scene) scene = bench_scene_with_spikes();
    g_array_unref(search_file(scene, long_file_s() / 24, NO_BAR));
    g_autoptr(GArray) events = search_file(scene, long_file_s(), 60);
    g_autofree char *what = g_strdup_printf("%u events grouped at another threshold", events->len);
    measure(what, 16, move_slider, events);
}
