#pragma once

#include "signal/processing.h"

#include <stdio.h>

/* `time_s`, then the montage's rows. Where rates differ, a line stands for each time at which any
 * row has a sample, and the other cells are empty. The `cuts` (BvInterval; may be NULL) are left
 * out. Sets `n_lines` to the lines of samples. `processing` may be NULL. */
gboolean bv_csv_export(FILE *stream, const BvProcessing *processing, const BvMontage *montage,
                       BvFilterSettings filters, BvInterval interval, const GArray *cuts,
                       gint64 *n_lines, GError **error);
