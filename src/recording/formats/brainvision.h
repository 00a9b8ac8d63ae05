/* BrainVision: a header (.vhdr), markers (.vmrk) and samples (.eeg or .dat). */
#pragma once

#include "recording/formats/ini.h"
#include "recording/formats/raw.h"

/* Splits "name,reference,…" in place into `count` trimmed fields; those not there are "". */
void bv_brainvision_split(char *text, char **fields, int count);
gboolean bv_brainvision_read_markers(BvRecording *recording, const char *path, GError **error);
gboolean bv_brainvision_read_text(BvRecording *recording, BvIni *header, const char *path,
                                  GError **error);
/* Sets each channel's prefilter, where the header lists it. */
void bv_brainvision_read_filters(BvRecording *recording);
