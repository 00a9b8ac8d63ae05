/* A drawing as a PNG, SVG or PDF file. */
#pragma once

#include "base/text.h"

#include <cairo.h>

typedef enum { BV_FORMAT_PNG, BV_FORMAT_SVG, BV_FORMAT_PDF } BvPictureFormat;
extern const BvChoice bv_picture_format_choices[];

#define BV_SMALLEST_PNG 200
#define BV_LARGEST_PNG 8000

typedef struct {
    double width, height; /* logical pixels, which are 1/96 inch in SVG and PDF */
    gboolean (*draw)(cairo_t *cr, gconstpointer data, GError **error);
    gconstpointer data;
} BvPicture;

/* An RGB24 image. `width` is in pixels; 0 means twice the picture's own, or as much of that as
 * its height allows. */
cairo_surface_t *bv_picture_rasterise(const BvPicture *picture, int width, GError **error);
/* `png_width` is the same. */
GBytes *bv_picture_encode(const BvPicture *picture, BvPictureFormat format, int png_width,
                          GError **error);
/* By the path's extension; −1 and a usage error if it is none of the three. */
int bv_picture_format_of(const char *path, GError **error);
/* The file appears whole or not at all, and is never the one at `protected_path` (may be NULL). */
gboolean bv_picture_save(const BvPicture *picture, const char *path, const char *protected_path,
                         int png_width, GError **error);
