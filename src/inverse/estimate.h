/* Where a wave comes from: the one estimate that the click, Localise, the groups and the report
 * all show. */
#pragma once

#include "inverse/components.h"
#include "inverse/dipoles.h"
#include "inverse/source-name.h"
#include "inverse/waveform.h"

typedef enum {
    BV_LOCALIZER_AUTO,
    BV_LOCALIZER_LCMV,
    BV_LOCALIZER_AI_LCMV,
    BV_LOCALIZER_ABMC,
    BV_LOCALIZER_SPREAD,
    BV_N_LOCALIZERS,
} BvLocalizer;
extern const BvChoice bv_localizer_choices[];

#define BV_LEAST_SCAN_RANK 6 /* a dipole's unknowns */
#define BV_FINEST_GRID_MM 1.0
#define BV_COARSEST_GRID_MM 20.0
#define BV_MOST_SPREAD_STEPS 10

/* The poster's model of spreading: mₜ = (aI + bA) mₜ₋₁, from one sample to the next. */
typedef struct {
    int steps;         /* 0 for the default */
    gboolean is_given; /* otherwise a and b are estimated from the data */
    double a, b;
} BvSpread;

typedef struct {
    BvLocalizer method;
    BvEpochRequest epoch;
    const BvWaveform *template; /* NULL for the events' best channel */
    double grid_mm;             /* 0 for the default */
    BvSpread spread;
} BvLocalizeRequest;

typedef struct {
    BvVec3 position, orientation;
    double peak_nam;
    double confidence_mm; /* the source is this near to the position, with 95% probability */
    BvSourceName name;    /* on the scalp */
} BvSource;

/* It never changes once made, and any thread may read it. */
typedef struct {
    BvLocalizer method;
    BvHead *head;
    int n_electrodes;    /* that were used */
    int n_events;        /* that were averaged; 0 for an interval */
    BvInterval interval; /* from the first sample used to the last */

    const BvGrid *grid; /* the head's */
    double *heat;       /* for each place, from 0 to 1 */
    guint8 *region;     /* for each place: whether it is in a 95% confidence region */

    BvExtent extent;
    int n_sources;
    BvSource sources[BV_MOST_SOURCES]; /* the main one first */
    double explained;                  /* by all of them; see bv_explained */
    BvJudgement judgement;

    BvRhythm *rhythm; /* the epoch's, if the method places rhythms; otherwise NULL */
    /* If that stands out: its voltage at each of the head's electrodes, at its negative peak. */
    double *field_uv;

    double time_s;         /* of the first event, or of the interval's strongest moment */
    BvWaveform course;     /* the main source's, in nA·m; of the average of several events */
    double course_start_s; /* from the event, or in the recording for an interval */
    BvSpread spread;       /* as used */
    double lag_s;          /* of the template, as used */
    GPtrArray *warnings;   /* sentences */
} BvEstimate;

/* `components` are the epoch's, and NULL for an interval. The request's own epoch is not read.
 * `progress` may be NULL. */
BvEstimate *bv_estimate_new(const BvEpoch *epoch, const BvComponents *components,
                            const BvLocalizeRequest *request, const BvProgress *progress,
                            GError **error);
/* The same from the recording. To leave contacts out, make the head from bv_wiring_without(). */
BvEstimate *bv_localize(BvHead *head, const BvLocalizeRequest *request, const BvProgress *progress,
                        GError **error);
BvEstimate *bv_estimate_ref(BvEstimate *estimate);
void bv_estimate_unref(BvEstimate *estimate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvEstimate, bv_estimate_unref)

/* Whether its places mean anything: not for a widespread or generalised field, or an artefact. */
static inline gboolean bv_estimate_is_focal(const BvEstimate *estimate)
{
    return estimate->extent <= BV_EXTENT_TWO;
}

/* Whether nothing was placed at all. A scan that was chosen by name still has its best place. */
static inline gboolean bv_estimate_is_empty(const BvEstimate *estimate)
{
    return estimate->extent == BV_EXTENT_NO_RHYTHM && estimate->method == BV_LOCALIZER_AUTO;
}
