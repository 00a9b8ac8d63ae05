#include "app/document.h"

#include "app/files/opening.h"
#include "app/workers.h"
#include "base/error.h"
#include "signal/suspects.h"

#define FOLLOW_MS 200
#define MOST_QUIET_LOOKS 75 /* after which a file that was just written is taken as finished */

struct _BvDocument {
    GObject parent;
    BvOpening *opening;
    BvWork *work;
    guint revisions[BV_N_WORK_PARTS];
    GArray *annotations, *cuts, *places;
    BvTimeline *timeline;
    GError *save_problem, *annotations_problem;
    gboolean is_saving, saves_again;
    GCancellable *reopening, *annotating;
    guint follow_timeout;
    gboolean is_live; /* seen to grow, or followed at the reader’s wish */
    int quiet_looks;
};

G_DEFINE_FINAL_TYPE(BvDocument, bv_document, G_TYPE_OBJECT)

BvWiring *bv_document_wiring(BvDocument *self)
{
    return self->opening->wiring;
}

BvRecording *bv_document_recording(BvDocument *self)
{
    return self->opening->wiring->recording;
}

BvTimeline *bv_document_timeline(BvDocument *self)
{
    return self->timeline;
}

const GArray *bv_document_cuts(BvDocument *self)
{
    return self->cuts;
}

const GArray *bv_document_places(BvDocument *self)
{
    return self->places;
}

BvWork *bv_document_work(BvDocument *self)
{
    return self->work;
}

const char *bv_document_save_problem(BvDocument *self)
{
    return self->save_problem ? self->save_problem->message : NULL;
}

gboolean bv_document_is_following(BvDocument *self)
{
    return self->is_live;
}

BvFirstLook bv_document_first_look(BvDocument *self)
{
    return self->opening->first_look;
}

gboolean bv_document_is_reading(BvDocument *self)
{
    return self->annotating != NULL;
}

const char *bv_document_suspicion(BvDocument *self, int channel)
{
    const GArray *suspects = self->opening->suspects;
    for (guint i = 0; suspects && i < suspects->len; i++)
        if (g_array_index(suspects, BvSuspect, i).channel == channel)
            return g_array_index(suspects, BvSuspect, i).reason;
    return NULL;
}

const BvMark *bv_document_mark(BvDocument *self, BvMarkId id)
{
    int index = id ? bv_timeline_find(self->timeline, id) : -1;
    return index < 0 ? NULL : self->timeline->marks[index];
}

GPtrArray *bv_document_notices(BvDocument *self)
{
    GPtrArray *notices = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < self->opening->notices->len; i++)
        g_ptr_array_add(notices, g_strdup(self->opening->notices->pdata[i]));
    if (self->annotations_problem)
        g_ptr_array_add(notices, g_strdup_printf(_("The annotations cannot be read: %s."),
                                                 self->annotations_problem->message));
    return notices;
}

static void renew_marks(BvDocument *self)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(self->work);
    g_clear_pointer(&self->timeline, bv_timeline_unref);
    g_clear_pointer(&self->cuts, g_array_unref);
    self->timeline = bv_timeline_new(marks, self->annotations);
    self->cuts = bv_work_cuts(self->work);
    g_signal_emit_by_name(self, "marks-changed");
}

/* A job's callback runs only while the document lives: finalising cancels it. */
static GTask *start_job(BvDocument *self, GCancellable **slot, GAsyncReadyCallback callback)
{
    g_cancellable_cancel(*slot);
    g_clear_object(slot);
    *slot = g_cancellable_new();
    return g_task_new(NULL, *slot, callback, self);
}

static void read_annotations(GTask *task, gpointer source, gpointer recording,
                             GCancellable *cancellable)
{
    GError *error = NULL;
    GArray *annotations = bv_recording_read_annotations(recording, cancellable, &error);
    if (annotations)
        g_task_return_pointer(task, annotations, (GDestroyNotify)g_array_unref);
    else
        g_task_return_error(task, error);
}

static void on_annotations(GObject *source, GAsyncResult *result, gpointer data)
{
    if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
        return;
    BvDocument *self = data;
    g_clear_object(&self->annotating);
    g_clear_error(&self->annotations_problem);
    g_clear_pointer(&self->annotations, g_array_unref);
    self->annotations = g_task_propagate_pointer(G_TASK(result), &self->annotations_problem);
    renew_marks(self);
    g_signal_emit_by_name(self, "state-changed");
}

static void start_reading_annotations(BvDocument *self)
{
    g_autoptr(GTask) task = start_job(self, &self->annotating, on_annotations);
    g_task_set_task_data(task, bv_recording_ref(bv_document_recording(self)),
                         (GDestroyNotify)bv_recording_unref);
    bv_run_in_thread(task, read_annotations);
}

static void on_reopened(GObject *source, GAsyncResult *result, gpointer data)
{
    if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
        return;
    BvDocument *self = data;
    g_autoptr(GError) error = NULL;
    BvOpening *opening = g_task_propagate_pointer(G_TASK(result), &error);
    g_clear_object(&self->reopening);
    if (!opening) {
        g_signal_emit_by_name(self, "problem", error->message);
        return;
    }
    g_autoptr(BvOpening) old = self->opening;
    self->opening = opening;
    if (old->wiring->recording->duration_s != opening->wiring->recording->duration_s)
        start_reading_annotations(self);
    g_signal_emit_by_name(self, "recording-changed");
}

static void reopen(BvDocument *self)
{
    g_autoptr(GTask) task = start_job(self, &self->reopening, on_reopened);
    bv_opening_start(task, bv_document_recording(self)->path, self->work, 0, self->is_live);
}

static gboolean has_changed(BvDocument *self, BvWorkPart first, BvWorkPart last)
{
    gboolean changed = FALSE;
    for (BvWorkPart part = first; part <= last; part++) {
        guint revision = bv_work_revision(self->work, part);
        changed |= revision != self->revisions[part];
        self->revisions[part] = revision;
    }
    return changed;
}

static void tell_of_changes(BvDocument *self)
{
    if (has_changed(self, BV_WORK_MARKS, BV_WORK_CUTS))
        renew_marks(self);
    if (has_changed(self, BV_WORK_PLACES, BV_WORK_PLACES)) {
        g_array_unref(self->places);
        self->places = bv_work_places(self->work);
        g_signal_emit_by_name(self, "places-changed");
    }
    if (has_changed(self, BV_WORK_ROWS, BV_WORK_ROWS))
        g_signal_emit_by_name(self, "rows-changed");
    if (has_changed(self, BV_WORK_BAD_CHANNELS, BV_WORK_CORRECTIONS))
        reopen(self);
    g_signal_emit_by_name(self, "state-changed");
}

static void save(GTask *task, gpointer self, gpointer data, GCancellable *cancellable)
{
    GError *error = NULL;
    if (bv_work_sync(BV_DOCUMENT(self)->work, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void start_saving(BvDocument *self);

static void on_saved(GObject *source, GAsyncResult *result, gpointer unused)
{
    BvDocument *self = BV_DOCUMENT(source);
    g_clear_error(&self->save_problem);
    g_task_propagate_boolean(G_TASK(result), &self->save_problem);
    self->is_saving = FALSE;
    if (self->saves_again)
        start_saving(self);
    tell_of_changes(self);
}

static void start_saving(BvDocument *self)
{
    self->saves_again = self->is_saving;
    if (self->is_saving)
        return;
    g_autoptr(GTask) task = g_task_new(self, NULL, on_saved, NULL);
    self->is_saving = TRUE;
    bv_run_in_thread(task, save);
}

void bv_document_commit(BvDocument *self)
{
    start_saving(self);
    tell_of_changes(self);
}

void bv_document_move_mark(BvDocument *self, BvMarkId id, double onset_s)
{
    const BvMark *mark = bv_document_mark(self, id);
    if (!mark)
        return;
    /* A kept result was of the old moment. */
    bv_work_change_mark(self->work,
                        &(BvMark){id, onset_s, mark->duration_s, mark->text, .result = {NULL}});
    bv_document_commit(self);
}

void bv_document_catch_up(BvDocument *self)
{
    if (bv_work_is_stale(self->work) || bv_work_is_unsaved(self->work))
        start_saving(self);
}

gboolean bv_document_flush(BvDocument *self, GError **error)
{
    return !bv_work_is_unsaved(self->work) || bv_work_sync(self->work, error);
}

static void add_new_annotations(BvDocument *self, double from_s)
{
    g_autoptr(GArray) added =
        bv_recording_read_annotations_from(bv_document_recording(self), from_s, NULL, NULL);
    if (!added || added->len == 0)
        return;
    if (self->annotations)
        bv_annotations_append(added, self->annotations);
    bv_annotations_sort(added);
    g_clear_pointer(&self->annotations, g_array_unref);
    self->annotations = g_steal_pointer(&added);
    renew_marks(self);
}

static gboolean look_for_growth(gpointer data)
{
    BvDocument *self = data;
    if (self->annotating || self->reopening)
        return G_SOURCE_CONTINUE;
    g_autoptr(GError) error = NULL;
    double before_s = bv_document_recording(self)->duration_s;
    if (bv_opening_grow(self->opening, &error)) {
        g_signal_emit_by_name(self, "grown");
        add_new_annotations(self, before_s);
        if (!self->is_live)
            bv_document_follow(self, TRUE);
    } else if (error || (!self->is_live && ++self->quiet_looks > MOST_QUIET_LOOKS)) {
        bv_document_follow(self, FALSE);
        if (error)
            g_signal_emit_by_name(self, "problem", error->message);
    }
    return G_SOURCE_CONTINUE;
}

void bv_document_follow(BvDocument *self, gboolean follows)
{
    g_clear_handle_id(&self->follow_timeout, g_source_remove);
    self->is_live = follows && bv_recording_can_grow(bv_document_recording(self));
    if (self->is_live)
        self->follow_timeout = g_timeout_add(FOLLOW_MS, look_for_growth, self);
    /* Its unfinished end was reported as a fault, and is none. */
    if (self->is_live && !bv_document_recording(self)->is_growing)
        reopen(self);
    g_signal_emit_by_name(self, "state-changed");
}

void bv_document_open(const char *path, double rate_hz, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    bv_opening_start(task, path, NULL, rate_hz, FALSE);
}

BvDocument *bv_document_open_finish(GAsyncResult *result, GError **error)
{
    BvOpening *opening = g_task_propagate_pointer(G_TASK(result), error);
    if (!opening)
        return NULL;
    BvDocument *self = g_object_new(BV_TYPE_DOCUMENT, NULL);
    self->opening = opening;
    self->work = bv_work_ref(opening->work);
    self->save_problem = g_steal_pointer(&opening->work_problem);
    has_changed(self, 0, BV_N_WORK_PARTS - 1);
    self->places = bv_work_places(self->work);
    renew_marks(self);
    start_reading_annotations(self);
    if (opening->may_grow)
        self->follow_timeout = g_timeout_add(FOLLOW_MS, look_for_growth, self);
    if (bv_work_is_unsaved(self->work))
        start_saving(self);
    return self;
}

static void finalize(GObject *object)
{
    BvDocument *self = BV_DOCUMENT(object);
    g_clear_handle_id(&self->follow_timeout, g_source_remove);
    g_cancellable_cancel(self->reopening);
    g_cancellable_cancel(self->annotating);
    g_clear_object(&self->reopening);
    g_clear_object(&self->annotating);
    bv_opening_free(self->opening);
    bv_work_unref(self->work);
    bv_timeline_unref(self->timeline);
    g_clear_pointer(&self->annotations, g_array_unref);
    g_array_unref(self->cuts);
    g_array_unref(self->places);
    g_clear_error(&self->save_problem);
    g_clear_error(&self->annotations_problem);
    G_OBJECT_CLASS(bv_document_parent_class)->finalize(object);
}

static void bv_document_class_init(BvDocumentClass *class)
{
    static const char *const names[] = {"recording-changed", "grown",        "marks-changed",
                                        "places-changed",    "rows-changed", "state-changed"};
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        g_signal_new(names[i], BV_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
    g_signal_new("problem", BV_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_STRING);
}

static void bv_document_init(BvDocument *self)
{
}
