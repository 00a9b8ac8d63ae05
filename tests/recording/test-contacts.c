/* Electrode files as intracranial contacts: units, arrays and refusals. */
#include "recording/electrodes/contacts.h"
#include "recording/implants.h"
#include "recording/recording.h"
#include "support/support.h"

static const char *put(const char *name, const char *text)
{
    g_assert_true(g_file_set_contents(test_path(name), text, -1, NULL));
    return test_path(name);
}

static const BvElectrodes *read_contacts(const char *path)
{
    g_autoptr(GError) error = NULL;
    BvElectrodes *electrodes = bv_electrodes_read_for(path, BV_HEAD_INTRACRANIAL, &error);
    g_assert_no_error(error);
    g_test_queue_destroy((GDestroyNotify)bv_electrodes_free, electrodes);
    return electrodes;
}

static void assert_arrays(const BvImplant *implant, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const BvContactArray *array = implant->arrays; array < implant->arrays + implant->n_arrays;
         array++)
        g_string_append_printf(text, "%s %s %d; ", bv_array_kind_id(array->kind), array->name,
                               array->count);
    g_assert_cmpstr(text->str, ==, expected);
}

static void assert_layout(const Layout *layout, const char *expected)
{
    g_autoptr(BvElectrodes) electrodes = electrodes_of(layout);
    assert_arrays(electrodes->implant, expected);
}

static void names_are_compared_by_series_and_number(void)
{
    g_assert_true(bv_contact_same("LA 03", "la3"));
    g_assert_true(bv_contact_same("A'-12", "A'12"));
    g_assert_false(bv_contact_same("A'1", "A1"));
    g_assert_false(bv_contact_same("T3", "T7"));
    g_assert_false(bv_contact_same("G1", "G11"));
}

static void the_unit_is_inferred_or_stated(void)
{
    const struct {
        double mm;
        const char *inferred, *json;
    } units[] = {{1000, "in metres", "{\"iEEGCoordinateUnits\": \"m\"}"},
                 {10, "in centimetres", "{\"iEEGCoordinateUnits\": \"cm\"}"},
                 {1, "in millimetres", "{\"iEEGCoordinateUnits\": \"mm\"}"}};
    Layout layout = mixed_layout();
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        const BvElectrodes *plain =
            read_contacts(write_layout(&layout, test_path("a.tsv"), units[i].mm));
        g_assert_nonnull(strstr(plain->notice, units[i].inferred));
        g_assert_cmpfloat(bv_vec3_distance(plain->implant->contacts[5].place, layout.places[5]), <,
                          1e-4);
        put("coordsystem.json", units[i].json);
        g_assert_null(
            read_contacts(write_layout(&layout, test_path("electrodes.tsv"), units[i].mm))->notice);
    }
    /* A microgrid with 1 mm between contacts is believed; contacts 0.01 mm apart are not. */
    const BvElectrodes *small =
        read_contacts(write_layout(&layout, test_path("electrodes.tsv"), 10));
    g_assert_cmpfloat_with_epsilon(small->implant->arrays->spacing_mm, 1, 0.05);
    const BvElectrodes *wrong =
        read_contacts(write_layout(&layout, test_path("electrodes.tsv"), 1000));
    g_assert_cmpfloat_with_epsilon(wrong->implant->arrays->spacing_mm, 10, 0.5);
    g_assert_nonnull(strstr(wrong->notice, "as coordsystem.json says"));
}

static void arrays_are_found_by_name_and_shape(void)
{
    Layout mixed = mixed_layout(), numbered = {0}, lettered = {0};
    assert_layout(&mixed, "grid G 32; strip T 8; depth H 6; ");
    for (int i = 0; i < mixed.count; i++)
        add_contact(&numbered, "", i + 1, mixed.places[i]);
    assert_layout(&numbered, "grid 1–32 32; strip 33–40 8; depth 41–46 6; ");
    for (int i = 0; i < 32; i++)
        add_contact(&lettered, (const char *[]){"A", "B", "C", "D"}[i / 8], i % 8 + 1,
                    mixed.places[i]);
    assert_layout(&lettered, "grid A1–D8 32; ");
}

static void a_slip_of_half_a_millimetre_changes_no_array(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 100; trial++) {
        Layout layout = mixed_layout();
        for (int i = 0; i < layout.count; i++)
            layout.places[i] =
                bv_vec3_add(layout.places[i], 0.5,
                            bv_vec3_from_angles(g_rand_double_range(random, 0, 180),
                                                g_rand_double_range(random, 0, 360)));
        assert_layout(&layout, "grid G 32; strip T 8; depth H 6; ");
    }
}

static void bids_columns_come_first(void)
{
    const BvImplant *implant =
        read_contacts(
            put("a.tsv",
                "name\tx\ty\tz\tgroup\ttype\n"
                "1\t0\t0\t60\tTop\tstrip\n2\t10\t0\t60\tTop\tstrip\n3\t20\t0\t60\tTop\tstrip\n"
                "4\t30\t0\t60\tDeep\tdepth\n5\t40\t0\t60\tDeep\tdepth\n"
                "6\tn/a\tn/a\tn/a\tDeep\tdepth\n7\t0\t0\t0\tLost\tn/a\n8\t0\t0\t0\tLost\tn/a\n"))
            ->implant;
    assert_arrays(implant, "strip Top 3; depth Deep 2; ");
    g_assert_cmpfloat(implant->contacts[1].inward.z, <, -0.99);
    g_assert_cmpfloat(bv_vec3_length(implant->contacts[3].inward), ==, 0);
}

static void unusable_files_are_refused_with_the_cause(void)
{
    static const char *const cases[][2] = {
        {"name\ttheta\tphi\nA1\t10\t20\nA2\t20\t20\n", "angles"},
        {"name\tx\ty\tz\nA1\t1\t2\tn/a\nA2\t1\t12\tn/a\n", "fewer than two"},
        {"A1 0 0 0\nA01 10 0 0\n", "twice"},
        {"A1 0 0 50\nA2 10 0 50\nA3 20 0 50\nA4 3000 0 50\n", "“A4” lies too far"},
    };
    g_autoptr(GError) error = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_null(
            bv_electrodes_read_for(put("a.txt", cases[i][0]), BV_HEAD_INTRACRANIAL, &error));
        test_assert_refused(&error, cases[i][1]);
    }
    Layout layout = mixed_layout();
    put("coordsystem.json", "{\"iEEGCoordinateUnits\": \"pixels\"}");
    g_assert_null(bv_electrodes_read_for(write_layout(&layout, test_path("electrodes.tsv"), 1),
                                         BV_HEAD_INTRACRANIAL, &error));
    test_assert_refused(&error, "pixels");
}

static void contacts_are_told_from_scalp_labels(void)
{
    static const char *const cases[][2] = {{"LA1 LA2 LA3 LA4 LH1 LH2 EKG", "yes"},
                                           {"C1 C2 C3 C4 C5 C6 C7 C8 C9", "yes"},
                                           {"Fp1 Fp2 F3 F4 C3 C4 O1 O2", "no"},
                                           {"E1 E2 E3 E4 E5 E6 E7 E8", "no"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(GStrv) labels = g_strsplit(cases[i][0], " ", -1);
        g_autoptr(BvRecording) recording =
            bv_recording_new_synthetic("a", (const char *const *)labels, 100,
                                       bv_matrix_new((int)g_strv_length(labels), 100), NULL);
        g_assert_cmpstr(bv_recording_seems_intracranial(recording) ? "yes" : "no", ==, cases[i][1]);
    }
}

static void real_files_hold_one_grid(void)
{
    static const char *const cases[][2] = {
        {"ieeg/sample_ecog_electrodes.tsv", "grid C 64; "},
        {"formats/bids/miller2007/sub-bp_ses-01_space-ACPC_electrodes.tsv", "grid 1–47 47; "},
        {"formats/bids/miller2007/sub-bp_ses-01_space-Talairach_electrodes.tsv", "grid 1–47 47; "}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases) && test_data(cases[i][0]); i++) {
        const BvImplant *implant = read_contacts(test_data(cases[i][0]))->implant;
        assert_arrays(implant, cases[i][1]);
        g_assert_cmpfloat(implant->arrays->axes[2].x, <, -0.5); /* each lies on the left */
        g_autoptr(BvElectrodes) as_scalp = bv_electrodes_read(test_data(cases[i][0]), NULL);
        g_assert_nonnull(strstr(as_scalp->notice, "intracranial"));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/contacts/names", names_are_compared_by_series_and_number);
    g_test_add_func("/contacts/units", the_unit_is_inferred_or_stated);
    g_test_add_func("/contacts/arrays", arrays_are_found_by_name_and_shape);
    g_test_add_func("/contacts/slips", a_slip_of_half_a_millimetre_changes_no_array);
    g_test_add_func("/contacts/bids-columns", bids_columns_come_first);
    g_test_add_func("/contacts/refusals", unusable_files_are_refused_with_the_cause);
    g_test_add_func("/contacts/labels", contacts_are_told_from_scalp_labels);
    g_test_add_func("/contacts/real", real_files_hold_one_grid);
    return g_test_run();
}
