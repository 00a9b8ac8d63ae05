#include "app/reading-view.h"

#include "app/maps/map-grid.h"
#include "app/maps/map-view.h"
#include "app/marks/mark-list.h"
#include "app/notice-bar.h"
#include "app/review/gallery.h"
#include "app/review/review-panel.h"
#include "app/review/seizure-bar.h"
#include "app/review/seizure-panel.h"
#include "app/toolkit/menus.h"
#include "app/traces/overview-strip.h"
#include "app/traces/row-menu.h"
#include "app/traces/trace-view.h"
#include "base/error.h"

#include <adwaita.h>

#define SIDE_SHARE 0.28

struct _BvReadingView {
    GtkWidget parent;
    GtkWidget *content;
    BvViewer *viewer;
    BvMapModel *maps;
    BvMarkModel *events;
    BvReviewModel *review;
    BvReviewPanel *review_panel;
    BvSeizureModel *seizures;
    BvSeizurePanel *seizure_panel;
    BvSeizureBar *seizure_bar;
    GtkWidget *gallery, *seizure_side;
    BvNoticeBar *notice_bar;
    BvMarkList *mark_list;
    BvTraceView *traces;
    BvOverviewStrip *overview;
    BvMapGrid *map_grid;
    BvBeamPanel *beam_panel;
    GtkStack *centre;
    AdwBin *large_map;
    GtkButton *play_button, *time_button;
    GtkMenuButton *preset_button;
    GtkWidget *shown_buttons, *live_button, *selection_button, *like_button, *side, *map_panel,
        *review_side;
    GtkPaned *paned;
    double side_share; /* of the width */
    int laid_out_width, laid_out_position;
    int enlarged;
    guint play_tick;
    gint64 played_us;
};

G_DEFINE_FINAL_TYPE(BvReadingView, bv_reading_view, GTK_TYPE_WIDGET)

BvViewer *bv_reading_view_viewer(BvReadingView *self)
{
    return self->viewer;
}

BvBeamPanel *bv_reading_view_beam_panel(BvReadingView *self)
{
    return self->beam_panel;
}

BvMapModel *bv_reading_view_maps(BvReadingView *self)
{
    return self->maps;
}

BvMarkModel *bv_reading_view_events(BvReadingView *self)
{
    return self->events;
}

BvReviewModel *bv_reading_view_review(BvReadingView *self)
{
    return self->review;
}

BvSeizureModel *bv_reading_view_seizures(BvReadingView *self)
{
    return self->seizures;
}

void bv_reading_view_pop_up_menu(BvReadingView *self, double x, double y)
{
    bv_row_menu_popup(GTK_WIDGET(self->traces), self->viewer, x, y);
}

gboolean bv_reading_view_is_playing(BvReadingView *self)
{
    return self->play_tick != 0;
}

void bv_reading_view_focus_traces(BvReadingView *self)
{
    gtk_widget_grab_focus(bv_review_model_shows_gallery(self->review) ? self->gallery
                                                                      : GTK_WIDGET(self->traces));
}

void bv_reading_view_focus_search(BvReadingView *self)
{
    bv_options_set(bv_viewer_options(self->viewer), "sidebar", g_variant_new_boolean(TRUE));
    bv_mark_list_focus_search(self->mark_list);
}

int bv_reading_view_enlarge(BvReadingView *self, int index)
{
    int before = self->enlarged;
    bv_review_model_show_gallery(self->review, FALSE);
    self->enlarged =
        index < bv_map_model_layout(self->maps)->count && !bv_map_model_problem(self->maps) ? index
                                                                                            : -1;
    adw_bin_set_child(self->large_map, self->enlarged < 0
                                           ? NULL
                                           : GTK_WIDGET(bv_map_view_new(self->maps, index, TRUE)));
    gtk_stack_set_visible_child_name(self->centre, self->enlarged < 0 ? "traces" : "map");
    gtk_widget_grab_focus(self->enlarged < 0 ? GTK_WIDGET(self->traces)
                                             : GTK_WIDGET(self->large_map));
    return before;
}

static gboolean on_play_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
    BvReadingView *self = BV_READING_VIEW(widget);
    gint64 now_us = g_get_monotonic_time();
    double pace = bv_options_number(bv_viewer_options(self->viewer), "play-speed");
    double start_s = bv_viewer_time(self->viewer).from_s +
                     pace * (double)(now_us - self->played_us) / G_USEC_PER_SEC;
    self->played_us = now_us;
    bv_viewer_go_to(self->viewer, start_s);
    if (bv_viewer_time(self->viewer).from_s < start_s)
        bv_reading_view_play(self, FALSE);
    return G_SOURCE_CONTINUE;
}

void bv_reading_view_play(BvReadingView *self, gboolean plays)
{
    if (self->play_tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->play_tick);
    self->played_us = g_get_monotonic_time();
    self->play_tick =
        plays ? gtk_widget_add_tick_callback(GTK_WIDGET(self), on_play_tick, NULL, NULL) : 0;
    gtk_button_set_icon_name(self->play_button, plays ? "media-playback-pause-symbolic"
                                                      : "media-playback-start-symbolic");
}

static void show_time(BvReadingView *self)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    BvDocument *document = bv_viewer_document(self->viewer);
    g_autofree char *text = g_strdup_printf(
        "%s / %s", bv_clock_text(page->clock, floor(page->start_s), 0).text,
        bv_clock_text(page->clock, bv_document_recording(document)->duration_s, 0).text);
    gtk_button_set_label(self->time_button, text);
    gtk_widget_set_visible(self->live_button, bv_document_is_following(document));
    gboolean is_at_end =
        bv_viewer_time(self->viewer).to_s >= bv_document_recording(document)->duration_s - 1e-6;
    gtk_button_set_label(GTK_BUTTON(self->live_button),
                         is_at_end ? _("● Live") : _("Back to Live"));
}

/* The review takes the maps' place, so that the traces keep their width. */
static void show_side(BvReadingView *self)
{
    GtkWidget *panel = bv_review_model_is_open(self->review)      ? self->review_side
                       : bv_seizure_model_is_open(self->seizures) ? self->seizure_side
                                                                  : self->map_panel;
    gtk_widget_set_visible(self->side,
                           panel != self->map_panel ||
                               bv_options_flag(bv_viewer_options(self->viewer), "side-panel"));
    gtk_stack_set_visible_child(GTK_STACK(self->side), panel);
}

static void show_gallery(BvReadingView *self)
{
    gboolean shows = bv_review_model_shows_gallery(self->review);
    if (shows == (gtk_stack_get_visible_child(self->centre) == self->gallery))
        return;
    gtk_stack_set_visible_child(self->centre, shows ? self->gallery : GTK_WIDGET(self->traces));
    bv_reading_view_focus_traces(self);
}

static void on_viewer_changed(BvReadingView *self, BvChange change)
{
    BvOptions *options = bv_viewer_options(self->viewer);
    if (change & (BV_CHANGED_TIME | BV_CHANGED_TRACES | BV_CHANGED_RECORDING))
        show_time(self);
    const BvPage *page = bv_viewer_page(self->viewer);
    gboolean has_selection = bv_interval_length(page->selection) > 0;
    gtk_widget_set_visible(self->selection_button, has_selection);
    gtk_widget_set_visible(self->like_button,
                           !has_selection &&
                               bv_interval_holds(bv_viewer_time(self->viewer), page->cursor_s));
    gtk_widget_set_visible(GTK_WIDGET(self->mark_list), bv_options_flag(options, "sidebar"));
    gtk_widget_set_visible(GTK_WIDGET(self->overview), bv_options_flag(options, "overview"));
    gtk_widget_set_visible(GTK_WIDGET(self->beam_panel), bv_options_flag(options, "beamformer"));
    gtk_widget_set_visible(self->shown_buttons, bv_options_flag(options, "beamformer"));
    show_side(self);
}

static void on_maps_changed(BvReadingView *self)
{
    int preset = bv_map_model_preset(self->maps);
    const char *label = preset < 0 ? _("Custom") : _(bv_map_preset_choices[preset].title);
    if (g_strcmp0(label, gtk_menu_button_get_label(self->preset_button)) != 0)
        gtk_menu_button_set_label(self->preset_button, label);
    if (self->enlarged >= bv_map_model_layout(self->maps)->count)
        bv_reading_view_enlarge(self, -1);
}

BvReadingView *bv_reading_view_new(BvDocument *document, BvOptions *options)
{
    BvReadingView *self = g_object_new(BV_TYPE_READING_VIEW, NULL);
    self->viewer = bv_viewer_new(document, options);
    self->maps = bv_map_model_new(self->viewer);
    self->events = bv_mark_model_new(self->viewer);
    self->review = bv_review_model_new(self->viewer);
    self->seizures = bv_seizure_model_new(self->viewer);
    bv_seizure_panel_attach(self->seizure_panel, self->seizures);
    bv_seizure_bar_attach(self->seizure_bar, self->seizures);
    bv_review_panel_attach(self->review_panel, self->review);
    bv_gallery_attach(BV_GALLERY(self->gallery), self->review);
    bv_notice_bar_attach(self->notice_bar, self->viewer);
    bv_mark_list_attach(self->mark_list, self->viewer, self->events);
    bv_trace_view_attach(self->traces, self->viewer);
    bv_overview_strip_attach(self->overview, self->seizures);
    bv_map_grid_attach(self->map_grid, self->maps);
    bv_beam_panel_attach(self->beam_panel, self->viewer);
    on_viewer_changed(self, BV_CHANGED_TIME);
    on_maps_changed(self);
    g_signal_connect_object(self->viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "state-changed", G_CALLBACK(show_time), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->maps, "changed", G_CALLBACK(on_maps_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->review, "changed", G_CALLBACK(show_side), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->review, "changed", G_CALLBACK(show_gallery), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->seizures, "changed", G_CALLBACK(show_side), self,
                            G_CONNECT_SWAPPED);
    return self;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    gtk_widget_measure(BV_READING_VIEW(widget)->content, orientation, -1, minimum, natural, NULL,
                       NULL);
}

/* The maps keep their share of the width when the window is resized. A drag sets a new share. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BvReadingView *self = BV_READING_VIEW(widget);
    int list_width;
    gtk_widget_measure(GTK_WIDGET(self->mark_list), GTK_ORIENTATION_HORIZONTAL, -1, NULL,
                       &list_width, NULL, NULL);
    int room = width - list_width;
    if (room != self->laid_out_width)
        gtk_paned_set_position(self->paned, (int)(room * (1 - self->side_share)));
    else if (gtk_paned_get_position(self->paned) != self->laid_out_position)
        self->side_share = 1 - (double)gtk_paned_get_position(self->paned) / room;
    gtk_widget_allocate(self->content, width, height, baseline, NULL);
    self->laid_out_width = room;
    self->laid_out_position = gtk_paned_get_position(self->paned);
}

static void dispose(GObject *object)
{
    BvReadingView *self = BV_READING_VIEW(object);
    g_clear_pointer(&self->content, gtk_widget_unparent);
    g_clear_object(&self->seizures);
    g_clear_object(&self->review);
    g_clear_object(&self->events);
    g_clear_object(&self->maps);
    g_clear_object(&self->viewer);
    G_OBJECT_CLASS(bv_reading_view_parent_class)->dispose(object);
}

static void bv_reading_view_class_init(BvReadingViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    const GType parts[] = {BV_TYPE_NOTICE_BAR,     BV_TYPE_MARK_LIST, BV_TYPE_TRACE_VIEW,
                           BV_TYPE_OVERVIEW_STRIP, BV_TYPE_MAP_GRID,  BV_TYPE_BEAM_PANEL,
                           BV_TYPE_REVIEW_PANEL,   BV_TYPE_GALLERY,   BV_TYPE_SEIZURE_PANEL,
                           BV_TYPE_SEIZURE_BAR};
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        g_type_ensure(parts[i]);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/reading-view.ui");
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, notice_bar);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, mark_list);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, traces);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, overview);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, map_grid);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, beam_panel);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, centre);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, large_map);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, play_button);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, time_button);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, preset_button);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, shown_buttons);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, live_button);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, selection_button);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, side);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, map_panel);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, review_side);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, review_panel);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, gallery);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, seizure_side);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, seizure_panel);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, seizure_bar);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, like_button);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, paned);
    gtk_widget_class_bind_template_child(widget_class, BvReadingView, content);
}

static void bv_reading_view_init(BvReadingView *self)
{
    self->enlarged = -1;
    self->side_share = SIDE_SHARE;
    gtk_widget_init_template(GTK_WIDGET(self));
    bv_menu_offer(self->preset_button, "preset_menu", NULL, NULL);
    bv_menu_offer(GTK_MENU_BUTTON(self->selection_button), "selection_menu", NULL, NULL);
}
