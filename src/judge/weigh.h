/* The judgement of a block's candidates, for those that go through a whole recording. */
#pragma once

#include "judge/judgement.h"
#include "judge/model.h"

/* From the ECG and EOG channels if there are any, and from the wave itself. */
BvArtefact bv_artefact_at(const BvAnalysis *analysis, BvCandidate candidate);
/* A candidate that scores under BV_LOWEST_SCORE is not asked whether it is an artefact. */
BvJudgement bv_judge_candidate(const BvAnalysis *analysis, BvCandidate candidate);
