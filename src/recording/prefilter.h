/* The filters that a channel had passed before it was stored. */
#pragma once

#include "recording/recording.h"

/* From words such as "HP:0.1Hz LP:75Hz N:50Hz", as EDF+ suggests and recorders vary them. */
void bv_channel_set_prefilter(BvChannel *channel, const char *text);
/* What is left after both: the narrower band, and `later`'s notch if it has one. */
BvFilterSettings bv_prefilter_narrow(BvFilterSettings earlier, BvFilterSettings later);
