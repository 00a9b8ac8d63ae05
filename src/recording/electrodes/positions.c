#include "recording/electrodes/positions.h"

#include "base/text.h"
#include "recording/recording.h"

#define LARGEST_COORDINATE 1e6

BvPositions *bv_positions_new(BvAxes axes)
{
    BvPositions *positions = g_new0(BvPositions, 1);
    positions->names = g_ptr_array_new_with_free_func(g_free);
    positions->points = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    positions->axes = axes;
    return positions;
}

void bv_positions_free(BvPositions *positions)
{
    g_ptr_array_unref(positions->names);
    g_array_unref(positions->points);
    g_clear_pointer(&positions->contacts, g_array_unref);
    g_free(positions);
}

static gboolean is_known(BvVec3 point)
{
    double length = bv_vec3_length(point);
    return length > 0 && length <= LARGEST_COORDINATE;
}

void bv_positions_add(BvPositions *positions, const char *name, BvVec3 point)
{
    if (!*name || !is_known(point) || positions->names->len == BV_MAX_CHANNELS)
        return;
    for (guint i = 0; i < positions->names->len; i++)
        if (g_ascii_strcasecmp(positions->names->pdata[i], name) == 0)
            return;
    g_ptr_array_add(positions->names, g_strdup(name));
    g_array_append_val(positions->points, point);
}

void bv_positions_set_landmark(BvPositions *positions, BvLandmark landmark, BvVec3 point)
{
    positions->landmarks[landmark] = point;
    positions->has_landmark[landmark] = is_known(point);
}

BvLandmark bv_landmark_named(const char *name)
{
    static const char *const patterns[BV_N_LANDMARKS] = {
        "^(FidNz|Nz|NAS|NA|Nasion)$", "^(FidT9|LPA|LHJ|Left[ _-]?(Ear|PA|Pre-?auricular))$",
        "^(FidT10|RPA|RHJ|Right[ _-]?(Ear|PA|Pre-?auricular))$", "^(INI|Inion)$"};
    BvLandmark landmark = 0;
    while (landmark < BV_N_LANDMARKS && !bv_text_matches(patterns[landmark], name))
        landmark++;
    return landmark;
}
