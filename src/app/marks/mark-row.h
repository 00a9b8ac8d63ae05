/* Two lines of text in the list of marks. The list makes 200 rows at once and shows a few, so this
 * is one widget that takes its height from the style sheet, and lays out no text until drawn. */
#pragma once

#include <gtk/gtk.h>

#define BV_TYPE_MARK_ROW (bv_mark_row_get_type())
G_DECLARE_FINAL_TYPE(BvMarkRow, bv_mark_row, BV, MARK_ROW, GtkWidget)

/* The row's style classes colour the title alone. */
void bv_mark_row_set(BvMarkRow *self, const char *title, const char *detail);
/* Both lines. */
const char *bv_mark_row_text(BvMarkRow *self);
