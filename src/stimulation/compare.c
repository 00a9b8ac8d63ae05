#include "stimulation/compare.h"

#include "base/error.h"
#include "signal/standard-montages.h"
#include "stimulation/cloud.h"
#include "stimulation/marked.h"
#include "stimulation/placing.h"
#include "stimulation/responses.h"

#define FEWEST_ELECTRODES 7
#define FEWEST_TO_TEST 4 /* in each group; with fewer, no distance can be rarer than 1 in 20 */
#define POORLY_EXPLAINED 0.5

typedef struct {
    const BvCompareRequest *request;
    BvComparison *comparison;
    BvStage stage;
    BvMontage *leads;
    GArray *stimuli;
    GArray *times_s[2], *all_times_s;
    BvMeanWave chosen;
} Work;

static void clear_work(Work *work)
{
    g_clear_pointer(&work->leads, bv_montage_unref);
    g_clear_pointer(&work->stimuli, g_array_unref);
    g_clear_pointer(&work->times_s[0], g_array_unref);
    g_clear_pointer(&work->times_s[1], g_array_unref);
    g_clear_pointer(&work->all_times_s, g_array_unref);
    bv_mean_wave_clear(&work->chosen);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, clear_work)

/* The next stage, which takes this share of the time. */
static const BvProgress *advance(Work *work, double share)
{
    BvStage *stage = &work->stage;
    return bv_progress_stage(stage, stage->whole, stage->to, MIN(stage->to + share, 1));
}

/* Takes `sentence`, which may be NULL. */
static void warn(Work *work, char *sentence)
{
    if (sentence)
        g_ptr_array_add(work->comparison->warnings, sentence);
}

gboolean bv_localizer_takes_template(BvLocalizer method)
{
    return method == BV_LOCALIZER_AI_LCMV || method == BV_LOCALIZER_ABMC;
}

static gboolean find_stimuli(Work *work, GError **error)
{
    BvWiring *wiring = work->comparison->wiring;
    BvStimulusSearch search = work->request->stimuli;
    gboolean wants_responses = !work->request->texts[0] || !work->request->texts[1];
    if (!wants_responses && search.origin == BV_STIMULI_EITHER)
        search.origin = BV_STIMULI_MARKS;
    const BvProgress *progress = advance(work, 0.05);
    work->stimuli =
        wiring->head == BV_HEAD_SCALP && search.origin == BV_STIMULI_MARKS && !search.text
            ? g_array_new(FALSE, FALSE, sizeof(BvStimulus))
            : bv_stimuli_find(wiring, &search, progress, error);
    if (!work->stimuli)
        return FALSE;
    work->comparison->n_stimuli = work->stimuli->len;
    warn(work, bv_stimuli_doubt(work->stimuli));
    return !wants_responses || work->stimuli->len > 0 ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("There are no responses to compare, as neither marks nor artefacts show a "
                     "stimulus"));
}

static GArray *find_responses(Work *work, const BvProgress *progress, GError **error)
{
    g_autoptr(BvResponses) responses =
        bv_responses_find(work->comparison->wiring, work->stimuli, progress, error);
    if (!responses)
        return NULL;
    if (responses->list->len == 0)
        return bv_refuse(error, _("No delayed response was found after any of the %u stimuli"),
                         work->stimuli->len);
    warn(work, bv_responses_doubt(responses));
    if (!work->comparison->found_marks)
        work->comparison->found_marks = bv_responses_annotate(responses, work->stimuli);
    GArray *times_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < responses->list->len; i++)
        g_array_append_val(times_s, g_array_index(responses->list, BvResponse, i).time_s);
    return times_s;
}

/* Keeps those that are whole, each once, and no more than can be scanned in fair time. */
static GArray *choose_events(Work *work, const char *name, const GArray *found, GError **error)
{
    g_autoptr(GArray) whole = g_array_new(FALSE, FALSE, sizeof(double));
    double last_s = -INFINITY;
    for (guint i = 0; i < found->len; i++) {
        double time_s = g_array_index(found, double, i);
        if (time_s - last_s > BV_ALIGNMENT_SLACK_S &&
            bv_event_is_whole(work->comparison->wiring->recording, time_s)) {
            g_array_append_val(whole, time_s);
            last_s = time_s;
        }
    }
    if (whole->len == 0)
        return bv_refuse(error, _("Every event of “%s” is in or too near a gap or an end"), name);
    if (whole->len < found->len)
        warn(work, g_strdup_printf(_("Left out of “%s”, as marked twice or too near a gap or an "
                                     "end: %u of %u."),
                                   name, found->len - whole->len, found->len));
    if (whole->len > BV_MOST_COMPARED)
        warn(work, g_strdup_printf(_("Of the %u events of “%s”, %d were taken, evenly spread."),
                                   whole->len, name, BV_MOST_COMPARED));
    guint count = MIN(whole->len, BV_MOST_COMPARED);
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint64 i = 0; i < count; i++)
        g_array_append_val(chosen, g_array_index(whole, double, i * whole->len / count));
    return chosen;
}

static gboolean average_events(Work *work, GArray *times_s, BvMeanWave *average, GError **error)
{
    BvEventSource source = {work->leads, work->stimuli};
    g_autoptr(BvMatrix) pattern = bv_events_align(source, times_s, advance(work, 0.02), error);
    return pattern && bv_mean_wave_build(average, source, work->request->filters, times_s,
                                         advance(work, 0.02), error);
}

static gboolean gather_group(Work *work, int index, GError **error)
{
    const char *text = work->request->texts[index];
    BvComparedGroup *group = &work->comparison->groups[index];
    group->name = g_strdup(text ? text : _("Delayed responses"));
    const BvProgress *progress = advance(work, 0.05);
    g_autoptr(GArray) found = text
                                  ? bv_marked_times(work->request->stimuli.annotations, text, error)
                                  : find_responses(work, progress, error);
    if (!found)
        return FALSE;
    group->n_found = found->len;
    g_array_append_vals(work->all_times_s, found->data, found->len);
    work->times_s[index] = choose_events(work, group->name, found, error);
    return work->times_s[index] &&
           average_events(work, work->times_s[index], &group->average, error);
}

static gboolean choose_template(Work *work, GError **error)
{
    double time_s = work->request->template_s;
    if (work->comparison->template_choice != BV_TEMPLATE_EVENT)
        return TRUE;
    if (!bv_event_is_whole(work->comparison->wiring->recording, time_s))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The template at %g s is in or too near a gap or an end"), time_s);
    g_autoptr(GArray) times_s = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_val(times_s, time_s);
    return average_events(work, times_s, &work->chosen, error);
}

static const BvWaveform *template_for(const Work *work, int index)
{
    const BvComparedGroup *groups = work->comparison->groups;
    const BvWaveform *templates[] = {[BV_TEMPLATE_OWN] = &groups[index].average.waveform,
                                     [BV_TEMPLATE_FIRST] = &groups[0].average.waveform,
                                     [BV_TEMPLATE_SECOND] = &groups[1].average.waveform,
                                     [BV_TEMPLATE_EVENT] = &work->chosen.waveform,
                                     [BV_TEMPLATE_GIVEN] = work->request->template};
    return bv_localizer_takes_template(work->request->method)
               ? templates[work->comparison->template_choice]
               : NULL;
}

/* Appends the group's places to `places`. */
static gboolean place_group(Work *work, int index, GArray *places, GError **error)
{
    const BvCompareRequest *request = work->request;
    BvComparison *comparison = work->comparison;
    BvComparedGroup *group = &comparison->groups[index];
    BvPlacing placing = {comparison->wiring,
                         bv_head_skull_ratio(comparison->head),
                         work->stimuli,
                         work->all_times_s,
                         {request->method,
                          {request->filters},
                          .template = template_for(work, index),
                          .grid_mm = request->grid_mm}};
    double share =
        0.77 * work->times_s[index]->len / (work->times_s[0]->len + work->times_s[1]->len);
    group->events = bv_events_place(&placing, work->times_s[index], comparison->warnings,
                                    advance(work, share), error);
    if (!group->events)
        return FALSE;
    int count = (int)group->events->len;
    g_autofree double *explained = g_new0(double, count);
    for (int i = 0; i < count; i++) {
        g_array_append_val(places, g_array_index(group->events, BvPlacedEvent, i).position);
        explained[i] = g_array_index(group->events, BvPlacedEvent, i).explained;
    }
    const BvVec3 *cloud = &g_array_index(places, BvVec3, places->len - count);
    group->centre = bv_cloud_centre(cloud, count);
    group->spread_mm = count > 1 ? bv_cloud_spread(cloud, count, group->centre) : NAN;
    group->explained = bv_quantile(count, explained, 0.5);
    if (group->explained < POORLY_EXPLAINED)
        warn(work, g_strdup_printf(_("One source explains only %.0f%% of a typical event of “%s”, "
                                     "so its places are doubtful."),
                                   100 * group->explained, group->name));
    return TRUE;
}

static guint count_shared(const GArray *first_s, const GArray *second_s)
{
    guint count = 0;
    for (guint i = 0; i < first_s->len; i++) {
        gboolean is_shared = FALSE;
        for (guint k = 0; k < second_s->len; k++)
            is_shared |= fabs(g_array_index(first_s, double, i) -
                              g_array_index(second_s, double, k)) < BV_ALIGNMENT_SLACK_S;
        count += is_shared;
    }
    return count;
}

static void conclude(Work *work, const GArray *places)
{
    BvComparison *comparison = work->comparison;
    const BvComparedGroup *first = &comparison->groups[0], *second = &comparison->groups[1];
    comparison->distance_mm = bv_vec3_distance(first->centre, second->centre);
    comparison->chance = MIN(first->events->len, second->events->len) < FEWEST_TO_TEST
                             ? NAN
                             : bv_clouds_chance((const BvVec3 *)places->data, (int)places->len,
                                                (int)first->events->len);
    comparison->likeness = bv_likeness(&first->average.waveform, &second->average.waveform);
    guint n_shared = count_shared(work->times_s[0], work->times_s[1]);
    if (n_shared > 0)
        warn(work,
             g_strdup_printf(ngettext("%u event is in both groups, which makes them look alike.",
                                      "%u events are in both groups, which makes them look alike.",
                                      n_shared),
                             n_shared));
}

BvComparison *bv_compare(BvHead *head, const BvCompareRequest *request, const BvProgress *progress,
                         GError **error)
{
    BvWiring *wiring = bv_head_wiring(head);
    if (!bv_wiring_require(wiring, FEWEST_ELECTRODES, _("A comparison"), error))
        return NULL;
    g_autoptr(BvComparison) comparison = g_atomic_rc_box_new0(BvComparison);
    *comparison = (BvComparison){
        bv_wiring_ref(wiring),
        bv_head_ref(head),
        request->method,
        request->filters,
        bv_localizer_takes_template(request->method) ? request->template_choice : BV_TEMPLATE_OWN,
        .warnings = g_ptr_array_new_with_free_func(g_free)};
    g_auto(Work) work = {request,
                         comparison,
                         {.whole = progress},
                         bv_montage_of_leads(wiring),
                         .all_times_s = g_array_new(FALSE, FALSE, sizeof(double))};
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    if (!find_stimuli(&work, error) || !gather_group(&work, 0, error) ||
        !gather_group(&work, 1, error) || !choose_template(&work, error) ||
        !place_group(&work, 0, places, error) || !place_group(&work, 1, places, error))
        return NULL;
    conclude(&work, places);
    return g_steal_pointer(&comparison);
}

BvComparison *bv_comparison_ref(BvComparison *comparison)
{
    return g_atomic_rc_box_acquire(comparison);
}

static void clear_comparison(gpointer data)
{
    BvComparison *comparison = data;
    for (BvComparedGroup *group = comparison->groups; group < comparison->groups + 2; group++) {
        g_free(group->name);
        g_clear_pointer(&group->events, g_array_unref);
        bv_mean_wave_clear(&group->average);
    }
    g_clear_pointer(&comparison->found_marks, g_array_unref);
    bv_wiring_unref(comparison->wiring);
    bv_head_unref(comparison->head);
    g_ptr_array_unref(comparison->warnings);
}

void bv_comparison_unref(BvComparison *comparison)
{
    g_atomic_rc_box_release_full(comparison, clear_comparison);
}
