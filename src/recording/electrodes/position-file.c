/* The kinds of electrode file. */
#include "recording/electrodes/positions.h"

#include "base/error.h"
#include "base/output.h"
#include "base/table.h"
#include "base/text.h"
#include "recording/electrodes/coordsystem.h"
#include "recording/recording.h"

#include <string.h>

#define LARGEST_COORDINATE 1e6
#define UNIT "^[(\\[]?([cm]?m|deg(rees)?|°|-)[)\\]]?$"

/* How a row's numbers give a point. */
typedef enum {
    CARTESIAN,
    SPHERICAL, /* θ from the vertex, negative on the left, and φ from the ear line */
    POLAR,     /* EEGLAB: clockwise from the nose, and a radius that is 0.5 at the equator */
} Geometry;

static gboolean too_many(GError **error)
{
    return bv_fail(error, BV_ERROR_INPUT,
                   _("The file lists more than %d electrodes, which is the limit"),
                   BV_MAX_CHANNELS);
}

static gboolean add(BvPositions *positions, const char *name, const char *const *cells,
                    Geometry geometry, GError **error)
{
    double v[3] = {0};
    for (int i = 0; i < (geometry == CARTESIAN ? 3 : 2); i++) {
        if (*cells[i] ? bv_table_is_absent(cells[i]) : !*cells[0] && !*cells[1])
            return TRUE; /* the position is unknown */
        if (!bv_text_to_number(cells[i], &v[i]) || fabs(v[i]) > LARGEST_COORDINATE)
            return bv_fail(error, BV_ERROR_INPUT,
                           _("Electrode “%s” has “%s” in place of a coordinate"), name, cells[i]);
    }
    if (!*name)
        return bv_fail(error, BV_ERROR_INPUT, _("An electrode has no name"));
    if (g_ascii_strcasecmp(name, "headshape") == 0)
        return TRUE;
    if (positions->names->len == BV_MAX_CHANNELS)
        return too_many(error);
    for (guint i = 0; i < positions->names->len; i++)
        if (g_ascii_strcasecmp(positions->names->pdata[i], name) == 0)
            return bv_fail(error, BV_ERROR_INPUT, _("Electrode “%s” is listed twice"), name);
    BvVec3 point = geometry == CARTESIAN   ? bv_vec3_from_array(v)
                   : geometry == SPHERICAL ? bv_vec3_from_angles(v[0], v[1])
                                           : bv_vec3_from_angles(180 * v[1], 90 - v[0]);
    g_ptr_array_add(positions->names, g_strdup(name));
    g_array_append_val(positions->points, point);
    positions->are_angles = geometry != CARTESIAN;
    if (geometry == POLAR)
        positions->axes = BV_AXES_RAS;
    if (bv_landmark_named(name) != BV_N_LANDMARKS)
        bv_positions_set_landmark(positions, bv_landmark_named(name), point);
    BvContact contact = {positions->names->pdata[positions->names->len - 1], point};
    if (positions->contacts)
        g_array_append_val(positions->contacts, contact);
    return TRUE;
}

/* The columns of the name and of the coordinates, if this row has their headings. */
static gboolean find_columns(GStrv row, int *columns, Geometry *geometry)
{
    static const char *const names[] = {"name", "label", "labels", "site", "electrode", "channel"};
    static const char *const axes[][3] = {[CARTESIAN] = {"x", "y", "z"},
                                          [SPHERICAL] = {"theta", "phi", "phi"},
                                          [POLAR] = {"theta", "radius", "radius"}};
    columns[0] = -1;
    for (gsize i = 0; i < G_N_ELEMENTS(names) && columns[0] < 0; i++)
        columns[0] = bv_table_column(row, names[i]);
    for (*geometry = CARTESIAN; columns[0] >= 0 && *geometry <= POLAR; (*geometry)++) {
        for (int k = 0; k < 3; k++)
            columns[k + 1] = bv_table_column(row, axes[*geometry][k]);
        if (columns[1] >= 0 && columns[2] >= 0 && columns[3] >= 0)
            return TRUE;
    }
    return FALSE;
}

/* The BIDS columns "group" and "type". */
static void describe_contact(BvContact *contact, GStrv headings, GStrv row)
{
    const char *group = bv_table_cell(row, bv_table_column(headings, "group"));
    const char *type = bv_table_cell(row, bv_table_column(headings, "type"));
    contact->group = *group && !bv_table_is_absent(group) ? g_intern_string(group) : NULL;
    contact->stated = bv_text_matches("depth|seeg|shaft|dbs", type)      ? BV_ARRAY_DEPTH
                      : bv_text_matches("grid|strip|surface|ecog", type) ? BV_ARRAY_STRIP
                                                                         : BV_ARRAY_UNKNOWN;
}

/* A .ced keeps its headings under any name. */
static gboolean is_eeglab_table(GStrv headings, const char *path)
{
    return bv_path_has_extension(path, "ced") || bv_table_column(headings, "sph_theta") >= 0 ||
           (bv_table_column(headings, "theta") >= 0 && bv_table_column(headings, "radius") >= 0 &&
            bv_table_column(headings, "phi") < 0);
}

static gboolean read_headed(BvPositions *positions, const GPtrArray *rows, guint headings,
                            const char *path, GError **error)
{
    int columns[4];
    Geometry geometry;
    find_columns(rows->pdata[headings], columns, &geometry);
    if (geometry == CARTESIAN && is_eeglab_table(rows->pdata[headings], path))
        positions->axes = BV_AXES_ALS;
    for (guint at = headings + 1; at < rows->len; at++) {
        const char *cells[4];
        for (int k = 0; k < 4; k++)
            cells[k] = bv_table_cell(rows->pdata[at], columns[k]);
        if (at == headings + 1 && bv_text_matches(UNIT, cells[1]))
            continue;
        guint index = positions->names->len;
        if (!bv_table_is_comment(rows->pdata[at]) &&
            !add(positions, cells[0], cells + 1, geometry, error))
            return FALSE;
        if (positions->contacts && positions->contacts->len > index)
            describe_contact(&g_array_index(positions->contacts, BvContact, index),
                             rows->pdata[headings], rows->pdata[at]);
    }
    return TRUE;
}

/* Files without headings mix tabs and spaces, so a row is split at both. */
static GStrv words_of(GStrv row)
{
    g_autofree char *line = g_strjoinv(" ", row);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    char *rest;
    for (char *word = strtok_r(line, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest))
        g_strv_builder_add(words, word);
    return g_strv_builder_end(words);
}

static int count_numbers(GStrv words)
{
    int count = 0;
    for (double number; *words; words++)
        count += bv_text_to_number(*words, &number);
    return count;
}

/* A name may hold spaces where tabs or the like part the four cells. */
static GStrv fields_of(GStrv row)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (GStrv cell = row; *cell; cell++)
        if (**cell)
            g_strv_builder_add(builder, *cell);
    g_auto(GStrv) cells = g_strv_builder_end(builder);
    return g_strv_length(cells) == 4 && count_numbers(cells) >= 3 ? g_steal_pointer(&cells)
                                                                  : words_of(row);
}

/* .sfp has "name x y z", and .locs "number angle radius name", with dots to pad the name. */
static gboolean read_bare(BvPositions *positions, const GPtrArray *rows, const char *path,
                          GError **error)
{
    gboolean has_begun = FALSE, is_polar = FALSE;
    for (guint at = 0; at < rows->len; at++) {
        g_auto(GStrv) words = fields_of(rows->pdata[at]);
        if (!words[0] || bv_table_is_comment(words) || (!has_begun && count_numbers(words) < 2))
            continue;
        if (g_strv_length(words) != 4) {
            g_autofree char *line = g_strjoinv(" ", words);
            return bv_fail(error, BV_ERROR_INPUT,
                           _("“%s” is neither a row of headings nor a name with its position"),
                           line);
        }
        if (!has_begun)
            is_polar = count_numbers(words + 3) == 0 ||
                       (count_numbers(words) == 4 && (bv_path_has_extension(path, "locs") ||
                                                      bv_path_has_extension(path, "loc")));
        has_begun = TRUE;
        char *name = words[is_polar ? 3 : 0];
        for (gsize end = strlen(name); end > 1 && name[end - 1] == '.'; end--)
            name[end - 1] = 0;
        if (!add(positions, name, (const char *const *)words + 1, is_polar ? POLAR : CARTESIAN,
                 error))
            return FALSE;
    }
    return has_begun || bv_fail(error, BV_ERROR_INPUT,
                                _("No row has the headings name, x, y and z, or a position"));
}

/* ASA .elc: after "Positions" each row is "x y z" or "name: x y z", and "Labels" has the names. */
static gboolean read_asa(BvPositions *positions, const GPtrArray *rows, guint at, GError **error)
{
    g_autoptr(GPtrArray) points = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    enum { POINTS, LABELS, OTHER } part = POINTS;
    /* ANT's own files have x at the nose, but templates in this format have y there. */
    positions->axes = BV_AXES_ALS;
    positions->are_axes_usual = TRUE;
    for (at++; at < rows->len; at++) {
        g_auto(GStrv) words = words_of(rows->pdata[at]);
        if (!words[0] || bv_table_is_comment(words))
            continue;
        if (g_ascii_strcasecmp(words[0], "Labels") == 0)
            part = LABELS;
        else if (g_ascii_strncasecmp(words[0], "Number", strlen("Number")) == 0)
            part = OTHER; /* polygons or a head shape follow */
        else if (part == POINTS)
            g_ptr_array_add(points, g_steal_pointer(&words));
        else if (part == LABELS)
            for (GStrv word = words; *word && labels->len <= BV_MAX_CHANNELS; word++)
                g_ptr_array_add(labels, g_strdup(*word));
        if (MAX(points->len, labels->len) > BV_MAX_CHANNELS)
            return too_many(error);
    }
    for (guint i = 0; i < points->len; i++) {
        GStrv words = points->pdata[i];
        guint length = g_strv_length(words);
        if (length < 3 || (labels->len != points->len && (labels->len > 0 || length == 3)))
            return bv_fail(error, BV_ERROR_INPUT,
                           _("The %u positions and the %u labels do not match"), points->len,
                           labels->len);
        const char *name =
            labels->len ? labels->pdata[i] : g_strstrip(g_strdelimit(words[0], ":", ' '));
        if (!add(positions, name, (const char *const *)words + length - 3, CARTESIAN, error))
            return FALSE;
    }
    return TRUE;
}

gboolean bv_positions_read(BvPositions *positions, const char *path, GError **error)
{
    g_autoptr(GPtrArray) rows = bv_table_read(path, error);
    if (!rows)
        return FALSE;
    int columns[4];
    Geometry geometry;
    for (guint at = 0; at < rows->len; at++) {
        GStrv row = rows->pdata[at];
        if (find_columns(row, columns, &geometry))
            return read_headed(positions, rows, at, path, error) &&
                   bv_coordsystem_read(positions, path, error);
        if (g_ascii_strcasecmp(row[0], "Positions") == 0 && !*bv_table_cell(row, 1))
            return read_asa(positions, rows, at, error);
    }
    return read_bare(positions, rows, path, error);
}
