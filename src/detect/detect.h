/* Finds epileptiform discharges in scalp EEG, and waves like a chosen one. What it finds are
 * suggestions. It applies its own filters, so the reader's settings do not change the result. */
#pragma once

#include "base/interval.h"
#include "base/progress.h"
#include "judge/judgement.h"

#define BV_UNGROUPED 0

typedef struct {
    double peak_s;         /* on the same phase of the wave throughout a group */
    BvInterval span;       /* of the sharp part */
    double score;          /* up to 1. It ranks events, and is not a probability */
    double amplitude_uv;   /* at `electrode`, with its sign, against the average reference */
    const char *electrode; /* interned: where it is largest */
    int group;             /* from 1, in order of appearance; or BV_UNGROUPED */
} BvEvent;

typedef struct {
    BvProgress progress;
    /* Gets each new stretch's events in time order, on the calling thread, and how far the search
     * has got. Their groups and peaks are provisional: the result keeps the groups' numbers, but
     * may move an event or merge two groups into the earlier. May be NULL. */
    void (*found)(const BvEvent *events, int count, double reached_s, gpointer data);
    gpointer data;
    int blocks_at_once; /* 0 for the default. The result does not depend on it */
    /* Gets the seconds that could be searched: gaps, flat and railed stretches are not. May be
     * NULL. */
    double *searched_s;
} BvWatch;

/* Of BvEvent in time order, whatever their score, so that another threshold needs no new run.
 * Groups do not depend on a threshold either. It blocks, and uses all cores. `watch` may be NULL.
 */
GArray *bv_detect(BvWiring *wiring, const BvWatch *watch, GError **error);

/* The same for the waves like the one within BV_SNAP_S of `time_s`, itself included. The score is
 * their likeness, for which BV_DEFAULT_THRESHOLD suits too. All are in group 1. */
GArray *bv_detect_like(BvWiring *wiring, double time_s, const BvWatch *watch, GError **error);
