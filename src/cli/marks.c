#include "base/output.h"
#include "cli/call.h"
#include "notebook/events-export.h"
#include "recording/events.h"

static struct {
    char *add, *time, *duration, *remove, *import;
    gboolean all;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("add", given.add, N_("Add a mark with this text"), N_("TEXT")),
    BV_TEXT_OPTION("time", given.time, N_("Its onset"), "S"),
    BV_TEXT_OPTION("duration", given.duration, N_("Its length (default: 0)"), "S"),
    BV_TEXT_OPTION("remove", given.remove, N_("Delete the marks with these ids"), "ID,…"),
    {"import", 0, 0, G_OPTION_ARG_FILENAME, &given.import,
     N_("Add the events of a BIDS events.tsv that are not marked yet"), N_("FILE")},
    BV_FLAG_OPTION("all", given.all, N_("List or write the file’s own annotations too")),
    {NULL}};

static gboolean add_mark(BvCall *call, BvWork *work, GError **error)
{
    BvMark mark = {.text = given.add};
    if (!bv_option_required("--add", given.add, error) ||
        !bv_option_required("--time", given.time, error) ||
        !bv_option_number("--time", given.time, -BV_LATEST_S, BV_LATEST_S, &mark.onset_s, error) ||
        !bv_option_number("--duration", given.duration, 0, BV_LATEST_S, &mark.duration_s, error))
        return FALSE;
    const BvRecording *recording = call->wiring->recording;
    if (mark.onset_s < 0 || mark.onset_s > recording->duration_s)
        return bv_recording_segment_at(recording, mark.onset_s, error) >= 0;
    json_object_set_int_member(call->result, "added", bv_work_add_mark(work, &mark));
    return TRUE;
}

static gboolean remove_marks(BvWork *work, GError **error)
{
    g_auto(GStrv) ids = g_strsplit(given.remove, ",", -1);
    for (GStrv text = ids; *text; text++) {
        BvMarkId id;
        if (!g_ascii_string_to_signed(g_strstrip(*text), 10, 1, G_MAXINT64, &id, NULL))
            return bv_fail(error, BV_ERROR_USAGE, _("--remove takes ids from the list, not “%s”"),
                           *text);
        if (bv_work_remove_marks(work, &id, 1) == 0)
            return bv_fail(error, BV_ERROR_INPUT, _("No mark has the id %s"), *text);
    }
    return TRUE;
}

static gboolean import_marks(BvCall *call, BvWork *work, GError **error)
{
    call->blamed = given.import;
    g_autoptr(GArray) events = bv_events_read(given.import, error);
    if (!events)
        return FALSE;
    call->blamed = call->operand;
    g_autofree char *doubt = bv_events_check_onsets(events, call->wiring->recording);
    if (doubt)
        bv_call_warn(call, doubt);
    json_object_set_int_member(call->result, "imported", bv_work_import_marks(work, events));
    return TRUE;
}

static void list_marks(BvCall *call, const BvTimeline *timeline)
{
    JsonArray *list = bv_json_add_array(call->result, "marks");
    gboolean speaks = !call->wants_json && !call->output;
    if (speaks && timeline->annotations->len > 0)
        bv_call_say(call, "%s", _("Id                Onset (s)  Length (s)  Text"));
    for (guint i = 0; i < timeline->annotations->len; i++) {
        const BvAnnotation *note = &g_array_index(timeline->annotations, BvAnnotation, i);
        const BvMark *mark = timeline->marks[i];
        g_autofree char *id = mark ? g_strdup_printf("%" G_GINT64_FORMAT, mark->id) : g_strdup("-");
        if (speaks)
            bv_call_say(call, "%-16s %10.3f  %10.3f  %s", id, note->onset_s, note->duration_s,
                        note->text);
        if (!call->wants_json)
            continue;
        JsonObject *entry = bv_json_append_object(list);
        bv_mark_to_json(mark ? mark : &(BvMark){0, note->onset_s, note->duration_s, note->text},
                        entry);
        if (!mark)
            json_object_set_null_member(entry, "id");
    }
}

static gboolean run(BvCall *call, GError **error)
{
    if (call->output && !bv_path_has_extension(call->output, "tsv"))
        return bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"), ".tsv");
    g_autoptr(BvWork) work = bv_call_notebook(call, error);
    if (!work || (given.remove && !remove_marks(work, error)) ||
        ((given.add || given.time || given.duration) && !add_mark(call, work, error)) ||
        (given.import && !import_marks(call, work, error)) || !bv_work_sync(work, error))
        return FALSE;
    const BvRecording *recording = call->wiring->recording;
    g_autoptr(GArray) annotations =
        given.all ? bv_recording_read_annotations(recording, NULL, error) : bv_annotations_new();
    if (!annotations)
        return FALSE;
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    g_autoptr(BvTimeline) timeline = bv_timeline_new(marks, annotations);
    list_marks(call, timeline);
    return !call->output || bv_events_export(timeline, recording, call->output, error);
}

const BvCommand bv_marks_command = {
    "marks",
    "FILE [--add TEXT --time S] [--remove ID] [--import X.tsv] [-o X.tsv]",
    N_("List, change, import or export the marks saved with a recording"),
    "night.edf --add \"Sharp wave\" --time 23.415",
    BV_AS_MEASURED | BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
    options,
    run};
