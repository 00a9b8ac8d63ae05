/* What tells one recording from another: digests of the rises and falls of its samples, in short
 * probes ever further from the start. No header, name, date, unit or rate goes into it, and a
 * recording that grows only adds probes. Notebooks store it, so the recipe must never change. */
#pragma once

#include "recording/recording.h"

/* Hexadecimal text; empty if there are too few samples for a probe. */
char *bv_fingerprint_of(const BvRecording *recording);
/* Whether `present` is of the same recording as `earlier`, which may since have grown, or lost up
 * to about half of its length. */
gboolean bv_fingerprint_matches(const char *earlier, const char *present);
