/* The events.tsv beside a recording, on that recording's time axis. */
#pragma once

#include "recording/parser.h"

/* A BvCompanionParser. Adds the events to the notes, without those that repeat one. */
gboolean bv_bids_read_events(BvRecording *recording, const char *path, GError **error);
