/* What the detector's tests share. */
#pragma once

#include "detect/groups.h"
#include "inverse/scene.h"
#include "support/support.h"

#define EVENT(events, i) (&g_array_index(events, BvEvent, i))
#define FIRST_SPIKE_S 4.1
#define SPIKE_PERIOD_S 7.3

static inline GArray *detect(BvWiring *wiring)
{
    g_autoptr(GError) error = NULL;
    GArray *events = bv_detect(wiring, NULL, &error);
    g_assert_no_error(error);
    return events;
}

static inline GArray *detect_in(const Scene *scene)
{
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    return detect(wiring);
}

static inline int count_suggested(const GArray *events)
{
    int count = 0;
    for (guint i = 0; i < events->len; i++)
        count += EVENT(events, i)->score >= BV_DEFAULT_THRESHOLD;
    return count;
}

/* NULL if nothing is suggested within 30 ms. */
static inline const BvEvent *suggested_at(const GArray *events, double time_s)
{
    for (guint i = 0; i < events->len; i++)
        if (fabs(EVENT(events, i)->peak_s - time_s) < 0.03 &&
            EVENT(events, i)->score >= BV_DEFAULT_THRESHOLD)
            return EVENT(events, i);
    return NULL;
}

static inline double spike_time(int k)
{
    return FIRST_SPIKE_S + k * SPIKE_PERIOD_S;
}

static inline void plant_train(Scene *scene, Dipole dipole, int count, double delay_s)
{
    for (int k = 0; k < count; k++)
        scene_plant(scene, dipole, spike_time(k) + delay_s);
}

static inline int count_found(const GArray *events, int count, double delay_s)
{
    int found = 0;
    for (int k = 0; k < count; k++)
        found += suggested_at(events, spike_time(k) + delay_s) != NULL;
    return found;
}
