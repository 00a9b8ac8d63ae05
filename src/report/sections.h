/* The parts of a report, in their order. Each is called several times: to find where the pages
 * break, when the paper has no `cr`, and to draw. */
#pragma once

#include "base/error.h"
#include "notebook/timeline.h"
#include "report/findings.h"
#include "report/paper.h"

#define BV_TWO_ROWS 48 /* the least that stays with a heading */

typedef struct {
    const BvReportRequest *request;
    const BvFindings *findings;
    BvWiring *wiring;
    GPtrArray *own_marks; /* const BvMark: those that the reader made, but for the episodes */
    guint n_rejected;
    BvTimeline *timeline;
    GArray *cuts;
    BvDisc *disc;         /* NULL if there can be no maps */
    GHashTable *montages; /* from bv_examples_make_montages */
    BvReport *report;     /* the sections note in it where their pages are */
} BvReportContents;

/* The field's title as a heading, and the reader's words. If there are none, and `following` is 0,
 * the section is left out. Otherwise `following` is the height of what comes first after them. */
void bv_section_open(BvPaper *paper, const BvReportContents *contents, BvReportField field,
                     double following);
void bv_section_note_spot(const BvPaper *paper, const BvReportContents *contents,
                          BvReportField field);
/* The reader's words without the space around them. */
char *bv_section_words(const BvReportContents *contents, BvReportField field);

/* The title, the patient and the referral. */
void bv_section_patient(BvPaper *paper, const BvReportContents *contents);
void bv_section_conditions(BvPaper *paper, const BvReportContents *contents);
void bv_section_background(BvPaper *paper, const BvReportContents *contents);
/* A table of the groups, and then each of them. */
void bv_section_interictal(BvPaper *paper, const BvReportContents *contents);
void bv_section_group(BvPaper *paper, const BvReportContents *contents, guint index);
void bv_section_episodes(BvPaper *paper, const BvReportContents *contents);
/* The impression, the comment and the signature. */
void bv_section_conclusion(BvPaper *paper, const BvReportContents *contents);
void bv_section_marks(BvPaper *paper, const BvReportContents *contents);
/* From id to BvMontage: those of the chosen pages. One that cannot be made is absent, with a
 * notice. */
GHashTable *bv_examples_make_montages(const BvReportRequest *request, GPtrArray *notices);
/* The pages of traces: the reader's choice, and then our own. */
gboolean bv_section_examples(BvPaper *paper, const BvReportContents *contents, GError **error);

static inline const char *bv_report_name(const char *text)
{
    return *text ? text : _("Marks without a text");
}
