#include "study/ward-background.h"

#include "base/error.h"
#include "dsp/fft.h"
#include "signal/standard-montages.h"
#include "simulate/planting.h"
#include "study/stretch.h"

#define STRETCH_S 40.0 /* as much as the beamformer reads */

/* Left and right in turn, then the ears. */
static const char *const sites[BV_WARD_N_CHANNELS + 2] = {"Fp1", "Fp2", "F7", "F8", "F3", "F4",
                                                          "T3",  "T4",  "C3", "C4", "T5", "T6",
                                                          "P3",  "P4",  "O1", "O2", "A1", "A2"};
/* The ears, then the sites nearest to them. */
static const char *const ears[][2] = {{"A1", "A2"}, {"M1", "M2"}, {"T9", "T10"}, {"TP9", "TP10"}};

static BvMontage *against_ears(BvWiring *wiring, const char *const *pair)
{
    g_autoptr(BvMontage) montage = bv_montage_new(wiring, "");
    for (int i = 0; i < BV_WARD_N_CHANNELS; i++)
        if (!bv_montage_add_pair(montage, sites[i], pair[i % 2]))
            return NULL;
    return g_steal_pointer(&montage);
}

/* Beside a channel A2−A1 an unnamed reference is taken to be the linked ears, L = (A1 + A2) / 2.
 * Then v − A1 = (v − L) + (A2 − A1) / 2, and v − A2 = (v − L) − (A2 − A1) / 2. */
static BvMontage *from_linked_ears(BvWiring *wiring)
{
    const BvRecording *recording = wiring->recording;
    for (int c = 0; wiring->has_common_reference && c < recording->n_channels; c++) {
        const BvChannel *channel = &recording->channels[c];
        int plus = bv_site_same(channel->electrode, "A2");
        if (channel->is_bad || channel->rate_hz != wiring->rate_hz ||
            !bv_site_same(channel->electrode, ears[0][plus]) ||
            !bv_site_same(channel->reference, ears[0][!plus]))
            continue;
        BvMontage *montage = bv_montage_new(wiring, "");
        for (int i = 0; i < BV_WARD_N_CHANNELS; i++) {
            int lead = bv_wiring_find(wiring, sites[i]);
            BvTerm half = {c, i % 2 == plus ? -0.5 : 0.5};
            BvMontageRow *row = bv_montage_add_channel(montage, wiring->leads[lead].channel);
            g_array_append_val(row->terms, half);
        }
        return montage;
    }
    return NULL;
}

static BvMontage *against_average(BvWiring *wiring, GError **error)
{
    g_autoptr(BvMontage) montage = bv_montage_new(wiring, "");
    int group = wiring->groups[bv_wiring_find(wiring, sites[0])];
    for (int i = 0; i < BV_WARD_N_CHANNELS; i++) {
        if (wiring->groups[bv_wiring_find(wiring, sites[i])] != group)
            return bv_refuse(error,
                             _("The study needs a referential recording, and no channels "
                               "join %s to %s here"),
                             sites[0], sites[i]);
        g_autofree double *weights = g_new0(double, wiring->n_electrodes);
        for (int k = 0; k < BV_WARD_N_CHANNELS; k++)
            weights[bv_wiring_find(wiring, sites[k])] = (i == k) - 1.0 / BV_WARD_N_CHANNELS;
        bv_montage_add_sum(montage, sites[i], weights);
    }
    return g_steal_pointer(&montage);
}

/* Sets `pair` to the two references, or to NULL for the average. */
static BvMontage *choose_reference(BvWiring *wiring, const char *const **pair, char **words,
                                   GError **error)
{
    for (int i = 0; i < BV_WARD_N_CHANNELS; i++)
        if (bv_wiring_find(wiring, sites[i]) < 0)
            return bv_refuse(error,
                             _("The study needs the paper’s 16 electrodes, and %s is missing or "
                               "does not work"),
                             sites[i]);
    *pair = ears[0];
    BvMontage *montage = from_linked_ears(wiring);
    if (montage) {
        *words = g_strdup(_("ipsilateral A1 and A2, taking the file’s reference as linked ears"));
        return montage;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(ears); i++) {
        *pair = ears[i];
        montage = against_ears(wiring, *pair);
        if (montage) {
            *words = g_strdup_printf(_("ipsilateral %s and %s"), ears[i][0], ears[i][1]);
            return montage;
        }
    }
    *pair = NULL;
    *words = g_strdup(_("the average, for want of electrodes at the ears"));
    return against_average(wiring, error);
}

/* To fewer samples, through the spectrum of each row and its mirror image, which has no jump. */
static BvMatrix *downsample(const BvMatrix *signals, int count)
{
    int n = signals->cols;
    BvMatrix *result = bv_matrix_new(signals->rows, count);
    g_autofree double *samples = g_new(double, 2 * (gsize)n);
    g_autofree BvComplex *bins = g_new(BvComplex, n + 1);
    for (int row = 0; row < signals->rows; row++) {
        for (int i = 0; i < n; i++)
            samples[i] = samples[2 * n - 1 - i] = BV_AT(signals, row, i);
        bv_fft_forward(2 * n, samples, bins);
        bins[count] = 0;
        bv_fft_backward(2 * count, bins, samples);
        bv_axpy(count, 0.5 / n, samples, BV_ROW(result, row));
    }
    return result;
}

static BvWiring *wire_stretch(const BvMatrix *samples, double rate_hz, const char *const *pair)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < BV_WARD_N_CHANNELS; i++)
        g_ptr_array_add(labels, g_strjoin("-", sites[i], pair ? pair[i % 2] : NULL, NULL));
    BvMatrix *kept =
        rate_hz > BV_WARD_RATE_HZ
            ? downsample(samples, (int)lround(samples->cols * BV_WARD_RATE_HZ / rate_hz))
            : bv_matrix_copy(samples);
    g_autoptr(BvRecording) recording = bv_recording_new_synthetic(
        "", (const char *const *)labels->pdata, MIN(rate_hz, BV_WARD_RATE_HZ), kept, NULL);
    return bv_wiring_new(recording, NULL);
}

static gboolean measure_rms(BvWardBackground *background, GError **error)
{
    g_autoptr(BvMontage) leads = bv_montage_of_leads(background->wiring);
    gboolean is_live = leads->rows->len == BV_WARD_N_CHANNELS;
    g_autoptr(BvMatrix) second =
        is_live ? bv_traces_read_matrix(leads, background->filters, 0,
                                        bv_interval_around(background->event_s, BV_EVENT_REACH_S),
                                        NULL, error)
                : NULL;
    if (is_live && !second)
        return FALSE;
    for (int i = 0; is_live && i < BV_WARD_N_CHANNELS; i++) {
        const double *row = BV_ROW(second, i);
        background->rms_uv[i] = sqrt(bv_dot(second->cols, row, row) / second->cols);
        is_live = background->rms_uv[i] > 0;
    }
    return is_live || bv_fail(error, BV_ERROR_INPUT, _("A channel is flat at %.0f s"),
                              background->from_s + background->event_s);
}

BvWardBackground *bv_ward_background_cut(BvWiring *wiring, double position,
                                         BvFilterSettings filters, GError **error)
{
    g_autoptr(BvWardBackground) background = g_new0(BvWardBackground, 1);
    const char *const *pair;
    g_autoptr(BvMontage) montage = choose_reference(wiring, &pair, &background->reference, error);
    if (!montage)
        return NULL;
    g_autoptr(BvMatrix) samples =
        bv_study_stretch(montage, position, STRETCH_S, &background->from_s, error);
    if (!samples)
        return NULL;
    background->name = g_strdup(wiring->recording->name);
    background->event_s = floor(round(samples->cols / wiring->rate_hz) / 2);
    background->wiring = wire_stretch(samples, wiring->rate_hz, pair);
    background->filters = filters;
    return measure_rms(background, error) ? g_steal_pointer(&background) : NULL;
}

BvWardBackground *bv_ward_background_simulate(guint32 seed, BvFilterSettings filters,
                                              GError **error)
{
    BvVec3 directions[G_N_ELEMENTS(sites)];
    for (gsize i = 0; i < G_N_ELEMENTS(sites); i++)
        directions[i] = bv_site_find(sites[i])->direction;
    BvMatrix *samples = bv_simulate_background(directions, G_N_ELEMENTS(sites), BV_WARD_RATE_HZ,
                                               (int)(STRETCH_S * BV_WARD_RATE_HZ), seed);
    g_autofree char *name = g_strdup_printf(_("Simulated, seed %u"), seed);
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic(name, sites, BV_WARD_RATE_HZ, samples, NULL);
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, NULL);
    return bv_ward_background_cut(wiring, 0, filters, error);
}

void bv_ward_background_free(BvWardBackground *background)
{
    g_clear_pointer(&background->wiring, bv_wiring_unref);
    g_free(background->name);
    g_free(background->reference);
    g_free(background);
}

/* The peak of 1 nA·m over the background's RMS, on the channel where that is greatest. */
static double clearest_ratio(const BvWardBackground *background, double skull_ratio,
                             BvWardDipole source)
{
    BvWiring *wiring = background->wiring;
    g_autoptr(BvMontage) leads = bv_montage_of_leads(wiring);
    g_autoptr(BvHead) head = bv_head_new(wiring, skull_ratio);
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(head, bv_ward_place(source));
    g_autoptr(BvMatrix) scalp = bv_lead_field_along(lead_field, bv_ward_orientation(source));
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(leads, wiring);
    g_autoptr(BvMatrix) field = bv_matrix_ab(derivation, scalp);
    double ratio = 0;
    for (int i = 0; i < BV_WARD_N_CHANNELS; i++)
        ratio = fmax(ratio, fabs(field->data[i]) / background->rms_uv[i]);
    return ratio;
}

BvWiring *bv_ward_plant(const BvWardBackground *background, double skull_ratio,
                        const BvWardScene *scene, BvShape shape, double strength, GError **error)
{
    gboolean dropped[BV_WARD_N_CHANNELS];
    for (int i = 0; i < BV_WARD_N_CHANNELS; i++)
        dropped[i] = !bv_ward_scene_uses(scene, sites[i]);
    g_autoptr(BvWiring) kept = bv_wiring_without(background->wiring, dropped);
    BvPlantedSource source = {bv_shape_choices[shape].title,
                              bv_ward_place(scene->source),
                              bv_ward_orientation(scene->source),
                              strength * scene->magnitude /
                                  clearest_ratio(background, skull_ratio, scene->source),
                              shape,
                              &background->event_s,
                              1};
    g_autoptr(BvRecording) recording =
        bv_recording_plant(kept, STRETCH_S, skull_ratio, &source, 1, error);
    return recording ? bv_wiring_new(recording, NULL) : NULL;
}
