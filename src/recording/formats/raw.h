/* Samples that lie in a file as a plain array at one rate: what every format but EDF comes to. */
#pragma once

#include "recording/reader.h"

#include <stdio.h>

typedef enum {
    BV_RAW_INT8,
    BV_RAW_UINT8,
    BV_RAW_INT16,
    BV_RAW_UINT16,
    BV_RAW_INT32,
    BV_RAW_FLOAT32,
    BV_RAW_FLOAT64,
} BvRawType;

/* A sample whose time the file states, or at which it was joined. */
typedef struct {
    gint64 sample;    /* counted through the whole recording */
    double time_s;    /* from any origin; NaN if it is not known */
    gboolean is_join; /* a new segment starts here even if the times run on */
    gint64 offset;    /* of a join's bytes, if they do not follow those before */
} BvRawStamp;

/* For bytes that only a library can reach. It is asked for whole frames within one segment. */
typedef struct {
    gpointer data;
    gboolean (*fetch)(gpointer data, gint64 offset, gsize length, void *bytes, GError **error);
    GDestroyNotify free;
} BvRawSource;

typedef struct {
    BvFile *file;
    BvRawSource source; /* used if there is no file */
    BvRawType type;
    gboolean is_big_endian;
    gboolean is_by_channel; /* each channel whole in turn, rather than frame by frame */
    int width;              /* values in a frame: the channels, then any to pass over */
    gint64 offset, n_samples;
    double rate_hz;
    double zero, *gains; /* physical = (value − zero) · the channel's gain */
    GArray *stamps;      /* BvRawStamp, in any order */
    GArray *offsets;     /* gint64, of each segment's first sample */
} BvRaw;

int bv_raw_value_bytes(BvRawType type);

/* Becomes the recording's state. */
BvRaw *bv_raw_new(BvRecording *recording);
void bv_raw_free(gpointer state);
/* Checks the limit, and makes channels with numbers for labels, no unit and a gain of 1. */
gboolean bv_raw_add_channels(BvRecording *recording, double count, GError **error);
/* An empty label, or a NULL, leaves what is there. */
void bv_raw_name_channel(BvRecording *recording, int index, const char *label, const char *unit);
gboolean bv_raw_add_stamp(BvRaw *raw, BvRawStamp stamp, GError **error);

/* Opens the file of samples, which is a companion. */
gboolean bv_raw_open_file(BvRecording *recording, const char *path, GError **error);
/* Sets n_samples from the file's size, and warns if `stated` (0 for not stated) differs. */
gboolean bv_raw_count_samples(BvRecording *recording, double stated, gint64 trailer,
                              GError **error);

/* Text is parsed once, into doubles in a scratch file, so that memory does not grow with it. */
FILE *bv_raw_begin_spool(BvRaw *raw, GError **error);

/* The last step. Makes segments where the stamps slip by more than `rounding_s`, and moves the
 * notes, whose onsets and durations are counted in samples until then, to their true times. */
gboolean bv_raw_lay_out(BvRecording *recording, double rounding_s, GError **error);

gboolean bv_raw_read(const BvRecording *recording, int segment, const BvSampleRequest *requests,
                     int n_requests, GError **error);
