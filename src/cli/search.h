/* What the commands that search a whole recording share. */
#pragma once

#include "cli/call.h"
#include "detect/groups.h"
#include "detect/runs.h"

/* Of BvEvent: the waves like the one at `like_s`, or with NaN the discharges. It shows its progress
 * on a terminal, and tells how much could be searched. */
GArray *bv_call_search(BvCall *call, double like_s, GError **error);
/* By BvDecision. */
extern const BvChoice bv_decision_choices[];
/* For a table's cell, whatever the locale. */
BvShortText bv_table_number(const char *format, double value);
/* Shows the share that is done, on a terminal. */
BvProgress bv_call_progress(void);
/* Adds a group's `score` and `runs` to its entry. */
void bv_call_describe_group(JsonObject *entry, const BvEventGroup *group, const GArray *runs);
