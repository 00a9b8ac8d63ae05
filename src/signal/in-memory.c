#include "signal/in-memory.h"

BvWiring *bv_wiring_in_memory(const BvWiring *model, double rate_hz, BvMatrix *samples,
                              GArray *annotations)
{
    const BvChannel *channels = model->recording->channels;
    g_autofree const char **labels = g_new0(const char *, model->n_leads + 1);
    for (int i = 0; i < model->n_leads; i++)
        labels[i] = channels[model->leads[i].channel].label;
    g_autoptr(BvRecording) recording =
        (model->head == BV_HEAD_SCALP ? bv_recording_new_synthetic : bv_recording_new_intracranial)(
            model->recording->name, labels, rate_hz, samples, annotations);
    /* Labels alone do not tell what an electrode file or the reader made of them. */
    for (int i = 0; i < model->n_leads; i++) {
        recording->channels[i].kind = BV_CHANNEL_EEG;
        recording->channels[i].electrode = channels[model->leads[i].channel].electrode;
        recording->channels[i].reference = channels[model->leads[i].channel].reference;
        recording->channels[i].is_numbered = channels[model->leads[i].channel].is_numbered;
    }
    return bv_wiring_move(model, recording, rate_hz);
}

BvMatrix *bv_wiring_record(const BvWiring *wiring, const double *potentials)
{
    BvMatrix *values = bv_matrix_new(wiring->n_leads, 1);
    for (int i = 0; i < wiring->n_leads; i++) {
        const BvLead *lead = &wiring->leads[i];
        values->data[i] =
            potentials[lead->electrode] - (lead->reference < 0 ? 0 : potentials[lead->reference]);
    }
    return values;
}
