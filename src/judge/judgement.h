/* Is it a discharge? The one judgement of a wave, which the click and the detector share. It
 * applies its own filters, so the reader's settings do not change it. It is no diagnosis. */
#pragma once

#include "judge/artefacts.h"

/* The detector meets every wave, and a reader clicks only doubtful ones, so a suggestion needs
 * more than the verdict does. So does a wave with an artefact's signs. */
#define BV_DEFAULT_THRESHOLD 0.5
#define BV_DISCHARGE_LIKE_SCORE 0.35
#define BV_UNCERTAIN_SCORE 0.2
#define BV_LOWEST_SCORE 0.03   /* the detector keeps no candidate under it */
#define BV_JUDGED_WITHIN_S 0.1 /* of a click */

typedef enum {
    BV_VERDICT_UNCERTAIN,
    BV_VERDICT_DISCHARGE_LIKE,
    BV_VERDICT_BACKGROUND,
    BV_VERDICT_ARTEFACT,
} BvVerdict;
extern const BvChoice bv_verdict_choices[];

typedef struct {
    BvVerdict verdict;
    double score;        /* from 0 to 1; it is no probability. NaN if the model cannot be asked */
    BvArtefact artefact; /* with an uncertain verdict, it is only suspected */
} BvJudgement;

/* Fails with the cause if the model knows no such recording: it is intracranial, too slow, or has
 * too few electrodes. */
gboolean bv_judge_check(const BvWiring *wiring, GError **error);

/* Weighs the model's score, which may be NaN, against what the wave looks like. */
BvJudgement bv_judgement_of(double score, BvArtefact artefact);

/* Of the waves at these times together; a few that are evenly spread stand for many. The score is
 * NaN where too little around them is usable. The wiring has passed bv_judge_check. */
gboolean bv_judge(BvJudgement *judgement, BvWiring *wiring, const double *times_s, int count,
                  GError **error);

/* "Discharge-like", "Artefact: heartbeat", "Uncertain: may be a blink" */
char *bv_judgement_say(BvJudgement judgement);
/* A sentence on what makes it an artefact; NULL if nothing does. */
char *bv_artefact_say(BvArtefact artefact);

/* The score from which a wave with these signs of an artefact, or none, is discharge-like. */
double bv_discharge_like_score(BvArtefact artefact);
