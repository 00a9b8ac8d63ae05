#include "recording/formats/mat.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/formats/mat-layout.h"

#include <math.h>
#include <string.h>

#define VERSION_OFFSET 124
#define LONGEST_TEXT 65536

struct BvMat {
    mat_t *file;
    GHashTable *variables; /* matvar_t by name, without their values */
    BvMatLayout layout;    /* empty in version 7.3, which is HDF5 */
    BvFile *opened;        /* to see whether it is rewritten under HDF5 */
    gint64 frame_bytes;
};

/* HDF5, under matio, is not safe for threads. */
static GRecMutex library_lock;

static void ignore_message(int level, char *message)
{
}

static void clear_mat(gpointer data)
{
    BvMat *mat = data;
    g_hash_table_unref(mat->variables);
    g_clear_pointer(&mat->file, Mat_Close);
    g_clear_pointer(&mat->layout.file, bv_file_unref);
    g_clear_pointer(&mat->opened, bv_file_unref);
}

void bv_mat_close(BvMat *mat)
{
    g_atomic_rc_box_release_full(mat, clear_mat);
    g_rec_mutex_unlock(&library_lock);
}

/* The path to give matio. */
static char *prepare(BvMat *mat, const char *path, GError **error)
{
    g_autoptr(BvFile) file = bv_file_open(path, error);
    guchar version[2];
    if (!file || !bv_file_fetch(file, VERSION_OFFSET, sizeof version, version, error))
        return NULL;
    mat->opened = bv_file_ref(file);
    if (version[0] + version[1] == MAT_FT_MAT73 >> 8)
        return g_strdup(path);
    return bv_mat_layout_read(&mat->layout, path, error)
               ? g_strdup_printf("/dev/fd/%d", mat->layout.file->descriptor)
               : NULL;
}

BvMat *bv_mat_open(const char *path, GError **error)
{
    g_rec_mutex_lock(&library_lock);
    Mat_LogInitFunc("beamview", ignore_message);
    g_autoptr(BvMat) mat = g_atomic_rc_box_new0(BvMat);
    mat->variables =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)Mat_VarFree);
    g_autofree char *plain_path = prepare(mat, path, error);
    if (!plain_path)
        return NULL;
    mat->file = Mat_Open(plain_path, MAT_ACC_RDONLY);
    if (!mat->file)
        return bv_refuse(error, _("The MATLAB file is damaged or cut off"));
    for (matvar_t *variable; (variable = Mat_VarReadNextInfo(mat->file));)
        if (variable->name)
            g_hash_table_replace(mat->variables, variable->name, variable);
        else
            Mat_VarFree(variable);
    return g_steal_pointer(&mat);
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
           (value->data || (Mat_VarReadDataAll(mat->file, value) == 0 && value->data));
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
    if (length == 0 || length > LONGEST_TEXT || value->class_type != MAT_C_CHAR ||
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
    int start[] = {0, (int)(first % epoch), (int)(first / epoch)}, stride[] = {1, 1, 1};
    int edge[] = {(int)array->dims[0], (int)((gint64)length / mat->frame_bytes), 1};
    int status = Mat_VarReadData(mat->file, array, bytes, start, stride, edge);
    return bv_file_check(mat->opened, error) &&
           (status == 0 ||
            bv_fail(error, BV_ERROR_INPUT, _("The MATLAB file is damaged or cut off")));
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
