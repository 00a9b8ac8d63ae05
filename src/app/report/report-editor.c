#include "app/report/report-editor.h"

#include "app/toolkit/widgets.h"
#include "base/error.h"

#define FIELD_HEIGHT 56
#define SPACING 6
#define INDEX "bv-index"
#define PAGE_KEY "bv-page-key"

typedef struct {
    GtkWidget *box, *view, *offer_box;
    GtkLabel *offer;
} Field;

struct _BvReportEditor {
    GtkBox parent;
    BvViewer *viewer;
    Field fields[BV_N_REPORT_FIELDS];

    GtkSwitch *patient;
    GtkBox *sections;
    GtkWidget *background_choices, *whole_button, *add_button;
    GtkCheckButton *prints_background;
    GtkBox *pages;
    GtkSpinButton *examples;
};

G_DEFINE_FINAL_TYPE(BvReportEditor, bv_report_editor, GTK_TYPE_BOX)

static const char *const hints[BV_N_REPORT_FIELDS] = {
    [BV_FIELD_PATIENT] = N_("Only if the file lacks the name, or has it wrong"),
    [BV_FIELD_REFERRAL] = N_("The clinical question and the history"),
    [BV_FIELD_CONDITIONS] = N_("Hyperventilation, photic stimulation"),
    [BV_FIELD_IMPRESSION] = N_("The summary and its clinical meaning"),
    [BV_FIELD_READER] = N_("If empty, a line to write on"),
    [BV_FIELD_DATE] = N_("If empty, a line to write on"),
};

static BvWork *work_of(BvViewer *viewer)
{
    return bv_document_work(bv_viewer_document(viewer));
}

static void tell_of_change(BvReportEditor *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void commit(BvReportEditor *self)
{
    bv_document_commit(bv_viewer_document(self->viewer));
    tell_of_change(self);
}

static int index_of(gpointer object)
{
    return GPOINTER_TO_INT(g_object_get_data(object, INDEX));
}

static void connect_indexed(gpointer object, const char *signal, GCallback callback,
                            BvReportEditor *self, int index)
{
    g_object_set_data(object, INDEX, GINT_TO_POINTER(index));
    g_signal_connect_object(object, signal, callback, self, G_CONNECT_SWAPPED);
}

static void set_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void on_typed(BvReportEditor *self, GtkTextBuffer *buffer)
{
    g_autofree char *text = NULL;
    g_object_get(buffer, "text", &text, NULL);
    bv_work_set_report_text(work_of(self->viewer), index_of(buffer), text);
    commit(self);
}

static void on_field_entered(BvReportEditor *self, GtkEventController *focus)
{
    g_signal_emit_by_name(self, "field-entered", index_of(focus));
}

static void take_offer(BvReportEditor *self, GtkButton *button)
{
    const Field *field = &self->fields[index_of(button)];
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(field->view));
    GtkTextIter end;
    gtk_text_buffer_get_end_iter(buffer, &end);
    g_autofree char *text = g_strconcat(gtk_text_iter_starts_line(&end) ? "" : "\n",
                                        gtk_label_get_text(field->offer), " ", NULL);
    gtk_text_buffer_insert_interactive(buffer, &end, text, -1, TRUE);
    gtk_text_buffer_place_cursor(buffer, &end);
    gtk_widget_grab_focus(field->view);
}

static GtkWidget *new_label(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

static GtkWidget *new_heading(BvReportField index)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2 * SPACING));
    gtk_box_append(box, new_label(_(bv_report_field_choices[index].title), "heading"));
    if (hints[index]) {
        GtkWidget *hint = new_label(_(hints[index]), "dim-label");
        g_object_set(hint, "ellipsize", PANGO_ELLIPSIZE_END, "tooltip-text", _(hints[index]), NULL);
        gtk_widget_add_css_class(hint, "caption");
        gtk_box_append(box, hint);
    }
    return GTK_WIDGET(box);
}

static void add_offer(BvReportEditor *self, BvReportField index)
{
    Field *field = &self->fields[index];
    field->offer_box = g_object_new(GTK_TYPE_BOX, "spacing", 2 * SPACING, "visible", FALSE, NULL);
    field->offer = GTK_LABEL(new_label("", "dim-label"));
    g_object_set(field->offer, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE,
                 NULL);
    GtkWidget *button = gtk_button_new_with_label(_("Insert"));
    g_object_set(button, "valign", GTK_ALIGN_CENTER, "tooltip-text",
                 _("Add these measured values to your text"), NULL);
    connect_indexed(button, "clicked", G_CALLBACK(take_offer), self, index);
    gtk_box_append(GTK_BOX(field->offer_box), GTK_WIDGET(field->offer));
    gtk_box_append(GTK_BOX(field->offer_box), button);
    gtk_box_append(GTK_BOX(field->box), field->offer_box);
}

static void add_field(BvReportEditor *self, BvReportField index, const char *text)
{
    Field *field = &self->fields[index];
    gboolean is_short = index == BV_FIELD_PATIENT || index >= BV_FIELD_READER;
    field->view =
        g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab", FALSE,
                     "left-margin", 9, "right-margin", 9, "top-margin", 7, "bottom-margin", 7,
                     "height-request", is_short ? 32 : FIELD_HEIGHT, NULL);
    set_name(field->view, _(bv_report_field_choices[index].title));
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(field->view));
    gtk_text_buffer_set_text(buffer, text, -1);
    connect_indexed(buffer, "changed", G_CALLBACK(on_typed), self, index);
    connect_indexed(bv_add_controller(field->view, gtk_event_controller_focus_new()), "enter",
                    G_CALLBACK(on_field_entered), self, index);
    field->box = gtk_box_new(GTK_ORIENTATION_VERTICAL, SPACING);
    gtk_box_append(GTK_BOX(field->box), new_heading(index));
    gtk_box_append(GTK_BOX(field->box), g_object_new(GTK_TYPE_FRAME, "child", field->view, NULL));
    add_offer(self, index);
    gtk_box_append(self->sections, field->box);
}

static void show_background_choice(BvReportEditor *self, const BvReportForm *form)
{
    GDateTime *clock = bv_viewer_page(self->viewer)->clock;
    gboolean is_part = bv_interval_length(form->background) > 0;
    g_autofree char *label =
        is_part ? g_strdup_printf(_("Print the measurements of %s to %s"),
                                  bv_clock_text(clock, form->background.from_s, 0).text,
                                  bv_clock_text(clock, form->background.to_s, 0).text)
                : g_strdup(_("Print the measurements of the whole recording"));
    gtk_check_button_set_label(self->prints_background, label);
    gtk_check_button_set_active(self->prints_background, !form->omits_background);
    gtk_widget_set_visible(self->whole_button, is_part);
}

static void on_prints_background(BvReportEditor *self)
{
    g_autoptr(BvReportForm) form = bv_work_report_form(work_of(self->viewer));
    gboolean is_omitted = !gtk_check_button_get_active(self->prints_background);
    if (is_omitted == form->omits_background)
        return;
    bv_work_set_report_background(work_of(self->viewer), form->background, is_omitted);
    commit(self);
    g_signal_emit_by_name(self, "field-entered", BV_FIELD_BACKGROUND);
}

static void on_whole(BvReportEditor *self)
{
    bv_work_set_report_background(work_of(self->viewer), (BvInterval){0}, FALSE);
    g_autoptr(BvReportForm) form = bv_work_report_form(work_of(self->viewer));
    gtk_widget_grab_focus(GTK_WIDGET(self->prints_background));
    show_background_choice(self, form);
    commit(self);
}

static void on_caption(BvReportEditor *self, GtkEditable *entry)
{
    bv_work_caption_report_page(work_of(self->viewer), g_object_get_data(G_OBJECT(entry), PAGE_KEY),
                                gtk_editable_get_text(entry));
    commit(self);
}

static void on_page_entered(BvReportEditor *self, GtkEventController *focus)
{
    g_signal_emit_by_name(self, "page-entered", index_of(focus));
}

static void list_pages(BvReportEditor *self);

static void remove_page(BvReportEditor *self, GtkButton *button)
{
    bv_work_remove_report_page(work_of(self->viewer),
                               g_object_get_data(G_OBJECT(button), PAGE_KEY));
    gtk_widget_grab_focus(self->add_button);
    list_pages(self);
    commit(self);
}

static void add_page_row(BvReportEditor *self, const BvChosenPage *page, int index)
{
    BvShortText time = bv_clock_text(bv_viewer_page(self->viewer)->clock, page->time_s, 0);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", page->caption, "placeholder-text",
                                    _("Caption"), "hexpand", TRUE, NULL),
              *button = gtk_button_new_from_icon_name("edit-delete-symbolic");
    g_autofree char *caption = g_strdup_printf(_("Caption of the page at %s"), time.text),
                    *removal = g_strdup_printf(_("Remove the page at %s"), time.text);
    set_name(entry, caption);
    set_name(button, removal);
    gtk_widget_set_tooltip_text(button, removal);
    g_object_set_data_full(G_OBJECT(entry), PAGE_KEY, g_strdup(page->key), g_free);
    g_object_set_data_full(G_OBJECT(button), PAGE_KEY, g_strdup(page->key), g_free);
    connect_indexed(entry, "changed", G_CALLBACK(on_caption), self, index);
    connect_indexed(button, "clicked", G_CALLBACK(remove_page), self, index);
    connect_indexed(bv_add_controller(entry, gtk_event_controller_focus_new()), "enter",
                    G_CALLBACK(on_page_entered), self, index);
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING));
    gtk_box_append(row, new_label(time.text, "numeric"));
    gtk_box_append(row, entry);
    gtk_box_append(row, button);
    gtk_box_append(self->pages, GTK_WIDGET(row));
}

/* The reader's first page replaces the automatic ones, and they come back when the last is gone. */
static void list_pages(BvReportEditor *self)
{
    g_autoptr(BvReportForm) form = bv_work_report_form(work_of(self->viewer));
    gboolean had_pages = FALSE, has_pages = form->pages->len > 0;
    for (GtkWidget *row; (row = gtk_widget_get_first_child(GTK_WIDGET(self->pages)));
         had_pages = TRUE)
        gtk_box_remove(self->pages, row);
    for (guint i = 0; i < form->pages->len; i++)
        add_page_row(self, &g_array_index(form->pages, BvChosenPage, i), (int)i);
    gtk_widget_set_visible(GTK_WIDGET(self->pages), has_pages);
    if (had_pages != has_pages)
        gtk_spin_button_set_value(self->examples, has_pages ? 0 : 1);
}

gboolean bv_report_choose_shown_page(BvViewer *viewer)
{
    double end_s = bv_document_recording(bv_viewer_document(viewer))->duration_s;
    gboolean is_new =
        bv_work_add_report_page(work_of(viewer), MIN(bv_viewer_instant(viewer), end_s),
                                bv_viewer_montage_id(viewer), bv_viewer_page(viewer)->uv_per_mm);
    bv_document_commit(bv_viewer_document(viewer));
    return is_new;
}

static void on_add_page(BvReportEditor *self)
{
    bv_report_choose_shown_page(self->viewer);
    list_pages(self);
    tell_of_change(self);
}

void bv_report_editor_attach(BvReportEditor *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    g_autoptr(BvReportForm) form = bv_work_report_form(work_of(viewer));
    for (BvReportField field = 0; field < BV_N_REPORT_FIELDS; field++)
        add_field(self, field, form->texts[field]);
    g_object_bind_property(self->patient, "active", self->fields[BV_FIELD_PATIENT].box, "visible",
                           G_BINDING_SYNC_CREATE);
    gtk_widget_set_visible(self->fields[BV_FIELD_COMMENT].box, *form->texts[BV_FIELD_COMMENT] != 0);
    gtk_box_append(GTK_BOX(self->fields[BV_FIELD_BACKGROUND].box), self->background_choices);
    show_background_choice(self, form);
    list_pages(self);
    gtk_widget_grab_focus(self->fields[BV_FIELD_REFERRAL].view);
}

void bv_report_editor_offer(BvReportEditor *self, const BvFindings *findings)
{
    for (BvReportField field = 0; field < BV_N_REPORT_FIELDS; field++) {
        g_autofree char *text =
            bv_findings_offer(findings, field, bv_viewer_page(self->viewer)->clock);
        gtk_label_set_label(self->fields[field].offer, text ? text : "");
        gtk_widget_set_visible(self->fields[field].offer_box, text != NULL);
    }
}

gboolean bv_report_editor_names_patient(BvReportEditor *self)
{
    return gtk_switch_get_active(self->patient);
}

int bv_report_editor_examples(BvReportEditor *self)
{
    return gtk_spin_button_get_value_as_int(self->examples);
}

static void dispose(GObject *object)
{
    G_OBJECT_CLASS(bv_report_editor_parent_class)->dispose(object);
    g_clear_object(&BV_REPORT_EDITOR(object)->viewer);
}

static void bv_report_editor_class_init(BvReportEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_signal_new("changed", BV_TYPE_REPORT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    g_signal_new("field-entered", BV_TYPE_REPORT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_INT);
    g_signal_new("page-entered", BV_TYPE_REPORT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_INT);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/report-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, patient);
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, sections);
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, background_choices);
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, whole_button);
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, add_button);
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, prints_background);
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, pages);
    gtk_widget_class_bind_template_child(widget_class, BvReportEditor, examples);
    gtk_widget_class_bind_template_callback(widget_class, tell_of_change);
    gtk_widget_class_bind_template_callback(widget_class, on_prints_background);
    gtk_widget_class_bind_template_callback(widget_class, on_whole);
    gtk_widget_class_bind_template_callback(widget_class, on_add_page);
}

static void bv_report_editor_init(BvReportEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
