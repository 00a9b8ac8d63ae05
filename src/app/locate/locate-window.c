#include "app/locate/locate-window.h"

#include "anatomy/template.h"
#include "app/files/export-dialog.h"
#include "app/locate/companion.h"
#include "app/locate/locate-choices.h"
#include "app/locate/scan-card.h"
#include "app/toolkit/processed-label.h"
#include "base/error.h"
#include "inverse/wording.h"
#include "render/scan-figure.h"

#define PROGRESS_MS 200
#define WINDOW_KEY "bv-locate-window"

struct _BvLocateWindow {
    AdwWindow parent;
    BvLocator *locator;
    BvLocateChoices *choices;
    GtkStack *pages;
    AdwStatusPage *status;
    GtkBox *cards;
    GtkSizeGroup *heights;
    GtkLabel *warnings, *caption, *processed;
    GtkWidget *working, *export_button, *again_button, *evolution_button;
    GtkProgressBar *progress;
    guint progress_timeout;
    gboolean has_subject;
    guint methods;
};

G_DEFINE_FINAL_TYPE(BvLocateWindow, bv_locate_window, ADW_TYPE_WINDOW)

BvLocator *bv_locate_window_locator(BvLocateWindow *self)
{
    return self->locator;
}

static void start(BvLocateWindow *self)
{
    BvLocalizeRequest request;
    if (!self->locator)
        return;
    self->has_subject = bv_locate_choices_get(self->choices, bv_locator_viewer(self->locator),
                                              &request, &self->methods);
    if (self->has_subject)
        bv_locator_start(self->locator, &request, self->methods);
    else
        bv_locator_clear(self->locator);
}

static void on_cancel(BvLocateWindow *self)
{
    bv_locator_stop(self->locator);
}

/* A quick scan is over before this first runs, and so shows no bar. */
static gboolean show_progress(gpointer data)
{
    BvLocateWindow *self = data;
    gtk_widget_set_visible(self->working, TRUE);
    gtk_progress_bar_set_fraction(self->progress, bv_locator_share(self->locator));
    return G_SOURCE_CONTINUE;
}

/* Cards that are still right stay, and with them the keyboard's focus. */
static void show_cards(BvLocateWindow *self, GPtrArray *results)
{
    GtkWidget *card = gtk_widget_get_first_child(GTK_WIDGET(self->cards)), *before = NULL;
    for (GtkWidget *next; card; card = next) {
        next = gtk_widget_get_next_sibling(card);
        if (!g_ptr_array_find(results, bv_scan_card_result(BV_SCAN_CARD(card)), NULL))
            gtk_box_remove(self->cards, card);
    }
    for (guint i = 0; i < results->len; i++, before = card) {
        card = before ? gtk_widget_get_next_sibling(before)
                      : gtk_widget_get_first_child(GTK_WIDGET(self->cards));
        if (!card || bv_scan_card_result(BV_SCAN_CARD(card)) != results->pdata[i]) {
            card = GTK_WIDGET(bv_scan_card_new(self->locator, results->pdata[i], self->heights));
            gtk_box_insert_child_after(self->cards, card, before);
        }
        bv_scan_card_set_narrow(BV_SCAN_CARD(card), results->len > 1);
    }
}

/* Why there is nothing to place; NULL if there is something. */
static char *say_emptiness(const GPtrArray *results)
{
    if (results->len != 1 || !bv_estimate_is_empty(results->pdata[0]))
        return NULL;
    g_autofree char *facts = bv_estimate_say_facts(results->pdata[0]),
                    *warnings = bv_estimates_say_warnings(results);
    g_auto(GStrv) lines = g_strsplit(facts, "\n", -1);
    g_autofree char *sentences = g_strjoinv(". ", lines);
    return g_strdup_printf("%s. %s", sentences, warnings);
}

static void show_status(BvLocateWindow *self, gboolean has_results, const char *emptiness)
{
    const char *problem = bv_locator_problem(self->locator);
    const char *title = _("Cancelled"), *description = "";
    if (problem) {
        title = _("Cannot Localise");
        description = problem;
    } else if (!self->has_subject) {
        title = _("Where Does It Come From?");
        description = _("Click a wave in the traces, drag over an interval, or mark several events "
                        "with one name.");
    } else if (!self->methods) {
        title = _("Choose a Method");
        description = _("Choose several to see them side by side.");
    } else if (bv_locator_is_busy(self->locator)) {
        title = _("Scanning…");
    } else if (emptiness) {
        title = _("No Rhythm Stands Out");
        description = emptiness;
    }
    g_autofree char *plain = g_markup_escape_text(description, -1);
    adw_status_page_set_title(self->status, title);
    adw_status_page_set_description(self->status, plain);
    gtk_widget_set_visible(self->again_button,
                           !has_results && !*description && !bv_locator_is_busy(self->locator));
}

static char *say_caption(const GPtrArray *results)
{
    const BvEstimate *first = results->pdata[0];
    g_autofree char *subject = bv_estimate_say_subject(first);
    const char *credit = bv_slices_credit(first->head);
    const char *sentences[] = {
        bv_slices_legend(),
        !*credit && bv_head_is_scalp(first->head) ? bv_template_problem() : credit,
        results->len == 1 && bv_brain_is_shown(first)
            ? _("Drag in a slice to move the others, and on the brain to turn it.")
            : _("Drag in a slice to move the others."),
        bv_head_wiring(first->head)->recording->is_synthetic ? _("Synthetic data, not a patient’s.")
                                                             : NULL};
    GString *text = g_string_new(subject);
    for (gsize i = 0; i < G_N_ELEMENTS(sentences); i++)
        if (sentences[i] && *sentences[i])
            g_string_append_printf(text, " %s", sentences[i]);
    return g_string_free(text, FALSE);
}

static void on_results(BvLocateWindow *self)
{
    g_autoptr(GPtrArray) results = bv_locator_results(self->locator);
    const char *problem = bv_locator_problem(self->locator);
    g_autofree char *caption = results->len ? say_caption(results) : g_strdup(""),
                    *own = bv_estimates_say_warnings(results);
    g_autofree char *warnings = problem ? g_strconcat(problem, ". ", own, NULL) : g_strdup(own);
    show_cards(self, results);
    g_autofree char *emptiness = say_emptiness(results);
    show_status(self, results->len > 0, emptiness);
    gtk_label_set_text(self->caption, caption);
    bv_processed_label_set(self->processed, bv_locator_filters(self->locator));
    gtk_label_set_text(self->warnings, warnings);
    gtk_widget_set_visible(GTK_WIDGET(self->warnings), *warnings != '\0');
    gtk_widget_set_sensitive(self->export_button, results->len > 0);
    const BvEstimate *first = results->len ? results->pdata[0] : NULL;
    gtk_widget_set_visible(self->evolution_button, first && !first->n_events && first->field_uv);
    gtk_stack_set_visible_child_name(self->pages, results->len && !emptiness ? "result" : "status");
    if (!bv_locator_is_busy(self->locator)) {
        g_clear_handle_id(&self->progress_timeout, g_source_remove);
        gtk_widget_set_visible(self->working, FALSE);
    } else if (!self->progress_timeout) {
        self->progress_timeout = g_timeout_add(PROGRESS_MS, show_progress, self);
    }
}

static gboolean hold(gpointer locator, BvExportChoice choice, BvPicture *picture,
                     BvHoldings *holdings, GError **error)
{
    GPtrArray *results =
        bv_hold(holdings, bv_locator_results(locator), (GDestroyNotify)g_ptr_array_unref);
    if (results->len == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("There is no result to export"));
    BvScanFigure figure = {results,
                           bv_hold_copy(holdings, bv_locator_crossing(locator), sizeof(BvVec3)),
                           bv_document_recording(bv_viewer_document(bv_locator_viewer(locator))),
                           bv_locator_filters(locator),
                           choice.names_patient,
                           bv_hold_copy(holdings, bv_locator_turn(locator), sizeof(BvViewpoint))};
    BV_HOLD_REF(holdings, bv_recording, figure.recording);
    *picture = bv_scan_figure_picture(bv_hold_copy(holdings, &figure, sizeof figure));
    return TRUE;
}

static char *suggest_name(gpointer locator, int subject)
{
    return g_strdup("source");
}

static void on_export(GtkWidget *widget, const char *action, GVariant *parameter)
{
    BvLocateWindow *self = BV_LOCATE_WINDOW(widget);
    g_autoptr(GtkStringList) titles =
        gtk_string_list_new((const char *const[]){gtk_window_get_title(GTK_WINDOW(self)), NULL});
    if (gtk_widget_get_sensitive(self->export_button))
        bv_exporter_ask(
            &(BvExporter){self->locator, bv_locator_viewer(self->locator), hold, suggest_name},
            titles, 0, widget);
}

static void on_evolution(BvLocateWindow *self)
{
    GtkWidget *reading = GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(self)));
    gtk_window_close(GTK_WINDOW(self));
    gtk_widget_activate_action(reading, "win.evolution", NULL);
}

/* It follows the cursor, the marks and the filters, so that it never shows a stale answer. */
static void on_viewer_changed(BvLocateWindow *self, BvChange changes)
{
    if (!self->locator || !gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    if (changes & (BV_CHANGED_POINTERS | BV_CHANGED_MARKS | BV_CHANGED_RECORDING))
        bv_locate_choices_fill(self->choices, bv_locator_viewer(self->locator), FALSE);
    else if (changes & (BV_CHANGED_TRACES | BV_CHANGED_BEAM) &&
             !gtk_widget_get_visible(self->again_button))
        start(self);
}

static void on_hide(BvLocateWindow *self)
{
    if (self->locator)
        bv_locator_stop(self->locator);
}

static void let_go(BvLocateWindow *self)
{
    g_clear_handle_id(&self->progress_timeout, g_source_remove);
    if (self->locator) {
        g_signal_handlers_disconnect_by_data(self->locator, self);
        bv_locator_clear(self->locator);
    }
    g_clear_object(&self->locator);
}

static void discard(gpointer self)
{
    let_go(self);
    gtk_window_destroy(self);
    g_object_unref(self);
}

void bv_locate_window_present(BvReadingView *view)
{
    BvViewer *viewer = bv_reading_view_viewer(view);
    BvLocateWindow *self = g_object_get_data(G_OBJECT(view), WINDOW_KEY);
    if (!self) {
        self = bv_companion_new(view, BV_TYPE_LOCATE_WINDOW, WINDOW_KEY, discard);
        self->locator = bv_locator_new(viewer);
        g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                                G_CONNECT_SWAPPED);
        g_signal_connect_swapped(self->locator, "changed", G_CALLBACK(on_results), self);
    }
    bv_locate_choices_fill(self->choices, viewer, TRUE);
    gtk_window_present(GTK_WINDOW(self));
}

static void bv_locate_window_class_init(BvLocateWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(BV_TYPE_LOCATE_CHOICES);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/locate-window.ui");
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, choices);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, status);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, cards);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, heights);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, warnings);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, caption);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, processed);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, working);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, export_button);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, again_button);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, progress);
    gtk_widget_class_bind_template_child(widget_class, BvLocateWindow, evolution_button);
    gtk_widget_class_bind_template_callback(widget_class, on_evolution);
    gtk_widget_class_bind_template_callback(widget_class, start);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel);
    gtk_widget_class_bind_template_callback(widget_class, on_hide);
    gtk_widget_class_install_action(widget_class, "locate.export", NULL, on_export);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_e, GDK_CONTROL_MASK, "locate.export",
                                        NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_locate_window_init(BvLocateWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
