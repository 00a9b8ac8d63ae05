#include "cli/look.h"

static struct {
    char *preset, *step, *style, *interpolation, *limit, *width;
    gboolean patient;
} given;

const GOptionEntry bv_look_options[] = {
    BV_TEXT_OPTION("preset", given.preset, N_("Four maps that belong together"),
                   "event|sequence|bands"),
    BV_TEXT_OPTION("step", given.step, N_("The time between a sequence’s maps (default: 0.02)"),
                   "S"),
    BV_TEXT_OPTION("style", given.style, N_("How maps are painted (default: red-green)"),
                   "red-green|dots|smooth"),
    BV_TEXT_OPTION("interpolation", given.interpolation,
                   N_("How maps fill in between electrodes (default: spline)"), "spline|nearest4"),
    BV_TEXT_OPTION("limit", given.limit,
                   N_("The top of the maps’ scale (default: from the values)"), N_("VALUE")),
    BV_TEXT_OPTION("width", given.width, N_("A PNG’s width"), N_("PIXELS")),
    BV_FLAG_OPTION("patient", given.patient, N_("Name the patient and the file in the caption")),
    {NULL}};

gboolean bv_look_has_preset(void)
{
    return given.preset != NULL;
}

gboolean bv_look_apply(BvMapLayout *layout, GError **error)
{
    int preset = -1, style = BV_STYLE_RED_GREEN, interpolation = BV_INTERPOLATION_SPLINE;
    double limit = 0;
    layout->step_s = BV_DEFAULT_STEP_S;
    if (!bv_option_choice("--preset", given.preset, bv_map_preset_choices, &preset, error) ||
        !bv_option_number("--step", given.step, 1e-5, 3600, &layout->step_s, error) ||
        !bv_option_choice("--style", given.style, bv_map_style_choices, &style, error) ||
        !bv_option_choice("--interpolation", given.interpolation, bv_interpolation_choices,
                          &interpolation, error) ||
        !bv_option_number("--limit", given.limit, 1e-6, 1e12, &limit, error))
        return FALSE;
    if (preset >= 0) {
        layout->count = BV_MOST_MAPS;
        bv_map_layout_apply(layout, preset);
    }
    for (int i = 0; i < BV_MOST_MAPS; i++) {
        layout->maps[i].style = style;
        layout->maps[i].interpolation = interpolation;
        layout->maps[i].limit = limit;
    }
    return TRUE;
}

gboolean bv_layout_needs_beam(const BvMapLayout *layout)
{
    for (int i = 0; i < layout->count; i++)
        if (layout->maps[i].origin != BV_ORIGIN_MEASURED)
            return TRUE;
    return FALSE;
}

gboolean bv_look_png_width(int *width, GError **error)
{
    double number = 0;
    gboolean is_valid =
        bv_option_number("--width", given.width, BV_SMALLEST_PNG, BV_LARGEST_PNG, &number, error);
    *width = (int)number;
    return is_valid;
}

gboolean bv_look_names_patient(void)
{
    return given.patient;
}

gboolean bv_look_save(const BvCall *call, BvFigure figure, const BvAimed *aimed, GError **error)
{
    int width;
    if (!bv_look_png_width(&width, error))
        return FALSE;
    figure.wiring = call->wiring;
    figure.filters = call->filters;
    figure.names_patient = given.patient;
    if (aimed) {
        figure.beam = aimed->beam;
        figure.chance = &aimed->chance;
    }
    BvPicture picture = bv_figure_picture(&figure);
    return bv_picture_save(&picture, call->output, call->wiring->recording->path, width, error);
}
