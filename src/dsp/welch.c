#include "dsp/welch.h"

#include "base/error.h"
#include "dsp/fft.h"

#include <math.h>

const BvChoice bv_band_choices[] = {{"delta", N_("Delta")}, {"theta", N_("Theta")},
                                    {"alpha", N_("Alpha")}, {"beta", N_("Beta")},
                                    {"gamma", N_("Gamma")}, {NULL, NULL}};
const BvBand bv_named_bands[] = {{0.5, 4}, {4, 8}, {8, 13}, {13, 30}, {30, 70}};

gboolean bv_band_parse(const char *text, BvBand *band, GError **error)
{
    int named = bv_choice_find(bv_band_choices, text, NULL);
    if (named >= 0) {
        *band = bv_named_bands[named];
        return TRUE;
    }
    g_auto(GStrv) ends = g_regex_split_simple("-|–", text, 0, 0);
    if (g_strv_length(ends) == 2 && bv_text_to_number(ends[0], &band->low_hz) &&
        bv_text_to_number(ends[1], &band->high_hz) && band->low_hz < band->high_hz)
        return TRUE;
    return bv_fail(
        error, BV_ERROR_USAGE,
        _("“%s” is no band: give delta, theta, alpha, beta, gamma, or a range such as 7.5-12"),
        text);
}

char *bv_band_describe(BvBand band)
{
    g_autofree char *range = g_strdup_printf(_("%g–%g Hz"), band.low_hz, band.high_hz);
    for (int i = 0; i < BV_N_NAMED_BANDS; i++)
        if (band.low_hz == bv_named_bands[i].low_hz && band.high_hz == bv_named_bands[i].high_hz)
            return g_strconcat(_(bv_band_choices[i].title), " ", range, NULL);
    return g_steal_pointer(&range);
}

BvWelch *bv_welch_new(int n_channels, double rate_hz)
{
    BvWelch *welch = g_new0(BvWelch, 1);
    welch->rate_hz = rate_hz;
    welch->length = 2 * (int)MAX(lround(rate_hz), 1);
    welch->sums = bv_matrix_new(n_channels, welch->length / 2 + 1);
    return welch;
}

void bv_welch_free(BvWelch *welch)
{
    bv_matrix_free(welch->sums);
    g_free(welch);
}

void bv_welch_add(BvWelch *welch, const BvMatrix *signals)
{
    int count = MIN(signals->cols, welch->length), n_bins = welch->sums->cols;
    if (count < 2)
        return;
    g_autofree double *window = g_new(double, count);
    g_autofree double *segment = g_new0(double, welch->length);
    g_autofree BvComplex *bins = g_new(BvComplex, n_bins);
    for (int i = 0; i < count; i++)
        window[i] = 0.5 - 0.5 * cos(2 * G_PI * i / count);
    double weight = (double)count / welch->length;
    double scale = weight / (bv_dot(count, window, window) * welch->length);

    for (int first = 0; first + count <= signals->cols; first += welch->length / 2) {
        for (int row = 0; row < signals->rows; row++) {
            const double *samples = &BV_AT(signals, row, first);
            double mean = bv_mean(count, samples);
            for (int i = 0; i < count; i++)
                segment[i] = (samples[i] - mean) * window[i];
            bv_fft_forward(welch->length, segment, bins);
            for (int k = 0; k < n_bins; k++) {
                double sides = k == 0 || k == n_bins - 1 ? 1 : 2, re = creal(bins[k]),
                       im = cimag(bins[k]);
                BV_AT(welch->sums, row, k) += sides * scale * (re * re + im * im);
            }
        }
        welch->weight += weight;
    }
}

double bv_welch_power(const BvWelch *welch, int channel, BvBand band)
{
    double sum = 0;
    for (int k = 0; k < welch->sums->cols; k++) {
        double hz = k * welch->rate_hz / welch->length;
        if (hz >= band.low_hz && hz < band.high_hz)
            sum += BV_AT(welch->sums, channel, k);
    }
    return welch->weight > 0 ? sum / welch->weight : 0;
}
