/* A page of traces. The screen and every export are drawn from this one description. */
#pragma once

#include "inverse/beamformer/beam.h"
#include "render/clock.h"
#include "render/palette.h"
#include "review/review.h"
#include "signal/measurement.h"
#include "signal/mranc/mranc.h"

#define BV_CLINICAL_UV_PER_MM 7.0
#define BV_CLINICAL_MM_PER_S 30.0
#define BV_CLINICAL_PAGE_S 10.0
#define BV_SHORTEST_PAGE_S 0.1
#define BV_LONGEST_PAGE_S 300.0
#define BV_ALL_ROWS (-1)
#define BV_MOST_ROWS_A_PAGE 1000
#define BV_NOMINAL_PX_PER_MM (96 / 25.4)

typedef enum { BV_SHOW_MEASURED, BV_SHOW_BEAMFORMED, BV_SHOW_BOTH } BvShown;
extern const BvChoice bv_shown_choices[];

/* It borrows all that it points to. */
typedef struct {
    const BvMontage *montage;
    BvFilterSettings filters;
    double start_s;
    double mm_per_s, uv_per_mm, px_per_mm;
    double width, height;
    double scroll; /* rows above the top, where they do not all fit */
    const BvPalette *palette;
    const GArray *annotations; /* may be NULL */
    double cursor_s;           /* NaN if there is none */
    BvInterval selection;

    gboolean has_lanes; /* room under the rows for the source, x, y and z */
    const BvBeam *beam; /* may be NULL */
    BvShown shown;
    const char *lanes_hint; /* stands in the lanes while there is no beam; may be NULL */
    gboolean is_positive_up;
    GDateTime *clock;           /* as in clock.h */
    const BvMark *const *marks; /* one for each annotation, NULL for the file's own; may be NULL */
    BvMarkId chosen_mark;
    const GArray *cuts;     /* BvInterval; may be NULL */
    const char *chosen_row; /* its label; may be NULL */
    const BvReview *review; /* may be NULL */
    double chosen_suggestion_s;

    BvMranc *mranc; /* of this montage and these filters, to cancel the background; may be NULL */
    gboolean awaits_mranc;    /* until it is ready, its rows are drawn as measured, in grey */
    gboolean awaits_cleaning; /* likewise, until the artefacts are learnt */
    gboolean shows_removed;   /* the measured EEG stands behind the cleaned, in grey */

    double seconds;      /* that the page spans, whatever its width; 0 leaves that to `mm_per_s` */
    int rows_a_page;     /* or BV_ALL_ROWS; with 0, rows scroll once they would be cramped */
    gboolean clips_rows; /* short of their neighbours' baselines */
    const GArray *row_settings; /* BvRowSetting; may be NULL */
    double right_margin;        /* for a scroll bar, which would hide the end of every page */
} BvPage;

typedef struct {
    BvRect marks; /* the strip of annotation texts */
    BvRect rows;
    BvRect footer; /* badges and the scale bar; tall waves may reach into it */
    BvRect lanes;
    BvRect axis;
    double pitch;               /* from row to row */
    double rows_height;         /* of all rows, seen or not */
    gboolean is_counted;        /* it shows `rows_a_page` whole rows of more, evenly spaced */
    double scroll, most_scroll; /* in rows */
    double rows_a_turn;         /* the scroll from one sheet of rows to the next */
    int first_row, end_row;     /* those whose baselines are in view */
    double px_per_s;
    BvInterval time;
    double origin; /* the x of time 0; a whole pixel, so that scrolling does not shimmer */
} BvPageLayout;

BvPageLayout bv_page_layout(const BvPage *page);
/* The baseline of each row. Free it. */
double *bv_page_baselines(const BvPage *page, const BvPageLayout *layout);

/* The row nearest to `y`; −1 outside the rows. */
int bv_page_row_at(const BvPage *page, double y);

static inline double bv_page_x(const BvPageLayout *layout, double time_s)
{
    return layout->origin + time_s * layout->px_per_s;
}

static inline double bv_page_time(const BvPageLayout *layout, double x)
{
    return (x - layout->origin) / layout->px_per_s;
}

static inline BvFilterSettings bv_page_drawn_filters(const BvPage *page, BvFilterSettings filters)
{
    return page->awaits_cleaning ? bv_filters_as_measured(filters) : filters;
}

/* On white, and without what only serves the screen. */
BvPage bv_page_for_paper(const BvPage *page);

/* All but the cursor and the selection. If the samples cannot be read, it draws the rest. */
gboolean bv_page_draw(cairo_t *cr, const BvPage *page, GError **error);
/* The cursor and the selection. */
void bv_page_draw_pointers(cairo_t *cr, const BvPage *page);
/* What the selection measures on one row. */
void bv_page_draw_measurement(cairo_t *cr, const BvPage *page, int row,
                              const BvMeasurement *measurement);

/* Between the parts of the page. */
BvColour bv_page_row_colour(const BvPage *page, int row);
/* A flag for each row: whether there is room for its label. Free it. */
gboolean *bv_page_labelled_rows(const BvPage *page, const BvPageLayout *layout,
                                const double *baselines);
void bv_page_draw_legend(cairo_t *cr, const BvPage *page, const BvPageLayout *layout,
                         const double *baselines, gboolean is_projected);
void bv_page_draw_backdrop(cairo_t *cr, const BvPage *page, const BvPageLayout *layout);
void bv_page_draw_marks(cairo_t *cr, const BvPage *page, const BvPageLayout *layout);
void bv_page_draw_suggestions(cairo_t *cr, const BvPage *page, const BvPageLayout *layout);
void bv_page_draw_lanes(cairo_t *cr, const BvPage *page, const BvPageLayout *layout);
/* A bracket with its foot at (x, y), `height` tall and `width` wide, with a text beside its
 * upright. */
void bv_page_draw_scale_bar(cairo_t *cr, const BvPalette *palette, double x, double y, double width,
                            double height, const char *text);
