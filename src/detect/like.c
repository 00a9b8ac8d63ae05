/* Finds the waves like a chosen one: a beamformer for its field gives the candidates, and their
 * likeness to the wave is their score. */
#include "base/error.h"
#include "base/text.h"
#include "detect/sweep.h"
#include "judge/candidates.h"
#include "signal/traces.h"

#define PEAK_REACH 12        /* samples */
#define LEAST_SIZE 0.25      /* of the chosen wave's */
#define FULL_SIZE 0.65       /* smaller waves lose score */
#define MIDDLE_LIKENESS 0.32 /* scores 0.5 */

typedef struct {
    int scale;
    double field[BV_MOST_SENSORS]; /* by sensor, in µV */
    BvTemplate shape;
    BvFinding own;
} Chosen;

/* The width and the sample near a click at which the field stands out most; or sample −1. */
static BvCandidate snap(const BvBlock *block, double time_s)
{
    int click = (int)lround((time_s - block->start_s) * BV_DETECTOR_RATE_HZ),
        reach = (int)(BV_SNAP_S * BV_DETECTOR_RATE_HZ);
    BvCandidate best = {-1};
    for (int s = 0; s < BV_N_WIDTHS; s++) {
        g_autoptr(BvScale) scale = bv_scale_new(block, s);
        for (int k = MAX(click - reach, 0); k <= MIN(click + reach, scale->energy->cols - 1); k++)
            if (block->usable[k] && scale->energy->data[k] > best.strength)
                best = (BvCandidate){k, s, scale->energy->data[k]};
    }
    return best;
}

static Chosen chosen_of(const BvBlock *block, BvCandidate wave)
{
    g_autoptr(BvScale) scale = bv_scale_new(block, wave.scale);
    Chosen chosen = {wave.scale, .own = bv_finding_at(block, scale, wave.sample, NULL)};
    chosen.own.event.score = 1;
    chosen.own.event.group = 1;
    g_autoptr(BvMatrix) weights = bv_wave_weights(block);
    bv_finding_sign(&chosen.own, block, weights);
    bv_template_add(&chosen.shape, &chosen.own.signature, 0, 1);
    for (int i = 0; i < scale->samples->rows; i++)
        chosen.field[block->sensor_of[i]] = BV_AT(scale->samples, i, wave.sample);
    return chosen;
}

/* The likeness's odds against the middle one's, squared, as a share. */
static double score_of(double likeness)
{
    double pro = pow(fmax(likeness, 0) * (1 - MIDDLE_LIKENESS), 2),
           con = pow((1 - likeness) * MIDDLE_LIKENESS, 2);
    return pro / (pro + con);
}

static void search(const BvBlock *block, int first, int end, GArray *findings, gconstpointer data)
{
    const Chosen *chosen = data;
    g_autoptr(BvScale) scale = bv_scale_new(block, chosen->scale);
    int n = scale->white->rows, length = scale->white->cols;
    double field[BV_MOST_SENSORS], white[BV_MOST_SENSORS], other[BV_MOST_SENSORS], mean = 0;
    for (int i = 0; i < n; i++)
        mean += chosen->field[block->sensor_of[i]] / n;
    for (int i = 0; i < n; i++)
        field[i] = chosen->field[block->sensor_of[i]] - mean;
    bv_apply(scale->whitener, field, white);
    g_autofree double *beam = g_new(double, length);
    bv_project(scale->white, white, 0, length, beam);
    g_autoptr(BvMatrix) weights = bv_wave_weights(block);
    double own = bv_dot(n, white, white);
    for (int k = MAX(first, 0); k < MIN(end, length); k++) {
        if (fabs((chosen->own.event.peak_s - block->start_s) * BV_DETECTOR_RATE_HZ - k) < 1)
            g_array_append_val(findings, chosen->own); /* even if it is no peak */
        if (!block->usable[k] || beam[k] <= LEAST_SIZE * own ||
            bv_index_of_largest_size(2 * PEAK_REACH + 1, beam + k - PEAK_REACH) != PEAK_REACH)
            continue;
        BvFinding finding = bv_finding_at(block, scale, k, NULL);
        bv_finding_sign(&finding, block, weights);
        bv_column(scale->white, k, other);
        double likeness = bv_template_match(&chosen->shape, &finding.signature, 2, 0).likeness *
                          bv_cosine(n, white, other) * MIN(beam[k] / own / FULL_SIZE, 1);
        finding.event.score = score_of(likeness);
        finding.event.group = 1;
        if (finding.event.score >= BV_LOWEST_SCORE)
            g_array_append_val(findings, finding);
    }
}

GArray *bv_detect_like(BvWiring *wiring, double time_s, const BvWatch *watch, GError **error)
{
    int segment = bv_judge_check(wiring, error)
                      ? bv_recording_segment_at(wiring->recording, time_s, error)
                      : -1;
    if (segment < 0)
        return NULL;
    g_autoptr(BvSensors) sensors = bv_sensors_new(wiring);
    gint64 sample =
        bv_segment_index(&wiring->recording->segments[segment], BV_DETECTOR_RATE_HZ, time_s);
    GError *failure = NULL;
    g_autoptr(BvBlock) block = bv_block_read(sensors, segment, sample, &failure);
    if (failure) {
        g_propagate_error(error, failure);
        return NULL;
    }
    BvCandidate wave = block ? snap(block, time_s) : (BvCandidate){-1};
    if (wave.sample < 0)
        return bv_refuse(error,
                         _("The wave at %s is too near a gap, an end or a flat stretch to be "
                           "compared with others"),
                         bv_text_time(time_s, 2).text);
    Chosen chosen = chosen_of(block, wave);
    return bv_sweep(sensors, (BvBlockSearch){search, &chosen}, watch, error);
}
