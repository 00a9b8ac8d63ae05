#include "cli/look.h"
#include "render/page-rows.h"
#include "signal/first-look.h"

#include <string.h>

#define WIDTH_MM (BV_CLINICAL_MM_PER_S * BV_CLINICAL_PAGE_S)
#define ROW_HEIGHT 30
#define LEAST_HEIGHT 700

static struct {
    char *from, *to, *seconds, *time, *sensitivity, *show, *maps, *rows, *first_row;
    GStrv row_fields[BV_N_ROW_FIELDS];
    gboolean clip, shows_removed;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("from", given.from, N_("The page’s start (default: 0)"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("Its end (default: 10 s later)"), "S"),
    BV_TEXT_OPTION("seconds", given.seconds, N_("Its length, in place of --to"), "S"),
    BV_TEXT_OPTION("time", given.time, N_("Put the cursor here, and run the beamformer"), "S"),
    BV_TEXT_OPTION("sensitivity", given.sensitivity, N_("µV/mm (default: 7; fitted for contacts)"),
                   N_("VALUE")),
    BV_LIST_OPTION("row-sensitivity", given.row_fields[BV_ROW_SENSITIVITY],
                   N_("µV/mm for one row, or for all of ecg, eog or emg"), N_("ROW=VALUE")),
    BV_LIST_OPTION("row-highpass", given.row_fields[BV_ROW_HIGHPASS],
                   N_("The high-pass filter of one row or kind"), N_("ROW=HZ|off")),
    BV_LIST_OPTION("row-lowpass", given.row_fields[BV_ROW_LOWPASS],
                   N_("The low-pass filter of one row or kind"), N_("ROW=HZ|off")),
    BV_LIST_OPTION("row-notch", given.row_fields[BV_ROW_NOTCH], N_("The notch of one row or kind"),
                   N_("ROW=HZ|off")),
    BV_TEXT_OPTION("rows", given.rows, N_("Fit so many rows on a page of the usual height"),
                   "N|all"),
    BV_TEXT_OPTION("first-row", given.first_row, N_("With --rows: the row at the top"), N_("ROW")),
    BV_FLAG_OPTION("clip", given.clip, N_("Clip tall waves at the neighbouring rows")),
    BV_FLAG_OPTION("show-removed", given.shows_removed,
                   N_("With --clean, draw the measured EEG behind, in grey")),
    BV_TEXT_OPTION("show", given.show, N_("The traces to draw with --time (default: both)"),
                   "measured|beamformed|both"),
    BV_TEXT_OPTION("maps", given.maps, N_("How many maps (default: 4)"), "0…4"),
    {NULL}};

static gboolean parse_page(const BvCall *call, BvPage *page, BvInterval *interval, GError **error)
{
    int shown = BV_SHOW_BOTH;
    double seconds = BV_CLINICAL_PAGE_S;
    if (given.seconds && given.to)
        return bv_fail(error, BV_ERROR_USAGE, _("Give either --to or --seconds"));
    if (!bv_option_required("-o", call->output, error) ||
        !bv_option_interval(given.from, given.to, call->wiring->recording, interval, error) ||
        !bv_option_number("--time", given.time, -BV_LATEST_S, BV_LATEST_S, &page->cursor_s,
                          error) ||
        !bv_option_number("--seconds", given.seconds, BV_SHORTEST_PAGE_S, BV_LONGEST_PAGE_S,
                          &seconds, error) ||
        !bv_option_number("--sensitivity", given.sensitivity, 0.01, 1e5, &page->uv_per_mm, error) ||
        !bv_option_choice("--show", given.show, bv_shown_choices, &shown, error) ||
        (bv_aim_is_given() && !bv_option_required("--time", given.time, error)))
        return FALSE;
    if (!given.sensitivity && call->wiring->contacts)
        page->uv_per_mm = bv_first_look_sensitivity(bv_first_look(call->wiring));
    double centred_s = page->cursor_s - seconds / 2;
    if (given.time && !given.from && !given.to)
        interval->from_s = MAX(seconds >= 3 ? floor(centred_s) : centred_s, 0);
    if (!given.to)
        interval->to_s = interval->from_s + seconds;
    page->seconds = given.to ? bv_interval_length(*interval) : seconds;
    if (page->seconds > BV_LONGEST_PAGE_S)
        return bv_fail(error, BV_ERROR_USAGE, _("A page holds at most %g s"), BV_LONGEST_PAGE_S);
    page->shown = shown;
    page->start_s = interval->from_s;
    page->clips_rows = given.clip;
    page->shows_removed = given.shows_removed;
    return TRUE;
}

/* The very label comes before one in another letter case. */
static int find_row(const BvMontage *montage, const char *label, GError **error)
{
    for (int is_exact = 1; is_exact >= 0; is_exact--)
        for (int row = 0; row < (int)montage->rows->len; row++)
            if ((is_exact ? strcmp : g_ascii_strcasecmp)(BV_MONTAGE_ROW(montage, row)->label,
                                                         label) == 0)
                return row;
    (void)bv_fail(error, BV_ERROR_USAGE, _("The montage “%s” has no row “%s”"), montage->title,
                  label);
    return -1;
}

/* "ROW=VALUE". A kind that the montage has comes before a row of the same name. */
static gboolean parse_row_setting(const BvMontage *montage, BvRowField field, const char *text,
                                  GArray *settings, GError **error)
{
    const char *equals = strrchr(text, '='), *id = bv_row_field_ids[field];
    double value = 0;
    if (!equals || !(g_str_equal(equals, "=off") || bv_text_to_number(equals + 1, &value)) ||
        !bv_row_field_allows(field, value))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--row-%s takes a row and a value, such as %s, and not “%s”"), id,
                       field == BV_ROW_HIGHPASS ? "ecg=0.5" : "ecg=50", text);
    g_autofree char *name = g_strndup(text, equals - text), *lower = g_ascii_strdown(name, -1);
    int kind = bv_choice_find(bv_row_kinds, lower, NULL);
    if (kind >= 0 && bv_row_first_of_kind(montage, &bv_row_kinds[kind]) >= 0) {
        bv_row_settings_put(settings, (BvRowTarget){lower, TRUE}, field, value);
        return TRUE;
    }
    int row = find_row(montage, name, error);
    if (row < 0)
        return FALSE;
    if (!bv_row_takes(montage, row, field))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--row-%s does not apply to “%s”: estimates take no setting, and triggers "
                         "and sensors no filter"),
                       id, name);
    bv_row_settings_put(settings, (BvRowTarget){BV_MONTAGE_ROW(montage, row)->label}, field, value);
    return TRUE;
}

static gboolean parse_row_settings(const BvMontage *montage, GArray *settings, GError **error)
{
    for (int field = 0; field < BV_N_ROW_FIELDS; field++)
        for (GStrv text = given.row_fields[field]; text && *text; text++)
            if (!parse_row_setting(montage, field, *text, settings, error))
                return FALSE;
    for (guint i = 0; i < settings->len; i++) {
        const BvRowSetting *setting = &g_array_index(settings, BvRowSetting, i);
        BvFilterSettings band = {
            setting->value,
            fmax(bv_row_settings_get(settings, setting->target, BV_ROW_LOWPASS), 0)};
        if (setting->field == BV_ROW_HIGHPASS && !bv_filter_settings_check(band, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean parse_rows(BvPage *page, GError **error)
{
    double count = BV_ALL_ROWS;
    if (!given.rows)
        return !given.first_row || bv_option_required("--rows", given.rows, error);
    if (!g_str_equal(given.rows, "all") &&
        !bv_option_number("--rows", given.rows, 1, BV_MOST_ROWS_A_PAGE, &count, error))
        return FALSE;
    page->rows_a_page = (int)lround(count);
    page->scroll = given.first_row ? find_row(page->montage, given.first_row, error) : 0;
    return page->scroll >= 0;
}

static void report_rows(BvCall *call, const BvPage *page)
{
    BvPageLayout layout = bv_page_layout(page);
    JsonArray *rows = bv_json_add_array(call->result, "rows");
    for (int i = layout.first_row; i < layout.end_row; i++) {
        JsonObject *row = bv_json_append_object(rows);
        const BvMontageRow *own = BV_MONTAGE_ROW(page->montage, i);
        BvFilterSettings filters =
            own->kind == BV_CHANNEL_OTHER ? BV_NO_FILTERS : bv_page_row_look(page, i).filters;
        json_object_set_string_member(row, "label", own->label);
        json_object_set_string_member(row, "unit", own->unit);
        bv_json_set_number(row, "sensitivity",
                           page->px_per_mm / fabs(bv_page_row_gain(page, &layout, i)));
        bv_json_set_number(row, "highpass_hz", filters.highpass_hz);
        bv_json_set_number(row, "lowpass_hz", filters.lowpass_hz);
        bv_json_set_number(row, "notch_hz", filters.notch_hz);
    }
}

/* A page without maps is still a page. */
static BvMapSet *make_maps(BvCall *call, const BvMapLayout *layout, BvMapMoment moment)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvFieldReader) reader =
        layout->count > 0 ? bv_field_reader_new(call->wiring, &error) : NULL;
    if (error)
        bv_call_warn(call, error->message);
    moment.reader = reader;
    return reader ? bv_map_set_new(layout, &moment) : NULL;
}

static gboolean run(BvCall *call, GError **error)
{
    BvPage page = {.filters = call->filters,
                   .uv_per_mm = BV_CLINICAL_UV_PER_MM,
                   .px_per_mm = BV_NOMINAL_PX_PER_MM,
                   .cursor_s = NAN};
    BvMapLayout layout = {0};
    BvInterval interval;
    double n_maps = BV_MOST_MAPS;
    bv_map_layout_apply(&layout, given.time ? BV_PRESET_EVENT : BV_PRESET_BANDS);
    if (!parse_page(call, &page, &interval, error) || !bv_look_apply(&layout, error) ||
        !bv_option_number("--maps", given.maps, 0, BV_MOST_MAPS, &n_maps, error))
        return FALSE;
    layout.count = (int)n_maps;
    g_autoptr(BvMontage) montage = bv_call_montage(call, error);
    g_autoptr(GArray) row_settings = bv_row_settings_new();
    page.montage = montage;
    page.row_settings = row_settings;
    if (!montage || !parse_rows(&page, error) || !parse_row_settings(montage, row_settings, error))
        return FALSE;
    g_autoptr(BvTimeline) timeline = bv_call_timeline(call, error);
    g_autoptr(BvAimed) aimed =
        timeline && given.time ? bv_aim_run(call, page.cursor_s, error) : NULL;
    if (!timeline || (given.time && !aimed))
        return FALSE;
    page.annotations = timeline->annotations;
    page.marks = timeline->marks;
    page.beam = aimed ? aimed->beam : NULL;
    page.cursor_s = aimed ? aimed->time_s : NAN;
    page.has_lanes = aimed != NULL;
    page.height = MAX(given.rows ? 0 : ROW_HEIGHT * montage->rows->len + 100, LEAST_HEIGHT) +
                  150 * page.has_lanes;
    page.width = ceil(bv_page_layout(&page).rows.x + WIDTH_MM * page.px_per_mm);
    double time_s =
        given.time
            ? page.cursor_s
            : (interval.from_s + MIN(interval.to_s, call->wiring->recording->duration_s)) / 2;
    g_autoptr(BvMapSet) set = make_maps(
        call, &layout,
        (BvMapMoment){NULL, call->filters, page.beam, _("Needs --time"), time_s, interval});
    bv_json_set_number(call->result, "from_s", interval.from_s);
    bv_json_set_number(call->result, "to_s", interval.to_s);
    report_rows(call, &page);
    return bv_look_save(
        call,
        (BvFigure){.page = &page, .maps = set ? set->maps : NULL, .n_maps = set ? set->count : 0},
        aimed, error);
}

const BvCommand bv_page_command = {
    "page",
    "FILE --from S -o X.png|svg|pdf",
    N_("Draw a page of traces beside its maps"),
    "night.edf --from 20 --time 23.4 --montage longitudinal -o page.pdf",
    BV_TAKES_RECORDING | BV_TAKES_OUTPUT | BV_TAKES_LOOK | BV_TAKES_WAVE | BV_TAKES_AIM,
    options,
    run};
