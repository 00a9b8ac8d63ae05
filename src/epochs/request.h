/* What an analysis is asked about: one wave, several of one source, or an interval. */
#pragma once

#include "base/interval.h"
#include "base/text.h"
#include "dsp/filter.h"

typedef enum { BV_INPUT_REFERENTIAL, BV_INPUT_BIPOLAR } BvInput;
extern const BvChoice bv_input_choices[];

typedef struct BvRhythm BvRhythm;

/* It borrows all that it points to. */
typedef struct {
    BvFilterSettings filters;
    const double *times_s; /* the peaks of one source's waves */
    int n_times;
    BvInterval interval;    /* used if there are no times */
    const GArray *unusable; /* of BvInterval, kept out of the background; may be NULL */
    BvInterval background;  /* of length 0 for the time around the waves */
    BvInput input;
    gboolean keeps_rate;  /* otherwise it works at the rate that the filters leave */
    gboolean skips_model; /* for trials by the thousand: the waves' judgement stays uncertain */

    /* For one wave. */
    gboolean snaps;     /* a click: the time moves to the peak within BV_SNAP_S that stands out */
    gboolean averages;  /* the subject is the average of the wave and its repeats */
    const char *row[2]; /* interned: the clicked row's electrodes; either or both may be NULL */

    const BvRhythm *rhythm; /* the interval's, if it is known already; otherwise NULL */
} BvEpochRequest;
