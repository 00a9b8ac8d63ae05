/* Electrodes' names and points, in the unit and axes of the file that gives them. */
#pragma once

#include "recording/electrodes/implant.h"

/* Where x, y and z point: right or left, anterior or posterior, and superior. */
typedef enum {
    BV_AXES_UNKNOWN,
    BV_AXES_RAS, /* Beamview's own, Neuromag's, EGI's and BrainVision's */
    BV_AXES_ALS, /* EEGLAB's, ANT's and CTF's */
    BV_AXES_LPS, /* Curry's */
    BV_AXES_PRS,
} BvAxes;

typedef enum { BV_NASION, BV_LEFT_EAR, BV_RIGHT_EAR, BV_INION, BV_N_LANDMARKS } BvLandmark;

/* What BIDS says of intracranial contacts' coordinates. */
typedef struct {
    BvSpace space;
    gboolean is_disputed;    /* the file's name and its coordsystem.json differ */
    gboolean has_other_axes; /* than x to the right, y forwards and z up */
} BvStatedSpace;

typedef struct {
    GPtrArray *names;
    GArray *points;              /* BvVec3 */
    BvAxes axes;                 /* what the format or the file states */
    gboolean are_axes_usual;     /* but not certain, in this format */
    gboolean has_own_als_system; /* a coordsystem.json of its own name has x at the nose */
    BvVec3 landmarks[BV_N_LANDMARKS];
    gboolean has_landmark[BV_N_LANDMARKS];
    gboolean are_angles; /* so the points are directions */
    GArray *contacts;    /* BvContact: the same again, with what else the rows say; may be NULL */
    const char *contact_unit; /* what a coordsystem.json gives for iEEG, interned; or NULL */
    BvStatedSpace contact_space;
} BvPositions;

BvPositions *bv_positions_new(BvAxes axes);
void bv_positions_free(BvPositions *positions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvPositions, bv_positions_free)

/* Both leave out a point that is not finite or is 0, 0, 0, as formats write for one that is not
 * known. `name` is a channel's label, or the name of an electrode that has no channel, such as the
 * reference. A repeated name, and any beyond the limit of channels, is left out too. */
void bv_positions_add(BvPositions *positions, const char *name, BvVec3 point);
void bv_positions_set_landmark(BvPositions *positions, BvLandmark landmark, BvVec3 point);
/* For a name such as "LPA" or "Nasion"; BV_N_LANDMARKS for any other. */
BvLandmark bv_landmark_named(const char *name);

/* Adds those of an electrode file. */
gboolean bv_positions_read(BvPositions *positions, const char *path, GError **error);
