/* The report's form. Each key is saved with the notebook.
 * Signals: "changed"; "field-entered" with a BvReportField; "page-entered" with a chosen page's
 * index.
 */
#pragma once

#include "app/viewer.h"
#include "report/findings.h"

#include <gtk/gtk.h>

#define BV_TYPE_REPORT_EDITOR (bv_report_editor_get_type())
G_DECLARE_FINAL_TYPE(BvReportEditor, bv_report_editor, BV, REPORT_EDITOR, GtkBox)

/* Fills it from the viewer's notebook. Call it once. */
void bv_report_editor_attach(BvReportEditor *self, BvViewer *viewer);
/* Shows the measured values under their sections. */
void bv_report_editor_offer(BvReportEditor *self, const BvFindings *findings);

/* These two are not saved. */
gboolean bv_report_editor_names_patient(BvReportEditor *self);
int bv_report_editor_examples(BvReportEditor *self);

/* Adds the page around the cursor, or the page's middle. FALSE if it is chosen already. */
gboolean bv_report_choose_shown_page(BvViewer *viewer);
