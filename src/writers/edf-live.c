/* A finished file, played back into another as a recorder would write it. */
#include "base/error.h"
#include "base/output.h"
#include "writers/edf-writer.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <math.h>
#include <unistd.h>

#define FIELD_BYTES 8
#define HEADER_SIZE_OFFSET 184
#define COUNT_OFFSET 236
#define DURATION_OFFSET 244
#define LONGEST_NAP_US 50000

/* The finished file has no name by the time that it is played, so a kill leaves nothing behind. */
static GMappedFile *rehearse(const BvRecording *recording, const char *path, GError **error)
{
    g_autoptr(BvOutput) scratch = bv_output_begin(path, NULL, error);
    return scratch && bv_output_set_aside(scratch, error) &&
                   bv_edf_write_synthetic(recording, scratch->draft_path, NULL, error)
               ? g_mapped_file_new(scratch->draft_path, FALSE, error)
               : NULL;
}

static double field_of(const char *header, int offset)
{
    g_autofree char *text = g_strndup(header + offset, FIELD_BYTES);
    return g_ascii_strtod(text, NULL);
}

static gboolean set_count(FILE *stream, gint64 count)
{
    g_autofree char *text = g_strdup_printf("%-*" G_GINT64_FORMAT, FIELD_BYTES, count);
    return fflush(stream) == 0 &&
           pwrite(fileno(stream), text, FIELD_BYTES, COUNT_OFFSET) == FIELD_BYTES;
}

/* FALSE if it was stopped. */
static gboolean wait_until(gint64 due_us, const volatile sig_atomic_t *stop)
{
    for (gint64 left; !*stop && (left = due_us - g_get_monotonic_time()) > 0;)
        g_usleep(MIN(left, LONGEST_NAP_US));
    return !*stop;
}

gboolean bv_edf_write_live(const BvRecording *recording, const char *path,
                           const char *protected_path, double speed,
                           const volatile sig_atomic_t *stop, GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin(path, protected_path, error);
    g_autoptr(GMappedFile) finished = output ? rehearse(recording, path, error) : NULL;
    if (!finished)
        return FALSE;
    const char *bytes = g_mapped_file_get_contents(finished);
    gsize header = (gsize)field_of(bytes, HEADER_SIZE_OFFSET),
          count = (gsize)field_of(bytes, COUNT_OFFSET);
    gsize record = (g_mapped_file_get_length(finished) - header) / count, written = 1;
    double record_us = field_of(bytes, DURATION_OFFSET) * 1e6 / speed;

    /* It appears with its first record, so that it can be opened at once. */
    fwrite(bytes, 1, header + record, output->stream);
    gboolean good = set_count(output->stream, -1);
    if (good && !bv_output_commit(output, error))
        return FALSE;
    gint64 start_us = g_get_monotonic_time();
    for (; good && written < count &&
           wait_until(start_us + llround((double)written * record_us), stop);
         written++)
        good = fwrite(bytes + header + written * record, record, 1, output->stream) == 1 &&
               fflush(output->stream) == 0;
    if (good && set_count(output->stream, (gint64)written))
        return TRUE;
    const char *cause = g_strerror(errno);
    g_autofree char *name = g_filename_display_name(path);
    return bv_fail(error, BV_ERROR_OUTPUT, _("Cannot write %s: %s"), name, cause);
}
