#include "render/average.h"

#include "base/error.h"
#include "render/chains.h"

#include <string.h>

#define LEAST_PITCH 15
#define SCALE_HEIGHT 22
#define SINGLES_STRENGTH 60 /* of 256 */

void bv_average_draw(cairo_t *cr, const BvAverage *average, const BvMontage *montage, BvRect rect,
                     const BvPalette *palette, gboolean is_positive_up)
{
    BvRect area = {rect.x + BV_CHAIN_LABELS_WIDTH, rect.y, rect.width - BV_CHAIN_LABELS_WIDTH,
                   rect.height - SCALE_HEIGHT};
    g_autoptr(BvChains) chains = bv_chains_choose(average, montage, area.height / LEAST_PITCH);
    BvChainPlot plot = {chains, palette, area, is_positive_up};
    int steps = average->mean->cols - 1;
    bv_fill_rect(
        cr, (BvRect){floor(area.x + area.width * average->peak / steps), area.y, 1, area.height},
        palette->grid, 1);
    BvColour faint = bv_blend(palette->paper, palette->dim_ink, SINGLES_STRENGTH) & 0xFFFFFF;
    for (guint s = 0; s < average->singles->len; s++) {
        g_autoptr(BvMatrix) single = bv_matrix_ab(chains->weights, average->singles->pdata[s]);
        bv_chains_draw_waves(cr, &plot, single, 0.8, &faint);
    }
    g_autoptr(BvMatrix) mean = bv_matrix_ab(chains->weights, average->mean);
    bv_chains_draw_waves(cr, &plot, mean, 1.5, NULL);
    bv_chains_draw_labels(cr, &plot);
    bv_chains_draw_scale(cr, &plot, steps / average->wiring->rate_hz, area.x + area.width - 2,
                         rect.y + rect.height - 3);
}

void bv_average_draw_map(cairo_t *cr, const BvAverage *average, BvDisc *disc, BvMapStyle style,
                         BvRect rect, const BvPalette *palette)
{
    int count = average->wiring->n_electrodes;
    g_autofree BvField *field = g_malloc0(sizeof *field + count * sizeof(double));
    field->count = count;
    memcpy(field->values, average->field, count * sizeof(double));
    BvMap map = {.field = field,
                 .style = style,
                 .title = _("At the peak"),
                 .subtitle = average->is_estimate ? _("estimate") : _("avg. ref.")};
    bv_maps_fit_limits(&map, 1, FALSE);
    bv_map_draw(cr, &map, disc, rect, palette);
}
