/* A window's suggested seizures, and the chosen one. It has one signal, "changed". */
#pragma once

#include "app/traces/trend-model.h"
#include "review/seizure-review.h"

#define BV_TYPE_SEIZURE_MODEL (bv_seizure_model_get_type())
G_DECLARE_FINAL_TYPE(BvSeizureModel, bv_seizure_model, BV, SEIZURE_MODEL, GObject)

BvSeizureModel *bv_seizure_model_new(BvViewer *viewer);
BvViewer *bv_seizure_model_viewer(BvSeizureModel *self);
/* The sweep that finds them. */
BvTrendModel *bv_seizure_model_trends(BvSeizureModel *self);

/* Whether its panel is shown. Opening it goes to the first undecided one, once there is one. */
gboolean bv_seizure_model_is_open(BvSeizureModel *self);
void bv_seizure_model_set_open(BvSeizureModel *self, gboolean is_open);

/* Of BvReviewedSeizure. These three are valid until the next change. */
const GArray *bv_seizure_model_list(BvSeizureModel *self);
/* −1 and NULL only if the list is empty. */
int bv_seizure_model_index(BvSeizureModel *self);
const BvReviewedSeizure *bv_seizure_model_chosen(BvSeizureModel *self);
double bv_seizure_model_searched_s(BvSeizureModel *self);

void bv_seizure_model_choose(BvSeizureModel *self, int index);
/* Chooses it, and pages to its onset. */
void bv_seizure_model_visit(BvSeizureModel *self, int index);
/* The next undecided one after the chosen, round to the start; or −1. */
int bv_seizure_model_next_undecided(BvSeizureModel *self);
/* Gives the chosen one this onset and end, which accepts it; or tells the reader why not. */
gboolean bv_seizure_model_move(BvSeizureModel *self, BvInterval span);
