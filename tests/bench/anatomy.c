#include "window.h"

#include "anatomy/atlas.h"
#include "anatomy/template.h"
#include "app/locate/locate-window.h"
#include "render/relief.h"

#define DRAGGED_MS 3000

typedef struct {
    BvLocator *locator;
    void (*move)(BvLocator *locator, int frame);
    int frames;
} Drag;

static void cross(BvLocator *locator, int frame)
{
    bv_locator_cross_at(locator, &(BvVec3){50 * sin(frame / 9.0), 50 * cos(frame / 9.0), 20});
}

static void turn(BvLocator *locator, int frame)
{
    bv_locator_turn_to(locator, &(BvViewpoint){7 * frame, 60 * sin(frame / 11.0)});
}

static gboolean on_frame(GtkWidget *window, GdkFrameClock *clock, gpointer data)
{
    Drag *drag = data;
    drag->move(drag->locator, drag->frames++);
    return G_SOURCE_CONTINUE;
}

static void time_drag(GtkWindow *window, const char *what, void (*move)(BvLocator *, int))
{
    Drag drag = {bv_locate_window_locator(BV_LOCATE_WINDOW(window)), move};
    wait_until_calm(window);
    guint tick = gtk_widget_add_tick_callback(GTK_WIDGET(window), on_frame, &drag, NULL);
    double start_ms = cpu_ms(), since_ms = clock_ms();
    while (clock_ms() - since_ms < DRAGGED_MS)
        g_main_context_iteration(NULL, TRUE);
    gtk_widget_remove_tick_callback(GTK_WIDGET(window), tick);
    report(what, 1000 * drag.frames / (clock_ms() - since_ms), "/s", -30);
    report("  processor time of a frame", (cpu_ms() - start_ms) / drag.frames, "ms", 33);
}

/* Before any window has asked for it. */
static void time_reading(void)
{
    forget_peak_memory();
    double start_mb = peak_memory_mb(), start_ms = cpu_ms();
    g_assert_true(bv_template(BV_TEMPLATE_HEAD) && bv_template(BV_TEMPLATE_BRAIN) && bv_atlas());
    bv_relief_prepare(bv_template(BV_TEMPLATE_BRAIN));
    report("the template, atlas and shaded brain made ready", cpu_ms() - start_ms, "ms", NO_BAR);
    report("  memory that they add, at its peak", peak_memory_mb() - start_mb, "MB", 40);
}

void bench_anatomy(const char *path)
{
    time_reading();
    BvReadingView *view = open_at_wave(path);
    driver_act(view, "win.localize");
    GtkWindow *window = driver_dialog("BvLocateWindow");
    WAIT_UNTIL(driver_find(window, "brain"));
    time_drag(window, "dragging on the slices: frames", cross);
    time_drag(window, "turning the brain: frames", turn);
    gtk_window_set_default_size(window, 1900, 1000);
    WAIT_UNTIL(gtk_widget_get_width(GTK_WIDGET(window)) > 1800);
    time_drag(window, "dragging on the slices, on the whole screen: frames", cross);
    time_drag(window, "turning the brain, on the whole screen: frames", turn);
}

void bench_first_page(const char *path)
{
    BvWindow *window = driver_window();
    double since_ms = clock_ms();
    bv_window_open(window, path);
    /* It gets its size in the frame that first draws it. */
    WAIT_UNTIL(bv_window_reading_view(window) &&
               gtk_widget_get_width(GTK_WIDGET(bv_window_reading_view(window))) > 0);
    report(bv_template_problem() ? "a window with its first page, without the template"
                                 : "a window with its first page, with the template",
           clock_ms() - since_ms, "ms", NO_BAR);
}
