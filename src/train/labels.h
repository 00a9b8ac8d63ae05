/* What is known of the recordings that a model is trained on. docs/training.md has the list's
 * format. */
#pragma once

#include "base/interval.h"
#include "signal/wiring.h"

typedef struct {
    char *path;
    const char *person, *data_set, *licence; /* interned */
    GArray *discharges_s, *mimics_s;         /* double: peaks */
    GArray *reviewed;                        /* BvInterval in which every discharge is listed */
    BvWiring *wiring;
} BvLabelled;

/* Of BvLabelled. Each recording is opened with its saved corrections, and gains the suggestions
 * that were accepted and rejected in it. */
GPtrArray *bv_labels_read(const char *list_path, GError **error);

/* Whether any of the times lies within `reach_s`. */
gboolean bv_times_near(const GArray *times_s, double time_s, double reach_s);
gboolean bv_labelled_is_reviewed(const BvLabelled *labelled, double time_s);
