#include "head/head.h"

#include "anatomy/atlas.h"
#include "anatomy/mni.h"
#include "head/forward.h"
#include "head/medium.h"
#include "head/reach.h"

#define N_SKULLS 3
/* Measured ratios lie between these; the set one widens the range. */
#define LOW_SKULL_RATIO 30.0
#define HIGH_SKULL_RATIO 50.0
/* The sphere's bottom is neck and cerebellum. Sources fade out over a few mm about this height. */
#define CEREBRUM_BOTTOM_MM (-45.0)
#define FADE_MM 6.0
/* Of a place with no cortex near it in the template, which is not this patient's brain. */
#define LEAST_PRIOR 0.15
#define SCALP_GRID_MM 5.0
#define CONTACT_GRID_MM 3.0

struct BvHead {
    BvWiring *wiring;
    BvBox box;
    BvSphere sphere;
    BvMedium *medium;               /* NULL on the scalp */
    BvMatrix *tables[1 + N_SKULLS]; /* on the scalp: as set, then each variant */
    GMutex lock;                    /* of `forwards` */
    GPtrArray *forwards;
};

static BvBox find_box(const BvHead *head)
{
    BvVec3 corner = bv_vec3_scale((BvVec3){1, 1, 1}, BV_SCALP_RADIUS_MM);
    if (!head->medium || head->wiring->n_electrodes == 0)
        return (BvBox){bv_vec3_scale(corner, -1), corner};
    BvVec3 low = head->wiring->contacts[0], high = low;
    for (int i = 1; i < head->wiring->n_electrodes; i++) {
        BvVec3 at = head->wiring->contacts[i];
        low = (BvVec3){MIN(low.x, at.x), MIN(low.y, at.y), MIN(low.z, at.z)};
        high = (BvVec3){MAX(high.x, at.x), MAX(high.y, at.y), MAX(high.z, at.z)};
    }
    return (BvBox){bv_vec3_add(low, -BV_MEDIUM_REACH_MM, (BvVec3){1, 1, 1}),
                   bv_vec3_add(high, BV_MEDIUM_REACH_MM, (BvVec3){1, 1, 1})};
}

static void tabulate_skulls(BvHead *head)
{
    double set = head->sphere.skull_ratio, low = MIN(set, LOW_SKULL_RATIO),
           high = MAX(set, HIGH_SKULL_RATIO);
    head->tables[0] = bv_sphere_tabulate(&head->sphere);
    for (int i = 0; i < N_SKULLS; i++) {
        BvSphere variant = bv_sphere_new(low * pow(high / low, i / (N_SKULLS - 1.0)));
        head->tables[1 + i] = bv_sphere_tabulate(&variant);
    }
}

BvHead *bv_head_new(BvWiring *wiring, double skull_ratio)
{
    BvHead *head = g_atomic_rc_box_new0(BvHead);
    head->wiring = bv_wiring_ref(wiring);
    head->sphere = bv_sphere_new(skull_ratio);
    if (wiring->head == BV_HEAD_SCALP)
        tabulate_skulls(head);
    else
        head->medium = bv_medium_around(wiring);
    head->box = find_box(head);
    g_mutex_init(&head->lock);
    head->forwards = g_ptr_array_new_with_free_func((GDestroyNotify)bv_forward_free);
    return head;
}

BvHead *bv_head_ref(BvHead *head)
{
    return g_atomic_rc_box_acquire(head);
}

static void clear_head(gpointer data)
{
    BvHead *head = data;
    bv_wiring_unref(head->wiring);
    g_clear_pointer(&head->medium, bv_medium_free);
    for (gsize i = 0; i < G_N_ELEMENTS(head->tables); i++)
        bv_matrix_free(head->tables[i]);
    g_mutex_clear(&head->lock);
    g_ptr_array_unref(head->forwards);
}

void bv_head_unref(BvHead *head)
{
    g_atomic_rc_box_release_full(head, clear_head);
}

BvWiring *bv_head_wiring(const BvHead *head)
{
    return head->wiring;
}

gboolean bv_head_is_scalp(const BvHead *head)
{
    return !head->medium;
}

double bv_head_skull_ratio(const BvHead *head)
{
    return head->sphere.skull_ratio;
}

BvVec3 bv_head_electrode(const BvHead *head, int electrode)
{
    return head->medium ? head->wiring->contacts[electrode]
                        : bv_vec3_scale(head->wiring->directions[electrode], BV_SCALP_RADIUS_MM);
}

BvBox bv_head_box(const BvHead *head)
{
    return head->box;
}

gboolean bv_head_holds(const BvHead *head, BvVec3 place)
{
    return head->medium ? bv_medium_holds(head->medium, place)
                        : bv_vec3_length(place) <= BV_BRAIN_RADIUS_MM;
}

double bv_head_prior(const BvHead *head, BvVec3 place)
{
    if (head->medium)
        return 1;
    const BvAtlas *atlas = bv_atlas();
    double above_base = 1 / (1 + exp((CEREBRUM_BOTTOM_MM - place.z) / FADE_MM));
    return atlas
               ? MAX(bv_atlas_grey_matter(atlas, bv_mni_of_place(place)), LEAST_PRIOR * above_base)
               : above_base;
}

void bv_head_add_cube(const BvHead *head, BvVec3 middle, double step_mm, GArray *places)
{
    static const double offsets[] = {0, -1, 1};
    for (int i = 0; i < 27; i++) {
        BvVec3 place = bv_vec3_add(middle, step_mm,
                                   (BvVec3){offsets[i % 3], offsets[i / 3 % 3], offsets[i / 9]});
        if (i == 0 || bv_head_holds(head, place))
            g_array_append_val(places, place);
    }
}

char *bv_head_describe(const BvHead *head, BvVec3 place)
{
    return bv_reach_describe(head->wiring, place);
}

BvMatrix *bv_head_lead_field(const BvHead *head, BvVec3 place)
{
    const BvWiring *wiring = head->wiring;
    return head->medium ? bv_medium_lead_field(wiring->contacts, wiring->n_electrodes, place)
                        : bv_sphere_lead_field(&head->sphere, wiring->directions,
                                               wiring->n_electrodes, place);
}

int bv_head_count_variants(const BvHead *head)
{
    return head->medium ? 1 : N_SKULLS;
}

BvMatrix *bv_head_gain(const BvHead *head, int variant, const BvVec3 *places, int count)
{
    BvMatrix *gain = bv_matrix_new(3 * count, head->wiring->n_electrodes);
    for (int p = 0; p < count; p++) {
        if (!head->medium) {
            bv_sphere_interpolate(head->tables[1 + variant], head->wiring->directions, gain->cols,
                                  places[p], BV_ROW(gain, 3 * p));
            continue;
        }
        g_autoptr(BvMatrix) field = bv_head_lead_field(head, places[p]);
        for (int i = 0; i < field->rows; i++)
            for (int axis = 0; axis < 3; axis++)
                BV_AT(gain, 3 * p + axis, i) = BV_AT(field, i, axis);
    }
    return gain;
}

const BvForward *bv_head_forward(BvHead *head, double spacing_mm, GError **error)
{
    if (spacing_mm == 0)
        spacing_mm = head->medium ? CONTACT_GRID_MM : SCALP_GRID_MM;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&head->lock);
    for (guint i = 0; i < head->forwards->len; i++) {
        const BvForward *known = head->forwards->pdata[i];
        if (known->grid->spacing_mm == spacing_mm)
            return known;
    }
    BvForward *forward = bv_forward_new(head, spacing_mm, error);
    if (forward)
        g_ptr_array_add(head->forwards, forward);
    return forward;
}
