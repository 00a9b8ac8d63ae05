#include "app/beam/beam-panel.h"

#include "app/beam/head-view.h"
#include "app/beam/place-entry.h"
#include "app/toolkit/menus.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "head/reach.h"
#include "inverse/verdict.h"

struct _BvBeamPanel {
    GtkBox parent;
    BvViewer *viewer;
    BvHeadView *heads;
    BvPlaceEntry *place_entry;
    GtkLabel *place, *chance, *gain, *explained, *background, *warning;
    GtkWidget *spinner;
    GtkMenuButton *method_button, *aim_button;
    gboolean is_left_behind; /* the reader has paged away from the wave */
};

G_DEFINE_FINAL_TYPE(BvBeamPanel, bv_beam_panel, GTK_TYPE_BOX)

static void show_place(BvBeamPanel *self, const BvBeamState *state)
{
    gboolean has_place = state->beam || state->is_pinned;
    const BvWiring *wiring = bv_document_wiring(bv_viewer_document(self->viewer));
    g_autofree char *region = bv_reach_describe(wiring, state->aim.place);
    g_autofree char *text =
        g_strdup_printf(state->is_pinned ? _("Your aim: %s") : _("Best: %s"), region);
    gboolean is_noise = !state->is_pinned && bv_interval_length(state->event.background) == 0 &&
                        state->has_chance && state->chance.chance > BV_BORDERLINE;
    gtk_label_set_text(self->place, is_noise    ? _("No clear source")
                                    : has_place ? text
                                                : _("Beamformer"));
    gtk_widget_set_tooltip_text(
        GTK_WIDGET(self->place),
        wiring->contacts ? _("An estimate in a uniform, unbounded conductor around the contacts")
                         : _("An estimate on a spherical head: the region is only a rough guide"));
}

static void show_figures(BvBeamPanel *self, const BvBeam *beam)
{
    const BvEpoch *epoch = beam->beamformer->epoch;
    g_autofree char *gain = bv_verdict_gain(beam), *explained = bv_verdict_explained(beam);
    g_autofree char *gain_detail =
        g_strdup_printf(_("Enhancement ratio %.2f: the source’s SNR is %.1f, and that of the best "
                          "channel (%s) is %.1f. Mean ER %.2f."),
                        beam->er, beam->snr, BV_MONTAGE_ROW(epoch->input, beam->best_input)->label,
                        beam->input_snr, beam->mean_er);
    gtk_label_set_text(self->gain, gain);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->gain), gain_detail);
    gtk_label_set_text(self->explained, explained);
}

static void show_background(BvBeamPanel *self, const BvEpoch *epoch, const BvChance *chance)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (chance && !isnan(chance->chance))
        g_string_printf(text, _("%d of %d moments as high · "), chance->n_as_high,
                        chance->n_moments);
    g_string_append_printf(text,
                           bv_interval_length(epoch->request.background) > 0
                               ? _("%.0f s of your background")
                               : _("%.0f s of background"),
                           epoch->background->used_s);
    g_autofree char *detail = g_strdup_printf(
        _("The green bar under the source shows the background that was used. The wave itself, "
          "loud and flat stretches, and look-alikes (%d) were left out."),
        epoch->background->n_alike);
    gtk_label_set_text(self->background, text->str);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->background), detail);
}

static gboolean is_left_behind(BvBeamPanel *self, const BvBeamState *state)
{
    return state->beam && !bv_interval_holds(bv_viewer_time(self->viewer),
                                             state->beam->beamformer->epoch->request.time_s);
}

/* A verdict must never seem to be about the waves of another page. */
static char *headline(BvBeamPanel *self, const BvBeamState *state)
{
    if (!state->beam || !state->has_chance)
        return g_strdup(state->is_busy     ? _("Working…")
                        : state->has_event ? ""
                                           : _("Click a wave in the traces"));
    const BvEpoch *epoch = state->beam->beamformer->epoch;
    if (self->is_left_behind)
        return g_strdup_printf(
            _("For %s, which is not on this page"),
            bv_clock_text(bv_viewer_page(self->viewer)->clock, epoch->request.time_s, 1).text);
    BvDoubts doubts = bv_doubts_about(epoch);
    gboolean is_doubted =
        state->chance.chance <= BV_UNUSUAL && (doubts.is_eye_like || doubts.lone_electrode);
    return g_strdup(is_doubted ? _("Unusual, but it may be an artefact")
                               : bv_verdict_chance(state->chance));
}

static void show_chance(BvBeamPanel *self, const BvBeamState *state)
{
    g_autofree char *count = state->has_chance ? bv_verdict_count(state->chance) : NULL;
    g_autofree char *detail =
        count ? g_strdup_printf(_("%s after the same procedure. This tells how rare such a wave is "
                                  "here, not what it is: an artefact can be unusual too."),
                                count)
              : NULL;
    g_autofree char *text = headline(self, state);
    gtk_label_set_text(self->chance, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->chance), detail);
    bv_set_css_class(self->chance, "unusual",
                     state->has_chance && state->chance.chance <= BV_UNUSUAL &&
                         !self->is_left_behind);
    bv_set_css_class(self->chance, "dim-label", !state->has_chance);
}

static void show_warnings(BvBeamPanel *self, const BvBeamState *state)
{
    g_autoptr(GPtrArray) warnings = state->beam
                                        ? bv_verdict_warnings(state->beam->beamformer->epoch)
                                        : g_ptr_array_new_with_free_func(g_free);
    if (state->error)
        g_ptr_array_add(warnings, g_strdup(state->error->message));
    g_ptr_array_add(warnings, NULL);
    g_autofree char *text = g_strjoinv(" ", (GStrv)warnings->pdata);
    gtk_label_set_text(self->warning, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->warning), *text ? text : NULL);
    /* A warning takes the last line, so that the panel keeps its height. */
    gtk_widget_set_visible(GTK_WIDGET(self->warning), *text != 0);
    gtk_widget_set_visible(GTK_WIDGET(self->background), *text == 0);
}

static void on_changed(BvBeamPanel *self, BvChange change)
{
    const BvBeamState *state = bv_viewer_beam(self->viewer);
    if (!(change & (BV_CHANGED_BEAM | BV_CHANGED_RECORDING)) &&
        self->is_left_behind == is_left_behind(self, state))
        return;
    self->is_left_behind = is_left_behind(self, state);
    bv_set_css_class(self, "left-behind", self->is_left_behind);
    show_place(self, state);
    if (state->beam) {
        show_figures(self, state->beam);
        show_background(self, state->beam->beamformer->epoch,
                        state->has_chance ? &state->chance : NULL);
    } else {
        gtk_label_set_text(self->gain, "");
        gtk_label_set_text(self->explained, "");
        gtk_label_set_text(self->background, "");
    }
    show_chance(self, state);
    show_warnings(self, state);
    gtk_spinner_set_spinning(GTK_SPINNER(self->spinner), state->is_busy);
    gtk_menu_button_set_label(self->method_button, _(bv_method_choices[state->aim.method].title));
}

static void list_places(gpointer data)
{
    BvBeamPanel *self = data;
    const GArray *places = bv_document_places(bv_viewer_document(self->viewer));
    GMenu *named = bv_menu_emptied("places_menu"), *forget = bv_menu_emptied("forget_menu");
    g_autoptr(GMenu) forgettable = g_menu_new();
    for (guint i = 0; i < places->len; i++) {
        const char *name = g_array_index(places, BvNamedPlace, i).name;
        bv_menu_append_plain(named, name, "win.aim-at-place", name);
        bv_menu_append_plain(forgettable, name, "win.forget-place", name);
    }
    if (places->len > 0)
        g_menu_append_submenu(forget, _("_Forget a Place"), G_MENU_MODEL(forgettable));
}

void bv_beam_panel_attach(BvBeamPanel *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    bv_head_view_attach(self->heads, viewer);
    bv_place_entry_attach(self->place_entry, viewer);
    on_changed(self, BV_CHANGED_BEAM);
    bv_menu_offer(self->method_button, "method_menu", NULL, NULL);
    bv_menu_offer(self->aim_button, "aim_menu", list_places, self);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_BEAM_PANEL(object)->viewer);
    G_OBJECT_CLASS(bv_beam_panel_parent_class)->dispose(object);
}

static void bv_beam_panel_class_init(BvBeamPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(BV_TYPE_HEAD_VIEW);
    g_type_ensure(BV_TYPE_PLACE_ENTRY);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/beam-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, heads);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, place_entry);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, place);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, chance);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, gain);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, explained);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, background);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, warning);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, spinner);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, method_button);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, aim_button);
}

static void bv_beam_panel_init(BvBeamPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
