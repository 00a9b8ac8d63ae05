#include "app/marks/mark-row.h"

#include <math.h>

/* As shares of the height, so that a script with tall lines moves nothing. */
#define TITLE_BASELINE 0.45F
#define DETAIL_BASELINE 0.85F
#define DETAIL_OPACITY 0.6F

struct _BvMarkRow {
    GtkWidget parent;
    char *text;
    int title_length;
};

G_DEFINE_FINAL_TYPE(BvMarkRow, bv_mark_row, GTK_TYPE_WIDGET)

void bv_mark_row_set(BvMarkRow *self, const char *title, const char *detail)
{
    g_free(self->text);
    self->text = g_strjoin("\n", title, detail, NULL);
    self->title_length = (int)strlen(title);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const char *bv_mark_row_text(BvMarkRow *self)
{
    return self->text;
}

static void append_line(GtkWidget *widget, GtkSnapshot *snapshot, PangoLayout *layout,
                        float baseline, const GdkRGBA *colour)
{
    pango_layout_set_width(layout, gtk_widget_get_width(widget) * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    float top = baseline * (float)gtk_widget_get_height(widget) -
                (float)pango_layout_get_baseline(layout) / PANGO_SCALE;
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(0, roundf(top)));
    gtk_snapshot_append_layout(snapshot, layout, colour);
    gtk_snapshot_restore(snapshot);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    BvMarkRow *self = BV_MARK_ROW(widget);
    if (!self->text)
        return;
    GdkRGBA colour;
    g_autoptr(PangoLayout) title = gtk_widget_create_pango_layout(widget, NULL);
    pango_layout_set_text(title, self->text, self->title_length);
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &colour);
    append_line(widget, snapshot, title, TITLE_BASELINE, &colour);

    GtkWidget *plain = gtk_widget_get_parent(widget);
    g_autoptr(PangoLayout) detail =
        gtk_widget_create_pango_layout(plain, self->text + self->title_length + 1);
    g_autoptr(PangoAttrList) small = pango_attr_list_new();
    pango_attr_list_insert(small, pango_attr_scale_new(PANGO_SCALE_SMALL));
    pango_layout_set_attributes(detail, small);
    gtk_style_context_get_color(gtk_widget_get_style_context(plain), &colour);
    colour.alpha *= DETAIL_OPACITY;
    append_line(widget, snapshot, detail, DETAIL_BASELINE, &colour);
}

static void finalize(GObject *object)
{
    g_free(BV_MARK_ROW(object)->text);
    G_OBJECT_CLASS(bv_mark_row_parent_class)->finalize(object);
}

static void bv_mark_row_class_init(BvMarkRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "eventrow");
}

static void bv_mark_row_init(BvMarkRow *self)
{
}
