#include "signal/kept-samples.h"

#define MOST_SAMPLES 1e6
#define SHARE_BEFORE 0.15 /* time mostly runs forwards */

struct BvKeptSamples {
    BvFilterSettings filters;
    int segment;
    BvInterval interval;
    BvMatrix *samples; /* NULL until read */
};

BvKeptSamples *bv_kept_samples_new(void)
{
    return g_new0(BvKeptSamples, 1);
}

void bv_kept_samples_free(BvKeptSamples *kept)
{
    g_clear_pointer(&kept->samples, bv_matrix_free);
    g_free(kept);
}

gboolean bv_kept_samples_hold(const BvKeptSamples *kept, BvFilterSettings filters,
                              BvInterval interval)
{
    return kept && kept->samples && bv_filter_settings_equal(kept->filters, filters) &&
           interval.from_s >= kept->interval.from_s && interval.to_s <= kept->interval.to_s;
}

BvMatrix *bv_kept_samples_read(BvKeptSamples *kept, const BvMontage *montage,
                               BvFilterSettings filters, int segment, BvInterval interval,
                               GError **error)
{
    double rate_hz = montage->wiring->rate_hz,
           length_s = MIN(BV_LONGEST_KEPT_S, MOST_SAMPLES / (rate_hz * montage->rows->len));
    if (!kept || bv_interval_length(interval) > length_s / 2)
        return bv_traces_read_matrix(montage, filters, segment, interval, NULL, error);
    if (kept->segment != segment || !bv_kept_samples_hold(kept, filters, interval)) {
        double from_s = interval.from_s - SHARE_BEFORE * length_s;
        g_clear_pointer(&kept->samples, bv_matrix_free);
        *kept = (BvKeptSamples){filters, segment, {from_s, from_s + length_s}};
        kept->samples =
            bv_traces_read_matrix(montage, filters, segment, kept->interval, NULL, NULL);
    }
    if (!kept->samples) /* the fault may lie outside the interval */
        return bv_traces_read_matrix(montage, filters, segment, interval, NULL, error);
    const BvSegment *whole = &montage->wiring->recording->segments[segment];
    gint64 first = bv_segment_index(whole, rate_hz, interval.from_s),
           end = MAX(bv_segment_index(whole, rate_hz, interval.to_s), first);
    return bv_matrix_slice(kept->samples, 0, kept->samples->rows,
                           (int)(first - bv_segment_index(whole, rate_hz, kept->interval.from_s)),
                           (int)(end - first));
}
