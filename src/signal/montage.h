/* A montage: rows that are weighted sums of recorded channels. Fixed once it has been shared. */
#pragma once

#include "recording/electrodes/sites.h"
#include "signal/wiring.h"

typedef struct {
    int channel;
    double weight;
} BvTerm;

typedef struct {
    char *label;      /* names the row in files, options and saved work, in every language */
    const char *unit; /* interned */
    GArray *terms;    /* BvTerm; all of one rate */
    /* Of the mean of the wiring's leads, which many rows share and so is summed only once. */
    double mean_weight;
    double rate_hz;
    BvChannelKind kind;
    BvSide side;
    gboolean is_bad;
    gboolean starts_chain;
    double own_range;  /* peak to peak, if it is not drawn at the EEG's sensitivity; otherwise 0 */
    const char *title; /* static and translated, if the reader sees other words; or NULL */
    int reduction;     /* above 1, it is drawn that many times smaller, as its title says */
} BvMontageRow;

typedef struct {
    BvWiring *wiring;
    char *title;
    /* If its EEG rows are estimated sources: the nA·m that are drawn as large as 1 µV. Otherwise 0.
     */
    double nam_per_uv;
    GArray *rows; /* BvMontageRow */
    char *notice; /* what the reader should know of it, or NULL */
} BvMontage;

#define BV_MONTAGE_ROW(montage, i) (&g_array_index((montage)->rows, BvMontageRow, i))

static inline const char *bv_row_title(const BvMontageRow *row)
{
    return row->title ? row->title : row->label;
}

BvMontage *bv_montage_new(BvWiring *wiring, const char *title);
BvMontage *bv_montage_ref(BvMontage *montage);
void bv_montage_unref(BvMontage *montage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvMontage, bv_montage_unref)

/* The rows that these return are valid until the next one is added. */
BvMontageRow *bv_montage_add_channel(BvMontage *montage, int channel);
/* A weighted sum of the wiring's potentials, with one weight for each electrode. */
BvMontageRow *bv_montage_add_sum(BvMontage *montage, const char *label, const double *weights);
/* One electrode less the mean of its group. */
BvMontageRow *bv_montage_add_potential(BvMontage *montage, const char *label, int electrode);
/* One electrode less another; NULL, and no row, if no channels join them. */
BvMontageRow *bv_montage_add_pair(BvMontage *montage, const char *plus, const char *minus);
/* One electrode less the mean of others; NULL, and no row, unless channels join them all. */
BvMontageRow *bv_montage_add_against(BvMontage *montage, const char *label, const char *plus,
                                     const char *const *others);
/* Adds to the notice that the rows in `labels` could not be made, if there are any. */
void bv_montage_note_missing(BvMontage *montage, const GPtrArray *labels);
void bv_montage_note(BvMontage *montage, const char *sentence);
/* Adds the ECG, EOG and EMG channels that are not flat. */
void bv_montage_add_polygraphy(BvMontage *montage);

/* Rows × electrodes of `wiring`: what each row would show of given scalp potentials. An unknown
 * reference is taken as the average. A row with a channel that `wiring` lacks is all NaN. */
BvMatrix *bv_montage_derivation(const BvMontage *montage, const BvWiring *wiring);

/* The rows with these labels, in this order. A recorded row also answers to its electrode. */
BvMontage *bv_montage_select(const BvMontage *montage, const char *const *labels, GError **error);
/* Without the `hidden` rows, unless that would leave none; those in `order` come first, in that
 * order. Both hold labels, and may be NULL or name rows that are not there. */
BvMontage *bv_montage_arrange(const BvMontage *montage, const char *const *hidden,
                              const char *const *order);
/* Of int: the recorded channels behind a row, weightiest first. An average's are left out. */
GArray *bv_montage_row_channels(const BvMontage *montage, int row);
/* Sets two interned names: the electrode that a row shows, and the one that it is taken against if
 * that is a single one. Both are NULL for a row that is no EEG at an electrode. */
void bv_montage_row_electrodes(const BvMontage *montage, int row, const char **electrodes);
