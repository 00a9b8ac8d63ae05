/* BrainVision: the amplifier's filters, which the recorder lists in the header's comment. */
#include "base/lines.h"
#include "base/text.h"
#include "recording/formats/brainvision.h"
#include "recording/prefilter.h"

/* Number, name, physical channel, resolution and unit; then low cut-off, high cut-off and notch. */
#define CHANNEL_ROW \
    "^(\\d+)\\s.*\\s\\d+\\s+[\\d.]+ ?\\S+\\s+(DC|[\\d.]+)\\s+([\\d.]+)\\s+(Off|[\\d.]+)"

static gboolean take_row(BvRecording *recording, const char *line, const char *low_unit)
{
    g_auto(GStrv) cells = g_regex_split(bv_text_pattern(CHANNEL_ROW), line, 0);
    if (g_strv_length(cells) < 5)
        return FALSE;
    gint64 number = g_ascii_strtoll(cells[1], NULL, 10);
    g_autofree char *text = g_strdup_printf("HP:%s%s LP:%sHz N:%s%s", cells[2],
                                            g_ascii_isdigit(*cells[2]) ? low_unit : "", cells[3],
                                            cells[4], g_ascii_isdigit(*cells[4]) ? "Hz" : "");
    if (number >= 1 && number <= recording->n_channels)
        bv_channel_set_prefilter(&recording->channels[number - 1], text);
    return TRUE;
}

void bv_brainvision_read_filters(BvRecording *recording)
{
    g_autoptr(BvLines) lines = bv_lines_open(recording->path, BV_LONGEST_LINE_MB, NULL);
    const char *low_unit = NULL, *line;
    while (lines && (line = bv_lines_next(lines))) {
        if (low_unit && !take_row(recording, line, low_unit))
            return;
        if (!low_unit && bv_text_matches("Phys\\. Chn\\..*Low Cutoff", line))
            low_unit = bv_text_matches("Low Cutoff \\[s\\]", line) ? "s" : "Hz";
    }
}
