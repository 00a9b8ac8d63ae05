#include "judge/block.h"

#include "dsp/filter.h"
#include "head/interpolation.h"
#include "recording/missing.h"

#include <string.h>

#define HIGHPASS_HZ 1
#define PADDING 256                             /* samples, for that filter to settle */
#define FEWEST_USABLE (2 * BV_DETECTOR_RATE_HZ) /* to know the background from */
#define FEWEST_WORKING 6

#define STUCK_S 0.1          /* of one value: flat or railed */
#define RINGING_S 0.75       /* of the filters, around such a stretch */
#define MOST_STUCK_SHARE 0.1 /* of a block, beyond what the other leads lose */
#define LOUDEST_LEAD 6.0     /* times the median lead */
#define QUIETEST_LEAD 0.02

gint64 bv_block_segment_length(const BvSegment *segment)
{
    return bv_segment_length(segment, BV_DETECTOR_RATE_HZ);
}

/* Leads × samples, both. */
typedef struct {
    BvMatrix *samples, *stuck;
} Leads;

/* `offset` is the place of the block's first sample among the recorded ones. */
static void mark_run(BvMissingRun run, double offset, double rate_hz, double *stuck, int length)
{
    double per_sample = BV_DETECTOR_RATE_HZ / rate_hz, ringing = RINGING_S * BV_DETECTOR_RATE_HZ;
    int end = (int)MIN((run.end - offset) * per_sample + ringing, length);
    for (int k = (int)MAX((run.first - offset) * per_sample - ringing, 0); k < end; k++)
        stuck[k] = 1;
}

static void mark_stuck(const BvSampleRequest *read, double offset, double rate_hz, double *stuck,
                       int length)
{
    const double *raw = read->samples;
    for (int from = 0, to = 1; to <= read->count; to++) {
        if (to < read->count && raw[to] == raw[from])
            continue;
        if (to - from >= STUCK_S * rate_hz)
            mark_run((BvMissingRun){from, to}, offset, rate_hz, stuck, length);
        from = to;
    }
    g_autofree guint8 *missing = *read->missing;
    for (BvMissingRun run = {0};
         bv_missing_next_run(missing, read->count, BV_NEGLIGIBLE_MISSING_S * rate_hz, &run);)
        mark_run(run, offset, rate_hz, stuck, length);
}

static void remove_drift(BvMatrix *samples)
{
    BvFilter filter = bv_filter_design((BvFilterSettings){HIGHPASS_HZ}, BV_DETECTOR_RATE_HZ);
    bv_filter_apply_matrix(&filter, samples, PADDING);
}

/* Channels of one rate. Not through traces.h, because flat and railed stretches show only before
 * any filter. */
static gboolean read_channels(const BvRecording *recording, const int *channels,
                              const BvResampler *resampler, int segment, gint64 first,
                              const Leads *leads, GError **error)
{
    double rate_hz = recording->channels[*channels].rate_hz;
    int n = leads->samples->rows, length = leads->samples->cols,
        room = resampler->reach + (int)resampler->step + 2;
    gint64 recorded = bv_segment_length(&recording->segments[segment], rate_hz);
    double place = (double)first * resampler->step;
    gint64 from = MAX((gint64)place - room, 0),
           to = MIN((gint64)(place + length * resampler->step) + room, recorded);
    int count = (int)(to - from);
    g_autoptr(BvMatrix) raw = bv_matrix_new(n, count + 2 * room);
    g_autofree BvSampleRequest *requests = g_new(BvSampleRequest, n);
    g_autofree guint8 **missing = g_new0(guint8 *, n);
    for (int i = 0; i < n; i++)
        requests[i] =
            (BvSampleRequest){channels[i], from, count, BV_ROW(raw, i) + room, &missing[i]};
    gboolean was_read = bv_recording_read(recording, segment, requests, n, error);
    double offset = place - (double)from;
    for (int i = 0; i < n; i++) {
        double *samples = requests[i].samples;
        mark_stuck(&requests[i], offset, rate_hz, BV_ROW(leads->stuck, i), length);
        bv_mirror(samples, count, room, room);
        bv_resample(resampler, samples, offset, BV_ROW(leads->samples, i), length);
    }
    remove_drift(leads->samples);
    return was_read;
}

static gboolean read_leads(const BvSensors *sensors, int segment, gint64 first, const Leads *leads,
                           GError **error)
{
    const BvWiring *wiring = sensors->wiring;
    g_autofree int *channels = g_new0(int, wiring->n_leads);
    for (int i = 0; i < wiring->n_leads; i++)
        channels[i] = wiring->leads[i].channel;
    return read_channels(wiring->recording, channels, sensors->resampler, segment, first, leads,
                         error);
}

/* Of several ECG channels, the first that shows beats is taken. */
static gboolean read_witnesses(BvBlock *block, int segment, GError **error)
{
    const GArray *witnesses = block->sensors->witnesses;
    int length = block->samples->cols, n_eog = 0;
    for (guint i = 0; i < witnesses->len; i++)
        n_eog += !g_array_index(witnesses, BvWitness, i).is_ecg;
    block->eog = n_eog ? bv_matrix_new(n_eog, length) : NULL;
    for (guint i = 0; i < witnesses->len; i++) {
        BvWitness witness = g_array_index(witnesses, BvWitness, i);
        g_autoptr(BvMatrix) samples = bv_matrix_new(1, length), stuck = bv_matrix_new(1, length);
        if (!read_channels(block->wiring->recording, &witness.channel, witness.resampler, segment,
                           block->first, &(Leads){samples, stuck}, error))
            return FALSE;
        if (!witness.is_ecg)
            bv_axpy(length, 1, samples->data, BV_ROW(block->eog, --n_eog));
        else if (!block->beats)
            block->beats = bv_beats_find(samples->data, length, BV_DETECTOR_RATE_HZ);
    }
    return TRUE;
}

/* The median size of a lead where it is not stuck. */
static double typical_size(const double *samples, const double *stuck, int length)
{
    double sizes[128];
    int count = 0, stride = length / (int)G_N_ELEMENTS(sizes) + 1;
    for (int k = 0; k < length; k += stride)
        if (stuck[k] == 0)
            sizes[count++] = fabs(samples[k]);
    return bv_quantile(count, sizes, 0.5);
}

/* A lead that is often stuck is dropped, so that it does not blind the others. */
static gboolean *find_faulty(const Leads *leads)
{
    int n = leads->samples->rows, length = leads->samples->cols;
    g_autofree double *sizes = g_new(double, n), *shares = g_new(double, n);
    for (int i = 0; i < n; i++) {
        sizes[i] = typical_size(BV_ROW(leads->samples, i), BV_ROW(leads->stuck, i), length);
        shares[i] = bv_mean(length, BV_ROW(leads->stuck, i));
    }
    double size = bv_quantile(n, sizes, 0.5), share = bv_quantile(n, shares, 0.5);
    gboolean *faulty = g_new(gboolean, n);
    for (int i = 0; i < n; i++)
        faulty[i] = shares[i] > share + MOST_STUCK_SHARE || sizes[i] > LOUDEST_LEAD * size ||
                    sizes[i] <= QUIETEST_LEAD * size;
    return faulty;
}

/* The rows of `leads` that the block's wiring has, whose stuck samples it marks as unusable. */
static BvMatrix *take_working(BvBlock *block, const Leads *leads)
{
    int length = leads->samples->cols;
    BvMatrix *working = bv_matrix_new(block->wiring->n_leads, length);
    for (int k = BV_BLOCK_EDGE; k < length - BV_BLOCK_EDGE; k++)
        block->usable[k] = TRUE;
    for (int i = 0, row = 0; i < working->rows; i++) {
        while (block->sensors->wiring->leads[row].channel != block->wiring->leads[i].channel)
            row++;
        memcpy(BV_ROW(working, i), BV_ROW(leads->samples, row), sizeof(double) * length);
        for (int k = 0; k < length; k++)
            block->usable[k] &= BV_AT(leads->stuck, row, k) == 0;
    }
    return working;
}

/* The lead fields get the same derivation as the samples. */
static void derive(BvBlock *block, const BvMatrix *working)
{
    const BvWiring *wiring = block->wiring, *all = block->sensors->wiring;
    for (int i = 0; i < wiring->n_electrodes; i++)
        block->sensor_of[i] = bv_wiring_find(all, wiring->names[i]);
    g_autoptr(BvMatrix) levelling =
        wiring->n_groups > 1 ? bv_spline_levelling(wiring->directions, wiring->groups,
                                                   wiring->n_electrodes, wiring->n_groups)
                             : bv_matrix_identity(wiring->n_electrodes);
    g_autoptr(BvMatrix) potentials = bv_matrix_ab(levelling, wiring->potentials),
                        incidence = bv_matrix_new(wiring->n_leads, all->n_electrodes);
    for (int i = 0; i < wiring->n_leads; i++) {
        BV_AT(incidence, i, block->sensor_of[wiring->leads[i].electrode]) = 1;
        if (wiring->leads[i].reference >= 0)
            BV_AT(incidence, i, block->sensor_of[wiring->leads[i].reference]) = -1;
    }
    g_autoptr(BvMatrix) recording = bv_matrix_ab(potentials, incidence);
    block->lead_fields = bv_matrix_abt(block->sensors->lead_fields, recording);
    block->samples = bv_matrix_ab(potentials, working);
}

BvBlock *bv_block_read(const BvSensors *sensors, int segment, gint64 middle, GError **error)
{
    const BvSegment *stretch = &sensors->wiring->recording->segments[segment];
    gint64 total = bv_block_segment_length(stretch);
    int length = (int)MIN(total, (gint64)BV_BLOCK_SAMPLES);
    if (length < FEWEST_USABLE)
        return NULL;
    gint64 first = CLAMP(middle - length / 2, 0, total - length);
    g_autoptr(BvMatrix) samples = bv_matrix_new(sensors->wiring->n_leads, length),
                        stuck = bv_matrix_new(sensors->wiring->n_leads, length);
    Leads leads = {samples, stuck};
    if (!read_leads(sensors, segment, first, &leads, error))
        return NULL;

    g_autofree gboolean *faulty = find_faulty(&leads);
    g_autoptr(BvBlock) block = g_new0(BvBlock, 1);
    *block = (BvBlock){sensors, bv_wiring_without(sensors->wiring, faulty), .first = first,
                       .start_s = stretch->start_s + (double)first / BV_DETECTOR_RATE_HZ,
                       .usable = g_new0(gboolean, length)};
    if (block->wiring->n_electrodes < FEWEST_WORKING)
        return NULL;
    g_autoptr(BvMatrix) working = take_working(block, &leads);
    int n_usable = 0;
    for (int k = 0; k < length; k++)
        n_usable += block->usable[k];
    if (n_usable < FEWEST_USABLE)
        return NULL;
    derive(block, working);
    return read_witnesses(block, segment, error) ? g_steal_pointer(&block) : NULL;
}

BvBlock *bv_block_read_at(const BvSensors *sensors, double time_s, GError **error)
{
    const BvRecording *recording = sensors->wiring->recording;
    int segment = bv_recording_segment_at(recording, time_s, NULL);
    if (segment < 0)
        return NULL;
    const BvSegment *stretch = &recording->segments[segment];
    gint64 stride = (gint64)BV_BLOCK_STRIDE,
           first = bv_segment_index(stretch, BV_DETECTOR_RATE_HZ, time_s) / stride * stride,
           end = MIN(first + stride, bv_block_segment_length(stretch));
    return bv_block_read(sensors, segment, (first + end) / 2, error);
}

void bv_block_free(BvBlock *block)
{
    bv_wiring_unref(block->wiring);
    bv_matrix_free(block->samples);
    bv_matrix_free(block->lead_fields);
    bv_matrix_free(block->eog);
    g_clear_pointer(&block->beats, bv_beats_free);
    g_free(block->usable);
    g_free(block);
}

double bv_block_median(const BvBlock *block, const double *values)
{
    double taken[256];
    int count = 0, n_usable = 0;
    for (int k = 0; k < block->samples->cols; k++)
        n_usable += block->usable[k];
    int stride = n_usable / (int)G_N_ELEMENTS(taken) + 1;
    for (int k = 0, seen = 0; k < block->samples->cols; k++)
        if (block->usable[k] && seen++ % stride == 0)
            taken[count++] = values[k];
    return bv_quantile(count, taken, 0.5);
}
