/* A recording, whatever its format. It never changes once open, and any thread may read it.
 * Times are seconds from the first sample. Voltages are µV. */
#pragma once

#include "base/matrix.h"
#include "dsp/filter.h"
#include "recording/annotations.h"
#include "recording/electrodes/electrodes.h"
#include "recording/electrodes/positions.h"
#include "recording/electrodes/sites.h"

#include <gio/gio.h>

#define BV_MAX_CHANNELS 1024
#define BV_MAX_RATE_HZ 100000
#define BV_MAX_ANNOTATIONS 1000000

typedef enum {
    BV_CHANNEL_EEG,
    BV_CHANNEL_PHYSIOLOGY, /* a voltage that is not EEG: ECG, EOG, EMG */
    BV_CHANNEL_OTHER,      /* triggers and sensors, which are never filtered */
} BvChannelKind;

/* Why a channel is bad. What the files show comes before what the reader says. */
typedef enum {
    BV_FAULT_NONE,
    BV_FAULT_FLAT,
    BV_FAULT_UNCALIBRATED,
    BV_FAULT_COMPANION, /* a BIDS channels.tsv, or the file itself, says so */
    BV_FAULT_NAMED,     /* only BvCorrections.bad_labels says so */
} BvFault;

typedef struct {
    char *label;
    char *unit; /* of the samples that a read gives: µV for every voltage */
    double rate_hz;
    BvChannelKind kind;
    const char
        *electrode; /* interned; NULL if the label names none. A contact may have no place. */
    const char *reference; /* interned; NULL if the label does not say */
    gboolean is_bad;       /* `fault` says why */
    double typical_range;  /* peak to peak within a second */
    double gain;           /* from the file's physical values to `unit` */
    BvFault fault;
    gboolean is_numbered;          /* its name counts in a series, so its C3 or A1 is no site */
    gboolean is_reference;         /* of the others, so it is all zeros and yet not faulty */
    gboolean has_stated_reference; /* the recording's `stated_reference` holds for it */
    BvFilterSettings prefilter;    /* what the file says was applied; 0 for none or unknown */
    const char *prefilter_text;    /* interned: the same in the file's own words; or NULL */
    gint has_met_missing;          /* private and atomic: reads set it. See missing.h */
} BvChannel;

/* A stretch without gaps. */
typedef struct {
    double start_s, duration_s;
} BvSegment;

/* Samples [first, first + count) of one channel, counted from the start of a segment. */
typedef struct {
    int channel;
    gint64 first;
    int count;
    double *samples;
    /* May be NULL. Gets a new flag for each sample if any is missing, and is otherwise left. */
    guint8 **missing;
} BvSampleRequest;

typedef struct BvParser BvParser;

typedef struct {
    char *path; /* of the header, whichever part was opened; NULL if it is held in memory */
    char *name; /* for titles and messages */
    const char *format;
    char *patient; /* NULL if not given */
    gboolean is_synthetic;
    BvHeadKind head; /* says whether labels name scalp sites or contacts */
    int n_channels;
    BvChannel *channels;
    int n_segments;
    BvSegment *segments;
    double duration_s;   /* gaps included */
    GPtrArray *warnings; /* what was assumed or found wrong, as sentences */

    const BvParser *parser;
    gpointer parser_state;
    double time_stretch;   /* our seconds for one of the file's; 1 unless the rate was corrected */
    GDateTime *start;      /* the first sample's wall-clock time, held as UTC; NULL if unknown */
    GPtrArray *companions; /* the paths of the other files that it is read from */
    char *electrodes_path; /* an electrodes.tsv beside it, which is not applied; or NULL */
    gboolean is_growing;
    const char
        *likely_unit; /* of the EEG, if its size is implausible in the present one; or NULL */
    GArray *notes;    /* private: the annotations that were met while opening */

    GPtrArray *named_files; /* the names that its header gives, whether the files exist or not */

    /* A parser's `open` may set these two. */
    BvPositions *positions; /* those inside the file, which the recording then owns; or NULL */
    /* Interned: the label or the name of the electrode that the file states as the reference of all
     * its EEG, whether or not that has a channel; or NULL. A channel's own `reference` prevails. */
    const char *stated_reference;

    BvElectrodes *electrodes; /* made of `positions`; NULL if those are not used */
    gboolean has_cap;         /* scalp positions are used: its own, or an electrode file's */
    BvCapAxes cap_axes;       /* of those */
} BvRecording;

typedef enum { BV_POLARITY_UNSET, BV_POLARITY_RECORDED, BV_POLARITY_INVERTED } BvPolarity;

/* The reader's corrections to what a file says. Every field may be zero. */
typedef struct {
    const char *unit; /* of all EEG channels */
    double rate_hz;   /* of the fastest channel; the others keep their ratio to it */
    const char *const *bad_labels;
    const char *const *electrode_names; /* replaces the built-in sites */
    /* Each is "LABEL=ELECTRODE", split at the last '='. The electrode may be empty, for none, or a
     * derivation such as Fp1-F7. */
    const char *const *channel_electrodes;
    gboolean is_growing; /* it is still being written, so an unfinished end is no fault */
    BvHeadKind head;
    gboolean has_head;   /* so that `head` overrides a saved choice */
    const char *axes;    /* of the scalp positions: a code such as "ALS", or BV_AXES_AUTO */
    BvPolarity polarity; /* of every voltage */
    BvSpace space;       /* of the contacts; these two are applied by bv_work_open_recording */
    const char *mri_path;
} BvCorrections;

BvRecording *bv_recording_open(const char *path, const BvCorrections *corrections, GError **error);
/* Takes `samples` (µV) and `annotations` (may be NULL). */
BvRecording *bv_recording_new_synthetic(const char *name, const char *const *labels, double rate_hz,
                                        BvMatrix *samples, GArray *annotations);
/* The same, with labels that name intracranial contacts or pairs of them. */
BvRecording *bv_recording_new_intracranial(const char *name, const char *const *labels,
                                           double rate_hz, BvMatrix *samples, GArray *annotations);
BvRecording *bv_recording_ref(BvRecording *recording);
void bv_recording_unref(BvRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvRecording, bv_recording_unref)

/* Every sample is finite: those that are missing are bridged. */
gboolean bv_recording_read(const BvRecording *recording, int segment,
                           const BvSampleRequest *requests, int n_requests, GError **error);
/* Sorted by onset. Apart from opening, because it may have to visit the whole file. */
GArray *bv_recording_read_annotations(const BvRecording *recording, GCancellable *cancellable,
                                      GError **error);

/* Whether the format can be followed while another program writes it: EDF and BDF. */
gboolean bv_recording_can_grow(const BvRecording *recording);
/* The same recording with the whole records that have been appended since; or NULL, without an
 * error if there are none, and with one if the file shrank, vanished or was replaced. */
BvRecording *bv_recording_grown(const BvRecording *recording, GError **error);
/* Only those stored in the records from `from_s` on, whatever their onsets: with the duration
 * before growing, exactly the new ones. */
GArray *bv_recording_read_annotations_from(const BvRecording *recording, double from_s,
                                           GCancellable *cancellable, GError **error);

/* The file that would be opened for `path`: a header, if `path` is its samples or markers. */
char *bv_recording_main_path(const char *path);
/* By its name: whether it is of a format that comes as several files. */
gboolean bv_recording_may_have_parts(const char *path);
/* An output error if `path` is the recording or one of its companions, under any name. */
gboolean bv_recording_check_output(const BvRecording *recording, const char *path, GError **error);

/* The first segment that ends after `time_s`, or n_segments. */
int bv_recording_segment_from(const BvRecording *recording, double time_s);
/* The segment that holds `time_s`; or −1, with an error that says where the time lies. */
int bv_recording_segment_at(const BvRecording *recording, double time_s, GError **error);
gint64 bv_segment_length(const BvSegment *segment, double rate_hz);
/* The first sample at or after `time_s`, kept within [0, length]. */
gint64 bv_segment_index(const BvSegment *segment, double rate_hz, double time_s);

/* Whether it is read as a scalp recording, although its name or its labels suggest contacts. */
gboolean bv_recording_seems_intracranial(const BvRecording *recording);
/* "`problem`: A, B and 5 more."; NULL without labels. */
char *bv_describe_labels(const char *problem, const GPtrArray *labels);
/* While it is being opened: names the contacts to which the implant gives no place. */
void bv_recording_warn_unplaced(BvRecording *recording, const BvImplant *implant);

/* The site that an electrode's name stands for here; NULL if it is none, or is only a number. */
const BvSite *bv_recording_site(const BvRecording *recording, const char *electrode);
/* By label, or else by electrode; −1 if there is none. */
int bv_recording_find_channel(const BvRecording *recording, const char *name, GError **error);
