/* The part of the work that goes into the report: the reader's comment. */
#include "base/error.h"
#include "notebook/entries.h"

#define COMMENT "comment"

char *bv_work_comment(BvWork *work)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_REPORT);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        if (g_str_equal(entry->key, COMMENT))
            return g_strdup(bv_json_get_string(entry->object, "text"));
    }
    return g_strdup("");
}

void bv_work_set_comment(BvWork *work, const char *comment)
{
    bv_step_begin(work, _("Change comment"));
    BvEntry *entry = NULL;
    if (comment && *comment) {
        const BvEntry *old = bv_step_find(work, BV_WORK_REPORT, COMMENT);
        JsonObject *object = old ? bv_json_copy(old->object) : json_object_new();
        g_autofree char *text = g_utf8_make_valid(comment, -1);
        json_object_set_string_member(object, "text", text);
        entry = bv_entry_new(BV_WORK_REPORT, COMMENT, object);
    }
    bv_step_put(work, BV_WORK_REPORT, COMMENT, entry);
    bv_step_end(work);
}
