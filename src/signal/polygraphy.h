/* The channels that record the heart, the eyes or a muscle themselves. */
#pragma once

#include "recording/recording.h"

typedef enum {
    BV_POLYGRAPHY_ECG,
    BV_POLYGRAPHY_EOG,
    BV_POLYGRAPHY_EMG,
    BV_POLYGRAPHY_NONE
} BvPolygraphy;

BvPolygraphy bv_polygraphy_of(BvChannelKind kind, const char *label);
/* Of an ECG or EOG channel that is good, and fast enough to show a QRS complex; otherwise none. */
BvPolygraphy bv_witness_kind(const BvChannel *channel);
