#include "support/support.h"

#include "base/output.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The folder holds this file with these contents, and nothing else. */
static void expect_only(const char *path, const char *contents)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, contents);
    g_autoptr(GDir) folder = g_dir_open(test_path(""), 0, NULL);
    g_assert_nonnull(g_dir_read_name(folder));
    g_assert_null(g_dir_read_name(folder));
}

static const char *put_old(void)
{
    g_assert_true(g_file_set_contents(test_path("x"), "old", -1, NULL));
    return test_path("x");
}

static void test_whole_or_not_at_all(void)
{
    const char *path = put_old();
    for (int commits = 0; commits < 2; commits++) {
        BvOutput *output = bv_output_begin(path, NULL, NULL);
        fputs("new", output->stream);
        fflush(output->stream);
        if (commits)
            g_assert_true(bv_output_commit(output, NULL));
        bv_output_free(output);
        expect_only(path, commits ? "new" : "old");
    }
}

static void test_no_room(void)
{
    const char *path = put_old();
    g_autoptr(GBytes) contents = g_bytes_new_take(g_malloc0(100000), 100000);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});
    GError *error = NULL;
    gboolean written = bv_output_write_all(path, NULL, contents, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_false(written);
    test_assert_refused(&error, "too large");
    expect_only(path, "old");
}

static void test_refusals(void)
{
    const char *path = put_old();
    g_assert_cmpint(link(path, test_path("hard")), ==, 0);
    g_assert_cmpint(symlink(path, test_path("soft")), ==, 0);
    static const char *const cases[][2] = {{"x", "recording itself"},
                                           {"hard", "recording itself"},
                                           {"soft", "recording itself"},
                                           {"", "folder"},
                                           {"absent/x", "No such file"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(bv_output_begin(test_path(cases[i][0]), path, &error));
        test_assert_refused(&error, cases[i][1]);
    }
}

static void test_permissions_are_kept(void)
{
    const char *path = put_old();
    g_autoptr(GBytes) contents = g_bytes_new_static("new", 3);
    static const int modes[] = {0600, 0664, 0640};
    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        GStatBuf status;
        g_assert_cmpint(g_chmod(path, modes[i]), ==, 0);
        g_assert_true(bv_output_write_all(path, NULL, contents, NULL));
        g_assert_cmpint(g_stat(path, &status), ==, 0);
        g_assert_cmpint(status.st_mode & 0777, ==, modes[i]);
    }
}

static void end_while_writing(int number, gboolean has_named_draft)
{
    const char *path = put_old();
    pid_t child = fork();
    if (child == 0) {
        signal(number, SIG_DFL); /* a test's runner may ignore it */
        BvOutput *output = bv_output_begin(path, NULL, NULL);
        fputs("new", output->stream);
        fflush(output->stream);
        if (has_named_draft)
            g_assert_true(bv_output_set_aside(output, NULL));
        raise(number);
        _exit(0);
    }
    int status;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == number);
    expect_only(path, "old");
}

static void test_interrupted(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(numbers); i++)
        end_while_writing(numbers[i / 2], i % 2 == 1);
}

static void test_killed(void)
{
    int nameless = open(test_path(""), O_TMPFILE | O_WRONLY, 0600);
    if (nameless < 0) {
        g_test_skip("The temporary folder cannot hold nameless files");
        return;
    }
    close(nameless);
    end_while_writing(SIGKILL, FALSE);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/output/whole-or-not-at-all", test_whole_or_not_at_all);
    g_test_add_func("/output/no-room", test_no_room);
    g_test_add_func("/output/refusals", test_refusals);
    g_test_add_func("/output/permissions", test_permissions_are_kept);
    g_test_add_func("/output/interrupted", test_interrupted);
    g_test_add_func("/output/killed", test_killed);
    return g_test_run();
}
