/* Timings, mostly of the processor's time, so that other programs disturb them little. */
#pragma once

#include "inverse/scene.h"

#define NO_BAR 0
#define USUAL_RATE_HZ 256
#define DENSE_RATE_HZ 2000
#define DENSE_SITES 256

/* Bars hold at the usual size alone, but for those of report_at_any_size. */
typedef struct {
    int times_longer;  /* 1, or 10 with --longer */
    gboolean is_dense; /* --dense: 256 channels at 2 kHz */
} Size;
extern Size bench_size;

/* Reads the options, and leaves the other words in `argv`. */
void bench_init(int *argc, char ***argv);
/* Removes the files. Gives the exit status: 1 if a bar was missed. */
int bench_finish(void);

/* Of all threads together. */
double cpu_ms(void);
double clock_ms(void);
double peak_memory_mb(void);
void forget_peak_memory(void);

/* A figure that should be at most `bar`, or at least −`bar` if that is negative. */
void report(const char *what, double value, const char *unit, double bar);
void report_at_any_size(const char *what, double value, const char *unit, double bar);
/* Calls `work` for about half a second, after one call that is not counted. */
double median_ms(void (*work)(gpointer data, int round), gpointer data);
void measure(const char *what, double bar_ms, void (*work)(gpointer data, int round),
             gpointer data);

/* Simulated EEG: at the named sites and 256 Hz, unless the size is dense. */
Scene *bench_scene(const char *usual_names, double duration_s);
/* Ten minutes, or one if dense, with discharges from two places. */
Scene *bench_scene_with_spikes(void);
#define SPIKE_PERIOD_S 9.7
/* 24 h, or 1 h if dense, which has four times the samples; and longer as the size says. */
int long_file_s(void);
/* A path that bench_finish removes. */
const char *bench_path(const char *name);
/* Repeats the scene in an EDF file, which replaces the one before. Gives its path. */
const char *bench_write(const Scene *scene, int duration_s);
BvWiring *bench_open(const char *path);
void remove_bench_files(void);
/* Prints "`title`: 19 channels at 256 Hz, 24 h". */
void print_heading(const char *title, const Scene *scene, double duration_s);

/* 1600 × 900, with clinical filters; its time is longer as the size says. */
void draw_page(const BvMontage *montage, double start_s);
void draw_filtered_page(const BvMontage *montage, BvFilterSettings filters, double start_s);

void bench_drawing(void);
void bench_beamformer(void);
void bench_cleaning(void);
void bench_click(void);
void bench_scans(void);
void bench_detector(void);
void bench_trends(void);
void bench_long_file(void);
void bench_many_events(void);
/* For long-file.c, in a process of its own: prints the time to the first page, and the peak memory.
 */
void print_first_page(const char *path);
/* For topomap.py: prints a map's time in each style, then each electrode's x, y and values. */
void print_map(void);
