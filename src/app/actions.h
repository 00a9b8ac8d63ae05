/* The window's actions on a document. Each call replaces those of the document before. */
#pragma once

#include "app/reading-view.h"

void bv_navigation_actions_add(GActionMap *map, BvReadingView *view);
void bv_scale_actions_add(GActionMap *map, BvReadingView *view);
void bv_cleaning_actions_add(GActionMap *map, BvReadingView *view);
void bv_beam_actions_add(GActionMap *map, BvReadingView *view);
void bv_map_series_actions_add(GActionMap *map, BvReadingView *view);
void bv_mark_actions_add(GActionMap *map, BvReadingView *view);
void bv_channel_actions_add(GActionMap *map, BvReadingView *view);
void bv_row_actions_add(GActionMap *map, BvReadingView *view);
void bv_review_actions_add(GActionMap *map, BvReadingView *view);
void bv_group_actions_add(GActionMap *map, BvReadingView *view);
void bv_locate_actions_add(GActionMap *map, BvReadingView *view);
void bv_compare_actions_add(GActionMap *map, BvReadingView *view);
void bv_report_actions_add(GActionMap *map, BvReadingView *view);
void bv_file_actions_add(GActionMap *map, BvReadingView *view);

/* An action's function, whose data is the reading view. */
#define BV_ACTION(name) static void name(GSimpleAction *action, GVariant *parameter, gpointer view)

static inline BvViewer *viewer_of(gpointer view)
{
    return bv_reading_view_viewer(view);
}

static inline BvDocument *document_of(gpointer view)
{
    return bv_viewer_document(viewer_of(view));
}

static inline BvOptions *options_of(gpointer view)
{
    return bv_viewer_options(viewer_of(view));
}

/* Whether there is a selection; if not, it tells the reader how to make one. */
gboolean bv_require_selection(BvViewer *viewer);
/* Whether the cursor is on the page; if not, it tells the reader. */
gboolean bv_require_cursor(BvViewer *viewer);
/* Whether a suggestion is chosen; if not, it tells the reader. */
gboolean bv_require_suggestion(BvReadingView *view);
