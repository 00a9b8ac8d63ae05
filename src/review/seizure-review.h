/* Suggested seizures, with what the reader has made of them. */
#pragma once

#include "detect/seizures.h"
#include "notebook/seizure-decisions.h"

typedef struct {
    BvSeizure suggested;
    BvDecision decision;
    BvInterval span; /* its mark's if it is accepted; otherwise as suggested */
} BvReviewedSeizure;

#define BV_SEIZURE(reviewed, i) (&g_array_index(reviewed, BvReviewedSeizure, i))

/* Of BvReviewedSeizure, from an array of BvSeizure. */
GArray *bv_seizures_review(const GArray *seizures, BvWork *work);
/* The one whose span, or suggested span, holds this time; otherwise −1. */
int bv_seizures_at(const GArray *reviewed, double time_s);
/* Moves its onset and end, which accepts it. Fails unless the span lies in the recording, lasts a
 * second, and keeps a part of the suggestion. */
gboolean bv_seizure_move(const BvReviewedSeizure *seizure, BvInterval span,
                         const BvRecording *recording, BvWork *work, GError **error);
/* Such as "From 6 to 3.5 Hz, largest in F8-T4". */
char *bv_seizure_describe(const BvSeizure *seizure);
