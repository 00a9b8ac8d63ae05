/* The beamformer's output for one aim. It never changes once made, and any thread may read it. */
#pragma once

#include "inverse/beamformer/beamformer.h"
#include "inverse/beamformer/canceller.h"

typedef struct {
    BvVec3 place;
    BvVec3 orientation; /* zero if it is to be fitted */
    BvMethod method;
    gboolean is_estimate; /* `place` is set to the estimate's, and `auto` passes all its sources */
    int region;           /* within which `place` was sought, if it was; otherwise BV_NO_REGION */
} BvAim;

typedef struct {
    BvBeamformer *beamformer;
    BvAim aim;
    int n_places;
    BvVec3 places[BV_MOST_SOURCES]; /* the aim's first */
    BvVec3 orientation;             /* at the aim: as given, or as fitted; a unit vector */
    double share;                   /* of the wave that `auto` lets through; 1 for other methods */

    /* The projection to the electrodes is fields × courses. The courses span the stretch that was
     * read around the wave, or a second if they are of an average. */
    BvMatrix *fields; /* the head's electrodes × components; not re-referenced */
    BvStretch courses;
    BvMatrix *source; /* 1 × the same samples, in nA·m */
    BvMatrix *moment; /* x, y and z × those samples, at the aim */
    int peak;         /* the wave's sample */

    double snr;       /* of the source */
    int best_input;   /* the input row with the highest SNR */
    double input_snr; /* that row's */
    double er;        /* snr / input_snr */
    double mean_er;   /* of the projected channels over their own inputs */
    double explained; /* by its places; see bv_explained */
    double contrast;  /* for bv_chance_of */
} BvBeam;

BvBeam *bv_beam_new(BvBeamformer *beamformer, BvAim aim);
BvBeam *bv_beam_ref(BvBeam *beam);
void bv_beam_unref(BvBeam *beam);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBeam, bv_beam_unref)

static inline const BvEpoch *bv_beam_epoch(const BvBeam *beam)
{
    return beam->beamformer->epoch;
}

/* Whether the beam shows the estimate, and that names no place. */
static inline gboolean bv_beam_is_widespread(const BvBeam *beam)
{
    return beam->aim.is_estimate && !bv_estimate_is_focal(beam->beamformer->estimate);
}

/* Rows × components: times the courses, it gives the projection in a montage. NaN for rows that
 * have none. */
BvMatrix *bv_beam_projector(const BvBeam *beam, const BvMontage *montage);
/* The part of its courses, source or moment in an interval, at the recording's own rate, and where
 * that starts. It may have no columns. */
BvMatrix *bv_beam_cut(const BvBeam *beam, const BvMatrix *signals, BvInterval interval,
                      double *start_s);

/* The RMS of the 25 ms at the peak over that of the second around it, less 100 ms on each side. */
double bv_snr(const double *samples, int count, int peak, double rate_hz);
