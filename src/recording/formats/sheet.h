/* Recordings as text, with a row for each sample: from spreadsheets, OpenBCI and Muse. */
#pragma once

#include "base/table.h"
#include "recording/formats/raw.h"

typedef enum { BV_COLUMN_UNUSED, BV_COLUMN_CHANNEL, BV_COLUMN_TIME, BV_COLUMN_MARKS } BvColumnRole;

typedef struct {
    guint first_line; /* of the samples */
    int n_columns;
    BvColumnRole *roles;
    double stated_rate_hz; /* from the lines above the samples; or 0 */
    double time_unit_s;    /* from the heading of the times; or 0 */
    GArray *times;         /* double, one for each sample; empty if there is no such column */
} BvSheet;

/* From the first rows: where the samples start, what each column is, and the channels. */
gboolean bv_sheet_survey(BvRecording *recording, BvSheet *sheet, GError **error);

/* A time of day such as 12:30:05.25, perhaps after a date, in seconds. */
gboolean bv_sheet_parse_clock(const char *text, double *time_s, GDateTime **date);
/* Refuses times that are plainly too close together, so that the rest need not be read. */
gboolean bv_sheet_check_pace(const BvSheet *sheet, GError **error);
/* Sets the rate, and stamps where the times jump. Leaves the rate at 0 if the times give none. */
gboolean bv_sheet_follow_times(BvRecording *recording, BvSheet *sheet, GError **error);
