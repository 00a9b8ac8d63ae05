#include "app/marks/mark-model.h"

#include <string.h>

G_DEFINE_FINAL_TYPE(BvListedNote, bv_listed_note, G_TYPE_OBJECT)

static void finalize_event(GObject *object)
{
    bv_timeline_unref(BV_LISTED_NOTE(object)->timeline);
    G_OBJECT_CLASS(bv_listed_note_parent_class)->finalize(object);
}

static void bv_listed_note_class_init(BvListedNoteClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize_event;
}

static void bv_listed_note_init(BvListedNote *self)
{
}

struct _BvMarkModel {
    GObject parent;
    BvViewer *viewer;
    BvTimeline *timeline;
    GArray *matches; /* indices into the timeline */
    char *words;     /* case-folded */
};

static const BvAnnotation *note_at(const BvTimeline *timeline, const GArray *matches,
                                   guint position)
{
    return &g_array_index(timeline->annotations, BvAnnotation,
                          g_array_index(matches, guint, position));
}

static GType get_item_type(GListModel *model)
{
    return BV_TYPE_LISTED_NOTE;
}

static guint get_n_items(GListModel *model)
{
    return BV_MARK_MODEL(model)->matches->len;
}

static gpointer get_item(GListModel *model, guint position)
{
    BvMarkModel *self = BV_MARK_MODEL(model);
    if (position >= self->matches->len)
        return NULL;
    BvListedNote *event = g_object_new(BV_TYPE_LISTED_NOTE, NULL);
    event->timeline = bv_timeline_ref(self->timeline);
    event->note = note_at(self->timeline, self->matches, position);
    event->mark = self->timeline->marks[g_array_index(self->matches, guint, position)];
    return event;
}

static void list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(BvMarkModel, bv_mark_model, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static gboolean holds(const char *text, const char *words)
{
    if (!*words || g_str_is_ascii(text))
        return strcasestr(text, words) != NULL;
    g_autofree char *folded = g_utf8_casefold(text, -1);
    return strstr(folded, words) != NULL;
}

/* Tells only of the stretch that differs, so that the list keeps its place. */
static void refresh(BvMarkModel *self)
{
    g_autoptr(BvTimeline) old_timeline = self->timeline;
    g_autoptr(GArray) old = self->matches;
    self->timeline = bv_timeline_ref(bv_document_timeline(bv_viewer_document(self->viewer)));
    GArray *now = self->matches = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < self->timeline->annotations->len; i++)
        if (holds(g_array_index(self->timeline->annotations, BvAnnotation, i).text, self->words))
            g_array_append_val(now, i);
    guint shorter = MIN(old->len, now->len), head = 0, tail = 0;
    /* A text is shared between timelines for as long as its event is unchanged. */
    while (head < shorter &&
           note_at(old_timeline, old, head)->text == note_at(self->timeline, now, head)->text)
        head++;
    while (head + tail < shorter && note_at(old_timeline, old, old->len - 1 - tail)->text ==
                                        note_at(self->timeline, now, now->len - 1 - tail)->text)
        tail++;
    g_list_model_items_changed(G_LIST_MODEL(self), head, old->len - head - tail,
                               now->len - head - tail);
}

BvMarkModel *bv_mark_model_new(BvViewer *viewer)
{
    BvMarkModel *self = g_object_new(BV_TYPE_MARK_MODEL, NULL);
    self->viewer = g_object_ref(viewer);
    refresh(self);
    g_signal_connect_object(bv_viewer_document(viewer), "marks-changed", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
    return self;
}

void bv_mark_model_search(BvMarkModel *self, const char *words)
{
    g_free(self->words);
    self->words = g_utf8_casefold(words, -1);
    refresh(self);
}

guint bv_mark_model_from(BvMarkModel *self, double time_s)
{
    guint low = 0, high = self->matches->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (note_at(self->timeline, self->matches, middle)->onset_s < time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void bv_mark_model_visit(BvMarkModel *self, guint position)
{
    g_autoptr(BvListedNote) event = get_item(G_LIST_MODEL(self), position);
    if (!event)
        return;
    bv_viewer_look_at(self->viewer, event->note->onset_s);
    bv_viewer_choose_mark(self->viewer, event->mark ? event->mark->id : 0);
}

gboolean bv_mark_model_step(BvMarkModel *self, int way)
{
    BvInterval page = bv_viewer_time(self->viewer);
    double cursor_s = bv_viewer_page(self->viewer)->cursor_s,
           rate_hz = bv_document_wiring(bv_viewer_document(self->viewer))->rate_hz;
    double slack_s = rate_hz > 0 ? 0.51 / rate_hz
                                 : 1e-6; /* the cursor sits on a sample, and an event need not */
    /* No page holds an event that lies outside the recording. */
    gboolean from_cursor =
        bv_interval_holds(page, cursor_s) || cursor_s < 0 ||
        cursor_s >= bv_document_recording(bv_viewer_document(self->viewer))->duration_s;
    guint position =
        way > 0 ? bv_mark_model_from(self, from_cursor ? cursor_s + slack_s : page.from_s)
                : bv_mark_model_from(self, from_cursor ? cursor_s - slack_s : page.to_s) - 1;
    if (position >= self->matches->len)
        return FALSE;
    bv_mark_model_visit(self, position);
    return TRUE;
}

static void finalize(GObject *object)
{
    BvMarkModel *self = BV_MARK_MODEL(object);
    g_object_unref(self->viewer);
    bv_timeline_unref(self->timeline);
    g_array_unref(self->matches);
    g_free(self->words);
    G_OBJECT_CLASS(bv_mark_model_parent_class)->finalize(object);
}

static void bv_mark_model_class_init(BvMarkModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void bv_mark_model_init(BvMarkModel *self)
{
    self->matches = g_array_new(FALSE, FALSE, sizeof(guint));
    self->words = g_strdup("");
}
