#include "recording/dense-samples.h"

#include <gio/gio.h>

#define PIECE 50 /* samples in a segment, block or buffer */

void add_value(GString *bytes, char type, gboolean is_big_endian, double value)
{
    union {
        float value;
        guint32 bits;
    } narrow = {(float)value};
    union {
        double value;
        guint64 bits;
    } wide = {value};
    guint64 bits = type == 'f' ? narrow.bits : type == 'd' ? wide.bits : (guint64)(gint64)value;
    int size = type == 'h' ? 2 : type == 'd' ? 8 : 4;
    for (int i = 0; i < size; i++)
        g_string_append_c(bytes, (char)(bits >> 8 * (is_big_endian ? size - 1 - i : i)));
}

/* Big-endian, with a letter of `types` for each. */
static void add_values(GString *bytes, const char *types, const double *values)
{
    for (int i = 0; types[i]; i++)
        add_value(bytes, types[i], TRUE, values[i]);
}

#define ADD_VALUES(bytes, types, ...) add_values(bytes, types, (const double[]){__VA_ARGS__})

GString *make_egi_raw(EgiRaw kind)
{
    GString *bytes = g_string_new(NULL);
    gboolean is_segmented = kind.version % 2;
    char type = "hfd"[kind.version / 2 - 1];
    ADD_VALUES(bytes, "ihhhhhhihhhhh", kind.version, 2021, 3, 17, 14, 5, 9, 250, SAMPLE_RATE_HZ,
               SAMPLE_CHANNELS, 1, kind.bits, kind.range);
    if (is_segmented) {
        ADD_VALUES(bytes, "h", 2);
        g_string_append(bytes, "\4rare\5often");
        ADD_VALUES(bytes, "h", 4);
    }
    ADD_VALUES(bytes, "ih", is_segmented ? PIECE : SAMPLE_LENGTH, 2);
    g_string_append(bytes, "stimepoc");
    for (int i = 0; i < SAMPLE_LENGTH; i++) {
        int segment = i / PIECE;
        if (is_segmented && i % PIECE == 0)
            ADD_VALUES(bytes, "hi", 1 + segment % 2, 1000 * i);
        for (int channel = 0; channel < SAMPLE_CHANNELS; channel++)
            add_value(bytes, type, TRUE, sample_value(channel, i));
        add_value(bytes, type, TRUE, i == 20 || (i >= 160 && i < 170));
        add_value(bytes, type, TRUE, kind.has_pause && i == 120);
    }
    return bytes;
}

GString *make_mff_signal(int n_channels, char type, int rate_hz, int last)
{
    GString *bytes = g_string_new(NULL);
    int size = type == 'h' ? 2 : type == 'd' ? 8 : 4;
    for (int block = 0; block < 3; block++) {
        int count = block < 2 ? PIECE : last;
        add_value(bytes, 'i', FALSE, block != 1);
        if (block != 1) {
            add_value(bytes, 'i', FALSE, 20 + 8 * n_channels);
            add_value(bytes, 'i', FALSE, n_channels * count * size);
            add_value(bytes, 'i', FALSE, n_channels);
            for (int channel = 0; channel < n_channels; channel++)
                add_value(bytes, 'i', FALSE, channel * count * size);
            for (int channel = 0; channel < n_channels; channel++)
                add_value(bytes, 'i', FALSE, rate_hz * 256 + 8 * size);
            add_value(bytes, 'i', FALSE, 0);
        }
        for (int channel = 0; channel < n_channels; channel++)
            for (int i = 0; i < count; i++)
                add_value(bytes, type, FALSE, sample_value(channel, block * PIECE + i));
    }
    return bytes;
}

#define SENSOR(name, number, type, x, y, z)                                                 \
    "<sensor><name>" name "</name><number>" #number "</number><type>" #type "</type><x>" #x \
    "</x><y>" #y "</y><z>" #z "</z></sensor>\n"
#define EPOCH(begin, end, first, last)                                                       \
    "<epoch><beginTime>" #begin "</beginTime><endTime>" #end "</endTime><firstBlock>" #first \
    "</firstBlock><lastBlock>" #last "</lastBlock></epoch>\n"
#define EVENT(time, duration, code, label)                                  \
    "<event><beginTime>2021-03-17T" time "</beginTime><duration>" #duration \
    "</duration><code>" code "</code><label>" label "</label></event>\n"
#define SIGNAL_TYPE(type) \
    "<generalInformation><fileDataType><" type "/></fileDataType></generalInformation>"

GString *make_mff_text(const char *name)
{
    // clang-format off
    static const char *const files[][2] = {
        {"info.xml", "<fileInfo xmlns=\"http://www.egi.com/info_mff\">"
            "<recordTime>2021-03-17T14:05:09.250000-04:00</recordTime></fileInfo>"},
        {"info1.xml", "<dataInfo>" SIGNAL_TYPE("EEG") "<calibrations>"
            "<calibration><type>GCAL</type><channels>"
            "<ch n=\"1\">0.5</ch><ch n=\"3\">0.5</ch><ch n=\"2\">0.5</ch></channels></calibration>"
            "<calibration><type>ICAL</type><channels><ch n=\"1\">40</ch></channels></calibration>"
            "</calibrations></dataInfo>"},
        {"info2.xml", "<dataInfo>" SIGNAL_TYPE("PNSData") "</dataInfo>"},
        {"pnsSet.xml", "<PNSSet><name>Set</name><sensors>"
            "<sensor><name>ECG</name><number>0</number><unit>mV</unit></sensor>"
            "<sensor><name>SpO2</name><number>7</number><unit>%</unit></sensor></sensors></PNSSet>"},
        {"epochs.xml", "<epochs>" EPOCH(0, 1000000, 1, 2) EPOCH(10000000, 11000000, 3, 3) "</epochs>"},
        {"sensorLayout.xml", "<sensorLayout><sensors>"
            SENSOR("Fp1", 1, 0, 1, 1, 0) SENSOR("F3", 2, 0, 2, 1, 0) SENSOR("Cz", 3, 0, 3, 1, 0)
            SENSOR("VREF", 4, 1, 0, 0, 0) SENSOR("", 5, 2, 9, 9, 0) "</sensors></sensorLayout>"},
        {"coordinates.xml", "<coordinates><sensorLayout><sensors>"
            SENSOR("", 2, 0, -5, 6, 5) SENSOR("", 1, 0, -3, 9, 0) SENSOR("", 3, 0, 0, 1, 9)
            SENSOR("VREF", 4, 1, 0, 0, 9.5) SENSOR("Nasion", 5, 2, 0, 10, -2)
            SENSOR("Left periauricular point", 6, 2, -8, 0, -4)
            "</sensors></sensorLayout></coordinates>"},
        {"Events_a.xml", "<eventTrack><name>a</name>"
            EVENT("14:05:09.750000-04:00", 0, "stim", "")
            EVENT("14:05:14.250000-04:00", 0, "rest", "rest")
            EVENT("19:05:19.500000+01:00", 200000, "eyes", "l\xE4ngs &amp; quer") "</eventTrack>"},
        {"categories.xml", "<categories><cat><name>rare</name><segments>"
            "<seg><beginTime>0</beginTime><evtBegin>100000</evtBegin></seg>"
            "<seg><beginTime>1000000</beginTime><evtBegin>1100000</evtBegin></seg>"
            "</segments></cat></categories>"},
        {"subject.xml", "<patient><fields>"
            "<field><name>Patient ID</name><data>7</data></field>"
            "<field><name>Last (Family) Name</name><data>Other</data></field>"
            "<field><name>First (Given) Name</name><data>Ann</data></field></fields></patient>"},
    };
    // clang-format on
    GString *text = g_string_new("<?xml version=\"1.0\" encoding=\"iso-8859-1\" ?>\n");
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++)
        if (g_str_equal(files[i][0], name))
            g_string_append(text, files[i][1]);
    return text;
}

GString *make_curry_parameters(Curry kind)
{
    GString *text = g_string_new(NULL);
    int n_epochs = MAX(kind.n_epochs, 1);
    g_string_printf(
        text,
        "\xEF\xBB\xBF"
        "DATA_PARAMETERS START\r\n DataGuid = {0B86B22B}\r\n DataFormat = %s\r\n"
        " DataSampOrder = %s\r\n DataByteOrder = %s\r\n FrequencyDomain = 0\r\n NumSamples = %d\r\n"
        " NumTrials = %d\r\n NumChannels = 3\r\n StartYear = 2021\r\n StartMonth = 3\r\n"
        " StartDay = 17\r\n StartHour = 14\r\n StartMin = 5\r\n StartSec = 9\r\n"
        " StartMillisec = 250\r\n SampleTimeUsec = 10000\r\n SampleFreqHz = 100\r\n"
        " TriggerOffsetUsec = -200000\r\nDATA_PARAMETERS END\r\n\r\n"
        "DEVICE_PARAMETERS START\r\n DataUnit = uV\r\n CommonScale = 1\r\nDEVICE_PARAMETERS END\r\n"
        "DEVICE_PARAMETERS_OTHERS START\r\n DataUnit = uV\r\nDEVICE_PARAMETERS_OTHERS END\r\n"
        "EPOCH_LABELS START_LIST\r\nrare\r\noften\r\nEPOCH_LABELS END_LIST\r\n",
        kind.is_text ? "ASCII" : "FLOAT", kind.is_by_channel ? "CHAN" : "SAMP",
        kind.is_big_endian ? "MOTOROLA" : "INTEL", SAMPLE_LENGTH / n_epochs, n_epochs);
    return text;
}

GString *make_curry_labels(void)
{
    return g_string_new("LABELS START\n ListNrRows = 2\nLABELS END\n"
                        "LABELS START_LIST\t# Do not edit!\nFp1\nF3\nLABELS END_LIST\n"
                        "SENSORS START_LIST\n 29\t-106.5\t 32\n 51\t-81\t 86\nSENSORS END_LIST\n"
                        "LANDMARKS START_LIST\n 0\t-90\t 0\n 80\t 0\t 0\nLANDMARKS END_LIST\n"
                        "LM_REMARKS START_LIST\nNasion\nLeft ear\nLM_REMARKS END_LIST\n"
                        "LABELS_OTHERS START_LIST\nCz\nLABELS_OTHERS END_LIST\n");
}

GString *make_curry_samples(Curry kind)
{
    GString *bytes = g_string_new(NULL);
    gboolean by_channel = kind.is_by_channel;
    for (int row = 0; row < (by_channel ? SAMPLE_CHANNELS : SAMPLE_LENGTH); row++) {
        for (int column = 0; column < (by_channel ? SAMPLE_LENGTH : SAMPLE_CHANNELS); column++) {
            int value = by_channel ? sample_value(row, column) : sample_value(column, row);
            if (kind.is_text)
                g_string_append_printf(bytes, "%d.0\t", value);
            else
                add_value(bytes, 'f', kind.is_big_endian, value);
        }
        g_string_append(bytes, kind.is_text ? "\r\n" : "");
    }
    return bytes;
}

GString *make_curry_events(void)
{
    return g_string_new(
        "NUMBER_LIST START_LIST\t# Do not edit!\r\n 20\t 0\t 2\t-1\t 20\t 20\t 0\r\n"
        " 150\t 0\t 7\t-1\t 150\t 175\t 0\r\nNUMBER_LIST END_LIST\r\n\r\n"
        "REMARK_LIST START_LIST\r\n\r\nEyes open\r\nREMARK_LIST END_LIST\r\n");
}

/* Takes `data`. */
static void add_tag(GString *fif, int kind, int type, GString *data)
{
    ADD_VALUES(fif, "iiii", kind, type, (double)data->len, 0);
    g_string_append_len(fif, data->str, (gssize)data->len);
    g_string_free(data, TRUE);
}

static int fif_type(char type)
{
    return type == 'h' ? 2 : type == 'i' ? 3 : type == 'f' ? 4 : 5;
}

static void add_numbers(GString *fif, int kind, const char *types, const double *values)
{
    GString *data = g_string_new(NULL);
    add_values(data, types, values);
    add_tag(fif, kind, fif_type(*types), data);
}

#define NUMBERS(kind, types, ...) add_numbers(fif, kind, types, (const double[]){__VA_ARGS__})
#define TEXT(kind, text) add_tag(fif, kind, 10, g_string_new(text))
#define BEGIN(block) NUMBERS(104, "i", block)
#define END(block) NUMBERS(105, "i", block)
#define FIF_DATE 1615989909
#define FIF_FIRST_SAMPLE 1000

static void add_fif_channel(GString *fif, const char *name, int kind, double range, double step,
                            double x)
{
    GString *data = g_string_new(NULL);
    ADD_VALUES(data, "iiiffiffffffffffffii", 1, 1, kind, range, step, 1, x, 0.0625, 0.03125, 0, 0,
               0.125, 0, 0, 0, 0, 0, 0, kind == 1 ? 112 : 107, 0);
    char padded[16] = {0};
    g_strlcpy(padded, name, sizeof padded);
    add_tag(fif, 203, 30, g_string_append_len(data, padded, sizeof padded));
}

static void add_fif_info(GString *fif, Fif kind)
{
    BEGIN(101);
    BEGIN(107);
    GString *nasion = g_string_new(NULL);
    ADD_VALUES(nasion, "iifff", 1, 2, 0, 0.125, 0);
    add_tag(fif, 213, 33, nasion);
    END(107);
    BEGIN(106);
    TEXT(401, "Ann");
    TEXT(403, "Other");
    END(106);
    BEGIN(359);
    TEXT(3507, kind.bad ? kind.bad : "");
    END(359);
    NUMBERS(204, "ii", FIF_DATE, 0);
    NUMBERS(201, "f", SAMPLE_RATE_HZ);
    NUMBERS(223, "f", 0.5);
    NUMBERS(219, "f", SAMPLE_RATE_HZ / 2.0);
    NUMBERS(3567, "i", kind.is_rereferenced);
    if (kind.has_more)
        add_fif_channel(fif, "MEG 0111", 1, 1, 1, 0.5);
    for (int i = 0; i < SAMPLE_CHANNELS; i++)
        add_fif_channel(fif, sample_labels[i], 2, 0.25, kind.has_epochs ? 0.5e-6 : 2e-6,
                        (i - 2) / 32.0);
    if (kind.has_more)
        add_fif_channel(fif, "STI 014", 3, 1, 1, 0);
    END(101);
}

static void add_fif_link(GString *fif, int role, const char *name)
{
    if (!name)
        return;
    BEGIN(118);
    NUMBERS(115, "i", role);
    if (*name)
        TEXT(118, name);
    NUMBERS(117, "i", 1);
    END(118);
}

static void add_fif_buffers(GString *fif, Fif kind)
{
    BEGIN(102);
    NUMBERS(208, "i", FIF_FIRST_SAMPLE + kind.from);
    for (int first = kind.from; first < kind.to; first += PIECE) {
        if (first == 100 && kind.skipped)
            NUMBERS(301, "i", kind.skipped);
        GString *data = g_string_new(NULL);
        for (int i = first; i < first + PIECE; i++) {
            if (kind.has_more)
                add_value(data, kind.type, TRUE, 999);
            for (int channel = 0; channel < SAMPLE_CHANNELS; channel++)
                add_value(data, kind.type, TRUE, sample_value(channel, i));
            if (kind.has_more)
                add_value(data, kind.type, TRUE, i >= 48 && i < 52 ? 5 : 0);
        }
        add_tag(fif, 300, fif_type(kind.type), data);
    }
    END(102);
}

static void add_fif_epochs(GString *fif, Fif kind)
{
    BEGIN(373);
    BEGIN(361);
    NUMBERS(3561, "iiiiiiiiiiii", 100, 0, 1, 300, 0, 2, 500, 0, 1, 700, 0, 2);
    TEXT(206, "left:1");
    END(361);
    NUMBERS(208, "i", -10);
    GString *data = g_string_new(NULL);
    for (int first = 0; first < SAMPLE_LENGTH; first += PIECE)
        for (int channel = 0; channel < SAMPLE_CHANNELS; channel++)
            for (int i = first; i < first + PIECE; i++)
                add_value(data, kind.type, TRUE, sample_value(channel, i));
    ADD_VALUES(data, "iiii", PIECE, SAMPLE_CHANNELS, 4, 3);
    add_tag(fif, 302, 0x40000000 | fif_type(kind.type), data);
    END(373);
}

GString *make_fif(Fif kind)
{
    if (!kind.type)
        kind.type = 'f';
    kind.to = kind.to ? kind.to : SAMPLE_LENGTH;
    GString *fif = g_string_new(NULL);
    add_tag(fif, 100, 31, g_string_new("01234567890123456789"));
    BEGIN(100);
    add_fif_info(fif, kind);
    if (kind.note) {
        BEGIN(3810);
        NUMBERS(3568, "f", 10.25 - kind.note_lead_s);
        NUMBERS(3569, "f", 10.75 - kind.note_lead_s);
        TEXT(206, kind.note);
        NUMBERS(204, "dd", FIF_DATE, 0);
        END(3810);
    }
    add_fif_link(fif, 1, kind.previous);
    (kind.has_epochs ? add_fif_epochs : add_fif_buffers)(fif, kind);
    add_fif_link(fif, 2, kind.next);
    END(100);
    ADD_VALUES(fif, "iiii", 108, 0, 0, -1);
    return fif;
}

GString *gzipped(GString *bytes)
{
    g_autoptr(GString) plain = bytes;
    g_autoptr(GZlibCompressor) zlib = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    GString *packed = g_string_set_size(g_string_new(NULL), plain->len + 100);
    gsize used, made;
    g_assert_cmpint(g_converter_convert(G_CONVERTER(zlib), plain->str, plain->len, packed->str,
                                        packed->len, G_CONVERTER_INPUT_AT_END, &used, &made, NULL),
                    ==, G_CONVERTER_FINISHED);
    return g_string_truncate(packed, made);
}
