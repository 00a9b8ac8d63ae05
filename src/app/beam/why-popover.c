#include "app/beam/why-popover.h"

#include "base/error.h"
#include "render/ifcn.h"

#define COLUMNS 3

struct _BvWhyPopover {
    GtkPopover parent;
    BvViewer *viewer;
    GtkLabel *title, *reasons;
    GtkDrawingArea *panels;
    BvBeamformer *beamformer; /* of the criteria; both are NULL while it is closed */
    BvIfcn *criteria;
};

G_DEFINE_FINAL_TYPE(BvWhyPopover, bv_why_popover, GTK_TYPE_POPOVER)

static void forget(BvWhyPopover *self)
{
    g_clear_pointer(&self->criteria, bv_ifcn_free);
    g_clear_pointer(&self->beamformer, bv_beamformer_unref);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    BvWhyPopover *self = data;
    if (!self->criteria)
        return;
    const BvPage *page = bv_viewer_page(self->viewer);
    bv_ifcn_draw(cr, self->criteria, (BvRect){0, 0, width, height},
                 (BvIfcnLook){COLUMNS, page->is_positive_up, page->palette});
}

/* For a screen reader. */
static void describe_panels(BvWhyPopover *self)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < BV_N_CRITERIA; i++) {
        g_autofree char *value = bv_ifcn_say(self->criteria, i);
        g_string_append_printf(text, "%s: %s. %s. ", _(bv_ifcn_choices[i].title),
                               _(bv_outcome_choices[self->criteria->outcomes[i]].title), value);
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->panels), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   text->str, -1);
}

static void update(BvWhyPopover *self)
{
    const BvBeam *beam = bv_viewer_beam(self->viewer)->beam;
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    if (!beam) {
        gtk_popover_popdown(GTK_POPOVER(self));
        return;
    }
    if (beam->beamformer != self->beamformer) {
        forget(self);
        self->beamformer = bv_beamformer_ref(beam->beamformer);
        self->criteria = bv_ifcn_measure(self->beamformer);
    }
    g_autofree char *headline = bv_verdict_headline(beam), *reasons = bv_verdict_reasons(beam),
                    *count = bv_ifcn_say_count(self->criteria),
                    *title = g_strdup_printf("%s · %s", headline, count);
    gtk_label_set_text(self->title, title);
    gtk_label_set_text(self->reasons, reasons);
    describe_panels(self);
    gtk_widget_queue_draw(GTK_WIDGET(self->panels));
}

static void on_changed(BvWhyPopover *self, BvChange change)
{
    if (change & BV_CHANGED_BEAM)
        update(self);
}

void bv_why_popover_attach(BvWhyPopover *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "show", G_CALLBACK(update), NULL);
    g_signal_connect(self, "closed", G_CALLBACK(forget), NULL);
}

static void dispose(GObject *object)
{
    forget(BV_WHY_POPOVER(object));
    g_clear_object(&BV_WHY_POPOVER(object)->viewer);
    G_OBJECT_CLASS(bv_why_popover_parent_class)->dispose(object);
}

static void bv_why_popover_class_init(BvWhyPopoverClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/why-popover.ui");
    gtk_widget_class_bind_template_child(widget_class, BvWhyPopover, title);
    gtk_widget_class_bind_template_child(widget_class, BvWhyPopover, reasons);
    gtk_widget_class_bind_template_child(widget_class, BvWhyPopover, panels);
    gtk_widget_class_bind_template_callback(widget_class, gtk_popover_popdown);
}

static void bv_why_popover_init(BvWhyPopover *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_content_width(self->panels, COLUMNS * BV_IFCN_PANEL_WIDTH);
    gtk_drawing_area_set_content_height(self->panels,
                                        BV_N_CRITERIA / COLUMNS * BV_IFCN_PANEL_HEIGHT);
    gtk_drawing_area_set_draw_func(self->panels, draw, self, NULL);
}
