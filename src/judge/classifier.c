#include "judge/classifier.h"

/* Spreads the scores, most of which would otherwise lie at the very ends. */
#define TEMPERATURE 1.5

static const union {
    float weights[BV_N_NETWORKS * BV_N_WEIGHTS];
    BvNetwork networks[BV_N_NETWORKS];
} trained = {{
#include "judge/weights.inc"
}};

static void run_layer(const float *inputs, int n_inputs, const float *weights, const float *bias,
                      float *units, int n_units)
{
    for (int u = 0; u < n_units; u++)
        units[u] = bias[u];
    for (int i = 0; i < n_inputs; i++)
        for (int u = 0; u < n_units; u++)
            units[u] += inputs[i] * weights[i * n_units + u];
    for (int u = 0; u < n_units; u++)
        units[u] = MAX(units[u], 0);
}

float bv_network_run(const BvNetwork *network, const float *features)
{
    float first[BV_FIRST_UNITS], second[BV_SECOND_UNITS], odds = network->last_bias;
    run_layer(features, BV_N_FEATURES, network->first, network->first_bias, first, BV_FIRST_UNITS);
    run_layer(first, BV_FIRST_UNITS, network->second, network->second_bias, second,
              BV_SECOND_UNITS);
    for (int u = 0; u < BV_SECOND_UNITS; u++)
        odds += second[u] * network->last[u];
    return odds;
}

double bv_classify(const float *features)
{
    double odds = 0;
    for (int i = 0; i < BV_N_NETWORKS; i++)
        odds += bv_network_run(&trained.networks[i], features) / BV_N_NETWORKS;
    return 1 / (1 + exp(-odds / TEMPERATURE));
}
