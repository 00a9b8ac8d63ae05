#include "notebook/events-export.h"

#include "base/output.h"

#include <string.h>

static void write_number(FILE *stream, double value, const char *format)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    fputs(isfinite(value) ? g_ascii_formatd(text, sizeof text, format, value) : "n/a", stream);
}

static void write_text(FILE *stream, const char *text)
{
    g_autoptr(GString) cell = g_string_new(*text ? text : "n/a");
    g_strdelimit(cell->str, "\t\r\n", ' ');
    if (strchr("=+-@", cell->str[0])) /* so that a spreadsheet does not run it */
        g_string_prepend_c(cell, '\'');
    const char *quote = g_string_replace(cell, "\"", "\"\"", 0) > 0 ? "\"" : "";
    fprintf(stream, "\t%s%s%s", quote, cell->str, quote);
}

static void write_result(FILE *stream, const BvKeptResult *result)
{
    const double figures[] = {
        result->place.x,       result->place.y,       result->place.z, result->orientation.x,
        result->orientation.y, result->orientation.z, result->er,      result->explained,
        result->chance};
    write_text(stream, result->method ? result->method : "");
    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
        fputc('\t', stream);
        write_number(stream, result->method ? figures[i] : NAN, "%.6g");
    }
}

static void write_finding(FILE *stream, BvFoundBy finding)
{
    write_text(stream, finding.by ? finding.by : "");
    fputc('\t', stream);
    write_number(stream, finding.by ? finding.score : NAN, "%.6g");
}

gboolean bv_events_export(const BvTimeline *timeline, const BvRecording *recording,
                          const char *path, GError **error)
{
    g_autoptr(BvOutput) output = bv_recording_check_output(recording, path, error)
                                     ? bv_output_begin(path, NULL, error)
                                     : NULL;
    if (!output)
        return FALSE;
    gboolean has_results = FALSE, has_findings = FALSE;
    for (guint i = 0; i < timeline->annotations->len; i++) {
        has_results |= timeline->marks[i] && timeline->marks[i]->result.method;
        has_findings |= timeline->marks[i] && timeline->marks[i]->found.by;
    }
    fprintf(output->stream, "onset\tduration\ttrial_type%s%s\n",
            has_results ? "\tmethod\tx_mm\ty_mm\tz_mm\torientation_x\torientation_y\torientation_z"
                          "\ter\texplained\tchance"
                        : "",
            has_findings ? "\tfound_by\tscore" : "");
    for (guint i = 0; i < timeline->annotations->len; i++) {
        const BvAnnotation *note = &g_array_index(timeline->annotations, BvAnnotation, i);
        write_number(output->stream, note->onset_s, "%.15g");
        fputc('\t', output->stream);
        write_number(output->stream, note->duration_s, "%.15g");
        write_text(output->stream, note->text);
        const BvMark *mark = timeline->marks[i] ? timeline->marks[i] : &(BvMark){0};
        if (has_results)
            write_result(output->stream, &mark->result);
        if (has_findings)
            write_finding(output->stream, mark->found);
        fputc('\n', output->stream);
    }
    return bv_output_commit(output, error);
}
