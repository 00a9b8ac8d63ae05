#include "epochs/samples.h"

#include "base/error.h"
#include "signal/decimated.h"

#define AROUND_WAVE_S 40.0
#define AROUND_SEVERAL_S 60.0 /* of all pieces together */
#define LEAST_AROUND_S 10.0
#define LONGEST_BACKGROUND_S 120.0
#define LEAST_PIECE_S 2.0
/* A piece is centred on a multiple of this, so that nearby clicks read the same samples. */
#define ANCHOR_SHARE 0.1 /* of its length */
#define MOST_WAVES 100
#define MOST_OTHER_EPOCHS 40 /* each costs two margins */
#define FEWEST_SAMPLES 12
/* Of all leads. Very dense, fast recordings get less time around their waves. */
#define AFFORDABLE_RECORDED 16e6
#define AFFORDABLE_DECIMATED 4e6
#define MOST_IN_INTERVAL 12e6

typedef struct {
    int segment;
    BvInterval interval;
} Stretch;

typedef struct {
    const BvWiring *wiring;
    int stride;
    GArray *stretches;
    BvSamples *samples;
} Plan;

static int compare_times(gconstpointer a, gconstpointer b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int compare_stretches(gconstpointer a, gconstpointer b)
{
    return compare_times(&((const Stretch *)a)->interval.from_s,
                         &((const Stretch *)b)->interval.from_s);
}

static double seconds_in(const Plan *plan, double n_decimated)
{
    return n_decimated * plan->stride / (plan->wiring->rate_hz * plan->wiring->n_leads);
}

static double affordable_s(const Plan *plan, double wanted_s)
{
    double most = MIN(AFFORDABLE_RECORDED / plan->stride, AFFORDABLE_DECIMATED);
    return MIN(wanted_s, MAX(seconds_in(plan, most), LEAST_AROUND_S));
}

/* Near an end of the segment the stretch slides inwards, and keeps its length. */
static void add_stretch(Plan *plan, int segment, double middle_s, double length_s)
{
    BvInterval whole = bv_segment_interval(&plan->wiring->recording->segments[segment]);
    double from_s = MAX(MIN(middle_s - length_s / 2, whole.to_s - length_s), whole.from_s);
    Stretch stretch = {segment, {from_s, MIN(from_s + length_s, whole.to_s)}};
    g_array_append_val(plan->stretches, stretch);
}

/* An epoch, or any segment too short to show the background, is joined by its neighbours. */
static void add_surroundings(Plan *plan, int segment, double middle_s, double length_s)
{
    const BvRecording *recording = plan->wiring->recording;
    double taken_s = recording->segments[segment].duration_s;
    add_stretch(plan, segment, middle_s, length_s);
    if (taken_s >= LEAST_AROUND_S)
        return;
    for (int step = 2, count = 0; step < 2 * recording->n_segments && count < MOST_OTHER_EPOCHS &&
                                  length_s - taken_s >= LEAST_PIECE_S;
         step++) {
        int other = segment + (step % 2 ? step / 2 : -step / 2);
        if (other < 0 || other >= recording->n_segments)
            continue;
        if (recording->segments[other].duration_s < 2 * BV_BLOCK_S)
            continue;
        add_stretch(plan, other, middle_s, length_s - taken_s);
        taken_s += recording->segments[other].duration_s;
        count++;
    }
}

static gboolean plan_waves(Plan *plan, const BvEpochRequest *request, GPtrArray *warnings,
                           GError **error)
{
    g_autoptr(GArray) asked = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(asked, request->times_s, request->n_times);
    g_array_sort(asked, compare_times);
    int count = (int)CLAMP(seconds_in(plan, AFFORDABLE_DECIMATED) / (2 * LEAST_PIECE_S), 1,
                           MIN(request->n_times, MOST_WAVES));
    double length_s = MAX(affordable_s(plan, count == 1 ? AROUND_WAVE_S : AROUND_SEVERAL_S) / count,
                          LEAST_PIECE_S);
    double anchor_s = ANCHOR_SHARE * length_s, last_s = -INFINITY;
    for (int i = 0; i < count; i++) {
        double time_s = g_array_index(asked, double, (gint64)i * request->n_times / count);
        int segment;
        if (!bv_traces_locate(plan->wiring->recording, plan->wiring->rate_hz, &time_s, &segment,
                              error))
            return FALSE;
        if (time_s == last_s) /* a wave that is marked twice is no more evidence */
            continue;
        add_surroundings(plan, segment, anchor_s * round(time_s / anchor_s), length_s);
        g_array_append_val(plan->samples->times_s, time_s);
        last_s = time_s;
    }
    if (count < request->n_times)
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("Of the %d events, %d that are evenly spread were used."),
                                        request->n_times, count));
    return TRUE;
}

/* Cuts `interval` to the one segment that it meets. −1 if there is none, and −2 if several. */
static int segment_of(const BvRecording *recording, BvInterval *interval)
{
    int segment = bv_recording_segment_from(recording, interval->from_s);
    if (segment == recording->n_segments || recording->segments[segment].start_s >= interval->to_s)
        return -1;
    if (segment + 1 < recording->n_segments &&
        recording->segments[segment + 1].start_s < interval->to_s)
        return -2;
    *interval = bv_interval_overlap(*interval, bv_segment_interval(&recording->segments[segment]));
    return segment;
}

static gboolean plan_interval(Plan *plan, BvInterval interval, GError **error)
{
    if (bv_interval_length(interval) == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("There is no event or interval to localise"));
    int segment = segment_of(plan->wiring->recording, &interval);
    if (segment < 0)
        return bv_fail(error, BV_ERROR_INPUT, "%s",
                       segment == -1 ? _("Nothing was recorded in that interval")
                                     : _("That interval spans a gap"));
    double length_s = bv_interval_length(interval), most_s = seconds_in(plan, MOST_IN_INTERVAL),
           count = floor(length_s * plan->wiring->rate_hz / plan->stride);
    if (count < FEWEST_SAMPLES)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("That interval has too few samples for a covariance: %.0f, and %d are needed"), count,
            FEWEST_SAMPLES);
    if (length_s > most_s)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("That interval is too long to localise: the most is %.0f s here"),
                       floor(most_s));
    add_surroundings(plan, segment, interval.from_s + length_s / 2,
                     MIN(length_s + affordable_s(plan, AROUND_SEVERAL_S), most_s));
    plan->samples->interval = interval;
    return TRUE;
}

static gboolean plan_background(Plan *plan, BvInterval chosen, GError **error)
{
    if (bv_interval_length(chosen) == 0)
        return TRUE;
    int segment = segment_of(plan->wiring->recording, &chosen);
    if (segment < 0)
        return bv_fail(error, BV_ERROR_INPUT, "%s",
                       segment == -1
                           ? _("Nothing was recorded in the interval chosen as background")
                           : _("The interval chosen as background spans a gap"));
    chosen.to_s = MIN(chosen.to_s, chosen.from_s + affordable_s(plan, LONGEST_BACKGROUND_S));
    add_stretch(plan, segment, (chosen.from_s + chosen.to_s) / 2,
                MAX(bv_interval_length(chosen), LEAST_PIECE_S));
    plan->samples->background = chosen;
    return TRUE;
}

/* Two margins are longer than a short way between stretches, so those become one. */
static void join_stretches(GArray *stretches)
{
    g_array_sort(stretches, compare_stretches);
    for (guint i = 1; i < stretches->len;) {
        Stretch *last = &g_array_index(stretches, Stretch, i - 1), *next = last + 1;
        if (next->segment != last->segment ||
            next->interval.from_s > last->interval.to_s + 2 * BV_MARGIN_BLOCKS * BV_BLOCK_S) {
            i++;
            continue;
        }
        last->interval.to_s = MAX(last->interval.to_s, next->interval.to_s);
        g_array_remove_index(stretches, i);
    }
}

static void place_piece(BvSamples *samples, const BvPiece *piece, const BvDecimated *read)
{
    int length = samples->timebase->block_length, margin = BV_MARGIN_BLOCKS * length;
    for (int lead = 0; lead < read->samples->rows; lead++) {
        const double *in = BV_ROW(read->samples, lead);
        double *out = &BV_AT(samples->leads, lead, piece->first), mean = bv_mean(piece->count, in);
        for (int i = 0; i < piece->count; i++)
            out[i] = in[i] - mean;
        bv_mirror(out, piece->count, margin, margin);
        for (int i = 0; i < margin; i++) {
            double x = (double)i / margin, fade = x * x * (3 - 2 * x);
            out[i - margin] *= fade;
            out[piece->count + margin - 1 - i] *= fade;
        }
        bv_axpy(read->flat->cols, 1, BV_ROW(read->flat, lead),
                &BV_AT(samples->flat, lead, piece->first / length));
    }
}

static gboolean read_stretches(Plan *plan, BvFilterSettings filters, GCancellable *cancellable,
                               GError **error)
{
    BvSamples *samples = plan->samples;
    BvTimebase *timebase = samples->timebase;
    g_autoptr(GArray) all = g_array_new(FALSE, TRUE, sizeof(BvDecimated));
    g_array_set_clear_func(all, (GDestroyNotify)bv_decimated_clear);
    g_array_set_size(all, plan->stretches->len);
    for (guint i = 0; i < all->len; i++) {
        Stretch stretch = g_array_index(plan->stretches, Stretch, i);
        BvDecimated *read = &g_array_index(all, BvDecimated, i);
        if (!bv_decimated_read(read, plan->wiring, filters, stretch.segment, stretch.interval,
                               plan->stride, timebase->block_length, cancellable, error))
            return FALSE;
        bv_timebase_append(timebase, read->start_s, read->samples->cols);
    }
    samples->leads =
        bv_matrix_new(plan->wiring->n_leads, timebase->n_blocks * timebase->block_length);
    samples->flat = bv_matrix_new(plan->wiring->n_leads, timebase->n_blocks);
    for (guint i = 0; i < all->len; i++)
        place_piece(samples, BV_PIECE(timebase, i), &g_array_index(all, BvDecimated, i));
    return TRUE;
}

BvSamples *bv_samples_read(const BvWiring *wiring, const BvEpochRequest *request,
                           GPtrArray *warnings, GCancellable *cancellable, GError **error)
{
    int stride = request->keeps_rate ? 1 : bv_decimation_stride(wiring->rate_hz, request->filters);
    g_autoptr(BvSamples) samples = g_new0(BvSamples, 1);
    samples->timebase = bv_timebase_new(wiring->rate_hz / stride);
    samples->times_s = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
    Plan plan = {wiring, stride, stretches, samples};
    if (!(request->n_times ? plan_waves(&plan, request, warnings, error)
                           : plan_interval(&plan, request->interval, error)) ||
        !plan_background(&plan, request->background, error))
        return NULL;
    join_stretches(stretches);
    samples->reduced = request->filters.reduced;
    return read_stretches(&plan, request->filters, cancellable, error) ? g_steal_pointer(&samples)
                                                                       : NULL;
}

void bv_samples_free(BvSamples *samples)
{
    g_clear_pointer(&samples->timebase, bv_timebase_free);
    bv_matrix_free(samples->leads);
    bv_matrix_free(samples->flat);
    g_array_unref(samples->times_s);
    g_free(samples);
}
