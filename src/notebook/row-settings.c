#include "notebook/row-settings.h"

#include "base/error.h"
#include "dsp/filter.h"
#include "notebook/entries.h"

#include <math.h>

#define MEMBER "settings" /* of a montage's entry among the rows */

const char *const bv_row_field_ids[] = {"sensitivity", "highpass", "lowpass", "notch"};

GArray *bv_row_settings_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BvRowSetting));
}

static int find(const GArray *settings, BvRowTarget target, BvRowField field)
{
    for (int i = 0; settings && i < (int)settings->len; i++) {
        const BvRowSetting *setting = &g_array_index(settings, BvRowSetting, i);
        if (setting->field == field && setting->target.is_kind == target.is_kind &&
            g_strcmp0(setting->target.name, target.name) == 0)
            return i;
    }
    return -1;
}

double bv_row_settings_get(const GArray *settings, BvRowTarget target, BvRowField field)
{
    int index = find(settings, target, field);
    return index < 0 ? NAN : g_array_index(settings, BvRowSetting, index).value;
}

gboolean bv_row_field_allows(BvRowField field, double value)
{
    if (field == BV_ROW_SENSITIVITY)
        return value >= 0.01 && value <= 1e5;
    double least = field == BV_ROW_NOTCH ? BV_NOTCH_WIDTH_HZ : BV_LOWEST_CUTOFF_HZ;
    return value == 0 || (value >= least && value <= 5e4);
}

void bv_row_settings_put(GArray *settings, BvRowTarget target, BvRowField field, double value)
{
    int index = find(settings, target, field);
    if (index >= 0)
        g_array_remove_index(settings, index);
    BvRowSetting setting = {{g_intern_string(target.name), target.is_kind}, field, value};
    if (bv_row_field_allows(field, value))
        g_array_append_val(settings, setting);
}

static void read_rows(JsonObject *rows, GArray *settings)
{
    g_autoptr(GList) labels = rows ? json_object_get_members(rows) : NULL;
    for (const GList *label = labels; label; label = label->next) {
        JsonObject *row = bv_json_get_object(rows, label->data);
        double value;
        for (int field = 0; row && field < BV_N_ROW_FIELDS; field++)
            if (bv_json_get_number(row, bv_row_field_ids[field], &value))
                bv_row_settings_put(settings, (BvRowTarget){label->data}, field, value);
    }
}

GArray *bv_work_row_settings(BvWork *work, const char *montage_id)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_ROWS);
    GArray *settings = bv_row_settings_new();
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        if (!g_str_equal(entry->key, montage_id))
            continue;
        g_autoptr(JsonObject) copy = bv_json_copy(entry->object);
        read_rows(bv_json_get_object(copy, MEMBER), settings);
    }
    return settings;
}

void bv_work_set_row_settings(BvWork *work, const char *montage_id, const GArray *settings)
{
    bv_step_begin(work, _("Set a row’s sensitivity or filters"));
    const BvEntry *old = bv_step_find(work, BV_WORK_ROWS, montage_id);
    g_autoptr(JsonObject) draft = old ? bv_json_copy(old->object) : json_object_new();
    JsonObject *rows = bv_json_add_object(draft, MEMBER);
    for (guint i = 0; i < settings->len; i++) {
        const BvRowSetting *setting = &g_array_index(settings, BvRowSetting, i);
        if (setting->target.is_kind)
            continue;
        JsonObject *row = bv_json_get_object(rows, setting->target.name);
        bv_json_set_number(row ? row : bv_json_add_object(rows, setting->target.name),
                           bv_row_field_ids[setting->field], setting->value);
    }
    if (json_object_get_size(rows) == 0)
        json_object_remove_member(draft, MEMBER);
    if (!old && json_object_get_size(draft) > 0) { /* an entry needs both of its lists */
        bv_json_set_strv(draft, "hidden", NULL);
        bv_json_set_strv(draft, "order", NULL);
    }
    if (json_object_get_size(draft) > 0)
        bv_step_put(work, BV_WORK_ROWS, montage_id,
                    bv_entry_new(BV_WORK_ROWS, montage_id, g_steal_pointer(&draft)));
    bv_step_end(work);
}
