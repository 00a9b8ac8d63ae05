#include "notebook/identity.h"

#include "base/error.h"
#include "base/portal.h"
#include "notebook/shelf.h"
#include "notebook/store.h"
#include "notebook/work-state.h"
#include "recording/fingerprint.h"

static gboolean has_corrections(BvWork *work)
{
    BV_HOLD_WORK(work);
    for (int part = BV_WORK_BAD_CHANNELS; part < BV_N_WORK_PARTS; part++)
        if (g_hash_table_size(work->entries.of[part]) > 0)
            return TRUE;
    return FALSE;
}

/* Nearly always true, which saves reading a large notebook twice. */
static gboolean was_guessed_right(const BvWork *work)
{
    const BvKeeping *keeping = &work->keeping;
    return keeping->is_known && keeping->n_candidates <= 1 &&
           (!keeping->fingerprint ||
            bv_fingerprint_matches(keeping->fingerprint, work->fingerprint));
}

static void forget_guess(BvWork *work)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        g_hash_table_remove_all(work->entries.of[part]);
        bv_entries_apply(work->entries.of[part], work->waiting.of[part]);
        bv_work_note_change(work, part);
    }
    bv_keeping_clear(&work->keeping);
}

/* Takes `fingerprint`. TRUE if the notebook has to be chosen anew. */
static gboolean take_fingerprint(BvWork *work, char *fingerprint)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) syncing = g_mutex_locker_new(&work->sync_lock);
    if (work->fingerprint) {
        g_free(fingerprint);
        return FALSE;
    }
    BvFileWatch *watch = bv_file_watch_new(work->path, NULL);
    BV_HOLD_WORK(work);
    work->fingerprint = fingerprint;
    work->watch = watch;
    if (was_guessed_right(work))
        return FALSE;
    forget_guess(work);
    return TRUE;
}

gboolean bv_work_identify(BvWork *work, const BvRecording *recording)
{
    gboolean had_corrections = has_corrections(work);
    if (!work->has_notebook || !take_fingerprint(work, bv_fingerprint_of(recording)))
        return FALSE;
    bv_work_sync(work, NULL); /* the caller's next one meets the same error */
    return had_corrections || has_corrections(work);
}

gboolean bv_work_recognises(BvWork *work, const BvRecording *recording)
{
    if (!work->has_notebook)
        return TRUE;
    g_autofree char *fingerprint = bv_fingerprint_of(recording);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) syncing = g_mutex_locker_new(&work->sync_lock);
    g_return_val_if_fail(work->fingerprint, FALSE);
    if (!bv_fingerprint_matches(work->fingerprint, fingerprint))
        return FALSE;
    /* A copy of the recording may have taken its place, and it is that which can now be renamed. */
    g_autofree char *new_path = bv_file_watch_new_path(work->watch);
    g_autoptr(BvFileWatch) old_watch = work->watch;
    BvFileWatch *watch =
        new_path ? bv_file_watch_ref(old_watch) : bv_file_watch_new(work->path, NULL);
    BV_HOLD_WORK(work);
    work->watch = watch;
    if (strlen(fingerprint) > strlen(work->fingerprint)) {
        g_free(work->fingerprint);
        work->fingerprint = g_steal_pointer(&fingerprint);
    }
    return TRUE;
}

/* With the lock held. */
static gboolean has_foreign(BvWork *work)
{
    const char *fingerprint = work->keeping.foreign_fingerprint;
    return fingerprint && !bv_step_find(work, BV_WORK_ADOPTED, fingerprint);
}

char *bv_work_describe_foreign(BvWork *work)
{
    BV_HOLD_WORK(work);
    guint count = work->keeping.n_foreign_marks;
    if (!has_foreign(work))
        return NULL;
    if (count == 0)
        return g_strdup(_("The work saved under this file’s name was done on another recording. It "
                          "is kept, but not used."));
    return g_strdup_printf(ngettext("%u mark saved under this file’s name was made on another "
                                    "recording. It is kept, but not shown.",
                                    "%u marks saved under this file’s name were made on another "
                                    "recording. They are kept, but not shown.",
                                    count),
                           count);
}

static char *foreign_path_of(BvWork *work)
{
    BV_HOLD_WORK(work);
    return has_foreign(work) ? g_strdup(work->keeping.foreign_path) : NULL;
}

/* Within a step. Another rate would move the samples away from under the work's own marks. */
static void add_missing(BvWork *work, BvTables *foreign)
{
    if (g_hash_table_size(work->entries.of[BV_WORK_MARKS]) > 0 ||
        g_hash_table_size(work->entries.of[BV_WORK_CUTS]) > 0)
        g_hash_table_remove(foreign->of[BV_WORK_CORRECTIONS], "rate_hz");
    for (BvWorkPart part = 0; part < BV_N_WORK_PARTS; part++) {
        g_autoptr(GPtrArray) entries = bv_entries_sorted(foreign->of[part]);
        for (guint i = 0; i < entries->len; i++) {
            BvEntry *entry = entries->pdata[i];
            if (!bv_step_find(work, part, entry->key))
                bv_step_put(work, part, entry->key, bv_entry_ref(entry));
        }
    }
}

gboolean bv_work_adopt(BvWork *work, GError **error)
{
    g_autofree char *path = foreign_path_of(work);
    g_autoptr(JsonObject) contents = path ? bv_store_read(path, BV_NOTEBOOK_VERSION, error) : NULL;
    if (path && !contents)
        return FALSE;
    const char *fingerprint = contents ? bv_json_get_string(contents, "fingerprint") : NULL;
    if (!fingerprint)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("No work on another recording is left to adopt under this file’s name"));
    g_auto(BvTables) foreign = {0};
    for (BvWorkPart part = 0; part < BV_N_WORK_PARTS; part++) {
        foreign.of[part] = bv_entries_read(contents, part, path, error);
        if (!foreign.of[part])
            return FALSE;
    }
    bv_step_begin(work, _("Adopt marks"));
    add_missing(work, &foreign);
    bv_step_put(work, BV_WORK_ADOPTED, fingerprint,
                bv_entry_new(BV_WORK_ADOPTED, fingerprint, json_object_new()));
    bv_step_end(work);
    return TRUE;
}

char *bv_work_describe_keeping(BvWork *work)
{
    BV_HOLD_WORK(work);
    const BvKeeping *keeping = &work->keeping;
    GString *text = g_string_new(NULL);
    if (keeping->barred_path) {
        g_autofree char *name = g_filename_display_basename(keeping->barred_path);
        g_string_printf(text, _("You have no permission to read %s, so its marks are not shown."),
                        name);
    }
    /* A lone file has a notice of its own, with a remedy. */
    if (keeping->apart_path && !bv_portal_is_lone(work->path)) {
        g_autofree char *name = g_filename_display_name(keeping->apart_path);
        g_string_append(text, text->len ? " " : "");
        g_string_append_printf(
            text, _("Your work could not be saved beside the recording, and is kept in %s."), name);
    }
    return g_string_free(text, text->len == 0);
}
