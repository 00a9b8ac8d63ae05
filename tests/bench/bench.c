/* The benchmarks that need no window. build-aux/bench names the parts. */
#include "bench.h"

#include "base/setup.h"

static const struct {
    const char *name;
    void (*run)(void);
} parts[] = {{"drawing", bench_drawing},
             {"beamformer", bench_beamformer},
             {"click", bench_click},
             {"scans", bench_scans},
             {"detector", bench_detector},
             {"trends", bench_trends},
             {"cleaning", bench_cleaning},
             {"long-file", bench_long_file},
             {"many-events", bench_many_events},
             {"map", print_map}};

int main(int argc, char **argv)
{
    bv_setup();
    bench_init(&argc, &argv);
    if (argc == 3 && g_str_equal(argv[1], "first-page")) {
        print_first_page(argv[2]);
        return 0;
    }
    for (gsize i = 0; argc == 2 && i < G_N_ELEMENTS(parts); i++) {
        if (g_str_equal(argv[1], parts[i].name)) {
            parts[i].run();
            return bench_finish();
        }
    }
    g_printerr("Run this through build-aux/bench.\n");
    return 2;
}
