#include "judge/model.h"

/* Spreads the scores, most of which would otherwise lie at the very ends. */
#define TEMPERATURE 1.5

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

double bv_score_of_odds(double log_odds)
{
    return 1 / (1 + exp(-log_odds / TEMPERATURE));
}

double bv_model_score(const BvModel *model, const float *features)
{
    double sum = 0;
    for (int i = 0; i < model->n_networks; i++)
        sum += bv_network_run(&model->networks[i], features);
    return bv_score_of_odds(sum / model->n_networks);
}
