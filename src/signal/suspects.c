#include "signal/suspects.h"

#include "base/error.h"
#include "dsp/welch.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#define STRETCHES 9
#define STRETCH_S 4.0
#define NEIGHBOURS 6
#define FEWEST_TO_COMPARE 4
#define FEWEST_TO_CORRELATE 16

#define RAILED_SHARE 0.2
#define MAINS_RATIO 5.0
#define MAINS_UV 20.0
#define NOISE_RATIO 5.0
#define NOISE_UV 15.0
#define SIZE_RATIO 8.0
#define BRIDGED_SHARE 0.03
#define BRIDGED_UV 1.0
#define LEAST_CORRELATION 0.25

const char *const bv_suspicion_ids[] = {"railed", "mains", "noisy", "bridged", "uncorrelated"};

/* Sizes are root mean squares. APART is the size of the difference from a neighbour. */
enum { AT_LIMIT, MAINS, NOISE, SIZE, CORRELATION, APART, N_FEATURES = APART + NEIGHBOURS };

typedef struct {
    const BvMontage *montage;
    int count, n_stretches;
    int *neighbours;    /* NEIGHBOURS rows for each row; −1 where there are fewer */
    BvMatrix *features; /* (row, feature) × stretches */
} Survey;

#define FEATURE(survey, row, feature) BV_ROW((survey)->features, (row)*N_FEATURES + (feature))

static int channel_of(const Survey *survey, int row)
{
    return g_array_index(BV_MONTAGE_ROW(survey->montage, row)->terms, BvTerm, 0).channel;
}

/* Only against one reference are neighbours bound to look alike. */
static void find_neighbours(Survey *survey)
{
    const BvWiring *wiring = survey->montage->wiring;
    g_autofree int *row_of_channel = g_new0(int, wiring->recording->n_channels),
                   *row_of = g_new0(int, wiring->n_electrodes + 1);
    for (int row = 0; row < survey->count; row++)
        row_of_channel[channel_of(survey, row)] = row + 1;
    for (int i = 0; i < wiring->n_leads; i++)
        row_of[wiring->leads[i].electrode] = row_of_channel[wiring->leads[i].channel];
    for (int i = 0; i < survey->count * NEIGHBOURS; i++)
        survey->neighbours[i] = -1;
    int count = bv_wiring_shares_reference(wiring) ? wiring->n_electrodes : 0;
    for (int i = 0; i < count; i++) {
        g_autofree int *nearest = bv_wiring_by_distance(wiring, i);
        int row = row_of[i] - 1;
        for (int k = 0, found = 0; row >= 0 && k < count && found < NEIGHBOURS; k++)
            if (nearest[k] != i && row_of[nearest[k]] > 0)
                survey->neighbours[row * NEIGHBOURS + found++] = row_of[nearest[k]] - 1;
    }
}

static double share_at_limit(int count, const double *samples)
{
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
        low = MIN(low, samples[i]);
        high = MAX(high, samples[i]);
    }
    int stuck = 0;
    for (int i = 0; i < count; i++)
        stuck += samples[i] == low || samples[i] == high;
    return (double)stuck / count;
}

static void compare_with_neighbours(Survey *survey, const BvMatrix *band, int row, int stretch)
{
    const double *own = BV_ROW(band, row);
    double power = bv_dot(band->cols, own, own), best = 0;
    FEATURE(survey, row, SIZE)[stretch] = sqrt(power / band->cols);
    for (int k = 0; k < NEIGHBOURS; k++) {
        int neighbour = survey->neighbours[row * NEIGHBOURS + k];
        if (neighbour < 0)
            continue;
        const double *other = BV_ROW(band, neighbour);
        double shared = bv_dot(band->cols, own, other), its = bv_dot(band->cols, other, other);
        FEATURE(survey, row, APART + k)
        [stretch] = sqrt(fmax(power + its - 2 * shared, 0) / band->cols);
        best = fmax(best, fabs(shared) / sqrt(power * its));
    }
    FEATURE(survey, row, CORRELATION)[stretch] = best;
}

static gboolean measure(Survey *survey, double time_s, GError **error)
{
    const BvRecording *recording = survey->montage->wiring->recording;
    int segment = MIN(bv_recording_segment_from(recording, time_s), recording->n_segments - 1);
    BvInterval whole = bv_segment_interval(&recording->segments[segment]);
    double from_s = MAX(MIN(time_s, whole.to_s - STRETCH_S), whole.from_s);
    BvInterval stretch = {from_s, from_s + STRETCH_S};
    g_autoptr(BvMatrix) raw =
        bv_traces_read_matrix(survey->montage, BV_NO_FILTERS, segment, stretch, NULL, error);
    g_autoptr(BvMatrix) band =
        raw ? bv_traces_read_matrix(survey->montage, (BvFilterSettings){1, 25}, segment, stretch,
                                    NULL, error)
            : NULL;
    double rate_hz = BV_MONTAGE_ROW(survey->montage, 0)->rate_hz;
    if (!band || raw->cols < MAX(rate_hz, 32))
        return band != NULL;
    g_autoptr(BvWelch) welch = bv_welch_new(survey->count, rate_hz);
    bv_welch_add(welch, raw);
    int at = survey->n_stretches++;
    for (int row = 0; row < survey->count; row++) {
        FEATURE(survey, row, AT_LIMIT)[at] = share_at_limit(raw->cols, BV_ROW(raw, row));
        FEATURE(survey, row, MAINS)
        [at] = sqrt(MAX(bv_welch_power(welch, row, (BvBand){49, 51.5}),
                        bv_welch_power(welch, row, (BvBand){59, 61.5})));
        FEATURE(survey, row, NOISE)[at] = sqrt(bv_welch_power(welch, row, (BvBand){20, 45}));
        compare_with_neighbours(survey, band, row, at);
    }
    return TRUE;
}

/* The median over the stretches, so that a passing artefact or a seizure accuses nobody. */
static double usual(const Survey *survey, int row, int feature)
{
    return bv_quantile(survey->n_stretches, FEATURE(survey, row, feature), 0.5);
}

/* Of the median channel; infinite if there are too few to tell. */
static double typical(const Survey *survey, int feature)
{
    g_autofree double *values = g_new(double, survey->count);
    for (int row = 0; row < survey->count; row++)
        values[row] = usual(survey, row, feature);
    return survey->count < FEWEST_TO_COMPARE ? INFINITY : bv_quantile(survey->count, values, 0.5);
}

static BvSuspect judge_by_neighbours(const Survey *survey, int row)
{
    const int *neighbours = &survey->neighbours[(gsize)row * NEIGHBOURS];
    for (int k = 0; k < NEIGHBOURS; k++)
        if (neighbours[k] >= 0 && usual(survey, row, APART + k) <
                                      MIN(BRIDGED_UV, BRIDGED_SHARE * usual(survey, row, SIZE)))
            return (BvSuspect){
                0, BV_SUSPECT_BRIDGED,
                g_strdup_printf(_("Nearly identical to %s: they may be bridged"),
                                BV_MONTAGE_ROW(survey->montage, neighbours[k])->label)};
    double correlation = usual(survey, row, CORRELATION);
    /* Under the skull, neighbours are often unlike. */
    if (neighbours[0] >= 0 && survey->montage->wiring->head == BV_HEAD_SCALP &&
        survey->montage->wiring->n_leads >= FEWEST_TO_CORRELATE && correlation < LEAST_CORRELATION)
        return (BvSuspect){
            0, BV_SUSPECT_UNCORRELATED,
            g_strdup_printf(_("Unlike any of its neighbours (correlation %.2f at best)"),
                            correlation)};
    return (BvSuspect){0};
}

/* Without a reason if there is nothing against it. */
static BvSuspect judge(const Survey *survey, int row, const double *norms)
{
    double mains = usual(survey, row, MAINS), noise = usual(survey, row, NOISE),
           size = usual(survey, row, SIZE), stuck = usual(survey, row, AT_LIMIT);
    if (stuck > RAILED_SHARE)
        return (BvSuspect){
            0, BV_SUSPECT_RAILED,
            g_strdup_printf(_("Flat or at its limit for %.0f%% of the time"), 100 * stuck)};
    if (mains > MAX(MAINS_UV, MAINS_RATIO * norms[MAINS]))
        return (BvSuspect){0, BV_SUSPECT_MAINS,
                           g_strdup_printf(_("Mains hum of %.0f µV, where most channels have %.1f"),
                                           mains, norms[MAINS])};
    if (noise > MAX(NOISE_UV, NOISE_RATIO * norms[NOISE]))
        return (BvSuspect){
            0, BV_SUSPECT_NOISY,
            g_strdup_printf(_("Noisy: %.0f µV at 20–45 Hz, where most channels have %.1f"), noise,
                            norms[NOISE])};
    if (size > MAX(NOISE_UV, SIZE_RATIO * norms[SIZE]))
        return (BvSuspect){
            0, BV_SUSPECT_NOISY,
            g_strdup_printf(_("Very large: %.0f µV at 1–25 Hz, where most channels have %.1f"),
                            size, norms[SIZE])};
    return judge_by_neighbours(survey, row);
}

static void clear_suspect(gpointer suspect)
{
    g_free(((BvSuspect *)suspect)->reason);
}

GArray *bv_suspects_find(BvWiring *wiring, GCancellable *cancellable, GError **error)
{
    g_autoptr(GArray) suspects = g_array_new(FALSE, FALSE, sizeof(BvSuspect));
    g_array_set_clear_func(suspects, clear_suspect);
    g_autoptr(BvMontage) montage = bv_montage_of_eeg(wiring);
    int count = (int)montage->rows->len;
    if (count == 0)
        return g_steal_pointer(&suspects);
    g_autofree int *neighbours = g_new(int, (gsize)count *NEIGHBOURS);
    g_autoptr(BvMatrix) features = bv_matrix_new(count * N_FEATURES, STRETCHES);
    Survey survey = {montage, count, 0, neighbours, features};
    find_neighbours(&survey);
    for (int k = 0; k < STRETCHES; k++)
        if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
            !measure(&survey, (k + 0.5) / STRETCHES * wiring->recording->duration_s, error))
            return NULL;
    double norms[SIZE + 1];
    for (int feature = 0; feature <= SIZE; feature++)
        norms[feature] = typical(&survey, feature);
    for (int row = 0; survey.n_stretches > 0 && row < count; row++) {
        BvSuspect suspect = judge(&survey, row, norms);
        suspect.channel = channel_of(&survey, row);
        if (suspect.reason)
            g_array_append_val(suspects, suspect);
    }
    return g_steal_pointer(&suspects);
}
