/* Opening a recording, with the reader's corrections, on a worker thread. */
#pragma once

#include "app/jobs.h"
#include "notebook/work.h"
#include "recording/file-watch.h"
#include "signal/first-look.h"

typedef struct {
    BvWork *work;
    GError *work_problem;     /* why the saved work could not be read, or NULL */
    BvElectrodes *electrodes; /* NULL for the built-in sites */
    BvWiring *wiring;
    BvFileWatch *watch; /* NULL for the demo */
    GPtrArray *notices;
    GArray *suspects; /* BvSuspect; may be NULL */
    BvFirstLook first_look;
    gboolean may_grow; /* it was written to a moment ago */
} BvOpening;

/* The job's result is a BvOpening. A NULL `path` is the demo, and a NULL `work` is read from beside
 * the recording. `rate_hz`, if not 0, becomes a correction. `is_growing` as in BvCorrections. */
void bv_opening_start(BvJob **slot, const char *path, BvWork *work, double rate_hz,
                      gboolean is_growing, BvJobDone done, gpointer owner);
/* Takes in the records that a live file has gained. FALSE, perhaps with an error, if there are
 * none. */
gboolean bv_opening_grow(BvOpening *opening, GError **error);
void bv_opening_free(BvOpening *opening);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvOpening, bv_opening_free)
