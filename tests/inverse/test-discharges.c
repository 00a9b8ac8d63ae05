/* The click keeps discharges that move and repeat, and gives the same answer as Localise. */
#include "inverse/discharges.h"
#include "inverse/implanted.h"
#include "signal/standard-montages.h"

static BvInterval wave_at(double time_s)
{
    return (BvInterval){time_s - 0.0775, time_s + 0.2525};
}

static BvMatrix *measured(BvWiring *wiring, double time_s)
{
    g_autoptr(BvMontage) montage = bv_montage_of_potentials(wiring);
    return bv_traces_read_matrix(montage, BV_USUAL_FILTERS, 0, wave_at(time_s), NULL, NULL);
}

static BvMatrix *projected(const BvBeam *beam, double time_s)
{
    double start_s;
    g_autoptr(BvMontage) montage =
        bv_montage_of_potentials(bv_head_wiring(bv_beam_epoch(beam)->head));
    g_autoptr(BvMatrix) projector = bv_beam_projector(beam, montage),
                        courses = bv_beam_cut(beam, beam->courses.data, wave_at(time_s), &start_s);
    return bv_matrix_ab(projector, courses);
}

static double overlap(const BvMatrix *a, const BvMatrix *b)
{
    g_assert_cmpint(a->cols, ==, b->cols);
    return bv_dot(a->rows * a->cols, a->data, b->data);
}

static double error_of(const BvMatrix *seen, const BvMatrix *truth)
{
    return sqrt((overlap(seen, seen) - 2 * overlap(seen, truth)) / overlap(truth, truth) + 1);
}

/* Its projection has the truth's size, and is nearer to it than the measured EEG is. */
static BvBeam *assert_kept(BvWiring *wiring, BvWiring *of_truth, BvEpochRequest request)
{
    double time_s = *request.times_s;
    BvBeam *beam = search(wiring, request, NULL);
    g_autoptr(BvMatrix) truth = measured(of_truth, time_s), raw = measured(wiring, time_s),
                        ours = projected(beam, time_s);
    g_test_message("kept %.2f, error %.2f against %.2f",
                   overlap(ours, truth) / overlap(truth, truth), error_of(ours, truth),
                   error_of(raw, truth));
    g_assert_cmpfloat_with_epsilon(overlap(ours, truth) / overlap(truth, truth), 1, 0.2);
    g_assert_cmpfloat(error_of(ours, truth), <, 0.9 * error_of(raw, truth));
    return beam;
}

static BvBeam *assert_case_kept(const Case *one, BvEpochRequest request)
{
    g_autoptr(BvWiring) wiring = case_wiring(one), truth = scene_wiring(one->truth);
    return assert_kept(wiring, truth, request);
}

static void a_single_moving_discharge_is_kept(void)
{
    for (guint32 seed = 1; seed <= 4; seed++) {
        g_auto(Case) one = case_new(30, seed);
        plant_moving(one.truth, 15, 1);
        g_autoptr(BvBeam) beam = assert_case_kept(&one, click_at(15));
        g_assert_false(beam->beamformer->components->is_spike);
        g_assert_cmpint(beam->beamformer->estimate->extent, ==, BV_EXTENT_ONE);
        g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, (BvVec3){-64, 2, 2}), <, 20);
    }
}

static Case periodic_case(double duration_s, guint32 seed)
{
    Case one = case_new(duration_s, seed);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (int second = 1; second < duration_s; second++)
        plant_moving(one.truth, second == 5 ? 5 : second + g_rand_double_range(random, -0.1, 0.1),
                     second == 5 ? 1 : g_rand_double_range(random, 0.7, 1.3));
    return one;
}

static void periodic_discharges_are_kept_in_a_long_run_and_a_clip(void)
{
    for (guint32 seed = 1; seed <= 4; seed++) {
        g_auto(Case) one = periodic_case(seed % 2 ? 40 : 10, seed);
        g_autoptr(BvBeam) beam = assert_case_kept(&one, click_at(5));
        g_assert_cmpint(bv_epoch_count_repeats(bv_beam_epoch(beam)), ==, seed % 2 ? 38 : 8);
    }
}

static void spike_and_wave_with_no_quiet_time_is_kept(void)
{
    for (guint32 seed = 1; seed <= 3; seed++) {
        g_auto(Case) one = case_new(10, seed);
        for (int k = 0; k <= 30; k++)
            plant_generalised(one.truth, k / 3.0, 1);
        g_autoptr(BvBeam) beam = assert_case_kept(&one, click_at(5));
        g_autofree char *place = bv_verdict_place(beam),
                        *repeats = bv_verdict_repeats(bv_beam_epoch(beam));
        g_assert_cmpstr(place, ==, "generalised");
        g_assert_true(g_str_has_suffix(repeats, "regular at 3.0 Hz"));
    }
}

static void the_average_is_nearer_to_the_truth_than_one_wave(void)
{
    g_auto(Case) one = case_new(40, 1);
    for (int second = 1; second < 40; second += 2)
        plant_moving(one.truth, second, 0.7);
    BvEpochRequest request = click_at(21);
    g_autoptr(BvBeam) single = assert_case_kept(&one, request);
    request.averages = TRUE;
    g_autoptr(BvBeam) average = assert_case_kept(&one, request);
    g_assert_cmpint(average->beamformer->estimate->n_events, ==, 20);
    g_assert_cmpfloat_with_epsilon(bv_interval_length(bv_stretch_interval(&average->courses)), 1,
                                   0.01);
    g_autoptr(BvWiring) of_truth = scene_wiring(one.truth);
    g_autoptr(BvMatrix) truth = measured(of_truth, 21), of_single = projected(single, 21),
                        of_average = projected(average, 21);
    g_assert_cmpfloat(error_of(of_average, truth), <, 0.7 * error_of(of_single, truth));
}

static void aimed_elsewhere_it_gives_little(void)
{
    g_auto(Case) one = periodic_case(20, 1);
    g_autoptr(BvBeam) found = assert_case_kept(&one, click_at(5));
    g_autoptr(BvMatrix) whole = projected(found, 5);
    BvVec3 best = found->aim.place, mirror = {-best.x, best.y, best.z};
    double before = 1;
    for (int step = 0; step <= 8; step++) { /* as in a drag across the head */
        g_autoptr(BvBeam) beam =
            bv_beam_new(found->beamformer,
                        (BvAim){bv_vec3_add(best, step / 8.0, bv_vec3_add(mirror, -1, best))});
        g_autoptr(BvMatrix) part = projected(beam, 5);
        g_autoptr(GPtrArray) warnings = bv_verdict_warnings(beam);
        double size = sqrt(overlap(part, part) / overlap(whole, whole));
        g_assert_cmpfloat(beam->share, <=, before);
        before = beam->share;
        if (step == 0)
            g_assert_cmpfloat_with_epsilon(size, 1, 1e-6);
        if (step >= 6) {
            g_assert_cmpfloat(size, <, 0.2);
            g_assert_nonnull(strstr(warnings->pdata[0], "does not fit this aim"));
        }
    }
}

static void assert_one_answer(BvWiring *wiring, BvEpochRequest request)
{
    g_autoptr(BvBeam) beam = search(wiring, request, NULL);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    /* As for a mark at the time that the click was drawn to. */
    request.times_s = &bv_beam_epoch(beam)->time_s;
    request.snaps = FALSE;
    g_autoptr(BvEstimate) found =
        bv_localize(head, &(BvLocalizeRequest){BV_LOCALIZER_AUTO, request}, NULL, NULL);
    g_assert_cmpfloat(bv_vec3_distance(found->sources[0].position, beam->aim.place), <, 1e-6);
    g_assert_cmpfloat_with_epsilon(found->explained, beam->explained, 1e-9);
    g_assert_cmpint(found->extent, ==, beam->beamformer->estimate->extent);
}

static void the_click_and_localise_give_one_answer(void)
{
    g_auto(Case) one = periodic_case(50, 2);
    bv_matrix_add(one.background->samples, 1, one.truth->samples);
    g_autoptr(BvWiring) referential = scene_wiring(one.background),
                        bipolar = scene_bipolar_wiring(one.background);
    for (int i = 0; i < 8; i++) {
        BvEpochRequest request = click_at(i & 4 ? 27.5 : 5.02);
        request.snaps = TRUE;
        request.averages = i & 1;
        assert_one_answer(i & 2 ? bipolar : referential, request);
    }
}

/* Six shafts of 18, which are more contacts than an epoch takes. */
static void a_repeating_spike_stays_at_its_depth_contact(void)
{
    static const char *const series[] = {"A", "B", "C", "D", "E", "F"};
    Layout layout = {0};
    for (int k = 0; k < 6; k++)
        add_shaft(&layout, series[k], 1, 18, (BvVec3){-70, -30 + 22 * (k % 3), k < 3 ? -10 : 14},
                  (BvVec3){3.5, 0, 0});
    BvVec3 place = {-42, -3, -6};
    BvMatrix *samples = implanted_samples(&layout, (BvVec3){1e4, 0, 0}, 1),
             *truth = bv_matrix_new(samples->rows, samples->cols);
    for (int part = 0; part < 2; part++) {
        g_autoptr(BvMatrix) lead_field =
                                bv_medium_lead_field(layout.places, layout.count,
                                                     bv_vec3_add(place, part, (BvVec3){6, 2, 1})),
                            field = bv_lead_field_along(lead_field, part ? (BvVec3){0, 40, 20}
                                                                         : (BvVec3){20, 60, 50});
        for (int k = 1; k < 26; k++)
            bv_simulate_discharge(truth, IMPLANTED_HZ, field->data, BV_SHAPE_SPIKE_WAVE,
                                  0.6 * k + 0.025 * part);
    }
    bv_matrix_add(samples, 1, truth);
    g_autoptr(BvWiring) wiring = implanted_wiring(&layout, layout.names, samples),
                        of_truth = implanted_wiring(&layout, layout.names, truth);
    g_autoptr(BvBeam) beam = assert_kept(wiring, of_truth, click_at(6));
    g_assert_cmpint(bv_beam_epoch(beam)->subspace->wiring->n_leads, ==, BV_MOST_CONTACTS);
    g_assert_cmpint(bv_epoch_count_repeats(bv_beam_epoch(beam)), ==, 24);
    g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, place), <, 5);
    assert_one_answer(wiring, click_at(6));
}

static BvWiring *dense_wiring(const Scene *scene)
{
    BvElectrodes sites = {scene->samples->rows, scene->names, (BvVec3 *)scene->sites};
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic("Cap", (const char *const *)scene->names, scene->rate_hz,
                                   bv_matrix_copy(scene->samples), NULL);
    for (int i = 0; i < recording->n_channels; i++)
        recording->channels[i].electrode = g_intern_string(scene->names[i]);
    return bv_wiring_new(recording, &sites);
}

static void a_dense_fast_cap_is_worked_in_a_lower_rank_and_rate(void)
{
    g_autoptr(Scene) scene = scene_new_dense(128, 1000, 12, 1),
                     truth = scene_new_dense(128, 1000, 12, 1);
    bv_matrix_add(truth->samples, -1, scene->samples);
    plant_moving(truth, 6, 1);
    bv_matrix_add(scene->samples, 1, truth->samples);
    g_autoptr(BvWiring) wiring = dense_wiring(scene), of_truth = dense_wiring(truth);
    g_autoptr(BvBeam) beam = assert_kept(wiring, of_truth, click_at(6));
    g_assert_cmpint(bv_beam_epoch(beam)->data->rows, <=, BV_MOST_SCALP_COMPONENTS);
    g_assert_cmpfloat(beam->courses.rate_hz, ==, 250);
    g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, (BvVec3){-64, 2, 2}), <, 15);
}

/* The truth is unknown, so the wave is judged by the patient's other discharges. */
static void patients_discharges_are_kept(void)
{
    static const struct {
        const char *name, *place;
        double times_s[4];
    } patients[] = {{"patients/icu/LPD_sample1.edf", "right", {26.12, 21.235, 22.295, 23.585}},
                    {"patients/icu/SZ_sample1.edf", "generalised", {25.09, 24.445, 24.77, 25.42}},
                    {"patients/icu/GPD_sample1.edf", "generalised", {22.38, 18.105, 19.715, 23.46}},
                    {"patients/icu/E_Sample05.edf", "left", {4.11, 1.475, 2.755, 7.62}}};
    for (gsize p = 0; p < G_N_ELEMENTS(patients); p++) {
        const char *path = test_data(patients[p].name);
        if (!path)
            return;
        g_autoptr(BvWiring) wiring = wiring_open(path);
        double time_s = patients[p].times_s[0];
        g_autoptr(BvBeam) beam = search(wiring, click_at(time_s), NULL);
        g_autoptr(BvMatrix) ours = projected(beam, time_s), raw = measured(wiring, time_s);
        double kept = 0, all = 0;
        for (int k = 1; k < 4; k++) {
            g_autoptr(BvMatrix) other = measured(wiring, patients[p].times_s[k]);
            kept += overlap(ours, other);
            all += overlap(raw, other);
        }
        g_autofree char *place = bv_verdict_place(beam);
        g_test_message("%s: %.2f kept", patients[p].name, kept / all);
        g_assert_cmpfloat_with_epsilon(kept / all, 1, 0.25);
        g_assert_true(g_str_has_prefix(place, patients[p].place));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/discharges/single", a_single_moving_discharge_is_kept);
    g_test_add_func("/discharges/periodic", periodic_discharges_are_kept_in_a_long_run_and_a_clip);
    g_test_add_func("/discharges/spike-and-wave", spike_and_wave_with_no_quiet_time_is_kept);
    g_test_add_func("/discharges/average", the_average_is_nearer_to_the_truth_than_one_wave);
    g_test_add_func("/discharges/elsewhere", aimed_elsewhere_it_gives_little);
    g_test_add_func("/discharges/one-answer", the_click_and_localise_give_one_answer);
    g_test_add_func("/discharges/depth", a_repeating_spike_stays_at_its_depth_contact);
    g_test_add_func("/discharges/dense", a_dense_fast_cap_is_worked_in_a_lower_rank_and_rate);
    g_test_add_func("/discharges/patients", patients_discharges_are_kept);
    return g_test_run();
}
