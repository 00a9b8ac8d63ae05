#include "recording/prefilter.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>

#define NUMBER "(\\d*[.,]?\\d+(?:e-?\\d+)?)"
#define AMOUNT "[ :=]*" NUMBER " *(kHz|ms|s(?:ec)?\\b)?"
#define HIGH_PASS "\\b(?:HPF?|high[ -]?pass|LFF?|low[ -]?cut(?:off)?)" AMOUNT
#define LOW_PASS "\\b(?:LPF?|low[ -]?pass|HFF?|high[ -]?cut(?:off)?)" AMOUNT
#define NOTCH "\\b(?:NF?|notch|RF)" AMOUNT
#define TIME_CONSTANT "\\bTC" AMOUNT
#define BAND_START "^(?:BP[ :=]*)?" NUMBER " *(?:Hz)? *- *[\\d.,]+ *k?Hz"
#define BAND_END "^(?:BP[ :=]*)?(?:DC|[\\d.,]+) *(?:Hz)? *- *" NUMBER " *(?:(kHz)|Hz)"

/* 0 if the text has none. A value in seconds is the time constant of a first-order filter. */
static double frequency_in(const char *text, const char *pattern, gboolean is_in_seconds)
{
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(bv_text_pattern(pattern), text, 0, &match))
        return 0;
    g_autofree char *digits = g_match_info_fetch(match, 1), *unit = g_match_info_fetch(match, 2);
    double value;
    if (!bv_text_to_number(digits, &value) || value <= 0)
        return 0;
    int prefix = unit ? (guchar)g_ascii_tolower(*unit) : 0;
    value *= prefix == 'k' ? 1e3 : prefix == 'm' ? 1e-3 : 1;
    double hz = is_in_seconds || prefix == 's' || prefix == 'm' ? 1 / (2 * G_PI * value) : value;
    return hz <= BV_MAX_RATE_HZ ? hz : 0;
}

void bv_channel_set_prefilter(BvChannel *channel, const char *text)
{
    if (!*text)
        return;
    BvFilterSettings band = {
        fmax(frequency_in(text, BAND_START, FALSE), frequency_in(text, TIME_CONSTANT, TRUE)),
        frequency_in(text, BAND_END, FALSE)};
    BvFilterSettings named = {frequency_in(text, HIGH_PASS, FALSE),
                              frequency_in(text, LOW_PASS, FALSE),
                              frequency_in(text, NOTCH, FALSE)};
    channel->prefilter = bv_prefilter_narrow(band, named);
    channel->prefilter_text = g_intern_string(text);
}

BvFilterSettings bv_prefilter_narrow(BvFilterSettings earlier, BvFilterSettings later)
{
    gboolean both_cut = earlier.lowpass_hz > 0 && later.lowpass_hz > 0;
    return (BvFilterSettings){fmax(earlier.highpass_hz, later.highpass_hz),
                              (both_cut ? fmin : fmax)(earlier.lowpass_hz, later.lowpass_hz),
                              later.notch_hz > 0 ? later.notch_hz : earlier.notch_hz};
}

BvFilterSettings bv_prefilter_of_eeg(const BvRecording *recording)
{
    BvFilterSettings band = BV_NO_FILTERS;
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].kind == BV_CHANNEL_EEG)
            band = bv_prefilter_narrow(band, recording->channels[i].prefilter);
    return band;
}

char *bv_prefilter_caption(const BvRecording *recording, BvFilterSettings filters, double rate_hz)
{
    BvFilterSettings recorded = bv_prefilter_of_eeg(recording),
                     both = bv_prefilter_narrow(recorded, filters);
    g_autofree char *ours = bv_filter_settings_describe(filters, rate_hz),
                    *theirs = bv_filter_band_describe(recorded, 0);
    return both.highpass_hz == filters.highpass_hz && both.lowpass_hz == filters.lowpass_hz
               ? g_steal_pointer(&ours)
               : g_strdup_printf(_("%s; as recorded, %s"), ours, theirs);
}
