/* Text recordings: a rate and gaps from a column of times, which may be rounded, or be the moments
 * at which a computer received the samples by radio. */
#include "recording/formats/sheet.h"

#include "base/error.h"

#include <math.h>

#define DAY_S 86400
#define HOUR_S 3600
#define WORST_JITTER_S 1.0
#define COARSE_TICK_S 0.5
#define LONGEST_LAG 1024
#define STEPS_TO_SAMPLE 1001

/* The median over many stretches, so that neither gaps nor jitter count. */
static double typical_step(const double *times, gint64 count)
{
    gint64 lag = CLAMP(count / 16, 1, LONGEST_LAG);
    for (;; lag *= 2) {
        int n = (int)MIN(count - lag, STEPS_TO_SAMPLE);
        double steps[STEPS_TO_SAMPLE];
        for (int k = 0; k < n; k++) {
            gint64 i = (count - lag) * k / n;
            steps[k] = (times[i + lag] - times[i]) / (double)lag;
        }
        double step = bv_quantile(n, steps, 0.5);
        if (step != 0 || 2 * lag >= count)
            return step;
    }
}

static double median_of(GArray *values)
{
    return values->len ? bv_quantile((int)values->len, (const double *)values->data, 0.5) : 0;
}

/* Some programs stamp only the first row of a packet. The others go on at the usual pace. */
static void fill_in_times(GArray *array)
{
    double *times = (double *)array->data;
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(double));
    gint64 known = -1;
    for (gint64 i = 0; i < array->len && steps->len < STEPS_TO_SAMPLE; i++) {
        if (isnan(times[i]))
            continue;
        if (known >= 0)
            g_array_append_vals(steps, &(double){(times[i] - times[known]) / (double)(i - known)},
                                1);
        known = i;
    }
    double step = median_of(steps);
    if (known < 0 && array->len > 0)
        times[known = 0] = 0;
    for (gint64 i = 1; i < array->len; i++)
        times[i] = isnan(times[i]) ? times[i - 1] + step : times[i];
    for (gint64 i = known; i-- > 0;)
        times[i] = isnan(times[i]) ? times[i + 1] - step : times[i];
}

/* Spreadsheets count days from 1900. As seconds, such times would rise absurdly slowly. */
static gboolean are_days(double first, double step)
{
    return first > 30000 && first < 70000 && step < 1.5 / DAY_S;
}

gboolean bv_sheet_check_pace(BvSheet *sheet, GError **error)
{
    fill_in_times(sheet->times);
    if (sheet->times->len < 2 || sheet->stated_rate_hz > 0)
        return TRUE;
    const double *times = (const double *)sheet->times->data;
    double step = typical_step(times, sheet->times->len);
    double largest_guess_s = are_days(times[0], step) ? DAY_S : 1;
    double step_s = step * (sheet->time_unit_s > 0 ? sheet->time_unit_s : largest_guess_s);
    return !(step_s > 0 && step_s < 0.99 / BV_MAX_RATE_HZ) || bv_limit_rate(1 / step_s, error);
}

/* For a heading that gives no unit. 0 if the column may just as well count the samples. */
static double guess_unit(BvRecording *recording, double first, double step)
{
    if (are_days(first, step)) {
        bv_recording_warn(recording, _("The times have no unit, and are taken as days."));
        return DAY_S;
    }
    if (first > 1e11) /* since 1970 */
        return first > 1e17 ? 1e-9 : first > 1e14 ? 1e-6 : 1e-3;
    if (step < 0.1 || (first > 1e9 && first < 4e9 && step < 1.5)) /* seconds since 1970 */
        return 1;
    if (step == 1)
        return 0;
    bv_recording_warn(recording, _("The times have no unit, and are taken as milliseconds."));
    return 1e-3;
}

typedef struct {
    double *times; /* in seconds */
    gint64 count;
    double step; /* roughly */
    double tick; /* between the times, where rows mostly share theirs; otherwise 0 */
} Times;

/* The first row after `from` that has another time, or `end`. */
static gint64 next_tick(const Times *t, gint64 from, gint64 end)
{
    gint64 i = from + 1;
    while (i < end && t->times[i] == t->times[from])
        i++;
    return i;
}

static double find_tick(const Times *t)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(double));
    gint64 i = 0;
    while (steps->len < STEPS_TO_SAMPLE && (i = next_tick(t, i, t->count)) < t->count) {
        double step = fabs(t->times[i] - t->times[i - 1]);
        g_array_append_val(steps, step);
    }
    return i > 2 * (gint64)steps->len ? median_of(steps) : 0;
}

/* Jitter gives short steps as well as long ones; without it, one missing row is a gap. */
static double gap_threshold(const Times *t)
{
    gint64 n_short = 0;
    for (gint64 i = 1; i < t->count; i++) {
        double step = t->times[i] - t->times[i - 1];
        n_short += step < 0.4 * t->step && step > -WORST_JITTER_S;
    }
    return n_short > t->count / 10000 ? fmax(WORST_JITTER_S, fmax(2 * t->step, 1.3 * t->tick))
                                      : 0.75 * t->step;
}

/* Summer time starts and ends on the hour. `origin_s` is the clock's time at the first row. */
static void pass_clock_changes(BvRecording *recording, const Times *t, double origin_s)
{
    double margin = fmax(WORST_JITTER_S, t->tick) + t->step, shift = 0;
    gboolean has_changed = FALSE, may_have_changed = FALSE;
    for (gint64 i = 1; i < t->count; i++) {
        double slip = t->times[i] - shift - t->times[i - 1];
        if (fabs(fabs(slip) - HOUR_S) <= margin) {
            gboolean is_on_the_hour = fabs(remainder(origin_s + t->times[i], HOUR_S)) <= margin;
            shift += is_on_the_hour ? copysign(HOUR_S, slip) : 0;
            has_changed |= is_on_the_hour;
            may_have_changed |= !is_on_the_hour;
        }
        t->times[i] -= shift;
    }
    if (has_changed)
        bv_recording_warn(recording, _("The clock jumps by an hour, which is taken for a change of "
                                       "summer time and not for a gap."));
    if (may_have_changed)
        bv_recording_warn(recording, _("The times jump by an hour. If the clock was only reset, "
                                       "later times are shifted."));
}

typedef struct {
    double span, n_steps, unevenness;
    GArray *tick_rows; /* double: how many rows each whole tick has */
} Pace;

/* Rows that share a time are placed exactly only where it changes, so the ends do not count. */
static void add_pace(Pace *pace, const Times *t, gint64 first, gint64 end)
{
    gint64 from = t->tick > 0 ? next_tick(t, first, end) : first;
    for (gint64 to; (to = t->tick > 0 ? next_tick(t, from, end) : from + 1) < end; from = to) {
        double rows = (double)(to - from), step = t->times[to] - t->times[from];
        pace->span += step;
        pace->n_steps += rows;
        pace->unevenness = MAX(pace->unevenness, fabs(step - t->step));
        if (t->tick >= COARSE_TICK_S)
            g_array_append_val(pace->tick_rows, rows);
    }
}

/* Where most ticks have one number of rows and a few have far less, samples were lost. */
static void allow_for_losses(BvRecording *recording, const Times *t, Pace *pace)
{
    double usual = median_of(pace->tick_rows), worst = 0;
    guint n_usual = 0;
    for (guint i = 0; i < pace->tick_rows->len; i++) {
        n_usual += g_array_index(pace->tick_rows, double, i) == usual;
        worst = fmax(worst, fabs(g_array_index(pace->tick_rows, double, i) - usual));
    }
    if (worst <= 1)
        return;
    bv_recording_warn(recording,
                      _("The times change only every %g s, after unequal numbers of rows. The rows "
                        "are spread evenly, so times may shift."),
                      t->tick);
    if (4 * n_usual >= 3 * pace->tick_rows->len)
        pace->span = pace->n_steps * t->tick / usual;
}

/* A part that starts within a tick is timed from the tick's end. */
static void refine_stamps(BvRaw *raw, const Times *t)
{
    for (guint i = 0; i < raw->stamps->len; i++) {
        BvRawStamp *stamp = &g_array_index(raw->stamps, BvRawStamp, i);
        gint64 end = i + 1 < raw->stamps->len ? stamp[1].sample : t->count;
        gint64 next = next_tick(t, stamp->sample, end);
        if (next < end)
            stamp->time_s = t->times[next] - (double)(next - stamp->sample) / raw->rate_hz;
    }
}

/* Stamps the jumps, and measures the rate between them. A whole number is preferred wherever the
 * unevenness of the times allows it. */
static gboolean measure(BvRecording *recording, const Times *t, GError **error)
{
    BvRaw *raw = recording->parser_state;
    g_autoptr(GArray) tick_rows = g_array_new(FALSE, FALSE, sizeof(double));
    Pace pace = {.tick_rows = tick_rows};
    double threshold = gap_threshold(t);
    for (gint64 first = 0, i = 1; i <= t->count; i++) {
        if (i < t->count && fabs(t->times[i] - t->times[i - 1] - t->step) <= threshold)
            continue;
        if (!bv_raw_add_stamp(raw, (BvRawStamp){first, t->times[first], TRUE}, error))
            return FALSE;
        add_pace(&pace, t, first, i);
        first = i;
    }
    allow_for_losses(recording, t, &pace);
    if (!(pace.span > 0))
        return TRUE;
    double rate_hz = pace.n_steps / pace.span;
    double doubt = MAX(2 * pace.unevenness * raw->stamps->len / pace.span, 1e-6);
    raw->rate_hz =
        fabs(round(rate_hz) / rate_hz - 1) <= MIN(doubt, 0.01) ? round(rate_hz) : rate_hz;
    if (t->tick >= COARSE_TICK_S)
        refine_stamps(raw, t);
    return TRUE;
}

gboolean bv_sheet_follow_times(BvRecording *recording, BvSheet *sheet, GError **error)
{
    fill_in_times(sheet->times);
    double *times = (double *)sheet->times->data;
    gint64 count = sheet->times->len;
    double step = count > 1 ? typical_step(times, count) : 0;
    if (!(step > 0)) {
        if (count > 1)
            bv_recording_warn(recording, _("The times do not rise, and are ignored."));
        return TRUE;
    }
    double unit_s =
        sheet->time_unit_s > 0 ? sheet->time_unit_s : guess_unit(recording, times[0], step);
    if (unit_s == 0)
        return TRUE;
    double origin = times[0], days_s = 0;
    for (gint64 i = 0; i < count; i++) {
        times[i] = (times[i] - origin) * unit_s + days_s;
        if (origin * unit_s > BV_LONGEST_S) /* since 1970, which a double holds to a microsecond */
            times[i] = round(times[i] * 1e6) / 1e6;
        if (i > 0 &&
            fabs(times[i - 1] - times[i] - DAY_S) < HOUR_S) { /* a clock has passed midnight */
            days_s += DAY_S;
            times[i] += DAY_S;
        }
    }
    Times t = {times, count, step * unit_s};
    t.tick = find_tick(&t);
    if (sheet->is_local_clock)
        pass_clock_changes(recording, &t, origin);
    return measure(recording, &t, error);
}
