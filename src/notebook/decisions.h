/* What the reader made of suggested events. An accepted event is a mark that says what found it,
 * and a rejected one is kept apart. Both go by the time of the peak, and so outlast a run. */
#pragma once

#include "notebook/work.h"

/* Two phases of one wave may be this far apart, and each may have been a run's peak. */
#define BV_SAME_WAVE_S 0.25

/* An event's peak, and the times whose decisions are its own. */
typedef struct {
    double peak_s;
    BvInterval wave;
} BvMoment;

/* Of an event that has no near neighbour. */
static inline BvMoment bv_moment_at(double peak_s)
{
    return (BvMoment){peak_s, bv_interval_around(peak_s, BV_SAME_WAVE_S)};
}

typedef enum { BV_UNDECIDED, BV_ACCEPTED, BV_REJECTED, BV_N_DECISIONS } BvDecision;

/* One step to undo. Each event is a mark at its peak, with its group's name as its text, and with
 * `found`. One that is decided this way already stays as it is. `moments` is NULL if no event has
 * a near neighbour. Gives the number that changed. */
guint bv_work_decide(BvWork *work, BvDecision decision, const BvMark *events,
                     const BvMoment *moments, guint count);

/* The decisions at one moment; no later change alters them. */
typedef struct BvDecisions BvDecisions;

BvDecisions *bv_work_decisions(BvWork *work);
void bv_decisions_free(BvDecisions *decisions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvDecisions, bv_decisions_free)

/* Sets `mark`, unless that is NULL, to the nearest decided event, or to NULL. */
BvDecision bv_decisions_at(const BvDecisions *decisions, BvMoment moment, const BvMark **mark);
/* The number of accepted or of rejected events. */
guint bv_decisions_count(const BvDecisions *decisions, BvDecision decision);

/* Appends the times of the accepted or of the rejected events to an array of double. */
void bv_work_add_decided_peaks(BvWork *work, BvDecision decision, GArray *peaks_s);

/* The accepted events that share a text. */
typedef struct {
    char *name;
    GArray *peaks_s; /* double, in order */
} BvAcceptedGroup;

/* Of BvAcceptedGroup, the largest first. */
GPtrArray *bv_work_accepted_groups(BvWork *work);
/* The accepted event on whose wave the reader's own mark lies, so that the two are one event; or
 * NULL. */
const BvMark *bv_decisions_same_wave(const BvDecisions *decisions, const BvMark *mark);
