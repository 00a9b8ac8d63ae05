/* The EEG of a request, made ready for any analysis: its samples in an orthonormal basis, the
 * wave's repeats, the background, and the judgement of the wave. It never changes once made, and
 * any thread may read it. */
#pragma once

#include "epochs/doubts.h"
#include "epochs/matched-filter.h"
#include "epochs/repeats.h"
#include "epochs/rhythm.h"
#include "epochs/subspace.h"

/* The second in which SNR is measured stays out of the background, so that a filter's gain is not a
 * fit to that second. */
#define BV_EVENT_REACH_S 0.5
#define BV_SEGMENT_S 0.5 /* around each wave, for a scan */

typedef struct {
    BvHead *head;
    BvSubspace *subspace;
    BvTimebase *timebase;
    BvMatrix *data; /* rank × columns */

    /* The columns of the waves' peaks (int): first those that were asked about, then their repeats.
     * There are none for an interval. */
    GArray *waves;
    int n_asked;
    int n_subjects;      /* the first so many waves are what is analysed, as their average */
    double time_s;       /* of the first wave, or the interval's middle */
    BvInterval interval; /* if there are no waves */

    /* Of an interval of over 2 s, whether it stands out or not; or the one that a single wave is a
     * cycle of. Otherwise NULL. */
    BvRhythm *rhythm;

    BvBackground *background;
    gboolean is_background_chosen;
    BvMatrix *covariance; /* of the background */

    /* The subject as measured, for a second on each side of `time_s`, or over the interval. */
    BvStretch channels;   /* the input's rows */
    BvStretch potentials; /* the subspace's electrodes */
    int peak;             /* the sample of `time_s` in both */

    /* For waves alone. The matched filters see the data less the repeats of a single wave. */
    BvMatrix *spectrum;
    BvBandModel *model;
    BvMatchedFilter filters[BV_N_PEAK_WIDTHS];

    BvMatrix *row; /* 1 × rank: what the clicked row shows of the data; NULL if there is none */
    BvJudgement judgement; /* uncertain for an interval */
    gboolean is_cut_off;   /* a wave is so near an end or a gap that part of it is missing */
    GPtrArray *warnings;   /* sentences */
} BvEpoch;

#define BV_WAVE(epoch, i) g_array_index((epoch)->waves, int, i)

/* It fails unless `purpose` ("The beamformer") gets `least_rank` independent channels. `progress`
 * may be NULL. */
BvEpoch *bv_epoch_new(BvHead *head, const BvEpochRequest *request, int least_rank,
                      const char *purpose, const BvProgress *progress, GError **error);
void bv_epoch_free(BvEpoch *epoch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvEpoch, bv_epoch_free)

static inline int bv_epoch_count_repeats(const BvEpoch *epoch)
{
    return (int)epoch->waves->len - epoch->n_asked;
}

static inline gboolean bv_epoch_has_rhythm(const BvEpoch *epoch)
{
    return epoch->rhythm && epoch->rhythm->stands_out;
}

/* The mean over the subjects of signals that run beside the data, `before_s` to `after_s` around
 * their peaks. */
BvMatrix *bv_epoch_average(const BvEpoch *epoch, const BvMatrix *signals, double before_s,
                           double after_s);
/* Rank × 3: the lead field of a place, as the data see it. */
BvMatrix *bv_epoch_lead_field(const BvEpoch *epoch, BvVec3 place);
