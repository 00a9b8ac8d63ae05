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
#define MNI_SYSTEMS "MNI(152\\w*|305|Colin27)?|ICBM\\w*|IXI549Space|fsaverage\\w*"

static BvAxes axes_of_system(const char *system)
{
    return !system                                          ? BV_AXES_UNKNOWN
           : bv_text_matches("^(" ALS_SYSTEMS ")$", system) ? BV_AXES_ALS
           : bv_text_matches("^(" RAS_SYSTEMS ")$", system) ? BV_AXES_RAS
           : bv_text_matches("^LPS$", system)               ? BV_AXES_LPS
                                                            : BV_AXES_UNKNOWN;
}

/* The first group that the pattern finds in `text`, which may be NULL; interned. */
static const char *system_within(const char *pattern, const char *text)
{
    g_auto(GStrv) groups = text ? bv_text_groups(pattern, text) : NULL;
    return groups ? g_intern_string(groups[1]) : NULL;
}

/* The adult templates lie within a few mm of each other; those of children do not. */
static BvSpace space_of_system(const char *system)
{
    return !system                                                      ? BV_SPACE_UNKNOWN
           : bv_text_matches("^(" MNI_SYSTEMS ")$", system)             ? BV_SPACE_MNI
           : bv_text_matches("^Talairach$", system)                     ? BV_SPACE_TALAIRACH
           : bv_text_matches("^(ACPC|ScanRAS|T1w|individual)$", system) ? BV_SPACE_PATIENT
                                                                        : BV_SPACE_UNKNOWN;
}

/* Adds to what is known. Either text may be NULL. */
static void state_space(BvStatedSpace *stated, const char *system, const char *description)
{
    BvSpace space = space_of_system(system);
    BvAxes axes = axes_of_system(system);
    const char *code = system_within("\\b(?-i)([LR][AP][SI]|[AP][LR]S|LIA)\\b", description);
    stated->has_other_axes |=
        axes != BV_AXES_UNKNOWN ? axes != BV_AXES_RAS : code && !g_str_equal(code, "RAS");
    if (space == BV_SPACE_UNKNOWN)
        return;
    stated->is_disputed = stated->space != BV_SPACE_UNKNOWN && stated->space != space;
    stated->space = stated->is_disputed ? BV_SPACE_UNKNOWN : space;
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
    const char *named = system_within("(?:^|_)space-([^_]+)_", shown);
    BvAxes in_name = axes_of_system(named);
    state_space(&positions->contact_space, named, NULL);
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
    state_space(&positions->contact_space, member(root, "iEEG", "CoordinateSystem"),
                member(root, "iEEG", "CoordinateSystemDescription"));
    if (positions->are_angles)
        return TRUE;
    if (stated == BV_AXES_UNKNOWN)
        stated = axes_of_system(system_within("\\b(?-i)(ALS|RAS|LPS)\\b",
                                              member(root, "EEG", "CoordinateSystemDescription")));
    state_axes(positions, stated);
    /* Where the two disagree, neither is certain. */
    positions->are_axes_usual |= in_name != BV_AXES_UNKNOWN && in_name != positions->axes;
    read_landmarks(positions, root, "AnatomicalLandmark");
    read_landmarks(positions, root, "Fiducials");
    return TRUE;
}
