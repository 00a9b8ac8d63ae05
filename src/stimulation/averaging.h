/* Events of one kind, brought into step and averaged. */
#pragma once

#include "inverse/estimate.h"
#include "stimulation/snippet.h"

/* How far an event may move to match the others. */
#define BV_ALIGNMENT_SLACK_S 0.05

/* Whether the segment around `time_s` has been recorded whole, wherever alignment moves it. */
gboolean bv_event_is_whole(const BvRecording *recording, double time_s);

/* Woody's method: moves each of `times_s` (at least one, all whole) to where it best matches the
 * average of the others, and then all of them to that average's peak. Gives that average of
 * sharp, standardised snippets: rows × an odd number of samples, with the peak in the middle. */
BvMatrix *bv_events_align(BvEventSource source, GArray *times_s, const BvProgress *progress,
                          GError **error);

typedef struct {
    BvWaveform waveform; /* µV over BV_SEGMENT_S, with the events' time at count / 2 */
    char *channel;       /* on which the average is largest there */
} BvMeanWave;

gboolean bv_mean_wave_build(BvMeanWave *mean, BvEventSource source, BvFilterSettings filters,
                            const GArray *times_s, const BvProgress *progress, GError **error);
void bv_mean_wave_clear(BvMeanWave *mean);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvMeanWave, bv_mean_wave_clear)
