#include "train.h"

#include "base/error.h"
#include "recording/electrodes/sites.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#include <glob.h>

#define PADDED_END_S 2 /* these sets end with up to a second of padding */
#define SHORTEST_S 56

static void clear_background(gpointer data)
{
    Background *background = data;
    bv_wiring_unref(background->wiring);
    bv_matrix_free(background->potentials);
}

static gboolean read_background(const char *path, Background *background, GError **error)
{
    g_autoptr(BvRecording) recording = bv_recording_open(path, NULL, error);
    if (!recording)
        return FALSE;
    g_autoptr(BvWiring) all = bv_wiring_new(recording, NULL);
    g_autofree gboolean *is_bipolar = g_new0(gboolean, all->n_leads + 1);
    for (int i = 0; i < all->n_leads; i++)
        is_bipolar[i] = all->leads[i].reference >= 0;
    g_autoptr(BvWiring) wiring = bv_wiring_without(all, is_bipolar);
    gboolean is_fit = recording->segments->duration_s >= SHORTEST_S;
    for (int k = 0; k < BV_N_TEN_TWENTY; k++)
        is_fit &= bv_wiring_find(wiring, bv_ten_twenty[k]) >= 0;
    if (!is_fit)
        return bv_fail(error, BV_ERROR_INPUT, "it needs %d s of every 10-20 electrode", SHORTEST_S);
    g_autoptr(BvMontage) montage = bv_montage_of_potentials(wiring);
    BvInterval whole = {0, recording->segments->duration_s - PADDED_END_S};
    background->potentials =
        bv_traces_read_matrix(montage, (BvFilterSettings){0.7}, 0, whole, NULL, error);
    background->wiring = background->potentials ? g_steal_pointer(&wiring) : NULL;
    return background->potentials != NULL;
}

/* S001R02.edf and Subject05_1.edf are S001's and Subject05's. */
static char *person_of(const char *path)
{
    return g_regex_replace_literal(bv_text_pattern("(R|_)\\d+\\.edf$"), path, -1, 0, "", 0, NULL);
}

GArray *backgrounds_read(const char *folder, int *n_people, GError **error)
{
    g_autoptr(GArray) backgrounds = g_array_new(FALSE, FALSE, sizeof(Background));
    g_array_set_clear_func(backgrounds, clear_background);
    g_autofree char *pattern = g_build_filename(folder, "background", "*", "*.edf", NULL),
                    *last = NULL;
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    *n_people = 0;
    for (gsize i = 0; i < found.gl_pathc && !*error; i++) {
        char *person = person_of(found.gl_pathv[i]);
        *n_people += g_strcmp0(person, last) != 0;
        g_free(last);
        last = person;
        Background background = {(*n_people - 1) % N_FOLDS};
        if (read_background(found.gl_pathv[i], &background, error))
            g_array_append_val(backgrounds, background);
        else
            g_prefix_error(error, "%s: ", found.gl_pathv[i]);
    }
    globfree(&found);
    if (!*error && *n_people < N_FOLDS)
        return bv_refuse(error, "%s holds fewer than %d people", pattern, N_FOLDS);
    return *error ? NULL : g_steal_pointer(&backgrounds);
}
