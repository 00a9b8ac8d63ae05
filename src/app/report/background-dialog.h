/* The background at a glance, for the selection or the whole recording. */
#pragma once

#include "app/reading-view.h"

void bv_background_dialog_present(BvReadingView *view);
