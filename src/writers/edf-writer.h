/* Saving traces as EDF+ or BDF+. Any thread may do it. */
#pragma once

#include "base/text.h"
#include "signal/processing.h"

#include <signal.h>

/* What happens at a gap or a cut. */
typedef enum { BV_JOINS_MARK, BV_JOINS_SPLIT } BvJoins;
extern const BvChoice bv_joins_choices[];

/* It borrows all that it points to. Only the first three must be set. */
typedef struct {
    const char
        *path; /* BDF+ if it ends in .bdf. Several files become NAME-01.edf, NAME-02.edf, … */
    const BvMontage *montage;
    BvInterval interval; /* may reach past the end */
    BvFilterSettings filters;
    const GArray *annotations; /* BvAnnotation, by onset */
    const GArray *cuts;        /* BvInterval, in any order */
    BvJoins joins;
    const GArray *split_times; /* double, in any order */
    double split_every_s;      /* from the interval's start */
    gboolean is_anonymous;     /* leaves out the patient and the date */
    /* The reader never named the numbered files, so by default none that exists is replaced. */
    gboolean replaces_numbered;
    const char *protected_path;                    /* besides the recording and its companions */
    void (*progress)(double share, gpointer data); /* called on the saving thread */
    gpointer progress_data;
    const BvProcessing *processing;
} BvEdfRequest;

typedef struct {
    GPtrArray *paths;
    GPtrArray *notices; /* sentences on what EDF+ could not hold as it was */
    double duration_s;  /* of the samples saved */
    double step_uv;     /* the coarsest digital step of an EEG row */
} BvEdfReport;

/* Writes every file, or none. */
BvEdfReport *bv_edf_write(const BvEdfRequest *request, GCancellable *cancellable, GError **error);
void bv_edf_report_free(BvEdfReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvEdfReport, bv_edf_report_free)

/* Writes the whole seconds of a synthetic recording, tagged so that it opens as synthetic. */
gboolean bv_edf_write_synthetic(const BvRecording *recording, const char *path,
                                const char *protected_path, GError **error);
/* The same as a recorder would: each record when its time has come, `speed` times as fast as real
 * time, and with a record count of −1 until the end. Setting `stop` ends the file early. */
gboolean bv_edf_write_live(const BvRecording *recording, const char *path,
                           const char *protected_path, double speed,
                           const volatile sig_atomic_t *stop, GError **error);
