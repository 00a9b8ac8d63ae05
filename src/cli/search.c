#include "cli/search.h"

#include "review/review.h"

#include <unistd.h>

const BvChoice bv_decision_choices[] = {
    {"undecided", N_("undecided")}, {"accepted", N_("accepted")}, {"rejected", N_("rejected")}};

BvShortText bv_table_number(const char *format, double value)
{
    BvShortText text;
    g_ascii_formatd(text.text, sizeof text.text, format, value);
    return text;
}

static void show_progress(double share, gpointer data)
{
    if (share < 1)
        g_printerr("%3.0f%%\r", 100 * share);
    else
        g_printerr("    \r");
}

BvProgress bv_call_progress(void)
{
    return (BvProgress){.report = isatty(STDERR_FILENO) ? show_progress : NULL};
}

GArray *bv_call_search(BvCall *call, double like_s, GError **error)
{
    double searched_s = 0;
    BvWatch watch = {bv_call_progress(), .searched_s = &searched_s};
    GArray *events = isnan(like_s) ? bv_detect(call->wiring, &watch, error)
                                   : bv_detect_like(call->wiring, like_s, &watch, error);
    if (!events)
        return NULL;
    bv_json_set_number(call->result, "searched_s", searched_s);
    g_autofree char *coverage = bv_review_describe_coverage(call->wiring->recording, searched_s);
    if (coverage)
        bv_call_warn(call, coverage);
    return events;
}

void bv_call_describe_group(JsonObject *entry, const BvEventGroup *group, const GArray *runs)
{
    bv_json_set_number(entry, "score", group->score);
    JsonArray *list = bv_json_add_array(entry, "runs");
    for (guint i = 0; i < runs->len; i++) {
        const BvRun *run = &g_array_index(runs, BvRun, i);
        JsonObject *object = bv_json_append_object(list);
        bv_json_set_number(object, "from_s", run->span.from_s);
        bv_json_set_number(object, "to_s", run->span.to_s);
        json_object_set_int_member(object, "count", run->count);
        bv_json_set_number(object, "rate_hz", run->rate_hz);
    }
}
