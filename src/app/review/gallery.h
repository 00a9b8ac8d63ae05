/* The gallery, which takes the traces' place: its bar, its grid, and their keys and clicks. */
#pragma once

#include "app/review/review-model.h"

#define BV_TYPE_GALLERY (bv_gallery_get_type())
G_DECLARE_FINAL_TYPE(BvGallery, bv_gallery, BV, GALLERY, GtkBox)

void bv_gallery_attach(BvGallery *self, BvReviewModel *model);
