/* The three-shell spherical head: brain, skull and scalp. Places are mm from its centre. */
#pragma once

#include "base/matrix.h"
#include "base/vec3.h"

#define BV_BRAIN_RADIUS_MM 80.0
#define BV_SKULL_RADIUS_MM 85.0
#define BV_SCALP_RADIUS_MM 92.0
#define BV_CONDUCTIVITY 0.33 /* S/m, of brain and scalp */
#define BV_DEFAULT_SKULL_RATIO (BV_CONDUCTIVITY / 0.0042)
#define BV_SPHERE_TERMS 160

typedef struct {
    double skull_ratio;
    double gains[BV_SPHERE_TERMS + 1]; /* by Legendre degree */
} BvSphere;

/* `skull_ratio` is the brain's conductivity over the skull's. */
BvSphere bv_sphere_new(double skull_ratio);

/* Sites × 3: the µV at unit directions `sites` for 1 nA·m along x, y and z. Not re-referenced. */
BvMatrix *bv_sphere_lead_field(const BvSphere *sphere, const BvVec3 *sites, int n_sites,
                               BvVec3 place);
/* A field depends only on the source's eccentricity and its angle to the electrode. For many places
 * it is quicker to sum the series for a table of those, and interpolate. */
BvMatrix *bv_sphere_tabulate(const BvSphere *sphere);
/* Fills `gains` with the lead field's transpose: 3 × sites. */
void bv_sphere_interpolate(const BvMatrix *table, const BvVec3 *sites, int n_sites, BvVec3 place,
                           double *gains);
/* Sites × 1, for one orientation. */
BvMatrix *bv_lead_field_along(const BvMatrix *lead_field, BvVec3 orientation);

gboolean bv_place_check(BvVec3 place, GError **error);
/* θ and φ in degrees; the eccentricity is a share of the scalp's radius. */
BvVec3 bv_place_from_angles(double theta, double phi, double eccentricity);
double bv_place_eccentricity(BvVec3 place);
/* The nearest place that is at most `radius_mm` from the centre. */
BvVec3 bv_place_limit(BvVec3 place, double radius_mm);
