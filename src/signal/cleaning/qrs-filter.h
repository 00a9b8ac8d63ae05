/* A filter over leads and time that passes a QRS complex of any field, and as little else as it
 * can. Unlike a band-pass filter, it shuts out alpha and muscle only where and as they occur. */
#pragma once

#include "signal/cleaning/context.h"

/* With more directions, a minute's beats could not tell a field from noise. */
#define BV_MOST_QRS_DIRECTIONS 24

/* Leads × columns: the field of a QRS complex that would peak at each column. */
BvMatrix *bv_qrs_filter(const BvContext *context);
/* Rows that whiten the largest directions of leads such as those. */
BvMatrix *bv_qrs_whitener(const BvContext *context, const BvMatrix *leads);
/* Scales down the columns of stretches that are louder than most. */
void bv_turn_down_loud(const BvContext *context, BvMatrix *rows);
