/* The layout of an EDF, EDF+, BDF or BDF+ file, shared by the parts of its reader. */
#pragma once

#include "recording/reader.h"

/* In the recording field of the files that our simulator writes. */
#define BV_EDF_SYNTHETIC_TAG "Beamview_synthetic"
#define BV_EDF_PROCESSED_TAG "Beamview_processed"

typedef struct {
    gint64 offset; /* bytes from the start of a record */
    int samples;   /* in a record */
    double gain, zero;
} BvEdfSignal;

typedef struct {
    gint64 record;
    double time_s;
} BvEdfStamp;

#define BV_EDF_FINGERPRINT_BYTES 256

typedef struct {
    BvFile *file;
    int sample_bytes; /* 2, or 3 in BDF */
    gboolean may_have_gaps, runs_backwards;
    gint64 header_bytes, record_bytes, n_records;
    double record_s;
    double origin_s;      /* the first record's time stamp */
    GArray *signals;      /* BvEdfSignal, one for each channel */
    GArray *note_signals; /* BvEdfSignal, one for each annotation signal */
    GArray *starts;       /* BvEdfStamp, one for each segment */
    guchar fingerprint[BV_EDF_FINGERPRINT_BYTES];
} BvEdf;

gboolean bv_edf_read_header(BvRecording *recording, BvEdf *edf, GError **error);
gboolean bv_edf_find_segments(BvRecording *recording, BvEdf *edf, GError **error);
/* Makes the segments, searching only the last known one and what follows it for gaps. */
gboolean bv_edf_extend(BvRecording *recording, BvEdf *edf, GError **error);
gboolean bv_edf_read_annotations(const BvRecording *recording, double from_s, GArray *annotations,
                                 GCancellable *cancellable, GError **error);
gboolean bv_edf_fingerprint(const BvEdf *edf, guchar *print, GError **error);
BvRecording *bv_edf_grown(const BvRecording *recording, GError **error);
