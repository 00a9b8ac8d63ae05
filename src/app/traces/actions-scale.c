/* Scales, filters and the maps' arrangement. */
#include "app/actions.h"

#include "app/toolkit/prompt.h"
#include "app/traces/ruler-dialog.h"
#include "base/error.h"

static void step_option(BvOptions *options, const char *key, const double *steps, int count,
                        int way)
{
    double now = bv_options_number(options, key);
    for (int k = 0; k < count; k++) {
        double step = steps[way > 0 ? k : count - 1 - k];
        if (way > 0 ? step > now : step < now) {
            bv_options_set(options, key, g_variant_new_double(step));
            return;
        }
    }
}

/* Upwards makes the traces larger, which is fewer µV/mm. */
BV_ACTION(on_step_sensitivity)
{
    static const double steps[] = {0.1, 0.2, 0.5, 1,   2,   3,   5,   7,   10,   15,   20,
                                   30,  50,  70,  100, 150, 200, 300, 500, 1000, 2000, 5000};
    step_option(options_of(view), "sensitivity", steps, G_N_ELEMENTS(steps),
                -g_variant_get_int32(parameter));
}

BV_ACTION(on_step_speed)
{
    static const double steps[] = {2, 5, 10, 15, 20, 30, 60, 120, 240, 480};
    step_option(options_of(view), "speed", steps, G_N_ELEMENTS(steps),
                g_variant_get_int32(parameter));
}

static gboolean accept_filter(BvViewer *viewer, const char *key, const char *answer, GError **error)
{
    BvFilterSettings filters = bv_viewer_page(viewer)->filters;
    double *hz = g_str_equal(key, "highpass") ? &filters.highpass_hz : &filters.lowpass_hz;
    if (!bv_answer_number(answer, 0, 50000, hz, error) || !bv_filter_settings_check(filters, error))
        return FALSE;
    bv_options_set(bv_viewer_options(viewer), key, g_variant_new_double(*hz));
    return TRUE;
}

static gboolean accept_highpass(gpointer viewer, const char *answer, GError **error)
{
    return accept_filter(viewer, "highpass", answer, error);
}

static gboolean accept_lowpass(gpointer viewer, const char *answer, GError **error)
{
    return accept_filter(viewer, "lowpass", answer, error);
}

BV_ACTION(on_ask_filter)
{
    gboolean is_highpass = g_str_equal(g_variant_get_string(parameter, NULL), "highpass");
    g_autofree char *present = g_strdup_printf(
        "%g", bv_options_number(options_of(view), is_highpass ? "highpass" : "lowpass"));
    bv_prompt(view, is_highpass ? _("High-Pass Filter") : _("Low-Pass Filter"),
              _("The cut-off in Hz, or 0 for none"), present,
              is_highpass ? accept_highpass : accept_lowpass, viewer_of(view));
}

BV_ACTION(on_clinical)
{
    BvOptions *options = options_of(view);
    bv_options_set(options, "highpass", g_variant_new_double(BV_CLINICAL_FILTERS.highpass_hz));
    bv_options_set(options, "lowpass", g_variant_new_double(BV_CLINICAL_FILTERS.lowpass_hz));
    bv_options_set(options, "notch", g_variant_new_double(BV_CLINICAL_FILTERS.notch_hz));
    bv_options_set(options, "filter-style",
                   g_variant_new_string(bv_filter_style_choices[BV_CLINICAL_FILTERS.style].id));
    double uv_per_mm = bv_document_wiring(document_of(view))->contacts
                           ? bv_first_look_sensitivity(bv_document_first_look(document_of(view)))
                           : BV_CLINICAL_UV_PER_MM;
    bv_options_set(options, "sensitivity", g_variant_new_double(uv_per_mm));
    bv_options_set(options, "speed", g_variant_new_double(BV_CLINICAL_MM_PER_S));
    bv_options_set(options, "positive-up", g_variant_new_boolean(FALSE));
    bv_viewer_enhance(viewer_of(view), NULL);
}

BV_ACTION(on_enhance)
{
    bv_viewer_enhance(viewer_of(view), g_variant_get_boolean(parameter) ? "" : NULL);
}

BV_ACTION(on_enhance_row)
{
    const char *label = g_variant_get_string(parameter, NULL);
    gboolean is_alone = g_strcmp0(bv_viewer_enhanced(viewer_of(view)), label) == 0;
    bv_viewer_enhance(viewer_of(view), is_alone ? NULL : label);
}

static void show_enhanced(BvViewer *viewer, BvChange change, GSimpleAction *action)
{
    g_simple_action_set_state(action, g_variant_new_boolean(bv_viewer_enhanced(viewer) != NULL));
}

static gboolean accept_taps(gpointer options, const char *answer, GError **error)
{
    double taps;
    if (!bv_answer_number(answer, 1, BV_MRANC_MOST_TAPS, &taps, error))
        return FALSE;
    bv_options_set(options, "mranc-taps", g_variant_new_int32((int)lround(taps)));
    return TRUE;
}

BV_ACTION(on_ask_taps)
{
    g_autofree char *present =
        g_strdup_printf("%g", bv_options_number(options_of(view), "mranc-taps"));
    bv_prompt(view, _("Filter Length"),
              _("How many samples of each other channel predict the background"), present,
              accept_taps, options_of(view));
}

BV_ACTION(on_calibrate)
{
    bv_ruler_dialog_present(viewer_of(view), view);
}

BV_ACTION(on_preset)
{
    int preset = bv_choice_find(bv_map_preset_choices, g_variant_get_string(parameter, NULL), NULL);
    if (preset >= 0)
        bv_map_model_apply(bv_reading_view_maps(view), preset);
}

static gboolean accept_step(gpointer options, const char *answer, GError **error)
{
    double step_ms;
    if (!bv_answer_number(answer, 0.1, 60000, &step_ms, error))
        return FALSE;
    bv_options_set(options, "map-step", g_variant_new_double(step_ms / 1000));
    return TRUE;
}

BV_ACTION(on_ask_step)
{
    g_autofree char *present =
        g_strdup_printf("%g", 1000 * bv_options_number(options_of(view), "map-step"));
    bv_prompt(view, _("Sequence Step"),
              _("The milliseconds from one map of a sequence to the next"), present, accept_step,
              options_of(view));
}

/* "map-2"; a second time, it goes back. */
BV_ACTION(on_enlarge)
{
    const char *subject = g_variant_get_string(parameter, NULL);
    int index = g_str_has_prefix(subject, "map-") ? g_ascii_digit_value(subject[4]) - 1 : -1;
    if (bv_reading_view_enlarge(view, -1) != index && index >= 0)
        bv_reading_view_enlarge(view, index);
}

void bv_scale_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"step-sensitivity", on_step_sensitivity, "i"},
        {"step-speed", on_step_speed, "i"},
        {"ask-filter", on_ask_filter, "s"},
        {"clinical", on_clinical},
        {"enhance", NULL, NULL, "false", on_enhance},
        {"enhance-row", on_enhance_row, "s"},
        {"ask-taps", on_ask_taps},
        {"calibrate", on_calibrate},
        {"preset", on_preset, "s"},
        {"ask-step", on_ask_step},
        {"enlarge", on_enlarge, "s"},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
    g_signal_connect_object(viewer_of(view), "changed", G_CALLBACK(show_enhanced),
                            g_action_map_lookup_action(map, "enhance"), 0);
}
