#include "app/actions.h"
#include "app/report/background-dialog.h"
#include "app/report/report-dialog.h"
#include "app/report/report-editor.h"
#include "base/error.h"

BV_ACTION(report)
{
    bv_report_dialog_present(view);
}

BV_ACTION(add_page)
{
    bv_viewer_tell(viewer_of(view), bv_report_choose_shown_page(viewer_of(view))
                                        ? _("This page is added to the report")
                                        : _("This page is in the report already"));
}

BV_ACTION(glance)
{
    bv_background_dialog_present(view);
}

void bv_report_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"report", report}, {"add-report-page", add_page}, {"measure-background", glance}};
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
}
