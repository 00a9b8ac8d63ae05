#include "base/output.h"

#include "base/drafts.h"
#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#define ACL_ATTRIBUTE "system.posix_acl_access"
#define LARGEST_ACL 4096

static gboolean cannot_write(const char *path, const char *cause, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    return bv_fail(error, BV_ERROR_OUTPUT, _("Cannot write %s: %s"), name, cause);
}

static gboolean may_replace(const char *path, const char *protected_path, GError **error)
{
    GStatBuf target;
    if (g_stat(path, &target) != 0)
        return TRUE;
    if (!S_ISREG(target.st_mode))
        return cannot_write(path, _("it is a folder or a device"), error);
    if (bv_path_same_file(path, protected_path))
        return cannot_write(path, _("it is the recording itself, which is never changed"), error);
    return TRUE;
}

gboolean bv_output_folder_allows(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    GStatBuf around, target;
    if (g_access(folder, W_OK | X_OK) != 0 || g_stat(folder, &around) != 0)
        return FALSE;
    if (g_lstat(path, &target) != 0)
        return TRUE;
    gboolean is_immutable = g_access(path, W_OK) != 0 && errno == EPERM;
    uid_t user = geteuid();
    return !is_immutable && (!(around.st_mode & S_ISVTX) || user == 0 || user == target.st_uid ||
                             user == around.st_uid);
}

/* −1 if the file system has no nameless files, or they could not be given a name. */
static int open_nameless(const char *folder, int mode, char **draft_path)
{
    if (!g_file_test("/proc/self/fd", G_FILE_TEST_IS_DIR))
        return -1;
    int descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (descriptor >= 0)
        *draft_path = g_strdup_printf("/proc/self/fd/%d", descriptor);
    return descriptor;
}

static char *name_draft(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path), *id = g_uuid_string_random();
    g_autofree char *name = g_strdup_printf(".beamview-%.8s-%d", id, (int)getpid());
    char *draft_path = g_build_filename(folder, name, NULL);
    bv_drafts_add(draft_path);
    return draft_path;
}

BvOutput *bv_output_begin_shared(const char *path, const char *protected_path, GError **error)
{
    if (!may_replace(path, protected_path, error))
        return NULL;
    g_autofree char *folder = g_path_get_dirname(path), *draft_path = NULL;
    /* Until it has the permissions of the file that it replaces, nobody else may read it. */
    int mode = g_file_test(path, G_FILE_TEST_EXISTS) ? 0600 : 0666;
    int descriptor = open_nameless(folder, mode, &draft_path);
    gboolean is_named = descriptor < 0;
    if (is_named) {
        draft_path = name_draft(path);
        descriptor = open(draft_path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    }
    if (descriptor < 0) {
        cannot_write(path, g_strerror(errno), error);
        bv_drafts_forget(draft_path);
        return NULL;
    }
    BvOutput *output = g_new(BvOutput, 1);
    *output = (BvOutput){g_strdup(path), g_steal_pointer(&draft_path), fdopen(descriptor, "wb"),
                         is_named};
    return output;
}

BvOutput *bv_output_begin(const char *path, const char *protected_path, GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin_shared(path, protected_path, error);
    if (output && g_access(path, W_OK) != 0 && errno != ENOENT) {
        cannot_write(path, g_strerror(errno), error);
        return NULL;
    }
    return g_steal_pointer(&output);
}

/* As far as this user and the file system can. Another group gets no more than everybody has. */
static void take_permissions(int descriptor, const char *path)
{
    GStatBuf old;
    if (g_stat(path, &old) != 0)
        return;
    gboolean keeps_group = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                           fchown(descriptor, (uid_t)-1, old.st_gid) == 0;
    mode_t mode = old.st_mode & 0777;
    fchmod(descriptor, keeps_group ? mode : (mode & ~S_IRWXG) | (mode & S_IRWXO) << 3);
    char acl[LARGEST_ACL];
    gssize length = getxattr(path, ACL_ATTRIBUTE, acl, sizeof acl);
    if (length > 0)
        fsetxattr(descriptor, ACL_ATTRIBUTE, acl, (gsize)length, 0);
    else
        fremovexattr(descriptor, ACL_ATTRIBUTE); /* the folder's default */
}

/* A link cannot replace a file, so the draft needs a name of its own first. */
static gboolean link_draft(BvOutput *output, GError **error)
{
    g_autofree char *nameless = output->draft_path;
    output->draft_path = name_draft(output->path);
    output->is_named = TRUE;
    return linkat(AT_FDCWD, nameless, AT_FDCWD, output->draft_path, AT_SYMLINK_FOLLOW) == 0 ||
           cannot_write(output->path, g_strerror(errno), error);
}

static gboolean finish_draft(BvOutput *output, GError **error)
{
    if (fflush(output->stream) != 0 || ferror(output->stream) || fsync(fileno(output->stream)) != 0)
        return cannot_write(output->path, g_strerror(errno), error);
    if (!output->is_named && !link_draft(output, error))
        return FALSE;
    take_permissions(fileno(output->stream), output->path);
    return TRUE;
}

gboolean bv_output_set_aside(BvOutput *output, GError **error)
{
    gboolean is_finished = finish_draft(output, error);
    fclose(g_steal_pointer(&output->stream));
    return is_finished;
}

gboolean bv_output_commit(BvOutput *output, GError **error)
{
    if (output->stream && !finish_draft(output, error))
        return FALSE;
    if (g_rename(output->draft_path, output->path) != 0)
        return cannot_write(output->path, g_strerror(errno), error);
    bv_drafts_forget(output->draft_path);
    g_clear_pointer(&output->draft_path, g_free);
    return TRUE;
}

void bv_output_free(BvOutput *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->draft_path && output->is_named) {
        g_unlink(output->draft_path);
        bv_drafts_forget(output->draft_path);
    }
    g_free(output->draft_path);
    g_free(output->path);
    g_free(output);
}

gboolean bv_output_write_all(const char *path, const char *protected_path, GBytes *contents,
                             GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin(path, protected_path, error);
    if (!output)
        return FALSE;
    fwrite(g_bytes_get_data(contents, NULL), 1, g_bytes_get_size(contents), output->stream);
    return bv_output_commit(output, error);
}

gboolean bv_path_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && g_ascii_strcasecmp(dot + 1, extension) == 0;
}

gboolean bv_path_same_file(const char *a, const char *b)
{
    GStatBuf first, second;
    return a && b && g_stat(a, &first) == 0 && g_stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
