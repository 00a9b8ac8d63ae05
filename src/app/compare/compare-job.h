/* One comparison, off the main thread. */
#pragma once

#include "app/jobs.h"
#include "app/viewer.h"
#include "stimulation/compare.h"

/* Completes the request from the viewer, and copies what it points to. `template_path` is for
 * BV_TEMPLATE_GIVEN. The job's result is a BvComparison. */
void bv_compare_job_start(BvJob **slot, BvViewer *viewer, BvCompareRequest request,
                          const char *template_path, BvJobDone done, BvJobTick tick,
                          gpointer owner);
