#include "judge/heartbeat.h"
#include "judge/weigh.h"

#define RATE BV_DETECTOR_RATE_HZ
#define AROUND (RATE / 4)

#define EOG_OVER_EEG 1.2
#define EOG_CORRELATION 0.8
#define SAME_FIELD 0.8
#define FRONTMOST 0.45 /* of the way from the head's centre to the nose */

#define HAT_GAIN 1.84         /* at a Mexican hat's own frequency: 2√(2π)/e */
#define LEAST_FAST_SHARE 0.45 /* of the electrode's RMS there */
#define FAST_OVER_USUAL 2.5   /* times the median electrode's */
#define MOST_CREST 3.5        /* the wave over the fast RMS around it */

/* At the median electrode. */
static double usual_size(const BvScale *scale)
{
    double variances[BV_MOST_SENSORS];
    for (int i = 0; i < scale->covariance->rows; i++)
        variances[i] = BV_AT(scale->covariance, i, i);
    return sqrt(bv_quantile(scale->covariance->rows, variances, 0.5));
}

static double rms_around(const BvMatrix *signals, int row, int sample)
{
    G_STATIC_ASSERT(AROUND <= BV_BLOCK_EDGE);
    const double *first = &BV_AT(signals, row, sample - AROUND);
    int count = 2 * AROUND;
    return sqrt(bv_dot(count, first, first) / count);
}

/* A frontal discharge reaches the EOG too, but smaller than on the scalp. */
static gboolean shows_in_eog(const BvBlock *block, int top, double height, int sample)
{
    for (int i = 0; block->eog && i < block->eog->rows; i++) {
        g_autoptr(BvMatrix) eye = bv_matrix_slice(block->eog, i, 1, sample - AROUND, 2 * AROUND),
                            eeg = bv_matrix_slice(block->samples, top, 1, sample - AROUND,
                                                  2 * AROUND);
        bv_matrix_centre_rows(eye);
        bv_matrix_centre_rows(eeg);
        if (block->wiring->directions[top].y > FRONTMOST &&
            fabs(bv_cosine(eye->cols, eye->data, eeg->data)) > EOG_CORRELATION &&
            fabs(bv_wave_height(BV_ROW(block->eog, i), block->eog->cols, sample,
                                BV_SLOW_FLANK_S * RATE)) > EOG_OVER_EEG * fabs(height))
            return TRUE;
    }
    return FALSE;
}

/* A blink moves both sides of the forehead one way, and a glance moves them apart. */
static BvArtefactKind kind_of_eyes(const BvWiring *wiring, const BvMatrix *heights)
{
    double together = 0, apart = 0;
    for (int i = 0; i < heights->rows; i++) {
        if (wiring->directions[i].y <= FRONTMOST)
            continue;
        together += heights->data[i];
        apart += copysign(1, wiring->directions[i].x) * heights->data[i];
    }
    return fabs(together) > fabs(apart) ? BV_ARTEFACT_BLINK : BV_ARTEFACT_EYE_MOVEMENT;
}

static gboolean is_amid_muscle(const BvAnalysis *analysis, BvCandidate candidate, int top)
{
    const BvScale *finest = analysis->scales[0];
    double fast = rms_around(finest->samples, top, candidate.sample);
    return candidate.scale <= 1 && fast > FAST_OVER_USUAL * usual_size(finest) &&
           fast / HAT_GAIN >
               LEAST_FAST_SHARE * rms_around(analysis->block->samples, top, candidate.sample) &&
           fabs(BV_AT(analysis->scales[candidate.scale]->samples, top, candidate.sample)) <
               MOST_CREST * fast;
}

BvArtefact bv_artefact_at(const BvAnalysis *analysis, BvCandidate candidate)
{
    const BvBlock *block = analysis->block;
    BvFieldMoment moment = {block->wiring, block->samples, RATE, candidate.sample,
                            usual_size(analysis->scales[BV_BROADBAND])};
    g_autoptr(BvMatrix) slow = bv_wave_heights(&moment, BV_SLOW_FLANK_S);
    double field[BV_MOST_SENSORS];
    bv_column(analysis->scales[candidate.scale]->samples, candidate.sample, field);
    int sharpest = bv_index_of_largest_size(slow->rows, field),
        top = bv_index_of_largest_size(slow->rows, slow->data);
    const char *const *names = block->wiring->names;
    if (block->beats && bv_follows_beats(analysis, candidate))
        return (BvArtefact){BV_ARTEFACT_HEARTBEAT, names[sharpest], TRUE};
    if (shows_in_eog(block, top, slow->data[top], candidate.sample))
        return (BvArtefact){kind_of_eyes(block->wiring, slow), names[top], TRUE};
    BvArtefact of_field = bv_artefact_of_field(&moment);
    if (of_field.kind == BV_ARTEFACT_BLINK || of_field.kind == BV_ARTEFACT_EYE_MOVEMENT) {
        /* A spike may ride on a blink, and then has a field of its own. */
        of_field.is_telling = block->wiring->directions[sharpest].y > FRONTMOST &&
                              fabs(bv_cosine(slow->rows, field, slow->data)) > SAME_FIELD;
        return of_field;
    }
    if (!block->beats && bv_seems_a_pulse(analysis, candidate))
        return (BvArtefact){BV_ARTEFACT_HEARTBEAT, names[sharpest]};
    if (is_amid_muscle(analysis, candidate, sharpest))
        return (BvArtefact){BV_ARTEFACT_MUSCLE, names[sharpest], .is_telling = TRUE};
    return of_field;
}
