/* The rows in which a group's waves are shown: whole chains of the montage, so that a phase
 * reversal can be read. They never change once chosen. */
#pragma once

#include "render/palette.h"
#include "review/average.h"
#include "signal/montage.h"

#define BV_CHAIN_LABELS_WIDTH 52

typedef struct {
    const char *label; /* interned */
    BvSide side;
    double place; /* of its baseline, in rows from the top */
} BvChainRow;

typedef struct {
    GArray *rows;      /* BvChainRow */
    BvMatrix *weights; /* rows × electrodes */
    double height;     /* in rows, with the gaps and the margins */
    double reach_uv;   /* of the average and of most single events, from the baseline */
} BvChains;

/* The chains in which the average's peak is largest, as many as fit in `room` rows. Of a chain that
 * is longer than that, the part around its largest row. If the montage has no rows of measured EEG,
 * they are the electrodes against their average. */
BvChains *bv_chains_choose(const BvAverage *average, const BvMontage *montage, double room);
BvChains *bv_chains_ref(BvChains *chains);
void bv_chains_unref(BvChains *chains);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvChains, bv_chains_unref)

/* How the rows are drawn in a rectangle, which they fill. */
typedef struct {
    const BvChains *chains;
    const BvPalette *palette;
    BvRect plot;
    gboolean is_positive_up;
} BvChainPlot;

/* `waves` are rows × samples. They take their sides' colours if `colour` is NULL. */
void bv_chains_draw_waves(cairo_t *cr, const BvChainPlot *plot, const BvMatrix *waves,
                          double thickness, const BvColour *colour);
/* To the left of the plot. */
void bv_chains_draw_labels(cairo_t *cr, const BvChainPlot *plot);
/* With its foot at (x, y), for waves that span the plot in `length_s`. */
void bv_chains_draw_scale(cairo_t *cr, const BvChainPlot *plot, double length_s, double x,
                          double y);
