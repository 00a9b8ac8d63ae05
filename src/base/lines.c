#include "base/lines.h"

#include "base/error.h"
#include "base/text.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <string.h>

#define CHUNK_BYTES 65536
#define PEEKED_BYTES 1024

struct BvLines {
    GInputStream *stream;
    GError *failure;
    GString *line;
    int longest_mb;
    guint number;
    gboolean after_return;
    const char *guess;
    gsize at, end;
    char chunk[CHUNK_BYTES];
};

/* By the byte-order mark, or else by the zeros in Latin letters. NULL for encodings of bytes. */
static const char *wide_encoding(const guchar *start, gsize length)
{
    if (length < 4)
        return NULL;
    if (memcmp(start, "\xFF\xFE\0\0", 4) == 0 || memcmp(start, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32";
    if (memcmp(start, "\xFF\xFE", 2) == 0 || memcmp(start, "\xFE\xFF", 2) == 0)
        return "UTF-16";
    gsize letters[2] = {0}, pairs = MIN(length / 2, 8);
    for (gsize i = 0; i < 2 * pairs; i++)
        letters[i % 2] += !start[i ^ 1] && (g_ascii_isprint(start[i]) || g_ascii_isspace(start[i]));
    return letters[0] == pairs ? "UTF-16LE" : letters[1] == pairs ? "UTF-16BE" : NULL;
}

gboolean bv_lines_recognise(const guchar *start, gsize length)
{
    if (wide_encoding(start, length))
        return TRUE;
    while (length > 1 && (start[length - 1] == 0 || start[length - 1] == 0x1A))
        length--; /* padding, and the end mark of DOS */
    for (gsize i = 0; i < length; i++)
        if (start[i] < ' ' && !g_ascii_isspace(start[i]))
            return FALSE;
    return TRUE;
}

static GInputStream *open_decoded(const char *path, GError **error)
{
    g_autoptr(GFile) file = g_vfs_get_file_for_path(g_vfs_get_local(), path);
    g_autoptr(GInputStream) stream = (GInputStream *)g_file_read(file, NULL, error);
    guchar start[16];
    gsize length;
    if (!stream || !g_input_stream_read_all(stream, start, sizeof start, &length, NULL, error) ||
        !g_seekable_seek(G_SEEKABLE(stream), 0, G_SEEK_SET, NULL, error))
        return NULL;
    const char *encoding = wide_encoding(start, length);
    if (!encoding)
        return g_steal_pointer(&stream);
    g_autoptr(GCharsetConverter) converter = g_charset_converter_new("UTF-8", encoding, error);
    return converter ? g_converter_input_stream_new(stream, G_CONVERTER(converter)) : NULL;
}

BvLines *bv_lines_open(const char *path, int longest_line_mb, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return bv_refuse(error, "%s", g_strerror(errno));
    if (!S_ISREG(status.st_mode))
        return bv_refuse(error, _("This is a folder or a device, not a file"));
    g_autoptr(GError) cause = NULL;
    GInputStream *stream = open_decoded(path, &cause);
    if (!stream)
        return bv_refuse(error, _("The file cannot be read: %s"), cause->message);
    BvLines *lines = g_new0(BvLines, 1);
    lines->stream = stream;
    lines->line = g_string_new(NULL);
    lines->longest_mb = longest_line_mb;
    return lines;
}

void bv_lines_free(BvLines *lines)
{
    g_object_unref(lines->stream);
    g_clear_error(&lines->failure);
    g_string_free(lines->line, TRUE);
    g_free(lines);
}

/* Keeps what is still unread. FALSE if there is no more. */
static gboolean refill(BvLines *lines)
{
    memmove(lines->chunk, lines->chunk + lines->at, lines->end - lines->at);
    lines->end -= lines->at;
    lines->at = 0;
    g_autoptr(GError) cause = NULL;
    gssize got = g_input_stream_read(lines->stream, lines->chunk + lines->end,
                                     CHUNK_BYTES - lines->end, NULL, &cause);
    if (got < 0)
        return bv_fail(&lines->failure, BV_ERROR_INPUT, _("The file cannot be read: %s"),
                       cause->message);
    lines->end += got;
    return got > 0;
}

/* The bytes up to the next LF, CR or CRLF. */
static gboolean gather(BvLines *lines)
{
    g_string_truncate(lines->line, 0);
    lines->number++;
    while (lines->at < lines->end || refill(lines)) {
        lines->at += lines->after_return && lines->chunk[lines->at] == '\n';
        lines->after_return = FALSE;
        gsize from = lines->at, to = from;
        while (to < lines->end && lines->chunk[to] != '\n' && lines->chunk[to] != '\r')
            to++;
        if (lines->line->len + (to - from) >= (gsize)lines->longest_mb << 20)
            return bv_fail(&lines->failure, BV_ERROR_INPUT,
                           _("Line %u is longer than %d MB, which is the limit"), lines->number,
                           lines->longest_mb);
        g_string_append_len(lines->line, lines->chunk + from, (gssize)(to - from));
        lines->at = MIN(to + 1, lines->end);
        if (to < lines->end) {
            lines->after_return = lines->chunk[to] == '\r';
            return TRUE;
        }
    }
    return lines->line->len > 0 && !lines->failure;
}

static void tidy(BvLines *lines)
{
    GString *line = lines->line;
    gboolean is_ascii = TRUE;
    for (char *c = line->str; c < line->str + line->len; c++) {
        is_ascii &= (guchar)*c < 0x80;
        if ((guchar)*c < ' ' && *c != '\t')
            *c = ' ';
    }
    if (is_ascii)
        return;
    g_autofree char *decoded = bv_text_decode(line->str, line->len, &lines->guess);
    g_string_truncate(line, 0);
    for (const char *c = decoded; *c; c = g_utf8_next_char(c)) {
        gunichar letter = g_utf8_get_char(c);
        /* No-break and zero-width spaces come along when text is pasted. */
        if (letter != 0x200B && letter != 0xFEFF)
            g_string_append_unichar(line, letter == 0xA0 ? ' ' : letter);
    }
}

char *bv_lines_next(BvLines *lines)
{
    while (!lines->failure && gather(lines)) {
        tidy(lines);
        if (lines->line->str[strspn(lines->line->str, " \t")])
            return lines->line->str;
    }
    return NULL;
}

char *bv_lines_peek(BvLines *lines)
{
    if (!lines->failure && lines->end - lines->at < PEEKED_BYTES)
        refill(lines);
    return g_strndup(lines->chunk + lines->at, MIN(lines->end - lines->at, PEEKED_BYTES));
}

guint bv_lines_number(const BvLines *lines)
{
    return lines->number;
}

const char *bv_lines_guess(const BvLines *lines)
{
    return lines->guess;
}

gboolean bv_lines_check(const BvLines *lines, GError **error)
{
    if (lines->failure)
        g_propagate_error(error, g_error_copy(lines->failure));
    return !lines->failure;
}
