#include "cli/look.h"
#include "signal/first-look.h"

#define PAGE_S 10.0
#define LONGEST_PAGE_S 300.0
#define ROW_HEIGHT 30
#define LEAST_HEIGHT 700

static struct {
    char *from, *to, *time, *sensitivity, *show, *maps;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("from", given.from, N_("The page’s start (default: 0)"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("Its end (default: 10 s later)"), "S"),
    BV_TEXT_OPTION("time", given.time, N_("Put the cursor here, and run the beamformer"), "S"),
    BV_TEXT_OPTION("sensitivity", given.sensitivity, N_("µV/mm (default: 7; fitted for contacts)"),
                   N_("VALUE")),
    BV_TEXT_OPTION("show", given.show, N_("The traces to draw with --time (default: both)"),
                   "measured|beamformed|both"),
    BV_TEXT_OPTION("maps", given.maps, N_("How many maps (default: 4)"), "0…4"),
    {NULL}};

static gboolean parse_page(const BvCall *call, BvPage *page, BvInterval *interval, GError **error)
{
    int shown = BV_SHOW_BOTH;
    if (!bv_option_required("-o", call->output, error) ||
        !bv_option_interval(given.from, given.to, call->wiring->recording, interval, error) ||
        !bv_option_number("--time", given.time, -BV_LATEST_S, BV_LATEST_S, &page->cursor_s,
                          error) ||
        !bv_option_number("--sensitivity", given.sensitivity, 0.01, 1e5, &page->uv_per_mm, error) ||
        !bv_option_choice("--show", given.show, bv_shown_choices, &shown, error) ||
        (bv_aim_is_given() && !bv_option_required("--time", given.time, error)))
        return FALSE;
    if (!given.sensitivity && call->wiring->contacts)
        page->uv_per_mm = bv_first_look_sensitivity(bv_first_look(call->wiring));
    if (given.time && !given.from && !given.to)
        interval->from_s = MAX(floor(page->cursor_s - PAGE_S / 2), 0);
    if (!given.to)
        interval->to_s = interval->from_s + PAGE_S;
    if (bv_interval_length(*interval) > LONGEST_PAGE_S)
        return bv_fail(error, BV_ERROR_USAGE, _("A page holds at most %g s"), LONGEST_PAGE_S);
    page->shown = shown;
    page->start_s = interval->from_s;
    page->mm_per_s = BV_CLINICAL_MM_PER_S * PAGE_S / bv_interval_length(*interval);
    return TRUE;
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
    g_autoptr(BvTimeline) timeline = montage ? bv_call_timeline(call, error) : NULL;
    g_autoptr(BvAimed) aimed =
        timeline && given.time ? bv_aim_run(call, page.cursor_s, error) : NULL;
    if (!timeline || (given.time && !aimed))
        return FALSE;
    page.montage = montage;
    page.annotations = timeline->annotations;
    page.marks = timeline->marks;
    page.beam = aimed ? aimed->beam : NULL;
    page.cursor_s = aimed ? aimed->time_s : NAN;
    page.has_lanes = aimed != NULL;
    page.height = MAX(ROW_HEIGHT * montage->rows->len + 100, LEAST_HEIGHT) + 150 * page.has_lanes;
    page.width =
        ceil(bv_page_layout(&page).rows.x + BV_CLINICAL_MM_PER_S * PAGE_S * page.px_per_mm);
    double time_s =
        given.time
            ? page.cursor_s
            : (interval.from_s + MIN(interval.to_s, call->wiring->recording->duration_s)) / 2;
    g_autoptr(BvMapSet) set = make_maps(
        call, &layout,
        (BvMapMoment){NULL, call->filters, page.beam, _("Needs --time"), time_s, interval});
    bv_json_set_number(call->result, "from_s", interval.from_s);
    bv_json_set_number(call->result, "to_s", interval.to_s);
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
