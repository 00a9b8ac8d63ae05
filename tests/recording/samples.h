/* Small recordings in each format, for the tests and as seeds for fuzzing. Each is written from
 * the format's description, without the parsers' help. */
#pragma once

#include <glib.h>

#define SAMPLE_CHANNELS 3
#define SAMPLE_RATE_HZ 100
#define SAMPLE_LENGTH 200

/* The digital value that every maker stores: from −100 to 100, and different in each channel. */
int sample_value(int channel, gint64 index);
extern const char *const sample_labels[SAMPLE_CHANNELS];

/* These give back `path`. */
const char *put_text(const char *path, const char *text);
const char *put_bytes(const char *path, const GString *bytes);
GString *get_bytes(const char *path);

typedef struct {
    const char *label, *unit; /* the unit is "uV" if NULL */
    const char *low, *high;   /* physical; −1000 and 1000, like the digital range, if NULL */
    int samples;              /* in a record; SAMPLE_RATE_HZ if 0 */
    gboolean is_flat;
    const char *prefilter;
    int (*digit)(gint64 index); /* in place of the sample values */
} EdfSignal;

/* Every field may be zero, for the three sample channels in two records of a second. */
typedef struct {
    const EdfSignal *signals; /* up to a NULL label */
    int n_records;
    gboolean is_bdf;
    const char *variant, *patient, *details, *start, *count, *duration;
    /* For each record the lists of each annotation signal, with | for NUL. */
    int n_note_signals;
    const char *const *notes;
} Edf;

GString *make_edf(Edf edf);

typedef struct {
    const char *format; /* a BinaryFormat, or "ASCII" */
    gboolean is_vectorized, is_big_endian;
    const char *more; /* further lines of [Common Infos] */
} BrainVision;

/* The header names x.eeg and x.vmrk, and a digital step is 0.5 µV. */
GString *make_brainvision_header(BrainVision kind);
GString *make_brainvision_samples(BrainVision kind);
GString *make_brainvision_markers(const char *lines);

/* It names x.dat, and a digital step is 0.5 µV. The samples are BrainVision's INT_16 or INT_32. */
GString *make_persyst_layout(int data_type, const char *more);

/* Fp1, F3 and a DC input, in two blocks of a second that start at 23:59:58 and 00:00:08. */
GString *make_nihon_kohden(void);
/* "Eyes open" at 0.25 s, and a long text at 1.5 s of recorded time. */
GString *make_nihon_kohden_log(void);
GString *make_nihon_kohden_patient(void);

typedef struct {
    gboolean is_nested, is_compressed, is_hdf5;
    gboolean has_fdt;     /* it names x.fdt, which is BrainVision's IEEE_FLOAT_32 */
    int n_epochs;         /* 0 for continuous data with a boundary after 50 samples */
    const char *boundary; /* its type, if not "boundary"; stored as a number if it starts with = */
} Eeglab;

/* The third channel's type is ECG. Events: "spike" at sample 20 for 10, and 7 at sample 150.
 * FALSE if matio cannot write that version. */
gboolean put_eeglab(const char *path, Eeglab kind);

/* "time,Fp1,F3,Cz" and rows of half the digital values. Without the first column if `step` is 0. */
GString *make_sheet(const char *time_heading, double step);
typedef enum { OPENVIBE, OPENVIBE_1, EMOTIV_TESTBENCH, EMOTIV_PRO, EMOKIT, N_HEADSETS } Headset;
/* Fp1 and F3 among its other columns, with marks a quarter of the way through. */
GString *make_headset_sheet(Headset headset, int n_rows);

/* Eight electrodes on a sphere of 9 units about (1, 2, 3), as "tsv", "elc", "sfp" or "locs". */
GString *make_electrodes(const char *kind);
