/* A struct is a group. In an array of structs each member is a dataset of references, one for each
 * element. Dimensions are in the reverse of MATLAB's order. */
#include "recording/formats/mat-hdf5.h"

#include "base/error.h"
#include "recording/formats/mat.h"

#include <hdf5.h>

#define DEEPEST 3 /* EEG.chaninfo.nodatchans; links may form a loop */
#define OBJECT_CACHE_BYTES (128 << 10)
#define CHUNK_CACHE_BYTES (32 << 20)
#define CHUNK_CACHE_SLOTS 10007

struct BvMatHdf5 {
    hid_t file, samples;
};

typedef struct {
    const char *const *wanted;
    gboolean is_damaged;
    gsize longest; /* of the arrays of structs */
} Walk;

typedef hid_t Handle;

static void close_handle(Handle handle)
{
    if (handle >= 0)
        H5Idec_ref(handle);
}
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(Handle, close_handle, H5I_INVALID_HID)

/* The library prints its errors otherwise, and keeps this setting for each thread. */
static void silence(void)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

static herr_t note_truncation(unsigned depth, const H5E_error2_t *cause, void *is_cut_off)
{
    *(gboolean *)is_cut_off |= cause->min_num == H5E_TRUNCATED;
    return 0;
}

/* Each value is read once, so a cache that grows with the file only slows it down. */
static void keep_cache_small(hid_t access)
{
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    H5Pget_mdc_config(access, &cache);
    cache.set_initial_size = TRUE;
    cache.initial_size = cache.min_size = cache.max_size = OBJECT_CACHE_BYTES;
    H5Pset_mdc_config(access, &cache);
}

BvMatHdf5 *bv_mat_hdf5_open(const char *path, GError **error)
{
    silence();
    g_auto(Handle) access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(access, FALSE, TRUE);
    H5Pset_cache(access, 0, CHUNK_CACHE_SLOTS, CHUNK_CACHE_BYTES, 0);
    keep_cache_small(access);
    BvMatHdf5 opened = {H5Fopen(path, H5F_ACC_RDONLY, access), H5I_INVALID_HID};
    if (opened.file >= 0)
        return g_memdup2(&opened, sizeof opened);
    gboolean is_cut_off = FALSE;
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_truncation, &is_cut_off);
    return bv_refuse(error, "%s",
                     is_cut_off ? _("The file is cut off")
                                : _("The MATLAB file is damaged or cut off"));
}

void bv_mat_hdf5_close(BvMatHdf5 *file)
{
    close_handle(file->samples);
    close_handle(file->file);
    g_free(file);
}

static Handle open_member(Walk *walk, hid_t group, const char *name)
{
    htri_t exists = H5Lexists(group, name, H5P_DEFAULT);
    hid_t member = exists > 0 ? H5Oopen(group, name, H5P_DEFAULT) : H5I_INVALID_HID;
    walk->is_damaged |= exists != 0 && member < 0;
    return member;
}

static gboolean is_text(hid_t dataset)
{
    char name[8] = {0};
    g_auto(Handle) attribute = H5Aopen(dataset, "MATLAB_class", H5P_DEFAULT);
    g_auto(Handle) type = H5Aget_type(attribute);
    return H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 &&
           H5Aget_storage_size(attribute) < sizeof name && H5Aread(attribute, type, name) >= 0 &&
           g_str_equal(name, "char");
}

static gboolean read_all(Walk *walk, hid_t dataset, hid_t type, void *values)
{
    walk->is_damaged |= H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0;
    return !walk->is_damaged;
}

/* NULL for what is neither text nor real numbers, and for an empty array, which has rank 1. */
static matvar_t *read_array(Walk *walk, hid_t dataset)
{
    g_auto(Handle) space = H5Dget_space(dataset), type = H5Dget_type(dataset);
    H5T_class_t class = H5Tget_class(type);
    hsize_t reversed[H5S_MAX_RANK];
    size_t dims[H5S_MAX_RANK];
    int rank = H5Sget_simple_extent_dims(space, reversed, NULL);
    if (rank < 2 || (class != H5T_INTEGER && class != H5T_FLOAT))
        return NULL;
    double length = 1;
    for (int i = 0; i < rank; i++) {
        dims[i] = reversed[rank - 1 - i];
        length *= (double)dims[i];
    }
    if (class == H5T_INTEGER && is_text(dataset)) {
        if (length == 0 || length > BV_MAT_LONGEST_TEXT)
            return NULL;
        g_autofree guint16 *letters = g_new(guint16, (gsize)length);
        return read_all(walk, dataset, H5T_NATIVE_UINT16, letters)
                   ? Mat_VarCreate(NULL, MAT_C_CHAR, MAT_T_UINT16, rank, dims, letters, 0)
                   : NULL;
    }
    double number;
    gboolean has_value = length == 1 && read_all(walk, dataset, H5T_NATIVE_DOUBLE, &number);
    return Mat_VarCreate(NULL, MAT_C_DOUBLE, MAT_T_DOUBLE, rank, dims, has_value ? &number : NULL,
                         0);
}

/* −1 unless it is a member of an array of structs. A cell has references too, but names a class. */
static gssize count_elements(hid_t member)
{
    if (H5Iget_type(member) != H5I_DATASET || H5Aexists(member, "MATLAB_class") > 0)
        return -1;
    g_auto(Handle) space = H5Dget_space(member), type = H5Dget_type(member);
    return H5Tget_class(type) == H5T_REFERENCE ? H5Sget_simple_extent_npoints(space) : -1;
}

static void read_elements(Walk *walk, hid_t member, gsize count, matvar_t *array, gsize field)
{
    g_autofree hobj_ref_t *references = g_new(hobj_ref_t, count);
    read_all(walk, member, H5T_STD_REF_OBJ, references);
    for (gsize i = 0; i < count && !walk->is_damaged; i++) {
        g_auto(Handle) value = H5Rdereference2(member, H5P_DEFAULT, H5R_OBJECT, &references[i]);
        walk->is_damaged |= value < 0;
        matvar_t *read = H5Iget_type(value) == H5I_DATASET ? read_array(walk, value) : NULL;
        if (read)
            Mat_VarSetStructFieldByIndex(array, field, i, read);
    }
}

/* The successor of this function is not in Debian 12. */
static matvar_t *new_struct(size_t *dims, const GPtrArray *names)
{
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
        return Mat_VarCreateStruct(NULL, 2, dims, (const char **)names->pdata, names->len);
    G_GNUC_END_IGNORE_DEPRECATIONS
}

static matvar_t *read_struct(Walk *walk, hid_t group, int depth)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    gssize count = -1;
    for (const char *const *name = walk->wanted; *name; name++) {
        g_auto(Handle) member = open_member(walk, group, *name);
        if (member < 0)
            continue;
        g_ptr_array_add(names, (gpointer)*name);
        count = MAX(count, count_elements(member));
    }
    size_t dims[] = {1, count < 0 ? 1 : (size_t)count};
    walk->longest = MAX(walk->longest, dims[1]);
    if (dims[1] == 0 || walk->longest > BV_MAX_ANNOTATIONS)
        return NULL;
    matvar_t *array = new_struct(dims, names);
    for (guint field = 0; array && field < names->len; field++) {
        g_auto(Handle) member = open_member(walk, group, names->pdata[field]);
        matvar_t *value = NULL;
        if (count >= 0 && count_elements(member) == count)
            read_elements(walk, member, dims[1], array, field);
        else if (count >= 0)
            walk->is_damaged = TRUE;
        else if (H5Iget_type(member) == H5I_DATASET)
            value = read_array(walk, member);
        else if (depth < DEEPEST)
            value = read_struct(walk, member, depth + 1);
        if (value)
            Mat_VarSetStructFieldByIndex(array, field, 0, value);
    }
    return array;
}

matvar_t *bv_mat_hdf5_read_set(BvMatHdf5 *file, const char *const *wanted, GError **error)
{
    Walk walk = {wanted};
    g_auto(Handle) nested = open_member(&walk, file->file, "EEG");
    hid_t group = H5Iget_type(nested) == H5I_GROUP ? nested : file->file;
    file->samples = open_member(&walk, group, "data");
    matvar_t *set = read_struct(&walk, group, 1);
    if (bv_limit_annotations(walk.longest, error) &&
        ((set && !walk.is_damaged) ||
         bv_fail(error, BV_ERROR_INPUT, _("The MATLAB file is damaged or cut off"))))
        return set;
    Mat_VarFree(set);
    return NULL;
}

gboolean bv_mat_hdf5_read_frames(const BvMatHdf5 *file, gint64 epoch, gint64 first, gint64 count,
                                 double *values)
{
    silence();
    g_auto(Handle) space = H5Dget_space(file->samples);
    hsize_t dims[H5S_MAX_RANK];
    int rank = H5Sget_simple_extent_dims(space, dims, NULL);
    if (rank != 2 && rank != 3)
        return FALSE;
    const hsize_t start[] = {epoch, first, 0}, size[] = {1, count, dims[rank - 1]};
    int absent = 3 - rank;
    g_auto(Handle) memory = H5Screate_simple(rank, size + absent, NULL);
    return H5Sselect_hyperslab(space, H5S_SELECT_SET, start + absent, NULL, size + absent, NULL) >=
               0 &&
           H5Dread(file->samples, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values) >= 0;
}
