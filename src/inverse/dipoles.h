/* How many places a field needs, and how probable each place is for each of them. */
#pragma once

#include "inverse/pattern.h"
#include "inverse/posterior.h"

#define BV_MOST_SOURCES 2

typedef enum {
    BV_EXTENT_ONE,
    BV_EXTENT_TWO,
    BV_EXTENT_WIDESPREAD,  /* no one or two places account for it */
    BV_EXTENT_GENERALISED, /* it covers both hemispheres alike */
    /* Only an estimate says these. */
    BV_EXTENT_ARTEFACT,   /* it is not from the brain */
    BV_EXTENT_BOTH_SIDES, /* a rhythm is not clearly larger on either */
    BV_EXTENT_NO_RHYTHM,  /* nothing in the interval stands out to be placed */
} BvExtent;
extern const BvChoice bv_extent_choices[];

typedef struct {
    BvExtent extent;
    int count; /* 2 for two sources; otherwise 1, which for a wide field is its equivalent dipole */
    BvPosterior *posteriors[BV_MOST_SOURCES]; /* the main source's first */
    BvMatrix *precision;                      /* of the field's error */
} BvDipoles;

/* Only a free search of the whole head looks for more than one source. */
BvDipoles *bv_dipoles_new(const BvEpoch *epoch, const BvForward *forward, const BvScope *scope,
                          const BvPattern *pattern);
void bv_dipoles_free(BvDipoles *dipoles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvDipoles, bv_dipoles_free)

/* Rank × (3 · count): the lead fields of several places, side by side. */
BvMatrix *bv_lead_fields(const BvEpoch *epoch, const BvVec3 *places, int count);
