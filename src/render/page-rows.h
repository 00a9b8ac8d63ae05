/* How each row of a page is scaled and filtered. A row's own setting comes before its kind's, and
 * that before the page's. */
#pragma once

#include "notebook/row-settings.h"
#include "render/page.h"

/* ECG, EOG and EMG; each title names all rows of the kind. */
extern const BvChoice bv_row_kinds[];
/* By its label; NULL for EEG, and for a row of no known kind. */
const BvChoice *bv_row_kind(const BvMontageRow *row);
/* −1 if there is none. */
int bv_row_first_of_kind(const BvMontage *montage, const BvChoice *kind);

/* Estimated sources take no setting, and triggers and sensors no filter. */
gboolean bv_row_takes(const BvMontage *montage, int row, BvRowField field);
/* The values that are offered for a field, rising. They end with a negative number. */
const double *bv_row_field_steps(BvRowField field);

typedef struct {
    double sensitivity; /* in the row's unit for each mm; 0 unless it differs from the page's */
    BvFilterSettings filters;
    gboolean has_own_filters;
} BvRowLook;

BvRowLook bv_page_row_look(const BvPage *page, int row);
/* Pixels for each unit of the row, downwards. */
double bv_page_row_gain(const BvPage *page, const BvPageLayout *layout, int row);
/* The same for the EEG that follows the page, without a sign. */
double bv_page_px_per_unit(const BvPage *page);

/* "100 µV/mm, 0.5–35 Hz"; NULL if the row follows the page. */
char *bv_page_describe_row(const BvPage *page, int row);
/* "* ECG: 100 µV/mm; O1, O2: 1–15 Hz", for the rows in view; NULL if they all follow the page. */
char *bv_page_describe_rows(const BvPage *page, const BvPageLayout *layout);
/* The same as a sentence of a caption, if there is any. */
void bv_page_append_caption(const BvPage *page, GString *caption);
