/* BIDS does not say whether onsets count a pause, and converters differ. All times here are in the
 * file's own seconds, as the notes are. */
#include "recording/bids-events.h"

#include "base/error.h"
#include "base/table.h"
#include "base/text.h"
#include "recording/events.h"

#include <math.h>

#define SAMPLE_SLACK 1.5 /* they are counted from 0 or from 1 */

typedef enum { UNDECIDED, COUNTS_GAPS, SKIPS_GAPS } Reading;

typedef struct {
    const BvRecording *recording;
    double rate_hz;
    double *recorded_s; /* before each segment, and then in all */
} Axis;

/* What a row says besides its event. */
typedef struct {
    double onset_s, sample; /* the sample may be NaN */
    const char *value;      /* interned; or NULL */
} Extras;

static int compare_extras(gconstpointer a, gconstpointer b)
{
    double x = ((const Extras *)a)->onset_s, y = ((const Extras *)b)->onset_s;
    return (x > y) - (x < y);
}

/* In the order of bv_events_read. */
static GArray *read_extras(const char *path)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(Extras));
    g_autoptr(BvTable) table = bv_table_open(path, NULL);
    int onset = -1, sample = -1, value = -1;
    for (GStrv row; table && (row = bv_table_next(table));) {
        Extras extras = {0};
        if (onset < 0) {
            onset = bv_table_column(row, "onset");
            sample = bv_table_column(row, "sample");
            value = bv_table_column(row, "value");
        } else if (bv_text_to_number(bv_table_cell(row, onset), &extras.onset_s)) {
            if (!bv_text_to_number(bv_table_cell(row, sample), &extras.sample))
                extras.sample = NAN;
            if (!bv_table_is_absent(bv_table_cell(row, value)))
                extras.value = g_intern_string(bv_table_cell(row, value));
            g_array_append_val(all, extras);
        }
    }
    g_array_sort(all, compare_extras);
    return all;
}

static Axis measure_axis(const BvRecording *recording)
{
    Axis axis = {recording, 0, g_new0(double, recording->n_segments + 1)};
    for (int i = 0; i < recording->n_channels; i++)
        axis.rate_hz = MAX(axis.rate_hz, recording->channels[i].rate_hz * recording->time_stretch);
    for (int i = 0; i < recording->n_segments; i++)
        axis.recorded_s[i + 1] =
            axis.recorded_s[i] + recording->segments[i].duration_s / recording->time_stretch;
    return axis;
}

/* An onset that was rounded down still belongs to the first sample after a pause. */
static double true_time(const Axis *axis, double recorded_s)
{
    int low = 0, high = axis->recording->n_segments;
    while (high - low > 1) {
        int middle = low + (high - low) / 2;
        if (axis->recorded_s[middle] <= recorded_s + 0.5 / axis->rate_hz)
            low = middle;
        else
            high = middle;
    }
    double within_s = recorded_s - axis->recorded_s[low];
    return axis->recording->segments[low].start_s / axis->recording->time_stretch +
           (low > 0 ? fmax(within_s, 0) : within_s);
}

static Reading by_votes(int for_skipping)
{
    return for_skipping > 0 ? SKIPS_GAPS : for_skipping < 0 ? COUNTS_GAPS : UNDECIDED;
}

static int count_repeats(const GArray *markers, const GArray *events)
{
    g_autoptr(GArray) all = bv_annotations_new();
    bv_annotations_append(all, markers);
    return (int)bv_annotations_merge(all, events);
}

static Reading by_samples(const Axis *axis, const GArray *extras)
{
    /* MNE-Python fills the pauses of these formats, and counts those samples too. */
    if (axis->recording->parser == &bv_fif_parser || axis->recording->parser == &bv_mff_parser)
        return UNDECIDED;
    double slack_s = BV_STAMP_ROUNDING_S + SAMPLE_SLACK / axis->rate_hz;
    int votes = 0;
    for (guint i = 0; i < extras->len; i++) {
        const Extras *row = &g_array_index(extras, Extras, i);
        double recorded_s = row->sample / axis->rate_hz;
        votes += (fabs(row->onset_s - recorded_s) <= slack_s) -
                 (fabs(row->onset_s - true_time(axis, recorded_s)) <= slack_s);
    }
    return by_votes(votes);
}

static gboolean is_in_gap(const BvRecording *recording, double time_s)
{
    time_s = (time_s + BV_STAMP_ROUNDING_S) * recording->time_stretch;
    int segment = bv_recording_segment_from(recording, time_s);
    return segment > 0 && segment < recording->n_segments &&
           time_s < recording->segments[segment].start_s &&
           time_s > recording->segments[segment - 1].start_s +
                        recording->segments[segment - 1].duration_s +
                        2 * BV_STAMP_ROUNDING_S * recording->time_stretch;
}

/* The surest evidence first. `moved` are the events as they lie if their onsets skip the gaps. */
static Reading choose_reading(const Axis *axis, const GArray *events, const GArray *moved,
                              const GArray *extras)
{
    const BvRecording *recording = axis->recording;
    Reading reading =
        by_votes(count_repeats(recording->notes, moved) - count_repeats(recording->notes, events));
    int places = 0;
    for (guint i = 0; i < events->len; i++) {
        double onset_s = g_array_index(events, BvAnnotation, i).onset_s;
        if (onset_s > axis->recorded_s[recording->n_segments] + BV_STAMP_ROUNDING_S)
            places -= onset_s * recording->time_stretch <= recording->duration_s;
        else
            places += is_in_gap(recording, onset_s);
    }
    if (reading == UNDECIDED && places >= 0)
        reading = by_samples(axis, extras);
    return reading == UNDECIDED ? by_votes(places) : reading;
}

/* Gives `events` or a moved copy, with a new reference. */
static GArray *place_events(BvRecording *recording, GArray *events, const GArray *extras)
{
    if (recording->n_segments < 2)
        return g_array_ref(events);
    Axis axis = measure_axis(recording);
    g_autoptr(GArray) moved = bv_annotations_new();
    bv_annotations_append(moved, events);
    gboolean differ = FALSE;
    for (guint i = 0; i < moved->len; i++) {
        double *onset_s = &g_array_index(moved, BvAnnotation, i).onset_s;
        double true_s = true_time(&axis, *onset_s);
        differ |= true_s - *onset_s > 1 / axis.rate_hz;
        *onset_s = true_s;
    }
    Reading reading = differ ? choose_reading(&axis, events, moved, extras) : COUNTS_GAPS;
    g_free(axis.recorded_s);
    if (reading == UNDECIDED)
        bv_recording_warn(
            recording, _("The onsets in events.tsv are assumed to include the time of any gaps."));
    if (reading == SKIPS_GAPS)
        bv_recording_warn(recording, _("The onsets in events.tsv count only recorded time, so the "
                                       "events after a gap are moved to their samples."));
    return g_array_ref(reading == SKIPS_GAPS ? moved : events);
}

gboolean bv_bids_read_events(BvRecording *recording, const char *path, GError **error)
{
    g_autoptr(GArray) events = bv_events_read(path, error);
    if (!events || !bv_limit_annotations(events->len + recording->notes->len, error))
        return FALSE;
    g_autoptr(GArray) extras = read_extras(path);
    for (guint i = 0; extras->len == events->len && i < events->len; i++)
        g_array_index(events, BvAnnotation, i).code = g_array_index(extras, Extras, i).value;
    g_autoptr(GArray) placed = place_events(recording, events, extras);
    g_autofree char *doubt = bv_events_check_onsets(placed, recording);
    if (doubt)
        bv_recording_warn(recording, "events.tsv: %s", doubt);
    bv_annotations_merge(recording->notes, placed);
    return TRUE;
}
