/* Curry: samples (.cdt or .dat), and text files of parameters, labels and events. */
#pragma once

#include "recording/formats/ini.h"
#include "recording/formats/raw.h"

/* The text files hold keys between "NAME START" and "NAME END", and rows between "NAME START_LIST"
 * and "NAME END_LIST". */
typedef struct {
    BvIni *keys;           /* "NAME/Key"; a key has no underscores, which Curry 6 wrote */
    GHashTable *lists;     /* from a name to its rows */
    GPtrArray *list_names; /* in the order of the file */
    const char *guess;     /* the code page that was guessed, or NULL */
    gsize bytes;
} BvCurryText;

BvCurryText *bv_curry_text_new(void);
void bv_curry_text_free(BvCurryText *text);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvCurryText, bv_curry_text_free)
/* Adds what the file holds. A list that is already there is kept. */
gboolean bv_curry_text_read(BvCurryText *text, const char *path, GError **error);

/* A list's name is `name` followed by `group`, which is "" for the EEG. */
guint bv_curry_count_rows(const BvCurryText *text, const char *name, const char *group);
/* "" if it is not there. */
const char *bv_curry_row(const BvCurryText *text, const char *name, const char *group, guint index);
/* The numbers with which a row starts, at most `count`. Returns how many there are. */
int bv_curry_numbers(const char *row, int count, double *numbers);

/* Labels, units, positions and the reference; and MEG is left out. */
gboolean bv_curry_describe_channels(BvRecording *recording, const BvCurryText *text,
                                    GError **error);
