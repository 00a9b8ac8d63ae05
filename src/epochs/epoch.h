/* The EEG around one event, reduced to its true rank, with the background that goes with it. */
#pragma once

#include "epochs/background.h"
#include "signal/traces.h"

#define BV_BEAMFORMER_ELECTRODES 5 /* at the least */

typedef enum { BV_INPUT_REFERENTIAL, BV_INPUT_BIPOLAR } BvInput;
extern const BvChoice bv_input_choices[];

typedef struct {
    double time_s;
    BvFilterSettings filters;
    BvInput input;
    BvInterval background; /* of length 0 for the time around the event */
    gboolean snaps;        /* a click: see bv_beamformer_new */
} BvEpochRequest;

typedef struct {
    BvEpochRequest request; /* its time moved to a sample */
    BvWiring *wiring;       /* without the channels that are flat here */
    int n_flat;             /* channels left out for that */
    BvMontage *input;
    BvMatrix *channels;   /* input rows × samples, each less its mean */
    BvMatrix *derivation; /* input rows × electrodes */
    BvStretch stretch;    /* the channels in an orthonormal basis of their true rank */
    BvMatrix *mixing;     /* rank × electrodes: the same basis, for scalp potentials */
    int peak;             /* the event's sample */
    BvBackground *background;
    BvMatrix *covariance; /* of the background */
} BvEpoch;

/* Whether the event is so near an end of the recording, or a gap, that part of it is missing. */
gboolean bv_epoch_is_cut_off(const BvEpoch *epoch);

BvEpoch *bv_epoch_read(BvWiring *wiring, const BvEpochRequest *request, GError **error);
void bv_epoch_free(BvEpoch *epoch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvEpoch, bv_epoch_free)
