#include "stimulation/session.h"

#include "base/error.h"
#include "signal/in-memory.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"
#include "simulate/grid-simulator.h"
#include "simulate/other-head.h"
#include "simulate/planting.h"
#include "stimulation/stimuli.h"

#define FEWEST_CONTACTS 8
#define DEPTH_MM 12.0
#define MOMENT_NAM 300.0
#define PULSES_PER_PAIR 5
#define AFTERMATH_S 1.5
/* Latencies scatter around one that is the pair's own. */
#define LATENCIES ((BvInterval){0.25, 0.55})
#define LATENCY_JITTER_S 0.1
#define RESPONSE_CHANCE 0.7
#define DISCHARGE_CHANCE 0.8
#define EARLY_MOMENT_NAM 200.0
#define EARLY_DEPTH_MM 8.0
#define PULSE_UV_MM 40000.0 /* the pulse is this much over the distance from each contact */
#define SATURATION_UV 4000.0

typedef struct {
    BvWiring *background;
    BvHead *head;
    const BvSessionPlan *plan;
    double rate_hz;
    GRand *random;
    BvMatrix *samples;
    GArray *truth;
    BvSession *session;
} Scene;

gboolean bv_session_check(const BvWiring *background, GError **error)
{
    return (background->head == BV_HEAD_INTRACRANIAL ||
            bv_fail(error, BV_ERROR_INPUT,
                    _("Stimulation needs an intracranial background, with its electrode file"))) &&
           bv_wiring_require(background, FEWEST_CONTACTS, _("Stimulation"), error);
}

BvVec3 bv_session_place(const BvWiring *background)
{
    BvVec3 middle = {0};
    for (int i = 0; i < background->n_electrodes; i++)
        middle = bv_vec3_add(middle, 1.0 / background->n_electrodes, background->contacts[i]);
    int contact = bv_contact_nearest(background, middle, -1);
    return bv_vec3_add(background->contacts[contact], DEPTH_MM,
                       bv_contact_inward(background, contact));
}

BvSessionSource bv_session_source(const BvWiring *background, BvVec3 place)
{
    BvVec3 nearest = background->contacts[bv_contact_nearest(background, place, -1)];
    return (BvSessionSource){place, bv_vec3_unit(bv_vec3_add(place, -1, nearest)), MOMENT_NAM,
                             BV_SHAPE_SPIKE_WAVE};
}

static BvMatrix *field_of(const Scene *scene, BvVec3 place, BvVec3 orientation, double moment_nam)
{
    g_autoptr(BvMatrix) potentials =
        bv_other_head_field(scene->head, scene->plan->seed, place,
                            bv_vec3_scale(bv_vec3_unit(orientation), moment_nam));
    return bv_wiring_record(scene->background, potentials->data);
}

static void add_wave(Scene *scene, const BvMatrix *field, int onset, double (*wave)(double since_s))
{
    for (int i = onset; i < MIN(onset + AFTERMATH_S * scene->rate_hz, scene->samples->cols); i++) {
        double value = wave((i - onset) / scene->rate_hz);
        for (int row = 0; row < field->rows; row++)
            BV_AT(scene->samples, row, i) += field->data[row] * value;
    }
}

/* As the amplifier's filters leave it. */
static double pulse(double since_s)
{
    return exp(-since_s / 0.002) - 0.3 * bv_bump(since_s - 0.006, 0.0015, 0.004);
}

static double polarisation(double since_s)
{
    return exp(-since_s / 0.2);
}

/* A sharp wave, N1, and a slow one, N2. */
static double early_response(double since_s)
{
    return bv_bump(since_s - 0.025, 0.006, 0.012) + 0.6 * bv_bump(since_s - 0.17, 0.05, 0.09);
}

static void add_stimulus(Scene *scene, int anode, int cathode, int onset)
{
    const BvWiring *wiring = scene->background;
    g_autoptr(BvMatrix) potentials = bv_matrix_new(2, wiring->n_electrodes);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        double to_anode = bv_vec3_distance(wiring->contacts[i], wiring->contacts[anode]),
               to_cathode = bv_vec3_distance(wiring->contacts[i], wiring->contacts[cathode]);
        if (i == anode || i == cathode)
            BV_AT(potentials, 1, i) = i == anode ? SATURATION_UV : -SATURATION_UV;
        else
            BV_AT(potentials, 0, i) =
                PULSE_UV_MM * (1 / MAX(to_anode, DEPTH_MM) - 1 / MAX(to_cathode, DEPTH_MM));
    }
    BvVec3 inward = bv_contact_inward(wiring, anode),
           between = bv_vec3_scale(
               bv_vec3_add(wiring->contacts[anode], 1, wiring->contacts[cathode]), 0.5);
    g_autoptr(BvMatrix) spread = bv_wiring_record(wiring, BV_ROW(potentials, 0)),
                        charge = bv_wiring_record(wiring, BV_ROW(potentials, 1)),
                        early = field_of(scene, bv_vec3_add(between, EARLY_DEPTH_MM, inward),
                                         inward, EARLY_MOMENT_NAM);
    add_wave(scene, spread, onset, pulse);
    add_wave(scene, charge, onset, polarisation);
    add_wave(scene, early, onset, early_response);
    BvStimulus stimulus = {
        onset / scene->rate_hz, {wiring->names[anode], wiring->names[cathode]}, TRUE};
    g_array_append_val(scene->session->stimuli, stimulus);
    g_autofree char *text = bv_stimulus_mark_text(&stimulus);
    bv_annotations_add(scene->truth, stimulus.time_s, 0, text);
}

static void add_event(Scene *scene, const BvSessionSource *source, const char *name, double peak_s,
                      GArray *times_s)
{
    BvVec3 at = source->place;
    double moment_nam = source->moment_nam * g_rand_double_range(scene->random, 0.75, 1.25);
    if (moment_nam == 0 || (peak_s + 0.5) * scene->rate_hz >= scene->samples->cols)
        return;
    g_autoptr(BvMatrix) field = field_of(scene, at, source->orientation, moment_nam);
    bv_simulate_discharge(scene->samples, scene->rate_hz, field->data, source->shape, peak_s);
    g_autofree char *text = bv_planted_text(name, at);
    bv_annotations_add(scene->truth, peak_s, 0, text);
    g_array_append_val(times_s, peak_s);
}

static void stimulate(Scene *scene)
{
    const BvSessionPlan *plan = scene->plan;
    const BvWiring *wiring = scene->background;
    GRand *random = scene->random;
    int anode = 0, cathode = 0;
    double latency_s = 0;
    for (int k = 0; ((k + 0.4) * plan->period_s + 1) * scene->rate_hz < scene->samples->cols; k++) {
        if (k % PULSES_PER_PAIR == 0) {
            anode = g_rand_int_range(random, 0, wiring->n_electrodes);
            cathode = bv_contact_nearest(wiring, wiring->contacts[anode], anode);
            latency_s = g_rand_double_range(random, LATENCIES.from_s, LATENCIES.to_s);
        }
        double time_s = (k + 0.4) * plan->period_s;
        add_stimulus(scene, MIN(anode, cathode), MAX(anode, cathode),
                     (int)lround(time_s * scene->rate_hz));
        if (g_rand_double(random) < RESPONSE_CHANCE)
            add_event(scene, &plan->response, "Planted response",
                      time_s + latency_s + LATENCY_JITTER_S * g_rand_double_range(random, -1, 1),
                      scene->session->responses);
        if (g_rand_double(random) < DISCHARGE_CHANCE)
            add_event(scene, &plan->discharge, "Planted discharge",
                      time_s + plan->period_s * g_rand_double_range(random, 0.6, 0.75),
                      scene->session->discharges);
    }
}

BvSession *bv_session_simulate(BvWiring *background, const BvSessionPlan *plan, GError **error)
{
    g_autoptr(BvHead) head = bv_head_new(background, BV_DEFAULT_SKULL_RATIO);

    if (plan->duration_s < plan->period_s)
        return bv_refuse(error, _("A stimulus every %g s needs at least as long a recording"),
                         plan->period_s);
    g_autoptr(BvMontage) leads = bv_montage_of_leads(background);
    BvMatrix *samples = bv_traces_read_matrix(leads, BV_NO_FILTERS, 0,
                                              (BvInterval){0, plan->duration_s}, NULL, error);
    if (!samples)
        return NULL;
    BvSession *session = g_new(BvSession, 1);
    *session = (BvSession){NULL, g_array_new(FALSE, FALSE, sizeof(BvStimulus)),
                           g_array_new(FALSE, FALSE, sizeof(double)),
                           g_array_new(FALSE, FALSE, sizeof(double))};
    g_autoptr(GRand) random = g_rand_new_with_seed(plan->seed);
    Scene scene = {background,           head,   plan, floor(background->rate_hz), random, samples,
                   bv_annotations_new(), session};
    stimulate(&scene);
    session->wiring = bv_wiring_in_memory(background, scene.rate_hz, samples, scene.truth);
    return session;
}

void bv_session_free(BvSession *session)
{
    bv_wiring_unref(session->wiring);
    g_array_unref(session->stimuli);
    g_array_unref(session->responses);
    g_array_unref(session->discharges);
    g_free(session);
}
