#include "app/review/gallery-grid.h"

#include "app/review/gallery-samples.h"
#include "app/toolkit/canvas.h"
#include "base/error.h"

struct _BvGalleryGrid {
    GtkWidget parent;
    BvReviewModel *model;
    GtkAdjustment *scrolling;
    BvGallerySamples *samples;
    int group_key;
    BvCanvas canvas;
    BvGalleryLayout layout;
    int first, count; /* of the group's events that are in view */
    /* Empty widgets over the drawn tiles, which take the focus and speak for them. */
    GtkWidget *cells[BV_MOST_TILES];
    guint relayout;
    gboolean is_following; /* the scrollbar is being set from the model, not by the reader */
};

G_DEFINE_FINAL_TYPE(BvGalleryGrid, bv_gallery_grid, GTK_TYPE_WIDGET)

static const BvPage *page_of(BvGalleryGrid *self)
{
    return bv_viewer_page(bv_review_model_viewer(self->model));
}

static const BvEvent *event_in(BvGalleryGrid *self, int cell)
{
    return BV_REVIEW_EVENT(bv_review_model_review(self->model),
                           BV_MEMBER(bv_review_model_group(self->model), self->first + cell));
}

static int chosen_position(BvGalleryGrid *self)
{
    return bv_review_position(bv_review_model_group(self->model),
                              bv_review_model_event(self->model));
}

BvGalleryLayout bv_gallery_grid_layout(BvGalleryGrid *self)
{
    return self->layout;
}

int bv_gallery_grid_position_at(BvGalleryGrid *self, double x, double y)
{
    for (int i = 0; i < self->count; i++) {
        BvRect tile = bv_gallery_tile(&self->layout, i);
        if (x >= tile.x && x < tile.x + tile.width && y >= tile.y && y < tile.y + tile.height)
            return self->first + i;
    }
    return -1;
}

void bv_gallery_grid_page(BvGalleryGrid *self, BvGalleryPage *page)
{
    *page = (BvGalleryPage){self->samples ? bv_gallery_samples_chains(self->samples) : NULL,
                            page_of(self)->palette, page_of(self)->is_positive_up, "", self->count};
    for (int i = 0; i < self->count; i++) {
        int index = BV_MEMBER(bv_review_model_group(self->model), self->first + i);
        const BvEvent *event = event_in(self, i);
        page->tiles[i] =
            (BvGalleryTile){.time = bv_clock_text(page_of(self)->clock, event->peak_s, 1),
                            event->electrode,
                            bv_review_model_review(self->model)->decisions[index],
                            bv_review_model_is_selected(self->model, index),
                            index == bv_review_model_event(self->model)};
        bv_gallery_samples_fill(self->samples, event->peak_s, &page->tiles[i]);
    }
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvGalleryGrid *self = BV_GALLERY_GRID(widget);
    BvGalleryPage page;
    bv_gallery_grid_page(self, &page);
    g_autofree char *footnote = g_strdup_printf(
        _("%d–%d of %u. Click or Space selects; A accepts, R rejects; Enter opens the traces."),
        self->first + 1, self->first + self->count,
        self->count ? bv_review_model_group(self->model)->listed->len : 0);
    page.footnote = footnote;
    bv_gallery_draw(cr, &page, gtk_widget_get_width(widget), gtk_widget_get_height(widget));
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    bv_canvas_snapshot(widget, snapshot, &BV_GALLERY_GRID(widget)->canvas, draw);
}

static void describe_cell(BvGalleryGrid *self, int cell)
{
    int index = BV_MEMBER(bv_review_model_group(self->model), self->first + cell);
    g_autofree char *event = bv_review_model_describe(
                        self->model, bv_review_model_group(self->model), self->first + cell),
                    *text = g_strdup_printf(_("%s · largest at %s"), event,
                                            event_in(self, cell)->electrode);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->cells[cell]), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   text, -1);
    gtk_accessible_update_state(GTK_ACCESSIBLE(self->cells[cell]), GTK_ACCESSIBLE_STATE_SELECTED,
                                bv_review_model_is_selected(self->model, index), -1);
}

/* Only the chosen cell can have the focus, so that Tab leaves the grid at once. */
static void show_cells(BvGalleryGrid *self, int chosen)
{
    gboolean has_focus = gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL;
    for (int i = 0; i < self->count; i++) {
        if (!self->cells[i]) {
            self->cells[i] = g_object_new(ADW_TYPE_BIN, "accessible-role",
                                          GTK_ACCESSIBLE_ROLE_LIST_ITEM, "can-target", FALSE, NULL);
            gtk_widget_set_parent(self->cells[i], GTK_WIDGET(self));
        }
        describe_cell(self, i);
        gtk_widget_set_visible(self->cells[i], TRUE);
    }
    gtk_widget_set_focusable(self->cells[chosen], TRUE);
    if (has_focus)
        gtk_widget_grab_focus(self->cells[chosen]);
    for (int i = 0; i < BV_MOST_TILES && self->cells[i]; i++) {
        gtk_widget_set_focusable(self->cells[i], i == chosen);
        gtk_widget_set_visible(self->cells[i], i < self->count);
    }
}

static gboolean grab_focus(GtkWidget *widget)
{
    BvGalleryGrid *self = BV_GALLERY_GRID(widget);
    return self->count > 0 &&
           gtk_widget_grab_focus(self->cells[chosen_position(self) - self->first]);
}

static void on_samples_changed(BvGalleryGrid *self)
{
    double peaks_s[BV_MOST_TILES];
    for (int i = 0; i < self->count; i++)
        peaks_s[i] = event_in(self, i)->peak_s;
    bv_gallery_samples_want(self->samples, peaks_s, self->count);
    bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

static void renew_samples(BvGalleryGrid *self, const BvReviewGroup *group)
{
    const BvPage *page = page_of(self);
    int key = bv_review_model_group_key(self->model);
    if (self->samples && key == self->group_key &&
        bv_gallery_samples_suit(self->samples, page->montage, page->filters))
        return;
    g_autoptr(GArray) peaks_s = bv_review_peaks(bv_review_model_review(self->model), group);
    g_clear_object(&self->samples);
    self->samples = bv_gallery_samples_new((BvMontage *)page->montage, page->filters, peaks_s);
    self->group_key = key;
    g_signal_connect_object(self->samples, "changed", G_CALLBACK(on_samples_changed), self,
                            G_CONNECT_SWAPPED);
}

static void update(BvGalleryGrid *self)
{
    self->count = 0;
    if (!bv_review_model_shows_gallery(self->model)) {
        g_clear_object(&self->samples);
        bv_canvas_clear(&self->canvas);
        return;
    }
    const BvReviewGroup *group = bv_review_model_group(self->model);
    int columns = self->layout.columns, rows = self->layout.rows, total = (int)group->listed->len,
        all_rows = (total + columns - 1) / columns, position = chosen_position(self),
        top = CLAMP(self->first / columns, position / columns - rows + 1, position / columns);
    top = CLAMP(top, 0, MAX(all_rows - rows, 0));
    self->first = top * columns;
    self->count = MIN(total - self->first, rows * columns);
    self->is_following = TRUE;
    gtk_adjustment_configure(self->scrolling, top, 0, MAX(all_rows, rows), 1, rows, rows);
    self->is_following = FALSE;
    renew_samples(self, group);
    show_cells(self, position - self->first);
    on_samples_changed(self);
}

/* The choice comes along, so that a key never decides an event that is out of view. */
static void on_scrolled(BvGalleryGrid *self)
{
    int columns = self->layout.columns,
        first = columns * (int)lround(gtk_adjustment_get_value(self->scrolling));
    if (self->is_following || self->count == 0 || first == self->first)
        return;
    const BvReviewGroup *group = bv_review_model_group(self->model);
    int position = chosen_position(self),
        row = CLAMP(position / columns, first / columns, first / columns + self->layout.rows - 1);
    self->first = first;
    bv_review_model_visit(self->model, BV_MEMBER(group, MIN(row * columns + position % columns,
                                                            (int)group->listed->len - 1)));
}

static void take_new_size(gpointer widget)
{
    BvGalleryGrid *self = widget;
    self->relayout = 0;
    self->layout = bv_gallery_layout(gtk_widget_get_width(widget), gtk_widget_get_height(widget));
    update(self);
    gtk_widget_queue_allocate(widget);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BvGalleryGrid *self = BV_GALLERY_GRID(widget);
    BvGalleryLayout layout = bv_gallery_layout(width, height);
    /* Cells may not be shown or hidden during a layout. */
    if (layout.columns == self->layout.columns && layout.rows == self->layout.rows)
        self->layout = layout;
    else if (!self->relayout)
        self->relayout = g_idle_add_once(take_new_size, self);
    for (int i = 0; i < BV_MOST_TILES && self->cells[i]; i++) {
        BvRect tile = bv_gallery_tile(&layout, i);
        gtk_widget_measure(self->cells[i], GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
        gtk_widget_size_allocate(
            self->cells[i],
            &(GtkAllocation){(int)tile.x, (int)tile.y, (int)tile.width, (int)tile.height}, -1);
    }
}

static void on_viewer_changed(BvGalleryGrid *self, BvChange change)
{
    if (change & BV_CHANGED_TRACES)
        update(self);
}

void bv_gallery_grid_attach(BvGalleryGrid *self, BvReviewModel *model, GtkAdjustment *scrolling)
{
    self->model = g_object_ref(model);
    self->scrolling = g_object_ref(scrolling);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_review_model_viewer(model), "changed", G_CALLBACK(on_viewer_changed),
                            self, G_CONNECT_SWAPPED);
    g_signal_connect_object(scrolling, "value-changed", G_CALLBACK(on_scrolled), self,
                            G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    BvGalleryGrid *self = BV_GALLERY_GRID(object);
    self->count = 0;
    g_clear_handle_id(&self->relayout, g_source_remove);
    g_clear_object(&self->samples);
    g_clear_object(&self->model);
    g_clear_object(&self->scrolling);
    bv_canvas_clear(&self->canvas);
    bv_unparent_children(self);
    G_OBJECT_CLASS(bv_gallery_grid_parent_class)->dispose(object);
}

static void bv_gallery_grid_class_init(BvGalleryGridClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->snapshot = snapshot;
    widget_class->size_allocate = size_allocate;
    widget_class->grab_focus = grab_focus;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
}

static void bv_gallery_grid_init(BvGalleryGrid *self)
{
    self->layout = bv_gallery_layout(0, 0);
}
