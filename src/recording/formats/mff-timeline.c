/* MFF: epochs, which are the stretches between pauses or cuts, and the events in them. */
#include "recording/formats/mff.h"

#include "base/error.h"

#include <math.h>

typedef struct {
    gint64 sample;
    double begin; /* in ticks from the record time */
} Epoch;

typedef struct {
    BvRecording *recording;
    GDateTime *record_time;
    double tick_s;
    GArray *epochs; /* Epoch */
    gboolean lacks_epochs, is_segmented;
} Timeline;

static GDateTime *time_of(const BvXml *element, const char *name)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    return g_date_time_new_from_iso8601(bv_xml_text(element, name), utc);
}

static gboolean take_info(const BvXml *element, gpointer data, GError **error)
{
    Timeline *timeline = data;
    if (!timeline->record_time)
        timeline->record_time = time_of(element, "recordTime");
    return TRUE;
}

static gboolean take_epoch(const BvXml *element, gpointer data, GError **error)
{
    Timeline *timeline = data;
    BvRaw *raw = timeline->recording->parser_state;
    const GArray *blocks = ((const BvRawStream *)raw->streams->pdata[0])->blocks;
    double begin, end, first, last;
    if (!bv_xml_number(element, "beginTime", &begin, error) ||
        !bv_xml_number(element, "endTime", &end, error) ||
        !bv_xml_number(element, "firstBlock", &first, error) ||
        !bv_xml_number(element, "lastBlock", &last, error))
        return FALSE;
    if (first < 1 || last < first)
        return bv_fail(error, BV_ERROR_INPUT, _("An epoch has no valid blocks"));
    if (first > blocks->len) {
        timeline->lacks_epochs = TRUE;
        return TRUE;
    }
    Epoch epoch = {g_array_index(blocks, BvRawBlock, (guint)first - 1).first, begin};
    if (timeline->epochs->len == 0) {
        /* Early files count nanoseconds and later ones microseconds, as their lengths show. */
        const BvRawBlock *end_block =
            &g_array_index(blocks, BvRawBlock, (guint)MIN(last, blocks->len) - 1);
        double share = (MIN(last, blocks->len) - first + 1) / (last - first + 1);
        double held_s = (double)(end_block->first + end_block->count - epoch.sample) / raw->rate_hz;
        timeline->tick_s = (end - begin) * share * 1e-6 > 100 * held_s ? 1e-9 : 1e-6;
    }
    g_array_append_val(timeline->epochs, epoch);
    return bv_raw_add_stamp(raw, (BvRawStamp){epoch.sample, begin * timeline->tick_s, TRUE}, error);
}

/* `time_s` counts from the record time. It is placed by the last epoch to begin by then. */
static gboolean add_note(const Timeline *timeline, double time_s, double duration_s,
                         const char *text, GError **error)
{
    const Epoch *epochs = &g_array_index(timeline->epochs, Epoch, 0);
    guint low = 0, high = timeline->epochs->len;
    while (high - low > 1) {
        guint middle = low + (high - low) / 2;
        if (epochs[middle].begin * timeline->tick_s <= time_s)
            low = middle;
        else
            high = middle;
    }
    BvRecording *recording = timeline->recording;
    double onset_s = bv_raw_time_of(recording->parser_state, (double)epochs[low].sample) +
                     (time_s - epochs[low].begin * timeline->tick_s);
    if (!bv_limit_annotations(recording->notes->len + 1, error))
        return FALSE;
    bv_annotations_add(recording->notes, CLAMP(onset_s, -BV_LONGEST_S, BV_LONGEST_S),
                       CLAMP(duration_s, 0, BV_LONGEST_S), text);
    return TRUE;
}

static gboolean take_event(const BvXml *element, gpointer data, GError **error)
{
    const Timeline *timeline = data;
    g_autoptr(GDateTime) begin = time_of(element, "beginTime");
    if (!timeline->record_time)
        return bv_fail(error, BV_ERROR_INPUT, _("The header gives no %s"), "recordTime");
    if (!begin)
        return bv_fail(error, BV_ERROR_INPUT, _("The header has “%s” in place of a valid %s"),
                       bv_xml_text(element, "beginTime"), "beginTime");
    double duration = 0;
    if (*bv_xml_text(element, "duration") && !bv_xml_number(element, "duration", &duration, error))
        return FALSE;
    const char *code = bv_xml_text(element, "code"), *label = bv_xml_text(element, "label");
    g_autofree char *text = g_strjoin(" ", code, g_str_equal(code, label) ? "" : label, NULL);
    double time_s = (double)g_date_time_difference(begin, timeline->record_time) / G_USEC_PER_SEC;
    return add_note(timeline, time_s, duration * timeline->tick_s, g_strstrip(text), error);
}

/* Each of its segments was cut around an event, which gets the category's name. */
static gboolean take_category(const BvXml *element, gpointer data, GError **error)
{
    Timeline *timeline = data;
    timeline->is_segmented = TRUE;
    for (const BvXml *segment = bv_xml_child(bv_xml_child(element, "segments"), "seg"); segment;
         segment = bv_xml_next(segment)) {
        double begin;
        const char *field = bv_xml_child(segment, "evtBegin") ? "evtBegin" : "beginTime";
        if (!bv_xml_number(segment, field, &begin, error) ||
            !add_note(timeline, begin * timeline->tick_s, 0, bv_xml_text(element, "name"), error))
            return FALSE;
    }
    return TRUE;
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return g_strcmp0(*(char *const *)a, *(char *const *)b);
}

static void read_notes(Timeline *timeline)
{
    BvRecording *recording = timeline->recording;
    g_autoptr(GPtrArray) tracks = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) listing = g_dir_open(recording->path, 0, NULL);
    for (const char *entry; listing && (entry = g_dir_read_name(listing));)
        if (g_str_has_prefix(entry, "Events") && g_str_has_suffix(entry, ".xml"))
            g_ptr_array_add(tracks, g_strdup(entry));
    g_ptr_array_sort(tracks, compare_names);
    for (guint i = 0; i < tracks->len; i++)
        bv_mff_read_optional(recording, tracks->pdata[i], "event", take_event, timeline);
    bv_mff_read_optional(recording, "categories.xml", "cat", take_category, timeline);
    if (timeline->is_segmented && recording->n_segments > 1)
        bv_raw_warn_of_epochs(recording);
}

/* The time on the clocks of the place where it was recorded. */
static GDateTime *start_of(const Timeline *timeline)
{
    double delay_s = g_array_index(timeline->epochs, Epoch, 0).begin * timeline->tick_s;
    g_autoptr(GDateTime) utc = timeline->record_time && fabs(delay_s) < BV_LONGEST_S
                                   ? g_date_time_to_utc(timeline->record_time)
                                   : NULL;
    return utc ? g_date_time_add(utc, g_date_time_get_utc_offset(timeline->record_time) +
                                          llround(delay_s * G_USEC_PER_SEC))
               : NULL;
}

gboolean bv_mff_lay_out(BvRecording *recording, GError **error)
{
    const BvRaw *raw = recording->parser_state;
    g_autoptr(GArray) epochs = g_array_new(FALSE, TRUE, sizeof(Epoch));
    Timeline timeline = {recording, NULL, 1e-6, epochs};
    if (!bv_mff_read(recording, "epochs.xml", "epoch", take_epoch, &timeline, error) ||
        !bv_raw_lay_out(recording, 0.5 / raw->rate_hz, error))
        return FALSE;
    if (timeline.lacks_epochs)
        bv_recording_warn(recording, _("The samples end before the last epoch that is listed."));
    if (epochs->len == 0) {
        bv_recording_warn(recording, _("No epochs are listed, so any pauses cannot be shown."));
        g_array_set_size(epochs, 1);
    }
    bv_mff_read_optional(recording, "info.xml", "fileInfo", take_info, &timeline);
    recording->start = start_of(&timeline);
    read_notes(&timeline);
    g_clear_pointer(&timeline.record_time, g_date_time_unref);
    return TRUE;
}
