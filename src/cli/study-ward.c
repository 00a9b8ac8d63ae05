#include "cli/study.h"
#include "study/ward-report.h"

static gpointer cut(BvWiring *wiring, double position, const BvCall *call, gconstpointer unused,
                    GError **error)
{
    if (wiring->head != BV_HEAD_SCALP)
        return bv_refuse(error, _("This study needs a scalp recording"));
    return bv_ward_background_cut(wiring, position, call->filters, error);
}

static gpointer simulate(guint32 seed, const BvCall *call, gconstpointer unused, GError **error)
{
    return bv_ward_background_simulate(seed, call->filters, error);
}

GPtrArray *bv_study_sixteen_channels(BvCall *call, const BvStudyOptions *options, guint n_simulated,
                                     GError **error)
{
    if (call->electrodes) {
        g_set_error(error, BV_ERROR, BV_ERROR_USAGE,
                    _("The study uses the paper’s electrodes, so it takes no --electrodes"));
        return NULL;
    }
    guint count = options->n_cases       ? (guint)options->n_cases
                  : options->backgrounds ? g_strv_length((GStrv)options->backgrounds)
                                         : n_simulated;
    g_autoptr(GPtrArray) backgrounds =
        g_ptr_array_new_with_free_func((GDestroyNotify)bv_ward_background_free);
    return bv_study_load_backgrounds(call, options, count, &(BvBackgroundMaker){cut, simulate},
                                     backgrounds, error)
               ? g_steal_pointer(&backgrounds)
               : NULL;
}

static void report(BvCall *call, const BvWardStudy *study)
{
    for (guint i = 0; i < study->refusals->len; i++)
        bv_call_warn(call, study->refusals->pdata[i]);
    for (guint i = 0; i < study->request.backgrounds->len; i++) {
        const BvWardBackground *background = study->request.backgrounds->pdata[i];
        bv_call_say(call, _("%s, at %g s. Reference: %s."), background->name,
                    background->from_s + background->event_s, background->reference);
    }
    g_autofree char *summary = bv_ward_summarise(study);
    bv_call_say(call, "\n%s", summary);
    bv_ward_to_json(study, call->result);
}

gboolean bv_study_ward(BvCall *call, const BvStudyOptions *options, GError **error)
{
    BvWardRequest request = {NULL, call->skull_ratio, BV_WARD_ALL_EXPERIMENTS,
                             options->strength > 0 ? options->strength : BV_WARD_STRENGTH,
                             bv_study_show_progress};
    if (options->experiments &&
        !bv_ward_parse_experiments(options->experiments, &request.experiments, error))
        return FALSE;
    g_autoptr(GPtrArray) backgrounds =
        bv_study_sixteen_channels(call, options, BV_WARD_N_BACKGROUNDS, error);
    if (!backgrounds)
        return FALSE;
    request.backgrounds = backgrounds;
    g_autoptr(BvWardStudy) study = bv_ward_run(&request, error);
    if (!study ||
        (call->output && !bv_ward_write(study, call->output, options->backgrounds, error)))
        return FALSE;
    report(call, study);
    return TRUE;
}
