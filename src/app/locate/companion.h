/* A window that a reading view keeps while it is hidden, and discards when the view goes. */
#pragma once

#include "app/reading-view.h"

/* The view holds it as its data under `key`, a constant. `discard` must destroy and unref it. */
gpointer bv_companion_new(BvReadingView *view, GType type, const char *key, GDestroyNotify discard);
