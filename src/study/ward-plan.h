/* The experiments of Ward et al. (1999), IEEE Trans. Biomed. Eng. 46:707, as a table. */
#pragma once

#include "epochs/epoch.h"
#include "simulate/simulator.h"

/* A dipole in the paper's coordinates. A tangential one points towards greater θ. */
typedef struct {
    double theta, phi, eccentricity;
    gboolean is_tangential;
} BvWardDipole;

BvVec3 bv_ward_place(BvWardDipole dipole);
BvVec3 bv_ward_orientation(BvWardDipole dipole);

/* What is planted and recorded. Cases with one scene share a prepared beamformer. */
typedef struct {
    BvWardDipole source;
    double magnitude; /* times the study's strength */
    int n_electrodes;
    gboolean is_spread; /* fewer than all electrodes lie far apart, and not close to the source */
    BvInput input;
} BvWardScene;

gboolean bv_ward_scene_equal(const BvWardScene *a, const BvWardScene *b);
gboolean bv_ward_scene_uses(const BvWardScene *scene, const char *electrode);

#define BV_WARD_N_SHAPES 2 /* BV_SHAPE_SPIKE, which is monophasic, and BV_SHAPE_BIPHASIC */
#define BV_WARD_BOTH_SHAPES (-1)

typedef struct {
    BvWardScene scene;
    int shape;
    BvWardDipole aim;
    gboolean searches; /* around the aim, with a free orientation; judged by the projection */
} BvWardCase;

/* One curve of an experiment. */
typedef struct {
    const char *id, *title;
    gboolean is_tangential, is_spread;
} BvWardVariant;

typedef enum {
    BV_WARD_EXAMPLE,
    BV_WARD_ELECTRODES,
    BV_WARD_MONTAGE,
    BV_WARD_SHAPE,
    BV_WARD_MAGNITUDE,
    BV_WARD_ECCENTRICITY,
    BV_WARD_POLAR,
    BV_WARD_AZIMUTH,
    BV_WARD_MISAIM_ECCENTRICITY,
    BV_WARD_MISAIM_POLAR,
    BV_WARD_MISAIM_AZIMUTH,
    BV_WARD_SEARCH,
    BV_WARD_N_EXPERIMENTS,
} BvWardExperimentId;

/* Its titles await gettext. */
typedef struct {
    const char *id, *title, *x_title;
    void (*vary)(BvWardCase *standard, double x);
    const BvWardVariant *variants; /* ends with a NULL id */
    int n_steps;
    double first, step;
    const BvChoice *x_names; /* if x is 0, 1, … and stands for these */
} BvWardExperiment;

extern const BvWardExperiment bv_ward_experiments[BV_WARD_N_EXPERIMENTS];

/* From ids with commas between them to a bit for each experiment. */
gboolean bv_ward_parse_experiments(const char *text, guint *chosen, GError **error);
#define BV_WARD_ALL_EXPERIMENTS ((1U << BV_WARD_N_EXPERIMENTS) - 1)

BvWardCase bv_ward_case(BvWardExperimentId id, int variant, double x);
