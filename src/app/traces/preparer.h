/* Works out processed traces on a worker, for the page in view and then for its neighbours.
 * The signal "ready" says that it has got further. */
#pragma once

#include "base/interval.h"

#include <gio/gio.h>

/* What can be done with a subject, which workers share. */
typedef struct {
    gpointer (*ref)(gpointer subject);
    GDestroyNotify unref;
    gboolean (*prepare)(gpointer subject, BvInterval interval, GCancellable *cancellable,
                        GError **error);
    gboolean (*is_ready)(gpointer subject, BvInterval interval);
} BvPreparation;

#define BV_TYPE_PREPARER (bv_preparer_get_type())
G_DECLARE_FINAL_TYPE(BvPreparer, bv_preparer, BV, PREPARER, GObject)

/* Takes `subject`; `kind` must be static. */
BvPreparer *bv_preparer_new(const BvPreparation *kind, gpointer subject);
/* Whether this page can be drawn without delay. If not, it is worked out. */
gboolean bv_preparer_want(BvPreparer *self, BvInterval page);
/* Why a page could not be worked out, or NULL. After that it does nothing more. */
const char *bv_preparer_problem(BvPreparer *self);
