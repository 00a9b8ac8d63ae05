/* The labelled stretches of the recordings, held in memory, and split into folds by person. */
#pragma once

#include "judge/model.h"
#include "train/labels.h"

typedef struct {
    const BvLabelled *labelled;
    int fold;
    double share;        /* of its person's excerpts */
    BvInterval interval; /* within one segment */
    double reviewed_s;
    GArray *discharges_s; /* double: those in the interval */
    BvSensors *sensors;   /* of the recording */
    double rate_hz;
    BvMatrix *potentials; /* the sensors' electrodes × samples, from the interval's start */
} BvExcerpt;

typedef struct {
    GArray *excerpts; /* BvExcerpt */
    int n_people, n_folds;
} BvCorpus;

#define BV_EXCERPT(corpus, i) (&g_array_index((corpus)->excerpts, BvExcerpt, i))

/* `labelled` must outlive it. Fails unless each fold leaves discharge-free time to learn from. */
BvCorpus *bv_corpus_new(const GPtrArray *labelled, guint32 seed, GError **error);
void bv_corpus_free(BvCorpus *corpus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvCorpus, bv_corpus_free)
