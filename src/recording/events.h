/* BIDS events.tsv. */
#pragma once

#include "recording/recording.h"

/* Sorted annotations. The text is the first that a row has of its trial_type, description and
 * value. Rows whose onset is n/a have no place in time, and are left out. */
GArray *bv_events_read(const char *path, GError **error);
/* A sentence on the events that lie outside the recording, with the unit that would bring them
 * inside; NULL if there are none. */
char *bv_events_check_onsets(const GArray *events, const BvRecording *recording);
