#include "base/output.h"
#include "cli/search.h"
#include "review/seizure-review.h"

static struct {
    char *rise, *time, *onset, *end;
    gboolean accept, reject, reset;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("rise", given.rise,
                   N_("How many times the earlier power a rhythm must have (default: 6)"), "X"),
    BV_TEXT_OPTION("time", given.time, N_("A time within the suggestion to decide"), "S"),
    BV_FLAG_OPTION("accept", given.accept, N_("Accept it, which makes it a mark")),
    BV_FLAG_OPTION("reject", given.reject, N_("Reject it")),
    BV_FLAG_OPTION("reset", given.reset, N_("Take back the decision on it")),
    BV_TEXT_OPTION("onset", given.onset, N_("With --accept: the seizure’s onset"), "S"),
    BV_TEXT_OPTION("end", given.end, N_("With --accept: the seizure’s end"), "S"),
    {NULL}};

typedef struct {
    double rise;
    double time_s, onset_s, end_s; /* NaN if not given */
} Request;

static gboolean parse(Request *request, GError **error)
{
    if (given.accept + given.reject + given.reset != (given.time != NULL))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("To decide, give --time with one of --accept, --reject and --reset"));
    if ((given.onset || given.end) && !given.accept)
        return bv_fail(error, BV_ERROR_USAGE, _("--onset and --end need --accept"));
    return bv_option_number("--rise", given.rise, 1, 1000, &request->rise, error) &&
           bv_option_number("--time", given.time, 0, BV_LATEST_S, &request->time_s, error) &&
           bv_option_number("--onset", given.onset, 0, BV_LATEST_S, &request->onset_s, error) &&
           bv_option_number("--end", given.end, 0, BV_LATEST_S, &request->end_s, error);
}

static GArray *search(BvCall *call, double rise, GError **error)
{
    g_autoptr(BvSeconds) seconds = bv_seconds_new();
    g_autoptr(BvSeizureFinder) finder = bv_seizure_finder_new(rise);
    BvProgress progress = bv_call_progress();
    if (!bv_seconds_sweep(seconds, call->wiring, bv_seizure_finder_take, finder, &progress, error))
        return NULL;
    double searched_s;
    GArray *seizures = bv_seizure_finder_read(finder, &searched_s);
    bv_json_set_number(call->result, "searched_s", searched_s);
    g_autofree char *coverage = bv_seizures_describe_coverage(call->wiring, searched_s);
    if (coverage)
        bv_call_warn(call, coverage);
    return seizures;
}

static gboolean decide(const BvCall *call, const Request *request, const GArray *seizures,
                       BvWork *work, GError **error)
{
    if (!bv_work_sync(work, error))
        return FALSE;
    g_autoptr(GArray) reviewed = bv_seizures_review(seizures, work);
    int index = bv_seizures_at(reviewed, request->time_s);
    if (index < 0)
        return bv_fail(error, BV_ERROR_INPUT, _("No seizure is suggested at %s"),
                       bv_text_time(request->time_s, 1).text);
    const BvReviewedSeizure *seizure = BV_SEIZURE(reviewed, index);
    BvInterval span = {given.onset ? request->onset_s : seizure->span.from_s,
                       given.end ? request->end_s : seizure->span.to_s};
    if (!given.onset && !given.end)
        bv_work_decide_seizure(work, seizure->suggested.span,
                               given.accept   ? BV_ACCEPTED
                               : given.reject ? BV_REJECTED
                                              : BV_UNDECIDED);
    else if (!bv_seizure_move(seizure, span, call->wiring->recording, work, error))
        return FALSE;
    return bv_work_sync(work, error);
}

static gboolean write_table(const GArray *reviewed, BvOutput *output, GError **error)
{
    fputs("onset\tduration\ttrial_type\tchannel\tfirst_hz\tlast_hz\trise\tdecision\n",
          output->stream);
    for (guint i = 0; i < reviewed->len; i++) {
        const BvReviewedSeizure *one = BV_SEIZURE(reviewed, i);
        fprintf(output->stream, "%s\t%s\tsuggested_seizure\t%s\t%s\t%s\t%s\t%s\n",
                bv_table_number("%.3f", one->span.from_s).text,
                bv_table_number("%.3f", bv_interval_length(one->span)).text, one->suggested.row,
                bv_table_number("%.1f", one->suggested.first_hz).text,
                bv_table_number("%.1f", one->suggested.last_hz).text,
                bv_table_number("%.1f", one->suggested.rise).text,
                bv_decision_choices[one->decision].id);
    }
    return bv_output_commit(output, error);
}

static void list(BvCall *call, const GArray *reviewed)
{
    JsonArray *entries = bv_json_add_array(call->result, "seizures");
    for (guint i = 0; i < reviewed->len; i++) {
        const BvReviewedSeizure *one = BV_SEIZURE(reviewed, i);
        JsonObject *entry = bv_json_append_object(entries);
        bv_json_set_number(entry, "onset_s", one->span.from_s);
        bv_json_set_number(entry, "duration_s", bv_interval_length(one->span));
        json_object_set_string_member(entry, "channel", one->suggested.row);
        bv_json_set_number(entry, "first_hz", one->suggested.first_hz);
        bv_json_set_number(entry, "last_hz", one->suggested.last_hz);
        bv_json_set_number(entry, "rise", one->suggested.rise);
        json_object_set_string_member(entry, "decision", bv_decision_choices[one->decision].id);
        g_autofree char *rhythm = bv_seizure_describe(&one->suggested);
        bv_call_say(call, _("%10s  %4.0f s  %s (%s)"), bv_text_time(one->span.from_s, 1).text,
                    bv_interval_length(one->span), rhythm,
                    _(bv_decision_choices[one->decision].title));
    }
    json_object_set_int_member(call->result, "count", reviewed->len);
    json_object_set_string_member(call->result, "caution", bv_seizures_caution());
    bv_call_say(call,
                ngettext("%u seizure is suggested.", "%u seizures are suggested.", reviewed->len),
                reviewed->len);
    bv_call_say(call, "%s", bv_seizures_caution());
}

static gboolean run(BvCall *call, GError **error)
{
    Request request = {BV_DEFAULT_RISE, NAN, NAN, NAN};
    if (!parse(&request, error))
        return FALSE;
    if (call->output && !bv_path_has_extension(call->output, "tsv"))
        return bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"), ".tsv");
    g_autoptr(BvWork) work = given.time ? bv_call_notebook(call, error) : bv_work_ref(call->work);
    g_autoptr(BvOutput) output =
        work && call->output ? bv_output_begin(call->output, call->operand, error) : NULL;
    if (!work || (call->output && !output))
        return FALSE;
    g_autoptr(GArray) seizures = search(call, request.rise, error);
    if (!seizures || (given.time && !decide(call, &request, seizures, work, error)))
        return FALSE;
    g_autoptr(GArray) reviewed = bv_seizures_review(seizures, work);
    if (output && !write_table(reviewed, output, error))
        return FALSE;
    list(call, reviewed);
    return TRUE;
}

const BvCommand bv_seizures_command = {
    "seizures",
    "FILE [-o X.tsv] [--time S --accept | --reject | --reset]",
    N_("Suggest seizures, and accept or reject them; it is not an alarm"),
    "night.edf -o night_seizures.tsv",
    BV_AS_MEASURED | BV_TAKES_RECORDING | BV_TAKES_OUTPUT | BV_UNFILTERED,
    options,
    run};
