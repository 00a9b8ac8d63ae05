#include "epochs/doubts.h"

#include "base/error.h"
#include "recording/electrodes/array-shape.h"

#define LONE_SHARE 0.27 /* the most that a second electrode may show of a lone one's wave */
#define STANDS_OUT 4.0  /* times the background's RMS at the median electrode */
#define SHARP_FLANK_S 0.05
#define EYE_FLANK_S 0.25
#define EYE_SHARPNESS 0.9 /* real blinks reach 0.8, and a spike 1 or more */

/* A mean over some width, so that a rhythm's trough is not taken for the baseline. */
static double flank_level(const BvStretch *potentials, int row, int peak, double flank_s)
{
    const BvMatrix *data = potentials->data;
    int nearest = (int)lround(0.8 * flank_s * potentials->rate_hz),
        furthest = (int)lround(1.2 * flank_s * potentials->rate_hz);
    double sum = 0;
    for (int lag = nearest; lag <= furthest; lag++)
        sum += BV_AT(data, row, MAX(peak - lag, 0)) +
               BV_AT(data, row, MIN(peak + lag, data->cols - 1));
    return sum / (2 * (furthest + 1 - nearest));
}

/* Electrodes × 1, each group against its median electrode: the wave's height over its flanks. */
static BvMatrix *wave_heights(const BvWiring *wiring, const BvStretch *potentials, int peak,
                              double flank_s)
{
    BvMatrix *heights = bv_matrix_new(potentials->data->rows, 1);
    for (int i = 0; i < heights->rows; i++)
        heights->data[i] =
            BV_AT(potentials->data, i, peak) - flank_level(potentials, i, peak, flank_s);
    g_autofree double *members = g_new(double, heights->rows);
    for (int group = 0; group < wiring->n_groups; group++) {
        int count = 0;
        for (int i = 0; i < heights->rows; i++)
            if (wiring->groups[i] == group)
                members[count++] = heights->data[i];
        double median = bv_quantile(count, members, 0.5);
        for (int i = 0; i < heights->rows; i++)
            heights->data[i] -= wiring->groups[i] == group ? median : 0;
    }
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

/* 0 if no electrode is within 25°. */
static double height_near(const BvWiring *wiring, const BvMatrix *heights, double theta, double phi)
{
    double nearest = 25, height = 0;
    for (int i = 0; i < wiring->n_electrodes; i++) {
        double angle = bv_vec3_angle(wiring->directions[i], bv_vec3_from_angles(theta, phi));
        if (angle < nearest) {
            nearest = angle;
            height = heights->data[i];
        }
    }
    return height;
}

/* A blink lifts both Fp electrodes and fades quickly behind them; a glance pulls F7 and F8 apart.
 * Both are too slow to have fallen away 50 ms from their peak. */
static gboolean looks_like_eyes(const BvWiring *wiring, const BvMatrix *slow, const BvMatrix *sharp,
                                double usual)
{
    int top = tallest(slow, -1);
    double height = slow->data[top];
    if (fabs(height) < STANDS_OUT * usual || sharp->data[top] / height > EYE_SHARPNESS)
        return FALSE;
    double fp1 = height_near(wiring, slow, 90, 108) / height,
           fp2 = height_near(wiring, slow, 90, 72) / height;
    double f3 = height_near(wiring, slow, 60, 129) / height,
           f4 = height_near(wiring, slow, 60, 51) / height;
    double f7 = height_near(wiring, slow, 90, 144) / height,
           f8 = height_near(wiring, slow, 90, 36) / height;
    /* Posterior alpha also lifts the front, but as the far end of a field that is as large behind.
     */
    double behind = height_near(wiring, slow, 90, 270) / height;
    gboolean is_blink = MIN(fp1, fp2) > 0.6 && MAX(f3, f4) < 0.6 && behind > -0.6;
    gboolean is_glance = MAX(f7, f8) > 0.8 && MIN(f7, f8) < -0.5;
    return is_blink || is_glance;
}

BvDoubts bv_doubts_about(const BvWiring *wiring, const BvStretch *potentials, int peak,
                         double usual)
{
    g_autoptr(BvMatrix) sharp = wave_heights(wiring, potentials, peak, SHARP_FLANK_S),
                        slow = wave_heights(wiring, potentials, peak, EYE_FLANK_S);
    /* A quick rhythm can hide a pop from the near flanks, and a slow one from the far. */
    int lone = MAX(lone_electrode(sharp, usual), lone_electrode(slow, usual));
    return (BvDoubts){lone < 0 ? NULL : wiring->names[lone],
                      wiring->head == BV_HEAD_SCALP && looks_like_eyes(wiring, slow, sharp, usual)};
}

static gboolean has_one_line(const BvWiring *wiring)
{
    if (!wiring->contacts)
        return FALSE;
    int array = bv_implant_find(wiring->implant, wiring->names[0])->array;
    for (int i = 1; i < wiring->n_electrodes; i++)
        if (bv_implant_find(wiring->implant, wiring->names[i])->array != array)
            return FALSE;
    return bv_points_form_line(wiring->contacts, wiring->n_electrodes);
}

void bv_doubts_say(BvDoubts doubts, const BvWiring *wiring, GPtrArray *warnings)
{
    if (doubts.lone_electrode)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(
                wiring->contacts
                    ? _("The wave sits on %s alone: a source right beside it, or an artefact.")
                    : _("The wave sits on %s alone, as an electrode artefact would."),
                doubts.lone_electrode));
    if (doubts.is_eye_like)
        g_ptr_array_add(warnings, g_strdup(_("The wave looks like a blink or an eye movement.")));
    if (has_one_line(wiring))
        g_ptr_array_add(
            warnings,
            g_strdup(_("One line of contacts cannot tell on which side of it a source lies.")));
}
