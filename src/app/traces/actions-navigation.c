/* Moving the page, the cursor and the selection. */
#include "app/actions.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"

gboolean bv_require_selection(BvViewer *viewer)
{
    gboolean has_one = bv_interval_length(bv_viewer_page(viewer)->selection) > 0;
    if (!has_one)
        bv_viewer_tell(viewer, _("Drag across the traces to select an interval first"));
    return has_one;
}

gboolean bv_require_cursor(BvViewer *viewer)
{
    gboolean has_one = bv_interval_holds(bv_viewer_time(viewer), bv_viewer_page(viewer)->cursor_s);
    if (!has_one)
        bv_viewer_tell(viewer, _("Click in the traces to place the cursor first"));
    return has_one;
}

BV_ACTION(on_page)
{
    /* Whole seconds, so that pages start on a line and nothing is skipped. */
    BvInterval time = bv_viewer_time(viewer_of(view));
    double seconds = bv_viewer_page(viewer_of(view))->seconds, way = g_variant_get_int32(parameter),
           length_s = seconds > 0 ? seconds : bv_interval_length(time);
    if (length_s < 2 || seconds != floor(seconds))
        bv_viewer_go_to(viewer_of(view), time.from_s + way * length_s);
    else
        bv_viewer_go_to(viewer_of(view), way > 0 ? floor(time.to_s) : ceil(time.from_s - length_s));
}

BV_ACTION(on_scroll)
{
    BvInterval time = bv_viewer_time(viewer_of(view));
    bv_viewer_go_to(viewer_of(view), time.from_s + g_variant_get_int32(parameter) *
                                                       MIN(1, bv_interval_length(time) / 2));
}

BV_ACTION(on_scroll_rows)
{
    BvPageLayout layout = bv_page_layout(bv_viewer_page(viewer_of(view)));
    double step = layout.is_counted ? layout.rows_a_turn : layout.rows.height / layout.pitch / 2;
    bv_viewer_set_scroll(viewer_of(view), layout.scroll + g_variant_get_int32(parameter) * step);
}

BV_ACTION(on_start)
{
    bv_viewer_go_to(viewer_of(view), 0);
}

BV_ACTION(on_end)
{
    bv_viewer_go_to(viewer_of(view), INFINITY);
}

BV_ACTION(on_go_to)
{
    bv_viewer_go_to(viewer_of(view), g_variant_get_double(parameter));
}

static gboolean accept_time(gpointer viewer, const char *answer, GError **error)
{
    const BvRecording *recording = bv_document_recording(bv_viewer_document(viewer));
    GDateTime *clock = bv_viewer_page(viewer)->clock;
    double time_s;
    if (!bv_clock_parse(clock, answer, &time_s, error))
        return FALSE;
    if (time_s > recording->duration_s)
        return bv_fail(error, BV_ERROR_INPUT, _("The recording runs from %s to %s"),
                       bv_clock_text(clock, 0, 0).text,
                       bv_clock_text(clock, recording->duration_s, 0).text);
    bv_viewer_look_at(viewer, time_s);
    return TRUE;
}

BV_ACTION(on_ask_time)
{
    gboolean has_clock = bv_viewer_page(viewer_of(view))->clock != NULL;
    bv_prompt(view, _("Go to a Time"),
              has_clock ? _("A time of day such as 14:05:20, or seconds from the start")
                        : _("Seconds, or a time such as 12:30 or 1:05:20"),
              "", accept_time, viewer_of(view));
}

BV_ACTION(on_point)
{
    bv_viewer_reveal(viewer_of(view), g_variant_get_double(parameter));
    bv_viewer_point(viewer_of(view), g_variant_get_double(parameter), FALSE);
}

static void move_cursor(gpointer view, int samples, double seconds)
{
    BvViewer *viewer = viewer_of(view);
    const BvWiring *wiring = bv_document_wiring(document_of(view));
    if (wiring->recording->n_channels == 0)
        return;
    double rate_hz = wiring->n_leads > 0 ? wiring->rate_hz : wiring->recording->channels->rate_hz;
    double time_s = bv_viewer_instant(viewer) + samples / rate_hz + seconds;
    time_s = CLAMP(time_s, 0, wiring->recording->duration_s - 1 / rate_hz);
    bv_viewer_step_cursor(viewer, time_s, seconds != 0);
}

BV_ACTION(on_nudge)
{
    move_cursor(view, g_variant_get_int32(parameter), 0);
}

/* Just further than a click is drawn, so that it passes no peak. */
BV_ACTION(on_hop)
{
    move_cursor(view, 0, g_variant_get_int32(parameter) * 1.2 * BV_SNAP_S);
}

BV_ACTION(on_step_event)
{
    int way = g_variant_get_int32(parameter);
    if (!bv_mark_model_step(bv_reading_view_events(view), way))
        bv_viewer_tell(viewer_of(view),
                       way > 0 ? _("There is no later event") : _("There is no earlier event"));
}

BV_ACTION(on_play)
{
    bv_reading_view_play(view, !bv_reading_view_is_playing(view));
}

BV_ACTION(on_select)
{
    BvInterval selection;
    g_variant_get(parameter, "(dd)", &selection.from_s, &selection.to_s);
    bv_viewer_select(viewer_of(view), selection, -1);
}

/* An end that is not set yet is the recording's own. */
BV_ACTION(on_select_end)
{
    BvViewer *viewer = viewer_of(view);
    const BvPage *page = bv_viewer_page(viewer);
    if (!bv_require_cursor(viewer))
        return;
    BvInterval selection = page->selection;
    if (g_variant_get_int32(parameter) < 0)
        selection = (BvInterval){page->cursor_s,
                                 selection.to_s > page->cursor_s ? selection.to_s : INFINITY};
    else
        selection =
            (BvInterval){selection.from_s < page->cursor_s ? selection.from_s : 0, page->cursor_s};
    bv_viewer_select(viewer, selection, -1);
}

/* One thing at a time, from the outside in. */
BV_ACTION(on_escape)
{
    BvViewer *viewer = viewer_of(view);
    if (bv_map_model_set_looping(bv_reading_view_maps(view), FALSE) ||
        bv_reading_view_enlarge(view, -1) >= 0)
        return;
    if (bv_interval_length(bv_viewer_page(viewer)->selection) > 0)
        bv_viewer_select(viewer, (BvInterval){0}, -1);
    else if (bv_viewer_page(viewer)->chosen_row)
        bv_viewer_choose_row(viewer, NULL);
    else
        bv_viewer_point(viewer, NAN, FALSE);
}

BV_ACTION(on_focus_traces)
{
    bv_reading_view_focus_traces(view);
}

BV_ACTION(on_find)
{
    bv_reading_view_focus_search(view);
}

void bv_navigation_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"page", on_page, "i"},
        {"scroll", on_scroll, "i"},
        {"scroll-rows", on_scroll_rows, "i"},
        {"start", on_start},
        {"end", on_end},
        {"go-to", on_go_to, "d"},
        {"ask-time", on_ask_time},
        {"point", on_point, "d"},
        {"nudge", on_nudge, "i"},
        {"hop", on_hop, "i"},
        {"step-event", on_step_event, "i"},
        {"play", on_play},
        {"select", on_select, "(dd)"},
        {"select-end", on_select_end, "i"},
        {"escape", on_escape},
        {"focus-traces", on_focus_traces},
        {"find", on_find},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
}
