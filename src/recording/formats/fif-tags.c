/* FIF: finding the tags, and reading their data. */
#include "recording/formats/fif.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define TAG_BYTES 16 /* kind, type, size, and where the next one is */
#define NEXT_FOLLOWS 0
#define DEEPEST 64
#define MOST_TAGS 10000000
#define LARGEST_DATA_MB 64 /* of a tag that holds no samples */
#define LARGEST_UNPACKED_GB 4
#define CHUNK_BYTES 65536

enum { TYPE_SHORT = 2, TYPE_INT, TYPE_FLOAT, TYPE_DOUBLE, TYPE_PACKED_SHORT = 16, TYPE_ID = 31 };

static int word_at(const guchar *bytes, gsize index)
{
    return (int)bv_raw_value(BV_RAW_INT32, TRUE, bytes + 4 * index);
}

static gboolean is_gzip(const guchar *start, gsize length)
{
    return length >= 2 && start[0] == 0x1F && start[1] == 0x8B;
}

gboolean bv_fif_recognise(const guchar *start, gsize length)
{
    guchar unpacked[TAG_BYTES];
    if (is_gzip(start, length)) {
        g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
        gsize used;
        if (g_converter_convert(G_CONVERTER(zlib), start, length, unpacked, sizeof unpacked,
                                G_CONVERTER_NO_FLAGS, &used, &length, NULL) == G_CONVERTER_ERROR)
            return FALSE;
        start = unpacked;
    }
    return length >= TAG_BYTES && word_at(start, 0) == BV_FIF_FILE_ID &&
           word_at(start, 1) == TYPE_ID;
}

static BvFile *unpack(const BvFile *file, GError **error)
{
    g_autoptr(BvScratch) scratch = bv_scratch_begin(error);
    if (!scratch)
        return NULL;
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    g_autofree guchar *packed = g_malloc(CHUNK_BYTES), *plain = g_malloc(CHUNK_BYTES);
    GConverterResult result = G_CONVERTER_CONVERTED;
    for (gint64 offset = 0, total = 0; result != G_CONVERTER_FINISHED && !ferror(scratch);) {
        gsize length = MIN(file->size - offset, CHUNK_BYTES), used = 0, made = 0;
        if (!bv_file_fetch(file, offset, length, packed, error))
            return NULL;
        result = g_converter_convert(G_CONVERTER(zlib), packed, length, plain, CHUNK_BYTES,
                                     G_CONVERTER_NO_FLAGS, &used, &made, NULL);
        if (result == G_CONVERTER_ERROR)
            return bv_refuse(error, _("The compressed file is damaged or cut off"));
        offset += (gint64)used;
        total += (gint64)made;
        if (total > (gint64)LARGEST_UNPACKED_GB << 30)
            return bv_refuse(error, _("The file unpacks to more than %d GB, which is the limit"),
                             LARGEST_UNPACKED_GB);
        fwrite(plain, 1, made, scratch);
    }
    return bv_scratch_finish(scratch, error);
}

static gboolean damaged(gint64 offset, GError **error)
{
    return bv_fail(error, BV_ERROR_INPUT, _("The block at byte %.0f is damaged"), (double)offset);
}

static gboolean list_tags(BvFif *fif, GError **error)
{
    int blocks[DEEPEST] = {0}, depth = 0;
    gint64 size = fif->file->size, unvisited = size; /* links could form a loop */
    for (gint64 offset = 0; offset >= 0 && offset + TAG_BYTES <= size;) {
        guchar bytes[TAG_BYTES];
        if (!bv_file_fetch(fif->file, offset, sizeof bytes, bytes, error))
            return FALSE;
        BvFifTag tag = {word_at(bytes, 0), word_at(bytes, 1), blocks[depth], offset + TAG_BYTES,
                        word_at(bytes, 2)};
        if (tag.size > size - tag.offset && tag.kind != BV_FIF_BUFFER)
            break;
        tag.size = MIN(tag.size, size - tag.offset);
        unvisited -= TAG_BYTES + tag.size;
        if (tag.size < 0 || unvisited < 0 || depth + 1 == DEEPEST)
            return damaged(offset, error);
        if (fif->tags->len == MOST_TAGS)
            return bv_fail(error, BV_ERROR_INPUT,
                           _("The file has more than %d blocks, which is the limit"), MOST_TAGS);
        if (tag.kind == BV_FIF_BLOCK_START) {
            guchar kind[4];
            bv_fif_bytes(fif, &tag, sizeof kind, kind);
            tag.block = blocks[++depth] = word_at(kind, 0);
        } else if (tag.kind == BV_FIF_BLOCK_END && depth > 0) {
            depth--;
        }
        g_array_append_val(fif->tags, tag);
        int next = word_at(bytes, 3);
        offset = next == NEXT_FOLLOWS ? tag.offset + tag.size : next;
    }
    fif->is_cut_off = depth > 0;
    return bv_fif_check(fif, error);
}

BvFif *bv_fif_open(const char *path, GError **error)
{
    g_autoptr(BvFile) file = bv_file_open(path, error);
    guchar start[2];
    if (!file || !bv_file_fetch(file, 0, sizeof start, start, error))
        return NULL;
    g_autoptr(BvFif) fif = g_new0(BvFif, 1);
    fif->tags = g_array_new(FALSE, FALSE, sizeof(BvFifTag));
    fif->file = is_gzip(start, sizeof start) ? unpack(file, error) : bv_file_ref(file);
    return fif->file && list_tags(fif, error) ? g_steal_pointer(&fif) : NULL;
}

void bv_fif_free(BvFif *fif)
{
    g_clear_pointer(&fif->file, bv_file_unref);
    g_array_unref(fif->tags);
    g_clear_error(&fif->failure);
    g_free(fif);
}

gboolean bv_fif_check(const BvFif *fif, GError **error)
{
    if (fif->failure)
        g_propagate_error(error, g_error_copy(fif->failure));
    return !fif->failure;
}

const BvFifTag *bv_fif_find(const BvFif *fif, BvFifBlock block, BvFifKind kind,
                            const BvFifTag *after)
{
    const BvFifTag *tags = (const BvFifTag *)fif->tags->data;
    for (gsize i = after ? after - tags + 1 : 0; i < fif->tags->len; i++)
        if (tags[i].block == (int)block && tags[i].kind == (int)kind)
            return &tags[i];
    return NULL;
}

gboolean bv_fif_number_type(int type, BvRawType *raw_type)
{
    *raw_type = type == TYPE_INT      ? BV_RAW_INT32
                : type == TYPE_FLOAT  ? BV_RAW_FLOAT32
                : type == TYPE_DOUBLE ? BV_RAW_FLOAT64
                                      : BV_RAW_INT16;
    return (type >= TYPE_SHORT && type <= TYPE_DOUBLE) || type == TYPE_PACKED_SHORT;
}

void bv_fif_bytes(BvFif *fif, const BvFifTag *tag, gsize length, guchar *bytes)
{
    memset(bytes, 0, length);
    if (tag && !fif->failure)
        bv_file_fetch(fif->file, tag->offset, MIN(length, (gsize)tag->size), bytes, &fif->failure);
}

double bv_fif_number(BvFif *fif, const BvFifTag *tag, int index)
{
    BvRawType type;
    if (!tag || !bv_fif_number_type(tag->type, &type))
        return NAN;
    gint64 size = bv_raw_value_bytes(type);
    if ((index + 1) * size > tag->size)
        return NAN;
    guchar bytes[sizeof(double)];
    bv_fif_bytes(fif, &(BvFifTag){.offset = tag->offset + index * size, .size = size}, size, bytes);
    return bv_raw_value(type, TRUE, bytes);
}

static guchar *read_whole(BvFif *fif, const BvFifTag *tag, gsize *length)
{
    *length = tag ? tag->size : 0;
    if (*length > (gsize)LARGEST_DATA_MB << 20) {
        *length = 0;
        if (!fif->failure)
            g_set_error(&fif->failure, BV_ERROR, BV_ERROR_INPUT,
                        _("The header’s settings exceed %d MB, which is the limit"),
                        LARGEST_DATA_MB);
    }
    guchar *bytes = g_malloc(*length + 1);
    bv_fif_bytes(fif, tag, *length, bytes);
    return bytes;
}

GArray *bv_fif_numbers(BvFif *fif, const BvFifTag *tag)
{
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(double));
    BvRawType type;
    if (!tag || !bv_fif_number_type(tag->type, &type))
        return numbers;
    gsize length, size = bv_raw_value_bytes(type);
    g_autofree guchar *bytes = read_whole(fif, tag, &length);
    for (gsize at = 0; at + size <= length; at += size) {
        double number = bv_raw_value(type, TRUE, bytes + at);
        g_array_append_val(numbers, number);
    }
    return numbers;
}

char *bv_fif_text(BvFif *fif, const BvFifTag *tag)
{
    gsize length;
    g_autofree guchar *bytes = read_whole(fif, tag, &length);
    return bv_text_decode_field((const char *)bytes, length);
}

GStrv bv_fif_names(BvFif *fif, const BvFifTag *tag)
{
    g_autofree char *text = bv_fif_text(fif, tag);
    GStrv names = g_strsplit(text, ":", BV_MAX_ANNOTATIONS + 1);
    for (char **name = names; *name; name++) {
        g_auto(GStrv) pieces = g_strsplit(*name, "{COLON}", -1);
        g_free(*name);
        *name = g_strjoinv(":", pieces);
    }
    return names;
}
