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

static void count_frame(int *frames)
{
    ++*frames;
}

static void play(BvReadingView *view, const char *preset)
{
    gtk_widget_activate_action(GTK_WIDGET(view), "win.preset", "s", preset);
    /* Past the cursor, which would hold the voltage maps still. */
    bv_viewer_go_to(viewer_of(view), SPIKE_PERIOD_S + 1);
    wait_until_calm(view);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(view));
    int frames = 0;
    gulong handler = g_signal_connect_swapped(clock, "paint", G_CALLBACK(count_frame), &frames);
    double start_ms = cpu_ms(), since_ms = clock_ms();
    bv_reading_view_play(view, TRUE);
    run_for(PLAYED_MS);
    bv_reading_view_play(view, FALSE);
    g_signal_handler_disconnect(clock, handler);
    g_autofree char *what = g_strdup_printf("playing with four maps, %s: frames", preset);
    report(what, 1000 * frames / (clock_ms() - since_ms), "/s", -30);
    report("  processor time of a frame", (cpu_ms() - start_ms) / frames, "ms", NO_BAR);
}

static void bench_playing(gconstpointer path)
{
    BvReadingView *view = open_at_wave(path);
    for (const BvChoice *preset = bv_map_preset_choices; preset->id; preset++)
        play(view, preset->id);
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
