/* What follows from a place once it is found: time course, share explained and warnings. */
#pragma once

#include "inverse/scans/method.h"

/* `result` has its position, and its orientation up to the sign. */
void bv_answer_complete(BvLocalization *result, const BvScanInput *input, const BvExtract *recorded,
                        const BvScanPlan *plan, const BvPattern *pattern);
