/* A recording's report, as a PDF file. Any thread may make it. */
#pragma once

#include "base/progress.h"
#include "notebook/work.h"
#include "render/map.h"
#include "render/page.h"

typedef enum { BV_PAPER_A4, BV_PAPER_LETTER } BvPaperSize;
extern const BvChoice bv_paper_choices[];

#define BV_MOST_EXAMPLES 10

/* It borrows all that it points to. */
typedef struct {
    const BvMontage *montage;
    BvFilterSettings filters;
    BvHead *head;
    BvWork *work; /* the marks, the decisions and the cuts */
    const char *comment;
    /* And the file, the date and the file's own annotations, any of which may give the name away.
     */
    gboolean names_patient;
    int examples; /* pages of traces for each group */
    double mm_per_s, uv_per_mm;
    gboolean is_positive_up;
    GDateTime *clock; /* as in clock.h */
    BvMapStyle style;
    BvInterpolation interpolation;
    BvPaperSize paper;
    const GPtrArray *warnings; /* sentences on the recording and its electrodes; may be NULL */
} BvReportRequest;

typedef struct {
    GPtrArray *findings; /* BvReportGroup, of findings.h */
    GPtrArray *notices;  /* sentences */
    int n_pages;
} BvReport;

/* The file appears whole or not at all. `progress` may be NULL. */
BvReport *bv_report_write(const BvReportRequest *request, const char *path,
                          const BvProgress *progress, GError **error);
void bv_report_free(BvReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvReport, bv_report_free)
