#include "review/regrouping.h"
#include "support/support.h"

/* Two groups at F7, a weak event in the first, and two ungrouped events. */
static const BvEvent planned[] = {
    {10, .score = 0.9, .electrode = "F7", .group = 1},
    {20, .score = 0.8, .electrode = "F7", .group = 2},
    {30, .score = 0.7, .electrode = "F7", .group = 1},
    {40, .score = 0.2, .electrode = "F7", .group = 1},
    {50, .score = 0.9, .electrode = "F7", .group = 1},
    {60, .score = 0.6, .electrode = "F7", .group = 2},
    {70, .score = 0.6, .electrode = "O1", .group = BV_UNGROUPED},
    {80, .score = 0.6, .electrode = "T4", .group = BV_UNGROUPED},
};

typedef struct {
    BvWork *work;
    GArray *events;
} Scene;

static Scene new_scene(void)
{
    Scene scene = {bv_work_new(NULL), g_array_new(FALSE, FALSE, sizeof(BvEvent))};
    g_array_append_vals(scene.events, planned, G_N_ELEMENTS(planned));
    g_test_queue_destroy((GDestroyNotify)bv_work_unref, scene.work);
    g_test_queue_destroy((GDestroyNotify)g_array_unref, scene.events);
    return scene;
}

/* It lives as long as the test. */
static const BvReview *review_at(Scene scene, double threshold)
{
    BvReview *review = bv_review_new((BvSuggestions){scene.events, NAN, threshold}, scene.work);
    g_test_queue_destroy((GDestroyNotify)bv_review_unref, review);
    return review;
}

static guint decide_group(Scene scene, BvDecision decision, int id)
{
    const BvReview *review = review_at(scene, 0.5);
    return bv_review_decide_group(review, scene.work, decision, bv_review_group(review, id));
}

static void a_group_decision_spares_decided_and_hidden_events(void)
{
    Scene scene = new_scene();
    bv_review_decide(review_at(scene, 0.5), scene.work, BV_REJECTED, (int[]){2}, 1);
    g_assert_cmpuint(decide_group(scene, BV_ACCEPTED, 1), ==, 2);
    const BvReview *review = review_at(scene, 0.1);
    const guint8 expected[G_N_ELEMENTS(planned)] = {BV_ACCEPTED, BV_UNDECIDED, BV_REJECTED,
                                                    BV_UNDECIDED, BV_ACCEPTED};
    g_assert_cmpmem(review->decisions, sizeof expected, expected, sizeof expected);
    g_autoptr(GArray) peaks_s = bv_review_peaks(review, bv_review_group(review, 1));
    const double kept_s[] = {10, 40, 50};
    g_assert_cmpmem(peaks_s->data, peaks_s->len * sizeof(double), kept_s, sizeof kept_s);
    g_assert_cmpuint(decide_group(scene, BV_UNDECIDED, 1), ==, 3);
}

static void moving_on_finishes_a_group_first(void)
{
    Scene scene = new_scene();
    const int order[] = {2, 4, 0, 1, 5, 6, 7, -1};
    for (int k = 0; order[k] >= 0; k++) {
        bv_review_decide(review_at(scene, 0.5), scene.work, BV_REJECTED, &order[k], 1);
        g_assert_cmpint(bv_review_next_undecided(review_at(scene, 0.5), order[k]), ==,
                        order[k + 1]);
    }
}

static void names_follow_their_events_into_another_run(void)
{
    Scene scene = new_scene();
    decide_group(scene, BV_ACCEPTED, 1);
    g_assert_cmpstr(bv_review_group(review_at(scene, 0.5), 2)->name, ==, "Detected at F7 (2)");
    g_assert_cmpuint(bv_work_rename_group(scene.work, "Detected at F7", "Spikes"), ==, 3);

    /* Later peaks, other numbers, and one accepted event that strays into the other group. */
    const int groups[] = {5, 3, 5, 5, 3, 3, 0, 0};
    for (guint i = 0; i < scene.events->len; i++) {
        g_array_index(scene.events, BvEvent, i).peak_s += 0.04;
        g_array_index(scene.events, BvEvent, i).group = groups[i];
    }
    const BvReview *review = review_at(scene, 0.5);
    g_assert_cmpint(review->counts[BV_ACCEPTED], ==, 3);
    g_assert_cmpstr(bv_review_group(review, 5)->name, ==, "Spikes");
    g_assert_cmpint(bv_review_group(review, 5)->counts[BV_ACCEPTED], ==, 3);
    g_assert_cmpstr(bv_review_group(review, 3)->name, ==, "Detected at F7");
}

static void regroup(Scene scene, const int groups[G_N_ELEMENTS(planned)])
{
    for (guint i = 0; i < scene.events->len; i++)
        g_array_index(scene.events, BvEvent, i).group = groups[i];
}

/* Such as "Spikes: 10 30; Others (ungrouped): 70; ", by peak. */
static void assert_groups(Scene scene, const char *expected)
{
    const BvReview *review = review_at(scene, 0.5);
    g_autoptr(GString) text = g_string_new(NULL);
    for (const BvReviewGroup *group = review->groups; group < review->groups + review->n_groups;
         group++) {
        g_string_append_printf(text, "%s:", group->name);
        for (int k = 0; k < bv_review_total(group->counts); k++) {
            const BvEvent *event = BV_REVIEW_EVENT(review, BV_MEMBER(group, k));
            g_assert_cmpint(event->group, ==, group->events->id);
            g_string_append_printf(text, " %.0f", event->peak_s);
        }
        g_string_append(text, "; ");
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void accepted_events_stay_in_their_group(void)
{
    Scene scene = new_scene();
    decide_group(scene, BV_ACCEPTED, 1);
    bv_work_rename_group(scene.work, "Detected at F7", "Spikes");
    bv_review_decide(review_at(scene, 0.5), scene.work, BV_ACCEPTED, (int[]){1, 6}, 2);
    const char *before = "Spikes: 10 30 50; Detected at F7: 20 60; Others (ungrouped): 70 80; ";
    assert_groups(scene, before);

    regroup(scene, (int[]){0, 2, 1, 1, 1, 2, 0, 0}); /* one is ungrouped now */
    assert_groups(scene, before);
    regroup(scene, (int[]){1, 1, 1, 1, 1, 1, 0, 0}); /* the two groups have merged */
    assert_groups(scene, "Spikes: 10 30 50 60; Detected at F7: 20; Others (ungrouped): 70 80; ");
    regroup(scene, (int[]){1, 2, 1, 1, 1, 2, 3, 3}); /* the single ones make a group */
    assert_groups(scene, "Spikes: 10 30 50; Detected at F7: 20 60; Detected at T4: 80; "
                         "Others (ungrouped): 70; ");

    /* Taking back one group's decisions spares the other's, and frees its own events. */
    regroup(scene, (int[]){1, 1, 1, 1, 1, 1, 0, 0});
    g_assert_cmpuint(decide_group(scene, BV_UNDECIDED, 2), ==, 1);
    assert_groups(scene, "Spikes: 10 20 30 50 60; Others (ungrouped): 70 80; ");
    g_assert_cmpint(g_array_index(scene.events, BvEvent, 1).group, ==, 1);
}

static void likes_stay_one_group_and_keep_their_text(void)
{
    Scene scene = new_scene();
    decide_group(scene, BV_ACCEPTED, 2);
    g_autoptr(GArray) likes = g_array_new(FALSE, FALSE, sizeof(BvEvent));
    g_array_append_vals(likes, planned, 2);
    g_array_index(likes, BvEvent, 1).group = 1;
    g_autoptr(BvReview) alike = bv_review_new((BvSuggestions){likes, 10, 0.5}, scene.work);
    g_assert_cmpint(alike->n_groups, ==, 1);
    g_assert_cmpuint(bv_review_decide_group(alike, scene.work, BV_ACCEPTED, alike->groups), ==, 1);
    bv_work_rename_group(scene.work, alike->groups->name, "Likes");
    assert_groups(scene, "Detected at F7: 30 50; Likes: 10; Detected at F7 (2): 20 60; "
                         "Others (ungrouped): 70 80; ");
}

static void unlike_events_make_no_group_when_accepted(void)
{
    Scene scene = new_scene();
    g_assert_cmpuint(decide_group(scene, BV_ACCEPTED, BV_UNGROUPED), ==, 2);
    g_autoptr(GPtrArray) groups = bv_work_accepted_groups(scene.work);
    g_assert_cmpuint(groups->len, ==, 2);

    /* Older notebooks have another text for them. */
    g_assert_cmpuint(
        bv_work_rename_group(scene.work, "Ungrouped event at T4", "Detected singly at T4"), >, 0);
    assert_groups(scene, "Detected at F7: 10 30 50; Detected at F7 (2): 20 60; "
                         "Others (ungrouped): 70 80; ");
}

static void best_come_first(void)
{
    Scene scene = new_scene();
    g_array_index(scene.events, BvEvent, 1).score = g_array_index(scene.events, BvEvent, 5).score =
        1;
    g_autoptr(BvReview) review =
        bv_review_new((BvSuggestions){scene.events, NAN, 0.1, BV_ORDER_BEST}, scene.work);
    g_assert_cmpint(review->groups[0].events->id, ==, 2);
    const int ranked[] = {0, 4, 2, 3};
    g_assert_cmpmem(review->groups[1].listed->data, review->groups[1].listed->len * sizeof(int),
                    ranked, sizeof ranked);
    g_assert_cmpint(bv_review_next_undecided(review, 4), ==, 2);
}

static void shift_peaks(Scene scene, double by_s)
{
    for (guint i = 0; i < scene.events->len; i++)
        g_array_index(scene.events, BvEvent, i).peak_s += by_s;
}

static gboolean merge(Scene scene, int id, int into)
{
    const BvReview *review = review_at(scene, 0.5);
    return bv_review_merge(review, scene.work, bv_review_group(review, id),
                           bv_review_group(review, into), NULL);
}

#define OTHERS "Others (ungrouped): 70 80; "

static void a_merge_outlasts_the_run(void)
{
    Scene scene = new_scene();
    const char *apart = "Detected at F7: 10 30 50; Detected at F7 (2): 20 60; " OTHERS,
               *merged = "Detected at F7 (2): 10 20 30 50 60; " OTHERS;
    bv_review_decide(review_at(scene, 0.5), scene.work, BV_ACCEPTED, (int[]){0, 1}, 2);
    g_assert_false(merge(scene, 1, 1) || merge(scene, BV_UNGROUPED, 1));
    g_assert_true(merge(scene, 1, 2));
    assert_groups(scene, merged);
    g_assert_cmpint(BV_REVIEW_EVENT(review_at(scene, 0.1), 3)->group, ==, 2); /* it was hidden */
    g_autoptr(GPtrArray) accepted = bv_work_accepted_groups(scene.work);
    g_assert_cmpuint(accepted->len, ==, 1);
    g_assert_cmpstr(bv_work_undo(scene.work), ==, "Merge groups");
    assert_groups(scene, apart);
    bv_work_redo(scene.work);

    shift_peaks(scene, 0.15);
    regroup(scene, (int[]){7, 4, 7, 7, 7, 4, 0, 0});
    assert_groups(scene, merged);
    bv_work_rename_group(scene.work, "Detected at F7 (2)", "Spikes");
    assert_groups(scene, "Spikes: 10 20 30 50 60; " OTHERS);
}

static void a_split_can_be_merged_and_taken_back(void)
{
    Scene scene = new_scene();
    bv_review_decide(review_at(scene, 0.5), scene.work, BV_ACCEPTED, (int[]){0, 4}, 2);
    GError *error = NULL;
    g_assert_false(bv_review_split(review_at(scene, 0.5), scene.work, (int[]){1, 5}, 2, &error));
    test_assert_refused(&error, "not all");
    g_assert_true(bv_review_split(review_at(scene, 0.5), scene.work, (int[]){2, 4}, 2, NULL));
    const char *split =
        "Detected at F7 (3): 30 50; Detected at F7: 10; Detected at F7 (2): 20 60; " OTHERS;
    assert_groups(scene, split);
    g_assert_true(merge(scene, 2, 3));
    assert_groups(scene, "Detected at F7 (3): 20 30 50 60; Detected at F7: 10; " OTHERS);
    bv_work_undo(scene.work);

    decide_group(scene, BV_UNDECIDED, 3);
    assert_groups(scene, split);
    g_assert_true(bv_review_restore(scene.work, bv_review_group(review_at(scene, 0.5), 3), NULL));
    assert_groups(scene, "Detected at F7: 10 30 50; Detected at F7 (2): 20 60; " OTHERS);
}

/* As earlier versions saved them: on whichever phase stood out, and two on one complex. */
static void decisions_on_another_phase_apply(void)
{
    Scene scene = new_scene();
    g_array_index(scene.events, BvEvent, 3).peak_s = 30.33;
    const double saved_s[] = {9.82, 10.1, 20.2, 30.2, 49.7};
    for (gsize i = 0; i < G_N_ELEMENTS(saved_s); i++)
        bv_work_add_mark(scene.work, &(BvMark){0, saved_s[i], 0, "Old", .found = {"detector", 1}});
    const guint8 expected[G_N_ELEMENTS(planned)] = {BV_ACCEPTED, BV_ACCEPTED, BV_UNDECIDED,
                                                    BV_ACCEPTED};
    g_assert_cmpmem(review_at(scene, 0.5)->decisions, sizeof expected, expected, sizeof expected);

    /* Rejecting takes both marks of the first wave, and none of the third's neighbour. */
    bv_review_decide(review_at(scene, 0.5), scene.work, BV_REJECTED, (int[]){0, 2}, 2);
    g_autoptr(GPtrArray) marks = bv_work_marks(scene.work);
    g_assert_cmpuint(marks->len, ==, 3);
    g_assert_cmpint(review_at(scene, 0.5)->decisions[3], ==, BV_ACCEPTED);
}

static JsonObject *first_of(JsonObject *result, const char *list)
{
    return json_array_get_object_element(json_object_get_array_member(result, list), 0);
}

static void the_command_decides_and_remembers(void)
{
    const char *path = test_path("spikes.edf");
    g_assert_cmpint(test_cli("simulate", "--duration", "60", "--xyz=-55,5,10", "--moment", "700",
                             "--times", "12.5,31,47", "-o", path, NULL)
                        .status,
                    ==, 0);
    JsonObject *event = first_of(
        test_json(test_cli("review", path, "--time", "31", "--reject", "--json", NULL)), "events");
    g_assert_cmpstr(json_object_get_string_member(event, "decision"), ==, "rejected");
    g_autofree char *id = g_strdup_printf("%d", (int)json_object_get_int_member(event, "group"));
    JsonObject *group = first_of(test_json(test_cli("review", path, "--group", id, "--accept",
                                                    "--name", "Left", "--json", NULL)),
                                 "groups");
    g_assert_cmpstr(json_object_get_string_member(group, "name"), ==, "Left");
    g_assert_cmpint(json_object_get_int_member(group, "accepted"), ==, 2);
    g_assert_cmpint(json_object_get_int_member(group, "rejected"), ==, 1);

    JsonObject *mark = first_of(test_json(test_cli("marks", path, "--json", NULL)), "marks");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(mark, "onset_s"), 12.5, 0.03);
    g_assert_cmpstr(json_object_get_string_member(mark, "text"), ==, "Left");
    g_autofree char *table = NULL;
    test_cli("marks", path, "-o", test_path("marks.tsv"), NULL);
    g_assert_true(g_file_get_contents(test_path("marks.tsv"), &table, NULL, NULL));
    g_assert_nonnull(strstr(table, "\tLeft\tdetector\t"));

    g_assert_cmpint(test_cli("review", path, "--accept", NULL).status, ==, 2);
    g_assert_cmpint(test_cli("review", path, "--time", "31,20", "--accept", NULL).status, ==, 1);
    g_assert_nonnull(strstr(test_cli("review", path, "--time", "31", NULL).out, "  rejected"));
    g_assert_nonnull(strstr(test_cli("review", path, "--group", "99", NULL).err, "no group 99"));
}

static gint64 number_of(JsonObject *result, const char *list, const char *member)
{
    return json_object_get_int_member(first_of(result, list), member);
}

static void the_command_regroups_and_finds_runs(void)
{
    const char *path = test_path("run.edf");
    test_cli("simulate", "--duration", "60", "--xyz=-55,5,10", "--moment", "900", "--times",
             "10,11.25,12.5,13.75,15,16.25,17.5,18.75,40,51", "-o", path, NULL);
    JsonObject *result = test_json(
                   test_cli("review", path, "--run", "12.5", "--order", "best", "--json", NULL)),
               *run = first_of(first_of(result, "groups"), "runs");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(run, "rate_hz"), 0.8, 0.01);
    g_autoptr(GPtrArray) events = bv_json_get_objects(result, "events");
    g_assert_cmpuint(events->len, ==, 8);
    for (guint i = 1; i < events->len; i++)
        g_assert_cmpfloat(json_object_get_double_member(events->pdata[i], "score"), <=,
                          json_object_get_double_member(events->pdata[i - 1], "score"));
    g_assert_nonnull(strstr(test_cli("detect", path, NULL).out, "run at 0.8 Hz holds 8"));

    gint64 whole = number_of(result, "groups", "group"),
           part = number_of(
               test_json(test_cli("review", path, "--time", "40,51", "--split", "--json", NULL)),
               "events", "group");
    g_assert_cmpint(part, >, whole);
    g_autofree char *both = g_strdup_printf("%d,%d", (int)whole, (int)part),
                    *id = g_strdup_printf("%d", (int)whole);
    result = test_json(test_cli("review", path, "--group", both, "--merge", "--json", NULL));
    g_assert_cmpint(number_of(result, "groups", "count"), ==, 10);
    g_assert_cmpint(number_of(result, "groups", "group"), ==, whole);
    g_assert_cmpint(test_cli("review", path, "--group", id, "--restore", NULL).status, ==, 0);
    g_assert_cmpint(number_of(test_json(test_cli("review", path, "--time", "40", "--json", NULL)),
                              "events", "group"),
                    ==, part);

    g_assert_cmpint(test_cli("review", path, "--group", id, "--restore", NULL).status, ==, 1);
    g_assert_cmpint(test_cli("review", path, "--group", id, "--merge", NULL).status, ==, 2);
    g_assert_cmpint(test_cli("review", path, "--group", id, "--channel", "Pz", NULL).status, ==, 1);
    g_assert_cmpint(test_cli("review", path, "--run", "40", NULL).status, ==, 1);
}

static void a_recording_too_short_to_search_is_said_to_be(void)
{
    const char *path = test_path("short.edf");
    test_cli("simulate", "--duration", "1", "--xyz=-55,5,10", "--times", "0.5", "-o", path, NULL);
    g_assert_nonnull(strstr(test_cli("review", path, NULL).err, "could be searched"));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/review/group", a_group_decision_spares_decided_and_hidden_events);
    g_test_add_func("/review/moving-on", moving_on_finishes_a_group_first);
    g_test_add_func("/review/names", names_follow_their_events_into_another_run);
    g_test_add_func("/review/regrouping", accepted_events_stay_in_their_group);
    g_test_add_func("/review/likes", likes_stay_one_group_and_keep_their_text);
    g_test_add_func("/review/ungrouped", unlike_events_make_no_group_when_accepted);
    g_test_add_func("/review/order", best_come_first);
    g_test_add_func("/review/merge", a_merge_outlasts_the_run);
    g_test_add_func("/review/split", a_split_can_be_merged_and_taken_back);
    g_test_add_func("/review/other-phase", decisions_on_another_phase_apply);
    g_test_add_func("/review/command-regroups", the_command_regroups_and_finds_runs);
    g_test_add_func("/review/command", the_command_decides_and_remembers);
    g_test_add_func("/review/coverage", a_recording_too_short_to_search_is_said_to_be);
    return g_test_run();
}
