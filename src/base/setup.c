#include "base/setup.h"

#include "install-folders.h"

#include <cblas.h>
#include <glib/gi18n-lib.h>
#include <locale.h>
#include <malloc.h>

#define LARGEST_KEPT_BYTES (32 << 20) /* the most that glibc allows */
#define KEPT_BYTES (256 << 20)        /* enough for a page of 256 channels at 2 kHz */
#define GROWTH_BYTES (16 << 20)       /* each step of a heap stalls the other threads */

#define DEEPEST_PROGRAM 2 /* in a build tree: tests/app/ */

static char *program_folder(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    return g_path_get_dirname(program ? program : "");
}

/* The threads that OpenBLAS starts as it loads spin for a tenth of a second, which is most of a
 * command. Its builds without threads lack this function, and no header declares it. */
extern int blas_thread_shutdown_(void) __attribute__((weak));

/* NULL unless the program lies in one. */
static char *in_build_tree(const char *name)
{
    g_autofree char *folder = program_folder();
    for (int depth = 1; depth <= DEEPEST_PROGRAM && strchr(folder, '/'); depth++) {
        *strrchr(folder, '/') = 0;
        g_autofree char *sign = g_build_filename(folder, "meson-info", NULL);
        if (g_file_test(sign, G_FILE_TEST_IS_DIR))
            return g_build_filename(folder, name, NULL);
    }
    return NULL;
}

/* The prefix is found from the program, so an installed tree can be moved. */
static char *in_prefix(const char *name)
{
    g_autofree char *folder = program_folder();
    if (!g_str_has_suffix(folder, "/" BV_INSTALL_BINDIR))
        return g_canonicalize_filename(name, BV_INSTALL_PREFIX);
    folder[strlen(folder) - strlen(BV_INSTALL_BINDIR)] = 0;
    return g_canonicalize_filename(name, folder);
}

static char *own_folder(const char *built, const char *installed)
{
    char *folder = in_build_tree(built);
    return folder ? folder : in_prefix(installed);
}

char *bv_schema_folder(void)
{
    return own_folder("data", BV_INSTALL_DATADIR "/glib-2.0/schemas");
}

void bv_setup(void)
{
    g_autofree char *translations = own_folder("po", BV_INSTALL_LOCALEDIR);
    setlocale(LC_ALL, "");
    /* The same text goes to the window and into figures, and commas part the numbers of a place. */
    setlocale(LC_NUMERIC, "C");
    bindtextdomain(GETTEXT_PACKAGE, translations);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* OpenBLAS's own threads slow matrices as small as ours. */
    openblas_set_num_threads(1);
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
#ifdef M_TRIM_THRESHOLD
    /* Each page frees and takes megabytes, and faulting them in anew costs more than drawing. */
    mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT_BYTES);
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    mallopt(M_TOP_PAD, GROWTH_BYTES);
#endif
}

void bv_use_english(void)
{
    setlocale(LC_MESSAGES, "C"); /* in which gettext ignores LANGUAGE too */
}
