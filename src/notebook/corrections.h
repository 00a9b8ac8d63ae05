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

/* These two go with the electrode file, and choosing another forgets them. The space is unknown
 * where that file is trusted; the path may be NULL. */
BvSpace bv_work_space(BvWork *work);
void bv_work_set_space(BvWork *work, BvSpace space);
char *bv_work_mri(BvWork *work);
void bv_work_set_mri(BvWork *work, const char *path);

/* The code of the cap's axes, or BV_AXES_AUTO; NULL in a notebook that has never recorded them. */
char *bv_work_axes(BvWork *work);
/* Named places, or results kept with marks. */
gboolean bv_work_has_places(BvWork *work);
/* One step. Places and kept results are turned by `change`, to stay under their electrodes. */
void bv_work_set_axes(BvWork *work, const char *code, BvTurn change);
/* Turns the recording's cap within the head; or, with NULL, puts it back as it was found. Then open
 * the recording again. */
void bv_work_turn_cap(BvWork *work, const BvRecording *recording, const BvTurn *by);

/* Applies the work's bad channels and corrections, and over them `given` (may be NULL). If
 * `*electrodes` is NULL it is set to the work's electrode file, if that has one; the caller frees
 * it, and wires the recording with it. Saved corrections that no longer fit become a warning. */
BvRecording *bv_work_open_recording(BvWork *work, const char *path, const BvCorrections *given,
                                    BvElectrodes **electrodes, GError **error);
/* "bad channels T3, O1; unit mV", or NULL if the work corrects nothing. */
char *bv_work_describe_corrections(BvWork *work);
