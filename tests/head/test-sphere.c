#include "head/place-names.h"
#include "simulate/simulator.h"
#include "support/support.h"

/* A dipole q at p in a uniform sphere of radius R, seen at r on its surface, with d = r − p:
 * V = q·(2d/|d|³ + (r|d| + Rd) / (R|d|(R|d| + r·d))) / 4πσ. */
static double uniform_sphere_uv(BvVec3 site, BvVec3 place, BvVec3 moment)
{
    double radius = BV_SCALP_RADIUS_MM;
    BvVec3 r = bv_vec3_scale(site, radius), d = bv_vec3_add(r, -1, place);
    double length = bv_vec3_length(d);
    BvVec3 boundary = bv_vec3_add(bv_vec3_scale(r, length), radius, d);
    BvVec3 gain =
        bv_vec3_add(bv_vec3_scale(d, 2 / pow(length, 3)),
                    1 / (radius * length * (radius * length + bv_vec3_dot(r, d))), boundary);
    return 1e3 * bv_vec3_dot(gain, moment) / (4 * G_PI * BV_CONDUCTIVITY);
}

static void equal_conductivities_give_the_closed_form(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BvSphere sphere = bv_sphere_new(1);
    for (int k = 0; k < 200; k++) {
        BvVec3 site = bv_random_direction(random), moment = bv_random_direction(random);
        BvVec3 place =
            bv_vec3_scale(bv_random_direction(random), k ? g_rand_double_range(random, 0, 78) : 0);
        g_autoptr(BvMatrix) lead_field = bv_sphere_lead_field(&sphere, &site, 1, place);
        g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, moment);
        g_assert_cmpfloat_with_epsilon(field->data[0], uniform_sphere_uv(site, place, moment),
                                       1e-4);
    }
}

static void a_worse_conducting_skull_lowers_the_potential(void)
{
    BvVec3 vertex = {0, 0, 1};
    double before = INFINITY;
    for (int ratio = 1; ratio <= 256; ratio *= 4) {
        BvSphere sphere = bv_sphere_new(ratio);
        g_autoptr(BvMatrix) field = bv_sphere_lead_field(&sphere, &vertex, 1, (BvVec3){0, 0, 60});
        g_assert_cmpfloat(field->data[2], >, 0);
        g_assert_cmpfloat(field->data[2], <, before);
        before = field->data[2];
    }
}

static void a_place_outside_the_brain_is_refused(void)
{
    GError *error = NULL;
    g_assert_true(bv_place_check(bv_place_from_angles(45, 45, 0.87), &error));
    g_assert_false(bv_place_check(bv_place_from_angles(45, 45, 0.88), &error));
    test_assert_refused(&error, "outside the brain");
}

static void places_are_named_by_side_and_lobe(void)
{
    g_autofree char *temporal = bv_place_describe((BvVec3){-60, 10, -5});
    g_autofree char *frontal = bv_place_describe((BvVec3){30, 45, 30});
    g_autofree char *occipital = bv_place_describe((BvVec3){0, -70, 0});
    g_assert_cmpstr(temporal, ==, "left temporal");
    g_assert_cmpstr(frontal, ==, "right frontal");
    g_assert_cmpstr(occipital, ==, "midline occipital");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/sphere/closed-form", equal_conductivities_give_the_closed_form);
    g_test_add_func("/sphere/skull", a_worse_conducting_skull_lowers_the_potential);
    g_test_add_func("/sphere/outside", a_place_outside_the_brain_is_refused);
    g_test_add_func("/sphere/names", places_are_named_by_side_and_lobe);
    return g_test_run();
}
