/* Every montage by its name: the standard ones, the source montage, and the reader's own. */
#pragma once

#include "head/head.h"
#include "signal/own-montage.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

typedef struct {
    BvWiring *wiring;
    const BvHead *head; /* the wiring's; it and the rest serve the source montage alone */
    BvFilterSettings filters;
    const GArray *places; /* the reader's own; may be NULL */
} BvMontageInputs;

/* A built-in one has the ECG, EOG and EMG channels under its EEG. */
BvMontage *bv_montage_named(const char *id, const BvMontageInputs *inputs, GError **error);

typedef struct {
    char *id, *title; /* the title is translated */
    gboolean is_own;
} BvMontageName;

/* Of BvMontageName: those that this head can have, under their titles there, the built-in ones
 * first. Never NULL: if the reader's own cannot be read, it lists the rest and sets `problem`. */
GArray *bv_montages_list(BvHeadKind head, GError **problem);
