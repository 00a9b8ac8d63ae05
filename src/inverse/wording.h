/* An estimate in plain words. Free each result. */
#pragma once

#include "inverse/estimate.h"

/* "left temporal", or only as much of that as the data allow. */
char *bv_source_name_place(const BvHead *head, const BvSource *source);
/* "Left temporal, with 93% probability. Likeliest: left middle temporal gyrus 48%, …"; NULL if not
 * even that can be said. */
char *bv_source_say_regions(const BvHead *head, const BvSource *source);
/* "left temporal", "left temporal and right parietal", "widespread" or "generalised" */
char *bv_estimate_name_place(const BvEstimate *found);
/* "left temporal, at MNI −63, −27, −12" */
char *bv_source_say(const BvHead *head, const BvSource *source);
/* A headline: that source, or both places, or "Generalised". */
char *bv_estimate_say_place(const BvEstimate *found);
/* "Within 12 mm of there, with 95% probability", or why no place is named. */
char *bv_estimate_say_confidence(const BvEstimate *found);
/* "Explains 91% of the measured field", or of the estimate's rhythm. */
char *bv_say_explained(const BvEstimate *found, double share, gboolean is_focal);
/* Sentences: the place, how sure it is, and how much it explains. */
char *bv_estimate_say_summary(const BvEstimate *found);
/* Lines: how sure it is, how much it explains, and what the method used. */
char *bv_estimate_say_facts(const BvEstimate *found);
/* "4 events from 00:22.1 to 00:29.1", and the head model. */
char *bv_estimate_say_subject(const BvEstimate *found);
/* The distinct warnings of some localisations, with spaces between them. */
char *bv_estimates_say_warnings(const GPtrArray *results);
/* One sentence on how a method works. */
const char *bv_localizer_summary(BvLocalizer method);
