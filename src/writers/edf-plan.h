/* Shared by the parts of the EDF writer: what goes into which file, and how. */
#pragma once

#include "writers/edf-writer.h"

#define BV_EDF_TICKS_PER_S 100000 /* EDFlib's unit for a record's duration */
#define BV_EDF_MOST_NOTE_SIGNALS 64

/* A beat is the time between moments at which every row has a sample: with one rate, one sample.
 * Everything is cut on beats, so that the rows stay in step. */
typedef struct {
    int segment;
    gint64 first, end; /* beats from the segment's start */
    BvInterval time;   /* in the recording */
    double saved_s;    /* where it starts in its file */
} BvEdfPiece;

typedef struct {
    const BvEdfRequest *request;
    GCancellable *cancellable;
    BvEdfReport *report;
    const BvRecording *recording;
    int n_rows;
    gboolean is_bdf;
    double beat_hz;
    int quantum_beats, quantum_ticks; /* the shortest record that EDF can state */
    GPtrArray *files;                 /* for each file, an array of BvEdfPiece */
    gint64 all_beats, beats_read;     /* each is read twice: for its range, and to be written */
    guint8 *is_saved;                 /* for each annotation */
} BvEdfPlan;

/* Fills in the beat, the quantum, the files and all_beats. */
gboolean bv_edf_plan(BvEdfPlan *plan, GError **error);
/* A row's samples in one beat. */
int bv_edf_beat_samples(const BvEdfPlan *plan, int row);
/* Adds the notice, unless the report has it. */
void bv_edf_notice(const BvEdfPlan *plan, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Of BvAnnotation: those of one file, in its own time and short enough for EDFlib, and its joins.
 */
GArray *bv_edf_notes(const BvEdfPlan *plan, const GArray *pieces);

/* How a row's values become digits: value = unit · (low + step · (digit − digital_low)). */
typedef struct {
    double low, high, unit, step;
    int digital_low, digital_high;
    int bit_mask; /* if not 0, a digit is instead these bits of the value */
} BvEdfScale;

/* For values from `low` to `high`; or FALSE if the header cannot state them. */
gboolean bv_edf_scale(const BvEdfPlan *plan, int row, double low, double high, BvEdfScale *scale,
                      GError **error);
gboolean bv_edf_describe_row(const BvEdfPlan *plan, int handle, int row, const BvEdfScale *scale);
gboolean bv_edf_describe_file(const BvEdfPlan *plan, int handle, double start_s);
/* After EDFlib has closed the file: sets the fields that it would round or rearrange. */
gboolean bv_edf_amend_header(const BvEdfPlan *plan, int descriptor, double start_s,
                             int record_ticks);

/* Writes one file at `draft_path`, on which `descriptor` is open. */
gboolean bv_edf_write_file(BvEdfPlan *plan, const GArray *pieces, const char *draft_path,
                           int descriptor, GError **error);
