/* Runs some scans of one subject off the main thread, one after another.
 * Signals: "changed" when a result or an error arrives, or work starts or stops; "moved" when the
 * slices cross elsewhere; "turned" when the brain is seen from another side. */
#pragma once

#include "app/viewer.h"
#include "render/brain.h"

#define BV_TYPE_LOCATOR (bv_locator_get_type())
G_DECLARE_FINAL_TYPE(BvLocator, bv_locator, BV, LOCATOR, GObject)

BvLocator *bv_locator_new(BvViewer *viewer);
BvViewer *bv_locator_viewer(BvLocator *self);

/* Copies the request, whose method and filters it sets itself. `methods` has a bit for each.
 * Results that it already has for the same request are kept. */
void bv_locator_start(BvLocator *self, const BvLocalizeRequest *request, guint methods);
/* Keeps the results that have arrived. */
void bv_locator_stop(BvLocator *self);
void bv_locator_clear(BvLocator *self);

gboolean bv_locator_is_busy(BvLocator *self);
double bv_locator_share(BvLocator *self);
/* Of BvEstimate, in the methods' order. Unref it. */
GPtrArray *bv_locator_results(BvLocator *self);
/* Why a scan failed, or NULL. */
const char *bv_locator_problem(BvLocator *self);
BvFilterSettings bv_locator_filters(BvLocator *self);

/* Where all methods' slices cross; NULL while each is cut through its own place. */
const BvVec3 *bv_locator_crossing(BvLocator *self);
void bv_locator_cross_at(BvLocator *self, const BvVec3 *place);
/* The side that the brain is seen from; NULL while it faces the source. */
const BvViewpoint *bv_locator_turn(BvLocator *self);
void bv_locator_turn_to(BvLocator *self, const BvViewpoint *turn);
/* Shows the result's clearest moment in the traces, with the beamformer pinned to `place`, or as
 * near to it as a source can lie. */
void bv_locator_aim(BvLocator *self, const BvEstimate *found, BvVec3 place);

/* For a worker, so that the main thread never waits for the anatomy behind a place. */
void bv_locator_prepare_pictures(const BvHead *head);
