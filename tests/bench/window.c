#include "window.h"

#include "app/jobs.h"

#define PLAYED_MS 5000
#define IDLE_MS 5000
/* Toasts and scroll bars go, a text cursor stops blinking, and GLib ends its idle workers. */
#define FADING_MS 16000

void wait_until_calm(gpointer widget)
{
    for (int round = 0; round < 2; round++) { /* drawing may start a worker */
        bv_jobs_wait();
        driver_settle(gtk_widget_get_root(widget));
    }
}

static void set_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
}

static void run_for(guint duration_ms)
{
    gboolean is_over = FALSE;
    g_timeout_add_once(duration_ms, set_flag, &is_over);
    while (!is_over)
        g_main_context_iteration(NULL, TRUE);
}

BvReadingView *open_at_wave(const char *path)
{
    BvReadingView *view = driver_open(path);
    gtk_window_set_default_size(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(view))), 1920, 1080);
    WAIT_UNTIL(gtk_widget_get_width(GTK_WIDGET(view)) > 1900);
    bv_viewer_point(viewer_of(view), SPIKE_PERIOD_S, TRUE);
    wait_until_calm(view);
    return view;
}

typedef struct {
    BvMapModel *model;
    int frames, blank_frames;
    int renewals[BV_MOST_MAPS];
    BvFieldRequest shown[BV_MOST_MAPS];
} Tally;

/* A frame is of no use if its maps say "Working…", or stand still. */
static void count_frame(Tally *tally)
{
    const BvMapSet *set = bv_map_model_maps(tally->model);
    gboolean is_blank = FALSE;
    for (int i = 0; i < set->count; i++) {
        if (!set->fields[i]) {
            is_blank |= g_error_matches(set->errors[i], G_IO_ERROR, G_IO_ERROR_PENDING);
            continue;
        }
        BvFieldRequest now = set->fields[i]->request;
        tally->renewals[i] += now.quantity == BV_QUANTITY_VOLTAGE
                                  ? now.time_s != tally->shown[i].time_s
                                  : now.interval.from_s != tally->shown[i].interval.from_s;
        tally->shown[i] = now;
    }
    tally->frames++;
    tally->blank_frames += is_blank;
}

static double main_thread_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static void watch(BvReadingView *view, const char *what, const char *preset, double least_frames,
                  double least_rate)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(view));
    Tally tally = {bv_reading_view_maps(view)};
    gulong handler = g_signal_connect_swapped(clock, "paint", G_CALLBACK(count_frame), &tally);
    double start_ms = cpu_ms(), own_ms = main_thread_ms(), since_ms = clock_ms();
    run_for(PLAYED_MS);
    g_signal_handler_disconnect(clock, handler);
    double seconds = (clock_ms() - since_ms) / 1000;
    g_autofree char *title = g_strdup_printf("%s with four maps, %s: frames", what, preset);
    report_at_any_size(title, tally.frames / seconds, "/s", -least_frames);
    report_at_any_size("  new fields in the first map", tally.renewals[0] / seconds, "/s",
                       -least_rate);
    report_at_any_size("  frames in which a map waits", 100.0 * tally.blank_frames / tally.frames,
                       "%", 5);
    report("  processor time of a frame", (cpu_ms() - start_ms) / tally.frames, "ms", NO_BAR);
    report("  the main thread's part", (main_thread_ms() - own_ms) / tally.frames, "ms", NO_BAR);
}

static void play(BvReadingView *view, BvMapPreset preset)
{
    bv_map_model_apply(bv_reading_view_maps(view), preset);
    /* Past the cursor, which would hold the voltage maps still. */
    bv_viewer_go_to(viewer_of(view), SPIKE_PERIOD_S + 1);
    wait_until_calm(view);
    bv_reading_view_play(view, TRUE);
    watch(view, "playing", bv_map_preset_choices[preset].id, 30,
          preset == BV_PRESET_BANDS ? NO_BAR : 30);
    bv_reading_view_play(view, FALSE);
}

static void loop(BvReadingView *view, BvMapPreset preset)
{
    bv_map_model_apply(bv_reading_view_maps(view), preset);
    bv_viewer_reveal(viewer_of(view), SPIKE_PERIOD_S);
    wait_until_calm(view);
    double start_ms = cpu_ms();
    driver_act(view, "win.loop-maps");
    bv_jobs_wait();
    start_ms = cpu_ms() - start_ms;
    /* A loop has at most one frame to a sample, which at the usual rate is under 30 a second. */
    double least = bench_size.is_dense ? 30 : NO_BAR;
    watch(view, "looping", bv_map_preset_choices[preset].id, least, least);
    report("  processor time before it starts", start_ms, "ms", NO_BAR);
    driver_act(view, "win.loop-maps");
}

static void bench_playing(gconstpointer path)
{
    BvReadingView *view = open_at_wave(path);
    loop(view, BV_PRESET_EVENT);
    loop(view, BV_PRESET_SEQUENCE);
    for (int preset = 0; bv_map_preset_choices[preset].id; preset++)
        play(view, preset);
}

static void rest(gpointer view, const char *what)
{
    wait_until_calm(view);
    run_for(FADING_MS);
    double start_ms = cpu_ms();
    run_for(IDLE_MS);
    report(what, cpu_ms() - start_ms, "ms", 1); /* the timer that ends the wait takes some */
}

static void bench_idling(gconstpointer path)
{
    BvReadingView *view = open_at_wave(path);
    rest(view, "5 s idle, with a wave clicked");
    driver_act(view, "win.sidebar");
    driver_act(view, "win.enhance");
    driver_act(view, "win.find-like");
    driver_act(view, "win.localize");
    rest(view, "5 s idle, with every panel and a scan open");
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        GTestDataFunc run;
    } parts[] = {{"playing", bench_playing},
                 {"idling", bench_idling},
                 {"actions", (GTestDataFunc)bench_actions},
                 {"anatomy", (GTestDataFunc)bench_anatomy},
                 {"first-page", (GTestDataFunc)bench_first_page}};
    bench_init(&argc, &argv);
    const char *part = argc == 2 ? argv[1] : "";
    /* The driver's windows belong to a test, whose own lines are not wanted. */
    driver_init(&(int){2}, &(char **){(char *[]){argv[0], (char *)"--quiet", NULL}});
    g_autoptr(Scene) scene = bench_scene_with_spikes();
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (g_str_equal(part, parts[i].name)) {
            print_heading("The window at 1920 x 1080", scene, long_file_s());
            g_test_add_data_func("/window", bench_write(scene, long_file_s()), parts[i].run);
            int status = driver_run();
            return bench_finish() || status;
        }
    }
    g_printerr("Run this through build-aux/bench.\n");
    return 2;
}
