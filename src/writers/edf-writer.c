/* The files of one request, which appear together or not at all. */
#include "writers/edf-writer.h"

#include "base/error.h"
#include "base/output.h"
#include "signal/standard-montages.h"
#include "writers/edf-plan.h"

#include <glib/gstdio.h>
#include <string.h>

#define COARSE_STEP_UV 1.0
#define MOST_OPEN_DRAFTS 100 /* a process can often open only 1,024 files */

const BvChoice bv_joins_choices[] = {
    {"mark", N_("Mark the join")}, {"split", N_("Start a new file")}, {NULL, NULL}};

void bv_edf_report_free(BvEdfReport *report)
{
    g_ptr_array_unref(report->paths);
    g_ptr_array_unref(report->notices);
    g_free(report);
}

static char *numbered(const char *path, guint number, guint count)
{
    const char *dot = strrchr(path, '.');
    if (!dot || strchr(dot, G_DIR_SEPARATOR))
        dot = path + strlen(path);
    int digits = (int)MAX(floor(log10(count)) + 1, 2);
    return g_strdup_printf("%.*s-%0*u%s", (int)(dot - path), path, digits, number, dot);
}

static gboolean name_files(const BvEdfPlan *plan, GError **error)
{
    guint count = plan->files->len;
    for (guint i = 0; i < count; i++) {
        char *path =
            count > 1 ? numbered(plan->request->path, i + 1, count) : g_strdup(plan->request->path);
        g_ptr_array_add(plan->report->paths, path);
        if (!bv_recording_check_output(plan->recording, path, error))
            return FALSE;
        g_autofree char *name = g_filename_display_name(path);
        if (count > 1 && !plan->request->replaces_numbered && g_file_test(path, G_FILE_TEST_EXISTS))
            return bv_fail(error, BV_ERROR_OUTPUT, _("%s exists already: choose another name"),
                           name);
    }
    return TRUE;
}

static BvOutput *write_draft(BvEdfPlan *plan, guint index, GError **error)
{
    const char *path = plan->report->paths->pdata[index];
    g_autoptr(BvOutput) output = bv_output_begin(path, plan->request->protected_path, error);
    if (!output)
        return NULL;
    if (bv_edf_write_file(plan, plan->files->pdata[index], output->draft_path,
                          fileno(output->stream), error))
        return index < MOST_OPEN_DRAFTS || bv_output_set_aside(output, error)
                   ? g_steal_pointer(&output)
                   : NULL;
    g_autofree char *name = g_filename_display_name(path);
    if (error && g_error_matches(*error, BV_ERROR, BV_ERROR_OUTPUT))
        g_prefix_error(error, _("Cannot write %s: "), name);
    return NULL;
}

static gboolean write_files(BvEdfPlan *plan, GError **error)
{
    g_autoptr(GPtrArray) drafts = g_ptr_array_new_with_free_func((GDestroyNotify)bv_output_free);
    for (guint i = 0; i < plan->files->len; i++) {
        BvOutput *draft = write_draft(plan, i, error);
        if (!draft)
            return FALSE;
        g_ptr_array_add(drafts, draft);
    }
    guint committed = 0;
    while (committed < drafts->len && bv_output_commit(drafts->pdata[committed], error))
        committed++;
    for (guint i = 0; committed < drafts->len && i < committed; i++)
        g_unlink(plan->report->paths->pdata[i]);
    return committed == drafts->len;
}

static void sum_up(const BvEdfPlan *plan)
{
    const BvEdfRequest *request = plan->request;
    BvInterval asked = {
        request->interval.from_s > 0 ? request->interval.from_s : -INFINITY,
        request->interval.to_s < plan->recording->duration_s ? request->interval.to_s : INFINITY};
    guint saved = 0, left_out = 0;
    for (guint i = 0; request->annotations && i < request->annotations->len; i++) {
        saved += plan->is_saved[i];
        left_out +=
            !plan->is_saved[i] &&
            bv_interval_holds(asked, g_array_index(request->annotations, BvAnnotation, i).onset_s);
    }
    if (left_out > 0)
        bv_edf_notice(
            plan, _("Annotations left out, as they lie in cuts, in gaps or outside the data: %u."),
            left_out);
    if (saved > 0 && request->is_anonymous)
        bv_edf_notice(plan, "%s",
                      _("Annotations are saved as they are: check that they name nobody."));
    if (plan->report->step_uv > COARSE_STEP_UV && !plan->is_bdf)
        bv_edf_notice(plan,
                      _("EDF’s 16 bits give steps of up to %.3g µV here; BDF would keep more."),
                      plan->report->step_uv);
    plan->report->duration_s = (double)plan->all_beats / plan->beat_hz;
}

BvEdfReport *bv_edf_write(const BvEdfRequest *request, GCancellable *cancellable, GError **error)
{
    g_autoptr(BvEdfReport) report = g_new0(BvEdfReport, 1);
    report->paths = g_ptr_array_new_with_free_func(g_free);
    report->notices = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree guint8 *is_saved =
        g_malloc0(request->annotations ? request->annotations->len + 1 : 1);
    BvEdfPlan plan = {request,
                      cancellable,
                      report,
                      request->montage->wiring->recording,
                      (int)request->montage->rows->len,
                      bv_path_has_extension(request->path, "bdf"),
                      .files = files,
                      .is_saved = is_saved};
    if (!bv_edf_plan(&plan, error) || !name_files(&plan, error) || !write_files(&plan, error))
        return NULL;
    sum_up(&plan);
    return g_steal_pointer(&report);
}

gboolean bv_edf_write_synthetic(const BvRecording *recording, const char *path,
                                const char *protected_path, GError **error)
{
    double rate_hz = recording->channels->rate_hz;
    if (rate_hz != floor(rate_hz) || recording->duration_s < 1)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("A simulation needs a whole number of samples a second, and at least a second"));
    g_autoptr(GArray) annotations = bv_recording_read_annotations(recording, NULL, error);
    g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, NULL);
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, BV_MONTAGE_RECORDED, NULL);
    BvEdfRequest request = {path,
                            montage,
                            {0, floor(recording->duration_s)},
                            .annotations = annotations,
                            .protected_path = protected_path};
    g_autoptr(BvEdfReport) report = annotations ? bv_edf_write(&request, NULL, error) : NULL;
    return report != NULL;
}
