/* All of the window's work off the main thread. Call these functions on the main thread.
 *
 * A job belongs to a GObject, its owner, which keeps it in a slot: a `BvJob *` that is NULL
 * whenever no job is in hand. Disposing of the owner cancels the job. */
#pragma once

#include "base/progress.h"

typedef struct BvJob BvJob;

/* `done` may steal the result and the error. What it leaves is freed. */
typedef struct {
    gpointer data;
    gpointer result;
    GError *error;
} BvJobOutcome;

typedef void (*BvJobDone)(gpointer owner, BvJobOutcome *outcome);
typedef void (*BvJobTick)(gpointer owner, double share);

/* Only `work` is required, and only it runs off the main thread. */
typedef struct {
    gpointer (*work)(gpointer data, const BvProgress *progress, GError **error);
    BvJobDone done; /* never for a cancelled job; the slot is empty by then */
    GDestroyNotify free_data, free_result;
    BvJobTick tick; /* a few times a second while the job is in hand */
    /* It keeps its owner alive, cannot be cancelled, and needs no slot. */
    gboolean must_finish;
} BvJobKind;

/* Cancels the job in `slot`, and starts this one without waiting for that to end. Copies `kind`,
 * and takes `data`, which must hold all that the work uses. */
void bv_job_start(BvJob **slot, const BvJobKind *kind, gpointer owner, gpointer data);
/* Empties the slot, which may be empty already. */
void bv_job_cancel(BvJob **slot);

/* From 0 to 1, as the work last reported; 0 for NULL. */
double bv_job_share(const BvJob *job);
/* The work may be using it. */
gpointer bv_job_data(const BvJob *job);

/* Runs the main loop until every job has ended, the cancelled ones and any that they start too.
 * None may run at exit, when the numerical libraries free their memory. */
void bv_jobs_wait(void);
