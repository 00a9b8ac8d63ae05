/* A judgement in plain words. None of them is a diagnosis. */
#include "base/error.h"
#include "judge/judgement.h"

const BvChoice bv_verdict_choices[] = {{"uncertain", N_("Uncertain")},
                                       {"discharge-like", N_("Discharge-like")},
                                       {"background", N_("Like the background")},
                                       {"artefact", N_("Artefact")},
                                       {NULL, NULL}};

const BvChoice bv_artefact_choices[] = {{"none", N_("none")},
                                        {"blink", N_("blink")},
                                        {"eye-movement", N_("eye movement")},
                                        {"heartbeat", N_("heartbeat")},
                                        {"pop", N_("electrode pop")},
                                        {"muscle", N_("muscle")},
                                        {"movement", N_("movement")},
                                        {NULL, NULL}};

char *bv_judgement_say(BvJudgement judgement)
{
    const char *kind = _(bv_artefact_choices[judgement.artefact.kind].title);
    if (judgement.verdict == BV_VERDICT_ARTEFACT)
        return g_strdup_printf(_("Artefact: %s"), kind);
    if (judgement.artefact.kind)
        return g_strdup_printf(_("Uncertain: %s?"), kind);
    return g_strdup(isnan(judgement.score) ? _("Cannot be judged")
                                           : _(bv_verdict_choices[judgement.verdict].title));
}

char *bv_artefact_say(BvArtefact artefact)
{
    switch (artefact.kind) {
    case BV_ARTEFACT_BLINK:
    case BV_ARTEFACT_EYE_MOVEMENT:
        return g_strdup(artefact.is_confirmed
                            ? _("The EOG channel shows the same wave, and larger.")
                            : _("The wave looks like a blink or an eye movement."));
    case BV_ARTEFACT_HEARTBEAT:
        return g_strdup(artefact.is_confirmed
                            ? _("The wave comes with every beat of the ECG.")
                            : _("The wave is brief, and comes as regularly as a heartbeat."));
    case BV_ARTEFACT_POP:
        return g_strdup_printf(_("The wave sits on %s alone, as an electrode artefact would."),
                               artefact.electrode);
    case BV_ARTEFACT_MUSCLE:
        return g_strdup_printf(_("The wave is part of fast activity at %s, as from a muscle."),
                               artefact.electrode);
    case BV_ARTEFACT_MOVEMENT:
        return g_strdup(_("Neighbouring electrodes swing apart, as when the leads are moved."));
    default:
        return NULL;
    }
}
