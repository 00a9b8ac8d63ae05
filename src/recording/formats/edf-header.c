/* EDF and BDF: the header, as devices really write it. */
#include "recording/formats/edf.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/prefilter.h"

#include <math.h>
#include <string.h>

#define BLOCK_BYTES 256 /* of the fixed part, and of each signal's share */
#define MAX_NOTE_SIGNALS 64
#define MAX_NOTE_BYTES (16 << 20)

typedef struct {
    int offset, width;
} Field;

static const Field PATIENT = {8, 80}, RECORDING = {88, 80}, DATE = {168, 8}, TIME = {176, 8},
                   VARIANT = {192, 44}, RECORD_COUNT = {236, 8}, RECORD_DURATION = {244, 8},
                   SIGNAL_COUNT = {252, 4};
/* These stand once for each signal, so their offsets scale with the number of signals. */
static const Field LABEL = {0, 16}, TRANSDUCER = {16, 80}, UNIT = {96, 8}, PHYSICAL_MIN = {104, 8},
                   PHYSICAL_MAX = {112, 8}, DIGITAL_MIN = {120, 8}, DIGITAL_MAX = {128, 8},
                   PREFILTER = {136, 80}, SAMPLE_COUNT = {216, 8};

/* One entry of a table of `count`; the fixed part is a table of one. */
typedef struct {
    const char *bytes;
    int count, index;
} Entry;

static char *text_of(Entry entry, Field field)
{
    int offset = field.offset * entry.count + field.width * entry.index;
    return bv_text_decode_field(entry.bytes + offset, field.width);
}

/* NaN, which fails every comparison, if the field holds no number. */
static double number_of(Entry entry, Field field)
{
    g_autofree char *text = text_of(entry, field);
    double number;
    return bv_text_to_number(text, &number) ? number : NAN;
}

static gboolean calibrate(Entry entry, BvEdfSignal *signal)
{
    double low = number_of(entry, PHYSICAL_MIN), high = number_of(entry, PHYSICAL_MAX);
    double digital_low = number_of(entry, DIGITAL_MIN),
           digital_high = number_of(entry, DIGITAL_MAX);
    double gain = (high - low) / (digital_high - digital_low), zero = low - gain * digital_low;
    gboolean usable = gain != 0 && fabs(gain) < BV_LARGEST_SAMPLE && fabs(zero) < BV_LARGEST_SAMPLE;
    signal->gain = usable ? gain : 1;
    signal->zero = usable ? zero : 0;
    return usable;
}

/* Interned; NULL if the field has no such tag. */
static const char *tagged_name(const char *transducer, const char *tag)
{
    if (!g_str_has_prefix(transducer, tag))
        return NULL;
    const char *start = transducer + strlen(tag);
    g_autofree char *name = g_strndup(start, strcspn(start, ";"));
    return *name ? g_intern_string(name) : NULL;
}

static void read_remarks(BvRecording *recording, BvEdf *edf, Entry entry, int index)
{
    BvChannel *channel = &recording->channels[index];
    g_autofree char *transducer = text_of(entry, TRANSDUCER), *filters = text_of(entry, PREFILTER);
    bv_channel_set_prefilter(channel, filters);
    channel->reference = tagged_name(transducer, BV_EDF_OWN_REFERENCE_TAG);
    if (!recording->stated_reference)
        recording->stated_reference = tagged_name(transducer, BV_EDF_COMMON_REFERENCE_TAG);
    if (edf->status < 0 && bv_edf_is_status(channel->label)) {
        edf->status = index;
        edf->is_status_copied = strstr(transducer, BV_EDF_STATUS_TAG) != NULL;
    }
}

static int common_divisor(int a, int b)
{
    return b ? common_divisor(b, a % b) : a;
}

static gboolean add_signal(BvRecording *recording, BvEdf *edf, Entry entry, GError **error)
{
    g_autofree char *label = text_of(entry, LABEL);
    double samples = number_of(entry, SAMPLE_COUNT);
    if (!(samples >= 0 && samples < 1e8 && samples == floor(samples)))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The header is damaged: signal %d has no valid number of samples"),
                       entry.index + 1);
    BvEdfSignal signal = {.offset = edf->record_bytes, .samples = (int)samples};
    edf->record_bytes += (gint64)signal.samples * edf->sample_bytes;
    if (signal.samples == 0) {
        bv_recording_warn(recording, _("“%s” holds no samples, and is left out."), label);
        return TRUE;
    }
    if (*label && g_ascii_strcasecmp(label + 1, "DF Annotations") == 0) {
        g_array_append_val(edf->note_signals, signal);
        return samples * edf->sample_bytes <= MAX_NOTE_BYTES ||
               bv_fail(error, BV_ERROR_INPUT,
                       _("The header is damaged: its annotation signal is too large"));
    }
    if (!(edf->record_s > 0))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The header is damaged: a record has no valid duration"));
    if (samples / edf->record_s > BV_MAX_RATE_HZ)
        return bv_fail(error, BV_ERROR_INPUT, _("“%s” is sampled at %g Hz; the limit is %d Hz"),
                       label, samples / edf->record_s, BV_MAX_RATE_HZ);

    int index = recording->n_channels++;
    BvChannel *channel = &recording->channels[index];
    channel->label = g_steal_pointer(&label);
    channel->rate_hz = samples / edf->record_s;
    edf->record_ticks = common_divisor(signal.samples, edf->record_ticks);
    read_remarks(recording, edf, entry, index);
    if (!calibrate(entry, &signal) && index != edf->status)
        bv_channel_set_bad(channel, BV_FAULT_UNCALIBRATED);
    channel->unit = channel->is_bad ? g_strdup("digital") : text_of(entry, UNIT);
    g_array_append_val(edf->signals, signal);
    return TRUE;
}

static gboolean read_signals(BvRecording *recording, BvEdf *edf, int count, GError **error)
{
    g_autofree char *table = g_malloc_n(count, BLOCK_BYTES);
    if (!bv_file_fetch(edf->file, BLOCK_BYTES, (gsize)count * BLOCK_BYTES, table, error))
        return FALSE;
    recording->channels = g_new0(BvChannel, count);
    for (int i = 0; i < count; i++)
        if (!add_signal(recording, edf, (Entry){table, count, i}, error))
            return FALSE;
    if (!bv_limit_channels(recording->n_channels, error))
        return FALSE;

    g_autoptr(GPtrArray) uncalibrated = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].is_bad)
            g_ptr_array_add(uncalibrated, recording->channels[i].label);
    bv_recording_warn_about(recording, _("No valid range in the header, so shown uncalibrated"),
                            uncalibrated);
    return TRUE;
}

/* The size is trusted over the header: recorders that crash never go back to set the count. */
static gboolean count_records(BvRecording *recording, BvEdf *edf, gint64 size, double stated,
                              GError **error)
{
    if (edf->record_bytes == 0 || size - edf->header_bytes < edf->record_bytes)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The file is cut off before the end of its first data record"));
    edf->n_records = (size - edf->header_bytes) / edf->record_bytes;
    double held = (double)edf->n_records;
    double surplus = (double)((size - edf->header_bytes) % edf->record_bytes);
    if (held * edf->record_s > BV_LONGEST_S)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The header is damaged: a record has no valid duration"));
    if (recording->is_growing)
        return TRUE;
    if (!(stated >= 0))
        bv_recording_warn(recording, _("The header gives no length; the file holds %.0f records."),
                          held);
    else if (stated != held)
        bv_recording_warn(
            recording,
            _("The header promises %.0f records, but the file holds %.0f, which are shown."),
            stated, held);
    else if (surplus > 0)
        bv_recording_warn(recording, _("%.0f bytes after the last record are ignored."), surplus);
    return TRUE;
}

/* "dd.mm.yy" and "hh.mm.ss". The century turns at 85, unless EDF+ spells the year out. */
static GDateTime *start_of(Entry fixed, const char *details)
{
    g_autofree char *date = text_of(fixed, DATE), *time = text_of(fixed, TIME);
    int day[3], clock[3], spelt[2];
    if (bv_text_integers(date, 3, day) < 3 || bv_text_integers(time, 3, clock) < 3)
        return NULL;
    int year = day[2] + (day[2] < 85 ? 2000 : 1900);
    if (g_str_has_prefix(details, "Startdate ") && bv_text_integers(details, 2, spelt) == 2 &&
        spelt[1] >= 1900 && spelt[1] % 100 == day[2])
        year = spelt[1];
    return g_date_time_new_utc(year, day[1], day[0], clock[0], clock[1], clock[2]);
}

/* Without a date the header still needs a time, so there midnight stands for none. */
static void read_start(BvRecording *recording, BvEdf *edf, Entry fixed, const char *details)
{
    if (!bv_text_matches("^" BV_EDF_NO_DATE "( |$)", details)) {
        recording->start = start_of(fixed, details);
        return;
    }
    g_autofree char *time = text_of(fixed, TIME);
    int clock[3];
    if (bv_text_integers(time, 3, clock) == 3 && (clock[0] || clock[1] || clock[2]))
        edf->undated_start = g_date_time_new_utc(1985, 1, 1, clock[0], clock[1], clock[2]);
}

static void describe(BvRecording *recording, BvEdf *edf, Entry fixed)
{
    static const char *const formats[2][3] = {{"EDF", "EDF+C", "EDF+D"}, {"BDF", "BDF+C", "BDF+D"}};
    g_autofree char *variant = text_of(fixed, VARIANT), *details = text_of(fixed, RECORDING);
    g_autofree char *patient = text_of(fixed, PATIENT);
    gboolean is_plus = *variant && g_str_has_prefix(variant + 1, "DF+");
    edf->may_have_gaps = is_plus && variant[4] == 'D';
    recording->format = formats[edf->sample_bytes - 2][is_plus + edf->may_have_gaps];
    recording->is_synthetic = strstr(details, BV_EDF_SYNTHETIC_TAG) != NULL;
    if (strstr(details, BV_EDF_PROCESSED_TAG))
        bv_recording_warn(
            recording, "%s",
            _("Beamview processed these traces: they are not as they were measured."));
    read_start(recording, edf, fixed, details);
    if (patient[strspn(patient, "X ")]) /* EDF+ writes X for each unknown */
        recording->patient = g_steal_pointer(&patient);
}

gboolean bv_edf_read_header(BvRecording *recording, BvEdf *edf, GError **error)
{
    gint64 size = edf->file->size;
    char bytes[BLOCK_BYTES];
    Entry fixed = {bytes, 1, 0};
    if (size < BLOCK_BYTES)
        return bv_fail(error, BV_ERROR_INPUT, _("The file is cut off inside its header"));
    if (!bv_file_fetch(edf->file, 0, sizeof bytes, bytes, error))
        return FALSE;

    double count = number_of(fixed, SIGNAL_COUNT);
    if (!(count >= 1 && count < 1e4 && count == floor(count)))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The header is damaged: it gives no valid number of signals"));
    if (count > BV_MAX_CHANNELS + MAX_NOTE_SIGNALS)
        return bv_limit_channels(count, error);
    edf->header_bytes = ((gint64)count + 1) * BLOCK_BYTES;
    if (size < edf->header_bytes)
        return bv_fail(error, BV_ERROR_INPUT, _("The file is cut off inside its header"));
    edf->sample_bytes = bytes[0] == '0' ? 2 : 3;
    edf->record_s = fmax(number_of(fixed, RECORD_DURATION), 0);
    describe(recording, edf, fixed);
    return read_signals(recording, edf, (int)count, error) &&
           count_records(recording, edf, size, number_of(fixed, RECORD_COUNT), error);
}
