#include "cli/stimuli.h"
#include "render/comparison.h"
#include "stimulation/summary.h"

static struct {
    char *marks, *with, *method, *template, *template_at, *template_of, *grid;
    gboolean responses;
    BvStimulusOptions stimuli;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("marks", given.marks, N_("The first group: the marks with this text"),
                   N_("TEXT")),
    BV_FLAG_OPTION("responses", given.responses,
                   N_("Find the delayed responses to stimuli, and use them as the first group")),
    BV_TEXT_OPTION("with", given.with, N_("The second group: the marks with this text"),
                   N_("TEXT")),
    BV_TEXT_OPTION("method", given.method, N_("auto (default), lcmv, ai-lcmv, abmc or spread"),
                   N_("NAME")),
    {"template", 0, 0, G_OPTION_ARG_FILENAME, &given.template,
     N_("For ai-lcmv and abmc: a CSV of time_s,template (default: each group’s average)"),
     N_("FILE")},
    BV_TEXT_OPTION("template-at", given.template_at,
                   N_("Use the event at this time as the template"), "S"),
    BV_TEXT_OPTION("template-of", given.template_of,
                   N_("Use one group’s average as the template for both groups"), "first|second"),
    BV_TEXT_OPTION("grid", given.grid, N_("The spacing of the places that are scanned"), "MM"),
    BV_STIMULUS_OPTIONS(given.stimuli),
    {NULL}};

static gboolean parse_template(BvCompareRequest *request, GError **error)
{
    static const BvChoice groups[] = {{"first", NULL}, {"second", NULL}, {NULL, NULL}};
    int group = 0, count = (given.template != NULL) + (given.template_at != NULL) +
                           (given.template_of != NULL);
    if (count > 1)
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"),
                       "--template, --template-at, --template-of");
    if (count > 0 && !bv_localizer_takes_template(request->method))
        return bv_fail(error, BV_ERROR_USAGE, _("Only ai-lcmv and abmc take a template"));
    if (!bv_option_choice("--template-of", given.template_of, groups, &group, error))
        return FALSE;
    request->template_choice = given.template      ? BV_TEMPLATE_GIVEN
                               : given.template_at ? BV_TEMPLATE_EVENT
                               : given.template_of ? BV_TEMPLATE_FIRST + group
                                                   : BV_TEMPLATE_OWN;
    return bv_option_number("--template-at", given.template_at, 0, BV_LATEST_S,
                            &request->template_s, error);
}

static gboolean parse_request(const BvCall *call, BvCompareRequest *request, GError **error)
{
    int method = BV_LOCALIZER_AUTO;
    if (given.marks && given.responses)
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"), "--marks, --responses");
    if ((!given.responses &&
         !bv_option_required(_("--marks or --responses"), given.marks, error)) ||
        !bv_option_required("--with", given.with, error) ||
        !bv_option_choice("--method", given.method, bv_localizer_choices, &method, error) ||
        (call->output && bv_picture_format_of(call->output, error) < 0))
        return FALSE;
    *request =
        (BvCompareRequest){{given.marks, given.with}, .method = method, .filters = call->filters};
    return bv_option_number("--grid", given.grid, 2, 20, &request->grid_mm, error) &&
           parse_template(request, error);
}

static void describe_group(JsonObject *entry, const BvComparison *comparison,
                           const BvComparedGroup *group)
{
    g_autofree char *where = bv_head_describe(comparison->head, group->centre);
    json_object_set_string_member(entry, "name", group->name);
    json_object_set_int_member(entry, "found", group->n_found);
    bv_json_set_vec3(entry, "position_mm", group->centre);
    json_object_set_string_member(entry, "place", where);
    bv_json_set_number(entry, "spread_mm", group->spread_mm);
    bv_json_set_number(entry, "explained", group->explained);
    json_object_set_string_member(entry, "channel", group->average.channel);
    JsonArray *list = bv_json_add_array(entry, "events");
    for (guint i = 0; i < group->events->len; i++) {
        const BvPlacedEvent *event = &g_array_index(group->events, BvPlacedEvent, i);
        JsonObject *item = bv_json_append_object(list);
        bv_json_set_number(item, "time_s", event->time_s);
        bv_json_set_vec3(item, "position_mm", event->position);
        bv_json_set_number(item, "explained", event->explained);
        bv_json_set_number(item, "confidence_mm", event->confidence_mm);
        bv_json_set_strings(item, "left_out", event->left_out);
    }
    list = bv_json_add_array(entry, "average_uv");
    for (int i = 0; i < group->average.waveform.count; i++)
        json_array_add_double_element(list, group->average.waveform.samples[i]);
}

static void report(BvCall *call, const BvComparison *comparison)
{
    for (guint i = 0; i < comparison->warnings->len; i++)
        bv_call_warn(call, comparison->warnings->pdata[i]);
    char *lines[] = {bv_comparison_verdict(comparison), bv_comparison_describe_groups(comparison),
                     bv_comparison_describe_method(comparison)};
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        bv_call_say(call, "%s", lines[i]);
        g_free(lines[i]);
    }
    JsonObject *result = call->result;
    json_object_set_string_member(result, "method", bv_localizer_choices[comparison->method].id);
    json_object_set_int_member(result, "stimuli", comparison->n_stimuli);
    bv_json_set_number(result, "distance_mm", comparison->distance_mm);
    bv_json_set_number(result, "chance", comparison->chance);
    bv_json_set_number(result, "asci", comparison->likeness.asci);
    bv_json_set_number(result, "correlation", comparison->likeness.correlation);
    bv_json_set_number(result, "rate_hz", comparison->wiring->rate_hz);
    JsonArray *groups = bv_json_add_array(result, "groups");
    for (int i = 0; i < 2; i++)
        describe_group(bv_json_append_object(groups), comparison, &comparison->groups[i]);
}

static gboolean run(BvCall *call, GError **error)
{
    BvCompareRequest request;
    if (!parse_request(call, &request, error))
        return FALSE;
    call->blamed = given.template;
    g_autoptr(BvWaveform) template =
        given.template ? bv_waveform_read(given.template, error) : NULL;
    if (given.template && !template)
        return FALSE;
    call->blamed = call->operand;
    request.template = template;
    g_autoptr(BvTimeline) timeline = bv_call_timeline(call, error);
    if (!timeline || !bv_option_stimuli(&given.stimuli, timeline, &request.stimuli, error))
        return FALSE;
    g_autoptr(BvComparison) comparison = bv_compare(call->head, &request, NULL, error);
    if (!comparison)
        return FALSE;
    if (call->output) {
        BvComparisonFigure figure = {comparison};
        BvPicture picture = bv_comparison_picture(&figure);
        if (!bv_picture_save(&picture, call->output, given.template, 0, error))
            return FALSE;
    }
    report(call, comparison);
    return TRUE;
}

const BvCommand bv_compare_command = {
    "compare",
    "FILE (--marks TEXT | --responses) --with TEXT [-o X.png|svg|pdf]",
    N_("Do two groups of events come from one place, and do they look alike?"),
    "session.edf --responses --with Spike --method abmc -o compared.png",
    BV_AS_MEASURED | BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
    options,
    run};
