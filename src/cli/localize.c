#include "base/csv.h"
#include "base/output.h"
#include "cli/rhythm.h"
#include "cli/wave.h"
#include "inverse/wording.h"
#include "render/scan-figure.h"
#include "stimulation/marked.h"

static struct {
    char *times, *from, *to, *marks, *methods, *template, *grid, *steps, *spread, *width;
    gboolean patient;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("time", given.times, N_("The peaks of one source’s events"), "S,…"),
    BV_TEXT_OPTION("from", given.from, N_("The start of an interval, whose rhythm is placed"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("The interval’s end"), "S"),
    BV_TEXT_OPTION("marks", given.marks, N_("The events are the marks with this text"), N_("TEXT")),
    BV_TEXT_OPTION("method", given.methods,
                   N_("auto (default), lcmv, ai-lcmv, abmc or spread; several with commas, or all"),
                   N_("NAME")),
    {"template", 0, 0, G_OPTION_ARG_FILENAME, &given.template,
     N_("The wave that ai-lcmv and abmc look for (default: the events’ best channel)"), N_("FILE")},
    BV_TEXT_OPTION("grid", given.grid, N_("The scan’s spacing (default: 5, or 3 among contacts)"),
                   "MM"),
    BV_TEXT_OPTION("steps", given.steps, N_("The samples that spread stacks (default: 3)"), "N"),
    BV_TEXT_OPTION("spread", given.spread,
                   N_("Spread’s a and b (default: estimated from the data)"), "A,B"),
    BV_TEXT_OPTION("width", given.width, N_("A PNG’s width"), N_("PIXELS")),
    BV_FLAG_OPTION("patient", given.patient, N_("Name the patient and the file in the caption")),
    {NULL}};

/* Of int. */
static GArray *parse_methods(GError **error)
{
    g_autoptr(GArray) methods = g_array_new(FALSE, FALSE, sizeof(int));
    g_auto(GStrv) names =
        g_strsplit(given.methods && *given.methods ? given.methods : "auto", ",", -1);
    gboolean wants_all = g_strv_contains((const char *const *)names, "all");
    guint seen = 0;
    for (int i = 0; wants_all ? i < BV_N_LOCALIZERS : names[i] != NULL; i++) {
        int method = i;
        if (!wants_all &&
            !bv_option_choice("--method", names[i], bv_localizer_choices, &method, error))
            return NULL;
        if (!(seen & 1U << method))
            g_array_append_val(methods, method);
        seen |= 1U << method;
    }
    return g_steal_pointer(&methods);
}

static gboolean parse_spread(BvSpread *spread, GError **error)
{
    double steps = 0, constants[2] = {0};
    if (!bv_option_number("--steps", given.steps, 1, BV_MOST_SPREAD_STEPS, &steps, error))
        return FALSE;
    if (steps != floor(steps))
        return bv_fail(error, BV_ERROR_USAGE, _("%s must be a whole number"), "--steps");
    if (given.spread && (!bv_text_to_numbers(given.spread, 2, constants) ||
                         fabs(constants[0]) > 2 || fabs(constants[1]) > 2))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--spread takes two numbers from −2 to 2, with a comma"));
    *spread = (BvSpread){(int)steps, given.spread != NULL, constants[0], constants[1]};
    return TRUE;
}

/* The times, which are none for an interval. */
static GArray *parse_subject(BvCall *call, BvInterval *interval, GError **error)
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    if (!!given.times + !!given.marks + (given.from || given.to) != 1) {
        g_set_error(error, BV_ERROR, BV_ERROR_USAGE,
                    _("Give one of --time, --marks, or --from and --to"));
        return NULL;
    }
    if (given.marks) {
        g_autoptr(BvTimeline) timeline = bv_call_timeline(call, error);
        return timeline ? bv_marked_times(timeline->annotations, given.marks, error) : NULL;
    }
    return (given.times ? bv_option_times("--time", given.times, times, error)
                        : bv_option_interval(given.from, given.to, call->wiring->recording,
                                             interval, error))
               ? g_steal_pointer(&times)
               : NULL;
}

static void to_json(const BvEstimate *found, JsonObject *object)
{
    const BvSource *main = found->sources;
    g_autofree char *region = bv_estimate_name_place(found);
    json_object_set_string_member(object, "method", bv_localizer_choices[found->method].id);
    bv_json_set_vec3(object, "position_mm", main->position);
    json_object_set_string_member(object, "region", region);
    bv_json_set_vec3(object, "orientation", main->orientation);
    bv_json_set_number(object, "peak_nam", main->peak_nam);
    bv_json_set_number(object, "explained", found->explained);
    bv_json_set_number(object, "confidence_mm", main->confidence_mm);
    json_object_set_boolean_member(object, "one_source", found->extent == BV_EXTENT_ONE);
    json_object_set_int_member(object, "points", found->grid->places->len);
    bv_json_set_number(object, "grid_mm", found->grid->spacing_mm);
    bv_wave_add_estimate(object, found);
    bv_rhythm_add_to_estimate(object, found);
    if (found->method == BV_LOCALIZER_ABMC)
        bv_json_set_number(object, "lag_s", found->lag_s);
    if (found->method == BV_LOCALIZER_SPREAD) {
        bv_json_set_number(object, "a", found->spread.a);
        bv_json_set_number(object, "b", found->spread.b);
        json_object_set_int_member(object, "steps", found->spread.steps);
    }
}

static void report(BvCall *call, const GPtrArray *results)
{
    JsonArray *list = bv_json_add_array(call->result, "methods");
    g_autofree char *subject = bv_estimate_say_subject(results->pdata[0]);
    bv_call_say(call, "%s", subject);
    to_json(results->pdata[0], call->result);
    for (guint i = 0; i < results->len; i++) {
        const BvEstimate *found = results->pdata[i];
        to_json(found, bv_json_append_object(list));
        for (guint k = 0; k < found->warnings->len; k++)
            if (!g_ptr_array_find_with_equal_func(call->warnings, found->warnings->pdata[k],
                                                  g_str_equal, NULL))
                bv_call_warn(call, found->warnings->pdata[k]);
        g_autofree char *place = bv_estimate_say_place(found),
                        *facts = bv_estimate_say_facts(found);
        bv_call_say(call, "\n%s: %s\n%s", _(bv_localizer_choices[found->method].title), place,
                    facts);
    }
}

static gboolean write_courses(const BvCall *call, const GPtrArray *results, GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin(call->output, call->operand, error);
    const BvEstimate *first = results->pdata[0];
    if (!output)
        return FALSE;
    fputs("time_s", output->stream);
    for (guint k = 0; k < results->len; k++)
        bv_csv_text(output->stream, 1,
                    bv_localizer_choices[((BvEstimate *)results->pdata[k])->method].id);
    for (int i = 0; i < first->course.count; i++) {
        fputc('\n', output->stream);
        bv_csv_number(output->stream, 0, first->course_start_s + i / first->course.rate_hz);
        for (guint k = 0; k < results->len; k++)
            bv_csv_number(output->stream, 1, ((BvEstimate *)results->pdata[k])->course.samples[i]);
    }
    fputc('\n', output->stream);
    return bv_output_commit(output, error);
}

static gboolean save_picture(const BvCall *call, const GPtrArray *results, int width,
                             GError **error)
{
    BvScanFigure figure = {results, NULL, call->wiring->recording, call->filters, given.patient};
    BvPicture picture = bv_scan_figure_picture(&figure);
    return bv_picture_save(&picture, call->output, NULL, width, error);
}

static BvWaveform *read_template(BvCall *call, GError **error)
{
    call->blamed = given.template;
    BvWaveform *template = bv_waveform_read(given.template, error);
    call->blamed = template ? call->operand : call->blamed;
    return template;
}

static gboolean run(BvCall *call, GError **error)
{
    BvLocalizeRequest request = {.epoch.filters = call->filters};
    double width = 0;
    gboolean wants_table = call->output && bv_path_has_extension(call->output, "csv");
    g_autoptr(GArray) methods = parse_methods(error);
    if (!methods || !bv_wave_options_read(call, &request.epoch, error) ||
        !parse_spread(&request.spread, error) ||
        !bv_option_number("--grid", given.grid, BV_FINEST_GRID_MM, BV_COARSEST_GRID_MM,
                          &request.grid_mm, error) ||
        !bv_option_number("--width", given.width, BV_SMALLEST_PNG, BV_LARGEST_PNG, &width, error) ||
        (call->output && !wants_table && bv_picture_format_of(call->output, error) < 0))
        return FALSE;
    g_autoptr(GArray) times = parse_subject(call, &request.epoch.interval, error);
    g_autoptr(BvWaveform) template = times && given.template ? read_template(call, error) : NULL;
    if (!times || (given.template && !template))
        return FALSE;
    request.epoch.times_s = (const double *)times->data;
    request.epoch.n_times = (int)times->len;
    if (times->len != 1 && (request.epoch.snaps || request.epoch.averages))
        return bv_fail(error, BV_ERROR_USAGE, _("--snap and --average take a single wave"));
    request.template = template;
    g_autoptr(GPtrArray) results =
        g_ptr_array_new_with_free_func((GDestroyNotify)bv_estimate_unref);
    for (guint i = 0; i < methods->len; i++) {
        request.method = g_array_index(methods, int, i);
        BvEstimate *found = bv_localize(call->head, &request, NULL, error);
        if (!found)
            return FALSE;
        g_ptr_array_add(results, found);
    }
    if (call->output && !(wants_table ? write_courses(call, results, error)
                                      : save_picture(call, results, (int)width, error)))
        return FALSE;
    report(call, results);
    return TRUE;
}

const BvCommand bv_localize_command = {
    "localize",
    "FILE (--time S,… | --from S --to S | --marks TEXT) [--method NAME] [-o X.png|svg|pdf|csv]",
    N_("Find where events come from, and how sure that is"),
    "night.edf --marks Spike --method auto,abmc -o source.png",
    BV_NAMES_PLACES | BV_TAKES_RECORDING | BV_TAKES_OUTPUT | BV_TAKES_WAVE,
    options,
    run};
