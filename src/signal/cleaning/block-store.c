#include "signal/cleaning/block.h"

#define MOST_BYTES 96e6
#define MOST_BLOCKS 1000

struct BvBlockStore {
    GMutex lock;
    GQueue blocks; /* the last used first */
    double bytes;
};

BvBlockStore *bv_block_store_new(void)
{
    BvBlockStore *store = g_new0(BvBlockStore, 1);
    g_mutex_init(&store->lock);
    return store;
}

void bv_block_store_free(BvBlockStore *store)
{
    g_queue_clear_full(&store->blocks, (GDestroyNotify)bv_artefact_block_unref);
    g_mutex_clear(&store->lock);
    g_free(store);
}

static int compare_key(gconstpointer block, gconstpointer key)
{
    const BvBlockKey *a = &((const BvArtefactBlock *)block)->key, *b = key;
    return a->kind != b->kind || a->segment != b->segment || a->index != b->index;
}

BvArtefactBlock *bv_block_store_find(BvBlockStore *store, BvBlockKey key)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&store->lock);
    GList *link = g_queue_find_custom(&store->blocks, &key, compare_key);
    if (!link)
        return NULL;
    g_queue_unlink(&store->blocks, link);
    g_queue_push_head_link(&store->blocks, link);
    return bv_artefact_block_ref(link->data);
}

static double bytes_of(const BvArtefactBlock *block)
{
    return sizeof(double) * ((double)block->waveforms->rows * block->waveforms->cols +
                             (double)block->flat->rows * (block->flat->cols + block->fields->cols));
}

void bv_block_store_keep(BvBlockStore *store, BvArtefactBlock *block)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&store->lock);
    if (g_queue_find_custom(&store->blocks, &block->key, compare_key))
        return; /* another thread has learnt the same */
    g_queue_push_head(&store->blocks, bv_artefact_block_ref(block));
    store->bytes += bytes_of(block);
    while (store->bytes > MOST_BYTES || store->blocks.length > MOST_BLOCKS) {
        BvArtefactBlock *oldest = g_queue_pop_tail(&store->blocks);
        store->bytes -= bytes_of(oldest);
        bv_artefact_block_unref(oldest);
    }
}
