/* What a wave's measured field says of artefacts, whatever source is fitted to it. */
#include "judge/artefacts.h"

#include "signal/cleaning/eye-field.h"

#define LONE_SHARE 0.27   /* the most that a second electrode may show of a lone one's wave */
#define STANDS_OUT 4.0    /* times the background's RMS at the median electrode */
#define EYE_SHARPNESS 0.9 /* real blinks reach 0.8, and a spike 1 or more */
#define MOVEMENT_STANDS_OUT 6.0
#define FEWEST_FOR_A_POP 14 /* electrodes; among fewer, a spike too may reach only one */
#define STEP_FROM_S 0.06
#define STEP_TO_S 0.16
#define STEP_STANDS_OUT 3.0
#define NEIGHBOURS 3
#define MOST_ROUGH_LIKENESS 0.3 /* of a movement's field to that at the neighbours */

BvMatrix *bv_wave_heights(const BvFieldMoment *moment, double flank_s)
{
    const BvWiring *wiring = moment->wiring;
    const BvMatrix *potentials = moment->potentials;
    BvMatrix *heights = bv_matrix_new(potentials->rows, 1);
    for (int i = 0; i < heights->rows; i++)
        heights->data[i] = bv_wave_height(BV_ROW(potentials, i), potentials->cols, moment->peak,
                                          flank_s * moment->rate_hz);
    bv_heights_centre(wiring, heights->data);
    return heights;
}

/* The electrode with the largest height, other than `but`. */
static int tallest(const BvMatrix *heights, int but)
{
    int best = but == 0;
    for (int i = 0; i < heights->rows; i++)
        if (i != but && fabs(heights->data[i]) > fabs(heights->data[best]))
            best = i;
    return best;
}

/* −1 if there is none. */
static int lone_electrode(const BvMatrix *heights, double usual)
{
    int first = tallest(heights, -1);
    double height = fabs(heights->data[first]),
           second = fabs(heights->data[tallest(heights, first)]);
    return height > STANDS_OUT * usual && second < LONE_SHARE * height ? first : -1;
}

/* A blink lifts both Fp electrodes and fades quickly behind them; a glance pulls F7 and F8 apart.
 * Both are too slow to have fallen away 50 ms from their peak. */
static BvArtefactKind eye_artefact(const BvWiring *wiring, const BvMatrix *slow,
                                   const BvMatrix *sharp, double usual)
{
    int top = tallest(slow, -1);
    double height = slow->data[top];
    if (fabs(height) < STANDS_OUT * usual || sharp->data[top] / height > EYE_SHARPNESS)
        return BV_ARTEFACT_NONE;
    double at[BV_N_EYE_SITES];
    bv_eye_site_shares(wiring, slow->data, height, at);
    /* Posterior alpha also lifts the front, but as the far end of a field that is as large behind.
     */
    gboolean is_blink = MIN(at[BV_AT_FP1], at[BV_AT_FP2]) > 0.6 &&
                        MAX(at[BV_AT_F3], at[BV_AT_F4]) < 0.6 && at[BV_AT_OZ] > -0.6;
    return is_blink                      ? BV_ARTEFACT_BLINK
           : bv_eye_sites_pull_apart(at) ? BV_ARTEFACT_EYE_MOVEMENT
                                         : BV_ARTEFACT_NONE;
}

/* A saccade is a step, which has no peak: F7 and F8 jump apart, and stay so. */
static gboolean is_saccade(const BvFieldMoment *moment, const BvMatrix *sharp)
{
    const BvMatrix *potentials = moment->potentials;
    int from = (int)(STEP_FROM_S * moment->rate_hz), to = (int)(STEP_TO_S * moment->rate_hz) + 1;
    if (moment->peak < to || moment->peak + to >= potentials->cols)
        return FALSE;
    g_autoptr(BvMatrix) steps = bv_matrix_new(potentials->rows, 1);
    for (int i = 0; i < steps->rows; i++)
        steps->data[i] = bv_mean(to - from, &BV_AT(potentials, i, moment->peak + from)) -
                         bv_mean(to - from, &BV_AT(potentials, i, moment->peak + 1 - to));
    double step = steps->data[tallest(steps, -1)], at[BV_N_EYE_SITES];
    bv_eye_site_shares(moment->wiring, steps->data, step, at);
    return fabs(step) >
               MAX(STEP_STANDS_OUT * moment->usual, fabs(sharp->data[tallest(sharp, -1)])) &&
           bv_eye_sites_pull_apart(at);
}

/* The skull smooths every field of the brain's, but tugged leads move in no order. */
static gboolean is_rough(const BvWiring *wiring, const BvMatrix *heights)
{
    double shared = 0, power = 0;
    for (int i = 0; i < heights->rows; i++) {
        g_autofree int *order = bv_wiring_by_distance(wiring, i);
        for (int k = 1; k <= MIN(NEIGHBOURS, heights->rows - 1); k++)
            shared += heights->data[i] * heights->data[order[k]] / NEIGHBOURS;
        power += heights->data[i] * heights->data[i];
    }
    return shared < MOST_ROUGH_LIKENESS * power;
}

BvArtefact bv_artefact_of_field(const BvFieldMoment *moment)
{
    const BvWiring *wiring = moment->wiring;
    g_autoptr(BvMatrix) sharp = bv_wave_heights(moment, BV_SHARP_FLANK_S),
                        slow = bv_wave_heights(moment, BV_SLOW_FLANK_S);
    /* A quick rhythm can hide a pop from the near flanks, and a slow one from the far. */
    int lone = MAX(lone_electrode(sharp, moment->usual), lone_electrode(slow, moment->usual)),
        top = tallest(slow, -1);
    if (lone >= 0)
        return (BvArtefact){BV_ARTEFACT_POP, wiring->names[lone],
                            .is_telling = wiring->n_electrodes >= FEWEST_FOR_A_POP};
    if (wiring->head != BV_HEAD_SCALP)
        return (BvArtefact){0};
    BvArtefactKind kind = eye_artefact(wiring, slow, sharp, moment->usual);
    if (kind || is_saccade(moment, sharp))
        return (BvArtefact){kind ? kind : BV_ARTEFACT_EYE_MOVEMENT, wiring->names[top],
                            .is_telling = TRUE};
    gboolean is_movement = fabs(slow->data[top]) > MOVEMENT_STANDS_OUT * moment->usual &&
                           sharp->data[top] / slow->data[top] < EYE_SHARPNESS &&
                           is_rough(wiring, slow);
    return is_movement ? (BvArtefact){BV_ARTEFACT_MOVEMENT, wiring->names[top]} : (BvArtefact){0};
}
