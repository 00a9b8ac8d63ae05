#include "signal/cleaning/eye-field.h"

#define FARTHEST_DEGREES 25

int bv_eye_site_electrode(const BvWiring *wiring, BvEyeSite site)
{
    static const double angles[BV_N_EYE_SITES][2] = {{90, 108}, {90, 72},  {60, 129}, {60, 51},
                                                     {45, 90},  {90, 144}, {90, 36},  {90, 180},
                                                     {90, 0},   {90, 270}};
    BvVec3 direction = bv_vec3_from_angles(angles[site][0], angles[site][1]);
    double nearest = FARTHEST_DEGREES;
    int electrode = -1;
    for (int i = 0; i < wiring->n_electrodes; i++) {
        double angle = bv_vec3_angle(wiring->directions[i], direction);
        if (angle < nearest) {
            nearest = angle;
            electrode = i;
        }
    }
    return electrode;
}

void bv_heights_centre(const BvWiring *wiring, double *heights)
{
    g_autofree double *members = g_new(double, wiring->n_electrodes);
    for (int group = 0; group < wiring->n_groups; group++) {
        int count = 0;
        for (int i = 0; i < wiring->n_electrodes; i++)
            if (wiring->groups[i] == group)
                members[count++] = heights[i];
        double median = bv_quantile(count, members, 0.5);
        for (int i = 0; i < wiring->n_electrodes; i++)
            heights[i] -= wiring->groups[i] == group ? median : 0;
    }
}

void bv_eye_site_shares(const BvWiring *wiring, const double *heights, double height,
                        double *shares)
{
    for (int site = 0; site < BV_N_EYE_SITES; site++) {
        int electrode = bv_eye_site_electrode(wiring, site);
        shares[site] = electrode < 0 ? 0 : heights[electrode] / height;
    }
}

gboolean bv_eye_sites_pull_apart(const double *shares)
{
    return MAX(shares[BV_AT_F7], shares[BV_AT_F8]) > 0.8 &&
           MIN(shares[BV_AT_F7], shares[BV_AT_F8]) < -0.5;
}
