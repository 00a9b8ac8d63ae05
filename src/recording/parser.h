/* What a file format implements. Only recording/ includes this. */
#pragma once

#include "recording/file.h"
#include "recording/recording.h"

#define BV_LONGEST_S 1e9
#define BV_STAMP_ROUNDING_S 0.011 /* some writers give two decimals */
#define BV_LARGEST_SAMPLE 1e15    /* keeps every sum of squares finite */

/* Bare samples have no first bytes to tell by, so a part leads to the file that describes it. */
typedef struct {
    const char *part, *header; /* their endings */
} BvHeaderLead;

#define BV_ENDINGS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define BV_LEADS(...) ((const BvHeaderLead[]){__VA_ARGS__, {NULL}})

struct BvParser {
    gboolean (*recognises)(const guchar *start, gsize length);
    /* Fills in the format, segments, state, and each channel's label, rate and unit as written. */
    gboolean (*open)(BvRecording *recording, const BvCorrections *corrections, GError **error);
    /* Gives physical values in the file's own units. They need not be finite. */
    gboolean (*read)(const BvRecording *recording, int segment, const BvSampleRequest *requests,
                     int n_requests, GError **error);
    GDestroyNotify free_state;
    /* Only for formats that keep annotations among the samples; the others fill in `notes`. */
    gboolean (*read_annotations)(const BvRecording *recording, double from_s, GArray *annotations,
                                 GCancellable *cancellable, GError **error);
    /* Only for formats that can be followed. Gives segments in the file's own seconds. */
    BvRecording *(*grown)(const BvRecording *recording, GError **error);

    const char *name; /* for the list of known formats; marked with N_() */
    /* Both are offered in the chooser, and may be NULL. The desktop is told only of the first: the
     * others belong to folders, or to other kinds of file too. */
    const char *const *endings, *const *unclaimed_endings;
    const BvHeaderLead *leads;
    /* For a recording that is a folder, in place of `recognises`: a file that it always holds. */
    const char *folder_member;
};

extern const BvParser bv_edf_parser, bv_brainvision_parser, bv_eeglab_parser,
    bv_nihon_kohden_parser, bv_persyst_parser, bv_text_parser;
extern const BvParser bv_curry_parser, bv_egi_raw_parser, bv_fif_parser, bv_mff_parser;
/* All of them, up to a NULL. */
extern const BvParser *const bv_parsers[];

/* `main_path` is set to the file to open: `path`, or the header that it belongs to. */
const BvParser *bv_parser_choose(const char *path, char **main_path, GError **error);

BvRecording *bv_recording_new(const BvParser *parser);
/* Everything but the segments and the state. */
BvRecording *bv_recording_copy_description(const BvRecording *recording);
/* All that follows a parser's `open`, and is the same for every format. */
gboolean bv_recording_finish(BvRecording *recording, const BvCorrections *corrections,
                             GError **error);

void bv_recording_warn(BvRecording *recording, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Warns once in those words, if there are any labels. */
void bv_recording_warn_about(BvRecording *recording, const char *problem, const GPtrArray *labels);

gboolean bv_limit_channels(double count, GError **error);
gboolean bv_limit_rate(double rate_hz, GError **error);
gboolean bv_limit_annotations(gsize count, GError **error);

void bv_recording_add_companion(BvRecording *recording, const char *path);
typedef gboolean (*BvCompanionParser)(BvRecording *recording, const char *path, GError **error);
/* For a companion that the samples can do without: an error is a warning. `path` may be NULL. */
void bv_recording_read_optional(BvRecording *recording, const char *path, BvCompanionParser read);
/* The path of the file that a header names, from its own folder only. Files get renamed, so the
 * header's base name is tried next, with the named extension and then the usual one. */
char *bv_recording_find_named(BvRecording *recording, const char *name, const char *extension);
/* The same for the file of samples, which must be there. */
char *bv_recording_find_samples(BvRecording *recording, const char *name, const char *extension,
                                GError **error);
void bv_bids_read(BvRecording *recording);

/* The first fault found is the one that is kept. */
void bv_channel_set_bad(BvChannel *channel, BvFault fault);
/* From a type as BIDS and EEGLAB name it. */
BvChannelKind bv_channel_kind_of_type(const char *type);
/* Finds each channel's electrode and reference from its label; and a contact's kind. */
void bv_channels_identify(BvRecording *recording, const char *const *electrode_names);
gboolean bv_channels_assign(BvRecording *recording, const BvCorrections *corrections,
                            GError **error);
/* 0 if the unit is no voltage. */
double bv_microvolts_per(const char *unit);
/* Turns the units as written into gains. `eeg_unit`, if not NULL, overrides those of the EEG. */
gboolean bv_channels_calibrate(BvRecording *recording, const char *eeg_unit, GError **error);
/* Samples the recording for each channel's size. */
gboolean bv_channels_probe(BvRecording *recording, GError **error);
/* Flags the flat and the implausible. */
void bv_channels_judge(BvRecording *recording);
