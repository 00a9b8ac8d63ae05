/* Intracranial contacts in the space of their coordinates: MNI's, Talairach's or the patient's. */
#pragma once

#include "anatomy/volume.h"
#include "recording/electrodes/electrodes.h"

static inline gboolean bv_space_is_standard(BvSpace space)
{
    return space == BV_SPACE_MNI || space == BV_SPACE_TALAIRACH;
}

/* Both leave a point as it is unless the space is Talairach's. */
BvVec3 bv_space_to_mni(BvSpace space, BvVec3 point);
BvVec3 bv_space_from_mni(BvSpace space, BvVec3 mni);

/* The atlas's region at a place among the contacts, or else the nearest within 10 mm, for which
 * `away_mm` is not 0. BV_NO_REGION too without a standard space, the atlas or an implant. */
int bv_implant_region(const BvImplant *implant, BvVec3 place, double *away_mm);
/* The same as "left insula" or "near the left insula"; or NULL. */
char *bv_implant_region_name(const BvImplant *implant, BvVec3 place);

/* Gives the electrodes a new implant, which lies in the `chosen` space or else in that of their
 * file, and on the image at `mri_path` (may be NULL). What is doubtful or does not fit is added to
 * `warnings`. If that is the image, it fails, and the implant is without one. No message names the
 * image's file, which may be called after the patient. */
gboolean bv_contacts_settle(BvElectrodes *electrodes, BvSpace chosen, const char *mri_path,
                            GPtrArray *warnings, GError **error);
