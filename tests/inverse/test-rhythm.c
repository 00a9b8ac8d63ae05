/* An interval's rhythm, a click within it, and its evolution. */
#include "base/json.h"
#include "head/medium.h"
#include "inverse/scanning.h"
#include "inverse/seizure.h"

#define SEIZURE ((BvInterval){30, 40})

static BvEstimate *scan_scene(const Scene *scene, BvLocalizer method, BvInterval interval)
{
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    return scan(wiring, of_interval(method, interval.from_s, interval.to_s));
}

/* Blinks of 300 µV twice a second, and muscle of 60 µV on the right, all far above a rhythm. */
static void spoil(Scene *scene, guint32 seed)
{
    int first = (int)SEIZURE.from_s * SCAN_HZ, count = (int)bv_interval_length(SEIZURE) * SCAN_HZ;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree double *muscle = bv_random_band(random, count, SCAN_HZ, 10, 90);
    bv_axpy(count, 60, muscle, scene_row(scene, "T4") + first);
    for (int blink = 0; blink < 20; blink++) {
        int peak = first + g_rand_int_range(random, 0, count);
        for (int row = 0; row < scene->samples->rows; row++)
            for (int i = -SCAN_HZ; i <= SCAN_HZ; i++)
                BV_AT(scene->samples, row, peak + i) +=
                    300 * pow(MAX(scene->sites[row].y, 0), 4) * exp(-pow(i / 18.0, 2));
    }
}

static void a_sine_wave_is_measured(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 45, 0);
    for (int i = 30 * SCAN_HZ; i < 40 * SCAN_HZ; i++) {
        for (int row = 0; row < scene->samples->rows; row++) /* or it would be left out as flat */
            BV_AT(scene->samples, row, i) = sin(2 * G_PI * 40 * i / SCAN_HZ + row);
        scene_row(scene, "F7")[i] = 40 * sin(2 * G_PI * 5.2 * i / SCAN_HZ);
        scene_row(scene, "F8")[i] = 20 * sin(2 * G_PI * 5.2 * i / SCAN_HZ);
    }
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvRhythm) rhythm =
        bv_rhythm_find(wiring, (BvRhythmRequest){BV_NO_FILTERS, SEIZURE}, NULL, NULL);
    g_assert_cmpfloat_with_epsilon(rhythm->hz, 5.2, 0.05);
    g_assert_cmpfloat_with_epsilon(rhythm->size_uv, 80, 1);
    g_assert_cmpfloat_with_epsilon(rhythm->asymmetry, (1.0 - 4) / (1 + 4), 0.01);
    g_assert_cmpint(rhythm->side, ==, BV_SIDE_LEFT);
    g_assert_cmpfloat(bv_interval_length(rhythm->before), ==, 0); /* flat is no background */
}

static void a_rhythm_is_placed_through_eyes_and_muscle(void)
{
    for (guint32 seed = 1; seed <= 3; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 45, seed);
        spoil(scene, seed);
        g_autoptr(BvEstimate) none = scan_scene(scene, BV_LOCALIZER_AUTO, SEIZURE);
        g_assert_cmpint(none->extent, ==, BV_EXTENT_NO_RHYTHM);
        g_assert_null(none->field_uv);

        scene_plant_rhythm(scene, left_rhythm, SEIZURE, 4 + seed, 3 + seed);
        g_autoptr(BvEstimate) found = scan_scene(scene, BV_LOCALIZER_AUTO, SEIZURE),
                              spread = scan_scene(scene, BV_LOCALIZER_SPREAD, SEIZURE);
        g_assert_cmpint(found->extent, ==, BV_EXTENT_ONE);
        g_assert_cmpfloat_with_epsilon(found->rhythm->hz, 3.5 + seed, 0.3);
        g_assert_cmpint(found->sources[0].name.side, ==, BV_SIDE_LEFT);
        g_assert_cmpfloat(found->sources[0].name.probability, <=, 0.9);
        assert_near(found, left_rhythm.place, 15);
        assert_near(spread, left_rhythm.place, 15);
    }
}

static void loud_noise_is_seldom_a_rhythm(void)
{
    int n_found = 0;
    for (guint32 seed = 1; seed <= 20; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 40, 0);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        for (int row = 0; row < scene->samples->rows; row++)
            for (int i = 1; i < scene->samples->cols; i++)
                BV_AT(scene->samples, row, i) =
                    0.98 * BV_AT(scene->samples, row, i - 1) +
                    (i < 30 * SCAN_HZ ? 2 : 20) * bv_random_normal(random);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_autoptr(BvRhythm) rhythm =
            bv_rhythm_find(wiring, (BvRhythmRequest){BV_USUAL_FILTERS, SEIZURE}, NULL, NULL);
        n_found += rhythm->stands_out;
    }
    g_test_message("%d of 20", n_found);
    g_assert_cmpint(n_found, <=, 4);
}

static void alpha_that_was_there_before_is_no_rhythm(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 45, 4);
    scene_plant_rhythm(scene, left_rhythm, (BvInterval){0, 45}, 10, 10);
    g_autoptr(BvEstimate) found = scan_scene(scene, BV_LOCALIZER_AUTO, SEIZURE),
                          named = scan_scene(scene, BV_LOCALIZER_LCMV, SEIZURE),
                          at_start = scan_scene(scene, BV_LOCALIZER_AUTO, (BvInterval){0, 10});
    g_assert_true(bv_estimate_is_empty(found));
    g_assert_true(warns(named, "No rhythm stands out"));
    g_assert_true(at_start->rhythm->stands_out && warns(at_start, "may be the usual background"));

    scene_plant_rhythm(scene, right_rhythm, (BvInterval){0, 45}, 4, 4);
    scene_plant_rhythm(scene, right_rhythm, (BvInterval){0, 45}, 4, 4);
    g_autoptr(BvEstimate) slow = scan_scene(scene, BV_LOCALIZER_AUTO, SEIZURE);
    g_assert_true(slow->rhythm->side == BV_SIDE_RIGHT && warns(slow, "already there"));
}

static void a_flat_electrode_or_bipolar_channels_give_no_false_side(void)
{
    g_autoptr(Scene) scene = seizure_scene(5);
    g_autoptr(BvWiring) bipolar = scene_bipolar_wiring(scene);
    g_autoptr(BvEstimate) early = scan(bipolar, of_interval(BV_LOCALIZER_AUTO, 30, 40));
    g_assert_cmpint(early->rhythm->side, ==, BV_SIDE_LEFT);
    scene_flatten(scene, "T3", (BvInterval){0, 60});
    g_autoptr(BvEstimate) late = scan_scene(scene, BV_LOCALIZER_AUTO, (BvInterval){44, 54});
    g_assert_cmpint(late->extent, ==, BV_EXTENT_BOTH_SIDES);
}

static void a_fast_rhythm_is_placed_under_a_grid(void)
{
    g_auto(GStrv) names = g_new0(char *, 26);
    BvVec3 contacts[25], place = {3, -4, 58};
    for (int i = 0; i < 25; i++) {
        int row = i / 5;
        names[i] = g_strdup_printf("G%d", i + 1);
        contacts[i] = (BvVec3){10.0 * (i % 5) - 20, 10.0 * row - 20, 70};
    }
    g_autoptr(BvMatrix) lead_field = bv_medium_lead_field(contacts, 25, place),
                        field = bv_lead_field_along(lead_field, (BvVec3){10, 0, 40});
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BvMatrix *samples = bv_matrix_new(25, 30 * SCAN_HZ);
    for (int i = 0; i < 25; i++)
        for (int t = 0; t < samples->cols; t++)
            BV_AT(samples, i, t) =
                20 * bv_random_normal(random) +
                (t >= 20 * SCAN_HZ) * field->data[i] * sin(2 * G_PI * 24 * t / SCAN_HZ);
    g_autoptr(BvRecording) recording =
        bv_recording_new_intracranial("Grid", (const char *const *)names, SCAN_HZ, samples, NULL);
    g_autoptr(BvElectrodes) electrodes =
        bv_electrodes_new_contacts((const char *const *)names, contacts, 25);
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, electrodes);
    BvLocalizeRequest request = {.epoch = {BV_USUAL_FILTERS, .interval = {20, 30}}};
    g_autoptr(BvEstimate) found = scan(wiring, request);
    g_assert_cmpfloat_with_epsilon(found->rhythm->hz, 24, 0.1);
    g_assert_true(bv_estimate_is_focal(found));
    assert_near(found, place, 5);
}

static double correlation(int count, const double *a, const double *b)
{
    return bv_dot(count, a, b) / sqrt(bv_dot(count, a, a) * bv_dot(count, b, b));
}

static void a_click_brings_out_the_rhythm_but_not_over_a_spike(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 45, 6),
                     alone = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 45, 0);
    scene_plant_rhythm(scene, left_rhythm, SEIZURE, 6, 5);
    scene_plant_rhythm(alone, left_rhythm, SEIZURE, 6, 5);
    Dipole spike = {right_rhythm.place, {-2000, -500, 600}, BV_SHAPE_SPIKE_WAVE};
    scene_plant(scene, spike, 38);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvBeam) beam =
        search(wiring, (BvEpochRequest){BV_USUAL_FILTERS, &(double){34}, 1}, NULL);
    g_assert_nonnull(bv_beam_epoch(beam)->rhythm);
    assert_near(beam->beamformer->estimate, left_rhythm.place, 15);
    g_autoptr(BvMatrix) projected = bv_matrix_ab(beam->fields, beam->courses.data);
    int first = bv_stretch_index(&beam->courses, 32), count = 4 * SCAN_HZ;
    const double *shown = &BV_AT(projected, bv_wiring_find(wiring, "T3"), first),
                 *truth = scene_row(alone, "T3") + (gsize)32 * SCAN_HZ,
                 *measured = scene_row(scene, "T3") + (gsize)32 * SCAN_HZ;
    g_assert_cmpfloat(correlation(count, shown, truth), >, correlation(count, measured, truth));
    g_assert_cmpfloat_with_epsilon(bv_dot(count, shown, truth) / bv_dot(count, truth, truth), 1,
                                   0.15);

    g_autoptr(BvBeam) sharp =
        search(wiring, (BvEpochRequest){BV_USUAL_FILTERS, &(double){38}, 1}, NULL);
    g_assert_null(bv_beam_epoch(sharp)->rhythm);
    g_assert_cmpfloat(sharp->aim.place.x, >, 0);
}

static const char *side_in(JsonObject *object)
{
    return bv_json_get_string(object, "side");
}

static void the_commands_follow_a_seizure(void)
{
    const char *path = test_path("seizure.edf");
    g_autoptr(Scene) scene = seizure_scene(7);
    scene_write_edf(scene, path, 60, (BvInterval){0});
    JsonObject *quiet =
        test_json(test_cli("localize", path, "--from=14", "--to=24", "--json", NULL));
    g_assert_null(side_in(quiet));
    g_assert_true(json_object_get_null_member(quiet, "position_mm"));

    JsonObject *result = test_json(test_cli("evolution", path, "--from=24", "--json", NULL));
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(result, "first_rhythm_s"), 30,
                                   1.1);
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(result, "last_rhythm_s"), 54, 1.1);
    g_autoptr(GPtrArray) stages = bv_json_get_objects(result, "stages"),
                         course = bv_json_get_objects(result, "course");
    g_assert_cmpstr(bv_json_get_string(stages->pdata[0], "region"), ==, "left temporal");
    g_assert_cmpstr(side_in(stages->pdata[stages->len - 1]), ==, "both");
    for (guint i = 0; i < course->len; i++) {
        double time_s = json_object_get_double_member(course->pdata[i], "time_s"), hz = 0;
        gboolean is_present = bv_json_get_number(course->pdata[i], "frequency_hz", &hz);
        if (time_s >= 31 && time_s <= 53)
            g_assert_cmpfloat_with_epsilon(hz, 7 - (time_s - 30) / 8, 0.25);
        g_assert_false(is_present && (time_s < 29 || time_s > 55));
    }

    TestRun none =
        test_cli("evolution", path, "--from=12", "--to=26", "-o", test_path("a.svg"), NULL);
    g_assert_nonnull(strstr(none.out, "No rhythm stands out from 00:12 to 00:26."));
    g_assert_nonnull(strstr(test_cli("evolution", path, "--from=58", NULL).err, "at least 4 s"));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/rhythm/measures", a_sine_wave_is_measured);
    g_test_add_func("/rhythm/artefacts", a_rhythm_is_placed_through_eyes_and_muscle);
    g_test_add_func("/rhythm/noise", loud_noise_is_seldom_a_rhythm);
    g_test_add_func("/rhythm/before", alpha_that_was_there_before_is_no_rhythm);
    g_test_add_func("/rhythm/wiring", a_flat_electrode_or_bipolar_channels_give_no_false_side);
    g_test_add_func("/rhythm/grid", a_fast_rhythm_is_placed_under_a_grid);
    g_test_add_func("/rhythm/click", a_click_brings_out_the_rhythm_but_not_over_a_spike);
    g_test_add_func("/rhythm/commands", the_commands_follow_a_seizure);
    return g_test_run();
}
