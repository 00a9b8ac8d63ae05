#include "signal/cleaning/cleaning.h"

#include "base/error.h"
#include "base/parallel.h"
#include "signal/cleaning/block.h"
#include "signal/cleaning/eye-field.h"
#include "signal/cleaning/pulse.h"

#define FEWEST_ELECTRODES 8
#define SLOWEST_HZ 90.0 /* to hold a QRS complex, or muscle above 30 Hz */

static gboolean has_ecg(const BvRecording *recording)
{
    for (int i = 0; i < recording->n_channels; i++)
        if (bv_witness_kind(&recording->channels[i]) == BV_POLYGRAPHY_ECG)
            return TRUE;
    return FALSE;
}

static gboolean has_site(const BvWiring *wiring, BvEyeSite site)
{
    return bv_eye_site_electrode(wiring, site) >= 0;
}

/* Translated; NULL if nothing stands in the way. */
static const char *obstacle_to(const BvWiring *wiring, BvReduction kind)
{
    if (wiring->head != BV_HEAD_SCALP)
        return _("Artefacts can only be reduced in scalp recordings.");
    if (wiring->rate_hz < SLOWEST_HZ && wiring->n_leads > 0)
        return _("Reducing artefacts needs at least 90 samples a second.");
    gboolean has_few = wiring->n_electrodes < FEWEST_ELECTRODES;
    if (kind == BV_REDUCE_EYES &&
        (has_few || !has_site(wiring, BV_AT_FP1) || !has_site(wiring, BV_AT_FP2) ||
         !(has_site(wiring, BV_AT_F3) || has_site(wiring, BV_AT_F4) || has_site(wiring, BV_AT_FZ))))
        return _("Reducing eye artefacts needs at least 8 working electrodes, among them Fp1, Fp2, "
                 "and F3, Fz or F4.");
    if (kind == BV_REDUCE_HEART && (wiring->n_leads == 0 || !has_ecg(wiring->recording)) &&
        wiring->n_electrodes < BV_FEWEST_FOR_A_PULSE)
        return _("Reducing the heartbeat needs an ECG channel, or at least 8 working electrodes.");
    if (kind >= BV_REDUCE_MUSCLE && has_few)
        return _("Reducing muscle artefact needs at least 8 working electrodes.");
    return NULL;
}

static void note(GPtrArray *notices, const char *sentence)
{
    if (notices && !g_ptr_array_find_with_equal_func(notices, sentence, g_str_equal, NULL))
        g_ptr_array_add(notices, g_strdup(sentence));
}

BvReduction bv_cleaning_possible(const BvWiring *wiring, BvReduction wanted, GPtrArray *notices)
{
    const BvRecording *recording = wiring->recording;
    BvReduction possible = 0;
    for (BvReduction kind = 1; kind <= wanted; kind <<= 1) {
        const char *obstacle = wanted & kind ? obstacle_to(wiring, kind) : NULL;
        if (obstacle)
            note(notices, obstacle);
        else
            possible |= wanted & kind;
    }
    int n_short = 0;
    for (int s = 0; s < recording->n_segments; s++)
        n_short += recording->segments[s].duration_s < BV_SHORTEST_CLEANED_S;
    if (possible && n_short == recording->n_segments) {
        note(notices, _("Reducing artefacts needs at least 4 s of unbroken recording."));
        return 0;
    }
    if (possible && recording->n_segments > 1)
        note(notices, _("Artefacts are learnt anew after each gap. Stretches of under 4 s between "
                        "gaps stay as they were recorded."));
    if (possible && recording->is_growing)
        note(notices, _("While the recording grows, its last minute is cleaned anew, and may "
                        "change a little."));
    return possible;
}

/* Those of the leads that the reader has left, which analyses may thin further. */
static const BvWiring *whole_of(const BvWiring *wiring)
{
    return wiring->whole ? wiring->whole : wiring;
}

/* Of BvBlockKey. */
static GArray *list_blocks(const BvWiring *wiring, BvReduction kinds, BvInterval interval)
{
    const BvRecording *recording = wiring->recording;
    GArray *keys = g_array_new(FALSE, FALSE, sizeof(BvBlockKey));
    if (kinds & BV_REDUCE_ALL_MUSCLE)
        kinds &= ~BV_REDUCE_MUSCLE;
    for (BvReduction kind = 1; kind <= kinds; kind <<= 1) {
        if (!(kinds & kind) || obstacle_to(wiring, kind))
            continue;
        for (int s = bv_recording_segment_from(recording, interval.from_s);
             s < recording->n_segments && recording->segments[s].start_s < interval.to_s; s++)
            bv_artefact_blocks_list(&recording->segments[s], kind, s, interval, keys);
    }
    return keys;
}

typedef struct {
    const BvWiring *wiring;
    const BvBlockKey *keys;
    GCancellable *cancellable;
    GPtrArray *blocks;
    GError **errors;
} Fetching;

static void fetch_block(int index, gpointer data)
{
    const Fetching *fetching = data;
    gpointer *block = &fetching->blocks->pdata[index];
    if (*block ||
        g_cancellable_set_error_if_cancelled(fetching->cancellable, &fetching->errors[index]))
        return;
    *block =
        bv_artefact_block_learn(fetching->wiring, fetching->keys[index], &fetching->errors[index]);
    if (*block)
        bv_block_store_keep(fetching->wiring->artefacts, *block);
}

static void unref_block(gpointer block)
{
    if (block)
        bv_artefact_block_unref(block);
}

/* Of BvArtefactBlock, with NULL for those that the store lacks. */
static GPtrArray *find_blocks(const BvWiring *wiring, const GArray *keys)
{
    GPtrArray *blocks = g_ptr_array_new_with_free_func(unref_block);
    for (guint i = 0; i < keys->len; i++)
        g_ptr_array_add(blocks,
                        bv_block_store_find(wiring->artefacts, g_array_index(keys, BvBlockKey, i)));
    return blocks;
}

static GPtrArray *fetch_blocks(const BvWiring *wiring, BvReduction kinds, BvInterval interval,
                               GCancellable *cancellable, GError **error)
{
    g_autoptr(GArray) keys = list_blocks(wiring, kinds, interval);
    g_autoptr(GPtrArray) blocks = find_blocks(wiring, keys);
    g_autofree GError **errors = g_new0(GError *, keys->len + 1);
    if (g_ptr_array_find(blocks, NULL, NULL))
        bv_parallel_for((int)keys->len, fetch_block,
                        &(Fetching){wiring, (BvBlockKey *)keys->data, cancellable, blocks, errors});
    return bv_errors_first(errors, (int)keys->len, error) ? g_steal_pointer(&blocks) : NULL;
}

/* −1 if the channel is no lead. */
static int lead_of(const BvWiring *wiring, int channel)
{
    for (int i = 0; i < wiring->n_leads; i++)
        if (wiring->leads[i].channel == channel)
            return i;
    return -1;
}

gboolean bv_cleaning_read(const BvWiring *wiring, BvReduction kinds, int segment,
                          const BvSampleRequest *requests, int n_requests, GError **error)
{
    if (!bv_recording_read(wiring->recording, segment, requests, n_requests, error))
        return FALSE;
    if (!kinds)
        return TRUE;
    wiring = whole_of(wiring);
    const BvSegment *whole = &wiring->recording->segments[segment];
    BvInterval interval = {INFINITY, -INFINITY};
    for (const BvSampleRequest *request = requests; request < requests + n_requests; request++) {
        if (lead_of(wiring, request->channel) < 0)
            continue;
        double from_s = whole->start_s + (double)request->first / wiring->rate_hz;
        interval =
            (BvInterval){MIN(interval.from_s, from_s),
                         MAX(interval.to_s, from_s + (request->count - 0.5) / wiring->rate_hz)};
    }
    g_autoptr(GPtrArray) blocks = fetch_blocks(wiring, kinds, interval, NULL, error);
    for (int r = 0; blocks && r < n_requests; r++) {
        int lead = lead_of(wiring, requests[r].channel);
        for (guint i = 0; lead >= 0 && i < blocks->len; i++)
            if (((BvArtefactBlock *)blocks->pdata[i])->key.segment == segment)
                bv_artefact_block_subtract(blocks->pdata[i], lead, &requests[r]);
    }
    return blocks != NULL;
}

static BvInterval with_settling(const BvWiring *wiring, BvFilterSettings filters,
                                BvInterval interval)
{
    if (wiring->n_leads == 0)
        return interval;
    double settling_s = (bv_filter_design(filters, wiring->rate_hz).settling + 1) / wiring->rate_hz;
    return (BvInterval){interval.from_s - settling_s, interval.to_s + settling_s};
}

gboolean bv_cleaning_prepare(const BvWiring *wiring, BvFilterSettings filters, BvInterval interval,
                             GCancellable *cancellable, GError **error)
{
    g_autoptr(GPtrArray) blocks =
        fetch_blocks(whole_of(wiring), filters.reduced, with_settling(wiring, filters, interval),
                     cancellable, error);
    return blocks != NULL;
}

gboolean bv_cleaning_is_ready(const BvWiring *wiring, BvFilterSettings filters, BvInterval interval)
{
    g_autoptr(GArray) keys =
        list_blocks(whole_of(wiring), filters.reduced, with_settling(wiring, filters, interval));
    g_autoptr(GPtrArray) blocks = find_blocks(whole_of(wiring), keys);
    return !g_ptr_array_find(blocks, NULL, NULL);
}

/* Adds the sum of x·xᵀ over what is taken off the leads. Gives its count of samples, or −1. */
static int add_taken(const BvWiring *wiring, BvReduction kinds, BvInterval interval, BvMatrix *sum,
                     GError **error)
{
    const BvWiring *whole = whole_of(wiring);
    g_autoptr(GPtrArray) blocks = fetch_blocks(whole, kinds, interval, NULL, error);
    if (!blocks)
        return -1;
    g_autoptr(BvMatrix) taken = bv_matrix_new(
        wiring->n_leads, (int)ceil(bv_interval_length(interval) * wiring->rate_hz) + 1);
    for (guint i = 0; i < blocks->len; i++) {
        const BvArtefactBlock *block = blocks->pdata[i];
        double start_s = whole->recording->segments[block->key.segment].start_s;
        gint64 first = llround((interval.from_s - start_s) * whole->rate_hz);
        for (int row = 0; row < taken->rows; row++)
            bv_artefact_block_subtract(
                block, lead_of(whole, wiring->leads[row].channel),
                &(BvSampleRequest){0, first, taken->cols, BV_ROW(taken, row)});
    }
    bv_matrix_add_aat(sum, taken);
    return taken->cols;
}

BvMatrix *bv_cleaning_fields(const BvWiring *wiring, BvReduction kinds, const GArray *intervals,
                             double least_uv, int most, GError **error)
{
    g_autoptr(BvMatrix) sum = bv_matrix_new(wiring->n_leads, wiring->n_leads);
    double count = 0;
    for (guint i = 0; i < intervals->len; i++) {
        int more = add_taken(wiring, kinds & ~BV_REDUCE_HEART,
                             g_array_index(intervals, BvInterval, i), sum, error);
        if (more < 0)
            return NULL;
        count += more;
    }
    g_autofree double *powers = g_new0(double, sum->rows + 1);
    g_autoptr(BvMatrix) axes = bv_matrix_eigen(sum, powers);
    int n = 0;
    while (n < MIN(most, axes->rows) &&
           sqrt(powers[n] / count) * bv_largest_size(axes->cols, BV_ROW(axes, n)) >= least_uv)
        n++;
    g_autoptr(BvMatrix) chosen = bv_matrix_slice(axes, 0, n, 0, axes->cols);
    return bv_matrix_transpose(chosen);
}
