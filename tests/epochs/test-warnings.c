#include "inverse/scene.h"
#include "support/support.h"

typedef struct {
    const char *lone_electrode;
    gboolean is_eye_like;
} Doubts;

static Doubts doubts_at(BvWiring *wiring, double time_s)
{
    BvEpochRequest request = click_at(time_s);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvEpoch) epoch = bv_epoch_new(head, &request, 4, "A test", NULL, NULL);
    g_assert_nonnull(epoch);
    BvArtefact artefact = epoch->judgement.artefact;
    return (Doubts){artefact.kind == BV_ARTEFACT_POP ? artefact.electrode : NULL,
                    artefact.kind == BV_ARTEFACT_BLINK ||
                        artefact.kind == BV_ARTEFACT_EYE_MOVEMENT};
}

static void assert_no_doubts(BvWiring *wiring, double time_s)
{
    Doubts doubts = doubts_at(wiring, time_s);
    g_assert_cmpstr(doubts.lone_electrode, ==, NULL);
    g_assert_false(doubts.is_eye_like);
}

static void a_pop_sits_on_one_electrode(void)
{
    static const char *const names[] = {"P3", "Fp2", "T4", "O1"};
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    for (int k = 0; k < 4; k++)
        scene_pop(scene, names[k], 5 + 6 * k, k % 2 ? 300 : -300);
    g_autoptr(BvWiring) referential = scene_wiring(scene), bipolar = scene_bipolar_wiring(scene);
    for (int k = 0; k < 4; k++) {
        g_assert_cmpstr(doubts_at(referential, 5.01 + 6 * k).lone_electrode, ==, names[k]);
        g_assert_cmpstr(doubts_at(bipolar, 5.01 + 6 * k).lone_electrode, ==, names[k]);
        g_assert_false(doubts_at(referential, 5.01 + 6 * k).is_eye_like);
    }
}

static void blinks_look_like_eyes(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 1);
    g_autoptr(BvWiring) referential = scene_wiring(scene), bipolar = scene_bipolar_wiring(scene);
    g_autoptr(GArray) blinks = scene_blinks(scene);
    g_assert_cmpuint(blinks->len, >=, 3);
    for (guint k = 0; k < blinks->len; k++) {
        g_assert_true(doubts_at(referential, g_array_index(blinks, double, k)).is_eye_like);
        g_assert_true(doubts_at(bipolar, g_array_index(blinks, double, k)).is_eye_like);
    }
}

static void a_sideways_glance_looks_like_eyes(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    for (int i = -256; i <= 256; i++) {
        double size = 90 * exp(-pow(i / 30.0, 2) / 2);
        scene_row(scene, "F7")[5 * 256 + i] += size;
        scene_row(scene, "F8")[5 * 256 + i] -= size;
    }
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_assert_true(doubts_at(wiring, 5).is_eye_like);
}

static void planted_spikes_raise_no_doubt(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int k = 0; k < 24; k++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 128, 10, k + 1);
        BvVec3 way = k < 3 ? (BvVec3){0, 1, 0} : bv_random_direction(random); /* between the eyes */
        way.z = fabs(way.z);
        scene_plant(scene, (Dipole){bv_vec3_scale(way, 60), bv_vec3_scale(way, -900), k % 4}, 4);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        assert_no_doubts(wiring, 4);
    }
}

static void real_discharges_raise_no_doubt(void)
{
    /* The times are model-labelled. */
    static const struct {
        const char *name;
        double times_s[4];
    } files[] = {{"epilepsy/sparcnet/LPD_sample1.edf", {21.24, 22.29, 24.855, 27.39}},
                 {"epilepsy/sparcnet/LPD_sample4.edf", {22.14, 23.415, 26.775, 29.145}}};
    for (int f = 0; f < 2; f++) {
        const char *path = test_data(files[f].name);
        if (!path)
            return;
        g_autoptr(BvWiring) wiring = wiring_open(path);
        for (int k = 0; k < 4; k++)
            assert_no_doubts(wiring, files[f].times_s[k]);
    }
}

static void real_blinks_look_like_eyes(void)
{
    const char *path = test_data("background/eegmmidb/S003R01.edf");
    if (!path)
        return;
    g_autoptr(BvWiring) wiring = wiring_open(path);
    g_autoptr(BvMontage) montage = bv_montage_new(wiring, "");
    bv_montage_add_pair(montage, "Fpz", "Cz");
    g_autoptr(BvMatrix) front = bv_traces_read_matrix(montage, (BvFilterSettings){1, 10}, 0,
                                                      (BvInterval){0, 58}, NULL, NULL);
    int n_blinks = 0, n_warned = 0, reach = (int)(wiring->rate_hz / 4);
    for (int i = reach; i < front->cols - reach; i++) {
        if (front->data[i] < 150 ||
            front->data[i] < bv_quantile(2 * reach, front->data + i - reach, 1))
            continue;
        n_blinks++;
        n_warned += doubts_at(wiring, i / wiring->rate_hz).is_eye_like;
    }
    g_test_message("%d of %d", n_warned, n_blinks);
    g_assert_cmpint(n_blinks, >=, 5);
    g_assert_cmpfloat(n_warned, >=, 0.9 * n_blinks);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/warnings/pop", a_pop_sits_on_one_electrode);
    g_test_add_func("/warnings/blink", blinks_look_like_eyes);
    g_test_add_func("/warnings/glance", a_sideways_glance_looks_like_eyes);
    g_test_add_func("/warnings/spikes", planted_spikes_raise_no_doubt);
    g_test_add_func("/warnings/real-discharges", real_discharges_raise_no_doubt);
    g_test_add_func("/warnings/real-blinks", real_blinks_look_like_eyes);
    return g_test_run();
}
