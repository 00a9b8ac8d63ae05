#include "app/files/cap-page.h"

#include "app/toolkit/theme.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "notebook/corrections.h"
#include "recording/electrodes/array-shape.h"
#include "render/label.h"
#include "render/map-frame.h"

#define MOST_NAMED 40
#define MARGIN 28

#define BV_TYPE_CAP_PAGE (bv_cap_page_get_type())
G_DECLARE_FINAL_TYPE(BvCapPage, bv_cap_page, BV, CAP_PAGE, GtkBox)

struct _BvCapPage {
    GtkBox parent;
    BvDocument *document;
    GtkWidget *picture, *buttons, *reset, *confirm;
    GtkLabel *description;
};

G_DEFINE_FINAL_TYPE(BvCapPage, bv_cap_page, GTK_TYPE_BOX)

/* Together they reach every order and sign of the axes. */
static const struct {
    const char *label, *tooltip;
    BvTurn turn;
} moves[] = {
    {N_("Turn Left"),
     N_("A quarter turn: the front goes to the left ear"),
     {{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}},
    {N_("Turn Right"),
     N_("A quarter turn: the front goes to the right ear"),
     {{0, -1, 0}, {1, 0, 0}, {0, 0, 1}}},
    {N_("Tip Forward"),
     N_("A quarter turn: the top goes to the nose"),
     {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}},
    {N_("Mirror"), N_("Left and right change places"), {{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
};

/* A dense cap has room only for the names of the electrodes nearest to the 10-20 sites. */
static gboolean *choose_named(const BvWiring *wiring)
{
    gboolean *named = g_new0(gboolean, wiring->n_electrodes + 1);
    for (int i = 0; i < wiring->n_electrodes; i++)
        named[i] = wiring->n_electrodes <= MOST_NAMED;
    for (int k = 0; wiring->n_electrodes > MOST_NAMED && k < BV_N_TEN_TWENTY; k++)
        named[bv_points_nearest(wiring->directions, wiring->n_electrodes,
                                bv_site_find(bv_ten_twenty[k])->direction)] = TRUE;
    return named;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    BvCapPage *self = data;
    BvWiring *wiring = self->document ? bv_document_wiring(self->document) : NULL;
    double size = MIN(width, height) - 2 * MARGIN;
    if (!wiring || wiring->contacts || wiring->n_electrodes == 0 || size < MARGIN)
        return;
    BvPalette palette = *bv_theme_palette();
    palette.ghost = palette.ink; /* the outline is what matters here */
    BvRect rect = {floor((width - size) / 2), floor((height - size) / 2), size, size};
    g_autoptr(BvDisc) disc = bv_disc_new(wiring);
    bv_map_frame_draw(cr, disc, rect, FALSE, &palette);
    g_autofree gboolean *named = choose_named(wiring);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        BvPoint site = bv_disc_site(disc, i);
        double x = rect.x + (1 + site.x) * size / 2, y = rect.y + (1 + site.y) * size / 2;
        bv_set_colour(cr, palette.ink, named[i] ? 1 : 0.3);
        bv_circle(cr, x, y, named[i] ? 3 : 2);
        cairo_fill(cr);
        if (named[i])
            bv_label(cr, wiring->names[i], x, y + 3, (BvLabelStyle){11.5, palette.ink, 0.5});
    }
}

static void update(BvCapPage *self)
{
    const BvRecording *recording = bv_document_recording(self->document);
    g_autofree char *file = bv_work_electrode_file(bv_document_work(self->document));
    g_autofree char *text =
        recording->has_cap ? bv_axes_describe(&recording->cap_axes)
        : bv_document_wiring(self->document)->n_electrodes > 0
            ? g_strdup(_("The electrodes are at the idealised sites that their names give."))
            : g_strdup(_("No channel has a known electrode. Choose a file of positions under "
                         "Corrections."));
    gtk_label_set_text(self->description, text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->picture),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
    /* Saved axes belong to the saved file, even while that cannot be read. */
    gtk_widget_set_visible(self->buttons, recording->has_cap && !(file && recording->electrodes));
    gtk_widget_set_sensitive(self->reset, recording->cap_axes.is_chosen);
    gtk_widget_set_visible(self->confirm, recording->cap_axes.cue == BV_CUE_NONE &&
                                              !recording->cap_axes.is_chosen);
    gtk_widget_queue_draw(self->picture);
}

static void on_clicked(BvCapPage *self, GObject *button)
{
    const BvRecording *recording = self->document ? bv_document_recording(self->document) : NULL;
    if (!recording || !recording->has_cap)
        return;
    bv_work_turn_cap(bv_document_work(self->document), recording,
                     g_object_get_data(button, "turn"));
    bv_document_commit(self->document);
}

static GtkWidget *add_button(BvCapPage *self, const char *label, const char *tooltip,
                             const BvTurn *turn)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "label", label, "tooltip-text", tooltip, NULL);
    g_object_set_data(G_OBJECT(button), "turn", (gpointer)turn);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_clicked), self);
    gtk_box_append(GTK_BOX(self->buttons), button);
    return button;
}

GtkWidget *bv_cap_page_new(BvDocument *document)
{
    BvCapPage *self =
        g_object_new(BV_TYPE_CAP_PAGE, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12,
                     "margin-start", 24, "margin-end", 24, "margin-bottom", 18, NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

static void dispose(GObject *object)
{
    BvCapPage *self = BV_CAP_PAGE(object);
    if (self->document)
        g_signal_handlers_disconnect_by_data(self->document, self);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(bv_cap_page_parent_class)->dispose(object);
}

static void bv_cap_page_class_init(BvCapPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void bv_cap_page_init(BvCapPage *self)
{
    self->picture = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "accessible-role",
                                 GTK_ACCESSIBLE_ROLE_IMG, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->picture), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("The cap from above, nose up"), -1);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->picture), draw, self, NULL);
    self->description =
        g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
    self->buttons = g_object_new(GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_CENTER, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++)
        add_button(self, _(moves[i].label), _(moves[i].tooltip), &moves[i].turn);
    self->reset =
        add_button(self, _("Reset"), _("Turn the cap back to the way that the file gives"), NULL);
    static const BvTurn as_it_is = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    self->confirm = add_button(self, _("Confirm"), _("The cap is right as it is shown"), &as_it_is);
    gtk_box_append(GTK_BOX(self), self->picture);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->description));
    gtk_box_append(GTK_BOX(self), self->buttons);
}
