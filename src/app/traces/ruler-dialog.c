#include "app/traces/ruler-dialog.h"

#include "base/error.h"
#include "render/label.h"

#define RULER_MM 80
#define MARGIN 12

static void draw_ruler(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer viewer)
{
    const BvPage *page = bv_viewer_page(viewer);
    bv_fill_rect(cr, (BvRect){0, 0, width, height}, page->palette->paper, 1);
    for (int mm = 0; mm <= RULER_MM; mm++) {
        double x = round(MARGIN + mm * page->px_per_mm), length = mm % 10 == 0  ? 26
                                                                  : mm % 5 == 0 ? 18
                                                                                : 11;
        bv_fill_rect(cr, (BvRect){x, 0, 1, length}, page->palette->ink, 1);
        g_autofree char *text = g_strdup_printf(mm == RULER_MM ? _("%d cm") : "%d", mm / 10);
        if (mm % 10 == 0)
            bv_label(cr, text, x, length + 3,
                     (BvLabelStyle){13, page->palette->ink, .align_x = 0.5});
    }
}

static void on_value(GtkAdjustment *adjustment, BvOptions *options)
{
    bv_options_set(options, "ruler", g_variant_new_double(gtk_adjustment_get_value(adjustment)));
}

static void on_reset(GtkAdjustment *adjustment)
{
    gtk_adjustment_set_value(adjustment, 1);
}

void bv_ruler_dialog_present(BvViewer *viewer, GtkWidget *widget)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/beamview/Beamview/ruler-dialog.ui");
    GtkWindow *dialog = GTK_WINDOW(gtk_builder_get_object(builder, "dialog"));
    GObject *ruler = gtk_builder_get_object(builder, "ruler"),
            *adjustment = gtk_builder_get_object(builder, "adjustment");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(ruler), draw_ruler, g_object_ref(viewer),
                                   g_object_unref);
    gtk_adjustment_set_value(GTK_ADJUSTMENT(adjustment),
                             bv_options_number(bv_viewer_options(viewer), "ruler"));
    g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(on_value),
                            bv_viewer_options(viewer), 0);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(gtk_widget_queue_draw), ruler,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(gtk_builder_get_object(builder, "reset"), "clicked",
                            G_CALLBACK(on_reset), adjustment, G_CONNECT_SWAPPED);
    gtk_window_set_transient_for(dialog, GTK_WINDOW(gtk_widget_get_root(widget)));
    gtk_window_present(dialog);
}
