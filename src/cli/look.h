/* The options that set how a figure looks, for `map` and `page`. */
#pragma once

#include "cli/aim.h"
#include "render/figure.h"

extern const GOptionEntry bv_look_options[];

/* Applies the style, interpolation and limit to all maps; and the preset, if one is given. */
gboolean bv_look_apply(BvMapLayout *layout, GError **error);
gboolean bv_look_has_preset(void);
gboolean bv_layout_needs_beam(const BvMapLayout *layout);
/* The width is 0 if none is given. */
gboolean bv_look_png_width(int *width, GError **error);
gboolean bv_look_names_patient(void);
/* Completes the figure from the call and `aimed` (may be NULL), and writes it to -o. */
gboolean bv_look_save(const BvCall *call, BvFigure figure, const BvAimed *aimed, GError **error);
