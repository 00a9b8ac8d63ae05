/* Maps through time. */
#include "app/actions.h"

#include "app/maps/map-loop.h"
#include "app/maps/series-dialog.h"
#include "base/error.h"

static gboolean require_maps(gpointer view)
{
    const char *problem = bv_map_model_problem(bv_reading_view_maps(view));
    if (problem)
        bv_viewer_tell(viewer_of(view), problem);
    return !problem;
}

BV_ACTION(on_loop)
{
    BvMapModel *maps = bv_reading_view_maps(view);
    if (bv_map_model_set_looping(maps, FALSE) || !require_maps(view))
        return;
    if (bv_review_model_is_open(bv_reading_view_review(view))) {
        bv_viewer_tell(viewer_of(view), _("Close the review to see the maps"));
    } else if (bv_interval_length(bv_map_loop_span(viewer_of(view))) == 0) {
        bv_viewer_tell(viewer_of(view), _("Click a wave first, or select up to two seconds"));
    } else {
        bv_reading_view_play(view, FALSE);
        bv_options_set(options_of(view), "side-panel", g_variant_new_boolean(TRUE));
        bv_map_model_set_looping(maps, TRUE);
    }
}

BV_ACTION(on_export_series)
{
    bv_map_model_set_looping(bv_reading_view_maps(view), FALSE);
    if (require_maps(view))
        bv_series_dialog_present(bv_reading_view_maps(view), view);
}

void bv_map_series_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {{"loop-maps", on_loop},
                                           {"export-series", on_export_series}};
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
}
