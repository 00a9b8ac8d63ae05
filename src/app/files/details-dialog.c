#include "app/files/details-dialog.h"

#include "anatomy/spaces.h"
#include "anatomy/template.h"
#include "app/files/cap-page.h"
#include "app/files/channel-table.h"
#include "app/files/head-choice.h"
#include "app/jobs.h"
#include "app/toolkit/prompt.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "notebook/corrections.h"
#include "recording/clock.h"
#include "recording/prefilter.h"

#define BV_TYPE_DETAILS_DIALOG (bv_details_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvDetailsDialog, bv_details_dialog, BV, DETAILS_DIALOG, AdwWindow)

struct _BvDetailsDialog {
    AdwWindow parent;
    BvDocument *document;
    GtkListBox *facts, *notices;
    GtkWidget *notices_group, *corrections_group, *forget_electrodes, *found_electrodes,
        *forget_mri;
    AdwComboRow *unit, *polarity, *head, *space;
    AdwActionRow *rate, *electrodes, *mri;
    GtkScrolledWindow *channels;
    AdwViewStackPage *cap_page;
    AdwBin *cap;
    BvJob *trying_mri;
    gboolean is_filling;
};

G_DEFINE_FINAL_TYPE(BvDetailsDialog, bv_details_dialog, ADW_TYPE_WINDOW)

static const char *const units[] = {NULL, "nV", "uV", "mV", "V"};

G_GNUC_PRINTF(3, 4)
static void add_fact(BvDetailsDialog *self, const char *title, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    GtkWidget *row = bv_plain_row_new(title, "");
    GtkWidget *value = g_object_new(GTK_TYPE_LABEL, "label", text, "selectable", TRUE, "ellipsize",
                                    PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 52, NULL);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), value);
    gtk_list_box_append(self->facts, row);
}

static void list_facts(BvDetailsDialog *self)
{
    const BvWiring *wiring = bv_document_wiring(self->document);
    const BvRecording *recording = wiring->recording;
    g_autofree char *path = recording->path ? g_filename_display_name(recording->path) : NULL;
    GDateTime *clock = bv_recording_clock(recording);
    g_autofree char *start =
        clock ? g_date_time_format(clock, recording->start ? "%F %T" : "%T") : NULL;
    BvFilterSettings recorded = bv_prefilter_of_eeg(recording);
    g_autofree char *band = bv_filter_band_describe(recorded, 0);
    bv_list_box_clear(self->facts);
    add_fact(self, _("File"), "%s", path ? path : _("None: made by the simulator"));
    for (guint i = 0; recording->companions && i < recording->companions->len; i++) {
        g_autofree char *name = g_filename_display_basename(recording->companions->pdata[i]);
        add_fact(self, _("Companion file"), "%s", name);
    }
    if (path)
        add_fact(self, _("Format"), "%s%s%s", recording->format,
                 recording->is_synthetic ? ", " : "",
                 recording->is_synthetic ? _("synthetic") : "");
    if (recording->patient)
        add_fact(self, _("Patient"), "%s", recording->patient);
    add_fact(self, _("Start"), "%s",
             start ? start : _("Not known, so times count from the first sample"));
    add_fact(self, _("Length"), "%s", bv_text_time(recording->duration_s, 1).text);
    if (recording->n_segments > 1)
        add_fact(self, _("Gaps"), "%d", recording->n_segments - 1);
    if (recording->stated_reference)
        add_fact(self, _("Reference"), "%s", recording->stated_reference);
    if (!bv_filter_settings_equal(recorded, BV_NO_FILTERS))
        add_fact(self, _("Filters when recorded"), "%s", band);
    if (wiring->n_leads > 0)
        add_fact(self, _("Maps and beamformer use"), _("%d of %d channels: %d electrodes at %g Hz"),
                 wiring->n_leads, recording->n_channels, wiring->n_electrodes, wiring->rate_hz);
    else
        add_fact(self, _("Maps and beamformer use"), "%s",
                 _("Nothing: no channel has a known electrode"));
}

static void list_arrays(BvDetailsDialog *self)
{
    const BvImplant *implant = bv_document_wiring(self->document)->implant;
    for (int i = 0; implant && i < implant->n_arrays; i++) {
        g_autofree char *title = bv_array_title(&implant->arrays[i]),
                        *description = bv_array_describe(implant, &implant->arrays[i]);
        add_fact(self, title, "%s", description);
    }
}

static void list_notices(BvDetailsDialog *self)
{
    g_autoptr(GPtrArray) notices = bv_document_notices(self->document);
    if (bv_document_save_problem(self->document))
        g_ptr_array_add(notices, g_strdup(bv_document_save_problem(self->document)));
    bv_list_box_clear(self->notices);
    for (guint i = 0; i < notices->len; i++)
        gtk_list_box_append(self->notices, bv_plain_row_new(notices->pdata[i], ""));
    gtk_widget_set_visible(self->notices_group, notices->len > 0);
}

static void show_corrections(BvDetailsDialog *self)
{
    BvWork *work = bv_document_work(self->document);
    const BvRecording *recording = bv_document_recording(self->document);
    g_autofree char *unit = bv_work_unit(work), *file = bv_work_electrode_file(work);
    g_autofree char *rate = bv_work_rate(work) > 0 ? g_strdup_printf(_("%g Hz"), bv_work_rate(work))
                                                   : g_strdup(_("As the file says"));
    g_autofree char *name = file ? g_filename_display_basename(file)
                                 : g_strdup(bv_work_head(work) != BV_HEAD_SCALP ? _("None yet")
                                            : recording->electrodes ? _("Those in the recording")
                                                                    : _("The idealised sites"));
    g_autofree char *escaped = g_markup_escape_text(name, -1);
    guint selected = G_N_ELEMENTS(units) - 1;
    while (selected > 0 && g_strcmp0(units[selected], unit) != 0)
        selected--;
    self->is_filling = TRUE;
    adw_combo_row_set_selected(self->unit, selected);
    adw_combo_row_set_selected(self->polarity, bv_work_is_inverted(work));
    adw_combo_row_set_selected(self->head, bv_work_head(work));
    self->is_filling = FALSE;
    adw_action_row_set_subtitle(self->rate, rate);
    adw_action_row_set_subtitle(self->electrodes, escaped);
    gtk_widget_set_visible(self->forget_electrodes, file != NULL);
    gtk_widget_set_visible(self->found_electrodes, !file && recording->electrodes_path);
    gtk_widget_set_visible(self->corrections_group, recording->path != NULL);
}

static char *describe_space(const BvImplant *implant)
{
    if (implant->space == BV_SPACE_UNKNOWN)
        return g_strdup(_("Not known, so the template brain is not used"));
    if (implant->space == BV_SPACE_PATIENT)
        return g_strdup(_("The patient’s own, so the template brain is not used"));
    return bv_template_problem() ? g_strdup(bv_template_problem())
                                 : g_strdup_printf(_("%s, so the template brain names the regions"),
                                                   _(bv_space_choices[implant->space].title));
}

static void show_anatomy(BvDetailsDialog *self)
{
    BvWork *work = bv_document_work(self->document);
    const BvImplant *implant = bv_document_wiring(self->document)->implant;
    gtk_widget_set_visible(GTK_WIDGET(self->space), implant != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->mri), implant != NULL);
    if (!implant)
        return;
    g_autofree char *space = describe_space(implant), *file = bv_work_mri(work);
    g_autofree char *name = self->trying_mri ? g_strdup(_("Reading the image…"))
                            : file           ? g_filename_display_basename(file)
                                             : g_strdup(_("None"));
    g_autofree char *escaped = g_markup_escape_text(name, -1);
    self->is_filling = TRUE;
    adw_combo_row_set_selected(self->space, bv_work_space(work));
    self->is_filling = FALSE;
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->space), space);
    adw_action_row_set_subtitle(self->mri, escaped);
    gtk_widget_set_visible(self->forget_mri, file || self->trying_mri);
}

static void update(BvDetailsDialog *self)
{
    list_facts(self);
    list_arrays(self);
    list_notices(self);
    show_corrections(self);
    show_anatomy(self);
    adw_view_stack_page_set_visible(self->cap_page,
                                    bv_document_recording(self->document)->head == BV_HEAD_SCALP);
}

static void on_unit(BvDetailsDialog *self)
{
    if (self->is_filling || !self->document)
        return;
    bv_work_set_unit(bv_document_work(self->document),
                     units[adw_combo_row_get_selected(self->unit)]);
    bv_document_commit(self->document);
}

static void on_polarity(BvDetailsDialog *self)
{
    if (self->is_filling || !self->document)
        return;
    bv_work_set_inverted(bv_document_work(self->document),
                         adw_combo_row_get_selected(self->polarity) > 0);
    bv_document_commit(self->document);
}

static gboolean accept_rate(gpointer document, const char *answer, GError **error)
{
    double rate_hz = 0;
    if (*answer && !bv_answer_number(answer, 1, BV_MAX_RATE_HZ, &rate_hz, error))
        return FALSE;
    const BvRecording *recording = bv_document_recording(document);
    double fastest_hz = 0;
    for (int i = 0; i < recording->n_channels; i++)
        fastest_hz = MAX(fastest_hz, recording->channels[i].rate_hz);
    double stretch = rate_hz > 0 ? fastest_hz / rate_hz : 1 / recording->time_stretch;
    bv_work_set_rate(bv_document_work(document), rate_hz, stretch > 0 ? stretch : 1);
    bv_document_commit(document);
    return TRUE;
}

static void on_rate(BvDetailsDialog *self)
{
    bv_prompt(self, _("Sampling Rate"),
              _("Type the true rate of the fastest channel in Hz, or leave this empty to use the "
                "file’s rate. Your marks and cuts move with the samples."),
              "", accept_rate, self->document);
}

static void use_electrodes(gpointer data, const char *path)
{
    BvDetailsDialog *self = data;
    if (self->document)
        bv_head_choice_use_file(self->document, self, path);
}

static void on_head(BvDetailsDialog *self)
{
    if (!self->is_filling && self->document)
        bv_head_choice_use_head(self->document, self, adw_combo_row_get_selected(self->head));
}

static void on_choose_electrodes(BvDetailsDialog *self)
{
    bv_choose_file(self, _("Electrode Positions"), NULL, NULL, use_electrodes, self);
}

static void on_found_electrodes(BvDetailsDialog *self)
{
    use_electrodes(self, bv_document_recording(self->document)->electrodes_path);
}

static void on_forget_electrodes(BvDetailsDialog *self)
{
    use_electrodes(self, NULL);
}

static void on_space(BvDetailsDialog *self)
{
    if (self->is_filling || !self->document)
        return;
    bv_work_set_space(bv_document_work(self->document), adw_combo_row_get_selected(self->space));
    bv_document_commit(self->document);
}

static void use_mri(BvDetailsDialog *self, const char *path)
{
    bv_work_set_mri(bv_document_work(self->document), path);
    bv_document_commit(self->document);
    show_anatomy(self);
}

/* The paths of the electrode file and of the image. */
static gpointer try_mri(gpointer data, const BvProgress *progress, GError **error)
{
    GStrv paths = data;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(BvElectrodes) contacts =
        bv_electrodes_read_for(paths[0], BV_HEAD_INTRACRANIAL, error);
    if (contacts)
        bv_contacts_settle(contacts, BV_SPACE_PATIENT, paths[1], warnings, error);
    return NULL;
}

static void on_mri_tried(gpointer self, BvJobOutcome *outcome)
{
    const char *path = ((GStrv)outcome->data)[1];
    if (!outcome->error) {
        use_mri(self, path);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path),
                    *body = g_strdup_printf("%s: %s", name, outcome->error->message);
    show_anatomy(self);
    bv_alert(self, _("Cannot Use This MRI"), body);
}

static void start_trying_mri(gpointer data, const char *path)
{
    static const BvJobKind kind = {try_mri, on_mri_tried, (GDestroyNotify)g_strfreev};
    BvDetailsDialog *self = data;
    g_autofree char *file =
        self->document ? bv_work_electrode_file(bv_document_work(self->document)) : NULL;
    if (!file)
        return;
    bv_job_start(&self->trying_mri, &kind, self, g_strdupv((char *[]){file, (char *)path, NULL}));
    show_anatomy(self);
}

static void on_choose_mri(BvDetailsDialog *self)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, _("NIfTI images"));
    gtk_file_filter_add_suffix(filter, "nii");
    gtk_file_filter_add_suffix(filter, "nii.gz");
    bv_choose_file(self, _("The Patient’s MRI"), NULL, filter, start_trying_mri, self);
}

static void on_forget_mri(BvDetailsDialog *self)
{
    bv_job_cancel(&self->trying_mri);
    use_mri(self, NULL);
}

void bv_details_dialog_present(BvViewer *viewer, GtkWidget *widget)
{
    BvDetailsDialog *self =
        g_object_new(BV_TYPE_DETAILS_DIALOG, "transient-for", gtk_widget_get_root(widget), NULL);
    self->document = g_object_ref(bv_viewer_document(viewer));
    update(self);
    gtk_scrolled_window_set_child(self->channels, bv_channel_table_new(self->document));
    adw_bin_set_child(self->cap, bv_cap_page_new(self->document));
    g_signal_connect_object(self->document, "recording-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_DETAILS_DIALOG(object)->document);
    G_OBJECT_CLASS(bv_details_dialog_parent_class)->dispose(object);
}

static void bv_details_dialog_class_init(BvDetailsDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/details-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, facts);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, notices);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, notices_group);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, corrections_group);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, forget_electrodes);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, found_electrodes);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, unit);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, polarity);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, head);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, rate);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, electrodes);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, space);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, mri);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, forget_mri);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, channels);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, cap_page);
    gtk_widget_class_bind_template_child(widget_class, BvDetailsDialog, cap);
    gtk_widget_class_bind_template_callback(widget_class, on_unit);
    gtk_widget_class_bind_template_callback(widget_class, on_polarity);
    gtk_widget_class_bind_template_callback(widget_class, on_head);
    gtk_widget_class_bind_template_callback(widget_class, on_rate);
    gtk_widget_class_bind_template_callback(widget_class, on_choose_electrodes);
    gtk_widget_class_bind_template_callback(widget_class, on_found_electrodes);
    gtk_widget_class_bind_template_callback(widget_class, on_forget_electrodes);
    gtk_widget_class_bind_template_callback(widget_class, on_space);
    gtk_widget_class_bind_template_callback(widget_class, on_choose_mri);
    gtk_widget_class_bind_template_callback(widget_class, on_forget_mri);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_details_dialog_init(BvDetailsDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
