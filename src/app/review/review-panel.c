#include "app/review/review-panel.h"

#include "app/review/group-list.h"
#include "app/review/group-view.h"
#include "app/toolkit/menus.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"

struct _BvReviewPanel {
    GtkBox parent;
    BvReviewModel *model;
    GtkWidget *kinds, *stop, *again, *slider_box, *slider, *results, *gallery;
    GtkLabel *status, *source, *event;
    GtkMenuButton *menu_button;
    GtkProgressBar *progress;
    GtkAdjustment *sensitivity; /* one less the threshold */
    BvGroupList *group_list;
    BvGroupView *group_view;
    gboolean is_following; /* the slider is being set from the model, not by the reader */
};

G_DEFINE_FINAL_TYPE(BvReviewPanel, bv_review_panel, GTK_TYPE_BOX)

static BvShortText time_text(BvReviewPanel *self, double time_s, int decimals)
{
    return bv_clock_text(bv_viewer_page(bv_review_model_viewer(self->model))->clock, time_s,
                         decimals);
}

/* A file that is still being written outgrows its search. */
static gboolean is_partial(BvReviewPanel *self, const BvSearchState *state)
{
    BvDocument *document = bv_viewer_document(bv_review_model_viewer(self->model));
    return state->stage != BV_SEARCH_RUNNING && bv_review_model_review(self->model) &&
           (state->stage != BV_SEARCH_DONE ||
            state->reached_s < bv_document_recording(document)->duration_s);
}

static void append_counts(GString *text, const BvReview *review)
{
    int total = bv_review_total(review->counts), open = review->counts[BV_UNDECIDED];
    if (total == 0)
        g_string_append(text, _("Nothing is suggested at this sensitivity. That does not mean "
                                "that there is nothing to find."));
    else if (open == 0)
        g_string_append_printf(
            text, ngettext("%d event, decided.", "%d events, all decided.", total), total);
    else
        g_string_append_printf(
            text, ngettext("%d event, %d to decide.", "%d events, %d to decide.", total), total,
            open);
}

static char *describe_search(BvReviewPanel *self, const BvSearchState *state)
{
    const BvReview *review = bv_review_model_review(self->model);
    BvDocument *document = bv_viewer_document(bv_review_model_viewer(self->model));
    if (!review && bv_document_wiring(document)->contacts &&
        bv_review_model_kind(self->model) == BV_SEARCH_DETECTED)
        return g_strdup_printf("%s. %s", state->error->message,
                               _("Click a discharge and press L to find more like it."));
    if (!review)
        return g_strdup_printf("%s.", state->error->message);
    GString *text = g_string_new(NULL);
    if (state->stage == BV_SEARCH_RUNNING) {
        int total = bv_review_total(review->counts);
        g_string_printf(
            text, ngettext("Searching… %d event so far", "Searching… %d events so far", total),
            total);
        return g_string_free(text, FALSE);
    }
    if (state->error)
        g_string_append_printf(text, "%s. ", state->error->message);
    if (state->coverage)
        g_string_append_printf(text, "%s ", state->coverage);
    if (is_partial(self, state)) {
        g_string_append_printf(text, _("Searched only up to %s."),
                               time_text(self, state->reached_s, 0).text);
        g_string_append_c(text, ' ');
    }
    append_counts(text, review);
    return g_string_free(text, FALSE);
}

static void show_event(BvReviewPanel *self)
{
    const BvReviewGroup *group = bv_review_model_group(self->model);
    int index = bv_review_model_event(self->model);
    g_autofree char *text =
        bv_review_model_describe(self->model, group, bv_review_position(group, index));
    gtk_label_set_text(self->event, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->event), text);
}

static void show_threshold(BvReviewPanel *self, double threshold)
{
    g_autofree char *tip =
        g_strdup_printf(_("Sensitivity: events that score %.2f or more are suggested. A score "
                          "ranks events, and is not a probability."),
                        threshold);
    gtk_widget_set_tooltip_text(self->slider, tip);
    self->is_following = TRUE;
    if (fabs(1 - gtk_adjustment_get_value(self->sensitivity) - threshold) > 0.006)
        gtk_adjustment_set_value(self->sensitivity, 1 - threshold);
    self->is_following = FALSE;
}

static void update(BvReviewPanel *self)
{
    BvSearch *search = bv_review_model_search(self->model);
    if (!search)
        return;
    const BvSearchState *state = bv_search_state(search);
    g_autofree char *status = describe_search(self, state);
    gtk_label_set_text(self->status, status);
    gtk_progress_bar_set_fraction(self->progress, state->share);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), state->stage == BV_SEARCH_RUNNING);
    gtk_widget_set_visible(self->stop, state->stage == BV_SEARCH_RUNNING);
    gtk_widget_set_visible(self->again, is_partial(self, state));
    gtk_widget_set_visible(self->kinds, bv_review_model_has(self->model, BV_SEARCH_ALIKE));
    gtk_widget_set_visible(self->slider_box, bv_review_model_review(self->model) != NULL);
    gtk_widget_set_visible(self->results, bv_review_model_event(self->model) >= 0);
    gtk_widget_set_visible(self->gallery, bv_review_model_event(self->model) >= 0);
    show_threshold(self, state->suggestions.threshold);
    if (bv_review_model_event(self->model) >= 0)
        show_event(self);
}

static void on_viewer_changed(BvReviewPanel *self, BvChange change)
{
    if (change & (BV_CHANGED_TRACES | BV_CHANGED_RECORDING))
        update(self);
}

static void on_slid(BvReviewPanel *self)
{
    BvSearch *search = bv_review_model_search(self->model);
    if (search && !self->is_following)
        bv_search_set_threshold(
            search, round(100 - 100 * gtk_adjustment_get_value(self->sensitivity)) / 100);
}

/* A slider that kept the focus after a drag would take the paging keys for itself. */
static gboolean on_slider_event(BvReviewPanel *self, GdkEvent *event)
{
    GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END)
        gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-traces", NULL);
    return GDK_EVENT_PROPAGATE;
}

static void offer_merges(gpointer owner)
{
    BvReviewModel *model = BV_REVIEW_PANEL(owner)->model;
    GMenu *menu = bv_menu_emptied("merge_items");
    const BvReview *review = bv_review_model_review(model);
    const BvReviewGroup *chosen = bv_review_model_group(model);
    for (int g = 0; chosen && chosen->events->id != BV_UNGROUPED && g < review->n_groups; g++) {
        const BvReviewGroup *group = &review->groups[g];
        g_autofree char *id = g_strdup_printf("%d", group->events->id);
        if (group != chosen && group->events->id != BV_UNGROUPED)
            bv_menu_append_plain(menu, group->name, "win.merge-group", id);
    }
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
        g_menu_append(menu, _("No Group to Merge With"), "win.none");
}

void bv_review_panel_attach(BvReviewPanel *self, BvReviewModel *model)
{
    self->model = g_object_ref(model);
    bv_group_list_attach(self->group_list, model);
    bv_group_view_attach(self->group_view, model, self->source);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_review_model_viewer(model), "changed", G_CALLBACK(on_viewer_changed),
                            self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->sensitivity, "value-changed", G_CALLBACK(on_slid), self,
                            G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_REVIEW_PANEL(object)->model);
    G_OBJECT_CLASS(bv_review_panel_parent_class)->dispose(object);
}

static void bv_review_panel_class_init(BvReviewPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(BV_TYPE_GROUP_LIST);
    g_type_ensure(BV_TYPE_GROUP_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/review-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, kinds);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, stop);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, again);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, menu_button);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, slider_box);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, slider);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, results);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, gallery);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, status);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, source);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, event);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, progress);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, sensitivity);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, group_list);
    gtk_widget_class_bind_template_child(widget_class, BvReviewPanel, group_view);
}

static void bv_review_panel_init(BvReviewPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    bv_menu_offer(self->menu_button, "review_menu", offer_merges, self);
    gtk_adjustment_set_upper(self->sensitivity, 1 - BV_LOWEST_SCORE);
    gtk_scale_add_mark(GTK_SCALE(self->slider), 1 - BV_DEFAULT_THRESHOLD, GTK_POS_BOTTOM, NULL);
    GtkEventController *watcher =
        bv_add_controller(self->slider_box, gtk_event_controller_legacy_new());
    gtk_event_controller_set_propagation_phase(watcher, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(watcher, "event", G_CALLBACK(on_slider_event), self);
}
