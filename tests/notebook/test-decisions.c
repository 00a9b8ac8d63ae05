#include "notebook/decisions.h"
#include "notebook/regroupings.h"
#include "signal/made.h"

#define RECORDING test_path("a.edf")
#define NOTEBOOK test_path("a.edf.beamview.json")
#define EVENT(time_s, name)                                                \
    {                                                                      \
        .onset_s = (time_s), .text = (name), .found = { "detector", 0.75 } \
    }

static const BvMark left[] = {EVENT(10, "Left"), EVENT(20, "Left"), EVENT(30, "Left")},
                    right[] = {EVENT(5, "Right")};

/* It lives as long as the test. */
static BvWork *open_work(void)
{
    BvWork *work = bv_work_new(RECORDING);
    g_test_queue_destroy((GDestroyNotify)bv_work_unref, work);
    g_assert_true(bv_work_sync(work, NULL));
    return work;
}

static BvDecision decision_at(BvWork *work, double peak_s)
{
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work);
    return bv_decisions_at(decisions, bv_moment_at(peak_s), NULL);
}

static void assert_counts(BvWork *work, guint accepted, guint rejected)
{
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work);
    g_assert_cmpuint(bv_decisions_count(decisions, BV_ACCEPTED), ==, accepted);
    g_assert_cmpuint(bv_decisions_count(decisions, BV_REJECTED), ==, rejected);
}

static void a_group_is_one_step(void)
{
    BvWork *work = open_work();
    g_assert_cmpuint(bv_work_decide(work, BV_REJECTED, &left[1], NULL, 1), ==, 1);
    g_assert_cmpuint(bv_work_decide(work, BV_ACCEPTED, left, NULL, 3), ==, 3);
    assert_counts(work, 3, 0);
    g_assert_cmpstr(bv_work_undo(work), ==, "Accept events");
    assert_counts(work, 0, 1);
    bv_work_redo(work);
    g_assert_cmpuint(bv_work_decide(work, BV_UNDECIDED, left, NULL, 2), ==, 2);
    assert_counts(work, 1, 0);
}

static void decisions_fit_the_peaks_of_another_run(void)
{
    BvWork *work = open_work();
    bv_work_decide(work, BV_ACCEPTED, left, NULL, 3);
    bv_work_decide(work, BV_REJECTED, right, NULL, 1);
    g_assert_true(bv_work_sync(work, NULL));

    work = open_work();
    g_assert_cmpint(decision_at(work, 20.06), ==, BV_ACCEPTED);
    g_assert_cmpint(decision_at(work, 4.94), ==, BV_REJECTED);
    g_assert_cmpint(decision_at(work, 20.3), ==, BV_UNDECIDED);
    const BvMark again[] = {EVENT(19.95, "Other"), EVENT(5.05, "Other")};
    g_assert_cmpuint(bv_work_decide(work, BV_ACCEPTED, again, NULL, 2), ==, 1);
    assert_counts(work, 4, 0);
}

static void own_marks_decide_nothing(void)
{
    BvWork *work = open_work();
    bv_work_add_mark(work, &(BvMark){0, 10, 0, "Left"});
    g_assert_cmpint(decision_at(work, 10), ==, BV_UNDECIDED);
    bv_work_decide(work, BV_REJECTED, left, NULL, 1);
    g_autoptr(GPtrArray) marks = bv_work_marks(work), groups = bv_work_accepted_groups(work);
    g_assert_cmpuint(marks->len, ==, 1);
    g_assert_cmpuint(groups->len, ==, 0);
}

static void accepted_events_are_marks_in_groups(void)
{
    BvWork *work = open_work();
    bv_work_decide(work, BV_ACCEPTED, right, NULL, 1);
    bv_work_decide(work, BV_ACCEPTED, left, NULL, 3);
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    bv_work_change_mark(work, &(BvMark){((BvMark *)marks->pdata[0])->id, 6, 0, "Renamed"});
    g_assert_true(bv_work_sync(work, NULL));

    work = open_work();
    g_autoptr(GPtrArray) groups = bv_work_accepted_groups(work), read = bv_work_marks(work);
    const BvAcceptedGroup *first = groups->pdata[0], *second = groups->pdata[1];
    g_assert_cmpuint(groups->len, ==, 2);
    g_assert_cmpstr(first->name, ==, "Left");
    const double peaks_s[] = {10, 20, 30};
    g_assert_cmpmem(first->peaks_s->data, first->peaks_s->len * sizeof(double), peaks_s,
                    sizeof peaks_s);
    g_assert_cmpstr(second->name, ==, "Renamed");
    g_assert_cmpstr(((BvMark *)read->pdata[0])->found.by, ==, "detector");
    g_assert_cmpfloat(((BvMark *)read->pdata[0])->found.score, ==, 0.75);
}

static void decisions_move_with_a_corrected_rate(void)
{
    BvWork *work = open_work();
    bv_work_decide(work, BV_ACCEPTED, left, NULL, 1);
    bv_work_decide(work, BV_REJECTED, right, NULL, 1);
    bv_work_set_rate(work, 100, 3);
    g_assert_cmpint(decision_at(work, 30), ==, BV_ACCEPTED);
    g_assert_cmpint(decision_at(work, 15), ==, BV_REJECTED);
    assert_counts(work, 1, 1);
}

static void regroupings_are_saved_in_their_order(void)
{
    BvWork *work = open_work();
    g_autoptr(GArray) peaks_s = g_array_new(FALSE, FALSE, sizeof(double)),
                      none = g_array_new(FALSE, FALSE, sizeof(BvMarkId));
    g_array_append_vals(peaks_s, (double[]){10, 20.5}, 2);
    bv_work_split_group(work, "Apart", peaks_s, none);
    bv_work_merge_groups(work, "Left", peaks_s, "Apart", peaks_s);
    bv_work_rename_group(work, "Apart", "Renamed");
    bv_work_set_rate(work, 100, 2);
    g_assert_true(bv_work_sync(work, NULL));

    g_autoptr(GArray) read = bv_work_regroupings(open_work());
    const BvRegrouping *all = (const BvRegrouping *)read->data;
    g_assert_cmpuint(read->len, ==, 3);
    g_assert_cmpstr(all[0].name, ==, "Renamed");
    g_assert_true(!all[0].takes_group && all[2].takes_group);
    g_assert_cmpfloat(g_array_index(all[2].peaks_s, double, 1), ==, 41);

    g_file_set_contents(NOTEBOOK,
                        "{\"version\": 1, \"regroupings\": [{\"id\": \"1\", \"order\": 1, "
                        "\"name\": \"A\", \"takes\": \"group\", \"peaks_s\": [1, null, {}]}]}",
                        -1, NULL);
    g_autoptr(BvWork) damaged = bv_work_new(RECORDING);
    GError *error = NULL;
    g_assert_false(bv_work_sync(damaged, &error));
    test_assert_refused(&error, "regroupings");
}

static void what_is_not_known_of_a_finding_is_kept(void)
{
    g_file_set_contents(NOTEBOOK,
                        "{\"version\": 1, \"marks\": ["
                        "{\"id\": 1, \"onset_s\": 1, \"duration_s\": 0, \"text\": \"A\", "
                        "\"found\": {\"by\": \"detector\", \"model\": \"next\"}},"
                        "{\"id\": 2, \"onset_s\": 2, \"duration_s\": 0, \"text\": \"B\", "
                        "\"found\": \"elsewhere\"}]}",
                        -1, NULL);
    BvWork *work = open_work();
    bv_work_decide(work, BV_ACCEPTED, right, NULL, 1);
    g_assert_true(bv_work_sync(work, NULL));
    assert_counts(work, 2, 0);
    g_assert_nonnull(strstr(made_contents(NOTEBOOK), "next"));
    g_assert_nonnull(strstr(made_contents(NOTEBOOK), "elsewhere"));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/decisions/one-step", a_group_is_one_step);
    g_test_add_func("/decisions/another-run", decisions_fit_the_peaks_of_another_run);
    g_test_add_func("/decisions/own-marks", own_marks_decide_nothing);
    g_test_add_func("/decisions/groups", accepted_events_are_marks_in_groups);
    g_test_add_func("/decisions/corrected-rate", decisions_move_with_a_corrected_rate);
    g_test_add_func("/decisions/regroupings", regroupings_are_saved_in_their_order);
    g_test_add_func("/decisions/unknown-members", what_is_not_known_of_a_finding_is_kept);
    return g_test_run();
}
