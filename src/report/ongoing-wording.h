/* The background in whole sentences. They state measurements, and never judge them. */
#pragma once

#include "report/ongoing.h"

char *bv_ongoing_say_rhythm(const BvOngoing *ongoing);
/* The pair that differs most in that band; NULL if there is no pair, or no such band. */
char *bv_ongoing_say_sides(const BvOngoing *ongoing, BvBand band);
/* What was measured, and what was left out. `clock` is as in render/clock.h. */
char *bv_ongoing_say_basis(const BvOngoing *ongoing, GDateTime *clock);
