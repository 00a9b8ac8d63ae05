/* Whose work it is, and where it is kept. Any thread may call any of this. */
#pragma once

#include "notebook/work.h"
#include "recording/recording.h"

/* Until it is told its recording, the work is that of the latest notebook of that name, whose
 * corrections may be needed to open the recording at all. From then on it is that recording's
 * alone, and follows it if it is renamed. TRUE if this has changed the corrections: then open the
 * recording again. Call it before changing anything; only the first call has any effect. */
gboolean bv_work_identify(BvWork *work, const BvRecording *recording);
/* Whether a recording that has been opened again, or has grown, is still the work's own. */
gboolean bv_work_recognises(BvWork *work, const BvRecording *recording);

/* A sentence on the work that was saved under this name for another recording; NULL if there is
 * none, or it has been adopted. */
char *bv_work_describe_foreign(BvWork *work);
/* Copies that work as one step, and leaves its notebook as it is. The work's own entries win. */
gboolean bv_work_adopt(BvWork *work, GError **error);

/* A sentence on where the work goes, if that is not beside the recording; or NULL. */
char *bv_work_describe_keeping(BvWork *work);
