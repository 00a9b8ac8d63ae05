/* A recording's report, as a PDF file or a preview. Any thread may make it. */
#pragma once

#include "base/progress.h"
#include "notebook/work-report.h"
#include "render/map.h"
#include "render/page.h"

typedef enum { BV_PAPER_A4, BV_PAPER_LETTER } BvPaperSize;
extern const BvChoice bv_paper_choices[];

#define BV_MOST_EXAMPLES 10

typedef struct BvFindings BvFindings; /* see findings.h */

/* It borrows all that it points to. */
typedef struct {
    const BvMontage *montage;
    BvFilterSettings filters;
    BvHead *head;
    BvWork *work; /* the marks, the decisions and the cuts */
    const BvReportForm *form;
    /* And the file, the date and the file's own annotations, any of which may give the name away.
     */
    gboolean names_patient;
    int examples; /* pages of traces for each group, besides those that the form chooses */
    double mm_per_s, uv_per_mm;
    gboolean is_positive_up;
    GDateTime *clock; /* as in clock.h */
    BvMapStyle style;
    BvInterpolation interpolation;
    BvPaperSize paper;
    const GPtrArray *warnings; /* sentences on the recording and its electrodes; may be NULL */
    GArray *annotations;       /* the file's own; may be NULL */
    BvFindings *findings;      /* of an earlier report of the same data; NULL to measure them */
} BvReportRequest;

typedef struct {
    int page;    /* from 1 */
    double down; /* as a share of its height */
} BvReportSpot;

typedef struct {
    BvFindings *findings;
    GPtrArray *notices; /* sentences */
    int n_pages;
    GArray *example_pages; /* int: where each example starts, the form's chosen ones first */
    BvReportSpot spots[BV_N_REPORT_FIELDS]; /* where each field is, or would be */
    cairo_surface_t *preview;               /* RGB24; NULL for a file */
    int preview_page;
} BvReport;

/* The file appears whole or not at all. `progress` may be NULL. */
BvReport *bv_report_write(const BvReportRequest *request, const char *path,
                          const BvProgress *progress, GError **error);
/* Draws the page nearest to `page`, from 1, on an image that is `width` pixels wide. */
BvReport *bv_report_preview(const BvReportRequest *request, int page, int width,
                            const BvProgress *progress, GError **error);
void bv_report_free(BvReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvReport, bv_report_free)
