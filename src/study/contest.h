/* A contest of scans: how far each ends from planted sources, as one thing at a time is varied.
 * Every step of every experiment plants the same sources in the same backgrounds. */
#pragma once

#include "study/trial.h"

#define BV_MOST_CONTENDERS 4
#define BV_MOST_STEPS 5
#define BV_MOST_READINGS 4

/* Its titles await gettext. */
typedef struct {
    const char *id, *title, *x_title;
    int n_steps;
    double x[BV_MOST_STEPS];
    const BvChoice *x_names; /* if x is 0, 1, … and stands for these */
} BvExperiment;

typedef struct {
    const BvTrialBackground *background;
    double skull_ratio;
    BvFilterSettings filters;
    double strength;
    guint32 seed; /* the case's: it alone chooses the source and the head */
    int experiment;
    double x;
} BvTrial;

typedef struct {
    BvVec3 place; /* planted */
    double errors_mm[BV_MOST_CONTENDERS];
    double readings[BV_MOST_READINGS];
} BvTrialOutcome;

/* The mean over segments, and the range of the patients' means. NaN where there is none. */
typedef struct {
    double mean, least, most;
} BvPublishedError;

/* One paper's comparison. Its lists end with a NULL id, and its texts await gettext. */
typedef struct {
    const char *caption;
    BvHeadKind head;
    int n_cases;     /* by default */
    double strength; /* by default */
    const BvExperiment *experiments;
    const BvChoice *contenders;
    const BvChoice *readings; /* other figures of each case */
    /* On any thread. */
    gboolean (*run)(const BvTrial *trial, BvTrialOutcome *outcome, GError **error);
    BvPublishedError (*published)(int experiment, int step, int contender); /* may be NULL */
} BvContestRules;

extern const BvContestRules bv_shirani_rules, bv_poster_rules;

typedef struct {
    const BvContestRules *rules;
    GPtrArray *backgrounds; /* BvTrialBackground: one for each case */
    double skull_ratio;
    BvFilterSettings filters;
    double strength;
    guint32 seed;
    guint experiments; /* a bit for each */
    /* Called on any thread, but on one at a time; may be NULL. */
    void (*progress)(int done, int total, gpointer data);
    gpointer progress_data;
} BvContestRequest;

/* One step of one experiment. */
typedef struct {
    int experiment, step;
    BvTrialOutcome *outcomes; /* one for each case; its errors are NaN if it could not be run */
} BvContestPoint;

typedef struct {
    BvContestRequest request;
    int n_cases;
    GArray *points;      /* BvContestPoint, experiment after experiment */
    GPtrArray *refusals; /* why some cases could not be run, as sentences */
} BvContest;

/* On every core. Fails only if no case at all could be run. */
BvContest *bv_contest_run(const BvContestRequest *request, GError **error);
void bv_contest_free(BvContest *contest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvContest, bv_contest_free)

/* Over the cases that were run; NaN if there are none. */
typedef struct {
    int count;
    double mean, lower_quartile, median, upper_quartile;
} BvContestScore;

BvContestScore bv_contest_errors(const BvContest *contest, const BvContestPoint *point,
                                 int contender);
BvContestScore bv_contest_readings(const BvContest *contest, const BvContestPoint *point,
                                   int reading);
BvPublishedError bv_contest_published(const BvContest *contest, const BvContestPoint *point,
                                      int contender);

/* A background of the rules' head. */
BvTrialBackground *bv_contest_simulate_background(const BvContestRules *rules, guint32 seed,
                                                  BvFilterSettings filters, GError **error);
