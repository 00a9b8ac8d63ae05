/* A short simulated session, for the tests of this folder. */
#pragma once

#include "simulate/grid-simulator.h"
#include "stimulation/session.h"
#include "support/support.h"

#define SESSION_ELSEWHERE ((BvVec3){-60, -22, 6})

typedef struct {
    guint32 seed;
    double duration_s, response_nam;
    gboolean is_elsewhere; /* the discharges, which then have another shape too */
} SessionChoice;

static inline BvSession *session_new(SessionChoice choice, BvSessionPlan *plan)
{
    g_autoptr(BvWiring) grid = bv_wiring_simulate_grid(choice.duration_s, 256, choice.seed);
    BvSessionSource source = bv_session_source(grid, bv_session_place(grid));
    *plan = (BvSessionPlan){choice.duration_s, 4, choice.seed, source, source};
    plan->response.moment_nam = choice.response_nam;
    if (choice.is_elsewhere) {
        plan->discharge = bv_session_source(grid, SESSION_ELSEWHERE);
        plan->discharge.shape = BV_SHAPE_SHARP_WAVE;
    }
    BvSession *session = bv_session_simulate(grid, plan, NULL);
    g_assert_nonnull(session);
    return session;
}
