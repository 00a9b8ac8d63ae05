#include "cli/search.h"
#include "review/regrouping.h"

static struct {
    char *threshold, *like, *group, *time, *run, *channel, *name, *order;
    gboolean accept, reject, reset, merge, split, restore;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("threshold", given.threshold, N_("The lowest score to take (default: 0.5)"),
                   "0…1"),
    BV_TEXT_OPTION("like", given.like, N_("Review the waves like the one at this time"), "S"),
    BV_TEXT_OPTION("group", given.group, N_("List or decide the events of these groups"), "ID,…"),
    BV_TEXT_OPTION("time", given.time, N_("List or decide the events with these peaks"), "S,…"),
    BV_TEXT_OPTION("run", given.run, N_("List or decide the periodic runs that hold these peaks"),
                   "S,…"),
    BV_TEXT_OPTION("channel", given.channel,
                   N_("Take only the groups’ events that are largest at this electrode"),
                   N_("ELECTRODE")),
    BV_TEXT_OPTION("order", given.order, N_("The order of the listed events (default: time)"),
                   "time|best"),
    BV_FLAG_OPTION("accept", given.accept, N_("Accept them, which makes them marks")),
    BV_FLAG_OPTION("reject", given.reject, N_("Reject them")),
    BV_FLAG_OPTION("reset", given.reset, N_("Take back the decisions on them")),
    BV_FLAG_OPTION("merge", given.merge, N_("Merge the groups into the first that is named")),
    BV_FLAG_OPTION("split", given.split, N_("Make the events a group of their own")),
    BV_FLAG_OPTION("restore", given.restore,
                   N_("Take back the merges and splits that made the groups")),
    BV_TEXT_OPTION("name", given.name, N_("Give one group’s accepted events this text"),
                   N_("TEXT")),
    {NULL}};

typedef struct {
    BvSuggestions suggestions;
    GArray *ids, *times_s, *runs_s; /* double */
} Request;

static void clear_request(Request *request)
{
    g_clear_pointer(&request->suggestions.events, g_array_unref);
    g_array_unref(request->ids);
    g_array_unref(request->times_s);
    g_array_unref(request->runs_s);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, clear_request)

static gboolean check_verbs(const Request *request, GError **error)
{
    int n_verbs =
        given.accept + given.reject + given.reset + given.merge + given.split + given.restore;
    gboolean takes_groups = given.group && !given.time && !given.run && !given.channel;
    if (n_verbs > 1)
        return bv_fail(
            error, BV_ERROR_USAGE,
            _("Give one of --accept, --reject, --reset, --merge, --split and --restore"));
    if (given.merge && (!takes_groups || request->ids->len < 2))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--merge takes two or more groups, with --group alone"));
    if (given.restore && !takes_groups)
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--restore takes whole groups, with --group alone"));
    if (n_verbs == 1 && !given.group && !given.time && !given.run)
        return bv_fail(error, BV_ERROR_USAGE, _("Say which events, with --group or --time"));
    if (given.channel && !given.group)
        return bv_fail(error, BV_ERROR_USAGE, _("--channel needs --group"));
    if (given.name && (request->ids->len != 1 || !*given.name))
        return bv_fail(error, BV_ERROR_USAGE, _("--name takes a text, and one --group"));
    if (given.name && (given.split || given.restore))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--name cannot be used with --split or --restore. Name the group with a "
                         "second command"));
    return TRUE;
}

static gboolean parse(Request *request, GError **error)
{
    int order = BV_ORDER_TIME;
    if (!bv_option_number("--threshold", given.threshold, 0, 1, &request->suggestions.threshold,
                          error) ||
        !bv_option_number("--like", given.like, 0, BV_LATEST_S, &request->suggestions.like_s,
                          error) ||
        !bv_option_choice("--order", given.order, bv_order_choices, &order, error) ||
        !bv_option_times("--group", given.group, request->ids, error) ||
        !bv_option_times("--time", given.time, request->times_s, error) ||
        !bv_option_times("--run", given.run, request->runs_s, error))
        return FALSE;
    request->suggestions.order = order;
    return check_verbs(request, error);
}

static const BvReviewGroup *named_group(const BvReview *review, const Request *request, guint index)
{
    double id = g_array_index(request->ids, double, index);
    return id == floor(id) && id < G_MAXINT ? bv_review_group(review, (int)id) : NULL;
}

/* How an event was named. Deciding a whole group or run spares its decided events. */
enum { NOT_CHOSEN, AMONG_MANY, BY_ITSELF };

/* Takes `events`. Gives whether there are any. */
static gboolean choose_many(GArray *events, guint8 *chosen)
{
    g_autoptr(GArray) taken = events;
    for (guint k = 0; k < taken->len; k++)
        chosen[g_array_index(taken, int, k)] = AMONG_MANY;
    return taken->len > 0;
}

static int find_event(const BvReview *review, double time_s, GError **error)
{
    int event = bv_review_event_at(review, time_s);
    if (event < 0)
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT,
                    _("No event at this threshold has its peak within %g s of %g s"),
                    BV_SAME_EVENT_S, time_s);
    return event;
}

static gboolean choose(const BvReview *review, const Request *request, guint8 *chosen,
                       GError **error)
{
    for (guint i = 0; i < request->ids->len; i++) {
        const BvReviewGroup *group = named_group(review, request, i);
        double id = g_array_index(request->ids, double, i);
        if (!group)
            return bv_fail(error, BV_ERROR_INPUT, _("There is no group %g at this threshold"), id);
        if (!choose_many(given.channel ? bv_review_at_electrode(review, group, given.channel)
                                       : g_array_ref(group->listed),
                         chosen))
            return bv_fail(error, BV_ERROR_INPUT, _("No event of group %g is largest at %s"), id,
                           given.channel);
    }
    for (guint i = 0; i < request->runs_s->len; i++) {
        double time_s = g_array_index(request->runs_s, double, i);
        int event = find_event(review, time_s, error);
        if (event < 0)
            return FALSE;
        if (!choose_many(bv_review_run_of(review, event), chosen))
            return bv_fail(error, BV_ERROR_INPUT, _("The event at %g s is in no periodic run"),
                           time_s);
    }
    for (guint i = 0; i < request->times_s->len; i++) {
        int event = find_event(review, g_array_index(request->times_s, double, i), error);
        if (event < 0)
            return FALSE;
        chosen[event] = BY_ITSELF;
    }
    return TRUE;
}

/* Of int, in time order. */
static GArray *list_chosen(const BvReview *review, const guint8 *chosen, gboolean spares_decided)
{
    GArray *events = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < (int)review->events->len; i++)
        if (chosen[i] == BY_ITSELF ||
            (chosen[i] == AMONG_MANY && (!spares_decided || review->decisions[i] == BV_UNDECIDED)))
            g_array_append_val(events, i);
    return events;
}

static gboolean rename_group(const BvReviewGroup *group, BvWork *work, GError **error)
{
    return (group->events->id != BV_UNGROUPED &&
            bv_work_rename_group(work, group->name, given.name) > 0) ||
           bv_fail(error, BV_ERROR_INPUT, _("Group %d has no accepted events that share a name"),
                   group->events->id);
}

/* `choose` has found all that the request names. */
static gboolean change(BvCall *call, const BvReview *review, const Request *request,
                       const guint8 *chosen, BvWork *work, GError **error)
{
    g_autoptr(GArray) events = list_chosen(review, chosen, given.accept || given.reject);
    BvDecision decision = given.accept ? BV_ACCEPTED : given.reject ? BV_REJECTED : BV_UNDECIDED;
    if (given.accept || given.reject || given.reset)
        json_object_set_int_member(
            call->result, "changed",
            bv_review_decide(review, work, decision, (const int *)events->data, events->len));
    if (given.split)
        return bv_review_split(review, work, (const int *)events->data, events->len, error);
    for (guint i = 0; i < request->ids->len; i++) {
        const BvReviewGroup *group = named_group(review, request, i);
        if ((given.merge && i > 0 &&
             !bv_review_merge(review, work, group, named_group(review, request, 0), error)) ||
            (given.restore && !bv_review_restore(work, group, error)))
            return FALSE;
    }
    return !given.name || rename_group(named_group(review, request, 0), work, error);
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
            json_object_set_int_member(entry, bv_decision_choices[decision].id,
                                       group->counts[decision]);
        bv_call_describe_group(entry, group->events, group->runs);
        g_autofree char *periodic = bv_runs_describe(group->runs);
        if (periodic)
            bv_call_say(call, "%35s%s", "", periodic);
    }
}

static void list_events(BvCall *call, const BvReview *review, const guint8 *chosen)
{
    g_autoptr(GArray) events = list_chosen(review, chosen, FALSE);
    bv_events_order(review->events, events, review->of.order);
    JsonArray *list = bv_json_add_array(call->result, "events");
    bv_call_say(call, "\n%s", _("  Peak (s)  Channel  Score  Group  Decision"));
    for (guint k = 0; k < events->len; k++) {
        int i = g_array_index(events, int, k);
        const BvEvent *event = BV_REVIEW_EVENT(review, i);
        const BvChoice *decision = &bv_decision_choices[review->decisions[i]];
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
                               g_array_new(FALSE, FALSE, sizeof(double)),
                               g_array_new(FALSE, FALSE, sizeof(double))};
    g_autoptr(BvWork) work = parse(&request, error) ? bv_call_notebook(call, error) : NULL;
    if (!work)
        return FALSE;
    request.suggestions.events = bv_call_search(call, request.suggestions.like_s, error);
    if (!request.suggestions.events || !bv_work_sync(work, error))
        return FALSE;
    g_autoptr(BvReview) before = bv_review_new(request.suggestions, work);
    g_autofree guint8 *chosen = g_new0(guint8, before->of.events->len + 1);
    if (!choose(before, &request, chosen, error) ||
        !change(call, before, &request, chosen, work, error) || !bv_work_sync(work, error))
        return FALSE;
    g_autoptr(BvReview) after = bv_review_new(request.suggestions, work);
    bv_json_set_number(call->result, "threshold", request.suggestions.threshold);
    list_groups(call, after);
    if (given.group || given.time || given.run)
        list_events(call, after, chosen);
    return TRUE;
}

const BvCommand bv_review_command = {
    "review",
    "FILE [--group ID,… | --time S,…] [--accept | --reject | --reset | --merge | --split]",
    N_("List, accept or reject the detector’s suggestions, by group or one by one"),
    "night.edf --group 1 --accept --name \"Left temporal spikes\"",
    BV_AS_MEASURED | BV_TAKES_RECORDING,
    options,
    run};
