/* A head that differs from the solver's as a real one would, so that planted sources are a fair
 * test. On the scalp its skull ratio is 30. Under the skull its tissue conducts 1.5
 * times as well along one axis. Every electrode lies a little away from where it is believed to be.
 */
#pragma once

#include "head/head.h"

/* Electrodes × 1: the µV of 1 nA·m. One `seed` is one such head. */
BvMatrix *bv_other_head_field(const BvHead *head, guint32 seed, BvVec3 place, BvVec3 orientation);
