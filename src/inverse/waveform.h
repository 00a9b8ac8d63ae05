/* One channel's worth of samples: a template, or a source's time course. */
#pragma once

#include <glib.h>

typedef struct {
    double rate_hz;
    int count;
    double *samples;
} BvWaveform;

/* Filled with zeros. */
BvWaveform *bv_waveform_new(double rate_hz, int count);
void bv_waveform_free(BvWaveform *waveform);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvWaveform, bv_waveform_free)

/* A table of time_s and template. The event is the middle of the result: that is time 0 if the
 * times start below it, and otherwise the middle of the file. */
BvWaveform *bv_waveform_read(const char *path, GError **error);
/* `count` samples at another rate, about the same middle, less their mean. Past its ends it holds
 * the value there. */
BvWaveform *bv_waveform_fit(const BvWaveform *waveform, double rate_hz, int count);
