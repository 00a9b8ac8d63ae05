/* Saving samples, as `export` and `enhance` do. Each adds what it wrote to the call's result. */
#pragma once

#include "base/output.h"
#include "cli/call.h"
#include "writers/edf-writer.h"

/* Fails unless -o names a CSV, an EDF or a BDF. */
gboolean bv_samples_check_output(const BvCall *call, GError **error);
/* Gives the finished draft, for the caller to commit. */
BvOutput *bv_samples_draft_csv(BvCall *call, const BvEdfRequest *request, GError **error);
BvEdfReport *bv_samples_write_edf(BvCall *call, const BvEdfRequest *request, GError **error);
