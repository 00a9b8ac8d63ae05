#include "anatomy/atlas.h"
#include "inverse/scene.h"
#include "inverse/source-montage.h"
#include "support/support.h"

static BvMontage *sources_of(BvWiring *wiring, const GArray *own)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    BvMontage *montage = bv_source_montage_new(head, BV_USUAL_FILTERS, own, &error);
    g_assert_no_error(error);
    return montage;
}

/* The row whose peak at 15 s stands furthest above its own first ten seconds. */
static const char *clearest_row(const BvMontage *montage, double *peak)
{
    g_autoptr(BvMatrix) traces =
        bv_traces_read_matrix(montage, BV_USUAL_FILTERS, 0, (BvInterval){0, 16}, NULL, NULL);
    const char *label = NULL;
    double most = 0;
    for (int row = 0; row < traces->rows; row++) {
        const double *x = BV_ROW(traces, row);
        double value = x[(gsize)15 * 256], clarity = fabs(value) / sqrt(bv_dot(2560, x, x));
        if (clarity > most) {
            most = clarity;
            label = BV_MONTAGE_ROW(montage, row)->label;
            *peak = value;
        }
    }
    return label;
}

static void a_source_comes_out_in_its_region(void)
{
    static const struct {
        const char *label;
        BvVec3 place; /* some 5 mm off the region's own */
    } cases[] = {{"L lateral temporal", {-62, 8, 0}},
                 {"R frontal", {36, 43, 29}},
                 {"L parietal", {-33, -40, 36}},
                 {"Mid central", {2, 3, 58}}};
    for (gsize k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
        scene_plant(
            scene, (Dipole){cases[k].place, bv_vec3_scale(bv_vec3_unit(cases[k].place), -800)}, 15);
        g_autoptr(BvWiring) wiring = k % 2 ? scene_bipolar_wiring(scene) : scene_wiring(scene);
        g_autoptr(BvMontage) montage = sources_of(wiring, NULL);
        double peak = 0;
        g_assert_cmpstr(clearest_row(montage, &peak), ==, cases[k].label);
        /* An atlas row is calibrated for a patch, whose field is weaker than one dipole's. */
        g_assert_cmpfloat(peak / -800, >, 0.7);
        g_assert_cmpfloat(peak / -800, <, bv_atlas() ? 1.5 : 1.3);
        g_assert_nonnull(strstr(montage->title, "estimated on a spherical head"));
    }
}

static void a_named_place_comes_first_with_unit_gain(void)
{
    Dipole dipole = {{20, -10, 35}, {100, 1500, -200}};
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    scene_plant(scene, dipole, 15);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(GArray) own = g_array_new(FALSE, FALSE, sizeof(BvNamedPlace));
    char name[] = "Mine";
    BvNamedPlace named = {.name = name, .place = dipole.place, .orientation = dipole.moment};
    g_array_append_val(own, named);
    g_autoptr(BvMontage) montage = sources_of(wiring, own);
    double peak = 0;
    g_assert_cmpstr(clearest_row(montage, &peak), ==, "Mine");
    g_assert_cmpstr(BV_MONTAGE_ROW(montage, 0)->label, ==, "Mine");
    g_assert_cmpuint(montage->rows->len, ==, 16);
    g_autoptr(BvMatrix) weights = bv_montage_derivation(montage, wiring),
                        field = scene_field(scene, dipole);
    g_assert_cmpfloat_with_epsilon(bv_dot(19, weights->data, field->data),
                                   -bv_vec3_length(dipole.moment), 1e-6);
}

static void mesial_rows_are_drawn_no_larger_than_the_rest(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvMontage) montage = sources_of(wiring, NULL);
    g_autoptr(BvMatrix) traces =
        bv_traces_read_matrix(montage, BV_USUAL_FILTERS, 0, (BvInterval){0, 16}, NULL, NULL);
    double sizes[15];
    for (int i = 0; i < 15; i++)
        sizes[i] = sqrt(bv_dot(traces->cols, BV_ROW(traces, i), BV_ROW(traces, i)));
    const BvMontageRow *left = BV_MONTAGE_ROW(montage, 0), *right = BV_MONTAGE_ROW(montage, 6);
    g_assert_cmpstr(left->label, ==, "L mesial temporal");
    g_assert_cmpstr(right->label, ==, "R mesial temporal");
    g_assert_cmpint(left->reduction, >, 1);
    g_assert_cmpint(left->reduction, ==, right->reduction);
    g_assert_cmpint(BV_MONTAGE_ROW(montage, 1)->reduction, ==, 0);
    g_assert_cmpfloat_with_epsilon(sizes[0] / left->reduction / bv_quantile(15, sizes, 0.5), 1,
                                   0.4);
    g_autofree char *mark = g_strdup_printf("×1/%d", left->reduction);
    g_assert_true(g_str_has_suffix(left->title, mark));
    g_assert_nonnull(strstr(montage->notice, mark));
}

static void it_needs_no_template(void)
{
    if (g_test_subprocess()) {
        g_setenv("BEAMVIEW_TEMPLATES", test_path(""), TRUE);
        g_assert_null(bv_atlas());
        a_source_comes_out_in_its_region();
        mesial_rows_are_drawn_no_larger_than_the_rest();
        return;
    }
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
    g_test_trap_assert_passed();
}

static void too_few_electrodes_are_refused(void)
{
    g_autoptr(Scene) scene = scene_new("F3 F4 C3 C4 O1 O2", 256, 10, 1);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    GError *error = NULL;
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_assert_null(bv_source_montage_new(head, BV_NO_FILTERS, NULL, &error));
    test_assert_refused(&error, "The source montage");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/source-montage/regions", a_source_comes_out_in_its_region);
    g_test_add_func("/source-montage/own-place", a_named_place_comes_first_with_unit_gain);
    g_test_add_func("/source-montage/deep-rows", mesial_rows_are_drawn_no_larger_than_the_rest);
    g_test_add_func("/source-montage/no-template", it_needs_no_template);
    g_test_add_func("/source-montage/refusals", too_few_electrodes_are_refused);
    return g_test_run();
}
