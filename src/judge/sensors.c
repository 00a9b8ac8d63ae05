#include "judge/sensors.h"

#include "head/sphere.h"
#include "recording/electrodes/sites.h"
#include "signal/polygraphy.h"

#define SKULL_RATIO 45 /* amid the published values */
#define LOWEST_HEIGHT (-0.45)
#define MOST_WITNESSES 6

/* The 10-20 sites first; then each time the electrode farthest from all that are taken. */
static gboolean *spread_electrodes(const BvWiring *wiring, int wanted)
{
    gboolean *taken = g_new0(gboolean, wiring->n_electrodes);
    for (int k = 0; k < BV_N_TEN_TWENTY; k++) {
        int electrode = bv_wiring_find_site(wiring, bv_ten_twenty[k]);
        if (electrode >= 0) {
            taken[electrode] = TRUE;
            wanted--;
        }
    }
    for (; wanted > 0; wanted--) {
        int farthest = 0;
        double widest = -1;
        for (int i = 0; i < wiring->n_electrodes; i++) {
            double gap = G_MAXDOUBLE;
            for (int j = 0; j < wiring->n_electrodes; j++)
                if (taken[j])
                    gap = MIN(gap, bv_vec3_distance(wiring->directions[i], wiring->directions[j]));
            if (gap > widest) {
                widest = gap;
                farthest = i;
            }
        }
        taken[farthest] = TRUE;
    }
    return taken;
}

static int count_references(const BvWiring *wiring)
{
    g_autofree gboolean *seen = g_new0(gboolean, wiring->n_electrodes + 1);
    int count = 0;
    for (int i = 0; i < wiring->n_leads; i++) {
        count += !seen[wiring->leads[i].reference + 1];
        seen[wiring->leads[i].reference + 1] = TRUE;
    }
    return count;
}

/* Thinning a bipolar montage would break its chains, so that keeps its first rows instead. */
static BvWiring *thin(BvWiring *wiring)
{
    if (wiring->n_electrodes <= BV_MOST_SENSORS)
        return bv_wiring_ref(wiring);
    g_autofree gboolean *wanted =
        count_references(wiring) <= 2 ? spread_electrodes(wiring, BV_MOST_SENSORS - 2) : NULL;
    g_autofree gboolean *dropped = g_new0(gboolean, wiring->n_leads),
                        *used = g_new0(gboolean, wiring->n_electrodes);
    for (int i = 0, count = 0; i < wiring->n_leads; i++) {
        const BvLead *lead = &wiring->leads[i];
        int more = !used[lead->electrode] + (lead->reference >= 0 && !used[lead->reference]);
        dropped[i] = count + more > BV_MOST_SENSORS || (wanted && !wanted[lead->electrode]);
        if (dropped[i])
            continue;
        count += more;
        used[lead->electrode] = TRUE;
        if (lead->reference >= 0)
            used[lead->reference] = TRUE;
    }
    return bv_wiring_without(wiring, dropped);
}

/* Shells of Fibonacci spirals, about 20 mm between neighbours. */
static GArray *spread_places(void)
{
    static const struct {
        double radius_mm;
        int count;
    } shells[] = {{15, 5}, {36, 30}, {54, 70}, {70, 120}};
    GArray *places = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    for (gsize s = 0; s < G_N_ELEMENTS(shells); s++) {
        for (int k = 0; k < shells[s].count; k++) {
            double height = 1 - (1 - LOWEST_HEIGHT) * (k + 0.5) / shells[s].count;
            BvVec3 way = bv_vec3_from_angles(bv_degrees(acos(height)), k * 180 * (3 - sqrt(5)));
            BvVec3 place = bv_vec3_scale(way, shells[s].radius_mm);
            g_array_append_val(places, place);
        }
    }
    return places;
}

static void clear_witness(gpointer witness)
{
    bv_resampler_free(((BvWitness *)witness)->resampler);
}

static GArray *find_witnesses(const BvRecording *recording)
{
    GArray *witnesses = g_array_new(FALSE, FALSE, sizeof(BvWitness));
    g_array_set_clear_func(witnesses, clear_witness);
    for (int i = 0; i < recording->n_channels && witnesses->len < MOST_WITNESSES; i++) {
        const BvChannel *channel = &recording->channels[i];
        BvPolygraphy kind = bv_witness_kind(channel);
        if (kind == BV_POLYGRAPHY_NONE)
            continue;
        BvWitness witness = {i, kind == BV_POLYGRAPHY_ECG, bv_detector_resampler(channel->rate_hz)};
        g_array_append_val(witnesses, witness);
    }
    return witnesses;
}

BvSensors *bv_sensors_new(BvWiring *wiring)
{
    BvSensors *sensors = g_new(BvSensors, 1);
    *sensors = (BvSensors){thin(wiring), bv_detector_resampler(wiring->rate_hz),
                           find_witnesses(wiring->recording), spread_places()};
    int n = sensors->wiring->n_electrodes;
    BvSphere sphere = bv_sphere_new(SKULL_RATIO);
    sensors->lead_fields = bv_matrix_new(3 * (int)sensors->places->len, n);
    for (int p = 0; p < (int)sensors->places->len; p++) {
        g_autoptr(BvMatrix) field = bv_sphere_lead_field(&sphere, sensors->wiring->directions, n,
                                                         g_array_index(sensors->places, BvVec3, p));
        for (int i = 0; i < n; i++)
            for (int axis = 0; axis < 3; axis++)
                BV_AT(sensors->lead_fields, 3 * p + axis, i) = BV_AT(field, i, axis);
    }
    return sensors;
}

void bv_sensors_free(BvSensors *sensors)
{
    bv_wiring_unref(sensors->wiring);
    bv_resampler_free(sensors->resampler);
    g_array_unref(sensors->witnesses);
    g_array_unref(sensors->places);
    bv_matrix_free(sensors->lead_fields);
    g_free(sensors);
}
