#include "app/toolkit/menus.h"

GMenu *bv_menu(const char *id)
{
    static GtkBuilder *builder;
    if (!builder)
        builder = gtk_builder_new_from_resource("/org/beamview/Beamview/menus.ui");
    return G_MENU(gtk_builder_get_object(builder, id));
}

GMenu *bv_menu_emptied(const char *id)
{
    g_menu_remove_all(bv_menu(id));
    return bv_menu(id);
}

typedef struct {
    GMenu *menu;
    BvMenuFiller fill;
    gpointer owner;
} Offer;

static void on_opening(GtkMenuButton *button, gpointer data)
{
    const Offer *offer = data;
    if (offer->fill)
        offer->fill(offer->owner);
    if (!gtk_menu_button_get_menu_model(button))
        gtk_menu_button_set_menu_model(button, G_MENU_MODEL(offer->menu));
}

void bv_menu_offer(GtkMenuButton *button, const char *id, BvMenuFiller fill, gpointer owner)
{
    Offer offer = {bv_menu(id), fill, owner};
    gtk_menu_button_set_create_popup_func(button, on_opening, g_memdup2(&offer, sizeof offer),
                                          g_free);
}

void bv_menu_append_plain(GMenu *menu, const char *label, const char *action, const char *target)
{
    g_autoptr(GString) plain = g_string_new(label);
    g_string_replace(plain, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(plain->str, NULL);
    g_menu_item_set_action_and_target(item, action, "s", target);
    g_menu_append_item(menu, item);
}
