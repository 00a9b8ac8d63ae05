/* The page of traces on the screen, and what the pointer does to it. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_TRACE_VIEW (bv_trace_view_get_type())
G_DECLARE_FINAL_TYPE(BvTraceView, bv_trace_view, BV, TRACE_VIEW, GtkWidget)

/* Once. */
void bv_trace_view_attach(BvTraceView *self, BvViewer *viewer);
