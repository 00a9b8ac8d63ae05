/* Reads a series of the maps off the main thread. */
#pragma once

#include "app/jobs.h"
#include "app/maps/map-model.h"
#include "render/map-series.h"

/* The result is a BvMapSeries. The model must have maps. `tick` may be NULL. */
void bv_series_job_start(BvJob **slot, BvMapModel *model, const BvSeriesPlan *plan, gpointer owner,
                         BvJobDone done, BvJobTick tick);
