/* Choosing a row with the keys, and doing to it what its menu does. */
#include "app/actions.h"

#include "app/traces/row-dialog.h"
#include "base/error.h"

static int chosen_row(BvViewer *viewer)
{
    return bv_viewer_find_row(viewer, bv_viewer_page(viewer)->chosen_row);
}

static double baseline_of(const BvPage *page, int row)
{
    BvPageLayout layout = bv_page_layout(page);
    g_autofree double *baselines = bv_page_baselines(page, &layout);
    return baselines[row];
}

/* The nearest row that there is. It scrolls into view. */
static void choose(BvViewer *viewer, int row)
{
    const BvPage *page = bv_viewer_page(viewer);
    if (page->montage->rows->len == 0)
        return;
    row = CLAMP(row, 0, (int)page->montage->rows->len - 1);
    bv_viewer_choose_row(viewer, BV_MONTAGE_ROW(page->montage, row)->label);
    BvPageLayout layout = bv_page_layout(page);
    double y = baseline_of(page, row), margin = layout.is_counted ? layout.pitch / 2 : layout.pitch,
           in_view = CLAMP(y, layout.rows.y + margin, layout.footer.y - margin);
    bv_viewer_set_scroll(viewer, layout.scroll + (y - in_view) / layout.pitch);
}

BV_ACTION(on_step_row)
{
    const BvPage *page = bv_viewer_page(viewer_of(view));
    int row = chosen_row(viewer_of(view)), way = g_variant_get_int32(parameter) > 0 ? 1 : -1;
    if (row < 0) {
        choose(viewer_of(view), way > 0 ? 0 : G_MAXINT);
        return;
    }
    /* Rows go by their labels, so a label's second row is stepped over. */
    do
        row += way;
    while (row > 0 && row < (int)page->montage->rows->len &&
           bv_viewer_find_row(viewer_of(view), BV_MONTAGE_ROW(page->montage, row)->label) != row);
    choose(viewer_of(view), row);
}

/* The parameter names an action that takes a row's label. */
BV_ACTION(on_row)
{
    static const char *const names[] = {"hide-row", "raise-row", "lower-row", NULL};
    BvViewer *viewer = viewer_of(view);
    int row = chosen_row(viewer);
    if (row < 0)
        bv_viewer_tell(viewer, _("Choose a row with Ctrl+Up or Ctrl+Down first"));
    if (row < 0 || !g_strv_contains(names, g_variant_get_string(parameter, NULL)))
        return;
    g_autofree char *name = g_strconcat("win.", g_variant_get_string(parameter, NULL), NULL);
    gtk_widget_activate_action(view, name, "s", bv_viewer_page(viewer)->chosen_row);
    choose(viewer, chosen_row(viewer) >= 0 ? chosen_row(viewer) : row);
}

BV_ACTION(on_row_menu)
{
    const BvPage *page = bv_viewer_page(viewer_of(view));
    choose(viewer_of(view), chosen_row(viewer_of(view)));
    int row = chosen_row(viewer_of(view));
    if (row >= 0 && bv_reading_view_enlarge(view, -1) < 0)
        bv_reading_view_pop_up_menu(view, bv_page_layout(page).rows.x - 1, baseline_of(page, row));
}

/* The parameter is a row's label, or empty for the chosen row. */
BV_ACTION(on_row_settings)
{
    BvViewer *viewer = viewer_of(view);
    const char *label = g_variant_get_string(parameter, NULL);
    bv_row_dialog_present(viewer, *label ? bv_viewer_find_row(viewer, label) : chosen_row(viewer),
                          view);
}

void bv_row_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {{"step-row", on_step_row, "i"},
                                           {"row", on_row, "s"},
                                           {"row-menu", on_row_menu},
                                           {"row-settings", on_row_settings, "s"}};
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
}
