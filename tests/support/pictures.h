/* Has other programs draw SVG and PDF files, and compares that with our own pixels. */
#pragma once

#include "support/support.h"

#include <cairo.h>

#define PICTURE_SCALE 2 /* pixels to a logical pixel, as in an exported PNG */
/* Between what the rounding of text gives (up to 0.24) and one missing trace (0.55 or more). */
#define PICTURE_MOST_DIFFERENCE 0.35

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)

/* On a white image of this many logical pixels, and scaled to them. */
cairo_t *picture_begin(double width, double height);

/* A PNG as it is, an SVG by rsvg-convert, or a PDF's page (from 1) by pdftoppm. */
cairo_surface_t *picture_read(const char *path, int page);
int picture_count_pages(const char *pdf_path);
char *picture_text(const char *pdf_path);

typedef struct {
    double share; /* of the ink there: 0 if it is the same, and near 1 if one picture has none */
    int x, y;
} PictureDifference;

/* The small tile in which two pictures of one size differ most. */
PictureDifference picture_difference(cairo_surface_t *a, cairo_surface_t *b);

/* Fails the test if they differ, or are blank. */
void picture_assert_alike(const char *path, int page, cairo_surface_t *expected);
