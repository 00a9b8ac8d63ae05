#include "render/chains.h"

#include "render/label.h"
#include "render/page.h"
#include "render/polyline.h"

#include <string.h>

/* In rows. */
#define CHAIN_GAP 0.5
#define MARGIN 1.5
#define PEAK_HEIGHT 1.3
#define WIDEST_PITCH 44
#define PEAK_OVER_RMS 3
#define SCALE_BAR_S 0.2
#define SCALE_BAR_HEIGHT 14

typedef struct {
    const char *label;
    BvSide side;
    int chain;
    const double *weights;
    double peak_uv;
    gboolean is_chosen;
} Offer;

static void add_offer(GArray *offers, const BvAverage *average, Offer offer)
{
    offer.peak_uv = fabs(bv_dot(average->mean->rows, offer.weights, average->field));
    if (isfinite(offer.peak_uv))
        g_array_append_val(offers, offer);
}

static void offer_rows(GArray *offers, const BvAverage *average, const BvMontage *montage,
                       const BvMatrix *derivation)
{
    for (int i = 0, chain = 0; montage->nam_per_uv == 0 && i < derivation->rows; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(montage, i);
        chain += row->starts_chain;
        if (row->kind == BV_CHANNEL_EEG && !row->is_bad)
            add_offer(offers, average,
                      (Offer){bv_row_title(row), row->side, chain, BV_ROW(derivation, i)});
    }
}

/* −1 once all are chosen. */
static int largest_left(const Offer *offers, int count)
{
    int largest = -1;
    for (int i = 0; i < count; i++)
        if (!offers[i].is_chosen && (largest < 0 || offers[i].peak_uv > offers[largest].peak_uv))
            largest = i;
    return largest;
}

static void choose(Offer *offers, int count, double room)
{
    room -= 2 * MARGIN - 1;
    gboolean is_first = TRUE;
    for (int top; (top = largest_left(offers, count)) >= 0; is_first = FALSE) {
        int from = top, to = top + 1, most = MAX((int)room, 1);
        while (from > 0 && offers[from - 1].chain == offers[top].chain)
            from--;
        while (to < count && offers[to].chain == offers[top].chain)
            to++;
        if (to - from > room && !is_first)
            return;
        if (to - from > most) {
            from = CLAMP(top - most / 2, from, to - most);
            to = from + most;
        }
        for (int i = from; i < to; i++)
            offers[i].is_chosen = TRUE;
        room -= to - from + CHAIN_GAP;
    }
}

/* One noisy row does not set the scale for all. */
static double reach_of(const BvMatrix *weights, const BvAverage *average)
{
    g_autofree double *powers = g_new0(double, weights->rows + 1);
    g_autoptr(BvMatrix) mean = bv_matrix_ab(weights, average->mean);
    double reach_uv = 1e-3;
    for (int i = 0; i < mean->rows * mean->cols; i++)
        reach_uv = MAX(reach_uv, fabs(mean->data[i]));
    for (guint s = 0; s < average->singles->len; s++) {
        g_autoptr(BvMatrix) single = bv_matrix_ab(weights, average->singles->pdata[s]);
        for (int row = 0; row < single->rows; row++)
            powers[row] += bv_dot(single->cols, BV_ROW(single, row), BV_ROW(single, row)) /
                           single->cols / average->singles->len;
    }
    return MAX(reach_uv, PEAK_OVER_RMS * sqrt(bv_quantile(mean->rows, powers, 0.5)));
}

BvChains *bv_chains_choose(const BvAverage *average, const BvMontage *montage, double room)
{
    int n = average->wiring->n_electrodes;
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(montage, average->wiring),
                        alone = bv_matrix_identity(n);
    g_autoptr(GArray) offers = g_array_new(FALSE, FALSE, sizeof(Offer));
    offer_rows(offers, average, montage, derivation);
    for (int e = 0, count = offers->len ? 0 : n; e < count; e++)
        add_offer(offers, average,
                  (Offer){average->wiring->names[e], BV_SIDE_NONE, e, BV_ROW(alone, e)});
    choose((Offer *)offers->data, (int)offers->len, room);

    BvChains *chains = g_atomic_rc_box_new0(BvChains);
    chains->rows = g_array_new(FALSE, FALSE, sizeof(BvChainRow));
    g_autoptr(BvMatrix) weights = bv_matrix_new((int)offers->len, n);
    const Offer *last = NULL;
    double place = MARGIN;
    for (guint i = 0; i < offers->len; i++) {
        const Offer *offer = &g_array_index(offers, Offer, i);
        if (!offer->is_chosen)
            continue;
        place += !last ? 0 : last->chain == offer->chain ? 1 : 1 + CHAIN_GAP;
        memcpy(BV_ROW(weights, chains->rows->len), offer->weights, n * sizeof(double));
        g_array_append_val(chains->rows,
                           ((BvChainRow){g_intern_string(offer->label), offer->side, place}));
        last = offer;
    }
    chains->weights = bv_matrix_slice(weights, 0, (int)chains->rows->len, 0, n);
    chains->height = place + MARGIN;
    chains->reach_uv = reach_of(chains->weights, average);
    return chains;
}

BvChains *bv_chains_ref(BvChains *chains)
{
    return g_atomic_rc_box_acquire(chains);
}

static void clear_chains(gpointer data)
{
    BvChains *chains = data;
    g_array_unref(chains->rows);
    bv_matrix_free(chains->weights);
}

void bv_chains_unref(BvChains *chains)
{
    g_atomic_rc_box_release_full(chains, clear_chains);
}

static double pitch_of(const BvChainPlot *plot)
{
    return plot->plot.height / plot->chains->height;
}

static double px_per_uv_of(const BvChainPlot *plot)
{
    return PEAK_HEIGHT * MIN(pitch_of(plot), WIDEST_PITCH) / plot->chains->reach_uv;
}

void bv_chains_draw_waves(cairo_t *cr, const BvChainPlot *plot, const BvMatrix *waves,
                          double thickness, const BvColour *colour)
{
    double px_per_uv = px_per_uv_of(plot);
    for (int i = 0; i < waves->rows; i++) {
        const BvChainRow *row = &g_array_index(plot->chains->rows, BvChainRow, i);
        BvPolyline line = {BV_ROW(waves, i),
                           waves->cols,
                           plot->plot.x,
                           plot->plot.width / (waves->cols - 1),
                           plot->plot.y + row->place * pitch_of(plot),
                           plot->is_positive_up ? -px_per_uv : px_per_uv,
                           thickness,
                           colour ? *colour : plot->palette->sides[row->side]};
        bv_polyline_draw(cr, &line, plot->plot);
    }
}

void bv_chains_draw_labels(cairo_t *cr, const BvChainPlot *plot)
{
    for (guint i = 0; i < plot->chains->rows->len; i++) {
        const BvChainRow *row = &g_array_index(plot->chains->rows, BvChainRow, i);
        bv_label(cr, row->label, plot->plot.x - 4, plot->plot.y + row->place * pitch_of(plot),
                 (BvLabelStyle){11, plot->palette->sides[row->side], 1, 0.5,
                                .max_width = BV_CHAIN_LABELS_WIDTH - 4});
    }
}

void bv_chains_draw_scale(cairo_t *cr, const BvChainPlot *plot, double length_s, double x, double y)
{
    double px_per_uv = px_per_uv_of(plot), bar_uv = bv_round_nicely(SCALE_BAR_HEIGHT / px_per_uv);
    g_autofree char *scale = g_strdup_printf("%s s, %s µV", bv_text_amount(SCALE_BAR_S).text,
                                             bv_text_amount(bar_uv).text);
    bv_page_draw_scale_bar(cr, plot->palette, x, y, SCALE_BAR_S / length_s * plot->plot.width,
                           bar_uv * px_per_uv, scale);
}
