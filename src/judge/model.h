/* The learnt part of a judgement: small perceptrons, each trained without some of the people, vote.
 * A model never changes once made, and any thread may use it. */
#pragma once

#include "base/json.h"
#include "judge/features.h"

/* Raise it when the features or the layers change, so that older models are refused. */
#define BV_MODEL_VERSION 1

#define BV_MOST_NETWORKS 5
#define BV_FIRST_UNITS 40
#define BV_SECOND_UNITS 16

/* Two layers of rectifiers. Weights are inputs × units. */
typedef struct {
    float first[BV_N_FEATURES * BV_FIRST_UNITS], first_bias[BV_FIRST_UNITS];
    float second[BV_FIRST_UNITS * BV_SECOND_UNITS], second_bias[BV_SECOND_UNITS];
    float last[BV_SECOND_UNITS], last_bias;
} BvNetwork;

#define BV_N_WEIGHTS ((int)(sizeof(BvNetwork) / sizeof(float)))

typedef struct {
    char *name;        /* its file's; NULL for the one that Beamview comes with */
    JsonObject *about; /* its seed, data, licences and results, which only people read */
    int n_networks;
    BvNetwork networks[BV_MOST_NETWORKS];
} BvModel;

/* With no networks. */
BvModel *bv_model_new(void);
BvModel *bv_model_read(const char *path, GError **error);
/* The text of its file. */
GBytes *bv_model_to_bytes(const BvModel *model);
void bv_model_free(BvModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvModel, bv_model_free)

/* The one that Beamview comes with, unless bv_model_use has named another. */
const BvModel *bv_model_in_use(void);
/* For the rest of the process; before any judging starts. */
gboolean bv_model_use(const char *path, GError **error);

/* The logarithm of the odds for a discharge. */
float bv_network_run(const BvNetwork *network, const float *features);
/* From 0 to 1; log odds of 0 give 0.5. */
double bv_score_of_odds(double log_odds);
double bv_model_score(const BvModel *model, const float *features);
