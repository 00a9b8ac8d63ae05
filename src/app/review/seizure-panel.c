#include "app/review/seizure-panel.h"

#include "app/toolkit/widgets.h"
#include "base/error.h"

struct _BvSeizurePanel {
    GtkBox parent;
    BvSeizureModel *model;
    GtkLabel *caution, *status, *chosen;
    GtkProgressBar *progress;
    GtkButton *pause, *onset, *end;
    GtkWidget *results;
    GtkListBox *list;
    GtkAdjustment *scrolling;
    gboolean is_following; /* the selection is being set from the model, not by the reader */
};

G_DEFINE_FINAL_TYPE(BvSeizurePanel, bv_seizure_panel, GTK_TYPE_BOX)

static BvShortText time_text(BvSeizurePanel *self, double time_s, int decimals)
{
    return bv_clock_text(bv_viewer_page(bv_seizure_model_viewer(self->model))->clock, time_s,
                         decimals);
}

static void append_counts(GString *text, const GArray *list)
{
    guint open = 0;
    for (guint i = 0; i < list->len; i++)
        open += BV_SEIZURE(list, i)->decision == BV_UNDECIDED;
    if (list->len == 0)
        g_string_append(text, _("No seizure is suggested. That does not mean that there is none."));
    else if (open == 0)
        g_string_append_printf(
            text, ngettext("%u suggestion, decided.", "%u suggestions, all decided.", list->len),
            list->len);
    else
        g_string_append_printf(
            text,
            ngettext("%u suggestion, %u to decide.", "%u suggestions, %u to decide.", list->len),
            list->len, open);
}

static void show_search(BvSeizurePanel *self)
{
    BvTrendModel *trends = bv_seizure_model_trends(self->model);
    const BvWiring *wiring = bv_document_wiring(bv_viewer_document(bv_trend_model_viewer(trends)));
    const char *problem = bv_trend_model_problem(trends);
    gboolean is_busy = bv_trend_model_is_busy(trends), is_paused = bv_trend_model_is_paused(trends);
    double reached_s = bv_overview_reached_s(bv_trend_model_overview(trends));
    g_autofree char *coverage =
        bv_seizures_describe_coverage(wiring, bv_seizure_model_searched_s(self->model));
    g_autoptr(GString) text = g_string_new(NULL);
    if (problem)
        g_string_printf(text, "%s. ", problem);
    if (problem || is_paused)
        g_string_append_printf(text, _("Searched only up to %s."),
                               time_text(self, reached_s, 0).text);
    else if (is_busy || coverage)
        g_string_append(text, is_busy ? _("Searching…") : coverage);
    if (text->len > 0)
        g_string_append_c(text, ' ');
    if (!is_busy || bv_seizure_model_index(self->model) >= 0)
        append_counts(text, bv_seizure_model_list(self->model));
    gtk_label_set_text(self->status, text->str);
    gtk_progress_bar_set_fraction(self->progress,
                                  reached_s / MAX(wiring->recording->duration_s, 1));
    gtk_widget_set_visible(GTK_WIDGET(self->progress), is_busy);
    gtk_widget_set_visible(GTK_WIDGET(self->pause), is_busy || is_paused);
    gtk_button_set_label(self->pause, is_paused ? _("Continue") : _("Stop"));
}

static GtkListBoxRow *add_row(BvSeizurePanel *self)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, NULL);
    gtk_grid_attach(grid,
                    g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "css-classes",
                                 (const char *[]){"numeric", NULL}, NULL),
                    0, 0, 1, 1);
    gtk_grid_attach(
        grid, g_object_new(GTK_TYPE_LABEL, "css-classes", (const char *[]){"caption", NULL}, NULL),
        1, 0, 1, 1);
    gtk_grid_attach(grid,
                    g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                 "css-classes", (const char *[]){"caption", "dim-label", NULL},
                                 NULL),
                    0, 1, 2, 1);
    GtkListBoxRow *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", grid, NULL);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
    return row;
}

static void fill_row(BvSeizurePanel *self, GtkListBoxRow *row, const BvReviewedSeizure *seizure)
{
    GtkWidget *time = gtk_widget_get_first_child(gtk_list_box_row_get_child(row)), *label = time;
    g_autofree char *when = g_strdup_printf(_("%s for %.0f s"),
                                            time_text(self, seizure->span.from_s, 0).text,
                                            bv_interval_length(seizure->span)),
                    *rhythm = bv_seizure_describe(&seizure->suggested);
    const char *decisions[BV_N_DECISIONS] = {"", _("✓ accepted"), _("✕ rejected")};
    const char *texts[] = {when, decisions[seizure->decision], rhythm};
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++, label = gtk_widget_get_next_sibling(label))
        if (!g_str_equal(texts[i], gtk_label_get_text(GTK_LABEL(label))))
            gtk_label_set_text(GTK_LABEL(label), texts[i]);
    bv_set_css_class(time, "suggested", seizure->decision == BV_UNDECIDED);
    bv_set_css_class(time, "dim-label", seizure->decision == BV_REJECTED);
    bv_set_css_class(gtk_widget_get_next_sibling(time), "accepted",
                     seizure->decision == BV_ACCEPTED);
}

/* Rows are reused, so that the list keeps its place and its focus. */
static void show_list(BvSeizurePanel *self)
{
    const GArray *list = bv_seizure_model_list(self->model);
    self->is_following = TRUE;
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, (int)list->len));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    for (int i = 0; i < (int)list->len; i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, i);
        row = row ? row : add_row(self);
        fill_row(self, row, BV_SEIZURE(list, i));
        if (i != bv_seizure_model_index(self->model) || gtk_list_box_row_is_selected(row))
            continue;
        gtk_list_box_select_row(self->list, row);
        graphene_rect_t bounds;
        if (gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->list), &bounds))
            gtk_adjustment_clamp_page(self->scrolling, bounds.origin.y,
                                      bounds.origin.y + bounds.size.height);
    }
    self->is_following = FALSE;
}

static void update(BvSeizurePanel *self)
{
    if (!bv_seizure_model_is_open(self->model))
        return;
    const BvReviewedSeizure *seizure = bv_seizure_model_chosen(self->model);
    show_search(self);
    show_list(self);
    gtk_widget_set_visible(self->results, seizure != NULL);
    if (!seizure)
        return;
    g_autofree char *text = g_strdup_printf(
        seizure->decision == BV_ACCEPTED   ? _("Accepted: suggestion %d of %u")
        : seizure->decision == BV_REJECTED ? _("Rejected: suggestion %d of %u")
                                           : _("Suggestion %d of %u"),
        bv_seizure_model_index(self->model) + 1, bv_seizure_model_list(self->model)->len);
    gtk_label_set_text(self->chosen, text);
    gtk_button_set_label(self->onset, time_text(self, seizure->span.from_s, 1).text);
    gtk_button_set_label(self->end, time_text(self, seizure->span.to_s, 1).text);
}

static void on_viewer_changed(BvSeizurePanel *self, BvChange change)
{
    if (change & BV_CHANGED_TRACES) /* the clock */
        update(self);
}

static void on_chosen(BvSeizurePanel *self, GtkListBoxRow *row)
{
    if (row && !self->is_following && self->model)
        bv_seizure_model_visit(self->model, gtk_list_box_row_get_index(row));
}

/* The list would keep the paging keys to itself. */
static void on_activated(BvSeizurePanel *self, GtkListBoxRow *row)
{
    on_chosen(self, row);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-traces", NULL);
}

void bv_seizure_panel_attach(BvSeizurePanel *self, BvSeizureModel *model)
{
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_seizure_model_viewer(model), "changed",
                            G_CALLBACK(on_viewer_changed), self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_SEIZURE_PANEL(object)->model);
    G_OBJECT_CLASS(bv_seizure_panel_parent_class)->dispose(object);
}

static void bv_seizure_panel_class_init(BvSeizurePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/review-seizures.ui");
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, caution);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, status);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, chosen);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, progress);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, pause);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, onset);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, end);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, results);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, list);
    gtk_widget_class_bind_template_child(widget_class, BvSeizurePanel, scrolling);
}

static void bv_seizure_panel_init(BvSeizurePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_label_set_text(self->caution, bv_seizures_caution());
    g_signal_connect_swapped(self->list, "row-selected", G_CALLBACK(on_chosen), self);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_activated), self);
}
