#include "train/train.h"
#include "base/output.h"
#include "cli/search.h"

#define USUAL_FALSE_ALARMS 0.5

static struct {
    char *seed, *effort, *false_alarms, *folds;
    gboolean ablate;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("seed", given.seed, N_("The seed of every random choice (default: 1)"), "N"),
    BV_TEXT_OPTION("false-alarms", given.false_alarms,
                   N_("The false alarms a minute at a score of 0.5 (default: 0.5)"), N_("RATE")),
    BV_TEXT_OPTION("effort", given.effort,
                   N_("Multiply the amount of simulated EEG and the number of training steps by "
                      "this (default: 1)"),
                   N_("FACTOR")),
    BV_FLAG_OPTION("ablate", given.ablate, N_("Also train without each family of features")),
    {"folds", 0, 0, G_OPTION_ARG_FILENAME, &given.folds,
     N_("Also write each network to this folder, as a model that lists the recordings left out of "
        "its training"),
     N_("FOLDER")},
    {NULL}};

static void add_results(JsonObject *entry, const BvResults *results)
{
    json_object_set_int_member(entry, "people", results->n_people);
    json_object_set_int_member(entry, "discharges", results->n_discharges);
    const struct {
        const char *name;
        double value;
    } figures[] = {{"reviewed_s", results->reviewed_s},
                   {"found", results->found},
                   {"discharge_like", results->discharge_like},
                   {"called_artefact", results->as_artefact},
                   {"false_alarms_a_minute", results->false_alarms},
                   {"sharpest_discharge_like", results->sharpest_called},
                   {"planted_spikes_found", results->planted_found[BV_SCENE_SPIKES]},
                   {"planted_shapes_found", results->planted_found[BV_SCENE_VARIED]},
                   {"transplants_found", results->planted_found[BV_SCENE_TRANSPLANTS]}};
    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++)
        bv_json_set_number(entry, figures[i].name, round(1e3 * figures[i].value) / 1e3);
}

static BvShortText percent(double share)
{
    BvShortText text = {"–"};
    if (!isnan(share))
        g_snprintf(text.text, sizeof text.text, "%.0f%%", 100 * share);
    return text;
}

static void say_results(BvCall *call, const char *title, const BvResults *results)
{
    bv_call_say(call, _("%s: people %d, discharges %d, reviewed minutes %.0f"), title,
                results->n_people, results->n_discharges, results->reviewed_s / 60);
    if (results->n_discharges > 0)
        bv_call_say(call,
                    _("  Discharges: %s found by the detector; when clicked, %s called "
                      "discharge-like and %s called artefacts"),
                    percent(results->found).text, percent(results->discharge_like).text,
                    percent(results->as_artefact).text);
    if (results->reviewed_s == 0)
        return;
    bv_call_say(call, _("  False alarms: %.2f a minute; sharpest waves called discharge-like: %s"),
                results->false_alarms, percent(results->sharpest_called).text);
    bv_call_say(call,
                _("  Found when added to this EEG: simulated spikes %s, all simulated shapes %s, "
                  "other patients’ discharges %s"),
                percent(results->planted_found[BV_SCENE_SPIKES]).text,
                percent(results->planted_found[BV_SCENE_VARIED]).text,
                percent(results->planted_found[BV_SCENE_TRANSPLANTS]).text);
}

/* What the model says of itself names data sets, and never a person or a file. */
static void describe(BvCall *call, const BvTraining *training, BvModel *model)
{
    g_autoptr(GArray) all = bv_training_test(training, model);
    json_object_set_int_member(model->about, "seed", training->request.seed);
    JsonArray *sets = bv_json_add_array(model->about, "data");
    bv_call_say(call, "%s",
                _("Each person was judged by the network that was trained without them."));
    for (guint i = 0; i < all->len; i++) {
        const BvResults *results = &g_array_index(all, BvResults, i);
        JsonObject *entry = results->data_set ? bv_json_append_object(sets)
                                              : bv_json_add_object(model->about, "all");
        if (results->data_set) {
            json_object_set_string_member(entry, "name", results->data_set);
            json_object_set_string_member(entry, "licence", results->licence);
        }
        add_results(entry, results);
        if (!results->data_set || *results->data_set)
            say_results(call, results->data_set ? results->data_set : _("All"), results);
    }
    json_object_set_object_member(call->result, "about", bv_json_copy(model->about));
}

static void ablate(BvCall *call, const BvTraining *training)
{
    JsonObject *list = bv_json_add_object(call->result, "without");
    for (int family = 0; family < BV_N_FAMILIES; family++) {
        g_autoptr(BvModel) model = bv_training_fit(training, 1 << family);
        BvResults results = bv_results_of(model, training->lessons, NULL);
        g_autofree char *title =
            g_strdup_printf(_("Without %s"), bv_feature_families[family]->name);
        add_results(bv_json_add_object(list, bv_feature_families[family]->name), &results);
        say_results(call, title, &results);
    }
}

static gboolean write_folds(const BvTraining *training, const BvModel *model, GError **error)
{
    for (int fold = 0; given.folds && fold < model->n_networks; fold++) {
        g_autoptr(BvModel) own = bv_training_fold(training, model, fold);
        g_autoptr(GBytes) bytes = bv_model_to_bytes(own);
        g_autofree char *path = g_strdup_printf("%s/fold-%d.json", given.folds, fold + 1);
        if (!bv_output_write_all(path, NULL, bytes, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean run(BvCall *call, GError **error)
{
    double seed = 1;
    BvTrainingRequest request = {.effort = 1, .false_alarms = USUAL_FALSE_ALARMS};
    if (!bv_option_required("-o", call->output, error) ||
        !bv_option_number("--seed", given.seed, 0, G_MAXUINT32, &seed, error) ||
        !bv_option_number("--effort", given.effort, 0.01, 10, &request.effort, error) ||
        !bv_option_number("--false-alarms", given.false_alarms, 0.01, 60, &request.false_alarms,
                          error))
        return FALSE;
    /* So that it cannot be one of the recordings. */
    if (!bv_path_has_extension(call->output, "json") ||
        g_str_has_suffix(call->output, ".beamview.json"))
        return bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"), ".json");
    request.seed = (guint32)seed;
    call->blamed = call->operand;
    g_autoptr(BvOutput) output = bv_output_begin(call->output, call->operand, error);
    BvProgress progress = bv_call_progress();
    g_autoptr(BvTraining) training =
        output ? bv_training_new(call->operand, request, &progress, error) : NULL;
    if (!training)
        return FALSE;
    g_autoptr(BvModel) model = bv_training_fit(training, 0);
    bv_progress_step(&progress, 1, NULL);
    describe(call, training, model);
    g_autoptr(GBytes) bytes = bv_model_to_bytes(model);
    fwrite(g_bytes_get_data(bytes, NULL), 1, g_bytes_get_size(bytes), output->stream);
    if (!bv_output_commit(output, error) || !write_folds(training, model, error))
        return FALSE;
    if (given.ablate)
        ablate(call, training);
    return TRUE;
}

const BvCommand bv_train_command = {
    "train",
    "LIST.tsv -o MODEL.json",
    N_("Train the model that judges waves, on labelled and reviewed recordings"),
    "labels.tsv -o clinic.json",
    BV_TAKES_NAME | BV_TAKES_OUTPUT,
    options,
    run};
