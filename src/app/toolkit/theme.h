/* The colours that the drawings and the style sheet share. */
#pragma once

#include "render/palette.h"

/* The light or the dark one, as the window now is. */
const BvPalette *bv_theme_palette(void);
/* From now on, the style sheet's @paper_color, @beam_color and @mark_color are that palette's. */
void bv_theme_install(void);
