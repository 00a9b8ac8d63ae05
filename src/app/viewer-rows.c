/* The rows' own sensitivities and filters. Those of kinds are an option, which serves every
 * recording; those of single rows are in the recording's notebook. */
#include "app/viewer-private.h"

#define KINDS_KEY "kind-settings"

void bv_viewer_read_row_settings(BvViewer *self)
{
    GArray *settings = bv_work_row_settings(bv_document_work(self->document), self->montage_id);
    for (const BvChoice *kind = bv_row_kinds; kind->id; kind++) {
        for (int field = 0; field < BV_N_ROW_FIELDS; field++) {
            g_autofree char *key = g_strjoin("-", kind->id, bv_row_field_ids[field], NULL);
            GVariantIter iter;
            const char *stored;
            double value;
            g_variant_iter_init(&iter, bv_options_get(self->options, KINDS_KEY));
            while (g_variant_iter_next(&iter, "{&sd}", &stored, &value))
                if (g_str_equal(stored, key))
                    bv_row_settings_put(settings, (BvRowTarget){kind->id, TRUE}, field, value);
        }
    }
    g_clear_pointer(&self->row_settings, g_array_unref);
    self->page.row_settings = self->row_settings = settings;
}

void bv_viewer_set_row_settings(BvViewer *self, const GArray *settings)
{
    GVariantBuilder kinds = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{sd}"));
    for (guint i = 0; i < settings->len; i++) {
        const BvRowSetting *setting = &g_array_index(settings, BvRowSetting, i);
        g_autofree char *key =
            g_strjoin("-", setting->target.name, bv_row_field_ids[setting->field], NULL);
        if (setting->target.is_kind)
            g_variant_builder_add(&kinds, "{sd}", key, setting->value);
    }
    BvWork *work = bv_document_work(self->document);
    guint revision = bv_work_revision(work, BV_WORK_ROWS);
    bv_work_set_row_settings(work, self->montage_id, settings);
    bv_options_set(self->options, KINDS_KEY, g_variant_builder_end(&kinds));
    if (bv_work_revision(work, BV_WORK_ROWS) != revision)
        bv_document_commit(self->document);
}

void bv_viewer_set_row_field(BvViewer *self, BvRowTarget target, BvRowField field, double value)
{
    g_autoptr(GArray) settings = g_array_copy(self->row_settings);
    bv_row_settings_put(settings, target, field, value);
    for (guint i = 0; target.is_kind && i < self->montage->rows->len; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(self->montage, i);
        const BvChoice *kind = bv_row_kind(row);
        if (kind && g_str_equal(kind->id, target.name))
            bv_row_settings_put(settings, (BvRowTarget){row->label}, field, NAN);
    }
    bv_viewer_set_row_settings(self, settings);
}
