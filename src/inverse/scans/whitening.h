/* The background as an autoregression, which whitens it in time as well as in space. */
#pragma once

#include "inverse/scans/extract.h"

/* Rank × (steps · rank), the earliest sample's block first: times a stack of successive samples
 * it gives what could not be foretold of the last, with unit covariance. */
BvMatrix *bv_whitening_new(const BvExtract *extract);

/* 1 × an odd number: the taps of one whitening filter for all channels, for bv_extract_filter. It
 * leaves every field as it is. */
BvMatrix *bv_whitening_common_taps(const BvExtract *extract);
