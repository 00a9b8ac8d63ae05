#include "recording/fingerprint.h"

#include "recording/parser.h"

#include <string.h>

#define PROBE_SAMPLES 32
#define PROBE_DIGITS 8
#define MOST_CHANNELS 32
/* No more, as a new recording may begin with the same calibration signal as an old one. */
#define MOST_LOST_PROBES 2

typedef struct {
    const BvRecording *recording;
    double rate_hz;
    int channels[MOST_CHANNELS], n_channels;
    double samples[MOST_CHANNELS][PROBE_SAMPLES];
} Probe;

/* The fastest channels stay the fastest when the rate is corrected. */
static void choose_channels(Probe *probe)
{
    const BvRecording *recording = probe->recording;
    for (int i = 0; i < recording->n_channels; i++)
        probe->rate_hz = MAX(probe->rate_hz, recording->channels[i].rate_hz);
    for (int i = 0; i < recording->n_channels && probe->n_channels < MOST_CHANNELS; i++)
        if (recording->channels[i].rate_hz == probe->rate_hz)
            probe->channels[probe->n_channels++] = i;
}

/* What stands for a missing sample is part of the saved fingerprints: in text the sample before it,
 * and otherwise 0. */
static void replace_missing(const Probe *probe, const BvSampleRequest *request)
{
    g_autofree guint8 *missing = *request->missing;
    gboolean holds = probe->recording->parser == &bv_text_parser;
    for (int i = 0; missing && i < request->count; i++)
        if (missing[i])
            request->samples[i] = holds ? request->samples[MAX(i - 1, 0)] : 0;
}

/* Samples are counted across gaps, since where those lie can depend on the rate. */
static gboolean read_probe(Probe *probe, gint64 first)
{
    const BvRecording *recording = probe->recording;
    int filled = 0;
    for (int segment = 0; segment < recording->n_segments && filled < PROBE_SAMPLES; segment++) {
        gint64 length = bv_segment_length(&recording->segments[segment], probe->rate_hz);
        if (first >= length) {
            first -= length;
            continue;
        }
        int count = (int)MIN(length - first, PROBE_SAMPLES - filled);
        g_autofree BvSampleRequest *requests = g_new(BvSampleRequest, probe->n_channels);
        guint8 *missing[MOST_CHANNELS] = {0};
        for (int i = 0; i < probe->n_channels; i++)
            requests[i] = (BvSampleRequest){probe->channels[i], first, count,
                                            probe->samples[i] + filled, &missing[i]};
        gboolean was_read =
            bv_recording_read(recording, segment, requests, probe->n_channels, NULL);
        for (int i = 0; i < probe->n_channels; i++)
            replace_missing(probe, &requests[i]);
        if (!was_read)
            return FALSE;
        filled += count;
        first = 0;
    }
    return filled == PROBE_SAMPLES;
}

/* Each step is taken against the channel's first, so that polarity does not count. Nor does a flat
 * channel, such as a reference that is added to those in the file. */
static void add_steps(GChecksum *checksum, const double *samples)
{
    guchar steps[PROBE_SAMPLES - 1];
    int first_step = 0;
    for (int i = 1; i < PROBE_SAMPLES; i++) {
        int step = (samples[i] > samples[i - 1]) - (samples[i] < samples[i - 1]);
        first_step = first_step ? first_step : step;
        steps[i - 1] = (guchar)(1 + step * first_step);
    }
    if (first_step)
        g_checksum_update(checksum, steps, sizeof steps);
}

/* 0, 1, 2, 3, 4, 6, 8, 12, 16, 24, … */
static gint64 next_position(gint64 position)
{
    gboolean is_power_of_two = (position & (position - 1)) == 0;
    return position + MAX(position / (is_power_of_two ? 2 : 3), 1);
}

char *bv_fingerprint_of(const BvRecording *recording)
{
    Probe probe = {recording};
    choose_channels(&probe);
    GString *fingerprint = g_string_new(NULL);
    for (gint64 position = 0; probe.n_channels > 0 && read_probe(&probe, position * PROBE_SAMPLES);
         position = next_position(position)) {
        g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
        for (int i = 0; i < probe.n_channels; i++)
            add_steps(checksum, probe.samples[i]);
        g_string_append_len(fingerprint, g_checksum_get_string(checksum), PROBE_DIGITS);
    }
    return g_string_free(fingerprint, FALSE);
}

gboolean bv_fingerprint_matches(const char *earlier, const char *present)
{
    return g_str_has_prefix(present, earlier) ||
           (*present && g_str_has_prefix(earlier, present) &&
            strlen(earlier) - strlen(present) <= (gsize)MOST_LOST_PROBES * PROBE_DIGITS);
}
