#include "notebook/entries.h"

#include "base/error.h"
#include "notebook/store.h"

#include <unistd.h>

static gboolean is_cut(JsonObject *object)
{
    double from_s, to_s;
    return bv_json_get_number(object, "from_s", &from_s) &&
           bv_json_get_number(object, "to_s", &to_s) && from_s < to_s;
}

static gboolean is_place(JsonObject *object)
{
    BvVec3 vector;
    return bv_json_get_vec3(object, "position_mm", &vector) &&
           bv_json_get_vec3(object, "orientation", &vector);
}

static gboolean is_arrangement(JsonObject *object)
{
    g_auto(GStrv) hidden = bv_json_get_strv(object, "hidden");
    g_auto(GStrv) order = bv_json_get_strv(object, "order");
    return hidden && order;
}

static gboolean is_electrode(JsonObject *object)
{
    return bv_json_get_string(object, "electrode") != NULL;
}

static gboolean has_text(JsonObject *object)
{
    return bv_json_get_string(object, "text") != NULL;
}

static const struct {
    const char *name, *key;
    gboolean (*is_whole)(JsonObject *object); /* NULL if the key is enough */
} parts[BV_N_WORK_PARTS] = {
    [BV_WORK_MARKS] = {"marks", "id"},
    [BV_WORK_REJECTED] = {"rejected", "id"},
    [BV_WORK_REGROUPINGS] = {"regroupings", "id", bv_regrouping_is_whole},
    [BV_WORK_CUTS] = {"cuts", "id", is_cut},
    [BV_WORK_PLACES] = {"places", "name", is_place},
    [BV_WORK_ROWS] = {"rows", "montage", is_arrangement},
    [BV_WORK_REPORT] = {"report", "of", has_text},
    [BV_WORK_ADOPTED] = {"adopted", "fingerprint"},
    [BV_WORK_BAD_CHANNELS] = {"bad_channels", "label"},
    [BV_WORK_ELECTRODES] = {"channel_electrodes", "label", is_electrode},
    [BV_WORK_CORRECTIONS] = {"corrections", "of"},
};

static BvEntry *new_entry(char *key, JsonObject *object)
{
    static gsize n_entries;
    BvEntry *entry = g_atomic_rc_box_new0(BvEntry);
    entry->key = key;
    entry->object = object;
    entry->serial = (gsize)g_atomic_pointer_add(&n_entries, 1);
    return entry;
}

BvEntry *bv_entry_new(BvWorkPart part, const char *key, JsonObject *object)
{
    json_object_set_string_member(object, parts[part].key, key);
    return new_entry(g_strdup(key), object);
}

BvEntry *bv_entry_of_mark(const BvMark *mark, JsonObject *more)
{
    BvEntry *entry =
        new_entry(g_strdup_printf("%" G_GINT64_FORMAT, mark->id), more ? bv_json_copy(more) : NULL);
    entry->mark = *mark;
    entry->mark.text = g_strdup(mark->text);
    entry->mark.result.method = g_intern_string(mark->result.method);
    entry->mark.found.by = g_intern_string(mark->found.by);
    return entry;
}

BvEntry *bv_entry_ref(BvEntry *entry)
{
    return entry ? g_atomic_rc_box_acquire(entry) : NULL;
}

static void clear_entry(gpointer data)
{
    BvEntry *entry = data;
    g_free((char *)entry->mark.text);
    g_free(entry->key);
    g_clear_pointer(&entry->object, json_object_unref);
}

void bv_entry_unref(gpointer entry)
{
    if (entry)
        g_atomic_rc_box_release_full(entry, clear_entry);
}

BvMarkId bv_entry_new_id(void)
{
    /* Fifteen digits, which every JSON parser holds exactly. */
    const guint64 least = 100000000000000;
    guint64 bits;
    if (getentropy(&bits, sizeof bits) != 0) /* GLib's own numbers repeat after a fork */
        bits = (guint64)g_random_int() << 32 | g_random_int();
    return (BvMarkId)(least + bits % (8 * least));
}

GHashTable *bv_entries_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, bv_entry_unref);
}

void bv_entries_apply(GHashTable *entries, GHashTable *changes)
{
    GHashTableIter iter;
    gpointer key, entry;
    for (g_hash_table_iter_init(&iter, changes); g_hash_table_iter_next(&iter, &key, &entry);) {
        if (entry)
            g_hash_table_insert(entries, g_strdup(key), bv_entry_ref(entry));
        else
            g_hash_table_remove(entries, key);
    }
}

static JsonObject *entry_to_json(const BvEntry *entry)
{
    JsonObject *object = entry->object ? bv_json_copy(entry->object) : json_object_new();
    if (entry->mark.id)
        bv_mark_to_json(&entry->mark, object);
    return object;
}

static gboolean is_plain_mark(const BvEntry *entry)
{
    return !entry->object && !entry->mark.result.method;
}

gboolean bv_entry_equal(const BvEntry *a, const BvEntry *b)
{
    if (a == b || !a || !b)
        return a == b;
    if (is_plain_mark(a) && is_plain_mark(b))
        return a->mark.onset_s == b->mark.onset_s && a->mark.duration_s == b->mark.duration_s &&
               g_str_equal(a->mark.text, b->mark.text) && a->mark.found.by == b->mark.found.by;
    g_autoptr(JsonObject) first = entry_to_json(a), second = entry_to_json(b);
    return json_object_equal(first, second);
}

GHashTable *bv_entries_changes(GHashTable *before, GHashTable *after)
{
    GHashTable *changes = bv_entries_new();
    GHashTableIter iter;
    gpointer key, entry;
    for (g_hash_table_iter_init(&iter, before); g_hash_table_iter_next(&iter, &key, NULL);)
        if (!g_hash_table_contains(after, key))
            g_hash_table_insert(changes, g_strdup(key), NULL);
    for (g_hash_table_iter_init(&iter, after); g_hash_table_iter_next(&iter, &key, &entry);)
        if (!bv_entry_equal(entry, g_hash_table_lookup(before, key)))
            g_hash_table_insert(changes, g_strdup(key), bv_entry_ref(entry));
    return changes;
}

static int compare_entries(gconstpointer a, gconstpointer b)
{
    const BvEntry *p = *(BvEntry *const *)a, *q = *(BvEntry *const *)b;
    if (p->mark.onset_s != q->mark.onset_s)
        return p->mark.onset_s < q->mark.onset_s ? -1 : 1;
    return (p->serial > q->serial) - (p->serial < q->serial);
}

GPtrArray *bv_entries_sorted(GHashTable *entries)
{
    GPtrArray *sorted = g_ptr_array_new_full(g_hash_table_size(entries), bv_entry_unref);
    GHashTableIter iter;
    gpointer entry;
    for (g_hash_table_iter_init(&iter, entries); g_hash_table_iter_next(&iter, NULL, &entry);)
        g_ptr_array_add(sorted, bv_entry_ref(entry));
    g_ptr_array_sort(sorted, compare_entries);
    return sorted;
}

static BvEntry *entry_from_json(JsonObject *object, BvWorkPart part)
{
    BvMark mark;
    if (bv_part_holds_marks(part))
        return bv_mark_from_json(object, &mark)
                   ? bv_entry_of_mark(&mark, bv_mark_json_has_more(object) ? object : NULL)
                   : NULL;
    const char *key = bv_json_get_string(object, parts[part].key);
    return key && (!parts[part].is_whole || parts[part].is_whole(object))
               ? new_entry(g_strdup(key), bv_json_copy(object))
               : NULL;
}

GHashTable *bv_entries_read(JsonObject *notebook, BvWorkPart part, const char *path, GError **error)
{
    g_autoptr(GHashTable) entries = bv_entries_new();
    g_autoptr(GPtrArray) objects = bv_json_get_objects(notebook, parts[part].name);
    gboolean is_whole = objects != NULL;
    for (guint i = 0; is_whole && i < objects->len; i++) {
        BvEntry *entry = entry_from_json(objects->pdata[i], part);
        is_whole = entry && g_hash_table_insert(entries, g_strdup(entry->key), entry);
    }
    if (is_whole)
        return g_steal_pointer(&entries);
    g_autofree char *cause =
        g_strdup_printf(_("an entry of “%s” is incomplete or repeated"), parts[part].name);
    bv_store_damaged(path, cause, error);
    return NULL;
}

guint bv_entries_count(JsonObject *notebook, BvWorkPart part)
{
    g_autoptr(GPtrArray) objects = bv_json_get_objects(notebook, parts[part].name);
    return objects ? objects->len : 0;
}

void bv_entries_write(GHashTable *entries, JsonObject *notebook, BvWorkPart part)
{
    g_autoptr(GPtrArray) sorted = bv_entries_sorted(entries);
    JsonArray *list = bv_json_add_array(notebook, parts[part].name);
    for (guint i = 0; i < sorted->len; i++)
        json_array_add_object_element(list, entry_to_json(sorted->pdata[i]));
}
