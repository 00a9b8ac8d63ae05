/* The menus of ui/menus.ui. All windows share them, since GTK 4.8 never lets go of a section that
 * it has shown. So a section that varies is filled each time its menu opens. */
#pragma once

#include <gtk/gtk.h>

/* A menu, or a section of one. */
GMenu *bv_menu(const char *id);
GMenu *bv_menu_emptied(const char *id);

/* The menu's widgets are made when it first opens, so that a new view need not wait for them.
 * `fill` may be NULL; `owner` must outlive the button. */
typedef void (*BvMenuFiller)(gpointer owner);
void bv_menu_offer(GtkMenuButton *button, const char *id, BvMenuFiller fill, gpointer owner);

/* An underscore in the label marks no mnemonic. */
void bv_menu_append_plain(GMenu *menu, const char *label, const char *action, const char *target);
