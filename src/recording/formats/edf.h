/* The layout of an EDF, EDF+, BDF or BDF+ file, shared by the parts of its parser. */
#pragma once

#include "recording/parser.h"

/* In the recording field of the files that our simulator writes. */
#define BV_EDF_SYNTHETIC_TAG "Beamview_synthetic"
#define BV_EDF_PROCESSED_TAG "Beamview_processed"
/* In the transducer field of our copies. A name and a semicolon follow the last two. */
#define BV_EDF_STATUS_TAG "Triggers copied by Beamview"
#define BV_EDF_OWN_REFERENCE_TAG "Reference: "
#define BV_EDF_COMMON_REFERENCE_TAG "Common reference: "
/* How EDF+ starts the recording field if the date is unknown. */
#define BV_EDF_NO_DATE "Startdate X"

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
    GArray *starts;       /* BvEdfStamp, one for each stretch that the stamps show */
    guchar fingerprint[BV_EDF_FINGERPRINT_BYTES];
    GDateTime *undated_start; /* the time of day, if the date is unknown; or NULL */

    /* A tick is the time between moments at which every channel has a sample. */
    int record_ticks;
    GArray *pauses; /* gint64: the tick at which the recording went on after each */
    GArray *firsts; /* gint64: the first tick of each segment */

    int status; /* the Status channel, or −1 */
    gboolean is_status_copied, marks_pauses;
    gint64 n_searched;          /* records, for pauses */
    gboolean is_pause_bit_high; /* at the end of those */
} BvEdf;

gint64 bv_edf_offset(const BvEdf *edf, gint64 record, const BvEdfSignal *signal);
void bv_edf_decode(const BvEdf *edf, const BvEdfSignal *signal, const guchar *bytes, int count,
                   double *samples);
/* The true time of a tick, which may have a fraction, in the file's own seconds. */
double bv_edf_time_of(const BvRecording *recording, double tick);

gboolean bv_edf_is_status(const char *label);
/* Has the Status channel, if there is one, give its digital values. */
gboolean bv_edf_adopt_status(BvRecording *recording, BvEdf *edf, GError **error);
/* Reads the Status of the records that have not been searched. */
gboolean bv_edf_find_pauses(BvRecording *recording, BvEdf *edf, GError **error);
/* Adds those that `annotations` does not list already. */
gboolean bv_edf_read_triggers(const BvRecording *recording, gint64 first_record,
                              GArray *annotations, GCancellable *cancellable, GError **error);

gboolean bv_edf_read_header(BvRecording *recording, BvEdf *edf, GError **error);
gboolean bv_edf_find_segments(BvRecording *recording, BvEdf *edf, GError **error);
/* Makes the segments, searching only the last known one and what follows it for gaps. */
gboolean bv_edf_extend(BvRecording *recording, BvEdf *edf, GError **error);
gboolean bv_edf_read_annotations(const BvRecording *recording, double from_s, GArray *annotations,
                                 GCancellable *cancellable, GError **error);
gboolean bv_edf_fingerprint(const BvEdf *edf, guchar *print, GError **error);
BvRecording *bv_edf_grown(const BvRecording *recording, GError **error);
