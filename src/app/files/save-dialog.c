#include "app/files/save-dialog.h"

#include "app/files/folder-access.h"
#include "app/files/writing.h"
#include "base/error.h"
#include "base/portal.h"
#include "signal/standard-montages.h"
#include "writers/edf-writer.h"

#define BV_TYPE_SAVE_DIALOG (bv_save_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvSaveDialog, bv_save_dialog, BV, SAVE_DIALOG, AdwWindow)

enum { PART_WHOLE, PART_PAGE, PART_SELECTION };
enum { SPLIT_NEVER, SPLIT_AT_CURSOR, SPLIT_EVERY };

struct _BvSaveDialog {
    AdwWindow parent;
    BvViewer *viewer;
    AdwComboRow *part, *channels, *format, *joins, *split;
    GtkSpinButton *minutes;
    GtkWidget *minutes_row, *choices, *save_button;
    GtkSwitch *anonymous;
    GtkProgressBar *bar;
    BvJob *writing;
};

G_DEFINE_FINAL_TYPE(BvSaveDialog, bv_save_dialog, ADW_TYPE_WINDOW)

/* Owns all that the request points to. */
typedef struct {
    BvEdfRequest request;
    BvTimeline *timeline;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    g_free((char *)job->request.path);
    bv_montage_unref((BvMontage *)job->request.montage);
    g_array_unref((GArray *)job->request.cuts);
    g_array_unref((GArray *)job->request.split_times);
    bv_timeline_unref(job->timeline);
    g_free(job);
}

static BvInterval interval_of(BvSaveDialog *self, guint part)
{
    BvInterval whole = {0, bv_document_recording(bv_viewer_document(self->viewer))->duration_s};
    return part == PART_WHOLE
               ? whole
               : bv_interval_overlap(whole, part == PART_PAGE
                                                ? bv_viewer_time(self->viewer)
                                                : bv_viewer_page(self->viewer)->selection);
}

static Job *job_for(BvSaveDialog *self, const char *path)
{
    BvDocument *document = bv_viewer_document(self->viewer);
    const BvPage *page = bv_viewer_page(self->viewer);
    gboolean as_shown = adw_combo_row_get_selected(self->channels) > 0;
    guint split = adw_combo_row_get_selected(self->split);
    GArray *split_times = g_array_new(FALSE, FALSE, sizeof(double));
    if (split == SPLIT_AT_CURSOR)
        g_array_append_val(split_times, page->cursor_s);
    Job *job = g_new(Job, 1);
    job->timeline = bv_timeline_ref(bv_document_timeline(document));
    job->request = (BvEdfRequest){
        .path = g_strdup(path),
        .montage =
            as_shown ? bv_montage_ref((BvMontage *)page->montage)
                     : bv_montage_standard(bv_document_wiring(document), BV_MONTAGE_RECORDED, NULL),
        .interval = interval_of(self, adw_combo_row_get_selected(self->part)),
        .filters = as_shown ? page->filters : BV_NO_FILTERS,
        .annotations = job->timeline->annotations,
        .cuts = bv_work_cuts(bv_document_work(document)),
        .joins = adw_combo_row_get_selected(self->joins),
        .split_times = split_times,
        .split_every_s = split == SPLIT_EVERY ? 60 * gtk_spin_button_get_value(self->minutes) : 0,
        .is_anonymous = gtk_switch_get_active(self->anonymous),
    };
    return job;
}

static gpointer write_files(gpointer job, const BvProgress *progress, GError **error)
{
    BvEdfRequest request = ((Job *)job)->request;
    request.progress = progress->report;
    request.progress_data = progress->data;
    return bv_edf_write(&request, progress->cancellable, error);
}

static void show_progress(gpointer self, double share)
{
    gtk_progress_bar_set_fraction(BV_SAVE_DIALOG(self)->bar, share);
}

static void set_busy(BvSaveDialog *self, gboolean is_busy)
{
    show_progress(self, 0);
    gtk_widget_set_visible(GTK_WIDGET(self->bar), is_busy);
    gtk_widget_set_sensitive(self->choices, !is_busy);
    gtk_widget_set_sensitive(self->save_button, !is_busy);
}

static void on_written(gpointer dialog, BvJobOutcome *outcome)
{
    BvSaveDialog *self = dialog;
    const BvEdfReport *report = outcome->result;
    set_busy(self, FALSE);
    if (!report) {
        bv_alert(self, _("Cannot Save"), outcome->error->message);
        return;
    }
    g_autofree char *name = g_filename_display_basename(report->paths->pdata[0]);
    g_autofree char *message =
        report->paths->len == 1
            ? g_strdup_printf(_("Saved “%s”"), name)
            : g_strdup_printf(_("Saved %u files. The first is “%s”."), report->paths->len, name);
    bv_writing_conclude(self, self->viewer, message, report->notices);
}

static const BvJobKind writer = {write_files, on_written, free_job,
                                 (GDestroyNotify)bv_edf_report_free, show_progress};

static const char *extension_of(BvSaveDialog *self)
{
    return adw_combo_row_get_selected(self->format) > 0 ? "bdf" : "edf";
}

static void on_path(gpointer data, const char *path)
{
    BvSaveDialog *self = data;
    g_autofree char *whole =
        self->viewer
            ? bv_complete_path(self, path, (const char *[]){extension_of(self), "edf", "bdf", NULL})
            : NULL;
    if (!whole)
        return;
    if (bv_portal_is_lone(whole) && (adw_combo_row_get_selected(self->split) != SPLIT_NEVER ||
                                     adw_combo_row_get_selected(self->joins) == BV_JOINS_SPLIT)) {
        bv_folder_access_offer(self, _("Several Files Need a Folder"),
                               _("Beamview may write only the one file that you chose."), whole,
                               on_path);
        return;
    }
    set_busy(self, TRUE);
    bv_writing_start(&self->writing, &writer, self, job_for(self, whole));
}

static void on_save(BvSaveDialog *self)
{
    if (adw_combo_row_get_selected(self->split) == SPLIT_AT_CURSOR &&
        !bv_interval_holds(interval_of(self, adw_combo_row_get_selected(self->part)),
                           bv_viewer_page(self->viewer)->cursor_s)) {
        bv_alert(self, _("Cannot Split There"),
                 _("The cursor is not inside the part that is to be saved."));
        return;
    }
    g_autofree char *stem = bv_writing_stem(self->viewer, gtk_switch_get_active(self->anonymous));
    g_autofree char *name = g_strdup_printf(_("%s-copy.%s"), stem, extension_of(self));
    bv_choose_file(self, _("Save a Copy"), name, NULL, on_path, self);
}

static void on_split(BvSaveDialog *self)
{
    if (self->viewer)
        gtk_widget_set_sensitive(self->minutes_row,
                                 adw_combo_row_get_selected(self->split) == SPLIT_EVERY);
}

void bv_save_dialog_present(BvViewer *viewer, GtkWidget *widget)
{
    static const char *const parts[] = {N_("All"), N_("This page"), N_("The selection")};
    const BvPage *page = bv_viewer_page(viewer);
    if (page->montage->rows->len == 0) {
        bv_viewer_tell(viewer, _("The file holds annotations, but no signals"));
        return;
    }
    BvSaveDialog *self =
        g_object_new(BV_TYPE_SAVE_DIALOG, "transient-for", gtk_widget_get_root(widget), NULL);
    self->viewer = g_object_ref(viewer);
    guint last = bv_interval_length(page->selection) > 0 ? PART_SELECTION : PART_PAGE;
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (guint part = 0; part <= last; part++) {
        BvInterval interval = interval_of(self, part);
        gtk_string_list_take(titles,
                             g_strdup_printf("%s, %s–%s", _(parts[part]),
                                             bv_clock_text(page->clock, interval.from_s, 0).text,
                                             bv_clock_text(page->clock, interval.to_s, 0).text));
    }
    adw_combo_row_set_model(self->part, G_LIST_MODEL(titles));
    adw_combo_row_set_selected(self->part, last == PART_SELECTION ? PART_SELECTION : PART_WHOLE);
    adw_combo_row_set_selected(self->format,
                               !g_str_has_prefix(page->montage->wiring->recording->format, "EDF"));
    on_split(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_SAVE_DIALOG(object)->viewer);
    G_OBJECT_CLASS(bv_save_dialog_parent_class)->dispose(object);
}

static void bv_save_dialog_class_init(BvSaveDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/save-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, part);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, channels);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, format);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, joins);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, split);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, minutes);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, minutes_row);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, choices);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, save_button);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, anonymous);
    gtk_widget_class_bind_template_child(widget_class, BvSaveDialog, bar);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_bind_template_callback(widget_class, on_split);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_save_dialog_init(BvSaveDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
