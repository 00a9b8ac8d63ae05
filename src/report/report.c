#include "report/report.h"

#include "base/output.h"
#include "notebook/decisions.h"
#include "notebook/mark-topics.h"
#include "report/patient.h"
#include "report/sections.h"

#include <cairo-pdf.h>

#define FINDINGS_SHARE 0.6 /* of the progress */
#define FULL_ENOUGH 0.35   /* of a page */

const BvChoice bv_paper_choices[] = {{"a4", N_("A4")}, {"letter", N_("US Letter")}, {NULL, NULL}};

static void lay_out_text(BvPaper *paper, const BvReportContents *contents)
{
    bv_section_patient(paper, contents);
    bv_section_open(paper, contents, BV_FIELD_MEDICATION, 0);
    bv_section_conditions(paper, contents);
    bv_section_background(paper, contents);
    bv_section_open(paper, contents, BV_FIELD_SLEEP, 0);
    bv_section_interictal(paper, contents);
    bv_section_episodes(paper, contents);
    bv_section_open(paper, contents, BV_FIELD_ARTEFACTS, 0);
    bv_section_conclusion(paper, contents);
    bv_section_marks(paper, contents);
}

static gboolean lay_out(BvPaper *paper, const BvReportContents *contents, GError **error)
{
    bv_paper_begin(paper);
    lay_out_text(paper, contents);
    gboolean good = bv_section_examples(paper, contents, error);
    bv_paper_end(paper);
    return good && !g_cancellable_set_error_if_cancelled(paper->cancellable, error);
}

/* So that no page is nearly empty: first the figures shrink, to save the last page, and then the
 * pages break earlier, to fill it. */
static void balance(BvPaper *paper, const BvReportContents *contents)
{
    static const struct {
        double figure_scale, page_share;
    } trials[] = {{1, 1}, {0.92, 1}, {0.85, 1}, {1, 0.9}, {1, 0.8}, {1, 0.7}, {1, 0.6}};
    BvPaper best = *paper;
    best.least_fill = -1;
    for (gsize i = 0; i < G_N_ELEMENTS(trials) && best.least_fill < FULL_ENOUGH; i++) {
        BvPaper trial = *paper;
        trial.figure_scale = trials[i].figure_scale;
        trial.page_share = trials[i].page_share;
        bv_paper_begin(&trial);
        lay_out_text(&trial, contents);
        bv_paper_end(&trial);
        if (trial.least_fill > best.least_fill)
            best = trial;
    }
    *paper = best;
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
    if (!contents->request->names_patient)
        return g_string_free(footer, FALSE);
    g_auto(BvPatient) patient = bv_patient_parse(recording->patient);
    g_autofree char *typed =
        g_strdelimit(bv_section_words(contents, BV_FIELD_PATIENT), "\r\n", ' ');
    g_string_append_printf(footer, " %s",
                           *typed         ? typed
                           : patient.name ? patient.name
                                          : recording->name);
    if (!*typed && patient.code)
        g_string_append_printf(footer, ", %s", patient.code);
    return g_string_free(footer, FALSE);
}

/* A failed write is left in the stream's error flag, for bv_output_commit to report. */
static cairo_status_t write_bytes(void *stream, const unsigned char *data, unsigned int length)
{
    fwrite(data, 1, length, stream);
    return CAIRO_STATUS_SUCCESS;
}

static gboolean draw_pdf(BvPaper *paper, const BvReportContents *contents, FILE *stream,
                         GError **error)
{
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        write_bytes, stream, paper->short_side, paper->long_side);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, _("EEG Report"));
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Beamview " BV_VERSION);
    paper->pdf = cairo_create(surface);
    gboolean good = lay_out(paper, contents, error);
    cairo_status_t status = cairo_status(paper->pdf);
    g_clear_pointer(&paper->pdf, cairo_destroy);
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return good && (!status || bv_fail(error, BV_ERROR_OUTPUT, _("Cannot draw the report: %s"),
                                       cairo_status_to_string(status)));
}

/* Draws all pages into `stream`; or, if that is NULL, the one page that `paper` asks for. */
static gboolean draw(BvReport *report, const BvReportContents *contents, BvPaper paper,
                     FILE *stream, GError **error)
{
    static const double sides_mm[][2] = {{210, 297}, {215.9, 279.4}};
    g_autofree char *footer = make_footer(contents);
    int wanted = paper.preview_page;
    paper.preview_page = 0;
    paper.short_side = sides_mm[contents->request->paper][0] * BV_NOMINAL_PX_PER_MM;
    paper.long_side = sides_mm[contents->request->paper][1] * BV_NOMINAL_PX_PER_MM;
    paper.footer = footer;
    balance(&paper, contents);
    if (!lay_out(&paper, contents, error))
        return FALSE;
    report->n_pages = paper.n_pages = paper.page;
    if (!stream)
        report->preview_page = paper.preview_page = CLAMP(wanted, 1, report->n_pages);
    gboolean good =
        stream ? draw_pdf(&paper, contents, stream, error) : lay_out(&paper, contents, error);
    report->preview = paper.preview;
    if (paper.lacks_glyphs)
        g_ptr_array_add(
            report->notices,
            g_strdup(
                _("No installed font has some of the report’s characters, so they "
                  "appear as boxes. Install a font for that script, and make the report again.")));
    return good;
}

static BvReport *compose(const BvReportRequest *request, BvPaper paper, FILE *stream,
                         const BvProgress *progress, GError **error)
{
    BvWiring *wiring = request->montage->wiring;
    if (request->montage->rows->len == 0 || wiring->recording->n_segments == 0)
        return bv_refuse(error, _("The file holds annotations, but no signals"));
    g_autoptr(BvReport) report = g_new0(BvReport, 1);
    report->notices = g_ptr_array_new_with_free_func(g_free);
    report->example_pages = g_array_new(FALSE, FALSE, sizeof(int));
    BvStage stage;
    report->findings =
        request->findings
            ? bv_findings_ref(request->findings)
            : bv_findings_gather(request, bv_progress_stage(&stage, progress, 0, FINDINGS_SHARE),
                                 error);
    if (!report->findings || !bv_progress_step(progress, FINDINGS_SHARE, error))
        return NULL;
    GPtrArray *marks = report->findings->marks;
    g_autoptr(GPtrArray) own_marks = g_ptr_array_new();
    for (guint i = 0; i < marks->len; i++)
        if (!((const BvMark *)marks->pdata[i])->found.by && !bv_mark_is_episode(marks->pdata[i]))
            g_ptr_array_add(own_marks, marks->pdata[i]);
    g_autoptr(BvDecisions) decisions = bv_work_decisions(request->work);
    g_autoptr(BvTimeline) timeline =
        bv_timeline_new(marks, request->names_patient ? request->annotations : NULL);
    g_autoptr(GArray) cuts = bv_work_cuts(request->work);
    g_autoptr(BvFieldReader) mapper = bv_field_reader_new(wiring, NULL);
    g_autoptr(BvDisc) disc = mapper ? bv_disc_new(wiring) : NULL;
    g_autoptr(GHashTable) montages = bv_examples_make_montages(request, report->notices);
    BvReportContents contents = {request,
                                 report->findings,
                                 wiring,
                                 own_marks,
                                 bv_decisions_count(decisions, BV_REJECTED),
                                 timeline,
                                 cuts,
                                 disc,
                                 montages,
                                 report};
    paper.cancellable = progress ? progress->cancellable : NULL;
    return draw(report, &contents, paper, stream, error) ? g_steal_pointer(&report) : NULL;
}

BvReport *bv_report_write(const BvReportRequest *request, const char *path,
                          const BvProgress *progress, GError **error)
{
    const BvRecording *recording = request->montage->wiring->recording;
    if (!bv_recording_check_output(recording, path, error))
        return NULL;
    g_autoptr(BvOutput) output = bv_output_begin(path, recording->path, error);
    g_autoptr(BvReport) report =
        output ? compose(request, (BvPaper){0}, output->stream, progress, error) : NULL;
    if (!report || !bv_progress_step(progress, 1, error) || !bv_output_commit(output, error))
        return NULL;
    return g_steal_pointer(&report);
}

BvReport *bv_report_preview(const BvReportRequest *request, int page, int width,
                            const BvProgress *progress, GError **error)
{
    return compose(request, (BvPaper){.preview_page = page, .preview_width = width}, NULL, progress,
                   error);
}

void bv_report_free(BvReport *report)
{
    g_clear_pointer(&report->findings, bv_findings_unref);
    g_clear_pointer(&report->preview, cairo_surface_destroy);
    g_array_unref(report->example_pages);
    g_ptr_array_unref(report->notices);
    g_free(report);
}
