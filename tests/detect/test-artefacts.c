/* Each artefact must leave the spikes to be found, and give no flood of suggestions. */
#include "judge/spoil.h"

typedef struct {
    const char *name;
    void (*spoil)(Scene *scene, GRand *random);
} Case;

/* A rectified sine is round above and pointed below. */
static void add_sharp_alpha(Scene *scene, GRand *random)
{
    for (int k = 0; k < N_ARTEFACTS; k++) {
        double wave[3 * RATE_HZ / 2];
        int count = G_N_ELEMENTS(wave);
        for (int i = 0; i < count; i++)
            wave[i] = 110 * sin(G_PI * i / count) * (fabs(sin(G_PI * 10 * i / RATE_HZ)) - 2 / G_PI);
        add_at(scene, "O2 1 O1 0.6 T6 0.6 P4 0.6 Pz 0.4 P3 0.25 T5 0.2 T4 0.15 C4 0.15",
               artefact_time(k, random), wave, count);
    }
}

static void add_mains(Scene *scene, GRand *random)
{
    for (int row = 0; row < scene->samples->rows; row++) {
        double size = g_rand_double_range(random, 0, 300), offset = 1e4 * bv_random_normal(random);
        for (int i = 0; i < scene->samples->cols; i++)
            BV_AT(scene->samples, row, i) += offset + size * sin(2 * G_PI * 50 * i / RATE_HZ);
    }
}

static void flatten(Scene *scene, GRand *random)
{
    scene_flatten(scene, NULL, (BvInterval){6, 9.5});
    scene_flatten(scene, NULL, (BvInterval){28, 28.3});
    scene_flatten(scene, "C4", (BvInterval){15, SECONDS});
}

static void rail(Scene *scene, GRand *random)
{
    for (int k = 0; k < N_ARTEFACTS; k += 2) {
        int first = sample_at(artefact_time(k, random));
        for (int row = k % 4 ? 12 : 0; row < 15; row++)
            for (int i = first; i < first + 40 + 20 * k; i++)
                BV_AT(scene->samples, row, i) = row % 2 ? 3000 : -3000;
    }
}

static void loosen_electrode(Scene *scene, GRand *random)
{
    double level = 0, *row = scene_row(scene, "P4");
    for (int i = 0; i < scene->samples->cols; i++) {
        level = 0.9 * level + 30 * pow(bv_random_normal(random), 3);
        row[i] += level;
    }
}

static void test_case(gconstpointer data)
{
    const Case *kind = data;
    for (guint32 seed = 1; seed <= 2; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, SECONDS, 20 + seed);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        plant_train(scene, temporal_dipole, N_SPIKES, 0);
        kind->spoil(scene, random);
        g_autoptr(BvWiring) wiring = seed % 2 ? scene_wiring(scene) : scene_bipolar_wiring(scene);
        g_autoptr(GArray) events = detect(wiring);
        int found = count_found(events, N_SPIKES, 0);
        g_test_message("%d found, %d false", found, count_suggested(events) - found);
        g_assert_cmpint(found, >=, N_SPIKES - 1);
        g_assert_cmpint(count_suggested(events) - found, <=, 1);
    }
}

static void test_gap(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, SECONDS, 5);
    plant_train(scene, temporal_dipole, N_SPIKES, 0);
    for (int i = sample_at(22); i < scene->samples->cols; i++)
        scene_row(scene, "F4")[i] += 900;
    scene_write_edf(scene, test_path("gap.edf"), SECONDS, (BvInterval){22, 122});
    g_autoptr(BvWiring) wiring = wiring_open(test_path("gap.edf"));
    g_autoptr(GArray) events = detect(wiring);
    g_assert_cmpint(count_found(events, 3, 0), ==, 3);
    g_assert_cmpint(count_found(events, N_SPIKES, 100), ==, N_SPIKES - 3);
    g_assert_cmpint(count_suggested(events), ==, N_SPIKES);
}

static void test_short_and_silent(void)
{
    const double lengths_s[] = {0.05, 1, 2.6, 4, 8};
    int suggested = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(lengths_s); i++) {
        g_autoptr(Scene) scene = scene_new(SCENE_32, RATE_HZ, lengths_s[i], 1 + i);
        g_autoptr(GArray) events = detect_in(scene);
        suggested += count_suggested(events);
    }
    g_assert_cmpint(suggested, <=, 1);

    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, 150, 1);
    scene_flatten(scene, NULL, (BvInterval){30, 146});
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    double searched_s;
    g_autoptr(GArray) events = bv_detect(wiring, &(BvWatch){.searched_s = &searched_s}, NULL);
    g_assert_cmpint(count_suggested(events), <=, 1);
    g_assert_cmpfloat_with_epsilon(searched_s, 32, 0.5);
}

int main(int argc, char **argv)
{
    static const Case cases[] = {{"/artefacts/blinks", add_blinks},
                                 {"/artefacts/eye-movements", add_glances},
                                 {"/artefacts/muscle", add_muscle},
                                 {"/artefacts/pops", add_pops},
                                 {"/artefacts/ecg", add_heart},
                                 {"/artefacts/sharp-alpha", add_sharp_alpha},
                                 {"/artefacts/mains-and-offsets", add_mains},
                                 {"/artefacts/flat", flatten},
                                 {"/artefacts/railed", rail},
                                 {"/artefacts/loose-electrode", loosen_electrode}};
    test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].name, &cases[i], test_case);
    g_test_add_func("/artefacts/gap", test_gap);
    g_test_add_func("/artefacts/short-and-silent", test_short_and_silent);
    return g_test_run();
}
