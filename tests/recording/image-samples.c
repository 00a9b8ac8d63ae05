#include "recording/image-samples.h"

#include <gio/gio.h>
#include <math.h>
#include <string.h>

/* Where the fields lie in each version, and how wide its integers and reals are. */
typedef struct {
    gsize size, magic, datatype, dim, pixdim, vox_offset, qform_code, qoffset, srow;
    gsize dim_bytes, code_bytes, real_bytes;
} Layout;

static const Layout layouts[] = {{348, 344, 70, 40, 76, 108, 252, 268, 280, 2, 2, 4},
                                 {540, 4, 12, 16, 104, 168, 344, 376, 400, 8, 4, 8}};

static void put_integer(GString *bytes, Nifti kind, gsize at, gsize width, guint64 value)
{
    for (gsize i = 0; i < width; i++)
        bytes->str[at + (kind.is_big_endian ? width - 1 - i : i)] = (char)(value >> 8 * i);
}

static void put_real(GString *bytes, Nifti kind, gsize first, gsize index, double value)
{
    gsize width = layouts[kind.is_version_2].real_bytes;
    union {
        float real;
        guint32 bits;
    } narrow = {(float)value};
    union {
        double real;
        guint64 bits;
    } wide = {value};
    put_integer(bytes, kind, first + index * width, width, width == 4 ? narrow.bits : wide.bits);
}

static void put_header(GString *bytes, Nifti kind, double step)
{
    const Layout *at = &layouts[kind.is_version_2];
    put_integer(bytes, kind, 0, 4, at->size);
    memcpy(bytes->str + at->magic, kind.is_version_2 ? "n+2\0\r\n\32\n" : "n+1",
           kind.is_version_2 ? 8 : 4);
    put_integer(bytes, kind, at->datatype, 2, 4); /* 16-bit integers */
    put_integer(bytes, kind, at->datatype + 2, 2, 16);
    put_integer(bytes, kind, at->dim, at->dim_bytes, 3);
    if (kind.is_version_2)
        put_integer(bytes, kind, at->vox_offset, 8, at->size + 4);
    else
        put_real(bytes, kind, at->vox_offset, 0, (double)at->size + 4);
    put_integer(bytes, kind, at->qform_code, at->code_bytes, kind.has_qform);
    put_integer(bytes, kind, at->qform_code + at->code_bytes, at->code_bytes, !kind.has_no_sform);
    for (gsize axis = 0; axis < 3; axis++) {
        double way = axis == 0 && kind.runs_leftwards ? -1 : 1;
        put_integer(bytes, kind, at->dim + (axis + 1) * at->dim_bytes, at->dim_bytes, kind.side);
        put_real(bytes, kind, at->pixdim, axis + 1, step);
        put_real(bytes, kind, at->qoffset, axis, -100);
        put_real(bytes, kind, at->srow, 5 * axis, way * step);
        put_real(bytes, kind, at->srow, 4 * axis + 3, way * -100);
    }
}

static void compress(GString *bytes)
{
    g_autoptr(GZlibCompressor) zlib = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    g_autofree char *plain = g_memdup2(bytes->str, bytes->len);
    gsize taken, written;
    GConverterResult result =
        g_converter_convert(G_CONVERTER(zlib), plain, bytes->len, bytes->str, bytes->len,
                            G_CONVERTER_INPUT_AT_END, &taken, &written, NULL);
    g_assert_cmpint(result, ==, G_CONVERTER_FINISHED);
    g_string_truncate(bytes, written);
}

GString *make_nifti(Nifti kind)
{
    kind.side = kind.side ? kind.side : 40;
    gsize side = kind.side, start = layouts[kind.is_version_2].size + 4;
    double step = 200.0 / kind.side;
    GString *bytes = g_string_set_size(g_string_new(NULL), start + 2 * side * side * side);
    memset(bytes->str, 0, bytes->len);
    put_header(bytes, kind, step);
    for (gsize i = 0; i < side * side * side; i++) {
        gsize column = i % side, row = i / side % side, slice = i / side / side;
        double x = ((double)column * step - 100) * (kind.runs_leftwards ? -1 : 1),
               across = hypot((double)row * step - 100, (double)slice * step - 100);
        put_integer(bytes, kind, start + 2 * i, 2,
                    hypot(x + 40, across) < 20 ? 1024
                    : hypot(x, across) < 85    ? 511
                                               : 0);
    }
    if (kind.is_compressed)
        compress(bytes);
    return bytes;
}
