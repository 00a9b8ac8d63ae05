/* The sidebar of marks and annotations. */
#pragma once

#include "app/marks/mark-model.h"

#define BV_TYPE_MARK_LIST (bv_mark_list_get_type())
G_DECLARE_FINAL_TYPE(BvMarkList, bv_mark_list, BV, MARK_LIST, GtkBox)

/* Once. */
void bv_mark_list_attach(BvMarkList *self, BvViewer *viewer, BvMarkModel *model);
void bv_mark_list_focus_search(BvMarkList *self);
