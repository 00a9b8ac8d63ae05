#include "render/map-series.h"

#include "base/error.h"

#define CONTEXT_SHARE 0.25 /* of the span, which is traced on each side of instants */
#define LEAST_CONTEXT_S 0.05
#define MOST_POINTS 4000
#define LONGEST_OVERLAID_S 3.0
#define MOST_OVERLAID 32
#define SAMPLES_IN_A_BLOCK 2e6
#define SHARE_FOR_MAPS 0.6 /* of the work */

BvSeriesPlan bv_series_plan_span(BvMapSettings map, BvInterval span, int count)
{
    map.is_pinned = FALSE;
    map.steps = 0;
    return (BvSeriesPlan){{1, {map}}, span, count, NAN};
}

BvSeriesPlan bv_series_plan_wave(BvMapSettings map, double wave_s, double step_s, int count)
{
    int before = count / 3;
    BvInterval span = {wave_s - before * step_s, wave_s + (count - 1 - before) * step_s};
    BvSeriesPlan plan = bv_series_plan_span(map, span, count);
    plan.wave_s = wave_s;
    return plan;
}

static BvInterval planned_time(const BvMapSeries *series, int index)
{
    BvInterval span = series->plan.span;
    int count = series->plan.count;
    double length_s = bv_interval_length(span);
    if (!series->is_of_instants)
        return (BvInterval){span.from_s + length_s * index / count,
                            span.from_s + length_s * (index + 1) / count};
    double time_s = span.from_s + length_s * (count > 1 ? index / (count - 1.0) : 0.5),
           end_s = series->wiring->recording->duration_s, sample_s = 1 / series->wiring->rate_hz;
    /* A selection may reach the recording's end, which is one sample past its last. */
    return bv_interval_around(fabs(time_s - end_s) < sample_s / 2 ? end_s - sample_s : time_s, 0);
}

BvInterval bv_map_series_time(const BvMapSeries *series, int index)
{
    const BvField *field = bv_map_series_map(series, index)->field;
    if (!field || !series->is_of_instants)
        return planned_time(series, index);
    const BvMapLayout *layout = &series->plan.layout;
    return bv_interval_around(
        field->request.time_s - layout->maps[series->lead].steps * layout->step_s, 0);
}

static gboolean read_sets(BvMapSeries *series, BvMapMoment moment, const BvProgress *progress,
                          GError **error)
{
    for (int k = 0; k < series->plan.count; k++) {
        if (!bv_progress_step(progress, SHARE_FOR_MAPS * k / series->plan.count, error))
            return FALSE;
        BvInterval time = planned_time(series, k);
        moment.time_s = time.from_s;
        moment.interval = series->is_of_instants ? moment.interval : time;
        moment.previous = series->sets[k] = bv_map_set_new(&series->plan.layout, &moment);
    }
    return TRUE;
}

static void share_limits(BvMapSeries *series)
{
    for (int i = 0; i < series->plan.layout.count; i++) {
        double limit = 0;
        for (int k = 0; k < series->plan.count; k++)
            limit = series->sets[k]->fields[i] ? MAX(limit, series->sets[k]->maps[i].limit) : limit;
        for (int k = 0; limit > 0 && k < series->plan.count; k++)
            series->sets[k]->maps[i].limit = limit;
    }
}

static gboolean find_lead(BvMapSeries *series, GError **error)
{
    const GError *reason = NULL;
    for (int i = 0; i < series->plan.layout.count; i++) {
        if (series->is_of_instants && !bv_map_follows_cursor(&series->plan.layout.maps[i]))
            continue;
        for (int k = 0; k < series->plan.count; k++) {
            g_assert(series->sets[k]);
            reason = reason ? reason : series->sets[k]->errors[i];
            if (series->sets[k]->fields[i]) {
                series->lead = i;
                series->example = &series->sets[k]->maps[i];
                return TRUE;
            }
        }
    }
    g_propagate_error(error, g_error_copy(reason));
    return FALSE;
}

/* The map nearest to the wave; −1 if there is no wave. */
static int find_wave(const BvMapSeries *series)
{
    int nearest = -1;
    double least_s = INFINITY;
    for (int k = 0; k < series->plan.count; k++) {
        double away_s = fabs(bv_map_series_time(series, k).from_s - series->plan.wave_s);
        if (bv_map_series_map(series, k)->field && away_s < least_s) {
            nearest = k;
            least_s = away_s;
        }
    }
    return nearest;
}

/* The `count` electrodes at which the wave, or else any map, is largest, from the largest down.
 * Free it. */
static int *rank_electrodes(const BvMapSeries *series, int count)
{
    int n_electrodes = series->wiring->n_electrodes, *ranked = g_new0(int, count);
    g_autofree double *sizes = g_new0(double, n_electrodes);
    int wave = find_wave(series);
    for (int k = 0; k < series->plan.count; k++) {
        const BvField *field = bv_map_series_map(series, k)->field;
        for (int i = 0; field && (wave < 0 || k == wave) && i < n_electrodes; i++)
            sizes[i] = MAX(sizes[i], fabs(field->values[i]));
    }
    for (int i = 0; i < count; i++) {
        ranked[i] = bv_index_of_largest(n_electrodes, sizes);
        sizes[ranked[i]] = -1;
    }
    return ranked;
}

typedef struct {
    BvMapSeries *series;
    const int *electrodes; /* of the rows */
    gboolean is_folded;    /* each pair of points holds the extremes of many samples */
} Tracing;

static void add_block(const Tracing *tracing, const BvMatrix *block, double start_s)
{
    BvMatrix *traces = tracing->series->traces;
    BvInterval traced = tracing->series->traced;
    double rate_hz = tracing->series->wiring->rate_hz,
           per_second = (traces->cols - 1) / bv_interval_length(traced);
    for (int row = 0; row < traces->rows; row++) {
        double *points = BV_ROW(traces, row);
        for (int i = 0; i < block->cols; i++) {
            double value = BV_AT(block, tracing->electrodes[row], i),
                   at = round((start_s + i / rate_hz - traced.from_s) * per_second);
            int point = (int)CLAMP(at, 0, traces->cols - 1);
            if (tracing->is_folded) {
                points[point & ~1] = fmin(points[point & ~1], value);
                points[point | 1] = fmax(points[point | 1], value);
            } else {
                points[point] = value;
            }
        }
    }
}

/* What cannot be read stays blank; the maps of that time say why. */
static gboolean trace(const Tracing *tracing, const BvMapMoment *moment, const BvProgress *progress,
                      GError **error)
{
    const BvWiring *wiring = tracing->series->wiring;
    const BvRecording *recording = wiring->recording;
    BvInterval wanted = tracing->series->traced;
    wanted.to_s += 0.5 / wiring->rate_hz;
    double block_s = MAX(SAMPLES_IN_A_BLOCK / (wiring->rate_hz * wiring->n_leads), 4);
    for (int s = bv_recording_segment_from(recording, wanted.from_s);
         s < recording->n_segments && recording->segments[s].start_s < wanted.to_s; s++) {
        BvInterval held = bv_interval_overlap(wanted, bv_segment_interval(&recording->segments[s]));
        for (int k = 0; held.from_s + k * block_s < held.to_s; k++) {
            double start_s = held.from_s + k * block_s,
                   share = (start_s - wanted.from_s) / bv_interval_length(wanted);
            if (!bv_progress_step(progress, SHARE_FOR_MAPS + (1 - SHARE_FOR_MAPS) * share, error))
                return FALSE;
            g_autoptr(BvMatrix) block = bv_field_read_course(
                moment->reader, moment->filters, moment->beam,
                tracing->series->example->request.origin, s,
                (BvInterval){start_s, MIN(start_s + block_s, held.to_s)}, &start_s, NULL);
            if (block)
                add_block(tracing, block, start_s);
        }
    }
    return TRUE;
}

static gboolean read_traces(BvMapSeries *series, const BvMapMoment *moment,
                            const BvProgress *progress, GError **error)
{
    const BvWiring *wiring = series->wiring;
    BvInterval span = series->plan.span;
    double length_s = bv_interval_length(span), rate_hz = wiring->rate_hz;
    gboolean is_short = length_s <= LONGEST_OVERLAID_S;
    double context_s =
        series->is_of_instants && is_short ? MAX(CONTEXT_SHARE * length_s, LEAST_CONTEXT_S) : 0;
    /* The points lie on the samples of the first map. */
    double anchor_s = series->is_of_instants ? series->example->field->request.time_s : 0,
           first = floor((span.from_s - context_s - anchor_s) * rate_hz),
           last = MAX(ceil((span.to_s + context_s - anchor_s) * rate_hz), first + 1);
    series->traced = (BvInterval){anchor_s + first / rate_hz, anchor_s + last / rate_hz};
    int rows = is_short && series->is_of_instants ? MIN(wiring->n_electrodes, MOST_OVERLAID) : 1;
    g_autofree int *electrodes = rank_electrodes(series, rows);
    series->electrode = electrodes[0];
    series->traces = bv_matrix_new(rows, (int)MIN(last - first + 1, MOST_POINTS));
    for (int i = 0; i < rows * series->traces->cols; i++)
        series->traces->data[i] = NAN;
    return trace(&(Tracing){series, electrodes, last - first >= MOST_POINTS}, moment, progress,
                 error);
}

BvMapSeries *bv_map_series_new(BvWiring *wiring, const BvSeriesPlan *plan, BvMapMoment moment,
                               const BvProgress *progress, GError **error)
{
    g_assert(plan->count >= 1 && plan->layout.count >= 1);
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, error);
    if (!reader)
        return NULL;
    reader->kept = bv_kept_samples_new();
    moment.reader = reader;
    moment.most_samples = 0;
    g_autoptr(BvMapSeries) series = g_atomic_rc_box_new0(BvMapSeries);
    *series = (BvMapSeries){*plan, bv_wiring_ref(wiring),
                            moment.clock ? g_date_time_ref(moment.clock) : NULL,
                            .sets = g_new0(BvMapSet *, plan->count)};
    for (int i = 0; i < plan->layout.count; i++)
        series->is_of_instants |= bv_map_follows_cursor(&plan->layout.maps[i]);
    if (!read_sets(series, moment, progress, error) || !find_lead(series, error))
        return NULL;
    share_limits(series);
    return read_traces(series, &moment, progress, error) ? g_steal_pointer(&series) : NULL;
}

BvMapSeries *bv_map_series_ref(BvMapSeries *series)
{
    return g_atomic_rc_box_acquire(series);
}

static void clear_series(gpointer data)
{
    BvMapSeries *series = data;
    for (int k = 0; k < series->plan.count; k++)
        g_clear_pointer(&series->sets[k], bv_map_set_free);
    g_free(series->sets);
    g_clear_pointer(&series->traces, bv_matrix_free);
    g_clear_pointer(&series->clock, g_date_time_unref);
    bv_wiring_unref(series->wiring);
}

void bv_map_series_unref(BvMapSeries *series)
{
    g_atomic_rc_box_release_full(series, clear_series);
}
