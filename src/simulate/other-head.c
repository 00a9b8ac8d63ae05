#include "simulate/other-head.h"

#include "head/medium.h"
#include "simulate/simulator.h"

#define SKULL_RATIO 30.0
#define ANISOTROPY 1.5
/* Standard deviations along each axis. */
#define ELECTRODE_SHIFT_MM 3.0
#define CONTACT_SHIFT_MM 1.0

static BvVec3 *shift_electrodes(const BvHead *head, double shift_mm, GRand *random)
{
    BvVec3 *positions = g_new(BvVec3, bv_head_wiring(head)->n_electrodes);
    for (int i = 0; i < bv_head_wiring(head)->n_electrodes; i++) {
        double shift[3];
        for (int axis = 0; axis < 3; axis++)
            shift[axis] = bv_random_normal(random);
        positions[i] = bv_vec3_add(bv_head_electrode(head, i), shift_mm, bv_vec3_from_array(shift));
    }
    return positions;
}

static BvMatrix *scalp_field(const BvHead *head, GRand *random, BvVec3 place, BvVec3 orientation)
{
    g_autofree BvVec3 *sites = shift_electrodes(head, ELECTRODE_SHIFT_MM, random);
    for (int i = 0; i < bv_head_wiring(head)->n_electrodes; i++)
        sites[i] = bv_vec3_unit(sites[i]);
    BvSphere sphere = bv_sphere_new(SKULL_RATIO);
    g_autoptr(BvMatrix) lead_field =
        bv_sphere_lead_field(&sphere, sites, bv_head_wiring(head)->n_electrodes, place);
    return bv_lead_field_along(lead_field, orientation);
}

/* An anisotropic conductor is an isotropic one once lengths along its axis are divided by the root
 * of the ratio. */
static BvVec3 squeeze(BvVec3 vector, BvVec3 axis)
{
    return bv_vec3_add(vector, (1 / sqrt(ANISOTROPY) - 1) * bv_vec3_dot(vector, axis), axis);
}

static BvMatrix *medium_field(const BvHead *head, GRand *random, BvVec3 place, BvVec3 orientation)
{
    g_autofree BvVec3 *contacts = shift_electrodes(head, CONTACT_SHIFT_MM, random);
    BvVec3 axis = bv_random_direction(random);
    for (int i = 0; i < bv_head_wiring(head)->n_electrodes; i++)
        contacts[i] = squeeze(contacts[i], axis);
    g_autoptr(BvMatrix) lead_field =
        bv_medium_lead_field(contacts, bv_head_wiring(head)->n_electrodes, squeeze(place, axis));
    return bv_lead_field_along(lead_field,
                               bv_vec3_scale(squeeze(orientation, axis), 1 / sqrt(ANISOTROPY)));
}

BvMatrix *bv_other_head_field(const BvHead *head, guint32 seed, BvVec3 place, BvVec3 orientation)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    return bv_head_is_scalp(head) ? scalp_field(head, random, place, orientation)
                                  : medium_field(head, random, place, orientation);
}
