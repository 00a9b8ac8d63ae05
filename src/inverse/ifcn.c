#include "inverse/ifcn.h"

#include "signal/traces.h"

/* Readers look at the negative pole, unless it is under this share of the positive one. */
#define LEAST_NEGATIVE_POLE 0.5
#define SHOWN_BEFORE_S 0.6
#define SHOWN_AFTER_S 0.9
#define SMOOTH_S 0.004 /* a Gaussian's σ, against hum and muscle */
#define SLOW_S 0.025

#define LONGEST_FLANK_S 0.25
#define REBOUND 0.2 /* of a flank's height so far, at which the next wave has begun */
#define FOOT 0.1    /* of a flank's height: below it, the flank has ended */

#define SHORTEST_S 0.02
#define LONGEST_S 0.2
#define MOST_TIP_SHARE 0.39 /* a triangle has 0.28, a Gaussian 0.35 and a sine 0.42 */
#define UNLIKE_RATIO 1.3
#define FEWEST_USUAL 8
#define SLOW_WAVE_WITHIN_S 0.45
#define SLOW_WAVE_OVER_USUAL 1.5
#define SLOW_WAVE_SHARE 0.2 /* of the wave's height */
#define AFTERMATH_S 0.5
#define USUAL_TAIL 0.05
#define WELL_EXPLAINED 0.7

/* One electrode over the piece that holds the wave, turned so that the wave points up. */
typedef struct {
    const BvEpoch *epoch;
    int first, count, peak; /* the piece's first column; the wave's sample within it */
    double rate_hz;
    BvMatrix *measured, *smooth, *slow;
} Channel;

static BvMatrix *smoothed(const BvMatrix *row, double width)
{
    int reach = (int)ceil(3 * width);
    g_autoptr(BvMatrix) kernel = bv_matrix_new(1, 2 * reach + 1),
                        padded = bv_columns_around(row, 0, reach, row->cols - 1 + reach);
    for (int i = 0; i < kernel->cols; i++)
        kernel->data[i] = exp(-pow((i - reach) / width, 2) / 2);
    bv_matrix_scale_row(kernel, 0, 1 / (kernel->cols * bv_mean(kernel->cols, kernel->data)));
    BvMatrix *out = bv_matrix_new(1, row->cols);
    for (int k = 0; k < row->cols; k++)
        out->data[k] = bv_dot(kernel->cols, kernel->data, padded->data + k);
    return out;
}

static gboolean is_background(const Channel *channel, int sample)
{
    return bv_background_holds(channel->epoch->background, channel->first + sample);
}

/* How many samples from the peak, going one `way`, the trace first sinks to `level`. */
static double distance_to(const double *peak, int way, int most, double level)
{
    for (int k = 1; k <= most; k++) {
        double here = peak[(gssize)way * k], before = peak[(gssize)way * (k - 1)];
        if (here <= level)
            return before > here ? k - (level - here) / (before - here) : k - 1;
    }
    return most;
}

/* The level at which a flank ends: where the next wave begins, or where the latter half of the way
 * so far has added next to nothing, as on a baseline that drifts on. */
static double flank_bottom(const double *peak, int way, int most)
{
    double low = *peak, halfway = *peak;
    for (int k = 1; k <= most && peak[(gssize)way * k] - low <= REBOUND * (*peak - low); k++) {
        low = MIN(low, peak[(gssize)way * k]);
        halfway = MIN(halfway, peak[(gssize)way * (k / 2)]);
        if (halfway - low < FOOT * (*peak - low))
            break;
    }
    return low;
}

static BvWaveShape shape_at(const Channel *channel, int sample)
{
    const double *peak = channel->smooth->data + sample;
    double drops[2], feet[2], tips[2];
    for (int side = 0; side < 2; side++) {
        int way = 2 * side - 1, most = MIN((int)(LONGEST_FLANK_S * channel->rate_hz),
                                           side ? channel->count - 1 - sample : sample);
        double low = flank_bottom(peak, way, most);
        drops[side] = *peak - low;
        feet[side] = distance_to(peak, way, most, low + FOOT * drops[side]);
        tips[side] = distance_to(peak, way, most, *peak - drops[side] / 4);
    }
    double peak_s = (sample - channel->peak) / channel->rate_hz;
    if (!(MIN(drops[0], drops[1]) > 0))
        return (BvWaveShape){peak_s, peak_s, peak_s};
    return (BvWaveShape){peak_s - feet[0] / channel->rate_hz, peak_s,
                         peak_s + feet[1] / channel->rate_hz, (drops[0] + drops[1]) / 2,
                         (tips[0] + tips[1]) / (feet[0] + feet[1])};
}

static double duration_of(BvWaveShape shape)
{
    return shape.end_s - shape.onset_s;
}

/* The RMS over the background; 0 without any. */
static double usual_size(const Channel *channel, const BvMatrix *row)
{
    double sum = 0, count = 0;
    for (int k = 0; k < channel->count; k++) {
        sum += is_background(channel, k) * row->data[k] * row->data[k];
        count += is_background(channel, k);
    }
    return count > 0 ? sqrt(sum / count) : 0;
}

static BvOutcome outcome_of(gboolean is_known, gboolean is_met)
{
    return !is_known ? BV_UNKNOWN : is_met ? BV_MET : BV_NOT_MET;
}

static gboolean are_unlike(double a, double b)
{
    return MAX(a, b) >= UNLIKE_RATIO * MIN(a, b);
}

/* The background's waves are those that are at least as tall as its RMS. */
static void compare_durations(BvIfcn *criteria, const Channel *channel)
{
    g_autoptr(GArray) shapes = g_array_new(FALSE, FALSE, sizeof(BvWaveShape)),
                      durations = g_array_new(FALSE, FALSE, sizeof(double));
    const double *x = channel->smooth->data;
    double least_uv = usual_size(channel, channel->smooth);
    for (int k = 1; k < channel->count - 1; k++) {
        if (x[k] <= x[k - 1] || x[k] < x[k + 1] || k == channel->peak)
            continue;
        BvWaveShape shape = shape_at(channel, k);
        if (shape.height_uv <= least_uv)
            continue;
        g_array_append_val(shapes, shape);
        if (is_background(channel, k))
            g_array_append_val(durations, (double){duration_of(shape)});
    }
    double usual_s = bv_quantile((int)durations->len, (const double *)durations->data, 0.5),
           best = INFINITY;
    criteria->usual_duration_s = durations->len >= FEWEST_USUAL ? usual_s : NAN;
    for (guint i = 0; i < shapes->len; i++) {
        BvWaveShape shape = g_array_index(shapes, BvWaveShape, i);
        gboolean is_beside =
            shape.end_s < criteria->wave.onset_s - 4 * SLOW_S || shape.onset_s > SLOW_WAVE_WITHIN_S;
        double miss = fabs(duration_of(shape) - criteria->usual_duration_s);
        if (is_beside && shape.onset_s > -SHOWN_BEFORE_S && shape.end_s < SHOWN_AFTER_S &&
            miss < best) {
            best = miss;
            criteria->nearest_usual = shape;
        }
    }
    criteria->outcomes[BV_IFCN_DURATION] =
        outcome_of(criteria->wave.height_uv > 0 && durations->len >= FEWEST_USUAL,
                   are_unlike(duration_of(criteria->wave), usual_s));
}

/* The slow trace's largest peak of one sign once the wave has died away; 0 if it has none. */
static int slow_peak(const Channel *channel, int first, int end, int way)
{
    const double *slow = channel->slow->data;
    int best = 0;
    for (int k = MAX(first, 1); k < MIN(end, channel->count - 1); k++)
        if (way * slow[k] > MAX(way * slow[k - 1], 0) && way * slow[k] >= way * slow[k + 1] &&
            (!best || way * slow[k] > way * slow[best]))
            best = k;
    return best;
}

/* It mostly has the wave's own sign, so the other is taken only for want of that. */
static void find_slow_wave(BvIfcn *criteria, const Channel *channel, double sign)
{
    const double *slow = channel->slow->data;
    int first = channel->peak + (int)((criteria->wave.end_s + SLOW_S) * channel->rate_hz),
        end = channel->peak + (int)(SLOW_WAVE_WITHIN_S * channel->rate_hz);
    double usual_uv = usual_size(channel, channel->slow),
           least_uv =
               MAX(SLOW_WAVE_OVER_USUAL * usual_uv, SLOW_WAVE_SHARE * criteria->wave.height_uv);
    int peak = slow_peak(channel, first, end, 1), trough = slow_peak(channel, first, end, -1);
    if (trough && (!peak || (slow[peak] < least_uv && -slow[trough] > slow[peak])))
        peak = trough;
    criteria->slow_wave_uv = peak ? sign * slow[peak] : 0;
    criteria->slow_wave_s = peak ? (peak - channel->peak) / channel->rate_hz : 0;
    criteria->outcomes[BV_IFCN_SLOW_WAVE] =
        outcome_of(criteria->wave.height_uv > 0 && end < channel->count && usual_uv > 0,
                   fabs(criteria->slow_wave_uv) >= least_uv);
}

static double fast_size(const Channel *channel, int first, int count)
{
    double sum = 0;
    for (int k = first; k < first + count; k++)
        sum += pow(channel->smooth->data[k] - channel->slow->data[k], 2);
    return sqrt(sum / count);
}

/* The fast activity after the wave, against that of the background's stretches of that length. */
static void judge_aftermath(BvIfcn *criteria, const Channel *channel)
{
    double from_s = criteria->wave.end_s + 3 * SLOW_S;
    int length = (int)(AFTERMATH_S * channel->rate_hz) + 1,
        first = channel->peak + (int)(from_s * channel->rate_hz);
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    for (int k = 0; k + length <= channel->count; k += length / 4 + 1)
        if (is_background(channel, k) && is_background(channel, k + length / 2) &&
            is_background(channel, k + length - 1))
            g_array_append_val(sizes, (double){fast_size(channel, k, length)});
    const double *usual = (const double *)sizes->data;
    int count = (int)sizes->len;
    gboolean is_known = count >= FEWEST_USUAL && first + length <= channel->count;
    double own = is_known ? fast_size(channel, first, length) : NAN;
    criteria->aftermath = (BvInterval){from_s, from_s + AFTERMATH_S};
    criteria->aftermath_ratio = own / bv_quantile(count, usual, 0.5);
    criteria->outcomes[BV_IFCN_DISRUPTION] = outcome_of(
        isfinite(criteria->aftermath_ratio), own < bv_quantile(count, usual, USUAL_TAIL) ||
                                                 own > bv_quantile(count, usual, 1 - USUAL_TAIL));
}

/* A faint wave's field is mostly the background's, so a poor fit says nothing against it. */
static BvOutcome judge_field(const BvBeamformer *beamformer)
{
    const BvEstimate *estimate = beamformer->estimate;
    if (estimate->judgement.artefact.kind)
        return outcome_of(bv_head_is_scalp(estimate->head), FALSE);
    gboolean fits =
        estimate->explained >= WELL_EXPLAINED || estimate->extent == BV_EXTENT_GENERALISED;
    return outcome_of(fits || !beamformer->components->pattern.is_faint, fits);
}

/* Among the subspace's electrodes. Sets the field, and which way the wave points. */
static int choose_electrode(BvIfcn *criteria, const BvEpoch *epoch, double *sign)
{
    BvFieldMoment moment = {epoch->subspace->wiring, epoch->potentials.data,
                            epoch->potentials.rate_hz, epoch->peak};
    criteria->field = bv_wave_heights(&moment, BV_SHARP_FLANK_S);
    const double *field = criteria->field->data;
    int lowest = 0, highest = bv_index_of_largest(criteria->field->rows, field);
    for (int i = 1; i < criteria->field->rows; i++)
        lowest = field[i] < field[lowest] ? i : lowest;
    *sign = -field[lowest] >= LEAST_NEGATIVE_POLE * field[highest] ? -1 : 1;
    return *sign < 0 ? lowest : highest;
}

static Channel channel_of(const BvEpoch *epoch, int electrode, double sign)
{
    const BvPiece *piece = bv_timebase_piece(epoch->timebase, BV_WAVE(epoch, 0));
    Channel channel = {epoch, piece->first, piece->count, BV_WAVE(epoch, 0) - piece->first,
                       epoch->timebase->rate_hz};
    g_autoptr(BvMatrix) all = bv_subspace_modelled(epoch->subspace, epoch->subspace->unmixing),
                        weights = bv_matrix_slice(all, electrode, 1, 0, all->cols),
                        whole = bv_matrix_ab(weights, epoch->data);
    channel.measured = bv_matrix_slice(whole, 0, 1, piece->first, piece->count);
    channel.smooth = smoothed(channel.measured, SMOOTH_S * channel.rate_hz);
    channel.slow = smoothed(channel.measured, SLOW_S * channel.rate_hz);
    bv_matrix_scale_row(channel.smooth, 0, sign);
    bv_matrix_scale_row(channel.slow, 0, sign);
    int reach = (int)(BV_SNAP_S * channel.rate_hz), from = MAX(channel.peak - reach, 0),
        to = MIN(channel.peak + reach + 1, channel.count);
    channel.peak = from + bv_index_of_largest(to - from, channel.smooth->data + from);
    return channel;
}

BvIfcn *bv_ifcn_measure(const BvBeamformer *beamformer)
{
    const BvEpoch *epoch = beamformer->epoch;
    BvIfcn *criteria = g_new0(BvIfcn, 1);
    double sign;
    int electrode = choose_electrode(criteria, epoch, &sign);
    Channel channel = channel_of(epoch, electrode, sign);
    int before = MIN((int)(SHOWN_BEFORE_S * channel.rate_hz), channel.peak),
        after = MIN((int)(SHOWN_AFTER_S * channel.rate_hz), channel.count - 1 - channel.peak);
    criteria->wiring = epoch->subspace->wiring;
    criteria->electrode = criteria->wiring->names[electrode];
    criteria->time_s = bv_timebase_time(epoch->timebase, channel.first + channel.peak);
    criteria->trace = (BvStretch){-before / channel.rate_hz, channel.rate_hz,
                                  bv_columns_around(channel.measured, channel.peak, before, after)};
    criteria->artefact = epoch->judgement.artefact.kind;
    criteria->explained = beamformer->estimate->explained;
    BvWaveShape wave = criteria->wave = shape_at(&channel, channel.peak);
    gboolean is_whole = wave.height_uv > 0 && !epoch->is_cut_off;
    criteria->outcomes[BV_IFCN_POINTED] =
        outcome_of(is_whole, duration_of(wave) >= SHORTEST_S && duration_of(wave) <= LONGEST_S &&
                                 bv_wave_is_pointed(wave));
    criteria->outcomes[BV_IFCN_ASYMMETRY] =
        outcome_of(is_whole, are_unlike(-wave.onset_s, wave.end_s));
    compare_durations(criteria, &channel);
    find_slow_wave(criteria, &channel, sign);
    judge_aftermath(criteria, &channel);
    criteria->outcomes[BV_IFCN_FIELD] = judge_field(beamformer);
    bv_matrix_free(channel.measured);
    bv_matrix_free(channel.smooth);
    bv_matrix_free(channel.slow);
    return criteria;
}

gboolean bv_wave_is_pointed(BvWaveShape shape)
{
    return shape.tip_share <= MOST_TIP_SHARE;
}

void bv_ifcn_free(BvIfcn *criteria)
{
    bv_matrix_free(criteria->trace.data);
    bv_matrix_free(criteria->field);
    g_free(criteria);
}
