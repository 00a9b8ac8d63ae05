/* Samples that lie in a file as a plain array at one rate: every parser but EDF's uses this. */
#pragma once

#include "recording/parser.h"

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

/* Samples that lie together, where a format stores them piece by piece. */
typedef struct {
    BvFile *file;
    BvRawType type;
    gint64 offset, count;
    gint64 first; /* counted through the whole recording */
} BvRawBlock;

/* Neighbouring columns whose samples share their blocks. */
typedef struct {
    int width;
    gint64 n_samples;
    GArray *blocks; /* BvRawBlock */
} BvRawStream;

/* A column whose value is an event's code, and 0 between events. */
typedef struct {
    int column;
    char *name;          /* may be empty */
    gboolean shows_code; /* after the name */
} BvRawTrigger;

/* Samples with one code. */
typedef struct {
    gint64 first;
    double code;
} BvRawRun;

typedef struct {
    BvFile *file;
    GPtrArray *streams; /* BvRawStream, side by side; used if there are any */
    BvRawSource source; /* used if there is no file */
    BvRawType type;
    gboolean is_big_endian;
    gboolean is_by_channel; /* each channel whole in turn, rather than frame by frame */
    int width;              /* values in a frame: the channels, then any to pass over */
    gint64 offset, n_samples;
    double rate_hz;
    double zero, *gains; /* physical = (value − zero) · the column's gain */
    GArray *stamps;      /* BvRawStamp, in any order */
    GArray *starts;      /* BvRawStamp, of each segment, once they are laid out */
    int *columns;        /* of each channel; NULL if none is left out */
    GArray *triggers;    /* BvRawTrigger */
} BvRaw;

int bv_raw_value_bytes(BvRawType type);
double bv_raw_value(BvRawType type, gboolean is_big_endian, const guchar *bytes);

/* Becomes the recording's state. */
BvRaw *bv_raw_new(BvRecording *recording);
void bv_raw_free(gpointer state);
/* Checks the limit, and makes channels with numbers for labels, no unit and a gain of 1. */
gboolean bv_raw_add_channels(BvRecording *recording, double count, GError **error);
/* An empty label, or a NULL, leaves what is there. */
void bv_raw_name_channel(BvRecording *recording, int index, const char *label, const char *unit);
/* Adds columns after the channels', with a gain of 1. */
void bv_raw_add_columns(BvRaw *raw, int count);
/* Leaves out the channels that `is_meg` flags, with a warning. It comes after all naming. */
gboolean bv_raw_leave_out_meg(BvRecording *recording, const gboolean *is_meg, GError **error);
gboolean bv_raw_add_stamp(BvRaw *raw, BvRawStamp stamp, GError **error);
/* Joins at every `length` samples, with a warning if that makes several epochs. */
gboolean bv_raw_join_epochs(BvRecording *recording, gint64 length, GError **error);
void bv_raw_warn_of_epochs(BvRecording *recording);

BvRawStream *bv_raw_stream_new(int width);
void bv_raw_stream_free(BvRawStream *stream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvRawStream, bv_raw_stream_free)
/* Sets the block's `first`, and holds its file. */
gboolean bv_raw_stream_append(BvRawStream *stream, BvRawBlock block, GError **error);

/* Opens the file of samples, which is a companion. */
gboolean bv_raw_open_file(BvRecording *recording, const char *path, GError **error);
/* Sets n_samples from the file's size, and warns if `stated` (0 for not stated) differs. */
gboolean bv_raw_count_samples(BvRecording *recording, double stated, gint64 trailer,
                              GError **error);

/* Text is parsed once, into doubles in a scratch file, so that memory does not grow with it. */
FILE *bv_raw_begin_spool(BvRaw *raw, GError **error);
/* Says once which code page was guessed. `guess` may be NULL or empty. */
void bv_raw_warn_of_guess(BvRecording *recording, const char *guess);
/* Takes the samples from bare numbers, with a line for each frame or for each channel. */
gboolean bv_raw_spool_text(BvRaw *raw, const char *path, double skipped_lines,
                           double skipped_columns, GError **error);

/* The last step. Makes segments where the stamps slip by more than `rounding_s`, and moves the
 * notes, whose onsets and durations are counted in samples until then, to their true times. */
gboolean bv_raw_lay_out(BvRecording *recording, double rounding_s, GError **error);

gboolean bv_raw_read(const BvRecording *recording, int segment, const BvSampleRequest *requests,
                     int n_requests, GError **error);
/* The true time of a sample, which may have a fraction, in the file's own seconds. */
double bv_raw_time_of(const BvRaw *raw, double sample);

/* In these two a request's `channel` is a column, and its samples count from `offset` bytes or
 * from the sample `first`. Those that a stream lacks are NaN. */
gboolean bv_raw_read_array(const BvRaw *raw, gint64 offset, const BvSampleRequest *requests,
                           int n_requests, GError **error);
gboolean bv_raw_read_streams(const BvRaw *raw, gint64 first, const BvSampleRequest *requests,
                             int n_requests, GError **error);

/* Takes the next `values` of a trigger, and adds an event, counted in samples, for each run of a
 * code that ends in them. `run` starts as zeros, and the last one is ended by the caller. */
void bv_raw_follow_codes(const BvRawTrigger *trigger, const BvSampleRequest *values, BvRawRun *run,
                         GArray *events);
void bv_raw_end_run(const BvRawTrigger *trigger, BvRawRun run, gint64 end, GArray *events);

/* These triggers need streams. */
void bv_raw_add_trigger(BvRaw *raw, int column, const char *name, gboolean shows_code);
/* Visits the whole file. Adds an event for each run of one code, counted in samples. */
gboolean bv_raw_find_events(const BvRaw *raw, const BvRawTrigger *triggers, int n_triggers,
                            GArray *events, GCancellable *cancellable, GError **error);
/* A parser's `read_annotations`. */
gboolean bv_raw_read_triggers(const BvRecording *recording, double from_s, GArray *annotations,
                              GCancellable *cancellable, GError **error);
