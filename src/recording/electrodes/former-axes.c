#include "recording/electrodes/former-axes.h"

#include "recording/electrodes/sites.h"

static const BvSite *site_of(const char *name)
{
    static const char *const landmarks[][2] = {{"FidNz", "Nz"}, {"Nasion", "Nz"}, {"NAS", "Nz"},
                                               {"FidT9", "T9"}, {"LPA", "T9"},    {"FidT10", "T10"},
                                               {"RPA", "T10"}};
    for (gsize i = 0; i < G_N_ELEMENTS(landmarks); i++)
        if (g_ascii_strcasecmp(name, landmarks[i][0]) == 0)
            return bv_site_find(landmarks[i][1]);
    const BvSite *site = bv_site_find(name);
    return site && !site->is_interpolated ? site : NULL;
}

BvTurn bv_former_axes(const BvPositions *positions, BvVec3 centre)
{
    BvTurn quarters[4] = {BV_NO_TURN};
    for (int k = 1; k < 4; k++)
        quarters[k] = bv_turn_then(quarters[k - 1], (BvTurn){{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}});
    double agreement[4] = {0};
    for (guint i = 0; i < positions->names->len; i++) {
        const BvSite *site = site_of(positions->names->pdata[i]);
        BvVec3 direction =
            bv_vec3_unit(bv_vec3_add(g_array_index(positions->points, BvVec3, i), -1, centre));
        for (int k = 0; site && k < 4; k++)
            agreement[k] += bv_vec3_dot(site->direction, bv_turn_apply(quarters[k], direction));
    }
    int stated = positions->has_own_als_system ? 1 : 0, best = stated;
    for (int k = 0; k < 4; k++)
        if (agreement[k] > MAX(agreement[best], agreement[stated] + 1))
            best = k;
    return quarters[best];
}
