#include "train/examples.h"

#include "base/error.h"
#include "base/parallel.h"
#include "judge/weigh.h"

#define HIT_S 0.045
#define UNCLEAR_BEFORE_S 0.1
#define UNCLEAR_AFTER_S 0.15
#define OWN_WAVES_S 0.5     /* a discharge's later phases are not negative examples */
#define REAL_MIMIC_WEIGHT 4 /* each is seen once, where a scene's kind is seen many times */

/* For each person. */
static const int scenes_of_kind[BV_N_SCENE_KINDS] = {[BV_SCENE_TRAINING] = 70,
                                                     [BV_SCENE_SPIKES] = 3,
                                                     [BV_SCENE_VARIED] = 4,
                                                     [BV_SCENE_TRANSPLANTS] = 4};

typedef struct {
    const BvCorpus *corpus;
    GArray *lessons;
    GError **errors;
    guint32 seed;
    const BvProgress *progress;
    gint n_done;
} Course;

static void label(BvExample *example, const GArray *planted)
{
    example->weight = (float)example->is_known;
    for (guint i = 0; i < planted->len && !example->is_discharge; i++) {
        const BvPlanted *truth = &g_array_index(planted, BvPlanted, i);
        double before_s = truth->peak_s - example->time_s,
               after_s = example->time_s - truth->last_peak_s;
        example->is_discharge = MAX(before_s, after_s) <= HIT_S * (truth->is_real ? 1.3 : 1);
        if (before_s <= UNCLEAR_BEFORE_S * (truth->is_real ? 2 : 1) &&
            after_s <= (truth->is_real ? OWN_WAVES_S : UNCLEAR_AFTER_S))
            example->weight = example->is_discharge ? (float)truth->weight : 0;
    }
}

/* `clock` turns the block's times into the labelled recording's. */
static void collect(BvLesson *lesson, const BvBlock *block, BvInterval interval, BvSceneClock clock)
{
    const BvLabelled *labelled = lesson->excerpt->labelled;
    g_autoptr(BvAnalysis) analysis = bv_analysis_new(block);
    g_autoptr(GArray) candidates = bv_candidates_find(
        block, analysis->scales, (int)lround((interval.from_s - block->start_s) * RATE_HZ),
        (int)lround((interval.to_s - block->start_s) * RATE_HZ));
    for (guint i = 0; i < candidates->len; i++) {
        BvCandidate candidate = g_array_index(candidates, BvCandidate, i);
        BvExample example = {.time_s = block->start_s + (double)candidate.sample / RATE_HZ};
        double recorded_s = clock.start_s + clock.speed * example.time_s;
        example.is_known = bv_labelled_is_reviewed(labelled, recorded_s) ||
                           bv_times_near(labelled->mimics_s, recorded_s, UNCLEAR_BEFORE_S);
        label(&example, lesson->planted);
        if (lesson->kind == BV_SCENE_TRAINING && example.weight == 0)
            continue;
        if (lesson->kind == BV_SCENE_RECORDED && !example.is_discharge)
            example.weight *= REAL_MIMIC_WEIGHT;
        if (lesson->kind != BV_SCENE_TRAINING)
            example.artefact = bv_artefact_at(analysis, candidate);
        bv_features_of(analysis, candidate, example.features);
        g_array_append_val(lesson->examples, example);
    }
}

/* An interval that starts on the grid of blocks. */
static gboolean collect_all(BvLesson *lesson, const BvSensors *sensors, BvInterval interval,
                            BvSceneClock clock, GError **error)
{
    double stride_s = (double)BV_BLOCK_STRIDE / RATE_HZ;
    for (int k = 0; interval.from_s + k * stride_s < interval.to_s && !*error; k++) {
        BvInterval part = {interval.from_s + k * stride_s,
                           MIN(interval.from_s + (k + 1) * stride_s, interval.to_s)};
        g_autoptr(BvBlock) block = bv_block_read_at(sensors, (part.from_s + part.to_s) / 2, error);
        if (block)
            collect(lesson, block, part, clock);
    }
    return !*error;
}

static void make_lesson(int index, gpointer data)
{
    Course *course = data;
    BvLesson *lesson = &g_array_index(course->lessons, BvLesson, index);
    const BvExcerpt *excerpt = lesson->excerpt;
    GError **error = &course->errors[index];
    double share = (double)g_atomic_int_add(&course->n_done, 1) / course->lessons->len;
    if (!bv_progress_step(course->progress, share, error))
        return;
    if (lesson->kind == BV_SCENE_RECORDED) {
        for (guint i = 0; i < excerpt->discharges_s->len; i++)
            g_array_append_val(lesson->planted,
                               bv_planted_real(g_array_index(excerpt->discharges_s, double, i)));
        collect_all(lesson, excerpt->sensors, excerpt->interval, (BvSceneClock){0, 1}, error);
        return;
    }
    g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){course->seed, index}, 2);
    g_autoptr(BvScene) scene = bv_scene_new(course->corpus, excerpt, lesson->kind, random);
    if (!scene)
        return;
    g_array_append_vals(lesson->planted, scene->planted->data, scene->planted->len);
    g_autoptr(BvWiring) wiring = bv_scene_wiring(scene);
    g_autoptr(BvSensors) sensors = bv_sensors_new(wiring);
    collect_all(lesson, sensors, (BvInterval){0, scene_seconds(scene)}, scene->clock, error);
}

static void clear_lesson(gpointer data)
{
    BvLesson *lesson = data;
    g_array_unref(lesson->examples);
    g_array_unref(lesson->planted);
}

static int count_scenes(const BvExcerpt *excerpt, BvSceneKind kind, double effort)
{
    if (kind == BV_SCENE_RECORDED)
        return 1;
    gboolean is_fit = kind == BV_SCENE_TRAINING || excerpt->reviewed_s >= BV_SCENE_S;
    return is_fit ? (int)ceil(scenes_of_kind[kind] * excerpt->share * effort) : 0;
}

GArray *bv_lessons_make(const BvCorpus *corpus, guint32 seed, double effort,
                        const BvProgress *progress, GError **error)
{
    g_autoptr(GArray) lessons = g_array_new(FALSE, FALSE, sizeof(BvLesson));
    g_array_set_clear_func(lessons, clear_lesson);
    for (int kind = 0; kind < BV_N_SCENE_KINDS; kind++)
        for (guint i = 0; i < corpus->excerpts->len; i++)
            for (int k = count_scenes(BV_EXCERPT(corpus, i), kind, effort); k > 0; k--)
                g_array_append_val(lessons,
                                   ((BvLesson){kind, BV_EXCERPT(corpus, i),
                                               g_array_new(FALSE, FALSE, sizeof(BvExample)),
                                               g_array_new(FALSE, FALSE, sizeof(BvPlanted))}));
    g_autofree GError **errors = g_new0(GError *, lessons->len);
    bv_parallel_for((int)lessons->len, make_lesson,
                    &(Course){corpus, lessons, errors, seed, progress});
    return bv_errors_first(errors, (int)lessons->len, error) ? g_steal_pointer(&lessons) : NULL;
}
