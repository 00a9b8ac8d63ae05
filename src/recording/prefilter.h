/* The filters that a channel had passed before it was stored. */
#pragma once

#include "recording/recording.h"

/* From words such as "HP:0.1Hz LP:75Hz N:50Hz", as EDF+ suggests and recorders vary them. */
void bv_channel_set_prefilter(BvChannel *channel, const char *text);
/* What is left after both: the narrower band, and `later`'s notch if it has one. */
BvFilterSettings bv_prefilter_narrow(BvFilterSettings earlier, BvFilterSettings later);
/* The narrowest band that any EEG channel was recorded in. */
BvFilterSettings bv_prefilter_of_eeg(const BvRecording *recording);
/* For a caption: `filters` at that rate, and the recorded band if that is the narrower. */
char *bv_prefilter_caption(const BvRecording *recording, BvFilterSettings filters, double rate_hz);
