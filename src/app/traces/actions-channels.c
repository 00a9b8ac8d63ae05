/* Rows, bad channels, montages and the details of a recording. */
#include "app/actions.h"

#include "app/files/details-dialog.h"
#include "app/files/head-choice.h"
#include "app/toolkit/prompt.h"
#include "app/traces/montage-editor.h"
#include "base/error.h"

BV_ACTION(on_hide_row)
{
    if (bv_viewer_page(viewer_of(view))->montage->rows->len < 2) {
        bv_viewer_tell(viewer_of(view), _("The last row cannot be hidden"));
        return;
    }
    bv_work_hide_row(bv_document_work(document_of(view)), bv_viewer_montage_id(viewer_of(view)),
                     g_variant_get_string(parameter, NULL), TRUE);
    bv_document_commit(document_of(view));
}

BV_ACTION(on_move_row)
{
    const BvMontage *montage = bv_viewer_page(viewer_of(view))->montage;
    int count = (int)montage->rows->len, from = -1;
    g_autofree const char **order = g_new0(const char *, count + 1);
    for (int i = count - 1; i >= 0; i--) {
        order[i] = BV_MONTAGE_ROW(montage, i)->label;
        from = g_str_equal(order[i], g_variant_get_string(parameter, NULL)) ? i : from;
    }
    int to = from + (g_str_equal(g_action_get_name(G_ACTION(action)), "raise-row") ? -1 : 1);
    if (from < 0 || to < 0 || to >= count)
        return;
    const char *moved = order[from], *id = bv_viewer_montage_id(viewer_of(view));
    order[from] = order[to];
    order[to] = moved;
    g_auto(GStrv) hidden = bv_work_hidden_rows(bv_document_work(document_of(view)), id);
    bv_work_set_rows(bv_document_work(document_of(view)), id, (const char *const *)hidden, order);
    bv_document_commit(document_of(view));
}

BV_ACTION(on_restore_rows)
{
    bv_work_set_rows(bv_document_work(document_of(view)), bv_viewer_montage_id(viewer_of(view)),
                     NULL, NULL);
    bv_document_commit(document_of(view));
}

BV_ACTION(on_toggle_bad)
{
    const BvRecording *recording = bv_document_recording(document_of(view));
    int index = bv_recording_find_channel(recording, g_variant_get_string(parameter, NULL), NULL);
    if (index < 0)
        return;
    const BvChannel *channel = &recording->channels[index];
    bv_work_set_bad(bv_document_work(document_of(view)), (const char *[]){channel->label, NULL},
                    !channel->is_bad);
    bv_document_commit(document_of(view));
}

BV_ACTION(on_use_likely_unit)
{
    const char *unit = bv_document_recording(document_of(view))->likely_unit;
    if (!unit)
        return;
    bv_work_set_unit(bv_document_work(document_of(view)), unit);
    bv_document_commit(document_of(view));
}

BV_ACTION(on_details)
{
    bv_details_dialog_present(viewer_of(view), view);
}

BV_ACTION(on_intracranial)
{
    bv_head_choice_use_head(document_of(view), view, BV_HEAD_INTRACRANIAL);
}

static void use_electrodes(gpointer view, const char *path)
{
    if (gtk_widget_get_root(view))
        bv_head_choice_use_file(document_of(view), view, path);
}

BV_ACTION(on_choose_electrodes)
{
    bv_choose_file(view, _("Electrode Positions"), NULL, NULL, use_electrodes, view);
}

BV_ACTION(on_edit_montages)
{
    bv_montage_editor_present(viewer_of(view), view);
}

void bv_channel_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"hide-row", on_hide_row, "s"},
        {"raise-row", on_move_row, "s"},
        {"lower-row", on_move_row, "s"},
        {"restore-rows", on_restore_rows},
        {"toggle-bad", on_toggle_bad, "s"},
        {"use-likely-unit", on_use_likely_unit},
        {"details", on_details},
        {"edit-montages", on_edit_montages},
        {"intracranial", on_intracranial},
        {"choose-electrodes", on_choose_electrodes},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
}
