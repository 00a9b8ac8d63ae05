#include "review/moments.h"

#define PEAK(events, i) (g_array_index(events, BvEvent, i).peak_s)

int bv_events_from(const GArray *events, double time_s)
{
    int low = 0, high = (int)events->len;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (PEAK(events, middle) < time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

BvMoment bv_events_moment(const GArray *events, int event)
{
    BvMoment moment = bv_moment_at(PEAK(events, event));
    if (event > 0)
        moment.wave.from_s = MAX(moment.wave.from_s, (PEAK(events, event - 1) + moment.peak_s) / 2);
    if (event + 1 < (int)events->len)
        moment.wave.to_s = MIN(moment.wave.to_s, (moment.peak_s + PEAK(events, event + 1)) / 2);
    return moment;
}

int bv_events_at(const GArray *events, double time_s)
{
    int next = bv_events_from(events, time_s);
    for (int i = MAX(next - 1, 0); i <= next && i < (int)events->len; i++)
        if (bv_interval_holds(bv_events_moment(events, i).wave, time_s))
            return i;
    return -1;
}
