#include "cli/samples.h"

#include "writers/csv-export.h"

gboolean bv_samples_check_output(const BvCall *call, GError **error)
{
    if (!bv_option_required("-o", call->output, error))
        return FALSE;
    return bv_path_has_extension(call->output, "csv") ||
           bv_path_has_extension(call->output, "edf") ||
           bv_path_has_extension(call->output, "bdf") ||
           bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"),
                   ".csv, .edf, .bdf");
}

BvOutput *bv_samples_draft_csv(BvCall *call, const BvEdfRequest *request, GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin(request->path, call->operand, error);
    gint64 n_lines;
    if (!output ||
        !bv_csv_export(output->stream, request->processing, request->montage, request->filters,
                       request->interval, request->cuts, &n_lines, error))
        return NULL;
    if (n_lines == 0 && !ferror(output->stream))
        return bv_refuse(error, _("Too little was recorded in that interval"));
    json_object_set_int_member(call->result, "rows", n_lines);
    return g_steal_pointer(&output);
}

BvEdfReport *bv_samples_write_edf(BvCall *call, const BvEdfRequest *request, GError **error)
{
    BvEdfReport *report = bv_edf_write(request, NULL, error);
    if (!report)
        return NULL;
    for (guint i = 0; i < report->notices->len; i++)
        bv_call_warn(call, report->notices->pdata[i]);
    bv_json_set_number(call->result, "duration_s", report->duration_s);
    bv_json_set_number(call->result, "step_uv", report->step_uv);
    return report;
}
