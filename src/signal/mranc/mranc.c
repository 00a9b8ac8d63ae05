/* The blocks of a recording: working them out, keeping them, and joining them. */
#include "signal/mranc/mranc.h"

#include "base/error.h"
#include "base/parallel.h"
#include "signal/mranc/passage.h"

#include <math.h>
#include <string.h>

#define BLOCK_S 10 /* and as long again before it, to learn from */
#define FADE_S 0.25
#define KEPT_SAMPLES 6e6
#define MOST_SAMPLES_PREPARED 30e6

const BvChoice bv_mranc_methods[] = {
    {"mranc-lms", N_("Linear filter")}, {"mranc-ann", N_("Neural network")}, {NULL, NULL}};
const BvChoice bv_mranc_references[] = {{"all", N_("All other channels")},
                                        {"nearest", N_("The 3 nearest channels")},
                                        {"farthest", N_("The 4 farthest channels")},
                                        {NULL, NULL}};

struct BvMranc {
    BvMontage *montage;
    BvFilterSettings filters;
    BvMrancSettings settings;
    GPtrArray *ranked; /* each row's references */
    GArray *primaries; /* int: the rows that are cancelled */
    double rate_hz;
    int block_length, fade_length;
    GMutex lock;   /* of what follows */
    GQueue blocks; /* the last used first */
    guint most_blocks;
};

/* Reference-counted. It runs on past its end, to fade into the next. */
typedef struct {
    int segment;
    gint64 index;
    int length;
    float samples[]; /* primaries × length */
} Block;

typedef struct {
    const BvMranc *mranc;
    const BvPassage *passage;
    int first;
    Block *block;
    GCancellable *cancellable;
} Job;

static gboolean check(const BvMontage *montage, BvMrancSettings settings, int primary,
                      GError **error)
{
    if (settings.taps < 1 || settings.taps > BV_MRANC_MOST_TAPS)
        return bv_fail(error, BV_ERROR_USAGE, _("The filter’s length must be from 1 to %d"),
                       BV_MRANC_MOST_TAPS);
    if (settings.method == BV_MRANC_ANN &&
        (settings.hidden < 1 || settings.hidden > BV_MRANC_MOST_HIDDEN))
        return bv_fail(error, BV_ERROR_USAGE, _("The network takes from 1 to %d hidden units"),
                       BV_MRANC_MOST_HIDDEN);
    if (montage->nam_per_uv > 0)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("The background is cancelled in measured traces, not in estimated sources"));
    g_assert(primary >= BV_MRANC_EVERY_ROW && primary < (int)montage->rows->len);
    if (primary != BV_MRANC_EVERY_ROW &&
        !bv_references_row_takes_part(BV_MONTAGE_ROW(montage, primary),
                                      bv_references_rate(montage)))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("“%s” is not a good EEG channel at the rate of the others"),
                       BV_MONTAGE_ROW(montage, primary)->label);
    return TRUE;
}

static guint blocks_holding(const BvMranc *mranc, double n_samples)
{
    return (guint)(n_samples / mranc->primaries->len / mranc->block_length);
}

BvMranc *bv_mranc_new(BvMontage *montage, BvFilterSettings filters, BvMrancSettings settings,
                      int primary, GError **error)
{
    if (!check(montage, settings, primary, error))
        return NULL;
    g_autoptr(BvMranc) mranc = g_atomic_rc_box_new0(BvMranc);
    *mranc = (BvMranc){bv_montage_ref(montage),
                       filters,
                       settings,
                       bv_references_rank(montage, primary),
                       g_array_new(FALSE, FALSE, sizeof(int)),
                       bv_references_rate(montage)};
    g_mutex_init(&mranc->lock);
    for (int row = 0; row < (int)montage->rows->len; row++)
        if (bv_mranc_cancels(mranc, row))
            g_array_append_val(mranc->primaries, row);
    if (mranc->primaries->len == 0)
        return bv_refuse(error,
                         _("Cancelling the background needs at least two good EEG channels"));
    mranc->block_length = (int)MAX(lround(BLOCK_S * mranc->rate_hz), 2);
    mranc->fade_length = (int)lround(FADE_S * mranc->rate_hz);
    mranc->most_blocks = MAX(blocks_holding(mranc, KEPT_SAMPLES), 4);
    return g_steal_pointer(&mranc);
}

BvMranc *bv_mranc_ref(BvMranc *mranc)
{
    return g_atomic_rc_box_acquire(mranc);
}

static void clear(gpointer data)
{
    BvMranc *mranc = data;
    g_queue_clear_full(&mranc->blocks, g_atomic_rc_box_release);
    g_mutex_clear(&mranc->lock);
    g_array_unref(mranc->primaries);
    g_ptr_array_unref(mranc->ranked);
    bv_montage_unref(mranc->montage);
}

void bv_mranc_unref(BvMranc *mranc)
{
    g_atomic_rc_box_release_full(mranc, clear);
}

gboolean bv_mranc_cancels(const BvMranc *mranc, int row)
{
    return ((const GArray *)mranc->ranked->pdata[row])->len > 0;
}

char *bv_mranc_describe(const BvMranc *mranc)
{
    return g_strdup_printf(_("Processed: background cancelled · %s · %s · Length %d"),
                           _(bv_mranc_methods[mranc->settings.method].title),
                           _(bv_mranc_references[mranc->settings.references].title),
                           mranc->settings.taps);
}

static const BvSegment *segment_of(const BvMranc *mranc, int segment)
{
    return &mranc->montage->wiring->recording->segments[segment];
}

static BvPassage *read_passage(const BvMranc *mranc, int segment, gint64 first, gint64 end,
                               GError **error)
{
    const BvMontage *montage = mranc->montage;
    double start_s = segment_of(mranc, segment)->start_s;
    /* Half a sample early, so that rounding cannot move an end. */
    BvInterval interval = {start_s + ((double)first - 0.5) / mranc->rate_hz,
                           start_s + ((double)end - 0.5) / mranc->rate_hz};
    g_autoptr(GArray) traces = bv_traces_read(montage, 0, (int)montage->rows->len, mranc->filters,
                                              segment, interval, error);
    if (!traces)
        return NULL;
    BvMatrix *samples = bv_matrix_new((int)traces->len, (int)(end - first));
    for (int row = 0; row < samples->rows; row++) {
        const BvTrace *trace = &g_array_index(traces, BvTrace, row);
        if (bv_references_row_takes_part(BV_MONTAGE_ROW(montage, row), mranc->rate_hz))
            memcpy(BV_ROW(samples, row), trace->samples,
                   sizeof(double) * MIN(trace->count, samples->cols));
    }
    return bv_passage_new(samples, mranc->rate_hz);
}

static void cancel_row(int index, gpointer data)
{
    const Job *job = data;
    int row = g_array_index(job->mranc->primaries, int, index), length = job->block->length;
    if (!g_cancellable_is_cancelled(job->cancellable))
        bv_passage_cancel(job->passage, job->mranc->settings, row, job->mranc->ranked->pdata[row],
                          job->first, length, job->block->samples + (gsize)index * length);
}

static Block *work_out(const BvMranc *mranc, int segment, gint64 index, GCancellable *cancellable,
                       GError **error)
{
    gint64 total = bv_segment_length(segment_of(mranc, segment), mranc->rate_hz);
    gint64 first = index * mranc->block_length, from = MAX(first - mranc->block_length, 0);
    gint64 to = MIN(from + 2 * (gint64)mranc->block_length + mranc->fade_length, total);
    int length = (int)MIN(mranc->block_length + mranc->fade_length, total - first);
    g_autoptr(BvPassage) passage = read_passage(mranc, segment, from, to, error);
    if (!passage)
        return NULL;
    Block *block =
        g_atomic_rc_box_alloc0(sizeof(Block) + sizeof(float) * mranc->primaries->len * length);
    *block = (Block){segment, index, length};
    Job job = {mranc, passage, (int)(first - from), block, cancellable};
    bv_parallel_for((int)mranc->primaries->len, cancel_row, &job);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        g_clear_pointer(&block, g_atomic_rc_box_release);
    return block;
}

/* A new reference, or NULL. */
static Block *find_kept(BvMranc *mranc, int segment, gint64 index)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&mranc->lock);
    for (GList *link = mranc->blocks.head; link; link = link->next) {
        Block *block = link->data;
        if (block->segment == segment && block->index == index) {
            g_queue_unlink(&mranc->blocks, link);
            g_queue_push_head_link(&mranc->blocks, link);
            return g_atomic_rc_box_acquire(block);
        }
    }
    return NULL;
}

static Block *get_block(BvMranc *mranc, int segment, gint64 index, GCancellable *cancellable,
                        GError **error)
{
    Block *block = find_kept(mranc, segment, index);
    if (block || !(block = work_out(mranc, segment, index, cancellable, error)))
        return block;
    g_mutex_lock(&mranc->lock);
    g_queue_push_head(&mranc->blocks, g_atomic_rc_box_acquire(block));
    while (mranc->blocks.length > mranc->most_blocks)
        g_atomic_rc_box_release(g_queue_pop_tail(&mranc->blocks));
    g_mutex_unlock(&mranc->lock);
    return block;
}

/* An interval's samples in one segment, and the blocks that they need. */
typedef struct {
    gint64 first, end, first_block, end_block;
} Span;

static Span span_of(const BvMranc *mranc, int segment, BvInterval interval)
{
    Span span = {bv_segment_index(segment_of(mranc, segment), mranc->rate_hz, interval.from_s),
                 bv_segment_index(segment_of(mranc, segment), mranc->rate_hz, interval.to_s)};
    if (span.end > span.first) {
        span.first_block = MAX(span.first - mranc->fade_length, 0) / mranc->block_length;
        span.end_block = (span.end - 1) / mranc->block_length + 1;
    }
    return span;
}

/* A step at a join could pass for a sharp wave, so each block fades into the next. */
static void add_block(const BvMranc *mranc, const Block *block, int primary, Span span,
                      double *samples)
{
    const float *own = block->samples + (gsize)primary * block->length;
    gint64 start = block->index * mranc->block_length;
    for (gint64 t = MAX(span.first - start, 0); t < MIN(span.end - start, block->length); t++) {
        double weight = 1;
        if (t >= mranc->block_length)
            weight = 1 - ((double)(t - mranc->block_length) + 0.5) / mranc->fade_length;
        else if (t < mranc->fade_length && block->index > 0)
            weight = ((double)t + 0.5) / mranc->fade_length;
        samples[start + t - span.first] += weight * own[t];
    }
}

GArray *bv_mranc_read(BvMranc *mranc, int first_row, int n_rows, int segment, BvInterval interval,
                      GCancellable *cancellable, GError **error)
{
    g_autoptr(GArray) traces =
        bv_traces_read(mranc->montage, first_row, n_rows, mranc->filters, segment, interval, error);
    if (!traces)
        return NULL;
    BvTrace *rows = (BvTrace *)traces->data;
    for (int i = 0; i < n_rows; i++)
        if (bv_mranc_cancels(mranc, first_row + i))
            memset(rows[i].samples, 0, sizeof(double) * rows[i].count);
    Span span = span_of(mranc, segment, interval);
    for (gint64 index = span.first_block; index < span.end_block; index++) {
        Block *block = get_block(mranc, segment, index, cancellable, error);
        if (!block)
            return NULL;
        for (int k = 0; k < (int)mranc->primaries->len; k++) {
            int i = g_array_index(mranc->primaries, int, k) - first_row;
            if (i >= 0 && i < n_rows)
                add_block(mranc, block, k, span, rows[i].samples);
        }
        g_atomic_rc_box_release(block);
    }
    return g_steal_pointer(&traces);
}

/* Whether every block of the interval is kept; if `may_work`, after working out the others. */
static gboolean visit(BvMranc *mranc, BvInterval interval, gboolean may_work,
                      GCancellable *cancellable, GError **error)
{
    const BvRecording *recording = mranc->montage->wiring->recording;
    guint n_blocks = 0;
    for (int s = bv_recording_segment_from(recording, interval.from_s);
         s < recording->n_segments && recording->segments[s].start_s < interval.to_s; s++) {
        Span span = span_of(mranc, s, interval);
        /* There must be room for a page, and for the one on each side of it. */
        n_blocks += (guint)(span.end_block - span.first_block);
        g_mutex_lock(&mranc->lock);
        mranc->most_blocks = MAX(mranc->most_blocks, may_work ? 3 * n_blocks : 0);
        g_mutex_unlock(&mranc->lock);
        for (gint64 index = span.first_block; index < span.end_block; index++) {
            Block *block = may_work ? get_block(mranc, s, index, cancellable, error)
                                    : find_kept(mranc, s, index);
            if (!block)
                return FALSE;
            g_atomic_rc_box_release(block);
        }
    }
    return TRUE;
}

gboolean bv_mranc_prepare(BvMranc *mranc, BvInterval interval, GCancellable *cancellable,
                          GError **error)
{
    BvInterval whole = {0, mranc->montage->wiring->recording->duration_s};
    double length_s = bv_interval_length(bv_interval_overlap(interval, whole));
    if (length_s * mranc->rate_hz * mranc->primaries->len > MOST_SAMPLES_PREPARED)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("That is too many samples to cancel at once: show less time"));
    return visit(mranc, interval, TRUE, cancellable, error);
}

gboolean bv_mranc_is_ready(BvMranc *mranc, BvInterval interval)
{
    return visit(mranc, interval, FALSE, NULL, NULL);
}
