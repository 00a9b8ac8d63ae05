#include "cli/look.h"
#include "render/series-figure.h"

#define PRESET_REACH_S 5.0 /* of a preset's band maps, when only --time is given */

static struct {
    char *time, *from, *to, *band, *of, *series;
    gboolean energy, relative, frames;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("time", given.time,
                   N_("Map the voltage at this time; it is also the beamformer’s event"), "S"),
    BV_TEXT_OPTION("from", given.from, N_("The start of the interval for --energy or --band"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("Its end"), "S"),
    BV_FLAG_OPTION("energy", given.energy, N_("Map the mean square")),
    BV_TEXT_OPTION(
        "band", given.band,
        N_("Map the power in delta, theta, alpha, beta, gamma, or a range such as 7.5-12"),
        N_("NAME")),
    BV_FLAG_OPTION("relative", given.relative, N_("Give the band as a share of 0.5–70 Hz")),
    BV_TEXT_OPTION("of", given.of, N_("What to map (default: measured)"),
                   "measured|beamformed|residual"),
    BV_TEXT_OPTION("series", given.series,
                   N_("This many maps on one scale: --step apart around --time, or from --from "
                      "to --to"),
                   "N"),
    BV_FLAG_OPTION("frames", given.frames,
                   N_("Write a series as numbered pictures, and not as one sheet")),
    {NULL}};

static gboolean lay_out(const BvCall *call, BvMapLayout *layout, GError **error)
{
    BvMapSettings *map = layout->maps;
    int origin = BV_ORIGIN_MEASURED;
    if (given.energy + (given.band != NULL) + bv_look_has_preset() > 1)
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"),
                       "--energy, --band, --preset");
    if (given.series && bv_look_has_preset())
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"), "--series, --preset");
    if (given.frames && !(bv_option_required("--series", given.series, error) &&
                          bv_option_required("-o", call->output, error)))
        return FALSE;
    if ((given.band && !bv_band_parse(given.band, &map->band, error)) ||
        (given.relative && !bv_option_required("--band", given.band, error)) ||
        !bv_option_choice("--of", given.of, bv_origin_choices, &origin, error))
        return FALSE;
    map->quantity = given.energy     ? BV_QUANTITY_ENERGY
                    : given.relative ? BV_QUANTITY_RELATIVE
                    : given.band     ? BV_QUANTITY_POWER
                                     : BV_QUANTITY_VOLTAGE;
    if (!bv_look_apply(layout, error))
        return FALSE;
    for (int i = 0; given.of && i < layout->count; i++)
        layout->maps[i].origin = origin;
    gboolean has_span = given.from || given.to, is_voltage = map->quantity == BV_QUANTITY_VOLTAGE;
    if (has_span && is_voltage && !bv_look_has_preset() && !given.series)
        return bv_option_required(_("--energy or --band"), NULL, error);
    gboolean needs_time =
        (is_voltage && !(given.series && has_span)) || bv_layout_needs_beam(layout);
    return !needs_time || bv_option_required("--time", given.time, error);
}

static void describe(const BvCall *call, const BvMap *map, JsonObject *entry)
{
    const BvFieldRequest *request = &map->field->request;
    g_autofree char *title = bv_map_title(map), *subtitle = bv_map_subtitle(map);
    json_object_set_string_member(entry, "title", title);
    json_object_set_string_member(entry, "unit", bv_quantity_unit(request->quantity));
    json_object_set_string_member(entry, "reference", "average");
    json_object_set_boolean_member(
        entry, "estimate", map->field->is_estimate || request->origin != BV_ORIGIN_MEASURED);
    if (request->quantity == BV_QUANTITY_VOLTAGE) {
        bv_json_set_number(entry, "time_s", request->time_s);
    } else {
        bv_json_set_number(entry, "from_s", request->interval.from_s);
        bv_json_set_number(entry, "to_s", request->interval.to_s);
    }
    JsonObject *values = bv_json_add_object(entry, "values");
    for (int i = 0; i < map->field->count; i++)
        bv_json_set_number(values, call->wiring->names[i], map->field->values[i]);
    if (call->output)
        return;
    bv_call_say(call, "%s, %s (%s)", title, subtitle, bv_quantity_unit(request->quantity));
    for (int i = 0; i < map->field->count; i++)
        bv_call_say(call, "%-6s %12.5g", call->wiring->names[i], map->field->values[i]);
}

static gboolean save_series(BvCall *call, const BvMapSeries *series, GError **error)
{
    BvSeriesFigure figure = {series, .names_patient = bv_look_names_patient()};
    int width;
    if (!bv_look_png_width(&width, error))
        return FALSE;
    if (!given.frames) {
        BvPicture picture = bv_series_picture(&figure);
        return bv_picture_save(&picture, call->output, call->wiring->recording->path, width, error);
    }
    JsonArray *files = bv_json_add_array(call->result, "files");
    for (int i = 0; i < series->plan.count; i++) {
        g_autofree char *path = bv_series_frame_path(call->output, i, series->plan.count),
                        *name = g_filename_display_name(path);
        json_array_add_string_element(files, name);
    }
    return bv_series_save_frames(figure, call->output, width, NULL, error);
}

static gboolean run_series(BvCall *call, const BvMapLayout *layout, BvMapMoment moment,
                           GError **error)
{
    double count = 0;
    if (!bv_option_number("--series", given.series, 1, BV_MOST_SERIES_MAPS, &count, error))
        return FALSE;
    if (count != floor(count))
        return bv_fail(error, BV_ERROR_USAGE, _("%s must be a whole number"), "--series");
    BvSeriesPlan plan = bv_series_plan_span(layout->maps[0], moment.interval, (int)count);
    if (layout->maps[0].quantity == BV_QUANTITY_VOLTAGE && !given.from && !given.to) {
        int segment;
        if (!bv_traces_locate(call->wiring->recording, call->wiring->rate_hz, &moment.time_s,
                              &segment, error))
            return FALSE;
        plan = bv_series_plan_wave(layout->maps[0], moment.time_s, layout->step_s, (int)count);
    }
    g_autoptr(BvMapSeries) series = bv_map_series_new(call->wiring, &plan, moment, NULL, error);
    if (!series)
        return FALSE;
    bv_json_set_number(call->result, "limit", series->example->limit);
    json_object_set_string_member(call->result, "trace", call->wiring->names[series->electrode]);
    JsonArray *list = bv_json_add_array(call->result, "maps");
    for (int i = 0; i < plan.count; i++) {
        const BvMap *map = bv_map_series_map(series, i);
        if (map->field) {
            describe(call, map, bv_json_append_object(list));
            continue;
        }
        g_autofree char *warning = g_strdup_printf(_("Map %d is blank. %s"), i + 1, map->message);
        bv_call_warn(call, warning);
        json_array_add_null_element(list);
    }
    return !call->output || save_series(call, series, error);
}

static gboolean run(BvCall *call, GError **error)
{
    BvMapLayout layout = {.count = 1};
    BvMapMoment moment = {.filters = call->filters};
    if (!lay_out(call, &layout, error) ||
        !bv_option_number("--time", given.time, -BV_LATEST_S, BV_LATEST_S, &moment.time_s, error) ||
        !bv_option_interval(given.from, given.to, call->wiring->recording, &moment.interval, error))
        return FALSE;
    if (given.time && !given.from && !given.to)
        moment.interval = bv_interval_around(moment.time_s, PRESET_REACH_S);
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(call->wiring, error);
    g_autoptr(BvAimed) aimed =
        reader && bv_layout_needs_beam(&layout) ? bv_aim_run(call, moment.time_s, error) : NULL;
    if (*error)
        return FALSE;
    moment.reader = reader;
    if (aimed) {
        moment.beam = aimed->beam;
        moment.time_s = aimed->time_s;
    }
    if (given.series)
        return run_series(call, &layout, moment, error);
    g_autoptr(BvMapSet) set = bv_map_set_new(&layout, &moment);
    for (int i = 0; i < set->count; i++) {
        if (set->errors[i]) {
            g_propagate_error(error, g_steal_pointer(&set->errors[i]));
            return FALSE;
        }
    }
    JsonArray *list = set->count > 1 ? bv_json_add_array(call->result, "maps") : NULL;
    for (int i = 0; i < set->count; i++)
        describe(call, &set->maps[i], list ? bv_json_append_object(list) : call->result);
    return !call->output ||
           bv_look_save(call, (BvFigure){.maps = set->maps, .n_maps = set->count}, aimed, error);
}

const BvCommand bv_map_command = {
    "map",
    "FILE (--time S | --from S --to S (--energy | --band NAME)) [--series N] [-o X.png|svg|pdf]",
    N_("Draw a topographic map, or print its values"),
    "night.edf --from 60 --to 70 --band alpha -o alpha.png",
    BV_TAKES_RECORDING | BV_TAKES_OUTPUT | BV_TAKES_LOOK | BV_TAKES_WAVE | BV_TAKES_AIM,
    options,
    run};
