/* The template: Colin27, from the package mricron-data. It is one healthy man's head in MNI space,
 * and never the patient's. Any thread may call these. */
#pragma once

#include "anatomy/volume.h"

typedef enum {
    BV_TEMPLATE_HEAD,
    BV_TEMPLATE_BRAIN,
    BV_TEMPLATE_LABELS,
    BV_N_TEMPLATE_PARTS
} BvTemplatePart;

/* Read at the first call, which takes up to 0.1 s, and kept for good. NULL if it is not installed.
 */
const BvVolume *bv_template(BvTemplatePart part);
/* The same without waiting: NULL too until some thread has read it. */
const BvVolume *bv_template_if_read(BvTemplatePart part);
/* A sentence on what to install, or on what is wrong with it; NULL if all is there. It reads no
 * image. */
const char *bv_template_problem(void);
