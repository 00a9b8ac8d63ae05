#include "app/actions.h"
#include "app/locate/evolution-window.h"
#include "app/locate/locate-window.h"

BV_ACTION(localize)
{
    bv_locate_window_present(view);
}

BV_ACTION(evolution)
{
    bv_evolution_window_present(view);
}

void bv_locate_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {{"localize", localize}, {"evolution", evolution}};
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
}
