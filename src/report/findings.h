/* What a report measures: its groups of events, its episodes and the background. It never changes
 * once made, so a preview can be drawn again without measuring again. */
#pragma once

#include "detect/runs.h"
#include "inverse/evolution.h"
#include "report/ongoing.h"
#include "report/report.h"
#include "review/average.h"

typedef struct {
    char *name;
    gboolean is_own;        /* the reader's marks of one text, rather than accepted suggestions */
    gboolean is_interictal; /* its name is not that of an artefact, a seizure or a state */
    GArray *times_s;        /* double, in order */
    guint n_marked;         /* of accepted events: the reader's own marks on the same waves */
    GArray *runs;           /* BvRun */
    GArray *examples;       /* double: times that may get a page, the most typical first */
    /* Each may be NULL, and then `problem` says why. */
    BvAverage *average;
    BvEstimate *place;
    char *problem;
    double likeness; /* the median correlation of an event's field with the average's; or NaN */
} BvReportGroup;

#define BV_MOST_FOLLOWED 10

/* An episode from onset to spread. */
typedef struct {
    BvEvolution *evolution; /* NULL where `problem` says why */
    char *problem;
} BvEpisodeCourse;

struct BvFindings {
    /* BvReportGroup: every accepted group; then the reader's own texts at whose marks a wave stands
     * out, the most used first. */
    GPtrArray *groups;
    GPtrArray *interictal; /* borrowed from those: the groups that are printed */
    GPtrArray *marks;      /* const BvMark: all of them */
    GPtrArray *episodes;   /* borrowed from those: the seizures that have a duration */
    GArray *courses;       /* BvEpisodeCourse, for the first BV_MOST_FOLLOWED of the episodes */
    BvOngoing *background; /* NULL where `background_problem` says why */
    char *background_problem;
};

/* Fails only if it is cancelled. */
BvFindings *bv_findings_gather(const BvReportRequest *request, const BvProgress *progress,
                               GError **error);
BvFindings *bv_findings_ref(BvFindings *findings);
void bv_findings_unref(BvFindings *findings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFindings, bv_findings_unref)

/* Sentences of measured values that the reader may take into that section; NULL if there are none.
 */
char *bv_findings_offer(const BvFindings *findings, BvReportField field, GDateTime *clock);
