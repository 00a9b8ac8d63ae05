/* A stretch of background as Ward et al. recorded theirs: 16 channels, each against the ear on its
 * side, at no more than 200 Hz. */
#pragma once

#include "study/ward-plan.h"

#define BV_WARD_N_CHANNELS 16
#define BV_WARD_RATE_HZ 200.0

typedef struct {
    char *name;
    char *reference;  /* what stands for the ears, in words */
    double from_s;    /* where the stretch starts in its recording */
    double event_s;   /* in the stretch */
    BvWiring *wiring; /* of the stretch, which is held in memory */
    BvFilterSettings filters;
    double rms_uv[BV_WARD_N_CHANNELS]; /* filtered, in the second around the event */
} BvWardBackground;

/* `position`, from 0 to 1, places the stretch in the recording's longest part without a gap. */
BvWardBackground *bv_ward_background_cut(BvWiring *wiring, double position,
                                         BvFilterSettings filters, GError **error);
BvWardBackground *bv_ward_background_simulate(guint32 seed, BvFilterSettings filters,
                                              GError **error);
void bv_ward_background_free(BvWardBackground *background);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvWardBackground, bv_ward_background_free)

/* The scene's electrodes with its discharge added. On the clearest of all 16 channels the peak is
 * `strength` times the scene's magnitude times the background's RMS. */
BvWiring *bv_ward_plant(const BvWardBackground *background, double skull_ratio,
                        const BvWardScene *scene, BvShape shape, double strength, GError **error);
