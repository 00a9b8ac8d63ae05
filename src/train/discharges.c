/* Spikes, sharp waves, spike-and-wave and polyspikes; alone, in bursts and in periodic runs. */
#include "train/scene.h"

#define MOST_PHASES 8
#define PATCH_DIPOLES 5
#define FULL_WEIGHT_COUNT 6.0 /* a source with more events weighs no more */
#define MARGIN_S 0.6

/* A real discharge spreads, so each part of it has a field of its own, near the peaks'. */
enum { FIELD_PEAK, FIELD_SIDE, FIELD_SLOW, FIELD_ECHO, N_FIELDS };

typedef struct {
    double fields[N_FIELDS][BV_MOST_SENSORS];
    double wandering; /* how much of the other fields one event's may take on */
    int n_peaks, n_phases;
    BvBump phases[MOST_PHASES]; /* the peaks first */
    int field_of[MOST_PHASES];
} Source;

typedef struct {
    BvVec3 place, moment;
    double radius_mm; /* 0 for a point */
    double mirrored;  /* the size of a twin on the other side */
} Generator;

static BvVec3 mirror(BvVec3 a)
{
    return (BvVec3){-a.x, a.y, a.z};
}

static void add_generator(const BvScene *scene, Generator generator, double *field)
{
    for (int k = 0; k < (generator.radius_mm > 0 ? PATCH_DIPOLES : 1); k++) {
        BvVec3 step = bv_vec3_scale(bv_random_direction(scene->random), generator.radius_mm);
        BvVec3 place = bv_vec3_add(generator.place, 1, step),
               moment = bv_vec3_add(generator.moment, -1 / bv_vec3_length(generator.place), step);
        bv_scene_add_dipole(scene, place, moment, field);
        if (generator.mirrored > 0)
            bv_scene_add_dipole(scene, mirror(place),
                                bv_vec3_scale(mirror(moment), generator.mirrored), field);
    }
}

static Generator random_point(const BvScene *scene)
{
    BvVec3 way = bv_scene_random_way(scene), tilt = bv_random_direction(scene->random);
    Generator generator = {bv_vec3_scale(way, between(scene, 30, 75))};
    /* Inwards, which is negative on the scalp above. */
    generator.moment =
        bv_vec3_unit(bv_vec3_add(bv_vec3_scale(way, -1), between(scene, 0, 1.8), tilt));
    return generator;
}

static void choose_fields(const BvScene *scene, Source *source, double level)
{
    Generator generator = random_point(scene);
    generator.radius_mm = chance(scene, 0.5) ? between(scene, 8, 35) : 0;
    generator.mirrored = chance(scene, 0.15) ? between(scene, 0.5, 1) : 0;
    double drift = between(scene, 0, 1.5), error = between(scene, 0, 0.2), gains[BV_MOST_SENSORS];
    for (int i = 0; i < scene->n; i++) /* no real head is a sphere */
        gains[i] = exp(error * bv_random_normal(scene->random));
    for (int f = 0; f < N_FIELDS; f++) {
        Generator moved = generator;
        if (f != FIELD_PEAK) {
            moved.place = bv_vec3_add(moved.place, 20 * drift, bv_random_direction(scene->random));
            moved.moment =
                bv_vec3_add(moved.moment, 0.6 * drift, bv_random_direction(scene->random));
        }
        add_generator(scene, moved, source->fields[f]);
        for (int i = 0; i < scene->n; i++)
            source->fields[f][i] *= gains[i];
        bv_scene_set_level(scene, source->fields[f], level);
    }
    source->wandering = between(scene, 0, 0.5);
}

static void append(Source *source, int field, BvBump phase)
{
    source->field_of[source->n_phases] = field;
    source->phases[source->n_phases++] = phase;
}

/* A phase `gap` of its own widths beyond `from_s`, or before it if `gap` is negative. */
static void add_phase(const BvScene *scene, Source *source, double size, double from_s, double gap)
{
    BvBump main = source->phases[0];
    double width_s = (gap < 0 ? main.rise_s : main.fall_s) * log_between(scene, 0.8, 2);
    append(source, FIELD_SIDE,
           (BvBump){size, from_s + gap * width_s, width_s, width_s * between(scene, 1, 1.6), 2});
}

static void choose_shape(const BvScene *scene, Source *source, double rise_s)
{
    BvBump peak = {1, 0, rise_s, rise_s * between(scene, 0.85, 2)};
    peak.exponent = chance(scene, 0.5) ? 2 : between(scene, 1.4, 2);
    source->n_peaks = rise_s < 0.014 && chance(scene, 0.15) ? 2 + any_of(scene, 3) : 1;
    for (int k = 0; k < source->n_peaks; k++) {
        append(source, FIELD_PEAK, peak);
        peak.at_s += between(scene, 0.05, 0.09);
        peak.size = between(scene, 0.6, 1.1);
    }
    double end_s = source->phases[source->n_peaks - 1].at_s + 1.3 * peak.fall_s;
    if (chance(scene, 0.4))
        add_phase(scene, source, -between(scene, 0.1, 0.6), -1.3 * rise_s, -1.3);
    if (chance(scene, 0.65))
        add_phase(scene, source, -between(scene, 0.15, 0.9), end_s, 1.5);
    if (chance(scene, 0.6)) {
        BvBump slow = {.rise_s = between(scene, 0.04, 0.1), .exponent = 2};
        slow.fall_s = slow.rise_s * between(scene, 0.9, 1.6);
        slow.at_s = end_s + slow.rise_s * between(scene, 1.8, 3);
        slow.size = between(scene, 0.15, 0.9);
        slow.size *= chance(scene, 0.7) ? 1 : -0.7;
        append(source, FIELD_SLOW, slow);
    }
    if (chance(scene, 0.35)) {
        BvBump echo = source->phases[0];
        echo.size = between(scene, 0.3, 0.8);
        echo.at_s = between(scene, -0.02, 0.04);
        append(source, FIELD_ECHO, echo);
    }
}

static gboolean is_free(const BvScene *scene, double time_s)
{
    for (guint i = 0; i < scene->planted->len; i++)
        if (fabs(g_array_index(scene->planted, BvPlanted, i).peak_s - time_s) < MARGIN_S)
            return FALSE;
    return TRUE;
}

/* `variety` is how much one event's size and width differ from the next's. */
static void discharge(BvScene *scene, const Source *source, double time_s, double variety)
{
    double size = exp(variety * between(scene, -1, 1)),
           pace = exp(variety * between(scene, -0.5, 0.5));
    for (int k = 0; k < source->n_phases; k++) {
        BvBump phase = source->phases[k];
        double own = k == 0 ? 1 : exp(variety * between(scene, -1, 1));
        double field[BV_MOST_SENSORS] = {0}, strayed = source->wandering * between(scene, -1, 1);
        bv_axpy(scene->n, 1 - strayed, source->fields[source->field_of[k]], field);
        bv_axpy(scene->n, strayed, source->fields[any_of(scene, N_FIELDS)], field);
        bv_scene_add_bump(scene, field,
                          (BvBump){phase.size * size * own, time_s + phase.at_s * pace,
                                   phase.rise_s * pace, phase.fall_s * pace, phase.exponent});
    }
    double last_s = time_s + source->phases[source->n_peaks - 1].at_s * pace;
    g_array_append_val(scene->planted, ((BvPlanted){time_s, last_s, 1}));
}

GArray *bv_scene_scatter(const BvScene *scene, int count)
{
    GArray *times_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (; count > 0; count--) {
        double time_s = between(scene, MARGIN_S, scene_seconds(scene) - MARGIN_S);
        if (is_free(scene, time_s) && !bv_times_near(times_s, time_s, MARGIN_S))
            g_array_append_val(times_s, time_s);
    }
    return times_s;
}

GArray *bv_scene_run(const BvScene *scene, double period_s, double length_s)
{
    GArray *times_s = g_array_new(FALSE, FALSE, sizeof(double));
    double last_s = scene_seconds(scene) - MARGIN_S, jitter = log_between(scene, 0.02, 0.5);
    double time_s = between(scene, MARGIN_S, MAX(last_s - length_s, 2)),
           end_s = MIN(time_s + length_s, last_s);
    while (time_s < end_s) {
        if (is_free(scene, time_s))
            g_array_append_val(times_s, time_s);
        time_s += MAX(period_s * exp(jitter * between(scene, -1, 1)), 0.25);
    }
    return times_s;
}

void bv_scene_share_weight(BvScene *scene, guint first)
{
    for (guint i = first; i < scene->planted->len; i++)
        g_array_index(scene->planted, BvPlanted, i).weight =
            MIN(1, FULL_WEIGHT_COUNT / (scene->planted->len - first));
}

static void scatter(BvScene *scene, const Source *source, int count, double variety)
{
    g_autoptr(GArray) times_s = bv_scene_scatter(scene, count);
    for (guint i = 0; i < times_s->len; i++)
        discharge(scene, source, g_array_index(times_s, double, i), variety);
}

static void repeat(BvScene *scene, const Source *source, double period_s, double length_s)
{
    g_autoptr(GArray) times_s = bv_scene_run(scene, period_s, length_s);
    double variety = between(scene, 0.1, 0.4);
    for (guint i = 0; i < times_s->len; i++)
        discharge(scene, source, g_array_index(times_s, double, i), variety);
}

/* In units of the background's RMS: mostly hard cases, and a few that tower over it. */
static double random_level(const BvScene *scene, double least)
{
    double most = chance(scene, 0.8) ? 9 : 40;
    return log_between(scene, least, most);
}

void bv_scene_plant_spikes(BvScene *scene)
{
    Source source = {.n_peaks = 1, .n_phases = 1};
    add_generator(scene, random_point(scene), source.fields[FIELD_PEAK]);
    bv_scene_set_level(scene, source.fields[FIELD_PEAK], 5);
    double rise_s = between(scene, 0.008, 0.016);
    source.phases[0] = (BvBump){1, 0, rise_s, 1.5 * rise_s, 2};
    scatter(scene, &source, 5, 0);
}

void bv_scene_plant_discharges(BvScene *scene)
{
    Source source = {0};
    guint first = scene->planted->len;
    double pattern = between(scene, 0, 1);
    if (pattern < 0.25) {
        choose_shape(scene, &source, log_between(scene, 0.01, 0.055));
        choose_fields(scene, &source, random_level(scene, 2.5));
        double period_s = log_between(scene, 0.55, 2.8);
        repeat(scene, &source, period_s, between(scene, 12, 70));
    } else if (pattern < 0.33) {
        choose_shape(scene, &source, log_between(scene, 0.007, 0.02));
        choose_fields(scene, &source, random_level(scene, 4));
        double period_s = between(scene, 0.27, 0.45);
        repeat(scene, &source, period_s, log_between(scene, 1, 30));
    } else {
        double widest_s = chance(scene, 0.5) ? 0.018 : 0.036;
        double rise_s = log_between(scene, 0.006, widest_s);
        choose_shape(scene, &source, rise_s);
        choose_fields(scene, &source, random_level(scene, rise_s < 0.02 ? 3.2 : 4));
        scatter(scene, &source, (int)log_between(scene, 1, 12), 0.2);
    }
    bv_scene_share_weight(scene, first);
}
