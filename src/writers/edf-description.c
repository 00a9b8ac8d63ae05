/* The header of one saved file: scales, labels, what was done to the traces, who and when. */
#include "base/error.h"
#include "recording/formats/edf.h"
#include "writers/edf-plan.h"

#include <edflib.h>
#include <string.h>
#include <unistd.h>

#define LABEL_BYTES 16
#define UNIT_BYTES 8
#define PATIENT_OFFSET 8
#define PATIENT_BYTES 80
#define DURATION_OFFSET 244
#define DURATION_BYTES 8
#define LARGEST_NUMBER 9999999 /* that eight characters hold with a sign */
#define FIRST_YEAR 1985
#define LAST_YEAR 2084

static gboolean is_voltage(const BvMontageRow *row)
{
    return g_str_equal(row->unit, "µV");
}

gboolean bv_edf_scale(const BvEdfPlan *plan, int row, double low, double high, BvEdfScale *scale,
                      GError **error)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(plan->request->montage, row);
    int limit = plan->is_bdf ? 1 << 23 : 1 << 15;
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
    if (own->kind == BV_CHANNEL_OTHER && low == floor(low) && high == floor(high) &&
        span < 2.0 * limit && high > low) {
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

static char *describe_filters(BvFilterSettings filters, const BvMontageRow *row)
{
    const BvFilterSettings each[] = {{.highpass_hz = filters.highpass_hz},
                                     {.lowpass_hz = filters.lowpass_hz},
                                     {.notch_hz = filters.notch_hz}};
    const double hz[] = {filters.highpass_hz, filters.lowpass_hz, filters.notch_hz};
    static const char *const names[] = {"HP", "LP", "N"};
    GString *text = g_string_new(NULL);
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    for (gsize i = 0; row->kind != BV_CHANNEL_OTHER && i < G_N_ELEMENTS(each); i++)
        if (bv_filter_design(each[i], row->rate_hz).n_sections > 0)
            g_string_append_printf(text, "%s:%sHz ", names[i],
                                   g_ascii_formatd(number, sizeof number, "%g", hz[i]));
    if (text->len > 0)
        g_string_append(text, "(zero phase, by Beamview)");
    return g_string_free(text, FALSE);
}

static const char *origin_of(const BvMontage *montage, const BvMontageRow *row)
{
    if (montage->nam_per_uv > 0 && row->kind == BV_CHANNEL_EEG)
        return "Source ESTIMATED by Beamview";
    if (row->terms->len != 1 || row->mean_weight != 0 ||
        g_array_index(row->terms, BvTerm, 0).weight != 1)
        return "Derived by Beamview";
    return row->is_bad ? "Bad channel" : "";
}

gboolean bv_edf_describe_row(const BvEdfPlan *plan, int handle, int row, const BvEdfScale *scale)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(plan->request->montage, row);
    const BvProcessing *processing = plan->request->processing;
    const char *origin = processing && processing->changes(processing->data, row)
                             ? processing->note
                             : origin_of(plan->request->montage, own);
    g_autofree char *label = to_ascii(own->label),
                    *unit = to_ascii(scale->unit > 1 ? "V" : own->unit);
    g_autofree char *filters = describe_filters(plan->request->filters, own);
    gboolean is_long = strlen(label) > LABEL_BYTES;
    g_autofree char *transducer =
        g_strconcat(origin, is_long && *origin ? ": " : "", is_long ? label : "", NULL);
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

gboolean bv_edf_describe_file(const BvEdfPlan *plan, int handle, double start_s)
{
    g_autofree char *tags =
        g_strjoin(" ", plan->recording->is_synthetic ? BV_EDF_SYNTHETIC_TAG : "",
                  plan->request->processing ? BV_EDF_PROCESSED_TAG : "", NULL);
    if (*g_strstrip(tags) && edf_set_recording_additional(handle, tags))
        return FALSE;
    g_autoptr(GDateTime) start =
        plan->recording->start ? g_date_time_add(plan->recording->start, llround(start_s * 1e6))
                               : NULL;
    /* The first day that EDF can state is the agreed way to give none. */
    if (!start)
        return edf_set_startdatetime(handle, FIRST_YEAR, 1, 1, 0, 0, 0) == 0;
    int year, month, day;
    g_date_time_get_ymd(start, &year, &month, &day);
    gboolean fits = year >= FIRST_YEAR && year <= LAST_YEAR;
    if (!fits && !plan->request->is_anonymous)
        bv_edf_notice(plan, _("EDF cannot state the year %d, so the date is left out."), year);
    if (!fits || plan->request->is_anonymous) {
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

gboolean bv_edf_amend_header(const BvEdfPlan *plan, int descriptor, int record_ticks)
{
    g_autofree char *patient = patient_field(plan);
    char duration[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(duration, sizeof duration, "%.7g", (double)record_ticks / BV_EDF_TICKS_PER_S);
    return set_field(descriptor, PATIENT_OFFSET, PATIENT_BYTES, patient) &&
           set_field(descriptor, DURATION_OFFSET, DURATION_BYTES, duration);
}
