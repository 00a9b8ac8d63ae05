#include "signal/cleaning/block.h"

#include "signal/cleaning/context.h"

#define FLAT_STRETCH_S 0.25
#define SLOW_BAND ((BvFilterSettings){0, 50}) /* holds the eyes and the heart */

typedef struct {
    double hop_s, fade_s;
    double context_s; /* at least; it is centred on the block where the segment allows */
    gboolean needs_full_rate;
    gboolean (*learn)(const BvContext *context, GArray *sources, GError **error);
} Method;

/* A minute holds enough blinks and beats. Muscles take turns within seconds, but it takes
 * longer to tell what is steady. */
static const Method *method_of(BvReduction kind)
{
    static const Method eyes = {20, 2, 60, FALSE, bv_learn_eyes},
                        heart = {20, 2, 60, FALSE, bv_learn_heart},
                        muscle = {10, 2, 20, TRUE, bv_learn_muscle},
                        all_muscle = {2, 2, 4, TRUE, bv_learn_all_muscle};
    return kind == BV_REDUCE_EYES     ? &eyes
           : kind == BV_REDUCE_HEART  ? &heart
           : kind == BV_REDUCE_MUSCLE ? &muscle
                                      : &all_muscle;
}

/* Times from here on are from the segment's start. */
static BvInterval span_of(const Method *method, gint64 index)
{
    return (BvInterval){(double)index * method->hop_s - method->fade_s / 2,
                        (double)(index + 1) * method->hop_s + method->fade_s / 2};
}

void bv_artefact_blocks_list(const BvSegment *whole, BvReduction kind, int segment,
                             BvInterval interval, GArray *keys)
{
    const Method *method = method_of(kind);
    interval = bv_interval_overlap(interval, bv_segment_interval(whole));
    if (whole->duration_s < BV_SHORTEST_CLEANED_S || bv_interval_length(interval) == 0)
        return;
    double from_s = interval.from_s - whole->start_s, to_s = interval.to_s - whole->start_s;
    for (gint64 index = (gint64)MAX((from_s - method->fade_s / 2) / method->hop_s, 0);
         span_of(method, index).from_s < to_s; index++)
        g_array_append_val(keys, ((BvBlockKey){kind, segment, index}));
}

/* The weights of neighbouring blocks sum to 1. */
static double weight_at(const Method *method, gint64 index, double time_s)
{
    BvInterval span = span_of(method, index);
    double edge_s = index == 0 ? span.to_s - time_s : MIN(time_s - span.from_s, span.to_s - time_s);
    double root = sin(G_PI_2 * CLAMP(edge_s / method->fade_s, 0, 1));
    return root * root;
}

static BvInterval context_of(const Method *method, gint64 index, const BvSegment *whole)
{
    double from_s = ((double)index + 0.5) * method->hop_s - method->context_s / 2;
    from_s = whole->start_s + MAX(MIN(from_s, whole->duration_s - method->context_s), 0);
    return (BvInterval){from_s, from_s + method->context_s};
}

static void clear_source(gpointer source)
{
    g_free(((BvArtefactSource *)source)->field);
    g_free(((BvArtefactSource *)source)->waveform);
}

static BvArtefactBlock *cut_out(BvContext *context, BvBlockKey key, const GArray *sources)
{
    const Method *method = method_of(key.kind);
    const BvWiring *wiring = context->wiring;
    double start_s = context->read.start_s - wiring->recording->segments[key.segment].start_s;
    BvInterval span = span_of(method, key.index);
    int count = context->read.samples->cols, n = (int)sources->len,
        from = (int)CLAMP(floor((span.from_s - start_s) * context->rate_hz), 0, count - 1),
        to = (int)CLAMP(ceil((span.to_s - start_s) * context->rate_hz) + 1, from + 1, count);
    gint64 first = llround(start_s * wiring->rate_hz);
    BvArtefactBlock *block = g_atomic_rc_box_new(BvArtefactBlock);
    *block =
        (BvArtefactBlock){key,
                          first + (gint64)from * context->stride,
                          context->stride,
                          bv_matrix_new(wiring->n_leads, n),
                          bv_matrix_new(n, to - from),
                          g_steal_pointer(&context->read.flat),
                          first,
                          (gint64)bv_context_samples(context, FLAT_STRETCH_S) * context->stride};
    const BvArtefactSource *all = (const BvArtefactSource *)sources->data;
    for (int k = from; n > 0 && k < to; k++) {
        double weight = weight_at(method, key.index, start_s + k / context->rate_hz);
        for (int i = 0; i < n; i++)
            BV_AT(block->waveforms, i, k - from) = weight * all[i].waveform[k];
    }
    for (int i = 0; i < n; i++)
        for (int lead = 0; lead < wiring->n_leads; lead++)
            BV_AT(block->fields, lead, i) = all[i].field[lead];
    return block;
}

BvArtefactBlock *bv_artefact_block_learn(const BvWiring *wiring, BvBlockKey key, GError **error)
{
    const Method *method = method_of(key.kind);
    int stride = method->needs_full_rate ? 1 : bv_decimation_stride(wiring->rate_hz, SLOW_BAND);
    BvContext context = {wiring, key.segment, stride, wiring->rate_hz / stride,
                         context_of(method, key.index, &wiring->recording->segments[key.segment])};
    g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(BvArtefactSource));
    g_array_set_clear_func(sources, clear_source);
    gboolean was_learnt =
        bv_decimated_read(&context.read, wiring, BV_NO_FILTERS, key.segment, context.interval,
                          stride, bv_context_samples(&context, FLAT_STRETCH_S), NULL, error) &&
        method->learn(&context, sources, error);
    BvArtefactBlock *block = was_learnt ? cut_out(&context, key, sources) : NULL;
    bv_decimated_clear(&context.read);
    return block;
}

BvArtefactBlock *bv_artefact_block_ref(BvArtefactBlock *block)
{
    return g_atomic_rc_box_acquire(block);
}

static void clear_block(gpointer data)
{
    BvArtefactBlock *block = data;
    bv_matrix_free(block->fields);
    bv_matrix_free(block->waveforms);
    bv_matrix_free(block->flat);
}

void bv_artefact_block_unref(BvArtefactBlock *block)
{
    g_atomic_rc_box_release_full(block, clear_block);
}

/* Recorded samples [from, to), which lie within the block. */
static void subtract_stretch(const BvArtefactBlock *block, int lead, gint64 from, gint64 to,
                             double *samples)
{
    const BvMatrix *waveforms = block->waveforms;
    int offset = (int)(from - block->first), count = (int)(to - from), stride = block->stride;
    for (int i = 0; i < waveforms->rows; i++) {
        const double *waveform = BV_ROW(waveforms, i);
        double size = BV_AT(block->fields, lead, i);
        if (stride == 1) {
            bv_axpy(count, -size, waveform + offset, samples);
            continue;
        }
        for (int k = 0, column = offset / stride, part = offset % stride; k < count;
             column++, part = 0) {
            double value = size * waveform[column],
                   slope = (size * waveform[MIN(column + 1, waveforms->cols - 1)] - value) / stride;
            for (; part < stride && k < count; part++)
                samples[k++] -= value + slope * part;
        }
    }
}

void bv_artefact_block_subtract(const BvArtefactBlock *block, int lead,
                                const BvSampleRequest *request)
{
    gint64 end = MIN(request->first + request->count,
                     block->first + (gint64)block->waveforms->cols * block->stride);
    for (gint64 from = MAX(request->first, block->first), to = from; to < end;) {
        gint64 stretch = (to - block->flat_first) / block->flat_length,
               next = MIN(block->flat_first + (stretch + 1) * block->flat_length, end);
        gboolean is_flat = BV_AT(block->flat, lead, stretch) != 0;
        if (is_flat || next == end) {
            subtract_stretch(block, lead, from, is_flat ? to : end,
                             request->samples + (from - request->first));
            from = next;
        }
        to = next;
    }
}
