#include "app/traces/montage-editor.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "signal/own-montage.h"

#define BV_TYPE_MONTAGE_EDITOR (bv_montage_editor_get_type())
G_DECLARE_FINAL_TYPE(BvMontageEditor, bv_montage_editor, BV, MONTAGE_EDITOR, AdwWindow)

struct _BvMontageEditor {
    AdwWindow parent;
    BvViewer *viewer;
    char *edited; /* the name of the reader's montage that was opened, or NULL */
    GtkEditable *name;
    GtkTextBuffer *rows;
    GtkLabel *status, *electrodes;
    GtkWidget *save_button, *delete_button, *preview;
    BvMontage *montage; /* as typed; NULL while that is wrong */
};

G_DEFINE_FINAL_TYPE(BvMontageEditor, bv_montage_editor, ADW_TYPE_WINDOW)

static void clear_own(BvOwnMontage *own)
{
    g_free(own->name);
    g_strfreev(own->rows);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvOwnMontage, clear_own)

static BvOwnMontage typed(BvMontageEditor *self)
{
    g_autofree char *text = NULL;
    g_object_get(self->rows, "text", &text, NULL);
    BvOwnMontage own = {g_strstrip(g_strdup(gtk_editable_get_text(self->name))),
                        g_strsplit(g_strstrip(text), "\n", -1)};
    for (GStrv row = own.rows; *row; row++)
        g_strstrip(*row);
    return own;
}

static void show_status(BvMontageEditor *self, const char *text, const char *css_class)
{
    gtk_label_set_text(self->status, text);
    gtk_widget_set_css_classes(GTK_WIDGET(self->status), (const char *[]){css_class, NULL});
}

static gboolean would_replace_another(BvMontageEditor *self, const char *name)
{
    g_autoptr(GPtrArray) all = bv_own_montages_load(NULL);
    const BvOwnMontage *found = all ? bv_own_montages_find(all, name) : NULL;
    return found && g_strcmp0(found->name, self->edited) != 0;
}

static void on_edited(BvMontageEditor *self)
{
    if (!self->viewer)
        return;
    g_auto(BvOwnMontage) own = typed(self);
    g_autoptr(GError) error = NULL;
    gboolean is_valid =
        bv_own_montage_check(&own, &error) &&
        (!would_replace_another(self, own.name) ||
         bv_fail(&error, BV_ERROR_USAGE, _("You have a montage of that name already")));
    g_clear_pointer(&self->montage, bv_montage_unref);
    if (is_valid)
        self->montage = bv_own_montage_build(
            &own, bv_document_wiring(bv_viewer_document(self->viewer)), &error);
    if (error)
        show_status(self, error->message, is_valid ? "warning" : "error");
    else if (self->montage && self->montage->notice)
        show_status(self, self->montage->notice, "warning");
    else
        show_status(self, _("This recording can give every row."), "dim-label");
    gtk_widget_set_sensitive(self->save_button, is_valid);
    gtk_widget_queue_draw(self->preview);
}

static void draw_preview(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    BvMontageEditor *self = data;
    const BvPage *shown = bv_viewer_page(self->viewer);
    BvPage page = {self->montage,
                   bv_filters_as_measured(shown->filters),
                   shown->start_s,
                   shown->mm_per_s,
                   shown->uv_per_mm,
                   shown->px_per_mm,
                   width,
                   height,
                   0,
                   shown->palette,
                   .cursor_s = NAN,
                   .is_positive_up = shown->is_positive_up,
                   .clock = shown->clock,
                   .clips_rows = shown->clips_rows};
    if (self->montage)
        bv_page_draw(cr, &page, NULL);
}

static void finish(BvMontageEditor *self, const char *montage_id)
{
    bv_options_set(bv_viewer_options(self->viewer), "montage", g_variant_new_string(montage_id));
    bv_viewer_renew_montage(self->viewer);
    gtk_window_destroy(GTK_WINDOW(self));
}

static void on_save(BvMontageEditor *self)
{
    g_auto(BvOwnMontage) own = typed(self);
    g_autoptr(GError) error = NULL;
    if (bv_own_montages_store(&own, &error))
        finish(self, own.name);
    else
        show_status(self, error->message, "error");
}

static void on_delete_confirmed(BvMontageEditor *self)
{
    g_autoptr(GError) error = NULL;
    if (bv_own_montages_forget(self->edited, &error))
        finish(self, "");
    else
        show_status(self, error->message, "error");
}

static void on_delete(BvMontageEditor *self)
{
    bv_confirm(self, _("Delete This Montage?"), self->edited, _("_Delete"),
               G_CALLBACK(on_delete_confirmed), self);
}

/* Source traces and Laplacians cannot be written as rows, so a copy of those starts from the
 * electrodes. */
static char *rows_of(const BvMontage *montage)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < montage->rows->len; i++)
        g_string_append_printf(text, "%s%s\n",
                               i && BV_MONTAGE_ROW(montage, i)->starts_chain ? "\n" : "",
                               BV_MONTAGE_ROW(montage, i)->label);
    const char *id = montage->nam_per_uv > 0 ? NULL
                     : montage->rows->len    ? BV_MONTAGE_ROW(montage, 0)->label
                                             : NULL;
    if (!id || g_str_has_suffix(id, "-Lap")) {
        g_string_truncate(text, 0);
        for (int i = 0; i < montage->wiring->n_electrodes; i++)
            g_string_append_printf(text, "%s-Avg\n", montage->wiring->names[i]);
    }
    return g_string_free(text, FALSE);
}

void bv_montage_editor_present(BvViewer *viewer, GtkWidget *widget)
{
    BvMontageEditor *self =
        g_object_new(BV_TYPE_MONTAGE_EDITOR, "transient-for", gtk_widget_get_root(widget), NULL);
    const BvMontage *montage = bv_viewer_page(viewer)->montage;
    g_autoptr(GPtrArray) all = bv_own_montages_load(NULL);
    const BvOwnMontage *own = all ? bv_own_montages_find(all, bv_viewer_montage_id(viewer)) : NULL;
    g_autofree char *rows = own ? g_strjoinv("\n", own->rows) : rows_of(montage);
    g_autofree char *names = g_strjoinv(" ", (GStrv)montage->wiring->names);
    g_autofree char *electrodes =
        g_strdup_printf(_("Electrodes here: %s"), *names ? names : _("None"));
    self->edited = own ? g_strdup(own->name) : NULL;
    gtk_editable_set_text(self->name, own ? own->name : _("My montage"));
    gtk_text_buffer_set_text(self->rows, rows, -1);
    gtk_text_buffer_set_modified(self->rows, FALSE);
    gtk_label_set_text(self->electrodes, electrodes);
    gtk_widget_set_visible(self->delete_button, own != NULL);
    self->viewer = g_object_ref(viewer);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->preview), draw_preview, self, NULL);
    on_edited(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(GTK_WIDGET(self->name));
}

static gboolean close_request(GtkWindow *window)
{
    BvMontageEditor *self = BV_MONTAGE_EDITOR(window);
    if (!gtk_text_buffer_get_modified(self->rows))
        return FALSE;
    bv_confirm(self, _("Discard Your Changes?"), NULL, _("_Discard"),
               G_CALLBACK(gtk_window_destroy), self);
    return TRUE;
}

static void dispose(GObject *object)
{
    BvMontageEditor *self = BV_MONTAGE_EDITOR(object);
    g_clear_object(&self->viewer);
    g_clear_pointer(&self->montage, bv_montage_unref);
    g_clear_pointer(&self->edited, g_free);
    G_OBJECT_CLASS(bv_montage_editor_parent_class)->dispose(object);
}

static void bv_montage_editor_class_init(BvMontageEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/montage-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, BvMontageEditor, name);
    gtk_widget_class_bind_template_child(widget_class, BvMontageEditor, rows);
    gtk_widget_class_bind_template_child(widget_class, BvMontageEditor, status);
    gtk_widget_class_bind_template_child(widget_class, BvMontageEditor, electrodes);
    gtk_widget_class_bind_template_child(widget_class, BvMontageEditor, save_button);
    gtk_widget_class_bind_template_child(widget_class, BvMontageEditor, delete_button);
    gtk_widget_class_bind_template_child(widget_class, BvMontageEditor, preview);
    gtk_widget_class_bind_template_callback(widget_class, on_edited);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_bind_template_callback(widget_class, on_delete);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_montage_editor_init(BvMontageEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
