/* Caps with a source planted under them, in every format that holds positions. */
#pragma once

#include "head/sphere.h"
#include "recording/electrodes/sites.h"
#include "recording/electrodes/turn.h"
#include "support/support.h"

#include <matio.h>
#include <stdio.h>
#include <string.h>

#define CAP_MOST 132
#define CAP_SAMPLES 20
#define CAP_SOURCE ((BvVec3){-50, 25, 30})

typedef struct {
    int n_channels, count; /* the landmarks follow the channels */
    const char *names[CAP_MOST + 1];
    BvVec3 truth[CAP_MOST], points[CAP_MOST]; /* in the head, and in the file */
    const char *reference;                    /* the channel that is taken from all; may be NULL */
} Cap;

static inline void cap_add(Cap *cap, const char *name, BvVec3 direction)
{
    cap->names[cap->count] = g_intern_string(name);
    cap->truth[cap->count] = cap->points[cap->count] = direction;
    cap->n_channels = ++cap->count;
}

/* A spiral from the vertex down, named E1, E2, …; or in banks of 32 from A1, as Biosemi's. */
static inline Cap cap_numbered(int count, gboolean has_banks)
{
    Cap cap = {0};
    for (int k = 0; k < count; k++) {
        g_autofree char *name = has_banks ? g_strdup_printf("%c%d", 'A' + k / 32, k % 32 + 1)
                                          : g_strdup_printf("E%d", k + 1);
        cap_add(&cap, name, bv_vec3_from_angles(bv_degrees(acos(1 - 1.2 * k / count)), 137.5 * k));
    }
    return cap;
}

static inline Cap cap_ten_twenty(void)
{
    Cap cap = {0};
    for (const char *const *name = bv_ten_twenty; *name; name++)
        cap_add(&cap, *name, bv_site_find(*name)->direction);
    return cap;
}

static inline void cap_add_landmarks(Cap *cap, const char *nasion, const char *left,
                                     const char *right)
{
    cap_add(cap, nasion, bv_vec3_from_angles(112, 90));
    cap_add(cap, left, bv_vec3_from_angles(112, 180));
    cap_add(cap, right, bv_vec3_from_angles(112, 0));
    cap->n_channels -= 3;
}

/* `axes` says where the file's axes point. */
static inline Cap cap_in_axes(Cap cap, BvTurn axes)
{
    for (int i = 0; i < cap.count; i++)
        cap.points[i] =
            (BvVec3){bv_vec3_dot(cap.truth[i], axes.x), bv_vec3_dot(cap.truth[i], axes.y),
                     bv_vec3_dot(cap.truth[i], axes.z)};
    return cap;
}

static inline BvTurn cap_axes(const char *code)
{
    BvTurn turn;
    g_assert_true(bv_turn_parse(code, &turn, NULL));
    return turn;
}

/* Takes `text`. */
static inline const char *cap_put(const char *name, GString *text)
{
    const char *path = test_path(name);
    remove(path); /* this quick way of writing does not shorten a file */
    g_assert_true(g_file_set_contents_full(path, text->str, (gssize)text->len,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_string_free(text, TRUE);
    return path;
}

/* The name's ending gives the format: .tsv, .sfp, .elc, .ced, .locs, or .txt for θ and φ. */
static inline const char *cap_put_file(const Cap *cap, const char *name)
{
    char kind = strrchr(name, '.')[1];
    gboolean is_angles = g_str_has_suffix(name, ".txt");
    GString *text = g_string_new(is_angles     ? "Site\tTheta\tPhi\n"
                                 : kind == 't' ? "name\tx\ty\tz\n"
                                 : kind == 'e' ? "UnitPosition\tmm\nPositions\n"
                                 : kind == 'c' ? "Number\tlabels\ttheta\tradius\tX\tY\tZ\n"
                                               : "");
    for (int i = 0; i < cap->count; i++) {
        BvVec3 p = bv_vec3_scale(cap->points[i], 90);
        double theta = bv_vec3_theta(p), phi = bv_vec3_phi(p);
        const char *own = cap->names[i];
        if (is_angles)
            g_string_append_printf(text, "%s\t%f\t%f\n", own, theta, phi);
        else if (kind == 'l')
            g_string_append_printf(text, "%d\t%f\t%f\t%s\n", i + 1, -phi, theta / 180, own);
        else if (kind == 'c')
            g_string_append_printf(text, "%d\t%s\t%f\t%f\t%f\t%f\t%f\n", i + 1, own, -phi,
                                   theta / 180, p.x, p.y, p.z);
        else
            g_string_append_printf(text, "%s%s\t%f\t%f\t%f\n", own, kind == 'e' ? " :" : "", p.x,
                                   p.y, p.z);
    }
    return cap_put(name, text);
}

/* Frame by frame: a radial source that is on in every other sample. Free it. */
static inline float *cap_samples(const Cap *cap)
{
    BvSphere sphere = bv_sphere_new(BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvMatrix) field =
                            bv_sphere_lead_field(&sphere, cap->truth, cap->n_channels, CAP_SOURCE),
                        pattern = bv_lead_field_along(field, bv_vec3_unit(CAP_SOURCE));
    double zero = 0;
    for (int i = 0; i < cap->n_channels; i++)
        if (g_strcmp0(cap->names[i], cap->reference) == 0)
            zero = pattern->data[i];
    float *samples = g_new(float, (gsize)cap->n_channels *CAP_SAMPLES);
    for (int i = 0; i < cap->n_channels * CAP_SAMPLES; i++)
        samples[i] =
            (float)(1000 * (pattern->data[i % cap->n_channels] - zero) * (i / cap->n_channels % 2));
    return samples;
}

/* `more` ends the header. */
static inline const char *cap_put_brainvision(const Cap *cap, gboolean has_coordinates,
                                              const char *more)
{
    g_autofree float *samples = cap_samples(cap);
    cap_put("cap.eeg", g_string_new_len((const char *)samples,
                                        (gssize)sizeof(float) * cap->n_channels * CAP_SAMPLES));
    GString *text = g_string_new(NULL);
    g_string_printf(
        text,
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n"
        "DataFile=cap.eeg\nDataFormat=BINARY\nNumberOfChannels=%d\n"
        "SamplingInterval=5000\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n[Channel Infos]\n",
        cap->n_channels);
    for (int i = 0; i < cap->n_channels; i++)
        g_string_append_printf(text, "Ch%d=%s,,1\n", i + 1, cap->names[i]);
    g_string_append(text, "[Coordinates]\n");
    for (int i = 0; has_coordinates && i < cap->n_channels; i++)
        g_string_append_printf(text, "Ch%d=%g,%f,%f\n", i + 1, 90 * bv_vec3_length(cap->points[i]),
                               bv_vec3_theta(cap->points[i]), bv_vec3_phi(cap->points[i]));
    return cap_put("cap.vhdr", g_string_append(text, more));
}

static inline matvar_t *cap_number(const char *name, double value)
{
    return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){1, 1}, &value, 0);
}

static inline matvar_t *cap_text(const char *name, const char *text)
{
    return Mat_VarCreate(name, MAT_C_CHAR, MAT_T_UINT8, 2, (size_t[]){1, strlen(text)},
                         (void *)text, 0);
}

/* Every field may be zero. */
typedef struct {
    const char *nose, *reference, *channel_reference;
    gboolean is_polar;
} CapSet;

static inline matvar_t *cap_places(const Cap *cap, CapSet set, const char *name, int from, int to)
{
    const char *fields[] = {"labels", "ref", set.is_polar ? "theta" : "X",
                            set.is_polar ? "radius" : "Y", "Z"};
    matvar_t *places = Mat_VarCreateStruct(name, 2, (size_t[]){1, to - from}, fields, 5);
    for (int i = from; i < to; i++) {
        BvVec3 p = cap->points[i];
        matvar_t *values[] = {
            cap_text(NULL, cap->names[i]),
            cap_text(NULL, set.channel_reference ? set.channel_reference : "common"),
            cap_number(NULL, set.is_polar ? -bv_vec3_phi(p) : 85 * p.x),
            cap_number(NULL, set.is_polar ? bv_vec3_theta(p) / 180 : 85 * p.y),
            cap_number(NULL, 85 * p.z)};
        for (int k = 0; k < 5; k++)
            Mat_VarSetStructFieldByIndex(places, k, i - from, values[k]);
    }
    return places;
}

static inline const char *cap_put_eeglab(const Cap *cap, CapSet set)
{
    g_autofree float *samples = cap_samples(cap);
    gboolean has_others = cap->count > cap->n_channels;
    matvar_t *info = Mat_VarCreateStruct("chaninfo", 2, (size_t[]){1, 1},
                                         (const char *[]){"nosedir", "nodatchans"}, 1 + has_others);
    Mat_VarSetStructFieldByIndex(info, 0, 0, cap_text(NULL, set.nose ? set.nose : "+X"));
    if (has_others)
        Mat_VarSetStructFieldByIndex(info, 1, 0,
                                     cap_places(cap, set, NULL, cap->n_channels, cap->count));
    matvar_t *fields[] = {cap_number("nbchan", cap->n_channels),
                          cap_number("srate", 200),
                          cap_text("ref", set.reference ? set.reference : "common"),
                          Mat_VarCreate("data", MAT_C_SINGLE, MAT_T_SINGLE, 2,
                                        (size_t[]){cap->n_channels, CAP_SAMPLES}, samples, 0),
                          cap_places(cap, set, "chanlocs", 0, cap->n_channels),
                          info};
    const char *path = test_path("cap.set");
    mat_t *file = Mat_CreateVer(path, "MATLAB MAT-file", MAT_FT_MAT5);
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        g_assert_cmpint(Mat_VarWrite(file, fields[i], MAT_COMPRESSION_NONE), ==, 0);
        Mat_VarFree(fields[i]);
    }
    Mat_Close(file);
    return path;
}
