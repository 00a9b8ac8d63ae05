#include "review/review.h"
#include "cli/search.h"

static struct {
    char *threshold, *like, *group, *time, *name;
    gboolean accept, reject, reset;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("threshold", given.threshold, N_("The lowest score to take (default: 0.5)"),
                   "0…1"),
    BV_TEXT_OPTION("like", given.like, N_("Review the waves like the one at this time"), "S"),
    BV_TEXT_OPTION("group", given.group, N_("List or decide the events of these groups"), "ID,…"),
    BV_TEXT_OPTION("time", given.time, N_("List or decide the events with these peaks"), "S,…"),
    BV_FLAG_OPTION("accept", given.accept, N_("Accept them, which makes them marks")),
    BV_FLAG_OPTION("reject", given.reject, N_("Reject them")),
    BV_FLAG_OPTION("reset", given.reset, N_("Take back the decisions on them")),
    BV_TEXT_OPTION("name", given.name, N_("Give one group’s accepted events this text"),
                   N_("TEXT")),
    {NULL}};

static const BvChoice decision_choices[] = {
    {"undecided", N_("undecided")}, {"accepted", N_("accepted")}, {"rejected", N_("rejected")}};

typedef struct {
    BvSuggestions suggestions;
    GArray *ids, *times_s; /* double */
} Request;

static void clear_request(Request *request)
{
    g_clear_pointer(&request->suggestions.events, g_array_unref);
    g_array_unref(request->ids);
    g_array_unref(request->times_s);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, clear_request)

static gboolean parse(Request *request, GError **error)
{
    int n_decisions = given.accept + given.reject + given.reset;
    if (n_decisions > 1)
        return bv_fail(error, BV_ERROR_USAGE, _("Give one of --accept, --reject and --reset"));
    if (n_decisions == 1 && !given.group && !given.time)
        return bv_fail(error, BV_ERROR_USAGE, _("Say which events, with --group or --time"));
    if (!bv_option_number("--threshold", given.threshold, 0, 1, &request->suggestions.threshold,
                          error) ||
        !bv_option_number("--like", given.like, 0, BV_LATEST_S, &request->suggestions.like_s,
                          error) ||
        !bv_option_times("--group", given.group, request->ids, error) ||
        !bv_option_times("--time", given.time, request->times_s, error))
        return FALSE;
    if (given.name && (request->ids->len != 1 || !*given.name))
        return bv_fail(error, BV_ERROR_USAGE, _("--name takes a text, and one --group"));
    return TRUE;
}

/* Flags each event that --group or --time names. */
static gboolean choose(const BvReview *review, const Request *request, gboolean *chosen,
                       GError **error)
{
    for (guint i = 0; i < request->ids->len; i++) {
        double id = g_array_index(request->ids, double, i);
        const BvReviewGroup *group = id == floor(id) ? bv_review_group(review, (int)id) : NULL;
        if (!group)
            return bv_fail(error, BV_ERROR_INPUT, _("There is no group %g at this threshold"), id);
        for (int k = 0; k < bv_review_total(group->counts); k++)
            chosen[BV_MEMBER(group, k)] = TRUE;
    }
    for (guint i = 0; i < request->times_s->len; i++) {
        double time_s = g_array_index(request->times_s, double, i);
        int event = bv_review_event_at(review, time_s);
        if (event < 0)
            return bv_fail(error, BV_ERROR_INPUT,
                           _("No event at this threshold has its peak within %g s of %g s"),
                           BV_SAME_EVENT_S, time_s);
        chosen[event] = TRUE;
    }
    return TRUE;
}

/* `choose` has found all that the request names. */
static guint decide(const BvReview *review, const Request *request, BvWork *work)
{
    BvDecision decision = given.accept ? BV_ACCEPTED : given.reject ? BV_REJECTED : BV_UNDECIDED;
    guint changed = 0;
    for (guint i = 0; i < request->ids->len; i++)
        changed += bv_review_decide_group(
            review, work, decision,
            bv_review_group(review, (int)g_array_index(request->ids, double, i)));
    for (guint i = 0; i < request->times_s->len; i++) {
        int event = bv_review_event_at(review, g_array_index(request->times_s, double, i));
        changed += bv_review_decide(review, work, decision, &event, 1);
    }
    return changed;
}

static gboolean rename_group(const BvReview *review, int id, BvWork *work, GError **error)
{
    return (id != BV_UNGROUPED &&
            bv_work_rename_group(work, bv_review_group(review, id)->name, given.name) > 0) ||
           bv_fail(error, BV_ERROR_INPUT, _("Group %d has no accepted events that share a name"),
                   id);
}

static void list_groups(BvCall *call, const BvReview *review)
{
    JsonArray *list = bv_json_add_array(call->result, "groups");
    bv_call_say(call, "%s",
                review->n_groups > 0 ? _("Group  Events  Accepted  Rejected  Name")
                                     : _("Nothing is suggested at this threshold."));
    for (const BvReviewGroup *group = review->groups; group < review->groups + review->n_groups;
         group++) {
        bv_call_say(call, "%5d  %6d  %8d  %8d  %s", group->events->id,
                    bv_review_total(group->counts), group->counts[BV_ACCEPTED],
                    group->counts[BV_REJECTED], group->name);
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_int_member(entry, "group", group->events->id);
        json_object_set_string_member(entry, "name", group->name);
        json_object_set_string_member(entry, "channel", group->events->electrode);
        json_object_set_int_member(entry, "count", bv_review_total(group->counts));
        for (int decision = 0; decision < BV_N_DECISIONS; decision++)
            json_object_set_int_member(entry, decision_choices[decision].id,
                                       group->counts[decision]);
    }
}

static void list_events(BvCall *call, const BvReview *review, const gboolean *chosen)
{
    JsonArray *list = bv_json_add_array(call->result, "events");
    bv_call_say(call, "\n%s", _("  Peak (s)  Channel  Score  Group  Decision"));
    for (int i = 0; i < (int)review->of.events->len; i++) {
        if (!chosen[i])
            continue;
        const BvEvent *event = BV_REVIEW_EVENT(review, i);
        const BvChoice *decision = &decision_choices[review->decisions[i]];
        bv_call_say(call, "%10.3f  %-7s  %5.2f  %5d  %s", event->peak_s, event->electrode,
                    event->score, event->group, _(decision->title));
        JsonObject *entry = bv_json_append_object(list);
        bv_json_set_number(entry, "peak_s", event->peak_s);
        json_object_set_string_member(entry, "channel", event->electrode);
        bv_json_set_number(entry, "score", event->score);
        json_object_set_int_member(entry, "group", event->group);
        json_object_set_string_member(entry, "decision", decision->id);
    }
}

static gboolean run(BvCall *call, GError **error)
{
    g_auto(Request) request = {{NULL, NAN, BV_DEFAULT_THRESHOLD},
                               g_array_new(FALSE, FALSE, sizeof(double)),
                               g_array_new(FALSE, FALSE, sizeof(double))};
    g_autoptr(BvWork) work = parse(&request, error) ? bv_call_notebook(call, error) : NULL;
    if (!work)
        return FALSE;
    request.suggestions.events = bv_call_search(call, request.suggestions.like_s, error);
    if (!request.suggestions.events || !bv_work_sync(work, error))
        return FALSE;
    g_autoptr(BvReview) before = bv_review_new(request.suggestions, work);
    g_autofree gboolean *chosen = g_new0(gboolean, before->of.events->len + 1);
    if (!choose(before, &request, chosen, error))
        return FALSE;
    if (given.accept || given.reject || given.reset)
        json_object_set_int_member(call->result, "changed", decide(before, &request, work));
    if ((given.name &&
         !rename_group(before, (int)g_array_index(request.ids, double, 0), work, error)) ||
        !bv_work_sync(work, error))
        return FALSE;
    g_autoptr(BvReview) after = bv_review_new(request.suggestions, work);
    bv_json_set_number(call->result, "threshold", request.suggestions.threshold);
    list_groups(call, after);
    if (given.group || given.time)
        list_events(call, after, chosen);
    return TRUE;
}

const BvCommand bv_review_command = {
    "review",
    "FILE [--group ID,… | --time S,…] [--accept | --reject | --reset]",
    N_("List, accept or reject the detector’s suggestions, by group or one by one"),
    "night.edf --group 1 --accept --name \"Left temporal spikes\"",
    BV_TAKES_RECORDING,
    options,
    run};
