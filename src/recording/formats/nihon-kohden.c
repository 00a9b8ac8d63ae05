/* Nihon Kohden: the directory leads to control blocks, and each of those to waveform blocks. */
#include "recording/formats/nihon-kohden.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/formats/ini.h"

#include <math.h>
#include <string.h>

#define CONTROL_DIRECTORY 17 /* within a control block */
#define CHANNEL_BYTES 10
#define PATIENT_NAME 0x62E /* in the .PNT file */

/* Within a waveform block. */
enum { CLOCK = 0x14, RATE = 0x1A, TENTHS = 0x1C, CHANNEL_COUNT = 0x26, CHANNELS = 0x27 };

/* Each input of the junction box has a code. */
enum { FIRST_X = 26, LAST_X = 36, FIRST_DC = 42, LAST_DC = 73, FIRST_MARK = 76, LAST_MARK = 77 };

typedef struct {
    int n_channels, rate_hz;
    guchar codes[G_MAXUINT8];
    gint64 offset, n_samples;
    int clock[6]; /* from the year to the second */
} Block;

gboolean bv_nk_fetch_count(const BvFile *file, gint64 offset, int *count, GError **error)
{
    guchar byte = 0;
    gboolean fetched = bv_file_fetch(file, offset, 1, &byte, error);
    *count = byte;
    return fetched;
}

gboolean bv_nk_fetch_address(const BvFile *file, gint64 offset, gint64 *address, GError **error)
{
    guint32 word = 0;
    gboolean fetched = bv_file_fetch(file, offset, sizeof word, &word, error);
    *address = GUINT32_FROM_LE(word);
    return fetched;
}

static gboolean read_block(const BvFile *file, gint64 address, Block *block, GError **error)
{
    guchar head[CHANNELS], channels[G_MAXUINT8][CHANNEL_BYTES];
    gint64 tenths;
    if (!bv_file_fetch(file, address, sizeof head, head, error) ||
        !bv_nk_fetch_address(file, address + TENTHS, &tenths, error))
        return FALSE;
    if (head[0] != 1)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The file is damaged: it has no samples where its directory says"));
    *block = (Block){head[CHANNEL_COUNT], (head[RATE] | head[RATE + 1] << 8) & 0x3FFF};
    gsize list_bytes = (gsize)block->n_channels * CHANNEL_BYTES;
    if (!bv_file_fetch(file, address + CHANNELS, list_bytes, channels, error))
        return FALSE;
    for (int i = 0; i < block->n_channels; i++)
        block->codes[i] = channels[i][0];
    for (int i = 0; i < 6; i++) /* binary-coded decimal */
        block->clock[i] = 10 * (head[CLOCK + i] >> 4) + (head[CLOCK + i] & 15);
    block->clock[0] += block->clock[0] < 85 ? 2000 : 1900;
    block->offset = address + CHANNELS + (gint64)list_bytes;
    block->n_samples = tenths * block->rate_hz / 10;
    return TRUE;
}

static char *default_label(int code)
{
    static const char *const scalp[FIRST_X] = {
        "Fp1", "Fp2", "F3", "F4", "C3", "C4", "P3", "P4",  "O1",  "O2", "F7", "F8", "T3",
        "T4",  "T5",  "T6", "Fz", "Cz", "Pz", "E",  "PG1", "PG2", "A1", "A2", "T1", "T2"};
    if (code < FIRST_X)
        return g_strdup(scalp[code]);
    if (code <= LAST_X)
        return g_strdup_printf("X%d", code - FIRST_X + 1);
    if (code >= FIRST_DC && code <= LAST_DC)
        return g_strdup_printf("DC%02d", code - FIRST_DC + 1);
    return g_strdup_printf("#%d", code);
}

static gboolean name_channels(BvRecording *recording, const Block *block, GError **error)
{
    BvRaw *raw = recording->parser_state;
    g_autofree char *path = bv_file_sibling(recording->path, "21E");
    g_autoptr(BvIni) names = path ? bv_ini_read(path, NULL, NULL, error) : NULL;
    if (path && !names)
        return bv_blame_file(path, error);
    if (path)
        bv_recording_add_companion(recording, path);
    if (!names || g_hash_table_size(names) == 0)
        bv_recording_warn(recording,
                          _("No .21E file names the channels, so they have their factory "
                            "names, which may not be where the electrodes were."));
    for (int i = 0; i < block->n_channels; i++) {
        int code = block->codes[i];
        gboolean is_dc =
            (code >= FIRST_DC && code <= LAST_DC) || code == FIRST_MARK || code == LAST_MARK;
        raw->gains[i] = (is_dc ? 12002.9 : 3200) / 32768;
        recording->channels[i].kind = is_dc ? BV_CHANNEL_OTHER : BV_CHANNEL_EEG;
        g_autofree char *label = default_label(code);
        bv_raw_name_channel(recording, i, label, is_dc ? "mV" : "µV");
        for (int k = 0; names && k < 2; k++) {
            g_autofree char *key = g_strdup_printf("%s/%04d", k ? "ELECTRODE" : "REFERENCE", code);
            bv_raw_name_channel(recording, i, bv_ini_text(names, key), NULL);
        }
    }
    return TRUE;
}

static gboolean begin(BvRecording *recording, const Block *block, GError **error)
{
    BvRaw *raw = recording->parser_state;
    if (!bv_raw_add_channels(recording, block->n_channels, error))
        return FALSE;
    raw->width++; /* each frame ends with a word of event flags */
    raw->type = BV_RAW_UINT16;
    raw->zero = 32768;
    raw->rate_hz = block->rate_hz;
    raw->offset = block->offset;
    return name_channels(recording, block, error);
}

static gboolean add_block(BvRecording *recording, const Block *block, Block *first, GError **error)
{
    BvRaw *raw = recording->parser_state;
    const int *clock = block->clock;
    g_autoptr(GDateTime) time =
        g_date_time_new_utc(clock[0], clock[1], clock[2], clock[3], clock[4], clock[5]);
    if (raw->stamps->len == 0) {
        *first = *block;
        recording->start = time ? g_date_time_ref(time) : NULL;
        if (!begin(recording, block, error))
            return FALSE;
    }
    if (block->rate_hz != first->rate_hz || block->n_channels != first->n_channels ||
        memcmp(block->codes, first->codes, sizeof block->codes) != 0)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The channels or the rate change within the file, which cannot be shown "
                         "as one recording"));
    gint64 held = MIN(block->n_samples, (raw->file->size - block->offset) / raw->width / 2);
    if (held < block->n_samples)
        bv_recording_warn(
            recording,
            _("The header promises %.0f samples, but the file holds %.0f, which are shown."),
            (double)block->n_samples, (double)held);
    BvRawStamp stamp = {raw->n_samples, time ? (double)g_date_time_to_unix(time) : NAN, TRUE,
                        block->offset};
    if (raw->n_samples == 0)
        raw->offset = block->offset;
    raw->n_samples += held;
    /* An empty block must not lend its offset to the next one, which starts at the same sample. */
    return (held == 0 && raw->stamps->len > 0) || bv_raw_add_stamp(raw, stamp, error);
}

static gboolean read_control_block(BvRecording *recording, gint64 control, Block *first,
                                   GError **error)
{
    const BvRaw *raw = recording->parser_state;
    int count;
    if (!bv_nk_fetch_count(raw->file, control + CONTROL_DIRECTORY, &count, error))
        return FALSE;
    for (gint64 i = 0; i < count; i++) {
        gint64 entry = control + CONTROL_DIRECTORY + 1 + i * BV_NK_ENTRY_BYTES, address;
        Block block;
        if (!bv_nk_fetch_address(raw->file, entry, &address, error))
            return FALSE;
        if (raw->n_samples > 0 && address >= raw->file->size) {
            bv_recording_warn(recording, _("The file is cut off: its last parts are missing."));
            break;
        }
        if (!read_block(raw->file, address, &block, error) ||
            !add_block(recording, &block, first, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_patient(BvRecording *recording, const char *path, GError **error)
{
    g_autoptr(BvFile) file = bv_file_open(path, error);
    char bytes[20];
    if (!file || !bv_file_fetch(file, PATIENT_NAME, sizeof bytes, bytes, error))
        return FALSE;
    g_autofree char *name = bv_text_decode_field(bytes, strnlen(bytes, sizeof bytes));
    recording->patient = *name ? g_steal_pointer(&name) : NULL;
    return TRUE;
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    recording->format = "Nihon Kohden";
    BvRaw *raw = bv_raw_new(recording);
    char device[8];
    int count;
    if (!bv_raw_open_file(recording, recording->path, error) ||
        !bv_file_fetch(raw->file, 0, sizeof device, device, error) ||
        !bv_nk_fetch_count(raw->file, BV_NK_DIRECTORY, &count, error))
        return FALSE;
    if (memcmp(device, "EEG-1200", sizeof device) == 0)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("Files of the Nihon Kohden EEG-1200 cannot be read; export this one as EDF"));
    Block first = {0};
    for (gint64 i = 0, control; i < count; i++)
        if (!bv_nk_fetch_address(raw->file, BV_NK_DIRECTORY + 1 + i * BV_NK_ENTRY_BYTES, &control,
                                 error) ||
            !read_control_block(recording, control, &first, error))
            return FALSE;
    g_autofree char *log = bv_file_sibling(recording->path, "LOG");
    g_autofree char *patient = bv_file_sibling(recording->path, "PNT");
    if (!log)
        bv_recording_warn(recording, _("There is no .LOG file, so there are no annotations."));
    bv_recording_read_optional(recording, log, bv_nk_read_log);
    bv_recording_read_optional(recording, patient, read_patient);
    return bv_raw_lay_out(recording, 1, error); /* the clock counts whole seconds */
}

static gboolean recognises(const guchar *start, gsize length)
{
    static const char *const devices[] = {"EEG-1100", "EEG-1200", "EEG-2100", "QI-403A ",
                                          "DAE-2100"};
    for (gsize i = 0; length >= 16 && i < G_N_ELEMENTS(devices); i++)
        if (memcmp(start, devices[i], 8) == 0 && memchr(start + 8, 'V', 3))
            return TRUE;
    return FALSE;
}

const BvParser bv_nihon_kohden_parser = {
    recognises,
    open_file,
    bv_raw_read,
    bv_raw_free,
    .name = "Nihon Kohden",
    .endings = BV_ENDINGS("eeg"),
    .leads = BV_LEADS({"21e", "EEG"}, {"log", "EEG"}, {"pnt", "EEG"})};
