#include "app/toolkit/renderer.h"

#include <epoxy/gl.h>

static gboolean has_graphics_device(void)
{
    g_autoptr(GDir) devices = g_dir_open("/dev/dri", 0, NULL);
    for (const char *name; devices && (name = g_dir_read_name(devices));)
        if (g_str_has_prefix(name, "render"))
            return TRUE;
    return g_file_test("/dev/nvidiactl", G_FILE_TEST_EXISTS);
}

static gboolean has_hardware_gl(GdkDisplay *display)
{
    g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, NULL);
    if (!context || !gdk_gl_context_realize(context, NULL))
        return FALSE;
    gdk_gl_context_make_current(context);
    const char *name = (const char *)glGetString(GL_RENDERER);
    gboolean is_hardware =
        name && !g_regex_match_simple("llvmpipe|softpipe|swrast|software|swiftshader", name,
                                      G_REGEX_CASELESS, 0);
    gdk_gl_context_clear_current();
    return is_hardware;
}

/* Left to itself, GTK 4.16 or later measures glyphs without the hinting that it draws them with.
 * The cairo renderer then fails to erase their tops, and a label that changes leaves specks. */
static void measure_text_as_drawn(GdkDisplay *display)
{
    const int manual = 1; /* GTK_FONT_RENDERING_MANUAL */
    if (gtk_get_minor_version() >= 16)
        g_object_set(gtk_settings_get_for_display(display), "gtk-font-rendering", manual,
                     "gtk-hint-font-metrics", TRUE, NULL);
}

void bv_choose_renderer(GdkDisplay *display)
{
    /* Asking a software driver for its name loads all of it, so look for a device first. */
    if (!g_getenv("GSK_RENDERER") && !(has_graphics_device() && has_hardware_gl(display)))
        g_setenv("GSK_RENDERER", "cairo", FALSE);
    if (g_strcmp0(g_getenv("GSK_RENDERER"), "cairo") == 0)
        measure_text_as_drawn(display);
}

void bv_avoid_software_gl(void)
{
    const char *renderer = g_getenv("GSK_RENDERER");
    if (has_graphics_device() || (renderer && !g_str_equal(renderer, "cairo")))
        return;
    if (gtk_get_minor_version() >= 16)
        g_setenv("GDK_DISABLE", "gl", FALSE);
    else
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
}
