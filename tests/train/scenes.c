#include "train.h"

#include "dsp/filter.h"
#include "recording/electrodes/sites.h"

#define SCENE_S 44
#define SITE_ERROR 0.05 /* radians: about 4 mm */
#define BUMP_REACH 6

static const char *const banana[][6] = {{"Fp1", "F7", "T3", "T5", "O1"},
                                        {"Fp2", "F8", "T4", "T6", "O2"},
                                        {"Fp1", "F3", "C3", "P3", "O1"},
                                        {"Fp2", "F4", "C4", "P4", "O2"},
                                        {"Fz", "Cz", "Pz"}};

static int find(const Scene *scene, const char *name)
{
    for (int i = 0; i < scene->n; i++)
        if (bv_site_same(scene->names[i], name))
            return i;
    return -1;
}

/* The 10-20 system, with or without its midline; in training also bipolar, thinned or extended. */
static void choose_electrodes(Scene *scene, const BvWiring *wiring, gboolean is_training)
{
    gboolean has_midline = is_training && chance(scene, 0.55);
    for (int k = 0; k < BV_N_TEN_TWENTY; k++)
        if (has_midline || !g_str_has_suffix(bv_ten_twenty[k], "z"))
            scene->names[scene->n++] = bv_ten_twenty[k];
    double layout = is_training ? between(scene, 0, 1) : 1;
    if (layout < 0.15) {
        scene->is_bipolar = TRUE;
    } else if (layout < 0.35) {
        for (int wanted = BV_FEWEST_SENSORS + any_of(scene, 8); scene->n > wanted; scene->n--)
            scene->names[any_of(scene, scene->n)] = scene->names[scene->n - 1];
    } else if (layout < 0.55) {
        for (int tries = any_of(scene, 24); tries > 0 && scene->n < BV_MOST_SENSORS; tries--) {
            const char *name = wiring->names[any_of(scene, wiring->n_electrodes)];
            if (find(scene, name) < 0)
                scene->names[scene->n++] = name;
        }
    }
    scene->names[scene->n] = NULL;
}

/* Played faster or slower, a person's rhythms stand in for other people's. */
static void take_background(Scene *scene, const Background *background, SceneKind kind)
{
    double speed = kind == SCENE_TRAINING ? log_between(scene, 0.78, 1.2) : 1;
    g_autoptr(BvResampler) resampler = bv_detector_resampler(background->wiring->rate_hz * speed);
    double room = background->potentials->cols - 2 * resampler->reach - 2;
    int length = kind == SCENE_QUIET ? (int)(room / resampler->step) : SCENE_S * RATE_HZ;
    double offset = resampler->reach + between(scene, 0, room - length * resampler->step);
    scene->samples = bv_matrix_new(scene->n, length);
    for (int i = 0; i < scene->n; i++) {
        int row = bv_wiring_find(background->wiring, scene->names[i]);
        bv_resample(resampler, BV_ROW(background->potentials, row), offset,
                    BV_ROW(scene->samples, i), length);
    }
}

static void measure_spreads(Scene *scene)
{
    bv_matrix_centre_columns(scene->samples);
    int length = scene->samples->cols;
    for (int i = 0; i < scene->n; i++) {
        const double *row = BV_ROW(scene->samples, i);
        scene->spreads[i] = sqrt(bv_dot(length, row, row) / length);
    }
}

static void limit_band(Scene *scene, BvFilterSettings settings)
{
    BvFilter filter = bv_filter_design(settings, RATE_HZ);
    for (int i = 0; i < scene->n; i++)
        bv_filter_apply(&filter, BV_ROW(scene->samples, i), scene->samples->cols);
}

static void reverse(BvMatrix *samples)
{
    for (int i = 0; i < samples->rows; i++) {
        for (double *a = BV_ROW(samples, i), *b = a + samples->cols - 1; a < b; a++, b--) {
            double kept = *a;
            *a = *b;
            *b = kept;
        }
    }
}

static void fill_for_training(Scene *scene)
{
    if (chance(scene, 0.3))
        reverse(scene->samples);
    if (chance(scene, 0.4)) {
        add_slowing(scene);
        measure_spreads(scene);
    }
    for (int sources = any_of(scene, 3); sources >= 0; sources--)
        if (scene->planted->len < 12 && chance(scene, 0.75))
            plant_discharges(scene);
    add_artefacts(scene);
    if (chance(scene, 0.2))
        limit_band(scene, (BvFilterSettings){0, between(scene, 25, 45)});
}

Scene *scene_new(const Background *background, SceneKind kind, GRand *random)
{
    Scene *scene = g_new0(Scene, 1);
    scene->random = random;
    scene->planted = g_array_new(FALSE, FALSE, sizeof(Planted));
    scene->sphere = bv_sphere_new(log_between(scene, 15, 90));
    choose_electrodes(scene, background->wiring, kind == SCENE_TRAINING);
    for (int i = 0; i < scene->n; i++)
        scene->sites[i] = bv_vec3_unit(bv_vec3_add(bv_site_find(scene->names[i])->direction,
                                                   SITE_ERROR, bv_random_direction(random)));
    take_background(scene, background, kind);
    measure_spreads(scene);
    if (kind == SCENE_TRAINING)
        fill_for_training(scene);
    else if (kind == SCENE_SPIKES)
        plant_spikes(scene);
    else if (kind == SCENE_VARIED)
        plant_discharges(scene);
    return scene;
}

void scene_free(Scene *scene)
{
    bv_matrix_free(scene->samples);
    g_array_unref(scene->planted);
    g_free(scene);
}

static BvRecording *record_bipolar(const Scene *scene)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    g_autoptr(BvMatrix) pairs = bv_matrix_new(BV_MOST_SENSORS, scene->n);
    for (gsize chain = 0; chain < G_N_ELEMENTS(banana); chain++) {
        for (const char *const *name = banana[chain]; name[1] && find(scene, *name) >= 0; name++) {
            BV_AT(pairs, labels->len, find(scene, name[0])) = 1;
            BV_AT(pairs, labels->len, find(scene, name[1])) = -1;
            g_ptr_array_add(labels, g_strdup_printf("%s-%s", name[0], name[1]));
        }
    }
    g_autoptr(BvMatrix) used = bv_matrix_slice(pairs, 0, (int)labels->len, 0, scene->n);
    return bv_recording_new_synthetic("", (const char *const *)labels->pdata, RATE_HZ,
                                      bv_matrix_ab(used, scene->samples), NULL);
}

BvWiring *scene_wiring(const Scene *scene)
{
    g_autoptr(BvRecording) recording =
        scene->is_bipolar ? record_bipolar(scene)
                          : bv_recording_new_synthetic("", scene->names, RATE_HZ,
                                                       bv_matrix_copy(scene->samples), NULL);
    return bv_wiring_new(recording, NULL);
}

void scene_set_level(const Scene *scene, double *field, double level)
{
    double mean = bv_mean(scene->n, field), most = 0;
    for (int i = 0; i < scene->n; i++)
        most = MAX(most, fabs(field[i] - mean) / scene->spreads[i]);
    for (int i = 0; i < scene->n; i++)
        field[i] *= level / most;
}

void scene_add_dipole(const Scene *scene, BvVec3 place, BvVec3 moment, double *field)
{
    g_autoptr(BvMatrix) lead_field = bv_sphere_lead_field(&scene->sphere, scene->sites, scene->n,
                                                          bv_place_limit(place, 77)),
                        along = bv_lead_field_along(lead_field, moment);
    bv_axpy(scene->n, 1, along->data, field);
}

void scene_add(Scene *scene, const double *field, const double *wave, int first, int count)
{
    int from = MAX(first, 0), to = MIN(first + count, scene->samples->cols);
    for (int i = 0; from < to && i < scene->n; i++)
        bv_axpy(to - from, field[i], wave + from - first, BV_ROW(scene->samples, i) + from);
}

void scene_add_bump(Scene *scene, const double *field, Bump bump)
{
    double reach = BUMP_REACH * 2 / bump.exponent;
    int first = (int)floor((bump.at_s - reach * bump.rise_s) * RATE_HZ),
        count = (int)(reach * (bump.rise_s + bump.fall_s) * RATE_HZ) + 3;
    g_autofree double *wave = g_new(double, count);
    for (int k = 0; k < count; k++) {
        double since_s = (double)(first + k) / RATE_HZ - bump.at_s;
        double away = fabs(since_s) / (since_s < 0 ? bump.rise_s : bump.fall_s);
        wave[k] = bump.size * exp(-pow(away, bump.exponent) / bump.exponent);
    }
    scene_add(scene, field, wave, first, count);
}

BvVec3 random_way(const Scene *scene)
{
    double height = between(scene, -0.25, 1);
    return bv_vec3_from_angles(bv_degrees(acos(height)), between(scene, 0, 360));
}
