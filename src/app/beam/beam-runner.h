/* Runs the beamformer off the main thread. A new event cancels the job in hand. A new aim waits for
 * it, so that a drag shows each result as it comes, and the latest aim wins.
 * Results arrive in stages, chance last; each emits "changed". */
#pragma once

#include "inverse/beamformer/verdict.h"

#define BV_TYPE_BEAM_RUNNER (bv_beam_runner_get_type())
G_DECLARE_FINAL_TYPE(BvBeamRunner, bv_beam_runner, BV, BEAM_RUNNER, GObject)

typedef struct {
    gboolean has_event;
    BvEpochRequest event; /* its one time is `time_s` */
    double time_s;
    gboolean is_pinned; /* otherwise the whole head is searched for each event */
    BvAim aim;          /* the place is the last one found, unless it is pinned */

    gboolean is_busy;
    GError *error;
    BvBeam *beam; /* while busy, it may be of an earlier aim, but never of an earlier event */
    gboolean has_chance;
    BvChance chance;
} BvBeamState;

BvBeamRunner *bv_beam_runner_new(void);
const BvBeamState *bv_beam_runner_state(BvBeamRunner *self);

void bv_beam_runner_set_event(BvBeamRunner *self, BvHead *head, const BvEpochRequest *event);
/* Switches between the wave and its average with its repeats, until the next event. */
void bv_beam_runner_set_average(BvBeamRunner *self, gboolean averages);
/* Also cancels the work in hand. */
void bv_beam_runner_clear_event(BvBeamRunner *self);

void bv_beam_runner_set_method(BvBeamRunner *self, BvMethod method);
/* A place where no source can lie is moved to a near one, once there is an event. */
void bv_beam_runner_pin_place(BvBeamRunner *self, BvVec3 place);
/* Pins the place too. Zero frees the orientation again. */
void bv_beam_runner_turn(BvBeamRunner *self, BvVec3 orientation);
/* Frees place and orientation. */
void bv_beam_runner_search_head(BvBeamRunner *self);
/* Moves the place to the best one near it, and pins it. */
void bv_beam_runner_search_nearby(BvBeamRunner *self);
/* For this wave and the next: the best place within the scope's region. */
void bv_beam_runner_search_region(BvBeamRunner *self, BvScope scope);
