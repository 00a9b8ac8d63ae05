#include "report/findings.h"

#include "base/error.h"
#include "notebook/decisions.h"
#include "notebook/mark-topics.h"

#define BACKGROUND_SHARE 0.3 /* of the progress */
#define EPISODES_DONE 0.5
#define MOST_OWN_TRIED 200
#define MOST_OWN_GROUPS 20
#define MOST_COMPARED 30
#define MOST_LOCATED 50
#define STANDS_OUT 3.5 /* times the robust RMS of an electrode's average */
#define MAD_TO_RMS 1.4826

static BvReportGroup *new_group(const char *name, gboolean is_own)
{
    BvReportGroup *group = g_new(BvReportGroup, 1);
    *group = (BvReportGroup){g_strdup(name),
                             is_own,
                             bv_mark_topic(name) == BV_TOPIC_FINDING,
                             g_array_new(FALSE, FALSE, sizeof(double)),
                             .examples = g_array_new(FALSE, FALSE, sizeof(double)),
                             .likeness = NAN};
    return group;
}

static void free_group(gpointer data)
{
    BvReportGroup *group = data;
    g_free(group->name);
    g_array_unref(group->times_s);
    g_array_unref(group->examples);
    g_clear_pointer(&group->runs, g_array_unref);
    g_clear_pointer(&group->average, bv_average_free);
    g_clear_pointer(&group->place, bv_estimate_unref);
    g_free(group->problem);
    g_free(group);
}

static int accepted_then_largest(gconstpointer a, gconstpointer b)
{
    const BvReportGroup *first = *(BvReportGroup *const *)a, *second = *(BvReportGroup *const *)b;
    return first->is_own != second->is_own ? first->is_own - second->is_own
                                           : (int)second->times_s->len - (int)first->times_s->len;
}

/* A mark with a duration names a stretch, and has no peak to average. */
static GPtrArray *list_groups(BvWork *work)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func(free_group);
    g_autoptr(GPtrArray) accepted = bv_work_accepted_groups(work), marks = bv_work_marks(work);
    for (guint i = 0; i < accepted->len; i++) {
        const BvAcceptedGroup *found = accepted->pdata[i];
        BvReportGroup *group = new_group(found->name, FALSE);
        g_array_append_vals(group->times_s, found->peaks_s->data, found->peaks_s->len);
        g_ptr_array_add(groups, group);
    }
    g_autoptr(GHashTable) by_text = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work);
    for (guint i = 0; i < marks->len; i++) {
        const BvMark *mark = marks->pdata[i];
        const BvMark *same = bv_decisions_same_wave(decisions, mark);
        for (guint g = 0; same && g < accepted->len; g++)
            if (g_str_equal(same->text, ((BvReportGroup *)groups->pdata[g])->name))
                ((BvReportGroup *)groups->pdata[g])->n_marked++;
        if (same || mark->found.by || mark->duration_s > 0)
            continue;
        BvReportGroup *group = g_hash_table_lookup(by_text, mark->text);
        if (!group) {
            group = new_group(mark->text, TRUE);
            g_hash_table_insert(by_text, group->name, group);
            g_ptr_array_add(groups, group);
        }
        g_array_append_val(group->times_s, mark->onset_s);
    }
    g_ptr_array_sort(groups, accepted_then_largest);
    g_ptr_array_set_size(groups, (int)MIN(groups->len, accepted->len + MOST_OWN_TRIED));
    return groups;
}

static GArray *spread_of(const GArray *times_s, guint most)
{
    GArray *spread = g_array_new(FALSE, FALSE, sizeof(double));
    guint count = MIN(times_s->len, most);
    for (guint i = 0; i < count; i++)
        g_array_append_val(spread, g_array_index(times_s, double, (gsize)i * times_s->len / count));
    return spread;
}

/* A scan gives a place for any moment, even for a mark that says "eyes closed". */
static gboolean has_wave(const BvAverage *average)
{
    const BvMatrix *mean = average->mean;
    g_autofree double *sizes = g_new(double, mean->cols);
    for (int e = 0; e < mean->rows; e++) {
        double level = bv_quantile(mean->cols, BV_ROW(mean, e), 0.5);
        for (int t = 0; t < mean->cols; t++)
            sizes[t] = fabs(BV_AT(mean, e, t) - level);
        if (sizes[average->peak] > STANDS_OUT * MAD_TO_RMS * bv_quantile(mean->cols, sizes, 0.5))
            return TRUE;
    }
    return FALSE;
}

typedef struct {
    double time_s, likeness;
} Event;

static int most_alike_first(gconstpointer a, gconstpointer b)
{
    double x = ((const Event *)a)->likeness, y = ((const Event *)b)->likeness;
    return (x < y) - (x > y);
}

static void choose_examples(BvReportGroup *group, const BvReportRequest *request)
{
    BvWiring *wiring = request->montage->wiring;
    g_autoptr(GArray) times_s = spread_of(group->times_s, MOST_COMPARED);
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(Event));
    g_autoptr(BvFieldReader) reader = group->average ? bv_field_reader_new(wiring, NULL) : NULL;
    for (guint i = 0; i < times_s->len; i++) {
        Event event = {g_array_index(times_s, double, i), 0};
        if (bv_recording_segment_at(wiring->recording, event.time_s, NULL) < 0)
            continue;
        g_autofree BvField *field =
            reader ? bv_field_read(reader, request->filters, NULL,
                                   (BvFieldRequest){.time_s = event.time_s}, NULL)
                   : NULL;
        if (field) {
            const double *own = field->values, *mean = group->average->field;
            double norm = sqrt(bv_dot(field->count, own, own) * bv_dot(field->count, mean, mean));
            event.likeness = norm > 0 ? bv_dot(field->count, own, mean) / norm : 0;
        }
        g_array_append_val(events, event);
    }
    g_array_sort(events, most_alike_first);
    if (reader && events->len > 1)
        group->likeness = g_array_index(events, Event, events->len / 2).likeness;
    for (guint i = 0; i < MIN(events->len, BV_MOST_EXAMPLES); i++)
        g_array_append_val(group->examples, g_array_index(events, Event, i).time_s);
}

/* Whether the group is worth a section. */
static gboolean study_group(BvReportGroup *group, const BvReportRequest *request,
                            GCancellable *cancellable)
{
    BvWiring *wiring = request->montage->wiring;
    BvProgress stop = {cancellable};
    g_autoptr(GError) problem = NULL;
    if (bv_wiring_require(wiring, 2, _("An average"), &problem))
        group->average = bv_average_new(wiring, request->filters, (double *)group->times_s->data,
                                        (int)group->times_s->len, &stop, &problem);
    gboolean is_clear = group->average && has_wave(group->average);
    if (group->is_own && !is_clear)
        return FALSE;
    choose_examples(group, request);
    group->runs = bv_runs_find(group->times_s);
    if (is_clear) {
        g_autoptr(GArray) times_s = spread_of(group->times_s, MOST_LOCATED);
        BvLocalizeRequest scan = {BV_LOCALIZER_AUTO,
                                  {request->filters, (double *)times_s->data, (int)times_s->len}};
        group->place = bv_localize(request->head, &scan, &stop, &problem);
    }
    if (!group->place)
        group->problem =
            g_strdup(problem ? problem->message : _("No wave stands out in the average"));
    return TRUE;
}

static GPtrArray *gather_groups(const BvReportRequest *request, const BvProgress *progress,
                                GError **error)
{
    g_autoptr(GPtrArray) groups = list_groups(request->work);
    guint total = groups->len, n_own = 0;
    for (guint done = 0, i = 0; done < total; done++) {
        BvReportGroup *group = groups->pdata[i];
        if (n_own < MOST_OWN_GROUPS &&
            study_group(group, request, progress ? progress->cancellable : NULL)) {
            n_own += group->is_own;
            i++;
        } else {
            g_ptr_array_remove_index(groups, i);
        }
        if (!bv_progress_step(progress, (done + 1.0) / total, error))
            return NULL;
    }
    return g_steal_pointer(&groups);
}

static void clear_course(gpointer data)
{
    BvEpisodeCourse *course = data;
    g_clear_pointer(&course->evolution, bv_evolution_unref);
    g_free(course->problem);
}

static gboolean follow_episodes(BvFindings *findings, const BvReportRequest *request,
                                const BvProgress *progress, GError **error)
{
    guint count = MIN(findings->episodes->len, BV_MOST_FOLLOWED);
    for (guint i = 0; i < count; i++) {
        const BvMark *mark = findings->episodes->pdata[i];
        g_autoptr(GError) problem = NULL;
        BvEpisodeCourse course = {
            bv_evolution_new(request->head, request->filters,
                             (BvInterval){mark->onset_s, mark->onset_s + mark->duration_s},
                             &(BvProgress){progress ? progress->cancellable : NULL}, &problem)};
        course.problem = problem ? g_strdup(problem->message) : NULL;
        g_array_append_val(findings->courses, course);
        if (!bv_progress_step(progress, (i + 1.0) / count, error))
            return FALSE;
    }
    return TRUE;
}

BvFindings *bv_findings_gather(const BvReportRequest *request, const BvProgress *progress,
                               GError **error)
{
    g_autoptr(BvFindings) findings = g_atomic_rc_box_new0(BvFindings);
    findings->marks = bv_work_marks(request->work);
    findings->interictal = g_ptr_array_new();
    findings->episodes = g_ptr_array_new();
    findings->courses = g_array_new(FALSE, FALSE, sizeof(BvEpisodeCourse));
    g_array_set_clear_func(findings->courses, clear_course);
    for (guint i = 0; i < findings->marks->len; i++)
        if (bv_mark_is_episode(findings->marks->pdata[i]))
            g_ptr_array_add(findings->episodes, findings->marks->pdata[i]);

    BvStage stage;
    BvInterval chosen = request->form->background;
    g_autoptr(GError) problem = NULL;
    findings->background = bv_ongoing_measure(
        request->montage->wiring, request->filters,
        bv_interval_length(chosen) > 0 ? chosen : (BvInterval){0, INFINITY}, findings->marks,
        bv_progress_stage(&stage, progress, 0, BACKGROUND_SHARE), &problem);
    findings->background_problem = problem ? g_strdup(problem->message) : NULL;
    if (!bv_progress_step(progress, BACKGROUND_SHARE, error) ||
        !follow_episodes(findings, request,
                         bv_progress_stage(&stage, progress, BACKGROUND_SHARE, EPISODES_DONE),
                         error))
        return NULL;

    findings->groups =
        gather_groups(request, bv_progress_stage(&stage, progress, EPISODES_DONE, 1), error);
    if (!findings->groups)
        return NULL;
    for (guint i = 0; i < findings->groups->len; i++)
        if (((const BvReportGroup *)findings->groups->pdata[i])->is_interictal)
            g_ptr_array_add(findings->interictal, findings->groups->pdata[i]);
    return g_steal_pointer(&findings);
}

BvFindings *bv_findings_ref(BvFindings *findings)
{
    return g_atomic_rc_box_acquire(findings);
}

static void clear_findings(gpointer data)
{
    BvFindings *findings = data;
    g_clear_pointer(&findings->groups, g_ptr_array_unref);
    g_ptr_array_unref(findings->interictal);
    g_ptr_array_unref(findings->episodes);
    g_array_unref(findings->courses);
    g_ptr_array_unref(findings->marks);
    g_clear_pointer(&findings->background, bv_ongoing_unref);
    g_free(findings->background_problem);
}

void bv_findings_unref(BvFindings *findings)
{
    g_atomic_rc_box_release_full(findings, clear_findings);
}
