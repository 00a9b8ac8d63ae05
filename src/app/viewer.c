#include "app/viewer-private.h"

#include "app/files/head-choice.h"
#include "app/toolkit/theme.h"
#include "base/error.h"
#include "recording/clock.h"
#include "signal/cleaning/cleaning.h"

#include <adwaita.h>

#define SLOWEST_MM_PER_S 0.5

G_DEFINE_FINAL_TYPE(BvViewer, bv_viewer, G_TYPE_OBJECT)

static guint changed_signal, message_signal;

/* Tall trends leave little room for the rows, so an empty lane gives way to them. */
static gboolean wants_lanes(BvViewer *self)
{
    gboolean has_tall_trends =
        bv_options_flag(self->options, "overview") && bv_options_flag(self->options, "trends");
    return bv_options_flag(self->options, "beamformer") && (self->is_pointing || !has_tall_trends);
}

void bv_viewer_emit(BvViewer *self, BvChange change)
{
    if (self->page.has_lanes != wants_lanes(self)) {
        self->page.has_lanes = !self->page.has_lanes;
        change |= BV_CHANGED_TRACES;
    }
    if (change & (BV_CHANGED_TIME | BV_CHANGED_TRACES | BV_CHANGED_RECORDING)) {
        if (change & (BV_CHANGED_TRACES | BV_CHANGED_RECORDING))
            bv_viewer_renew_cleaner(self);
        bv_viewer_clean_page(self);
        bv_viewer_enhance_page(self);
    }
    g_signal_emit(self, changed_signal, 0, change);
}

void bv_viewer_tell(BvViewer *self, const char *sentence)
{
    g_signal_emit(self, message_signal, 0, sentence);
}

int bv_viewer_chosen(BvViewer *self, const char *key, const BvChoice *choices)
{
    return bv_choice_or_first(choices, bv_options_text(self->options, key));
}

static void scale_to_ruler(BvViewer *self)
{
    self->page.px_per_mm = self->monitor_px_per_mm * bv_options_number(self->options, "ruler");
}

static void read_time_scale(BvViewer *self)
{
    double speed = bv_options_number(self->options, "speed"),
           seconds = bv_options_number(self->options, "page-seconds");
    self->page.mm_per_s = speed > 0 ? MAX(speed, SLOWEST_MM_PER_S) : BV_CLINICAL_MM_PER_S;
    self->page.seconds = speed > 0     ? 0
                         : seconds > 0 ? MAX(seconds, BV_SHORTEST_PAGE_S)
                                       : BV_CLINICAL_PAGE_S;
}

/* Of the two time scales, the one that is not in use is 0. So the menu ticks only one, and choosing
 * the other is always a change. */
static void prefer_time_scale(BvViewer *self, const char *key)
{
    gboolean is_speed = g_str_equal(key, "speed");
    if ((is_speed || g_str_equal(key, "page-seconds")) && bv_options_number(self->options, key) > 0)
        bv_options_set(self->options, is_speed ? "page-seconds" : "speed", g_variant_new_double(0));
}

static void read_options(BvViewer *self)
{
    BvOptions *options = self->options;
    BvPage *page = &self->page;
    page->filters = (BvFilterSettings){
        bv_options_number(options, "highpass"), bv_options_number(options, "lowpass"),
        bv_options_number(options, "notch"),
        bv_viewer_chosen(self, "filter-style", bv_filter_style_choices)};
    g_autoptr(GError) error = NULL;
    if (!bv_filter_settings_check(page->filters, &error)) {
        page->filters = BV_CLINICAL_FILTERS;
        bv_viewer_tell(self, error->message);
    }
    page->filters.reduced =
        bv_cleaning_possible(bv_document_wiring(self->document), self->reduced, NULL);
    page->uv_per_mm = bv_options_number(options, "sensitivity");
    read_time_scale(self);
    page->rows_a_page = (int)bv_options_number(options, "page-rows");
    page->clips_rows = bv_options_flag(options, "clip-rows");
    scale_to_ruler(self);
    page->is_positive_up = bv_options_flag(options, "positive-up");
    page->clock = bv_options_flag(options, "clock-time")
                      ? bv_recording_clock(bv_document_recording(self->document))
                      : NULL;
    page->has_lanes = wants_lanes(self);
    page->shown = bv_viewer_chosen(self, "shown", bv_shown_choices);
    page->palette = bv_theme_palette();
}

void bv_viewer_take_option(BvViewer *self, const char *key)
{
    static const char *const of_signal[] = {
        "highpass", "lowpass", "notch", "filter-style", "skull-ratio", BV_REDUCTION_KEY, NULL};
    static const char *const of_beam[] = {"input", "beamformer", NULL};
    prefer_time_scale(self, key);
    read_options(self);
    if (g_str_equal(key, "kind-settings"))
        bv_viewer_read_row_settings(self);
    if (g_strv_contains(of_signal, key))
        self->sources.is_current = FALSE;
    if (g_str_equal(key, "montage") ||
        (g_strv_contains(of_signal, key) && bv_viewer_wants_sources(self)))
        bv_viewer_make_montage(
            self, g_str_equal(key, "montage") &&
                      !g_str_equal(bv_options_text(self->options, key), self->montage_id));
    else if (g_strv_contains(of_signal, key) || g_str_has_prefix(key, "mranc-"))
        bv_viewer_renew_enhancer(self);
    if (g_strv_contains(of_signal, key) || g_strv_contains(of_beam, key))
        bv_viewer_run_beamformer(self);
    if (g_str_equal(key, "method"))
        bv_beam_runner_set_method(self->runner,
                                  bv_viewer_chosen(self, "method", bv_method_choices));
    bv_viewer_emit(self, BV_CHANGED_TRACES);
}

static void on_theme_changed(BvViewer *self)
{
    bv_viewer_take_option(self, "");
}

static void on_places_changed(BvViewer *self)
{
    self->sources.is_current = FALSE;
    bv_viewer_renew_montage(self);
}

static void on_marks_changed(BvViewer *self)
{
    const BvTimeline *timeline = bv_document_timeline(self->document);
    self->page.annotations = timeline->annotations;
    self->page.marks = timeline->marks;
    self->page.cuts = bv_document_cuts(self->document);
    bv_viewer_emit(self, BV_CHANGED_MARKS);
}

static void take_recording(BvViewer *self)
{
    read_options(self);
    bv_viewer_make_montage(self, FALSE);
    bv_viewer_emit(self, BV_CHANGED_RECORDING);
}

/* A reader who was at the end stays there; one who has paged back, or is looking at a wave, is left
 * alone. */
void bv_viewer_follow_growth(BvViewer *self)
{
    BvInterval time = bv_viewer_time(self);
    gboolean was_at_end = time.to_s >= self->montage->wiring->recording->duration_s - 1e-6;
    take_recording(self);
    double start_s = bv_document_recording(self->document)->duration_s - bv_interval_length(time);
    gboolean would_lose_cursor =
        bv_interval_holds((BvInterval){time.from_s, start_s}, self->page.cursor_s);
    if (was_at_end && start_s > time.from_s && !would_lose_cursor)
        bv_viewer_go_to(self, start_s);
}

static void on_grown(BvViewer *self)
{
    if (!bv_viewer_clean_growth(self))
        bv_viewer_follow_growth(self);
}

static void on_recording_changed(BvViewer *self)
{
    bv_job_cancel(&self->cleaning_growth);
    self->sources.is_current = FALSE;
    if (self->montage->wiring->head != bv_document_wiring(self->document)->head)
        bv_head_choice_suit_options(self->document, self->options);
    if (bv_document_is_following(self->document)) /* it may have grown while it was reopened */
        bv_viewer_follow_growth(self);
    else
        take_recording(self);
    bv_viewer_go_to(self, self->page.start_s);
    bv_viewer_run_beamformer(self);
}

BvViewer *bv_viewer_new(BvDocument *document, BvOptions *options)
{
    BvViewer *self = g_object_new(BV_TYPE_VIEWER, NULL);
    self->document = g_object_ref(document);
    self->options = g_object_ref(options);
    bv_head_choice_suit_options(document, options);
    prefer_time_scale(self, "speed");
    read_options(self);
    bv_viewer_make_montage(self, FALSE);
    on_marks_changed(self);
    g_signal_connect_object(self->runner, "changed", G_CALLBACK(bv_viewer_take_beam), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(options, "changed", G_CALLBACK(bv_viewer_take_option), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(on_theme_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(on_recording_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "grown", G_CALLBACK(on_grown), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "rows-changed", G_CALLBACK(bv_viewer_renew_montage), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "marks-changed", G_CALLBACK(on_marks_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "places-changed", G_CALLBACK(on_places_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "problem", G_CALLBACK(bv_viewer_tell), self,
                            G_CONNECT_SWAPPED);
    bv_beam_runner_set_method(self->runner, bv_viewer_chosen(self, "method", bv_method_choices));
    return self;
}

BvDocument *bv_viewer_document(BvViewer *self)
{
    return self->document;
}

BvHead *bv_viewer_head(BvViewer *self)
{
    return bv_document_head(self->document, bv_options_number(self->options, "skull-ratio"));
}

BvOptions *bv_viewer_options(BvViewer *self)
{
    return self->options;
}

BvBeamRunner *bv_viewer_runner(BvViewer *self)
{
    return self->runner;
}

const BvBeamState *bv_viewer_beam(BvViewer *self)
{
    return bv_beam_runner_state(self->runner);
}

const BvPage *bv_viewer_page(BvViewer *self)
{
    return &self->page;
}

const BvPage *bv_viewer_hold_page(BvViewer *self, BvHoldings *holdings)
{
    BvPage page = bv_page_for_paper(&self->page);
    BV_HOLD_REF(holdings, bv_montage, page.montage);
    BV_HOLD_REF(holdings, bv_timeline, bv_document_timeline(self->document));
    BV_HOLD_REF(holdings, bv_beam, page.beam);
    BV_HOLD_REF(holdings, bv_mranc, page.mranc);
    BV_HOLD_REF(holdings, g_array, page.cuts);
    BV_HOLD_REF(holdings, g_array, page.row_settings);
    BV_HOLD_REF(holdings, g_date_time, page.clock);
    return bv_hold_copy(holdings, &page, sizeof page);
}

void bv_viewer_set_size(BvViewer *self, double width, double height, double px_per_mm)
{
    if (width == self->page.width && height == self->page.height &&
        px_per_mm == self->monitor_px_per_mm)
        return;
    self->page.width = width;
    self->page.height = height;
    self->monitor_px_per_mm = px_per_mm;
    scale_to_ruler(self);
    bv_viewer_emit(self, BV_CHANGED_TIME);
}

void bv_viewer_set_right_margin(BvViewer *self, double margin)
{
    if (margin == self->page.right_margin)
        return;
    self->page.right_margin = margin;
    bv_viewer_emit(self, BV_CHANGED_TIME);
}

static void finalize(GObject *object)
{
    BvViewer *self = BV_VIEWER(object);
    g_signal_handlers_disconnect_by_data(self->runner, self);
    bv_beam_runner_clear_event(self->runner);
    g_object_unref(self->runner);
    g_object_unref(self->document);
    g_object_unref(self->options);
    bv_montage_unref(self->montage);
    g_array_unref(self->row_settings);
    bv_viewer_forget_sources(self);
    g_free(self->montage_id);
    g_free(self->chosen_row);
    g_free(self->enhanced);
    g_clear_object(&self->enhancer);
    g_clear_object(&self->cleaner);
    g_clear_pointer(&self->review, bv_review_unref);
    G_OBJECT_CLASS(bv_viewer_parent_class)->finalize(object);
}

static void bv_viewer_class_init(BvViewerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", BV_TYPE_VIEWER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_UINT);
    message_signal = g_signal_new("message", BV_TYPE_VIEWER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void bv_viewer_init(BvViewer *self)
{
    self->runner = bv_beam_runner_new();
    self->monitor_px_per_mm = BV_NOMINAL_PX_PER_MM;
    self->clicked_s = NAN;
    self->selected_row = -1;
    self->page = (BvPage){.width = 1000, .height = 600, .cursor_s = NAN};
}
