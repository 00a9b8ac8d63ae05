#include "base/output.h"
#include "cli/call.h"
#include "report/findings.h"

static struct {
    char *comment, *examples, *sensitivity, *style, *paper;
    gboolean patient;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("comment", given.comment, N_("The reader’s comment (default: the saved one)"),
                   N_("TEXT")),
    BV_FLAG_OPTION("patient", given.patient, N_("Name the patient, the file and the date")),
    BV_TEXT_OPTION("examples", given.examples, N_("Pages of traces for each group (default: 1)"),
                   "N"),
    BV_TEXT_OPTION("sensitivity", given.sensitivity, N_("µV/mm (default: 7)"), N_("VALUE")),
    BV_TEXT_OPTION("style", given.style, N_("How maps are painted (default: red-green)"),
                   "red-green|dots|smooth"),
    BV_TEXT_OPTION("paper", given.paper, N_("The paper’s size (default: a4)"), "a4|letter"),
    {NULL}};

static gboolean parse(const BvCall *call, BvReportRequest *request, GError **error)
{
    double examples = 1;
    int style = BV_STYLE_RED_GREEN, paper = BV_PAPER_A4;
    if (!bv_option_required("-o", call->output, error) ||
        !bv_option_number("--examples", given.examples, 0, BV_MOST_EXAMPLES, &examples, error) ||
        !bv_option_number("--sensitivity", given.sensitivity, 0.01, 1e5, &request->uv_per_mm,
                          error) ||
        !bv_option_choice("--style", given.style, bv_map_style_choices, &style, error) ||
        !bv_option_choice("--paper", given.paper, bv_paper_choices, &paper, error))
        return FALSE;
    request->examples = (int)examples;
    request->style = style;
    request->paper = paper;
    if (request->examples != examples)
        return bv_fail(error, BV_ERROR_USAGE, _("%s must be a whole number"), "--examples");
    return bv_path_has_extension(call->output, "pdf") ||
           bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"), ".pdf");
}

static void describe_group(JsonObject *entry, const BvReportGroup *group)
{
    json_object_set_string_member(entry, "name", group->name);
    json_object_set_string_member(entry, "kind", group->is_own ? "marked" : "accepted");
    json_object_set_int_member(entry, "count", group->times_s->len);
    const BvAverage *average = group->average;
    if (average) {
        json_object_set_string_member(entry, "electrode",
                                      average->wiring->names[average->electrode]);
        bv_json_set_number(entry, "peak_uv", average->field[average->electrode]);
    }
    if (!group->place) {
        json_object_set_string_member(entry, "problem", group->problem);
        return;
    }
    bv_json_set_vec3(entry, "position_mm", group->place->sources[0].position);
    bv_json_set_number(entry, "confidence_mm", group->place->sources[0].confidence_mm);
    bv_json_set_number(entry, "explained", group->place->explained);
    json_object_set_boolean_member(entry, "is_one_source", group->place->extent == BV_EXTENT_ONE);
}

static gboolean run(BvCall *call, GError **error)
{
    g_autofree char *saved_comment = bv_work_comment(call->work);
    BvReportRequest request = {.filters = call->filters,
                               .head = call->head,
                               .work = call->work,
                               .comment = given.comment ? given.comment : saved_comment,
                               .names_patient = given.patient,
                               .mm_per_s = BV_CLINICAL_MM_PER_S,
                               .uv_per_mm = BV_CLINICAL_UV_PER_MM,
                               .warnings = call->warnings};
    g_autoptr(BvMontage) montage = parse(call, &request, error) && bv_call_survey(call, error)
                                       ? bv_call_montage(call, error)
                                       : NULL;
    request.montage = montage;
    g_autoptr(BvReport) report =
        montage ? bv_report_write(&request, call->output, NULL, error) : NULL;
    if (!report)
        return FALSE;
    for (guint i = 0; i < report->notices->len; i++)
        bv_call_warn(call, report->notices->pdata[i]);
    json_object_set_int_member(call->result, "pages", report->n_pages);
    JsonArray *groups = bv_json_add_array(call->result, "groups");
    for (guint i = 0; i < report->findings->len; i++)
        describe_group(bv_json_append_object(groups), report->findings->pdata[i]);
    bv_call_say(call, _("Pages: %d. Groups of events: %u."), report->n_pages,
                report->findings->len);
    return TRUE;
}

const BvCommand bv_report_command = {
    "report",
    "FILE -o X.pdf",
    N_("Write a report: settings, band maps, accepted and marked events, and example pages"),
    "night.edf --montage longitudinal --comment 'Left temporal spikes.' -o night.pdf",
    BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
    options,
    run};
