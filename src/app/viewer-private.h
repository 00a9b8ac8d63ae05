/* Inside BvViewer; only its own files include this. */
#pragma once

#include "app/traces/enhancer.h"
#include "app/viewer.h"

struct _BvViewer {
    GObject parent;
    BvDocument *document;
    BvOptions *options;
    BvBeamRunner *runner;
    BvMontage *montage;
    char *montage_id;
    BvSphere sphere;
    BvPage page;
    double monitor_px_per_mm;
    BvInterval background;
    int selected_row;
    double clicked_s; /* a click that the beamformer is still to draw to its peak; otherwise NaN */
    char *chosen_row;
    BvReview *review;
    char *enhanced;       /* as for bv_viewer_enhance */
    BvEnhancer *enhancer; /* NULL while that is */
};

void bv_viewer_emit(BvViewer *self, BvChange change);
/* The index of an option's value among its choices. */
int bv_viewer_chosen(BvViewer *self, const char *key, const BvChoice *choices);

void bv_viewer_run_beamformer(BvViewer *self);
void bv_viewer_take_beam(BvViewer *self);

/* After the montage, the filters or the canceller's options have changed. */
void bv_viewer_renew_enhancer(BvViewer *self);
/* After the page's time has. */
void bv_viewer_enhance_page(BvViewer *self);
