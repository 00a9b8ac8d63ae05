#include "signal/seconds.h"

#include "base/error.h"
#include "dsp/fft.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#include <string.h>

#define SAMPLES_IN_A_BLOCK 2e5
#define MARGIN_S 3 /* that windows reach beyond a block: two before it, and one after */
#define MOST_SAMPLES_A_SECOND 4e6
#define MIDLINE_X 0.1
#define MIRROR_DISTANCE 0.2 /* between directions; under half the spacing of 10–10 sites */
#define ROUNDING_S 1e-6
#define FLAT_UV2 0.01
#define AMPLITUDE_FILTERS ((BvFilterSettings){2, 15})

typedef struct {
    BvSpectrum last[BV_STEADY_S]; /* a ring */
    gint64 count;                 /* of the seconds in a row that were there, and not flat */
} History;

struct BvSeconds {
    int segment;
    gint64 second;
    int n_rows;
    History *histories;
};

/* What one sweep needs. */
typedef struct {
    BvSeconds *seconds;
    const BvMontage *montage;
    BvSecondFunc take;
    gpointer data;
    BvSecondRow *out;
    int n_sides, central_rows[2];
    double rate_hz;
    int length, taper_length;
    double *taper, *padded, taper_power;
    BvComplex *bins;
    /* One block. Its buffers are kept: fresh ones would cost as much as the transforms do. */
    gint64 block_s;
    BvMatrix *recorded, *rows, *central;
    double *missing; /* for each sample, the share of the channels that lack it */
    double start_s;
    int count;
} Analyser;

float bv_spectrum_flanks(const BvSpectrum *spectrum, int bin)
{
    const float *at = spectrum->at;
    float below = bin >= 5   ? (at[bin - 5] + at[bin - 4] + at[bin - 3]) / 3
                  : bin == 4 ? (at[0] + at[1]) / 2
                             : at[0];
    return sqrtf(below * (at[bin + 3] + at[bin + 4] + at[bin + 5]) / 3);
}

static void order(float *restrict low, float *restrict high)
{
    for (int k = 0; k < BV_SPECTRUM_BINS; k++) {
        float a = low[k], b = high[k];
        low[k] = a < b ? a : b;
        high[k] = b < a ? a : b;
    }
}

/* A bubble sort as far as the middle has no branches, so it does several bins at once. */
void bv_spectrum_median(BvSpectrum *spectra, int count, BvSpectrum *median)
{
    for (int sorted = 0; sorted <= count / 2; sorted++)
        for (int i = count - 1; i > sorted; i--)
            order(spectra[i - 1].at, spectra[i].at);
    for (int k = 0; k < BV_SPECTRUM_BINS; k++)
        median->at[k] = (spectra[(count - 1) / 2].at[k] + spectra[count / 2].at[k]) / 2;
}

BvSeconds *bv_seconds_new(void)
{
    return g_new0(BvSeconds, 1);
}

void bv_seconds_free(BvSeconds *seconds)
{
    g_free(seconds->histories);
    g_free(seconds);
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

static gboolean are_mirrored(const BvWiring *wiring, const char *left, const char *right)
{
    int a = left ? bv_wiring_find(wiring, left) : -1,
        b = right ? bv_wiring_find(wiring, right) : -1;
    if (a < 0 || b < 0 || wiring->contacts)
        return FALSE;
    BvVec3 p = wiring->directions[a], q = wiring->directions[b];
    return bv_vec3_length((BvVec3){p.x + q.x, p.y - q.y, p.z - q.z}) < MIRROR_DISTANCE;
}

static int mirror_of(const Analyser *analyser, const BvSecondRow *left)
{
    const BvWiring *wiring = analyser->montage->wiring;
    for (int i = 0; left->side == 0 && i < analyser->seconds->n_rows; i++) {
        const BvSecondRow *right = &analyser->out[i];
        if (right->side == 1 && are_mirrored(wiring, left->electrodes[0], right->electrodes[0]) &&
            (left->electrodes[1] == right->electrodes[1] ||
             are_mirrored(wiring, left->electrodes[1], right->electrodes[1])))
            return i;
    }
    return -1;
}

/* The row from C3 or C4 and its mirror; failing that another pair, or each side's first row. */
static void choose_central_rows(Analyser *analyser)
{
    int pair = -1;
    for (int i = analyser->seconds->n_rows - 1; i >= 0; i--) {
        const BvSecondRow *row = &analyser->out[i];
        if (row->side >= 0)
            analyser->central_rows[row->side] = i;
        if (row->mirror >= 0 && (pair < 0 || g_strcmp0(row->electrodes[0], "C3") == 0))
            pair = i;
    }
    if (pair >= 0) {
        analyser->central_rows[0] = pair;
        analyser->central_rows[1] = analyser->out[pair].mirror;
    }
}

static void describe_rows(Analyser *analyser)
{
    const BvMontage *montage = analyser->montage;
    int n_rows = (int)montage->rows->len;
    gboolean has_side[2] = {FALSE, FALSE};
    for (int i = 0; i < n_rows; i++) {
        BvSecondRow *row = &analyser->out[i];
        row->label = g_intern_string(BV_MONTAGE_ROW(montage, i)->label);
        bv_montage_row_electrodes(montage, i, row->electrodes);
        row->side = side_of(montage, BV_MONTAGE_ROW(montage, i));
        if (row->side >= 0)
            has_side[row->side] = TRUE;
    }
    analyser->n_sides = has_side[0] && has_side[1] ? 2 : 1;
    for (int i = 0; i < n_rows; i++) {
        if (analyser->n_sides == 1)
            analyser->out[i].side = 0;
    }
    for (int i = 0; i < n_rows; i++)
        analyser->out[i].mirror = mirror_of(analyser, &analyser->out[i]);
    choose_central_rows(analyser);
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

static void transform(Analyser *analyser, const double *samples, BvSecondRow *row)
{
    int count = analyser->taper_length;
    double mean = bv_dot(count, samples, analyser->taper) / (count > 1 ? count / 2.0 : 1);
    for (int i = 0; i < count; i++)
        analyser->padded[i] = (samples[i] - mean) * analyser->taper[i];
    bv_fft_forward(analyser->length, analyser->padded, analyser->bins);
    double scale = 2 / (analyser->taper_power * analyser->rate_hz), total = 0;
    for (int k = 0; k < BV_SPECTRUM_BINS; k++) {
        gboolean is_known = 2 * (k + 1) < analyser->length;
        BvComplex bin = is_known ? analyser->bins[k + 1] : NAN;
        row->power[k] = scale * (creal(bin) * creal(bin) + cimag(bin) * cimag(bin));
        total += is_known ? row->power[k] : 0;
    }
    row->is_flat = total * BV_SPECTRUM_STEP_HZ < FLAT_UV2;
}

/* Each spectrum is smoothed over three bins first, so that a rhythm may wander a little. */
static void steady(History *history, BvSecondRow *row)
{
    const double *power = row->power;
    float *newest = history->last[history->count % BV_STEADY_S].at;
    newest[0] = (float)power[0];
    newest[BV_SPECTRUM_BINS - 1] = (float)power[BV_SPECTRUM_BINS - 1];
    for (int k = 1; k < BV_SPECTRUM_BINS - 1; k++)
        newest[k] = (float)(power[k - 1] + 2 * power[k] + power[k + 1]) / 4;
    history->count = row->is_flat ? 0 : history->count + 1;
    row->is_steady = history->count >= BV_STEADY_S;
    if (!row->is_steady)
        return;
    History copy = *history;
    bv_spectrum_median(copy.last, BV_STEADY_S, &row->steady);
    for (int k = BV_FIRST_RHYTHM_BIN; k < BV_END_RHYTHM_BIN; k++)
        row->prominence.at[k] = row->steady.at[k] / bv_spectrum_flanks(&row->steady, k);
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
        for (guint k = 0; k < terms->len; k++) {
            BvTerm term = g_array_index(terms, BvTerm, k);
            bv_axpy(count, term.weight, BV_ROW(analyser->recorded, term.channel),
                    BV_ROW(analyser->rows, row));
        }
    }
    analyser->start_s = segment->start_s + (double)first / analyser->rate_hz;
    analyser->count = count;
    return TRUE;
}

static void filter_central_rows(Analyser *analyser)
{
    BvFilter filter = bv_filter_design(AMPLITUDE_FILTERS, analyser->rate_hz);
    double *rows[2] = {BV_ROW(analyser->central, 0), BV_ROW(analyser->central, 1)};
    for (int side = 0; side < analyser->n_sides; side++) {
        const double *samples = BV_ROW(analyser->rows, analyser->central_rows[side]);
        for (int k = 0; k < analyser->count; k++)
            rows[side][k] = samples[k] - samples[0]; /* an offset would ring at the start */
    }
    if (analyser->count > 0)
        bv_filter_apply_rows(&filter, rows, analyser->n_sides, analyser->count);
}

static double peak_to_peak(const Analyser *analyser, int side, double from_s, double to_s)
{
    long first = MAX(lround((from_s - analyser->start_s) * analyser->rate_hz), 0),
         end = MIN(lround((to_s - analyser->start_s) * analyser->rate_hz), analyser->count);
    const double *samples = BV_ROW(analyser->central, side);
    double low = INFINITY, high = -INFINITY;
    for (long k = first; k < end; k++) {
        low = MIN(low, samples[k]);
        high = MAX(high, samples[k]);
    }
    return first < end ? high - low : NAN;
}

/* One second of the block. At a segment's ends its window moves in. */
static void analyse(Analyser *analyser, BvInterval time)
{
    BvSeconds *seconds = analyser->seconds;
    BvSecond second = {time, FALSE, analyser->n_sides, seconds->n_rows, analyser->out};
    double middle_s = (time.from_s + time.to_s) / 2;
    set_taper(analyser, MIN(analyser->count, analyser->length));
    long first = lround((middle_s - 1 - analyser->start_s) * analyser->rate_hz);
    first = CLAMP(first, 0, analyser->count - analyser->taper_length);
    second.is_missing =
        analyser->count == 0 || bv_mean(analyser->taper_length, analyser->missing + first) > 0.5;
    for (int i = 0; i < seconds->n_rows; i++) {
        if (second.is_missing || seconds->second == 0)
            seconds->histories[i].count = 0;
        if (second.is_missing)
            continue;
        transform(analyser, &BV_AT(analyser->rows, i, first), &analyser->out[i]);
        steady(&seconds->histories[i], &analyser->out[i]);
    }
    for (int side = 0; side < analyser->n_sides; side++) {
        second.amplitudes[side][0] = peak_to_peak(analyser, side, time.from_s, middle_s);
        second.amplitudes[side][1] = peak_to_peak(analyser, side, middle_s, time.to_s);
    }
    analyser->take(&second, analyser->data);
}

static gboolean sweep_segment(Analyser *analyser, const BvProgress *progress, GError **error)
{
    BvSeconds *seconds = analyser->seconds;
    const BvRecording *recording = analyser->montage->wiring->recording;
    BvInterval whole = bv_segment_interval(&recording->segments[seconds->segment]);
    double length_s = bv_interval_length(whole);
    /* A second that is still being written is waited for. */
    gboolean may_grow = recording->is_growing && seconds->segment == recording->n_segments - 1;
    gint64 end = (gint64)(may_grow ? floor(length_s + ROUNDING_S) : ceil(length_s - ROUNDING_S));
    while (seconds->second < end) {
        double reached_s = whole.from_s + (double)seconds->second;
        gint64 last = MIN(seconds->second + analyser->block_s, end);
        BvInterval reach = {reached_s - 2, whole.from_s + (double)last + 1};
        if (!bv_progress_step(progress, reached_s / recording->duration_s, error) ||
            !read_block(analyser, seconds->segment, reach, error))
            return FALSE;
        filter_central_rows(analyser);
        for (; seconds->second < last; seconds->second++) {
            double from_s = whole.from_s + (double)seconds->second;
            analyse(analyser, (BvInterval){from_s, MIN(from_s + 1, whole.to_s)});
        }
    }
    return TRUE;
}

static gboolean sweep_segments(Analyser *analyser, const BvProgress *progress, GError **error)
{
    BvSeconds *seconds = analyser->seconds;
    int n_segments = analyser->montage->wiring->recording->n_segments;
    while (seconds->segment < n_segments) {
        if (!sweep_segment(analyser, progress, error))
            return FALSE;
        if (seconds->segment == n_segments - 1)
            break;
        seconds->segment++;
        seconds->second = 0;
    }
    return bv_progress_step(progress, 1, error);
}

gboolean bv_seconds_sweep(BvSeconds *seconds, BvWiring *wiring, BvSecondFunc take, gpointer data,
                          const BvProgress *progress, GError **error)
{
    g_autoptr(BvMontage) montage = bv_montage_suggest(wiring) == BV_MONTAGE_LONGITUDINAL
                                       ? bv_montage_standard(wiring, BV_MONTAGE_LONGITUDINAL, NULL)
                                       : bv_montage_of_eeg(wiring);
    int n_rows = (int)montage->rows->len, n_channels = wiring->recording->n_channels;
    if (n_rows == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The recording has no working EEG channel"));
    double rate_hz = BV_MONTAGE_ROW(montage, 0)->rate_hz;
    if (rate_hz * n_rows > MOST_SAMPLES_A_SECOND)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("There are too many samples a second for an overview"));
    if (n_rows != seconds->n_rows) {
        g_free(seconds->histories);
        seconds->histories = g_new0(History, n_rows);
        seconds->n_rows = n_rows;
    }
    int length = (int)MAX(lround(rate_hz / BV_SPECTRUM_STEP_HZ), 2);
    gint64 block_s = (gint64)MAX(SAMPLES_IN_A_BLOCK / rate_hz / n_channels, 4);
    int most = (int)ceil((double)(block_s + MARGIN_S) * rate_hz) + 1;
    g_autofree BvSecondRow *out = g_new0(BvSecondRow, n_rows);
    g_autofree double *taper = g_new(double, length), *padded = g_new(double, length),
                      *missing = g_new(double, most);
    g_autofree BvComplex *bins = g_new(BvComplex, length / 2 + 1);
    g_autoptr(BvMatrix) recorded = bv_matrix_new(n_channels, most),
                        rows = bv_matrix_new(n_rows, most), central = bv_matrix_new(2, most);
    Analyser analyser = {seconds,
                         montage,
                         take,
                         data,
                         out,
                         .rate_hz = rate_hz,
                         .length = length,
                         .taper = taper,
                         .padded = padded,
                         .bins = bins,
                         .block_s = block_s,
                         .recorded = recorded,
                         .rows = rows,
                         .central = central,
                         .missing = missing};
    describe_rows(&analyser);
    return sweep_segments(&analyser, progress, error);
}
