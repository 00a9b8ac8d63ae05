/* The studies that set scans against each other. */
#include "cli/study.h"
#include "study/contest-report.h"
#include "study/experiments.h"

static gpointer cut(BvWiring *wiring, double position, const BvCall *call, gconstpointer data,
                    GError **error)
{
    const BvContestRules *rules = data;
    if (wiring->head == rules->head)
        return bv_trial_background_cut(wiring, position, call->filters, error);
    return bv_refuse(
        error, "%s",
        rules->head == BV_HEAD_SCALP
            ? _("This study needs a scalp recording")
            : _("This study needs contacts: add --head intracranial and --electrodes"));
}

static gpointer simulate(guint32 seed, const BvCall *call, gconstpointer rules, GError **error)
{
    return bv_contest_simulate_background(rules, seed, call->filters, error);
}

static gboolean parse_experiments(const BvContestRules *rules, const char *text, guint *chosen,
                                  GError **error)
{
    g_autoptr(GArray) choices = g_array_new(TRUE, TRUE, sizeof(BvChoice));
    for (const BvExperiment *experiment = rules->experiments; experiment->id; experiment++)
        g_array_append_val(choices, (BvChoice){experiment->id});
    return !text ||
           bv_study_parse_experiments((const BvChoice *)choices->data, text, chosen, error);
}

static gboolean hold_contest(const BvContestRules *rules, BvCall *call,
                             const BvStudyOptions *options, GError **error)
{
    g_autoptr(GPtrArray) backgrounds =
        g_ptr_array_new_with_free_func((GDestroyNotify)bv_trial_background_free);
    BvContestRequest request = {rules,
                                backgrounds,
                                call->skull_ratio,
                                call->filters,
                                options->strength > 0 ? options->strength : rules->strength,
                                options->seed,
                                G_MAXUINT,
                                bv_study_show_progress};
    if (call->electrodes && !options->backgrounds)
        return bv_fail(error, BV_ERROR_USAGE, _("--electrodes is for a --background"));
    if (!parse_experiments(rules, options->experiments, &request.experiments, error) ||
        !bv_study_load_backgrounds(call, options,
                                   options->n_cases ? options->n_cases : rules->n_cases,
                                   &(BvBackgroundMaker){cut, simulate, rules}, backgrounds, error))
        return FALSE;
    g_autoptr(BvContest) contest = bv_contest_run(&request, error);
    if (!contest ||
        (call->output &&
         !bv_contest_write(contest, (BvStudyFolder){call->output, options->backgrounds}, error)))
        return FALSE;
    for (guint i = 0; i < contest->refusals->len; i++)
        bv_call_warn(call, contest->refusals->pdata[i]);
    g_autofree char *summary = bv_contest_summarise(contest);
    bv_call_say(call, "%s", summary);
    bv_contest_to_json(contest, call->result);
    return TRUE;
}

gboolean bv_study_shirani(BvCall *call, const BvStudyOptions *options, GError **error)
{
    return hold_contest(&bv_shirani_rules, call, options, error);
}

gboolean bv_study_poster(BvCall *call, const BvStudyOptions *options, GError **error)
{
    return hold_contest(&bv_poster_rules, call, options, error);
}
