#include "inverse/scope.h"

#include "anatomy/atlas.h"
#include "anatomy/mni.h"
#include "anatomy/template.h"
#include "base/error.h"

#define AROUND_DEGREES 30.0
#define AROUND_ECCENTRICITY 0.2
#define AROUND_CONTACTS_MM 20.0
#define NEAR_MM 16.0 /* at the centre and the poles the angles close up, so keep this room too */

/* So that a small region, or one at the sphere's rim, still holds a place of the grid. */
#define AT_CENTRE_MM 4.4

gboolean bv_scope_of_region(BvScope *scope, const BvWiring *wiring, int region, GError **error)
{
    if (wiring->head != BV_HEAD_SCALP)
        return bv_fail(error, BV_ERROR_INPUT, _("A region can be aimed at only from the scalp"));
    if (!bv_atlas())
        return bv_fail(error, BV_ERROR_INPUT, "%s", bv_template_problem());
    BvVec3 centre = bv_place_of_mni(bv_atlas_centre(bv_atlas(), region));
    *scope = (BvScope){BV_SCOPE_REGION, bv_place_limit(centre, BV_BRAIN_RADIUS_MM - AT_CENTRE_MM),
                       scope->orientation, region};
    return TRUE;
}

gboolean bv_scope_holds(const BvScope *scope, const BvHead *head, BvVec3 place)
{
    BvVec3 guess = scope->place;
    if (scope->kind == BV_SCOPE_REGION)
        return bv_atlas_region_at(bv_atlas(), bv_mni_of_place(place)) == scope->region ||
               bv_vec3_distance(place, guess) <= AT_CENTRE_MM;
    if (scope->kind != BV_SCOPE_AROUND)
        return scope->kind == BV_SCOPE_HEAD || bv_vec3_distance(place, guess) == 0;
    if (!bv_head_is_scalp(head))
        return bv_vec3_distance(place, guess) <= AROUND_CONTACTS_MM;
    gboolean in_azimuth =
        fabs(remainder(bv_vec3_phi(place) - bv_vec3_phi(guess), 360)) <= AROUND_DEGREES ||
        bv_vec3_angle(place, guess) <= AROUND_DEGREES;
    return bv_vec3_distance(place, guess) <= NEAR_MM ||
           (in_azimuth && fabs(bv_vec3_theta(place) - bv_vec3_theta(guess)) <= AROUND_DEGREES &&
            fabs(bv_place_eccentricity(place) - bv_place_eccentricity(guess)) <=
                AROUND_ECCENTRICITY);
}
