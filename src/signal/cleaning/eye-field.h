/* A field's heights at the sites that tell the eyes from the brain. */
#pragma once

#include "signal/wiring.h"

typedef enum {
    BV_AT_FP1,
    BV_AT_FP2,
    BV_AT_F3,
    BV_AT_F4,
    BV_AT_FZ,
    BV_AT_F7,
    BV_AT_F8,
    BV_AT_T3,
    BV_AT_T4,
    BV_AT_OZ,
    BV_N_EYE_SITES
} BvEyeSite;

/* The nearest electrode; −1 if none is within 25°. */
int bv_eye_site_electrode(const BvWiring *wiring, BvEyeSite site);
/* Takes from each electrode's height the median of its group. */
void bv_heights_centre(const BvWiring *wiring, double *heights);
/* Sets BV_N_EYE_SITES shares of `height`, with 0 for a site that has no electrode. */
void bv_eye_site_shares(const BvWiring *wiring, const double *heights, double height,
                        double *shares);
/* Whether F7 and F8 go opposite ways, as in a glance to the side. */
gboolean bv_eye_sites_pull_apart(const double *shares);
