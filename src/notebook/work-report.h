/* The part of the work that goes into the report: the reader's words and choices. */
#pragma once

#include "base/text.h"
#include "notebook/work.h"

/* In the order of SCORE (Beniczky et al. 2013, doi:10.1111/epi.12135). */
typedef enum {
    BV_FIELD_PATIENT, /* printed only if the patient is to be named */
    BV_FIELD_REFERRAL,
    BV_FIELD_MEDICATION,
    BV_FIELD_CONDITIONS,
    BV_FIELD_BACKGROUND,
    BV_FIELD_SLEEP,
    BV_FIELD_INTERICTAL,
    BV_FIELD_EPISODES,
    BV_FIELD_ARTEFACTS,
    BV_FIELD_IMPRESSION,
    BV_FIELD_COMMENT,
    BV_FIELD_READER,
    BV_FIELD_DATE,
    BV_N_REPORT_FIELDS,
} BvReportField;
extern const BvChoice bv_report_field_choices[];

/* An example page that the reader has chosen. */
typedef struct {
    char *key;     /* in the notebook; NULL if it is not saved */
    double time_s; /* of its middle */
    char *caption;
    /* As the reader saw it; NULL and 0 stand for the report's own. */
    char *montage_id;
    double uv_per_mm;
} BvChosenPage;

/* A copy, which owns its texts. */
typedef struct {
    char *texts[BV_N_REPORT_FIELDS]; /* any number of lines, and never NULL */
    GArray *pages;                   /* BvChosenPage, by time */
    BvInterval background;           /* where it is measured; of length 0 for the whole recording */
    gboolean omits_background;       /* the measurements, not the reader's words */
} BvReportForm;

BvReportForm *bv_work_report_form(BvWork *work);
void bv_report_form_free(BvReportForm *form);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvReportForm, bv_report_form_free)

/* Changes to one text that follow each other are one step to undo, so each key may be saved. */
void bv_work_set_report_text(BvWork *work, BvReportField field, const char *text);
void bv_work_set_report_background(BvWork *work, BvInterval interval, gboolean is_omitted);

/* FALSE if a page within a second of that time is chosen already, in that montage. */
gboolean bv_work_add_report_page(BvWork *work, double time_s, const char *montage_id,
                                 double uv_per_mm);
/* Like the texts. It does nothing if the page is gone. */
void bv_work_caption_report_page(BvWork *work, const char *key, const char *caption);
void bv_work_remove_report_page(BvWork *work, const char *key);
