#include "report/posterior-rhythm.h"

#include <math.h>

#define FITTED_BAND ((BvBand){2, 30})
#define FLANK_HZ 3.5
#define RHYTHM_REACH_HZ 1.5
#define BEHIND (-0.25) /* the y of a direction that lies behind the central row */
/* A peak's power over that of the 1/f floor and of its flanks. The scatter of a spectrum falls with
 * the root of its number of segments, so a short selection needs a taller peak. Set on twelve
 * recordings of healthy adults, and on noise. */
#define OVER_FLOOR 3.0
#define OVER_FLANKS 2.0
#define SCATTER 3.0
/* Beside a side with a rhythm, the other needs this much of those bars, or of that side's size. */
#define SECOND_SIDE 0.5
/* The average reference gives every electrode up to about this much of a one-sided rhythm. */
#define LEAKED_SHARE 0.2

typedef struct {
    const double *power;
    int count;
    double step_hz;
} Spectrum;

static Spectrum spectrum_of(const BvWelch *welch, int electrode)
{
    return (Spectrum){BV_ROW(welch->sums, electrode), welch->sums->cols,
                      welch->rate_hz / welch->length};
}

static int bin_of(Spectrum spectrum, double hz)
{
    return (int)CLAMP(lround(hz / spectrum.step_hz), 1, spectrum.count - 2);
}

/* ln power = offset + slope · ln bin */
typedef struct {
    double offset, slope;
} Floor;

static double floor_at(Floor floor, int bin)
{
    return exp(floor.offset + floor.slope * log(bin));
}

/* Least squares, repeated without the bins that rise above the last line. */
static Floor fit_floor(Spectrum spectrum)
{
    Floor floor = {0};
    int first = bin_of(spectrum, FITTED_BAND.low_hz), last = bin_of(spectrum, FITTED_BAND.high_hz);
    for (int pass = 0; pass < 3; pass++) {
        double n = 0, sx = 0, sy = 0, sxx = 0, sxy = 0;
        for (int k = first; k <= last; k++) {
            if (pass > 0 && spectrum.power[k] > 1.5 * floor_at(floor, k))
                continue;
            /* Each octave counts alike. */
            double x = log(k), y = log(MAX(spectrum.power[k], 1e-30)), weight = 1.0 / k;
            n += weight;
            sx += weight * x;
            sy += weight * y;
            sxx += weight * x * x;
            sxy += weight * x * y;
        }
        if (n * sxx - sx * sx < 1e-12)
            break;
        floor.slope = (n * sxy - sx * sy) / (n * sxx - sx * sx);
        floor.offset = (sy - floor.slope * sx) / n;
    }
    return floor;
}

/* The least power within FLANK_HZ of a bin, on the side where that is higher. */
static double flank_of(Spectrum spectrum, int bin)
{
    double below = INFINITY, above = INFINITY, hz = bin * spectrum.step_hz;
    for (int k = bin_of(spectrum, hz - FLANK_HZ); k <= bin; k++)
        below = MIN(below, spectrum.power[k]);
    for (int k = bin; k <= bin_of(spectrum, hz + FLANK_HZ); k++)
        above = MIN(above, spectrum.power[k]);
    return MAX(below, above);
}

static gboolean is_peak(Spectrum spectrum, int bin)
{
    return spectrum.power[bin] > spectrum.power[bin - 1] &&
           spectrum.power[bin] >= spectrum.power[bin + 1];
}

/* The bin of the tallest peak that clears the bars; −1 if there is none. */
static int find_peak(Spectrum spectrum, double strictness)
{
    Floor floor = fit_floor(spectrum);
    const double *power = spectrum.power;
    int best = -1;
    for (int k = bin_of(spectrum, BV_RHYTHM_BAND.low_hz);
         k <= bin_of(spectrum, BV_RHYTHM_BAND.high_hz); k++)
        if (is_peak(spectrum, k) && power[k] > strictness * OVER_FLOOR * floor_at(floor, k) &&
            power[k] > strictness * OVER_FLANKS * flank_of(spectrum, k) &&
            (best < 0 || power[k] > power[best]))
            best = k;
    return best;
}

/* The top of the parabola through the logarithms of three bins. */
static double refine(Spectrum spectrum, int bin)
{
    double before = log(MAX(spectrum.power[bin - 1], 1e-30)), top = log(spectrum.power[bin]),
           after = log(MAX(spectrum.power[bin + 1], 1e-30));
    return (bin + 0.5 * (before - after) / (before - 2 * top + after)) * spectrum.step_hz;
}

static double power_around(const BvWelch *spectra, int electrode, double hz, double reach_hz)
{
    return bv_welch_power(spectra, electrode, (BvBand){hz - reach_hz, hz + reach_hz});
}

/* Whether that frequency has more power behind the central row than on it and before it. */
static gboolean is_posterior(const BvWiring *wiring, const BvWelch *spectra, double hz)
{
    double sums[2] = {0}, counts[2] = {0};
    for (int e = 0; e < wiring->n_electrodes; e++) {
        gboolean is_behind = wiring->directions[e].y < BEHIND;
        sums[is_behind] += power_around(spectra, e, hz, 0.75);
        counts[is_behind]++;
    }
    return sums[1] * counts[0] >= sums[0] * counts[1];
}

static gboolean choose_electrodes(const BvWiring *wiring, BvRhythmSide sides[2])
{
    static const char *const pairs[][2] = {
        {"O1", "O2"}, {"PO7", "PO8"}, {"PO3", "PO4"}, {"P7", "P8"}, {"P3", "P4"}};
    for (gsize i = 0; !wiring->contacts && i < G_N_ELEMENTS(pairs); i++) {
        int left = bv_wiring_find_site(wiring, pairs[i][0]),
            right = bv_wiring_find_site(wiring, pairs[i][1]);
        if (left >= 0 && right >= 0) {
            sides[0].electrode = left;
            sides[1].electrode = right;
            return TRUE;
        }
    }
    return FALSE;
}

/* The tallest peak near `hz`, whether or not it stands out; −1 if there is none. */
static int peak_near(Spectrum spectrum, double hz)
{
    int best = -1;
    for (int k = bin_of(spectrum, hz - RHYTHM_REACH_HZ);
         k <= bin_of(spectrum, hz + RHYTHM_REACH_HZ); k++)
        if (is_peak(spectrum, k) && (best < 0 || spectrum.power[k] > spectrum.power[best]))
            best = k;
    return best;
}

/* `bin` may be −1, for no rhythm. */
static BvRhythmSide side_at(const BvWelch *spectra, int electrode, int bin)
{
    if (bin < 0)
        return (BvRhythmSide){electrode, NAN, NAN};
    double hz = refine(spectrum_of(spectra, electrode), bin);
    return (BvRhythmSide){electrode, hz,
                          2 * sqrt(2 * power_around(spectra, electrode, hz, RHYTHM_REACH_HZ))};
}

/* To call a rhythm one-sided is a strong claim, so the side without a clear peak is judged gently.
 */
static BvRhythmSide second_side(const BvWelch *spectra, int electrode, BvRhythmSide first,
                                double strictness)
{
    Spectrum spectrum = spectrum_of(spectra, electrode);
    BvRhythmSide alike = side_at(spectra, electrode, peak_near(spectrum, first.hz));
    return alike.uv >= SECOND_SIDE * first.uv
               ? alike
               : side_at(spectra, electrode, find_peak(spectrum, SECOND_SIDE * strictness));
}

BvPosteriorRhythm bv_posterior_rhythm_find(const BvWiring *wiring, const BvWelch *spectra)
{
    BvPosteriorRhythm rhythm = {BV_RHYTHM_NO_ELECTRODES, {{-1, NAN, NAN}, {-1, NAN, NAN}}};
    if (!choose_electrodes(wiring, rhythm.sides))
        return rhythm;
    rhythm.outcome = BV_RHYTHM_NO_PEAK;
    double strictness = 1 + SCATTER / sqrt(spectra->weight);
    BvRhythmSide *sides = rhythm.sides;
    for (int s = 0; s < 2; s++) {
        int electrode = sides[s].electrode;
        BvRhythmSide side =
            side_at(spectra, electrode, find_peak(spectrum_of(spectra, electrode), strictness));
        if (!isnan(side.hz) && is_posterior(wiring, spectra, side.hz)) {
            sides[s] = side;
            rhythm.outcome = BV_RHYTHM_FOUND;
        } else if (!isnan(side.hz) && rhythm.outcome != BV_RHYTHM_FOUND) {
            rhythm.outcome = BV_RHYTHM_NOT_POSTERIOR;
        }
    }
    for (int s = 0; s < 2 && rhythm.outcome == BV_RHYTHM_FOUND; s++)
        if (isnan(sides[s].hz))
            sides[s] = second_side(spectra, sides[s].electrode, sides[1 - s], strictness);
    for (int s = 0; s < 2; s++)
        if (sides[s].uv < LEAKED_SHARE * sides[1 - s].uv)
            sides[s].hz = sides[s].uv = NAN;
    return rhythm;
}
