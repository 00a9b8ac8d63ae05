/* Text recordings: annotations from the columns of marks. */
#include "recording/formats/sheet.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define LONGEST_DELAY_S 60 /* a date that is further from its row is of another clock */

struct BvSheetMarks {
    BvRecording *recording;
    const BvSheet *sheet;
    GPtrArray *latest; /* the latest text of each column */
    GArray *delays_s;  /* double: how long after its row each note starts */
};

BvSheetMarks *bv_sheet_marks_new(BvRecording *recording, const BvSheet *sheet)
{
    BvSheetMarks *marks = g_new(BvSheetMarks, 1);
    *marks = (BvSheetMarks){recording, sheet, g_ptr_array_new_with_free_func(g_free),
                            g_array_new(FALSE, FALSE, sizeof(double))};
    g_ptr_array_set_size(marks->latest, sheet->n_columns);
    return marks;
}

void bv_sheet_marks_free(BvSheetMarks *marks)
{
    g_ptr_array_unref(marks->latest);
    g_array_unref(marks->delays_s);
    g_free(marks);
}

/* NULL for nothing or 0. A code is the same whether it is written 5, 5.0 or 5e+00. */
static char *text_of(const char *cell)
{
    double code = NAN;
    if (bv_table_is_absent(cell) || (bv_text_to_number(cell, &code) && code == 0))
        return NULL;
    return code == rint(code) && strpbrk(cell, ".,+") && fabs(code) < BV_LARGEST_SAMPLE
               ? g_strdup_printf("%.0f", code)
               : g_strdup(cell);
}

static void add(BvSheetMarks *marks, const char *text, double delay_s, double duration_s)
{
    const BvRaw *raw = marks->recording->parser_state;
    bv_annotations_add(marks->recording->notes, (double)raw->n_samples, duration_s, text);
    g_array_append_val(marks->delays_s, delay_s);
}

/* A mark starts where its column changes to anything but nothing or 0. */
static gboolean take_mark(BvSheetMarks *marks, const char *cell, int column)
{
    char *text = text_of(cell);
    if (text && g_strcmp0(text, marks->latest->pdata[column]) != 0)
        add(marks, text, 0, 0);
    g_free(marks->latest->pdata[column]);
    marks->latest->pdata[column] = text;
    return text != NULL;
}

/* NaN if the row has none. */
static double time_of(const BvSheet *sheet, GStrv row)
{
    double time = NAN;
    for (int i = 0; i < sheet->n_columns; i++)
        if (sheet->roles[i] == BV_COLUMN_TIME)
            bv_text_to_number(bv_table_cell(row, i), &time);
    return time;
}

/* Colons part the events of one row. */
static gboolean take_events(BvSheetMarks *marks, GStrv row, int column)
{
    if (bv_table_is_absent(row[column]))
        return FALSE;
    g_auto(GStrv) codes = g_strsplit(row[column], ":", -1),
                  dates = g_strsplit(bv_table_cell(row, column + 1), ":", -1),
                  durations = g_strsplit(bv_table_cell(row, column + 2), ":", -1);
    guint n_dates = g_strv_length(dates), n_durations = g_strv_length(durations);
    double time = time_of(marks->sheet, row);
    for (guint i = 0; codes[i]; i++) {
        double date = NAN, duration_s = 0;
        bv_text_to_number(i < n_dates ? dates[i] : "", &date);
        bv_text_to_number(i < n_durations ? durations[i] : "", &duration_s);
        g_autofree char *text = text_of(g_strstrip(codes[i]));
        if (text)
            add(marks, text, fabs(date - time) <= LONGEST_DELAY_S ? date - time : 0, duration_s);
    }
    return TRUE;
}

gboolean bv_sheet_marks_take(BvSheetMarks *marks, GStrv row, int length)
{
    gboolean has_mark = FALSE;
    for (int i = 0; i < marks->sheet->n_columns; i++)
        if (marks->sheet->roles[i] == BV_COLUMN_MARKS)
            has_mark |= take_mark(marks, i < length ? row[i] : "", i);
        else if (marks->sheet->roles[i] == BV_COLUMN_EVENT_CODES && i < length)
            has_mark |= take_events(marks, row, i);
    return has_mark;
}

void bv_sheet_marks_finish(BvSheetMarks *marks)
{
    const BvRaw *raw = marks->recording->parser_state;
    for (guint i = 0; i < marks->delays_s->len; i++) {
        BvAnnotation *note = &g_array_index(marks->recording->notes, BvAnnotation, i);
        note->onset_s += g_array_index(marks->delays_s, double, i) * raw->rate_hz;
        note->duration_s *= raw->rate_hz;
    }
}
