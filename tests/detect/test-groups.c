#include "found.h"

#include "base/json.h"
#include "base/table.h"
#include "detect/runs.h"
#include "review/average.h"

#define N_LEFT 8
#define N_RIGHT 5
#define RIGHT_DELAY_S 3

static Scene *two_sources(void)
{
    Scene *scene = scene_new(SCENE_TEN_TWENTY, 256, 60, 6);
    plant_train(scene, temporal_dipole, N_LEFT, 0);
    plant_train(scene, (Dipole){{35, 30, 42}, {-350, -300, -420}}, N_RIGHT, RIGHT_DELAY_S);
    return scene;
}

static void assert_holds_train(const GArray *groups, int index, const GArray *events, int count,
                               double delay_s)
{
    const BvEventGroup *group = &g_array_index(groups, BvEventGroup, index);
    g_assert_cmpint(group->id, !=, BV_UNGROUPED);
    g_assert_cmpint(group->members->len, ==, count);
    for (int k = 0; k < count; k++)
        g_assert_cmpfloat_with_epsilon(EVENT(events, g_array_index(group->members, int, k))->peak_s,
                                       spike_time(k) + delay_s, 0.015);
}

static void test_by_field(void)
{
    g_autoptr(Scene) scene = two_sources();
    g_autoptr(GArray) events = detect_in(scene),
                      groups = bv_event_groups(events, BV_DEFAULT_THRESHOLD);
    assert_holds_train(groups, 0, events, N_LEFT, 0);
    assert_holds_train(groups, 1, events, N_RIGHT, RIGHT_DELAY_S);
    g_assert_cmpstr(g_array_index(groups, BvEventGroup, 0).electrode, ==, "T3");
}

/* Three centimetres apart with one shape; and so faint that the alpha rhythm is louder. */
static void test_near_and_faint_foci(void)
{
    const Dipole pairs[][2] = {
        {temporal_dipole, {{-52, 38, 4}, {700, -500, 0}, temporal_dipole.shape}},
        {{temporal_dipole.place, {350, -95, 115}, temporal_dipole.shape},
         {deep_dipole.place, {-300, -300, -420}}}};
    for (gsize p = 0; p < G_N_ELEMENTS(pairs); p++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 150, 7 + 5 * p);
        plant_train(scene, pairs[p][0], 20, 0);
        plant_train(scene, pairs[p][1], 20, RIGHT_DELAY_S);
        g_autoptr(GArray) events = detect_in(scene);
        int together = 0;
        for (int k = 0; k < 20; k++) {
            const BvEvent *one = suggested_at(events, spike_time(k)),
                          *other = suggested_at(events, spike_time(k) + RIGHT_DELAY_S);
            g_assert_true(one && other && one->group != other->group);
            together += one->group == suggested_at(events, spike_time(0))->group &&
                        other->group == suggested_at(events, spike_time(0) + RIGHT_DELAY_S)->group;
        }
        g_assert_cmpint(together, >=, 18);
    }
}

/* Either of two opposite phases may be the larger, and so be the one that is found. */
static void test_phases(void)
{
    const double apart_s = 0.07;
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 90, 3);
    for (int k = 0; k < 12; k++) {
        double first = k % 2 ? 1.5 : 1.1, second = first - 2.6;
        scene_plant(scene, (Dipole){{-58, 14, 4}, {780 * first, -210 * first}}, spike_time(k));
        scene_plant(scene, (Dipole){{-58, 14, 4}, {780 * second, -210 * second}},
                    spike_time(k) + apart_s);
    }
    g_autoptr(GArray) events = detect_in(scene),
                      groups = bv_event_groups(events, BV_DEFAULT_THRESHOLD);
    const BvEvent *first =
        EVENT(events, g_array_index(g_array_index(groups, BvEventGroup, 0).members, int, 0));
    double phase_s = first->peak_s - spike_time(0) > apart_s / 2 ? apart_s : 0;
    assert_holds_train(groups, 0, events, 12, phase_s);
    for (int k = 0; k < 12; k++)
        g_assert_cmpfloat(suggested_at(events, spike_time(k) + phase_s)->amplitude_uv /
                              first->amplitude_uv,
                          >, 0.5);
}

static void test_threshold_and_order(void)
{
    const BvEvent made[] = {{1, .score = 0.9, .electrode = "a", .group = BV_UNGROUPED},
                            {2, .score = 0.6, .electrode = "a", .group = 2},
                            {3, .score = 0.2, .electrode = "b", .group = 7},
                            {4, .score = 0.8, .electrode = "c", .group = 7}};
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(BvEvent));
    g_array_append_vals(events, made, G_N_ELEMENTS(made));
    g_autoptr(GArray) all = bv_event_groups(events, 0), some = bv_event_groups(events, 0.6),
                      none = bv_event_groups(events, 1);
    g_assert_cmpint(g_array_index(all, BvEventGroup, 0).id, ==, 7);
    g_assert_cmpint(g_array_index(all, BvEventGroup, 0).best, ==, 3);
    g_assert_cmpint(g_array_index(some, BvEventGroup, 0).id, ==, 7);
    g_assert_cmpint(g_array_index(some, BvEventGroup, 2).id, ==, BV_UNGROUPED);
    g_assert_cmpuint(none->len, ==, 0);
}

static void test_runs(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GArray) peaks_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (int k = 0; k < 30; k++) /* with jitter, and with two missed */
        if (k != 9 && k != 20)
            g_array_append_val(peaks_s,
                               (double){10 + k + g_rand_double_range(random, -0.08, 0.08)});
    g_array_append_val(peaks_s, (double){45});
    for (int k = 0; k < 12; k++)
        g_array_append_val(peaks_s, (double){60 + k / 3.0});
    for (int k = 0; k < BV_SHORTEST_RUN - 1; k++)
        g_array_append_val(peaks_s, (double){80 + k});
    g_autoptr(GArray) runs = bv_runs_find(peaks_s);
    g_autofree char *text = bv_runs_describe(runs);
    g_assert_cmpstr(text, ==, "2 periodic runs at 1.0–3.0 Hz hold 40 of the events.");
    g_assert_cmpint(bv_runs_at(runs, 25)->count, ==, 28);
    g_assert_null(bv_runs_at(runs, 45));

    /* Events at random, one every 3 s. */
    g_array_set_size(peaks_s, 0);
    for (double time_s = 0; peaks_s->len < 3000;) {
        time_s += 0.25 - 2.75 * log(1 - g_rand_double(random));
        g_array_append_val(peaks_s, time_s);
    }
    g_autoptr(GArray) by_chance = bv_runs_find(peaks_s);
    g_assert_cmpuint(by_chance->len, <, 30);
}

static void test_like(void)
{
    g_autoptr(Scene) scene = two_sources();
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(GArray) right =
                          bv_detect_like(wiring, spike_time(1) + RIGHT_DELAY_S + 0.03, NULL, NULL),
                      groups = bv_event_groups(right, BV_DEFAULT_THRESHOLD);
    assert_holds_train(groups, 0, right, N_RIGHT, RIGHT_DELAY_S);

    /* Any wave will do, even one that the detector rejects. */
    g_autoptr(GArray) blinks = scene_blinks(scene);
    g_autoptr(GArray) alike = bv_detect_like(wiring, g_array_index(blinks, double, 1), NULL, NULL);
    g_assert_cmpint(count_suggested(alike), >=, blinks->len - 1);
    g_assert_cmpint(count_suggested(alike), <=, blinks->len);

    GError *error = NULL;
    g_assert_null(bv_detect_like(wiring, 0.05, NULL, &error));
    test_assert_refused(&error, "too near");
}

static void test_average(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 200, 250, 8);
    double times_s[241] = {0.1};
    for (int k = 1; k < (int)G_N_ELEMENTS(times_s); k++) {
        times_s[k] = 1.03 * k;
        scene_plant(scene, deep_dipole, times_s[k]);
    }
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvAverage) average =
        bv_average_new(wiring, BV_NO_FILTERS, times_s, G_N_ELEMENTS(times_s), NULL, NULL);
    g_assert_cmpint(average->count, ==, BV_MOST_AVERAGED - 1);
    g_assert_cmpuint(average->singles->len, ==, BV_MOST_SINGLES);
    g_autoptr(BvMatrix) field = scene_field(scene, deep_dipole);
    bv_matrix_centre_columns(field);
    for (int i = 0; i < field->rows; i++)
        g_assert_cmpfloat_with_epsilon(average->field[i], field->data[i], 5);
    g_assert_cmpfloat(fabs(average->field[average->electrode]), >, 20);

    GError *error = NULL;
    g_assert_null(bv_average_new(wiring, BV_NO_FILTERS, times_s, 1, NULL, &error));
    test_assert_refused(&error, "far enough");
}

static void test_command(void)
{
    g_autoptr(Scene) scene = two_sources();
    const char *path = test_path("two.edf"), *table = test_path("events.tsv");
    scene_write_edf(scene, path, 60, (BvInterval){0});
    JsonObject *result = test_json(test_cli("detect", path, "--all", "--json", "-o", table, NULL));
    g_autoptr(GPtrArray) groups = bv_json_get_objects(result, "groups"),
                         events = bv_json_get_objects(result, "events"),
                         rows = bv_table_read(table, NULL);
    g_assert_cmpint(json_object_get_int_member(groups->pdata[0], "count"), ==, N_LEFT);
    g_assert_cmpuint(rows->len, ==, events->len + 1);
    int n_suggested = 0, type = bv_table_column(rows->pdata[0], "trial_type");
    for (guint i = 1; i < rows->len; i++)
        n_suggested += g_str_equal(bv_table_cell(rows->pdata[i], type), "suggested_discharge");
    g_assert_cmpint(n_suggested, ==, json_object_get_int_member(result, "count"));

    result = test_json(test_cli("detect", path, "--threshold", "0", "--json", NULL));
    g_assert_cmpint(json_object_get_int_member(result, "count"), ==, events->len);
    result = test_json(test_cli("detect", path, "--like", "7.1", "--json", NULL));
    g_assert_cmpint(json_object_get_int_member(result, "count"), ==, N_RIGHT);
    g_assert_cmpint(test_cli("detect", path, "--threshold", "2", NULL).status, ==, 2);
    g_assert_cmpint(test_cli("detect", path, "--like", "99", NULL).status, ==, 1);
    g_assert_cmpint(test_cli("detect", path, "-o", path, NULL).status, ==, 1);
}

/* Neither was trained on. The first holds about 65 heartbeats that look like spikes. */
static void test_patients(void)
{
    const char *heart = test_data("epilepsy/siena/PN14-1_first60s.edf"),
               *seizure = test_data("epilepsy/sparcnet/SZ_sample1.edf");
    if (!heart || !seizure)
        return;
    g_autoptr(BvWiring) quiet = wiring_open(heart), busy = wiring_open(seizure);
    g_autoptr(GArray) few = detect(quiet), many = detect(busy),
                      groups = bv_event_groups(many, BV_DEFAULT_THRESHOLD);
    g_assert_cmpint(count_suggested(few), <=, 5);
    const GArray *members = g_array_index(groups, BvEventGroup, 0).members;
    g_assert_cmpuint(members->len, >=, 30);
    g_assert_cmpfloat(EVENT(many, g_array_index(members, int, 0))->peak_s, >, 21);
}

/* Lateralised periodic discharges of varying shape. Their times are model-labelled. */
static void test_one_focus(void)
{
    const char *path = test_data("patients/icu/LPD_sample1.edf");
    if (!path)
        return;
    const double labelled_s[] = {20.31, 21.235, 22.295, 23.585, 26.12, 27.37, 28.605, 29.72};
    g_autoptr(BvWiring) wiring = wiring_open(path);
    g_autoptr(GArray) events = detect(wiring);
    int group = BV_UNGROUPED, found = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(labelled_s); i++) {
        const BvEvent *event = suggested_at(events, labelled_s[i]);
        group = event && group == BV_UNGROUPED ? event->group : group;
        found += event && event->group == group && group != BV_UNGROUPED;
    }
    g_assert_cmpint(found, >=, 7);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/groups/by-field", test_by_field);
    g_test_add_func("/groups/near-and-faint", test_near_and_faint_foci);
    g_test_add_func("/groups/phases", test_phases);
    g_test_add_func("/groups/threshold-and-order", test_threshold_and_order);
    g_test_add_func("/groups/runs", test_runs);
    g_test_add_func("/groups/like", test_like);
    g_test_add_func("/groups/average", test_average);
    g_test_add_func("/groups/command", test_command);
    g_test_add_func("/groups/patients", test_patients);
    g_test_add_func("/groups/one-focus", test_one_focus);
    return g_test_run();
}
