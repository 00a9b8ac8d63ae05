#include "simulate/planting.h"

#include "base/error.h"
#include "head/head.h"
#include "signal/in-memory.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#include <string.h>

static const double plain_times_s[] = {2.75, 16.25, 24.5, 41.75, 57.25, 68.5, 83.25};
static const double faint_times_s[] = {4.5, 11.5, 20.5, 31.25, 37.5, 64.5, 77.5};

const BvPlantedSource bv_demo_sources[] = {
    {N_("Plain spike"),
     {-58, 14, -4},
     {0.92, -0.25, 0.30},
     850,
     BV_SHAPE_SPIKE_WAVE,
     plain_times_s,
     G_N_ELEMENTS(plain_times_s)},
    {N_("Faint deep spike"),
     {23, 23, 32},
     {-0.5, -0.5, -0.707},
     330,
     BV_SHAPE_SPIKE,
     faint_times_s,
     G_N_ELEMENTS(faint_times_s)},
};

BvRecording *bv_recording_simulate(double duration_s, double rate_hz, guint32 seed)
{
    const char *labels[BV_N_TEN_TWENTY + 1] = {[BV_N_TEN_TWENTY] = "ECG"};
    BvVec3 sites[BV_N_TEN_TWENTY];
    for (int i = 0; i < BV_N_TEN_TWENTY; i++) {
        labels[i] = bv_ten_twenty[i];
        sites[i] = bv_site_find(labels[i])->direction;
    }
    int count = (int)lround(duration_s * rate_hz);
    g_autoptr(BvMatrix) scalp =
        bv_simulate_background(sites, BV_N_TEN_TWENTY, rate_hz, count, seed);
    BvMatrix *samples = bv_matrix_new(BV_N_TEN_TWENTY + 1, count);
    memcpy(samples->data, scalp->data, sizeof(double) * BV_N_TEN_TWENTY * count);
    bv_simulate_heart(BV_ROW(samples, BV_N_TEN_TWENTY), count, rate_hz, seed);
    return bv_recording_new_synthetic("Demo", labels, rate_hz, samples, NULL);
}

/* EDFlib keeps 40 bytes of a text. */
char *bv_planted_text(const char *name, BvVec3 at)
{
    return g_strdup_printf("%s at %.0f,%.0f,%.0f mm", name, at.x, at.y, at.z);
}

static void plant(BvMatrix *samples, const BvWiring *wiring, const BvHead *head,
                  const BvPlantedSource *source, gboolean translates, GArray *truth)
{
    BvVec3 at = source->place, along = bv_vec3_unit(source->orientation);
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(head, at);
    g_autoptr(BvMatrix) potentials =
        bv_lead_field_along(lead_field, bv_vec3_scale(along, source->moment_nam));
    g_autoptr(BvMatrix) leads = bv_wiring_record(wiring, potentials->data);
    /* The rows after the leads' are not EEG. */
    g_autoptr(BvMatrix) field = bv_matrix_new(samples->rows, 1);
    bv_axpy(leads->rows, 1, leads->data, field->data);
    g_autofree char *text = translates ? g_strdup_printf(_("%s at %.0f,%.0f,%.0f mm"),
                                                         _(source->name), at.x, at.y, at.z)
                                       : bv_planted_text(source->name, at);
    for (int k = 0; k < source->n_times; k++) {
        if (source->times_s[k] < 0 || source->times_s[k] * wiring->rate_hz >= samples->cols)
            continue;
        bv_simulate_discharge(samples, wiring->rate_hz, field->data, source->shape,
                              source->times_s[k]);
        bv_annotations_add(truth, source->times_s[k], 0, text);
    }
}

static BvRecording *plant_all(BvWiring *background, double duration_s, double skull_ratio,
                              const BvPlantedSource *sources, int n_sources, gboolean translates,
                              GError **error)
{
    if (!bv_wiring_require(background, 2, _("Planting a source"), error))
        return NULL;
    const BvRecording *recording = background->recording;
    g_autoptr(BvMontage) channels = bv_montage_of_leads(background);
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].kind == BV_CHANNEL_PHYSIOLOGY &&
            recording->channels[i].rate_hz == background->rate_hz)
            bv_montage_add_channel(channels, i);
    BvMatrix *samples =
        bv_traces_read_matrix(channels, BV_NO_FILTERS, 0, (BvInterval){0, duration_s}, NULL, error);
    if (!samples)
        return NULL;
    GArray *truth = bv_annotations_new();
    g_autoptr(BvHead) head = bv_head_new(background, skull_ratio);
    for (int i = 0; i < n_sources; i++)
        plant(samples, background, head, &sources[i], translates, truth);
    g_autofree const char **labels = g_new(const char *, samples->rows);
    for (int i = 0; i < samples->rows; i++)
        labels[i] = BV_MONTAGE_ROW(channels, i)->label;
    return bv_recording_new_synthetic(recording->name, labels, background->rate_hz, samples, truth);
}

BvRecording *bv_recording_plant(BvWiring *background, double duration_s, double skull_ratio,
                                const BvPlantedSource *sources, int n_sources, GError **error)
{
    return plant_all(background, duration_s, skull_ratio, sources, n_sources, FALSE, error);
}

BvRecording *bv_recording_demo(void)
{
    g_autoptr(BvRecording) background =
        bv_recording_simulate(BV_DEMO_DURATION_S, BV_DEMO_RATE_HZ, BV_DEMO_SEED);
    g_autoptr(BvWiring) wiring = bv_wiring_new(background, NULL);
    return plant_all(wiring, BV_DEMO_DURATION_S, BV_DEFAULT_SKULL_RATIO, bv_demo_sources,
                     BV_N_DEMO_SOURCES, TRUE, NULL);
}
