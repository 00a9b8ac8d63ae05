/* The header of one saved file: scales, labels, what was done to the traces, who and when. */
#include "base/error.h"
#include "recording/clock.h"
#include "recording/formats/edf.h"
#include "recording/prefilter.h"
#include "writers/edf-plan.h"

#include <edflib.h>
#include <string.h>
#include <unistd.h>

#define LABEL_BYTES 16
#define UNIT_BYTES 8
#define PATIENT_OFFSET 8
#define PATIENT_BYTES 80
#define RECORDING_OFFSET 88
#define RECORDING_BYTES 80
#define DURATION_OFFSET 244
#define DURATION_BYTES 8
#define LARGEST_NUMBER 9999999 /* that eight characters hold with a sign */
#define FIRST_YEAR 1985
#define LAST_YEAR 2084

static gboolean is_voltage(const BvMontageRow *row)
{
    return g_str_equal(row->unit, "µV");
}

static gboolean is_status(const BvMontageRow *row)
{
    return row->kind == BV_CHANNEL_OTHER && bv_edf_is_status(row->label);
}

/* Readers take a Status from its digital values, so those must be the values themselves. */
static BvEdfScale scale_status(const BvEdfPlan *plan, const char *label, double low, double high,
                               int limit)
{
    if (low != floor(low) || high != floor(high))
        bv_edf_notice(plan, _("The values of “%s” are rounded to whole trigger codes."), label);
    if (low < -limit || high >= limit)
        bv_edf_notice(plan,
                      _("Only the low %d bits of “%s” fit, as a signed number. They hold its "
                        "trigger codes."),
                      plan->is_bdf ? 24 : 16, label);
    /* The sign of a 16-bit code would otherwise set the bit that marks a pause. */
    gboolean is_short = low >= G_MININT16 && high <= G_MAXINT16;
    return (BvEdfScale){
        -limit, limit - 1, 1, 1, -limit, limit - 1, is_short ? G_MAXUINT16 : 2 * limit - 1};
}

gboolean bv_edf_scale(const BvEdfPlan *plan, int row, double low, double high, BvEdfScale *scale,
                      GError **error)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(plan->request->montage, row);
    int limit = plan->is_bdf ? 1 << 23 : 1 << 15;
    if (is_status(own)) {
        *scale = scale_status(plan, own->label, low, high, limit);
        return TRUE;
    }
    double size = MAX(fabs(low), fabs(high));
    double unit = is_voltage(own) && size > LARGEST_NUMBER ? 1e6 : 1;
    if (!(size / unit <= LARGEST_NUMBER))
        return bv_fail(error, BV_ERROR_INPUT, _("The values of “%s” are too large for EDF"),
                       own->label);
    /* Whole numbers and thirty-seconds are exact in binary and in eight characters. */
    double grid = size / unit < 8 ? 32 : 1;
    *scale = (BvEdfScale){floor(low / unit * grid) / grid, ceil(high / unit * grid) / grid, unit,
                          .digital_low = -limit, limit - 1};
    if (scale->high == scale->low)
        scale->high += 1 / grid;
    /* A whole number of digits to each unit keeps trigger codes exact. */
    double span = ceil(high) - floor(low);
    gboolean may_be_codes =
        own->kind == BV_CHANNEL_OTHER && low == floor(low) && high == floor(high);
    if (may_be_codes && span >= 2.0 * limit) {
        bv_edf_notice(plan,
                      _("The values of “%s” span more steps than the file has, so any codes in it "
                        "do not stay exact."),
                      own->label);
    } else if (may_be_codes && high > low) {
        int digits =
            plan->is_bdf && high < limit && low >= -limit ? 1 : (int)((2.0 * limit - 1) / span);
        int start = digits == 1 && high < limit && low >= -limit ? (int)low : -limit;
        *scale = (BvEdfScale){low, high, 1, .digital_low = start, start + (int)span * digits};
    }
    scale->step = (scale->high - scale->low) / (scale->digital_high - scale->digital_low);
    if (own->kind == BV_CHANNEL_EEG && is_voltage(own))
        plan->report->step_uv = MAX(plan->report->step_uv, scale->step * unit);
    return TRUE;
}

static char *to_ascii(const char *text)
{
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, "µ", "u", 0);
    g_string_replace(plain, "·", "", 0);
    return g_str_to_ascii(plain->str, "C");
}

static const BvChannel *channel_of_term(const BvMontage *montage, const BvMontageRow *row,
                                        guint term)
{
    return &montage->wiring->recording->channels[g_array_index(row->terms, BvTerm, term).channel];
}

/* NULL if the row is derived. */
static const BvChannel *recorded_channel(const BvMontage *montage, const BvMontageRow *row)
{
    gboolean is_plain = row->terms->len == 1 && row->mean_weight == 0 &&
                        g_array_index(row->terms, BvTerm, 0).weight == 1;
    return is_plain ? channel_of_term(montage, row, 0) : NULL;
}

static BvFilterSettings acting_filters(BvFilterSettings asked, const BvMontageRow *row)
{
    if (row->kind == BV_CHANNEL_OTHER)
        return BV_NO_FILTERS;
    asked.reduced = 0; /* which the transducer field names */
    if (!bv_filter_design((BvFilterSettings){.highpass_hz = asked.highpass_hz}, row->rate_hz)
             .n_sections)
        asked.highpass_hz = 0;
    if (!bv_filter_design((BvFilterSettings){.lowpass_hz = asked.lowpass_hz}, row->rate_hz)
             .n_sections)
        asked.lowpass_hz = 0;
    if (!bv_filter_design((BvFilterSettings){.notch_hz = asked.notch_hz}, row->rate_hz).n_sections)
        asked.notch_hz = 0;
    return asked;
}

static void add_filter(GString *text, const char *name, double hz)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    if (hz > 0)
        g_string_append_printf(text, "%s:%sHz ", name,
                               g_ascii_formatd(number, sizeof number, "%g", hz));
}

/* The band that is left after the recorder's filters and ours. */
static char *describe_filters(const BvEdfRequest *request, const BvMontageRow *row)
{
    BvFilterSettings ours = acting_filters(request->filters, row), earlier = BV_NO_FILTERS;
    gboolean is_filtered = !bv_filter_settings_equal(ours, BV_NO_FILTERS);
    const BvChannel *channel = recorded_channel(request->montage, row);
    if (!is_filtered && channel && channel->prefilter_text)
        return to_ascii(channel->prefilter_text);
    for (guint i = 0; i < row->terms->len; i++)
        earlier =
            bv_prefilter_narrow(earlier, channel_of_term(request->montage, row, i)->prefilter);
    BvFilterSettings both = bv_prefilter_narrow(earlier, ours);
    both.style = ours.style;
    GString *text = g_string_new(NULL);
    add_filter(text, "HP", both.highpass_hz);
    add_filter(text, "LP", both.lowpass_hz);
    add_filter(text, "N", both.notch_hz);
    add_filter(text, "N", earlier.notch_hz == both.notch_hz ? 0 : earlier.notch_hz);
    if (is_filtered)
        g_string_append_printf(text, "(%s%s by Beamview)",
                               ours.highpass_hz > 0 && request->filters.style == BV_FILTER_CLINICAL
                                   ? "first order,"
                                   : "zero phase,",
                               bv_filter_settings_equal(both, ours) ? "" : " again");
    return g_string_free(text, FALSE);
}

static const char *origin_of(const BvEdfRequest *request, const BvMontageRow *row)
{
    const BvMontage *montage = request->montage;
    if (montage->nam_per_uv > 0 && row->kind == BV_CHANNEL_EEG)
        return "Source ESTIMATED by Beamview";
    if (request->filters.reduced && row->kind == BV_CHANNEL_EEG && !row->is_bad)
        return "PROCESSED by Beamview: artefacts reduced";
    if (!recorded_channel(montage, row))
        return "Derived by Beamview";
    if (is_status(row))
        return BV_EDF_STATUS_TAG;
    return row->is_bad ? "Bad channel" : "";
}

/* It goes into the transducer field, so that the labels can stay as they are. */
static char *describe_reference(const BvMontage *montage, const BvMontageRow *row)
{
    const BvChannel *channel = recorded_channel(montage, row);
    if (!channel || !(channel->has_stated_reference || channel->reference))
        return g_strdup("");
    gboolean is_common = channel->has_stated_reference;
    g_autofree char *name =
        to_ascii(is_common ? montage->wiring->recording->stated_reference : channel->reference);
    return g_strconcat(is_common ? BV_EDF_COMMON_REFERENCE_TAG : BV_EDF_OWN_REFERENCE_TAG, name,
                       "; ", NULL);
}

gboolean bv_edf_describe_row(const BvEdfPlan *plan, int handle, int row, const BvEdfScale *scale)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(plan->request->montage, row);
    const BvProcessing *processing = plan->request->processing;
    const char *origin = processing && processing->changes(processing->data, row)
                             ? processing->note
                             : origin_of(plan->request, own);
    g_autofree char *label = to_ascii(own->label),
                    *unit = to_ascii(scale->unit > 1 ? "V" : own->unit);
    g_autofree char *filters = describe_filters(plan->request, own);
    g_autofree char *reference = describe_reference(plan->request->montage, own);
    gboolean is_long = strlen(label) > LABEL_BYTES;
    g_autofree char *transducer =
        g_strconcat(reference, origin, is_long && *origin ? ": " : "", is_long ? label : "", NULL);
    if (is_long)
        bv_edf_notice(plan, _("Labels are cut to %d characters; the transducer field holds more."),
                      LABEL_BYTES);
    if (!g_str_is_ascii(own->label))
        bv_edf_notice(plan, "%s", _("Labels are respelt in ASCII, as EDF demands."));
    if (strlen(unit) > UNIT_BYTES)
        bv_edf_notice(plan, _("The unit “%s” is cut to %d characters."), own->unit, UNIT_BYTES);
    return !(edf_set_label(handle, row, label) || edf_set_physical_dimension(handle, row, unit) ||
             edf_set_transducer(handle, row, transducer) ||
             edf_set_prefilter(handle, row, filters) ||
             edf_set_physical_minimum(handle, row, scale->low) ||
             edf_set_physical_maximum(handle, row, scale->high) ||
             edf_set_digital_minimum(handle, row, scale->digital_low) ||
             edf_set_digital_maximum(handle, row, scale->digital_high));
}

static gboolean is_dated(const BvEdfPlan *plan, GDateTime *start)
{
    return plan->recording->start && start && !plan->request->is_anonymous &&
           g_date_time_get_year(start) >= FIRST_YEAR && g_date_time_get_year(start) <= LAST_YEAR;
}

static GDateTime *start_of(const BvEdfPlan *plan, double start_s)
{
    GDateTime *clock = bv_recording_clock(plan->recording);
    return clock ? g_date_time_add(clock, llround(start_s * 1e6)) : NULL;
}

static char *tags_of(const BvEdfPlan *plan)
{
    return g_strstrip(g_strjoin(" ", plan->recording->is_synthetic ? BV_EDF_SYNTHETIC_TAG : "",
                                plan->request->processing ? BV_EDF_PROCESSED_TAG : "", NULL));
}

gboolean bv_edf_describe_file(const BvEdfPlan *plan, int handle, double start_s)
{
    g_autofree char *tags = tags_of(plan);
    if (*tags && edf_set_recording_additional(handle, tags))
        return FALSE;
    g_autoptr(GDateTime) start = start_of(plan, start_s);
    /* The first day that EDF can state is the agreed way to give none. */
    if (!start)
        return edf_set_startdatetime(handle, FIRST_YEAR, 1, 1, 0, 0, 0) == 0;
    int year, month, day;
    g_date_time_get_ymd(start, &year, &month, &day);
    if (!is_dated(plan, start)) {
        if (plan->recording->start && !plan->request->is_anonymous)
            bv_edf_notice(plan, _("EDF cannot state the year %d, so the date is left out."), year);
        year = FIRST_YEAR;
        month = day = 1;
    }
    return !(edf_set_startdatetime(handle, year, month, day, g_date_time_get_hour(start),
                                   g_date_time_get_minute(start), g_date_time_get_second(start)) ||
             edf_set_subsecond_starttime(handle, g_date_time_get_microsecond(start) / 100 * 1000));
}

/* EDF+ wants a code, the sex, the birth date and a name; other text becomes the name. */
static char *patient_field(const BvEdfPlan *plan)
{
    if (plan->request->is_anonymous || !plan->recording->patient)
        return g_strdup("X X X X");
    g_autofree char *text = to_ascii(plan->recording->patient);
    if (g_regex_match_simple("^\\S+ [FMX] (X|\\d\\d-[A-Z]{3}-\\d{4}) \\S", text, 0, 0))
        return g_steal_pointer(&text);
    return g_strconcat("X X X ", g_strdelimit(text, " ", '_'), NULL);
}

static gboolean set_field(int descriptor, int offset, int width, const char *text)
{
    g_autofree char *padded = g_strdup_printf("%-*s", width, text);
    return pwrite(descriptor, padded, width, offset) == width;
}

/* EDFlib spells out even the date that stands for none. */
static gboolean leave_out_date(const BvEdfPlan *plan, int descriptor)
{
    g_autofree char *tags = tags_of(plan),
                    *field = g_strconcat(BV_EDF_NO_DATE " X X X ", tags, NULL);
    return set_field(descriptor, RECORDING_OFFSET, RECORDING_BYTES, field);
}

gboolean bv_edf_amend_header(const BvEdfPlan *plan, int descriptor, double start_s,
                             int record_ticks)
{
    g_autoptr(GDateTime) start = start_of(plan, start_s);
    g_autofree char *patient = patient_field(plan);
    char duration[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(duration, sizeof duration, "%.7g", (double)record_ticks / BV_EDF_TICKS_PER_S);
    return (is_dated(plan, start) || leave_out_date(plan, descriptor)) &&
           set_field(descriptor, PATIENT_OFFSET, PATIENT_BYTES, patient) &&
           set_field(descriptor, DURATION_OFFSET, DURATION_BYTES, duration);
}
