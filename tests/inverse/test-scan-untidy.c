/* Awkward input is handled, or refused with its cause. */
#include "inverse/implanted.h"
#include "inverse/scanning.h"

static void assert_scan_refused(BvWiring *wiring, BvLocalizeRequest request, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(try_scan(wiring, request, &error));
    test_assert_refused(&error, words);
}

static void too_little_is_refused(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 1),
                     few = scene_new("Fp1 Fp2 T3 T4 O1", SCAN_HZ, 10, 1),
                     silent = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 10, 1);
    scene_flatten(silent, NULL, (BvInterval){1, 4});
    g_autoptr(BvWiring) wiring = scene_wiring(scene), of_few = scene_wiring(few),
                        of_silence = scene_wiring(silent);
    assert_scan_refused(wiring, of_events(BV_LOCALIZER_AUTO, NULL, 0), "no event or interval");
    assert_scan_refused(wiring, of_interval(BV_LOCALIZER_LCMV, 3, 3.02), "too few samples");
    assert_scan_refused(wiring, of_interval(BV_LOCALIZER_LCMV, 30, 40), "Nothing was recorded");
    assert_scan_refused(of_few, of_interval(BV_LOCALIZER_AUTO, 2, 3), "electrodes");
    assert_scan_refused(of_silence, of_interval(BV_LOCALIZER_AUTO, 2, 3), "flat");
}

static void fewer_samples_than_channels_lean_on_the_background(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 2);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvEstimate) found = scan(wiring, of_interval(BV_LOCALIZER_LCMV, 2.96, 3.04));
    g_assert_true(warns(found, "samples for a covariance"));
    assert_near(found, temporal_dipole.place, 25);
}

static void gaps_flat_channels_and_short_files_are_told(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 3);
    scene_flatten(scene, "O2", (BvInterval){2, 10});
    scene_write_edf(scene, test_path("gap.edf"), 20, (BvInterval){16, 19});
    g_autoptr(BvWiring) wiring = wiring_open(test_path("gap.edf"));
    g_autoptr(BvEstimate) found =
        scan(wiring, of_events(BV_LOCALIZER_AUTO, (const double[]){3, 6.1, 9.3, 15.9}, 4));
    g_assert_true(warns(found, "1 channel is flat") && warns(found, "1 event is cut off"));
    assert_near(found, temporal_dipole.place, 12);
    assert_scan_refused(wiring, of_interval(BV_LOCALIZER_AUTO, 15, 21), "spans a gap");

    g_autoptr(Scene) brief = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 1, 3);
    scene_plant(brief, temporal_dipole, 0.5);
    g_autoptr(BvWiring) of_brief = scene_wiring(brief);
    for (BvLocalizer method = 0; method < BV_N_LOCALIZERS; method++) {
        g_autoptr(BvEstimate) rough = scan(of_brief, of_events(method, &(double){0.5}, 1));
        g_assert_true(warns(rough, "too little background") &&
                      isfinite(rough->sources[0].confidence_mm));
    }
}

static void a_contact_with_no_position_is_left_out(void)
{
    Layout layout = mixed_layout(), placed = layout;
    placed.count -= 3;
    g_autoptr(BvWiring) wiring =
        implanted_wiring(&placed, layout.names, implanted_samples(&layout, IMPLANTED_PLACE, 1));
    g_autoptr(BvEstimate) found =
        scan(wiring, of_events(BV_LOCALIZER_ABMC, &(double){IMPLANTED_S}, 1));
    g_assert_cmpint(found->n_electrodes, ==, placed.count);
    assert_near(found, IMPLANTED_PLACE, 5);
}

static void templates_of_any_rate_and_length_serve(void)
{
    static const struct {
        double rate_hz, length_s;
        const char *warning;
    } kinds[] = {{1000, 0.5, "resampled from 1000 Hz"},
                 {128, 0.5, "resampled from 128 Hz"},
                 {SCAN_HZ, 3, "only its middle"},
                 {SCAN_HZ, 0.1, NULL}};
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 4);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvLocalizeRequest request = of_events(BV_LOCALIZER_ABMC, spike_times_s, N_SPIKES);
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autoptr(BvWaveform) template =
            template_of(temporal_dipole.shape, kinds[i].rate_hz, kinds[i].length_s, 0);
        request.template = template;
        g_autoptr(BvEstimate) found = scan(wiring, request);
        assert_near(found, temporal_dipole.place, 12);
        g_assert_true(kinds[i].warning ? warns(found, kinds[i].warning) : !found->warnings->len);
    }
    g_autoptr(BvWaveform) flat = bv_waveform_new(SCAN_HZ, 51);
    request.template = flat;
    assert_scan_refused(wiring, request, "template is flat");
}

static void bad_template_files_name_the_cause(void)
{
    static const char *const files[][2] = {
        {"t,v\n0,1\n", "columns time_s and template"},
        {"A title\ntime_s,template\n0,1\n0.01,x\n", "Line 4 of the template has “x”"},
        {"time_s,template\n0,1\n0.01,2\n", "at least 5 samples"},
        {"time_s,template\n0,1\n0.01,2\n0.02,1\n0.03,0\n0.2,0\n", "even steps"},
        {"time_s,template\n0,1\n100,2\n200,1\n300,0\n400,0\n", "in seconds"}};
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_true(g_file_set_contents(test_path("t.csv"), files[i][0], -1, NULL));
        g_assert_null(bv_waveform_read(test_path("t.csv"), &error));
        test_assert_refused(&error, files[i][1]);
    }
}

typedef struct {
    GCancellable *cancellable;
    double at;
} Trigger;

static void cancel_when_reached(double share, gpointer data)
{
    const Trigger *trigger = data;
    g_assert_true(share >= 0 && share <= 1);
    if (share >= trigger->at)
        g_cancellable_cancel(trigger->cancellable);
}

static void every_stage_can_be_cancelled(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 5);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvLocalizeRequest request = of_events(BV_LOCALIZER_ABMC, spike_times_s, N_SPIKES);
    for (int tenths = 0; tenths <= 9; tenths++) {
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        g_autoptr(GError) error = NULL;
        BvProgress progress = {cancellable, cancel_when_reached,
                               &(Trigger){cancellable, tenths / 10.0}};
        g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
        g_assert_null(bv_localize(head, &request, &progress, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/untidy/too-little", too_little_is_refused);
    g_test_add_func("/untidy/few-samples", fewer_samples_than_channels_lean_on_the_background);
    g_test_add_func("/untidy/gaps", gaps_flat_channels_and_short_files_are_told);
    g_test_add_func("/untidy/no-position", a_contact_with_no_position_is_left_out);
    g_test_add_func("/untidy/templates", templates_of_any_rate_and_length_serve);
    g_test_add_func("/untidy/template-files", bad_template_files_name_the_cause);
    g_test_add_func("/untidy/cancel", every_stage_can_be_cancelled);
    return g_test_run();
}
