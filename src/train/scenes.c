#include "train/scene.h"

#include "dsp/filter.h"
#include "recording/electrodes/sites.h"

#define SITE_ERROR 0.05 /* radians: about 4 mm */
#define BUMP_REACH 6
#define INVERTED_SHARE 0.12 /* some files have the wrong sign, so it must stay mere evidence */

static const char *const banana[][6] = {{"Fp1", "F7", "T3", "T5", "O1"},
                                        {"Fp2", "F8", "T4", "T6", "O2"},
                                        {"Fp1", "F3", "C3", "P3", "O1"},
                                        {"Fp2", "F4", "C4", "P4", "O2"},
                                        {"Fz", "Cz", "Pz"}};

static int find(const BvScene *scene, const char *name)
{
    for (int i = 0; i < scene->n; i++)
        if (bv_site_same(scene->names[i], name))
            return i;
    return -1;
}

static void add_electrode(BvScene *scene, const char *name)
{
    if (bv_site_find(name) && find(scene, name) < 0)
        scene->names[scene->n++] = name;
}

/* The 10-20 system, with or without its midline; in training also bipolar, thinned or extended. */
static void choose_electrodes(BvScene *scene, const BvWiring *wiring, gboolean is_training)
{
    gboolean has_midline = chance(scene, 0.7);
    for (int k = 0; k < BV_N_TEN_TWENTY; k++)
        if (bv_wiring_find_site(wiring, bv_ten_twenty[k]) >= 0 &&
            (has_midline || !g_str_has_suffix(bv_ten_twenty[k], "z")))
            add_electrode(scene, bv_ten_twenty[k]);
    double layout = is_training ? between(scene, 0, 1) : 1;
    if (layout < 0.12) {
        scene->is_bipolar = scene->n == BV_N_TEN_TWENTY - (has_midline ? 0 : 3);
    } else if (layout < 0.25) {
        for (int wanted = BV_FEWEST_SENSORS + any_of(scene, 8); scene->n > wanted; scene->n--)
            scene->names[any_of(scene, scene->n)] = scene->names[scene->n - 1];
    } else if (layout < 0.55) {
        for (int tries = any_of(scene, 48); tries > 0; tries--)
            add_electrode(scene, wiring->names[any_of(scene, wiring->n_electrodes)]);
    }
    scene->names[scene->n] = NULL;
}

/* A moment that is labelled: a discharge, or one that is reviewed. */
static double labelled_moment(const BvScene *scene, const BvExcerpt *excerpt)
{
    const GArray *peaks_s = excerpt->discharges_s;
    if (peaks_s->len > 0 && (excerpt->reviewed_s == 0 || chance(scene, 0.5)))
        return g_array_index(peaks_s, double, any_of(scene, (int)peaks_s->len));
    double time_s = 0;
    for (int tries = 0; tries < 100; tries++) {
        time_s = between(scene, excerpt->interval.from_s, excerpt->interval.to_s);
        if (bv_labelled_is_reviewed(excerpt->labelled, time_s) ||
            bv_times_near(excerpt->labelled->mimics_s, time_s, 2))
            break;
    }
    return time_s;
}

/* Played faster or slower, a person's rhythms stand in for other people's. Some scenes are as short
 * as the clips that are passed between readers. */
static void take_background(BvScene *scene, const BvExcerpt *excerpt, BvSceneKind kind)
{
    double speed = kind == BV_SCENE_TRAINING ? log_between(scene, 0.8, 1.25) : 1;
    double seconds =
        kind == BV_SCENE_TRAINING && chance(scene, 0.25) ? between(scene, 8, 20) : BV_SCENE_S;
    g_autoptr(BvResampler) resampler = bv_detector_resampler(excerpt->rate_hz * speed);
    double room = excerpt->potentials->cols - 2 * resampler->reach - 2;
    int length = (int)MIN(seconds * RATE_HZ, room / resampler->step);
    double middle = (labelled_moment(scene, excerpt) - excerpt->interval.from_s) * excerpt->rate_hz,
           span = length * resampler->step;
    middle -= span * between(scene, 0.2, 0.8);
    double offset = resampler->reach + CLAMP(middle, 0, room - span);
    scene->clock = (BvSceneClock){excerpt->interval.from_s + offset / excerpt->rate_hz, speed};
    scene->samples = bv_matrix_new(scene->n, length);
    for (int i = 0; i < scene->n; i++) {
        int row = bv_wiring_find(excerpt->sensors->wiring, scene->names[i]);
        bv_resample(resampler, BV_ROW(excerpt->potentials, row), offset, BV_ROW(scene->samples, i),
                    length);
    }
    for (guint i = 0; i < excerpt->discharges_s->len; i++) {
        double time_s =
            (g_array_index(excerpt->discharges_s, double, i) - scene->clock.start_s) / speed;
        if (time_s > 0 && time_s < scene_seconds(scene))
            g_array_append_val(scene->planted, bv_planted_real(time_s));
    }
    bv_scene_share_weight(scene, 0);
}

static void measure_spreads(BvScene *scene)
{
    bv_matrix_centre_columns(scene->samples);
    int length = scene->samples->cols;
    for (int i = 0; i < scene->n; i++) {
        const double *row = BV_ROW(scene->samples, i);
        scene->spreads[i] = sqrt(bv_dot(length, row, row) / length);
    }
}

static void limit_band(BvScene *scene, BvFilterSettings settings)
{
    BvFilter filter = bv_filter_design(settings, RATE_HZ);
    for (int i = 0; i < scene->n; i++)
        bv_filter_apply(&filter, BV_ROW(scene->samples, i), scene->samples->cols);
}

static void reverse(BvScene *scene)
{
    BvMatrix *samples = scene->samples;
    for (int i = 0; i < samples->rows; i++) {
        for (double *a = BV_ROW(samples, i), *b = a + samples->cols - 1; a < b; a++, b--) {
            double kept = *a;
            *a = *b;
            *b = kept;
        }
    }
    scene->clock = (BvSceneClock){scene->clock.start_s + scene->clock.speed * scene_seconds(scene),
                                  -scene->clock.speed};
}

static void invert(BvScene *scene)
{
    for (int i = 0; i < scene->n; i++)
        bv_matrix_scale_row(scene->samples, i, -1);
}

/* Only from the same fold, so that no network is trained on a patient that it is tested on. */
static void transplant_any(BvScene *scene, const BvCorpus *corpus, int fold)
{
    const BvExcerpt *donor = NULL;
    double total = 0;
    for (guint i = 0; i < corpus->excerpts->len; i++) {
        const BvExcerpt *other = BV_EXCERPT(corpus, i);
        if (other->fold != fold || other->discharges_s->len == 0)
            continue;
        total += other->share;
        donor = chance(scene, other->share / total) ? other : donor;
    }
    if (donor)
        bv_scene_transplant(scene, donor);
}

static void plant_for_training(BvScene *scene, const BvCorpus *corpus, int fold)
{
    if (chance(scene, 0.2))
        reverse(scene);
    if (chance(scene, 0.3))
        invert(scene);
    if (chance(scene, 0.3)) {
        bv_scene_add_slowing(scene);
        measure_spreads(scene);
    }
    if (chance(scene, 0.35))
        transplant_any(scene, corpus, fold);
    for (int sources = any_of(scene, 3); sources >= 0; sources--)
        if (scene->planted->len < 12 && chance(scene, 0.55))
            bv_scene_plant_discharges(scene);
}

static void fill_for_training(BvScene *scene, const BvCorpus *corpus, const BvExcerpt *excerpt)
{
    if (scene->planted->len == 0)
        plant_for_training(scene, corpus, excerpt->fold);
    if (chance(scene, 0.7))
        bv_scene_add_artefacts(scene);
    if (chance(scene, 0.2))
        limit_band(scene, (BvFilterSettings){0, between(scene, 25, 45)});
    if (chance(scene, INVERTED_SHARE))
        invert(scene);
}

BvScene *bv_scene_new(const BvCorpus *corpus, const BvExcerpt *excerpt, BvSceneKind kind,
                      GRand *random)
{
    g_autofree BvScene *scene = g_new0(BvScene, 1);
    scene->random = random;
    choose_electrodes(scene, excerpt->sensors->wiring, kind == BV_SCENE_TRAINING);
    if (scene->n < BV_FEWEST_SENSORS)
        return NULL;
    scene->planted = g_array_new(FALSE, FALSE, sizeof(BvPlanted));
    scene->sphere = bv_sphere_new(log_between(scene, 15, 90));
    for (int i = 0; i < scene->n; i++)
        scene->sites[i] = bv_vec3_unit(bv_vec3_add(bv_site_find(scene->names[i])->direction,
                                                   SITE_ERROR, bv_random_direction(random)));
    take_background(scene, excerpt, kind);
    measure_spreads(scene);
    if (kind == BV_SCENE_TRAINING)
        fill_for_training(scene, corpus, excerpt);
    else if (kind == BV_SCENE_SPIKES)
        bv_scene_plant_spikes(scene);
    else if (kind == BV_SCENE_VARIED)
        bv_scene_plant_discharges(scene);
    else
        transplant_any(scene, corpus, excerpt->fold);
    return g_steal_pointer(&scene);
}

void bv_scene_free(BvScene *scene)
{
    bv_matrix_free(scene->samples);
    g_array_unref(scene->planted);
    g_free(scene);
}

static BvRecording *record_bipolar(const BvScene *scene)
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

BvWiring *bv_scene_wiring(const BvScene *scene)
{
    g_autoptr(BvRecording) recording =
        scene->is_bipolar ? record_bipolar(scene)
                          : bv_recording_new_synthetic("", scene->names, RATE_HZ,
                                                       bv_matrix_copy(scene->samples), NULL);
    return bv_wiring_new(recording, NULL);
}

void bv_scene_set_level(const BvScene *scene, double *field, double level)
{
    double mean = bv_mean(scene->n, field), most = 0;
    for (int i = 0; i < scene->n; i++)
        most = MAX(most, fabs(field[i] - mean) / scene->spreads[i]);
    for (int i = 0; i < scene->n; i++)
        field[i] *= level / most;
}

void bv_scene_add_dipole(const BvScene *scene, BvVec3 place, BvVec3 moment, double *field)
{
    g_autoptr(BvMatrix) lead_field = bv_sphere_lead_field(&scene->sphere, scene->sites, scene->n,
                                                          bv_place_limit(place, 77)),
                        along = bv_lead_field_along(lead_field, moment);
    bv_axpy(scene->n, 1, along->data, field);
}

void bv_scene_add(BvScene *scene, const double *field, const double *wave, int first, int count)
{
    int from = MAX(first, 0), to = MIN(first + count, scene->samples->cols);
    for (int i = 0; from < to && i < scene->n; i++)
        bv_axpy(to - from, field[i], wave + from - first, BV_ROW(scene->samples, i) + from);
}

void bv_scene_add_bump(BvScene *scene, const double *field, BvBump bump)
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
    bv_scene_add(scene, field, wave, first, count);
}

BvVec3 bv_scene_random_way(const BvScene *scene)
{
    double height = between(scene, -0.25, 1);
    return bv_vec3_from_angles(bv_degrees(acos(height)), between(scene, 0, 360));
}
