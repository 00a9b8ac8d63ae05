/* The window under headless Weston, which ends a program that breaks its protocol. */
#include "app/driver.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/prctl.h>

#define SOCKET "weston"

static void end_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *start_weston(const char *runtime)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    g_autoptr(GError) error = NULL;
    GSubprocess *weston = g_subprocess_launcher_spawn(
        launcher, &error, "weston", "--backend=headless-backend.so", "--socket=" SOCKET,
        "--no-config", "--idle-time=0", "--width=1366", "--height=768", NULL);
    g_assert_no_error(error);
    g_autofree char *socket = g_build_filename(runtime, SOCKET, NULL);
    WAIT_UNTIL(g_file_test(socket, G_FILE_TEST_EXISTS) || !g_subprocess_get_identifier(weston));
    g_assert_nonnull(g_subprocess_get_identifier(weston));
    return weston;
}

static void the_window_opens_maximised(void)
{
    g_assert_cmpstr(G_OBJECT_TYPE_NAME(gdk_display_get_default()), ==, "GdkWaylandDisplay");
    g_autoptr(GtkWindow) window =
        g_object_ref(GTK_WINDOW(bv_window_new(GTK_APPLICATION(g_application_get_default()))));
    gtk_window_present(window);
    bv_window_open(BV_WINDOW(window), NULL);
    WAIT_UNTIL(gtk_window_is_maximized(window) && bv_window_reading_view(BV_WINDOW(window)));
    driver_settle(window);
    g_assert_true(driver_shows(window, "Synthetic data"));
    gtk_window_destroy(window);
}

int main(int argc, char **argv)
{
    g_autofree char *runtime = g_dir_make_tmp("beamview-wayland-XXXXXX", NULL);
    g_setenv("XDG_RUNTIME_DIR", runtime, TRUE);
    g_setenv("WAYLAND_DISPLAY", SOCKET, TRUE);
    g_setenv("GDK_BACKEND", "wayland", TRUE);
    g_autoptr(GSubprocess) weston = start_weston(runtime);
    driver_init(&argc, &argv);
    g_test_add_func("/wayland/maximised", the_window_opens_maximised);
    int status = driver_run();
    g_subprocess_send_signal(weston, SIGTERM);
    g_subprocess_wait(weston, NULL, NULL);
    g_rmdir(runtime);
    return status;
}
