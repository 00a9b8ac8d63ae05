/* How a cap was turned before notebooks recorded its axes. The places in such a notebook are in
 * that frame, so this rule must never change. */
#pragma once

#include "recording/electrodes/positions.h"
#include "recording/electrodes/turn.h"

BvTurn bv_former_axes(const BvPositions *positions, BvVec3 centre);
