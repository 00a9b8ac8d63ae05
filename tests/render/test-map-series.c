#include "inverse/scene.h"
#include "render/series-figure.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define RATE_HZ 200
#define SPIKE_S 4.0
#define GAP ((BvInterval){8, 10})
#define VOLTAGE ((BvMapSettings){0})

/* Twenty seconds with a spike under T3, and with nothing recorded in GAP. */
static const char *planted_file(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, 18, 1);
    scene_plant(scene, temporal_dipole, SPIKE_S);
    scene_write_edf(scene, test_path("a.edf"), 18, GAP);
    return test_path("a.edf");
}

static BvMapSeries *read_series(BvWiring *wiring, BvSeriesPlan plan, GError **error)
{
    return bv_map_series_new(wiring, &plan, (BvMapMoment){.filters = BV_USUAL_FILTERS}, NULL,
                             error);
}

static void assert_as_read_alone(BvWiring *wiring, BvFilterSettings filters, const BvField *field,
                                 BvFieldRequest request)
{
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autofree BvField *alone = bv_field_read(reader, filters, NULL, request, NULL);
    g_assert_cmpint(alone != NULL, ==, field != NULL);
    for (int i = 0; alone && i < alone->count; i++)
        g_assert_cmpfloat_with_epsilon(field->values[i], alone->values[i], 0.01);
}

static void instants_hold_the_wave_on_one_scale(void)
{
    g_autoptr(BvWiring) wiring = wiring_open(planted_file());
    g_autoptr(BvMapSeries) series =
        read_series(wiring, bv_series_plan_wave(VOLTAGE, SPIKE_S, 0.02, 10), NULL);
    g_assert_cmpstr(wiring->names[series->electrode], ==, "T3");
    double peak = fabs(bv_map_series_map(series, 3)->field->values[series->electrode]);
    for (int k = 0; k < 10; k++) {
        const BvMap *map = bv_map_series_map(series, k);
        double time_s = SPIKE_S + 0.02 * (k - 3);
        assert_as_read_alone(wiring, BV_USUAL_FILTERS, map->field,
                             (BvFieldRequest){.time_s = time_s});
        g_assert_cmpfloat(map->limit, ==, bv_ceil_nicely(peak));
        g_assert_cmpfloat_with_epsilon(
            series->traces->data[lround((time_s - series->traced.from_s) * RATE_HZ)],
            map->field->values[series->electrode], 0.01);
    }
}

static void intervals_fill_the_span_and_a_gap_stays_blank(void)
{
    g_autoptr(BvWiring) wiring = wiring_open(planted_file());
    BvMapSettings alpha = {.quantity = BV_QUANTITY_POWER, .band = bv_named_bands[BV_ALPHA]};
    g_autoptr(BvMapSeries) series =
        read_series(wiring, bv_series_plan_span(alpha, (BvInterval){0, 20}, 10), NULL);
    for (int k = 0; k < 10; k++)
        assert_as_read_alone(
            wiring, BV_USUAL_FILTERS, bv_map_series_map(series, k)->field,
            (BvFieldRequest){0, alpha.quantity, 0, {2 * k, 2 * k + 2}, alpha.band});
    g_assert_nonnull(strstr(bv_map_series_map(series, 4)->message, "Too little"));
    for (int i = 0; i < series->traces->cols; i++) {
        double time_s = 20.0 * i / (series->traces->cols - 1);
        if (fabs(fabs(time_s - 9) - 1) > 0.05 && time_s < 19.95)
            g_assert_cmpint(!!isnan(series->traces->data[i]), ==, bv_interval_holds(GAP, time_s));
    }
    GError *error = NULL;
    g_assert_null(read_series(wiring, bv_series_plan_span(alpha, GAP, 2), &error));
    test_assert_refused(&error, "Too little");
}

static void kept_samples_change_no_value(void)
{
    g_autoptr(BvWiring) wiring = wiring_open(planted_file());
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    reader->kept = bv_kept_samples_new();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    int n_free = 0;
    BvFieldRequest request = {.time_s = -0.1};
    for (int step = 0; request.time_s < 20.1; step++) {
        BvFilterSettings filters = step / 20 % 2 ? BV_USUAL_FILTERS : BV_CLINICAL_FILTERS;
        n_free += bv_field_cost(reader, filters, NULL, request) == 0;
        g_autofree BvField *field = bv_field_read(reader, filters, NULL, request, NULL);
        assert_as_read_alone(wiring, filters, field, request);
        request.time_s += g_rand_double_range(random, -0.2, 0.4);
    }
    g_assert_cmpint(n_free, >, 100);
}

static void a_pending_map_shows_the_last_like_interval(void)
{
    g_autoptr(BvWiring) wiring = wiring_open(planted_file());
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    BvMapLayout layout = {1, {{.quantity = BV_QUANTITY_ENERGY}}};
    BvMapMoment moment = {reader, BV_USUAL_FILTERS, .interval = {0, 4}};
    g_autoptr(BvMapSet) first = bv_map_set_new(&layout, &moment);
    moment.previous = first;
    moment.most_samples = 1;
    moment.interval = (BvInterval){1, 5};
    g_autoptr(BvMapSet) near = bv_map_set_new(&layout, &moment);
    g_autofree char *subtitle = bv_map_subtitle(near->maps);
    g_assert_true(near->is_pending);
    g_assert_true(g_str_has_prefix(subtitle, "00:00.0–00:04.0"));
    moment.filters = BV_NO_FILTERS;
    g_autoptr(BvMapSet) refiltered = bv_map_set_new(&layout, &moment);
    g_assert_null(refiltered->fields[0]);
    moment = (BvMapMoment){reader, BV_USUAL_FILTERS, .interval = {3, 7}, near, 1};
    g_autoptr(BvMapSet) far = bv_map_set_new(&layout, &moment);
    g_assert_null(far->fields[0]);
    moment = (BvMapMoment){reader, BV_USUAL_FILTERS, .interval = {1, 5}, near};
    g_autoptr(BvMapSet) read = bv_map_set_new(&layout, &moment);
    g_assert_cmpfloat(read->fields[0]->request.interval.from_s, ==, 1);
}

static void cancel_halfway(double share, gpointer cancellable)
{
    if (share >= 0.5)
        g_cancellable_cancel(cancellable);
}

static void cancelled_frames_leave_nothing(void)
{
    g_autoptr(BvWiring) wiring = wiring_open(planted_file());
    g_autoptr(BvMapSeries) series =
        read_series(wiring, bv_series_plan_wave(VOLTAGE, SPIKE_S, 0.02, 4), NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_mkdir(test_path("out"), 0700);
    g_assert_false(bv_series_save_frames((BvSeriesFigure){series}, test_path("out/f.png"), 200,
                                         &(BvProgress){cancellable, cancel_halfway, cancellable},
                                         &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_cmpint(g_rmdir(test_path("out")), ==, 0);
}

static char *contents_of(const char *name)
{
    char *contents = NULL;
    g_assert_true(g_file_get_contents(test_path(name), &contents, NULL, NULL));
    g_test_queue_free(contents);
    return contents;
}

static void the_command_writes_a_sheet_and_frames(void)
{
    const char *path = planted_file();
    JsonObject *result =
        test_json(test_cli("map", path, "--from", "0", "--to", "20", "--series", "21", "--style",
                           "dots", "-o", test_path("s.pdf"), "--json", NULL));
    JsonArray *maps = json_object_get_array_member(result, "maps");
    g_assert_cmpuint(json_array_get_length(maps), ==, 21);
    g_assert_true(json_array_get_null_element(maps, 9));
    g_assert_cmpfloat_with_epsilon(
        json_object_get_double_member(json_array_get_object_element(maps, 20), "time_s"),
        20 - 1.0 / RATE_HZ, 1e-9);
    g_assert_true(g_str_has_prefix(contents_of("s.pdf"), "%PDF"));

    result = test_json(test_cli("map", path, "--time", "4", "--series", "2", "--frames", "-o",
                                test_path("f.svg"), "--json", NULL));
    g_assert_cmpstr(json_array_get_string_element(json_object_get_array_member(result, "files"), 1),
                    ==, test_path("f-002.svg"));
    g_assert_cmpstr(contents_of("f-001.svg"), !=, contents_of("f-002.svg"));
    g_assert_false(g_file_test(test_path("f-003.svg"), G_FILE_TEST_EXISTS));

    g_assert_nonnull(
        strstr(test_cli("map", path, "--time", "4", "--series", "2.5", NULL).err, "whole"));
    g_assert_nonnull(
        strstr(test_cli("map", path, "--time", "4", "--frames", NULL).err, "--series"));
    g_assert_nonnull(
        strstr(test_cli("map", path, "--time", "9", "--series", "3", NULL).err, "gap"));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/series/instants", instants_hold_the_wave_on_one_scale);
    g_test_add_func("/series/intervals", intervals_fill_the_span_and_a_gap_stays_blank);
    g_test_add_func("/series/cancelled-frames", cancelled_frames_leave_nothing);
    g_test_add_func("/series/command", the_command_writes_a_sheet_and_frames);
    g_test_add_func("/playing/kept-samples", kept_samples_change_no_value);
    g_test_add_func("/playing/stand-in", a_pending_map_shows_the_last_like_interval);
    return g_test_run();
}
