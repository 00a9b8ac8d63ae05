/* EDF and BDF: the samples. */
#include "recording/formats/edf.h"

#include <string.h>

/* Records up to this size are fetched whole, several at a time; larger ones signal by signal. */
#define BATCH_BYTES ((gint64)256 * 1024)

void bv_edf_decode(const BvEdf *edf, const BvEdfSignal *signal, const guchar *bytes, int count,
                   double *samples)
{
    double gain = signal->gain, zero = signal->zero;
    if (edf->sample_bytes == 2)
        for (int i = 0; i < count; i++, bytes += 2)
            samples[i] = zero + gain * (gint16)(bytes[0] | bytes[1] << 8);
    else
        for (int i = 0; i < count; i++, bytes += 3)
            samples[i] = zero + gain * (bytes[0] + bytes[1] * 256 + (gint8)bytes[2] * 65536);
}

gint64 bv_edf_offset(const BvEdf *edf, gint64 record, const BvEdfSignal *signal)
{
    return edf->header_bytes + record * edf->record_bytes + signal->offset;
}

/* Serves the part of a request that lies in one record. `record_bytes` is NULL if not fetched. */
static gboolean serve(const BvEdf *edf, const BvSampleRequest *request, gint64 record,
                      gint64 record_offset, const guchar *record_bytes, GError **error)
{
    const BvEdfSignal *signal = &g_array_index(edf->signals, BvEdfSignal, request->channel);
    gint64 start = record * signal->samples, first = MAX(start, request->first);
    gint64 count = MIN(start + signal->samples, request->first + request->count) - first;
    if (count <= 0)
        return TRUE;
    gint64 offset = signal->offset + (first - start) * edf->sample_bytes;
    g_autofree guchar *own = record_bytes ? NULL : g_malloc(count * edf->sample_bytes);
    if (!record_bytes &&
        !bv_file_fetch(edf->file, record_offset + offset, count * edf->sample_bytes, own, error))
        return FALSE;
    bv_edf_decode(edf, signal, record_bytes ? record_bytes + offset : own, (int)count,
                  request->samples + (first - request->first));
    return TRUE;
}

/* The requests count from the start of the file. */
static gboolean read_records(const BvEdf *edf, const BvSampleRequest *requests, int n_requests,
                             GError **error)
{
    gint64 first = G_MAXINT64, end = 0;
    for (int i = 0; i < n_requests; i++) {
        if (requests[i].count == 0)
            continue;
        int samples = g_array_index(edf->signals, BvEdfSignal, requests[i].channel).samples;
        first = MIN(first, requests[i].first / samples);
        end = MAX(end, (requests[i].first + requests[i].count - 1) / samples + 1);
    }
    gint64 batch = BATCH_BYTES / edf->record_bytes;
    g_autofree guchar *bytes = batch ? g_malloc(batch * edf->record_bytes) : NULL;
    for (gint64 record = first; record < end; record++) {
        gint64 offset = edf->header_bytes + record * edf->record_bytes;
        gint64 slot = batch ? (record - first) % batch : 0;
        if (batch && slot == 0 &&
            !bv_file_fetch(edf->file, offset, MIN(batch, end - record) * edf->record_bytes, bytes,
                           error))
            return FALSE;
        for (int i = 0; i < n_requests; i++)
            if (!serve(edf, &requests[i], record, offset,
                       batch ? bytes + slot * edf->record_bytes : NULL, error))
                return FALSE;
    }
    return TRUE;
}

static gboolean read_samples(const BvRecording *recording, int segment,
                             const BvSampleRequest *requests, int n_requests, GError **error)
{
    const BvEdf *edf = recording->parser_state;
    g_autofree BvSampleRequest *in_file = g_memdup2(requests, sizeof *requests * n_requests);
    for (int i = 0; i < n_requests; i++) {
        int samples = g_array_index(edf->signals, BvEdfSignal, requests[i].channel).samples;
        in_file[i].first +=
            g_array_index(edf->firsts, gint64, segment) * (samples / edf->record_ticks);
    }
    return read_records(edf, in_file, n_requests, error);
}

static gboolean recognises(const guchar *start, gsize length)
{
    if (length < 8)
        return FALSE;
    gboolean is_edf = start[0] == '0';
    for (int i = 1; i < 8; i++)
        is_edf &= start[i] == ' ' || start[i] == 0;
    /* A table of numbers may start so too, but it has lines and no header size. */
    if (is_edf && memchr(start, '\n', MIN(length, 256))) {
        g_autofree char *field = length > 192 ? g_strndup((const char *)start + 184, 8) : NULL;
        gint64 header_bytes = field ? g_ascii_strtoll(field, NULL, 10) : 0;
        is_edf = header_bytes > 256 && header_bytes % 256 == 0;
    }
    return is_edf || memcmp(start + 1, "BIOSEMI", 7) == 0;
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    BvEdf *edf = recording->parser_state = g_new0(BvEdf, 1);
    edf->signals = g_array_new(FALSE, FALSE, sizeof(BvEdfSignal));
    edf->note_signals = g_array_new(FALSE, FALSE, sizeof(BvEdfSignal));
    edf->starts = g_array_new(FALSE, FALSE, sizeof(BvEdfStamp));
    edf->pauses = g_array_new(FALSE, FALSE, sizeof(gint64));
    edf->firsts = g_array_new(FALSE, FALSE, sizeof(gint64));
    edf->status = -1;
    edf->file = bv_file_open(recording->path, error);
    return edf->file && bv_edf_read_header(recording, edf, error) &&
           bv_edf_adopt_status(recording, edf, error) &&
           bv_edf_find_segments(recording, edf, error) &&
           bv_edf_fingerprint(edf, edf->fingerprint, error);
}

static void free_edf(gpointer state)
{
    BvEdf *edf = state;
    g_clear_pointer(&edf->file, bv_file_unref);
    g_array_unref(edf->signals);
    g_array_unref(edf->note_signals);
    g_array_unref(edf->starts);
    g_array_unref(edf->pauses);
    g_array_unref(edf->firsts);
    g_clear_pointer(&edf->undated_start, g_date_time_unref);
    g_free(edf);
}

const BvParser bv_edf_parser = {recognises,
                                open_file,
                                read_samples,
                                free_edf,
                                bv_edf_read_annotations,
                                bv_edf_grown,
                                .name = "EDF, BDF",
                                .endings = BV_ENDINGS("edf", "bdf"),
                                .unclaimed_endings = BV_ENDINGS("rec")};
