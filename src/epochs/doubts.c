#include "epochs/doubts.h"

#include "base/error.h"
#include "recording/electrodes/array-shape.h"

gboolean bv_doubts_judge(BvJudgement *judgement, BvWiring *wiring, const GArray *times_s,
                         const BvFieldMoment *moment, GPtrArray *warnings, GError **error)
{
    judgement->score = NAN;
    if (times_s->len > 0 && bv_judge_check(wiring, NULL) &&
        !bv_judge(judgement, wiring, (const double *)times_s->data, (int)times_s->len, error))
        return FALSE;
    if (isnan(judgement->score))
        *judgement = bv_judgement_of(NAN, bv_artefact_of_field(moment));
    BvArtefact artefact = judgement->artefact;
    if (artefact.kind && wiring->contacts)
        g_ptr_array_add(
            warnings, g_strdup_printf(
                          _("The wave sits on %s alone: a source right beside it, or an artefact."),
                          artefact.electrode));
    else if (artefact.kind)
        g_ptr_array_add(warnings, bv_artefact_say(artefact));
    return TRUE;
}

static gboolean has_one_line(const BvWiring *wiring)
{
    if (!wiring->contacts)
        return FALSE;
    int array = bv_implant_find(wiring->implant, wiring->names[0])->array;
    for (int i = 1; i < wiring->n_electrodes; i++)
        if (bv_implant_find(wiring->implant, wiring->names[i])->array != array)
            return FALSE;
    return bv_points_form_line(wiring->contacts, wiring->n_electrodes);
}

void bv_doubts_about_contacts(const BvWiring *wiring, GPtrArray *warnings)
{
    if (has_one_line(wiring))
        g_ptr_array_add(
            warnings,
            g_strdup(_("One line of contacts cannot tell on which side of it a source lies.")));
}
