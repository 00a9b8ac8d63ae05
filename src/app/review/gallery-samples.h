/* The samples of one group's small traces, read on a worker as they come into view. The signal
 * "changed" tells of new ones. Dropping it stops the work. */
#pragma once

#include "render/gallery.h"

#define BV_TYPE_GALLERY_SAMPLES (bv_gallery_samples_get_type())
G_DECLARE_FINAL_TYPE(BvGallerySamples, bv_gallery_samples, BV, GALLERY_SAMPLES, GObject)

/* The rows and the scale are chosen once, from the group's `peaks_s` (double), and so stay put
 * while the reader decides. */
BvGallerySamples *bv_gallery_samples_new(BvMontage *montage, BvFilterSettings filters,
                                         GArray *peaks_s);
gboolean bv_gallery_samples_suit(BvGallerySamples *self, const BvMontage *montage,
                                 BvFilterSettings filters);
/* Reads those that it lacks, unless it is reading already: ask again at the next change. */
void bv_gallery_samples_want(BvGallerySamples *self, const double *peaks_s, int count);
/* NULL until they are chosen. */
const BvChains *bv_gallery_samples_chains(BvGallerySamples *self);
/* Sets the tile's waves or its problem, if either is known. They are valid until the next change.
 */
void bv_gallery_samples_fill(BvGallerySamples *self, double peak_s, BvGalleryTile *tile);
