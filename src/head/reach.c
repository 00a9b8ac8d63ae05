#include "head/reach.h"

#include "anatomy/mni.h"
#include "anatomy/spaces.h"
#include "base/error.h"
#include "head/medium.h"
#include "head/place-names.h"
#include "head/sphere.h"
#include "recording/electrodes/array-shape.h"

/* A rounded place, or the mean of several, may lie just outside. */
#define LEEWAY_MM 3.0
#define POLE_MM 12.0 /* by which the template's poles stand out of the sphere's brain */

static gboolean is_scalp(const BvWiring *wiring)
{
    return !wiring || wiring->head == BV_HEAD_SCALP;
}

static int nearest_to(const BvWiring *wiring, BvVec3 place)
{
    return bv_points_nearest(wiring->contacts, wiring->n_electrodes, place);
}

gboolean bv_reach_check(const BvWiring *wiring, BvVec3 place, GError **error)
{
    if (is_scalp(wiring))
        return bv_place_check(place, error);
    if (!bv_wiring_require(wiring, 1, _("A place"), error))
        return FALSE;
    if (bv_vec3_distance(bv_reach_limit(wiring, place), place) <= LEEWAY_MM)
        return TRUE;
    int nearest = nearest_to(wiring, place);
    const char *name = wiring->names[nearest];
    double distance = bv_vec3_distance(wiring->contacts[nearest], place);
    if (distance < BV_MEDIUM_NEAREST_MM)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("That place is on contact %s; a source must lie %g mm or more from it"),
                       name, BV_MEDIUM_NEAREST_MM);
    if (!(distance <= BV_MEDIUM_REACH_MM))
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("That place is %.4g mm from the nearest contact, %s, and the limit is %g mm"),
            distance, name, BV_MEDIUM_REACH_MM);
    return bv_fail(error, BV_ERROR_INPUT,
                   _("That place is outside the brain, on the skull’s side of contact %s"), name);
}

gboolean bv_reach_of_mni(const BvWiring *wiring, BvVec3 mni, BvVec3 *place, GError **error)
{
    if (!is_scalp(wiring)) {
        if (!wiring->implant || !bv_space_is_standard(wiring->implant->space))
            return bv_fail(error, BV_ERROR_INPUT,
                           _("The contacts’ positions are not known in MNI space"));
        *place = bv_space_from_mni(wiring->implant->space, mni);
        return bv_reach_check(wiring, *place, error);
    }
    BvVec3 exact = bv_place_of_mni(mni);
    *place = bv_place_limit(exact, BV_BRAIN_RADIUS_MM);
    return bv_vec3_distance(exact, *place) <= POLE_MM ||
           bv_fail(error, BV_ERROR_INPUT, _("MNI %g, %g, %g is outside the brain"), mni.x, mni.y,
                   mni.z);
}

BvVec3 bv_reach_limit(const BvWiring *wiring, BvVec3 place)
{
    if (is_scalp(wiring))
        return bv_place_limit(place, BV_BRAIN_RADIUS_MM);
    if (wiring->n_electrodes == 0)
        return place;
    BvMedium *medium = bv_medium_around(wiring);
    place = bv_medium_limit(medium, place);
    bv_medium_free(medium);
    return place;
}

char *bv_reach_describe(const BvWiring *wiring, BvVec3 place)
{
    return is_scalp(wiring) ? bv_place_describe(place) : bv_medium_describe(wiring, place);
}

BvVec3 bv_reach_outward(const BvWiring *wiring, BvVec3 place)
{
    return bv_vec3_unit(is_scalp(wiring)
                            ? place
                            : bv_vec3_add(wiring->contacts[nearest_to(wiring, place)], -1, place));
}
