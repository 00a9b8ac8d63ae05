/* A recording held in memory: the simulator's. */
#include "recording/parser.h"

#include <string.h>

static gboolean read_samples(const BvRecording *recording, int segment,
                             const BvSampleRequest *requests, int n_requests, GError **error)
{
    const BvMatrix *samples = recording->parser_state;
    for (const BvSampleRequest *request = requests; request < requests + n_requests; request++)
        memcpy(request->samples, &BV_AT(samples, request->channel, request->first),
               sizeof(double) * request->count);
    return TRUE;
}

static BvRecording *hold(BvHeadKind head, const char *name, const char *const *labels,
                         double rate_hz, BvMatrix *samples, GArray *annotations)
{
    static const BvParser parser = {.read = read_samples,
                                    .free_state = (GDestroyNotify)bv_matrix_free};
    BvRecording *recording = bv_recording_new(&parser);
    recording->parser_state = samples;
    if (annotations) {
        g_array_unref(recording->notes);
        recording->notes = annotations;
    }
    recording->name = g_strdup(name);
    recording->format = "memory";
    recording->is_synthetic = TRUE;
    recording->n_channels = samples->rows;
    recording->channels = g_new0(BvChannel, samples->rows);
    for (int i = 0; i < samples->rows; i++)
        recording->channels[i] =
            (BvChannel){.label = g_strdup(labels[i]), .unit = g_strdup("µV"), .rate_hz = rate_hz};
    recording->n_segments = 1;
    recording->segments = g_new0(BvSegment, 1);
    recording->segments->duration_s = samples->cols / rate_hz;
    bv_recording_finish(recording, &(BvCorrections){.head = head}, NULL); /* only files can fail */
    return recording;
}

BvRecording *bv_recording_new_synthetic(const char *name, const char *const *labels, double rate_hz,
                                        BvMatrix *samples, GArray *annotations)
{
    return hold(BV_HEAD_SCALP, name, labels, rate_hz, samples, annotations);
}

BvRecording *bv_recording_new_intracranial(const char *name, const char *const *labels,
                                           double rate_hz, BvMatrix *samples, GArray *annotations)
{
    return hold(BV_HEAD_INTRACRANIAL, name, labels, rate_hz, samples, annotations);
}
