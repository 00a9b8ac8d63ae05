/* Text recordings: the first rows, and what has been made of them. */
#pragma once

#include "recording/formats/sheet.h"

typedef struct {
    GStrv cells;
    guint line;
    int width;     /* up to the last cell that is not empty */
    int n_numbers; /* none in a comment */
} BvSheetRow;

typedef struct {
    BvRecording *recording;
    BvSheet *sheet;
    GArray *rows;
    guint first; /* the first row of samples */
    const BvSheetRow *typical, *headings, *units;
    GString *preamble; /* the rows above the samples, as one text */
} BvSheetSurvey;

/* Whether most rows may lack a cell for a column of this heading. */
gboolean bv_sheet_column_is_optional(const char *heading);
/* Gives each column its role, and makes the channels. */
gboolean bv_sheet_assign_columns(BvSheetSurvey *survey, GError **error);
