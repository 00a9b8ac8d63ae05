/* What the reader made of suggested events. An accepted event is a mark that says what found it,
 * and a rejected one is kept apart. Both go by the time of the peak, and so outlast a run. */
#pragma once

#include "notebook/work.h"

/* Peaks this close are one event, whichever run found them. */
#define BV_SAME_EVENT_S 0.1

typedef enum { BV_UNDECIDED, BV_ACCEPTED, BV_REJECTED, BV_N_DECISIONS } BvDecision;

/* One step to undo. Each event is a mark at its peak, with its group's name as its text, and with
 * `found`. One that is decided this way already stays as it is. Gives the number that changed. */
guint bv_work_decide(BvWork *work, BvDecision decision, const BvMark *events, guint count);

/* The decisions at one moment; no later change alters them. */
typedef struct BvDecisions BvDecisions;

BvDecisions *bv_work_decisions(BvWork *work);
void bv_decisions_free(BvDecisions *decisions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvDecisions, bv_decisions_free)

/* Sets `mark`, unless that is NULL, to the nearest decided event, or to NULL. */
BvDecision bv_decisions_at(const BvDecisions *decisions, double peak_s, const BvMark **mark);
/* The number of accepted or of rejected events. */
guint bv_decisions_count(const BvDecisions *decisions, BvDecision decision);

/* The accepted events that share a text. */
typedef struct {
    char *name;
    GArray *peaks_s; /* double, in order */
} BvAcceptedGroup;

/* Of BvAcceptedGroup, the largest first. */
GPtrArray *bv_work_accepted_groups(BvWork *work);
/* Gives the number of accepted events that had the old name. */
guint bv_work_rename_group(BvWork *work, const char *old_name, const char *name);
