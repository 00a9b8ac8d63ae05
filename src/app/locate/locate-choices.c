#include "app/locate/locate-choices.h"

#include "app/locate/marked-seizures.h"
#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "inverse/wording.h"
#include "render/clock.h"
#include "stimulation/marked.h"

#define MOST_GROUPS 30
/* Ids of the subjects that are no groups of marks. A mark's text never holds a line break. */
#define CURSOR "\ncursor"
#define SELECTION "\nselection"
#define SEIZURE "\nseizure " /* and its index */

struct _BvLocateChoices {
    GtkBox parent;
    GtkDropDown *subject, *grid;
    GtkBox *method_box;
    GtkToggleButton *methods[BV_N_LOCALIZERS];
    GtkButton *template_button;
    GtkWidget *forget_button;
    GtkCheckButton *estimates;
    GtkSpinButton *steps, *a, *b;
    GPtrArray *ids; /* of the subjects on offer */
    GArray *times;
    BvWaveform *template;
    gboolean is_filling;
};

G_DEFINE_FINAL_TYPE(BvLocateChoices, bv_locate_choices, GTK_TYPE_BOX)

static void on_choice(BvLocateChoices *self)
{
    if (!self->is_filling)
        g_signal_emit_by_name(self, "changed");
}

static const char *chosen_id(BvLocateChoices *self)
{
    guint index = gtk_drop_down_get_selected(self->subject);
    return index < self->ids->len ? self->ids->pdata[index] : NULL;
}

static gboolean names_a_seizure(const GArray *seizures, const char *text)
{
    for (guint i = 0; i < seizures->len; i++)
        if (g_str_equal(g_array_index(seizures, BvAnnotation, i).text, text))
            return TRUE;
    return FALSE;
}

/* A seizure is placed by its rhythm, and not as a wave at its onset. */
static void list_seizures(const BvPage *page, const GArray *seizures, GPtrArray *ids,
                          GtkStringList *titles)
{
    for (int i = 0; i < (int)seizures->len; i++) {
        BvInterval span = bv_marked_seizure_span(seizures, i);
        g_ptr_array_add(ids, g_strdup_printf(SEIZURE "%d", i));
        gtk_string_list_take(titles,
                             g_strdup_printf("%s · %s–%s", _("Seizure"),
                                             bv_clock_text(page->clock, span.from_s, 0).text,
                                             bv_clock_text(page->clock, span.to_s, 0).text));
    }
}

/* Gives the index of the one that the reader most likely means. */
static guint list_subjects(BvViewer *viewer, GPtrArray *ids, GtkStringList *titles)
{
    const BvPage *page = bv_viewer_page(viewer);
    if (bv_interval_length(page->selection) > 0) {
        g_ptr_array_add(ids, g_strdup(SELECTION));
        gtk_string_list_append(titles, _("The selected interval"));
    }
    if (!isnan(page->cursor_s)) {
        g_ptr_array_add(ids, g_strdup(CURSOR));
        gtk_string_list_append(titles, _("The wave at the cursor"));
    }
    g_autoptr(GArray) seizures = bv_marked_seizures(viewer);
    int seizure = bv_marked_seizure_at_hand(viewer, seizures);
    gboolean is_pointed_at =
        bv_interval_length(page->selection) > 0 || bv_viewer_instant(viewer) == page->cursor_s;
    guint likeliest = seizure >= 0 && !is_pointed_at ? ids->len + seizure : 0;
    list_seizures(page, seizures, ids, titles);
    g_autoptr(GArray) groups = bv_marked_groups(
        bv_document_timeline(bv_viewer_document(viewer))->annotations, MOST_GROUPS);
    for (guint i = 0; i < groups->len; i++) {
        const BvMarkedGroup *group = &g_array_index(groups, BvMarkedGroup, i);
        if (names_a_seizure(seizures, group->text))
            continue;
        g_ptr_array_add(ids, g_strdup(group->text));
        gtk_string_list_take(titles, bv_marked_group_title(group));
    }
    return likeliest;
}

void bv_locate_choices_fill(BvLocateChoices *self, BvViewer *viewer, gboolean chooses)
{
    g_autofree char *before = chooses ? NULL : g_strdup(chosen_id(self));
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    self->is_filling = TRUE;
    g_ptr_array_set_size(self->ids, 0);
    guint likeliest = list_subjects(viewer, self->ids, titles), index;
    if (!before || !g_ptr_array_find_with_equal_func(self->ids, before, g_str_equal, &index))
        index = likeliest;
    gtk_drop_down_set_model(self->subject, G_LIST_MODEL(titles));
    gtk_drop_down_set_selected(self->subject, index);
    gtk_widget_set_visible(GTK_WIDGET(self->subject), self->ids->len > 0);
    self->is_filling = FALSE;
    on_choice(self);
}

/* A clicked wave is asked for just as the click was, so that both give one answer. */
static BvEpochRequest subject_of(BvLocateChoices *self, BvViewer *viewer, const char *id)
{
    const BvPage *page = bv_viewer_page(viewer);
    const BvBeamState *clicked = bv_viewer_beam(viewer);
    if (g_str_equal(id, SELECTION))
        return (BvEpochRequest){.interval = page->selection};
    if (g_str_equal(id, CURSOR))
        return clicked->has_event ? clicked->event
                                  : (BvEpochRequest){.times_s = &page->cursor_s,
                                                     .n_times = !isnan(page->cursor_s)};
    if (g_str_has_prefix(id, SEIZURE)) {
        g_autoptr(GArray) seizures = bv_marked_seizures(viewer);
        guint64 index = g_ascii_strtoull(id + strlen(SEIZURE), NULL, 10);
        return (BvEpochRequest){.interval = index < seizures->len
                                                ? bv_marked_seizure_span(seizures, (int)index)
                                                : (BvInterval){0}};
    }
    g_autoptr(GArray) marked =
        bv_marked_times(bv_document_timeline(bv_viewer_document(viewer))->annotations, id, NULL);
    g_array_set_size(self->times, 0);
    if (marked)
        g_array_append_vals(self->times, marked->data, marked->len);
    return (BvEpochRequest){.times_s = (const double *)self->times->data,
                            .n_times = (int)self->times->len};
}

gboolean bv_locate_choices_get(BvLocateChoices *self, BvViewer *viewer, BvLocalizeRequest *request,
                               guint *methods)
{
    static const double grids_mm[] = {0, 2, 3, 5, 8};
    const char *id = chosen_id(self);
    if (!id)
        return FALSE;
    *request = (BvLocalizeRequest){
        .epoch = subject_of(self, viewer, id),
        .template = self->template,
        .grid_mm =
            grids_mm[MIN(gtk_drop_down_get_selected(self->grid), G_N_ELEMENTS(grids_mm) - 1)],
        .spread = {gtk_spin_button_get_value_as_int(self->steps),
                   !gtk_check_button_get_active(self->estimates),
                   gtk_spin_button_get_value(self->a), gtk_spin_button_get_value(self->b)}};
    *methods = 0;
    for (int method = 0; method < BV_N_LOCALIZERS; method++)
        *methods |= gtk_toggle_button_get_active(self->methods[method]) ? 1U << method : 0;
    return request->epoch.n_times > 0 || bv_interval_length(request->epoch.interval) > 0;
}

/* Takes `template`; NULL goes back to the events' own. */
static void set_template(BvLocateChoices *self, BvWaveform *template, const char *path)
{
    g_autofree char *name = path ? g_filename_display_basename(path) : NULL;
    g_clear_pointer(&self->template, bv_waveform_free);
    self->template = template;
    gtk_button_set_label(self->template_button, name ? name : _("The Best Channel…"));
    gtk_widget_set_visible(self->forget_button, template != NULL);
    on_choice(self);
}

static void on_template_path(gpointer self, const char *path)
{
    g_autoptr(GError) error = NULL;
    BvWaveform *template = gtk_widget_get_root(self) ? bv_waveform_read(path, &error) : NULL;
    if (template)
        set_template(self, template, path);
    else if (error)
        bv_alert(self, _("Cannot Use That Template"), error->message);
}

static void on_choose_template(BvLocateChoices *self)
{
    gtk_popover_popdown(
        GTK_POPOVER(gtk_widget_get_ancestor(self->forget_button, GTK_TYPE_POPOVER)));
    bv_choose_file(self, _("Choose a Template"), NULL, NULL, on_template_path, self);
}

static void on_forget_template(BvLocateChoices *self)
{
    set_template(self, NULL, NULL);
}

static void finalize(GObject *object)
{
    BvLocateChoices *self = BV_LOCATE_CHOICES(object);
    g_ptr_array_unref(self->ids);
    g_array_unref(self->times);
    g_clear_pointer(&self->template, bv_waveform_free);
    G_OBJECT_CLASS(bv_locate_choices_parent_class)->finalize(object);
}

static void bv_locate_choices_class_init(BvLocateChoicesClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/locate-choices.ui");
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, subject);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, grid);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, method_box);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, template_button);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, forget_button);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, estimates);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, steps);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, a);
    gtk_widget_class_bind_template_child(widget_class, BvLocateChoices, b);
    gtk_widget_class_bind_template_callback(widget_class, on_choice);
    gtk_widget_class_bind_template_callback(widget_class, on_choose_template);
    gtk_widget_class_bind_template_callback(widget_class, on_forget_template);
}

static void bv_locate_choices_init(BvLocateChoices *self)
{
    self->ids = g_ptr_array_new_with_free_func(g_free);
    self->times = g_array_new(FALSE, FALSE, sizeof(double));
    self->is_filling = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    for (int method = 0; method < BV_N_LOCALIZERS; method++) {
        self->methods[method] =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _(bv_localizer_choices[method].title),
                         "name", bv_localizer_choices[method].id, "tooltip-text",
                         bv_localizer_summary(method), "active", method == BV_LOCALIZER_AUTO, NULL);
        g_signal_connect_swapped(self->methods[method], "toggled", G_CALLBACK(on_choice), self);
        gtk_box_append(self->method_box, GTK_WIDGET(self->methods[method]));
    }
}
