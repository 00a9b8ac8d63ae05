/* What the scans' equations promise, whatever the data. */
#include "inverse/scanning.h"
#include "inverse/scans/adjacency.h"
#include "inverse/scans/method.h"
#include "inverse/scans/sbl.h"

static BvHead *head_of(const Scene *scene)
{
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    return bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
}

static BvMatrix *random_matrix(GRand *random, int rows, int cols)
{
    BvMatrix *matrix = bv_matrix_new(rows, cols);
    for (int i = 0; i < rows * cols; i++)
        matrix->data[i] = bv_random_normal(random);
    return matrix;
}

static void tabled_fields_equal_the_series(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_32, SCAN_HZ, 2, 1);
    g_autoptr(BvHead) head = head_of(scene);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 200; i++) {
        BvVec3 place = bv_vec3_scale(bv_random_direction(random), BV_BRAIN_RADIUS_MM * i / 200);
        g_autoptr(BvMatrix) exact = bv_head_lead_field(head, place),
                            tabled = bv_head_gain(head, BV_HEAD_AS_SET, &place, 1),
                            across = bv_matrix_transpose(tabled);
        double size = sqrt(bv_dot(3 * exact->rows, exact->data, exact->data));
        g_assert_cmpfloat(test_distance(exact, across), <, 0.002 * size);
    }
}

static void the_sbl_cost_falls_at_each_step(void)
{
    for (guint32 seed = 1; seed <= 4; seed++) {
        g_autoptr(Scene) scene = spiking_scene(temporal_dipole, seed);
        g_autoptr(BvHead) head = head_of(scene);
        g_autoptr(BvGrid) grid = bv_grid_new(head, 15);
        /* The first has fewer samples than electrodes. */
        g_autoptr(BvMatrix) cut =
            bv_matrix_slice(scene->samples, 0, scene->samples->rows, 595, (int)(12 * seed * seed));
        g_autoptr(BvMatrix) sample = bv_matrix_aat(cut, 1.0 / cut->cols),
                            mixing = bv_matrix_identity(cut->rows);
        g_autoptr(BvSbl) sbl = bv_sbl_new(head, grid->places, mixing, sample);
        for (int step = 0; step < 25; step++) {
            double before = bv_sbl_cost(sbl);
            bv_sbl_step(sbl);
            g_assert_cmpfloat(bv_sbl_cost(sbl), <, before);
        }
        /* Equation 6, from the model alone. */
        g_autoptr(BvMatrix) quotient = bv_matrix_solve(bv_sbl_covariance(sbl), sample);
        g_autofree double *values = g_new0(double, cut->rows);
        bv_matrix_free(bv_matrix_eigen(bv_sbl_covariance(sbl), values));
        double cost = bv_matrix_trace(quotient);
        for (int i = 0; i < cut->rows; i++)
            cost += log(values[i]);
        g_assert_cmpfloat_with_epsilon(bv_sbl_cost(sbl), cost, 1e-5);
    }
}

/* Shirani et al.'s equations 17 and 19, with f = 1 and β₂ = Pβ₁, from W = 0. */
static BvMatrix *iterate_weights(const BvMatrix *covariance, const BvMatrix *field,
                                 const BvMatrix *pull, double ratio)
{
    int n = field->rows;
    const double *g = field->data;
    double step = 1 / bv_matrix_trace(covariance);
    BvMatrix *weights = bv_matrix_new(n, 1);
    for (int round = 0; round < 3000; round++) {
        g_autoptr(BvMatrix) slope = bv_matrix_ab(covariance, weights);
        double beta = (1 - bv_dot(n, g, weights->data) + step * bv_dot(n, g, slope->data)) /
                      (step * bv_dot(n, g, g) + step * ratio * bv_dot(n, g, pull->data));
        bv_matrix_add(slope, -beta, field);
        bv_matrix_add(slope, -ratio * beta, pull);
        bv_matrix_add(weights, -step, slope);
    }
    return weights;
}

static void the_abmc_iteration_reaches_its_closed_form(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int i = 0; i < 8; i++) {
        g_autoptr(BvMatrix) data = random_matrix(random, 8, 60),
                            field = random_matrix(random, 8, 1), pull = random_matrix(random, 8, 1);
        g_autoptr(BvMatrix) covariance = bv_matrix_aat(data, 1.0 / 60),
                            precision = bv_matrix_inverse(covariance);
        g_autoptr(BvMatrix) iterated = iterate_weights(covariance, field, pull, 0.05 * i),
                            closed = bv_scan_weights(precision, field, pull, 0.05 * i);
        g_assert_cmpfloat(test_distance(iterated, closed), <, 1e-9);
    }
}

static void spread_with_one_step_is_lcmv(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 3);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvLocalizeRequest requests[] = {of_events(BV_LOCALIZER_LCMV, spike_times_s, N_SPIKES),
                                    of_interval(BV_LOCALIZER_LCMV, 2, 4)};
    for (gsize i = 0; i < G_N_ELEMENTS(requests); i++) {
        g_autoptr(BvEstimate) lcmv = scan(wiring, requests[i]);
        requests[i].method = BV_LOCALIZER_SPREAD;
        requests[i].spread = (BvSpread){1, TRUE, 0.5, 0.07};
        g_autoptr(BvEstimate) one = scan(wiring, requests[i]);
        requests[i].spread.steps = 2;
        g_autoptr(BvEstimate) two = scan(wiring, requests[i]);
        double change = 0;
        for (guint p = 0; p < lcmv->grid->places->len; p++) {
            g_assert_cmpfloat_with_epsilon(one->heat[p], lcmv->heat[p], 1e-9);
            change = MAX(change, fabs(two->heat[p] - lcmv->heat[p]));
        }
        assert_near(one, lcmv->sources[0].position, 1e-9);
        g_assert_cmpfloat(change, >, 0.01);
    }
}

static void neighbours_are_those_on_the_head(void)
{
    g_autoptr(Scene) scene = scene_new("Cz C3 C4 Fz Pz F3 F4 P3 P4 T3 T4 O1 Fp2", SCAN_HZ, 2, 1);
    g_autoptr(BvHead) head = head_of(scene);
    g_autoptr(BvMatrix) adjacency = bv_adjacency_new(head), across = bv_matrix_transpose(adjacency);
    g_assert_cmpint(adjacency->rows, ==, 13);
    g_assert_cmpfloat(test_distance(adjacency, across), ==, 0);
    for (int i = 0; i < scene->samples->rows; i++)
        for (int j = 0;
             g_str_equal(bv_head_wiring(head)->names[i], "Cz") && j < scene->samples->rows; j++)
            if (strstr("C3 C4 Fz Pz", bv_head_wiring(head)->names[j]) ||
                strstr("Cz T3 T4 O1 Fp2", bv_head_wiring(head)->names[j]))
                g_assert_cmpfloat(BV_AT(adjacency, i, j), ==,
                                  strstr("C3 C4 Fz Pz", bv_head_wiring(head)->names[j]) != NULL);
}

static void the_scale_and_the_reference_change_no_place(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 4);
    g_autoptr(BvWiring) plain = scene_wiring(scene);
    g_autofree double *cz =
        g_memdup2(scene_row(scene, "Cz"), sizeof(double) * scene->samples->cols);
    for (int row = 0; row < scene->samples->rows; row++) {
        bv_axpy(scene->samples->cols, 3, cz, BV_ROW(scene->samples, row));
        bv_matrix_scale_row(scene->samples, row, 50);
    }
    g_autoptr(BvWiring) changed = scene_wiring(scene);
    for (BvLocalizer method = 0; method < BV_N_LOCALIZERS; method++) {
        g_autoptr(BvEstimate) a = scan(plain, of_events(method, spike_times_s, N_SPIKES)),
                              b = scan(changed, of_events(method, spike_times_s, N_SPIKES));
        assert_near(a, b->sources[0].position, 0.01);
        g_assert_cmpfloat_with_epsilon(b->sources[0].peak_nam / a->sources[0].peak_nam, 50, 0.01);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/identities/fields", tabled_fields_equal_the_series);
    g_test_add_func("/identities/sbl", the_sbl_cost_falls_at_each_step);
    g_test_add_func("/identities/abmc", the_abmc_iteration_reaches_its_closed_form);
    g_test_add_func("/identities/one-step", spread_with_one_step_is_lcmv);
    g_test_add_func("/identities/neighbours", neighbours_are_those_on_the_head);
    g_test_add_func("/identities/scale", the_scale_and_the_reference_change_no_place);
    return g_test_run();
}
