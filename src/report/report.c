#include "report/report.h"

#include "base/output.h"
#include "notebook/decisions.h"
#include "report/sections.h"

#include <cairo-pdf.h>

#define FINDINGS_SHARE 0.6 /* of the progress */
#define MOST_OTHER_EXAMPLES 6
#define LONGEST_TITLE 100

const BvChoice bv_paper_choices[] = {{"a4", N_("A4")}, {"letter", N_("US Letter")}, {NULL, NULL}};

typedef struct {
    char *title;
    double time_s;
} Example;

static void clear_example(gpointer example)
{
    g_free(((Example *)example)->title);
}

static void add_example(GArray *examples, const BvReportContents *contents, const char *subject,
                        double time_s)
{
    gboolean is_long = g_utf8_strlen(subject, -1) > LONGEST_TITLE;
    g_autofree char *start =
        is_long ? g_utf8_substring(subject, 0, LONGEST_TITLE) : g_strdup(subject);
    Example example = {g_strdup_printf("%s · %s%s",
                                       bv_clock_text(contents->request->clock, time_s, 2).text,
                                       start, is_long ? "…" : ""),
                       time_s};
    g_array_append_val(examples, example);
}

/* Each group's; then the first mark of each other text; and if that makes none, the middle. */
static GArray *choose_examples(const BvReportContents *contents)
{
    const BvRecording *recording = contents->wiring->recording;
    GArray *examples = g_array_new(FALSE, FALSE, sizeof(Example));
    g_array_set_clear_func(examples, clear_example);
    if (contents->request->examples == 0)
        return examples;
    g_autoptr(GHashTable) shown = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < contents->groups->len; i++) {
        const BvReportGroup *group = contents->groups->pdata[i];
        g_autofree char *subject =
            g_strdup_printf(_("An example of group %u: %s"), i + 1, bv_report_name(group->name));
        for (guint k = 0; k < group->examples->len; k++)
            add_example(examples, contents, subject, g_array_index(group->examples, double, k));
        g_hash_table_add(shown, group->name);
    }
    guint most = examples->len + MOST_OTHER_EXAMPLES;
    for (guint i = 0; i < contents->own_marks->len && examples->len < most; i++) {
        const BvMark *mark = contents->own_marks->pdata[i];
        g_autofree char *subject = g_strdup_printf(_("The reader’s mark “%s”"), mark->text);
        if (mark->onset_s < recording->duration_s && g_hash_table_add(shown, (char *)mark->text))
            add_example(examples, contents, subject, mark->onset_s);
    }
    BvSegment middle = recording->segments[recording->n_segments / 2];
    if (examples->len == 0)
        add_example(examples, contents, _("A page from the middle of the recording"),
                    middle.start_s + middle.duration_s / 2);
    return examples;
}

static gboolean lay_out(BvPaper *paper, const BvReportContents *contents, const GArray *examples,
                        const BvProgress *progress, GError **error)
{
    bv_paper_begin(paper);
    bv_section_front(paper, contents);
    guint n_groups = contents->groups->len, total = n_groups + examples->len;
    gboolean good = TRUE;
    for (guint i = 0; good && i < n_groups; i++) {
        bv_section_group(paper, contents, i);
        good = bv_progress_step(progress, FINDINGS_SHARE + (1 - FINDINGS_SHARE) * (i + 1) / total,
                                error);
    }
    bv_section_marks(paper, contents);
    for (guint i = n_groups; good && i < total; i++) {
        const Example *example = &g_array_index(examples, Example, i - n_groups);
        good = bv_section_example(paper, contents, example->title, example->time_s, error) &&
               bv_progress_step(progress, FINDINGS_SHARE + (1 - FINDINGS_SHARE) * (i + 1) / total,
                                error);
    }
    bv_paper_end(paper);
    return good;
}

static char *make_footer(const BvReportContents *contents)
{
    const BvRecording *recording = contents->wiring->recording;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%d %H:%M");
    GString *footer = g_string_new(NULL);
    if (recording->is_synthetic)
        g_string_append_printf(footer, "%s ", _("SYNTHETIC DATA."));
    g_string_append_printf(footer, _("Made with Beamview %s, %s."), BV_VERSION, date);
    if (contents->request->names_patient)
        g_string_append_printf(footer, " %s",
                               recording->patient ? recording->patient : recording->name);
    return g_string_free(footer, FALSE);
}

/* A failed write is left in the stream's error flag, for bv_output_commit to report. */
static cairo_status_t write_bytes(void *stream, const unsigned char *data, unsigned int length)
{
    fwrite(data, 1, length, stream);
    return CAIRO_STATUS_SUCCESS;
}

static gboolean draw(BvReport *report, const BvReportContents *contents, FILE *stream,
                     const BvProgress *progress, GError **error)
{
    static const double sides_mm[][2] = {{210, 297}, {215.9, 279.4}};
    const double *mm = sides_mm[contents->request->paper];
    g_autoptr(GArray) examples = choose_examples(contents);
    g_autofree char *footer = make_footer(contents);
    BvPaper paper = {NULL, mm[0] * BV_NOMINAL_PX_PER_MM, mm[1] * BV_NOMINAL_PX_PER_MM, footer};
    if (!lay_out(&paper, contents, examples, NULL, error))
        return FALSE;
    report->n_pages = paper.n_pages = paper.page;

    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(write_bytes, stream, paper.short_side, paper.long_side);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, _("EEG Report"));
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Beamview " BV_VERSION);
    paper.cr = cairo_create(surface);
    gboolean good = lay_out(&paper, contents, examples, progress, error);
    cairo_status_t status = cairo_status(paper.cr);
    cairo_destroy(paper.cr);
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (paper.lacks_glyphs)
        g_ptr_array_add(
            report->notices,
            g_strdup(
                _("No installed font has some of the report’s characters, so they "
                  "appear as boxes. Install a font for that script, and make the report again.")));
    return good && (!status || bv_fail(error, BV_ERROR_OUTPUT, _("Cannot draw the report: %s"),
                                       cairo_status_to_string(status)));
}

static gboolean compose(BvReport *report, const BvReportRequest *request, FILE *stream,
                        const BvProgress *progress, GError **error)
{
    BvWiring *wiring = request->montage->wiring;
    GCancellable *cancellable = progress ? progress->cancellable : NULL;
    g_autoptr(BvBandMaps) bands = bv_band_maps_new(wiring, request->filters, cancellable, error);
    g_autoptr(GArray) annotations = NULL;
    if (!bands || (request->names_patient && !(annotations = bv_recording_read_annotations(
                                                   wiring->recording, cancellable, error))))
        return FALSE;
    report->findings = bv_findings_gather(request, progress, FINDINGS_SHARE, error);
    if (!report->findings)
        return FALSE;
    g_autoptr(GPtrArray) marks = bv_work_marks(request->work), own_marks = g_ptr_array_new();
    for (guint i = 0; i < marks->len; i++)
        if (!((const BvMark *)marks->pdata[i])->found.by)
            g_ptr_array_add(own_marks, marks->pdata[i]);
    g_autoptr(BvDecisions) decisions = bv_work_decisions(request->work);
    g_autoptr(BvTimeline) timeline = bv_timeline_new(marks, annotations);
    g_autoptr(GArray) cuts = bv_work_cuts(request->work);
    g_autoptr(BvDisc) disc = bands->fields[0] ? bv_disc_new(wiring) : NULL;
    BvReportContents contents = {request,  wiring,    report->findings,
                                 bands,    own_marks, bv_decisions_count(decisions, BV_REJECTED),
                                 timeline, cuts,      disc};
    return draw(report, &contents, stream, progress, error);
}

BvReport *bv_report_write(const BvReportRequest *request, const char *path,
                          const BvProgress *progress, GError **error)
{
    const BvRecording *recording = request->montage->wiring->recording;
    if (request->montage->rows->len == 0 || recording->n_segments == 0)
        return bv_refuse(error, _("The file holds annotations, but no signals"));
    if (!bv_recording_check_output(recording, path, error))
        return NULL;
    g_autoptr(BvOutput) output = bv_output_begin(path, recording->path, error);
    g_autoptr(BvReport) report = g_new0(BvReport, 1);
    report->notices = g_ptr_array_new_with_free_func(g_free);
    if (!output || !compose(report, request, output->stream, progress, error) ||
        !bv_progress_step(progress, 1, error) || !bv_output_commit(output, error))
        return NULL;
    return g_steal_pointer(&report);
}

void bv_report_free(BvReport *report)
{
    g_clear_pointer(&report->findings, g_ptr_array_unref);
    g_ptr_array_unref(report->notices);
    g_free(report);
}
