#include "recording/file-watch.h"

#include "recording/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct BvFileWatch {
    char *path;
    int entry;         /* on the name itself, which may be a link or a folder; −1 if it is gone */
    GHashTable *files; /* from path to BvFile */
};

static void add_file(BvFileWatch *watch, const char *path)
{
    BvFile *file = bv_file_open(path, NULL);
    if (file)
        g_hash_table_insert(watch->files, g_strdup(path), file);
}

BvFileWatch *bv_file_watch_new(const char *path, const GPtrArray *companions)
{
    BvFileWatch *watch = g_atomic_rc_box_new(BvFileWatch);
    *watch = (BvFileWatch){
        g_strdup(path), open(path, O_PATH | O_NOFOLLOW | O_CLOEXEC),
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)bv_file_unref)};
    add_file(watch, path);
    for (guint i = 0; companions && i < companions->len; i++)
        add_file(watch, companions->pdata[i]);
    return watch;
}

BvFileWatch *bv_file_watch_ref(BvFileWatch *watch)
{
    return g_atomic_rc_box_acquire(watch);
}

static void clear_watch(gpointer data)
{
    BvFileWatch *watch = data;
    if (watch->entry >= 0)
        close(watch->entry);
    g_hash_table_unref(watch->files);
    g_free(watch->path);
}

void bv_file_watch_unref(BvFileWatch *watch)
{
    g_atomic_rc_box_release_full(watch, clear_watch);
}

static gboolean is_at(const BvFileWatch *watch, const char *path)
{
    struct stat held, named;
    return fstat(watch->entry, &held) == 0 && lstat(path, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

/* Desktops, NFS and FUSE all delete a file by renaming it. */
static gboolean is_discarded(const char *path)
{
    return g_regex_match_simple("/\\.?Trash[^/]*/([0-9]+/)?files/|/\\.[^/]*$", path, G_REGEX_RAW,
                                0);
}

char *bv_file_watch_new_path(const BvFileWatch *watch)
{
    const BvFile *file = g_hash_table_lookup(watch->files, watch->path);
    if (watch->entry < 0 || is_at(watch, watch->path) || (file && !bv_file_check(file, NULL)))
        return NULL;
    g_autofree char *link = g_strdup_printf("/proc/self/fd/%d", watch->entry);
    g_autofree char *path = g_file_read_link(link, NULL);
    return path && is_at(watch, path) && !is_discarded(path) ? g_steal_pointer(&path) : NULL;
}

static gboolean has_changed(gpointer path, gpointer file, gpointer unused)
{
    return bv_file_current_size(file, path, NULL) < ((BvFile *)file)->size ||
           !bv_file_check(file, NULL);
}

BvFate bv_file_watch_fate(const BvFileWatch *watch)
{
    g_autofree char *new_path = bv_file_watch_new_path(watch);
    if (new_path)
        return BV_FATE_MOVED;
    if (!g_file_test(watch->path, G_FILE_TEST_EXISTS))
        return BV_FATE_VANISHED;
    return g_hash_table_find(watch->files, has_changed, NULL) ? BV_FATE_REPLACED
                                                              : BV_FATE_UNCHANGED;
}
