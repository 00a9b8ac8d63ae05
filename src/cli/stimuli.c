#include "cli/stimuli.h"

#include "stimulation/responses.h"

static struct {
    BvStimulusOptions stimuli;
    gboolean saves;
} given;

static const GOptionEntry options[] = {
    BV_STIMULUS_OPTIONS(given.stimuli),
    BV_FLAG_OPTION("save", given.saves,
                   N_("Save a mark for each response, and for each stimulus that has no mark")),
    {NULL}};

gboolean bv_option_stimuli(const BvStimulusOptions *chosen, const BvTimeline *timeline,
                           BvStimulusSearch *search, GError **error)
{
    *search = (BvStimulusSearch){chosen->seeks_artefacts ? BV_STIMULI_ARTEFACTS : BV_STIMULI_EITHER,
                                 timeline->annotations, chosen->text};
    return !(chosen->text && chosen->seeks_artefacts) ||
           bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"), "--stimuli, --artefacts");
}

static void list_stimulus(BvCall *call, JsonObject *entry, const BvStimulus *stimulus,
                          const BvResponse *response)
{
    bv_json_set_number(entry, "time_s", stimulus->time_s);
    bv_json_set_strv(entry, "pair", (const char *[]){stimulus->pair[0], stimulus->pair[1], NULL});
    json_object_set_string_member(entry, "from", stimulus->is_marked ? "mark" : "artefact");
    g_autofree char *pair = bv_stimulus_pair_text(stimulus);
    if (!response) {
        json_object_set_null_member(entry, "response");
        bv_call_say(call, "%10.3f  %s", stimulus->time_s, *pair ? pair : "?");
        return;
    }
    const char *label = call->wiring->recording->channels[response->channel].label;
    double latency_s = response->time_s - stimulus->time_s;
    JsonObject *found = bv_json_add_object(entry, "response");
    bv_json_set_number(found, "time_s", response->time_s);
    bv_json_set_number(found, "latency_s", latency_s);
    bv_json_set_number(found, "size", response->size);
    json_object_set_string_member(found, "channel", label);
    bv_call_say(call, "%10.3f  %-14s %12.0f  %9.1f  %s", stimulus->time_s, *pair ? pair : "?",
                1000 * latency_s, response->size, label);
}

static void list_stimuli(BvCall *call, const GArray *stimuli, const BvResponses *responses)
{
    JsonArray *list = bv_json_add_array(call->result, "stimuli");
    if (stimuli->len > 0)
        bv_call_say(call, "%s", _("  Time (s)  Pair           Latency (ms)  Size (SD)  Channel"));
    for (guint i = 0, next = 0; i < stimuli->len; i++) {
        gboolean has_response = next < responses->list->len &&
                                g_array_index(responses->list, BvResponse, next).stimulus == i;
        list_stimulus(call, bv_json_append_object(list), BV_STIMULUS(stimuli, i),
                      has_response ? &g_array_index(responses->list, BvResponse, next++) : NULL);
    }
    json_object_set_int_member(call->result, "responses", responses->list->len);
    json_object_set_int_member(call->result, "spikes_before", responses->n_before);
    bv_call_say(call,
                _("Stimuli: %u. With a delayed response: %u. With such a spike just before: %u."),
                stimuli->len, responses->list->len, responses->n_before);
}

static gboolean save_marks(BvCall *call, const GArray *stimuli, const BvResponses *responses,
                           GError **error)
{
    g_autoptr(BvWork) work = bv_call_notebook(call, error);
    if (!work)
        return FALSE;
    g_autoptr(GArray) marks = bv_responses_annotate(responses, stimuli);
    guint count = bv_work_import_marks(work, marks);
    if (!bv_work_sync(work, error))
        return FALSE;
    json_object_set_int_member(call->result, "saved", count);
    bv_call_say(call, _("Marks saved: %u."), count);
    return TRUE;
}

static gboolean run(BvCall *call, GError **error)
{
    BvStimulusSearch search;
    g_autoptr(BvTimeline) timeline = bv_call_timeline(call, error);
    if (!timeline || !bv_option_stimuli(&given.stimuli, timeline, &search, error))
        return FALSE;
    g_autoptr(GArray) stimuli = bv_stimuli_find(call->wiring, &search, NULL, error);
    g_autoptr(BvResponses) responses =
        stimuli ? bv_responses_find(call->wiring, stimuli, NULL, error) : NULL;
    if (!responses)
        return FALSE;
    char *doubts[] = {bv_stimuli_doubt(stimuli), bv_responses_doubt(responses)};
    for (gsize i = 0; i < G_N_ELEMENTS(doubts); i++) {
        if (doubts[i])
            bv_call_warn(call, doubts[i]);
        g_free(doubts[i]);
    }
    list_stimuli(call, stimuli, responses);
    return !given.saves || save_marks(call, stimuli, responses, error);
}

const BvCommand bv_stimuli_command = {
    "stimuli",
    "FILE [--stimuli TEXT | --artefacts] [--save]",
    N_("List single-pulse stimuli, their pairs of contacts and their delayed responses"),
    "session.edf --artefacts --save",
    BV_AS_MEASURED | BV_TAKES_RECORDING,
    options,
    run};
