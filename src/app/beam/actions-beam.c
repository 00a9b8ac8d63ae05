/* Aiming the beamformer, its background, and named places. */
#include "app/actions.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "head/reach.h"

static BvBeamRunner *runner_of(gpointer view)
{
    return bv_viewer_runner(viewer_of(view));
}

BV_ACTION(on_beamform)
{
    if (!bv_require_cursor(viewer_of(view)))
        return;
    bv_options_set(options_of(view), "beamformer", g_variant_new_boolean(TRUE));
    bv_viewer_point_at_cursor(viewer_of(view));
}

BV_ACTION(on_search)
{
    bv_beam_runner_search_head(runner_of(view));
    bv_viewer_point_at_cursor(viewer_of(view));
}

BV_ACTION(on_search_nearby)
{
    if (!bv_require_cursor(viewer_of(view)))
        return;
    bv_viewer_point_at_cursor(viewer_of(view));
    bv_beam_runner_search_nearby(runner_of(view));
}

BV_ACTION(on_pin)
{
    bv_beam_runner_pin_place(runner_of(view), bv_viewer_beam(viewer_of(view))->aim.place);
}

BV_ACTION(on_aim)
{
    BvVec3 place;
    g_autoptr(GError) error = NULL;
    g_variant_get(parameter, "(ddd)", &place.x, &place.y, &place.z);
    if (bv_reach_check(bv_document_wiring(document_of(view)), place, &error))
        bv_beam_runner_pin_place(runner_of(view), place);
    else
        bv_viewer_tell(viewer_of(view), error->message);
}

BV_ACTION(on_aim_at_region)
{
    g_autoptr(GError) error = NULL;
    BvScope scope = {0};
    int region = bv_region_find(g_variant_get_string(parameter, NULL), &error);
    if (region && bv_scope_of_region(&scope, bv_document_wiring(document_of(view)), region, &error))
        bv_beam_runner_search_region(runner_of(view), scope);
    else
        bv_viewer_tell(viewer_of(view), error->message);
}

BV_ACTION(on_choose_region)
{
    bv_options_set(options_of(view), "beamformer", g_variant_new_boolean(TRUE));
    bv_beam_panel_choose_region(bv_reading_view_beam_panel(view));
}

BV_ACTION(on_cycle_shown)
{
    BvShown next = (bv_viewer_page(viewer_of(view))->shown + 1) % (BV_SHOW_BOTH + 1);
    bv_options_set(options_of(view), "shown", g_variant_new_string(bv_shown_choices[next].id));
}

BV_ACTION(on_average)
{
    const BvBeam *beam = bv_viewer_beam(viewer_of(view))->beam;
    gboolean averages = g_variant_get_boolean(parameter);
    if (averages && !beam)
        bv_viewer_tell(viewer_of(view), _("Click a wave first"));
    else if (averages && bv_epoch_count_repeats(bv_beam_epoch(beam)) == 0)
        bv_viewer_tell(viewer_of(view), _("This wave has no repeats to average"));
    else
        bv_beam_runner_set_average(runner_of(view), averages);
}

static void show_averaging(BvBeamRunner *runner, GSimpleAction *action)
{
    g_simple_action_set_state(action,
                              g_variant_new_boolean(bv_beam_runner_state(runner)->event.averages));
}

BV_ACTION(on_fit_orientation)
{
    bv_beam_runner_turn(runner_of(view), (BvVec3){0});
}

static gboolean accept_orientation(gpointer runner, const char *answer, GError **error)
{
    g_auto(GStrv) parts = g_regex_split_simple("[;\\s]+|,\\s+", answer, 0, 0);
    double theta, phi;
    if (g_strv_length(parts) != 2 || !bv_text_to_number(parts[0], &theta) ||
        !bv_text_to_number(parts[1], &phi))
        return bv_fail(error, BV_ERROR_USAGE, _("Type two numbers with a space between them"));
    bv_beam_runner_turn(runner, bv_vec3_from_angles(theta, phi));
    return TRUE;
}

BV_ACTION(on_ask_orientation)
{
    const BvBeam *beam = bv_viewer_beam(viewer_of(view))->beam;
    g_autofree char *present = beam ? g_strdup_printf("%.0f %.0f", bv_vec3_theta(beam->orientation),
                                                      bv_vec3_phi(beam->orientation))
                                    : g_strdup("");
    bv_prompt(
        view, _("Orientation"),
        bv_document_wiring(document_of(view))->contacts
            ? _("The dipole’s direction: θ from the z axis, and φ from x towards y, in degrees")
            : _("The dipole’s direction: θ from the vertex, and φ from the right ear towards the "
                "nose, in degrees"),
        present, accept_orientation, runner_of(view));
}

BV_ACTION(on_background_from_selection)
{
    if (!bv_require_selection(viewer_of(view)))
        return;
    bv_viewer_set_background(viewer_of(view), bv_viewer_page(viewer_of(view))->selection);
    bv_viewer_tell(viewer_of(view), _("The beamformer now learns from this interval"));
}

BV_ACTION(on_automatic_background)
{
    bv_viewer_set_background(viewer_of(view), (BvInterval){0});
}

static gboolean accept_place_name(gpointer viewer, const char *answer, GError **error)
{
    const BvBeamState *state = bv_viewer_beam(viewer);
    BvDocument *document = bv_viewer_document(viewer);
    if (!*answer)
        return bv_fail(error, BV_ERROR_USAGE, _("Type a name"));
    bv_work_set_place(
        bv_document_work(document),
        &(BvNamedPlace){(char *)answer, state->aim.place,
                        state->beam ? state->beam->orientation : state->aim.orientation,
                        bv_frame_of(bv_document_wiring(document)->head)});
    bv_document_commit(document);
    bv_viewer_tell(viewer, _("The place now has a trace in the source montage"));
    return TRUE;
}

BV_ACTION(on_name_place)
{
    const BvBeamState *state = bv_viewer_beam(viewer_of(view));
    g_autofree char *region = bv_verdict_aim(bv_document_wiring(document_of(view)), state->aim);
    if (state->beam || state->is_pinned)
        bv_prompt(
            view, _("Name This Place"),
            _("It is kept with the recording, and gets a trace of its own in the source montage"),
            region, accept_place_name, viewer_of(view));
    else
        bv_viewer_tell(viewer_of(view), _("Click a wave or choose a place first"));
}

BV_ACTION(on_aim_at_place)
{
    const BvNamedPlace *named = bv_places_find(bv_document_places(document_of(view)),
                                               g_variant_get_string(parameter, NULL));
    if (named)
        bv_beam_runner_pin_place(runner_of(view), named->place);
}

BV_ACTION(on_forget_place)
{
    bv_work_remove_place(bv_document_work(document_of(view)),
                         g_variant_get_string(parameter, NULL));
    bv_document_commit(document_of(view));
}

static gboolean accept_skull(gpointer options, const char *answer, GError **error)
{
    double ratio;
    if (!bv_answer_number(answer, 1, 1000, &ratio, error))
        return FALSE;
    bv_options_set(options, "skull-ratio", g_variant_new_double(ratio));
    return TRUE;
}

BV_ACTION(on_ask_skull)
{
    if (bv_document_wiring(document_of(view))->contacts) {
        bv_viewer_tell(viewer_of(view),
                       _("The skull plays no part in the model for intracranial contacts"));
        return;
    }
    g_autofree char *present =
        g_strdup_printf("%.4g", bv_options_number(options_of(view), "skull-ratio"));
    bv_prompt(view, _("Skull Ratio"),
              _("How many times better the brain conducts than the skull. The classic figure is "
                "about 80; newer measurements give 20 to 50."),
              present, accept_skull, options_of(view));
}

BV_ACTION(on_why)
{
    bv_beam_panel_show_why(bv_reading_view_beam_panel(view));
}

void bv_beam_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"beamform", on_beamform},
        {"search", on_search},
        {"search-nearby", on_search_nearby},
        {"pin", on_pin},
        {"cycle-shown", on_cycle_shown},
        {"average", NULL, NULL, "false", on_average},
        {"why", on_why},
        {"aim", on_aim, "(ddd)"},
        {"aim-at-region", on_aim_at_region, "s"},
        {"choose-region", on_choose_region},
        {"fit-orientation", on_fit_orientation},
        {"ask-orientation", on_ask_orientation},
        {"background-from-selection", on_background_from_selection},
        {"automatic-background", on_automatic_background},
        {"name-place", on_name_place},
        {"aim-at-place", on_aim_at_place, "s"},
        {"forget-place", on_forget_place, "s"},
        {"ask-skull", on_ask_skull},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
    g_signal_connect_object(runner_of(view), "changed", G_CALLBACK(show_averaging),
                            g_action_map_lookup_action(map, "average"), 0);
}
