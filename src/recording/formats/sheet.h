/* Recordings as text, with a row for each sample: from spreadsheets and headsets. */
#pragma once

#include "base/table.h"
#include "recording/formats/raw.h"

typedef enum {
    BV_COLUMN_UNUSED,
    BV_COLUMN_CHANNEL,
    BV_COLUMN_TIME,
    BV_COLUMN_MARKS,
    BV_COLUMN_EVENT_CODES, /* OpenViBE's, which their dates and then their durations follow */
} BvColumnRole;

typedef struct {
    guint first_line; /* of the samples */
    int n_columns;
    BvColumnRole *roles;
    double stated_rate_hz; /* from the headings or the lines above them; or 0 */
    double time_unit_s;    /* from the heading of the times; or 0 */
    GArray *times; /* double, one for each sample, or NaN; empty if there is no such column */
    gboolean is_local_clock; /* the times are those of a clock that names no zone */
} BvSheet;

/* From the first rows: where the samples start, what each column is, and the channels. */
gboolean bv_sheet_survey(BvRecording *recording, BvSheet *sheet, GError **error);

typedef struct {
    double time_s; /* in UTC if it has a zone; since 1970 if it has a date */
    gboolean has_zone;
} BvSheetClock;

/* A time of day such as 12:30:05.25, perhaps after a date and before a zone. `date` may be NULL. */
gboolean bv_sheet_parse_clock(const char *text, BvSheetClock *time, GDateTime **date);
/* Refuses times that are plainly too close together, so that the rest need not be read. */
gboolean bv_sheet_check_pace(BvSheet *sheet, GError **error);
/* Sets the rate, and stamps where the times jump. Leaves the rate at 0 if the times give none. */
gboolean bv_sheet_follow_times(BvRecording *recording, BvSheet *sheet, GError **error);

typedef struct BvSheetMarks BvSheetMarks;
BvSheetMarks *bv_sheet_marks_new(BvRecording *recording, const BvSheet *sheet);
void bv_sheet_marks_free(BvSheetMarks *marks);
/* Adds the marks that start in this row to the notes. Returns whether it holds any mark. */
gboolean bv_sheet_marks_take(BvSheetMarks *marks, GStrv row, int length);
/* Once the rate is known, turns the seconds that events give into samples. */
void bv_sheet_marks_finish(BvSheetMarks *marks);

/* How a channel's values are spread over the rows. */
typedef struct {
    gint64 n_values, n_runs, run, longest_run;
    double held;
} BvSheetFilling;

/* `value` is NaN for a cell without one. */
void bv_sheet_count_cell(BvSheetFilling *filling, double value);
/* In the channels that are slower than the rows, makes each value last until the next. */
gboolean bv_sheet_hold_slow_channels(BvRecording *recording, BvSheetFilling *fillings, FILE *spool,
                                     GError **error);
