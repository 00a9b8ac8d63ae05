/* MFF: the files of the folder, and which signals they hold. */
#include "recording/formats/mff.h"

#include "base/error.h"

#define MOST_SIGNALS 9

typedef enum { SIGNAL_EEG, SIGNAL_PHYSIOLOGY, SIGNAL_OTHER } SignalKind;

/* What infoN.xml says of signalN.bin. */
typedef struct {
    char name[sizeof "signal9.bin"]; /* empty if there is no such signal */
    SignalKind kind;
    double gains[BV_MAX_CHANNELS];
} Signal;

char *bv_mff_find(BvRecording *recording, const char *name)
{
    g_autofree char *inside = g_build_filename(recording->path, "info.xml", NULL);
    char *path = bv_file_beside(inside, name);
    if (path)
        bv_recording_add_companion(recording, path);
    return path;
}

gboolean bv_mff_read(BvRecording *recording, const char *name, const char *record, BvXmlTaker take,
                     gpointer data, GError **error)
{
    g_autofree char *path = bv_mff_find(recording, name);
    return !path || bv_xml_read(path, record, take, data, error) || bv_blame_file(path, error);
}

gboolean bv_mff_read_optional(BvRecording *recording, const char *name, const char *record,
                              BvXmlTaker take, gpointer data)
{
    g_autoptr(GError) error = NULL;
    if (bv_mff_read(recording, name, record, take, data, &error))
        return TRUE;
    bv_recording_warn(recording, _("A file could not be read in full. %s."), error->message);
    return FALSE;
}

static gboolean take_gains(Signal *signal, const BvXml *calibration, GError **error)
{
    double number = 0, gain;
    for (const BvXml *channel = bv_xml_child(bv_xml_child(calibration, "channels"), "ch"); channel;
         channel = bv_xml_next(channel)) {
        number++;
        if ((bv_xml_child(channel, "n") && !bv_xml_number(channel, "n", &number, error)) ||
            !bv_xml_number(channel, NULL, &gain, error))
            return FALSE;
        if (number >= 1 && number <= BV_MAX_CHANNELS)
            signal->gains[(int)number - 1] = gain;
    }
    return TRUE;
}

static gboolean take_signal_info(const BvXml *info, gpointer data, GError **error)
{
    Signal *signal = data;
    const BvXml *type = bv_xml_child(bv_xml_child(info, "generalInformation"), "fileDataType");
    signal->kind = bv_xml_child(type, "EEG")       ? SIGNAL_EEG
                   : bv_xml_child(type, "PNSData") ? SIGNAL_PHYSIOLOGY
                                                   : SIGNAL_OTHER;
    for (const BvXml *calibration = bv_xml_child(bv_xml_child(info, "calibrations"), "calibration");
         calibration; calibration = bv_xml_next(calibration))
        if (g_str_equal(bv_xml_text(calibration, "type"), "GCAL") &&
            !take_gains(signal, calibration, error))
            return FALSE;
    return TRUE;
}

/* The first signal of each kind that is read goes to `signals`, at the index of its kind. */
static gboolean find_signals(BvRecording *recording, Signal *signals, GError **error)
{
    for (int number = 1; number <= MOST_SIGNALS; number++) {
        g_autofree char *name = g_strdup_printf("signal%d.bin", number);
        g_autofree char *info_name = g_strdup_printf("info%d.xml", number);
        g_autofree char *path = bv_mff_find(recording, name);
        g_autofree char *info_path = path ? bv_mff_find(recording, info_name) : NULL;
        if (!path)
            continue;
        if (!info_path && number == 1)
            return bv_fail(error, BV_ERROR_INPUT, _("The folder lacks %s"), info_name);
        Signal signal = {.kind = SIGNAL_OTHER};
        g_strlcpy(signal.name, name, sizeof signal.name);
        for (int i = 0; i < BV_MAX_CHANNELS; i++)
            signal.gains[i] = 1;
        if (info_path && !bv_xml_read(info_path, "dataInfo", take_signal_info, &signal, error))
            return bv_blame_file(info_path, error);
        if (signal.kind == SIGNAL_OTHER || *signals[signal.kind].name)
            bv_recording_warn(recording, _("%s is ignored. %s."), name,
                              _("Only one signal of EEG and one of physiology are read"));
        else
            signals[signal.kind] = signal;
    }
    return *signals[SIGNAL_EEG].name ||
           bv_fail(error, BV_ERROR_INPUT, _("The folder holds no signal file with EEG"));
}

static BvRawStream *read_signal(BvRecording *recording, const Signal *signal, double *rate_hz,
                                GError **error)
{
    g_autofree char *inside = g_build_filename(recording->path, signal->name, NULL);
    g_autofree char *path = bv_file_beside(inside, signal->name);
    return bv_mff_read_signal(recording, path ? path : inside, rate_hz, error);
}

/* Net Station may leave the physiology's last block a sample short. */
static gboolean keep_in_step(const BvRawStream *eeg, const BvRawStream *physiology)
{
    if (ABS(eeg->n_samples - physiology->n_samples) <= 1)
        return TRUE;
    /* One of them may be cut off. */
    for (guint i = 0; i < MIN(eeg->blocks->len, physiology->blocks->len); i++)
        if (g_array_index(eeg->blocks, BvRawBlock, i).count !=
            g_array_index(physiology->blocks, BvRawBlock, i).count)
            return FALSE;
    return TRUE;
}

static void add_physiology(BvRecording *recording, const Signal *signal)
{
    BvRaw *raw = recording->parser_state;
    double rate_hz = 0;
    g_autoptr(GError) error = NULL;
    g_autoptr(BvRawStream) stream = read_signal(recording, signal, &rate_hz, &error);
    if (stream && rate_hz == raw->rate_hz && keep_in_step(raw->streams->pdata[0], stream))
        g_ptr_array_add(raw->streams, g_steal_pointer(&stream));
    else
        bv_recording_warn(recording, _("%s is ignored. %s."), signal->name,
                          error ? error->message : _("Its samples are not in step with the EEG"));
}

static gboolean add_channels(BvRecording *recording, const Signal *signals, GError **error)
{
    BvRaw *raw = recording->parser_state;
    int count = 0;
    for (guint k = 0; k < raw->streams->len; k++)
        count += ((const BvRawStream *)raw->streams->pdata[k])->width;
    if (!bv_raw_add_channels(recording, count, error))
        return FALSE;
    int n_eeg = ((const BvRawStream *)raw->streams->pdata[0])->width;
    for (int i = 0; i < count; i++) {
        raw->gains[i] =
            i < n_eeg ? signals[SIGNAL_EEG].gains[i] : signals[SIGNAL_PHYSIOLOGY].gains[i - n_eeg];
    }
    bv_mff_describe_eeg(recording, n_eeg);
    if (count > n_eeg)
        bv_mff_describe_physiology(recording, n_eeg);
    return TRUE;
}

static gboolean take_subject(const BvXml *element, gpointer data, GError **error)
{
    BvRecording *recording = data;
    const char *first = "", *last = "", *id = "";
    for (const BvXml *field = bv_xml_child(element, "field"); field; field = bv_xml_next(field)) {
        const char *name = bv_xml_text(field, "name"), *value = bv_xml_text(field, "data");
        if (g_str_has_prefix(name, "First (Given)"))
            first = value;
        else if (g_str_has_prefix(name, "Last (Family)"))
            last = value;
        else if (g_str_equal(name, "Patient ID"))
            id = value;
    }
    g_autofree char *whole = g_strstrip(g_strjoin(" ", first, last, NULL));
    if (!recording->patient && (*whole || *id))
        recording->patient = g_strdup(*whole ? whole : id);
    return TRUE;
}

static gboolean open_folder(BvRecording *recording, const BvCorrections *corrections,
                            GError **error)
{
    recording->format = "EGI MFF";
    BvRaw *raw = bv_raw_new(recording);
    raw->is_by_channel = TRUE;
    Signal signals[SIGNAL_OTHER] = {0};
    if (!find_signals(recording, signals, error))
        return FALSE;
    BvRawStream *eeg = read_signal(recording, &signals[SIGNAL_EEG], &raw->rate_hz, error);
    if (!eeg)
        return bv_blame_file(signals[SIGNAL_EEG].name, error);
    g_ptr_array_add(raw->streams, eeg);
    raw->n_samples = eeg->n_samples;
    if (*signals[SIGNAL_PHYSIOLOGY].name)
        add_physiology(recording, &signals[SIGNAL_PHYSIOLOGY]);
    bv_mff_read_optional(recording, "subject.xml", "fields", take_subject, recording);
    return bv_limit_rate(raw->rate_hz, error) && add_channels(recording, signals, error) &&
           bv_mff_lay_out(recording, error);
}

const BvParser bv_mff_parser = {NULL,
                                open_folder,
                                bv_raw_read,
                                bv_raw_free,
                                .name = "EGI MFF",
                                .unclaimed_endings = BV_ENDINGS("mff"),
                                .folder_member = "signal1.bin"};
