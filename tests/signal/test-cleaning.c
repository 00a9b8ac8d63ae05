/* Artefact reduction takes off what was planted, and leaves the brain's waves. */
#include "signal/artefact-scene.h"

#include "signal/cleaning/cleaning.h"
#include "signal/made.h"

#define RATE_HZ 256
#define REDUCING(kinds) ((BvFilterSettings){.reduced = (kinds)})

static BvMatrix *read_leads(BvWiring *wiring, BvFilterSettings filters, int segment,
                            BvInterval interval)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvMontage) leads = bv_montage_of_leads(wiring);
    BvMatrix *samples = bv_traces_read_matrix(leads, filters, segment, interval, NULL, &error);
    g_assert_no_error(error);
    return samples;
}

static BvMatrix *read_removed(BvWiring *wiring, BvFilterSettings filters)
{
    BvMatrix *removed = read_leads(wiring, bv_filters_as_measured(filters), 0, MADE_ALL);
    g_autoptr(BvMatrix) cleaned = read_leads(wiring, filters, 0, MADE_ALL);
    bv_matrix_add(removed, -1, cleaned);
    return removed;
}

static double product(const BvMatrix *a, const BvMatrix *b)
{
    return bv_dot(a->rows * a->cols, a->data, b->data);
}

/* What is left or wrongly taken, over the artefact's size. */
static double error_left(BvWiring *wiring, BvReduction kinds, const BvMatrix *artefact)
{
    g_autoptr(BvMatrix) miss = read_removed(wiring, REDUCING(kinds));
    bv_matrix_add(miss, -1, artefact);
    return sqrt(product(miss, miss) / product(artefact, artefact));
}

static void planted_artefacts_go(gconstpointer data)
{
    BvReduction kinds = GPOINTER_TO_UINT(data);
    for (int is_fast = 0; is_fast < 2; is_fast++) {
        g_autoptr(Scene) scene = clean_scene(is_fast ? 1000 : RATE_HZ, is_fast ? 26 : 45);
        g_autoptr(BvMatrix) artefact = spoil(scene, kinds);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_assert_cmpfloat(error_left(wiring, kinds, artefact), <,
                          kinds == BV_REDUCE_HEART ? 0.35 : 0.2);
    }
}

static void a_bipolar_file_is_cleaned(void)
{
    g_autoptr(Scene) scene = clean_scene(RATE_HZ, 40);
    BvMatrix *artefact = spoil(scene, BV_USUAL_REDUCTION);
    g_autoptr(BvWiring) wiring = scene_bipolar_wiring(scene);
    bv_matrix_free(scene->samples);
    scene->samples = artefact;
    g_autoptr(BvWiring) alone = scene_bipolar_wiring(scene);
    g_autoptr(BvMatrix) derived = read_leads(alone, BV_NO_FILTERS, 0, MADE_ALL);
    g_assert_cmpfloat(error_left(wiring, BV_USUAL_REDUCTION, derived), <, 0.3);
}

static void a_clean_eeg_stays_as_it_is(void)
{
    g_autoptr(Scene) scene = clean_scene(RATE_HZ, 40);
    for (int k = 0; k < scene->samples->cols; k++) /* mains hum is no muscle */
        scene_row(scene, "T5")[k] += 40 * sin(2 * G_PI * 50 * k / RATE_HZ);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvInterval inner = {2, 38};
    g_autoptr(BvMatrix) measured = read_leads(wiring, BV_NO_FILTERS, 0, inner),
                        cleaned = read_leads(wiring, REDUCING(BV_USUAL_REDUCTION), 0, inner);
    g_assert_cmpfloat(test_distance(measured, cleaned), ==, 0);
}

static void each_kind_leaves_the_others(void)
{
    for (BvReduction kind = BV_REDUCE_EYES; kind <= BV_REDUCE_MUSCLE; kind <<= 1) {
        g_autoptr(Scene) scene = clean_scene(RATE_HZ, 22);
        g_autoptr(BvMatrix) others = spoil(scene, BV_USUAL_REDUCTION & ~kind);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_autoptr(BvMatrix) removed = read_removed(wiring, REDUCING(kind));
        g_assert_cmpfloat(product(removed, removed), <, 1e-3 * product(others, others));
    }
}

static void light_steady_muscle_goes_only_when_asked(void)
{
    g_autoptr(Scene) scene = clean_scene(RATE_HZ, 22);
    g_autoptr(BvMatrix) artefact = bv_matrix_new(scene->samples->rows, scene->samples->cols);
    add_muscle(scene, artefact, 12, 1);
    bv_matrix_add(scene->samples, 1, artefact);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_assert_cmpfloat(error_left(wiring, BV_REDUCE_MUSCLE, artefact), >, 0.8);
    g_assert_cmpfloat(error_left(wiring, BV_REDUCE_ALL_MUSCLE, artefact), <, 0.3);
}

/* Frontal ones among blinks, and temporal ones as steady as a pulse and among muscle. */
static void discharges_stay(void)
{
    const Dipole frontal = {{0, 50, 25}, {0, -900, -500}, BV_SHAPE_SPIKE_WAVE};
    for (int is_periodic = 0; is_periodic < 2; is_periodic++) {
        g_autoptr(Scene) scene = clean_scene(RATE_HZ, 40),
                         waves = scene_new(SCENE_TEN_TWENTY, RATE_HZ, 40, 0);
        bv_matrix_free(spoil(scene, is_periodic ? BV_REDUCE_MUSCLE : BV_REDUCE_EYES));
        for (int k = 1; k < (is_periodic ? 43 : 14); k++)
            scene_plant(waves, is_periodic ? temporal_dipole : frontal,
                        k * (is_periodic ? 0.9 : 2.7));
        bv_matrix_add(scene->samples, 1, waves->samples);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_autoptr(BvMatrix) with = read_removed(wiring, REDUCING(BV_USUAL_REDUCTION));
        bv_matrix_add(scene->samples, -1, waves->samples);
        g_autoptr(BvWiring) plain = scene_wiring(scene);
        g_autoptr(BvMatrix) without = read_removed(plain, REDUCING(BV_USUAL_REDUCTION));
        bv_matrix_add(with, -1, without);
        g_assert_cmpfloat(product(with, waves->samples), <,
                          0.08 * product(waves->samples, waves->samples));
    }
}

/* With one more channel, which is `factor` times the artefact at an electrode. */
static BvWiring *witnessed(const Scene *scene, const BvMatrix *artefact, const char *label, int row,
                           double factor)
{
    g_autofree char *names = g_strconcat(SCENE_TEN_TWENTY " ", label, NULL);
    g_auto(GStrv) labels = g_strsplit(names, " ", -1);
    BvMatrix *samples = bv_matrix_new(artefact->rows + 1, artefact->cols);
    bv_axpy(artefact->rows * artefact->cols, 1, scene->samples->data, samples->data);
    bv_axpy(artefact->cols, factor, BV_ROW(artefact, row), BV_ROW(samples, artefact->rows));
    return wiring_of(labels, scene->rate_hz, samples);
}

static void an_ecg_gives_an_unsteady_pulse(void)
{
    g_autoptr(Scene) scene = clean_scene(RATE_HZ, 40);
    g_autoptr(BvMatrix) artefact = bv_matrix_new(scene->samples->rows, scene->samples->cols);
    add_heart(scene, artefact, 0.45);
    bv_matrix_add(scene->samples, 1, artefact);
    g_autoptr(BvWiring) with = witnessed(scene, artefact, "ECG", 12, 30),
                        loose = witnessed(scene, artefact, "ECG", 12, 1);
    g_assert_cmpfloat(error_left(with, BV_REDUCE_HEART, artefact), <, 0.35);
    /* A lead that shows no more than the scalp does may be showing discharges. */
    g_assert_cmpfloat(error_left(loose, BV_REDUCE_HEART, artefact), ==, 1);
}

static void an_eog_vouches_for_flutter(void)
{
    g_autoptr(Scene) scene = clean_scene(RATE_HZ, 30);
    g_autoptr(BvMatrix) artefact = bv_matrix_new(scene->samples->rows, scene->samples->cols);
    for (int k = 0; k < 20; k++) {
        int burst = k / 4;
        add_bump(artefact, RATE_HZ, blink_field, k % 2 ? -85 : 85, 3 + 5 * burst + 0.3 * (k % 4),
                 0.09);
    }
    bv_matrix_add(scene->samples, 1, artefact);
    g_autoptr(BvWiring) with = witnessed(scene, artefact, "EOG", 0, EOG_OVER_FP),
                        without = scene_wiring(scene);
    g_assert_cmpfloat(error_left(with, BV_REDUCE_EYES, artefact), <, 0.25);
    g_assert_cmpfloat(error_left(without, BV_REDUCE_EYES, artefact), ==, 1);
}

static void a_moment_is_the_same_however_reached(void)
{
    g_autoptr(Scene) scene = clean_scene(200, 66);
    bv_matrix_free(spoil(scene, BV_USUAL_REDUCTION));
    g_autoptr(BvWiring) wiring = scene_wiring(scene), fresh = scene_wiring(scene);
    g_autoptr(BvMatrix) whole = read_leads(wiring, REDUCING(BV_USUAL_REDUCTION), 0, MADE_ALL);
    gboolean dropped[19] = {TRUE};
    g_autoptr(BvWiring) thinned = bv_wiring_without(fresh, dropped);
    g_assert_false(bv_cleaning_is_ready(fresh, REDUCING(BV_USUAL_REDUCTION), (BvInterval){0, 1}));
    for (int round = 0; round < 20; round++) {
        int first = g_test_rand_int_range(0, 60 * 200), count = g_test_rand_int_range(1, 1200);
        BvInterval interval = {(first - 0.5) / 200, (first + count - 0.5) / 200};
        g_autoptr(BvMatrix) part = read_leads(thinned, REDUCING(BV_USUAL_REDUCTION), 0, interval),
                            same = bv_matrix_slice(whole, 1, 18, first, count);
        g_assert_cmpfloat(test_distance(part, same), <, 1e-9);
        g_assert_true(bv_cleaning_is_ready(fresh, REDUCING(BV_USUAL_REDUCTION),
                                           bv_interval_around(interval.from_s + 0.02, 0.001)));
    }
}

static void faults_are_left_as_they_are(void)
{
    g_autoptr(Scene) scene = clean_scene(RATE_HZ, 32);
    bv_matrix_free(spoil(scene, BV_USUAL_REDUCTION));
    scene_flatten(scene, NULL, (BvInterval){9, 13});
    scene_flatten(scene, "T5", (BvInterval){18, 24});
    scene_pop(scene, "C4", 26, 2500);
    const char *path = test_path("gap.edf");
    scene_write_edf(scene, path, 32, (BvInterval){30, 40});
    g_autoptr(BvWiring) wiring = wiring_open(path);
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    g_assert_cmpuint(bv_cleaning_possible(wiring, BV_USUAL_REDUCTION, notices), ==,
                     BV_USUAL_REDUCTION);
    assert_holds(notices->pdata[0], "after each gap");
    g_autoptr(BvMatrix) removed = read_removed(wiring, REDUCING(BV_USUAL_REDUCTION));
    for (int row = 0; row < removed->rows; row++) {
        g_assert_cmpfloat(bv_largest_size(4 * RATE_HZ, &BV_AT(removed, row, (gsize)9 * RATE_HZ)),
                          ==, 0);
        g_assert_cmpfloat(bv_largest_size(removed->cols, BV_ROW(removed, row)), <,
                          row == 10 ? 2500 /* the pop */ : 250);
    }
    g_assert_cmpfloat(bv_largest_size(6 * RATE_HZ, &BV_AT(removed, 12, (gsize)18 * RATE_HZ)), ==,
                      0);
    g_assert_cmpfloat(BV_AT(removed, 0, (gsize)4 * RATE_HZ), >, 100);
    g_autoptr(BvMatrix) brief = read_leads(wiring, REDUCING(BV_USUAL_REDUCTION), 1, MADE_ALL),
                        measured = read_leads(wiring, BV_NO_FILTERS, 1, MADE_ALL);
    g_assert_cmpfloat(test_distance(brief, measured), ==, 0);
}

static void silence_and_brief_files_stay_finite(void)
{
    for (int seconds = 4; seconds <= 5; seconds++) {
        g_autoptr(Scene) scene = clean_scene(100, seconds);
        scene_flatten(scene, NULL, (BvInterval){0.5, seconds == 4 ? 0 : INFINITY});
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_autoptr(BvMatrix) removed = read_removed(wiring, REDUCING(BV_USUAL_REDUCTION));
        g_assert_cmpfloat(product(removed, removed), <=,
                          0.02 * product(scene->samples, scene->samples));
    }
}

static void the_command_says_what_it_did(void)
{
    static const struct {
        Made made;
        const char *warning;
        guint n_cleaned;
    } cases[] = {{{"C3,C4,O1,O2", made_sines, 10, {128}}, "at least 8 working electrodes", 0},
                 {{"C3,C4,O1,O2,ECG", made_sines, 10, {128}}, "Reducing muscle", 1},
                 {{MADE_TEN_TWENTY, made_sines, 3, {128}}, "at least 4 s", 0},
                 {{MADE_TEN_TWENTY, made_sines, 10, {64}}, "90 samples a second", 0},
                 {{MADE_TEN_TWENTY, made_sines, 6, {128}}, "", 3}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *path = made_edf("in.edf", cases[i].made), *out = test_path("out.edf");
        TestRun run =
            test_cli("export", path, "--clean", "eyes,heart,muscle", "-o", out, "--json", NULL);
        JsonArray *cleaned = json_object_get_array_member(test_json(run), "cleaned");
        g_assert_cmpuint(json_array_get_length(cleaned), ==, cases[i].n_cleaned);
        assert_holds(run.err, cases[i].warning);
        g_assert_cmpint(strstr(made_contents(out), "artefacts reduced") != NULL, ==,
                        cases[i].n_cleaned > 0);
    }
    TestRun run = test_cli("export", test_path("in.edf"), "--clean", "ears", "-o", "x.csv", NULL);
    g_assert_cmpint(run.status, ==, 2);
    assert_holds(test_cli("spectrogram", test_path("in.edf"), "--clean", "eyes", "-o",
                          test_path("x.csv"), NULL)
                     .err,
                 "as it was measured");
}

/* The share of the potentials in `interval` that stays, by projection. */
static double share_kept(BvWiring *wiring, BvFilterSettings filters, BvInterval interval)
{
    g_autoptr(BvMatrix) measured = read_leads(wiring, bv_filters_as_measured(filters), 0, interval),
                        cleaned = read_leads(wiring, filters, 0, interval);
    bv_matrix_centre_columns(measured);
    return product(cleaned, measured) / product(measured, measured);
}

/* It prints the figures of docs/cleaning.md. */
static void patients_keep_their_discharges(void)
{
    const char *labels = test_data("patients.json");
    g_autoptr(JsonParser) parser = json_parser_new();
    if (!labels)
        return;
    g_assert_true(json_parser_load_from_file(parser, labels, NULL));
    JsonObject *all = json_object_get_object_member(
        json_node_get_object(json_parser_get_root(parser)), "discharges");
    g_autoptr(GList) names = json_object_get_members(all);
    g_autoptr(GArray) shares = g_array_new(FALSE, FALSE, sizeof(double));
    BvFilterSettings filters = {1, 30, .reduced = BV_USUAL_REDUCTION};
    for (GList *name = names; name; name = name->next) {
        g_autoptr(BvWiring) wiring = wiring_open(test_data(name->data));
        JsonArray *times = json_object_get_array_member(all, name->data);
        for (guint i = 0; i < json_array_get_length(times); i++) {
            double time_s = json_array_get_double_element(times, i),
                   share =
                       share_kept(wiring, filters, (BvInterval){time_s - 0.075, time_s + 0.125});
            g_array_append_val(shares, share);
        }
    }
    double least = bv_quantile((int)shares->len, (double *)shares->data, 0);
    g_test_message("%u discharges in %u clips keep a mean %.3f, and at least %.3f", shares->len,
                   g_list_length(names), bv_mean((int)shares->len, (double *)shares->data), least);
    g_assert_cmpfloat(least, >, 0.85);
    filters.lowpass_hz = 15;
    for (int i = 0; i < 8; i++) {
        g_autofree char *name =
            g_strdup_printf("patients/icu/%s_sample%d.edf", i < 4 ? "GPD" : "GRDA", i % 4 + 1);
        g_autoptr(BvWiring) wiring = wiring_open(test_data(name));
        double share = share_kept(wiring, filters, MADE_ALL);
        g_test_message("%s keeps %.3f under 15 Hz", name, share);
        g_assert_cmpfloat(share, >, 0.97);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (int i = 0; bv_reduction_choices[i].id; i++) {
        g_autofree char *path = g_strconcat("/cleaning/planted/", bv_reduction_choices[i].id, NULL);
        g_test_add_data_func(path, GUINT_TO_POINTER(1U << i), planted_artefacts_go);
    }
    g_test_add_func("/cleaning/bipolar", a_bipolar_file_is_cleaned);
    g_test_add_func("/cleaning/clean", a_clean_eeg_stays_as_it_is);
    g_test_add_func("/cleaning/kinds", each_kind_leaves_the_others);
    g_test_add_func("/cleaning/steady", light_steady_muscle_goes_only_when_asked);
    g_test_add_func("/cleaning/discharges", discharges_stay);
    g_test_add_func("/cleaning/ecg", an_ecg_gives_an_unsteady_pulse);
    g_test_add_func("/cleaning/eog", an_eog_vouches_for_flutter);
    g_test_add_func("/cleaning/same-moment", a_moment_is_the_same_however_reached);
    g_test_add_func("/cleaning/faults", faults_are_left_as_they_are);
    g_test_add_func("/cleaning/brief", silence_and_brief_files_stay_finite);
    g_test_add_func("/cleaning/command", the_command_says_what_it_did);
    g_test_add_func("/cleaning/patients", patients_keep_their_discharges);
    return g_test_run();
}
