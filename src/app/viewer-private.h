/* Inside BvViewer; only its own files include this. */
#pragma once

#include "app/traces/preparer.h"
#include "app/viewer.h"

/* All zero unless the source montage is the chosen one. */
typedef struct {
    BvJob *job;
    BvMontage *montage;    /* the last that was learnt, or NULL */
    gboolean is_current;   /* the last job started from the present settings */
    double learnt_from_s;  /* the recording's length then */
    gboolean is_asked_for; /* just now, so that a failure undoes the choice */
    gboolean has_failed;
} BvSourceLearning;

struct _BvViewer {
    GObject parent;
    BvDocument *document;
    BvOptions *options;
    BvBeamRunner *runner;
    BvMontage *montage;
    char *montage_id;
    BvSourceLearning sources;
    GArray *row_settings;
    BvPage page;
    double monitor_px_per_mm;
    BvInterval background;
    int selected_row;
    gboolean is_pointing; /* the beamformer was asked for at the cursor */
    double clicked_s; /* a click that the beamformer is still to draw to its peak; otherwise NaN */
    const char *clicked_row[2]; /* as in BvEpochRequest */
    char *chosen_row;
    BvReview *review;
    char *enhanced;           /* as for bv_viewer_enhance */
    BvPreparer *enhancer;     /* NULL while that is */
    BvReduction reduced;      /* as asked for; the page has those that the wiring still allows */
    BvReduction last_reduced; /* what the key brings back */
    BvPreparer *cleaner;      /* NULL while the page reduces none */
    BvJob *cleaning_growth;
};

void bv_viewer_emit(BvViewer *self, BvChange change);
/* Acts on a changed option, or on BV_REDUCTION_KEY. */
void bv_viewer_take_option(BvViewer *self, const char *key);
#define BV_REDUCTION_KEY "reduction"
void bv_viewer_follow_growth(BvViewer *self);
/* The index of an option's value among its choices. */
int bv_viewer_chosen(BvViewer *self, const char *key, const BvChoice *choices);

/* If the reader has just asked for one that cannot be made, the option goes back. */
void bv_viewer_make_montage(BvViewer *self, gboolean is_asked_for);
gboolean bv_viewer_wants_sources(BvViewer *self);
void bv_viewer_forget_sources(BvViewer *self);

/* After the montage, the notebook or the option has changed. */
void bv_viewer_read_row_settings(BvViewer *self);

void bv_viewer_run_beamformer(BvViewer *self);
void bv_viewer_take_beam(BvViewer *self);

/* After the montage, the filters or the canceller's options have changed. */
void bv_viewer_renew_enhancer(BvViewer *self);
/* After the page's time has. */
void bv_viewer_enhance_page(BvViewer *self);

/* The same two for the reduction of artefacts. */
void bv_viewer_renew_cleaner(BvViewer *self);
void bv_viewer_clean_page(BvViewer *self);
/* Whether a grown file's page is being cleaned, after which the growth is followed. Until then the
 * old page stays, so that it does not flash grey each second. */
gboolean bv_viewer_clean_growth(BvViewer *self);
