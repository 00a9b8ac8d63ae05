#include "train/train.h"

#include "base/parallel.h"

BvTraining *bv_training_new(const char *list_path, BvTrainingRequest request,
                            const BvProgress *progress, GError **error)
{
    g_autoptr(BvTraining) training = g_new0(BvTraining, 1);
    training->request = request;
    training->labelled = bv_labels_read(list_path, error);
    if (training->labelled)
        training->corpus = bv_corpus_new(training->labelled, request.seed, error);
    if (training->corpus)
        training->lessons =
            bv_lessons_make(training->corpus, request.seed, request.effort, progress, error);
    return training->lessons ? g_steal_pointer(&training) : NULL;
}

void bv_training_free(BvTraining *training)
{
    g_clear_pointer(&training->lessons, g_array_unref);
    g_clear_pointer(&training->corpus, bv_corpus_free);
    g_clear_pointer(&training->labelled, g_ptr_array_unref);
    g_free(training);
}

typedef struct {
    const BvTraining *training;
    BvModel *model;
    int left_out;
} Trial;

static void fit_fold(int fold, gpointer data)
{
    const Trial *trial = data;
    BvTrainingRequest request = trial->training->request;
    bv_network_fit(&trial->model->networks[fold], trial->training->lessons,
                   (BvFitting){fold, trial->left_out, request.seed, request.effort});
}

BvModel *bv_training_fit(const BvTraining *training, int left_out)
{
    BvModel *model = bv_model_new();
    model->n_networks = training->corpus->n_folds;
    bv_parallel_for(model->n_networks, fit_fold, &(Trial){training, model, left_out});
    double threshold = bv_odds_for_alarms(model, training->lessons, training->request.false_alarms);
    for (int fold = 0; fold < model->n_networks; fold++)
        model->networks[fold].last_bias -= (float)threshold;
    return model;
}

GArray *bv_training_test(const BvTraining *training, const BvModel *model)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(BvResults));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i <= training->labelled->len; i++) {
        const BvLabelled *labelled =
            i < training->labelled->len ? training->labelled->pdata[i] : NULL;
        const char *data_set = labelled ? labelled->data_set : NULL;
        if (!g_hash_table_add(seen, (gpointer)data_set))
            continue;
        BvResults results = bv_results_of(model, training->lessons, data_set);
        g_array_append_val(all, results);
    }
    return all;
}

BvModel *bv_training_fold(const BvTraining *training, const BvModel *model, int fold)
{
    BvModel *own = bv_model_new();
    own->networks[own->n_networks++] = model->networks[fold];
    JsonArray *names = bv_json_add_array(own->about, "left_out");
    for (guint i = 0; i < training->corpus->excerpts->len; i++) {
        const BvExcerpt *excerpt = BV_EXCERPT(training->corpus, i);
        if (excerpt->fold == fold && (i == 0 || excerpt[-1].labelled != excerpt->labelled))
            json_array_add_string_element(names, excerpt->labelled->wiring->recording->name);
    }
    return own;
}
