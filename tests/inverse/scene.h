/* Simulated scalp EEG that a test or benchmark can plant sources in, spoil, and then open. */
#pragma once

#include "inverse/beamformer/verdict.h"
#include "signal/traces.h"
#include "simulate/simulator.h"

#include <stdio.h>
#include <string.h>

#define SCENE_MOST_SITES 1024
#define SCENE_TEN_TWENTY "Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2"
#define SCENE_32 SCENE_TEN_TWENTY " AF3 AF4 FC5 FC1 FC2 FC6 CP5 CP1 CP2 CP6 PO3 PO4 Oz"
#define SCENE_64                                                                                 \
    SCENE_32 " Fpz AF7 AFz AF8 F5 F1 F2 F6 FT7 FC3 FCz FC4 FT8 C5 C1 C2 C6 TP7 CP3 CPz CP4 TP8 " \
             "P5 P1 P2 P6 PO7 POz PO8 T9 T10 Iz"

typedef struct {
    GStrv names;
    BvVec3 sites[SCENE_MOST_SITES];
    double rate_hz;
    BvSphere sphere;
    BvMatrix *samples;
} Scene;

typedef struct {
    BvVec3 place, moment; /* mm, and nA·m at the peak */
    BvShape shape;
} Dipole;

/* Ward's place, pointing inwards; and one under T3 with a slow wave. */
static const Dipole deep_dipole = {{23, 23, 32}, {-200, -200, -283}, BV_SHAPE_SPIKE};
static const Dipole temporal_dipole = {{-58, 14, 4}, {780, -210, 255}, BV_SHAPE_SPIKE_WAVE};

/* `names` are separated by spaces. Seed 0 gives silence. */
static inline Scene *scene_new(const char *names, double rate_hz, double duration_s, guint32 seed)
{
    Scene *scene = g_new0(Scene, 1);
    scene->names = g_strsplit(names, " ", -1);
    scene->rate_hz = rate_hz;
    scene->sphere = bv_sphere_new(BV_DEFAULT_SKULL_RATIO);
    int n = (int)g_strv_length(scene->names), count = (int)lround(duration_s * rate_hz);
    for (int i = 0; i < n; i++)
        scene->sites[i] = bv_site_find(scene->names[i])->direction;
    scene->samples = seed ? bv_simulate_background(scene->sites, n, rate_hz, count, seed)
                          : bv_matrix_new(n, count);
    return scene;
}

/* The 64 usual sites, and a spiral of others among them, named E65, E66, … */
static inline Scene *scene_new_dense(int count, double rate_hz, double duration_s, guint32 seed)
{
    const double lowest_z = -0.35, golden_degrees = 137.50776;
    Scene *scene = scene_new(SCENE_64, rate_hz, 1, 0);
    int named = scene->samples->rows;
    scene->names = g_renew(char *, scene->names, count + 1);
    scene->names[count] = NULL;
    for (int i = named; i < count; i++) {
        double z = 1 - (1 - lowest_z) * (i - named + 1) / (count - named);
        scene->names[i] = g_strdup_printf("E%d", i + 1);
        scene->sites[i] = bv_vec3_from_angles(bv_degrees(acos(z)), i * golden_degrees);
    }
    bv_matrix_free(scene->samples);
    scene->samples = bv_simulate_background(scene->sites, count, rate_hz,
                                            (int)lround(duration_s * rate_hz), seed);
    return scene;
}

static inline void scene_free(Scene *scene)
{
    g_strfreev(scene->names);
    bv_matrix_free(scene->samples);
    g_free(scene);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scene, scene_free)

static inline double *scene_row(const Scene *scene, const char *name)
{
    int row = 0;
    while (!g_str_equal(scene->names[row], name))
        row++;
    return BV_ROW(scene->samples, row);
}

static inline BvMatrix *scene_field(const Scene *scene, Dipole dipole)
{
    g_autoptr(BvMatrix) lead_field =
        bv_sphere_lead_field(&scene->sphere, scene->sites, scene->samples->rows, dipole.place);
    return bv_lead_field_along(lead_field, dipole.moment);
}

static inline void scene_plant(Scene *scene, Dipole dipole, double time_s)
{
    g_autoptr(BvMatrix) field = scene_field(scene, dipole);
    bv_simulate_discharge(scene->samples, scene->rate_hz, field->data, dipole.shape, time_s);
}

/* An electrode's jump of `size_uv`, which decays in 100 ms. */
static inline void scene_pop(Scene *scene, const char *name, double time_s, double size_uv)
{
    int first = (int)lround(time_s * scene->rate_hz);
    for (int i = first; i < scene->samples->cols; i++)
        scene_row(scene, name)[i] += size_uv * exp((first - i) / (0.1 * scene->rate_hz));
}

/* One channel, or all if `name` is NULL. */
static inline void scene_flatten(Scene *scene, const char *name, BvInterval interval)
{
    for (int row = 0; scene->names[row]; row++)
        for (int i = 0; i < scene->samples->cols; i++)
            if ((!name || g_str_equal(name, scene->names[row])) &&
                bv_interval_holds(interval, i / scene->rate_hz))
                BV_AT(scene->samples, row, i) = 0;
}

/* The times at which the Fp electrodes stand furthest above the vertex. */
static inline GArray *scene_blinks(const Scene *scene)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    const double *fp1 = scene_row(scene, "Fp1"), *cz = scene_row(scene, "Cz");
    for (int i = 0, peak = -1; i < scene->samples->cols; i++) {
        if (fp1[i] - cz[i] > 80 && (peak < 0 || fp1[i] - cz[i] > fp1[peak] - cz[peak]))
            peak = i;
        if (peak >= 0 && i - peak > scene->rate_hz / 2) {
            g_array_append_val(times, (double){peak / scene->rate_hz});
            peak = -1;
        }
    }
    return times;
}

/* Takes `samples`. */
static inline BvWiring *wiring_of(GStrv labels, double rate_hz, BvMatrix *samples)
{
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic("Scene", (const char *const *)labels, rate_hz, samples, NULL);
    return bv_wiring_new(recording, NULL);
}

static inline BvWiring *scene_wiring(const Scene *scene)
{
    return wiring_of(scene->names, scene->rate_hz, bv_matrix_copy(scene->samples));
}

/* As a file that holds only the double banana. */
static inline BvWiring *scene_bipolar_wiring(const Scene *scene)
{
    g_auto(GStrv) labels = g_strsplit("Fp1-F7 F7-T3 T3-T5 T5-O1 Fp2-F8 F8-T4 T4-T6 T6-O2 Fp1-F3 "
                                      "F3-C3 C3-P3 P3-O1 Fp2-F4 F4-C4 C4-P4 P4-O2 Fz-Cz Cz-Pz",
                                      " ", -1);
    BvMatrix *samples = bv_matrix_new((int)g_strv_length(labels), scene->samples->cols);
    for (int row = 0; row < samples->rows; row++) {
        g_auto(GStrv) pair = g_strsplit(labels[row], "-", 2);
        bv_axpy(samples->cols, 1, scene_row(scene, pair[0]), BV_ROW(samples, row));
        bv_axpy(samples->cols, -1, scene_row(scene, pair[1]), BV_ROW(samples, row));
    }
    return wiring_of(labels, scene->rate_hz, samples);
}

#define SCENE_NOTE_BYTES 16

static inline void write_edf_header(FILE *file, const Scene *scene, int n_records, gboolean has_gap)
{
    int n = scene->samples->rows;
    g_autofree char *rate = g_strdup_printf("%.0f", scene->rate_hz);
    const struct {
        int width;
        const char *signal, *notes;
    } columns[] = {{80, "", ""},       {8, "uV", ""},           {8, "-3276.8", "-1"},
                   {8, "3276.7", "1"}, {8, "-32768", "-32768"}, {8, "32767", "32767"},
                   {80, "", ""},       {8, rate, "8"},          {32, "", ""}};
    fprintf(file, "%-8s%-80s%-80s01.01.8500.00.00%-8d%-44s%-8d%-8d%-4d", "0", "X X X X",
            "Startdate X X X X", 256 * (n + 2), has_gap ? "EDF+D" : "EDF+C", n_records, 1, n + 1);
    for (int i = 0; i <= n; i++)
        fprintf(file, "%-16s", i < n ? scene->names[i] : "EDF Annotations");
    for (gsize c = 0; c < G_N_ELEMENTS(columns); c++)
        for (int i = 0; i <= n; i++)
            fprintf(file, "%-*s", columns[c].width, i < n ? columns[c].signal : columns[c].notes);
}

/* EDF+ of `n_records` seconds, repeating the scene as needed. Nothing is recorded in `gap`, whose
 * ends are whole seconds; the scene resumes after it. */
static inline void scene_write_edf(const Scene *scene, const char *path, int n_records,
                                   BvInterval gap)
{
    FILE *file = fopen(path, "wb");
    g_assert(file);
    write_edf_header(file, scene, n_records, bv_interval_length(gap) > 0);
    int rate = (int)scene->rate_hz, n = scene->samples->rows * rate;
    g_autofree gint16 *record = g_new(gint16, n);
    for (int second = 0; second < n_records; second++) {
        const double *first = scene->samples->data + (gsize)second * rate % scene->samples->cols;
        for (int row = 0; row < scene->samples->rows; row++)
            for (int i = 0; i < rate; i++)
                record[row * rate + i] =
                    GINT16_TO_LE((gint16)lrint(10 * first[row * scene->samples->cols + i]));
        char note[SCENE_NOTE_BYTES] = {0};
        g_snprintf(note, sizeof note, "+%.0f\x14\x14",
                   second + (second >= gap.from_s ? bv_interval_length(gap) : 0));
        fwrite(record, sizeof *record, n, file);
        fwrite(note, 1, sizeof note, file);
    }
    if (ferror(file) || fclose(file) != 0)
        g_error("Cannot write %s", path);
}

static inline BvWiring *wiring_open(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvRecording) recording = bv_recording_open(path, NULL, &error);
    g_assert_no_error(error);
    return bv_wiring_new(recording, NULL);
}

/* Valid to the end of the block that it is made in. */
#define click_at(time_s) ((BvEpochRequest){BV_USUAL_FILTERS, &(double){time_s}, 1})

static inline BvBeamformer *try_prepare(BvWiring *wiring, BvEpochRequest request, GError **error)
{
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    return bv_beamformer_new(head, &request, NULL, error);
}

static inline BvBeamformer *prepare(BvWiring *wiring, BvEpochRequest request)
{
    g_autoptr(GError) error = NULL;
    BvBeamformer *beamformer = try_prepare(wiring, request, &error);
    g_assert_no_error(error);
    return beamformer;
}

/* All that a click does: the whole head is searched. `chance` may be NULL. */
static inline BvBeam *search(BvWiring *wiring, BvEpochRequest request, BvChance *chance)
{
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, request);
    if (chance) {
        g_autoptr(BvContrasts) contrasts = bv_contrasts_new(beamformer, (BvScope){BV_SCOPE_HEAD});
        *chance = bv_chance_of(contrasts, contrasts->of_wave);
    }
    return bv_beam_new(beamformer, (BvAim){.is_estimate = TRUE});
}

static inline double source_at(const BvBeam *beam, double time_s)
{
    return beam->source->data[bv_stretch_index(&beam->courses, time_s)];
}
