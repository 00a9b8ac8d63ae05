/* A window's one sweep of its recording, which gives the trends and the suggested seizures, and
 * follows a file that grows. Signals: "changed" as it fills, and "zoomed". */
#pragma once

#include "app/viewer.h"
#include "detect/seizures.h"
#include "signal/overview.h"

#define BV_TYPE_TREND_MODEL (bv_trend_model_get_type())
G_DECLARE_FINAL_TYPE(BvTrendModel, bv_trend_model, BV, TREND_MODEL, GObject)

BvTrendModel *bv_trend_model_new(BvViewer *viewer);
BvViewer *bv_trend_model_viewer(BvTrendModel *self);

/* A sweep starts only while something that shows it holds the model. */
void bv_trend_model_hold(BvTrendModel *self);
void bv_trend_model_release(BvTrendModel *self);
/* What is found so far stays, and the sweep can go on from there. */
void bv_trend_model_pause(BvTrendModel *self, gboolean pauses);
gboolean bv_trend_model_is_paused(BvTrendModel *self);
/* Whether it has yet to reach the end for the first time. */
gboolean bv_trend_model_is_busy(BvTrendModel *self);
/* Why the sweep failed, or NULL. */
const char *bv_trend_model_problem(BvTrendModel *self);

/* Both are valid until the next change. */
BvOverview *bv_trend_model_overview(BvTrendModel *self);
BvSeizureFinder *bv_trend_model_finder(BvTrendModel *self);

/* The time that a tall strip spans. It follows the page. */
BvInterval bv_trend_model_span(BvTrendModel *self);
/* Makes the span `factor` times as long, and keeps `fixed_s` in its place. */
void bv_trend_model_zoom(BvTrendModel *self, double factor, double fixed_s);
void bv_trend_model_pan(BvTrendModel *self, double by_s);
