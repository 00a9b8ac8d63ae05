/* Ties the texts of accepted events to the groups of a run. A run groups its events anew, and so
 * does the end of a run, but what the reader has accepted under one text stays together. */
#pragma once

#include "detect/detect.h"
#include "notebook/work.h"

/* In both, `accepted` has each event's mark, or NULL if it is not accepted. */

/* Adds to `names`, from BvEvent.group to a text, which is borrowed. A text goes to the group that
 * holds most of the events that `finder` suggested under it, so that a stray one joins no two
 * groups. */
void bv_naming_claim(const GArray *events, const BvMark *const *accepted, const char *finder,
                     GHashTable *names);
/* The events, with each accepted one in the group of its text. A text that `names` lacks is added,
 * under a number after the run's last. Gives a new reference to `events` if none moves. */
GArray *bv_naming_regroup(GArray *events, const BvMark *const *accepted, GHashTable *names);

int bv_naming_last_group(const GArray *events);

/* A set of the texts of all marks, merges and splits, which owns them. */
GHashTable *bv_naming_taken(BvWork *work);
/* A group's name that is not in that set. `like_s` is NaN for the detector's groups. */
char *bv_naming_new(const char *electrode, double like_s, GHashTable *taken);
/* The text for an event that is accepted from no group. */
char *bv_naming_single(const BvEvent *event);
