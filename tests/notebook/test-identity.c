/* Whose a notebook is, and where it is kept. */
#include "notebook/identity.h"
#include "signal/made.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define NOBODY 65534
#define RECORDING test_path("eeg/a.edf")
#define NOTEBOOK test_path("eeg/a.edf.beamview.json")

static double other_sines(int channel, double time_s)
{
    return made_sines(channel + 1, time_s);
}

static void put_recording(MadeValue value, int seconds)
{
    g_mkdir_with_parents(test_path("eeg"), 0755);
    g_chmod(made_edf("eeg/a.edf", (Made){"Cz,T3", value, seconds, {100}}), 0644);
}

/* It lives as long as the test. */
static BvWork *open_work(const char *path)
{
    BvWork *work = bv_work_new(path);
    g_test_queue_destroy((GDestroyNotify)bv_work_unref, work);
    bv_work_sync(work, NULL);
    bv_work_identify(work, made_wiring(path)->recording);
    g_autoptr(GError) error = NULL;
    bv_work_sync(work, &error);
    g_assert_no_error(error);
    return work;
}

static void save(BvWork *work)
{
    g_autoptr(GError) error = NULL;
    bv_work_sync(work, &error);
    g_assert_no_error(error);
}

/* Marks are listed in the order of their letters. */
static BvMarkId mark(BvWork *work, const char *letter)
{
    BvMarkId id = bv_work_add_mark(work, &(BvMark){0, *letter / 100.0, 0, letter});
    save(work);
    return id;
}

static void expect_marks(BvWork *work, const char *letters)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    g_autoptr(GString) found = g_string_new(NULL);
    for (guint i = 0; i < marks->len; i++)
        g_string_append(found, ((const BvMark *)marks->pdata[i])->text);
    g_assert_cmpstr(found->str, ==, letters);
}

/* Takes `sentence`. NULL `words` expect none. */
static void expect_sentence(char *sentence, const char *words)
{
    if (words)
        assert_holds(sentence ? sentence : "", words);
    else
        g_assert_cmpstr(sentence, ==, NULL);
    g_free(sentence);
}

static int mode_of(const char *path)
{
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    return (int)(status.st_mode & 0777);
}

static void each_recording_of_a_name_keeps_its_own_work(void)
{
    put_recording(made_sines, 10);
    BvWork *first = open_work(RECORDING);
    bv_work_set_unit(first, "mV");
    mark(first, "a");
    const char *before = made_contents(NOTEBOOK);

    put_recording(other_sines, 10);
    g_assert_false(bv_work_recognises(first, made_wiring(RECORDING)->recording));
    g_autoptr(BvWork) second = bv_work_new(RECORDING);
    save(second);
    g_assert_true(bv_work_identify(second, made_wiring(RECORDING)->recording));
    expect_marks(second, "");
    expect_sentence(bv_work_unit(second), NULL);
    expect_sentence(bv_work_describe_foreign(second), "1 mark");
    mark(second, "b");
    g_assert_cmpstr(made_contents(NOTEBOOK), ==, before);

    mark(first, "c"); /* in a window that has stayed open */
    expect_marks(open_work(RECORDING), "b");
    put_recording(made_sines, 40);
    expect_marks(open_work(RECORDING), "ac");
}

static void adopting_is_one_step_and_copies(void)
{
    put_recording(made_sines, 10);
    BvWork *work = open_work(RECORDING);
    bv_work_set_rate(work, 200, 1);
    bv_work_set_unit(work, "mV");
    mark(work, "a");
    const char *before = made_contents(NOTEBOOK);
    put_recording(other_sines, 10);
    work = open_work(RECORDING);
    mark(work, "b");
    g_assert_true(bv_work_adopt(work, NULL));
    expect_sentence(bv_work_unit(work), "mV");
    g_assert_cmpfloat(bv_work_rate(work), ==, 0);
    bv_work_undo(work);
    expect_marks(work, "b");
    expect_sentence(bv_work_describe_foreign(work), "another recording");
    bv_work_redo(work);
    save(work);
    work = open_work(RECORDING);
    expect_marks(work, "ab");
    expect_sentence(bv_work_describe_foreign(work), NULL);
    g_assert_cmpstr(made_contents(NOTEBOOK), ==, before);
}

static void a_notebook_gets_its_fingerprint_with_its_next_change(void)
{
    const char *old = "{\"version\":1,\"marks\":[{\"id\":1,\"onset_s\":0,\"duration_s\":0,"
                      "\"text\":\"a\"}]}";
    put_recording(made_sines, 10);
    g_file_set_contents(NOTEBOOK, old, -1, NULL);
    BvWork *work = open_work(RECORDING);
    expect_marks(work, "a");
    g_assert_cmpstr(made_contents(NOTEBOOK), ==, old);
    mark(work, "b");
    put_recording(other_sines, 10);
    expect_marks(open_work(RECORDING), "");
}

static void the_notebook_follows_a_renamed_recording(void)
{
    put_recording(made_sines, 10);
    BvWork *one = open_work(RECORDING), *two = open_work(RECORDING);
    mark(one, "a");
    g_chmod(NOTEBOOK, 0600);
    g_assert_cmpint(g_rename(RECORDING, test_path("eeg/b.edf")), ==, 0);
    mark(two, "b");
    mark(one, "c");
    g_assert_false(g_file_test(NOTEBOOK, G_FILE_TEST_EXISTS));
    expect_marks(open_work(test_path("eeg/b.edf")), "abc");
    g_assert_cmpint(mode_of(test_path("eeg/b.edf.beamview.json")), ==, 0600);
    g_assert_cmpint(g_rename(test_path("eeg"), test_path("moved")), ==, 0);
    mark(one, "d");
    expect_marks(open_work(test_path("moved/b.edf")), "abcd");
}

/* Permissions do not bind root, so root acts as another user. */
static void become_reader(void)
{
    if (getuid() != 0)
        return;
    g_mkdir_with_parents(g_get_user_data_dir(), 0777);
    g_autofree char *folder = g_strdup(g_get_home_dir());
    for (char *end;
         g_str_has_prefix(folder, g_getenv("G_TEST_TMPDIR")) && (end = strrchr(folder, '/'));
         *end = '\0')
        g_chmod(folder, 0755);
    g_chmod(g_get_user_data_dir(), 0777);
    g_assert_cmpint(setresuid(NOBODY, NOBODY, 0), ==, 0);
}

static void become_owner(void)
{
    if (getuid() == NOBODY)
        g_assert_cmpint(setresuid(0, 0, 0), ==, 0);
}

static void a_notebook_that_is_not_writable_is_merged(void)
{
    put_recording(made_sines, 10);
    mark(open_work(RECORDING), "a");
    g_chmod(test_path("eeg"), 0777);
    g_chmod(NOTEBOOK, 0444);
    become_reader();
    BvWork *work = open_work(RECORDING);
    mark(work, "b");
    become_owner();
    expect_sentence(bv_work_describe_keeping(work), NULL);
    assert_holds(made_contents(NOTEBOOK), "\"b\"");
    g_assert_cmpint(mode_of(NOTEBOOK), ==, 0444);
}

static void work_that_is_kept_apart_follows_and_comes_home(void)
{
    put_recording(made_sines, 10);
    BvWork *owner = open_work(RECORDING);
    BvMarkId first = mark(owner, "a");
    g_chmod(NOTEBOOK, 0644);
    g_chmod(test_path("eeg"), 0555);
    become_reader();
    BvWork *work = open_work(RECORDING);
    mark(work, "b");
    become_owner();
    expect_sentence(bv_work_describe_keeping(work), g_get_user_data_dir());

    /* The owner, who has another data folder, changes the notebook; and the folder moves. */
    g_chmod(test_path("eeg"), 0755);
    g_autofree char *data = g_build_filename(g_get_user_data_dir(), "beamview", NULL),
                    *hidden = g_strconcat(data, "-hidden", NULL);
    g_assert_cmpint(g_rename(data, hidden), ==, 0);
    bv_work_remove_marks(owner, &first, 1);
    mark(owner, "c");
    g_assert_true(g_rename(hidden, data) == 0 &&
                  g_rename(test_path("eeg"), test_path("moved")) == 0);
    g_chmod(test_path("moved"), 0555);
    become_reader();
    work = open_work(test_path("moved/a.edf"));
    expect_marks(work, "bc");
    mark(work, "d");
    become_owner();

    g_chmod(test_path("moved"), 0755);
    mark(work, "e");
    expect_sentence(bv_work_describe_keeping(work), NULL);
    g_assert_cmpint(g_rmdir(data), ==, 0); /* so it was empty */
    expect_marks(open_work(test_path("moved/a.edf")), "bcde");
}

static void a_notebook_that_may_not_be_read_is_left_alone(void)
{
    put_recording(made_sines, 10);
    mark(open_work(RECORDING), "a");
    const char *before = made_contents(NOTEBOOK);
    g_chmod(test_path("eeg"), 0777);
    g_chmod(NOTEBOOK, 0);
    become_reader();
    BvWork *work = open_work(RECORDING);
    mark(work, "b");
    become_owner();
    expect_sentence(bv_work_describe_keeping(work), "no permission");
    expect_sentence(bv_work_describe_keeping(work), "is kept in");
    g_chmod(NOTEBOOK, 0644);
    g_assert_cmpstr(made_contents(NOTEBOOK), ==, before);
    expect_marks(open_work(RECORDING), "ab");
}

static void a_sticky_folder_sends_the_work_apart(void)
{
    if (getuid() != 0) {
        g_test_skip("Only root can act as two users");
        return;
    }
    put_recording(made_sines, 10);
    mark(open_work(RECORDING), "a");
    g_chmod(test_path("eeg"), 01777);
    g_chmod(NOTEBOOK, 0666);
    become_reader();
    BvWork *work = open_work(RECORDING);
    mark(work, "b");
    become_owner();
    expect_sentence(bv_work_describe_keeping(work), "is kept in");
    expect_marks(open_work(RECORDING), "ab");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/identity/one-name", each_recording_of_a_name_keeps_its_own_work);
    g_test_add_func("/identity/adopting", adopting_is_one_step_and_copies);
    g_test_add_func("/identity/old-notebook", a_notebook_gets_its_fingerprint_with_its_next_change);
    g_test_add_func("/identity/renamed", the_notebook_follows_a_renamed_recording);
    g_test_add_func("/identity/shared", a_notebook_that_is_not_writable_is_merged);
    g_test_add_func("/identity/apart", work_that_is_kept_apart_follows_and_comes_home);
    g_test_add_func("/identity/barred", a_notebook_that_may_not_be_read_is_left_alone);
    g_test_add_func("/identity/sticky", a_sticky_folder_sends_the_work_apart);
    return g_test_run();
}
