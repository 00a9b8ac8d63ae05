/* Text recordings: a rate and gaps from a column of times, which may be rounded, or be the moments
 * at which a computer received the samples by radio. */
#include "recording/formats/sheet.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define DAY_S 86400
#define WORST_JITTER_S 1.0
#define LONGEST_LAG 1024
#define STEPS_TO_SAMPLE 1001

gboolean bv_sheet_parse_clock(const char *text, double *time_s, GDateTime **date)
{
    const char *colon = strchr(text, ':'), *clock = colon;
    while (clock && clock > text && g_ascii_isdigit(clock[-1]))
        clock--;
    if (clock == colon)
        return FALSE;
    /* Whatever follows the digits is a zone, which is the same in every row. */
    g_autofree char *digits = g_strndup(clock, strspn(clock, "0123456789:.,"));
    g_auto(GStrv) parts = g_strsplit(digits, ":", 3);
    double seconds = 0, part;
    for (int i = 0; parts[i]; i++) {
        if (!bv_text_to_number(parts[i], &part) || part > BV_LONGEST_S)
            return FALSE;
        seconds = 60 * seconds + part;
    }
    if (strcasestr(clock, "AM") || strcasestr(clock, "PM"))
        seconds = fmod(seconds, DAY_S / 2.0) + (strcasestr(clock, "PM") ? DAY_S / 2.0 : 0);
    int day[3];
    if (clock > text && bv_text_integers(text, 3, day) == 3 &&
        day[0] > 31) { /* only ISO is certain */
        g_autoptr(GDateTime) midnight = g_date_time_new_utc(day[0], day[1], day[2], 0, 0, 0);
        if (midnight && date)
            *date = g_date_time_add_seconds(midnight, seconds);
        seconds += midnight ? (double)g_date_time_to_unix(midnight) : 0;
    }
    *time_s = seconds;
    return TRUE;
}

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

gboolean bv_sheet_check_pace(const BvSheet *sheet, GError **error)
{
    if (sheet->times->len < 2 || sheet->stated_rate_hz > 0)
        return TRUE;
    double unit_s = sheet->time_unit_s > 0 ? sheet->time_unit_s : 1; /* no guess is larger */
    double step_s = unit_s * typical_step((const double *)sheet->times->data, sheet->times->len);
    return !(step_s > 0 && step_s < 0.99 / BV_MAX_RATE_HZ) || bv_limit_rate(1 / step_s, error);
}

/* For a heading that gives no unit. 0 if the column may just as well count the samples. */
static double guess_unit(BvRecording *recording, double first, double step)
{
    if (first > 1e11) /* since 1970 */
        return first > 1e17 ? 1e-9 : first > 1e14 ? 1e-6 : 1e-3;
    if (step < 0.1)
        return 1;
    if (step == 1)
        return 0;
    bv_recording_warn(recording, _("The times have no unit, and are taken as milliseconds."));
    return 1e-3;
}

/* Jitter gives short steps as well as long ones; without it, one missing row is a gap. */
static double gap_threshold(const double *times, gint64 count, double step)
{
    gint64 n_short = 0;
    for (gint64 i = 1; i < count; i++)
        n_short +=
            times[i] - times[i - 1] < 0.4 * step && times[i] - times[i - 1] > -WORST_JITTER_S;
    return n_short > count / 10000 ? MAX(WORST_JITTER_S, 2 * step) : 0.75 * step;
}

/* Stamps the jumps, and measures the rate between them. A whole number is preferred wherever the
 * unevenness of the times allows it. */
static gboolean measure(BvRaw *raw, const double *times, double step, GError **error)
{
    double threshold = gap_threshold(times, raw->n_samples, step), span = 0, n_steps = 0,
           unevenness = 0;
    for (gint64 i = 0; i < raw->n_samples; i++) {
        double slip = i ? fabs(times[i] - times[i - 1] - step) : INFINITY;
        if (slip > threshold) {
            if (!bv_raw_add_stamp(raw, (BvRawStamp){i, times[i], TRUE}, error))
                return FALSE;
            continue;
        }
        span += times[i] - times[i - 1];
        n_steps++;
        unevenness = MAX(unevenness, slip);
    }
    double rate_hz = span > 0 ? n_steps / span : 0;
    double doubt = MAX(2 * unevenness * raw->stamps->len / span, 1e-6);
    raw->rate_hz =
        fabs(round(rate_hz) / rate_hz - 1) <= MIN(doubt, 0.01) ? round(rate_hz) : rate_hz;
    return TRUE;
}

gboolean bv_sheet_follow_times(BvRecording *recording, BvSheet *sheet, GError **error)
{
    BvRaw *raw = recording->reader_state;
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
            fabs(times[i - 1] - times[i] - DAY_S) < 3600) { /* a clock has passed midnight */
            days_s += DAY_S;
            times[i] += DAY_S;
        }
    }
    return measure(raw, times, step * unit_s, error);
}
