#include "base/output.h"
#include "cli/search.h"
#include "detect/groups.h"

static struct {
    char *threshold, *like, *order;
    gboolean all;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("threshold", given.threshold,
                   N_("The lowest score to list, from 0 to 1 (default: 0.5)"), N_("SCORE")),
    BV_FLAG_OPTION("all", given.all, N_("Also list the candidates under the threshold")),
    BV_TEXT_OPTION("like", given.like, N_("Find the waves like the one at this time instead"), "S"),
    BV_TEXT_OPTION("order", given.order, N_("The order of the events (default: time)"),
                   "time|best"),
    {NULL}};

static const char *type_of(const BvEvent *event, double threshold)
{
    if (event->score < threshold)
        return "candidate";
    return given.like ? "similar_wave" : "suggested_discharge";
}

/* Of int: the events to list. */
static GArray *choose(const GArray *events, double threshold, BvOrder order)
{
    GArray *listed = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < (int)events->len; i++)
        if (given.all || g_array_index(events, BvEvent, i).score >= threshold)
            g_array_append_val(listed, i);
    bv_events_order(events, listed, order);
    return listed;
}

static gboolean write_table(const GArray *events, const GArray *listed, double threshold,
                            BvOutput *output, GError **error)
{
    fputs("onset\tduration\ttrial_type\tpeak\tchannel\tscore\tgroup\tamplitude_uv\n",
          output->stream);
    for (guint i = 0; i < listed->len; i++) {
        const BvEvent *event = &g_array_index(events, BvEvent, g_array_index(listed, int, i));
        fprintf(output->stream, "%s\t%s\t%s\t%s\t%s\t%s\t%d\t%s\n",
                bv_table_number("%.3f", event->span.from_s).text,
                bv_table_number("%.3f", bv_interval_length(event->span)).text,
                type_of(event, threshold), bv_table_number("%.3f", event->peak_s).text,
                event->electrode, bv_table_number("%.6f", event->score).text, event->group,
                bv_table_number("%.1f", event->amplitude_uv).text);
    }
    return bv_output_commit(output, error);
}

static void list_events(BvCall *call, const GArray *events, const GArray *listed)
{
    JsonArray *list = bv_json_add_array(call->result, "events");
    for (guint i = 0; i < listed->len; i++) {
        const BvEvent *event = &g_array_index(events, BvEvent, g_array_index(listed, int, i));
        if (call->wants_json) {
            JsonObject *entry = bv_json_append_object(list);
            bv_json_set_number(entry, "peak_s", event->peak_s);
            json_object_set_string_member(entry, "channel", event->electrode);
            bv_json_set_number(entry, "score", event->score);
            json_object_set_int_member(entry, "group", event->group);
            bv_json_set_number(entry, "amplitude_uv", event->amplitude_uv);
        } else if (!call->output) {
            bv_call_say(call, _("%12s  %-5s %6.0f µV  score %.2f  group %d"),
                        bv_text_time(event->peak_s, 3).text, event->electrode, event->amplitude_uv,
                        event->score, event->group);
        }
    }
}

static GArray *runs_of(const BvEventGroup *group, const GArray *events)
{
    g_autoptr(GArray) peaks_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint k = 0; group->id != BV_UNGROUPED && k < group->members->len; k++)
        g_array_append_val(
            peaks_s, g_array_index(events, BvEvent, g_array_index(group->members, int, k)).peak_s);
    return bv_runs_find(peaks_s);
}

static void list_groups(BvCall *call, const GArray *events, double threshold)
{
    g_autoptr(GArray) groups = bv_event_groups(events, threshold);
    JsonArray *list = bv_json_add_array(call->result, "groups");
    int total = 0;
    for (guint i = 0; i < groups->len; i++) {
        const BvEventGroup *group = &g_array_index(groups, BvEventGroup, i);
        double best_s = g_array_index(events, BvEvent, group->best).peak_s;
        int count = (int)group->members->len;
        total += count;
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_int_member(entry, "group", group->id);
        json_object_set_int_member(entry, "count", count);
        json_object_set_string_member(entry, "channel", group->electrode);
        bv_json_set_number(entry, "best_s", best_s);
        g_autoptr(GArray) runs = runs_of(group, events);
        bv_call_describe_group(entry, group, runs);
        if (group->id == BV_UNGROUPED)
            bv_call_say(call, _("In no group: %d"), count);
        else
            bv_call_say(call, _("Group %d: %d, largest at %s, clearest at %s"), group->id, count,
                        group->electrode, bv_text_time(best_s, 3).text);
        g_autofree char *periodic = bv_runs_describe(runs);
        if (periodic)
            bv_call_say(call, "  %s", periodic);
    }
    json_object_set_int_member(call->result, "count", total);
    bv_call_say(call,
                ngettext("%d suggestion, for a reader to confirm",
                         "%d suggestions, for a reader to confirm", total),
                total);
}

static gboolean run(BvCall *call, GError **error)
{
    double threshold = BV_DEFAULT_THRESHOLD, like_s = NAN;
    int order = BV_ORDER_TIME;
    if (!bv_option_choice("--order", given.order, bv_order_choices, &order, error) ||
        !bv_option_number("--threshold", given.threshold, 0, 1, &threshold, error) ||
        !bv_option_number("--like", given.like, -BV_LATEST_S, BV_LATEST_S, &like_s, error))
        return FALSE;
    /* Before the search, so that a wrong path costs no minute. */
    g_autoptr(BvOutput) output =
        call->output && bv_recording_check_output(call->wiring->recording, call->output, error)
            ? bv_output_begin(call->output, NULL, error)
            : NULL;
    if (call->output && !output)
        return FALSE;
    g_autoptr(GArray) events = bv_call_search(call, like_s, error);
    g_autoptr(GArray) listed = events ? choose(events, threshold, order) : NULL;
    if (!events || (output && !write_table(events, listed, threshold, output, error)))
        return FALSE;
    bv_json_set_number(call->result, "threshold", threshold);
    list_events(call, events, listed);
    list_groups(call, events, threshold);
    return TRUE;
}

const BvCommand bv_detect_command = {"detect",
                                     "FILE [--threshold SCORE] [--all] [--like S] [-o X.tsv]",
                                     N_("Suggest epileptiform discharges, in groups"),
                                     "night.edf -o night_events.tsv",
                                     BV_AS_MEASURED | BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
                                     options,
                                     run};
