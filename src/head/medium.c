#include "head/medium.h"

#include "anatomy/spaces.h"
#include "base/error.h"
#include "head/sphere.h"
#include "recording/electrodes/array-shape.h"

#define MARGIN_MM 0.01
#define MOST_PUSHES 16

struct BvMedium {
    int count;
    BvVec3 *contacts, *inward;
};

BvMatrix *bv_medium_lead_field(const BvVec3 *contacts, int count, BvVec3 place)
{
    BvMatrix *field = bv_matrix_new(count, 3);
    for (int i = 0; i < count; i++) {
        BvVec3 away = bv_vec3_add(contacts[i], -1, place);
        double distance = MAX(bv_vec3_length(away), BV_CONTACT_RADIUS_MM);
        /* nA·m / (S/m · mm²) is 1000 µV. */
        double scale = 1e3 / (4 * G_PI * BV_CONDUCTIVITY * distance * distance * distance);
        BV_AT(field, i, 0) = scale * away.x;
        BV_AT(field, i, 1) = scale * away.y;
        BV_AT(field, i, 2) = scale * away.z;
    }
    return field;
}

char *bv_medium_describe(const BvWiring *wiring, BvVec3 place)
{
    if (wiring->n_electrodes == 0)
        return g_strdup_printf(_("%.0f, %.0f, %.0f mm"), place.x, place.y, place.z);
    int nearest = bv_points_nearest(wiring->contacts, wiring->n_electrodes, place);
    const char *name = wiring->names[nearest];
    /* A bare number would not read as a name. */
    g_autofree char *text = g_strdup_printf(
        g_ascii_isdigit(*name) ? _("%.0f mm from contact %s") : _("%.0f mm from %s"),
        bv_vec3_distance(wiring->contacts[nearest], place), name);
    g_autofree char *region = bv_implant_region_name(wiring->implant, place);
    return region ? g_strdup_printf("%s, %s", text, region) : g_steal_pointer(&text);
}

BvMedium *bv_medium_around(const BvWiring *wiring)
{
    int count = wiring->n_electrodes;
    BvMedium *medium = g_new0(BvMedium, 1);
    *medium = (BvMedium){count, g_memdup2(wiring->contacts, sizeof(BvVec3) * count),
                         g_new0(BvVec3, count)};
    for (int i = 0; i < medium->count; i++)
        medium->inward[i] = bv_implant_find(wiring->implant, wiring->names[i])->inward;
    return medium;
}

void bv_medium_free(BvMedium *medium)
{
    g_free(medium->contacts);
    g_free(medium->inward);
    g_free(medium);
}

gboolean bv_medium_holds(const BvMedium *medium, BvVec3 place)
{
    if (medium->count == 0)
        return FALSE;
    int nearest = bv_points_nearest(medium->contacts, medium->count, place);
    BvVec3 away = bv_vec3_add(place, -1, medium->contacts[nearest]);
    double distance = bv_vec3_length(away);
    return distance >= BV_MEDIUM_NEAREST_MM && distance <= BV_MEDIUM_REACH_MM &&
           bv_vec3_dot(away, medium->inward[nearest]) >= 0;
}

/* Each push can bring another contact nearest, and so call for one more. */
BvVec3 bv_medium_limit(const BvMedium *medium, BvVec3 place)
{
    for (int push = 0; push < MOST_PUSHES && !bv_medium_holds(medium, place); push++) {
        int nearest = bv_points_nearest(medium->contacts, medium->count, place);
        BvVec3 contact = medium->contacts[nearest], inward = medium->inward[nearest];
        BvVec3 away = bv_vec3_add(place, -1, contact);
        /* Between contacts that lie close together, pushes alone would only go to and fro. */
        BvVec3 aside = bv_vec3_length(inward) > 0 ? inward : (BvVec3){0.48, 0.6, 0.64};
        away = bv_vec3_add(away, MAX(-bv_vec3_dot(away, inward), 0), inward);
        away = bv_vec3_add(away, MARGIN_MM + 0.25 * push, aside);
        double distance = CLAMP(bv_vec3_length(away), BV_MEDIUM_NEAREST_MM + MARGIN_MM,
                                BV_MEDIUM_REACH_MM - MARGIN_MM);
        place = bv_vec3_add(contact, distance, bv_vec3_unit(away));
    }
    return place;
}
