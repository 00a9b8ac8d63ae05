/* A scene is a stretch of a real person's EEG, in another layout and at another speed, with planted
 * discharges and artefacts. Only train/ includes this. */
#pragma once

#include "simulate/simulator.h"
#include "train/excerpts.h"

#define RATE_HZ BV_DETECTOR_RATE_HZ
#define BV_SCENE_S 44

typedef struct {
    double peak_s;
    double last_peak_s; /* later, in a polyspike */
    double weight;
    gboolean is_real; /* so its time is less exact, and its waves last longer */
} BvPlanted;

#define bv_planted_real(peak_s) ((BvPlanted){peak_s, peak_s, 1, TRUE})

/* A scene's time t was recorded at start_s + speed · t. */
typedef struct {
    double start_s, speed;
} BvSceneClock;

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
    BvSceneClock clock;
} BvScene;

typedef enum {
    BV_SCENE_TRAINING,
    BV_SCENE_RECORDED,    /* no scene, but the excerpt as it is */
    BV_SCENE_SPIKES,      /* with a few spikes of 5 times the background's RMS */
    BV_SCENE_VARIED,      /* with any kind of discharge */
    BV_SCENE_TRANSPLANTS, /* with those of a patient from the same fold */
    BV_N_SCENE_KINDS
} BvSceneKind;

/* NULL if the excerpt has too few electrodes at named sites. */
BvScene *bv_scene_new(const BvCorpus *corpus, const BvExcerpt *excerpt, BvSceneKind kind,
                      GRand *random);
void bv_scene_free(BvScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvScene, bv_scene_free)
BvWiring *bv_scene_wiring(const BvScene *scene);
/* Scales a field so that it reaches `level` times the background's RMS at its best electrode. */
void bv_scene_set_level(const BvScene *scene, double *field, double level);
/* Adds a dipole's potentials to `field`. */
void bv_scene_add_dipole(const BvScene *scene, BvVec3 place, BvVec3 moment, double *field);
/* Adds field × wave from sample `first` on. */
void bv_scene_add(BvScene *scene, const double *field, const double *wave, int first, int count);

/* Of double: times that are clear of the discharges so far; at random, or in a periodic run. */
GArray *bv_scene_scatter(const BvScene *scene, int count);
GArray *bv_scene_run(const BvScene *scene, double period_s, double length_s);
/* The discharges from `first` on are one source's, which weighs no more for having many. */
void bv_scene_share_weight(BvScene *scene, guint first);

void bv_scene_transplant(BvScene *scene, const BvExcerpt *donor);
void bv_scene_plant_spikes(BvScene *scene);
void bv_scene_plant_discharges(BvScene *scene);
void bv_scene_add_slowing(BvScene *scene);
void bv_scene_add_artefacts(BvScene *scene);

/* The order in which arguments are evaluated is the compiler's choice, so a statement makes at
 * most one of these calls. */
static inline double between(const BvScene *scene, double low, double high)
{
    return g_rand_double_range(scene->random, low, high);
}

static inline double log_between(const BvScene *scene, double low, double high)
{
    return exp(between(scene, log(low), log(high)));
}

static inline gboolean chance(const BvScene *scene, double share)
{
    return g_rand_double(scene->random) < share;
}

static inline int any_of(const BvScene *scene, int count)
{
    return g_rand_int_range(scene->random, 0, count);
}

static inline double scene_seconds(const BvScene *scene)
{
    return (double)scene->samples->cols / RATE_HZ;
}

/* Under the electrodes, or a little below them. */
BvVec3 bv_scene_random_way(const BvScene *scene);

/* A peak of `size` at `at_s`. Pointedness is the exponent: 2 is a Gaussian and 1 a cusp. */
typedef struct {
    double size, at_s, rise_s, fall_s, exponent;
} BvBump;
void bv_scene_add_bump(BvScene *scene, const double *field, BvBump bump);
