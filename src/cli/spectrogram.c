#include "base/csv.h"
#include "base/output.h"
#include "cli/call.h"
#include "signal/overview.h"

#define DEFAULT_COLUMNS 1000

static struct {
    char *columns;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("columns", given.columns,
                   N_("The most steps in time, each of a second or more (default: 1000)"), "N"),
    {NULL}};

static void write_csv(FILE *stream, const BvTrends *spectrogram, double duration_s)
{
    static const char *const sides[2][2] = {{"all"}, {"left", "right"}};
    fputs("from_s,to_s,side", stream);
    for (int k = 0; k < BV_SPECTRUM_BINS; k++)
        bv_csv_number(stream, 3 + k, bv_spectrum_hz(k));
    fputc('\n', stream);
    for (int i = 0; i < spectrogram->n_columns; i++) {
        for (int side = 0; side < spectrogram->n_sides; side++) {
            bv_csv_number(stream, 0, i * spectrogram->column_s);
            bv_csv_number(stream, 1, MIN((i + 1) * spectrogram->column_s, duration_s));
            bv_csv_text(stream, 2, sides[spectrogram->n_sides - 1][side]);
            for (int k = 0; k < BV_SPECTRUM_BINS; k++)
                bv_csv_number(stream, 3 + k, spectrogram->columns[i].power[side].at[k]);
            fputc('\n', stream);
        }
    }
}

static gboolean run(BvCall *call, GError **error)
{
    double columns = DEFAULT_COLUMNS;
    if (!bv_option_required("-o", call->output, error) ||
        !bv_option_number("--columns", given.columns, 1, 1e5, &columns, error))
        return FALSE;
    if (!bv_path_has_extension(call->output, "csv"))
        return bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"), ".csv");
    if (call->filters.highpass_hz + call->filters.lowpass_hz + call->filters.notch_hz > 0)
        bv_call_warn(call, _("A spectrogram is never filtered."));
    g_autoptr(BvOutput) output = bv_output_begin(call->output, call->operand, error);
    g_autoptr(BvOverview) overview = bv_overview_new((int)columns);
    if (!output || !bv_overview_fill(overview, call->wiring, NULL, error))
        return FALSE;
    g_autofree BvTrends *spectrogram = bv_overview_read(overview, BV_ALL_TIME, (int)columns);
    write_csv(output->stream, spectrogram, call->wiring->recording->duration_s);
    json_object_set_int_member(call->result, "columns", spectrogram->n_columns);
    json_object_set_int_member(call->result, "sides", spectrogram->n_sides);
    bv_json_set_number(call->result, "column_s", spectrogram->column_s);
    json_object_set_string_member(call->result, "unit", "µV²/Hz");
    return bv_output_commit(output, error);
}

const BvCommand bv_spectrogram_command = {
    "spectrogram",
    "FILE -o X.csv",
    N_("Write the overview’s left and right spectrograms, 0.5–30 Hz, in µV²/Hz"),
    "night.edf --columns 480 -o overview.csv",
    BV_AS_MEASURED | BV_TAKES_RECORDING | BV_TAKES_OUTPUT | BV_UNFILTERED,
    options,
    run};
