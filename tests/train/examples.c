/* Runs the detector's first two stages over scenes, and labels the candidates. */
#include "train.h"

#include "base/parallel.h"
#include "detect/sweep.h"

#define HIT_S 0.045
#define UNCLEAR_BEFORE_S 0.1
#define UNCLEAR_AFTER_S 0.15

/* For each recording. */
static const int scenes_of_kind[N_SCENE_KINDS] = {
    [SCENE_TRAINING] = 260, [SCENE_QUIET] = 1, [SCENE_SPIKES] = 12, [SCENE_VARIED] = 16};

typedef struct {
    const GArray *backgrounds;
    GArray *lessons;
    guint32 seed;
} Course;

static void label(Example *example, const GArray *planted)
{
    example->weight = 1;
    for (guint i = 0; i < planted->len && !example->is_discharge; i++) {
        const Planted *truth = &g_array_index(planted, Planted, i);
        double before_s = truth->peak_s - example->time_s,
               after_s = example->time_s - truth->last_peak_s;
        example->is_discharge = before_s <= HIT_S && after_s <= HIT_S;
        if (before_s <= UNCLEAR_BEFORE_S && after_s <= UNCLEAR_AFTER_S)
            example->weight = example->is_discharge ? (float)truth->weight : 0;
    }
}

static void collect(const BvBlock *block, int first, int end, GArray *findings, gconstpointer data)
{
    const Lesson *lesson = data;
    g_autoptr(BvAnalysis) analysis = bv_analysis_new(block);
    g_autoptr(GArray) candidates = bv_candidates_find(block, analysis->scales, first, end);
    for (guint i = 0; i < candidates->len; i++) {
        BvCandidate candidate = g_array_index(candidates, BvCandidate, i);
        Example example = {.time_s = block->start_s + (double)candidate.sample / RATE_HZ};
        bv_features_of(analysis, candidate, example.features);
        label(&example, lesson->planted);
        g_array_append_val(lesson->examples, example);
    }
}

static void make_lesson(int index, gpointer data)
{
    const Course *course = data;
    Lesson *lesson = &g_array_index(course->lessons, Lesson, index);
    const Background *background =
        &g_array_index(course->backgrounds, Background, index % course->backgrounds->len);
    g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){course->seed, index}, 2);
    g_autoptr(Scene) scene = scene_new(background, lesson->kind, random);
    *lesson = (Lesson){lesson->kind, background->fold, scene_seconds(scene),
                       g_array_new(FALSE, FALSE, sizeof(Example)), g_array_ref(scene->planted)};
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvSensors) sensors = bv_sensors_new(wiring);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) none = bv_sweep(sensors, (BvBlockSearch){collect, lesson},
                                      &(BvWatch){.blocks_at_once = 1}, &error);
    g_assert(none && !error);
}

static void clear_lesson(gpointer data)
{
    Lesson *lesson = data;
    g_array_unref(lesson->examples);
    g_array_unref(lesson->planted);
}

GArray *lessons_make(const GArray *backgrounds, guint32 seed)
{
    GArray *lessons = g_array_new(FALSE, FALSE, sizeof(Lesson));
    g_array_set_clear_func(lessons, clear_lesson);
    for (int kind = N_SCENE_KINDS - 1; kind >= 0; kind--)
        for (guint i = 0; i < scenes_of_kind[kind] * backgrounds->len; i++)
            g_array_append_val(lessons, ((Lesson){kind}));
    bv_parallel_for((int)lessons->len, make_lesson, &(Course){backgrounds, lessons, seed});
    return lessons;
}
