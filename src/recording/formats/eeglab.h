/* The parts of the EEGLAB parser. */
#pragma once

#include "recording/formats/mat.h"

/* Both come after the channels have their labels. */
void bv_eeglab_read_positions(BvRecording *recording, const BvMat *mat);
void bv_eeglab_read_reference(BvRecording *recording, const BvMat *mat);
