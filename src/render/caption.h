/* What the captions of all figures share. */
#pragma once

#include "dsp/filter.h"
#include "recording/recording.h"

/* "PATIENT, FILE. ", or nothing unless the patient is to be named: a file's name often does that.
 */
char *bv_caption_identity(const BvRecording *recording, gboolean names_patient);
/* "Processed: eye artefacts reduced"; NULL if none are reduced. */
char *bv_caption_processed(BvFilterSettings filters);
