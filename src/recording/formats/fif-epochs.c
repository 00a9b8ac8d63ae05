/* FIF: MNE's epochs, which are one matrix of epochs by channels by samples. */
#include "recording/formats/fif.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

#define MATRIX_FLAG 0x40000000
#define EVENT_COLUMNS 3 /* the sample in the first recording, the code before, and the code */

/* After a matrix come its sizes, the fastest first, and then their number. */
enum { SIZE_SAMPLES, SIZE_CHANNELS, SIZE_EPOCHS, N_SIZES };

/* From the text "name:code;name:code". */
static GHashTable *read_names(BvFif *fif)
{
    GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autofree char *text =
        bv_fif_text(fif, bv_fif_find(fif, BV_FIF_IN_EVENTS, BV_FIF_COMMENT, NULL));
    char *rest;
    for (char *pair = strtok_r(text, ";", &rest); pair; pair = strtok_r(NULL, ";", &rest)) {
        const char *colon = strrchr(pair, ':');
        if (colon)
            g_hash_table_insert(names, g_strdup(colon + 1), g_strndup(pair, colon - pair));
    }
    return names;
}

/* Each at the sample whose time is 0. */
static void name_epochs(BvRecording *recording, BvFif *fif, const double *sizes, gint64 first)
{
    g_autoptr(GHashTable) names = read_names(fif);
    g_autoptr(GArray) events =
        bv_fif_numbers(fif, bv_fif_find(fif, BV_FIF_IN_EVENTS, BV_FIF_EVENTS, NULL));
    double before =
        -bv_fif_number(fif, bv_fif_find(fif, BV_FIF_IN_EPOCHS, BV_FIF_FIRST_SAMPLE, NULL), 0);
    before = fmin(fmax(before, 0), sizes[SIZE_SAMPLES] - 1);
    for (guint i = 0; i < sizes[SIZE_EPOCHS] && i < events->len / EVENT_COLUMNS; i++) {
        g_autofree char *code =
            g_strdup_printf("%.0f", g_array_index(events, double, EVENT_COLUMNS *i + 2));
        const char *name = g_hash_table_lookup(names, code);
        bv_annotations_add(recording->notes, (double)first + i * sizes[SIZE_SAMPLES] + before, 0,
                           name ? name : code);
    }
}

gboolean bv_fif_add_epochs(BvRecording *recording, BvFif *fif, GError **error)
{
    BvRaw *raw = recording->parser_state;
    BvRawStream *stream = raw->streams->pdata[0];
    const BvFifTag *tag = bv_fif_find(fif, BV_FIF_IN_EPOCHS, BV_FIF_EPOCHS, NULL);
    guchar trailer[4 * (N_SIZES + 1)];
    gint64 bytes = tag ? tag->size - (gint64)sizeof trailer : 0;
    BvRawType type;
    if (bytes <= 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The recording holds no samples"));
    if (!bv_fif_number_type(tag->type ^ MATRIX_FLAG, &type))
        return bv_fail(error, BV_ERROR_INPUT, _("The samples are not real numbers"));
    if (!bv_file_fetch(fif->file, tag->offset + bytes, sizeof trailer, trailer, error))
        return FALSE;
    double sizes[N_SIZES + 1];
    for (gsize i = 0; i <= N_SIZES; i++)
        sizes[i] = bv_raw_value(BV_RAW_INT32, TRUE, trailer + 4 * i);
    double epoch_bytes = sizes[SIZE_SAMPLES] * stream->width * bv_raw_value_bytes(type);
    if (sizes[N_SIZES] != N_SIZES || sizes[SIZE_CHANNELS] != stream->width || epoch_bytes <= 0 ||
        epoch_bytes * sizes[SIZE_EPOCHS] != (double)bytes)
        return bv_fail(error, BV_ERROR_INPUT, _("The block at byte %.0f is damaged"),
                       (double)tag->offset);
    gint64 first = stream->n_samples;
    for (gint64 at = 0; at < bytes; at += (gint64)epoch_bytes) {
        BvRawBlock block = {fif->file, type, tag->offset + at, (gint64)sizes[SIZE_SAMPLES]};
        if (!bv_raw_add_stamp(raw, (BvRawStamp){stream->n_samples, NAN, TRUE}, error) ||
            !bv_raw_stream_append(stream, block, error))
            return FALSE;
    }
    name_epochs(recording, fif, sizes, first);
    return TRUE;
}
