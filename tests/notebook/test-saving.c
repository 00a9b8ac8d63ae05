#include "notebook/work.h"
#include "signal/made.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOBODY 65534
#define RECORDING test_path("a.edf")
#define NOTEBOOK test_path("a.edf.beamview.json")

/* It lives as long as the test. */
static BvWork *open_work(void)
{
    BvWork *work = bv_work_new(RECORDING);
    g_test_queue_destroy((GDestroyNotify)bv_work_unref, work);
    g_autoptr(GError) error = NULL;
    bv_work_sync(work, &error);
    g_assert_no_error(error);
    return work;
}

static guint count_marks(BvWork *work)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    return marks->len;
}

static gboolean add_and_save(BvWork *work, GError **error)
{
    bv_work_add_mark(work, &(BvMark){0, 1, 0, "Spike"});
    return bv_work_sync(work, error);
}

static void limit_file_size(rlim_t bytes)
{
    struct rlimit limit;
    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &limit), ==, 0);
    limit.rlim_cur = MIN(bytes, limit.rlim_max);
    g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &limit), ==, 0);
}

static pid_t start_child(void (*run)(void))
{
    pid_t child = fork();
    g_assert_cmpint(child, >=, 0);
    if (child == 0) {
        run();
        _exit(0);
    }
    return child;
}

static int status_of(pid_t child)
{
    int status;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return status;
}

static void the_version_1_sample_opens(void)
{
    const char *sample =
        g_test_get_filename(G_TEST_DIST, "notebook", "version-1.beamview.json", NULL);
    g_file_set_contents(NOTEBOOK, made_contents(sample), -1, NULL);
    BvWork *work = open_work();
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    const BvMark *first = marks->pdata[0], *second = marks->pdata[1];
    g_assert_true(first->id == 7 && first->duration_s == 2.5 && !first->result.method);
    g_assert_cmpstr(first->text, ==, "Yeux fermés");
    g_assert_true(second->result.place.x == -55 && second->result.er == 2.6);
    g_assert_true(isnan(second->result.chance));
    g_autoptr(GArray) cuts = bv_work_cuts(work), places = bv_work_places(work);
    g_assert_cmpfloat(g_array_index(cuts, BvInterval, 0).to_s, ==, 42.5);
    g_assert_cmpfloat(bv_places_find(places, "Focus")->place.y, ==, 10);
    g_auto(GStrv) order = bv_work_row_order(work, "longitudinal"), bad = bv_work_bad_channels(work),
                  sites = bv_work_channel_electrodes(work);
    g_assert_cmpstrv(order, ((const char *[]){"T3-T5", "F7-T3", NULL}));
    g_assert_cmpstrv(bad, ((const char *[]){"O1", NULL}));
    g_assert_cmpstrv(sites, ((const char *[]){"X1", "T1", NULL}));
    g_autofree char *unit = bv_work_unit(work), *file = bv_work_electrode_file(work);
    g_assert_cmpstr(unit, ==, "uV");
    g_assert_cmpstr(file, ==, "/data/my cap.tsv");
    g_assert_cmpfloat(bv_work_rate(work), ==, 250);
}

static void unknown_members_are_kept(void)
{
    g_file_set_contents(
        NOTEBOOK,
        "{\"version\":1, \"video\":[\"a.mp4\"], \"marks\":[{\"id\":1, \"onset_s\":1,"
        "\"duration_s\":0, \"text\":\"a\", \"colour\":{\"red\":true}}],"
        "\"bad_channels\":[{\"label\":\"O1\", \"why\":\"loose\"}]}",
        -1, NULL);
    BvWork *work = open_work();
    g_assert_true(bv_work_change_mark(work, &(BvMark){1, 2, 0, "moved"}));
    bv_work_set_bad(work, (const char *[]){"O1", "O2", NULL}, TRUE);
    g_assert_true(bv_work_sync(work, NULL));
    const char *const kept[] = {"a.mp4", "\"red\" : true", "loose", "moved", "O2"};
    for (gsize i = 0; i < G_N_ELEMENTS(kept); i++)
        assert_holds(made_contents(NOTEBOOK), kept[i]);
}

static void a_damaged_or_newer_file_is_left_alone(void)
{
    g_autofree char *deep = g_strnfill(1000000, '[');
    const char *const cases[][2] = {{"{\"version\":2}", "newer"},
                                    {"{\"version\":1, \"marks\":[{\"id", "damaged"},
                                    {"", "damaged"},
                                    {"[]", "damaged"},
                                    {"\xff\xfe", "damaged"},
                                    {deep, "damaged"},
                                    {"{\"version\":1, \"marks\":[{\"id\":1}]}", "marks"},
                                    {"{\"version\":1, \"cuts\":3}", "cuts"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_file_set_contents(NOTEBOOK, cases[i][0], -1, NULL);
        g_autoptr(BvWork) work = bv_work_new(RECORDING);
        g_autoptr(GError) error = NULL;
        g_assert_false(add_and_save(work, &error));
        test_assert_refused(&error, cases[i][1]);
        g_assert_cmpstr(made_contents(NOTEBOOK), ==, cases[i][0]);
        g_assert_true(bv_work_is_unsaved(work) && !bv_work_is_stale(work));
        g_unlink(NOTEBOOK);
        g_assert_true(add_and_save(work, NULL));
        g_assert_cmpuint(count_marks(open_work()), ==, 2);
    }
}

static void meet_a_full_disk(void)
{
    BvWork *work = open_work();
    g_autoptr(GError) error = NULL;
    signal(SIGXFSZ, SIG_IGN);
    limit_file_size(100);
    gboolean saved = add_and_save(work, &error);
    limit_file_size(RLIM_INFINITY);
    g_assert_false(saved);
    test_assert_refused(&error, "Cannot write");
    g_assert_cmpuint(count_marks(work), ==, 2);
    g_assert_cmpuint(count_marks(open_work()), ==, 1);
    g_assert_cmpint(made_count_files(), ==, 1);
    g_assert_true(add_and_save(work, NULL));
}

static void a_full_disk_only_delays_a_change(void)
{
    add_and_save(open_work(), NULL);
    g_assert_cmpint(status_of(start_child(meet_a_full_disk)), ==, 0);
    g_assert_cmpuint(count_marks(open_work()), ==, 3);
}

static void die(int number)
{
    raise(SIGKILL);
}

/* The size limit brings the kill in the very middle of the write. */
static void be_killed_while_saving(void)
{
    signal(SIGXFSZ, die);
    limit_file_size(100);
    add_and_save(open_work(), NULL);
}

static void a_kill_during_a_save_leaves_the_last_file(void)
{
    add_and_save(open_work(), NULL);
    const char *before = made_contents(NOTEBOOK);
    int status = status_of(start_child(be_killed_while_saving));
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    g_assert_cmpstr(made_contents(NOTEBOOK), ==, before);
    g_assert_true(add_and_save(open_work(), NULL));
}

static void save_as_nobody(void)
{
    if (getuid() == 0)
        g_assert_true(setgid(NOBODY) == 0 && setuid(NOBODY) == 0);
    g_assert_true(add_and_save(open_work(), NULL));
}

static void a_read_only_folder_sends_the_work_to_the_data_folder(void)
{
    add_and_save(open_work(), NULL);
    const char *before = made_contents(NOTEBOOK), *folder = g_get_home_dir();
    g_mkdir_with_parents(g_get_user_data_dir(), 0777);
    /* The test's own private folders, opened up for the other user. */
    g_autofree char *shared = g_path_get_dirname(folder);
    for (char *end;
         g_str_has_prefix(shared, g_getenv("G_TEST_TMPDIR")) && (end = strrchr(shared, '/'));
         *end = '\0')
        g_chmod(shared, 0755);
    g_chmod(g_get_user_data_dir(), 0777);
    g_chmod(NOTEBOOK, 0644);
    g_chmod(folder, 0555);
    int status = status_of(start_child(save_as_nobody));
    g_chmod(folder, 0700);
    g_assert_cmpint(status, ==, 0);
    g_assert_cmpstr(made_contents(NOTEBOOK), ==, before);
    g_assert_cmpuint(count_marks(open_work()), ==, 2);
}

static void two_windows_see_each_other(void)
{
    BvWork *one = open_work(), *two = open_work();
    bv_work_cut(two, (BvInterval){1, 2});
    add_and_save(one, NULL);
    g_assert_true(bv_work_is_stale(two) && !bv_work_is_stale(one));
    add_and_save(two, NULL);
    guint places = bv_work_revision(one, BV_WORK_PLACES),
          cuts = bv_work_revision(one, BV_WORK_CUTS);
    g_assert_true(bv_work_sync(one, NULL));
    g_assert_cmpuint(count_marks(one), ==, 2);
    g_assert_cmpuint(bv_work_revision(one, BV_WORK_CUTS), >, cuts);
    g_assert_cmpuint(bv_work_revision(one, BV_WORK_PLACES), ==, places);
    bv_work_undo(one);
    g_assert_true(bv_work_sync(one, NULL) && bv_work_sync(two, NULL));
    g_assert_cmpuint(count_marks(two), ==, 1);

    g_unlink(NOTEBOOK);
    g_assert_true(bv_work_sync(two, NULL));
    g_assert_cmpuint(count_marks(open_work()), ==, 1);
}

static gpointer add_twenty(gpointer work)
{
    for (int i = 0; i < 20; i++)
        g_assert_true(add_and_save(work, NULL));
    return NULL;
}

static void add_twenty_alone(void)
{
    add_twenty(open_work());
}

static void racing_programs_and_threads_lose_nothing(void)
{
    BvWork *work = open_work();
    pid_t child = start_child(add_twenty_alone);
    GThread *thread = g_thread_new("saver", add_twenty, work);
    add_twenty(work);
    g_thread_join(thread);
    g_assert_cmpint(status_of(child), ==, 0);
    g_assert_true(bv_work_sync(work, NULL));
    g_assert_cmpuint(count_marks(work), ==, 60);
    g_assert_cmpuint(count_marks(open_work()), ==, 60);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/saving/version-1", the_version_1_sample_opens);
    g_test_add_func("/saving/unknown-members", unknown_members_are_kept);
    g_test_add_func("/saving/damaged", a_damaged_or_newer_file_is_left_alone);
    g_test_add_func("/saving/full-disk", a_full_disk_only_delays_a_change);
    g_test_add_func("/saving/kill", a_kill_during_a_save_leaves_the_last_file);
    g_test_add_func("/saving/read-only", a_read_only_folder_sends_the_work_to_the_data_folder);
    g_test_add_func("/saving/two-windows", two_windows_see_each_other);
    g_test_add_func("/saving/race", racing_programs_and_threads_lose_nothing);
    return g_test_run();
}
