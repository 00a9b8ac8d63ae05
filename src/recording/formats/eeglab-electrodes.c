/* EEGLAB: the electrodes' positions and their reference. */
#include "recording/formats/eeglab.h"

#include "base/text.h"

#define NO_ELECTRODE "^(|common|aver\\w*|avg|unknown|n/a)$"

static double number_at(const BvMat *mat, matvar_t *places, gsize index, const char *name)
{
    return bv_mat_number(mat, bv_mat_member(places, index, name));
}

static BvVec3 cartesian(const BvMat *mat, matvar_t *places, gsize index)
{
    return (BvVec3){number_at(mat, places, index, "X"), number_at(mat, places, index, "Y"),
                    number_at(mat, places, index, "Z")};
}

/* The angle runs from x towards −y, and the radius is 0.5 at the equator. */
static BvVec3 polar(const BvMat *mat, matvar_t *places, gsize index)
{
    return bv_vec3_from_angles(180 * number_at(mat, places, index, "radius"),
                               -number_at(mat, places, index, "theta"));
}

static BvAxes axes_of(const BvMat *mat)
{
    g_autofree char *nose =
        bv_mat_text(mat, bv_mat_member(bv_mat_field(mat, "chaninfo"), 0, "nosedir"));
    return bv_text_matches("^(\\+?X)?$", nose) ? BV_AXES_ALS
           : bv_text_matches("^\\+?Y$", nose)  ? BV_AXES_RAS
           : bv_text_matches("^-X$", nose)     ? BV_AXES_PRS
           : bv_text_matches("^-Y$", nose)     ? BV_AXES_LPS
                                               : BV_AXES_UNKNOWN;
}

typedef BvVec3 (*PointParser)(const BvMat *mat, matvar_t *places, gsize index);

static BvPositions *read_points(const BvRecording *recording, const BvMat *mat, PointParser point)
{
    BvPositions *positions = bv_positions_new(axes_of(mat));
    matvar_t *places = bv_mat_field(mat, "chanlocs");
    for (int i = 0; i < recording->n_channels; i++)
        bv_positions_add(positions, recording->channels[i].label, point(mat, places, i));
    /* The landmarks, and a reference that has no channel. */
    matvar_t *others = bv_mat_member(bv_mat_field(mat, "chaninfo"), 0, "nodatchans");
    gsize count = positions->names->len ? MIN(bv_mat_struct_length(others), BV_MAX_CHANNELS) : 0;
    for (gsize i = 0; i < count; i++) {
        g_autofree char *label = bv_mat_text(mat, bv_mat_member(others, i, "labels"));
        if (bv_landmark_named(label) != BV_N_LANDMARKS)
            bv_positions_set_landmark(positions, bv_landmark_named(label), point(mat, others, i));
        else
            bv_positions_add(positions, label, point(mat, others, i));
    }
    return positions;
}

void bv_eeglab_read_positions(BvRecording *recording, const BvMat *mat)
{
    g_autoptr(BvPositions) positions = read_points(recording, mat, cartesian);
    recording->positions =
        positions->names->len ? g_steal_pointer(&positions) : read_points(recording, mat, polar);
}

/* After a change of reference the set says "common", and each channel names the electrode. */
void bv_eeglab_read_reference(BvRecording *recording, const BvMat *mat)
{
    g_autofree char *of_set = bv_mat_text(mat, bv_mat_field(mat, "ref"));
    if (bv_text_matches("^(aver|avg)", of_set))
        return;
    matvar_t *places = bv_mat_field(mat, "chanlocs");
    g_autofree const char **own = g_new0(const char *, recording->n_channels + 1);
    const char *common = NULL;
    gboolean do_agree = TRUE;
    for (int i = 0; i < recording->n_channels; i++) {
        g_autofree char *name = bv_mat_text(mat, bv_mat_member(places, i, "ref"));
        if (recording->channels[i].kind != BV_CHANNEL_EEG || bv_text_matches(NO_ELECTRODE, name))
            continue;
        own[i] = g_intern_string(name);
        do_agree &= !common || common == own[i];
        common = own[i];
    }
    for (int i = 0; !do_agree && i < recording->n_channels; i++)
        recording->channels[i].reference = own[i];
    if (do_agree)
        recording->stated_reference =
            common || bv_text_matches(NO_ELECTRODE, of_set) ? common : g_intern_string(of_set);
}
