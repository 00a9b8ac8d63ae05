#include "app/marks/mark-list.h"

#include "app/marks/mark-row.h"
#include "app/toolkit/menus.h"
#include "base/error.h"
#include "head/reach.h"

struct _BvMarkList {
    GtkBox parent;
    BvViewer *viewer;
    BvMarkModel *model;
    GtkWidget *search, *list;
    GtkSingleSelection *selection;
    GtkMenuButton *menu_button;
    GtkStack *pages;
    GtkLabel *empty;
    gboolean is_following; /* the selection is being set from the viewer, not by the reader */
    gboolean showed_clock;
};

G_DEFINE_FINAL_TYPE(BvMarkList, bv_mark_list, GTK_TYPE_BOX)

static char *describe(BvMarkList *self, const BvListedNote *event)
{
    GString *text = g_string_new(
        bv_clock_text(bv_viewer_page(self->viewer)->clock, event->note->onset_s, 2).text);
    if (event->note->duration_s > 0)
        g_string_append_printf(text, " · %s s", bv_text_amount(event->note->duration_s).text);
    if (!event->mark) {
        g_string_append_printf(text, " · %s", _("in the file"));
    } else if (event->mark->found.by) {
        g_string_append_printf(text, " · %s", _("accepted suggestion"));
    } else if (event->mark->result.method && event->mark->result.chance <= BV_UNUSUAL &&
               bv_frame_suits(event->mark->result.frame,
                              bv_document_wiring(bv_viewer_document(self->viewer))->head)) {
        /* The place and gain of what may be noise would only mislead. */
        const BvKeptResult *kept = &event->mark->result;
        g_autofree char *region =
            kept->extent
                ? g_strdup(_(
                      bv_extent_choices[bv_choice_or_first(bv_extent_choices, kept->extent)].title))
                : bv_reach_describe(bv_document_wiring(bv_viewer_document(self->viewer)),
                                    kept->place);
        g_string_append_printf(text, " · %s · %.1f×", region, event->mark->result.er);
    }
    return g_string_free(text, FALSE);
}

/* On demand, since setting each row's tooltip would ask the display server where the pointer is. */
static gboolean on_tooltip(GtkWidget *row, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip,
                           GtkListItem *item)
{
    const BvListedNote *event = gtk_list_item_get_item(item);
    if (!event)
        return FALSE;
    g_autoptr(GString) text = g_string_new(bv_mark_row_text(BV_MARK_ROW(row)));
    const BvKeptResult *kept =
        event->mark && event->mark->result.method ? &event->mark->result : NULL;
    if (kept)
        g_string_append_printf(text,
                               _("\nBeamformer’s estimate (%s): explains %.0f%% of the field"),
                               kept->method, 100 * kept->explained);
    if (kept && !isnan(kept->chance))
        g_string_append_printf(text, _(", chance %.3f"), kept->chance);
    gtk_tooltip_set_text(tooltip, text->str);
    return TRUE;
}

static void on_setup(BvMarkList *self, GtkListItem *item)
{
    GtkWidget *row = g_object_new(BV_TYPE_MARK_ROW, NULL);
    gtk_widget_set_has_tooltip(row, TRUE);
    g_signal_connect_object(row, "query-tooltip", G_CALLBACK(on_tooltip), item, 0);
    gtk_list_item_set_child(item, row);
}

static void on_bind(BvMarkList *self, GtkListItem *item)
{
    const BvListedNote *event = gtk_list_item_get_item(item);
    GtkWidget *row = gtk_list_item_get_child(item);
    g_autofree char *detail = describe(self, event);
    bv_mark_row_set(BV_MARK_ROW(row), event->note->text, detail);
    const char *look = !event->mark ? NULL : event->mark->found.by ? "accepted" : "own-mark";
    gtk_widget_set_css_classes(row, (const char *[]){look, NULL});
    g_autofree char *name = g_strjoin(", ", event->note->text, detail, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_parent(row)),
                                   GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void renew_rows(BvMarkList *self)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(on_setup), self);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(on_bind), self);
    gtk_list_view_set_factory(GTK_LIST_VIEW(self->list), factory);
}

static void on_selected(BvMarkList *self)
{
    if (!self->is_following)
        bv_mark_model_visit(self->model, gtk_single_selection_get_selected(self->selection));
}

static void on_activate(BvMarkList *self, guint position)
{
    bv_mark_model_visit(self->model, position);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.edit-mark", NULL);
}

static void on_search(BvMarkList *self)
{
    if (self->model)
        bv_mark_model_search(self->model, gtk_editable_get_text(GTK_EDITABLE(self->search)));
}

static void on_search_activate(BvMarkList *self)
{
    if (!bv_mark_model_step(self->model, 1))
        bv_mark_model_visit(self->model, 0);
}

static void on_stop_search(BvMarkList *self)
{
    gtk_editable_set_text(GTK_EDITABLE(self->search), "");
    gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-traces", NULL);
}

static void on_items_changed(BvMarkList *self)
{
    gboolean is_searching = *gtk_editable_get_text(GTK_EDITABLE(self->search)) != 0;
    gtk_label_set_text(self->empty,
                       is_searching ? _("Nothing matches")
                                    : _("No marks yet. Click a wave, then press a digit or M."));
    gtk_stack_set_visible_child_name(
        self->pages, g_list_model_get_n_items(G_LIST_MODEL(self->model)) > 0 ? "list" : "empty");
}

/* The chosen mark, or else the event under the cursor. */
static guint position_to_select(BvMarkList *self)
{
    const BvMark *chosen = bv_viewer_mark(self->viewer);
    double time_s = chosen ? chosen->onset_s : bv_viewer_page(self->viewer)->cursor_s,
           slack_s = chosen ? 0 : 0.005;
    g_autoptr(BvListedNote) selected =
        gtk_single_selection_get_selected_item(self->selection)
            ? g_object_ref(gtk_single_selection_get_selected_item(self->selection))
            : NULL;
    if (!chosen && selected && !selected->mark && fabs(selected->note->onset_s - time_s) <= slack_s)
        return gtk_single_selection_get_selected(self->selection);
    for (guint at = bv_mark_model_from(self->model, time_s - slack_s);; at++) {
        g_autoptr(BvListedNote) event = g_list_model_get_item(G_LIST_MODEL(self->model), at);
        if (!event || !(event->note->onset_s <= time_s + slack_s))
            return GTK_INVALID_LIST_POSITION;
        if (chosen ? event->mark && event->mark->id == chosen->id : !event->mark)
            return at;
    }
}

static void on_viewer_changed(BvMarkList *self, BvChange change)
{
    if (self->showed_clock != (bv_viewer_page(self->viewer)->clock != NULL)) {
        self->showed_clock = !self->showed_clock;
        renew_rows(self);
    }
    if (!(change & BV_CHANGED_CHOICE))
        return;
    guint position = position_to_select(self);
    self->is_following = TRUE;
    gtk_single_selection_set_selected(self->selection, position);
    self->is_following = FALSE;
    if (position != GTK_INVALID_LIST_POSITION)
        gtk_widget_activate_action(self->list, "list.scroll-to-item", "u", position);
}

void bv_mark_list_attach(BvMarkList *self, BvViewer *viewer, BvMarkModel *model)
{
    self->viewer = g_object_ref(viewer);
    self->model = g_object_ref(model);
    self->showed_clock = bv_viewer_page(viewer)->clock != NULL;
    renew_rows(self);
    gtk_single_selection_set_model(self->selection, G_LIST_MODEL(model));
    on_items_changed(self);
    g_signal_connect_object(self->selection, "selection-changed", G_CALLBACK(on_selected), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(model, "items-changed", G_CALLBACK(on_items_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
}

void bv_mark_list_focus_search(BvMarkList *self)
{
    gtk_widget_grab_focus(self->search);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_MARK_LIST(object)->viewer);
    g_clear_object(&BV_MARK_LIST(object)->model);
    G_OBJECT_CLASS(bv_mark_list_parent_class)->dispose(object);
}

static void bv_mark_list_class_init(BvMarkListClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/mark-list.ui");
    gtk_widget_class_bind_template_child(widget_class, BvMarkList, search);
    gtk_widget_class_bind_template_child(widget_class, BvMarkList, list);
    gtk_widget_class_bind_template_child(widget_class, BvMarkList, menu_button);
    gtk_widget_class_bind_template_child(widget_class, BvMarkList, selection);
    gtk_widget_class_bind_template_child(widget_class, BvMarkList, pages);
    gtk_widget_class_bind_template_child(widget_class, BvMarkList, empty);
    gtk_widget_class_bind_template_callback(widget_class, on_activate);
    gtk_widget_class_bind_template_callback(widget_class, on_search);
    gtk_widget_class_bind_template_callback(widget_class, on_search_activate);
    gtk_widget_class_bind_template_callback(widget_class, on_stop_search);
}

static void bv_mark_list_init(BvMarkList *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    bv_menu_offer(self->menu_button, "marks_menu", NULL, NULL);
}
