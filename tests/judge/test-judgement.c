#include "spoil.h"

static BvJudgement judge_at(BvWiring *wiring, double time_s)
{
    BvJudgement judgement;
    g_assert_true(bv_judge(&judgement, wiring, &time_s, 1, NULL));
    return judgement;
}

/* With one more channel beside the EEG, unless `label` is NULL. */
static BvWiring *wiring_beside(const Scene *scene, const char *label, const double *samples)
{
    int n = scene->samples->rows, count = scene->samples->cols;
    if (!label)
        return scene_wiring(scene);
    g_autofree const char **labels = g_new0(const char *, n + 2);
    memcpy(labels, scene->names, sizeof(char *) * n);
    labels[n] = label;
    BvMatrix *all = bv_matrix_new(n + 1, count);
    bv_axpy(n * count, 1, scene->samples->data, all->data);
    bv_axpy(count, 1, samples, BV_ROW(all, n));
    g_autoptr(BvRecording) recording = bv_recording_new_synthetic("", labels, RATE_HZ, all, NULL);
    return bv_wiring_new(recording, NULL);
}

static void the_click_and_the_detector_agree(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, 100, 3);
    plant_train(scene, temporal_dipole, 13, 0);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(GArray) events = detect(wiring);
    for (int k = 0; k < 13; k += 2) {
        BvJudgement own = judge_at(wiring, spike_time(k));
        g_assert_cmpint(own.verdict, ==, BV_VERDICT_DISCHARGE_LIKE);
        g_assert_cmpfloat(own.score, ==, suggested_at(events, spike_time(k))->score);
        g_assert_cmpint(judge_at(wiring, spike_time(k) + 2).verdict, !=, BV_VERDICT_DISCHARGE_LIKE);
    }
    g_assert_true(isnan(judge_at(wiring, 0.1).score));
}

static void add_tugs(Scene *scene, GRand *random)
{
    for (int k = 0; k < N_ARTEFACTS; k++) {
        int middle = sample_at(artefact_time(k, random));
        for (int row = 0; row < scene->samples->rows; row++) {
            double size = 150 * bv_random_normal(random);
            for (int i = -RATE_HZ / 2; i < RATE_HZ / 2; i++)
                BV_AT(scene->samples, row, middle + i) += size * exp(-pow(i / 25.0, 2));
        }
    }
}

typedef struct {
    const char *name;
    void (*spoil)(Scene *scene, GRand *random);
    BvArtefactKind kind;
} Case;

/* Clicks where the artefact is drawn largest, as a reader would. */
static void an_artefact_gets_its_kind(gconstpointer data)
{
    const Case *planted = data;
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, SECONDS, 21),
                     alone = scene_new(SCENE_TEN_TWENTY, RATE_HZ, SECONDS, 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    planted->spoil(alone, random);
    bv_matrix_add(scene->samples, 1, alone->samples);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvFilter filter = bv_filter_design(BV_CLINICAL_FILTERS, RATE_HZ);
    for (int row = 0; row < alone->samples->rows; row++)
        bv_filter_apply(&filter, BV_ROW(alone->samples, row), alone->samples->cols);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(alone->samples);
    int n_named = 0;
    for (int k = 0; k < N_SPIKES; k++) {
        int first = sample_at(spike_time(k)),
            peak = first + bv_index_of_largest(7 * RATE_HZ, powers->data + first);
        BvJudgement own = judge_at(wiring, (double)peak / RATE_HZ);
        g_test_message("%s, %.2f", bv_artefact_choices[own.artefact.kind].id, own.score);
        g_assert_cmpint(own.verdict, !=, BV_VERDICT_DISCHARGE_LIKE);
        n_named += own.artefact.kind == planted->kind;
    }
    g_assert_cmpint(n_named, >=, N_SPIKES - 2);
}

/* The heartbeat has a spike's own field here, so only the ECG can tell. */
static void the_ecg_tells_a_heartbeat_from_a_spike(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, SECONDS, 4);
    g_autoptr(BvMatrix) ecg = bv_matrix_new(1, scene->samples->cols);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Dipole parietal = {{30, -40, 45}, {-200, 260, -300}, BV_SHAPE_SPIKE};
    double beat_s = 0.5, clicked_s = 0;
    while (beat_s < SECONDS) {
        scene_plant(scene, parietal, beat_s);
        bv_simulate_discharge(ecg, RATE_HZ, &(double){1000}, BV_SHAPE_SPIKE, beat_s);
        clicked_s = beat_s < 20 ? beat_s : clicked_s;
        beat_s += g_rand_double_range(random, 0.6, 1.4); /* as in atrial fibrillation */
    }
    plant_train(scene, temporal_dipole, N_SPIKES, 0);
    g_autoptr(BvWiring) with = wiring_beside(scene, "ECG", ecg->data),
                        without = scene_wiring(scene);
    g_assert_cmpint(judge_at(without, clicked_s).verdict, ==, BV_VERDICT_DISCHARGE_LIKE);
    BvJudgement beat = judge_at(with, clicked_s);
    g_assert_cmpint(beat.verdict, ==, BV_VERDICT_ARTEFACT);
    g_assert_cmpint(beat.artefact.kind, ==, BV_ARTEFACT_HEARTBEAT);
    g_autoptr(GArray) events = detect(with);
    g_assert_cmpint(count_found(events, N_SPIKES, 0), >=, N_SPIKES - 1);
    g_assert_cmpint(count_suggested(events), <=, N_SPIKES + 1);

    /* A loose ECG lead shows the discharges too, but no larger than the EEG does. */
    bv_matrix_scale_row(ecg, 0, 0.02);
    g_autoptr(BvWiring) loose = wiring_beside(scene, "ECG", ecg->data);
    g_assert_cmpint(judge_at(loose, clicked_s).verdict, ==, BV_VERDICT_DISCHARGE_LIKE);
}

static void the_eog_tells_the_eyes_from_a_frontal_wave(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, SECONDS, 4);
    plant_train(scene, (Dipole){{-20, 62, 10}, {250, -850, -100}, BV_SHAPE_SHARP_WAVE}, N_SPIKES,
                0);
    for (int is_larger = 0; is_larger < 2; is_larger++) {
        g_autoptr(BvMatrix) eog = bv_matrix_new(1, scene->samples->cols);
        bv_axpy(eog->cols, is_larger ? -2 : 0.4, scene_row(scene, "Fp1"), eog->data);
        g_autoptr(BvWiring) wiring = wiring_beside(scene, "EOG left", eog->data);
        BvJudgement own = judge_at(wiring, spike_time(2));
        g_assert_cmpint(own.verdict, ==,
                        is_larger ? BV_VERDICT_ARTEFACT : BV_VERDICT_DISCHARGE_LIKE);
        g_assert_cmpint(own.artefact.is_confirmed, ==, is_larger);
    }
}

static const char *member(JsonObject *object, const char *name)
{
    return json_object_get_string_member(object, name);
}

static void the_commands_give_the_verdict_for_the_place(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, 30, 1);
    scene_plant(scene, temporal_dipole, 10);
    scene_pop(scene, "P3", 20, 300);
    const char *path = test_path("a.edf");
    scene_write_edf(scene, path, 30, (BvInterval){0});
    JsonObject *there = test_json(
                   test_cli("beamform", path, "--time=10", "--xyz=-58,14,4", "--json", NULL)),
               *mirrored = test_json(
                   test_cli("beamform", path, "--time=10", "--xyz=58,14,4", "--json", NULL));
    g_assert_cmpstr(member(there, "verdict"), ==, "discharge-like");
    g_assert_cmpstr(member(mirrored, "verdict"), ==, "background");
    g_assert_cmpstr(member(mirrored, "wave_verdict"), ==, "discharge-like");
    g_assert_true(g_str_has_prefix(
        test_cli("beamform", path, "--time=10", "--xyz=58,14,4", "--method=rls", NULL).out,
        "Not from this place"));
    for (int k = 0; k < 2; k++) {
        JsonObject *pop =
            test_json(test_cli(k ? "localize" : "beamform", path, "--time=20.01", "--json", NULL));
        g_assert_cmpstr(member(pop, "verdict"), ==, "artefact");
        g_assert_cmpstr(member(pop, "artefact"), ==, "pop");
        g_assert_cmpstr(member(pop, "region"), ==, "artefact");
        g_assert_cmpuint(json_array_get_length(json_object_get_array_member(pop, "sources")), ==,
                         0);
    }
}

/* The time is model-labelled. The file has no ECG channel. */
static void a_real_heartbeat_is_one(void)
{
    const char *path = test_data("epilepsy/siena/PN14-1_first60s.edf");
    if (!path)
        return;
    g_autoptr(BvWiring) wiring = wiring_open(path);
    BvJudgement own = judge_at(wiring, 27.49);
    g_assert_cmpint(own.verdict, ==, BV_VERDICT_ARTEFACT);
    g_assert_cmpint(own.artefact.kind, ==, BV_ARTEFACT_HEARTBEAT);
}

static void the_verdict_follows_the_score_and_the_signs(void)
{
    static const struct {
        double score;
        BvArtefact artefact;
        BvVerdict verdict;
    } cases[] = {
        {0.4, {0}, BV_VERDICT_DISCHARGE_LIKE},
        {0.3, {0}, BV_VERDICT_UNCERTAIN},
        {0.15, {0}, BV_VERDICT_BACKGROUND},
        {0.4, {BV_ARTEFACT_POP}, BV_VERDICT_UNCERTAIN},
        {0.6, {BV_ARTEFACT_POP}, BV_VERDICT_DISCHARGE_LIKE},
        {0.05, {BV_ARTEFACT_POP}, BV_VERDICT_ARTEFACT},
        {0.9, {BV_ARTEFACT_POP, .is_telling = TRUE}, BV_VERDICT_UNCERTAIN},
        {0.9, {BV_ARTEFACT_HEARTBEAT, .is_confirmed = TRUE}, BV_VERDICT_ARTEFACT},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        BvJudgement own = bv_judgement_of(cases[i].score, cases[i].artefact);
        g_assert_cmpint(own.verdict, ==, cases[i].verdict);
        /* The reasons quote both numbers, which must not contradict the verdict. */
        g_assert_cmpint(own.score >= bv_discharge_like_score(own.artefact), ==,
                        own.verdict == BV_VERDICT_DISCHARGE_LIKE);
    }
}

int main(int argc, char **argv)
{
    static const Case cases[] = {{"/kind/blink", add_blinks, BV_ARTEFACT_BLINK},
                                 {"/kind/eye-movement", add_glances, BV_ARTEFACT_EYE_MOVEMENT},
                                 {"/kind/heartbeat", add_heart, BV_ARTEFACT_HEARTBEAT},
                                 {"/kind/pop", add_pops, BV_ARTEFACT_POP},
                                 {"/kind/muscle", add_muscle, BV_ARTEFACT_MUSCLE},
                                 {"/kind/movement", add_tugs, BV_ARTEFACT_MOVEMENT}};
    test_init(&argc, &argv);
    g_test_add_func("/judgement/scores", the_verdict_follows_the_score_and_the_signs);
    g_test_add_func("/judgement/shared", the_click_and_the_detector_agree);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].name, &cases[i], an_artefact_gets_its_kind);
    g_test_add_func("/judgement/ecg", the_ecg_tells_a_heartbeat_from_a_spike);
    g_test_add_func("/judgement/eog", the_eog_tells_the_eyes_from_a_frontal_wave);
    g_test_add_func("/judgement/commands", the_commands_give_the_verdict_for_the_place);
    g_test_add_func("/judgement/real-heartbeat", a_real_heartbeat_is_one);
    return g_test_run();
}
