/* What the parsers' tests assert. Whatever these return lives as long as the test. */
#pragma once

#include "recording/recording.h"
#include "recording/samples.h"
#include "support/support.h"

/* Writes a file in the test's folder, takes `bytes`, and gives the path. */
const char *put(const char *name, GString *bytes);
/* Replaces every `old`, which must occur, and gives back `text`. */
GString *edited(GString *text, const char *old, const char *replacement);
/* Takes `text`. */
GString *encoded(GString *text, const char *encoding);

const BvRecording *open_corrected(const char *path, BvCorrections corrections);
const BvRecording *open_file(const char *path);
void expect_refusal(const char *path, const char *words);

double read_sample(const BvRecording *recording, int segment, int channel, gint64 index);
/* Through all its segments, the channel holds `gain` times the sample values. */
void expect_channel(const BvRecording *recording, int channel, double gain);
/* The same for the three sample channels, with their electrodes, rate and length. */
void expect_samples(const BvRecording *recording, double gain);
/* As "0+1 10+0.5": each start and duration. */
void expect_segments(const BvRecording *recording, const char *segments);
/* As "0.5+0 Spike|…": each onset, duration and text. */
void expect_annotations(const GArray *annotations, const char *notes);
void expect_notes(const BvRecording *recording, const char *notes);
/* As "2021-03-17 14:05:09.000000", or NULL. */
void expect_start(const BvRecording *recording, const char *start);
/* NULL for no warning at all. */
void expect_warning(const BvRecording *recording, const char *words);
