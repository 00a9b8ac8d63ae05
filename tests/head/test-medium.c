#include "head/medium.h"
#include "recording/implants.h"
#include "support/support.h"

static BvWiring *wire(const Layout *layout, const char *const *labels)
{
    int count = (int)g_strv_length((GStrv)labels);
    BvMatrix *samples = bv_matrix_new(count, 500);
    for (int i = 0; i < count * 500; i++)
        samples->data[i] = g_test_rand_double_range(-50, 50);
    g_autoptr(BvRecording) recording =
        bv_recording_new_intracranial("made", labels, 250, samples, NULL);
    g_autoptr(BvElectrodes) electrodes = electrodes_of(layout);
    return bv_wiring_new(recording, electrodes);
}

static gboolean holds(const BvWiring *wiring, BvVec3 place)
{
    BvMedium *medium = bv_medium_around(wiring);
    gboolean answer = bv_medium_holds(medium, place);
    bv_medium_free(medium);
    return answer;
}

/* V = q·d / (4πσ|d|³): 100 nA·m, 10 mm straight below a contact, give 241 µV. */
static void test_lead_field(void)
{
    g_autoptr(BvMatrix) field = bv_medium_lead_field(&(BvVec3){1, 2, 13}, 1, (BvVec3){1, 2, 3});
    g_assert_cmpfloat_with_epsilon(100 * BV_AT(field, 0, 2), 241.14, 0.01);
    g_assert_cmpfloat(BV_AT(field, 0, 0), ==, 0);
}

static void test_sides(void)
{
    Layout mixed = mixed_layout();
    g_autoptr(BvWiring) wiring = wire(&mixed, mixed.names);
    g_assert_cmpint(wiring->n_electrodes, ==, mixed.count); /* T3 is not T7 */
    g_assert_true(holds(wiring, (BvVec3){0, 0, 58}));
    g_assert_false(holds(wiring, (BvVec3){0, 0, 82}));
    g_assert_false(holds(wiring, (BvVec3){5, 5, 67})); /* too near */
    g_assert_true(holds(wiring, (BvVec3){0, 45, 45}));
    g_assert_false(holds(wiring, (BvVec3){0, 45, 65}));
    g_assert_true(holds(wiring, (BvVec3){0, -30, 38}));
    g_assert_true(holds(wiring, (BvVec3){0, -30, 0}));
    g_assert_false(holds(wiring, (BvVec3){0, -30, -11})); /* too far */

    /* The concave side wins over the origin's, and the origin decides for a flat grid. */
    const struct {
        double z, radius_mm, brain_z;
    } cases[] = {{-70, 80, -82}, {70, -80, 82}, {70, 1e9, 58}, {-70, 1e9, -58}, {0, 1e9, -12}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        Layout grid = {0};
        add_sheet(&grid, "C", 1, 4, 8, (BvVec3){0, 0, cases[i].z}, cases[i].radius_mm);
        g_autoptr(BvWiring) alone = wire(&grid, grid.names);
        g_assert_true(holds(alone, (BvVec3){0, 0, cases[i].brain_z}));
        g_assert_false(holds(alone, (BvVec3){0, 0, 2 * cases[i].z - cases[i].brain_z}));
    }
}

static void test_without(void)
{
    Layout mixed = mixed_layout();
    g_autoptr(BvWiring) all = wire(&mixed, mixed.names);
    gboolean dropped[MOST_CONTACTS];
    for (int i = 0; i < mixed.count; i++)
        dropped[i] = i != 11 && i != 12;
    g_autoptr(BvWiring) two = bv_wiring_without(all, dropped);
    g_assert_cmpint(two->n_electrodes, ==, 2);
    g_assert_cmpfloat(bv_vec3_distance(two->contacts[1], mixed.places[12]), ==, 0);
    g_assert_true(holds(two, (BvVec3){0, 0, 58}));
    g_assert_false(holds(two, (BvVec3){0, 0, 82}));
}

static void test_pairs(void)
{
    Layout mixed = mixed_layout();
    const char *labels[] = {"EEG H1-H2", "H 02-03", "POL h-3-H-4", "G1-G2", "Z1-Z2", "EKG", NULL};
    g_autoptr(BvWiring) wiring = wire(&mixed, labels);
    g_assert_cmpint(wiring->n_leads, ==, 4);
    g_assert_cmpint(wiring->n_electrodes, ==, 6);
    g_assert_cmpint(wiring->n_groups, ==, 2);
    g_assert_cmpint(wiring->leads[2].reference, ==, bv_wiring_find(wiring, "H4"));
    g_assert_cmpstr(wiring->recording->channels[4].reference, ==, "Z2");
    g_assert_null(wiring->recording->channels[5].electrode);
}

/* Every run of four rows of a real grid has the brain on the side of the head's middle. */
static void test_real_grid(void)
{
    const char *path = test_data("ieeg/sample_ecog_electrodes.tsv");
    if (!path)
        return;
    g_autoptr(BvElectrodes) whole = bv_electrodes_read_for(path, BV_HEAD_INTRACRANIAL, NULL);
    for (int row = 0; row <= 4; row++) {
        g_autoptr(BvImplant) part = bv_implant_new(whole->implant->contacts + 8 * (gsize)row, 32);
        g_assert_cmpint(part->n_arrays, ==, 1);
        for (int i = 0; i < 32; i++) {
            BvVec3 middle = bv_vec3_add((BvVec3){0, -20, 30}, -1, part->contacts[i].place);
            g_assert_cmpfloat(bv_vec3_angle(part->contacts[i].inward, middle), <, 40);
        }
    }
}

static void test_description(void)
{
    BvWiring wiring = {.n_electrodes = 2,
                       .names = (const char *[]){"LA4", "42"},
                       .contacts = (BvVec3[]){{0, 0, 0}, {30, 0, 0}}};
    g_autofree char *named = bv_medium_describe(&wiring, (BvVec3){0, 0, 12}),
                    *numbered = bv_medium_describe(&wiring, (BvVec3){30, 9, 0});
    g_assert_cmpstr(named, ==, "12 mm from LA4");
    g_assert_cmpstr(numbered, ==, "9 mm from contact 42");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/medium/lead-field", test_lead_field);
    g_test_add_func("/medium/description", test_description);
    g_test_add_func("/medium/sides", test_sides);
    g_test_add_func("/medium/without", test_without);
    g_test_add_func("/medium/pairs", test_pairs);
    g_test_add_func("/medium/real-grid", test_real_grid);
    return g_test_run();
}
