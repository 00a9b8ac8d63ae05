/* The channels that record the heart or the eyes themselves. */
#pragma once

#include "recording/recording.h"

typedef enum { BV_WITNESS_NONE, BV_WITNESS_ECG, BV_WITNESS_EOG } BvWitnessKind;

/* None for a channel that is bad, or too slow to show a QRS complex. */
BvWitnessKind bv_witness_kind(const BvChannel *channel);
