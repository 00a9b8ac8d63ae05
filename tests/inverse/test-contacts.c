/* The beamformer among intracranial contacts, and the commands that show it. */
#include "base/json.h"
#include "cli/cli.h"
#include "inverse/beamformer/verdict.h"
#include "inverse/field.h"
#include "inverse/implanted.h"
#include "notebook/corrections.h"

#define CONTACTS "--head", "intracranial", "--electrodes", test_path("implant_electrodes.tsv")

static BvBeam *click(BvWiring *wiring, double time_s, BvInput input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvBeamformer) beamformer = bv_beamformer_new(
        head, &(BvEpochRequest){BV_USUAL_FILTERS, &time_s, 1, .input = input}, NULL, &error);
    g_assert_no_error(error);
    return bv_beam_new(beamformer, (BvAim){.is_estimate = TRUE});
}

static void assert_found(BvWiring *wiring, BvInput input, BvVec3 place)
{
    g_autoptr(BvBeam) beam = click(wiring, IMPLANTED_S, input);
    g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, place), <, 3);
    g_assert_cmpfloat_with_epsilon(beam->source->data[beam->peak], IMPLANTED_NAM,
                                   0.3 * IMPLANTED_NAM);
    g_autoptr(BvContrasts) contrasts = bv_contrasts_new(beam->beamformer, (BvScope){BV_SCOPE_HEAD});
    g_assert_cmpfloat(bv_chance_of(contrasts, contrasts->of_wave).chance, <=, BV_UNUSUAL);
}

static void a_planted_source_is_found(void)
{
    Layout layout = mixed_layout();
    g_autoptr(BvWiring) wiring =
        implanted_wiring(&layout, layout.names, implanted_samples(&layout, IMPLANTED_PLACE, 1));
    assert_found(wiring, BV_INPUT_REFERENTIAL, IMPLANTED_PLACE);
    assert_found(wiring, BV_INPUT_BIPOLAR, IMPLANTED_PLACE);
}

static void a_file_of_pairs_alone_works_too(void)
{
    Layout layout = {0};
    add_sheet(&layout, "G", 1, 4, 8, (BvVec3){0, 0, 70}, 80);
    g_autoptr(BvMatrix) contacts = implanted_samples(&layout, IMPLANTED_PLACE, 2);
    BvMatrix *pairs = bv_matrix_new(28, contacts->cols);
    g_auto(GStrv) labels = g_new0(char *, 29);
    for (int row = 0; row < 28; row++) {
        int i = row + row / 7;
        labels[row] = g_strconcat(layout.names[i], "-", layout.names[i + 1], NULL);
        bv_axpy(pairs->cols, 1, BV_ROW(contacts, i), BV_ROW(pairs, row));
        bv_axpy(pairs->cols, -1, BV_ROW(contacts, i + 1), BV_ROW(pairs, row));
    }
    g_autoptr(BvWiring) wiring = implanted_wiring(&layout, (const char *const *)labels, pairs);
    assert_found(wiring, BV_INPUT_REFERENTIAL, IMPLANTED_PLACE);
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autofree BvField *field =
        bv_field_read(reader, BV_NO_FILTERS, NULL, (BvFieldRequest){.time_s = 1}, NULL);
    g_assert_true(field->is_estimate);
    g_assert_cmpfloat_with_epsilon(field->values[0] - field->values[1],
                                   BV_AT(pairs, 0, IMPLANTED_HZ), 1e-6);
}

static void one_shaft_is_said_to_be_ambiguous(void)
{
    Layout layout = {0};
    add_shaft(&layout, "H", 1, 10, (BvVec3){-10, -4, 45}, (BvVec3){5, 0, 0});
    g_autoptr(BvWiring) wiring =
        implanted_wiring(&layout, layout.names, implanted_samples(&layout, IMPLANTED_PLACE, 3));
    g_autoptr(BvBeam) beam = click(wiring, IMPLANTED_S, BV_INPUT_REFERENTIAL);
    g_assert_cmpfloat_with_epsilon(beam->aim.place.x, IMPLANTED_PLACE.x, 3);
    g_assert_cmpfloat_with_epsilon(hypot(beam->aim.place.y + 4, beam->aim.place.z - 45), 10, 3);
    g_autoptr(GPtrArray) warnings = bv_verdict_warnings(beam);
    g_assert_nonnull(strstr(warnings->pdata[0], "which side"));
}

static void the_commands_work_on_contacts(void)
{
    const char *path = implanted_file("implant");
    g_assert_nonnull(strstr(test_cli("info", path, NULL).out, "--head intracranial"));
    TestRun info = test_cli("info", path, CONTACTS, "--json", NULL);
    g_assert_cmpuint(cli_count(test_json(info), "arrays"), ==, 3);
    g_assert_nonnull(strstr(info.err, "left out of maps and sources: H6."));
    BvVec3 place, gain;
    g_assert_true(bv_json_get_vec3(JSON_OF("beamform", path, CONTACTS, "--time", "4.5"),
                                   "position_mm", &place));
    g_assert_cmpfloat(bv_vec3_distance(place, IMPLANTED_PLACE), <, 3);
    /* 10 mm under H1: 1000 / (4π · 0.33 · 10²) µV for each nA·m. */
    JsonObject *field = JSON_OF("leadfield", CONTACTS, "--xyz=-10,-30,20");
    g_assert_true(
        bv_json_get_vec3(json_object_get_object_member(field, "uv_per_nam"), "H1", &gain));
    g_assert_cmpfloat_with_epsilon(gain.z, 2.4114, 1e-3);
    JsonObject *map = JSON_OF("map", path, CONTACTS, "--time", "4.5", "-o", test_path("a.svg"));
    g_assert_cmpuint(json_object_get_size(json_object_get_object_member(map, "values")), ==, 45);
    cli_assert_fails(
        test_cli("page", path, CONTACTS, "--montage", "sources", "-o", test_path("a.pdf"), NULL), 1,
        "named");
    JSON_OF("places", path, CONTACTS, "--add", "Focus", "--xyz=12,-4,55");
    JSON_OF("page", path, CONTACTS, "--montage", "sources", "--time", "4.5", "-o",
            test_path("a.pdf"));
    g_assert_true(g_file_test(test_path("a.pdf"), G_FILE_TEST_IS_REGULAR));
}

static void places_out_of_reach_are_refused(void)
{
    const char *path = implanted_file("implant");
    static const char *const cases[][2] = {{"--xyz=0,0,90", "skull’s side"},
                                           {"--xyz=0,0,-60", "limit is 40 mm"},
                                           {"--xyz=0,-30,30", "on contact H3"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        cli_assert_fails(test_cli("beamform", path, CONTACTS, "--time", "4.5", cases[i][0], NULL),
                         1, cases[i][1]);
    cli_assert_fails(test_cli("beamform", path, CONTACTS, "--time", "4.5", "--at=0,0,0.5", NULL), 2,
                     "--xyz");
    cli_assert_fails(test_cli("map", path, "--head", "intracranial", "--time", "1", NULL), 1,
                     "positions");
    cli_assert_fails(test_cli("leadfield", "--head", "intracranial", "--xyz=0,0,0", NULL), 2,
                     "--electrodes");
}

static void the_saved_head_is_used_unless_overridden(void)
{
    const char *path = implanted_file("implant");
    g_autoptr(BvWork) work = bv_work_new(path);
    bv_work_set_head(work, BV_HEAD_INTRACRANIAL, test_path("implant_electrodes.tsv"));
    g_assert_true(bv_work_sync(work, NULL));
    g_assert_cmpuint(cli_count(JSON_OF("info", path), "arrays"), ==, 3);
    g_assert_cmpuint(
        cli_count(JSON_OF("info", path, "--electrodes", test_path("implant_electrodes.tsv")),
                  "arrays"),
        ==, 3);
    g_assert_cmpstr(bv_json_get_string(JSON_OF("info", path, "--head", "scalp"), "head"), ==,
                    "scalp");
    g_assert_cmpstr(bv_json_get_string(JSON_OF("info", path, "--ignore-saved"), "head"), ==,
                    "scalp");
}

/* Sources 8 to 25 mm under a real grid, in its own EEG before the seizure. The contacts that
 * plant them lie about 1.7 mm from those that the search is given. */
static double miss_under_real_grid(BvWiring *real, const BvMatrix *quiet, GRand *random)
{
    Layout given = {real->n_electrodes}, actual = given;
    for (int i = 0; i < given.count; i++) {
        given.names[i] = real->names[i];
        given.places[i] = real->contacts[i];
        actual.places[i] = bv_vec3_add(real->contacts[i], sqrt(3), bv_random_direction(random));
    }
    const BvContact *above = &real->implant->contacts[g_rand_int_range(random, 0, given.count)];
    BvVec3 place = bv_vec3_add(bv_vec3_add(above->place, 3, bv_random_direction(random)),
                               g_rand_double_range(random, 8, 25), above->inward);
    g_autoptr(BvMatrix) lead_field = bv_medium_lead_field(actual.places, actual.count, place);
    g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, bv_random_direction(random));
    double most = 0, time_s = g_rand_double_range(random, 1, 9);
    for (int i = 0; i < given.count; i++)
        most = MAX(most,
                   fabs(field->data[i]) /
                       sqrt(bv_dot(quiet->cols, BV_ROW(quiet, i), BV_ROW(quiet, i)) / quiet->cols));
    for (int i = 0; i < given.count; i++)
        field->data[i] *= 8 / most;
    BvMatrix *samples = bv_matrix_copy(quiet);
    bv_simulate_discharge(samples, IMPLANTED_HZ, field->data, BV_SHAPE_SPIKE, time_s);
    g_autoptr(BvWiring) wiring = implanted_wiring(&given, given.names, samples);
    g_autoptr(BvBeam) beam = click(wiring, time_s, BV_INPUT_REFERENTIAL);
    return bv_vec3_distance(beam->aim.place, place);
}

static void sources_under_a_real_grid_are_found(void)
{
    if (!test_data("ieeg/sample_ecog.edf"))
        return;
    g_autoptr(BvElectrodes) electrodes = bv_electrodes_read_for(
        test_data("ieeg/sample_ecog_electrodes.tsv"), BV_HEAD_INTRACRANIAL, NULL);
    g_autoptr(BvRecording) recording = bv_recording_open(
        test_data("ieeg/sample_ecog.edf"), &(BvCorrections){.head = BV_HEAD_INTRACRANIAL}, NULL);
    g_autoptr(BvWiring) real = bv_wiring_new(recording, electrodes);
    g_autoptr(BvMontage) potentials = bv_montage_of_potentials(real);
    g_autoptr(BvMatrix) fast =
        bv_traces_read_matrix(potentials, BV_USUAL_FILTERS, 0, (BvInterval){0, 10.1}, NULL, NULL);
    g_autoptr(BvMatrix) quiet = bv_matrix_new(fast->rows, 10 * IMPLANTED_HZ);
    for (int i = 0; i < quiet->rows; i++)
        for (int t = 0; t < quiet->cols; t++)
            BV_AT(quiet, i, t) = BV_AT(fast, i, 5L * t);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double misses[30];
    for (gsize i = 0; i < G_N_ELEMENTS(misses); i++)
        misses[i] = miss_under_real_grid(real, quiet, random);
    double median = bv_quantile(G_N_ELEMENTS(misses), misses, 0.5);
    g_test_message("Median miss %.1f mm; nine in ten within %.1f mm", median,
                   bv_quantile(G_N_ELEMENTS(misses), misses, 0.9));
    g_assert_cmpfloat(median, <, 8);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/contacts/planted", a_planted_source_is_found);
    g_test_add_func("/contacts/pairs", a_file_of_pairs_alone_works_too);
    g_test_add_func("/contacts/one-shaft", one_shaft_is_said_to_be_ambiguous);
    g_test_add_func("/contacts/commands", the_commands_work_on_contacts);
    g_test_add_func("/contacts/refusals", places_out_of_reach_are_refused);
    g_test_add_func("/contacts/saved", the_saved_head_is_used_unless_overridden);
    g_test_add_func("/contacts/real-grid", sources_under_a_real_grid_are_found);
    return g_test_run();
}
