/* Curry: channels come in groups, each with its own lists. A list's name ends in its group's: that
 * is "" for the EEG, "_MAG1" for MEG and "_OTHERS" for the rest. */
#include "recording/formats/curry.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define LABELS "LABELS"

typedef struct {
    BvRecording *recording;
    const BvCurryText *text;
    BvPositions *positions;
    gboolean is_named[BV_MAX_CHANNELS], is_meg[BV_MAX_CHANNELS];
    int n_named;
} Naming;

static BvVec3 point_in(const char *row)
{
    double v[3];
    return bv_curry_numbers(row, 3, v) == 3 ? (BvVec3){v[0], v[1], v[2]} : (BvVec3){0};
}

static const char *setting(const Naming *naming, const char *group, const char *key)
{
    g_autofree char *name = g_strconcat("DEVICE_PARAMETERS", group, "/", key, NULL);
    return bv_ini_text(naming->text->keys, name);
}

static void read_landmarks(const Naming *naming, const char *group)
{
    static const char *const patterns[BV_N_LANDMARKS] = {[BV_NASION] = "^Nas(ion)?$",
                                                         [BV_LEFT_EAR] = "^(Left ear|LPA|PAL)$",
                                                         [BV_RIGHT_EAR] = "^(Right ear|RPA|PAR)$",
                                                         [BV_INION] = "^Inion$"};
    for (guint i = 0; i < bv_curry_count_rows(naming->text, "LM_REMARKS", group); i++)
        for (BvLandmark landmark = 0; landmark < BV_N_LANDMARKS; landmark++)
            if (bv_text_matches(patterns[landmark],
                                bv_curry_row(naming->text, "LM_REMARKS", group, i)))
                bv_positions_set_landmark(
                    naming->positions, landmark,
                    point_in(bv_curry_row(naming->text, "LANDMARKS", group, i)));
}

static gboolean name_channel(Naming *naming, const char *group, double number, const char *label,
                             GError **error)
{
    BvRecording *recording = naming->recording;
    if (number > recording->n_channels || naming->is_named[(int)number - 1])
        return bv_fail(error, BV_ERROR_INPUT, _("The labels do not fit the file’s %d channels"),
                       recording->n_channels);
    int index = (int)number - 1;
    gboolean is_other = g_str_has_prefix(group, "_OTHERS");
    gboolean is_trigger = is_other && bv_text_matches("^trig", label);
    naming->is_named[index] = TRUE;
    naming->n_named++;
    naming->is_meg[index] = g_str_has_prefix(group, "_MAG");
    bv_raw_name_channel(recording, index, label,
                        is_trigger ? NULL : setting(naming, group, "DataUnit"));
    if (is_other)
        recording->channels[index].kind = is_trigger ? BV_CHANNEL_OTHER : BV_CHANNEL_PHYSIOLOGY;
    return TRUE;
}

static gboolean read_group(Naming *naming, const char *group, GError **error)
{
    const BvCurryText *text = naming->text;
    gboolean is_eeg = !g_str_has_prefix(group, "_OTHERS") && !g_str_has_prefix(group, "_MAG");
    for (guint i = 0; i < bv_curry_count_rows(text, LABELS, group); i++) {
        const char *label = bv_curry_row(text, LABELS, group, i);
        /* The file may give each one's place in a frame, and 0 for one that is not stored. */
        double number;
        if (bv_curry_numbers(bv_curry_row(text, "CHAN_IN_FILE", group, i), 1, &number) == 0)
            number = naming->n_named + 1;
        if (number >= 1 && !name_channel(naming, group, number, label, error))
            return FALSE;
        if (number < 1 && is_eeg && bv_text_matches("^Ref(erence)?$", label))
            naming->recording->stated_reference = g_intern_string(label);
        if (is_eeg)
            bv_positions_add(naming->positions, label,
                             point_in(bv_curry_row(text, "SENSORS", group, i)));
    }
    if (is_eeg)
        read_landmarks(naming, group);
    double scale;
    if (bv_text_to_number(setting(naming, group, "CommonScale"), &scale) && scale != 1)
        bv_recording_warn(naming->recording,
                          _("The header has CommonScale=%g, which is not applied."), scale);
    return TRUE;
}

gboolean bv_curry_describe_channels(BvRecording *recording, const BvCurryText *text, GError **error)
{
    g_autoptr(BvPositions) positions = bv_positions_new(BV_AXES_LPS);
    Naming naming = {recording, text, positions};
    for (guint i = 0; i < text->list_names->len; i++) {
        const char *name = text->list_names->pdata[i];
        if (g_str_has_prefix(name, LABELS) && !read_group(&naming, name + strlen(LABELS), error))
            return FALSE;
    }
    g_autoptr(GPtrArray) unnamed = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++)
        if (!naming.is_named[i]) {
            bv_raw_name_channel(recording, i, NULL, setting(&naming, "", "DataUnit"));
            g_ptr_array_add(unnamed, recording->channels[i].label);
        }
    bv_recording_warn_about(recording, _("No label is given, so these channels are numbered"),
                            unnamed);
    if (positions->names->len > 0)
        recording->positions = g_steal_pointer(&positions);
    return bv_raw_leave_out_meg(recording, naming.is_meg, error);
}
