#include "app/traces/row-menu.h"

#include "app/toolkit/menus.h"
#include "base/error.h"

#define MOST_CHANNELS_OFFERED 2

static void add_row_items(BvViewer *viewer, int row)
{
    const BvMontage *montage = bv_viewer_page(viewer)->montage;
    const char *label = BV_MONTAGE_ROW(montage, row)->label;
    g_autofree char *hide =
        g_strdup_printf(_("Hide %s"), bv_row_title(BV_MONTAGE_ROW(montage, row)));
    GMenu *section = bv_menu("row_items");
    if (bv_row_takes(montage, row, BV_ROW_SENSITIVITY))
        bv_menu_append_plain(section, _("Sensitivity and Filters…"), "win.row-settings", label);
    bv_menu_append_plain(section, hide, "win.hide-row", label);
    bv_menu_append_plain(section, _("Move Up"), "win.raise-row", label);
    bv_menu_append_plain(section, _("Move Down"), "win.lower-row", label);
    g_menu_append(section, _("Restore All Rows"), "win.restore-rows");

    gboolean is_alone = g_strcmp0(bv_viewer_enhanced(viewer), label) == 0;
    if (montage->nam_per_uv == 0 && BV_MONTAGE_ROW(montage, row)->kind == BV_CHANNEL_EEG)
        bv_menu_append_plain(bv_menu("enhancing_items"),
                             is_alone ? _("Show This Row as Measured")
                                      : _("Cancel the Background in This Row"),
                             "win.enhance-row", label);

    section = bv_menu("channel_items");
    g_autoptr(GArray) channels = bv_montage_row_channels(montage, row);
    for (guint i = 0; montage->nam_per_uv == 0 && i < MIN(channels->len, MOST_CHANNELS_OFFERED);
         i++) {
        const BvChannel *channel =
            &montage->wiring->recording->channels[g_array_index(channels, int, i)];
        g_autofree char *text = g_strdup_printf(
            channel->is_bad ? _("Mark %s as Good") : _("Mark %s as Bad"), channel->label);
        if (!channel->is_bad || channel->fault == BV_FAULT_NAMED)
            bv_menu_append_plain(section, text, "win.toggle-bad", channel->label);
    }
    g_menu_append(section, _("Channels and Details"), "win.details");
}

static gboolean remove_popover(gpointer popover)
{
    if (gtk_widget_get_parent(popover))
        gtk_widget_unparent(popover);
    return G_SOURCE_REMOVE;
}

/* An item's action runs after the menu has closed, and still needs its parent. */
static void on_closed(GtkPopover *popover)
{
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, remove_popover, g_object_ref(popover), g_object_unref);
}

void bv_row_menu_popup(GtkWidget *traces, BvViewer *viewer, double x, double y)
{
    const BvPage *page = bv_viewer_page(viewer);
    BvPageLayout layout = bv_page_layout(page);
    static const char *const sections[] = {"wave_items", "row_items", "enhancing_items",
                                           "channel_items"};
    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++)
        g_menu_remove_all(bv_menu(sections[i]));
    int row = bv_page_row_at(page, y);
    if (x >= layout.rows.x && row >= 0) {
        g_autoptr(GMenuItem) item = g_menu_item_new(_("_Find More Like This Wave"), NULL);
        g_menu_item_set_action_and_target(item, "win.find-like-at", "d", bv_page_time(&layout, x));
        g_menu_append_item(bv_menu("wave_items"), item);
    }
    if (x >= layout.rows.x && bv_interval_holds(page->selection, bv_page_time(&layout, x)))
        g_menu_append_section(bv_menu("row_items"), NULL, G_MENU_MODEL(bv_menu("selection_menu")));
    else if (row >= 0)
        add_row_items(viewer, row);
    else
        return;
    GtkWidget *popover = gtk_popover_menu_new_from_model(G_MENU_MODEL(bv_menu("row_menu")));
    gtk_widget_set_parent(popover, traces);
    gtk_popover_set_has_arrow(GTK_POPOVER(popover), FALSE);
    gtk_widget_set_halign(popover, GTK_ALIGN_START);
    gtk_popover_set_pointing_to(GTK_POPOVER(popover), &(GdkRectangle){(int)x, (int)y, 1, 1});
    g_signal_connect(popover, "closed", G_CALLBACK(on_closed), NULL);
    gtk_popover_popup(GTK_POPOVER(popover));
}
