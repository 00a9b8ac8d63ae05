#include "signal/mranc/adaptive.h"

#include "base/wide.h"

#include <math.h>
#include <string.h>

#define LANES 8
#define STEP 0.3f         /* normalised: the share of an error that one lesson removes */
#define OUTPUT_STEP 0.02f /* of the network's output layer */
#define BIAS_STEP 0.01f
#define SCALE_STEP 0.005f /* the usual error is followed over about a second */
#define LEAST_SCALE 1e-3f
#define MOST_SCALE                                                                 \
    1.0f /* the background's own size, so that a long artefact never becomes usual \
          */
#define ORDINARY_ERROR 1.5f /* times the usual one */
#define SEED 1997

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(sizeof(float))));

struct BvAdaptive {
    int taps, spacing;
    int n_units;  /* each a weighted sum of the inputs; one for the linear filter */
    int width;    /* Lanes in one sample of the inputs */
    int n_inputs; /* over all the taps */
    gboolean is_network;
    float pace;
    Lanes *samples, *weights;
    Lanes *inputs; /* of the last prediction */
    float power;   /* theirs */
    float bias, usual_error;
    float hidden[BV_MRANC_MOST_HIDDEN], hidden_bias[BV_MRANC_MOST_HIDDEN],
        output[BV_MRANC_MOST_HIDDEN];
};

BV_WIDE_VECTORS
static void mix(BvAdaptive *filter, const Lanes *columns, const double *const *sources,
                int n_sources, int length)
{
    int width = filter->width;
    for (int s = 0; s < n_sources; s++)
        for (int k = 0; k < width; k++) {
            Lanes column = columns[s * width + k], *samples = filter->samples + k;
            const double *source = sources[s];
            for (int t = 0; t < length; t++)
                samples[(gsize)t * width] += column * (float)source[t];
        }
}

/* The background then spans the sigmoids' straight part, and a discharge in the references
 * saturates them. So less of it is cancelled than by the linear filter. */
static void start_network(BvAdaptive *filter)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    double reach = sqrt(3.0 / filter->n_inputs);
    for (int i = 0; i < filter->n_units * filter->taps * filter->width; i++)
        for (int lane = 0; lane < LANES; lane++)
            filter->weights[i][lane] = (float)g_rand_double_range(random, -reach, reach);
    for (int j = 0; j < filter->n_units; j++)
        filter->output[j] = j % 2 ? 1 : -1;
}

BvAdaptive *bv_adaptive_new(BvMrancSettings settings, const BvMatrix *mixing,
                            const double *const *sources, int length, int spacing, double pace)
{
    BvAdaptive *filter = g_new(BvAdaptive, 1);
    gboolean is_network = settings.method == BV_MRANC_ANN;
    gsize width = (mixing->rows + LANES - 1) / LANES;
    *filter = (BvAdaptive){settings.taps,
                           spacing,
                           is_network ? settings.hidden : 1,
                           (int)width,
                           mixing->rows * settings.taps,
                           is_network,
                           (float)pace,
                           .usual_error = 1};
    filter->samples = g_new0(Lanes, length * width);
    filter->weights = g_new0(Lanes, width * filter->taps * filter->n_units);
    filter->inputs = g_new0(Lanes, width * filter->taps);
    g_autofree Lanes *columns = g_new0(Lanes, width * mixing->cols);
    for (int i = 0; i < mixing->rows; i++)
        for (int s = 0; s < mixing->cols; s++)
            columns[s * width + i / LANES][i % LANES] = (float)BV_AT(mixing, i, s);
    mix(filter, columns, sources, mixing->cols, length);
    if (is_network)
        start_network(filter);
    return filter;
}

void bv_adaptive_free(BvAdaptive *filter)
{
    g_free(filter->samples);
    g_free(filter->weights);
    g_free(filter->inputs);
    g_free(filter);
}

G_ALWAYS_INLINE static inline float dot(int count, const Lanes *a, const Lanes *b)
{
    Lanes sum = {0};
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
}

G_ALWAYS_INLINE static inline void nudge(BvAdaptive *filter, int unit, float step)
{
    int count = filter->taps * filter->width;
    Lanes *weights = filter->weights + (gsize)unit * count;
    const Lanes *inputs = filter->inputs;
    for (int i = 0; i < count; i++)
        weights[i] += step * inputs[i];
}

BV_WIDE_VECTORS
static float predict(BvAdaptive *filter, int sample)
{
    int width = filter->width, count = filter->taps * width;
    for (int tap = 0; tap < filter->taps; tap++) {
        const Lanes *past = filter->samples + (gsize)MAX(sample - tap * filter->spacing, 0) * width;
        for (int k = 0; k < width; k++)
            filter->inputs[tap * width + k] = past[k];
    }
    filter->power = dot(count, filter->inputs, filter->inputs);
    if (!filter->is_network)
        return filter->bias + dot(count, filter->weights, filter->inputs);
    for (int j = 0; j < filter->n_units; j++)
        filter->hidden[j] =
            filter->hidden_bias[j] + dot(count, filter->weights + (gsize)j * count, filter->inputs);
    float sum = filter->bias;
    for (int j = 0; j < filter->n_units; j++) {
        filter->hidden[j] = 1 / (1 + expf(-filter->hidden[j])) - 0.5f; /* log-sigmoid, centred */
        sum += filter->output[j] * filter->hidden[j];
    }
    return sum;
}

float bv_adaptive_predict(BvAdaptive *filter, int sample)
{
    return predict(filter, sample);
}

/* The further an error is beyond the ordinary, the less it teaches: so a discharge does not train
 * the filter to cancel it, and an artefact cannot throw the weights. */
static float temper(BvAdaptive *filter, float error)
{
    float size = fabsf(error), limit = ORDINARY_ERROR * filter->usual_error;
    float usual = filter->usual_error;
    usual += SCALE_STEP * filter->pace * (MIN(size, 3 * usual) - usual);
    filter->usual_error = CLAMP(usual, LEAST_SCALE, MOST_SCALE);
    return size > limit ? limit * limit / error : error;
}

BV_WIDE_VECTORS
static void learn(BvAdaptive *filter, float lesson)
{
    float step = 2 * STEP * lesson / ((float)filter->n_inputs + filter->power);
    filter->bias += BIAS_STEP * lesson;
    if (!filter->is_network) {
        nudge(filter, 0, step);
        return;
    }
    /* Backpropagation, normalised like the linear rule by the gradient's squared length. */
    float slopes[BV_MRANC_MOST_HIDDEN] = {0}, length = 0.01f;
    for (int j = 0; j < filter->n_units; j++) {
        slopes[j] = filter->output[j] * (0.25f - filter->hidden[j] * filter->hidden[j]);
        length += slopes[j] * slopes[j];
    }
    step /= length;
    for (int j = 0; j < filter->n_units; j++) {
        nudge(filter, j, step * slopes[j]);
        filter->hidden_bias[j] += step * slopes[j];
        filter->output[j] += OUTPUT_STEP * lesson * filter->hidden[j];
    }
}

void bv_adaptive_learn(BvAdaptive *filter, float error)
{
    learn(filter, filter->pace * temper(filter, error));
}
