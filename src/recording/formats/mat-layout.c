/* An element is a tag of type and size, then its bytes. A matrix element holds elements: flags,
 * dimensions, a name, and then numbers or more matrices. */
#include "recording/formats/mat-layout.h"

#include "base/error.h"
#include "recording/parser.h"

#include <matio.h>
#include <string.h>

#define HEADER_BYTES 128
#define TAG_BYTES 8
#define WINDOW_BYTES 16384
#define DEEPEST 32
#define MOST_DIMENSIONS 32
#define MOST_MATRICES 12000000 /* a million events of six fields, which EEGLAB keeps twice */
#define COMPLEX_FLAG 0x800

typedef struct {
    BvMatLayout *layout;
    gint64 n_matrices, window_offset, window_bytes;
    guchar window[WINDOW_BYTES];
    GError **error;
} Walk;

typedef struct {
    guint32 type;
    gint64 offset, size; /* of the bytes after the tag */
} Element;

static gboolean damaged(Walk *walk)
{
    return bv_fail(walk->error, BV_ERROR_INPUT, _("The MATLAB file is damaged or cut off"));
}

/* Elements are small and many, so they are read through a window. */
static gboolean peek(Walk *walk, gint64 offset, gint64 length, void *bytes)
{
    const BvFile *file = walk->layout->file;
    if (offset + length > file->size)
        return damaged(walk);
    if (offset < walk->window_offset ||
        offset + length > walk->window_offset + walk->window_bytes) {
        walk->window_offset = offset;
        walk->window_bytes = MIN(WINDOW_BYTES, file->size - offset);
        if (!bv_file_fetch(file, offset, walk->window_bytes, walk->window, walk->error))
            return FALSE;
    }
    memcpy(bytes, walk->window + (offset - walk->window_offset), length);
    return TRUE;
}

static gboolean peek_word(Walk *walk, gint64 offset, guint32 *word)
{
    *word = 0;
    gboolean got = peek(walk, offset, sizeof *word, word);
    *word = walk->layout->is_big_endian ? GUINT32_FROM_BE(*word) : GUINT32_FROM_LE(*word);
    return got;
}

/* Takes the first element off `rest`. */
static gboolean take(Walk *walk, Element *rest, Element *element)
{
    guint32 type, size;
    if (!peek_word(walk, rest->offset, &type) || !peek_word(walk, rest->offset + 4, &size))
        return FALSE;
    gboolean is_small = type >> 16 != 0; /* up to four bytes, inside the tag */
    *element = is_small ? (Element){type & 0xFFFF, rest->offset + 4, type >> 16}
                        : (Element){type, rest->offset + TAG_BYTES, size};
    gint64 length = element->offset + element->size - rest->offset;
    if (length > rest->size || (is_small && element->size > 4))
        return damaged(walk);
    if (element->type != MAT_T_COMPRESSED)
        length = (length + 7) / 8 * 8;
    rest->offset += length;
    rest->size -= length;
    return TRUE;
}

static gboolean take_typed(Walk *walk, Element *rest, guint32 type, Element *element)
{
    return take(walk, rest, element) && (element->type == type || damaged(walk));
}

static gboolean is_name(Walk *walk, Element text, const char *name)
{
    char start[8] = {0};
    return peek(walk, text.offset, MIN(text.size, (gint64)sizeof start - 1), start) &&
           g_str_equal(start, name);
}

static gboolean count_items(Walk *walk, Element *rest, double *count)
{
    Element dimensions;
    if (!take_typed(walk, rest, MAT_T_INT32, &dimensions))
        return FALSE;
    if (dimensions.size < 8 || dimensions.size / 4 > MOST_DIMENSIONS || dimensions.size % 4)
        return damaged(walk);
    *count = 1;
    for (gint64 at = 0; at < dimensions.size; at += 4) {
        guint32 length;
        if (!peek_word(walk, dimensions.offset + at, &length))
            return FALSE;
        if (length > G_MAXINT32)
            return damaged(walk);
        *count *= length;
    }
    return TRUE;
}

static gboolean check_matrix(Walk *walk, Element matrix, int depth, gboolean is_data);

static gboolean check_children(Walk *walk, Element rest, double count, int depth, gint64 data_index)
{
    if (count * TAG_BYTES > (double)rest.size + TAG_BYTES - 1)
        return damaged(walk);
    for (gint64 i = 0; i < (gint64)count; i++) {
        Element child;
        if (!take_typed(walk, &rest, MAT_T_MATRIX, &child) ||
            !check_matrix(walk, child, depth + 1, i == data_index))
            return FALSE;
    }
    return rest.size <= 0 || damaged(walk);
}

static gboolean check_struct(Walk *walk, Element rest, double count, int depth, gboolean is_eeg)
{
    Element width_element, names;
    guint32 width;
    if (!bv_limit_annotations((gsize)MIN(count, G_MAXINT), walk->error) ||
        !take_typed(walk, &rest, MAT_T_INT32, &width_element) ||
        !peek_word(walk, width_element.offset, &width) ||
        !take_typed(walk, &rest, MAT_T_INT8, &names))
        return FALSE;
    if (width_element.size != 4 || width > 256 ||
        (names.size > 0 && (width == 0 || names.size % width)))
        return damaged(walk);
    gint64 n_fields = names.size ? names.size / width : 0, data_index = -1;
    for (gint64 i = 0; is_eeg && i < n_fields && data_index < 0; i++)
        if (is_name(walk, (Element){0, names.offset + i * width, width}, "data"))
            data_index = i;
    return check_children(walk, rest, count * (double)n_fields, depth, data_index);
}

static gboolean check_values(Walk *walk, Element rest, double count, gboolean is_data)
{
    Element values;
    if (count == 0 && rest.size <= 0)
        return TRUE;
    if (!take(walk, &rest, &values))
        return FALSE;
    gboolean is_unicode = values.type >= MAT_T_UTF8 && values.type <= MAT_T_UTF32;
    gsize each = is_unicode ? 1 : values.type <= MAT_T_UINT64 ? Mat_SizeOf(values.type) : 0;
    /* MATLAB itself writes a single space as no bytes. */
    if (each == 0 || (count * (double)each > (double)values.size && count > 1))
        return damaged(walk);
    if (is_data) {
        walk->layout->data_type = values.type;
        walk->layout->data_offset = values.offset;
        walk->layout->data_bytes = values.size;
    }
    return TRUE;
}

static gboolean check_matrix(Walk *walk, Element matrix, int depth, gboolean is_data)
{
    if (depth > DEEPEST || ++walk->n_matrices > MOST_MATRICES)
        return bv_fail(walk->error, BV_ERROR_INPUT, _("The MATLAB file holds too many variables"));
    if (matrix.size == 0)
        return TRUE;
    Element flags_element, name;
    guint32 flags;
    double count;
    if (!take_typed(walk, &matrix, MAT_T_UINT32, &flags_element) ||
        !peek_word(walk, flags_element.offset, &flags))
        return FALSE;
    guint32 class = flags & 0xFF;
    if (flags_element.size != 8 || class < MAT_C_CELL || class > MAT_C_OPAQUE)
        return damaged(walk);
    if (class == MAT_C_OPAQUE) /* it has a layout of its own, which matio passes over too */
        return TRUE;
    if (!count_items(walk, &matrix, &count) || !take_typed(walk, &matrix, MAT_T_INT8, &name))
        return FALSE;
    if (class == MAT_C_CELL || class == MAT_C_FUNCTION)
        return check_children(walk, matrix, count, depth, -1);
    if (class == MAT_C_STRUCT)
        return check_struct(walk, matrix, count, depth, depth == 0 && is_name(walk, name, "EEG"));
    if (class == MAT_C_OBJECT || class == MAT_C_SPARSE)
        return TRUE;
    is_data |= depth == 0 && is_name(walk, name, "data");
    return check_values(walk, matrix, count, is_data && !(flags & COMPLEX_FLAG));
}

/* Copies bytes to `copy`, through `inflater` if there is one. */
static gboolean pour(Walk *walk, Element part, GConverter *inflater, FILE *copy)
{
    guchar in[WINDOW_BYTES], out[4 * WINDOW_BYTES];
    GConverterResult result = G_CONVERTER_CONVERTED;
    gint64 end = ftello(copy) + TAG_BYTES + G_MAXUINT32; /* no element can be larger */
    while ((inflater ? result != G_CONVERTER_FINISHED : part.size > 0) && !ferror(copy)) {
        gsize length = MIN(sizeof in, (gsize)part.size), used = length, made = length;
        if (!bv_file_fetch(walk->layout->file, part.offset, length, in, walk->error))
            return FALSE;
        if (inflater)
            result =
                g_converter_convert(inflater, in, length, out, sizeof out, 0, &used, &made, NULL);
        if (result == G_CONVERTER_ERROR || used + made == 0 || ftello(copy) > end)
            return damaged(walk);
        fwrite(inflater ? out : in, 1, made, copy);
        part.offset += (gint64)used;
        part.size -= (gint64)used;
    }
    return TRUE;
}

static gboolean unpack(Walk *walk)
{
    g_autoptr(BvScratch) copy = bv_scratch_begin(walk->error);
    if (!copy || !pour(walk, (Element){0, 0, HEADER_BYTES}, NULL, copy))
        return FALSE;
    for (Element rest = {0, HEADER_BYTES, walk->layout->file->size - HEADER_BYTES}, part;
         rest.size > 0;) {
        gint64 start = rest.offset;
        if (!take(walk, &rest, &part))
            return FALSE;
        g_autoptr(GZlibDecompressor) inflater = NULL;
        if (part.type == MAT_T_COMPRESSED)
            inflater = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
        else
            part = (Element){0, start, rest.offset - start};
        if (!pour(walk, part, (GConverter *)inflater, copy))
            return FALSE;
    }
    bv_file_unref(walk->layout->file);
    walk->layout->file = bv_scratch_finish(copy, walk->error);
    walk->window_bytes = 0;
    return walk->layout->file != NULL;
}

static gboolean check_variables(Walk *walk, gboolean may_unpack)
{
    for (Element rest = {0, HEADER_BYTES, walk->layout->file->size - HEADER_BYTES}, part;
         rest.size > 0;) {
        if (!take(walk, &rest, &part))
            return FALSE;
        if (part.type == MAT_T_COMPRESSED && may_unpack)
            return unpack(walk) && check_variables(walk, FALSE);
        if (part.type != MAT_T_MATRIX || part.size % 8)
            return damaged(walk);
        if (!check_matrix(walk, part, 0, FALSE))
            return FALSE;
    }
    return TRUE;
}

gboolean bv_mat_layout_read(BvMatLayout *layout, const char *path, GError **error)
{
    *layout = (BvMatLayout){bv_file_open(path, error)};
    Walk walk = {.layout = layout, .error = error};
    char order;
    if (!layout->file || !peek(&walk, HEADER_BYTES - 2, 1, &order))
        return FALSE;
    layout->is_big_endian = order == 'M';
    return check_variables(&walk, TRUE);
}
