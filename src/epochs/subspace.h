/* The channels that an epoch uses, and an orthonormal basis of what they can show. */
#pragma once

#include "epochs/samples.h"
#include "head/head.h"
#include "signal/montage.h"

/* More than this cost time, and add nothing that a source in the brain could make. */
#define BV_MOST_SCALP_COMPONENTS 64
#define BV_MOST_CONTACTS 96

typedef struct {
    BvWiring *wiring; /* the head's, less the leads that are flat or too far from the wave */
    int *leads;       /* for each of its leads: the index in the head's wiring */
    int *electrodes;  /* likewise */
    BvMontage *input;
    BvMatrix *derivation; /* input rows × the head's electrodes */
    BvMatrix *from_leads; /* input rows × the head's leads */
    BvMatrix *basis;      /* rank × input rows */
    BvMatrix *mixing;     /* rank × the head's electrodes: from a model's potentials to the data */
    BvMatrix *unmixing;   /* its pseudo-inverse */
} BvSubspace;

/* Sets `data` to the samples in its basis: rank × columns. Adds to `warnings` what it left out. */
BvSubspace *bv_subspace_new(const BvHead *head, const BvSamples *samples, BvInput input,
                            BvMatrix **data, GPtrArray *warnings, GError **error);
void bv_subspace_free(BvSubspace *subspace);

/* Its own electrodes' potentials, each group against its mean: from rows for the head's leads, and
 * from a model's rows for the head's electrodes. */
BvMatrix *bv_subspace_measured(const BvSubspace *subspace, const BvMatrix *leads);
BvMatrix *bv_subspace_modelled(const BvSubspace *subspace, const BvMatrix *potentials);
