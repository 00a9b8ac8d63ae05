/* EDF and BDF that another program is still writing. */
#include "recording/formats/edf.h"

#include "base/error.h"

#include <string.h>

#define START_TIME_OFFSET 168
#define START_TIME_BYTES 16

/* The start time, and the end of the last record: a file written anew differs in one of them. */
gboolean bv_edf_fingerprint(const BvEdf *edf, guchar *print, GError **error)
{
    gint64 length = MIN(edf->record_bytes, BV_EDF_FINGERPRINT_BYTES - START_TIME_BYTES);
    gint64 end = edf->header_bytes + edf->n_records * edf->record_bytes;
    memset(print, 0, BV_EDF_FINGERPRINT_BYTES);
    return bv_file_fetch(edf->file, START_TIME_OFFSET, START_TIME_BYTES, print, error) &&
           bv_file_fetch(edf->file, end - length, length, print + START_TIME_BYTES, error);
}

/* −1, with an error, if it is no longer the file that was opened. */
static gint64 count_records(const BvRecording *recording, GError **error)
{
    const BvEdf *edf = recording->parser_state;
    gint64 size = bv_file_current_size(edf->file, recording->path, error);
    if (size < 0)
        return -1;
    gint64 count = (size - edf->header_bytes) / edf->record_bytes;
    guchar print[BV_EDF_FINGERPRINT_BYTES];
    if (count < edf->n_records)
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT,
                    _("The file has become shorter since it was opened"));
    else if (!bv_edf_fingerprint(edf, print, error))
        return -1;
    else if (memcmp(print, edf->fingerprint, sizeof print) != 0)
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT, _("The file has been replaced by another"));
    else
        return count;
    return -1;
}

BvRecording *bv_edf_grown(const BvRecording *recording, GError **error)
{
    const BvEdf *old = recording->parser_state;
    gint64 count = count_records(recording, error);
    if (count <= old->n_records)
        return NULL;
    g_autoptr(BvRecording) grown = bv_recording_copy_description(recording);
    BvEdf *edf = grown->parser_state = g_memdup2(old, sizeof *old);
    edf->file = bv_file_ref(old->file);
    edf->signals = g_array_ref(old->signals);
    edf->note_signals = g_array_ref(old->note_signals);
    edf->starts = g_array_copy(old->starts);
    edf->pauses = g_array_copy(old->pauses);
    edf->firsts = g_array_new(FALSE, FALSE, sizeof(gint64));
    edf->undated_start = old->undated_start ? g_date_time_ref(old->undated_start) : NULL;
    edf->n_records = count;
    if (!bv_edf_fingerprint(edf, edf->fingerprint, error) || !bv_edf_extend(grown, edf, error))
        return NULL;
    return g_steal_pointer(&grown);
}
