#include "render/contact-plan.h"

#include "head/reach.h"
#include "recording/electrodes/array-shape.h"

/* In spacings. */
#define SIDE_ROOM 0.8
#define NAME_ROOM 1.3 /* above every tile, and below a grid */
#define WIDEST_HOLE 1.3
#define LONGEST_STEP 4.0
#define SMALLEST_SQUARE 7.0

#define LEAST_AIMED_MM 8.0
#define MOST_AIMED_MM 30.0

static BvVec3 place_of(const BvContactPlan *plan, const BvTile *tile, int member)
{
    return plan->wiring->implant->contacts[tile->array->members[member]].place;
}

/* In spacings, from the tile's own origin. */
static void flatten(const BvContactPlan *plan, BvTile *tile)
{
    const BvContactArray *array = tile->array;
    BvArrayFace face = bv_array_face(array);
    tile->points = g_new0(BvPoint, array->count);
    for (int i = 0; i < array->count; i++) {
        BvVec3 offset = bv_vec3_add(place_of(plan, tile, i), -1, array->centre);
        if (array->kind == BV_ARRAY_GRID) {
            tile->points[i] = (BvPoint){bv_vec3_dot(offset, face.right) / array->spacing_mm,
                                        -bv_vec3_dot(offset, face.up) / array->spacing_mm};
        } else if (i > 0) {
            double step = bv_vec3_distance(place_of(plan, tile, i), place_of(plan, tile, i - 1)) /
                          array->spacing_mm;
            tile->points[i].x = tile->points[i - 1].x + CLAMP(step, 1.0 / 2, LONGEST_STEP);
        }
        BvPoint at = tile->points[i];
        tile->low = i ? (BvPoint){MIN(tile->low.x, at.x), MIN(tile->low.y, at.y)} : at;
        tile->high = i ? (BvPoint){MAX(tile->high.x, at.x), MAX(tile->high.y, at.y)} : at;
    }
}

static BvPoint room_for(const BvTile *tile)
{
    return (BvPoint){tile->high.x - tile->low.x + 2 * SIDE_ROOM,
                     tile->high.y - tile->low.y + NAME_ROOM +
                         (tile->array->kind == BV_ARRAY_GRID ? NAME_ROOM : SIDE_ROOM)};
}

/* Fills columns no taller than `height`, and gives the size that they take. */
static BvPoint stack(const BvContactPlan *plan, double height, BvPoint *corners)
{
    BvPoint size = {0}, at = {0};
    for (int i = 0; i < plan->n_tiles; i++) {
        BvPoint room = room_for(&plan->tiles[i]);
        if (at.y > 0 && at.y + room.y > height)
            at = (BvPoint){size.x, 0};
        corners[i] = at;
        at.y += room.y;
        size = (BvPoint){MAX(size.x, at.x + room.x), MAX(size.y, at.y)};
    }
    return size;
}

static BvPoint moved(BvPoint point, BvPoint shift, double scale)
{
    return (BvPoint){(point.x + shift.x) * scale, (point.y + shift.y) * scale};
}

/* Into the smallest square that the columns fit. */
static void pack(BvContactPlan *plan)
{
    g_autofree BvPoint *corners = g_new0(BvPoint, plan->n_tiles + 1);
    double side = SMALLEST_SQUARE;
    BvPoint size = stack(plan, side, corners);
    while (MAX(size.x, size.y) > side) {
        side *= 1.02;
        size = stack(plan, side, corners);
    }
    plan->pitch = 2 / side;
    for (int i = 0; i < plan->n_tiles; i++) {
        BvTile *tile = &plan->tiles[i];
        BvPoint shift = {corners[i].x + SIDE_ROOM - tile->low.x - size.x / 2,
                         corners[i].y + NAME_ROOM - tile->low.y - size.y / 2};
        for (int k = 0; k < tile->array->count; k++)
            tile->points[k] = moved(tile->points[k], shift, plan->pitch);
        tile->low = moved(tile->low, shift, plan->pitch);
        tile->high = moved(tile->high, shift, plan->pitch);
    }
}

static void wire(BvContactPlan *plan, BvTile *tile, const int *electrode_of)
{
    g_autofree BvPoint *wired = g_new0(BvPoint, tile->array->count);
    tile->electrodes = g_new0(int, tile->array->count);
    tile->sites = g_new0(BvVec3, tile->array->count);
    for (int i = 0; i < tile->array->count; i++) {
        int electrode = electrode_of[tile->array->members[i]] - 1;
        if (electrode < 0)
            continue;
        plan->sites[electrode] = wired[tile->n_wired] = tile->points[i];
        tile->sites[tile->n_wired] = (BvVec3){tile->points[i].x, tile->points[i].y, 0};
        tile->electrodes[tile->n_wired++] = electrode;
    }
    tile->hull = bv_hull_new(wired, tile->n_wired);
}

BvContactPlan *bv_contact_plan_new(BvWiring *wiring)
{
    const BvImplant *implant = wiring->implant;
    BvContactPlan *plan = g_new0(BvContactPlan, 1);
    *plan = (BvContactPlan){bv_wiring_ref(wiring), .tiles = g_new0(BvTile, implant->n_arrays),
                            .sites = g_new0(BvPoint, wiring->n_electrodes)};
    g_autofree int *electrode_of = g_new0(int, implant->n_contacts); /* plus one */
    g_autofree gboolean *is_wired = g_new0(gboolean, implant->n_arrays);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        const BvContact *contact = bv_implant_find(implant, wiring->names[i]);
        electrode_of[contact - implant->contacts] = i + 1;
        is_wired[contact->array] = TRUE;
    }
    for (int i = 0; i < implant->n_arrays; i++) {
        if (is_wired[i]) {
            plan->tiles[plan->n_tiles].array = &implant->arrays[i];
            flatten(plan, &plan->tiles[plan->n_tiles++]);
        }
    }
    pack(plan);
    for (int i = 0; i < plan->n_tiles; i++)
        wire(plan, &plan->tiles[i], electrode_of);
    return plan;
}

void bv_contact_plan_free(BvContactPlan *plan)
{
    for (BvTile *tile = plan->tiles; tile < plan->tiles + plan->n_tiles; tile++) {
        g_free(tile->points);
        g_free(tile->electrodes);
        g_free(tile->sites);
        g_array_unref(tile->hull);
    }
    bv_wiring_unref(plan->wiring);
    g_free(plan->tiles);
    g_free(plan->sites);
    g_free(plan);
}

double bv_tile_depth(const BvContactPlan *plan, const BvTile *tile, BvPoint point)
{
    BvVec3 at = {point.x, point.y, 0};
    double within = BV_TILE_MARGIN * plan->pitch - bv_hull_distance(tile->hull, point);
    double nearest =
        bv_vec3_distance(tile->sites[bv_points_nearest(tile->sites, tile->n_wired, at)], at);
    return MIN(within, WIDEST_HOLE * plan->pitch - nearest);
}

/* The millimetres that a step along the map's x and y stands for, at one contact. */
typedef struct {
    const BvContact *contact;
    BvVec3 right, down;
    double mm;
} Patch;

static Patch patch_at(const BvContactPlan *plan, int electrode)
{
    const BvImplant *implant = plan->wiring->implant;
    const BvContact *contact = bv_implant_find(implant, plan->wiring->names[electrode]);
    const BvContactArray *array = &implant->arrays[contact->array];
    Patch patch = {contact, .mm = MAX(array->spacing_mm, 1) / plan->pitch};
    if (array->kind == BV_ARRAY_GRID) {
        BvArrayFace face = bv_array_face(array);
        patch.right = face.right;
        patch.down = bv_vec3_scale(face.up, -1);
    } else if (array->kind != BV_ARRAY_UNKNOWN) {
        BvVec3 last = implant->contacts[array->members[array->count - 1]].place;
        patch.right = bv_vec3_scale(
            array->axes[0],
            copysign(1, bv_vec3_dot(array->axes[0], bv_vec3_add(last, -1, array->centre))));
    }
    return patch;
}

static BvVec3 without(BvVec3 vector, BvVec3 direction)
{
    return bv_vec3_add(vector, -bv_vec3_dot(vector, direction), direction);
}

BvPoint bv_contact_plan_locate(const BvContactPlan *plan, BvVec3 place)
{
    int nearest = bv_points_nearest(plan->wiring->contacts, plan->wiring->n_electrodes, place);
    Patch patch = patch_at(plan, nearest);
    BvVec3 aside = without(bv_vec3_add(place, -1, patch.contact->place), patch.contact->inward);
    double dx = bv_vec3_dot(aside, patch.right) / patch.mm,
           dy = bv_vec3_dot(aside, patch.down) / patch.mm;
    double shrink = 1 / MAX(hypot(dx, dy) / (SIDE_ROOM * plan->pitch), 1);
    return (BvPoint){plan->sites[nearest].x + shrink * dx, plan->sites[nearest].y + shrink * dy};
}

gboolean bv_contact_plan_aim(const BvContactPlan *plan, BvPoint point, BvVec3 *place)
{
    const BvWiring *wiring = plan->wiring;
    int chosen = -1;
    double least = WIDEST_HOLE * plan->pitch;
    for (int i = 0; i < wiring->n_electrodes; i++) {
        double distance = hypot(plan->sites[i].x - point.x, plan->sites[i].y - point.y);
        if (distance < least) {
            least = distance;
            chosen = i;
        }
    }
    if (chosen < 0)
        return FALSE;
    Patch from = patch_at(plan, bv_points_nearest(wiring->contacts, wiring->n_electrodes, *place));
    Patch to = patch_at(plan, chosen);
    BvVec3 offset = bv_vec3_add(*place, -1, from.contact->place),
           beside = without(offset, from.right);
    double depth = bv_vec3_length(from.contact->inward) > 0
                       ? bv_vec3_dot(offset, from.contact->inward)
                       : bv_vec3_length(beside);
    BvVec3 way = bv_vec3_length(to.contact->inward) > 0 ? to.contact->inward
                                                        : bv_vec3_unit(without(beside, to.right));
    BvVec3 aside = bv_vec3_add(bv_vec3_scale(to.right, point.x - plan->sites[chosen].x),
                               point.y - plan->sites[chosen].y, to.down);
    *place = bv_vec3_add(to.contact->place, to.mm, without(aside, way));
    *place = bv_reach_limit(wiring,
                            bv_vec3_add(*place, CLAMP(depth, LEAST_AIMED_MM, MOST_AIMED_MM), way));
    return TRUE;
}
