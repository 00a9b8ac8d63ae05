#include "inverse/scope.h"

#define AROUND_DEGREES 30.0
#define AROUND_ECCENTRICITY 0.2
#define AROUND_CONTACTS_MM 20.0
#define NEAR_MM 16.0 /* at the centre and the poles the angles close up, so keep this room too */

gboolean bv_scope_holds(const BvScope *scope, const BvHead *head, BvVec3 place)
{
    BvVec3 guess = scope->place;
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
