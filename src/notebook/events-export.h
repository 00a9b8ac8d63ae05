/* Marks as BIDS events.tsv, which bv_events_read takes back. */
#pragma once

#include "notebook/timeline.h"
#include "recording/recording.h"

/* Kept results and findings get columns of their own. Never writes over the recording or its
 * companions. */
gboolean bv_events_export(const BvTimeline *timeline, const BvRecording *recording,
                          const char *path, GError **error);
