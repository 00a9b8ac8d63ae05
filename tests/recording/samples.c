#include "recording/samples.h"

#include "recording/electrodes/sites.h"

#include <matio.h>
#include <string.h>

const char *const sample_labels[] = {"Fp1", "F3", "Cz"};

int sample_value(int channel, gint64 index)
{
    return (int)((index * 7 + (gint64)channel * 31) % 201) - 100;
}

const char *put_bytes(const char *path, const GString *bytes)
{
    FILE *file = fopen(path, "wbe");
    g_assert_nonnull(file);
    g_assert_cmpuint(fwrite(bytes->str, 1, bytes->len, file), ==, bytes->len);
    fclose(file);
    return path;
}

const char *put_text(const char *path, const char *text)
{
    g_autoptr(GString) bytes = g_string_new(text);
    return put_bytes(path, bytes);
}

GString *get_bytes(const char *path)
{
    g_autofree char *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    return g_string_new_len(bytes, (gssize)length);
}

static void add_integer(GString *bytes, gint64 value, int size, gboolean is_big_endian)
{
    for (int i = 0; i < size; i++)
        g_string_append_c(bytes, (char)((guint64)value >> 8 * (is_big_endian ? size - 1 - i : i)));
}

static void pad_to(GString *bytes, gsize length)
{
    while (bytes->len < length)
        g_string_append_c(bytes, 0);
}

static void add_field(GString *bytes, int width, const char *text, const char *otherwise)
{
    g_string_append_printf(bytes, "%-*.*s", width, width, text ? text : otherwise);
}

#define NOTE_SAMPLES 60

static void add_signal_table(GString *bytes, const EdfSignal *signals, guint count)
{
    static const int widths[] = {16, 80, 8, 8, 8, 8, 8, 80, 8, 32};
    static const char *const usual[] = {"", "", "uV", "-1000", "1000", "-1000", "1000", "", "", ""};
    for (gsize field = 0; field < G_N_ELEMENTS(widths); field++)
        for (const EdfSignal *signal = signals; signal < signals + count; signal++) {
            g_autofree char *samples = g_strdup_printf("%d", signal->samples);
            const char *given[G_N_ELEMENTS(widths)] = {signal->label, NULL,
                                                       signal->unit,  signal->low,
                                                       signal->high,  [7] = signal->prefilter,
                                                       samples};
            add_field(bytes, widths[field], given[field], usual[field]);
        }
}

static void add_record(GString *bytes, const Edf *edf, const GArray *signals, int record)
{
    int size = edf->is_bdf ? 3 : 2, n_channels = (int)signals->len - edf->n_note_signals;
    for (int k = 0; k < n_channels; k++) {
        const EdfSignal *signal = &g_array_index(signals, EdfSignal, k);
        gint64 first = (gint64)record * signal->samples;
        for (gint64 i = first; i < first + signal->samples; i++)
            add_integer(bytes,
                        signal->digit     ? signal->digit(i)
                        : signal->is_flat ? 1000
                                          : sample_value(k, i),
                        size, FALSE);
    }
    for (int k = 0; k < edf->n_note_signals; k++) {
        gsize end = bytes->len + (gsize)NOTE_SAMPLES * size;
        for (const char *c = edf->notes[record * edf->n_note_signals + k]; *c; c++)
            g_string_append_c(bytes, (char)(*c == '|' ? 0 : *c));
        pad_to(bytes, end);
    }
}

GString *make_edf(Edf edf)
{
    static const EdfSignal usual[] = {{"Fp1"}, {"F3"}, {"Cz"}, {NULL}};
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(EdfSignal));
    for (const EdfSignal *given = edf.signals ? edf.signals : usual; given->label; given++) {
        EdfSignal signal = *given;
        signal.samples = signal.samples ? signal.samples : SAMPLE_RATE_HZ;
        g_array_append_val(signals, signal);
    }
    EdfSignal notes = {edf.is_bdf ? "BDF Annotations" : "EDF Annotations", "",
                       .samples = NOTE_SAMPLES};
    for (int k = 0; k < edf.n_note_signals; k++)
        g_array_append_val(signals, notes);
    int n_records = edf.n_records ? edf.n_records : 2;
    g_autofree char *count = g_strdup_printf("%d", n_records);

    GString *bytes = g_string_new(edf.is_bdf ? "\377BIOSEMI" : "0       ");
    add_field(bytes, 80, edf.patient, "X X X X");
    add_field(bytes, 80, edf.details, "");
    add_field(bytes, 16, edf.start, "17.03.2114.05.09");
    g_string_append_printf(bytes, "%-8u", 256 * (signals->len + 1));
    add_field(bytes, 44, edf.variant, "");
    add_field(bytes, 8, edf.count, count);
    add_field(bytes, 8, edf.duration, "1");
    g_string_append_printf(bytes, "%-4u", signals->len);
    add_signal_table(bytes, (const EdfSignal *)signals->data, signals->len);
    for (int record = 0; record < n_records; record++)
        add_record(bytes, &edf, signals, record);
    return bytes;
}

GString *make_brainvision_header(BrainVision kind)
{
    gboolean is_text = g_str_equal(kind.format, "ASCII");
    GString *text =
        g_string_new("Brain Vision Data Exchange Header File Version 1.0\r\n; A remark\r\n\r\n");
    g_string_append_printf(
        text,
        "[Common Infos]\r\nDataFile=x.eeg\r\nMarkerFile=x.vmrk\r\nDataFormat=%s\r\n"
        "DataOrientation=%s\r\nNumberOfChannels=3\r\nSamplingInterval=10000\r\n%s\r\n",
        is_text ? "ASCII" : "BINARY", kind.is_vectorized ? "VECTORIZED" : "MULTIPLEXED",
        kind.more ? kind.more : "");
    if (is_text)
        g_string_append_printf(
            text, "[ASCII Infos]\r\nDecimalSymbol=,\r\nSkipLines=%d\r\nSkipColumns=%d\r\n",
            !kind.is_vectorized, kind.is_vectorized);
    else
        g_string_append_printf(text,
                               "[Binary Infos]\r\nBinaryFormat=%s\r\nUseBigEndianOrder=%s\r\n",
                               kind.format, kind.is_big_endian ? "YES" : "NO");
    return g_string_append(
        text, "[Channel Infos]\r\nCh1=Fp1,,0.5,µV\r\nCh2=F3,,0.0005,mV\r\nCh3=Cz,,0.5\r\n"
              "[Comment]\r\nA m p l i f i e r\r\n=========\r\n");
}

GString *make_brainvision_samples(BrainVision kind)
{
    gboolean is_text = g_str_equal(kind.format, "ASCII"), by_channel = kind.is_vectorized;
    GString *bytes = g_string_new(is_text && !by_channel ? "Fp1 F3 Cz\r\n" : "");
    for (int row = 0; row < (by_channel ? SAMPLE_CHANNELS : SAMPLE_LENGTH); row++) {
        g_string_append(bytes, is_text && by_channel ? sample_labels[row] : "");
        for (int column = 0; column < (by_channel ? SAMPLE_LENGTH : SAMPLE_CHANNELS); column++) {
            int value = by_channel ? sample_value(row, column) : sample_value(column, row);
            GFloatIEEE754 real = {(float)value};
            if (is_text)
                g_string_append_printf(bytes, " %d,0", value);
            else if (g_str_equal(kind.format, "IEEE_FLOAT_32"))
                add_integer(bytes,
                            (gint64)real.mpn.sign << 31 | real.mpn.biased_exponent << 23 |
                                real.mpn.mantissa,
                            4, FALSE);
            else
                add_integer(bytes, value, g_str_equal(kind.format, "INT_32") ? 4 : 2,
                            kind.is_big_endian);
        }
        g_string_append(bytes, is_text ? "\r\n" : "");
    }
    return bytes;
}

GString *make_brainvision_markers(const char *lines)
{
    return g_string_append(g_string_new("Brain Vision Data Exchange Marker File, Version 1.0\n"
                                        "[Common Infos]\nDataFile=x.eeg\n[Marker Infos]\n"),
                           lines);
}

GString *make_persyst_layout(int data_type, const char *more)
{
    GString *text = g_string_new(NULL);
    g_string_printf(
        text,
        "[FileInfo]\nFile=C:\\Data\\x.dat\nFileType=Interleaved\nSamplingRate=100\nHeaderLength=0\n"
        "Calibration=0.5\nWaveformCount=3\nDataType=%d\n\n"
        "[Patient]\nFirst=Ann\nLast=Other\nTestDate=03/17/2021\nTestTime=23:59:58\n\n"
        "[ChannelMap]\nCz-Ref=3\nFp1-Ref=1\nF3-Ref=2\n\n%s",
        data_type, more);
    return text;
}

static GString *begin_nihon_kohden(gint64 first_block)
{
    GString *bytes = g_string_new("EEG-1100C V01.00");
    pad_to(bytes, 0x91);
    g_string_append_c(bytes, 1);
    add_integer(bytes, first_block, 4, FALSE);
    return bytes;
}

GString *make_nihon_kohden(void)
{
    static const char *const clocks[] = {"\x21\x03\x17\x23\x59\x58", "\x21\x03\x18\x00\x00\x08"};
    static const int codes[] = {0, 2, 44}, addresses[] = {0x200, 0x600};
    GString *bytes = begin_nihon_kohden(0x100);
    pad_to(bytes, 0x100 + 17);
    g_string_append_c(bytes, 2);
    for (int block = 0; block < 2; block++) {
        pad_to(bytes, 0x100 + 18 + 20 * block);
        add_integer(bytes, addresses[block], 4, FALSE);
    }
    for (int block = 0; block < 2; block++) {
        pad_to(bytes, addresses[block]);
        g_string_append(bytes, "\x01TIME");
        pad_to(bytes, addresses[block] + 0x14);
        g_string_append_len(bytes, clocks[block], 6);
        add_integer(bytes, 0xC000 | SAMPLE_RATE_HZ, 2, FALSE);
        add_integer(bytes, 10, 4, FALSE);
        pad_to(bytes, addresses[block] + 0x26);
        g_string_append_c(bytes, SAMPLE_CHANNELS);
        for (int k = 0; k < SAMPLE_CHANNELS; k++) {
            add_integer(bytes, codes[k], 8, FALSE);
            add_integer(bytes, 0, 2, FALSE);
        }
        for (int i = 0; i < SAMPLE_RATE_HZ; i++)
            for (int k = 0; k <= SAMPLE_CHANNELS; k++)
                add_integer(bytes, 32768 + sample_value(k, block * SAMPLE_RATE_HZ + i), 2, FALSE);
    }
    return bytes;
}

GString *make_nihon_kohden_log(void)
{
    static const char *const entries[2][2][2] = {
        {{"Eyes open", "000000"}, {"Twenty letters here:", "000001"}},
        {{"", "0000250000"}, {" and more", "0000500000"}}};
    GString *bytes = begin_nihon_kohden(0x300);
    pad_to(bytes, 0x92 + 22 * 20);
    add_integer(bytes, 0x400, 4, FALSE);
    for (gsize block = 0; block < 2; block++) {
        gsize address = 0x300 + 0x100 * block;
        pad_to(bytes, address + 0x12);
        add_integer(bytes, 2, 2, FALSE);
        for (gsize k = 0; k < 2; k++) {
            g_string_append(bytes, entries[block][k][0]);
            pad_to(bytes, address + 0x14 + 45 * k + 20);
            g_string_append(bytes, entries[block][k][1]);
            pad_to(bytes, address + 0x14 + 45 * (k + 1));
        }
    }
    return bytes;
}

GString *make_nihon_kohden_patient(void)
{
    GString *bytes = begin_nihon_kohden(0);
    pad_to(bytes, 0x62E);
    g_string_append(bytes, "\x8E\x52\x93\x63"); /* 山田 in Shift-JIS */
    pad_to(bytes, 0x660);
    return bytes;
}

static matvar_t *mat_number(const char *name, double value)
{
    return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){1, 1}, &value, 0);
}

static matvar_t *mat_text(const char *name, const char *text)
{
    g_autofree gunichar2 *wide = g_utf8_to_utf16(text, -1, NULL, NULL, NULL);
    return Mat_VarCreate(name, MAT_C_CHAR, MAT_T_UINT16, 2, (size_t[]){1, strlen(text)}, wide, 0);
}

/* Takes the members, which are in order of the array's items and have names. */
static matvar_t *mat_struct(const char *name, size_t length, matvar_t **members, size_t n_fields)
{
    matvar_t *array =
        Mat_VarCreate(name, MAT_C_STRUCT, MAT_T_STRUCT, 2, (size_t[]){1, length}, NULL, 0);
    for (size_t k = 0; k < n_fields; k++)
        Mat_VarAddStructField(array, members[k]->name);
    for (size_t i = 0; i < length * n_fields; i++)
        Mat_VarSetStructFieldByIndex(array, i % n_fields, i / n_fields, members[i]);
    return array;
}

static matvar_t *eeglab_data(Eeglab kind)
{
    float values[SAMPLE_LENGTH][SAMPLE_CHANNELS];
    for (int i = 0; i < SAMPLE_LENGTH; i++)
        for (int k = 0; k < SAMPLE_CHANNELS; k++)
            values[i][k] = (float)sample_value(k, i);
    size_t dims[] = {SAMPLE_CHANNELS, SAMPLE_LENGTH / MAX(kind.n_epochs, 1), kind.n_epochs};
    return kind.has_fdt ? mat_text("data", "x.fdt")
                        : Mat_VarCreate("data", MAT_C_SINGLE, MAT_T_SINGLE, kind.n_epochs ? 3 : 2,
                                        dims, values, 0);
}

static matvar_t *boundary_type(Eeglab kind)
{
    if (!kind.boundary)
        return mat_text("type", kind.n_epochs ? "blink" : "boundary");
    return *kind.boundary == '=' ? mat_number("type", g_ascii_strtod(kind.boundary + 1, NULL))
                                 : mat_text("type", kind.boundary);
}

gboolean put_eeglab(const char *path, Eeglab kind)
{
    mat_t *file = Mat_CreateVer(path, "MATLAB MAT-file", kind.is_hdf5 ? MAT_FT_MAT73 : MAT_FT_MAT5);
    if (!file)
        return FALSE;
    matvar_t *places[] = {mat_text("labels", "Fp1"), mat_text("type", "EEG"),
                          mat_text("labels", "F3"),  mat_text("type", "good one"),
                          mat_text("labels", "Cz"),  mat_text("type", "ECG")};
    matvar_t *events[] = {
        mat_text("type", "spike"), mat_number("latency", 21),   mat_number("duration", 10),
        boundary_type(kind),       mat_number("latency", 50.5), mat_number("duration", 0),
        mat_number("type", 7),     mat_number("latency", 151),  mat_number("duration", NAN)};
    int n_epochs = MAX(kind.n_epochs, 1);
    matvar_t *fields[] = {mat_number("nbchan", SAMPLE_CHANNELS),
                          mat_number("trials", n_epochs),
                          mat_number("pnts", (double)SAMPLE_LENGTH / n_epochs),
                          mat_number("srate", SAMPLE_RATE_HZ),
                          eeglab_data(kind),
                          mat_struct("chanlocs", 3, places, 2),
                          mat_struct("event", 3, events, 3)};
    if (kind.is_nested)
        fields[0] = mat_struct("EEG", 1, fields, G_N_ELEMENTS(fields));
    for (gsize i = 0; i < (kind.is_nested ? 1 : G_N_ELEMENTS(fields)); i++) {
        g_assert_cmpint(
            Mat_VarWrite(file, fields[i],
                         kind.is_compressed ? MAT_COMPRESSION_ZLIB : MAT_COMPRESSION_NONE),
            ==, 0);
        Mat_VarFree(fields[i]);
    }
    Mat_Close(file);
    return TRUE;
}

GString *make_sheet(const char *time_heading, double step)
{
    GString *text = g_string_new(NULL);
    if (step > 0)
        g_string_printf(text, "%s,", time_heading);
    g_string_append(text, "Fp1,F3,Cz\n");
    for (int i = 0; i < SAMPLE_LENGTH; i++) {
        if (step > 0)
            g_string_append_printf(text, "%.3f,", i * step);
        g_string_append_printf(text, "%.1f,%.1f,%.1f\n", sample_value(0, i) / 2.0,
                               sample_value(1, i) / 2.0, sample_value(2, i) / 2.0);
    }
    return text;
}

GString *make_headset_sheet(Headset headset, int n_rows)
{
    /* The lines above; and what follows the samples in the first, most, and the marked row. */
    static const char *const parts[][4] = {
        [OPENVIBE] = {"Time:100Hz,Epoch,Fp1,F3,Event Id,Event Date,Event Duration", ",,,", ",,,",
                      ",33025:769,0.505:0.6,0:0.25"},
        [OPENVIBE_1] = {"Time (s),Fp1,F3,Sampling Rate", ",100", "", ""},
        [EMOTIV_TESTBENCH] = {"title:a, recorded:17.03.21 10.00.00, sampling:100, subject:b, "
                              "labels:COUNTER INTERPOLATED Fp1 F3 CQ_F3 MARKER, units:emotiv",
                              ",4,0", ",4,0", ",4,22"},
        [EMOTIV_PRO] = {"title:a, sampling rate:eeg_100;mot_25, samples:200\nTimestamp,"
                        "OriginalTimestamp,EEG.Counter,EEG.Fp1,EEG.F3,MarkerIndex,MarkerType,"
                        "MarkerValueInt,EEG.MarkerHardware,MOT.Q0,MC.Action,FE.Action",
                        ",,,,0,0.5,1,smile", ",,,,0,,,", ",1,1,22,0,0.6,1,"},
        [EMOKIT] = {"Timestamp,Fp1 Value,F3 Value,F3 Quality,X Value,Y Value,Z Value", ",8,1,2,?",
                    ",8,1,2,?", ",8,1,2,?"}};
    GString *text = g_string_new(parts[headset][0]);
    for (int i = 0; i < n_rows; i++) {
        double time_s = i / 100.0;
        if (headset == EMOTIV_PRO)
            g_string_append_printf(text, "\n%.2f,%.2f,%d", 1.6e9 + time_s, 1.6e9 + time_s, i);
        else if (headset == EMOKIT)
            g_string_append_printf(text, "\n2021-03-17 10:00:%09.6f", time_s);
        else if (headset == EMOTIV_TESTBENCH)
            g_string_append_printf(text, "\n%d,0", i % 129);
        else
            g_string_append_printf(text, "\n%.2f%s", time_s, headset == OPENVIBE ? ",0" : "");
        g_string_append_printf(text, ",%d,%d%s", sample_value(0, i), sample_value(1, i),
                               parts[headset][i == 0            ? 1
                                              : i == n_rows / 4 ? 3
                                                                : 2]);
    }
    return g_string_append_c(text, '\n');
}

GString *make_electrodes(const char *kind)
{
    static const char *const names[] = {"Fp1", "F4", "T7", "Cz", "T8", "P3", "O2", "A1"};
    gboolean is_elc = g_str_equal(kind, "elc"), is_tsv = g_str_equal(kind, "tsv");
    GString *text = g_string_new(
        is_elc   ? "# ASA electrode file\nUnitPosition\tcm\nNumberPositions=\t8\nPositions\n"
        : is_tsv ? "name\tx\ty\tz\nEOG\tn/a\tn/a\tn/a\n"
                 : "");
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        BvVec3 direction = bv_site_find(names[i])->direction,
               p = bv_vec3_add((BvVec3){1, 2, 3}, 9, direction);
        if (g_str_equal(kind, "locs"))
            g_string_append_printf(text, "%zu\t %.5f\t %.6f\t   \t%s.\n", i + 1,
                                   bv_degrees(atan2(direction.x, direction.y)),
                                   bv_vec3_theta(direction) / 180, names[i]);
        else if (is_elc)
            g_string_append_printf(text, "%.5f %.5f %.5f\n", p.x, p.y, p.z);
        else
            g_string_append_printf(text, "%s\t%.5f\t%.5f\t%.5f\n", names[i], p.x, p.y, p.z);
    }
    for (gsize i = 0; is_elc && i < G_N_ELEMENTS(names); i++)
        g_string_append_printf(text, "%s%s\n", i ? "" : "Labels\n", names[i]);
    return text;
}
