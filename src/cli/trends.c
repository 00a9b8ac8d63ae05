#include "base/csv.h"
#include "base/output.h"
#include "cli/search.h"
#include "dsp/welch.h"
#include "render/overview.h"

#define DEFAULT_COLUMNS 1000
#define MOST_COLUMNS 20000
#define N_BANDS (BV_BETA + 1) /* those under 30 Hz */

static struct {
    char *columns, *from, *to, *picture;
    gboolean discharges;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("columns", given.columns,
                   N_("The most steps in time, each of a second or more (default: 1000)"), "N"),
    BV_TEXT_OPTION("from", given.from, N_("The first time to show"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("The last time to show"), "S"),
    BV_FLAG_OPTION("discharges", given.discharges,
                   N_("Also run the detector, for the rate of discharges")),
    {"picture", 0, 0, G_OPTION_ARG_FILENAME, &given.picture,
     N_("Also write the picture, when -o is the table"), N_("PATH")},
    {NULL}};

static double band_power(const BvSpectrum *power, BvBand band)
{
    double sum = 0;
    for (int k = 0; k < BV_SPECTRUM_BINS; k++)
        if (bv_spectrum_hz(k) >= band.low_hz && bv_spectrum_hz(k) < band.high_hz)
            sum += power->at[k] * BV_SPECTRUM_STEP_HZ;
    return sum;
}

static void write_side(FILE *stream, const BvTrendColumn *column, int side)
{
    for (int band = 0; band < N_BANDS; band++)
        bv_csv_number(stream, 1, band_power(&column->power[side], bv_named_bands[band]));
    const float *rhythmicity = column->rhythmicity[side];
    int best = 0;
    for (int k = 1; k < BV_RHYTHM_BINS; k++)
        best = rhythmicity[k] > rhythmicity[best] ? k : best;
    bv_csv_number(stream, 1, rhythmicity[best]);
    bv_csv_number(stream, 1,
                  rhythmicity[best] > 0 ? bv_spectrum_hz(BV_FIRST_RHYTHM_BIN + best) : NAN);
    bv_csv_number(stream, 1, column->lower_uv[side]);
    bv_csv_number(stream, 1, column->upper_uv[side]);
}

static double mean_asymmetry(const BvTrendColumn *column)
{
    double sum = 0;
    for (int k = 0; k < BV_ASYMMETRY_BINS; k++)
        sum += column->asymmetry[k];
    return sum / BV_ASYMMETRY_BINS;
}

static double rate_per_minute(const BvReview *review, BvInterval time)
{
    int count = 0;
    for (int i = bv_review_from(review, time.from_s); i < bv_review_from(review, time.to_s); i++)
        count += bv_review_shows(review, i) && review->decisions[i] != BV_REJECTED;
    return 60 * count / bv_interval_length(time);
}

static void write_heading(FILE *stream, int n_sides)
{
    fputs("from_s,to_s", stream);
    for (int side = 0; side < n_sides; side++) {
        const char *name = n_sides == 1 ? "all" : side == 0 ? "left" : "right";
        for (int band = 0; band < N_BANDS; band++)
            fprintf(stream, ",%s_%s_uv2", name, bv_band_choices[band].id);
        fprintf(stream, ",%s_rhythmicity_db,%s_rhythm_hz,%s_aeeg_lower_uv,%s_aeeg_upper_uv", name,
                name, name, name);
    }
    fputs(",asymmetry,discharges_per_min\n", stream);
}

static gboolean write_table(const BvCall *call, const BvStrip *strip, BvOutput *output,
                            GError **error)
{
    const BvTrends *trends = strip->trends;
    const BvReview *review = strip->page->review;
    write_heading(output->stream, trends->n_sides);
    for (int i = 0; i < trends->n_columns; i++) {
        const BvTrendColumn *column = &trends->columns[i];
        double from_s = trends->from_s + i * trends->column_s;
        BvInterval time = {from_s,
                           MIN(from_s + trends->column_s, call->wiring->recording->duration_s)};
        bv_csv_number(output->stream, 0, time.from_s);
        bv_csv_number(output->stream, 1, time.to_s);
        for (int side = 0; side < trends->n_sides; side++)
            write_side(output->stream, column, side);
        bv_csv_number(output->stream, 1, mean_asymmetry(column));
        bv_csv_number(output->stream, 1,
                      review && !isnan(column->power[0].at[0]) ? rate_per_minute(review, time)
                                                               : NAN);
        fputc('\n', output->stream);
    }
    return bv_output_commit(output, error);
}

/* Gives the trends, and sets `seizures` to an array of BvReviewedSeizure. */
static BvTrends *sweep(BvCall *call, BvInterval span, int columns, GArray **seizures,
                       GError **error)
{
    double wanted = columns * call->wiring->recording->duration_s / bv_interval_length(span);
    g_autoptr(BvOverview) overview = bv_overview_new((int)CLAMP(wanted + 1e-6, 1, MOST_COLUMNS));
    g_autoptr(BvSeizureFinder) finder = bv_seizure_finder_new(BV_DEFAULT_RISE);
    BvProgress progress = bv_call_progress();
    bv_overview_share(overview, bv_seizure_finder_take, finder, NULL);
    if (!bv_overview_fill(overview, call->wiring, &progress, error))
        return NULL;
    double searched_s;
    g_autoptr(GArray) found = bv_seizure_finder_read(finder, &searched_s);
    *seizures = bv_seizures_review(found, call->work);
    return bv_overview_read(overview, span, MOST_COLUMNS);
}

static BvReview *review_discharges(BvCall *call, GError **error)
{
    g_autoptr(GArray) events = bv_call_search(call, NAN, error);
    return events ? bv_review_new((BvSuggestions){events, NAN, BV_DEFAULT_THRESHOLD}, call->work)
                  : NULL;
}

static gboolean write_all(BvCall *call, BvStrip *strip, BvOutput *table, const char *picture_path,
                          GError **error)
{
    json_object_set_int_member(call->result, "columns", strip->trends->n_columns);
    json_object_set_int_member(call->result, "sides", strip->trends->n_sides);
    bv_json_set_number(call->result, "from_s", strip->trends->from_s);
    bv_json_set_number(call->result, "column_s", strip->trends->column_s);
    BvPicture picture = bv_strip_picture(strip);
    return (!picture_path || bv_picture_save(&picture, picture_path, call->operand, 0, error)) &&
           (!table || write_table(call, strip, table, error));
}

static gboolean run(BvCall *call, GError **error)
{
    const BvRecording *recording = call->wiring->recording;
    double columns = DEFAULT_COLUMNS;
    BvInterval span = {0, recording->duration_s};
    if (!bv_option_required("-o", call->output, error) ||
        !bv_option_number("--columns", given.columns, 1, MOST_COLUMNS, &columns, error) ||
        !bv_option_interval(given.from, given.to, recording, &span, error))
        return FALSE;
    span = bv_interval_overlap(span, (BvInterval){0, recording->duration_s});
    gboolean is_table = bv_path_has_extension(call->output, "csv");
    const char *picture_path = is_table ? given.picture : call->output;
    if (!is_table && (given.picture || bv_picture_format_of(picture_path, NULL) < 0))
        return bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"),
                       given.picture ? ".csv" : ".csv, .png, .svg, .pdf");
    if (picture_path && (bv_picture_format_of(picture_path, error) < 0 ||
                         !bv_recording_check_output(recording, picture_path, error)))
        return FALSE;
    g_autoptr(BvOutput) table =
        is_table ? bv_output_begin(call->output, call->operand, error) : NULL;
    g_autoptr(BvTimeline) timeline = table || !is_table ? bv_call_timeline(call, error) : NULL;
    g_autoptr(BvReview) review =
        timeline && given.discharges ? review_discharges(call, error) : NULL;
    if (!timeline || (given.discharges && !review))
        return FALSE;
    g_autoptr(GArray) seizures = NULL;
    g_autofree BvTrends *trends = sweep(call, span, (int)columns, &seizures, error);
    g_autoptr(BvMontage) montage = bv_montage_new(call->wiring, "");
    BvPage page = {montage, .palette = &bv_light_palette, .annotations = timeline->annotations,
                   .marks = timeline->marks, .review = review};
    BvStrip strip = {&page,  .span = span, TRUE,
                     trends, seizures,     _("Discharges were not searched for")};
    return trends && write_all(call, &strip, table, picture_path, error);
}

const BvCommand bv_trends_command = {
    "trends",
    "FILE -o X.csv|png|svg|pdf",
    N_("Write the spectrogram, rhythmicity, asymmetry and aEEG as a table or a picture"),
    "night.edf -o trends.csv --picture trends.png",
    BV_AS_MEASURED | BV_TAKES_RECORDING | BV_TAKES_OUTPUT | BV_UNFILTERED,
    options,
    run};
