#include "bench.h"

#include <time.h>

#define FEWEST_ROUNDS 5
#define MOST_ROUNDS 101
#define ENOUGH_MS 500

Size bench_size = {1};
static gboolean has_missed;

void bench_init(int *argc, char ***argv)
{
    gboolean is_longer = FALSE;
    const GOptionEntry entries[] = {
        {"longer", 0, 0, G_OPTION_ARG_NONE, &is_longer, "Ten times the usual length"},
        {"dense", 0, 0, G_OPTION_ARG_NONE, &bench_size.is_dense, "256 channels at 2 kHz"},
        {NULL}};
    g_autoptr(GOptionContext) context = g_option_context_new("[PART...]");
    g_autoptr(GError) error = NULL;
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, argc, argv, &error)) {
        g_printerr("%s\n", error->message);
        exit(2);
    }
    bench_size.times_longer = is_longer ? 10 : 1;
}

int bench_finish(void)
{
    remove_bench_files();
    return has_missed;
}

double cpu_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

double clock_ms(void)
{
    return (double)g_get_monotonic_time() / 1000;
}

/* Not getrusage, whose peak is inherited from the parent. */
double peak_memory_mb(void)
{
    g_autofree char *status = NULL;
    const char *line = g_file_get_contents("/proc/self/status", &status, NULL, NULL)
                           ? strstr(status, "VmHWM:")
                           : NULL;
    return line ? g_ascii_strtod(line + strlen("VmHWM:"), NULL) / 1024 : NAN;
}

void forget_peak_memory(void)
{
    FILE *file = fopen("/proc/self/clear_refs", "w");
    if (!file || fputs("5", file) < 0 || fclose(file) != 0)
        puts("  (the peak memory includes the earlier parts')");
}

void report_at_any_size(const char *what, double value, const char *unit, double bar)
{
    printf("  %-52s %8.1f %-2s", what, value, unit);
    if (bar != NO_BAR) {
        gboolean is_met = bar > 0 ? value <= bar : value >= -bar;
        printf("   bar %-5g %s", fabs(bar), is_met ? "met" : "MISSED");
        has_missed |= !is_met;
    }
    putchar('\n');
    fflush(stdout);
}

void report(const char *what, double value, const char *unit, double bar)
{
    gboolean is_usual = bench_size.times_longer == 1 && !bench_size.is_dense;
    report_at_any_size(what, value, unit, is_usual ? bar : NO_BAR);
}

double median_ms(void (*work)(gpointer data, int round), gpointer data)
{
    double times_ms[MOST_ROUNDS], total_ms = 0;
    int count = 0;
    work(data, 0);
    while (count < FEWEST_ROUNDS || (count < MOST_ROUNDS && total_ms < ENOUGH_MS)) {
        double start_ms = cpu_ms();
        work(data, count + 1);
        times_ms[count] = cpu_ms() - start_ms;
        total_ms += times_ms[count++];
    }
    return bv_quantile(count, times_ms, 0.5);
}

void measure(const char *what, double bar_ms, void (*work)(gpointer data, int round), gpointer data)
{
    report(what, median_ms(work, data), "ms", bar_ms);
}
