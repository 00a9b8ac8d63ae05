#include "recording/parser.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/labels.h"
#include "recording/missing.h"

#include <string.h>

#define SLOWEST_RATE_HZ 0.001
#define LABELS_IN_A_WARNING 8

static const BvCorrections no_corrections = {0};

BvRecording *bv_recording_new(const BvParser *parser)
{
    BvRecording *recording = g_atomic_rc_box_new0(BvRecording);
    recording->parser = parser;
    recording->warnings = g_ptr_array_new_with_free_func(g_free);
    recording->companions = g_ptr_array_new_with_free_func(g_free);
    recording->notes = bv_annotations_new();
    recording->named_files = g_ptr_array_new_with_free_func(g_free);
    return recording;
}

static gpointer copy_string(gconstpointer text, gpointer unused)
{
    return g_strdup(text);
}

BvRecording *bv_recording_copy_description(const BvRecording *recording)
{
    BvRecording *copy = g_atomic_rc_box_new(BvRecording);
    *copy = *recording;
    copy->parser_state = copy->segments = NULL;
    copy->n_segments = 0;
    copy->positions = NULL; /* no format that can grow has any */
    copy->electrodes = NULL;
    copy->path = g_strdup(recording->path);
    copy->name = g_strdup(recording->name);
    copy->patient = g_strdup(recording->patient);
    copy->electrodes_path = g_strdup(recording->electrodes_path);
    copy->start = recording->start ? g_date_time_ref(recording->start) : NULL;
    copy->warnings = g_ptr_array_copy(recording->warnings, copy_string, NULL);
    copy->companions = g_ptr_array_ref(recording->companions);
    copy->notes = g_array_ref(recording->notes);
    copy->named_files = g_ptr_array_ref(recording->named_files);
    copy->channels = g_memdup2(recording->channels, sizeof(BvChannel) * recording->n_channels);
    for (int i = 0; i < copy->n_channels; i++) {
        copy->channels[i].label = g_strdup(recording->channels[i].label);
        copy->channels[i].unit = g_strdup(recording->channels[i].unit);
    }
    return copy;
}

static void clear_recording(gpointer data)
{
    BvRecording *recording = data;
    if (recording->parser_state)
        recording->parser->free_state(recording->parser_state);
    for (int i = 0; i < recording->n_channels; i++) {
        g_free(recording->channels[i].label);
        g_free(recording->channels[i].unit);
    }
    g_free(recording->channels);
    g_free(recording->segments);
    g_free(recording->path);
    g_free(recording->name);
    g_free(recording->patient);
    g_free(recording->electrodes_path);
    g_clear_pointer(&recording->positions, bv_positions_free);
    g_clear_pointer(&recording->electrodes, bv_electrodes_free);
    g_clear_pointer(&recording->start, g_date_time_unref);
    g_ptr_array_unref(recording->warnings);
    g_ptr_array_unref(recording->companions);
    g_array_unref(recording->notes);
    g_ptr_array_unref(recording->named_files);
}

BvRecording *bv_recording_ref(BvRecording *recording)
{
    return g_atomic_rc_box_acquire(recording);
}

void bv_recording_unref(BvRecording *recording)
{
    g_atomic_rc_box_release_full(recording, clear_recording);
}

void bv_recording_warn(BvRecording *recording, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(recording->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

char *bv_describe_labels(const char *problem, const GPtrArray *labels)
{
    if (labels->len == 0)
        return NULL;
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < MIN(labels->len, LABELS_IN_A_WARNING); i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "", (const char *)labels->pdata[i]);
    if (labels->len > LABELS_IN_A_WARNING)
        g_string_append_printf(list, _(" and %u more"), labels->len - LABELS_IN_A_WARNING);
    return g_strdup_printf("%s: %s.", problem, list->str);
}

void bv_recording_warn_about(BvRecording *recording, const char *problem, const GPtrArray *labels)
{
    if (labels->len > 0)
        g_ptr_array_add(recording->warnings, bv_describe_labels(problem, labels));
}

static void invert(BvRecording *recording)
{
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].kind != BV_CHANNEL_OTHER)
            recording->channels[i].gain *= -1;
    bv_recording_warn(recording, "%s", _("Read with the polarity inverted, as asked."));
}

static void correct_rate(BvRecording *recording, double rate_hz)
{
    double fastest = 0;
    for (int i = 0; i < recording->n_channels; i++)
        fastest = MAX(fastest, recording->channels[i].rate_hz);
    if (rate_hz <= 0 || fastest <= 0 || rate_hz == fastest)
        return;
    recording->time_stretch = fastest / rate_hz;
    for (int i = 0; i < recording->n_channels; i++)
        recording->channels[i].rate_hz /= recording->time_stretch;
    bv_recording_warn(recording, _("Read at %g Hz as asked, although the file says %g Hz."),
                      rate_hz, fastest);
}

/* Turns the segments from the file's seconds into ours. */
static void settle_times(BvRecording *recording)
{
    for (int i = 0; i < recording->n_segments; i++) {
        BvSegment *segment = &recording->segments[i];
        segment->start_s *= recording->time_stretch;
        segment->duration_s *= recording->time_stretch;
        recording->duration_s = segment->start_s + segment->duration_s;
    }
}

void bv_channel_set_bad(BvChannel *channel, BvFault fault)
{
    if (!channel->is_bad)
        channel->fault = fault;
    channel->is_bad = TRUE;
}

static gboolean mark_bad_channels(BvRecording *recording, const char *const *labels, GError **error)
{
    for (; labels && *labels; labels++) {
        int index = bv_recording_find_channel(recording, *labels, error);
        if (index < 0)
            return FALSE;
        bv_channel_set_bad(&recording->channels[index], BV_FAULT_NAMED);
    }
    return TRUE;
}

gboolean bv_recording_finish(BvRecording *recording, const BvCorrections *corrections,
                             GError **error)
{
    if (!corrections)
        corrections = &no_corrections;
    recording->time_stretch = 1;
    recording->head = corrections->head;
    correct_rate(recording, corrections->rate_hz);
    settle_times(recording);
    const char *const *listed = corrections->electrode_names;
    gboolean is_scalp = recording->head == BV_HEAD_SCALP;
    if (is_scalp)
        bv_channels_classify(recording, listed);
    if (is_scalp && !listed && !bv_recording_adopt_positions(recording, corrections->axes, error))
        return FALSE;
    bv_channels_identify(recording, listed);
    bv_bids_read(recording);
    if (!bv_channels_assign(recording, corrections, error) ||
        !bv_channels_calibrate(recording, corrections->unit, error) ||
        !bv_channels_probe(recording, error))
        return FALSE;
    if (is_scalp)
        bv_channels_refer(recording, listed);
    bv_channels_judge(recording);
    if (corrections->polarity == BV_POLARITY_INVERTED)
        invert(recording);
    if (is_scalp && recording->path)
        bv_channels_warn_unplaced(recording, corrections);
    return mark_bad_channels(recording, corrections->bad_labels, error);
}

BvRecording *bv_recording_open(const char *path, const BvCorrections *corrections, GError **error)
{
    if (!corrections)
        corrections = &no_corrections;
    double rate_hz = corrections->rate_hz;
    if (rate_hz != 0 && !(rate_hz >= SLOWEST_RATE_HZ && rate_hz <= BV_MAX_RATE_HZ)) {
        g_set_error(error, BV_ERROR, BV_ERROR_USAGE, _("The rate must be from %g to %d Hz"),
                    SLOWEST_RATE_HZ, BV_MAX_RATE_HZ);
        return NULL;
    }
    char *main_path;
    const BvParser *parser = bv_parser_choose(path, &main_path, error);
    if (!parser)
        return NULL;
    g_autoptr(BvRecording) recording = bv_recording_new(parser);
    recording->path = main_path;
    recording->name = g_filename_display_basename(main_path);
    recording->is_growing = corrections->is_growing;
    if (!parser->open(recording, corrections, error) ||
        !bv_recording_finish(recording, corrections, error))
        return NULL;
    return g_steal_pointer(&recording);
}

gboolean bv_recording_read(const BvRecording *recording, int segment,
                           const BvSampleRequest *requests, int n_requests, GError **error)
{
    if (!recording->parser->read(recording, segment, requests, n_requests, error) ||
        !bv_missing_bridge(recording, segment, requests, n_requests, error))
        return FALSE;
    for (const BvSampleRequest *request = requests; request < requests + n_requests; request++) {
        double gain = recording->channels[request->channel].gain, *samples = request->samples;
        for (int i = 0; i < request->count; i++)
            samples[i] *= gain;
    }
    return TRUE;
}

gboolean bv_recording_can_grow(const BvRecording *recording)
{
    return recording->parser->grown != NULL;
}

BvRecording *bv_recording_grown(const BvRecording *recording, GError **error)
{
    if (!bv_recording_can_grow(recording))
        return bv_refuse(error, _("Only EDF and BDF files can be followed while they are written"));
    BvRecording *grown = recording->parser->grown(recording, error);
    if (grown)
        settle_times(grown);
    return grown;
}

GArray *bv_recording_read_annotations(const BvRecording *recording, GCancellable *cancellable,
                                      GError **error)
{
    return bv_recording_read_annotations_from(recording, 0, cancellable, error);
}

GArray *bv_recording_read_annotations_from(const BvRecording *recording, double from_s,
                                           GCancellable *cancellable, GError **error)
{
    g_autoptr(GArray) annotations = bv_annotations_new();
    if (recording->parser->read_annotations &&
        !recording->parser->read_annotations(recording, from_s, annotations, cancellable, error))
        return NULL;
    if (from_s <= 0)
        bv_annotations_merge(annotations, recording->notes);
    for (guint i = 0; i < annotations->len; i++) {
        g_array_index(annotations, BvAnnotation, i).onset_s *= recording->time_stretch;
        g_array_index(annotations, BvAnnotation, i).duration_s *= recording->time_stretch;
    }
    bv_annotations_sort(annotations);
    return g_steal_pointer(&annotations);
}

int bv_recording_segment_from(const BvRecording *recording, double time_s)
{
    int low = 0, high = recording->n_segments;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (recording->segments[middle].start_s + recording->segments[middle].duration_s > time_s)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

int bv_recording_segment_at(const BvRecording *recording, double time_s, GError **error)
{
    int segment = bv_recording_segment_from(recording, time_s);
    if (time_s < 0 || segment == recording->n_segments) {
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT,
                    _("%g s is outside the recording, which lasts %g s"), time_s,
                    recording->duration_s);
        return -1;
    }
    if (time_s < recording->segments[segment].start_s) {
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT,
                    _("%g s is in a gap: nothing was recorded until %g s"), time_s,
                    recording->segments[segment].start_s);
        return -1;
    }
    return segment;
}

gint64 bv_segment_length(const BvSegment *segment, double rate_hz)
{
    return llround(segment->duration_s * rate_hz);
}

gint64 bv_segment_index(const BvSegment *segment, double rate_hz, double time_s)
{
    /* The margin keeps a sample's own time, rounded, from naming the next sample. */
    double index = ceil((time_s - segment->start_s) * rate_hz - 1e-4);
    return (gint64)CLAMP(index, 0, (double)bv_segment_length(segment, rate_hz));
}

int bv_recording_find_channel(const BvRecording *recording, const char *name, GError **error)
{
    for (int i = 0; i < recording->n_channels; i++)
        if (g_str_equal(recording->channels[i].label, name))
            return i;
    for (int i = 0; i < recording->n_channels; i++)
        if (g_ascii_strcasecmp(recording->channels[i].label, name) == 0 ||
            bv_electrode_same(recording->head, recording->channels[i].electrode, name))
            return i;
    g_set_error(error, BV_ERROR, BV_ERROR_INPUT, _("There is no channel “%s”"), name);
    return -1;
}
