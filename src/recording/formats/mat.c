#include "recording/formats/mat.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/formats/mat-hdf5.h"
#include "recording/formats/mat-layout.h"

#include <math.h>
#include <string.h>

#define VERSION_OFFSET 124

struct BvMat {
    mat_t *file;           /* up to version 7 */
    BvMatHdf5 *hdf5;       /* version 7.3 */
    GHashTable *variables; /* matvar_t by name, which may lack their values */
    BvMatLayout layout;    /* empty in version 7.3 */
    BvFile *opened;        /* to see whether it is rewritten under HDF5 */
    gint64 frame_bytes;
};

/* Neither matio nor HDF5 is safe for threads. */
static GRecMutex library_lock;

static void ignore_message(int level, const char *message)
{
}

static void clear_mat(gpointer data)
{
    BvMat *mat = data;
    g_hash_table_unref(mat->variables);
    g_clear_pointer(&mat->file, Mat_Close);
    g_clear_pointer(&mat->hdf5, bv_mat_hdf5_close);
    g_clear_pointer(&mat->layout.file, bv_file_unref);
    g_clear_pointer(&mat->opened, bv_file_unref);
}

void bv_mat_close(BvMat *mat)
{
    g_atomic_rc_box_release_full(mat, clear_mat);
    g_rec_mutex_unlock(&library_lock);
}

static gboolean open_hdf5(BvMat *mat, const char *path, const char *const *wanted, GError **error)
{
    mat->hdf5 = bv_mat_hdf5_open(path, error);
    matvar_t *set = mat->hdf5 ? bv_mat_hdf5_read_set(mat->hdf5, wanted, error) : NULL;
    if (set)
        g_hash_table_insert(mat->variables, (gpointer) "EEG", set);
    return set != NULL;
}

static gboolean open_level_5(BvMat *mat, const char *path, GError **error)
{
    if (!bv_mat_layout_read(&mat->layout, path, error))
        return FALSE;
    g_autofree char *plain_path = g_strdup_printf("/dev/fd/%d", mat->layout.file->descriptor);
    mat->file = Mat_Open(plain_path, MAT_ACC_RDONLY);
    if (!mat->file)
        return bv_fail(error, BV_ERROR_INPUT, _("The MATLAB file is damaged or cut off"));
    for (matvar_t *variable; (variable = Mat_VarReadNextInfo(mat->file));)
        if (variable->name)
            g_hash_table_replace(mat->variables, variable->name, variable);
        else
            Mat_VarFree(variable);
    return TRUE;
}

BvMat *bv_mat_open(const char *path, const char *const *wanted, GError **error)
{
    g_rec_mutex_lock(&library_lock);
    /* Untyped, since the message became const between two releases of matio. */
    Mat_LogInitFunc("beamview", (gpointer)ignore_message);
    g_autoptr(BvMat) mat = g_atomic_rc_box_new0(BvMat);
    mat->variables =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)Mat_VarFree);
    mat->opened = bv_file_open(path, error);
    guchar version[2];
    if (!mat->opened || !bv_file_fetch(mat->opened, VERSION_OFFSET, sizeof version, version, error))
        return NULL;
    gboolean is_open = version[0] + version[1] == MAT_FT_MAT73 >> 8
                           ? open_hdf5(mat, path, wanted, error)
                           : open_level_5(mat, path, error);
    return is_open ? g_steal_pointer(&mat) : NULL;
}

static double length_of(const matvar_t *array)
{
    if (!array || !array->dims || array->rank < 1)
        return 0;
    double length = 1;
    for (int i = 0; i < array->rank; i++)
        length *= (double)array->dims[i];
    return length;
}

gsize bv_mat_struct_length(const matvar_t *array)
{
    gboolean is_struct = array && array->class_type == MAT_C_STRUCT && array->data;
    return is_struct ? (gsize)MIN(length_of(array), G_MAXINT) : 0;
}

matvar_t *bv_mat_member(matvar_t *array, gsize index, const char *name)
{
    return index < bv_mat_struct_length(array) ? Mat_VarGetStructFieldByName(array, name, index)
                                               : NULL;
}

matvar_t *bv_mat_field(const BvMat *mat, const char *name)
{
    matvar_t *set = g_hash_table_lookup(mat->variables, "EEG");
    return set ? bv_mat_member(set, 0, name) : g_hash_table_lookup(mat->variables, name);
}

static gboolean load(const BvMat *mat, matvar_t *value)
{
    return !value->isComplex &&
           (value->data || (mat->file && Mat_VarReadDataAll(mat->file, value) == 0 && value->data));
}

double bv_mat_number(const BvMat *mat, matvar_t *value)
{
    if (length_of(value) != 1 || value->class_type < MAT_C_DOUBLE ||
        value->class_type > MAT_C_UINT64 || !load(mat, value))
        return NAN;
    switch (value->class_type) {
    case MAT_C_DOUBLE:
        return *(double *)value->data;
    case MAT_C_SINGLE:
        return *(float *)value->data;
    case MAT_C_INT8:
        return *(gint8 *)value->data;
    case MAT_C_UINT8:
        return *(guint8 *)value->data;
    case MAT_C_INT16:
        return *(gint16 *)value->data;
    case MAT_C_UINT16:
        return *(guint16 *)value->data;
    case MAT_C_INT32:
        return *(gint32 *)value->data;
    case MAT_C_UINT32:
        return *(guint32 *)value->data;
    default:
        return (double)*(gint64 *)value->data;
    }
}

char *bv_mat_text(const BvMat *mat, matvar_t *value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    double number = bv_mat_number(mat, value), length = length_of(value);
    if (isfinite(number))
        return g_strdup(g_ascii_formatd(digits, sizeof digits, "%.15g", number));
    if (length == 0 || length > BV_MAT_LONGEST_TEXT || value->class_type != MAT_C_CHAR ||
        !load(mat, value))
        return g_strdup("");
    if (value->data_type != MAT_T_UINT16 && value->data_type != MAT_T_UTF16)
        return bv_text_decode_field(value->data, value->nbytes);
    g_autofree char *text =
        g_utf16_to_utf8(value->data, (glong)value->nbytes / 2, NULL, NULL, NULL);
    return text ? bv_text_decode_field(text, strlen(text)) : g_strdup("");
}

/* The array is channels × samples, or channels × samples × epochs. */
static gboolean fetch_frames(gpointer data, gint64 offset, gsize length, void *bytes,
                             GError **error)
{
    BvMat *mat = data;
    g_autoptr(GRecMutexLocker) G_GNUC_UNUSED locker = g_rec_mutex_locker_new(&library_lock);
    matvar_t *array = bv_mat_field(mat, "data");
    gint64 first = offset / mat->frame_bytes, epoch = (gint64)array->dims[1];
    gboolean is_read = bv_mat_hdf5_read_frames(mat->hdf5, first / epoch, first % epoch,
                                               (gint64)length / mat->frame_bytes, bytes);
    return bv_file_check(mat->opened, error) &&
           (is_read || bv_fail(error, BV_ERROR_INPUT, _("The MATLAB file is damaged or cut off")));
}

static void release(gpointer mat)
{
    g_rec_mutex_lock(&library_lock);
    bv_mat_close(mat);
}

static gboolean find_type(guint32 stored, BvRawType *type)
{
    static const guint32 types[] = {[BV_RAW_INT8] = MAT_T_INT8,     [BV_RAW_UINT8] = MAT_T_UINT8,
                                    [BV_RAW_INT16] = MAT_T_INT16,   [BV_RAW_UINT16] = MAT_T_UINT16,
                                    [BV_RAW_INT32] = MAT_T_INT32,   [BV_RAW_FLOAT32] = MAT_T_SINGLE,
                                    [BV_RAW_FLOAT64] = MAT_T_DOUBLE};
    for (*type = 0; *type < G_N_ELEMENTS(types); (*type)++)
        if (types[*type] == stored)
            return TRUE;
    return FALSE;
}

gboolean bv_mat_give_samples(BvMat *mat, BvRaw *raw, GError **error)
{
    const matvar_t *array = bv_mat_field(mat, "data");
    const BvMatLayout *layout = &mat->layout;
    if (length_of(array) == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The recording holds no samples"));
    if (array->rank < 2 || array->rank > 3 || array->dims[0] != (gsize)raw->width ||
        length_of(array) / raw->width > G_MAXINT || array->isComplex ||
        !find_type(layout->file ? layout->data_type : array->data_type, &raw->type))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The data are not an array of numbers with a row for each channel"));
    raw->n_samples = (gint64)length_of(array) / raw->width;
    mat->frame_bytes = (gint64)raw->width * bv_raw_value_bytes(raw->type);
    if (!layout->file) {
        raw->is_big_endian = G_BYTE_ORDER == G_BIG_ENDIAN;
        raw->source = (BvRawSource){g_atomic_rc_box_acquire(mat), fetch_frames, release};
        return TRUE;
    }
    raw->file = bv_file_ref(layout->file);
    raw->offset = layout->data_offset;
    raw->is_big_endian = layout->is_big_endian;
    return raw->n_samples * mat->frame_bytes <= layout->data_bytes ||
           bv_fail(error, BV_ERROR_INPUT, _("The MATLAB file is damaged or cut off"));
}
