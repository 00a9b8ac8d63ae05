/* The BIDS files beside a recording: channels.tsv, events.tsv, electrodes.tsv and eeg.json. */
#include "recording/parser.h"

#include "base/error.h"
#include "base/json.h"
#include "base/table.h"
#include "base/text.h"
#include "recording/bids-events.h"
#include "recording/bids-files.h"
#include "recording/file.h"

#include <string.h>

static char *find_companion(const char *path, const char *suffix)
{
    g_autofree char *base = g_path_get_basename(path);
    return g_regex_match_simple("_i?eeg\\.[^.]+$", base, G_REGEX_RAW, 0)
               ? bv_bids_beside(path, suffix)
               : NULL;
}

static void apply_type(BvChannel *channel, BvHeadKind head, const char *type, GPtrArray *off_scalp)
{
    if (!*type || g_ascii_strcasecmp(type, "n/a") == 0)
        return;
    channel->kind = bv_channel_kind_of_type(type);
    /* A contact under the skull is at no scalp site, whatever its name. */
    if (head == BV_HEAD_SCALP && channel->electrode && g_ascii_strcasecmp(type, "EEG") != 0)
        g_ptr_array_add(off_scalp, channel->label);
    else if (channel->kind == BV_CHANNEL_EEG)
        return;
    channel->electrode = channel->reference = NULL;
}

/* FALSE if the recording gives another voltage unit, which stands. */
static gboolean apply_unit(BvChannel *channel, const char *unit)
{
    if (!*channel->unit && g_ascii_strcasecmp(unit, "n/a") != 0) {
        g_free(channel->unit);
        channel->unit = g_strdup(unit);
    }
    double own = bv_microvolts_per(channel->unit), stated = bv_microvolts_per(unit);
    return own == stated || own == 0 || stated == 0;
}

static gboolean read_channels(BvRecording *recording, const char *path, GError **error)
{
    g_autoptr(GPtrArray) rows = bv_table_read(path, error);
    if (!rows)
        return FALSE;
    guint at = 0;
    while (at < rows->len && bv_table_column(rows->pdata[at], "name") < 0)
        at++;
    if (at == rows->len)
        return bv_fail(error, BV_ERROR_INPUT, _("No row has the heading “%s”"), "name");
    if (!bv_limit_channels(rows->len - at - 1, error))
        return FALSE;
    GStrv headings = rows->pdata[at];
    int name_column = bv_table_column(headings, "name"), type = bv_table_column(headings, "type");
    int units = bv_table_column(headings, "units"), status = bv_table_column(headings, "status");
    g_autoptr(GPtrArray) strangers = g_ptr_array_new(), bad = g_ptr_array_new(),
                         disputed = g_ptr_array_new(), off_scalp = g_ptr_array_new();
    for (at++; at < rows->len; at++) {
        GStrv row = rows->pdata[at];
        const char *name = bv_table_cell(row, name_column);
        int index = bv_recording_find_channel(recording, name, NULL);
        if (index < 0) {
            g_ptr_array_add(strangers, (gpointer)name);
            continue;
        }
        BvChannel *channel = &recording->channels[index];
        apply_type(channel, recording->head, bv_table_cell(row, type), off_scalp);
        if (!apply_unit(channel, bv_table_cell(row, units)))
            g_ptr_array_add(disputed, channel->label);
        if (g_ascii_strcasecmp(bv_table_cell(row, status), "bad") == 0) {
            bv_channel_set_bad(channel, BV_FAULT_COMPANION);
            g_ptr_array_add(bad, channel->label);
        }
    }
    bv_recording_warn_about(recording, _("Not scalp EEG according to channels.tsv"), off_scalp);
    bv_recording_warn_about(recording, _("Bad according to channels.tsv"), bad);
    bv_recording_warn_about(recording, _("In channels.tsv, but not in the recording"), strangers);
    bv_recording_warn_about(
        recording, _("The recording’s own unit is used, although channels.tsv gives another"),
        disputed);
    return TRUE;
}

/* It is free text, such as "FCz" or "single electrode placed on Cz". */
static gboolean read_reference(BvRecording *recording, const char *path, GError **error)
{
    g_autoptr(JsonNode) root = bv_bids_read_json(path, error);
    const char *text = root ? bv_json_get_string(json_node_get_object(root), "EEGReference") : NULL;
    g_autoptr(GMatchInfo) match = NULL;
    if (text &&
        g_regex_match(
            bv_text_pattern("^(?:(?:single )?electrode )?(?:placed )?(?:on |at )?([\\w+]+)\\.?$"),
            text, 0, &match)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        recording->stated_reference = g_intern_string(name);
    }
    return root != NULL;
}

static char *find_sidecar(const char *path)
{
    g_autofree char *base = g_path_get_basename(path);
    return g_regex_match_simple("_eeg\\.[^.]+$", base, G_REGEX_RAW, 0)
               ? bv_bids_inherited(path, "_eeg.json")
               : NULL;
}

/* Outside BIDS, "night.edf" is served by "night_electrodes.tsv". */
static char *find_electrodes(const char *path)
{
    char *found = find_companion(path, "_electrodes.tsv");
    g_autofree char *stem = g_path_get_basename(path);
    if (found || !strchr(stem, '.'))
        return found;
    *strrchr(stem, '.') = 0;
    g_autofree char *name = g_strconcat(stem, "_electrodes.tsv", NULL);
    return bv_file_beside(path, name);
}

void bv_bids_read(BvRecording *recording)
{
    if (!recording->path)
        return;
    g_autofree char *channels = find_companion(recording->path, "_channels.tsv");
    g_autofree char *events = find_companion(recording->path, "_events.tsv");
    bv_recording_read_optional(recording, channels, read_channels);
    bv_recording_read_optional(recording, events, bv_bids_read_events);
    g_autofree char *sidecar = recording->stated_reference ? NULL : find_sidecar(recording->path);
    bv_recording_read_optional(recording, sidecar, read_reference);
    recording->electrodes_path = find_electrodes(recording->path);
}
