/* A localisation in plain words. Free each result. */
#pragma once

#include "inverse/scans/localize.h"

/* "Left temporal, at −65, −11, −8 mm" */
char *bv_localization_say_place(const BvLocalization *found);
/* Lines: how sure it is, how much it explains, and what the method used. */
char *bv_localization_say_facts(const BvLocalization *found);
/* "4 events from 00:22.1 to 00:29.1", and the head model. */
char *bv_localization_say_subject(const BvLocalization *found);
/* The distinct warnings of some localisations, with spaces between them. */
char *bv_localizations_say_warnings(const GPtrArray *results);
/* One sentence on how a method works. */
const char *bv_localizer_summary(BvLocalizer method);
