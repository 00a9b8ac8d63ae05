/* The three views of the head. Drag the place, or the handle at the tip of its orientation. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_HEAD_VIEW (bv_head_view_get_type())
G_DECLARE_FINAL_TYPE(BvHeadView, bv_head_view, BV, HEAD_VIEW, GtkWidget)

/* Once. */
void bv_head_view_attach(BvHeadView *self, BvViewer *viewer);
