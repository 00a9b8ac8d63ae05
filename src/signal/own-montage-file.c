/* The file that keeps the reader's own montages. */
#include "base/error.h"
#include "notebook/store.h"
#include "signal/own-montage.h"

#define VERSION 1

static char *file_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "beamview", "montages.json", NULL);
}

static void free_own(gpointer data)
{
    BvOwnMontage *own = data;
    g_free(own->name);
    g_strfreev(own->rows);
    g_free(own);
}

static GPtrArray *parse(JsonObject *contents, const char *path, GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(free_own);
    g_autoptr(GPtrArray) objects = bv_json_get_objects(contents, "montages");
    gboolean is_whole = objects != NULL;
    for (guint i = 0; is_whole && i < objects->len; i++) {
        BvOwnMontage *own = g_new(BvOwnMontage, 1);
        *own = (BvOwnMontage){g_strdup(bv_json_get_string(objects->pdata[i], "name")),
                              bv_json_get_strv(objects->pdata[i], "rows")};
        g_ptr_array_add(all, own);
        is_whole = own->name && own->rows;
    }
    if (!is_whole)
        bv_store_damaged(path, _("a montage lacks its name or its rows"), error);
    return is_whole ? g_steal_pointer(&all) : NULL;
}

GPtrArray *bv_own_montages_load(GError **error)
{
    g_autofree char *path = file_path();
    g_autoptr(JsonObject) contents = bv_store_read(path, VERSION, error);
    return contents ? parse(contents, path, error) : NULL;
}

static int index_of(const GPtrArray *all, const char *name)
{
    for (guint i = 0; i < all->len; i++)
        if (g_ascii_strcasecmp(((const BvOwnMontage *)all->pdata[i])->name, name) == 0)
            return (int)i;
    return -1;
}

const BvOwnMontage *bv_own_montages_find(const GPtrArray *all, const char *name)
{
    int index = index_of(all, name);
    return index < 0 ? NULL : all->pdata[index];
}

/* Without `rows`, removes it. */
static gboolean edit(const char *path, const char *name, GStrv rows, GError **error)
{
    g_autoptr(JsonObject) contents = bv_store_read(path, VERSION, error);
    g_autoptr(GPtrArray) all = contents ? parse(contents, path, error) : NULL;
    if (!all)
        return FALSE;
    int index = index_of(all, name);
    if (!rows && index < 0)
        return bv_fail(error, BV_ERROR_INPUT, _("No montage is saved as “%s”"), name);
    JsonArray *list = all->len ? json_object_get_array_member(contents, "montages")
                               : bv_json_add_array(contents, "montages");
    if (rows) {
        JsonObject *entry =
            index < 0 ? bv_json_append_object(list) : json_array_get_object_element(list, index);
        json_object_set_string_member(entry, "name", name);
        bv_json_set_strv(entry, "rows", (const char *const *)rows);
    } else {
        json_array_remove_element(list, index);
    }
    return bv_store_write(path, NULL, contents, error);
}

static gboolean edit_under_lock(const char *name, GStrv rows, GError **error)
{
    g_autofree char *path = file_path(), *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    int lock = bv_store_lock(path);
    gboolean done = edit(path, name, rows, error);
    bv_store_unlock(lock);
    return done;
}

gboolean bv_own_montages_store(const BvOwnMontage *own, GError **error)
{
    return bv_own_montage_check(own, error) && edit_under_lock(own->name, own->rows, error);
}

gboolean bv_own_montages_forget(const char *name, GError **error)
{
    return edit_under_lock(name, NULL, error);
}
