#include "detect/runs.h"

#include "base/error.h"
#include "base/matrix.h"

#include <math.h>

#define INTERVALS (BV_SHORTEST_RUN - 1)
#define LONGEST_CYCLE_S 4
#define MOST_DEVIATION 0.25
#define LONGEST_PAUSE 3.4 /* cycles: two events in a row may be missed */
#define MOST_DRIFT 1.5    /* of the cycle, across a pause */

static double median_interval(const double *peaks_s, int count)
{
    g_autofree double *intervals = g_new(double, count - 1);
    for (int i = 0; i < count - 1; i++)
        intervals[i] = peaks_s[i + 1] - peaks_s[i];
    return bv_quantile(count - 1, intervals, 0.5);
}

/* The cycle of the shortest run that starts here, or 0 if none does. One interval within may be
 * odd. */
static double cycle_from(const double *peaks_s)
{
    if (peaks_s[INTERVALS] - peaks_s[0] > LONGEST_CYCLE_S * (INTERVALS + LONGEST_PAUSE))
        return 0;
    double cycle_s = median_interval(peaks_s, BV_SHORTEST_RUN);
    int odd = 0;
    for (int i = 0; i < INTERVALS; i++) {
        double cycles = (peaks_s[i + 1] - peaks_s[i]) / cycle_s;
        if (!(fabs(cycles - 1) <= MOST_DEVIATION))
            odd += i == 0 || i == INTERVALS - 1 || cycles > LONGEST_PAUSE ? 2 : 1;
    }
    return odd <= 1 && cycle_s <= LONGEST_CYCLE_S ? cycle_s : 0;
}

static void add_run(GArray *runs, const double *peaks_s, int first, int last)
{
    int count = last - first + 1;
    if (count >= BV_SHORTEST_RUN)
        g_array_append_val(runs, ((BvRun){{peaks_s[first], peaks_s[last]},
                                          count,
                                          1 / median_interval(peaks_s + first, count)}));
}

GArray *bv_runs_find(const GArray *peaks_s)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(BvRun));
    const double *all = (const double *)peaks_s->data;
    int first = 0, last = -1;
    double last_cycle_s = 0;
    for (int i = 0; i + INTERVALS < (int)peaks_s->len; i++) {
        double cycle_s = cycle_from(all + i);
        if (cycle_s == 0)
            continue;
        if (last < 0 || all[i] - all[last] > LONGEST_PAUSE * cycle_s ||
            MAX(cycle_s, last_cycle_s) > MOST_DRIFT * MIN(cycle_s, last_cycle_s)) {
            add_run(runs, all, first, last);
            first = MAX(i, last + 1);
        }
        last = i + INTERVALS;
        last_cycle_s = cycle_s;
    }
    add_run(runs, all, first, last);
    return runs;
}

const BvRun *bv_runs_at(const GArray *runs, double time_s)
{
    for (guint i = 0; i < runs->len; i++) {
        const BvRun *run = &g_array_index(runs, BvRun, i);
        if (time_s <= run->span.to_s)
            return time_s >= run->span.from_s ? run : NULL;
    }
    return NULL;
}

BvShortText bv_runs_rates(const GArray *runs)
{
    double slowest = INFINITY, fastest = 0;
    for (guint i = 0; i < runs->len; i++) {
        double rate_hz = round(10 * g_array_index(runs, BvRun, i).rate_hz) / 10;
        slowest = MIN(slowest, rate_hz);
        fastest = MAX(fastest, rate_hz);
    }
    BvShortText rates = {""};
    if (slowest == fastest)
        g_snprintf(rates.text, sizeof rates.text, _("%.1f Hz"), slowest);
    else if (runs->len > 0)
        g_snprintf(rates.text, sizeof rates.text, _("%.1f–%.1f Hz"), slowest, fastest);
    return rates;
}

char *bv_runs_describe(const GArray *runs)
{
    if (runs->len == 0)
        return NULL;
    int count = 0;
    for (guint i = 0; i < runs->len; i++)
        count += g_array_index(runs, BvRun, i).count;
    return g_strdup_printf(ngettext("%u periodic run at %s holds %d of the events.",
                                    "%u periodic runs at %s hold %d of the events.", runs->len),
                           runs->len, bv_runs_rates(runs).text, count);
}
