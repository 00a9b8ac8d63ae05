#include "detect/sweep.h"

#include "base/parallel.h"
#include "detect/clusters.h"

#define BLOCKS_FOR_A_THREAD 4
#define MOST_AT_ONCE 12 /* bounds the memory, however many cores there are */

typedef struct {
    int segment;
    gint64 first, end; /* samples of the segment */
    int n_searched;
    GArray *findings;
    GError *error;
} Part;

typedef struct {
    const BvSensors *sensors;
    BvBlockSearch search;
    const BvWatch *watch;
    Part *batch;
    GArray *findings;
    guint n_told; /* of the findings: those that are grouped and handed to the watch */
    BvClusters *clusters;
    double told_s; /* the last peak that the watch has got */
    double searched_s;
} Sweep;

static GArray *divide(const BvRecording *recording)
{
    GArray *parts = g_array_new(FALSE, FALSE, sizeof(Part));
    for (int s = 0; s < recording->n_segments; s++) {
        gint64 length = bv_block_segment_length(&recording->segments[s]);
        for (gint64 first = 0; first < length; first += (gint64)BV_BLOCK_STRIDE)
            g_array_append_val(parts,
                               ((Part){s, first, MIN(first + (gint64)BV_BLOCK_STRIDE, length)}));
    }
    return parts;
}

static void search_part(int index, gpointer data)
{
    const Sweep *sweep = data;
    Part *part = &sweep->batch[index];
    part->findings = g_array_new(FALSE, FALSE, sizeof(BvFinding));
    if (g_cancellable_set_error_if_cancelled(sweep->watch->progress.cancellable, &part->error))
        return;
    g_autoptr(BvBlock) block =
        bv_block_read(sweep->sensors, part->segment, (part->first + part->end) / 2, &part->error);
    if (!block)
        return;
    int first = (int)(part->first - block->first), end = (int)(part->end - block->first);
    for (int k = first; k < end; k++)
        part->n_searched += block->usable[k];
    /* One sample more, since two blocks may see a peak on either side of their border. */
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(BvFinding));
    sweep->search.search(block, first - 1, end + 1, found, sweep->search.data);
    for (guint i = 0; i < found->len; i++)
        bv_findings_add(part->findings, &g_array_index(found, BvFinding, i));
    g_autoptr(BvMatrix) weights =
        sweep->search.wants_groups && found->len > 0 ? bv_wave_weights(block) : NULL;
    for (guint i = 0; weights && i < part->findings->len; i++)
        bv_finding_sign(&g_array_index(part->findings, BvFinding, i), block, weights);
}

void bv_findings_add(GArray *findings, const BvFinding *next)
{
    BvFinding *last = findings->len ? &g_array_index(findings, BvFinding, findings->len - 1) : NULL;
    if (!last || next->event.peak_s - last->event.peak_s >= BV_EVENT_GAP_S)
        g_array_append_vals(findings, next, 1);
    else if (next->event.score > last->event.score)
        *last = *next;
}

static gboolean search_batch(Sweep *sweep, int count, GError **error)
{
    bv_parallel_for(count, search_part, sweep);
    gboolean is_read = TRUE;
    for (Part *part = sweep->batch; part < sweep->batch + count; part++) {
        for (guint i = 0; i < part->findings->len; i++)
            bv_findings_add(sweep->findings, &g_array_index(part->findings, BvFinding, i));
        g_array_unref(part->findings);
        sweep->searched_s += (double)part->n_searched / BV_DETECTOR_RATE_HZ;
        if (part->error && is_read) {
            g_propagate_error(error, g_steal_pointer(&part->error));
            is_read = FALSE;
        }
        g_clear_error(&part->error);
    }
    return is_read;
}

static int compare_peaks(gconstpointer a, gconstpointer b)
{
    double x = ((const BvEvent *)a)->peak_s, y = ((const BvEvent *)b)->peak_s;
    return (x > y) - (x < y);
}

/* Two phases of one complex have been moved to one peak, and the better one stands for both. */
static void keep_apart(GArray *events)
{
    g_array_sort(events, compare_peaks);
    BvEvent *all = (BvEvent *)events->data;
    guint count = 0;
    for (guint i = 0; i < events->len; i++) {
        if (count == 0 || all[i].peak_s - all[count - 1].peak_s >= BV_EVENT_GAP_S)
            all[count++] = all[i];
        else if (all[i].score > all[count - 1].score)
            all[count - 1] = all[i];
    }
    g_array_set_size(events, count);
}

/* Hands on the findings that no later one can replace. */
static void tell(Sweep *sweep, double reached_s, gboolean is_last)
{
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(BvEvent));
    for (; sweep->n_told < sweep->findings->len; sweep->n_told++) {
        BvFinding *finding = &g_array_index(sweep->findings, BvFinding, sweep->n_told);
        if (!is_last && finding->event.peak_s > reached_s - 2 * BV_EVENT_GAP_S)
            break;
        BvEvent event =
            sweep->search.wants_groups ? bv_clusters_add(sweep->clusters, finding) : finding->event;
        if (event.peak_s - sweep->told_s >= BV_EVENT_GAP_S)
            g_array_append_val(events, event);
    }
    keep_apart(events);
    if (events->len > 0)
        sweep->told_s = g_array_index(events, BvEvent, events->len - 1).peak_s;
    if (sweep->watch->found)
        sweep->watch->found((const BvEvent *)events->data, (int)events->len, reached_s,
                            sweep->watch->data);
}

GArray *bv_sweep(const BvSensors *sensors, BvBlockSearch search, const BvWatch *watch,
                 GError **error)
{
    const BvRecording *recording = sensors->wiring->recording;
    g_autoptr(GArray) parts = divide(recording),
                      findings = g_array_new(FALSE, FALSE, sizeof(BvFinding));
    g_autofree BvClusters *clusters = g_new0(BvClusters, 1);
    clusters->sensors = sensors;
    static const BvWatch unwatched;
    Sweep sweep = {sensors,  search,   watch ? watch : &unwatched, NULL, findings, 0,
                   clusters, -INFINITY};
    int total = (int)parts->len, at_once = sweep.watch->blocks_at_once;
    if (at_once <= 0)
        at_once = MIN(BLOCKS_FOR_A_THREAD * bv_thread_count(), MOST_AT_ONCE);
    for (int done = 0; done < total;) {
        int count = MIN(at_once, total - done);
        sweep.batch = &g_array_index(parts, Part, done);
        if (!search_batch(&sweep, count, error))
            return NULL;
        done += count;
        const Part *last = &sweep.batch[count - 1];
        tell(&sweep,
             recording->segments[last->segment].start_s + (double)last->end / BV_DETECTOR_RATE_HZ,
             done == total);
        if (!bv_progress_step(&sweep.watch->progress, (double)done / total, error))
            return NULL;
    }
    if (sweep.watch->searched_s)
        *sweep.watch->searched_s = sweep.searched_s;
    GArray *events = g_array_sized_new(FALSE, FALSE, sizeof(BvEvent), findings->len);
    for (guint i = 0; i < findings->len; i++)
        g_array_append_val(events, g_array_index(findings, BvFinding, i).event);
    if (search.wants_groups)
        bv_clusters_settle(clusters, findings, (BvEvent *)events->data);
    keep_apart(events);
    return events;
}
