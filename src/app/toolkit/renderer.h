#pragma once

#include <gtk/gtk.h>

/* Without a graphics card, as on remote desktops and virtual machines, GTK's GL renderer takes
 * several times as long for a frame as its cairo one. Chooses cairo there, unless GSK_RENDERER is
 * set. Call it before the first window is shown. */
void bv_choose_renderer(GdkDisplay *display);
/* On X11, GTK loads the GL driver whatever the renderer, and a software one takes 50 MB. Prevents
 * that where there is no graphics card. Call it before GTK starts. */
void bv_avoid_software_gl(void);
