/* The comparison of Shirani et al. (2024), IEEE Trans. Biomed. Eng., doi:10.1109/TBME.2024.3392603,
 * on single delayed responses planted under a grid. */
#include "base/error.h"
#include "simulate/grid-simulator.h"
#include "simulate/other-head.h"
#include "simulate/simulator.h"
#include "study/contest.h"

#define DEPTHS_MM 8, 25
#define SIDEWAYS_MM 5.0
#define MOST_DRAWS 200
#define WIDTH_MISMATCH 0.15   /* of the template, which is another event's */
#define TYPICAL_LAG_S 0.04    /* at most, either way */
#define INVISIBLE_SHARE 0.25  /* of the strength */
#define UNKNOWN_LATENCY_S 0.1 /* at most, either way: nobody can point at an invisible response */
#define RIVAL_SHARE 0.7
#define RIVAL_DISTANCE_MM 25.0 /* at least */
#define RIVAL_DELAY_S 0.09
#define ACTIVITY_REACH_S 0.7

enum { VISIBILITY, LAG, CORRELATION, STRENGTH };
enum { LCMV, AI_LCMV, ABMC, AUTO, N_CONTENDERS };

static const BvChoice visibilities[] = {{"visible", N_("Visible")}, {"invisible", N_("Invisible")}};

static const BvExperiment experiments[] = {[VISIBILITY] = {"visibility",
                                                           N_("Visible and invisible responses"),
                                                           N_("The response in the traces"),
                                                           2,
                                                           {0, 1},
                                                           visibilities},
                                           [LAG] = {"lag",
                                                    N_("A template that is out of step"),
                                                    N_("The template’s lag (ms)"),
                                                    4,
                                                    {0, 20, 40, 80}},
                                           [CORRELATION] = {"correlation",
                                                            N_("A second, weaker source"),
                                                            N_("Its correlation with the first"),
                                                            3,
                                                            {0, 0.7, 1}},
                                           [STRENGTH] = {"strength",
                                                         N_("Faint to plain responses"),
                                                         N_("The peak over the background’s RMS"),
                                                         4,
                                                         {1.5, 3, 6, 12}},
                                           {NULL}};

static const BvChoice contenders[] = {[LCMV] = {"lcmv", "LCMV"},
                                      [AI_LCMV] = {"ai-lcmv", "AI-LCMV"},
                                      [ABMC] = {"abmc", "ABMC"},
                                      [AUTO] = {"auto", N_("Automatic")},
                                      {NULL}};
static const BvLocalizer methods[] = {[LCMV] = BV_LOCALIZER_LCMV,
                                      [AI_LCMV] = BV_LOCALIZER_AI_LCMV,
                                      [ABMC] = BV_LOCALIZER_ABMC,
                                      [AUTO] = BV_LOCALIZER_AUTO};
static const BvChoice no_readings[] = {{NULL}};

/* Table II: each patient's segments and mean distance from the seizure's lead contact. */
static BvPublishedError published(int experiment, int step, int contender)
{
    static const struct {
        double segments, ai_lcmv_mm, abmc_mm;
    } patients[][5] = {{{15, 15, 6.2}, {15, 14, 8.7}, {20, 25, 14}, {23, 18, 11}, {20, 14, 7.5}},
                       {{10, 28, 11}, {10, 26, 18}, {10, 35, 17}, {12, 29, 22}, {15, 26, 14}}};
    BvPublishedError error = {NAN, NAN, NAN};
    if (experiment != VISIBILITY || (contender != AI_LCMV && contender != ABMC))
        return error;
    double sum = 0, segments = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(patients[0]); i++) {
        double mm = contender == ABMC ? patients[step][i].abmc_mm : patients[step][i].ai_lcmv_mm;
        sum += patients[step][i].segments * mm;
        segments += patients[step][i].segments;
        error = (BvPublishedError){sum / segments, fmin(error.least, mm), fmax(error.most, mm)};
    }
    return error;
}

typedef struct {
    BvVec3 place, orientation, rival_place, rival_orientation;
    BvShape shape;
    double strength, template_width, template_lag_s, latency_error_s;
    double correlation; /* with the rival; NaN if there is none */
    int anode;
} Case;

/* Anywhere under the contacts, so on no grid of the solver's. */
static BvVec3 draw_place(const BvWiring *wiring, const BvHead *head, GRand *random,
                         const BvVec3 *avoided)
{
    BvVec3 place = {0};
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        int contact = g_rand_int_range(random, 0, wiring->n_electrodes);
        BvVec3 inward = bv_contact_inward(wiring, contact), aside = bv_random_direction(random);
        aside = bv_vec3_add(aside, -bv_vec3_dot(aside, inward), inward);
        place = bv_vec3_add(bv_vec3_add(wiring->contacts[contact], SIDEWAYS_MM, aside),
                            g_rand_double_range(random, DEPTHS_MM), inward);
        if (bv_head_holds(head, place) &&
            (!avoided || bv_vec3_distance(place, *avoided) >= RIVAL_DISTANCE_MM))
            break;
    }
    return place;
}

static Case draw_case(const BvTrial *trial, const BvHead *head)
{
    const BvWiring *wiring = trial->background->wiring;
    g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){trial->seed, 1}, 2);
    Case drawn = {draw_place(wiring, head, random, NULL), .strength = trial->strength,
                  .correlation = NAN};
    drawn.orientation = bv_random_direction(random);
    drawn.rival_place = draw_place(wiring, head, random, &drawn.place);
    drawn.rival_orientation = bv_random_direction(random);
    drawn.shape = g_rand_int_range(random, BV_SHAPE_SPIKE, BV_SHAPE_SHARP_WAVE + 1);
    drawn.anode = g_rand_int_range(random, 0, wiring->n_electrodes);
    drawn.template_width = 1 + WIDTH_MISMATCH * g_rand_double_range(random, -1, 1);
    drawn.template_lag_s = TYPICAL_LAG_S * g_rand_double_range(random, -1, 1);
    if (trial->experiment == VISIBILITY && trial->x > 0) {
        drawn.strength *= INVISIBLE_SHARE;
        drawn.latency_error_s = UNKNOWN_LATENCY_S * g_rand_double_range(random, -1, 1);
    } else if (trial->experiment == LAG) {
        drawn.template_lag_s = copysign(trial->x / 1000, drawn.template_lag_s);
    } else if (trial->experiment == CORRELATION) {
        drawn.correlation = trial->x;
    } else if (trial->experiment == STRENGTH) {
        drawn.strength = trial->x;
    }
    return drawn;
}

/* One row, whose middle sample is at time 0. */
static BvMatrix *sample_shape(BvShape shape, double rate_hz, double reach_s, double peak_s,
                              double width)
{
    int reach = (int)(reach_s * rate_hz);
    BvMatrix *wave = bv_matrix_new(1, 2 * reach + 1);
    for (int i = 0; i < wave->cols; i++)
        wave->data[i] = bv_shape_value(shape, ((i - reach) / rate_hz - peak_s) / width);
    return wave;
}

/* As large as `wave`: a mixture of it and of what a later spike does not share with it. */
static BvMatrix *rival_wave(const BvMatrix *wave, double rate_hz, double correlation)
{
    g_autoptr(BvMatrix) later =
        sample_shape(BV_SHAPE_BIPHASIC, rate_hz, ACTIVITY_REACH_S, RIVAL_DELAY_S, 1);
    int n = wave->cols;
    double power = bv_dot(n, wave->data, wave->data);
    bv_matrix_add(later, -bv_dot(n, later->data, wave->data) / power, wave);
    BvMatrix *rival = bv_matrix_new(1, n);
    bv_matrix_add(rival, correlation, wave);
    bv_matrix_add(
        rival, sqrt((1 - correlation * correlation) * power / bv_dot(n, later->data, later->data)),
        later);
    return rival;
}

static void add_source(BvMatrix *activity, const BvTrial *trial, const BvMatrix *field,
                       const BvMatrix *wave, double share)
{
    g_autoptr(BvMatrix) source = bv_matrix_ab(field, wave);
    bv_matrix_add(activity, share * bv_trial_unit_gain(trial->background, field), source);
}

/* Without a pair of neighbours, as after a stimulus. */
static BvWiring *plant(const BvTrial *trial, const BvHead *head, const Case *drawn)
{
    const BvWiring *wiring = trial->background->wiring;
    g_autoptr(BvMatrix) wave = sample_shape(drawn->shape, wiring->rate_hz, ACTIVITY_REACH_S, 0, 1),
                        field = bv_other_head_field(head, trial->seed, drawn->place,
                                                    drawn->orientation),
                        activity = bv_matrix_new(wiring->n_electrodes, wave->cols);
    add_source(activity, trial, field, wave, 1);
    if (!isnan(drawn->correlation)) {
        g_autoptr(BvMatrix) other = rival_wave(wave, wiring->rate_hz, drawn->correlation),
                            other_field = bv_other_head_field(head, trial->seed, drawn->rival_place,
                                                              drawn->rival_orientation);
        add_source(activity, trial, other_field, other, RIVAL_SHARE);
    }
    g_autoptr(BvWiring) planted =
        bv_trial_plant(trial->background, activity, drawn->strength,
                       trial->background->samples->cols / 2 - wave->cols / 2);
    int cathode = bv_contact_nearest(wiring, wiring->contacts[drawn->anode], drawn->anode);
    g_autofree gboolean *dropped = g_new0(gboolean, wiring->n_leads);
    for (int i = 0; i < wiring->n_leads; i++) {
        BvLead lead = wiring->leads[i];
        dropped[i] = lead.electrode == drawn->anode || lead.electrode == cathode;
    }
    return bv_wiring_without(planted, dropped);
}

static gboolean run(const BvTrial *trial, BvTrialOutcome *outcome, GError **error)
{
    g_autoptr(BvHead) head = bv_head_new(trial->background->wiring, trial->skull_ratio);
    Case drawn = draw_case(trial, head);
    g_autoptr(BvWiring) wiring = plant(trial, head, &drawn);
    g_autoptr(BvMatrix) wave = sample_shape(drawn.shape, wiring->rate_hz, BV_SEGMENT_S / 2,
                                            drawn.template_lag_s, drawn.template_width);
    BvWaveform template = {wiring->rate_hz, wave->cols, wave->data};
    double time_s = bv_trial_middle_s(trial->background) + drawn.latency_error_s;
    outcome->place = drawn.place;
    g_autoptr(BvHead) solver = bv_head_new(wiring, trial->skull_ratio);
    for (int c = 0; c < N_CONTENDERS; c++) {
        BvLocalizeRequest request = {methods[c],
                                     {trial->filters, &time_s, 1, .skips_model = TRUE},
                                     .template = c == AI_LCMV || c == ABMC ? &template : NULL};
        g_autoptr(BvEstimate) found = bv_localize(solver, &request, NULL, error);
        if (!found)
            return FALSE;
        /* With two sources, either is a right answer. */
        outcome->errors_mm[c] =
            fmin(bv_vec3_distance(found->sources[0].position, drawn.place),
                 isnan(drawn.correlation)
                     ? NAN
                     : bv_vec3_distance(found->sources[0].position, drawn.rival_place));
    }
    return TRUE;
}

const BvContestRules bv_shirani_rules = {
    N_("Synthetic single responses, 8 to 25 mm under the contacts. They are simulated in one "
       "conductor and localised in another."),
    BV_HEAD_INTRACRANIAL,
    12,
    6,
    experiments,
    contenders,
    no_readings,
    run,
    published};
