/* FIF, of Neuromag and MNE: big-endian tags, which blocks group into a tree. */
#pragma once

#include "recording/formats/raw.h"

typedef enum {
    BV_FIF_IN_INFO = 101,
    BV_FIF_IN_RAW = 102,
    BV_FIF_IN_SUBJECT = 106,
    BV_FIF_IN_DIGITISATION = 107,
    BV_FIF_IN_CONTINUOUS = 112,
    BV_FIF_IN_CHANNEL = 113,
    BV_FIF_IN_LINK = 118,
    BV_FIF_IN_SHIELDED_RAW = 119,
    BV_FIF_IN_PROJECTOR = 314,
    BV_FIF_IN_BAD_CHANNELS = 359,
    BV_FIF_IN_EVENTS = 361,
    BV_FIF_IN_EPOCHS = 373,
    BV_FIF_IN_ANNOTATIONS = 3810,
} BvFifBlock;

typedef enum {
    BV_FIF_FILE_ID = 100,
    BV_FIF_BLOCK_START = 104,
    BV_FIF_BLOCK_END = 105,
    BV_FIF_LINK_ROLE = 115,
    BV_FIF_LINK_NUMBER = 117,
    BV_FIF_LINK_NAME = 118,
    BV_FIF_UTC_OFFSET = 159,
    BV_FIF_RATE = 201,
    BV_FIF_CHANNEL = 203,
    BV_FIF_DATE = 204,
    BV_FIF_COMMENT = 206,
    BV_FIF_FIRST_SAMPLE = 208,
    BV_FIF_POINT = 213,
    BV_FIF_LOW_PASS = 219,
    BV_FIF_HIGH_PASS = 223,
    BV_FIF_LONG_NAME = 258,
    BV_FIF_BUFFER = 300,
    BV_FIF_SKIPPED_BUFFERS = 301,
    BV_FIF_EPOCHS = 302,
    BV_FIF_SKIPPED_SAMPLES = 303,
    BV_FIF_FIRST_NAME = 401,
    BV_FIF_LAST_NAME = 403,
    BV_FIF_PATIENT_ID = 410,
    BV_FIF_CHANNEL_NAMES = 3507,
    BV_FIF_IS_APPLIED = 3560,
    BV_FIF_EVENTS = 3561,
    BV_FIF_IS_REREFERENCED = 3567,
    BV_FIF_ONSETS = 3568,
    BV_FIF_ENDS = 3569,
} BvFifKind;

typedef struct {
    int kind, type;
    int block;           /* the kind of the innermost */
    gint64 offset, size; /* of its data */
} BvFifTag;

typedef struct {
    BvFile *file;
    GArray *tags;        /* BvFifTag, in the order of the file */
    gboolean is_cut_off; /* then the last buffer may be a part of one */
    GError *failure;     /* the first in reading a tag's data, which is then taken as empty */
} BvFif;

/* Whether a file that starts so is FIF, as it is or under gzip. */
gboolean bv_fif_recognise(const guchar *start, gsize length);
BvFif *bv_fif_open(const char *path, GError **error);
void bv_fif_free(BvFif *fif);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFif, bv_fif_free)
/* FALSE if there has been a failure. */
gboolean bv_fif_check(const BvFif *fif, GError **error);

/* The first such tag after `after`, which is NULL to begin with; or NULL. */
const BvFifTag *bv_fif_find(const BvFif *fif, BvFifBlock block, BvFifKind kind,
                            const BvFifTag *after);
/* FALSE for a type that is no real number. */
gboolean bv_fif_number_type(int type, BvRawType *raw_type);

/* In these `tag` may be NULL. Bytes that it lacks are 0. */
void bv_fif_bytes(BvFif *fif, const BvFifTag *tag, gsize length, guchar *bytes);
/* The number at `index`, or NaN. */
double bv_fif_number(BvFif *fif, const BvFifTag *tag, int index);
/* All of them, as doubles. */
GArray *bv_fif_numbers(BvFif *fif, const BvFifTag *tag);
char *bv_fif_text(BvFif *fif, const BvFifTag *tag);
/* A text of names with colons between them. */
GStrv bv_fif_names(BvFif *fif, const BvFifTag *tag);

/* The channels with their positions and reference. Samples in epochs are scaled differently. */
gboolean bv_fif_describe_channels(BvRecording *recording, BvFif *fif, gboolean has_epochs,
                                  GError **error);
/* Whether a further part of a recording has the same rate, channels and calibration. */
gboolean bv_fif_is_alike(BvFif *fif, BvFif *other);

/* Adds the epochs of one file to the recording's stream, with their joins and names. */
gboolean bv_fif_add_epochs(BvRecording *recording, BvFif *fif, GError **error);
