#include "render/page-rows.h"

#include "base/error.h"
#include "signal/polygraphy.h"

#define OWN_RANGE_ROWS 1.1
#define TALLEST_OWN_RANGE 90 /* pixels of pitch */

/* In the order of BvPolygraphy. */
const BvChoice bv_row_kinds[] = {{"ecg", N_("All ECG rows")},
                                 {"eog", N_("All EOG rows")},
                                 {"emg", N_("All EMG rows")},
                                 {NULL, NULL}};

const BvChoice *bv_row_kind(const BvMontageRow *row)
{
    BvPolygraphy kind = bv_polygraphy_of(row->kind, row->label);
    return kind == BV_POLYGRAPHY_NONE ? NULL : &bv_row_kinds[kind];
}

int bv_row_first_of_kind(const BvMontage *montage, const BvChoice *kind)
{
    for (int row = 0; row < (int)montage->rows->len; row++)
        if (bv_row_kind(BV_MONTAGE_ROW(montage, row)) == kind)
            return row;
    return -1;
}

gboolean bv_row_takes(const BvMontage *montage, int row, BvRowField field)
{
    BvChannelKind kind = BV_MONTAGE_ROW(montage, row)->kind;
    return kind == BV_CHANNEL_EEG ? montage->nam_per_uv == 0
                                  : kind != BV_CHANNEL_OTHER || field == BV_ROW_SENSITIVITY;
}

const double *bv_row_field_steps(BvRowField field)
{
    static const double sensitivities[] = {0.1, 0.2, 0.5, 1,    2,    3,    5,   7,
                                           10,  15,  20,  30,   50,   70,   100, 150,
                                           200, 300, 500, 1000, 2000, 5000, -1},
                        highpasses[] = {0, 0.05, 0.1, 0.3, 0.5, 1, 1.6, 3, 5, 10, -1},
                        lowpasses[] = {0, 15, 30, 35, 50, 70, 100, 150, 300, -1},
                        notches[] = {0, 50, 60, -1};
    static const double *const steps[] = {sensitivities, highpasses, lowpasses, notches};
    return steps[field];
}

/* Where the two cut-offs leave no band, the one that was only inherited gives way. */
static void apply(const BvPage *page, int row, BvRowTarget target, BvRowLook *look)
{
    BvFilterSettings *filters = &look->filters;
    double *const values[] = {&look->sensitivity, &filters->highpass_hz, &filters->lowpass_hz,
                              &filters->notch_hz};
    for (int field = 0; field < BV_N_ROW_FIELDS; field++) {
        double value = bv_row_settings_get(page->row_settings, target, field);
        if (!isnan(value) && bv_row_takes(page->montage, row, field))
            *values[field] = value;
    }
    if (filters->lowpass_hz == 0 || filters->highpass_hz < filters->lowpass_hz)
        return;
    if (isnan(bv_row_settings_get(page->row_settings, target, BV_ROW_LOWPASS)))
        filters->lowpass_hz = 0;
    else
        filters->highpass_hz = 0;
}

BvRowLook bv_page_row_look(const BvPage *page, int row)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(page->montage, row);
    BvRowLook look = {.filters = page->filters};
    if (!page->row_settings || page->row_settings->len == 0)
        return look;
    const BvChoice *kind = bv_row_kind(own);
    if (kind)
        apply(page, row, (BvRowTarget){kind->id, TRUE}, &look);
    apply(page, row, (BvRowTarget){own->label}, &look);
    if (own->own_range == 0 && look.sensitivity == page->uv_per_mm)
        look.sensitivity = 0;
    if (page->mranc && bv_mranc_cancels(page->mranc, row)) /* it has learnt with the page's */
        look.filters = page->filters;
    look.has_own_filters = !bv_filter_settings_equal(look.filters, page->filters);
    return look;
}

double bv_page_px_per_unit(const BvPage *page)
{
    return page->px_per_mm / page->uv_per_mm /
           (page->montage->nam_per_uv > 0 ? page->montage->nam_per_uv : 1);
}

/* The screen's y runs downwards, so a positive gain puts negative up. Only EEG is drawn so. */
double bv_page_row_gain(const BvPage *page, const BvPageLayout *layout, int row)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(page->montage, row);
    double sensitivity = bv_page_row_look(page, row).sensitivity;
    double size = bv_page_px_per_unit(page) / MAX(own->reduction, 1);
    if (sensitivity > 0)
        size = page->px_per_mm / sensitivity;
    else if (own->own_range > 0)
        size = OWN_RANGE_ROWS * MIN(layout->pitch, TALLEST_OWN_RANGE) / own->own_range;
    return own->own_range > 0 || page->is_positive_up ? -size : size;
}

char *bv_page_describe_row(const BvPage *page, int row)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(page->montage, row);
    BvRowLook look = bv_page_row_look(page, row);
    if (look.sensitivity == 0 && !look.has_own_filters)
        return NULL;
    GString *text = g_string_new(NULL);
    if (look.sensitivity > 0)
        g_string_printf(text, _("%g %s/mm"), look.sensitivity, own->unit);
    if (look.has_own_filters) {
        g_autofree char *band = bv_filter_band_describe(look.filters, own->rate_hz);
        g_string_append_printf(text, "%s%s", text->len ? ", " : "", band);
        if (look.filters.notch_hz == 0 && page->filters.notch_hz > 0)
            g_string_append_printf(text, ", %s", _("no notch"));
    }
    return g_string_free(text, FALSE);
}

char *bv_page_describe_rows(const BvPage *page, const BvPageLayout *layout)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    for (int row = layout->first_row; row < layout->end_row; row++)
        g_ptr_array_add(notes, bv_page_describe_row(page, row));
    GString *text = g_string_new(NULL);
    for (int first = 0; first < (int)notes->len; first++) {
        g_autofree char *note = g_strdup(notes->pdata[first]);
        for (int i = first; note && i < (int)notes->len; i++) {
            if (g_strcmp0(notes->pdata[i], note) != 0)
                continue;
            g_string_append(text, i > first ? ", " : text->len ? "; " : "* ");
            g_string_append(text,
                            bv_row_title(BV_MONTAGE_ROW(page->montage, layout->first_row + i)));
            g_clear_pointer(&notes->pdata[i], g_free);
        }
        if (note)
            g_string_append_printf(text, ": %s", note);
    }
    return g_string_free(text, text->len == 0);
}

void bv_page_append_caption(const BvPage *page, GString *caption)
{
    BvPageLayout layout = bv_page_layout(page);
    g_autofree char *notes = bv_page_describe_rows(page, &layout);
    if (notes)
        g_string_append_printf(caption, " %s.", notes);
}
