/* What the reader made of suggested seizures. An accepted one is an ordinary mark with a duration,
 * whose text names a seizure; a rejected one is kept apart. A decision belongs to whatever
 * suggestion it overlaps, and so outlasts a search. Neither has `found`, which means a discharge.
 */
#pragma once

#include "notebook/decisions.h"

/* If it is accepted, `span` becomes that of its mark. */
BvDecision bv_work_seizure_decision(BvWork *work, BvInterval *span);
/* One step to undo. FALSE if it is decided this way already. Any other decision on an accepted one
 * deletes its mark. */
gboolean bv_work_decide_seizure(BvWork *work, BvInterval suggested, BvDecision decision);
/* One step to undo, which gives the suggestion's mark this span, and accepts it if need be. */
void bv_work_move_seizure(BvWork *work, BvInterval suggested, BvInterval span);
