#include "app/traces/row-dialog.h"

#include "base/error.h"

typedef struct {
    BvRowTarget target;
    int row; /* the row itself, or the first of the kind */
} Choice;

struct _BvRowDialog {
    AdwWindow parent;
    BvViewer *viewer;
    BvMontage *montage;
    GArray *choices; /* Choice, as `target` lists them */
    AdwComboRow *target, *fields[BV_N_ROW_FIELDS];
    GtkLabel *scope;
    GArray *values[BV_N_ROW_FIELDS]; /* double, as each field lists them; the first is NaN */
    gboolean is_filling;
};

G_DEFINE_FINAL_TYPE(BvRowDialog, bv_row_dialog, ADW_TYPE_WINDOW)

static Choice chosen(BvRowDialog *self)
{
    return g_array_index(self->choices, Choice,
                         MIN(adw_combo_row_get_selected(self->target), self->choices->len - 1));
}

static double stored(BvRowDialog *self, BvRowTarget target, BvRowField field)
{
    return bv_row_settings_get(bv_viewer_page(self->viewer)->row_settings, target, field);
}

static char *name_value(const BvMontageRow *row, BvRowField field, double value)
{
    if (field == BV_ROW_SENSITIVITY)
        return g_strdup_printf(_("%g %s/mm"), value, row->unit);
    return value > 0 ? g_strdup_printf(_("%g Hz"), value) : g_strdup(_("Off"));
}

/* What holds while the field is not set. */
static char *name_inherited(BvRowDialog *self, Choice choice, BvRowField field)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    const BvMontageRow *row = BV_MONTAGE_ROW(self->montage, choice.row);
    const BvChoice *kind = choice.target.is_kind ? NULL : bv_row_kind(row);
    const double of_page[] = {page->uv_per_mm, page->filters.highpass_hz, page->filters.lowpass_hz,
                              page->filters.notch_hz};
    double of_kind = kind ? stored(self, (BvRowTarget){kind->id, TRUE}, field) : NAN;
    if (isnan(of_kind) && field == BV_ROW_SENSITIVITY && row->own_range > 0)
        return g_strdup(_("Fitted to the row"));
    g_autofree char *value = name_value(row, field, isnan(of_kind) ? of_page[field] : of_kind);
    return g_strdup_printf(isnan(of_kind) ? _("As the page: %s") : _("As its kind: %s"), value);
}

static void fill_field(BvRowDialog *self, Choice choice, BvRowField field)
{
    GArray *values = g_array_set_size(self->values[field], 0);
    double unset = NAN, present = stored(self, choice.target, field);
    guint selected = 0;
    g_array_append_val(values, unset);
    for (const double *step = bv_row_field_steps(field); *step >= 0; step++) {
        selected = *step == present ? values->len : selected;
        g_array_append_vals(values, step, 1);
    }
    if (selected == 0 && !isnan(present)) {
        selected = values->len;
        g_array_append_val(values, present);
    }
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    gtk_string_list_take(names, name_inherited(self, choice, field));
    for (guint i = 1; i < values->len; i++)
        gtk_string_list_take(names, name_value(BV_MONTAGE_ROW(self->montage, choice.row), field,
                                               g_array_index(values, double, i)));
    adw_combo_row_set_model(self->fields[field], G_LIST_MODEL(names));
    adw_combo_row_set_selected(self->fields[field], selected);
    gtk_widget_set_visible(GTK_WIDGET(self->fields[field]),
                           bv_row_takes(self->montage, choice.row, field));
}

static void fill(BvRowDialog *self)
{
    if (!self->viewer || self->is_filling)
        return;
    Choice choice = chosen(self);
    self->is_filling = TRUE;
    for (int field = 0; field < BV_N_ROW_FIELDS; field++)
        fill_field(self, choice, field);
    self->is_filling = FALSE;
    gtk_label_set_text(self->scope, choice.target.is_kind
                                        ? _("These settings hold in every recording.")
                                        : _("These settings hold in this montage of this "
                                            "recording."));
}

static void on_value(BvRowDialog *self, GParamSpec *property, AdwComboRow *combo)
{
    guint index = adw_combo_row_get_selected(combo);
    for (int field = 0; self->viewer && !self->is_filling && field < BV_N_ROW_FIELDS; field++)
        if (combo == self->fields[field] && index < self->values[field]->len)
            bv_viewer_set_row_field(self->viewer, chosen(self).target, field,
                                    g_array_index(self->values[field], double, index));
}

static void on_reset(BvRowDialog *self)
{
    g_autoptr(GArray) settings = g_array_copy((GArray *)bv_viewer_page(self->viewer)->row_settings);
    for (int field = 0; field < BV_N_ROW_FIELDS; field++)
        bv_row_settings_put(settings, chosen(self).target, field, NAN);
    bv_viewer_set_row_settings(self->viewer, settings);
    fill(self);
}

/* The kinds that are on the page, and then each row. */
static GArray *list_choices(const BvMontage *montage, GtkStringList *names)
{
    GArray *choices = g_array_new(FALSE, FALSE, sizeof(Choice));
    int count = (int)montage->rows->len;
    for (const BvChoice *kind = bv_row_kinds; kind->id; kind++) {
        int row = bv_row_first_of_kind(montage, kind);
        if (row < 0)
            continue;
        g_array_append_val(choices, ((Choice){{kind->id, TRUE}, row}));
        gtk_string_list_append(names, _(kind->title));
    }
    for (int row = 0; row < count; row++) {
        if (!bv_row_takes(montage, row, BV_ROW_SENSITIVITY))
            continue;
        g_array_append_val(choices, ((Choice){{BV_MONTAGE_ROW(montage, row)->label}, row}));
        gtk_string_list_append(names, bv_row_title(BV_MONTAGE_ROW(montage, row)));
    }
    return choices;
}

/* A row that has a kind, and no setting of its own, stands for its kind. */
static guint choice_for(BvRowDialog *self, int row)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(self->montage, row);
    const BvChoice *kind = bv_row_kind(own);
    for (int field = 0; field < BV_N_ROW_FIELDS; field++)
        kind = isnan(stored(self, (BvRowTarget){own->label}, field)) ? kind : NULL;
    for (guint i = 0; i < self->choices->len; i++) {
        Choice choice = g_array_index(self->choices, Choice, i);
        if (kind ? choice.target.name == kind->id : !choice.target.is_kind && choice.row == row)
            return i;
    }
    return 0;
}

void bv_row_dialog_present(BvViewer *viewer, int row, GtkWidget *widget)
{
    const BvMontage *montage = bv_viewer_page(viewer)->montage;
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    g_autoptr(GArray) choices = list_choices(montage, names);
    if (choices->len == 0 || (row >= 0 && !bv_row_takes(montage, row, BV_ROW_SENSITIVITY))) {
        bv_viewer_tell(viewer, _("Only measured rows can have their own sensitivity and filters"));
        return;
    }
    BvRowDialog *self =
        g_object_new(BV_TYPE_ROW_DIALOG, "transient-for", gtk_widget_get_root(widget), NULL);
    self->viewer = g_object_ref(viewer);
    self->montage = bv_montage_ref((BvMontage *)montage);
    self->choices = g_steal_pointer(&choices);
    self->is_filling = TRUE;
    adw_combo_row_set_model(self->target, G_LIST_MODEL(names));
    adw_combo_row_set_selected(self->target, row < 0 ? 0 : choice_for(self, row));
    self->is_filling = FALSE;
    fill(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(GTK_WIDGET(self->fields[BV_ROW_SENSITIVITY]));
}

static void dispose(GObject *object)
{
    BvRowDialog *self = BV_ROW_DIALOG(object);
    g_clear_object(&self->viewer);
    g_clear_pointer(&self->montage, bv_montage_unref);
    g_clear_pointer(&self->choices, g_array_unref);
    for (int field = 0; field < BV_N_ROW_FIELDS; field++)
        g_clear_pointer(&self->values[field], g_array_unref);
    G_OBJECT_CLASS(bv_row_dialog_parent_class)->dispose(object);
}

static void bv_row_dialog_class_init(BvRowDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/row-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvRowDialog, target);
    gtk_widget_class_bind_template_child(widget_class, BvRowDialog, scope);
    for (int field = 0; field < BV_N_ROW_FIELDS; field++)
        gtk_widget_class_bind_template_child_full(widget_class, bv_row_field_ids[field], FALSE,
                                                  G_STRUCT_OFFSET(BvRowDialog, fields) +
                                                      field * (gssize)sizeof(gpointer));
    gtk_widget_class_bind_template_callback(widget_class, fill);
    gtk_widget_class_bind_template_callback(widget_class, on_value);
    gtk_widget_class_bind_template_callback(widget_class, on_reset);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_row_dialog_init(BvRowDialog *self)
{
    for (int field = 0; field < BV_N_ROW_FIELDS; field++)
        self->values[field] = g_array_new(FALSE, FALSE, sizeof(double));
    gtk_widget_init_template(GTK_WIDGET(self));
}
