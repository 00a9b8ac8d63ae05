/* Fits one network by AdamW to the weighted cross-entropy. */
#include "train/examples.h"

#include <cblas.h>
#include <string.h>

#define BATCH 128
#define STEPS 40000
#define FASTEST_STEP 0.004F
#define WEIGHT_DECAY 0.08F
#define INPUT_NOISE 0.15 /* standard deviations; limits overfitting to single people */
#define NOISE_VALUES 65536

typedef union {
    BvNetwork network;
    float weights[BV_N_WEIGHTS];
} Weights;

typedef struct {
    GRand *random;
    GPtrArray *examples;
    float means[BV_N_FEATURES], gains[BV_N_FEATURES]; /* a gain of 0 hides a feature */
    float noise[NOISE_VALUES + BV_N_FEATURES];
    Weights now, gradient, momentum, power;

    const BvExample *batch[BATCH];
    float inputs[BATCH * BV_N_FEATURES];
    float first[BATCH * BV_FIRST_UNITS], second[BATCH * BV_SECOND_UNITS], odds[BATCH];
} Fit;

static void gather(Fit *fit, const GArray *lessons, int fold)
{
    for (guint i = 0; i < lessons->len; i++) {
        const BvLesson *lesson = &g_array_index(lessons, BvLesson, i);
        if (lesson->kind > BV_SCENE_RECORDED || lesson->excerpt->fold == fold)
            continue;
        for (guint k = 0; k < lesson->examples->len; k++)
            if (g_array_index(lesson->examples, BvExample, k).weight > 0)
                g_ptr_array_add(fit->examples, &g_array_index(lesson->examples, BvExample, k));
    }
}

static void standardise(Fit *fit, int left_out)
{
    double sums[BV_N_FEATURES] = {0}, squares[BV_N_FEATURES] = {0}, count = fit->examples->len;
    for (guint k = 0; k < fit->examples->len; k++) {
        const BvExample *example = fit->examples->pdata[k];
        for (int i = 0; i < BV_N_FEATURES; i++) {
            sums[i] += example->features[i];
            squares[i] += example->features[i] * example->features[i];
        }
    }
    for (int family = 0, i = 0; family < BV_N_FAMILIES; family++) {
        for (int end = i + bv_feature_families[family]->count; i < end; i++) {
            double mean = sums[i] / count, spread = sqrt(squares[i] / count - mean * mean + 1e-6);
            fit->means[i] = (float)mean;
            fit->gains[i] = left_out >> family & 1 ? 0 : (float)(1 / spread);
        }
    }
}

static void randomise(Fit *fit, float *values, int count, double spread)
{
    for (int i = 0; i < count; i++)
        values[i] = (float)(spread * bv_random_normal(fit->random));
}

static void draw_batch(Fit *fit)
{
    for (int b = 0; b < BATCH; b++) {
        fit->batch[b] =
            fit->examples->pdata[g_rand_int_range(fit->random, 0, (int)fit->examples->len)];
        const float *noise = fit->noise + g_rand_int_range(fit->random, 0, NOISE_VALUES);
        for (int i = 0; i < BV_N_FEATURES; i++)
            fit->inputs[b * BV_N_FEATURES + i] =
                (fit->batch[b]->features[i] - fit->means[i]) * fit->gains[i] + noise[i];
    }
}

/* Inputs and units have a row for each example of the batch. */
typedef struct {
    int n_inputs, n_units;
    float *inputs, *units;
    const float *weights, *bias;
    float *weight_gradient, *bias_gradient;
} Layer;

static void forward(const Layer *layer, gboolean rectifies)
{
    for (gsize b = 0; b < BATCH; b++)
        memcpy(layer->units + b * layer->n_units, layer->bias, sizeof(float) * layer->n_units);
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, BATCH, layer->n_units, layer->n_inputs,
                1, layer->inputs, layer->n_inputs, layer->weights, layer->n_units, 1, layer->units,
                layer->n_units);
    for (int i = 0; rectifies && i < BATCH * layer->n_units; i++)
        layer->units[i] = MAX(layer->units[i], 0);
}

/* The units hold their errors; if `passes_on`, the inputs are replaced by theirs. */
static void backward(const Layer *layer, gboolean passes_on)
{
    cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, layer->n_inputs, layer->n_units, BATCH, 1,
                layer->inputs, layer->n_inputs, layer->units, layer->n_units, 0,
                layer->weight_gradient, layer->n_units);
    memset(layer->bias_gradient, 0, sizeof(float) * layer->n_units);
    for (int b = 0; b < BATCH; b++)
        for (int u = 0; u < layer->n_units; u++)
            layer->bias_gradient[u] += layer->units[b * layer->n_units + u];
    if (!passes_on)
        return;
    float errors[BATCH * BV_FIRST_UNITS];
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, BATCH, layer->n_inputs, layer->n_units, 1,
                layer->units, layer->n_units, layer->weights, layer->n_units, 0, errors,
                layer->n_inputs);
    for (int i = 0; i < BATCH * layer->n_inputs; i++)
        layer->inputs[i] = layer->inputs[i] > 0 ? errors[i] : 0;
}

static void find_gradient(Fit *fit)
{
    BvNetwork *now = &fit->now.network, *gradient = &fit->gradient.network;
    const Layer layers[] = {{BV_N_FEATURES, BV_FIRST_UNITS, fit->inputs, fit->first, now->first,
                             now->first_bias, gradient->first, gradient->first_bias},
                            {BV_FIRST_UNITS, BV_SECOND_UNITS, fit->first, fit->second, now->second,
                             now->second_bias, gradient->second, gradient->second_bias},
                            {BV_SECOND_UNITS, 1, fit->second, fit->odds, now->last, &now->last_bias,
                             gradient->last, &gradient->last_bias}};
    for (int k = 0; k < 3; k++)
        forward(&layers[k], k < 2);
    for (int b = 0; b < BATCH; b++) {
        float belief = 1 / (1 + expf(-CLAMP(fit->odds[b], -30, 30)));
        fit->odds[b] = fit->batch[b]->weight * (belief - (float)fit->batch[b]->is_discharge);
    }
    for (int k = 2; k >= 0; k--)
        backward(&layers[k], k > 0);
}

static void descend(Fit *fit, float step)
{
    float *now = fit->now.weights, *momentum = fit->momentum.weights, *power = fit->power.weights;
    for (int i = 0; i < BV_N_WEIGHTS; i++) {
        /* The offset keeps a dead unit's numbers from becoming subnormal, and slow. */
        float gradient = fit->gradient.weights[i] + 1e-12F;
        momentum[i] += 0.1F * (gradient - momentum[i]);
        power[i] += 0.005F * (gradient * gradient - power[i]);
        now[i] -= step * (momentum[i] / (sqrtf(power[i]) + 1e-6F) + WEIGHT_DECAY * now[i]);
    }
}

/* So that the network takes the features as they are. */
static void absorb_standardising(const Fit *fit, BvNetwork *network)
{
    for (int i = 0; i < BV_N_FEATURES; i++) {
        for (int u = 0; u < BV_FIRST_UNITS; u++) {
            network->first[i * BV_FIRST_UNITS + u] *= fit->gains[i];
            network->first_bias[u] -= network->first[i * BV_FIRST_UNITS + u] * fit->means[i];
        }
    }
}

void bv_network_fit(BvNetwork *network, const GArray *lessons, BvFitting fitting)
{
    g_autoptr(GRand) random =
        g_rand_new_with_seed_array((guint32[]){fitting.seed, fitting.fold, 0}, 3);
    g_autoptr(GPtrArray) examples = g_ptr_array_new();
    g_autofree Fit *fit = g_new0(Fit, 1);
    fit->random = random;
    fit->examples = examples;
    gather(fit, lessons, fitting.fold);
    if (examples->len == 0)
        return;
    standardise(fit, fitting.left_out);
    randomise(fit, fit->noise, G_N_ELEMENTS(fit->noise), INPUT_NOISE);
    randomise(fit, fit->now.weights, BV_N_WEIGHTS, 0.1);
    int steps = (int)(STEPS * fitting.effort);
    for (int k = 0; k < steps; k++) {
        double done = (k + 1.0) / steps;
        draw_batch(fit);
        find_gradient(fit);
        descend(fit, FASTEST_STEP * (float)MIN(30 * done, 1 - done));
    }
    *network = fit->now.network;
    absorb_standardising(fit, network);
}
