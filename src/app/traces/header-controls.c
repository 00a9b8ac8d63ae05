#include "app/traces/header-controls.h"

#include "app/toolkit/menus.h"
#include "base/error.h"
#include "inverse/montages.h"
#include "recording/prefilter.h"

struct _BvHeaderControls {
    GtkBox parent;
    BvViewer *viewer;
    GtkLabel *montage_label;
    GtkSpinner *learning_spinner;
    GtkMenuButton *montage, *sensitivity, *speed, *filters;
};

G_DEFINE_FINAL_TYPE(BvHeaderControls, bv_header_controls, GTK_TYPE_BOX)

static void append_value(GMenu *menu, const char *action, const char *label, double value)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(value > 0 ? label : _("Off"), NULL);
    g_menu_item_set_action_and_target(item, action, "d", value);
    g_menu_append_item(menu, item);
}

/* Each time the menu opens, since only the clinical filter has a time constant. */
static void list_highpasses(gpointer data)
{
    static const double values[] = {0, 0.1, 0.3, 0.5, 1, 1.6, 3, 5};
    BvHeaderControls *self = data;
    gboolean is_clinical =
        self->viewer && bv_viewer_page(self->viewer)->filters.style == BV_FILTER_CLINICAL;
    GMenu *menu = bv_menu_emptied("highpasses");
    for (const double *hz = values; hz < values + G_N_ELEMENTS(values); hz++) {
        g_autofree char *label = is_clinical && *hz > 0 ? g_strdup_printf(_("%g Hz (TC %g s)"), *hz,
                                                                          bv_time_constant_s(*hz))
                                                        : g_strdup_printf(_("%g Hz"), *hz);
        append_value(menu, "win.highpass", label, *hz);
    }
}

/* Each time the menu opens, since another window or the command line may have added one. */
static void list_montages(gpointer data)
{
    BvHeaderControls *self = data;
    g_autoptr(GArray) names = bv_montages_list(
        self->viewer ? bv_document_wiring(bv_viewer_document(self->viewer))->head : BV_HEAD_SCALP,
        NULL);
    GMenu *built_in = bv_menu_emptied("built_in_montages"), *own = bv_menu_emptied("own_montages");
    for (guint i = 0; i < names->len; i++) {
        const BvMontageName *name = &g_array_index(names, BvMontageName, i);
        bv_menu_append_plain(name->is_own ? own : built_in, name->title, "win.montage", name->id);
    }
}

/* The header bar has no room for the style's name, but only the clinical one has a time constant.
 */
static char *abbreviate_filters(const BvPage *page)
{
    g_autofree char *band = bv_filter_band_describe(page->filters, page->montage->wiring->rate_hz);
    if (page->filters.reduced)
        return g_strdup_printf(_("%s, cleaned"), band);
    return page->filters.style == BV_FILTER_CLINICAL && page->filters.highpass_hz > 0
               /* Translators: TC is the time constant. */
               ? g_strdup_printf(_("%s, TC %g s"), band,
                                 bv_time_constant_s(page->filters.highpass_hz))
               : g_steal_pointer(&band);
}

static void on_changed(BvHeaderControls *self, BvChange change)
{
    if (!(change & (BV_CHANGED_TRACES | BV_CHANGED_RECORDING)))
        return;
    const BvPage *page = bv_viewer_page(self->viewer);
    double nam_per_uv = page->montage->nam_per_uv;
    g_autofree char *sensitivity =
        nam_per_uv > 0 ? g_strdup_printf(_("%g nA·m/mm"), page->uv_per_mm * nam_per_uv)
                       : g_strdup_printf(_("%g µV/mm"), page->uv_per_mm);
    g_autofree char *speed = page->seconds > 0 ? g_strdup_printf(_("%g s/page"), page->seconds)
                                               : g_strdup_printf(_("%g mm/s"), page->mm_per_s);
    g_autofree char *filters = abbreviate_filters(page),
                    *in_full = bv_prefilter_caption(page->montage->wiring->recording, page->filters,
                                                    page->montage->wiring->rate_hz),
                    *tooltip = g_strdup_printf(_("Filters: %s."), in_full);
    gtk_label_set_text(self->montage_label,
                       nam_per_uv > 0 ? _("Sources (estimate)") : page->montage->title);
    /* Only a long name of the reader's own gives way to the title. */
    gboolean is_long = g_utf8_strlen(gtk_label_get_text(self->montage_label), -1) >
                       gtk_label_get_max_width_chars(self->montage_label);
    gtk_label_set_ellipsize(self->montage_label,
                            is_long ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    gtk_label_set_width_chars(self->montage_label, is_long ? 16 : -1);
    gboolean is_learning = bv_viewer_is_learning_montage(self->viewer);
    gtk_spinner_set_spinning(self->learning_spinner, is_learning);
    gtk_widget_set_visible(GTK_WIDGET(self->learning_spinner), is_learning);
    gtk_menu_button_set_label(self->sensitivity, sensitivity);
    gtk_menu_button_set_label(self->speed, speed);
    gtk_menu_button_set_label(self->filters, filters);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->filters), tooltip);
}

void bv_header_controls_attach(BvHeaderControls *self, BvViewer *viewer)
{
    if (self->viewer)
        g_signal_handlers_disconnect_by_data(self->viewer, self);
    g_set_object(&self->viewer, viewer);
    on_changed(self, BV_CHANGED_TRACES);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
}

/* `values` ends with a negative number. */
static void list_values(GMenu *menu, const char *action, const char *unit, const double *values)
{
    for (; *values >= 0; values++) {
        g_autofree char *label = g_strdup_printf("%g %s", *values, unit);
        append_value(menu, action, label, *values);
    }
}

static void list_row_counts(GMenu *menu)
{
    static const int counts[] = {0, 10, 20, 30, 40, 60, BV_ALL_ROWS};
    for (const int *count = counts; count < counts + G_N_ELEMENTS(counts); count++) {
        g_autofree char *number = g_strdup_printf("%d", *count);
        g_autoptr(GMenuItem) item = g_menu_item_new(*count > 0    ? number
                                                    : *count == 0 ? _("Automatic")
                                                                  : _("All Rows"),
                                                    NULL);
        g_menu_item_set_action_and_target(item, "win.page-rows", "i", *count);
        g_menu_append_item(menu, item);
    }
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_HEADER_CONTROLS(object)->viewer);
    G_OBJECT_CLASS(bv_header_controls_parent_class)->dispose(object);
}

static void bv_header_controls_class_init(BvHeaderControlsClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/header-controls.ui");
    gtk_widget_class_bind_template_child(widget_class, BvHeaderControls, montage_label);
    gtk_widget_class_bind_template_child(widget_class, BvHeaderControls, learning_spinner);
    gtk_widget_class_bind_template_child(widget_class, BvHeaderControls, montage);
    gtk_widget_class_bind_template_child(widget_class, BvHeaderControls, sensitivity);
    gtk_widget_class_bind_template_child(widget_class, BvHeaderControls, speed);
    gtk_widget_class_bind_template_child(widget_class, BvHeaderControls, filters);
    list_values(bv_menu("sensitivities"), "win.sensitivity", _("µV/mm"),
                (const double[]){1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, -1});
    list_values(bv_menu("page_lengths"), "win.page-seconds", _("s"),
                (const double[]){5, 10, 15, 20, 30, 60, -1});
    list_row_counts(bv_menu("row_counts"));
    list_values(bv_menu("speeds"), "win.speed", _("mm/s"),
                (const double[]){5, 10, 15, 20, 30, 60, 120, -1});
    list_values(bv_menu("lowpasses"), "win.lowpass", _("Hz"),
                (const double[]){0, 15, 30, 35, 50, 70, 100, -1});
}

static void bv_header_controls_init(BvHeaderControls *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    bv_menu_offer(self->montage, "montage_menu", list_montages, self);
    bv_menu_offer(self->sensitivity, "sensitivity_menu", NULL, NULL);
    bv_menu_offer(self->speed, "speed_menu", NULL, NULL);
    bv_menu_offer(self->filters, "filter_menu", list_highpasses, self);
}
