/* The time of day, which a recording can have without a date. */
#pragma once

#include "recording/recording.h"

/* The first sample's time: `start`, or else a time whose date means nothing; or NULL. Borrowed. */
GDateTime *bv_recording_clock(const BvRecording *recording);
