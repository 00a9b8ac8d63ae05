/* A quiet bar for what was assumed about the recording, and a loud one for work that is not saved
 * or a file that is no longer what was opened. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_NOTICE_BAR (bv_notice_bar_get_type())
G_DECLARE_FINAL_TYPE(BvNoticeBar, bv_notice_bar, BV, NOTICE_BAR, GtkBox)

/* Once. */
void bv_notice_bar_attach(BvNoticeBar *self, BvViewer *viewer);
