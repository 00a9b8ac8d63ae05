/* Which of a run's events a saved time belongs to. Another run, or another version, may have put
 * the peak on another phase of the same wave. */
#pragma once

#include "detect/detect.h"
#include "notebook/decisions.h"

/* In all of these, `events` are BvEvent in time order. */

/* The first event at or after a time; it may be the number of events. */
int bv_events_from(const GArray *events, double time_s);
/* The times that are nearer to this event than to any other, up to BV_SAME_WAVE_S. */
BvMoment bv_events_moment(const GArray *events, int event);
/* The event whose moment holds this time, or −1. */
int bv_events_at(const GArray *events, double time_s);
