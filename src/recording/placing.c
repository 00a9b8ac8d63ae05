/* The positions inside a recording, and the channels that are left without one. */
#include "recording/labels.h"

#include "base/error.h"

#include <string.h>

static const BvChannel *channel_labelled(const BvRecording *recording, const char *label)
{
    for (int i = 0; i < recording->n_channels; i++)
        if (g_str_equal(recording->channels[i].label, label))
            return &recording->channels[i];
    return NULL;
}

/* Some programs write one point for every electrode that they could not place. */
static gboolean is_shared(const GArray *points, guint index)
{
    const BvVec3 *all = (const BvVec3 *)points->data;
    for (guint i = 0; i < points->len; i++)
        if (i != index && bv_vec3_distance(all[i], all[index]) == 0)
            return TRUE;
    return FALSE;
}

/* A bipolar row such as Fp1-F7 may be placed at either electrode, or between them. */
static gboolean is_bipolar(GStrv parts)
{
    return parts[1] && bv_site_find(parts[1]) && !bv_site_is_ear(parts[1]) &&
           !bv_site_same(parts[1], "Cz");
}

/* Those of the EEG, under their electrodes' names. */
static BvPositions *scalp_positions(const BvRecording *recording)
{
    const BvPositions *all = recording->positions;
    g_autoptr(BvPositions) kept = bv_positions_new(all->axes);
    for (guint i = 0; i < all->names->len; i++) {
        const char *label = all->names->pdata[i];
        const BvChannel *channel = channel_labelled(recording, label);
        g_auto(GStrv) parts = bv_label_parse(recording, NULL, label);
        if ((!channel || channel->kind == BV_CHANNEL_EEG) && parts[0] && !is_bipolar(parts))
            bv_positions_add(kept, bv_site_find(parts[0]) ? parts[0] : label,
                             g_array_index(all->points, BvVec3, i));
    }
    BvPositions *positions = bv_positions_new(all->axes);
    positions->are_axes_usual = all->are_axes_usual;
    memcpy(positions->landmarks, all->landmarks, sizeof all->landmarks);
    memcpy(positions->has_landmark, all->has_landmark, sizeof all->has_landmark);
    for (guint i = 0; i < kept->names->len; i++) {
        BvVec3 point = g_array_index(kept->points, BvVec3, i);
        BvLandmark landmark = bv_landmark_named(kept->names->pdata[i]);
        if (is_shared(kept->points, i))
            continue;
        bv_positions_add(positions, kept->names->pdata[i], point);
        if (landmark != BV_N_LANDMARKS && !positions->has_landmark[landmark])
            bv_positions_set_landmark(positions, landmark, point);
    }
    return positions;
}

gboolean bv_recording_adopt_positions(BvRecording *recording, const char *axes, GError **error)
{
    g_autoptr(BvPositions) positions = recording->positions ? scalp_positions(recording) : NULL;
    if (!positions || positions->names->len == 0)
        return TRUE;
    g_autoptr(GError) cause = NULL;
    g_autoptr(BvElectrodes) electrodes = bv_electrodes_fit(positions, &cause);
    if (!electrodes || electrodes->axes.defies_names) {
        bv_recording_warn(recording, _("The positions in the recording are ignored. %s."),
                          cause ? cause->message : _("They do not agree with the channels’ names"));
        return TRUE;
    }
    if (!bv_electrodes_set_axes(electrodes, axes, error))
        return FALSE;
    if (electrodes->notice)
        bv_recording_warn(recording, "%s", electrodes->notice);
    electrodes->has_sites_too = TRUE;
    recording->has_cap = TRUE;
    recording->cap_axes = electrodes->axes;
    recording->electrodes = g_steal_pointer(&electrodes);
    return TRUE;
}

static void warn_unplaced(BvRecording *recording, const GPtrArray *labels)
{
    bv_recording_warn_about(
        recording, _("No position, so shown as traces but left out of maps and sources"), labels);
}

static gboolean is_assigned(const BvChannel *channel, const char *const *assignments)
{
    for (gsize length = strlen(channel->label); assignments && *assignments; assignments++)
        if (g_str_has_prefix(*assignments, channel->label) && (*assignments)[length] == '=')
            return TRUE;
    return FALSE;
}

void bv_channels_warn_unplaced(BvRecording *recording, const BvCorrections *corrections)
{
    const char *const *own =
        recording->electrodes ? (const char *const *)recording->electrodes->names : NULL;
    g_autoptr(GPtrArray) unplaced = g_ptr_array_new(), idealised = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++) {
        const BvChannel *channel = &recording->channels[i];
        if (channel->kind != BV_CHANNEL_EEG ||
            is_assigned(channel, corrections->channel_electrodes))
            continue;
        if (!channel->electrode)
            g_ptr_array_add(unplaced, channel->label);
        else if (own && !channel->is_bad && !bv_known_electrode(recording, own, channel->electrode))
            g_ptr_array_add(idealised, channel->label);
    }
    warn_unplaced(recording, unplaced);
    bv_recording_warn_about(
        recording, _("No position in the recording, so placed at the idealised site"), idealised);
}

void bv_recording_warn_unplaced(BvRecording *recording, const BvImplant *implant)
{
    g_autoptr(GPtrArray) unplaced = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++) {
        const BvChannel *channel = &recording->channels[i];
        if (channel->electrode && !bv_implant_find(implant, channel->electrode))
            g_ptr_array_add(unplaced, channel->label);
    }
    warn_unplaced(recording, unplaced);
}
