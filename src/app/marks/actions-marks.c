/* Marks, cuts, undo and redo. */
#include "app/actions.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "notebook/identity.h"

#define MARK_KEYS 9

/* The beamformer's result, if it is of this moment. */
static BvKeptResult result_at(BvViewer *viewer, double time_s)
{
    const BvBeamState *state = bv_viewer_beam(viewer);
    const BvBeam *beam = state->beam;
    if (!beam || fabs(bv_beam_epoch(beam)->time_s - time_s) > BV_SNAP_S)
        return (BvKeptResult){NULL};
    return (BvKeptResult){
        bv_method_choices[beam->aim.method].id,
        beam->aim.place,
        beam->orientation,
        beam->er,
        beam->explained,
        state->has_chance ? state->chance.chance : NAN,
        bv_beam_is_widespread(beam)
            ? g_intern_static_string(bv_extent_choices[beam->beamformer->estimate->extent].id)
            : NULL,
        bv_frame_of(bv_head_wiring(bv_beam_epoch(beam)->head)->head)};
}

/* A key acts on nothing that the reader cannot see. */
static BvInterval selection_in_view(BvViewer *viewer)
{
    BvInterval selection = bv_viewer_page(viewer)->selection;
    return bv_interval_length(bv_interval_overlap(selection, bv_viewer_time(viewer))) > 0
               ? selection
               : (BvInterval){0};
}

static gboolean has_something_to_mark(BvViewer *viewer)
{
    return bv_interval_length(selection_in_view(viewer)) > 0 || bv_require_cursor(viewer);
}

static gboolean add_mark(gpointer viewer, const char *text, GError **error)
{
    const BvPage *page = bv_viewer_page(viewer);
    BvDocument *document = bv_viewer_document(viewer);
    if (!*text)
        return bv_fail(error, BV_ERROR_USAGE, _("Type the mark’s text"));
    if (!has_something_to_mark(viewer))
        return TRUE;
    BvInterval selection = selection_in_view(viewer);
    BvMark mark = {0, selection.from_s, bv_interval_length(selection), .text = text};
    if (mark.duration_s == 0) {
        mark.onset_s = page->cursor_s;
        mark.result = result_at(viewer, mark.onset_s);
    }
    BvMarkId id = bv_work_add_mark(bv_document_work(document), &mark);
    bv_document_commit(document);
    bv_viewer_select(viewer, (BvInterval){0}, -1);
    bv_viewer_choose_mark(viewer, id);
    return TRUE;
}

BV_ACTION(on_mark)
{
    add_mark(viewer_of(view), g_variant_get_string(parameter, NULL), NULL);
}

BV_ACTION(on_ask_mark)
{
    if (has_something_to_mark(viewer_of(view)))
        bv_prompt(view, _("Add a Mark"),
                  _("The keys 1 to 9 add the usual marks without this dialog"), "", add_mark,
                  viewer_of(view));
}

BV_ACTION(on_mark_key)
{
    g_autofree const char **texts =
        g_variant_get_strv(bv_options_get(options_of(view), "mark-keys"), NULL);
    guint key = g_variant_get_int32(parameter);
    if (key >= 1 && key <= g_strv_length((GStrv)texts) && *texts[key - 1])
        add_mark(viewer_of(view), texts[key - 1], NULL);
    else
        on_ask_mark(action, NULL, view);
}

static gboolean accept_keys(gpointer options, const char *answer, GError **error)
{
    g_auto(GStrv) texts = g_strsplit(answer, ";", -1);
    if (g_strv_length(texts) > MARK_KEYS)
        return bv_fail(error, BV_ERROR_USAGE, _("There are only nine keys"));
    for (GStrv text = texts; *text; text++)
        g_strstrip(*text);
    bv_options_set(options, "mark-keys", g_variant_new_strv((const char *const *)texts, -1));
    return TRUE;
}

BV_ACTION(on_ask_keys)
{
    g_autofree const char **texts =
        g_variant_get_strv(bv_options_get(options_of(view), "mark-keys"), NULL);
    g_autofree char *present = g_strjoinv("; ", (GStrv)texts);
    bv_prompt(view, _("Marks on the Digit Keys"),
              _("The texts for the keys 1 to 9, with semicolons between them"), present,
              accept_keys, options_of(view));
}

static const BvMark *require_mark(BvViewer *viewer)
{
    const BvMark *mark = bv_viewer_mark(viewer);
    if (!mark)
        bv_viewer_tell(
            viewer,
            _("Choose one of your marks first. The file’s own annotations cannot be changed."));
    return mark;
}

/* The chosen mark. If it is on another page, this only goes there. */
static const BvMark *require_mark_in_view(BvViewer *viewer)
{
    const BvMark *mark = require_mark(viewer);
    BvInterval before = bv_viewer_time(viewer);
    if (mark && (mark->onset_s >= before.to_s || mark->onset_s + mark->duration_s < before.from_s))
        bv_viewer_reveal(viewer, mark->onset_s);
    if (bv_viewer_time(viewer).from_s == before.from_s)
        return mark;
    bv_viewer_tell(viewer, _("The chosen mark was out of view, so nothing was changed. Repeat the "
                             "command to apply it."));
    return NULL;
}

static void change_mark(BvViewer *viewer, BvMark mark)
{
    bv_work_change_mark(bv_document_work(bv_viewer_document(viewer)), &mark);
    bv_document_commit(bv_viewer_document(viewer));
    bv_viewer_choose_mark(viewer, mark.id);
}

static gboolean accept_text(gpointer viewer, const char *answer, GError **error)
{
    const BvMark *mark = bv_viewer_mark(viewer);
    if (!*answer || !mark)
        return bv_fail(error, BV_ERROR_USAGE, "%s",
                       mark ? _("Type the mark’s text") : _("That mark has been deleted"));
    change_mark(viewer, (BvMark){mark->id, mark->onset_s, mark->duration_s, answer, mark->result});
    return TRUE;
}

BV_ACTION(on_edit)
{
    const BvMark *mark = require_mark(viewer_of(view));
    if (mark)
        bv_prompt(view, _("Edit the Mark"),
                  bv_clock_text(bv_viewer_page(viewer_of(view))->clock, mark->onset_s, 3).text,
                  mark->text, accept_text, viewer_of(view));
}

/* To the selection; or without one, by so many hundredths of a second. */
BV_ACTION(on_move)
{
    BvViewer *viewer = viewer_of(view);
    int way = g_variant_get_int32(parameter);
    const BvMark *mark = way == 0 ? require_mark(viewer) : require_mark_in_view(viewer);
    BvInterval selection = bv_viewer_page(viewer)->selection;
    if (!mark || (way == 0 && !bv_require_selection(viewer)))
        return;
    if (way == 0)
        change_mark(viewer, (BvMark){mark->id, selection.from_s, bv_interval_length(selection),
                                     .text = mark->text});
    else
        change_mark(viewer, (BvMark){mark->id, MAX(mark->onset_s + 0.01 * way, 0), mark->duration_s,
                                     .text = mark->text});
}

BV_ACTION(on_delete)
{
    const BvMark *mark = require_mark_in_view(viewer_of(view));
    if (!mark)
        return;
    g_autofree char *message =
        g_strdup_printf(_("Deleted “%s”. Ctrl+Z brings it back."), mark->text);
    bv_work_remove_marks(bv_document_work(document_of(view)), &(BvMarkId){mark->id}, 1);
    bv_document_commit(document_of(view));
    bv_viewer_choose_mark(viewer_of(view), 0);
    bv_viewer_tell(viewer_of(view), message);
}

BV_ACTION(on_keep_result)
{
    const BvMark *mark = require_mark(viewer_of(view));
    BvKeptResult result = mark ? result_at(viewer_of(view), mark->onset_s) : (BvKeptResult){NULL};
    if (result.method)
        change_mark(viewer_of(view),
                    (BvMark){mark->id, mark->onset_s, mark->duration_s, mark->text, result});
    else if (mark)
        bv_viewer_tell(viewer_of(view), _("The beamformer has no result at this mark"));
}

BV_ACTION(on_aim_as_kept)
{
    const BvMark *mark = require_mark(viewer_of(view));
    if (mark && mark->result.method) {
        bv_beam_runner_pin_place(bv_viewer_runner(viewer_of(view)), mark->result.place);
        bv_viewer_point_at_cursor(viewer_of(view));
    } else if (mark) {
        bv_viewer_tell(viewer_of(view), _("No result is kept with this mark"));
    }
}

BV_ACTION(on_cut)
{
    BvViewer *viewer = viewer_of(view);
    if (!bv_require_selection(viewer))
        return;
    const BvPage *page = bv_viewer_page(viewer);
    g_autofree char *message = g_strdup_printf(
        _("Saved copies will leave out %s–%s. The recording itself is not changed."),
        bv_clock_text(page->clock, page->selection.from_s, 1).text,
        bv_clock_text(page->clock, page->selection.to_s, 1).text);
    gboolean cuts = g_str_equal(g_action_get_name(G_ACTION(action)), "cut");
    (cuts ? bv_work_cut : bv_work_uncut)(bv_document_work(document_of(view)),
                                         bv_viewer_page(viewer)->selection);
    bv_document_commit(document_of(view));
    bv_viewer_select(viewer, (BvInterval){0}, -1);
    if (cuts)
        bv_viewer_tell(viewer, message);
}

BV_ACTION(on_adopt)
{
    g_autoptr(GError) error = NULL;
    gboolean is_adopted = bv_work_adopt(bv_document_work(document_of(view)), &error);
    bv_document_commit(document_of(view));
    bv_viewer_tell(viewer_of(view),
                   is_adopted ? _("The saved work now belongs to this recording. Ctrl+Z undoes it.")
                              : error->message);
}

BV_ACTION(on_undo_or_redo)
{
    gboolean undoes = g_str_equal(g_action_get_name(G_ACTION(action)), "undo");
    BvReviewModel *model = bv_reading_view_review(view);
    g_autoptr(BvReview) before = bv_review_model_hold(model);
    const char *step = (undoes ? bv_work_undo : bv_work_redo)(bv_document_work(document_of(view)));
    g_autofree char *message =
        step ? g_strdup_printf(undoes ? _("Undone: %s") : _("Redone: %s"), step)
             : g_strdup(undoes ? _("Nothing to undo") : _("Nothing to redo"));
    bv_document_commit(document_of(view));
    bv_review_model_visit_change(model, before);
    bv_viewer_tell(viewer_of(view), message);
}

void bv_mark_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"mark", on_mark, "s"},
        {"ask-mark", on_ask_mark},
        {"mark-key", on_mark_key, "i"},
        {"ask-mark-keys", on_ask_keys},
        {"edit-mark", on_edit},
        {"move-mark", on_move, "i"},
        {"delete-mark", on_delete},
        {"keep-result", on_keep_result},
        {"aim-as-kept", on_aim_as_kept},
        {"cut", on_cut},
        {"uncut", on_cut},
        {"adopt-marks", on_adopt},
        {"undo", on_undo_or_redo},
        {"redo", on_undo_or_redo},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
}
