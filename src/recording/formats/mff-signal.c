/* MFF: a signal file is a row of blocks, each of which holds one channel after another. A block
 * starts with 1 and a header, or with 0 if the last header still holds. All is little-endian. */
#include "recording/formats/mff.h"

#include "base/error.h"

#define WORD ((gint64)4)
#define FIXED_WORDS 4 /* 1, the header's bytes, the samples' bytes, the number of channels */

typedef struct {
    gint64 bytes, sample_bytes;
    int width;
    guint32 rate_hz;
    BvRawType type;
} Header;

static gboolean damaged(gint64 offset, GError **error)
{
    return bv_fail(error, BV_ERROR_INPUT, _("The block at byte %.0f is damaged"), (double)offset);
}

/* Each channel has an offset, and then each a word with its rate above 8 bits of depth. */
static gboolean read_channels(const BvFile *file, gint64 offset, Header *header, GError **error)
{
    int width = header->width;
    guint32 words[2 * BV_MAX_CHANNELS];
    if (!bv_file_fetch(file, offset + FIXED_WORDS * WORD, 2 * WORD * width, words, error))
        return FALSE;
    guint32 kind = GUINT32_FROM_LE(words[width]), bits = kind & 0xFF;
    if (bits != 16 && bits != 32 && bits != 64)
        return bv_fail(error, BV_ERROR_INPUT, _("Samples of %u bits cannot be read"), bits);
    header->rate_hz = kind >> 8;
    header->type = bits == 16 ? BV_RAW_INT16 : bits == 32 ? BV_RAW_FLOAT32 : BV_RAW_FLOAT64;
    for (int i = 0; i < width; i++)
        if (words[width + i] != words[width])
            return bv_fail(error, BV_ERROR_INPUT,
                           _("Its channels differ in rate or depth, which cannot be read"));
    for (int i = 0; i < width; i++)
        if (GUINT32_FROM_LE(words[i]) != header->sample_bytes / width * i)
            return damaged(offset, error);
    return header->sample_bytes % ((gint64)width * bits / 8) == 0 || damaged(offset, error);
}

/* Updates `header`. If the file ends within it, its `bytes` reach beyond the end. */
static gboolean read_header(const BvFile *file, gint64 offset, Header *header, GError **error)
{
    guint32 words[FIXED_WORDS] = {0};
    gint64 left = file->size - offset;
    if (!bv_file_fetch(file, offset, MIN(left, FIXED_WORDS * WORD), words, error))
        return FALSE;
    guint32 flag = GUINT32_FROM_LE(words[0]), width = GUINT32_FROM_LE(words[3]);
    header->bytes = flag ? FIXED_WORDS * WORD : WORD;
    if (header->bytes > left)
        return TRUE;
    if (flag != 1)
        return (flag == 0 && header->sample_bytes > 0) || damaged(offset, error);
    if (!bv_limit_channels(width, error))
        return FALSE;
    header->bytes = GUINT32_FROM_LE(words[1]);
    header->sample_bytes = GUINT32_FROM_LE(words[2]);
    header->width = (int)width;
    if (width == 0 || header->bytes < (FIXED_WORDS + 2 * width) * WORD)
        return damaged(offset, error);
    return header->bytes > left || read_channels(file, offset, header, error);
}

BvRawStream *bv_mff_read_signal(BvRecording *recording, const char *path, double *rate_hz,
                                GError **error)
{
    g_autoptr(BvFile) file = bv_file_open(path, error);
    if (!file)
        return NULL;
    g_autoptr(BvRawStream) stream = NULL;
    Header header = {0};
    for (gint64 offset = 0; offset < file->size; offset += header.bytes + header.sample_bytes) {
        if (!read_header(file, offset, &header, error))
            return NULL;
        if (header.width == 0 || offset + header.bytes + header.sample_bytes > file->size) {
            g_autofree char *name = g_filename_display_basename(path);
            bv_recording_warn(recording, _("%s is cut off, so its last block is left out."), name);
            break;
        }
        if (!stream) {
            stream = bv_raw_stream_new(header.width);
            *rate_hz = header.rate_hz;
        }
        if (header.width != stream->width || header.rate_hz != *rate_hz)
            return bv_refuse(error, _("Its channels or their rate change, which cannot be read"));
        gint64 count = header.sample_bytes / header.width / bv_raw_value_bytes(header.type);
        if (!bv_raw_stream_append(
                stream, (BvRawBlock){file, header.type, offset + header.bytes, count}, error))
            return NULL;
    }
    return stream ? g_steal_pointer(&stream)
                  : bv_refuse(error, _("The file holds no whole block of samples"));
}
