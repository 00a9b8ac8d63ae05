/* Units, and a first look at each channel's size. */
#include "recording/parser.h"

#include "base/error.h"

#include <math.h>

#define PROBES 9
#define FEWEST_PROBED_SAMPLES 16
#define MOST_PROBED_SAMPLES 8192
/* Peak to peak within a second, EEG lies well inside these µV. */
#define SMALLEST_PLAUSIBLE_UV 0.5
#define LARGEST_PLAUSIBLE_UV 8000
#define USUAL_UV 60

double bv_microvolts_per(const char *unit)
{
    static const struct {
        const char *unit;
        double microvolts;
    } units[] = {{"uv", 1},         {"μv", 1},   {"microv", 1}, {"microvolt", 1},
                 {"microvolts", 1}, {"mv", 1e3}, {"v", 1e6},    {"nv", 1e-3}};
    g_autofree char *folded = g_utf8_casefold(unit, -1); /* folds the micro sign to mu */
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++)
        if (g_str_equal(folded, units[i].unit))
            return units[i].microvolts;
    return 0;
}

gboolean bv_channels_calibrate(BvRecording *recording, const char *eeg_unit, GError **error)
{
    if (eeg_unit && bv_microvolts_per(eeg_unit) == 0)
        return bv_fail(error, BV_ERROR_USAGE, _("“%s” is none of: %s"), eeg_unit, "nV, uV, mV, V");
    g_autoptr(GPtrArray) assumed = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        const char *unit = eeg_unit && channel->kind == BV_CHANNEL_EEG ? eeg_unit : channel->unit;
        if (!*unit && channel->kind != BV_CHANNEL_OTHER) {
            g_ptr_array_add(assumed, channel->label);
            unit = "uV";
        }
        channel->gain = bv_microvolts_per(unit);
        if (channel->gain > 0) {
            g_free(channel->unit);
            channel->unit = g_strdup("µV");
        } else {
            channel->gain = 1;
            channel->kind = BV_CHANNEL_OTHER;
        }
    }
    bv_recording_warn_about(recording, _("No unit is given, so µV is assumed"), assumed);
    return TRUE;
}

static double range_of(const double *samples, int count)
{
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
        low = MIN(low, samples[i]);
        high = MAX(high, samples[i]);
    }
    return count > 0 ? high - low : 0;
}

/* Fills one column of `ranges` from the second that starts near `time_s`, or from more where
 * that holds few samples. */
static gboolean probe(const BvRecording *recording, double time_s, BvMatrix *ranges, int column,
                      GError **error)
{
    int index = MIN(bv_recording_segment_from(recording, time_s), recording->n_segments - 1);
    const BvSegment *segment = &recording->segments[index];
    time_s = MAX(time_s, segment->start_s);
    g_autoptr(GPtrArray) buffers = g_ptr_array_new_with_free_func(g_free);
    g_autofree BvSampleRequest *requests = g_new(BvSampleRequest, recording->n_channels);
    for (int i = 0; i < recording->n_channels; i++) {
        double rate_hz = recording->channels[i].rate_hz;
        gint64 first = bv_segment_index(segment, rate_hz, time_s);
        gint64 end = bv_segment_index(segment, rate_hz, time_s + 1);
        end = MIN(MAX(end, first + FEWEST_PROBED_SAMPLES), bv_segment_length(segment, rate_hz));
        int count = (int)MIN(end - first, MOST_PROBED_SAMPLES);
        requests[i] = (BvSampleRequest){i, first, count, g_new(double, count + 1)};
        g_ptr_array_add(buffers, requests[i].samples);
    }
    if (!bv_recording_read(recording, index, requests, recording->n_channels, error))
        return FALSE;
    for (int i = 0; i < recording->n_channels; i++)
        BV_AT(ranges, i, column) = range_of(requests[i].samples, requests[i].count);
    return TRUE;
}

gboolean bv_channels_probe(BvRecording *recording, GError **error)
{
    if (recording->n_channels == 0)
        return TRUE;
    g_autoptr(BvMatrix) ranges = bv_matrix_new(recording->n_channels, PROBES);
    for (int k = 0; k < PROBES; k++)
        if (!probe(recording, recording->duration_s * k / PROBES, ranges, k, error))
            return FALSE;
    for (int i = 0; i < recording->n_channels; i++) {
        double median = bv_quantile(PROBES, BV_ROW(ranges, i), 0.5);
        recording->channels[i].typical_range =
            median > 0 ? median : bv_quantile(PROBES, BV_ROW(ranges, i), 1);
    }
    return TRUE;
}

static gboolean is_plausible(double size_uv)
{
    return size_uv >= SMALLEST_PLAUSIBLE_UV && size_uv <= LARGEST_PLAUSIBLE_UV;
}

/* The unit in which a size as the file has it comes nearest to the usual; NULL if none will do. */
static const char *likely_unit(double size)
{
    static const char *const units[] = {"nV", "uV", "mV", "V"};
    double step = CLAMP(round(log10(USUAL_UV / size) / 3) + 1, 0, G_N_ELEMENTS(units) - 1.0);
    const char *unit = units[(int)step];
    return is_plausible(size * bv_microvolts_per(unit)) ? unit : NULL;
}

void bv_channels_judge(BvRecording *recording)
{
    g_autoptr(GPtrArray) flat = g_ptr_array_new();
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    double gain = 1;
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        if (channel->kind != BV_CHANNEL_EEG || channel->is_bad || channel->is_reference)
            continue;
        if (channel->typical_range == 0) {
            bv_channel_set_bad(channel, BV_FAULT_FLAT);
            g_ptr_array_add(flat, channel->label);
        } else if (channel->electrode) {
            g_array_append_val(sizes, channel->typical_range);
            gain = channel->gain;
        }
    }
    bv_recording_warn_about(
        recording, _("Flat, so left out of derived montages, maps and the beamformer"), flat);
    double size = bv_quantile((int)sizes->len, (const double *)sizes->data, 0.5);
    if (sizes->len == 0 || is_plausible(size))
        return;
    recording->likely_unit = likely_unit(size / gain);
    bv_recording_warn(recording,
                      _("The EEG measures about %.3g µV from peak to peak, which is implausible: "
                        "the file’s unit may be wrong."),
                      size);
}
