/* Scales, filters and the maps' arrangement. */
#include "app/actions.h"

#include "app/toolkit/prompt.h"
#include "app/traces/ruler-dialog.h"
#include "base/error.h"

/* The next of `steps`, which rise and end with a negative number; `now` if there is none. */
static double step_from(double now, const double *steps, int way)
{
    double next = now;
    for (; *steps >= 0; steps++) {
        if (way > 0 && *steps > now)
            return *steps;
        if (way <= 0 && *steps < now)
            next = *steps;
    }
    return next;
}

static void step_option(BvOptions *options, const char *key, double now, const double *steps,
                        int way)
{
    bv_options_set(options, key, g_variant_new_double(step_from(now, steps, way)));
}

/* Upwards makes the traces larger, which is fewer µV/mm. */
BV_ACTION(on_step_sensitivity)
{
    step_option(options_of(view), "sensitivity", bv_viewer_page(viewer_of(view))->uv_per_mm,
                bv_row_field_steps(BV_ROW_SENSITIVITY), -g_variant_get_int32(parameter));
}

/* That of the chosen row, or else of the ECG. It starts from the size that is drawn. */
BV_ACTION(on_step_row_sensitivity)
{
    BvViewer *viewer = viewer_of(view);
    const BvPage *page = bv_viewer_page(viewer);
    const BvChoice *ecg = &bv_row_kinds[0];
    int chosen = bv_viewer_find_row(viewer, page->chosen_row),
        row = chosen >= 0 ? chosen : bv_row_first_of_kind(page->montage, ecg);
    if (row < 0 || !bv_row_takes(page->montage, row, BV_ROW_SENSITIVITY)) {
        bv_viewer_tell(
            viewer, row < 0 ? _("Choose a row with Ctrl+Up or Ctrl+Down first")
                            : _("Only measured rows can have their own sensitivity and filters"));
        return;
    }
    BvPageLayout layout = bv_page_layout(page);
    gboolean is_eeg = BV_MONTAGE_ROW(page->montage, row)->own_range == 0;
    double now = bv_page_row_look(page, row).sensitivity;
    if (now == 0)
        now =
            is_eeg ? page->uv_per_mm : page->px_per_mm / fabs(bv_page_row_gain(page, &layout, row));
    double next =
        step_from(now, bv_row_field_steps(BV_ROW_SENSITIVITY), -g_variant_get_int32(parameter));
    if (next != now)
        bv_viewer_set_row_field(
            viewer, chosen >= 0 ? (BvRowTarget){page->chosen_row} : (BvRowTarget){ecg->id, TRUE},
            BV_ROW_SENSITIVITY, is_eeg && next == page->uv_per_mm ? NAN : next);
}

BV_ACTION(on_step_speed)
{
    static const double speeds[] = {2, 5, 10, 15, 20, 30, 60, 120, 240, 480, -1},
                        seconds[] = {0.5, 1, 2, 3, 5, 10, 15, 20, 30, 60, 120, -1};
    const BvPage *page = bv_viewer_page(viewer_of(view));
    int way = g_variant_get_int32(parameter);
    if (page->seconds > 0)
        step_option(options_of(view), "page-seconds", page->seconds, seconds, -way);
    else
        step_option(options_of(view), "speed", page->mm_per_s, speeds, way);
}

static gboolean accept_seconds(gpointer options, const char *answer, GError **error)
{
    double seconds;
    if (!bv_answer_number(answer, BV_SHORTEST_PAGE_S, BV_LONGEST_PAGE_S, &seconds, error))
        return FALSE;
    bv_options_set(options, "page-seconds", g_variant_new_double(seconds));
    return TRUE;
}

BV_ACTION(on_ask_seconds)
{
    g_autofree char *present =
        g_strdup_printf("%.4g", bv_interval_length(bv_viewer_time(viewer_of(view))));
    bv_prompt(view, _("Seconds a Page"), _("The time that one page shows"), present, accept_seconds,
              options_of(view));
}

/* It starts from the number that is in view. */
BV_ACTION(on_step_rows)
{
    static const double steps[] = {1, 2, 5, 10, 15, 20, 30, 40, 60, 80, 120, 200, 400, -1};
    const BvPage *page = bv_viewer_page(viewer_of(view));
    BvPageLayout layout = bv_page_layout(page);
    int now = layout.end_row - layout.first_row, way = g_variant_get_int32(parameter),
        next = (int)step_from(now, steps, way);
    gboolean is_all = next >= (int)page->montage->rows->len || (way > 0 && next == now);
    bv_options_set(options_of(view), "page-rows", g_variant_new_int32(is_all ? BV_ALL_ROWS : next));
}

static gboolean accept_rows(gpointer options, const char *answer, GError **error)
{
    double count;
    if (!bv_answer_number(answer, 1, BV_MOST_ROWS_A_PAGE, &count, error))
        return FALSE;
    bv_options_set(options, "page-rows", g_variant_new_int32((int)lround(count)));
    return TRUE;
}

BV_ACTION(on_ask_rows)
{
    BvPageLayout layout = bv_page_layout(bv_viewer_page(viewer_of(view)));
    g_autofree char *present = g_strdup_printf("%d", layout.end_row - layout.first_row);
    bv_prompt(view, _("Rows a Page"), _("How many rows one page shows"), present, accept_rows,
              options_of(view));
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
    bv_options_set(options, "page-seconds", g_variant_new_double(BV_CLINICAL_PAGE_S));
    bv_options_set(options, "page-rows", g_variant_new_int32(0));
    bv_options_set(options, "clip-rows", g_variant_new_boolean(FALSE));
    g_autoptr(GArray) none = bv_row_settings_new();
    bv_viewer_set_row_settings(viewer_of(view), none);
    bv_options_set(options, "positive-up", g_variant_new_boolean(FALSE));
    bv_viewer_enhance(viewer_of(view), NULL);
    bv_viewer_reduce(viewer_of(view), 0);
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
        {"ask-seconds", on_ask_seconds},
        {"step-row-sensitivity", on_step_row_sensitivity, "i"},
        {"step-page-rows", on_step_rows, "i"},
        {"ask-page-rows", on_ask_rows},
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
