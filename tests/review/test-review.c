#include "review/review.h"
#include "support/support.h"

/* Two groups at F7, a weak event in the first, and two events like no group. */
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

/* Such as "Spikes: 10 30; Others, like no group: 70; ", by peak. */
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
    const char *before = "Spikes: 10 30 50; Detected at F7: 20 60; Others, like no group: 70 80; ";
    assert_groups(scene, before);

    regroup(scene, (int[]){0, 2, 1, 1, 1, 2, 0, 0}); /* one is like no group now */
    assert_groups(scene, before);
    regroup(scene, (int[]){1, 1, 1, 1, 1, 1, 0, 0}); /* the two groups have merged */
    assert_groups(scene, "Spikes: 10 30 50 60; Detected at F7: 20; Others, like no group: 70 80; ");
    regroup(scene, (int[]){1, 2, 1, 1, 1, 2, 3, 3}); /* the single ones make a group */
    assert_groups(scene, "Spikes: 10 30 50; Detected at F7: 20 60; Detected at T4: 80; "
                         "Others, like no group: 70; ");

    /* Taking back one group's decisions spares the other's, and frees its own events. */
    regroup(scene, (int[]){1, 1, 1, 1, 1, 1, 0, 0});
    g_assert_cmpuint(decide_group(scene, BV_UNDECIDED, 2), ==, 1);
    assert_groups(scene, "Spikes: 10 20 30 50 60; Others, like no group: 70 80; ");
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
    assert_groups(scene, "Detected at F7: 30 50; Detected at F7 (2): 20 60; Likes: 10; "
                         "Others, like no group: 70 80; ");
}

static void unlike_events_make_no_group_when_accepted(void)
{
    Scene scene = new_scene();
    g_assert_cmpuint(decide_group(scene, BV_ACCEPTED, BV_UNGROUPED), ==, 2);
    g_autoptr(GPtrArray) groups = bv_work_accepted_groups(scene.work);
    g_assert_cmpuint(groups->len, ==, 2);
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
    g_test_add_func("/review/command", the_command_decides_and_remembers);
    g_test_add_func("/review/coverage", a_recording_too_short_to_search_is_said_to_be);
    return g_test_run();
}
