/* A synthetic session of single-pulse stimulation, planted in an intracranial background. Pair
 * after pair gets a few pulses. Each leaves an artefact and an early response under the pair; most
 * are followed by a delayed response from one place. Discharges come between the pulses. */
#pragma once

#include "signal/wiring.h"
#include "simulate/simulator.h"

#define BV_SESSION_DURATION_S 150
#define BV_SESSION_PERIOD_S 5.0 /* the 0.2 Hz of Shirani et al. */
#define BV_SESSION_SHORTEST_PERIOD_S 2.0

typedef struct {
    BvVec3 place, orientation;
    double moment_nam; /* each event's differs by up to a quarter */
    BvShape shape;
} BvSessionSource;

typedef struct {
    double duration_s, period_s;
    guint32 seed;
    BvSessionSource response, discharge;
} BvSessionPlan;

typedef struct {
    /* Its annotations are the truth: "Stim G1-G2", "Planted response at …" and "Planted discharge
     * at …". A rate that is not a whole number is rounded down, so that it can be saved. */
    BvWiring *wiring;
    GArray *stimuli;                /* BvStimulus */
    GArray *responses, *discharges; /* double: their peaks */
} BvSession;

/* Spikes and waves of a plain size from `place`, pointing away from the nearest contact. */
BvSessionSource bv_session_source(const BvWiring *background, BvVec3 place);
/* 12 mm under the contact nearest to the middle of them all. */
BvVec3 bv_session_place(const BvWiring *background);

/* FALSE unless the background is intracranial, with enough contacts. The other functions need it.
 */
gboolean bv_session_check(const BvWiring *background, GError **error);
/* The sources' fields come through bv_other_head_field. */
BvSession *bv_session_simulate(BvWiring *background, const BvSessionPlan *plan, GError **error);
void bv_session_free(BvSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvSession, bv_session_free)
