#include "signal/first-look.h"

#include "signal/measurement.h"
#include "signal/standard-montages.h"

#define MOST_ROWS 7
#define LOOKED_AT ((BvInterval){0, 4})
#define ROW_MM 6
#define USUAL_UV_PER_MM 50
#define HUM_WITHIN_HZ 1.0

BvFirstLook bv_first_look(BvWiring *wiring)
{
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, bv_montage_suggest(wiring), NULL);
    double sizes[MOST_ROWS], peaks_hz[MOST_ROWS];
    int count = 0, n_rows = (int)montage->rows->len;
    for (int i = 0; i < n_rows && count < MOST_ROWS; i += 1 + n_rows / (2 * MOST_ROWS)) {
        const BvMontageRow *row = BV_MONTAGE_ROW(montage, i);
        g_autofree BvMeasurement *measurement =
            row->kind == BV_CHANNEL_EEG && !row->is_bad
                ? bv_measure(montage, i, BV_USUAL_FILTERS, LOOKED_AT, NULL, NULL)
                : NULL;
        if (measurement && !isnan(measurement->peak_hz)) {
            sizes[count] = measurement->peak_to_peak;
            peaks_hz[count++] = measurement->peak_hz;
        }
    }
    double peak_hz = bv_quantile(count, peaks_hz, 0.5), mains_hz = peak_hz < 55 ? 50 : 60;
    return (BvFirstLook){bv_quantile(count, sizes, 0.5),
                         fabs(peak_hz - mains_hz) <= HUM_WITHIN_HZ ? mains_hz : 0};
}

double bv_first_look_sensitivity(BvFirstLook look)
{
    static const double steps[] = {10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000};
    gsize step = 0;
    while (step + 1 < G_N_ELEMENTS(steps) && look.size_uv > ROW_MM * steps[step])
        step++;
    return look.size_uv > 0 ? steps[step] : USUAL_UV_PER_MM;
}
