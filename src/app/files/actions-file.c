/* What goes out of the window, and what comes into it. */
#include "app/actions.h"

#include "app/files/printing.h"
#include "app/files/save-dialog.h"
#include "app/maps/map-export.h"
#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "notebook/events-export.h"
#include "recording/events.h"

BV_ACTION(on_export)
{
    bv_export_dialog_present(bv_reading_view_maps(view), g_variant_get_string(parameter, NULL),
                             view);
}

BV_ACTION(on_export_to)
{
    const char *subject, *path;
    g_variant_get(parameter, "(&s&s)", &subject, &path);
    bv_export_save(bv_reading_view_maps(view), subject, path, view);
}

BV_ACTION(on_copy)
{
    bv_export_copy(bv_reading_view_maps(view), g_variant_get_string(parameter, NULL), view);
}

BV_ACTION(on_print)
{
    bv_reading_view_play(view, FALSE);
    bv_print(viewer_of(view), parameter ? g_variant_get_string(parameter, NULL) : NULL, view);
}

static gboolean has_all_annotations(gpointer view)
{
    if (bv_document_is_reading(document_of(view)))
        bv_viewer_tell(viewer_of(view),
                       _("The file’s annotations are still being read. Try again in a moment."));
    return !bv_document_is_reading(document_of(view));
}

BV_ACTION(on_save_copy)
{
    if (has_all_annotations(view))
        bv_save_dialog_present(viewer_of(view), view);
}

static void import_marks(gpointer view, const char *path)
{
    BvDocument *document = document_of(view);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) events = bv_events_read(path, &error);
    guint count = events ? bv_work_import_marks(bv_document_work(document), events) : 0;
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *message =
        events ? g_strdup_printf(ngettext("%u new mark from “%s”", "%u new marks from “%s”", count),
                                 count, name)
               : g_strdup_printf(_("Cannot import “%s”: %s"), name, error->message);
    g_autofree char *doubt =
        events ? bv_events_check_onsets(events, bv_document_recording(document)) : NULL;
    bv_document_commit(document);
    if (doubt)
        bv_alert(view, message, doubt);
    else
        bv_viewer_tell(viewer_of(view), message);
}

BV_ACTION(on_import_marks)
{
    if (parameter) {
        import_marks(view, g_variant_get_string(parameter, NULL));
        return;
    }
    GtkFileFilter *filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, _("BIDS Events"));
    gtk_file_filter_add_suffix(filter, "tsv");
    bv_choose_file(view, _("Import Marks"), NULL, filter, import_marks, view);
}

static void export_marks(gpointer viewer, const char *path)
{
    BvDocument *document = bv_viewer_document(viewer);
    g_autoptr(GError) error = NULL;
    gboolean done = bv_events_export(bv_document_timeline(document),
                                     bv_document_recording(document), path, &error);
    bv_viewer_tell(viewer, done ? _("Marks and annotations exported") : error->message);
}

BV_ACTION(on_export_marks)
{
    if (!has_all_annotations(view))
        return;
    if (parameter)
        export_marks(viewer_of(view), g_variant_get_string(parameter, NULL));
    else
        bv_choose_file(view, _("Export Marks"), "events.tsv", NULL, export_marks, viewer_of(view));
}

BV_ACTION(on_follow)
{
    gboolean follows = g_variant_get_boolean(parameter);
    bv_document_follow(document_of(view), follows);
    if (follows && bv_document_is_following(document_of(view)))
        bv_viewer_go_to(viewer_of(view), INFINITY);
    else if (follows)
        bv_viewer_tell(viewer_of(view), _("Only EDF and BDF files can be followed as they grow"));
}

static void show_following(BvDocument *document, GSimpleAction *action)
{
    g_simple_action_set_state(action, g_variant_new_boolean(bv_document_is_following(document)));
}

void bv_file_actions_add(GActionMap *map, BvReadingView *view)
{
    /* Those that end in -to or -from take a path and show no dialog, for scripts. */
    static const GActionEntry entries[] = {
        {"export", on_export, "s"},
        {"export-to", on_export_to, "(ss)"},
        {"copy", on_copy, "s"},
        {"print", on_print},
        {"print-to", on_print, "s"},
        {"save-copy", on_save_copy},
        {"import-marks", on_import_marks},
        {"import-marks-from", on_import_marks, "s"},
        {"export-marks", on_export_marks},
        {"export-marks-to", on_export_marks, "s"},
        {"follow", NULL, NULL, "false", on_follow},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
    g_signal_connect_object(document_of(view), "state-changed", G_CALLBACK(show_following),
                            g_action_map_lookup_action(map, "follow"), 0);
}
