/* The view with artefacts reduced. It ends with its window, so that no recording opens as anything
 * but measured. */
#include "app/viewer-private.h"

#include "signal/cleaning/cleaning.h"

typedef struct {
    BvWiring *wiring;
    BvFilterSettings filters;
    BvInterval newest; /* only for a file that has grown */
} Subject;

static Subject *subject_new(BvWiring *wiring, BvFilterSettings filters)
{
    Subject *subject = g_atomic_rc_box_new(Subject);
    *subject = (Subject){bv_wiring_ref(wiring), filters};
    return subject;
}

static void clear_subject(gpointer subject)
{
    bv_wiring_unref(((Subject *)subject)->wiring);
}

static void unref_subject(gpointer subject)
{
    g_atomic_rc_box_release_full(subject, clear_subject);
}

static gboolean prepare(gpointer data, BvInterval interval, GCancellable *cancellable,
                        GError **error)
{
    const Subject *subject = data;
    return bv_cleaning_prepare(subject->wiring, subject->filters, interval, cancellable, error);
}

static gboolean is_ready(gpointer data, BvInterval interval)
{
    const Subject *subject = data;
    return bv_cleaning_is_ready(subject->wiring, subject->filters, interval);
}

void bv_viewer_clean_page(BvViewer *self)
{
    self->page.awaits_cleaning =
        self->cleaner && !bv_preparer_want(self->cleaner, bv_viewer_time(self));
}

static void on_ready(BvViewer *self)
{
    gboolean awaited = self->page.awaits_cleaning;
    if (bv_preparer_problem(self->cleaner)) {
        bv_viewer_tell(self, bv_preparer_problem(self->cleaner));
        bv_viewer_reduce(self, 0);
        return;
    }
    bv_viewer_clean_page(self);
    if (awaited != self->page.awaits_cleaning)
        bv_viewer_emit(self, BV_CHANGED_PREPARED);
}

void bv_viewer_renew_cleaner(BvViewer *self)
{
    static const BvPreparation kind = {g_atomic_rc_box_acquire, unref_subject, prepare, is_ready};
    g_clear_object(&self->cleaner);
    if (!self->page.filters.reduced)
        return;
    /* The slowest filter of any row needs the most time around the page. */
    BvFilterSettings filters = self->page.filters;
    for (int row = 0; row < (int)self->montage->rows->len; row++) {
        BvFilterSettings own = bv_page_row_look(&self->page, row).filters;
        if (BV_MONTAGE_ROW(self->montage, row)->kind == BV_CHANNEL_EEG && own.highpass_hz > 0 &&
            (filters.highpass_hz == 0 || own.highpass_hz < filters.highpass_hz))
            filters.highpass_hz = own.highpass_hz;
    }
    self->cleaner = bv_preparer_new(&kind, subject_new(self->montage->wiring, filters));
    g_signal_connect_object(self->cleaner, "ready", G_CALLBACK(on_ready), self, G_CONNECT_SWAPPED);
}

static gpointer prepare_newest(gpointer subject, const BvProgress *progress, GError **error)
{
    prepare(subject, ((Subject *)subject)->newest, progress->cancellable, error);
    return NULL;
}

static void on_newest_prepared(gpointer self, BvJobOutcome *outcome)
{
    bv_viewer_follow_growth(self);
}

gboolean bv_viewer_clean_growth(BvViewer *self)
{
    if (!self->page.filters.reduced || self->cleaning_growth)
        return self->cleaning_growth != NULL;
    Subject *subject = subject_new(bv_document_wiring(self->document), self->page.filters);
    BvInterval time = bv_viewer_time(self);
    double length_s = bv_interval_length(time),
           growth_s = subject->wiring->recording->duration_s -
                      self->montage->wiring->recording->duration_s;
    subject->newest = (BvInterval){time.from_s - length_s / 10,
                                   time.to_s + MIN(growth_s, length_s) + length_s / 10};
    bv_job_start(&self->cleaning_growth,
                 &(BvJobKind){prepare_newest, on_newest_prepared, unref_subject}, self, subject);
    return TRUE;
}

void bv_viewer_reduce(BvViewer *self, BvReduction kinds)
{
    g_autoptr(GPtrArray) notices = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    BvReduction before = self->page.filters.reduced;
    kinds = bv_cleaning_possible(bv_document_wiring(self->document), kinds, notices);
    g_autofree char *text = notices->len ? g_strjoinv(" ", (GStrv)notices->pdata) : NULL;
    /* Going back and forth with the key needs no second telling. */
    if (text && (kinds == before || kinds != self->last_reduced))
        bv_viewer_tell(self, text);
    self->reduced = kinds;
    self->last_reduced = kinds ? kinds : self->last_reduced;
    if (kinds != before)
        bv_viewer_take_option(self, BV_REDUCTION_KEY);
}

void bv_viewer_swap_reduction(BvViewer *self)
{
    BvReduction last = self->last_reduced ? self->last_reduced : BV_USUAL_REDUCTION;
    bv_viewer_reduce(self, self->page.filters.reduced ? 0 : last);
}

void bv_viewer_show_removed(BvViewer *self, gboolean shows)
{
    self->page.shows_removed = shows;
    if (shows && !self->page.filters.reduced)
        bv_viewer_swap_reduction(self);
    bv_viewer_emit(self, BV_CHANGED_TRACES);
}
