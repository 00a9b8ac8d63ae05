/* Text and drawings that flow down pages. Lengths are logical pixels, of 1/96 inch. */
#pragma once

#include "render/palette.h"

#include <gio/gio.h>
#include <pango/pango.h>

typedef enum {
    BV_TEXT_BODY,
    BV_TEXT_NOTE,
    BV_TEXT_STRONG,
    BV_TEXT_ESTIMATE,
    BV_TEXT_WARNING,
    BV_TEXT_HEADING,
    BV_TEXT_TITLE
} BvTextStyle;

typedef struct {
    /* With neither `pdf` nor `preview_page`, the pages are only counted. */
    cairo_t *pdf;
    int preview_page, preview_width; /* from 1, and in pixels */
    double short_side, long_side;
    const char *footer;
    int n_pages;         /* in all, for the footer */
    double figure_scale; /* figures take this much of their usual height */
    double page_share;   /* an upright page breaks at this much of its height */
    GCancellable *cancellable;

    cairo_t *cr;       /* NULL unless this page is drawn */
    int page;          /* from 1 */
    BvRect body;       /* of this page */
    double y;          /* of what comes next */
    double least_fill; /* the share that is used of the emptiest page so far */
    gboolean lacks_glyphs;
    cairo_surface_t *preview; /* the caller's, once that page is drawn */
    PangoContext *context;
} BvPaper;

/* Begins the first page, once the fields above `cr` are set. */
void bv_paper_begin(BvPaper *paper);
void bv_paper_end(BvPaper *paper);
void bv_paper_turn(BvPaper *paper, gboolean is_landscape);

/* Turns the page unless `height` fits on it. */
void bv_paper_keep(BvPaper *paper, double height);
/* Room for a drawing, across the page. */
BvRect bv_paper_take(BvPaper *paper, double height);

/* Plain text, wrapped, and carried over to further pages. */
void bv_paper_text(BvPaper *paper, BvTextStyle style, const char *text);
void bv_paper_printf(BvPaper *paper, BvTextStyle style, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* The height that body text would take. */
double bv_paper_measure(BvPaper *paper, const char *text);
/* It stays with the `following` height. */
void bv_paper_heading(BvPaper *paper, const char *text, double following);

typedef struct {
    const char *text;
    double share; /* of the width */
    BvTextStyle style;
} BvCell;

/* A row of a table. A cell is shortened if it would take more than a few lines. */
void bv_paper_row(BvPaper *paper, const BvCell *cells, int count);
/* Lines to write on, side by side, with each cell's text above its line and its title below. */
void bv_paper_sign(BvPaper *paper, const BvCell *cells, const char *const *titles, int count,
                   double height);
