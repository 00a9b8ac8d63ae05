#include "notebook/work-report.h"

#include "base/error.h"
#include "notebook/entries.h"

#include <math.h>

#define PAGE_PREFIX "page-"
#define MEASUREMENT "background-measurement"
#define SAME_PAGE_S 1.0
#define LEAST_UV_PER_MM 0.01

const BvChoice bv_report_field_choices[] = {
    {"patient", N_("Patient")},
    {"referral", N_("Referral")},
    {"medication", N_("Medication")},
    {"conditions", N_("Recording Conditions and Activation")},
    {"background", N_("Background Activity")},
    {"sleep", N_("Sleep and Drowsiness")},
    {"interictal", N_("Interictal Findings")},
    {"episodes", N_("Episodes")},
    {"artefacts", N_("Artefacts")},
    {"impression", N_("Impression")},
    {"comment", N_("Comment")},
    {"reader", N_("Reported By")},
    {"date", N_("Date")},
    {NULL, NULL}};

static void clear_page(gpointer data)
{
    BvChosenPage *page = data;
    g_free(page->key);
    g_free(page->caption);
    g_free(page->montage_id);
}

static int earlier_first(gconstpointer a, gconstpointer b)
{
    const BvChosenPage *first = a, *second = b;
    return first->time_s != second->time_s ? (first->time_s < second->time_s ? -1 : 1)
                                           : strcmp(first->key, second->key);
}

static void read_entry(BvReportForm *form, const BvEntry *entry)
{
    const char *text = bv_json_get_string(entry->object, "text");
    int field = bv_choice_find(bv_report_field_choices, entry->key, NULL);
    double time_s;
    BvInterval interval;
    if (field >= 0) {
        g_free(form->texts[field]);
        form->texts[field] = g_strdup(text);
    } else if (g_str_has_prefix(entry->key, PAGE_PREFIX) &&
               bv_json_get_number(entry->object, "time_s", &time_s)) {
        BvChosenPage page = {g_strdup(entry->key), time_s, g_strdup(text),
                             g_strdup(bv_json_get_string(entry->object, "montage"))};
        if (!bv_json_get_number(entry->object, "uv_per_mm", &page.uv_per_mm) ||
            page.uv_per_mm < LEAST_UV_PER_MM)
            page.uv_per_mm = 0;
        g_array_append_val(form->pages, page);
    } else if (g_str_equal(entry->key, MEASUREMENT)) {
        form->omits_background = g_str_equal(text, "omitted");
        if (bv_json_get_number(entry->object, "from_s", &interval.from_s) &&
            bv_json_get_number(entry->object, "to_s", &interval.to_s))
            form->background = interval;
    }
}

BvReportForm *bv_work_report_form(BvWork *work)
{
    BvReportForm *form = g_new0(BvReportForm, 1);
    for (int field = 0; field < BV_N_REPORT_FIELDS; field++)
        form->texts[field] = g_strdup("");
    form->pages = g_array_new(FALSE, FALSE, sizeof(BvChosenPage));
    g_array_set_clear_func(form->pages, clear_page);
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_REPORT);
    for (guint i = 0; i < entries->len; i++)
        read_entry(form, entries->pdata[i]);
    g_array_sort(form->pages, earlier_first);
    return form;
}

void bv_report_form_free(BvReportForm *form)
{
    for (int field = 0; field < BV_N_REPORT_FIELDS; field++)
        g_free(form->texts[field]);
    g_array_unref(form->pages);
    g_free(form);
}

/* Within a step: the entry's members, known to us or not, with another text. */
static JsonObject *with_text(BvWork *work, const char *key, const char *text)
{
    const BvEntry *old = bv_step_find(work, BV_WORK_REPORT, key);
    JsonObject *object = old ? bv_json_copy(old->object) : json_object_new();
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_object_set_string_member(object, "text", valid);
    return object;
}

/* Takes `object`; NULL removes the entry. */
static void put(BvWork *work, const char *key, JsonObject *object)
{
    bv_step_put(work, BV_WORK_REPORT, key,
                object ? bv_entry_new(BV_WORK_REPORT, key, object) : NULL);
}

void bv_work_set_report_text(BvWork *work, BvReportField field, const char *text)
{
    const char *key = bv_report_field_choices[field].id;
    bv_step_begin(work, _("Write in the report"));
    put(work, key, *text ? with_text(work, key, text) : NULL);
    bv_step_end_typing(work);
}

void bv_work_set_report_background(BvWork *work, BvInterval interval, gboolean is_omitted)
{
    bv_step_begin(work, _("Choose the report’s background"));
    JsonObject *object = with_text(work, MEASUREMENT, is_omitted ? "omitted" : "printed");
    bv_json_set_number(object, "from_s", interval.from_s);
    bv_json_set_number(object, "to_s", interval.to_s);
    put(work, MEASUREMENT, object);
    bv_step_end(work);
}

gboolean bv_work_add_report_page(BvWork *work, double time_s, const char *montage_id,
                                 double uv_per_mm)
{
    bv_step_begin(work, _("Add a page to the report"));
    g_autoptr(BvReportForm) form = bv_work_report_form(work);
    gboolean is_new = TRUE;
    for (guint i = 0; i < form->pages->len; i++) {
        const BvChosenPage *page = &g_array_index(form->pages, BvChosenPage, i);
        is_new &= fabs(page->time_s - time_s) >= SAME_PAGE_S ||
                  g_strcmp0(page->montage_id, montage_id) != 0;
    }
    if (is_new) {
        g_autofree char *key = g_strdup_printf(PAGE_PREFIX "%" G_GINT64_FORMAT, bv_entry_new_id());
        JsonObject *object = with_text(work, key, "");
        bv_json_set_number(object, "time_s", time_s);
        json_object_set_string_member(object, "montage", montage_id);
        bv_json_set_number(object, "uv_per_mm", uv_per_mm);
        put(work, key, object);
    }
    bv_step_end(work);
    return is_new;
}

void bv_work_caption_report_page(BvWork *work, const char *key, const char *caption)
{
    bv_step_begin(work, _("Write in the report"));
    if (bv_step_find(work, BV_WORK_REPORT, key))
        put(work, key, with_text(work, key, caption));
    bv_step_end_typing(work);
}

void bv_work_remove_report_page(BvWork *work, const char *key)
{
    bv_step_begin(work, _("Remove a page from the report"));
    put(work, key, NULL);
    bv_step_end(work);
}

void bv_step_stretch_report(BvWork *work, double stretch)
{
    static const char *const times[] = {"time_s", "from_s", "to_s"};
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_REPORT);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        JsonObject *object = bv_json_copy(entry->object);
        double time_s;
        for (gsize k = 0; k < G_N_ELEMENTS(times); k++)
            if (bv_json_get_number(object, times[k], &time_s))
                bv_json_set_number(object, times[k], time_s * stretch);
        put(work, entry->key, object);
    }
}
