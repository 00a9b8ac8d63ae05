/* The chosen group's events as small traces. It draws and reads only those in view, and the chosen
 * event is always among them. */
#pragma once

#include "app/review/review-model.h"
#include "render/gallery.h"

#define BV_TYPE_GALLERY_GRID (bv_gallery_grid_get_type())
G_DECLARE_FINAL_TYPE(BvGalleryGrid, bv_gallery_grid, BV, GALLERY_GRID, GtkWidget)

/* It keeps `scrolling` in rows of tiles. */
void bv_gallery_grid_attach(BvGalleryGrid *self, BvReviewModel *model, GtkAdjustment *scrolling);
BvGalleryLayout bv_gallery_grid_layout(BvGalleryGrid *self);
/* The position in the group of the tile at a point, or −1. */
int bv_gallery_grid_position_at(BvGalleryGrid *self, double x, double y);
/* What it shows, but for the footnote. Valid until the next change. */
void bv_gallery_grid_page(BvGalleryGrid *self, BvGalleryPage *page);
