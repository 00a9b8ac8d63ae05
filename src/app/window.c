#include "app/window.h"

#include "app/actions.h"
#include "app/files/folder-access.h"
#include "app/keys.h"
#include "app/toolkit/menus.h"
#include "app/toolkit/toast.h"
#include "app/toolkit/widgets.h"
#include "app/toolkit/workarounds.h"
#include "app/traces/header-controls.h"
#include "app/welcome-page.h"
#include "base/error.h"
#include "base/portal.h"
#include "notebook/notebook.h"
#include "recording/formats/formats.h"

#define MOST_RECENT 5
#define SLOW_OPENING_MS 200

struct _BvWindow {
    AdwApplicationWindow parent;
    BvOptions *options;
    BvReadingView *view;
    AdwWindowTitle *title;
    BvToast *toast;
    GtkStack *pages;
    GtkSpinner *spinner; /* it uses the processor while it spins, even on a hidden page */
    AdwBin *reading;
    BvWelcomePage *welcome;
    BvHeaderControls *controls;
    GtkMenuButton *menu_button;
    GtkWidget *sidebar_button, *export_button;
    BvJob *opening;
    char *opening_path;
    guint slow_timeout;
};

G_DEFINE_FINAL_TYPE(BvWindow, bv_window, ADW_TYPE_APPLICATION_WINDOW)

BvReadingView *bv_window_reading_view(BvWindow *self)
{
    return self->view;
}

static void show_title(BvWindow *self)
{
    const BvRecording *recording = bv_document_recording(document_of(self->view));
    g_autofree char *subtitle =
        recording->is_synthetic ? g_strdup(_("Synthetic data, not a patient’s"))
                                : g_strdup_printf(ngettext("%s · %d channel", "%s · %d channels",
                                                           recording->n_channels),
                                                  recording->format, recording->n_channels);
    adw_window_title_set_title(self->title, recording->name);
    adw_window_title_set_subtitle(self->title, subtitle);
    gtk_window_set_title(GTK_WINDOW(self), recording->name);
}

static void remember(BvWindow *self, const char *path)
{
    gboolean keeps_history;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-recent-files-enabled",
                 &keeps_history, NULL);
    if (!path || !keeps_history)
        return;
    g_autofree const char **before =
        g_variant_get_bytestring_array(bv_options_get(self->options, "recent"), NULL);
    const char *paths[MOST_RECENT] = {path};
    int count = 1;
    for (const char **old = before; *old && count < MOST_RECENT; old++)
        if (!g_str_equal(*old, path))
            paths[count++] = *old;
    bv_options_set(self->options, "recent", g_variant_new_bytestring_array(paths, count));
}

/* It may have been renamed. A document can outlive its place in the window. */
static void on_recording_changed(BvWindow *self, BvDocument *document)
{
    if (!self->view || document != document_of(self->view) || !bv_document_has_moved(document))
        return;
    show_title(self);
    remember(self, bv_document_recording(document)->path);
}

static void show_document(BvWindow *self, BvDocument *document)
{
    static void (*const action_sets[])(GActionMap *, BvReadingView *) = {
        bv_navigation_actions_add, bv_scale_actions_add,   bv_beam_actions_add,
        bv_mark_actions_add,       bv_channel_actions_add, bv_file_actions_add,
        bv_locate_actions_add,     bv_compare_actions_add, bv_report_actions_add,
        bv_row_actions_add,        bv_review_actions_add,  bv_map_series_actions_add,
        bv_cleaning_actions_add};
    self->view = bv_reading_view_new(document, self->options);
    for (gsize i = 0; i < G_N_ELEMENTS(action_sets); i++)
        action_sets[i](G_ACTION_MAP(self), self->view);
    g_signal_connect_object(viewer_of(self->view), "message", G_CALLBACK(bv_toast_show),
                            self->toast, G_CONNECT_SWAPPED);
    bv_header_controls_attach(self->controls, viewer_of(self->view));
    adw_bin_set_child(self->reading, GTK_WIDGET(self->view));
    gtk_widget_set_visible(GTK_WIDGET(self->controls), TRUE);
    gtk_widget_set_visible(self->sidebar_button, TRUE);
    gtk_widget_set_visible(self->export_button, TRUE);
    show_title(self);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(on_recording_changed), self,
                            G_CONNECT_SWAPPED);
    remember(self, bv_document_recording(document)->path);
}

static void stop_opening(BvWindow *self)
{
    bv_job_cancel(&self->opening);
    g_clear_handle_id(&self->slow_timeout, g_source_remove);
}

static void show_main_page(BvWindow *self)
{
    stop_opening(self);
    gtk_spinner_stop(self->spinner);
    gtk_stack_set_visible_child_name(self->pages, self->view ? "reading" : "welcome");
    if (self->view)
        bv_reading_view_focus_traces(self->view);
}

static void start_opening(BvWindow *self, double rate_hz);

static gboolean accept_rate(gpointer self, const char *answer, GError **error)
{
    double rate_hz;
    if (!bv_answer_number(answer, 1, BV_MAX_RATE_HZ, &rate_hz, error))
        return FALSE;
    start_opening(self, rate_hz);
    return TRUE;
}

static void report_failure(BvWindow *self, const GError *error)
{
    const char *path = self->opening_path;
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *heading = g_strdup_printf(_("Cannot Open “%s”"), name);
    g_autofree char *reason = g_strdup_printf(
        _("%s.\n\nSuch a recording may be several files, and Beamview was given only this one."),
        error->message);
    if (bv_portal_is_lone(path) && bv_recording_may_have_parts(path))
        bv_folder_access_offer(self, heading, reason, path, (BvPathFunc)bv_window_open);
    else
        bv_alert(self, heading, error->message);
}

static void on_opened(gpointer owner, BvJobOutcome *outcome)
{
    BvWindow *self = owner;
    const GError *error = outcome->error;
    g_autoptr(BvDocument) document =
        outcome->result ? bv_document_new(g_steal_pointer(&outcome->result)) : NULL;
    if (document)
        show_document(self, document);
    show_main_page(self);
    if (g_error_matches(error, BV_ERROR, BV_ERROR_NEEDS_RATE)) {
        bv_prompt(
            self, _("Sampling Rate"),
            _("This file does not say how many samples it has a second. Type the rate in Hz."), "",
            accept_rate, self);
    } else if (error) {
        report_failure(self, error);
    }
}

static gboolean on_slow_opening(gpointer data)
{
    BvWindow *self = data;
    self->slow_timeout = 0;
    gtk_spinner_start(self->spinner);
    gtk_stack_set_visible_child_name(self->pages, "opening");
    return G_SOURCE_REMOVE;
}

static void start_opening(BvWindow *self, double rate_hz)
{
    stop_opening(self);
    self->slow_timeout = g_timeout_add(SLOW_OPENING_MS, on_slow_opening, self);
    if (!self->view)
        gtk_stack_set_visible_child_name(self->pages, "blank");
    bv_opening_start(&self->opening, self->opening_path, NULL, rate_hz, FALSE, on_opened, self);
}

void bv_window_open(BvWindow *self, const char *path)
{
    /* Work that cannot be saved stays in its window. */
    if (self->view && !bv_document_flush(document_of(self->view), NULL)) {
        self = bv_window_new(gtk_window_get_application(GTK_WINDOW(self)));
        gtk_window_present(GTK_WINDOW(self));
    }
    char *whole = path ? g_canonicalize_filename(path, NULL) : NULL;
    g_free(self->opening_path);
    self->opening_path = whole;
    start_opening(self, 0);
}

static void on_open(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    g_auto(GStrv) endings = bv_formats_endings(), members = bv_formats_folder_members();
    GtkFileFilter *filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, _("EEG Recordings"));
    for (char **ending = endings; *ending; ending++)
        gtk_file_filter_add_suffix(filter, *ending);
    for (char **member = members; *member; member++)
        gtk_file_filter_add_pattern(filter, *member);
    bv_choose_file(self, _("Open a Recording"), NULL, filter, (BvPathFunc)bv_window_open, self);
}

/* A chooser takes files or folders, never both. */
static void on_open_folder(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    bv_choose_folder(self, _("Open an MFF Folder"), NULL, (BvPathFunc)bv_window_open, self);
}

static void on_open_path(GSimpleAction *action, GVariant *path, gpointer self)
{
    bv_window_open(self, path ? g_variant_get_bytestring(path) : NULL);
}

static const char *open_path(BvWindow *self)
{
    return self->view ? bv_document_recording(document_of(self->view))->path : NULL;
}

static void on_reopen(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    if (open_path(self))
        bv_window_open(self, open_path(self));
}

static void reopen_in_folder(gpointer data, const char *path)
{
    BvWindow *self = data;
    g_autoptr(GError) error = NULL;
    if (bv_document_flush(document_of(self->view), &error) &&
        bv_notebook_bring_home(open_path(self), path, &error))
        bv_window_open(self, path);
    else
        bv_alert(self, _("Cannot Move Your Marks"), error->message);
}

static void on_allow_folder(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    if (bv_portal_is_lone(open_path(self)))
        bv_folder_access_ask(self, open_path(self), reopen_in_folder);
}

static void on_cancel_opening(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    show_main_page(self);
}

static void on_forget_recent(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    BvWindow *self = data;
    bv_options_set(self->options, "recent", g_variant_new_bytestring_array(NULL, 0));
    bv_welcome_page_list_recent(self->welcome, bv_options_get(self->options, "recent"));
}

static gboolean on_drop(BvWindow *self, const GValue *value)
{
    const char *path = g_file_peek_path(g_value_get_object(value));
    if (path)
        bv_window_open(self, path);
    return path != NULL;
}

static void on_active_changed(BvWindow *self)
{
    if (self->view && gtk_window_is_active(GTK_WINDOW(self)))
        bv_document_catch_up(document_of(self->view));
}

static void apply_theme(BvWindow *self)
{
    const char *theme = bv_options_text(self->options, "theme");
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(theme, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(theme, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                     : ADW_COLOR_SCHEME_DEFAULT);
}

static gboolean close_request(GtkWindow *window)
{
    BvWindow *self = BV_WINDOW(window);
    g_autoptr(GError) error = NULL;
    if (self->view && !bv_document_flush(document_of(self->view), &error)) {
        g_autofree char *body = g_strdup_printf(
            _("%s. To keep your marks, cancel and export them from the menu."), error->message);
        bv_confirm(self, _("Your Changes Are Not Saved"), body, _("Close and _Lose Them"),
                   G_CALLBACK(gtk_window_destroy), self);
        return TRUE;
    }
    int width, height;
    gtk_window_get_default_size(window, &width, &height);
    bv_options_set(self->options, "window",
                   g_variant_new("(iib)", width, height, gtk_window_is_maximized(window)));
    return GTK_WINDOW_CLASS(bv_window_parent_class)->close_request(window);
}

BvWindow *bv_window_new(GtkApplication *application)
{
    BvWindow *self = g_object_new(BV_TYPE_WINDOW, "application", application, NULL);
    int width, height;
    gboolean is_maximized;
    g_variant_get(bv_options_get(self->options, "window"), "(iib)", &width, &height, &is_maximized);
    gtk_window_set_default_size(GTK_WINDOW(self), width, height);
    if (is_maximized)
        bv_maximize_new_window(GTK_WINDOW(self));
    return self;
}

static void dispose(GObject *object)
{
    BvWindow *self = BV_WINDOW(object);
    stop_opening(self);
    self->view = NULL;
    g_clear_object(&self->options);
    g_clear_pointer(&self->opening_path, g_free);
    G_OBJECT_CLASS(bv_window_parent_class)->dispose(object);
}

static void bv_window_class_init(BvWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    g_type_ensure(BV_TYPE_TOAST);
    g_type_ensure(BV_TYPE_WELCOME_PAGE);
    g_type_ensure(BV_TYPE_HEADER_CONTROLS);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/beamview/Beamview/window.ui");
    gtk_widget_class_bind_template_child(widget_class, BvWindow, title);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, toast);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, spinner);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, reading);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, welcome);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, controls);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, menu_button);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, sidebar_button);
    gtk_widget_class_bind_template_child(widget_class, BvWindow, export_button);
}

static void bv_window_init(BvWindow *self)
{
    static const GActionEntry entries[] = {{"open", on_open},
                                           {"open-folder", on_open_folder},
                                           {"open-path", on_open_path, "ay"},
                                           {"open-demo", on_open_path},
                                           {"reopen", on_reopen},
                                           {"allow-folder", on_allow_folder},
                                           {"cancel-opening", on_cancel_opening},
                                           {"forget-recent", on_forget_recent}};
    gtk_widget_init_template(GTK_WIDGET(self));
    bv_menu_offer(self->menu_button, "main_menu", NULL, NULL);
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    self->options = bv_options_new(G_ACTION_MAP(self));
    bv_keys_install(GTK_WIDGET(self));
    bv_welcome_page_list_recent(self->welcome, bv_options_get(self->options, "recent"));
    apply_theme(self);
    g_signal_connect_object(self->options, "changed::theme", G_CALLBACK(apply_theme), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect(self, "notify::is-active", G_CALLBACK(on_active_changed), NULL);
    g_signal_connect_swapped(
        bv_add_controller(self, gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY)), "drop",
        G_CALLBACK(on_drop), self);
}
