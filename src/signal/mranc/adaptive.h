/* The two adaptive filters: a linear one, and a perceptron. Both learn sample by sample. */
#pragma once

#include "signal/mranc/mranc.h"

typedef struct BvAdaptive BvAdaptive;

/* `mixing` (inputs × sources) turns the `sources`, each of `length` samples, into white inputs. The
 * taps are `spacing` samples apart. `pace` scales the steps: 1 for 200 lessons a second. */
BvAdaptive *bv_adaptive_new(BvMrancSettings settings, const BvMatrix *mixing,
                            const double *const *sources, int length, int spacing, double pace);
void bv_adaptive_free(BvAdaptive *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvAdaptive, bv_adaptive_free)

/* The background at a sample, for a primary whose background has unit size. */
float bv_adaptive_predict(BvAdaptive *filter, int sample);
/* From the error of the last prediction. */
void bv_adaptive_learn(BvAdaptive *filter, float error);
