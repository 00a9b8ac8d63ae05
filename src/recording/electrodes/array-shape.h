/* What the places of an array's contacts tell: a sheet or a line, and which side the brain is on.
 */
#pragma once

#include "recording/electrodes/implant.h"

/* The middle value of the distance from each point to its nearest; 0 for fewer than two. */
double bv_points_spacing(const BvVec3 *points, int count);
/* The index of the nearest of one or more points. */
int bv_points_nearest(const BvVec3 *points, int count, BvVec3 place);
gboolean bv_points_form_line(const BvVec3 *points, int count);

/* Sets the array's kind, spacing, centre and axes, and the `inward` of its members. */
void bv_array_measure(BvContactArray *array, BvContact *contacts);

typedef struct {
    BvVec3 right, up, outward;
} BvArrayFace;

/* An array seen from outside, square to its rows, and as nearly upright as that allows. */
BvArrayFace bv_array_face(const BvContactArray *array);
