#include "app/review/seizure-model.h"

#include "base/error.h"

#define LEAD_IN_SHARE 0.4 /* of the page, since a seizure begins before its rhythm does */

struct _BvSeizureModel {
    GObject parent;
    BvTrendModel *trends;
    GArray *list;
    double searched_s;
    int index;
    double chosen_s; /* within the chosen one, since numbers change as the sweep goes on; or NaN */
    double start_s;  /* of the page, as last seen */
    gboolean is_open;
    gboolean is_waiting; /* the reader has stayed put since the panel opened */
};

G_DEFINE_FINAL_TYPE(BvSeizureModel, bv_seizure_model, G_TYPE_OBJECT)

BvViewer *bv_seizure_model_viewer(BvSeizureModel *self)
{
    return bv_trend_model_viewer(self->trends);
}

static BvDocument *document_of(BvSeizureModel *self)
{
    return bv_viewer_document(bv_seizure_model_viewer(self));
}

BvTrendModel *bv_seizure_model_trends(BvSeizureModel *self)
{
    return self->trends;
}

gboolean bv_seizure_model_is_open(BvSeizureModel *self)
{
    return self->is_open;
}

const GArray *bv_seizure_model_list(BvSeizureModel *self)
{
    return self->list;
}

int bv_seizure_model_index(BvSeizureModel *self)
{
    return self->index;
}

const BvReviewedSeizure *bv_seizure_model_chosen(BvSeizureModel *self)
{
    return self->index < 0 ? NULL : BV_SEIZURE(self->list, self->index);
}

double bv_seizure_model_searched_s(BvSeizureModel *self)
{
    return self->searched_s;
}

void bv_seizure_model_choose(BvSeizureModel *self, int index)
{
    self->index = index;
    self->chosen_s = BV_SEIZURE(self->list, index)->suggested.span.from_s;
    self->is_waiting = FALSE;
    g_signal_emit_by_name(self, "changed");
}

void bv_seizure_model_visit(BvSeizureModel *self, int index)
{
    BvViewer *viewer = bv_seizure_model_viewer(self);
    double page_s = bv_interval_length(bv_viewer_time(viewer)),
           start_s = BV_SEIZURE(self->list, index)->span.from_s - LEAD_IN_SHARE * page_s;
    bv_viewer_go_to(viewer, page_s > 3 ? round(start_s) : start_s);
    bv_seizure_model_choose(self, index);
}

static int undecided_from(const GArray *list, int first)
{
    for (guint step = 0; step < list->len; step++)
        if (BV_SEIZURE(list, (first + step) % list->len)->decision == BV_UNDECIDED)
            return (int)((first + step) % list->len);
    return -1;
}

int bv_seizure_model_next_undecided(BvSeizureModel *self)
{
    return undecided_from(self->list, self->index + 1);
}

gboolean bv_seizure_model_move(BvSeizureModel *self, BvInterval span)
{
    const BvReviewedSeizure *seizure = bv_seizure_model_chosen(self);
    BvDocument *document = document_of(self);
    gboolean was_accepted = seizure->decision == BV_ACCEPTED;
    g_autoptr(GError) error = NULL;
    if (!bv_seizure_move(seizure, span, bv_document_recording(document), bv_document_work(document),
                         &error)) {
        bv_viewer_tell(bv_seizure_model_viewer(self), error->message);
        return FALSE;
    }
    bv_document_commit(document);
    if (!was_accepted)
        bv_viewer_tell(bv_seizure_model_viewer(self),
                       _("The seizure is now accepted, with your times. Ctrl+Z undoes it."));
    return TRUE;
}

static void renew(BvSeizureModel *self)
{
    g_autoptr(GArray) found =
        bv_seizure_finder_read(bv_trend_model_finder(self->trends), &self->searched_s);
    g_clear_pointer(&self->list, g_array_unref);
    self->list = bv_seizures_review(found, bv_document_work(document_of(self)));
    self->index = bv_seizures_at(self->list, self->chosen_s);
    if (self->index < 0 && self->list->len > 0)
        self->index = MAX(undecided_from(self->list, 0), 0);
    if (self->is_waiting && self->index >= 0)
        bv_seizure_model_visit(self, self->index);
    else
        g_signal_emit_by_name(self, "changed");
}

/* After an undo, the chosen one is the one that changed. */
static void on_marks_changed(BvSeizureModel *self)
{
    g_autoptr(GArray) before = g_array_ref(self->list);
    renew(self);
    int changed = -1;
    for (int i = 0; i < (int)MIN(before->len, self->list->len); i++)
        if (BV_SEIZURE(before, i)->decision != BV_SEIZURE(self->list, i)->decision &&
            (changed < 0 || i == self->index))
            changed = i;
    if (changed >= 0)
        bv_seizure_model_choose(self, changed);
}

void bv_seizure_model_set_open(BvSeizureModel *self, gboolean is_open)
{
    if (is_open == self->is_open)
        return;
    self->is_open = self->is_waiting = is_open;
    (is_open ? bv_trend_model_hold : bv_trend_model_release)(self->trends);
    renew(self);
}

static gboolean is_on_page(const BvReviewedSeizure *seizure, BvInterval time)
{
    return bv_interval_length(bv_interval_overlap(seizure->span, time)) > 0;
}

/* Paging on to another seizure chooses it. */
static void on_viewer_changed(BvSeizureModel *self, BvChange change)
{
    if (!(change & BV_CHANGED_TIME))
        return;
    BvInterval time = bv_viewer_time(bv_seizure_model_viewer(self));
    if (time.from_s == self->start_s)
        return;
    self->start_s = time.from_s;
    self->is_waiting = FALSE;
    if (!self->is_open || self->index < 0 || is_on_page(bv_seizure_model_chosen(self), time))
        return;
    for (int i = 0; i < (int)self->list->len; i++) {
        if (is_on_page(BV_SEIZURE(self->list, i), time)) {
            bv_seizure_model_choose(self, i);
            return;
        }
    }
}

BvSeizureModel *bv_seizure_model_new(BvViewer *viewer)
{
    BvSeizureModel *self = g_object_new(BV_TYPE_SEIZURE_MODEL, NULL);
    self->trends = bv_trend_model_new(viewer);
    renew(self);
    g_signal_connect_object(self->trends, "changed", G_CALLBACK(renew), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document_of(self), "marks-changed", G_CALLBACK(on_marks_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}

static void finalize(GObject *object)
{
    BvSeizureModel *self = BV_SEIZURE_MODEL(object);
    g_array_unref(self->list);
    g_object_unref(self->trends);
    G_OBJECT_CLASS(bv_seizure_model_parent_class)->finalize(object);
}

static void bv_seizure_model_class_init(BvSeizureModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", BV_TYPE_SEIZURE_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void bv_seizure_model_init(BvSeizureModel *self)
{
    self->chosen_s = NAN;
}
