/* The beamformer's output for one aim. It never changes once made, and any thread may read it. */
#pragma once

#include "inverse/beamformer/beamformer.h"
#include "inverse/beamformer/canceller.h"

typedef struct {
    BvVec3 place;
    BvVec3 orientation; /* zero if it is to be fitted */
    BvMethod method;
} BvAim;

typedef struct {
    BvBeamformer *beamformer;
    BvAim aim;
    BvVec3 orientation;   /* as given, or as fitted; a unit vector */
    BvMatrix *lead_field; /* electrodes × 3 */
    BvMatrix *source;     /* 1 × the epoch's samples, in nA·m */
    BvMatrix *moment;     /* x, y and z × samples, in nA·m */

    double snr;       /* of the source */
    int best_input;   /* the input row with the highest SNR */
    double input_snr; /* that row's */
    double er;        /* snr / input_snr */
    double mean_er;   /* of the projected channels over their own inputs */
    double explained; /* the share of the measured field at the peak, from 0 to 1 */
    double contrast;  /* for bv_chance_of */
} BvBeam;

BvBeam *bv_beam_new(BvBeamformer *beamformer, BvAim aim);
BvBeam *bv_beam_ref(BvBeam *beam);
void bv_beam_unref(BvBeam *beam);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBeam, bv_beam_unref)

/* Rows × 3: times the moment, it gives the projection to the scalp. NaN for rows that have none. */
BvMatrix *bv_beam_projector(const BvBeam *beam, const BvMontage *montage);
/* The part of the source or the moment in an interval, and where it starts. It may have no columns.
 */
BvMatrix *bv_beam_cut(const BvBeam *beam, const BvMatrix *signals, BvInterval interval,
                      double *start_s);

/* The RMS of the 25 ms at the peak over that of the second around it, less 100 ms on each side. */
double bv_snr(const double *samples, int count, int peak, double rate_hz);
