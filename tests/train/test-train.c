#include "detect/found.h"
#include "train/excerpts.h"

#define SECONDS 64
#define HEADINGS "recording\tperson\tlabel\tonset\tduration\tdata_set\tlicence\n"

static void put_person(const char *name, guint32 seed, int n_spikes)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 128, SECONDS, seed);
    plant_train(scene, temporal_dipole, n_spikes, 0);
    scene_write_edf(scene, test_path(name), SECONDS, (BvInterval){0});
}

static const char *put_list(const char *text)
{
    g_assert_true(g_file_set_contents(test_path("list.tsv"), text, -1, NULL));
    return test_path("list.tsv");
}

/* Two healthy people, of whom one has two recordings; and a patient with decisions. */
static const char *put_clinic(void)
{
    put_person("a1.edf", 1, 0);
    put_person("a2.edf", 2, 0);
    put_person("b.edf", 3, 0);
    put_person("c.edf", 4, 4);
    g_assert_cmpint(
        test_cli("review", test_path("c.edf"), "--time=4.1,11.4", "--accept", NULL).status, ==, 0);
    g_assert_cmpint(test_cli("review", test_path("c.edf"), "--time=18.7", "--reject", NULL).status,
                    ==, 0);
    return put_list(HEADINGS "a1.edf\tP-01\treviewed\t\t\tWard\tOurs\n"
                             "a2.edf\tP-01\treviewed\t10\t20\tWard\tOurs\n"
                             "b.edf\tP-02\treviewed\tn/a\tn/a\tWard\tOurs\n"
                             "c.edf\tP-03\tdischarge\t26,0\t\tClinic\tOurs\n");
}

static void labels_and_decisions_are_split_by_person(void)
{
    g_autoptr(GPtrArray) all = bv_labels_read(put_clinic(), NULL);
    const BvLabelled *patient = all->pdata[3];
    g_assert_cmpuint(patient->discharges_s->len, ==, 3);
    g_assert_true(bv_times_near(patient->discharges_s, 11.4, 0.02));
    g_assert_true(bv_times_near(patient->mimics_s, 18.7, 0.02));
    for (guint32 seed = 1; seed <= 4; seed++) {
        g_autoptr(BvCorpus) corpus = bv_corpus_new(all, seed, NULL);
        g_assert_cmpint(corpus->n_folds, ==, 3);
        g_assert_cmpfloat(BV_EXCERPT(corpus, 1)->reviewed_s, ==, 20);
        g_assert_cmpint(BV_EXCERPT(corpus, 0)->fold, ==, BV_EXCERPT(corpus, 1)->fold);
        g_assert_cmpint(BV_EXCERPT(corpus, 0)->fold, !=, BV_EXCERPT(corpus, 2)->fold);
    }
}

static char *train(const char *list, const char *seed, const char *threads)
{
    g_setenv("BEAMVIEW_THREADS", threads, TRUE);
    TestRun run = test_cli("train", list, "-o", test_path("m.json"), "--effort=0.08", seed, NULL);
    g_unsetenv("BEAMVIEW_THREADS");
    g_assert_cmpint(run.status, ==, 0);
    char *text = NULL;
    g_assert_true(g_file_get_contents(test_path("m.json"), &text, NULL, NULL));
    return text;
}

static void a_seed_gives_one_model_that_finds_spikes(void)
{
    const char *list = put_clinic();
    g_autofree char *other = train(list, "--seed=2", "2"), *first = train(list, "--seed=1", "1"),
                    *again = train(list, "--seed=1", "3");
    g_assert_cmpstr(first, ==, again);
    g_assert_cmpstr(strstr(first, "\"weights\""), !=, strstr(other, "\"weights\""));
    g_assert_nonnull(strstr(first, "\"licence\" : \"Ours\""));
    *strstr(first, "\"sha256\"") = 0;
    g_assert_null(strstr(first, "P-01"));
    g_assert_null(strstr(first, "a1.edf"));
    put_person("new.edf", 9, 8);
    JsonObject *found = test_json(
        test_cli("detect", test_path("new.edf"), "--model", test_path("m.json"), "--json", NULL));
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(found, "count"), 8, 2.5);
}

static void a_wrong_list_is_refused_with_its_cause(void)
{
    put_person("a.edf", 1, 0);
    static const char *const cases[][2] = {
        {"recording\tlabel\n", "no column “person”"},
        {HEADINGS "gone.edf\tP-01\treviewed\n", "gone.edf: "},
        {HEADINGS "a.edf\tP-01\tspike\t3\n", "not_discharge"},
        {HEADINGS "a.edf\tP-01\tdischarge\tsoon\n", "“soon” is no number"},
        {HEADINGS "a.edf\tP-01\tdischarge\t3000\n", "outside the recording"},
        {HEADINGS "a.edf\tP-01\treviewed\na.edf\tP-02\treviewed\n", "two people"},
        {HEADINGS "a.edf\tP-01\treviewed\n", "at least two people"},
        {HEADINGS, "at least two people"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        TestRun run = test_cli("train", put_list(cases[i][0]), "-o", test_path("m.json"), NULL);
        g_assert_cmpint(run.status, ==, 1);
        g_assert_nonnull(strstr(run.err, cases[i][1]));
        g_assert_false(g_file_test(test_path("m.json"), G_FILE_TEST_EXISTS));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/train/labels", labels_and_decisions_are_split_by_person);
    g_test_add_func("/train/model", a_seed_gives_one_model_that_finds_spikes);
    g_test_add_func("/train/refusals", a_wrong_list_is_refused_with_its_cause);
    return g_test_run();
}
