/* Works out noise-cancelled traces on a worker, for the page in view and then for its neighbours.
 * The signal "ready" says that it has got further. */
#pragma once

#include "signal/mranc/mranc.h"

#define BV_TYPE_ENHANCER (bv_enhancer_get_type())
G_DECLARE_FINAL_TYPE(BvEnhancer, bv_enhancer, BV, ENHANCER, GObject)

/* Takes `mranc`. */
BvEnhancer *bv_enhancer_new(BvMranc *mranc);
/* Whether this page can be drawn without delay. If not, it is worked out. */
gboolean bv_enhancer_want(BvEnhancer *self, BvInterval page);
/* Why a page could not be worked out, or NULL. After that it does nothing more. */
const char *bv_enhancer_problem(BvEnhancer *self);
