/* Maps through time on one scale, with the trace that they come from. A series never changes once
 * made, and any thread may read it. */
#pragma once

#include "base/progress.h"
#include "render/map-set.h"

#define BV_MOST_SERIES_MAPS 1000

/* If a map of the layout follows the cursor, the series is of `count` instants from one end of
 * `span` to the other. Otherwise it is of `count` equal intervals that fill it. */
typedef struct {
    BvMapLayout layout;
    BvInterval span;
    int count;
    double wave_s; /* from which the instants are counted; NaN for none */
} BvSeriesPlan;

/* Instants `step_s` apart, of which one is the wave's own and a third come before it. */
BvSeriesPlan bv_series_plan_wave(BvMapSettings map, double wave_s, double step_s, int count);
BvSeriesPlan bv_series_plan_span(BvMapSettings map, BvInterval span, int count);

typedef struct {
    BvSeriesPlan plan;
    BvWiring *wiring;
    GDateTime *clock; /* may be NULL */
    gboolean is_of_instants;
    BvMapSet **sets;      /* `plan.count` of them */
    int lead;             /* the map of each set that the trace belongs to */
    const BvMap *example; /* the first of those that has a field */

    /* Voltages at even steps, with NaN where there are none. Row 0 is the electrode at which the
     * wave is largest, or else the maps. Over a long span it is the only row, and holds each step's
     * two extremes. */
    BvMatrix *traces;
    int electrode;
    BvInterval traced; /* from the first point to the last */
} BvMapSeries;

/* Of `moment`, the reader and the time are not used. A map that cannot be made shows why, and the
 * series fails only if none can. */
BvMapSeries *bv_map_series_new(BvWiring *wiring, const BvSeriesPlan *plan, BvMapMoment moment,
                               const BvProgress *progress, GError **error);
BvMapSeries *bv_map_series_ref(BvMapSeries *series);
void bv_map_series_unref(BvMapSeries *series);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvMapSeries, bv_map_series_unref)

static inline const BvMap *bv_map_series_map(const BvMapSeries *series, int index)
{
    return &series->sets[index]->maps[series->lead];
}

/* The time that one set shows, which has no length for an instant. */
BvInterval bv_map_series_time(const BvMapSeries *series, int index);
