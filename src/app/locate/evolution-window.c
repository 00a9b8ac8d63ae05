#include "app/locate/evolution-window.h"

#include "app/files/export-dialog.h"
#include "app/jobs.h"
#include "app/locate/companion.h"
#include "app/locate/evolution-view.h"
#include "app/locate/locator.h"
#include "app/locate/marked-seizures.h"
#include "app/toolkit/processed-label.h"
#include "base/error.h"
#include "render/clock.h"

#define WINDOW_KEY "bv-evolution-window"
#define USUAL_LENGTH_S 60

typedef struct {
    BvHead *head;
    BvFilterSettings filters;
    BvInterval interval;
} Subject;

struct _BvEvolutionWindow {
    AdwWindow parent;
    BvViewer *viewer; /* NULL once its view has gone */
    BvEvolutionView *drawing;
    GtkStack *pages;
    AdwStatusPage *status;
    GtkLabel *onset, *summary, *warnings, *caption, *processed;
    GtkSpinButton *length;
    GtkProgressBar *progress;
    GtkWidget *export_button, *span_box, *working, *again_button, *close_button;
    double onset_s;       /* NaN until there is one */
    BvInterval selection; /* as last seen */
    Subject subject;      /* of the job or its outcome; it has no head if there is neither */
    BvMapSettings map;    /* the first of the maps, whose look it shares */
    BvJob *job;
    BvEvolution *evolution;
    GError *error;
};

G_DEFINE_FINAL_TYPE(BvEvolutionWindow, bv_evolution_window, ADW_TYPE_WINDOW)

const BvEvolution *bv_evolution_window_result(BvEvolutionWindow *self)
{
    return self->evolution;
}

static void show_status(BvEvolutionWindow *self, const char *summary, const char *warnings)
{
    const char *title = self->job ? _("Following the Rhythm…") : _("Cancelled");
    g_autofree char *description = NULL;
    if (self->error) {
        title = _("Cannot Follow a Rhythm");
        description = g_strdup(self->error->message);
    } else if (self->evolution) {
        title = _("No Rhythm Stands Out");
        description =
            g_strjoin(" ", summary, _("That does not rule out a seizure."), warnings, NULL);
    } else if (isnan(self->onset_s)) {
        title = _("How Does the Seizure Evolve?");
        description = g_strdup(_("Click at its onset in the traces, or drag over it."));
    }
    g_autofree char *plain = g_markup_escape_text(description ? description : "", -1);
    adw_status_page_set_title(self->status, title);
    adw_status_page_set_description(self->status, plain);
    gtk_widget_set_visible(self->working, self->job != NULL);
    gtk_widget_set_visible(self->again_button, !self->job && !description);
    gtk_widget_set_visible(self->close_button, description != NULL);
}

static void show(BvEvolutionWindow *self)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    const BvEvolution *evolution = self->evolution;
    gboolean has_stages = evolution && evolution->n_stages > 0;
    g_autofree char *summary = evolution ? bv_evolution_say(evolution, page->clock) : g_strdup(""),
                    *caption = evolution ? bv_evolution_caption(evolution) : g_strdup("");
    g_autoptr(GString) warnings = g_string_new(NULL);
    for (guint i = 0; evolution && i < evolution->warnings->len; i++)
        g_string_append_printf(warnings, "%s ", (const char *)evolution->warnings->pdata[i]);
    gtk_widget_set_visible(self->span_box, !isnan(self->onset_s));
    if (!isnan(self->onset_s)) {
        g_autofree char *onset =
            g_strdup_printf(_("Onset: %s"), bv_clock_text(page->clock, self->onset_s, 1).text);
        gtk_label_set_text(self->onset, onset);
    }
    gtk_label_set_text(self->summary, summary);
    gtk_label_set_text(self->caption, caption);
    bv_processed_label_set(self->processed,
                           self->subject.head ? self->subject.filters : BV_NO_FILTERS);
    gtk_label_set_text(self->warnings, warnings->str);
    gtk_widget_set_visible(GTK_WIDGET(self->warnings), warnings->len > 0);
    bv_evolution_view_show(
        self->drawing, self->evolution,
        (BvEvolutionLook){page->palette, self->map.style, self->map.interpolation, page->clock});
    show_status(self, summary, warnings->str);
    gtk_widget_set_sensitive(self->export_button, has_stages);
    gtk_stack_set_visible_child_name(self->pages, has_stages ? "result" : "status");
}

static void forget(BvEvolutionWindow *self)
{
    bv_job_cancel(&self->job);
    g_clear_pointer(&self->subject.head, bv_head_unref);
    g_clear_pointer(&self->evolution, bv_evolution_unref);
    g_clear_error(&self->error);
}

static gpointer work(gpointer data, const BvProgress *progress, GError **error)
{
    const Subject *subject = data;
    bv_locator_prepare_pictures(subject->head);
    return bv_evolution_new(subject->head, subject->filters, subject->interval, progress, error);
}

static void free_subject(gpointer subject)
{
    bv_head_unref(((Subject *)subject)->head);
    g_free(subject);
}

static void on_done(gpointer owner, BvJobOutcome *outcome)
{
    BvEvolutionWindow *self = owner;
    self->evolution = g_steal_pointer(&outcome->result);
    self->error = g_steal_pointer(&outcome->error);
    show(self);
}

static void on_tick(gpointer owner, double share)
{
    gtk_progress_bar_set_fraction(BV_EVOLUTION_WINDOW(owner)->progress, share);
}

static gboolean is_same_subject(Subject a, Subject b)
{
    return a.head == b.head && bv_filter_settings_equal(a.filters, b.filters) &&
           a.interval.from_s == b.interval.from_s && a.interval.to_s == b.interval.to_s;
}

static void start(BvEvolutionWindow *self)
{
    static const BvJobKind kind = {work, on_done, free_subject, (GDestroyNotify)bv_evolution_unref,
                                   on_tick};
    if (!self->viewer)
        return;
    Subject subject = {bv_viewer_head(self->viewer),
                       bv_viewer_page(self->viewer)->filters,
                       {self->onset_s, self->onset_s + gtk_spin_button_get_value(self->length)}};
    if (!isnan(self->onset_s) && !is_same_subject(subject, self->subject)) {
        forget(self);
        self->subject = subject;
        bv_head_ref(subject.head); /* one for the window, and one for the job */
        bv_head_ref(subject.head);
        gtk_progress_bar_set_fraction(self->progress, 0);
        bv_job_start(&self->job, &kind, self, g_memdup2(&subject, sizeof subject));
    }
    show(self);
}

static void on_cancel(BvEvolutionWindow *self)
{
    if (!self->job)
        return;
    forget(self);
    show(self);
}

/* A short interval, like a click, gives the onset alone. */
static void follow(BvEvolutionWindow *self, BvInterval interval)
{
    self->onset_s = interval.from_s;
    if (bv_interval_length(interval) >= BV_SHORTEST_EVOLUTION_S)
        gtk_spin_button_set_value(self->length, round(bv_interval_length(interval)));
    start(self);
}

static BvInterval pointed_at(BvViewer *viewer)
{
    const BvPage *page = bv_viewer_page(viewer);
    const BvMark *mark = bv_viewer_mark(viewer);
    if (bv_interval_length(page->selection) > 0)
        return page->selection;
    if (mark)
        return (BvInterval){mark->onset_s, mark->onset_s + mark->duration_s};
    g_autoptr(GArray) seizures = bv_marked_seizures(viewer);
    int index = bv_marked_seizure_at_hand(viewer, seizures);
    return index >= 0 ? bv_marked_seizure_span(seizures, index)
                      : (BvInterval){page->cursor_s, page->cursor_s};
}

/* Once there is an onset, a click leaves it, so that the reader can look through the seizure. */
static void on_viewer_changed(BvEvolutionWindow *self, BvChange changes)
{
    if (!self->viewer || !gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    BvInterval selection = bv_viewer_page(self->viewer)->selection;
    gboolean is_new =
        bv_interval_length(selection) > 0 &&
        (selection.from_s != self->selection.from_s || selection.to_s != self->selection.to_s);
    self->selection = selection;
    if (is_new || (isnan(self->onset_s) && changes & BV_CHANGED_POINTERS))
        follow(self, pointed_at(self->viewer));
    else if (changes & (BV_CHANGED_RECORDING | BV_CHANGED_TRACES) && self->subject.head)
        start(self);
}

static gboolean hold(gpointer owner, BvExportChoice choice, BvPicture *picture,
                     BvHoldings *holdings, GError **error)
{
    BvEvolutionWindow *self = owner;
    if (!self->evolution)
        return bv_fail(error, BV_ERROR_INPUT, _("There is no result to export"));
    BvEvolutionFigure figure = {BV_HOLD_REF(holdings, bv_evolution, self->evolution),
                                BV_USUAL_EVOLUTION_LOOK, choice.names_patient};
    figure.look.style = self->map.style;
    figure.look.interpolation = self->map.interpolation;
    figure.look.clock = BV_HOLD_REF(holdings, g_date_time, bv_viewer_page(self->viewer)->clock);
    *picture = bv_evolution_picture(bv_hold_copy(holdings, &figure, sizeof figure));
    return TRUE;
}

static char *suggest_name(gpointer owner, int subject)
{
    return g_strdup("seizure");
}

static void on_export(GtkWidget *widget, const char *action, GVariant *parameter)
{
    BvEvolutionWindow *self = BV_EVOLUTION_WINDOW(widget);
    g_autoptr(GtkStringList) titles =
        gtk_string_list_new((const char *const[]){gtk_window_get_title(GTK_WINDOW(self)), NULL});
    if (self->evolution && self->evolution->n_stages > 0)
        bv_exporter_ask(&(BvExporter){self, self->viewer, hold, suggest_name}, titles, 0, widget);
}

static void discard(gpointer data)
{
    BvEvolutionWindow *self = data;
    forget(self);
    bv_evolution_view_show(self->drawing, NULL, BV_USUAL_EVOLUTION_LOOK);
    g_clear_object(&self->viewer);
    gtk_window_destroy(GTK_WINDOW(self));
    g_object_unref(self);
}

void bv_evolution_window_present(BvReadingView *view)
{
    BvViewer *viewer = bv_reading_view_viewer(view);
    BvEvolutionWindow *self = g_object_get_data(G_OBJECT(view), WINDOW_KEY);
    if (!self) {
        self = bv_companion_new(view, BV_TYPE_EVOLUTION_WINDOW, WINDOW_KEY, discard);
        self->viewer = g_object_ref(viewer);
        g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                                G_CONNECT_SWAPPED);
    }
    self->map = bv_map_model_layout(bv_reading_view_maps(view))->maps[0];
    BvInterval interval = pointed_at(viewer);
    self->selection = bv_viewer_page(viewer)->selection;
    follow(self, isnan(interval.from_s) ? (BvInterval){self->onset_s, self->onset_s} : interval);
    gtk_window_present(GTK_WINDOW(self));
}

static void bv_evolution_window_class_init(BvEvolutionWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(BV_TYPE_EVOLUTION_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/locate-evolution.ui");
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, drawing);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, status);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, onset);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, summary);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, warnings);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, caption);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, processed);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, length);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, progress);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, export_button);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, span_box);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, working);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, again_button);
    gtk_widget_class_bind_template_child(widget_class, BvEvolutionWindow, close_button);
    gtk_widget_class_bind_template_callback(widget_class, start);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel);
    gtk_widget_class_install_action(widget_class, "evolution.export", NULL, on_export);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_e, GDK_CONTROL_MASK,
                                        "evolution.export", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_evolution_window_init(BvEvolutionWindow *self)
{
    self->onset_s = NAN;
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_spin_button_set_value(self->length, USUAL_LENGTH_S);
}
