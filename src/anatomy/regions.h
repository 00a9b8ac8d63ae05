/* The cerebral regions of the AAL atlas (Tzourio-Mazoyer et al., NeuroImage 2002;15:273), by their
 * numbers there: 1 to 90, with the left before the right. Their names need no template. */
#pragma once

#include "base/text.h"
#include "recording/electrodes/sites.h"

#define BV_N_REGIONS 90
#define BV_NO_REGION 0

typedef enum {
    BV_LOBE_NONE, /* the deep nuclei */
    BV_LOBE_FRONTAL,
    BV_LOBE_TEMPORAL,
    BV_LOBE_PARIETAL,
    BV_LOBE_OCCIPITAL,
    BV_LOBE_INSULA,
    BV_N_LOBES,
} BvLobe;
extern const BvChoice bv_lobe_choices[];

BvLobe bv_region_lobe(int region);
BvSide bv_region_side(int region);
/* "Hippocampus_L" */
char *bv_region_id(int region);
/* "left hippocampus" */
char *bv_region_name(int region);
/* "left temporal" or "midline frontal". Either may be none, but not both. */
char *bv_lobe_name(BvSide side, BvLobe lobe);

/* Whether each word begins a word of its name, in English too, of its id or of its lobe. */
gboolean bv_region_matches(int region, const char *words);
/* By its id or name, or by words that only one region matches. Otherwise BV_NO_REGION, with an
 * error that lists the near ones. */
int bv_region_find(const char *words, GError **error);
