/* Samples that are stored block by block, in one file or several. */
#include "recording/formats/raw.h"

#include "base/error.h"

#include <math.h>

#define MOST_BLOCKS 10000000

static void clear_block(gpointer block)
{
    bv_file_unref(((BvRawBlock *)block)->file);
}

BvRawStream *bv_raw_stream_new(int width)
{
    BvRawStream *stream = g_new(BvRawStream, 1);
    *stream = (BvRawStream){width, 0, g_array_new(FALSE, FALSE, sizeof(BvRawBlock))};
    g_array_set_clear_func(stream->blocks, clear_block);
    return stream;
}

void bv_raw_stream_free(BvRawStream *stream)
{
    g_array_unref(stream->blocks);
    g_free(stream);
}

gboolean bv_raw_stream_append(BvRawStream *stream, BvRawBlock block, GError **error)
{
    if (stream->blocks->len == MOST_BLOCKS)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The file has more than %d blocks, which is the limit"), MOST_BLOCKS);
    bv_file_ref(block.file);
    block.first = stream->n_samples;
    stream->n_samples += block.count;
    g_array_append_val(stream->blocks, block);
    return TRUE;
}

/* The first block that ends after `sample`. */
static guint block_from(const BvRawStream *stream, gint64 sample)
{
    guint low = 0, high = stream->blocks->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        const BvRawBlock *block = &g_array_index(stream->blocks, BvRawBlock, middle);
        if (block->first + block->count > sample)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* The requests' columns are the stream's own, and their samples count from its start. */
static gboolean read_stream(BvRaw *array, const BvRawStream *stream,
                            const BvSampleRequest *requests, int n_requests, GError **error)
{
    gint64 first = G_MAXINT64, end = 0;
    for (const BvSampleRequest *request = requests; request < requests + n_requests; request++) {
        first = MIN(first, request->first);
        end = MAX(end, request->first + request->count);
        for (gint64 i = MAX(stream->n_samples - request->first, 0); i < request->count; i++)
            request->samples[i] = NAN;
    }
    g_autofree BvSampleRequest *shares = g_new(BvSampleRequest, n_requests);
    for (guint k = block_from(stream, first); k < stream->blocks->len; k++) {
        const BvRawBlock *block = &g_array_index(stream->blocks, BvRawBlock, k);
        if (block->first >= end)
            break;
        int n_shares = 0;
        for (int i = 0; i < n_requests; i++) {
            gint64 from = MAX(requests[i].first, block->first);
            gint64 to = MIN(requests[i].first + requests[i].count, block->first + block->count);
            if (from < to)
                shares[n_shares++] =
                    (BvSampleRequest){requests[i].channel, from - block->first, (int)(to - from),
                                      requests[i].samples + (from - requests[i].first)};
        }
        array->file = block->file;
        array->type = block->type;
        array->n_samples = block->count;
        if (n_shares > 0 && !bv_raw_read_array(array, block->offset, shares, n_shares, error))
            return FALSE;
    }
    return TRUE;
}

gboolean bv_raw_read_streams(const BvRaw *raw, gint64 first, const BvSampleRequest *requests,
                             int n_requests, GError **error)
{
    g_autofree BvSampleRequest *own = g_new(BvSampleRequest, n_requests);
    int first_column = 0;
    for (guint k = 0; k < raw->streams->len; k++) {
        const BvRawStream *stream = raw->streams->pdata[k];
        int n_own = 0;
        for (int i = 0; i < n_requests; i++) {
            int column = requests[i].channel - first_column;
            if (column >= 0 && column < stream->width && requests[i].count > 0)
                own[n_own++] = (BvSampleRequest){column, first + requests[i].first,
                                                 requests[i].count, requests[i].samples};
        }
        BvRaw array = *raw;
        array.width = stream->width;
        array.gains += first_column;
        if (!read_stream(&array, stream, own, n_own, error))
            return FALSE;
        first_column += stream->width;
    }
    return TRUE;
}
