#include "cli/study.h"
#include "study/james-report.h"

static gboolean parse_experiments(const char *text, guint *experiments, GError **error)
{
    g_auto(GStrv) names = g_strsplit(text ? text : "", ",", -1);
    *experiments = text ? 0 : BV_JAMES_ALL_EXPERIMENTS;
    for (GStrv name = names; *name; name++) {
        int index = 0;
        if (!bv_option_choice("--experiments", *name, bv_james_experiments, &index, error))
            return FALSE;
        *experiments |= 1u << index;
    }
    return TRUE;
}

gboolean bv_study_james(BvCall *call, const BvStudyOptions *options, GError **error)
{
    guint experiments;
    if (!parse_experiments(options->experiments, &experiments, error))
        return FALSE;
    g_autoptr(GPtrArray) backgrounds =
        bv_study_sixteen_channels(call, options, BV_JAMES_N_CASES, error);
    if (!backgrounds)
        return FALSE;
    BvJamesRequest request = {
        backgrounds,   call->skull_ratio,
        experiments,   options->strength > 0 ? options->strength : BV_JAMES_STRENGTH,
        options->seed, bv_study_show_progress};
    g_autoptr(BvJamesStudy) study = bv_james_run(&request, error);
    if (!study ||
        (call->output &&
         !bv_james_write(study, (BvStudyFolder){call->output, options->backgrounds}, error)))
        return FALSE;
    g_autofree char *summary = bv_james_summarise(study);
    bv_call_say(call, "%s", summary);
    bv_james_to_json(study, call->result);
    return TRUE;
}
