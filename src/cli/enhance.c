#include "cli/samples.h"
#include "signal/mranc/mranc.h"

static struct {
    char *method, *references, *taps, *hidden, *primary, *from, *to;
    gboolean anonymous;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("method", given.method, N_("A linear filter (default), or a neural network"),
                   "mranc-lms|mranc-ann"),
    BV_TEXT_OPTION("references", given.references,
                   N_("All other channels (default), the 3 nearest, or the 4 farthest"),
                   "all|nearest|farthest"),
    BV_TEXT_OPTION("taps", given.taps,
                   N_("The filter’s length, in steps of about 5 ms (default: 2)"), "N"),
    BV_TEXT_OPTION("hidden", given.hidden, N_("The network’s hidden units (default: 10)"), "N"),
    BV_TEXT_OPTION("primary", given.primary, N_("Only this row of the montage (default: all)"),
                   N_("LABEL")),
    BV_TEXT_OPTION("from", given.from, N_("The start (default: the first sample)"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("The end (default: the last sample)"), "S"),
    BV_FLAG_OPTION("anonymous", given.anonymous, N_("Leave out the patient and the date")),
    {NULL}};

/* The rows that are saved. */
typedef struct {
    BvMranc *mranc;
    int first, count;
} Rows;

static GArray *read_rows(gpointer data, int segment, BvInterval interval, GError **error)
{
    const Rows *rows = data;
    return bv_mranc_read(rows->mranc, rows->first, rows->count, segment, interval, NULL, error);
}

static gboolean changes_row(gpointer data, int row)
{
    const Rows *rows = data;
    return bv_mranc_cancels(rows->mranc, rows->first + row);
}

static gboolean parse_count(const char *flag, const char *text, int most, int *count,
                            GError **error)
{
    double number = *count;
    if (!bv_option_number(flag, text, 1, most, &number, error))
        return FALSE;
    *count = (int)number;
    return *count == number || bv_fail(error, BV_ERROR_USAGE, _("%s must be a whole number"), flag);
}

static gboolean parse_settings(BvMrancSettings *settings, GError **error)
{
    *settings = BV_MRANC_DEFAULTS;
    int method = (int)settings->method, references = (int)settings->references;
    if (!bv_option_choice("--method", given.method, bv_mranc_methods, &method, error) ||
        !bv_option_choice("--references", given.references, bv_mranc_references, &references,
                          error) ||
        !parse_count("--taps", given.taps, BV_MRANC_MOST_TAPS, &settings->taps, error) ||
        !parse_count("--hidden", given.hidden, BV_MRANC_MOST_HIDDEN, &settings->hidden, error))
        return FALSE;
    settings->method = method;
    settings->references = references;
    return !given.hidden || method == BV_MRANC_ANN ||
           bv_fail(error, BV_ERROR_USAGE, _("--hidden is for --method mranc-ann"));
}

/* The rows to save. As in `export`, a CSV column is headed as it was asked for. */
static BvMontage *choose_rows(const BvCall *call, BvMontage *montage, int *primary, GError **error)
{
    *primary = BV_MRANC_EVERY_ROW;
    if (!given.primary)
        return bv_montage_ref(montage);
    BvMontage *single =
        bv_montage_select(montage, (const char *const[]){given.primary, NULL}, error);
    if (!single)
        return NULL;
    BvMontageRow *row = BV_MONTAGE_ROW(single, 0);
    for (*primary = 0; BV_MONTAGE_ROW(montage, *primary)->terms != row->terms;)
        ++*primary;
    if (bv_path_has_extension(call->output, "csv")) {
        g_free(row->label);
        row->label = g_strdup(given.primary);
    }
    return single;
}

static void describe(BvCall *call, const BvEdfRequest *request, BvMrancSettings settings)
{
    JsonObject *result = call->result;
    json_object_set_string_member(result, "processing", request->processing->note);
    json_object_set_string_member(result, "method", bv_mranc_methods[settings.method].id);
    json_object_set_string_member(result, "references",
                                  bv_mranc_references[settings.references].id);
    json_object_set_int_member(result, "taps", settings.taps);
    if (settings.method == BV_MRANC_ANN)
        json_object_set_int_member(result, "hidden", settings.hidden);
    json_object_set_string_member(result, "montage", request->montage->title);
    bv_json_set_number(result, "highpass_hz", call->filters.highpass_hz);
    bv_json_set_number(result, "lowpass_hz", call->filters.lowpass_hz);
    bv_json_set_number(result, "notch_hz", call->filters.notch_hz);
    json_object_set_string_member(result, "filter_style",
                                  bv_filter_style_choices[call->filters.style].id);
    JsonArray *cancelled = bv_json_add_array(result, "cancelled");
    JsonArray *unchanged = bv_json_add_array(result, "unchanged");
    for (int i = 0; i < (int)request->montage->rows->len; i++)
        json_array_add_string_element(changes_row(request->processing->data, i) ? cancelled
                                                                                : unchanged,
                                      BV_MONTAGE_ROW(request->montage, i)->label);
}

/* A CSV has no place for a label that other programs would pass over, so one lies beside it. */
static gboolean write_label(const BvCall *call, GError **error)
{
    g_autofree char *path = g_strconcat(call->output, ".json", NULL);
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), call->result);
    g_autofree char *text = json_to_string(root, TRUE);
    g_autoptr(BvOutput) output = bv_output_begin(path, call->operand, error);
    if (!output)
        return FALSE;
    fprintf(output->stream, "%s\n", text);
    return bv_output_commit(output, error);
}

static gboolean write_csv(BvCall *call, const BvEdfRequest *request, GError **error)
{
    g_autoptr(BvOutput) output = bv_samples_draft_csv(call, request, error);
    return output && write_label(call, error) && bv_output_commit(output, error);
}

static gboolean write_edf(BvCall *call, BvEdfRequest request, GError **error)
{
    g_autoptr(BvTimeline) timeline = bv_call_timeline(call, error);
    if (!timeline)
        return FALSE;
    request.annotations = timeline->annotations;
    g_autoptr(BvEdfReport) report = bv_samples_write_edf(call, &request, error);
    return report != NULL;
}

static gboolean run(BvCall *call, GError **error)
{
    BvInterval interval;
    BvMrancSettings settings;
    if (!bv_samples_check_output(call, error) || !parse_settings(&settings, error) ||
        !bv_option_interval(given.from, given.to, call->wiring->recording, &interval, error))
        return FALSE;
    gboolean is_csv = bv_path_has_extension(call->output, "csv");
    int primary;
    g_autoptr(BvMontage) montage = bv_call_montage(call, error);
    g_autoptr(BvMontage) saved = montage ? choose_rows(call, montage, &primary, error) : NULL;
    g_autoptr(BvMranc) mranc =
        saved ? bv_mranc_new(montage, call->filters, settings, primary, error) : NULL;
    if (!mranc)
        return FALSE;
    Rows rows = {mranc, MAX(primary, 0), (int)saved->rows->len};
    g_autofree char *note = g_strdup_printf(
        "PROCESSED by Beamview: %s, %s references, %d taps", bv_mranc_methods[settings.method].id,
        bv_mranc_references[settings.references].id, settings.taps);
    BvProcessing processing = {read_rows, changes_row, &rows, note};
    BvEdfRequest request = {call->output,
                            saved,
                            interval,
                            call->filters,
                            .is_anonymous = given.anonymous,
                            .processing = &processing};
    describe(call, &request, settings);
    if (!(is_csv ? write_csv(call, &request, error) : write_edf(call, request, error)))
        return FALSE;
    g_autofree char *label = bv_mranc_describe(mranc);
    bv_call_say(call, "%s", label);
    return TRUE;
}

const BvCommand bv_enhance_command = {
    "enhance",
    "FILE [--method mranc-lms|mranc-ann] [--primary LABEL] -o X.csv|edf|bdf",
    N_("Cancel the background that other channels predict, so that discharges stand out"),
    "night.edf --method mranc-ann --primary T3 --from 60 --to 120 -o t3.csv",
    BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
    options,
    run};
