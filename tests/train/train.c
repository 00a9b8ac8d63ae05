/* train WEIGHTS-FILE DATA-FOLDER [--seed N] [--ablate] [--without LIST]… Each network is judged on
 * the people that it was not trained on, and the same judgement sets the default threshold. */
#include "train.h"

#include "base/error.h"
#include "base/output.h"
#include "base/parallel.h"
#include "base/setup.h"
#include "detect/sweep.h"

#include <locale.h>

#define DEFAULT_ALARMS_A_MINUTE 0.7
#define FOUND_WITHIN_S 0.1
#define OWN_WAVES_S 0.5 /* a second hit on one discharge is no false alarm */
#define WEIGHTS_IN_A_LINE 8

typedef struct {
    const GArray *lessons;
    guint32 seed;
    int left_out;
    union {
        BvNetwork networks[N_FOLDS];
        float weights[N_FOLDS * BV_N_WEIGHTS];
    };
} Trial;

static void fit_fold(int fold, gpointer data)
{
    Trial *trial = data;
    network_fit(&trial->networks[fold], trial->lessons, fold, trial->left_out, trial->seed);
}

/* Of BvFinding, scored in log odds by the network that never met this person. */
static GArray *judge(const Trial *trial, const Lesson *lesson)
{
    GArray *findings = g_array_new(FALSE, FALSE, sizeof(BvFinding));
    for (guint k = 0; k < lesson->examples->len; k++) {
        const Example *example = &g_array_index(lesson->examples, Example, k);
        double odds = bv_network_run(&trial->networks[lesson->fold], example->features);
        bv_findings_add(findings, &(BvFinding){.event = {example->time_s, .score = odds}});
    }
    return findings;
}

static gboolean is_near_planted(const Lesson *lesson, double time_s)
{
    for (guint p = 0; p < lesson->planted->len; p++)
        if (fabs(g_array_index(lesson->planted, Planted, p).peak_s - time_s) < OWN_WAVES_S)
            return TRUE;
    return FALSE;
}

/* The log odds that let `rate` false alarms a minute through in one kind of scene. */
static double threshold_for(const Trial *trial, SceneKind kind, double rate)
{
    g_autoptr(GArray) scores = g_array_new(FALSE, FALSE, sizeof(double));
    double minutes = 0;
    for (guint i = 0; i < trial->lessons->len; i++) {
        const Lesson *lesson = &g_array_index(trial->lessons, Lesson, i);
        if (lesson->kind != kind)
            continue;
        g_autoptr(GArray) findings = judge(trial, lesson);
        for (guint k = 0; k < findings->len; k++) {
            const BvEvent *event = &g_array_index(findings, BvFinding, k).event;
            if (!is_near_planted(lesson, event->peak_s))
                g_array_append_val(scores, event->score);
        }
        minutes += lesson->seconds / 60;
    }
    return bv_quantile((int)scores->len, (const double *)scores->data,
                       1 - floor(rate * minutes) / (scores->len - 1));
}

/* In percent. */
static double sensitivity(const Trial *trial, SceneKind kind, double threshold)
{
    double found = 0, total = 0;
    for (guint i = 0; i < trial->lessons->len; i++) {
        const Lesson *lesson = &g_array_index(trial->lessons, Lesson, i);
        if (lesson->kind != kind)
            continue;
        g_autoptr(GArray) findings = judge(trial, lesson);
        for (guint p = 0; p < lesson->planted->len; p++) {
            const Planted *truth = &g_array_index(lesson->planted, Planted, p);
            BvInterval near = {truth->peak_s - FOUND_WITHIN_S, truth->last_peak_s + FOUND_WITHIN_S};
            gboolean is_found = FALSE;
            for (guint k = 0; k < findings->len; k++) {
                const BvEvent *event = &g_array_index(findings, BvFinding, k).event;
                is_found |= event->score > threshold && bv_interval_holds(near, event->peak_s);
            }
            found += is_found * truth->weight;
            total += truth->weight;
        }
    }
    return 100 * found / total;
}

static void run_trial(Trial *trial, int left_out)
{
    trial->left_out = left_out;
    bv_parallel_for(N_FOLDS, fit_fold, trial);
    printf("| %s", left_out ? "Without" : "All");
    for (int family = 0; family < BV_N_FAMILIES; family++)
        if (left_out >> family & 1)
            printf(" %s%s", bv_feature_families[family]->name, left_out >> (family + 1) ? "," : "");
    printf(" |");
    static const SceneKind found_in[] = {SCENE_SPIKES, SCENE_VARIED, SCENE_TRAINING},
                           alarms_in[] = {SCENE_QUIET, SCENE_QUIET, SCENE_TRAINING};
    for (gsize k = 0; k < G_N_ELEMENTS(found_in); k++)
        printf(" %.1f / %.1f |",
               sensitivity(trial, found_in[k], threshold_for(trial, alarms_in[k], 1)),
               sensitivity(trial, found_in[k], threshold_for(trial, alarms_in[k], 0.2)));
    putchar('\n');
    fflush(stdout);
}

/* Adds the bits of the families in a list such as "shape,context" to a GArray of int. */
static gboolean add_ablation(GArray *ablations, const char *list, GError **error)
{
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    int bits = 0;
    for (GStrv name = names; *name; name++) {
        int family = 0;
        while (family < BV_N_FAMILIES && !g_str_equal(bv_feature_families[family]->name, *name))
            family++;
        if (family == BV_N_FAMILIES)
            return bv_fail(error, BV_ERROR_USAGE, "No family of features is called “%s”", *name);
        bits |= 1 << family;
    }
    g_array_append_val(ablations, bits);
    return TRUE;
}

static gboolean write_weights(Trial *trial, const char *path, GError **error)
{
    float threshold = (float)threshold_for(trial, SCENE_QUIET, DEFAULT_ALARMS_A_MINUTE);
    printf("A score of 0.5 stands for log odds of %.2f.\n", threshold);
    for (int fold = 0; fold < N_FOLDS; fold++)
        trial->networks[fold].last_bias -= threshold;
    g_autoptr(BvOutput) output = bv_output_begin(path, NULL, error);
    if (!output)
        return FALSE;
    fprintf(output->stream, "/* Written by build-aux/train, with seed %u. */", trial->seed);
    for (int i = 0; i < N_FOLDS * BV_N_WEIGHTS; i++)
        fprintf(output->stream, "%s%.4fF,", i % WEIGHTS_IN_A_LINE ? " " : "\n", trial->weights[i]);
    fputc('\n', output->stream);
    return bv_output_commit(output, error);
}

static gboolean train(const char *folder, const char *path, guint32 seed, const GArray *ablations,
                      GError **error)
{
    int n_people;
    g_autoptr(GArray) backgrounds = backgrounds_read(folder, &n_people, error);
    if (!backgrounds)
        return FALSE;
    printf("%u recordings of %d people. Percent found, at 1 / 0.2 false alarms a minute:\n\n"
           "| Features | Spikes | All shapes | All shapes, with artefacts |\n|---|--:|--:|--:|\n",
           backgrounds->len, n_people);
    g_autoptr(GArray) lessons = lessons_make(backgrounds, seed);
    g_autofree Trial *trial = g_new0(Trial, 1);
    trial->lessons = lessons;
    trial->seed = seed;
    for (guint i = 0; i < ablations->len; i++)
        run_trial(trial, g_array_index(ablations, int, i));
    run_trial(trial, 0);
    printf("\nThe first stage passes %.1f%% of the spikes, and %.1f%% of all shapes.\n",
           sensitivity(trial, SCENE_SPIKES, -INFINITY),
           sensitivity(trial, SCENE_VARIED, -INFINITY));
    return write_weights(trial, path, error);
}

int main(int argc, char **argv)
{
    bv_setup();
    setlocale(LC_ALL, "C"); /* for the decimal mark, and the order of the files */
    int seed = 1;
    gboolean ablates = FALSE;
    g_auto(GStrv) lists = NULL;
    const GOptionEntry options[] = {
        {"seed", 0, 0, G_OPTION_ARG_INT, &seed, "Of every random choice (default: 1)", "N"},
        {"ablate", 0, 0, G_OPTION_ARG_NONE, &ablates, "Also try without each family of features"},
        {"without", 0, 0, G_OPTION_ARG_STRING_ARRAY, &lists,
         "Also try without these families together; may be repeated", "NAME,…"},
        {NULL}};
    g_autoptr(GOptionContext) context = g_option_context_new("WEIGHTS-FILE DATA-FOLDER");
    g_option_context_add_main_entries(context, options, NULL);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &error) || argc != 3) {
        g_printerr("%s\n", error ? error->message : "Name one data folder");
        return 2;
    }
    g_autoptr(GArray) ablations = g_array_new(FALSE, FALSE, sizeof(int));
    for (int family = 0; ablates && family < BV_N_FAMILIES; family++)
        add_ablation(ablations, bv_feature_families[family]->name, NULL);
    for (GStrv list = lists; list && *list && !error; list++)
        add_ablation(ablations, *list, &error);
    if (!error && train(argv[2], argv[1], seed, ablations, &error))
        return 0;
    g_printerr("%s\n", error->message);
    return 1;
}
