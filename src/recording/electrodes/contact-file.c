#include "recording/electrodes/contact-file.h"

#include "base/error.h"
#include "recording/electrodes/array-shape.h"
#include "recording/electrodes/contacts.h"

#define WIDEST_HEAD_MM 300.0
#define LEAST_SPACING_MM 0.1

typedef struct {
    const char *id, *inferred;
    double mm;
} Unit;

static const Unit units[] = {
    {"m", N_("The contacts’ positions are taken to be in metres, from their spacing."), 1000},
    {"cm", N_("The contacts’ positions are taken to be in centimetres, from their spacing."), 10},
    {"mm", N_("The contacts’ positions are taken to be in millimetres, from their spacing."), 1},
};

#define CONTACT(contacts, i) (&g_array_index(contacts, BvContact, i))

/* Some programs write one point, such as 0, 0, 0, for every contact that they could not place. */
static void drop_shared_places(BvPositions *positions)
{
    const BvVec3 *points = (const BvVec3 *)positions->points->data;
    guint count = positions->points->len;
    for (guint i = count; i-- > 0;) {
        int sharers = 0;
        for (guint j = 0; j < count; j++)
            sharers += bv_vec3_distance(points[i], points[j]) == 0;
        if (sharers > 1)
            g_array_remove_index(positions->contacts, i);
    }
    g_array_set_size(positions->points, 0);
    for (guint i = 0; i < positions->contacts->len; i++)
        g_array_append_val(positions->points, CONTACT(positions->contacts, i)->place);
}

/* Clinical contacts lie 2 to 15 mm apart, and no head is 30 cm wide. */
static const Unit *infer_unit(const BvVec3 *points, int count, double spacing)
{
    double farthest = 0;
    for (int i = 0; i < count; i++)
        farthest = MAX(farthest, bv_vec3_length(points[i]));
    return spacing < 0.05 && farthest < 1                    ? &units[0]
           : spacing < 1.8 && farthest < WIDEST_HEAD_MM / 10 ? &units[1]
                                                             : &units[2];
}

static const Unit *choose_unit(const BvPositions *positions, char **notice, GError **error)
{
    const BvVec3 *points = (const BvVec3 *)positions->points->data;
    int count = (int)positions->points->len;
    double spacing = bv_points_spacing(points, count);
    const char *stated = positions->contact_unit;
    const Unit *inferred = infer_unit(points, count, spacing);
    if (!stated || g_str_equal(stated, "n/a")) {
        *notice = g_strdup(_(inferred->inferred));
        return inferred;
    }
    for (const Unit *unit = units; unit < units + G_N_ELEMENTS(units); unit++) {
        if (g_ascii_strcasecmp(stated, unit->id) != 0)
            continue;
        if (unit == inferred ||
            (spacing * unit->mm >= LEAST_SPACING_MM && spacing * unit->mm < WIDEST_HEAD_MM / 10))
            return unit;
        *notice = g_strdup_printf(_("The contacts’ positions are taken to be in %s: in %s, as "
                                    "coordsystem.json says, they would lie %.3g mm apart."),
                                  inferred->id, unit->id, spacing * unit->mm);
        return inferred;
    }
    return bv_refuse(error, _("The positions are in “%s”, and contacts need m, cm or mm"), stated);
}

static gboolean check_contacts(const GArray *contacts, GError **error)
{
    for (guint i = 0; i < contacts->len; i++) {
        const BvContact *contact = CONTACT(contacts, i);
        guint far = 0;
        for (guint j = 0; j < contacts->len; j++) {
            far += bv_vec3_distance(contact->place, CONTACT(contacts, j)->place) > WIDEST_HEAD_MM;
            if (j < i && bv_contact_same(contact->name, CONTACT(contacts, j)->name))
                return bv_fail(error, BV_ERROR_INPUT, _("Electrode “%s” is listed twice"),
                               contact->name);
        }
        if (2 * far >= contacts->len)
            return bv_fail(error, BV_ERROR_INPUT,
                           _("Contact “%s” lies too far from the others to be in the same head"),
                           contact->name);
    }
    return TRUE;
}

BvImplant *bv_contact_file_read(const char *path, BvStatedSpace *stated, char **notice,
                                GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    g_autoptr(GArray) contacts = g_array_new(FALSE, FALSE, sizeof(BvContact));
    BvPositions positions = {names, points, .contacts = contacts};
    if (!bv_positions_read(&positions, path, error))
        return NULL;
    if (positions.are_angles)
        return bv_refuse(error,
                         _("The file gives angles on a scalp, and contacts need x, y and z"));
    drop_shared_places(&positions);
    if (contacts->len < 2)
        return bv_refuse(error,
                         _("The file gives fewer than two contacts a position of their own"));
    g_autofree char *assumed = NULL;
    const Unit *unit = choose_unit(&positions, &assumed, error);
    for (guint i = 0; unit && i < contacts->len; i++)
        CONTACT(contacts, i)->place = bv_vec3_scale(CONTACT(contacts, i)->place, unit->mm);
    if (!unit || !check_contacts(contacts, error))
        return NULL;
    *notice = g_steal_pointer(&assumed);
    *stated = positions.contact_space;
    return bv_implant_new((const BvContact *)contacts->data, (int)contacts->len);
}
