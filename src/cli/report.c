#include "base/output.h"
#include "cli/background.h"
#include "cli/call.h"
#include "report/findings.h"

static struct {
    char *comment, *examples, *sensitivity, *style, *paper, *from, *to;
    GStrv sections, pages;
    gboolean patient, no_background;
} given;

static const GOptionEntry options[] = {
    BV_LIST_OPTION(
        "section", given.sections,
        N_("The reader’s words for patient, referral, medication, conditions, background, sleep, "
           "interictal, episodes, artefacts, impression, reader or date (default: the saved ones)"),
        N_("NAME=TEXT")),
    BV_TEXT_OPTION("comment", given.comment, N_("The reader’s comment (default: the saved one)"),
                   N_("TEXT")),
    BV_FLAG_OPTION("patient", given.patient, N_("Name the patient, the file and the date")),
    BV_TEXT_OPTION("examples", given.examples,
                   N_("Pages of traces for each group (default: 1, or 0 if pages are chosen)"),
                   "N"),
    BV_LIST_OPTION("example-at", given.pages,
                   N_("Choose the page of traces around this time (default: the saved pages)"),
                   N_("S[=CAPTION]")),
    BV_TEXT_OPTION("from", given.from, N_("Measure the background from this time"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("Measure the background up to this time"), "S"),
    BV_FLAG_OPTION("no-background", given.no_background,
                   N_("Leave out the background’s measurements and maps")),
    BV_TEXT_OPTION("sensitivity", given.sensitivity, N_("µV/mm (default: 7)"), N_("VALUE")),
    BV_TEXT_OPTION("style", given.style, N_("How maps are painted (default: red-green)"),
                   "red-green|dots|smooth"),
    BV_TEXT_OPTION("paper", given.paper, N_("The paper’s size (default: a4)"), "a4|letter"),
    {NULL}};

static void replace_text(BvReportForm *form, BvReportField field, const char *text)
{
    g_free(form->texts[field]);
    form->texts[field] = g_strdup(text);
}

static gboolean parse_section(const char *option, BvReportForm *form, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(option, "=", 2);
    int field = 0;
    if (g_strv_length(parts) < 2)
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--section takes NAME=TEXT, such as impression=Normal."));
    if (!bv_option_choice("--section", parts[0], bv_report_field_choices, &field, error))
        return FALSE;
    replace_text(form, field, parts[1]);
    return TRUE;
}

static gboolean parse_page(const char *option, const BvRecording *recording, BvReportForm *form,
                           GError **error)
{
    const char *caption = strchr(option, '=');
    g_autofree char *time = caption ? g_strndup(option, caption - option) : g_strdup(option);
    BvChosenPage page = {0};
    if (!bv_option_number("--example-at", time, 0, BV_LATEST_S, &page.time_s, error) ||
        bv_recording_segment_at(recording, page.time_s, error) < 0)
        return FALSE;
    page.caption = g_strdup(caption ? caption + 1 : "");
    g_array_append_val(form->pages, page);
    return TRUE;
}

/* The options change this report alone, and not what is saved. */
static gboolean amend_form(const BvCall *call, BvReportForm *form, GError **error)
{
    const BvRecording *recording = call->wiring->recording;
    if (given.comment)
        replace_text(form, BV_FIELD_COMMENT, given.comment);
    for (GStrv option = given.sections; option && *option; option++)
        if (!parse_section(*option, form, error))
            return FALSE;
    if (given.pages)
        g_array_set_size(form->pages, 0);
    for (GStrv option = given.pages; option && *option; option++)
        if (!parse_page(*option, recording, form, error))
            return FALSE;
    gboolean has_interval = given.from || given.to;
    form->omits_background = given.no_background || (form->omits_background && !has_interval);
    return !has_interval ||
           bv_option_interval(given.from, given.to, recording, &form->background, error);
}

static gboolean parse(const BvCall *call, BvReportRequest *request, GError **error)
{
    double examples = request->form->pages->len > 0 ? 0 : 1;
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

static void describe(const BvReport *report, JsonObject *result)
{
    const BvFindings *findings = report->findings;
    json_object_set_int_member(result, "pages", report->n_pages);
    JsonArray *groups = bv_json_add_array(result, "groups");
    for (guint i = 0; i < findings->groups->len; i++)
        describe_group(bv_json_append_object(groups), findings->groups->pdata[i]);
    JsonArray *episodes = bv_json_add_array(result, "episodes");
    for (guint i = 0; i < findings->episodes->len; i++) {
        const BvMark *mark = findings->episodes->pdata[i];
        JsonObject *entry = bv_json_append_object(episodes);
        json_object_set_string_member(entry, "text", mark->text);
        bv_json_set_number(entry, "onset_s", mark->onset_s);
        bv_json_set_number(entry, "duration_s", mark->duration_s);
    }
    JsonObject *background = bv_json_add_object(result, "background");
    if (findings->background)
        bv_ongoing_to_json(findings->background, background);
    else
        json_object_set_string_member(background, "problem", findings->background_problem);
}

static gboolean run(BvCall *call, GError **error)
{
    g_autoptr(BvReportForm) form = bv_work_report_form(call->work);
    BvReportRequest request = {.filters = call->filters,
                               .head = call->head,
                               .work = call->work,
                               .form = form,
                               .names_patient = given.patient,
                               .mm_per_s = BV_CLINICAL_MM_PER_S,
                               .uv_per_mm = BV_CLINICAL_UV_PER_MM,
                               .warnings = call->warnings};
    g_autoptr(BvMontage) montage =
        amend_form(call, form, error) && parse(call, &request, error) && bv_call_survey(call, error)
            ? bv_call_montage(call, error)
            : NULL;
    g_autoptr(GArray) annotations = NULL;
    if (!montage || (given.patient && !(annotations = bv_recording_read_annotations(
                                            call->wiring->recording, NULL, error))))
        return FALSE;
    request.montage = montage;
    request.annotations = annotations;
    g_autoptr(BvReport) report = bv_report_write(&request, call->output, NULL, error);
    if (!report)
        return FALSE;
    for (guint i = 0; i < report->notices->len; i++)
        bv_call_warn(call, report->notices->pdata[i]);
    describe(report, call->result);
    bv_call_say(call, _("Pages: %d. Groups of events: %u."), report->n_pages,
                report->findings->groups->len);
    return TRUE;
}

const BvCommand bv_report_command = {
    "report",
    "FILE -o X.pdf",
    N_("Write a report in the order of SCORE, with the reader’s words and example pages"),
    "night.edf --montage longitudinal --section 'impression=Left temporal spikes.' -o night.pdf",
    BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
    options,
    run};
