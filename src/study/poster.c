/* The comparison of the poster on spatio-temporal LCMV: a seizure whose every pulse spreads from
 * electrode to electrode as mₜ = (aI + bA) mₜ₋₁, one step to a sample. */
#include "base/error.h"
#include "inverse/scans/adjacency.h"
#include "simulate/other-head.h"
#include "simulate/simulator.h"
#include "study/contest.h"

#define SEIZURE_S 2.0
#define PULSE_HZ 8.0
#define RADII_MM 35, 72
#define LOWEST_Z (-0.2) /* of the source's direction: no electrodes lie further down */
#define TYPICAL_B 0.05
/* a = RETAINED − NEIGHBOURS · b, so that activity dies away however fast it spreads. */
#define RETAINED 0.95
#define NEIGHBOURS 6

enum { SPREADING, STRENGTH, STEPS };
enum { LCMV, GIVEN, ESTIMATED, AUTO, N_CONTENDERS };
enum { PLANTED_A, ESTIMATED_A, PLANTED_B, ESTIMATED_B };

static const BvExperiment experiments[] = {
    [SPREADING] = {"spreading",
                   N_("Slow to fast spreading"),
                   N_("The share b that each neighbour gets in a step"),
                   4,
                   {0, 0.025, 0.05, 0.1}},
    [STRENGTH] = {"strength",
                  N_("Faint to clean seizures"),
                  N_("The peak over the background’s RMS"),
                  4,
                  {2, 4, 16, 32}},
    [STEPS] = {"steps",
               N_("The length of the spatio-temporal filter"),
               N_("Steps that are stacked"),
               4,
               {1, 2, 4, 8}},
    {NULL}};

static const BvChoice contenders[] = {
    [LCMV] = {"lcmv", N_("LCMV")},
    [GIVEN] = {"given", N_("Spreading, a and b given")},
    [ESTIMATED] = {"estimated", N_("Spreading, a and b estimated")},
    [AUTO] = {"auto", N_("Automatic")},
    {NULL}};
static const BvLocalizer methods[] = {[LCMV] = BV_LOCALIZER_LCMV,
                                      [GIVEN] = BV_LOCALIZER_SPREAD,
                                      [ESTIMATED] = BV_LOCALIZER_SPREAD,
                                      [AUTO] = BV_LOCALIZER_AUTO};
static const BvChoice readings[] = {[PLANTED_A] = {"a"},
                                    [ESTIMATED_A] = {"a_fit"},
                                    [PLANTED_B] = {"b"},
                                    [ESTIMATED_B] = {"b_fit"},
                                    {NULL}};

static BvVec3 draw_place(GRand *random)
{
    BvVec3 direction = bv_random_direction(random);
    direction.z = direction.z < LOWEST_Z ? -direction.z : direction.z;
    return bv_vec3_scale(direction, g_rand_double_range(random, RADII_MM));
}

/* Electrodes × samples. */
static BvMatrix *spread_pulses(const BvHead *head, const BvMatrix *field, BvSpread spread,
                               double rate_hz, GRand *random)
{
    g_autoptr(BvMatrix) adjacency = bv_adjacency_new(head), state = bv_matrix_new(field->rows, 1);
    BvMatrix *activity = bv_matrix_new(field->rows, (int)(SEIZURE_S * rate_hz));
    for (int t = 0, next = 0; t < activity->cols; t++) {
        g_autoptr(BvMatrix) neighbours = bv_matrix_ab(adjacency, state);
        double pulse = t == next ? g_rand_double_range(random, 0.6, 1) : 0;
        if (t == next)
            next += (int)ceil(rate_hz / PULSE_HZ * g_rand_double_range(random, 0.8, 1.2));
        for (int i = 0; i < field->rows; i++) {
            state->data[i] =
                spread.a * state->data[i] + spread.b * neighbours->data[i] + pulse * field->data[i];
            BV_AT(activity, i, t) = state->data[i];
        }
    }
    return activity;
}

static gboolean run(const BvTrial *trial, BvTrialOutcome *outcome, GError **error)
{
    const BvTrialBackground *background = trial->background;
    g_autoptr(BvHead) head = bv_head_new(background->wiring, trial->skull_ratio);
    g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){trial->seed, 1}, 2);
    double b = trial->experiment == SPREADING ? trial->x : TYPICAL_B,
           strength = trial->experiment == STRENGTH ? trial->x : trial->strength;
    BvSpread truth = {trial->experiment == STEPS ? (int)trial->x : 0, TRUE,
                      RETAINED - NEIGHBOURS * b, b};
    outcome->place = draw_place(random);
    g_autoptr(BvMatrix) field =
        bv_other_head_field(head, trial->seed, outcome->place, bv_random_direction(random));
    g_autoptr(BvMatrix) activity =
        spread_pulses(head, field, truth, background->wiring->rate_hz, random);
    g_autoptr(BvWiring) wiring =
        bv_trial_plant(background, activity, strength * bv_trial_unit_gain(background, activity),
                       (background->samples->cols - activity->cols) / 2);
    outcome->readings[PLANTED_A] = truth.a;
    outcome->readings[PLANTED_B] = truth.b;
    g_autoptr(BvHead) solver = bv_head_new(wiring, trial->skull_ratio);
    for (int c = 0; c < N_CONTENDERS; c++) {
        BvLocalizeRequest request = {
            methods[c],
            {trial->filters,
             .interval = bv_interval_around(bv_trial_middle_s(background), SEIZURE_S / 2)},
            .spread = c == GIVEN ? truth : (BvSpread){truth.steps}};
        g_autoptr(BvEstimate) found = bv_localize(solver, &request, NULL, error);
        if (!found)
            return FALSE;
        outcome->errors_mm[c] = bv_vec3_distance(found->sources[0].position, outcome->place);
        if (c == ESTIMATED) {
            outcome->readings[ESTIMATED_A] = found->spread.a;
            outcome->readings[ESTIMATED_B] = found->spread.b;
        }
    }
    return TRUE;
}

/* The poster's text gives no figures. */
const BvContestRules bv_poster_rules = {
    N_("Synthetic seizures of 2 s that spread over the scalp. They are simulated in one head model "
       "and localised in another."),
    BV_HEAD_SCALP,
    24,
    8,
    experiments,
    contenders,
    readings,
    run};
