/* The image that a wiring's places are drawn on: the template, or the patient's own. */
#pragma once

#include "anatomy/volume.h"
#include "signal/wiring.h"

/* It borrows from the wiring. */
typedef struct {
    const BvVolume *image; /* NULL if there is none, and outlines must do */
    const BvVolume *brain; /* the brain alone, for a shaded view; may be NULL */
    gboolean is_template;  /* so its space is MNI's, and it must be labelled as not this patient */
    const BvWiring *wiring;
} BvBackdrop;

/* Unless it `waits`, it has no template until some thread has read that. */
BvBackdrop bv_backdrop_of(const BvWiring *wiring, gboolean waits);

/* Between a source's place and mm in the image. */
BvVec3 bv_backdrop_point(const BvBackdrop *backdrop, BvVec3 place);
BvVec3 bv_backdrop_place(const BvBackdrop *backdrop, BvVec3 point);
/* In the image. */
BvVec3 bv_backdrop_electrode(const BvBackdrop *backdrop, int electrode);

/* TRUE for the scalp, and for contacts in MNI or Talairach space. It needs no template. */
gboolean bv_wiring_mni(const BvWiring *wiring, BvVec3 place, BvVec3 *mni);
