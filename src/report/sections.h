/* The parts of a report, in their order. Each is called twice: to count the pages, and to draw. */
#pragma once

#include "base/error.h"
#include "notebook/timeline.h"
#include "report/findings.h"
#include "report/paper.h"

typedef struct {
    const BvReportRequest *request;
    BvWiring *wiring;
    GPtrArray *groups; /* BvReportGroup */
    BvBandMaps *bands;
    GPtrArray *own_marks; /* const BvMark: those that the reader made */
    guint n_rejected;
    BvTimeline *timeline;
    GArray *cuts;
    BvDisc *disc; /* NULL if there can be no maps */
} BvReportContents;

/* The recording, the settings, the groups in a table, the comment and the band maps. */
void bv_section_front(BvPaper *paper, const BvReportContents *contents);
void bv_section_group(BvPaper *paper, const BvReportContents *contents, guint index);
void bv_section_marks(BvPaper *paper, const BvReportContents *contents);
/* Pages of traces around a time. */
gboolean bv_section_example(BvPaper *paper, const BvReportContents *contents, const char *title,
                            double time_s, GError **error);

static inline const char *bv_report_name(const char *text)
{
    return *text ? text : _("Marks without a text");
}
