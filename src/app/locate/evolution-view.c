#include "app/locate/evolution-view.h"

#include "app/toolkit/canvas.h"
#include "base/error.h"
#include "inverse/wording.h"
#include "render/clock.h"

#define LEAST_WIDTH 500

struct _BvEvolutionView {
    GtkWidget parent;
    BvEvolution *evolution;
    BvEvolutionLook look;
    BvCanvas canvas;
};

G_DEFINE_FINAL_TYPE(BvEvolutionView, bv_evolution_view, GTK_TYPE_WIDGET)

/* For a screen reader. */
static void describe(BvEvolutionView *self)
{
    g_autoptr(GString) text = g_string_new(_("The rhythm over time, with a map for each stage."));
    for (int i = 0; self->evolution && i < self->evolution->n_stages; i++) {
        const BvEstimate *stage = self->evolution->stages[i];
        g_autofree char *place = bv_estimate_name_place(stage);
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("From %s: %s."),
                               bv_clock_text(self->look.clock, stage->interval.from_s, 0).text,
                               place);
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, text->str,
                                   -1);
}

static void forget(BvEvolutionView *self)
{
    g_clear_pointer(&self->evolution, bv_evolution_unref);
    g_clear_pointer(&self->look.clock, g_date_time_unref);
    bv_canvas_clear(&self->canvas);
}

void bv_evolution_view_show(BvEvolutionView *self, BvEvolution *evolution, BvEvolutionLook look)
{
    evolution = evolution ? bv_evolution_ref(evolution) : NULL;
    look.clock = look.clock ? g_date_time_ref(look.clock) : NULL;
    forget(self);
    self->evolution = evolution;
    self->look = look;
    describe(self);
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvEvolutionView *self = BV_EVOLUTION_VIEW(widget);
    bv_set_colour(cr, self->look.palette->paper, 1);
    cairo_paint(cr);
    bv_evolution_draw(cr, self->evolution, gtk_widget_get_width(widget), self->look);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    if (BV_EVOLUTION_VIEW(widget)->evolution)
        bv_canvas_snapshot(widget, snapshot, &BV_EVOLUTION_VIEW(widget)->canvas, draw);
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    BvEvolutionView *self = BV_EVOLUTION_VIEW(widget);
    double width = for_size < 0 ? G_MAXINT : MAX(for_size, LEAST_WIDTH);
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        *minimum = *natural = LEAST_WIDTH;
    else if (self->evolution)
        *minimum = *natural =
            (int)ceil(bv_evolution_draw(NULL, self->evolution, width, self->look));
}

static void finalize(GObject *object)
{
    forget(BV_EVOLUTION_VIEW(object));
    G_OBJECT_CLASS(bv_evolution_view_parent_class)->finalize(object);
}

static void bv_evolution_view_class_init(BvEvolutionViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->snapshot = snapshot;
    widget_class->measure = measure;
    widget_class->get_request_mode = get_request_mode;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void bv_evolution_view_init(BvEvolutionView *self)
{
    describe(self);
}
