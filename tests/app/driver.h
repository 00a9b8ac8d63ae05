/* Drives the real window: in this process, with pointer and keys through the X server. */
#pragma once

#include "app/actions.h"
#include "app/window.h"
#include "support/support.h"

/* In place of test_init and g_test_run. */
void driver_init(int *argc, char ***argv);
int driver_run(void);

/* Runs the main loop until `condition` holds. It gives up only after minutes, so that a slow
 * machine passes. */
#define WAIT_UNTIL(condition)                                   \
    for (gint64 since_ = g_get_monotonic_time(); !(condition);) \
    driver_turn(since_, #condition, G_STRLOC)
void driver_turn(gint64 since_us, const char *condition, const char *place);

/* Takes in what the X server has sent, and lets the window lay itself out and draw. */
void driver_settle(gpointer widget);
/* Makes the widget's window the active one. */
void driver_focus(gpointer widget);

/* A new window, which lives until it is closed. */
BvWindow *driver_new_window(void);
/* A new window with default settings, closed after the test. */
BvWindow *driver_window(void);
/* The same with a recording open, or the demo for NULL, and drawn. */
BvReadingView *driver_open(const char *path);
/* Closes the window, and waits until its document is gone. */
void driver_close(BvReadingView *view);

/* A detailed action name, such as "win.page(1)". */
void driver_act(gpointer widget, const char *action);
/* Keys as xdotool names them, with spaces between them, for the window that holds `widget`. */
void driver_keys(gpointer widget, const char *keys);
/* Holds a key such as "ctrl+z" until the X server has repeated it that often. Gives the number of
 * presses that came, which may be more. */
int driver_hold(gpointer widget, const char *key, int repeats);
/* A line break at its end presses Return. */
void driver_type(gpointer widget, const char *text);
/* In the widget's own coordinates. */
void driver_click(gpointer widget, double x, double y);
void driver_drag(gpointer widget, double x, double y, double to_x, double to_y);

/* By type name, or by the id in its template; the first that is shown. NULL if there is none. */
gpointer driver_find(gpointer root, const char *name);
/* Whether a label that is shown under `root` holds `words`. */
gboolean driver_shows(gpointer root, const char *words);
/* Waits for another window of this type. */
GtkWindow *driver_dialog(const char *type_name);
/* Waits for a file chooser, and gives it a path. */
void driver_choose_file(const char *path);
/* Waits for a message that holds `words`, and closes it. */
void driver_expect_alert(const char *words);

/* The pixel of a time in the trace view. */
double driver_x(BvReadingView *view, double time_s);
/* Waits for all of the beamformer's stages. */
const BvBeamState *driver_beam(BvReadingView *view);
/* A minute of simulated EEG with spikes at PLANTED_S, in a file of the test's own. */
const char *driver_planted_file(const char *name);
#define PLANTED_S 12.5
#define PLANTED_PLACE ((BvVec3){-55, 5, 10})
/* As a recorder does to a live file. */
void driver_append(const char *path, const char *bytes, gsize length);
