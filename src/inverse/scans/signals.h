/* An epoch's data as a scan sees them, which may be after a filter, and their covariances. */
#pragma once

#include "epochs/epoch.h"

typedef struct {
    const BvEpoch *epoch;
    const BvMatrix *data;  /* rank × columns */
    gboolean is_sustained; /* see interval.h */
    gboolean is_rhythm;    /* the data are from bv_rhythm_isolate */
} BvSignals;

/* A subject is the segment around a wave, or the interval. */
static inline int bv_count_subjects(const BvEpoch *epoch)
{
    return MAX(epoch->n_subjects, 1);
}

static inline double bv_subject_length_s(const BvEpoch *epoch)
{
    return epoch->n_subjects > 0 ? BV_SEGMENT_S : bv_interval_length(epoch->interval);
}

/* Rank × samples: one subject, `margin` samples longer at each end. */
BvMatrix *bv_signals_cut(const BvSignals *signals, int subject, int margin);
/* The mean of the subjects. */
BvMatrix *bv_signals_average(const BvSignals *signals);

typedef enum { BV_OF_SUBJECTS, BV_OF_BACKGROUND } BvCovarianceOf;
/* Of the vectors that stack `steps` successive samples, earliest first. Sets their `count`. */
BvMatrix *bv_signals_covariance(const BvSignals *signals, BvCovarianceOf of, int steps, int *count);
/* The background's, drawn towards white noise as far as its samples are few, or the interval is a
 * sustained one. */
BvMatrix *bv_signals_noise(const BvSignals *signals, int steps);
