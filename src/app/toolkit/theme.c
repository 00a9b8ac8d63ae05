#include "app/toolkit/theme.h"

#include <adwaita.h>

const BvPalette *bv_theme_palette(void)
{
    return adw_style_manager_get_dark(adw_style_manager_get_default()) ? &bv_dark_palette
                                                                       : &bv_light_palette;
}

/* Not in a sheet: libadwaita 1.9 warns of style-dark.css, and GTK 4.8 has no media queries. */
static void define_colours(GtkCssProvider *provider)
{
    const BvPalette *palette = bv_theme_palette();
    g_autofree char *text = g_strdup_printf("@define-color paper_color #%06x;"
                                            "@define-color beam_color #%06x;"
                                            "@define-color mark_color #%06x;",
                                            palette->paper, palette->beam, palette->mark);
    gtk_css_provider_load_from_data(provider, text, -1);
}

void bv_theme_install(void)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    define_colours(provider);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(define_colours), provider, G_CONNECT_SWAPPED);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                               GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}
