/* An evolution's drawing, as tall as its width makes it. */
#pragma once

#include "render/evolution.h"

#include <gtk/gtk.h>

#define BV_TYPE_EVOLUTION_VIEW (bv_evolution_view_get_type())
G_DECLARE_FINAL_TYPE(BvEvolutionView, bv_evolution_view, BV, EVOLUTION_VIEW, GtkWidget)

/* `evolution` may be NULL. */
void bv_evolution_view_show(BvEvolutionView *self, BvEvolution *evolution, BvEvolutionLook look);
