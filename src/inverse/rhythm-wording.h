/* A rhythm in plain words. None of them is a diagnosis. Free each `char *`. */
#pragma once

#include "epochs/rhythm.h"

/* "A rhythm of 5.0 Hz, with 9 times the background’s power", or what was sought. */
char *bv_rhythm_say(const BvRhythm *rhythm);
/* "Its power is 4.1 times as high on the left"; NULL unless it is larger on the left or right. */
char *bv_rhythm_say_side(const BvRhythm *rhythm);
/* A sentence if it could not be told from the time before, or from noise; otherwise NULL. */
const char *bv_rhythm_caveat(const BvRhythm *rhythm);
