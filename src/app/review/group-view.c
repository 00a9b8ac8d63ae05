#include "app/review/group-view.h"

#include "app/toolkit/canvas.h"
#include "base/error.h"
#include "inverse/wording.h"
#include "render/average.h"
#include "render/caption.h"
#include "render/head-views.h"
#include "render/label.h"

#define TITLE_HEIGHT 20
#define HEADS_SHARE 0.26
#define MAP_SHARE 0.42

struct _BvGroupView {
    GtkWidget parent;
    BvReviewModel *model;
    GtkLabel *caption;
    BvCanvas canvas;
    BvDisc *disc;
    int group_id;
    /* While a group gains or loses events, its last summary stays until the next is whole. */
    BvGroupSummary *shown, *coming;
};

G_DEFINE_FINAL_TYPE(BvGroupView, bv_group_view, GTK_TYPE_WIDGET)

const BvSummaryState *bv_group_view_summary(BvGroupView *self)
{
    return self->shown ? bv_group_summary_state(self->shown) : NULL;
}

static void draw_average(BvGroupView *self, cairo_t *cr, const BvSummaryState *state, BvRect area)
{
    const BvPage *page = bv_viewer_page(bv_review_model_viewer(self->model));
    const BvAverage *average = state->average;
    double map_width = round(MAP_SHARE * area.width), width = area.width - map_width;
    g_autofree char *title =
        (guint)average->count < state->request.peaks_s->len
            ? g_strdup_printf(_("Average of %d of the %u events"), average->count,
                              state->request.peaks_s->len)
            : g_strdup_printf(ngettext("%d event", "Average of %d events", average->count),
                              average->count);
    bv_label(cr, title, width / 2 + 20, area.y + 2,
             (BvLabelStyle){13, page->palette->ink, 0.5, 0, width - 40, .is_bold = TRUE});
    bv_average_draw(cr, average, page->montage,
                    (BvRect){0, area.y + TITLE_HEIGHT, width, area.height - TITLE_HEIGHT},
                    page->palette, page->is_positive_up);
    if (self->disc && bv_disc_wiring(self->disc) != average->wiring)
        g_clear_pointer(&self->disc, bv_disc_free);
    if (!self->disc)
        self->disc = bv_disc_new(average->wiring);
    bv_average_draw_map(cr, average, self->disc, BV_STYLE_RED_GREEN,
                        (BvRect){width, area.y, map_width, area.height}, page->palette);
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvGroupView *self = BV_GROUP_VIEW(widget);
    const BvPalette *palette = bv_viewer_page(bv_review_model_viewer(self->model))->palette;
    const BvSummaryState *state = bv_group_view_summary(self);
    double width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget),
           heads = round(MIN(HEADS_SHARE * height, width / BV_N_HEAD_VIEWS));
    bv_fill_rect(cr, (BvRect){0, 0, width, height}, palette->paper, 1);
    if (!state || !state->average) {
        bv_label(cr, state && state->error ? state->error->message : _("Averaging…"), width / 2,
                 height / 2, (BvLabelStyle){12, palette->dim_ink, 0.5, 0.5, width, .wraps = TRUE});
        return;
    }
    g_autofree char *processed = bv_caption_processed(state->request.filters);
    double top = processed ? TITLE_HEIGHT : 0;
    if (processed)
        bv_label(
            cr, processed, width / 2, 2,
            (BvLabelStyle){11, palette->paper, 0.5, 0, width - 8, TRUE, .backing = &palette->beam});
    draw_average(self, cr, state, (BvRect){0, top, width, height - top - heads - 4});
    BvHeadScene scene =
        state->source ? bv_head_scene_of(state->source) : (BvHeadScene){state->average->wiring};
    bv_head_views_draw(cr, &scene, (BvRect){0, height - heads, width, heads}, palette);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    bv_canvas_snapshot(widget, snapshot, &BV_GROUP_VIEW(widget)->canvas, draw);
}

static char *describe_source(const BvSummaryState *state)
{
    if (!state || !state->average)
        return g_strdup("");
    if (!state->request.has_source)
        return g_strdup(
            state->request.peaks_s->len == 1
                ? _("This event is like no other. Click it to run the beamformer.")
                : _("These events are not alike, so no source is estimated from their average."));
    if (!state->source)
        return g_strdup(state->error ? state->error->message : _("Estimating the source…"));
    g_autofree char *summary = bv_estimate_say_summary(state->source);
    GString *text = g_string_new(summary);
    for (guint i = 0; i < state->source->warnings->len; i++)
        g_string_append_printf(text, " %s", (const char *)state->source->warnings->pdata[i]);
    return g_string_free(text, FALSE);
}

static void show(BvGroupView *self)
{
    g_autofree char *text = describe_source(bv_group_view_summary(self));
    gtk_label_set_text(self->caption, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->caption), text);
    bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

static void update(BvGroupView *self);

static void on_summary_changed(BvGroupView *self, BvGroupSummary *summary)
{
    if (summary == self->coming && bv_group_summary_is_done(summary)) {
        g_object_unref(self->shown);
        self->shown = g_steal_pointer(&self->coming);
    }
    if (summary == self->shown)
        show(self);
    update(self);
}

static BvGroupSummary *summarise(BvGroupView *self, BvSummaryRequest request)
{
    BvGroupSummary *summary = bv_group_summary_new(request);
    g_signal_connect_object(summary, "changed", G_CALLBACK(on_summary_changed), self,
                            G_CONNECT_SWAPPED);
    return summary;
}

static void forget(BvGroupView *self)
{
    g_clear_object(&self->shown);
    g_clear_object(&self->coming);
}

/* Another group starts afresh. Within one, work runs to its end, or a running search would leave
 * no time for any. */
static void update(BvGroupView *self)
{
    BvViewer *viewer = bv_review_model_viewer(self->model);
    const BvReviewGroup *group = bv_review_model_group(self->model);
    if (!group || !bv_review_model_is_open(self->model)) {
        forget(self);
        return;
    }
    const BvReview *review = bv_review_model_review(self->model);
    g_autoptr(GArray) peaks_s = bv_review_peaks(review, group);
    BvSummaryRequest request = {bv_viewer_head(viewer), bv_viewer_page(viewer)->filters, peaks_s,
                                group->events->id != BV_UNGROUPED};
    int id = bv_review_model_group_key(self->model);
    if (!self->shown || id != self->group_id) {
        forget(self);
        self->group_id = id;
        self->shown = summarise(self, request);
        show(self);
    } else if (bv_group_summary_answers(self->shown, &request)) {
        g_clear_object(&self->coming);
    } else if (!self->coming && bv_group_summary_is_done(self->shown)) {
        self->coming = summarise(self, request);
    }
}

static void on_viewer_changed(BvGroupView *self, BvChange change)
{
    if (!(change & BV_CHANGED_TRACES))
        return;
    update(self);
    bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

void bv_group_view_attach(BvGroupView *self, BvReviewModel *model, GtkLabel *caption)
{
    self->model = g_object_ref(model);
    self->caption = g_object_ref(caption);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_review_model_viewer(model), "changed", G_CALLBACK(on_viewer_changed),
                            self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    BvGroupView *self = BV_GROUP_VIEW(object);
    forget(self);
    g_clear_object(&self->model);
    g_clear_object(&self->caption);
    g_clear_pointer(&self->disc, bv_disc_free);
    bv_canvas_clear(&self->canvas);
    G_OBJECT_CLASS(bv_group_view_parent_class)->dispose(object);
}

static void bv_group_view_class_init(BvGroupViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void bv_group_view_init(BvGroupView *self)
{
}
