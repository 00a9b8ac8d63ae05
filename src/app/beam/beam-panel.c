#include "app/beam/beam-panel.h"

#include "app/beam/head-view.h"
#include "app/beam/place-entry.h"
#include "app/beam/region-chooser.h"
#include "app/beam/why-popover.h"
#include "app/toolkit/menus.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "inverse/wording.h"

struct _BvBeamPanel {
    GtkBox parent;
    BvViewer *viewer;
    BvHeadView *heads;
    BvPlaceEntry *place_entry;
    BvWhyPopover *why;
    GtkLabel *verdict, *place, *chance, *gain, *explained, *repeats, *warning;
    GtkWidget *spinner, *average_button, *why_label;
    GtkMenuButton *why_button, *region_button, *method_button, *aim_button;
    gboolean is_left_behind; /* the reader has paged away from the wave */
};

G_DEFINE_FINAL_TYPE(BvBeamPanel, bv_beam_panel, GTK_TYPE_BOX)

static char *place_text(BvBeamPanel *self, const BvBeamState *state)
{
    if (state->is_pinned) {
        g_autofree char *aimed =
            bv_verdict_aim(bv_document_wiring(bv_viewer_document(self->viewer)), state->aim);
        return g_strdup_printf(_("Your aim: %s"), aimed);
    }
    if (!state->beam)
        return g_strdup(_("Beamformer"));
    const BvEpoch *epoch = bv_beam_epoch(state->beam);
    if (epoch->judgement.verdict == BV_VERDICT_ARTEFACT)
        return g_strdup(_("No place is named"));
    if (epoch->judgement.verdict != BV_VERDICT_DISCHARGE_LIKE && !epoch->rhythm &&
        !epoch->is_background_chosen && bv_epoch_count_repeats(epoch) < BV_FEWEST_REGULAR &&
        state->has_chance && state->chance.chance > BV_BORDERLINE)
        return g_strdup(_("No clear source"));
    g_autofree char *region = bv_verdict_place(state->beam);
    BvSourceName name = state->beam->beamformer->estimate->sources[0].name;
    g_autofree char *title = bv_text_capitalise(region);
    if (state->beam->n_places > 1 || bv_beam_is_widespread(state->beam))
        return g_steal_pointer(&title);
    return name.probability > 0
               ? g_strdup_printf(_("Best: %s (%.0f%%)"), region, MIN(100 * name.probability, 99))
               : g_strdup_printf(_("Best: %s"), region);
}

static void show_place(BvBeamPanel *self, const BvBeamState *state)
{
    g_autofree char *text = place_text(self, state),
                    *confidence =
                        state->beam && state->beam->aim.is_estimate
                            ? bv_estimate_say_confidence(state->beam->beamformer->estimate)
                            : NULL;
    const BvEstimate *estimate = confidence ? state->beam->beamformer->estimate : NULL;
    g_autofree char *regions = estimate && bv_estimate_is_focal(estimate)
                                   ? bv_source_say_regions(estimate->head, estimate->sources)
                                   : NULL;
    g_autofree char *detail =
        g_strjoin("\n",
                  bv_document_wiring(bv_viewer_document(self->viewer))->contacts
                      ? _("An estimate in a uniform, unbounded conductor around the contacts")
                      : _("An estimate on a spherical head: the region is only a rough guide"),
                  confidence, regions, NULL);
    gtk_label_set_text(self->place, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->place), detail);
}

static void show_figures(BvBeamPanel *self, const BvBeam *beam)
{
    const BvEpoch *epoch = beam->beamformer->epoch;
    g_autofree char *gain = bv_verdict_gain(beam), *explained = bv_verdict_explained(beam);
    g_autofree char *gain_detail = g_strdup_printf(
        _("Enhancement ratio %.2f: the source’s SNR is %.1f, and that of the best "
          "channel (%s) is %.1f. Mean ER %.2f."),
        beam->er, beam->snr, BV_MONTAGE_ROW(epoch->subspace->input, beam->best_input)->label,
        beam->input_snr, beam->mean_er);
    gtk_label_set_text(self->gain, gain);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->gain), epoch->rhythm ? NULL : gain_detail);
    gtk_label_set_text(self->explained, explained);
}

static void show_repeats(BvBeamPanel *self, const BvBeam *beam)
{
    g_autofree char *text = beam ? bv_verdict_repeats(bv_beam_epoch(beam)) : g_strdup("");
    gboolean has_repeats = beam && bv_epoch_count_repeats(bv_beam_epoch(beam)) > 0;
    gtk_label_set_text(self->repeats, text);
    /* Unseen, it keeps its room, so that the panel keeps its height. */
    gtk_widget_set_child_visible(self->average_button, has_repeats);
}

static gboolean is_left_behind(BvBeamPanel *self, const BvBeamState *state)
{
    return state->beam &&
           !bv_interval_holds(bv_viewer_time(self->viewer), bv_beam_epoch(state->beam)->time_s);
}

/* A verdict must never seem to be about the waves of another page. */
static char *headline(BvBeamPanel *self, const BvBeamState *state)
{
    if (!state->beam)
        return g_strdup(state->is_busy     ? _("Working…")
                        : state->has_event ? _("No verdict")
                                           : _("Click a wave"));
    const BvEpoch *epoch = state->beam->beamformer->epoch;
    if (self->is_left_behind)
        return g_strdup_printf(
            _("For %s, not on this page"),
            bv_clock_text(bv_viewer_page(self->viewer)->clock, epoch->time_s, 1).text);
    return bv_verdict_headline(state->beam);
}

static void show_verdict(BvBeamPanel *self, const BvBeamState *state)
{
    g_autofree char *text = headline(self, state);
    gboolean is_shown = state->beam && !self->is_left_behind;
    gtk_label_set_text(self->verdict, text);
    bv_set_css_class(self->verdict, "discharge-like",
                     is_shown && bv_verdict_at_aim(state->beam) == BV_VERDICT_DISCHARGE_LIKE);
    gtk_widget_set_visible(self->why_label, is_shown);
    gtk_widget_set_sensitive(GTK_WIDGET(self->why_button), state->beam != NULL);
}

static void show_chance(BvBeamPanel *self, const BvBeamState *state)
{
    gboolean has_chance = state->has_chance && !bv_beam_epoch(state->beam)->rhythm;
    g_autofree char *count = has_chance ? bv_verdict_count(state->chance) : NULL;
    g_autofree char *detail =
        count
            ? g_strdup_printf(_("%s after the same procedure. This tells how rare such a wave is "
                                "here, not what it is: an artefact can be unusual too. The green "
                                "bar under the source shows the %.0f s of background."),
                              count, bv_background_seconds(bv_beam_epoch(state->beam)->background))
            : NULL;
    gtk_label_set_text(self->chance, has_chance ? bv_verdict_chance(state->chance) : "");
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->chance), detail);
}

static void show_warnings(BvBeamPanel *self, const BvBeamState *state)
{
    g_autoptr(GPtrArray) warnings =
        state->beam ? bv_verdict_warnings(state->beam) : g_ptr_array_new_with_free_func(g_free);
    if (state->error)
        g_ptr_array_add(warnings, g_strdup(state->error->message));
    g_ptr_array_add(warnings, NULL);
    g_autofree char *text = g_strjoinv(" ", (GStrv)warnings->pdata);
    gtk_label_set_text(self->warning, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->warning), *text ? text : NULL);
    /* A warning takes the gain's line, so that the panel keeps its height. */
    gtk_widget_set_visible(GTK_WIDGET(self->warning), *text != 0);
    gtk_widget_set_visible(GTK_WIDGET(self->gain), *text == 0);
}

static void on_changed(BvBeamPanel *self, BvChange change)
{
    const BvBeamState *state = bv_viewer_beam(self->viewer);
    if (!(change & (BV_CHANGED_BEAM | BV_CHANGED_RECORDING)) &&
        self->is_left_behind == is_left_behind(self, state))
        return;
    self->is_left_behind = is_left_behind(self, state);
    bv_set_css_class(self, "left-behind", self->is_left_behind);
    gtk_widget_set_visible(GTK_WIDGET(self->region_button),
                           !bv_document_wiring(bv_viewer_document(self->viewer))->contacts);
    show_place(self, state);
    if (state->beam) {
        show_figures(self, state->beam);
    } else {
        gtk_label_set_text(self->gain, "");
        gtk_label_set_text(self->explained, "");
    }
    show_repeats(self, state->beam);
    show_verdict(self, state);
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
    gtk_menu_button_set_create_popup_func(self->region_button, bv_region_chooser_offer, NULL, NULL);
    bv_why_popover_attach(self->why, viewer);
    bv_place_entry_attach(self->place_entry, viewer);
    on_changed(self, BV_CHANGED_BEAM);
    bv_menu_offer(self->method_button, "method_menu", NULL, NULL);
    bv_menu_offer(self->aim_button, "aim_menu", list_places, self);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
}

void bv_beam_panel_show_why(BvBeamPanel *self)
{
    if (bv_viewer_beam(self->viewer)->beam && gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_menu_button_popup(self->why_button);
    else
        bv_viewer_tell(self->viewer, _("Click a wave first, with the beamformer’s panel shown"));
}

void bv_beam_panel_choose_region(BvBeamPanel *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self->region_button)))
        gtk_menu_button_popup(self->region_button);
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
    g_type_ensure(BV_TYPE_WHY_POPOVER);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/beam-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, heads);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, place_entry);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, place);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, verdict);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, why);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, region_button);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, why_button);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, why_label);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, chance);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, gain);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, explained);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, repeats);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, average_button);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, warning);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, spinner);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, method_button);
    gtk_widget_class_bind_template_child(widget_class, BvBeamPanel, aim_button);
}

static void bv_beam_panel_init(BvBeamPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
