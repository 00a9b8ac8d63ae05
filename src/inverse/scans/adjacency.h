/* Which electrodes are neighbours. */
#pragma once

#include "head/head.h"

/* Electrodes × electrodes, of 0 and 1: the edges of a Delaunay triangulation, on the sphere or in
 * the contacts' best plane, without the long ones that only close its rim. */
BvMatrix *bv_adjacency_new(const BvHead *head);
