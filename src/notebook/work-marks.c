/* The parts of the work that lie in time: marks and cuts. */
#include "base/error.h"
#include "base/text.h"
#include "notebook/entries.h"

#include <string.h>

#define LATEST_S 1e9
#define SAME_TIME_S 1e-6

/* Whatever is put in must be readable again, or it would spoil the whole notebook. */
static double storable(double time_s)
{
    return isnan(time_s) ? 0 : CLAMP(time_s, -LATEST_S, LATEST_S);
}

static void put_mark(BvWork *work, BvWorkPart part, BvMark mark, JsonObject *more)
{
    g_autofree char *text = mark.text ? bv_text_decode_field(mark.text, strlen(mark.text)) : NULL;
    mark.text = text ? text : "";
    mark.onset_s = storable(mark.onset_s);
    mark.duration_s = fmax(storable(mark.duration_s), 0);
    if (!(bv_vec3_length(mark.result.place) + bv_vec3_length(mark.result.orientation) < LATEST_S))
        mark.result.method = NULL;
    BvEntry *entry = bv_entry_of_mark(&mark, more);
    bv_step_put(work, part, entry->key, entry);
}

static BvEntry *find_mark(BvWork *work, BvWorkPart part, BvMarkId id)
{
    g_autofree char *key = g_strdup_printf("%" G_GINT64_FORMAT, id);
    return bv_step_find(work, part, key);
}

BvMarkId bv_step_add_mark(BvWork *work, BvWorkPart part, BvMark mark, BvMarkId last)
{
    mark.id = last ? last + 1 : bv_entry_new_id();
    while (find_mark(work, part, mark.id))
        mark.id = bv_entry_new_id();
    put_mark(work, part, mark, NULL);
    return mark.id;
}

GPtrArray *bv_work_marks(BvWork *work)
{
    return bv_work_entries(work, BV_WORK_MARKS);
}

BvMarkId bv_work_add_mark(BvWork *work, const BvMark *mark)
{
    bv_step_begin(work, _("Add mark"));
    BvMarkId id = bv_step_add_mark(work, BV_WORK_MARKS, *mark, 0);
    bv_step_end(work);
    return id;
}

gboolean bv_work_change_mark(BvWork *work, const BvMark *mark)
{
    bv_step_begin(work, _("Change mark"));
    const BvEntry *old = find_mark(work, BV_WORK_MARKS, mark->id);
    if (old) {
        BvMark changed = *mark;
        changed.found = old->mark.found;
        put_mark(work, BV_WORK_MARKS, changed, old->object);
    }
    bv_step_end(work);
    return old != NULL;
}

void bv_step_rename_mark(BvWork *work, BvMarkId id, const char *text)
{
    const BvEntry *old = find_mark(work, BV_WORK_MARKS, id);
    if (!old)
        return;
    BvMark mark = old->mark;
    mark.text = text;
    put_mark(work, BV_WORK_MARKS, mark, old->object);
}

guint bv_work_remove_marks(BvWork *work, const BvMarkId *ids, guint count)
{
    guint removed = 0;
    bv_step_begin(work, g_dngettext(GETTEXT_PACKAGE, "Delete mark", "Delete marks", count));
    for (guint i = 0; i < count; i++) {
        const BvEntry *old = find_mark(work, BV_WORK_MARKS, ids[i]);
        if (old)
            bv_step_put(work, BV_WORK_MARKS, old->key, NULL);
        removed += old != NULL;
    }
    bv_step_end(work);
    return removed;
}

static char *likeness_of(double onset_s, double duration_s, const char *text)
{
    return g_strdup_printf("%lld %lld %s", llround(storable(onset_s) / SAME_TIME_S),
                           llround(storable(duration_s) / SAME_TIME_S), text);
}

guint bv_work_import_marks(BvWork *work, const GArray *annotations)
{
    g_autoptr(GHashTable) marked = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    guint added = 0;
    bv_step_begin(work, _("Import marks"));
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    for (guint i = 0; i < marks->len; i++) {
        const BvMark *mark = marks->pdata[i];
        g_hash_table_add(marked, likeness_of(mark->onset_s, mark->duration_s, mark->text));
    }
    for (guint i = 0; i < annotations->len; i++) {
        const BvAnnotation *note = &g_array_index(annotations, BvAnnotation, i);
        g_autofree char *likeness = likeness_of(note->onset_s, note->duration_s, note->text);
        if (!g_hash_table_contains(marked, likeness)) {
            bv_step_add_mark(work, BV_WORK_MARKS,
                             (BvMark){0, note->onset_s, note->duration_s, note->text}, 0);
            added++;
        }
    }
    bv_step_end(work);
    return added;
}

static BvInterval interval_of(const BvEntry *cut)
{
    return (BvInterval){json_object_get_double_member(cut->object, "from_s"),
                        json_object_get_double_member(cut->object, "to_s")};
}

static int compare_starts(gconstpointer a, gconstpointer b)
{
    double x = ((const BvInterval *)a)->from_s, y = ((const BvInterval *)b)->from_s;
    return (x > y) - (x < y);
}

GArray *bv_work_cuts(BvWork *work)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_CUTS);
    GArray *cuts = g_array_new(FALSE, FALSE, sizeof(BvInterval));
    for (guint i = 0; i < entries->len; i++) {
        BvInterval cut = interval_of(entries->pdata[i]);
        g_array_append_val(cuts, cut);
    }
    g_array_sort(cuts, compare_starts);
    BvInterval *all = (BvInterval *)cuts->data;
    guint count = 0;
    for (guint i = 0; i < cuts->len; i++) {
        if (count > 0 && all[i].from_s <= all[count - 1].to_s)
            all[count - 1].to_s = MAX(all[count - 1].to_s, all[i].to_s);
        else
            all[count++] = all[i];
    }
    return g_array_set_size(cuts, count);
}

/* `like` (may be NULL) gives it the members that we do not know. */
static void add_cut(BvWork *work, double from_s, double to_s, const BvEntry *like)
{
    if (!(from_s < to_s && storable(from_s) < storable(to_s)))
        return;
    g_autofree char *key = g_strdup_printf("%" G_GINT64_FORMAT, bv_entry_new_id());
    JsonObject *object = like ? bv_json_copy(like->object) : json_object_new();
    bv_json_set_number(object, "from_s", storable(from_s));
    bv_json_set_number(object, "to_s", storable(to_s));
    bv_step_put(work, BV_WORK_CUTS, key, bv_entry_new(BV_WORK_CUTS, key, object));
}

void bv_work_cut(BvWork *work, BvInterval interval)
{
    bv_step_begin(work, _("Cut"));
    add_cut(work, interval.from_s, interval.to_s, NULL);
    bv_step_end(work);
}

void bv_work_uncut(BvWork *work, BvInterval interval)
{
    bv_step_begin(work, _("Restore cut"));
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_CUTS);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        BvInterval cut = interval_of(entry);
        if (bv_interval_length(bv_interval_overlap(cut, interval)) > 0) {
            bv_step_put(work, BV_WORK_CUTS, entry->key, NULL);
            add_cut(work, cut.from_s, interval.from_s, entry);
            add_cut(work, interval.to_s, cut.to_s, entry);
        }
    }
    bv_step_end(work);
}

static void stretch_marks(BvWork *work, BvWorkPart part, double stretch)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, part);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        BvMark mark = entry->mark;
        mark.onset_s *= stretch;
        mark.duration_s *= stretch;
        mark.result.method = NULL; /* it came from filters at the wrong frequencies */
        put_mark(work, part, mark, entry->object);
    }
}

void bv_step_stretch_time(BvWork *work, double stretch)
{
    stretch_marks(work, BV_WORK_MARKS, stretch);
    stretch_marks(work, BV_WORK_REJECTED, stretch);
    bv_step_stretch_regroupings(work, stretch);
    bv_step_stretch_report(work, stretch);
    g_autoptr(GPtrArray) cuts = bv_work_entries(work, BV_WORK_CUTS);
    for (guint i = 0; i < cuts->len; i++) {
        const BvEntry *entry = cuts->pdata[i];
        bv_step_put(work, BV_WORK_CUTS, entry->key, NULL);
        add_cut(work, interval_of(entry).from_s * stretch, interval_of(entry).to_s * stretch,
                entry);
    }
}
