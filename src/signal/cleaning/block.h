/* One kind of artefact in one block of a segment, and the store that keeps such blocks. */
#pragma once

#include "base/interval.h"
#include "signal/wiring.h"

typedef struct {
    BvReduction kind; /* one */
    int segment;
    gint64 index;
} BvBlockKey;

/* It never changes once made. */
typedef struct {
    BvBlockKey key;
    gint64 first; /* the recorded sample of the waveforms' first column */
    int stride;
    BvMatrix *fields;    /* leads × sources */
    BvMatrix *waveforms; /* sources × columns, faded in and out */
    BvMatrix *flat;      /* leads × stretches: 1 where there is no signal to take them off */
    gint64 flat_first, flat_length; /* recorded samples */
} BvArtefactBlock;

#define BV_SHORTEST_CLEANED_S 4.0

/* Appends the keys of the blocks that reach into the interval. */
void bv_artefact_blocks_list(const BvSegment *whole, BvReduction kind, int segment,
                             BvInterval interval, GArray *keys);
BvArtefactBlock *bv_artefact_block_learn(const BvWiring *wiring, BvBlockKey key, GError **error);
BvArtefactBlock *bv_artefact_block_ref(BvArtefactBlock *block);
void bv_artefact_block_unref(BvArtefactBlock *block);

/* Takes the block off the samples of a lead. */
void bv_artefact_block_subtract(const BvArtefactBlock *block, int lead,
                                const BvSampleRequest *request);

/* It locks itself, and drops the blocks that were used longest ago. */
BvBlockStore *bv_block_store_new(void);
void bv_block_store_free(BvBlockStore *store);
/* A new reference, or NULL. */
BvArtefactBlock *bv_block_store_find(BvBlockStore *store, BvBlockKey key);
void bv_block_store_keep(BvBlockStore *store, BvArtefactBlock *block);
