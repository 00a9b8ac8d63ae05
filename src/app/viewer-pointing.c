/* Where the reader is: the page, the cursor with its beamformer, and what is chosen. */
#include "app/viewer-private.h"

#include "base/error.h"

#define REVEAL_MARGIN 0.05 /* of the page */

void bv_viewer_run_beamformer(BvViewer *self)
{
    if (!self->is_pointing || !bv_options_flag(self->options, "beamformer")) {
        bv_beam_runner_clear_event(self->runner);
        return;
    }
    gboolean snaps = !isnan(self->clicked_s);
    BvEpochRequest request = {self->page.filters,
                              snaps ? &self->clicked_s : &self->page.cursor_s,
                              1,
                              .background = self->background,
                              .input = bv_viewer_chosen(self, "input", bv_input_choices),
                              .snaps = snaps,
                              .row = {self->clicked_row[0], self->clicked_row[1]}};
    bv_beam_runner_set_event(self->runner, bv_viewer_head(self), &request);
}

void bv_viewer_take_beam(BvViewer *self)
{
    const BvBeamState *state = bv_beam_runner_state(self->runner);
    self->page.beam = state->beam;
    if (state->beam && !isnan(self->clicked_s)) {
        self->page.cursor_s = bv_beam_epoch(state->beam)->time_s;
        self->clicked_s = NAN;
    }
    if (state->error)
        self->page.lanes_hint = state->error->message;
    else if (state->has_event && !state->beam)
        self->page.lanes_hint = NULL;
    else if (bv_document_wiring(self->document)->n_electrodes < BV_BEAMFORMER_ELECTRODES)
        self->page.lanes_hint = _("Too few electrodes at known sites for the beamformer. Ctrl+I "
                                  "lets you name them, and Ctrl+B hides this lane.");
    else
        self->page.lanes_hint = _("Click a doubtful wave, and the beamformer brings it out here");
    bv_viewer_emit(self, BV_CHANGED_BEAM);
}

BvInterval bv_viewer_time(BvViewer *self)
{
    return bv_page_layout(&self->page).time;
}

double bv_viewer_instant(BvViewer *self)
{
    BvInterval time = bv_viewer_time(self);
    if (bv_interval_holds(time, self->page.cursor_s))
        return self->page.cursor_s;
    return (time.from_s + MIN(time.to_s, bv_document_recording(self->document)->duration_s)) / 2;
}

BvInterval bv_viewer_interval(BvViewer *self)
{
    return bv_interval_length(self->page.selection) > 0 ? self->page.selection
                                                        : bv_viewer_time(self);
}

void bv_viewer_set_scroll(BvViewer *self, double scroll)
{
    BvPageLayout layout = bv_page_layout(&self->page);
    scroll = CLAMP(scroll, 0, layout.most_scroll);
    if (scroll == self->page.scroll)
        return;
    self->page.scroll = scroll;
    bv_viewer_emit(self, BV_CHANGED_TIME);
}

void bv_viewer_go_to(BvViewer *self, double start_s)
{
    /* The last page starts on a whole second, like those before it. */
    double last_s = ceil(bv_document_recording(self->document)->duration_s -
                         bv_interval_length(bv_viewer_time(self)));
    last_s = MIN(last_s, bv_document_recording(self->document)->duration_s -
                             bv_interval_length(bv_viewer_time(self)) / 2);
    start_s = MAX(MIN(start_s, last_s), 0);
    if (start_s == self->page.start_s)
        return;
    self->page.start_s = start_s;
    bv_viewer_emit(self, BV_CHANGED_TIME);
}

void bv_viewer_reveal(BvViewer *self, double time_s)
{
    BvInterval time = bv_viewer_time(self);
    double length_s = bv_interval_length(time), start_s = time_s - length_s / 2;
    if (time_s < time.from_s + REVEAL_MARGIN * length_s ||
        time_s > time.to_s - REVEAL_MARGIN * length_s)
        bv_viewer_go_to(self, length_s > 3 ? round(start_s) : start_s);
}

static void set_cursor(BvViewer *self, double time_s, gboolean snaps)
{
    const BvWiring *wiring = bv_document_wiring(self->document);
    self->clicked_s = snaps ? time_s : NAN;
    if (!isnan(time_s)) {
        int segment;
        if (snaps)
            time_s = bv_traces_snap(self->montage,
                                    bv_page_drawn_filters(&self->page, self->page.filters), time_s);
        /* In a gap the cursor stays, and the beamformer says why it cannot run. */
        if (wiring->n_leads > 0)
            bv_traces_locate(wiring->recording, wiring->rate_hz, &time_s, &segment, NULL);
    }
    self->page.cursor_s = time_s;
    bv_viewer_choose_mark(self, 0);
    bv_viewer_emit(self, BV_CHANGED_POINTERS);
}

void bv_viewer_click(BvViewer *self, double time_s, int row, gboolean snaps)
{
    self->is_pointing = !isnan(time_s);
    self->clicked_row[0] = self->clicked_row[1] = NULL;
    if (row >= 0)
        bv_montage_row_electrodes(self->montage, row, self->clicked_row);
    set_cursor(self, time_s, snaps);
    bv_viewer_run_beamformer(self);
}

void bv_viewer_point(BvViewer *self, double time_s, gboolean snaps)
{
    bv_viewer_click(self, time_s, -1, snaps);
}

void bv_viewer_point_at_cursor(BvViewer *self)
{
    if (self->is_pointing || !bv_interval_holds(bv_viewer_time(self), self->page.cursor_s))
        return;
    self->is_pointing = TRUE;
    self->clicked_s = NAN;
    bv_viewer_run_beamformer(self);
}

static void stop_pointing(BvViewer *self)
{
    self->is_pointing = FALSE;
    self->clicked_row[0] = self->clicked_row[1] = NULL;
    bv_beam_runner_clear_event(self->runner);
}

void bv_viewer_look_at(BvViewer *self, double time_s)
{
    bv_viewer_reveal(self, time_s);
    stop_pointing(self);
    set_cursor(self, time_s, FALSE);
}

void bv_viewer_step_cursor(BvViewer *self, double time_s, gboolean snaps)
{
    BvInterval time = bv_viewer_time(self);
    if (!bv_interval_holds(time, self->page.cursor_s))
        stop_pointing(self);
    if (!bv_interval_holds(time, time_s))
        bv_viewer_reveal(self, time_s);
    set_cursor(self, time_s, snaps);
    bv_viewer_run_beamformer(self);
}

void bv_viewer_choose_mark(BvViewer *self, BvMarkId id)
{
    BvChange change =
        id == self->page.chosen_mark ? BV_CHANGED_CHOICE : BV_CHANGED_CHOICE | BV_CHANGED_MARKS;
    self->page.chosen_mark = id;
    bv_viewer_emit(self, change);
}

const BvMark *bv_viewer_mark(BvViewer *self)
{
    return bv_document_mark(self->document, self->page.chosen_mark);
}

int bv_viewer_selected_row(BvViewer *self)
{
    return self->selected_row < (int)self->montage->rows->len ? self->selected_row : -1;
}

void bv_viewer_select(BvViewer *self, BvInterval selection, int row)
{
    self->selected_row = row;
    selection = bv_interval_overlap(
        selection, (BvInterval){0, bv_document_recording(self->document)->duration_s});
    self->page.selection = bv_interval_length(selection) > 0 ? selection : (BvInterval){0};
    bv_viewer_emit(self, BV_CHANGED_POINTERS);
}

void bv_viewer_set_background(BvViewer *self, BvInterval background)
{
    self->background = background;
    bv_viewer_run_beamformer(self);
}

void bv_viewer_choose_row(BvViewer *self, const char *label)
{
    g_autofree char *old = self->chosen_row;
    self->page.chosen_row = self->chosen_row = g_strdup(label);
    if (g_strcmp0(old, label) != 0)
        bv_viewer_emit(self, BV_CHANGED_ROW);
}

int bv_viewer_find_row(BvViewer *self, const char *label)
{
    for (int row = 0; label && row < (int)self->montage->rows->len; row++)
        if (g_str_equal(BV_MONTAGE_ROW(self->montage, row)->label, label))
            return row;
    return -1;
}

void bv_viewer_show_review(BvViewer *self, BvReview *review, double chosen_s)
{
    g_autoptr(BvReview) old = self->review;
    self->page.review = self->review = review ? bv_review_ref(review) : NULL;
    self->page.chosen_suggestion_s = chosen_s;
    bv_viewer_emit(self, review == old ? BV_CHANGED_SUGGESTION
                                       : BV_CHANGED_SUGGESTION | BV_CHANGED_REVIEW);
}
