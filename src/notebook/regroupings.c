#include "notebook/regroupings.h"

#include "base/error.h"
#include "base/text.h"
#include "notebook/entries.h"

#include <string.h>

static double order_of(const BvEntry *entry)
{
    return json_object_get_double_member(entry->object, "order");
}

static const char *name_of(const BvEntry *entry)
{
    return bv_json_get_string(entry->object, "name");
}

gboolean bv_regrouping_is_whole(JsonObject *object)
{
    double order;
    JsonNode *peaks = json_object_get_member(object, "peaks_s");
    if (!bv_json_get_string(object, "name") || !bv_json_get_string(object, "takes") ||
        !bv_json_get_number(object, "order", &order) || !peaks || !JSON_NODE_HOLDS_ARRAY(peaks))
        return FALSE;
    JsonArray *list = json_node_get_array(peaks);
    for (guint i = 0; i < json_array_get_length(list); i++) {
        GType type = json_node_get_value_type(json_array_get_element(list, i));
        if ((type != G_TYPE_DOUBLE && type != G_TYPE_INT64) ||
            !isfinite(json_array_get_double_element(list, i)))
            return FALSE;
    }
    return TRUE;
}

static GArray *peaks_of(const BvEntry *entry)
{
    JsonArray *list = json_object_get_array_member(entry->object, "peaks_s");
    GArray *peaks_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < json_array_get_length(list); i++)
        g_array_append_val(peaks_s, (double){json_array_get_double_element(list, i)});
    return peaks_s;
}

static void set_peaks(JsonObject *object, const GArray *peaks_s, double stretch)
{
    JsonArray *list = bv_json_add_array(object, "peaks_s");
    for (guint i = 0; i < peaks_s->len; i++)
        json_array_add_double_element(list, stretch * g_array_index(peaks_s, double, i));
}

static int compare_orders(gconstpointer a, gconstpointer b)
{
    double x = order_of(*(BvEntry *const *)a), y = order_of(*(BvEntry *const *)b);
    return (x > y) - (x < y);
}

static void clear_regrouping(gpointer data)
{
    BvRegrouping *regrouping = data;
    g_free(regrouping->name);
    g_array_unref(regrouping->peaks_s);
}

GArray *bv_work_regroupings(BvWork *work)
{
    g_autoptr(GPtrArray) shared = bv_work_entries(work, BV_WORK_REGROUPINGS),
                         entries = g_ptr_array_new();
    g_ptr_array_extend(entries, shared, NULL, NULL);
    g_ptr_array_sort(entries, compare_orders);
    GArray *regroupings = g_array_new(FALSE, FALSE, sizeof(BvRegrouping));
    g_array_set_clear_func(regroupings, clear_regrouping);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        BvRegrouping regrouping = {
            g_strdup(name_of(entry)), peaks_of(entry),
            g_str_equal(bv_json_get_string(entry->object, "takes"), "group")};
        g_array_append_val(regroupings, regrouping);
    }
    return regroupings;
}

/* Takes `object`. */
static void put(BvWork *work, const char *key, JsonObject *object)
{
    bv_step_put(work, BV_WORK_REGROUPINGS, key, bv_entry_new(BV_WORK_REGROUPINGS, key, object));
}

/* As a mark's text is stored, so that the two stay equal. */
static void set_name(JsonObject *object, const char *name)
{
    g_autofree char *text = bv_text_decode_field(name, strlen(name));
    json_object_set_string_member(object, "name", text);
}

static void add(BvWork *work, const char *name, const GArray *peaks_s, const char *takes)
{
    if (peaks_s->len == 0)
        return;
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_REGROUPINGS);
    double last = 0;
    for (guint i = 0; i < entries->len; i++)
        last = MAX(last, order_of(entries->pdata[i]));
    JsonObject *object = json_object_new();
    bv_json_set_number(object, "order", last + 1);
    set_name(object, name);
    json_object_set_string_member(object, "takes", takes);
    set_peaks(object, peaks_s, 1);
    g_autofree char *key = g_strdup_printf("%" G_GINT64_FORMAT, bv_entry_new_id());
    put(work, key, object);
}

static guint rename_accepted(BvWork *work, const char *old_name, const char *name)
{
    guint renamed = 0;
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    for (guint i = 0; i < marks->len; i++) {
        const BvMark *mark = marks->pdata[i];
        if (mark->found.by && g_str_equal(mark->text, old_name)) {
            bv_step_rename_mark(work, mark->id, name);
            renamed++;
        }
    }
    return renamed;
}

void bv_work_merge_groups(BvWork *work, const char *name, const GArray *peaks_s,
                          const char *old_name, const GArray *old_peaks_s)
{
    bv_step_begin(work, _("Merge groups"));
    add(work, name, peaks_s, "group");
    add(work, name, old_peaks_s, "group");
    rename_accepted(work, old_name, name);
    bv_step_end(work);
}

void bv_work_split_group(BvWork *work, const char *name, const GArray *peaks_s,
                         const GArray *accepted)
{
    bv_step_begin(work, _("Split group"));
    add(work, name, peaks_s, "events");
    for (guint i = 0; i < accepted->len; i++)
        bv_step_rename_mark(work, g_array_index(accepted, BvMarkId, i), name);
    bv_step_end(work);
}

/* A NULL name removes them. */
static guint rename_regroupings(BvWork *work, const char *old_name, const char *name)
{
    guint count = 0;
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_REGROUPINGS);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        if (!g_str_equal(name_of(entry), old_name))
            continue;
        count++;
        if (name) {
            JsonObject *object = bv_json_copy(entry->object);
            set_name(object, name);
            put(work, entry->key, object);
        } else {
            bv_step_put(work, BV_WORK_REGROUPINGS, entry->key, NULL);
        }
    }
    return count;
}

gboolean bv_work_restore_group(BvWork *work, const char *name)
{
    bv_step_begin(work, _("Take back merges and splits"));
    guint removed = rename_regroupings(work, name, NULL);
    bv_step_end(work);
    return removed > 0;
}

guint bv_work_rename_group(BvWork *work, const char *old_name, const char *name)
{
    bv_step_begin(work, _("Rename group"));
    guint renamed = rename_accepted(work, old_name, name);
    renamed += rename_regroupings(work, old_name, name);
    bv_step_end(work);
    return renamed;
}

void bv_step_stretch_regroupings(BvWork *work, double stretch)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_REGROUPINGS);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        g_autoptr(GArray) peaks_s = peaks_of(entry);
        JsonObject *object = bv_json_copy(entry->object);
        set_peaks(object, peaks_s, stretch);
        put(work, entry->key, object);
    }
}
