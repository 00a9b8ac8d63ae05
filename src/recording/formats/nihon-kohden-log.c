/* Nihon Kohden: the events. An entry is a text and the recorded time so far, as hhmmss. Later
 * versions add a twin block, whose entries continue the text and give the microseconds. */
#include "recording/formats/nihon-kohden.h"

#include "base/text.h"

#include <string.h>

#define TWIN_DISTANCE 22 /* directory entries */
#define EVENT_COUNT 0x12
#define EVENTS 0x14
#define EVENT_BYTES 45
#define TEXT_BYTES 20
#define MICROSECONDS 24

typedef struct {
    int count;
    char events[G_MAXUINT8][EVENT_BYTES];
} Block;

static gboolean read_block(const BvFile *file, gint64 index, Block *block, GError **error)
{
    gint64 address;
    block->count = 0;
    if (!bv_nk_fetch_address(file, BV_NK_DIRECTORY + 1 + index * BV_NK_ENTRY_BYTES, &address,
                             error))
        return FALSE;
    return address == 0 || (bv_nk_fetch_count(file, address + EVENT_COUNT, &block->count, error) &&
                            bv_file_fetch(file, address + EVENTS, (gsize)block->count * EVENT_BYTES,
                                          block->events, error));
}

/* Six decimal digits, or −1. */
static int six_digits(const char *text)
{
    int value = 0;
    for (int i = 0; i < 6; i++) {
        if (!g_ascii_isdigit(text[i]))
            return -1;
        value = 10 * value + text[i] - '0';
    }
    return value;
}

static void add_event(BvRecording *recording, const char *event, const char *twin)
{
    const BvRaw *raw = recording->parser_state;
    int time = six_digits(event + TEXT_BYTES),
        microseconds = twin ? six_digits(twin + MICROSECONDS) : 0;
    if (time < 0)
        return;
    int seconds = time / 10000 * 3600 + time / 100 % 100 * 60 + time % 100;
    g_autoptr(GString) bytes = g_string_new_len(event, (gssize)strnlen(event, TEXT_BYTES));
    if (twin)
        g_string_append_len(bytes, twin, (gssize)strnlen(twin, TEXT_BYTES));
    g_autofree char *text = bv_text_decode_field(bytes->str, bytes->len);
    bv_annotations_add(recording->notes, (seconds + 1e-6 * MAX(microseconds, 0)) * raw->rate_hz, 0,
                       text);
}

gboolean bv_nk_read_log(BvRecording *recording, const char *path, GError **error)
{
    g_autoptr(BvFile) file = bv_file_open(path, error);
    int count;
    if (!file || !bv_nk_fetch_count(file, BV_NK_DIRECTORY, &count, error))
        return FALSE;
    for (int i = 0; i < count; i++) {
        Block block, twin;
        if (!read_block(file, i, &block, error))
            return FALSE;
        gboolean has_twin = count <= TWIN_DISTANCE &&
                            read_block(file, i + TWIN_DISTANCE, &twin, NULL) &&
                            twin.count == block.count;
        for (int k = 0; k < block.count; k++)
            add_event(recording, block.events[k], has_twin ? twin.events[k] : NULL);
    }
    return TRUE;
}
