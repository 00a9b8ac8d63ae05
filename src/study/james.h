/* James et al.'s comparisons of noise cancellers, repeated on planted discharges. */
#pragma once

#include "signal/mranc/mranc.h"
#include "signal/standard-montages.h"
#include "study/ward-background.h"

#define BV_JAMES_N_CASES 6 /* the paper had six patients */
#define BV_JAMES_N_DISCHARGES 10
#define BV_JAMES_STRENGTH 5.0
#define BV_JAMES_N_METHODS 2

typedef enum { BV_JAMES_FOCAL, BV_JAMES_GENERALISED, BV_JAMES_N_KINDS } BvJamesKind;
extern const BvChoice bv_james_kinds[];

typedef enum {
    BV_JAMES_REFERENCES,
    BV_JAMES_HIDDEN,
    BV_JAMES_TAPS,
    BV_JAMES_MONTAGE,
    BV_JAMES_N_EXPERIMENTS
} BvJamesExperiment;
extern const BvChoice bv_james_experiments[];
#define BV_JAMES_ALL_EXPERIMENTS ((1u << BV_JAMES_N_EXPERIMENTS) - 1)

/* One discharge through one canceller. */
typedef struct {
    double snr_in, snr_out;
    double kept;      /* the share of its peak-to-peak size that is left */
    double idle_gain; /* the gain in SNR at the same place in the background alone */
} BvJamesTrial;

/* One step of an experiment. The first of a study is the paper's own setting. */
typedef struct {
    int experiment; /* −1 for the first */
    double x;
    BvChoice name; /* of the step, if it is not a number */
    BvStandardMontage montage;
    BvMrancSettings settings;
    BvJamesTrial *trials; /* see bv_james_trial */
} BvJamesPoint;

typedef struct {
    GPtrArray *backgrounds; /* BvWardBackground */
    double skull_ratio;
    guint experiments; /* a bit for each */
    double strength;   /* the peak over the background's RMS, on the primary bipolar channel */
    guint32 seed;
    void (*progress)(int done, int total, gpointer unused); /* may be NULL */
} BvJamesRequest;

typedef struct {
    BvJamesRequest request;
    GArray *points; /* BvJamesPoint */
    /* Of the first focal case: its primary channel, then that through each method. */
    BvMatrix *example;
    double example_rate_hz;
    char *example_label;
} BvJamesStudy;

/* The backgrounds must outlive the study. */
BvJamesStudy *bv_james_run(const BvJamesRequest *request, GError **error);
void bv_james_free(BvJamesStudy *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvJamesStudy, bv_james_free)

static inline BvJamesTrial *bv_james_trial(const BvJamesPoint *point, guint background, int kind,
                                           int method, int discharge)
{
    gsize run = ((gsize)background * BV_JAMES_N_KINDS + kind) * BV_JAMES_N_METHODS + method;
    return point->trials + run * BV_JAMES_N_DISCHARGES + discharge;
}

/* When a discharge peaks in a stretch of that length. */
double bv_james_peak_s(double duration_s, int discharge);
/* The paper's: peak-to-peak of the discharge, over the RMS of the 150 ms on each side of it. */
double bv_james_snr(const double *samples, double rate_hz, double peak_s);

/* Gains are shares: 0.76 is the paper's 76%. */
typedef struct {
    double mean, median;
    double least, most; /* among the backgrounds' means */
    double kept, idle_gain;
    double worse; /* the share of discharges whose SNR fell */
    double wins;  /* the share in which it beat the other method */
} BvJamesGain;

/* `kind` may be BV_JAMES_N_KINDS, for both. */
BvJamesGain bv_james_gain(const BvJamesStudy *study, const BvJamesPoint *point, int kind,
                          int method);
