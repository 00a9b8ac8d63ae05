#include "app/document.h"

#include "base/error.h"
#include "notebook/identity.h"
#include "recording/missing.h"
#include "signal/suspects.h"

#define FOLLOW_MS 200
#define WATCH_S 2
#define MOST_QUIET_LOOKS 75 /* after which a file that was just written is taken as finished */

struct _BvDocument {
    GObject parent;
    BvOpening *opening;
    BvHead *head; /* NULL until asked for */
    BvWork *work;
    guint revisions[BV_N_WORK_PARTS];
    GArray *annotations, *cuts, *places;
    BvTimeline *timeline;
    GError *save_problem, *annotations_problem;
    BvJob *reopening, *annotating, *surveying, *saving, *watching;
    gboolean saves_again;
    BvFate fate;
    char *new_path; /* where it was last seen to have moved, or NULL */
    guint follow_timeout, watch_timeout;
    gboolean is_live; /* seen to grow, or followed at the reader’s wish */
    int quiet_looks;
};

G_DEFINE_FINAL_TYPE(BvDocument, bv_document, G_TYPE_OBJECT)

BvWiring *bv_document_wiring(BvDocument *self)
{
    return self->opening->wiring;
}

BvHead *bv_document_head(BvDocument *self, double skull_ratio)
{
    BvWiring *wiring = bv_document_wiring(self);
    if (self->head &&
        (bv_head_wiring(self->head) != wiring || bv_head_skull_ratio(self->head) != skull_ratio))
        g_clear_pointer(&self->head, bv_head_unref);
    if (!self->head)
        self->head = bv_head_new(wiring, skull_ratio);
    return self->head;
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

BvFate bv_document_fate(BvDocument *self)
{
    return self->fate;
}

gboolean bv_document_has_moved(BvDocument *self)
{
    return self->new_path && self->fate == BV_FATE_UNCHANGED;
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
    char *missing = bv_missing_describe(bv_document_recording(self));
    if (missing)
        g_ptr_array_add(notices, missing);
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

static gpointer read_annotations(gpointer recording, const BvProgress *progress, GError **error)
{
    return bv_recording_read_annotations(recording, progress->cancellable, error);
}

static void on_annotations(gpointer owner, BvJobOutcome *outcome)
{
    BvDocument *self = owner;
    g_clear_error(&self->annotations_problem);
    g_clear_pointer(&self->annotations, g_array_unref);
    self->annotations = g_steal_pointer(&outcome->result);
    self->annotations_problem = g_steal_pointer(&outcome->error);
    renew_marks(self);
    g_signal_emit_by_name(self, "state-changed");
}

static void start_reading_annotations(BvDocument *self)
{
    static const BvJobKind kind = {read_annotations, on_annotations,
                                   (GDestroyNotify)bv_recording_unref,
                                   (GDestroyNotify)g_array_unref};
    bv_job_start(&self->annotating, &kind, self, bv_recording_ref(bv_document_recording(self)));
}

/* A file that cannot be read says so where its samples are wanted. */
static gpointer survey(gpointer recording, const BvProgress *progress, GError **error)
{
    bv_missing_survey(recording, progress->cancellable, error);
    return NULL;
}

static void on_surveyed(gpointer self, BvJobOutcome *outcome)
{
    g_signal_emit_by_name(self, "state-changed");
}

static void start_surveying(BvDocument *self)
{
    static const BvJobKind kind = {survey, on_surveyed, (GDestroyNotify)bv_recording_unref};
    bv_job_start(&self->surveying, &kind, self, bv_recording_ref(bv_document_recording(self)));
}

static void on_reopened(gpointer owner, BvJobOutcome *outcome)
{
    BvDocument *self = owner;
    BvOpening *opening = g_steal_pointer(&outcome->result);
    if (!opening) {
        g_signal_emit_by_name(self, "problem", outcome->error->message);
        return;
    }
    g_autoptr(BvOpening) old = self->opening;
    self->opening = opening;
    bv_job_cancel(&self->watching);
    self->fate = BV_FATE_UNCHANGED;
    if (old->wiring->recording->duration_s != opening->wiring->recording->duration_s)
        start_reading_annotations(self);
    start_surveying(self);
    g_array_unref(self->places);
    self->places = bv_work_places_for(self->work, bv_document_wiring(self)->head);
    g_signal_emit_by_name(self, "recording-changed");
}

static void reopen(BvDocument *self)
{
    const char *path =
        self->fate == BV_FATE_MOVED ? self->new_path : bv_document_recording(self)->path;
    bv_opening_start(&self->reopening, path, self->work, 0, self->is_live, on_reopened, self);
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
        self->places = bv_work_places_for(self->work, bv_document_wiring(self)->head);
        g_signal_emit_by_name(self, "places-changed");
    }
    if (has_changed(self, BV_WORK_ROWS, BV_WORK_ROWS))
        g_signal_emit_by_name(self, "rows-changed");
    if (has_changed(self, BV_WORK_BAD_CHANNELS, BV_WORK_CORRECTIONS))
        reopen(self);
    g_signal_emit_by_name(self, "state-changed");
}

static gpointer save(gpointer work, const BvProgress *progress, GError **error)
{
    bv_work_sync(work, error);
    return NULL;
}

static void start_saving(BvDocument *self);

static void on_saved(gpointer owner, BvJobOutcome *outcome)
{
    BvDocument *self = owner;
    g_clear_error(&self->save_problem);
    self->save_problem = g_steal_pointer(&outcome->error);
    if (self->saves_again)
        start_saving(self);
    tell_of_changes(self);
}

static void start_saving(BvDocument *self)
{
    self->saves_again = self->saving != NULL;
    if (!self->saving)
        bv_job_start(&self->saving, &(BvJobKind){save, on_saved, .must_finish = TRUE}, self,
                     self->work);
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

typedef struct {
    BvFileWatch *watch;
    BvWork *work;
    BvRecording *grown; /* NULL unless it is live */
    BvFate fate;
    char *new_path;
} Look;

static void free_look(gpointer data)
{
    Look *look = data;
    bv_file_watch_unref(look->watch);
    bv_work_unref(look->work);
    g_clear_pointer(&look->grown, bv_recording_unref);
    g_free(look->new_path);
    g_free(look);
}

static gpointer look_at_file(gpointer data, const BvProgress *progress, GError **error)
{
    Look *look = data;
    look->new_path = bv_file_watch_new_path(look->watch);
    look->fate = look->new_path ? BV_FATE_MOVED : bv_file_watch_fate(look->watch);
    if (look->grown && look->fate == BV_FATE_UNCHANGED) /* so that its fingerprint grows too */
        bv_work_recognises(look->work, look->grown);
    return NULL;
}

static void on_looked(gpointer owner, BvJobOutcome *outcome)
{
    BvDocument *self = owner;
    Look *look = outcome->data;
    gboolean is_elsewhere = look->new_path && g_strcmp0(look->new_path, self->new_path) != 0;
    if ((look->fate == self->fate && !is_elsewhere) ||
        (look->fate == BV_FATE_MOVED && !look->new_path))
        return;
    self->fate = look->fate;
    if (look->new_path) {
        g_free(self->new_path);
        self->new_path = g_steal_pointer(&look->new_path);
        start_saving(self); /* which takes the notebook along */
        reopen(self);
    }
    g_signal_emit_by_name(self, "state-changed");
}

/* In the background, since a network folder may take long to answer. */
static gboolean start_watching(gpointer data)
{
    BvDocument *self = data;
    if (!self->opening->watch || self->watching || self->reopening)
        return G_SOURCE_CONTINUE;
    Look *look = g_new(Look, 1);
    *look = (Look){bv_file_watch_ref(self->opening->watch), bv_work_ref(self->work),
                   self->is_live ? bv_recording_ref(bv_document_recording(self)) : NULL};
    bv_job_start(&self->watching, &(BvJobKind){look_at_file, on_looked, free_look}, self, look);
    return G_SOURCE_CONTINUE;
}

void bv_document_catch_up(BvDocument *self)
{
    start_watching(self);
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
        /* A file that has only been renamed is followed on, once it has been opened there. */
        g_autofree char *new_path = error ? bv_file_watch_new_path(self->opening->watch) : NULL;
        if (new_path && self->fate != BV_FATE_MOVED)
            return start_watching(self);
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

BvDocument *bv_document_new(BvOpening *opening)
{
    BvDocument *self = g_object_new(BV_TYPE_DOCUMENT, NULL);
    self->opening = opening;
    self->work = bv_work_ref(opening->work);
    self->save_problem = g_steal_pointer(&opening->work_problem);
    has_changed(self, 0, BV_N_WORK_PARTS - 1);
    self->places = bv_work_places_for(self->work, bv_document_wiring(self)->head);
    renew_marks(self);
    start_reading_annotations(self);
    start_surveying(self);
    if (opening->may_grow)
        self->follow_timeout = g_timeout_add(FOLLOW_MS, look_for_growth, self);
    if (opening->watch)
        self->watch_timeout = g_timeout_add_seconds(WATCH_S, start_watching, self);
    if (bv_work_is_unsaved(self->work))
        start_saving(self);
    return self;
}

static void finalize(GObject *object)
{
    BvDocument *self = BV_DOCUMENT(object);
    g_clear_handle_id(&self->follow_timeout, g_source_remove);
    g_clear_pointer(&self->head, bv_head_unref);
    g_clear_handle_id(&self->watch_timeout, g_source_remove);
    g_free(self->new_path);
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
