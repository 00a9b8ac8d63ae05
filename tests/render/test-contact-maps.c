#include "head/reach.h"
#include "inverse/implanted.h"
#include "render/head-views.h"
#include "render/map-set.h"

#define SIZE 400

static BvWiring *wire(const Layout *layout)
{
    return implanted_wiring(layout, layout->names, implanted_samples(layout, IMPLANTED_PLACE, 1));
}

static int pixel_at(BvPoint point)
{
    return (int)((point.y + 1) * SIZE / 2) * SIZE + (int)((point.x + 1) * SIZE / 2);
}

static void every_contact_shows_its_own_value(void)
{
    Layout layout = mixed_layout();
    add_contact(&layout, "Lone", 1, (BvVec3){40, -40, 0});
    g_autoptr(BvWiring) wiring = wire(&layout);
    g_autoptr(BvDisc) disc = bv_disc_new(wiring);
    double values[MOST_CONTACTS];
    for (int i = 0; i < layout.count; i++)
        values[i] = i < 32 ? sin(i) : 100 + sin(i); /* any leak between arrays would show */
    for (BvInterpolation way = 0; way <= BV_INTERPOLATION_NEAREST; way++) {
        BvDiscPixels pixels = bv_disc_sample(disc, SIZE, way, values);
        for (int i = 0; i < layout.count; i++) {
            BvPoint site = bv_disc_site(disc, i);
            g_assert_cmpfloat(MAX(fabs(site.x), fabs(site.y)), <, 1);
            g_assert_cmpfloat_with_epsilon(bv_disc_value_at(disc, way, values, site), values[i],
                                           1e-4);
            g_assert_cmpfloat_with_epsilon(pixels.values[pixel_at(site)], values[i], 0.15);
            g_assert_cmpint(pixels.cover[pixel_at(site)], ==, 255);
        }
        g_assert_cmpint(pixels.cover[0], ==, 0);
        g_assert_true(isnan(bv_disc_value_at(disc, way, values, (BvPoint){-1, -1})));
    }
}

/* From above, x runs to the right and y upwards; from below, x is mirrored. */
static void a_grid_is_seen_from_outside(void)
{
    for (int way = -1; way <= 1; way += 2) {
        Layout layout = {0};
        add_sheet(&layout, "G", 1, 4, 8, (BvVec3){0, 0, way * 70}, way * 80);
        g_autoptr(BvWiring) wiring = wire(&layout);
        g_autoptr(BvDisc) disc = bv_disc_new(wiring);
        g_assert_cmpfloat(way * (bv_disc_site(disc, 7).x - bv_disc_site(disc, 0).x), >, 1);
        g_assert_cmpfloat(bv_disc_site(disc, 24).y, <, bv_disc_site(disc, 0).y);
    }
}

static void a_click_on_a_contact_aims_beside_it(void)
{
    Layout layout = mixed_layout();
    g_autoptr(BvWiring) wiring = wire(&layout);
    g_autoptr(BvDisc) disc = bv_disc_new(wiring);
    for (int i = 0; i < layout.count; i++) {
        BvVec3 place = IMPLANTED_PLACE;
        BvPoint site = bv_disc_site(disc, i);
        g_assert_true(bv_disc_aim(disc, site, &place));
        g_assert_true(bv_reach_check(wiring, place, NULL));
        g_assert_cmpfloat_with_epsilon(bv_vec3_distance(place, layout.places[i]), 14, 1.5);
        BvPoint marked = bv_disc_locate(disc, place);
        g_assert_cmpfloat(hypot(marked.x - site.x, marked.y - site.y), <, 0.02);
    }
    g_assert_false(bv_disc_aim(disc, (BvPoint){1, -1}, &(BvVec3){0}));
}

static void a_drag_never_leaves_the_brain(void)
{
    Layout layout = mixed_layout();
    g_autoptr(BvWiring) wiring = wire(&layout);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BvRect rect = {0, 0, 360, 120};
    BvHeadScene scene = {wiring, .has_place = TRUE, .place = IMPLANTED_PLACE};
    for (int step = 0; step < 3000; step++) {
        double x, y;
        bv_head_views_locate(&scene, rect, step % 3, scene.place, &x, &y);
        g_assert_cmpfloat(
            bv_vec3_distance(bv_head_views_move(&scene, rect, step % 3, x, y), scene.place), <,
            1e-6);
        scene.place =
            bv_head_views_move(&scene, rect, step % 3, x + g_rand_double_range(random, -40, 40),
                               y + g_rand_double_range(random, -40, 40));
        g_assert_true(bv_head_holds(head, scene.place));
    }
}

/* The worker that finishes a long measured map has no beam, and must not displace a pinned one. */
static void a_pinned_map_outlasts_a_slow_one(void)
{
    Layout layout = mixed_layout();
    g_autoptr(BvWiring) wiring = wire(&layout);
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvBeamformer) beamformer = bv_beamformer_new(
        head, &(BvEpochRequest){BV_NO_FILTERS, &(double){IMPLANTED_S}, 1}, NULL, NULL);
    g_autoptr(BvBeam) beam = bv_beam_new(beamformer, (BvAim){IMPLANTED_PLACE});
    BvMapLayout maps = {2,
                        {{BV_ORIGIN_BEAMFORMED, .is_pinned = TRUE, .pinned_s = IMPLANTED_S},
                         {BV_ORIGIN_MEASURED, BV_QUANTITY_ENERGY}}};
    BvMapMoment moment = {reader, .beam = beam, "", .interval = {0, 10}, .most_samples = 1000};
    g_autoptr(BvMapSet) first = bv_map_set_new(&maps, &moment);
    g_assert_true(first->is_pending);
    g_autoptr(BvMapSet) slow =
        bv_map_set_new(&maps, &(BvMapMoment){reader, .no_beam_message = "", .interval = {0, 10}});
    moment.beam = NULL;
    moment.previous = first;
    moment.finished = slow;
    g_autoptr(BvMapSet) last = bv_map_set_new(&maps, &moment);
    g_assert_false(last->is_pending);
    g_assert_cmpfloat(last->fields[0]->values[12], ==, first->fields[0]->values[12]);
    g_assert_cmpfloat(last->fields[1]->values[12], ==, slow->fields[1]->values[12]);
}

static void a_slow_residual_is_of_its_own_beam(void)
{
    Layout layout = mixed_layout();
    g_autoptr(BvWiring) wiring = wire(&layout);
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvBeamformer) beamformer = bv_beamformer_new(
        head, &(BvEpochRequest){BV_NO_FILTERS, &(double){IMPLANTED_S}, 1}, NULL, NULL);
    g_autoptr(BvBeam) beam = bv_beam_new(beamformer, (BvAim){IMPLANTED_PLACE}),
                      other = bv_beam_new(beamformer, (BvAim){IMPLANTED_PLACE});
    BvMapLayout maps = {1, {{BV_ORIGIN_RESIDUAL}}};
    BvMapMoment moment = {reader, BV_USUAL_FILTERS, beam, "", IMPLANTED_S};
    g_autoptr(BvMapSet) slow = bv_map_set_new(&maps, &moment);
    moment.most_samples = 1000; /* more than an instant has, but not with the filters' settling */
    moment.finished = slow;
    g_autoptr(BvMapSet) same = bv_map_set_new(&maps, &moment);
    g_assert_false(same->is_pending);
    g_assert_cmpfloat(same->fields[0]->values[12], ==, slow->fields[0]->values[12]);
    moment.beam = other;
    g_autoptr(BvMapSet) moved = bv_map_set_new(&maps, &moment);
    g_assert_true(moved->is_pending);
    g_assert_null(moved->fields[0]);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/contact-maps/values", every_contact_shows_its_own_value);
    g_test_add_func("/contact-maps/outside", a_grid_is_seen_from_outside);
    g_test_add_func("/contact-maps/click", a_click_on_a_contact_aims_beside_it);
    g_test_add_func("/contact-maps/drag", a_drag_never_leaves_the_brain);
    g_test_add_func("/contact-maps/pinned", a_pinned_map_outlasts_a_slow_one);
    g_test_add_func("/contact-maps/slow-residual", a_slow_residual_is_of_its_own_beam);
    return g_test_run();
}
