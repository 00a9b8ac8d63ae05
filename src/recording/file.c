#include "recording/file.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define N_SPOTS 16
#define SPOT_BYTES 512
#define RESTATED_BYTES 256 /* at the start, where a recorder keeps its count up to date */
/* A file's times advance in ticks, so they do not show a second write within the same tick. */
#define TICK_US 20000

/* Bytes from all through a file, which tell a rewrite from a touch or from growth. */
struct BvWitness {
    guchar spots[N_SPOTS][SPOT_BYTES];
    gsize trusted_stamp; /* of the file when they last agreed; atomic */
};

static gboolean read_bytes(const BvFile *file, gint64 offset, gsize length, void *bytes,
                           GError **error)
{
    for (gsize done = 0; done < length;) {
        gint64 at = offset + (gint64)done;
        gssize got = pread(file->descriptor, (char *)bytes + done, length - done, at);
        if (got == 0 && offset + (gint64)length > file->size)
            return bv_fail(error, BV_ERROR_INPUT, _("The file is cut off"));
        if (got == 0)
            return bv_fail(error, BV_ERROR_INPUT,
                           _("The file has become shorter since it was opened"));
        if (got < 0 && errno != EINTR)
            return bv_fail(error, BV_ERROR_INPUT, _("The file cannot be read: %s"),
                           g_strerror(errno));
        done += MAX(got, 0);
    }
    return TRUE;
}

/* Those that lie within the first `size` bytes, which must be half of them: the first few may be
 * in a header that another recording has too. Gives their number, or −1. */
static int read_spots(const BvFile *file, gint64 size, guchar spots[N_SPOTS][SPOT_BYTES],
                      GError **error)
{
    gint64 span = file->size - RESTATED_BYTES, length = MIN(span, SPOT_BYTES);
    int count = (int)CLAMP((span + SPOT_BYTES - 1) / SPOT_BYTES, 0, N_SPOTS);
    for (int i = 0; i < count; i++) {
        gint64 offset = RESTATED_BYTES + (span - length) * i / MAX(count - 1, 1);
        if (offset + length > size && 2 * i >= count)
            return i;
        if (!read_bytes(file, offset, (gsize)length, spots[i], error))
            return -1;
    }
    return count;
}

/* 0 if it cannot be trusted yet. */
static gsize stamp_of(const struct stat *status)
{
    gint64 changed_us = status->st_ctim.tv_sec * G_USEC_PER_SEC + status->st_ctim.tv_nsec / 1000;
    return ABS(g_get_real_time() - changed_us) < TICK_US
               ? 0
               : (gsize)changed_us * 31 + (gsize)status->st_mtim.tv_nsec + (gsize)status->st_size;
}

gboolean bv_file_check(const BvFile *file, GError **error)
{
    struct stat status;
    if (!file->witness || fstat(file->descriptor, &status) != 0)
        return TRUE;
    gsize stamp = stamp_of(&status);
    if (stamp && stamp == (gsize)g_atomic_pointer_get(&file->witness->trusted_stamp))
        return TRUE;
    guchar spots[N_SPOTS][SPOT_BYTES] = {0};
    int count = read_spots(file, status.st_size, spots, error);
    if (count < 0)
        return FALSE;
    if (memcmp(spots, file->witness->spots, (gsize)count * SPOT_BYTES) != 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The file has been replaced by another"));
    g_atomic_pointer_set(&file->witness->trusted_stamp, stamp);
    return TRUE;
}

static void close_file(gpointer data)
{
    const BvFile *file = data;
    if (file->descriptor >= 0)
        close(file->descriptor);
    g_free(file->witness);
}

BvFile *bv_file_open(const char *path, GError **error)
{
    g_autoptr(BvFile) file = g_atomic_rc_box_new0(BvFile);
    /* Without O_NONBLOCK a named pipe would wait for a writer. */
    file->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return bv_refuse(error, "%s", g_strerror(errno));
    if (!S_ISREG(status.st_mode))
        return bv_refuse(error, _("This is a folder or a device, not a recording"));
    file->size = status.st_size;
    file->witness = g_new0(BvWitness, 1);
    file->witness->trusted_stamp = stamp_of(&status);
    /* A spot that cannot be read is no reason to refuse the rest. */
    if (read_spots(file, file->size, file->witness->spots, NULL) < 0)
        g_clear_pointer(&file->witness, g_free);
    return g_steal_pointer(&file);
}

BvFile *bv_file_ref(BvFile *file)
{
    return g_atomic_rc_box_acquire(file);
}

void bv_file_unref(BvFile *file)
{
    g_atomic_rc_box_release_full(file, close_file);
}

gboolean bv_file_fetch(const BvFile *file, gint64 offset, gsize length, void *bytes, GError **error)
{
    /* In this order, so that a rewrite during the read is seen. */
    return read_bytes(file, offset, length, bytes, error) && bv_file_check(file, error);
}

gint64 bv_file_current_size(const BvFile *file, const char *path, GError **error)
{
    struct stat held, named;
    if (fstat(file->descriptor, &held) != 0 || stat(path, &named) != 0)
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT, _("The file has vanished: %s"),
                    g_strerror(errno));
    else if (held.st_dev != named.st_dev || held.st_ino != named.st_ino)
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT, _("The file has been replaced by another"));
    else
        return held.st_size;
    return -1;
}

static gpointer no_scratch(const char *cause, GError **error)
{
    return bv_refuse(error, _("This format needs a temporary file, which cannot be written: %s"),
                     cause);
}

BvScratch *bv_scratch_begin(GError **error)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "beamview-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);
    if (descriptor < 0)
        return no_scratch(g_strerror(errno), error);
    unlink(path);
    return fdopen(descriptor, "w+b");
}

BvFile *bv_scratch_finish(BvScratch *scratch, GError **error)
{
    if (fflush(scratch) != 0 || ferror(scratch))
        return no_scratch(g_strerror(errno), error);
    g_autoptr(BvFile) file = g_atomic_rc_box_new0(BvFile);
    *file = (BvFile){fcntl(fileno(scratch), F_DUPFD_CLOEXEC, 0), ftello(scratch)};
    return file->descriptor >= 0 ? g_steal_pointer(&file) : no_scratch(g_strerror(errno), error);
}

gboolean bv_blame_file(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_prefix_error(error, "%s: ", name);
    return FALSE;
}

char *bv_file_beside(const char *path, const char *name)
{
    for (const char *slash; (slash = strpbrk(name, "/\\"));)
        name = slash + 1;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *found = g_build_filename(folder, name, NULL);
    if (g_file_test(found, G_FILE_TEST_IS_REGULAR))
        return g_steal_pointer(&found);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *entry; listing && (entry = g_dir_read_name(listing));)
        if (g_ascii_strcasecmp(entry, name) == 0)
            return g_build_filename(folder, entry, NULL);
    return NULL;
}

char *bv_file_sibling(const char *path, const char *extension)
{
    g_autofree char *stem = g_path_get_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot)
        *dot = 0;
    g_autofree char *name = g_strconcat(stem, ".", extension, NULL);
    return bv_file_beside(path, name);
}
