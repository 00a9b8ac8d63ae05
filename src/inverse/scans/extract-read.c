/* Choosing and reading an extract's pieces, and telling background from the rest. */
#include "base/error.h"
#include "inverse/scans/extract.h"
#include "signal/standard-montages.h"

#include <string.h>

#define WANTED_S 60.0 /* of all pieces together */
#define LEAST_REACH_S 1.0
#define MOST_SAMPLES 12e6   /* of all channels */
#define FEWEST_ELECTRODES 7 /* a dipole has six unknowns, and the reference takes one */
#define LEAST_RANK 6
#define FEWEST_SAMPLES 12
#define BLOCK_S 0.125
#define BEFORE_EVENT_S 0.25
#define AFTER_EVENT_S 0.4
#define LOUD_OVER_MEDIAN 4
#define MOST_LOUD_SHARE 0.25

typedef struct {
    int segment;
    BvInterval interval;
} Stretch;

static int compare_times(gconstpointer a, gconstpointer b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double affordable_s(const BvWiring *wiring)
{
    return MOST_SAMPLES / (wiring->rate_hz * wiring->n_electrodes);
}

/* Near an end of the segment the stretch slides inwards. Stretches that meet become one. */
static void add_span(const BvRecording *recording, int segment, BvSpan span, double length_s,
                     GArray *stretches, GArray *spans)
{
    BvInterval whole = bv_segment_interval(&recording->segments[segment]);
    double from_s = MAX(MIN(span.middle_s - length_s / 2, whole.to_s - length_s), whole.from_s);
    Stretch stretch = {segment, {from_s, MIN(from_s + length_s, whole.to_s)}};
    Stretch *last = stretches->len ? &g_array_index(stretches, Stretch, stretches->len - 1) : NULL;
    if (last && last->segment == segment && last->interval.to_s >= from_s)
        last->interval.to_s = stretch.interval.to_s;
    else
        g_array_append_val(stretches, stretch);
    span.piece = (int)stretches->len - 1;
    g_array_append_val(spans, span);
}

static gboolean plan_events(const BvWiring *wiring, const BvLocalizeRequest *request,
                            GArray *stretches, GArray *spans, GPtrArray *warnings, GError **error)
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(times, request->times_s, request->n_times);
    g_array_sort(times, compare_times);
    int count = (int)CLAMP(affordable_s(wiring) / (2 * LEAST_REACH_S), 1, request->n_times),
        n_cut = 0;
    double length_s = MAX(MIN(WANTED_S, affordable_s(wiring)) / count, 2 * LEAST_REACH_S),
           last_s = -INFINITY;
    for (int i = 0; i < count; i++) {
        double time_s = g_array_index(times, double, (gint64)i * request->n_times / count);
        int segment;
        if (!bv_traces_locate(wiring->recording, wiring->rate_hz, &time_s, &segment, error))
            return FALSE;
        BvInterval whole = bv_segment_interval(&wiring->recording->segments[segment]);
        n_cut += MIN(time_s - whole.from_s, whole.to_s - time_s) < BV_SEGMENT_S / 2;
        if (time_s > last_s) /* an event that is marked twice is no more evidence */
            add_span(wiring->recording, segment, (BvSpan){0, time_s, BV_SEGMENT_S}, length_s,
                     stretches, spans);
        last_s = time_s;
    }
    if (count < request->n_times)
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("Of the %d events, %d that are evenly spread were used."),
                                        request->n_times, count));
    if (n_cut)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(ngettext("%d event is cut off by a gap or an end of the recording.",
                                     "%d events are cut off by a gap or an end of the recording.",
                                     n_cut),
                            n_cut));
    return TRUE;
}

static gboolean plan_interval(const BvWiring *wiring, BvInterval interval, GArray *stretches,
                              GArray *spans, GError **error)
{
    const BvRecording *recording = wiring->recording;
    int segment = bv_recording_segment_from(recording, interval.from_s);
    if (bv_interval_length(interval) == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("There is no event or interval to localise"));
    if (segment == recording->n_segments || recording->segments[segment].start_s >= interval.to_s)
        return bv_fail(error, BV_ERROR_INPUT, _("Nothing was recorded in that interval"));
    if (segment + 1 < recording->n_segments &&
        recording->segments[segment + 1].start_s < interval.to_s)
        return bv_fail(error, BV_ERROR_INPUT, _("That interval spans a gap"));
    interval = bv_interval_overlap(interval, bv_segment_interval(&recording->segments[segment]));
    double length_s = bv_interval_length(interval);
    if (length_s * wiring->rate_hz < FEWEST_SAMPLES)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("That interval has too few samples for a covariance: %.0f, and %d are needed"),
            floor(length_s * wiring->rate_hz), FEWEST_SAMPLES);
    if (length_s > affordable_s(wiring))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("That interval is too long to localise: the most is %.0f s here"),
                       floor(affordable_s(wiring)));
    add_span(recording, segment, (BvSpan){0, interval.from_s + length_s / 2, length_s},
             MIN(length_s + WANTED_S, affordable_s(wiring)), stretches, spans);
    return TRUE;
}

static gboolean is_constant(const double *samples, int count)
{
    return count < 2 || memcmp(samples, samples + 1, sizeof(double) * (count - 1)) == 0;
}

static BvMatrix *read_leads(BvWiring *wiring, int segment, BvInterval interval, GError **error)
{
    g_autoptr(BvMontage) leads = bv_montage_of_leads(wiring);
    return bv_traces_read_matrix(leads, BV_NO_FILTERS, segment, interval, NULL, error);
}

/* Without the leads that are flat in half of the spans or more. */
static BvWiring *live_wiring(BvWiring *wiring, const GArray *stretches, const GArray *spans,
                             GError **error)
{
    g_autofree gboolean *flat = g_new0(gboolean, wiring->n_leads);
    for (guint s = 0; s < spans->len; s++) {
        const BvSpan *span = &g_array_index(spans, BvSpan, s);
        g_autoptr(BvMatrix) raw =
            read_leads(wiring, g_array_index(stretches, Stretch, span->piece).segment,
                       bv_interval_around(span->middle_s, span->length_s / 2), error);
        if (!raw)
            return NULL;
        for (int i = 0; i < raw->rows; i++)
            flat[i] += is_constant(BV_ROW(raw, i), raw->cols);
    }
    int n_flat = 0;
    for (int i = 0; i < wiring->n_leads; i++)
        n_flat += flat[i] = 2 * flat[i] >= (int)spans->len;
    if (n_flat == wiring->n_leads)
        return bv_refuse(error, _("The EEG is flat there"));
    return n_flat ? bv_wiring_without(wiring, flat) : bv_wiring_ref(wiring);
}

static void exclude(BvPiece *piece, int first, int end)
{
    for (int i = MAX(first, 0); i < MIN(end, piece->data->cols); i++)
        piece->is_background[i] = FALSE;
}

static void exclude_interval(BvPiece *piece, double rate_hz, BvInterval interval)
{
    double most = piece->data->cols;
    exclude(piece, (int)CLAMP((interval.from_s - piece->start_s) * rate_hz, 0, most),
            (int)CLAMP(ceil((interval.to_s - piece->start_s) * rate_hz), 0, most));
}

static int block_length(const BvExtract *extract)
{
    return (int)MAX(BLOCK_S * extract->rate_hz, 4);
}

/* Its data are the electrodes' potentials, until the basis is known. */
static gboolean read_piece(BvExtract *extract, const BvMontage *potentials,
                           const BvLocalizeRequest *request, Stretch stretch, GError **error)
{
    BvPiece piece = {0};
    g_autoptr(BvMatrix) raw = read_leads(extract->wiring, stretch.segment, stretch.interval, error);
    piece.data = raw ? bv_traces_read_matrix(potentials, request->filters, stretch.segment,
                                             stretch.interval, &piece.start_s, error)
                     : NULL;
    if (!piece.data)
        return FALSE;
    bv_matrix_centre_rows(piece.data);
    piece.is_background = memset(g_new(guint8, raw->cols + 1), TRUE, raw->cols);
    int block = block_length(extract);
    for (int row = 0; row < raw->rows; row++)
        for (int i = 0; i + block <= raw->cols; i += block)
            if (is_constant(&BV_AT(raw, row, i), block))
                exclude(&piece, i - 2 * block, i + 3 * block); /* the filters ring at its edges */
    for (int i = 0; i < request->n_times; i++)
        exclude_interval(&piece, extract->rate_hz,
                         (BvInterval){request->times_s[i] - BEFORE_EVENT_S,
                                      request->times_s[i] + AFTER_EVENT_S});
    if (extract->is_interval)
        exclude_interval(&piece, extract->rate_hz, request->interval);
    for (guint i = 0; request->unusable && i < request->unusable->len; i++)
        exclude_interval(&piece, extract->rate_hz, g_array_index(request->unusable, BvInterval, i));
    g_array_append_val(extract->pieces, piece);
    return TRUE;
}

/* Keeps the directions that a model's field can take, and the data do take. */
static void reduce(BvExtract *extract, const BvMontage *potentials)
{
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(potentials, extract->wiring),
                        possible = bv_matrix_range(derivation);
    g_autoptr(BvMatrix) products = bv_matrix_new(derivation->rows, derivation->rows),
                        across = bv_matrix_transpose(possible);
    for (guint i = 0; i < extract->pieces->len; i++)
        bv_matrix_add_aat(products, BV_PIECE(extract, i)->data);
    g_autoptr(BvMatrix) covariance = bv_matrix_atba(across, products),
                        taken = bv_matrix_signal_space(covariance);
    extract->basis = bv_matrix_ab(taken, possible);
    extract->mixing = bv_matrix_ab(extract->basis, derivation);
    for (guint i = 0; i < extract->pieces->len; i++) {
        g_autoptr(BvMatrix) measured = BV_PIECE(extract, i)->data;
        BV_PIECE(extract, i)->data = bv_matrix_ab(extract->basis, measured);
    }
}

/* Blinks and discharges are loud as they stand; a pop or a small spike only once whitened. */
static void exclude_loud(BvExtract *extract, const BvMatrix *weighting)
{
    int block = block_length(extract);
    g_autoptr(GPtrArray) powers = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint p = 0; p < extract->pieces->len; p++) {
        const BvPiece *piece = BV_PIECE(extract, p);
        g_autoptr(BvMatrix) weighted = weighting ? bv_matrix_ab(weighting, piece->data) : NULL;
        BvMatrix *power = bv_matrix_column_powers(weighted ? weighted : piece->data);
        g_ptr_array_add(powers, power);
        for (int i = 0; i + block <= power->cols; i += block)
            if (piece->is_background[i + block / 2])
                g_array_append_val(levels, (double){bv_mean(block, power->data + i)});
    }
    const double *all = (const double *)levels->data;
    double limit = MAX(LOUD_OVER_MEDIAN * bv_quantile((int)levels->len, all, 0.5),
                       bv_quantile((int)levels->len, all, 1 - MOST_LOUD_SHARE));
    for (guint p = 0; p < powers->len; p++) {
        const BvMatrix *power = powers->pdata[p];
        for (int i = 0; i + block <= power->cols; i += block)
            if (bv_mean(block, power->data + i) > limit)
                exclude(BV_PIECE(extract, p), i - block / 2, i + block + block / 2);
    }
}

BvExtract *bv_extract_read(BvWiring *wiring, const BvLocalizeRequest *request, GPtrArray *warnings,
                           GError **error)
{
    g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(BvSpan));
    if (!bv_wiring_require(wiring, FEWEST_ELECTRODES, _("Localisation"), error) ||
        !(request->n_times ? plan_events(wiring, request, stretches, spans, warnings, error)
                           : plan_interval(wiring, request->interval, stretches, spans, error)))
        return NULL;
    g_autoptr(BvWiring) live = live_wiring(wiring, stretches, spans, error);
    if (!live)
        return NULL;
    int n_flat = wiring->n_leads - live->n_leads;
    if (n_flat)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(ngettext("%d channel is flat here, and is left out.",
                                     "%d channels are flat here, and are left out.", n_flat),
                            n_flat));
    g_autoptr(BvExtract) extract = bv_extract_new(live);
    g_autoptr(BvMontage) potentials = bv_montage_of_potentials(live);
    extract->is_interval = request->n_times == 0;
    g_array_append_vals(extract->spans, spans->data, spans->len);
    for (guint i = 0; i < stretches->len; i++)
        if (!read_piece(extract, potentials, request, g_array_index(stretches, Stretch, i), error))
            return NULL;
    reduce(extract, potentials);
    if (extract->mixing->rows < LEAST_RANK)
        return bv_refuse(
            error, _("Localisation needs at least %d independent channels, and there are %d here"),
            LEAST_RANK, extract->mixing->rows);
    exclude_loud(extract, NULL);
    g_autoptr(BvMatrix) noise = bv_extract_noise(extract, 1), whitener = bv_matrix_whitener(noise);
    exclude_loud(extract, whitener);
    return g_steal_pointer(&extract);
}
