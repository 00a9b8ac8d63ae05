/* Small dialogs: one typed answer, a message, a file. */
#pragma once

#include <adwaita.h>

/* Returns FALSE, with the reason, to keep the dialog open. */
typedef gboolean (*BvAnswerFunc)(gpointer owner, const char *answer, GError **error);

/* The dialogs hold a reference to `owner`, a GObject. `parent` is any widget in the window. */
void bv_prompt(gpointer parent, const char *heading, const char *body, const char *initial,
               BvAnswerFunc accept, gpointer owner);
void bv_alert(gpointer parent, const char *heading, const char *body);
/* Asks before something is lost. `proceed` is called with `owner` alone. */
void bv_confirm(gpointer parent, const char *heading, const char *body, const char *verb,
                GCallback proceed, gpointer owner);
/* For a BvAnswerFunc: a number with either decimal mark, within limits. */
gboolean bv_answer_number(const char *answer, double least, double most, double *number,
                          GError **error);

typedef void (*BvPathFunc)(gpointer owner, const char *path);

/* Asks for a file to save if `suggested_name` is given, and for one to open otherwise. Takes
 * `filter` (may be NULL). */
void bv_choose_file(gpointer parent, const char *title, const char *suggested_name,
                    GtkFileFilter *filter, BvPathFunc accept, gpointer owner);
/* `start` (may be NULL) is the folder that is shown first. */
void bv_choose_folder(gpointer parent, const char *title, const char *start, BvPathFunc accept,
                      gpointer owner);
/* The path if it has one of the `extensions`, and otherwise the path with the first. The chooser
 * has not asked about replacing that one, so if it exists, or the file portal has not granted it,
 * this says so and gives NULL. */
char *bv_complete_path(gpointer parent, const char *path, const char *const *extensions);
