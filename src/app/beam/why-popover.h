/* What lies behind the verdict: the clicked wave, with the IFCN's criteria measured on it. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_WHY_POPOVER (bv_why_popover_get_type())
G_DECLARE_FINAL_TYPE(BvWhyPopover, bv_why_popover, BV, WHY_POPOVER, GtkPopover)

/* Once. */
void bv_why_popover_attach(BvWhyPopover *self, BvViewer *viewer);
