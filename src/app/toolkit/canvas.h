/* A cairo drawing, which a widget keeps as pixels until what it shows has changed. */
#pragma once

#include "app/toolkit/widgets.h"

typedef struct {
    GskRenderNode *node; /* NULL until drawn */
    int width, height, scale;
} BvCanvas;

typedef void (*BvDrawFunc)(GtkWidget *widget, cairo_t *cr);

/* Draws it anew if need be, and appends it over the whole widget. */
void bv_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot, BvCanvas *canvas,
                        BvDrawFunc draw);
void bv_canvas_invalidate(GtkWidget *widget, BvCanvas *canvas);
void bv_canvas_clear(BvCanvas *canvas);

/* It shares the pixels of `image`, which is ARGB32 or RGB24. Any thread may call it. */
GdkTexture *bv_texture_of(cairo_surface_t *image);
