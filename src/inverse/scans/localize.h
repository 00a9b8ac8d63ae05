/* Where events come from: one interface to every scan. */
#pragma once

#include "base/progress.h"
#include "base/text.h"
#include "head/head.h"
#include "inverse/scans/waveform.h"
#include "signal/traces.h"

typedef enum {
    BV_LOCALIZER_AUTO,
    BV_LOCALIZER_LCMV,
    BV_LOCALIZER_AI_LCMV,
    BV_LOCALIZER_ABMC,
    BV_LOCALIZER_SPREAD,
    BV_N_LOCALIZERS,
} BvLocalizer;
extern const BvChoice bv_localizer_choices[];

#define BV_FINEST_GRID_MM 1.0
#define BV_COARSEST_GRID_MM 20.0
#define BV_MOST_SPREAD_STEPS 10
#define BV_SEGMENT_S 0.5 /* around each event */

/* The poster's model of spreading: mₜ = (aI + bA) mₜ₋₁, from one sample to the next. */
typedef struct {
    int steps;         /* 0 for the default */
    gboolean is_given; /* otherwise a and b are estimated from the data */
    double a, b;
} BvSpread;

typedef struct {
    BvLocalizer method;
    BvFilterSettings filters;
    const double *times_s; /* the peaks of one source's events */
    int n_times;
    BvInterval interval;        /* used if there are no times */
    const GArray *unusable;     /* of BvInterval, kept out of the background; may be NULL */
    const BvWaveform *template; /* NULL for the events' best channel */
    double grid_mm;             /* 0 for the default */
    BvSpread spread;
} BvLocalizeRequest;

/* It never changes once made, and any thread may read it. */
typedef struct {
    BvLocalizer method;
    BvHead *head;
    int n_events;        /* that were used; 0 for an interval */
    BvInterval interval; /* from the first sample used to the last */

    double grid_mm;
    GArray *places; /* BvVec3, from bv_head_grid */
    double *heat;   /* for each place, from 0 to 1 */
    guint8 *region; /* for each place: whether it is in the 95% confidence region */

    BvVec3 position, orientation;
    double confidence_mm;   /* the source is this near to the position, with 95% probability */
    double explained;       /* the share of the measured field, from 0 to 1 */
    gboolean is_one_source; /* as far as the misfit shows */
    double peak_nam;
    double time_s;         /* of the clearest event, or of the interval's strongest moment */
    BvWaveform course;     /* in nA·m; of the average, if there are several events */
    double course_start_s; /* from the event, or in the recording for an interval */
    BvSpread spread;       /* as used */
    double lag_s;          /* of the template, as used */
    GPtrArray *warnings;   /* sentences */
} BvLocalization;

/* The index of the place whose cell holds `place`; −1 if there is none. */
int bv_localization_cell(const BvLocalization *localization, BvVec3 place);

/* To leave contacts out of data and lead field, pass bv_wiring_without(). `progress` may be NULL.
 */
BvLocalization *bv_localize(BvWiring *wiring, const BvSphere *sphere,
                            const BvLocalizeRequest *request, const BvProgress *progress,
                            GError **error);
BvLocalization *bv_localization_ref(BvLocalization *localization);
void bv_localization_unref(BvLocalization *localization);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvLocalization, bv_localization_unref)
