#include "signal/first-look.h"

#include "dsp/welch.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#define MOST_ROWS 7
#define LOOKED_AT ((BvInterval){0, 4})
#define ROW_MM 6
#define USUAL_UV_PER_MM 50
#define HUM_OVER_BESIDE 4    /* in power */
#define LEAST_HUM_UV 2.5     /* RMS: a band 1 mm wide at 7 µV/mm */
#define LEAST_HUM_SHARE 0.02 /* of the size */

enum { SIZE, HUM_50, HUM_60, N_LOOKS };

/* The RMS of a line at `hz`, over the spectrum beside it. */
static double hum_at(const BvWelch *welch, double hz)
{
    double line = bv_welch_power(welch, 0, (BvBand){hz - 1.5, hz + 1.5}),
           beside = bv_welch_power(welch, 0, (BvBand){hz - 6.5, hz - 3.5});
    return line > HUM_OVER_BESIDE * beside ? sqrt(line - beside) : 0;
}

/* One row's size from peak to peak, and its hum at 50 and at 60 Hz. */
static gboolean look_at_row(const BvMontage *montage, int row, BvMatrix *looks, int column)
{
    g_autoptr(GArray) traces =
        bv_traces_read(montage, row, 1, BV_USUAL_FILTERS, 0, LOOKED_AT, NULL);
    const BvTrace *trace = traces ? &g_array_index(traces, BvTrace, 0) : NULL;
    if (!trace || trace->count < MAX(trace->rate_hz, 2))
        return FALSE;
    g_autoptr(BvMatrix) samples = bv_matrix_new(1, trace->count);
    bv_axpy(trace->count, 1, trace->samples, samples->data);
    g_autoptr(BvWelch) welch = bv_welch_new(1, trace->rate_hz);
    bv_welch_add(welch, samples);
    BV_AT(looks, SIZE, column) =
        bv_quantile(trace->count, trace->samples, 1) - bv_quantile(trace->count, trace->samples, 0);
    BV_AT(looks, HUM_50, column) = hum_at(welch, 50);
    BV_AT(looks, HUM_60, column) = hum_at(welch, 60);
    return TRUE;
}

BvFirstLook bv_first_look(BvWiring *wiring)
{
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, bv_montage_suggest(wiring), NULL);
    g_autoptr(BvMatrix) looks = bv_matrix_new(N_LOOKS, MOST_ROWS);
    int count = 0, n_rows = (int)montage->rows->len;
    for (int i = 0; i < n_rows && count < MOST_ROWS; i += 1 + n_rows / (2 * MOST_ROWS)) {
        const BvMontageRow *row = BV_MONTAGE_ROW(montage, i);
        count +=
            row->kind == BV_CHANNEL_EEG && !row->is_bad && look_at_row(montage, i, looks, count);
    }
    double medians[N_LOOKS];
    for (int k = 0; k < N_LOOKS; k++)
        medians[k] = bv_quantile(count, BV_ROW(looks, k), 0.5);
    double hum_uv = MAX(medians[HUM_50], medians[HUM_60]);
    gboolean is_heavy = hum_uv > MAX(LEAST_HUM_UV, LEAST_HUM_SHARE * medians[SIZE]);
    return (BvFirstLook){medians[SIZE], !is_heavy ? 0 : hum_uv == medians[HUM_50] ? 50 : 60};
}

double bv_first_look_sensitivity(BvFirstLook look)
{
    static const double steps[] = {10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000};
    gsize step = 0;
    while (step + 1 < G_N_ELEMENTS(steps) && look.size_uv > ROW_MM * steps[step])
        step++;
    return look.size_uv > 0 ? steps[step] : USUAL_UV_PER_MM;
}
