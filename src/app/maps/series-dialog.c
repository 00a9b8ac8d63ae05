#include "app/maps/series-dialog.h"

#include "app/files/exporter.h"
#include "app/files/writing.h"
#include "app/maps/series-job.h"
#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "render/series-figure.h"

#define BV_TYPE_SERIES_DIALOG (bv_series_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvSeriesDialog, bv_series_dialog, BV, SERIES_DIALOG, AdwWindow)

enum { ACROSS_WAVE, ACROSS_INTERVAL };
enum { AS_SHEET, AS_FRAMES };

struct _BvSeriesDialog {
    AdwWindow parent;
    BvMapModel *model; /* NULL until the rows are set */
    BvViewer *viewer;
    AdwComboRow *subject, *across, *form, *format;
    GtkSpinButton *count, *step, *width;
    GtkWidget *step_row, *width_row, *choices, *save_button, *copy_button;
    GtkSwitch *patient;
    GtkPicture *preview;
    GtkLabel *problem;
    GtkProgressBar *bar;
    BvMapSettings subjects[BV_MOST_MAPS + 1];
    BvMapSeries *series; /* NULL while it is read, or if it cannot be */
    BvJob *reading, *writing;
};

G_DEFINE_FINAL_TYPE(BvSeriesDialog, bv_series_dialog, ADW_TYPE_WINDOW)

static gboolean wants_frames(BvSeriesDialog *self)
{
    return adw_combo_row_get_selected(self->form) == AS_FRAMES;
}

static const char *extension_of(BvSeriesDialog *self)
{
    return bv_picture_format_choices[adw_combo_row_get_selected(self->format)].id;
}

/* Of frames, the wave's own stands for all. */
static BvSeriesFigure figure_of(BvSeriesDialog *self, BvHoldings *holdings)
{
    return (BvSeriesFigure){BV_HOLD_REF(holdings, bv_map_series, self->series), wants_frames(self),
                            self->series->plan.count / 3,
                            bv_viewer_page(self->viewer)->is_positive_up,
                            gtk_switch_get_active(self->patient)};
}

static gboolean hold(gpointer self, BvExportChoice choice, BvPicture *picture, BvHoldings *holdings,
                     GError **error)
{
    if (!BV_SERIES_DIALOG(self)->series)
        return bv_fail(error, BV_ERROR_INPUT, _("A map is still being worked out"));
    BvSeriesFigure figure = figure_of(self, holdings);
    *picture = bv_series_picture(bv_hold_copy(holdings, &figure, sizeof figure));
    return TRUE;
}

#define EXPORTER(self) (&(BvExporter){(self), (self)->viewer, hold})

static void show_state(BvSeriesDialog *self)
{
    gtk_widget_set_sensitive(self->choices, !self->writing);
    gtk_widget_set_sensitive(self->save_button, self->series && !self->writing);
    gtk_widget_set_sensitive(self->copy_button, self->series && !wants_frames(self));
    gtk_widget_set_opacity(GTK_WIDGET(self->preview), self->series ? 1 : self->reading ? 0.4 : 0);
    gtk_widget_set_visible(GTK_WIDGET(self->problem), !self->series && !self->reading);
    gtk_widget_set_visible(GTK_WIDGET(self->bar), FALSE);
}

static void on_tick(gpointer owner, double share)
{
    gtk_progress_bar_set_fraction(BV_SERIES_DIALOG(owner)->bar, share);
    gtk_widget_set_visible(GTK_WIDGET(BV_SERIES_DIALOG(owner)->bar), TRUE);
}

static void on_look(BvSeriesDialog *self)
{
    if (!self->model)
        return;
    show_state(self);
    if (self->series)
        bv_exporter_preview(EXPORTER(self), (BvExportChoice){0}, self->preview);
}

static void on_read(gpointer owner, BvJobOutcome *outcome)
{
    BvSeriesDialog *self = owner;
    self->series = g_steal_pointer(&outcome->result);
    gtk_label_set_text(self->problem, outcome->error ? outcome->error->message : "");
    on_look(self);
}

static void on_content(BvSeriesDialog *self)
{
    if (!self->model)
        return;
    BvMapSettings map = self->subjects[adw_combo_row_get_selected(self->subject)];
    gboolean is_voltage = map.quantity == BV_QUANTITY_VOLTAGE,
             is_wave = is_voltage && adw_combo_row_get_selected(self->across) == ACROSS_WAVE;
    gtk_widget_set_visible(GTK_WIDGET(self->across), is_voltage);
    gtk_widget_set_visible(self->step_row, is_wave);
    int count = gtk_spin_button_get_value_as_int(self->count), segment;
    const BvWiring *wiring = bv_document_wiring(bv_viewer_document(self->viewer));
    double wave_s = bv_viewer_instant(self->viewer);
    BvInterval span = bv_interval_overlap(bv_viewer_interval(self->viewer),
                                          (BvInterval){0, wiring->recording->duration_s});
    g_clear_pointer(&self->series, bv_map_series_unref);
    if (bv_map_model_problem(self->model)) { /* the recording was opened anew meanwhile */
        gtk_label_set_text(self->problem, bv_map_model_problem(self->model));
        bv_job_cancel(&self->reading);
    } else {
        bv_traces_locate(wiring->recording, wiring->rate_hz, &wave_s, &segment, NULL);
        BvSeriesPlan plan =
            is_wave ? bv_series_plan_wave(map, wave_s, gtk_spin_button_get_value(self->step) / 1000,
                                          count)
                    : bv_series_plan_span(map, span, count);
        bv_series_job_start(&self->reading, self->model, &plan, self, on_read, on_tick);
    }
    show_state(self);
}

static void on_format(BvSeriesDialog *self)
{
    if (!self->model)
        return;
    BvOptions *options = bv_viewer_options(self->viewer);
    bv_options_set(options, "export-format", g_variant_new_string(extension_of(self)));
    bv_options_set(options, "export-width",
                   g_variant_new_int32(gtk_spin_button_get_value_as_int(self->width)));
    gtk_widget_set_sensitive(self->width_row,
                             adw_combo_row_get_selected(self->format) == BV_FORMAT_PNG);
}

static char *suggest_name(BvSeriesDialog *self, int attempt)
{
    double time_s = floor(MAX(self->series->plan.span.from_s, 0));
    return attempt > 1 ? g_strdup_printf("series-%.0fs-v%d.%s", time_s, attempt, extension_of(self))
                       : g_strdup_printf("series-%.0fs.%s", time_s, extension_of(self));
}

static void on_sheet_saved(GtkWidget *self, gboolean is_saved)
{
    gtk_widget_set_sensitive(adw_window_get_content(ADW_WINDOW(self)), TRUE);
    if (is_saved)
        gtk_window_destroy(GTK_WINDOW(self));
}

static void save_sheet(gpointer data, const char *path)
{
    BvSeriesDialog *self = data;
    g_autofree char *whole =
        self->model
            ? bv_complete_path(self, path,
                               (const char *[]){extension_of(self), "png", "svg", "pdf", NULL})
            : NULL;
    if (!whole)
        return;
    gtk_widget_set_sensitive(adw_window_get_content(ADW_WINDOW(self)), FALSE);
    bv_exporter_save(EXPORTER(self), (BvExportChoice){0}, whole, GTK_WIDGET(self), on_sheet_saved);
}

typedef struct {
    BvHoldings *holdings;
    BvSeriesFigure figure;
    char *path;
    int width;
} Frames;

static void free_frames(gpointer frames)
{
    bv_holdings_free(((Frames *)frames)->holdings);
    g_free(((Frames *)frames)->path);
    g_free(frames);
}

static gpointer write_frames(gpointer data, const BvProgress *progress, GError **error)
{
    const Frames *frames = data;
    bv_series_save_frames(frames->figure, frames->path, frames->width, progress, error);
    return NULL;
}

static void on_frames_written(gpointer owner, BvJobOutcome *outcome)
{
    BvSeriesDialog *self = owner;
    const Frames *frames = outcome->data;
    show_state(self);
    if (outcome->error) {
        bv_alert(self, _("Cannot Export"), outcome->error->message);
        return;
    }
    int count = frames->figure.series->plan.count;
    g_autofree char *first = bv_series_frame_path(frames->path, 0, count),
                    *name = g_filename_display_basename(first);
    g_autofree char *message = g_strdup_printf(
        ngettext("Saved %d frame as “%s”", "Saved %d frames, from “%s”", count), count, name);
    bv_viewer_tell(self->viewer, message);
    gtk_window_destroy(GTK_WINDOW(self));
}

static gboolean has_frames(const char *path, int count)
{
    gboolean is_found = FALSE;
    for (int i = 0; i < count && !is_found; i++) {
        g_autofree char *frame = bv_series_frame_path(path, i, count);
        is_found = g_file_test(frame, G_FILE_TEST_EXISTS);
    }
    return is_found;
}

/* No chooser has asked about replacing files, so the frames take a name that is free. */
static void save_frames(gpointer data, const char *folder)
{
    BvSeriesDialog *self = data;
    if (!self->series)
        return;
    Frames *frames = g_new(Frames, 1);
    *frames = (Frames){bv_holdings_new(), .width = gtk_spin_button_get_value_as_int(self->width)};
    frames->figure = figure_of(self, frames->holdings);
    for (int attempt = 1; !frames->path || has_frames(frames->path, self->series->plan.count);
         attempt++) {
        g_autofree char *name = suggest_name(self, attempt);
        g_free(frames->path);
        frames->path = g_build_filename(folder, name, NULL);
    }
    bv_writing_start(&self->writing,
                     &(BvJobKind){write_frames, on_frames_written, free_frames, NULL, on_tick},
                     self, frames);
    show_state(self);
}

static void on_save(BvSeriesDialog *self)
{
    g_autofree char *name = suggest_name(self, 1);
    if (wants_frames(self))
        bv_choose_folder(self, _("Choose a Folder for the Frames"), NULL, save_frames, self);
    else
        bv_choose_file(self, _("Save Picture"), name, NULL, save_sheet, self);
}

static void on_copy(BvSeriesDialog *self)
{
    bv_exporter_copy(EXPORTER(self), (BvExportChoice){0}, GTK_WIDGET(self));
    gtk_window_destroy(GTK_WINDOW(self));
}

/* The measured voltage, and whatever else the maps show. */
static void offer_subjects(BvSeriesDialog *self, const BvMapLayout *layout)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    g_autoptr(GHashTable) offered = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i <= layout->count; i++) {
        BvMapSettings map = layout->maps[i % layout->count];
        if (i == layout->count)
            map = (BvMapSettings){.style = map.style, .interpolation = map.interpolation};
        g_autofree char *title =
            bv_map_title(&(BvMap){{map.origin, map.quantity, .band = map.band}});
        char *whole = map.quantity == BV_QUANTITY_RELATIVE
                          ? g_strdup_printf(_("%s, relative"), title)
                          : g_strdup(title);
        if (g_hash_table_add(offered, whole)) {
            self->subjects[g_hash_table_size(offered) - 1] = map;
            gtk_string_list_append(titles, whole);
        }
    }
    adw_combo_row_set_model(self->subject, G_LIST_MODEL(titles));
}

void bv_series_dialog_present(BvMapModel *model, GtkWidget *widget)
{
    BvSeriesDialog *self =
        g_object_new(BV_TYPE_SERIES_DIALOG, "transient-for", gtk_widget_get_root(widget), NULL);
    self->viewer = bv_map_model_viewer(model);
    const BvPage *page = bv_viewer_page(self->viewer);
    BvOptions *options = bv_viewer_options(self->viewer);
    gboolean has_selection = bv_interval_length(page->selection) > 0,
             has_cursor = bv_interval_holds(bv_viewer_time(self->viewer), page->cursor_s);
    g_autoptr(GtkStringList) spans = gtk_string_list_new(
        (const char *const[]){has_cursor ? _("The wave") : _("The page’s middle"),
                              has_selection ? _("The selection") : _("The page"), NULL});
    adw_combo_row_set_model(self->across, G_LIST_MODEL(spans));
    adw_combo_row_set_selected(self->across,
                               has_cursor && !has_selection ? ACROSS_WAVE : ACROSS_INTERVAL);
    offer_subjects(self, bv_map_model_layout(model));
    gtk_spin_button_set_range(self->count, 1, BV_MOST_SERIES_MAPS);
    gtk_spin_button_set_value(self->step, 1000 * bv_map_model_layout(model)->step_s);
    gtk_spin_button_set_value(self->width, bv_options_number(options, "export-width"));
    adw_combo_row_set_selected(
        self->format,
        bv_choice_or_first(bv_picture_format_choices, bv_options_text(options, "export-format")));
    self->model = g_object_ref(model);
    g_signal_connect_swapped(self, "unrealize", G_CALLBACK(bv_job_cancel), &self->reading);
    on_format(self);
    on_content(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_SERIES_DIALOG(object)->model);
    g_clear_pointer(&BV_SERIES_DIALOG(object)->series, bv_map_series_unref);
    G_OBJECT_CLASS(bv_series_dialog_parent_class)->dispose(object);
}

static void bv_series_dialog_class_init(BvSeriesDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/series-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, subject);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, across);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, form);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, format);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, count);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, step);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, width);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, step_row);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, width_row);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, choices);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, save_button);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, copy_button);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, patient);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, problem);
    gtk_widget_class_bind_template_child(widget_class, BvSeriesDialog, bar);
    gtk_widget_class_bind_template_callback(widget_class, on_content);
    gtk_widget_class_bind_template_callback(widget_class, on_look);
    gtk_widget_class_bind_template_callback(widget_class, on_format);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_series_dialog_init(BvSeriesDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
