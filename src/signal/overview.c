#include "signal/overview.h"

#include "base/error.h"
#include "dsp/fft.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#include <string.h>

#define SAMPLES_IN_A_BLOCK 2e5
#define MARGIN_S 3 /* that windows reach beyond a block: two before it, and one after */
#define MOST_SAMPLES_A_SECOND 4e6
#define MIDLINE_X 0.1
#define ROUNDING_S 1e-6

typedef struct {
    double sums[2][BV_OVERVIEW_BINS];
    double weight; /* in seconds */
} Column;

struct BvOverview {
    GMutex fill_lock;
    int segment; /* this and the next: where filling goes on */
    gint64 second;

    GMutex lock; /* of what follows */
    int most_columns, n_sides;
    double column_s, duration_s, done_s;
    Column *columns;
};

/* What one filling needs. */
typedef struct {
    const BvMontage *montage;
    const int *sides; /* of each row: 0, 1, or −1 for none */
    double shares[2]; /* one over the number of a side's rows */
    double rate_hz;
    int length, taper_length;
    double *taper, *padded, taper_power;
    BvComplex *bins;
    /* One block. Its buffers are kept: fresh ones would cost as much as the transforms do. */
    gint64 block_s;
    BvMatrix *recorded, *rows;
    double *missing; /* for each sample, the share of the channels that lack it */
    double start_s;
    int count;
} Analyser;

BvOverview *bv_overview_new(int most_columns)
{
    BvOverview *overview = g_atomic_rc_box_new0(BvOverview);
    g_mutex_init(&overview->fill_lock);
    g_mutex_init(&overview->lock);
    overview->most_columns = MAX(most_columns, 1);
    overview->columns = g_new0(Column, overview->most_columns);
    return overview;
}

BvOverview *bv_overview_ref(BvOverview *overview)
{
    return g_atomic_rc_box_acquire(overview);
}

static void clear_overview(gpointer data)
{
    BvOverview *overview = data;
    g_mutex_clear(&overview->fill_lock);
    g_mutex_clear(&overview->lock);
    g_free(overview->columns);
}

void bv_overview_unref(BvOverview *overview)
{
    g_atomic_rc_box_release_full(overview, clear_overview);
}

static void add_column(Column *sum, const Column *part)
{
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < BV_OVERVIEW_BINS; k++)
            sum->sums[side][k] += part->sums[side][k];
    sum->weight += part->weight;
}

static void make_room(BvOverview *overview, double duration_s, int n_sides)
{
    g_mutex_lock(&overview->lock);
    if (overview->column_s == 0)
        overview->column_s = MAX(duration_s / overview->most_columns, 1);
    while (duration_s > overview->column_s * overview->most_columns + ROUNDING_S) {
        for (int i = 1; i < overview->most_columns; i++) {
            add_column(&overview->columns[i / 2], &overview->columns[i]);
            overview->columns[i] = (Column){0};
        }
        overview->column_s *= 2;
    }
    overview->duration_s = duration_s;
    overview->n_sides = n_sides;
    g_mutex_unlock(&overview->lock);
}

/* By the names of its electrodes, or else by their places on the scalp. */
static int side_of(const BvMontage *montage, const BvMontageRow *row)
{
    if (row->side != BV_SIDE_NONE)
        return row->side == BV_SIDE_MIDLINE ? -1 : row->side == BV_SIDE_RIGHT;
    const BvWiring *wiring = montage->wiring;
    int channel = g_array_index(row->terms, BvTerm, 0).channel;
    int electrode = bv_wiring_find(wiring, wiring->recording->channels[channel].electrode);
    double x = electrode < 0 || wiring->contacts ? 0 : wiring->directions[electrode].x;
    return fabs(x) < MIDLINE_X ? -1 : x > 0;
}

/* Gives the number of sides. */
static int share_out(const BvMontage *montage, int *sides, double *shares)
{
    int counts[2] = {0}, n_rows = (int)montage->rows->len;
    for (int i = 0; i < n_rows; i++) {
        sides[i] = side_of(montage, BV_MONTAGE_ROW(montage, i));
        if (sides[i] >= 0)
            counts[sides[i]]++;
    }
    gboolean has_both = counts[0] > 0 && counts[1] > 0;
    if (!has_both)
        memset(sides, 0, sizeof(int) * n_rows);
    for (int side = 0; side < 2; side++)
        shares[side] = 1.0 / (has_both ? counts[side] : n_rows);
    return 1 + has_both;
}

/* A segment under two seconds gets a shorter window, padded with zeros. */
static void set_taper(Analyser *analyser, int count)
{
    if (count == analyser->taper_length)
        return;
    analyser->taper_length = count;
    memset(analyser->padded, 0, sizeof(double) * analyser->length);
    for (int i = 0; i < count; i++)
        analyser->taper[i] = 0.5 - 0.5 * cos(2 * G_PI * (i + 0.5) / count);
    analyser->taper_power = bv_dot(count, analyser->taper, analyser->taper);
}

static void add_spectrum(Analyser *analyser, const double *samples, double weight, double *sums)
{
    int count = analyser->taper_length;
    double mean = bv_dot(count, samples, analyser->taper) / (count > 1 ? count / 2.0 : 1);
    for (int i = 0; i < count; i++)
        analyser->padded[i] = (samples[i] - mean) * analyser->taper[i];
    bv_fft_forward(analyser->length, analyser->padded, analyser->bins);
    double scale = 2 * weight / (analyser->taper_power * analyser->rate_hz);
    for (int k = 0; k < BV_OVERVIEW_BINS; k++) {
        BvComplex bin = 2 * (k + 1) < analyser->length ? analyser->bins[k + 1] : NAN;
        sums[k] += scale * (creal(bin) * creal(bin) + cimag(bin) * cimag(bin));
    }
}

static gboolean read_block(Analyser *analyser, int index, BvInterval interval, GError **error)
{
    const BvMontage *montage = analyser->montage;
    const BvRecording *recording = montage->wiring->recording;
    const BvSegment *segment = &recording->segments[index];
    gint64 first = bv_segment_index(segment, analyser->rate_hz, interval.from_s);
    int count = (int)(bv_segment_index(segment, analyser->rate_hz, interval.to_s) - first),
        n_requests = 0;
    g_autofree BvSampleRequest *requests = g_new(BvSampleRequest, recording->n_channels);
    g_autofree guint8 **missing = g_new0(guint8 *, recording->n_channels);
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].kind == BV_CHANNEL_EEG &&
            recording->channels[i].rate_hz == analyser->rate_hz)
            requests[n_requests++] =
                (BvSampleRequest){i, first, count, BV_ROW(analyser->recorded, i), &missing[i]};
    gboolean was_read = bv_recording_read(recording, index, requests, n_requests, error);
    memset(analyser->missing, 0, sizeof(double) * count);
    for (int i = 0; i < recording->n_channels; i++) {
        for (int k = 0; missing[i] && k < count; k++)
            analyser->missing[k] += (double)missing[i][k] / n_requests;
        g_free(missing[i]);
    }
    if (!was_read)
        return FALSE;
    for (int row = 0; row < analyser->rows->rows; row++) {
        const GArray *terms = BV_MONTAGE_ROW(montage, row)->terms;
        memset(BV_ROW(analyser->rows, row), 0, sizeof(double) * count);
        for (guint k = 0; analyser->sides[row] >= 0 && k < terms->len; k++) {
            BvTerm term = g_array_index(terms, BvTerm, k);
            bv_axpy(count, term.weight, BV_ROW(analyser->recorded, term.channel),
                    BV_ROW(analyser->rows, row));
        }
    }
    analyser->start_s = segment->start_s + (double)first / analyser->rate_hz;
    analyser->count = count;
    return TRUE;
}

/* One second of the block. At a segment's ends its window moves in. */
static void add_second(BvOverview *overview, Analyser *analyser, BvInterval second)
{
    double middle_s = (second.from_s + second.to_s) / 2;
    Column part = {.weight = analyser->count > 0 ? bv_interval_length(second) : 0};
    set_taper(analyser, MIN(analyser->count, analyser->length));
    long first = lround((middle_s - 1 - analyser->start_s) * analyser->rate_hz);
    first = CLAMP(first, 0, analyser->count - analyser->taper_length);
    if (bv_mean(analyser->taper_length, analyser->missing + first) > 0.5)
        part.weight = 0;
    for (int i = 0; part.weight > 0 && i < analyser->rows->rows; i++)
        if (analyser->sides[i] >= 0)
            add_spectrum(analyser, &BV_AT(analyser->rows, i, first),
                         part.weight * analyser->shares[analyser->sides[i]],
                         part.sums[analyser->sides[i]]);
    g_mutex_lock(&overview->lock);
    int column = MIN((int)(middle_s / overview->column_s), overview->most_columns - 1);
    add_column(&overview->columns[column], &part);
    overview->done_s = second.to_s;
    g_mutex_unlock(&overview->lock);
}

static gboolean fill_segment(BvOverview *overview, Analyser *analyser, GCancellable *cancellable,
                             GError **error)
{
    const BvRecording *recording = analyser->montage->wiring->recording;
    BvInterval whole = bv_segment_interval(&recording->segments[overview->segment]);
    double length_s = bv_interval_length(whole);
    /* A second that is still being written is waited for. */
    gboolean may_grow = recording->is_growing && overview->segment == recording->n_segments - 1;
    gint64 end = (gint64)(may_grow ? floor(length_s + ROUNDING_S) : ceil(length_s - ROUNDING_S));
    while (overview->second < end) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
        gint64 last = MIN(overview->second + analyser->block_s, end);
        BvInterval reach = {whole.from_s + (double)overview->second - 2,
                            whole.from_s + (double)last + 1};
        if (!read_block(analyser, overview->segment, reach, error))
            return FALSE;
        for (; overview->second < last; overview->second++) {
            double from_s = whole.from_s + (double)overview->second;
            add_second(overview, analyser, (BvInterval){from_s, MIN(from_s + 1, whole.to_s)});
        }
    }
    return TRUE;
}

static gboolean fill(BvOverview *overview, const BvMontage *montage, GCancellable *cancellable,
                     GError **error)
{
    const BvRecording *recording = montage->wiring->recording;
    double rate_hz = BV_MONTAGE_ROW(montage, 0)->rate_hz;
    if (rate_hz * montage->rows->len > MOST_SAMPLES_A_SECOND)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("There are too many samples a second for an overview"));
    int length = (int)MAX(lround(rate_hz / BV_OVERVIEW_STEP_HZ), 2);
    g_autofree int *sides = g_new(int, montage->rows->len);
    g_autofree double *taper = g_new(double, length), *padded = g_new(double, length);
    g_autofree BvComplex *bins = g_new(BvComplex, length / 2 + 1);
    gint64 block_s = (gint64)MAX(SAMPLES_IN_A_BLOCK / rate_hz / recording->n_channels, 4);
    int most = (int)ceil((double)(block_s + MARGIN_S) * rate_hz) + 1;
    g_autoptr(BvMatrix) recorded = bv_matrix_new(recording->n_channels, most),
                        missing = bv_matrix_new(1, most);
    g_autoptr(BvMatrix) rows = bv_matrix_new((int)montage->rows->len, most);
    Analyser analyser = {montage, sides, {0},  rate_hz, length,   0,    taper,
                         padded,  0,     bins, block_s, recorded, rows, missing->data};
    make_room(overview, recording->duration_s, share_out(montage, sides, analyser.shares));
    while (overview->segment < recording->n_segments) {
        if (!fill_segment(overview, &analyser, cancellable, error))
            return FALSE;
        if (overview->segment == recording->n_segments - 1)
            break;
        overview->segment++;
        overview->second = 0;
    }
    g_mutex_lock(&overview->lock);
    overview->done_s = recording->duration_s;
    g_mutex_unlock(&overview->lock);
    return TRUE;
}

gboolean bv_overview_fill(BvOverview *overview, BvWiring *wiring, GCancellable *cancellable,
                          GError **error)
{
    g_autoptr(BvMontage) montage = bv_montage_suggest(wiring) == BV_MONTAGE_LONGITUDINAL
                                       ? bv_montage_standard(wiring, BV_MONTAGE_LONGITUDINAL, NULL)
                                       : bv_montage_of_eeg(wiring);
    if (montage->rows->len == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The recording has no working EEG channel"));
    g_mutex_lock(&overview->fill_lock);
    gboolean done = fill(overview, montage, cancellable, error);
    g_mutex_unlock(&overview->fill_lock);
    return done;
}

BvSpectrogram *bv_overview_read(BvOverview *overview)
{
    g_mutex_lock(&overview->lock);
    double column_s = MAX(overview->column_s, 1);
    int count =
        MIN((int)ceil((overview->duration_s - ROUNDING_S) / column_s), overview->most_columns);
    int finished =
        overview->done_s >= overview->duration_s ? count : (int)(overview->done_s / column_s);
    BvSpectrogram *copy =
        g_malloc(sizeof *copy + sizeof(float) * overview->n_sides * count * BV_OVERVIEW_BINS);
    *copy = (BvSpectrogram){overview->n_sides, count, finished, column_s};
    float *power = copy->power;
    for (int side = 0; side < overview->n_sides; side++) {
        for (int i = 0; i < count; i++) {
            const Column *column = &overview->columns[i];
            double scale = i < finished && column->weight > 0 ? 1 / column->weight : NAN;
            for (int k = 0; k < BV_OVERVIEW_BINS; k++)
                *power++ = (float)(scale * column->sums[side][k]);
        }
    }
    g_mutex_unlock(&overview->lock);
    return copy;
}
