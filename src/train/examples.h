/* Candidates with their features and labels, from real recordings and from scenes. */
#pragma once

#include "base/progress.h"
#include "judge/artefacts.h"
#include "train/scene.h"

typedef struct {
    float features[BV_N_FEATURES];
    float weight; /* 0 if it is neither clearly a discharge nor clearly not */
    gboolean is_discharge;
    gboolean is_known;   /* to be none, unless it is near one that is listed */
    BvArtefact artefact; /* looked for only where a network is tested */
    double time_s;
} BvExample;

/* A lesson is the training examples from one scene or excerpt. */
typedef struct {
    BvSceneKind kind;
    const BvExcerpt *excerpt;
    GArray *examples; /* BvExample, in time order */
    GArray *planted;  /* BvPlanted: the discharges, whether planted or not */
} BvLesson;

/* Of BvLesson. `effort` scales the number of scenes. */
GArray *bv_lessons_make(const BvCorpus *corpus, guint32 seed, double effort,
                        const BvProgress *progress, GError **error);

typedef struct {
    int fold;     /* whose people are left out */
    int left_out; /* a bit for each family of features that is hidden */
    guint32 seed;
    double effort;
} BvFitting;

void bv_network_fit(BvNetwork *network, const GArray *lessons, BvFitting fitting);
