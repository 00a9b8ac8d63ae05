/* Trains the detector's classifier on healthy people's EEG with planted discharges and artefacts.
 */
#pragma once

#include "judge/classifier.h"
#include "simulate/simulator.h"

#define RATE_HZ BV_DETECTOR_RATE_HZ
#define N_FOLDS BV_N_NETWORKS

/* One real recording. A person's recordings share a fold. */
typedef struct {
    int fold;
    BvWiring *wiring;
    BvMatrix *potentials;
} Background;

/* Of Background: every FOLDER/background/SET/NAME.edf. */
GArray *backgrounds_read(const char *folder, int *n_people, GError **error);

typedef struct {
    double peak_s;
    double last_peak_s; /* later, in a polyspike */
    double weight;
} Planted;

/* A recording in the making, at RATE_HZ. */
typedef struct {
    GRand *random;
    int n;
    const char *names[BV_MOST_SENSORS + 1];
    BvVec3 sites[BV_MOST_SENSORS]; /* where the electrodes really are: a little off */
    BvSphere sphere;
    gboolean is_bipolar;
    BvMatrix *samples;
    double spreads[BV_MOST_SENSORS]; /* the background's RMS against the average reference */
    GArray *planted;
} Scene;

typedef enum {
    SCENE_TRAINING,
    SCENE_QUIET,  /* a whole recording, untouched */
    SCENE_SPIKES, /* with a few spikes of 5 times the background's RMS */
    SCENE_VARIED, /* with any kind of discharge */
    N_SCENE_KINDS
} SceneKind;

Scene *scene_new(const Background *background, SceneKind kind, GRand *random);
void scene_free(Scene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scene, scene_free)
BvWiring *scene_wiring(const Scene *scene);
/* Scales a field so that it reaches `level` times the background's RMS at its best electrode. */
void scene_set_level(const Scene *scene, double *field, double level);
/* Adds a dipole's potentials to `field`. */
void scene_add_dipole(const Scene *scene, BvVec3 place, BvVec3 moment, double *field);
/* Adds field × wave from sample `first` on. */
void scene_add(Scene *scene, const double *field, const double *wave, int first, int count);

void plant_spikes(Scene *scene);
void plant_discharges(Scene *scene);
void add_slowing(Scene *scene);
void add_artefacts(Scene *scene);

/* The order in which arguments are evaluated is the compiler's choice, so a statement makes at
 * most one of these calls. */
static inline double between(const Scene *scene, double low, double high)
{
    return g_rand_double_range(scene->random, low, high);
}

static inline double log_between(const Scene *scene, double low, double high)
{
    return exp(between(scene, log(low), log(high)));
}

static inline gboolean chance(const Scene *scene, double share)
{
    return g_rand_double(scene->random) < share;
}

static inline int any_of(const Scene *scene, int count)
{
    return g_rand_int_range(scene->random, 0, count);
}

static inline double scene_seconds(const Scene *scene)
{
    return (double)scene->samples->cols / RATE_HZ;
}

/* Under the electrodes, or a little below them. */
BvVec3 random_way(const Scene *scene);

/* A peak of `size` at `at_s`. Pointedness is the exponent: 2 is a Gaussian and 1 a cusp. */
typedef struct {
    double size, at_s, rise_s, fall_s, exponent;
} Bump;
void scene_add_bump(Scene *scene, const double *field, Bump bump);

typedef struct {
    float features[BV_N_FEATURES];
    float weight; /* 0 if it is neither clearly a discharge nor clearly not */
    gboolean is_discharge;
    double time_s;
} Example;

/* What one scene gave. */
typedef struct {
    SceneKind kind;
    int fold;
    double seconds;
    GArray *examples, *planted;
} Lesson;

/* Of Lesson. */
GArray *lessons_make(const GArray *backgrounds, guint32 seed);

/* From the training lessons outside `fold`, blind to the families whose bits `left_out` has. */
void network_fit(BvNetwork *network, const GArray *lessons, int fold, int left_out, guint32 seed);
