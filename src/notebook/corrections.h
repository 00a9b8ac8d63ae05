/* Opening a recording as the reader has corrected it. */
#pragma once

#include "notebook/work.h"
#include "recording/electrodes/electrodes.h"
#include "recording/recording.h"

/* The scalp, unless the reader has chosen otherwise. */
BvHeadKind bv_work_head(BvWork *work);
/* One step for the head and its electrode file, which may be NULL. Then open the recording again.
 */
void bv_work_set_head(BvWork *work, BvHeadKind head, const char *electrode_file);

/* Applies the work's bad channels and corrections, and over them `given` (may be NULL). If
 * `*electrodes` is NULL it is set to the work's electrode file, if that has one; the caller frees
 * it, and wires the recording with it. Saved corrections that no longer fit become a warning. */
BvRecording *bv_work_open_recording(BvWork *work, const char *path, const BvCorrections *given,
                                    BvElectrodes **electrodes, GError **error);
/* "bad channels T3, O1; unit mV", or NULL if the work corrects nothing. */
char *bv_work_describe_corrections(BvWork *work);
