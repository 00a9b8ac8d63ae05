/* Trains a model on labelled recordings, and on scenes that are made from them. Each of its
 * networks is tested on people left out of its training, which sets the default threshold. */
#pragma once

#include "train/results.h"

typedef struct {
    guint32 seed;
    double effort;       /* 1 for the usual number of scenes and steps */
    double false_alarms; /* a minute, at a score of BV_DEFAULT_THRESHOLD */
} BvTrainingRequest;

typedef struct {
    BvTrainingRequest request;
    GPtrArray *labelled;
    BvCorpus *corpus;
    GArray *lessons;
} BvTraining;

/* Reads the list and the recordings, and makes the examples. */
BvTraining *bv_training_new(const char *list_path, BvTrainingRequest request,
                            const BvProgress *progress, GError **error);
void bv_training_free(BvTraining *training);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvTraining, bv_training_free)

/* Blind to the families of features whose bits `left_out` has. */
BvModel *bv_training_fit(const BvTraining *training, int left_out);
/* Of BvResults: for each data set, and last for all. */
GArray *bv_training_test(const BvTraining *training, const BvModel *model);
/* The network that was trained without one fold's people, as a model that names them. */
BvModel *bv_training_fold(const BvTraining *training, const BvModel *model, int fold);
