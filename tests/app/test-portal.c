/* The window behind the file portal, for which a folder stands in. */
#include "app/driver.h"
#include "recording/samples.h"

#include <glib/gstdio.h>
#include <sys/xattr.h>

/* The portal's path for `inside`, whose folders are made. It lives as long as the test. */
static const char *portal_path(const char *inside)
{
    char *path = g_build_filename(g_get_user_runtime_dir(), "doc", inside, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_test_queue_free(path);
    return path;
}

static const char *grant(const char *file, const char *inside)
{
    const char *path = portal_path(inside);
    g_assert_cmpint(link(file, path), ==, 0);
    return path;
}

static int count_files(const char *inside)
{
    g_autoptr(GDir) folder = g_dir_open(portal_path(inside), 0, NULL);
    int count = 0;
    while (g_dir_read_name(folder))
        count++;
    return count;
}

static guint count_marks(BvReadingView *view)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(bv_document_work(document_of(view)));
    return marks->len;
}

static guint cli_marks(const char *path)
{
    JsonObject *result = test_json(test_cli("marks", path, "--json", NULL));
    return json_array_get_length(json_object_get_array_member(result, "marks"));
}

static void add_mark(const char *path)
{
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.select((1.0, 2.0))");
    driver_act(view, "win.mark('Slowing')");
    driver_close(view);
}

static BvReadingView *wait_for(BvWindow *window, const char *path)
{
    WAIT_UNTIL(bv_window_reading_view(window) &&
               g_str_equal(bv_document_recording(document_of(bv_window_reading_view(window)))->path,
                           path));
    driver_settle(window);
    return bv_window_reading_view(window);
}

static void allow_folder(const char *reason, const char *inside)
{
    GtkWindow *offer = driver_dialog("AdwMessageDialog");
    g_assert_true(driver_shows(offer, reason));
    driver_keys(offer, "Return");
    driver_choose_file(portal_path(inside));
}

static void marks_are_kept_and_join_those_in_the_folder(void)
{
    const char *file = driver_planted_file("a.edf");
    const char *lone = grant(file, "a1/a.edf"), *at_home = grant(file, "a2/eeg/a.edf");
    put_text(portal_path("a3/other/a.edf"), "another file of the same name");
    add_mark(at_home);
    add_mark(lone);
    g_assert_cmpint(count_files("a1"), ==, 1);

    BvReadingView *view = driver_open(lone);
    BvWindow *window = BV_WINDOW(gtk_widget_get_root(GTK_WIDGET(view)));
    g_assert_cmpuint(count_marks(view), ==, 1);
    g_assert_true(driver_shows(view, "may read only this file"));
    driver_click(driver_find(view, "folder_button"), 10, 10);
    driver_choose_file(portal_path("a3/other"));
    allow_folder("the folder that holds “a.edf”", "a2/eeg");
    view = wait_for(window, at_home);
    g_assert_cmpuint(count_marks(view), ==, 2);
    g_assert_null(driver_find(view, "folder_button"));
    driver_close(view);
    g_assert_cmpuint(cli_marks(at_home), ==, 2);
}

static void companions_are_read_through_the_folder(void)
{
    BrainVision kind = {"INT_16"};
    g_autoptr(GString) header = make_brainvision_header(kind);
    g_autoptr(GString) samples = make_brainvision_samples(kind);
    const char *at_home = put_bytes(portal_path("b2/eeg/x.vhdr"), header);
    const char *part = put_bytes(portal_path("b2/eeg/x.eeg"), samples);
    BvWindow *window = driver_window();
    bv_window_open(window, grant(at_home, "b1/x.vhdr"));
    allow_folder("may be several files", "b2/eeg");
    driver_close(wait_for(window, at_home));

    add_mark(part);
    g_assert_cmpuint(cli_marks(at_home), ==, 1);
}

static gboolean tell_host_path(const char *path, const char *host_path)
{
    return setxattr(path, "user.document-portal.host-path", host_path, strlen(host_path), 0) == 0;
}

static void a_granted_folder_is_not_asked_for_again(void)
{
    const char *file = driver_planted_file("c.edf");
    if (!tell_host_path(file, "/data/eeg/night/c.edf")) {
        g_test_skip("The temporary folder has no extended attributes");
        return;
    }
    add_mark(grant(file, "c1/c.edf"));
    put_text(portal_path("c2/ee/night/c.edf"), "another file of the same name");
    tell_host_path(portal_path("c2/ee"), "/data/ee");
    BvReadingView *view = driver_open(grant(file, "c3/c.edf"));
    g_assert_cmpuint(count_marks(view), ==, 1);
    g_assert_true(driver_shows(view, "may read only this file"));
    driver_close(view);

    const char *at_home = grant(file, "c4/eeg/night/c.edf");
    tell_host_path(portal_path("c4/eeg"), "/data/eeg");
    view = driver_open(portal_path("c3/c.edf"));
    g_assert_cmpstr(bv_document_recording(document_of(view))->path, ==, at_home);
    g_assert_cmpuint(cli_marks(at_home), ==, 1);
    g_autoptr(GPtrArray) marks = bv_work_marks(bv_document_work(document_of(view)));
    bv_work_remove_marks(bv_document_work(document_of(view)), &((BvMark *)marks->pdata[0])->id, 1);
    driver_close(view);
    view = driver_open(portal_path("c1/c.edf"));
    g_assert_cmpuint(count_marks(view), ==, 0); /* it was moved, not copied */
    driver_close(view);
}

static void nothing_is_saved_under_a_name_that_was_not_granted(void)
{
    BvReadingView *view = driver_open(NULL);
    driver_keys(view, "ctrl+s");
    GtkWindow *dialog = driver_dialog("BvSaveDialog");
    adw_combo_row_set_selected(driver_find(dialog, "split"), 2); /* every so many minutes */
    gtk_spin_button_set_value(driver_find(dialog, "minutes"), 1);
    driver_click(driver_find(dialog, "save_button"), 10, 10);
    driver_choose_file(portal_path("d1/copy"));
    driver_expect_alert("“.bdf” at its end");

    driver_click(driver_find(dialog, "save_button"), 10, 10);
    driver_choose_file(portal_path("d1/copy.bdf"));
    portal_path("d2/out/copy.bdf");
    allow_folder("only the one file", "d2/out");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "Saved 2 files"));
    g_assert_cmpint(count_files("d1"), ==, 0);
    g_assert_cmpint(count_files("d2/out"), ==, 2);
    driver_close(view);
}

int main(int argc, char **argv)
{
    g_autofree char *runtime = g_dir_make_tmp("beamview-portal-XXXXXX", NULL);
    g_setenv("XDG_RUNTIME_DIR", runtime, TRUE);
    driver_init(&argc, &argv);
    g_test_add_func("/portal/marks", marks_are_kept_and_join_those_in_the_folder);
    g_test_add_func("/portal/companions", companions_are_read_through_the_folder);
    g_test_add_func("/portal/granted", a_granted_folder_is_not_asked_for_again);
    g_test_add_func("/portal/saving", nothing_is_saved_under_a_name_that_was_not_granted);
    int status = driver_run();
    g_spawn_sync(NULL, (char *[]){(char *)"rm", (char *)"-rf", runtime, NULL}, NULL,
                 G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL);
    return status;
}
