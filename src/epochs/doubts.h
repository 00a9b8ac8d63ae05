/* What is known of a wave before any source is fitted to it. */
#pragma once

#include "judge/judgement.h"

/* Judges the waves at `times_s`. Where the model cannot be asked, only the field of `moment` is
 * looked at. Adds a sentence for an artefact. */
gboolean bv_doubts_judge(BvJudgement *judgement, BvWiring *wiring, const GArray *times_s,
                         const BvFieldMoment *moment, GPtrArray *warnings, GError **error);
/* Adds a sentence for contacts that cannot tell places apart. */
void bv_doubts_about_contacts(const BvWiring *wiring, GPtrArray *warnings);
