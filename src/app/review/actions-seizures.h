/* The actions on trends and suggested seizures. */
#pragma once

#include "app/actions.h"

void bv_seizure_actions_add(GActionMap *map, BvReadingView *view);
/* What the keys for suggestions do while the seizures' panel is open. */
void bv_seizures_decide(BvReadingView *view, BvDecision decision);
void bv_seizures_step(BvReadingView *view, int way);
