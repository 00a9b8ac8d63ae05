#include "app/driver.h"

#include "app/application.h"
#include "app/jobs.h"
#include "app/marks/mark-row.h"
#include "base/setup.h"

#include <gdk/x11/gdkx.h>
#include <glib/gstdio.h>

#define PATIENCE_S 120

static BvApplication *application;
static char *home;

void driver_init(int *argc, char ***argv)
{
    /* GLib's own isolation would also hide the system's icons and schemas. */
    home = g_dir_make_tmp("beamview-test-XXXXXX", NULL);
    g_setenv("HOME", home, TRUE);
    static const char *const folders[] = {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"};
    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++)
        g_unsetenv(folders[i]);
    g_test_init(argc, argv, NULL);
    bv_setup();
    application = bv_application_new();
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
}

int driver_run(void)
{
    int status = g_test_run();
    bv_jobs_wait();
    g_spawn_sync(NULL, (char *[]){(char *)"rm", (char *)"-rf", home, NULL}, NULL,
                 G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL);
    return status;
}

void driver_turn(gint64 since_us, const char *condition, const char *place)
{
    if (g_get_monotonic_time() - since_us > (gint64)PATIENCE_S * G_USEC_PER_SEC)
        g_error("%s: waited in vain for %s", place, condition);
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(2000);
}

static void count_frame(int *frames)
{
    ++*frames;
}

void driver_settle(gpointer widget)
{
    gdk_display_sync(gtk_widget_get_display(widget));
    g_autoptr(GtkWidget) window = g_object_ref(widget);
    g_autoptr(GdkFrameClock) clock =
        gtk_widget_get_mapped(window) ? g_object_ref(gtk_widget_get_frame_clock(window)) : NULL;
    int frames = 0;
    if (!clock)
        return;
    gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &frames);
    for (int wanted = 1; wanted <= 2; wanted++) {
        gtk_widget_queue_draw(window);
        WAIT_UNTIL(frames >= wanted || !gtk_widget_get_mapped(window));
    }
    if (g_signal_handler_is_connected(clock, handler))
        g_signal_handler_disconnect(clock, handler);
}

static GtkWidget *window_of(gpointer widget)
{
    return GTK_WIDGET(gtk_widget_get_root(widget));
}

static void run(const char *line)
{
    int status;
    g_assert_true(g_spawn_command_line_sync(line, NULL, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
}

/* Runs xdotool, with @ standing for the widget's window. */
G_GNUC_PRINTF(2, 3)
static void xdotool(gpointer widget, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GtkWidget) window = g_object_ref(window_of(widget));
    driver_settle(window);
    /* A window may close with its recording, even in the middle of a drag. */
    g_autoptr(GString) line = g_string_new("xdotool mouseup 1");
    if (gtk_widget_get_mapped(window)) {
        g_autofree char *id = g_strdup_printf(
            " %lu ", gdk_x11_surface_get_xid(gtk_native_get_surface(GTK_NATIVE(window))));
        g_string_printf(line, "xdotool windowraise @ windowfocus --sync @ %s", words);
        g_string_replace(line, " @ ", id, 0);
    }
    run(line->str);
    driver_settle(window);
}

void driver_focus(gpointer widget)
{
    xdotool(widget, "%s", "");
    WAIT_UNTIL(gtk_window_is_active(GTK_WINDOW(window_of(widget))));
}

void driver_keys(gpointer widget, const char *keys)
{
    xdotool(widget, "key %s", keys);
}

typedef struct {
    guint keyval;
    int presses;
    gboolean is_released;
} HeldKey;

static gboolean count_press(HeldKey *held, guint keyval)
{
    held->presses += keyval == held->keyval;
    return GDK_EVENT_PROPAGATE;
}

static void note_release(HeldKey *held, guint keyval)
{
    held->is_released |= keyval == held->keyval;
}

/* It waits for no frame while the key is down, since on a slow machine the repeats leave no time
 * for one. The modifiers go up last, so that no repeat comes without them. */
int driver_hold(gpointer widget, const char *key, int repeats)
{
    const char *name = strrchr(key, '+') ? strrchr(key, '+') + 1 : key;
    HeldKey held = {gdk_keyval_from_name(name)};
    g_autofree char *down = g_strdup_printf("xdotool keydown %s", key),
                    *up = g_strdup_printf("xdotool keyup %s keyup %s", name, key);
    GtkEventController *counter = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(counter, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(counter, "key-pressed", G_CALLBACK(count_press), &held);
    g_signal_connect_swapped(counter, "key-released", G_CALLBACK(note_release), &held);
    gtk_widget_add_controller(window_of(widget), counter);
    xdotool(widget, "keyup %s", name); /* for the focus */
    run(down);
    WAIT_UNTIL(held.presses > repeats);
    run(up);
    WAIT_UNTIL(held.is_released);
    gtk_widget_remove_controller(window_of(widget), counter);
    driver_settle(window_of(widget));
    return held.presses;
}

void driver_type(gpointer widget, const char *text)
{
    g_autofree char *line = g_strndup(text, strcspn(text, "\n")), *quoted = g_shell_quote(line);
    xdotool(widget, "type -- %s", quoted);
    if (strchr(text, '\n'))
        driver_keys(widget, "Return");
}

static void move_pointer(gpointer widget, double x, double y, const char *then)
{
    double left, top;
    driver_settle(window_of(widget));
    g_assert_true(gtk_widget_translate_coordinates(widget, window_of(widget), x, y, &x, &y));
    gtk_native_get_surface_transform(GTK_NATIVE(window_of(widget)), &left, &top);
    xdotool(widget, "mousemove --window @ %ld %ld %s", lround(x + left), lround(y + top), then);
}

void driver_click(gpointer widget, double x, double y)
{
    move_pointer(widget, x, y, "click 1");
}

void driver_drag(gpointer widget, double x, double y, double to_x, double to_y)
{
    move_pointer(widget, x, y, "mousedown 1");
    move_pointer(widget, (x + to_x) / 2, (y + to_y) / 2, "");
    move_pointer(widget, to_x, to_y, "");
    xdotool(widget, "mouseup 1");
}

void driver_act(gpointer widget, const char *action)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    g_assert_true(g_action_parse_detailed_name(action, &name, &target, NULL));
    g_assert_true(gtk_widget_activate_action_variant(widget, name, target));
}

static void close_window(gpointer window)
{
    gtk_window_destroy(window);
    g_object_unref(window);
}

static void reset_settings(void)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_autoptr(BvOptions) options = bv_options_new(G_ACTION_MAP(group));
    bv_options_reset(options);
}

BvWindow *driver_new_window(void)
{
    BvWindow *window = bv_window_new(GTK_APPLICATION(application));
    gtk_window_unmaximize(GTK_WINDOW(window));
    gtk_window_present(GTK_WINDOW(window));
    return window;
}

BvWindow *driver_window(void)
{
    reset_settings();
    BvWindow *window = driver_new_window();
    g_test_queue_destroy(close_window, g_object_ref(window));
    return window;
}

BvReadingView *driver_open(const char *path)
{
    BvWindow *window = driver_window();
    bv_window_open(window, path);
    WAIT_UNTIL(bv_window_reading_view(window) &&
               gtk_widget_get_width(GTK_WIDGET(bv_window_reading_view(window))) > 0);
    WAIT_UNTIL(!bv_document_is_reading(document_of(bv_window_reading_view(window))));
    driver_settle(GTK_WIDGET(window));
    return bv_window_reading_view(window);
}

void driver_close(BvReadingView *view)
{
    gpointer window = window_of(view);
    static gpointer document; /* the main loop clears it */
    document = document_of(view);
    g_object_add_weak_pointer(document, &document);
    gtk_window_close(window);
    g_object_run_dispose(window); /* the test's own reference would keep it */
    WAIT_UNTIL(document == NULL);
}

static gboolean is_named(GtkWidget *widget, const char *name)
{
    return g_str_equal(gtk_widget_get_name(widget), name) ||
           g_str_equal(G_OBJECT_TYPE_NAME(widget), name) ||
           g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), name) == 0;
}

static gboolean holds_words(GtkWidget *widget, const char *words)
{
    const char *text = GTK_IS_LABEL(widget)     ? gtk_label_get_text(GTK_LABEL(widget))
                       : BV_IS_MARK_ROW(widget) ? bv_mark_row_text(BV_MARK_ROW(widget))
                                                : NULL;
    return text && strstr(text, words);
}

static GtkWidget *search(GtkWidget *widget, gboolean (*matches)(GtkWidget *, const char *),
                         const char *text)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    GtkWidget *found = matches(widget, text) ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = search(child, matches, text);
    return found;
}

gpointer driver_find(gpointer root, const char *name)
{
    return search(root, is_named, name);
}

gboolean driver_shows(gpointer root, const char *words)
{
    return search(root, holds_words, words) != NULL;
}

static GtkWindow *find_toplevel(const char *type_name)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *link = windows; link; link = link->next)
        if (gtk_widget_get_mapped(link->data) && is_named(link->data, type_name))
            return link->data;
    return NULL;
}

GtkWindow *driver_dialog(const char *type_name)
{
    WAIT_UNTIL(find_toplevel(type_name));
    driver_settle(GTK_WIDGET(find_toplevel(type_name)));
    return find_toplevel(type_name);
}

static gboolean has_chosen(GtkFileChooser *chooser, GFile *wanted)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(chooser);
    return file && g_file_equal(file, wanted);
}

/* Only what a path's button offers for dragging tells which folder it stands for. */
static gboolean offers_file(GtkWidget *button, GFile *file)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(button);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        GdkContentProvider *content = GTK_IS_DRAG_SOURCE(controller)
                                          ? gtk_drag_source_get_content(GTK_DRAG_SOURCE(controller))
                                          : NULL;
        g_auto(GValue) value = G_VALUE_INIT;
        if (content &&
            gdk_content_provider_get_value(content, g_value_init(&value, G_TYPE_FILE), NULL))
            return g_file_equal(g_value_get_object(&value), file);
    }
    return FALSE;
}

static gboolean has_path_button(GtkWidget *widget, GFile *folder)
{
    gboolean found = GTK_IS_TOGGLE_BUTTON(widget) && offers_file(widget, folder);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = has_path_button(child, folder);
    return found;
}

/* GTK 4.22 reports an error if the folder changes before the buttons of its path are made. */
static gboolean is_entering_folder(GtkFileChooser *chooser)
{
    g_autoptr(GFile) folder = gtk_file_chooser_get_current_folder(chooser);
    return folder && !has_path_button(GTK_WIDGET(chooser), folder);
}

/* Not by typing, which races with the chooser's completion of names. */
void driver_choose_file(const char *path)
{
    g_autoptr(GtkWindow) dialog = g_object_ref(driver_dialog("GtkFileChooserDialog"));
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    g_autoptr(GFile) file = g_file_new_for_path(path), folder = g_file_get_parent(file);
    g_autofree char *name = g_file_get_basename(file);
    WAIT_UNTIL(!is_entering_folder(chooser));
    if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE) {
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
        gtk_file_chooser_set_current_name(chooser, name);
    } else if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER) {
        if (!g_file_test(path, G_FILE_TEST_IS_DIR))
            g_set_object(&file, folder);
        gtk_file_chooser_set_current_folder(chooser, file, NULL);
    } else {
        gtk_file_chooser_set_file(chooser, file, NULL);
    }
    WAIT_UNTIL(has_chosen(chooser, file));
    gtk_dialog_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    WAIT_UNTIL(!gtk_widget_get_mapped(GTK_WIDGET(dialog)));
}

void driver_expect_alert(const char *words)
{
    GtkWindow *alert = driver_dialog("AdwMessageDialog");
    if (!driver_shows(alert, words))
        g_error("“%s” does not say “%s”", adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(alert)),
                words);
    gtk_window_destroy(alert);
}

double driver_x(BvReadingView *view, double time_s)
{
    BvPageLayout layout = bv_page_layout(bv_viewer_page(viewer_of(view)));
    g_assert_true(bv_interval_holds(layout.time, time_s));
    return bv_page_x(&layout, time_s);
}

const BvBeamState *driver_beam(BvReadingView *view)
{
    const BvBeamState *state = bv_viewer_beam(viewer_of(view));
    WAIT_UNTIL(state->has_event && !state->is_busy);
    return state;
}

const char *driver_planted_file(const char *name)
{
    const char *path = test_path(name);
    TestRun run = test_cli("simulate", "--duration", "60", "--xyz=-55,5,10", "--moment", "700",
                           "--times", "12.5,31,47", "-o", path, NULL);
    g_assert_cmpint(run.status, ==, 0);
    return path;
}

void driver_append(const char *path, const char *bytes, gsize length)
{
    FILE *file = g_fopen(path, "abe");
    g_assert_cmpuint(fwrite(bytes, 1, length, file), ==, length);
    g_assert_cmpint(fclose(file), ==, 0);
}
