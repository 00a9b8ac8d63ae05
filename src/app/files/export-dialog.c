#include "app/files/export-dialog.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"

#define BV_TYPE_EXPORT_DIALOG (bv_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvExportDialog, bv_export_dialog, BV, EXPORT_DIALOG, AdwWindow)

struct _BvExportDialog {
    AdwWindow parent;
    BvExporter exporter;
    AdwComboRow *subject, *format;
    GtkWidget *width_row;
    GtkSpinButton *width;
    GtkSwitch *patient;
    GtkPicture *preview;
};

G_DEFINE_FINAL_TYPE(BvExportDialog, bv_export_dialog, ADW_TYPE_WINDOW)

static BvExportChoice choice_of(BvExportDialog *self)
{
    return (BvExportChoice){MAX((int)adw_combo_row_get_selected(self->subject), 0),
                            gtk_switch_get_active(self->patient)};
}

static const char *extension_of(BvExportDialog *self)
{
    return bv_picture_format_choices[adw_combo_row_get_selected(self->format)].id;
}

static void on_choice(BvExportDialog *self)
{
    if (!self->exporter.owner)
        return;
    BvOptions *options = bv_viewer_options(self->exporter.viewer);
    bv_options_set(options, "export-format", g_variant_new_string(extension_of(self)));
    bv_options_set(options, "export-width",
                   g_variant_new_int32(gtk_spin_button_get_value_as_int(self->width)));
    gtk_widget_set_sensitive(self->width_row,
                             adw_combo_row_get_selected(self->format) == BV_FORMAT_PNG);
}

static void on_content(BvExportDialog *self)
{
    if (self->exporter.owner)
        bv_exporter_preview(&self->exporter, choice_of(self), self->preview);
}

static void on_saved(GtkWidget *self, gboolean is_saved)
{
    gtk_widget_set_sensitive(adw_window_get_content(ADW_WINDOW(self)), TRUE);
    if (is_saved)
        gtk_window_destroy(GTK_WINDOW(self));
}

static void on_path(gpointer data, const char *path)
{
    BvExportDialog *self = data;
    g_autofree char *whole =
        self->exporter.owner
            ? bv_complete_path(self, path,
                               (const char *[]){extension_of(self), "png", "svg", "pdf", NULL})
            : NULL;
    if (!whole)
        return;
    gtk_widget_set_sensitive(adw_window_get_content(ADW_WINDOW(self)), FALSE);
    bv_exporter_save(&self->exporter, choice_of(self), whole, GTK_WIDGET(self), on_saved);
}

static void on_save(BvExportDialog *self)
{
    g_autofree char *stem =
        self->exporter.suggest_name(self->exporter.owner, choice_of(self).subject);
    g_autofree char *name = g_strconcat(stem, ".", extension_of(self), NULL);
    bv_choose_file(self, _("Save Picture"), name, NULL, on_path, self);
}

static void on_copy(BvExportDialog *self)
{
    bv_exporter_copy(&self->exporter, choice_of(self), GTK_WIDGET(self));
    gtk_window_destroy(GTK_WINDOW(self));
}

void bv_exporter_ask(const BvExporter *exporter, GtkStringList *titles, int subject,
                     GtkWidget *widget)
{
    BvExportDialog *self =
        g_object_new(BV_TYPE_EXPORT_DIALOG, "transient-for", gtk_widget_get_root(widget), NULL);
    adw_combo_row_set_model(self->subject, G_LIST_MODEL(titles));
    adw_combo_row_set_selected(self->subject, subject);
    gtk_widget_set_visible(GTK_WIDGET(self->subject),
                           g_list_model_get_n_items(G_LIST_MODEL(titles)) > 1);
    const char *format = bv_options_text(bv_viewer_options(exporter->viewer), "export-format");
    adw_combo_row_set_selected(self->format,
                               bv_choice_find(bv_picture_format_choices, format, NULL));
    gtk_spin_button_set_value(
        self->width, bv_options_number(bv_viewer_options(exporter->viewer), "export-width"));
    self->exporter = *exporter;
    g_object_ref(exporter->owner);
    g_object_ref(exporter->viewer);
    on_choice(self);
    on_content(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_EXPORT_DIALOG(object)->exporter.owner);
    g_clear_object(&BV_EXPORT_DIALOG(object)->exporter.viewer);
    G_OBJECT_CLASS(bv_export_dialog_parent_class)->dispose(object);
}

static void bv_export_dialog_class_init(BvExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvExportDialog, subject);
    gtk_widget_class_bind_template_child(widget_class, BvExportDialog, format);
    gtk_widget_class_bind_template_child(widget_class, BvExportDialog, width_row);
    gtk_widget_class_bind_template_child(widget_class, BvExportDialog, width);
    gtk_widget_class_bind_template_child(widget_class, BvExportDialog, patient);
    gtk_widget_class_bind_template_child(widget_class, BvExportDialog, preview);
    gtk_widget_class_bind_template_callback(widget_class, on_choice);
    gtk_widget_class_bind_template_callback(widget_class, on_content);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_export_dialog_init(BvExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
