/* The seizures that the reader or the recording has marked with an onset and an end. */
#pragma once

#include "app/viewer.h"

/* Of BvAnnotation, in order of time. The texts are valid until the marks change. */
GArray *bv_marked_seizures(BvViewer *viewer);
/* The one that the reader is looking at: that which holds a cursor on the page or, if the page has
 * no cursor, the nearest to the page. Gives −1 if there is none. */
int bv_marked_seizure_at_hand(BvViewer *viewer, const GArray *seizures);
BvInterval bv_marked_seizure_span(const GArray *seizures, int index);
