#include "recording/electrodes/coordsystem.h"

#include "base/json.h"
#include "base/text.h"
#include "recording/bids-files.h"
#include "recording/file.h"

#include <string.h>

#define ALS_SYSTEMS "CTF|4DBti|KitYokogawa|EEGLAB|EEGLAB-?HJ|ALS"
#define RAS_SYSTEMS                                                                             \
    "CapTrak|ElektaNeuromag|NeuromagElektaMEGIN|ChietiItab|ACPC|ScanRAS|Talairach|MNI\\w*|ICBM" \
    "\\w*|IXI549Space|NIHPD|OASIS\\w*|UNCInfant\\w*|fsaverage\\w*|fsLR|RAS"

static BvAxes axes_of_system(const char *system)
{
    return !system                                          ? BV_AXES_UNKNOWN
           : bv_text_matches("^(" ALS_SYSTEMS ")$", system) ? BV_AXES_ALS
           : bv_text_matches("^(" RAS_SYSTEMS ")$", system) ? BV_AXES_RAS
           : bv_text_matches("^LPS$", system)               ? BV_AXES_LPS
                                                            : BV_AXES_UNKNOWN;
}

/* Of the first group that the pattern finds in `text`, which may be NULL. */
static BvAxes axes_within(const char *pattern, const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;
    if (!text || !g_regex_match(bv_text_pattern(pattern), text, 0, &match))
        return BV_AXES_UNKNOWN;
    g_autofree char *system = g_match_info_fetch(match, 1);
    return axes_of_system(system);
}

/* 0 if the unit is not known. */
static double millimetres_per(const char *unit)
{
    return g_strcmp0(unit, "m") == 0    ? 1000
           : g_strcmp0(unit, "cm") == 0 ? 10
                                        : !g_strcmp0(unit, "mm");
}

static const char *member(JsonObject *object, const char *subject, const char *property)
{
    g_autofree char *name = g_strconcat(subject, property, NULL);
    return bv_json_get_string(object, name);
}

/* They count only in the electrodes' own system; those in an MRI's voxels tell nothing. */
static void read_landmarks(BvPositions *positions, JsonObject *root, const char *subject)
{
    g_autofree char *key = g_strconcat(subject, "Coordinates", NULL);
    JsonObject *points = bv_json_get_object(root, key);
    const char *system = member(root, subject, "CoordinateSystem"),
               *own_system = member(root, "EEG", "CoordinateSystem");
    if (!points || (system && own_system && g_ascii_strcasecmp(system, own_system) != 0))
        return;
    double theirs = millimetres_per(member(root, subject, "CoordinateUnits")),
           own = millimetres_per(member(root, "EEG", "CoordinateUnits"));
    g_autoptr(GList) names = json_object_get_members(points);
    for (const GList *name = names; name; name = name->next) {
        BvLandmark landmark = bv_landmark_named(name->data);
        BvVec3 point;
        if (landmark != BV_N_LANDMARKS && !positions->has_landmark[landmark] &&
            bv_json_get_vec3(points, name->data, &point))
            bv_positions_set_landmark(positions, landmark,
                                      bv_vec3_scale(point, theirs * own > 0 ? theirs / own : 1));
    }
}

static void state_axes(BvPositions *positions, BvAxes axes)
{
    if (axes == BV_AXES_UNKNOWN)
        return;
    positions->axes = axes;
    positions->are_axes_usual = FALSE;
}

gboolean bv_coordsystem_read(BvPositions *positions, const char *path, GError **error)
{
    static const char suffix[] = "electrodes.tsv";
    g_autofree char *base = g_path_get_basename(path), *shown = g_filename_display_basename(path);
    if (!g_str_has_suffix(base, suffix))
        return TRUE;
    BvAxes in_name = axes_within("(?:^|_)space-([^_]+)_", shown);
    if (!positions->are_angles)
        state_axes(positions, in_name);
    base[strlen(base) - strlen(suffix)] = 0;
    g_autofree char *name = g_strconcat(base, "coordsystem.json", NULL);
    g_autofree char *own = bv_file_beside(path, name);
    g_autofree char *json_path = own ? g_strdup(own) : bv_bids_inherited(path, "coordsystem.json");
    if (!json_path)
        return TRUE;
    g_autoptr(JsonNode) node = bv_bids_read_json(json_path, error);
    if (!node)
        return bv_blame_file(json_path, error);
    JsonObject *root = json_node_get_object(node);
    BvAxes stated = axes_of_system(member(root, "EEG", "CoordinateSystem"));
    positions->has_own_als_system = own && stated == BV_AXES_ALS;
    positions->contact_unit = g_intern_string(member(root, "iEEG", "CoordinateUnits"));
    if (positions->are_angles)
        return TRUE;
    if (stated == BV_AXES_UNKNOWN)
        stated = axes_within("\\b(?-i)(ALS|RAS|LPS)\\b",
                             member(root, "EEG", "CoordinateSystemDescription"));
    state_axes(positions, stated);
    /* Where the two disagree, neither is certain. */
    positions->are_axes_usual |= in_name != BV_AXES_UNKNOWN && in_name != positions->axes;
    read_landmarks(positions, root, "AnatomicalLandmark");
    read_landmarks(positions, root, "Fiducials");
    return TRUE;
}
