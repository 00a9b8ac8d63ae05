#include "cli/cli.h"
#include "notebook/decisions.h"
#include "render/chains.h"
#include "report/findings.h"
#include "simulate/planting.h"

#define PDF test_path("report.pdf")

/* It lives as long as the test. */
static BvReportRequest request_for(BvMontage *montage)
{
    BvWork *work = bv_work_new(NULL);
    g_test_queue_destroy((GDestroyNotify)bv_work_unref, work);
    BvHead *head = bv_head_new(montage->wiring, BV_DEFAULT_SKULL_RATIO);
    g_test_queue_destroy((GDestroyNotify)bv_head_unref, head);
    return (BvReportRequest){montage,
                             BV_USUAL_FILTERS,
                             head,
                             work,
                             "",
                             .examples = 1,
                             BV_CLINICAL_MM_PER_S,
                             BV_CLINICAL_UV_PER_MM};
}

static BvReportRequest demo_request(void)
{
    g_autoptr(BvRecording) recording = bv_recording_demo();
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, NULL);
    BvMontage *montage = bv_montage_standard(wiring, BV_MONTAGE_LONGITUDINAL, NULL);
    g_test_queue_destroy((GDestroyNotify)bv_montage_unref, montage);
    return request_for(montage);
}

static BvReport *written(const BvReportRequest *request)
{
    g_autoptr(GError) error = NULL;
    BvReport *report = bv_report_write(request, PDF, NULL, &error);
    g_assert_no_error(error);
    g_test_queue_destroy((GDestroyNotify)bv_report_free, report);
    return report;
}

/* What poppler reads in the file. */
static const char *text_of_pdf(void)
{
    char *text = NULL;
    int status;
    g_autoptr(GError) error = NULL;
    g_spawn_sync(NULL, (char **)(const char *[]){"pdftotext", "-layout", PDF, "-", NULL}, NULL,
                 G_SPAWN_SEARCH_PATH, NULL, NULL, &text, NULL, &status, &error);
    g_assert_no_error(error);
    g_assert_cmpint(status, ==, 0);
    g_test_queue_free(text);
    return text;
}

static void test_one_wave_is_one_event(void)
{
    BvReportRequest request = demo_request();
    const BvPlantedSource *plain = &bv_demo_sources[0];
    for (int i = 0; i < plain->n_times; i++) {
        BvMark event = {.onset_s = plain->times_s[i], .text = "Temporal", .found = {"detector", 1}};
        if (i < 4)
            bv_work_decide(request.work, BV_ACCEPTED, &event, NULL, 1);
        bv_work_add_mark(request.work,
                         &(BvMark){.onset_s = event.onset_s + (i < 2 ? 0.12 : 0), .text = "Spike"});
    }
    BvReport *report = written(&request);
    const BvReportGroup *accepted = report->findings->pdata[0], *own = report->findings->pdata[1];
    g_assert_cmpuint(accepted->n_marked, ==, 4);
    g_assert_cmpuint(accepted->times_s->len + own->times_s->len, ==, plain->n_times);
    assert_holds(text_of_pdf(), "Own marks on the wave of an accepted event: 4.");
}

static void test_chains(void)
{
    BvReportRequest request = demo_request();
    const BvPlantedSource *plain = &bv_demo_sources[0];
    g_autoptr(BvAverage) average = bv_average_new(request.montage->wiring, request.filters,
                                                  plain->times_s, plain->n_times, NULL, NULL);
    const struct {
        double room;
        guint rows;
    } cases[] = {{0, 1}, {5, 3}, {8, 4}, {11, 8}, {40, 18}};
    for (gsize c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(BvChains) chains = bv_chains_choose(average, request.montage, cases[c].room);
        g_assert_cmpuint(chains->rows->len, ==, cases[c].rows);
        if (cases[c].rows >= 4)
            g_assert_cmpstr(g_array_index(chains->rows, BvChainRow, 0).label, ==, "Fp1-F7");
    }
}

static void test_groups(void)
{
    BvReportRequest request = demo_request();
    const BvPlantedSource *plain = &bv_demo_sources[0], *faint = &bv_demo_sources[1];
    for (int i = 0; i < plain->n_times; i++) {
        BvMark event = {.onset_s = plain->times_s[i], .text = "Temporal", .found = {"detector", 1}};
        bv_work_decide(request.work, i < 5 ? BV_ACCEPTED : BV_REJECTED, &event, NULL, 1);
    }
    for (int i = 0; i < faint->n_times; i++)
        bv_work_add_mark(request.work, &(BvMark){.onset_s = faint->times_s[i], .text = "Faint"});
    bv_work_add_mark(request.work, &(BvMark){.onset_s = 50, .text = "Eyes closed"});
    bv_work_add_mark(request.work, &(BvMark){.onset_s = 24.5, 9, "Drowsy"});
    BvReport *report = written(&request);

    g_assert_cmpuint(report->findings->len, ==, 2);
    const BvReportGroup *accepted = report->findings->pdata[0], *own = report->findings->pdata[1];
    g_assert_cmpuint(accepted->times_s->len, ==, 5);
    g_assert_cmpfloat(bv_vec3_distance(accepted->place->sources[0].position, plain->place), <, 12);
    g_assert_cmpfloat(accepted->likeness, >, 0.8);
    g_assert_true(own->is_own);
    g_assert_cmpfloat(bv_vec3_distance(own->place->sources[0].position, faint->place), <, 20);
    g_assert_cmpint(report->n_pages, ==, 3 + 4);
    const char *text = text_of_pdf();
    assert_holds(text, "SYNTHETIC DATA");
    assert_holds(text, "5 events, suggested by Beamview and accepted");
    assert_holds(text, "7 events, marked by the reader");
    assert_holds(text, "Suggestions rejected: 2");
    assert_holds(text, "left temporal");
    assert_holds(text, "mark “Eyes closed”");
    assert_holds(text, "Page 7 of 7");
}

/* Accepted events are always reported, but get no place that the data do not support. */
static void test_groups_without_a_place(void)
{
    BvReportRequest request = demo_request();
    const BvMark events[] = {{.onset_s = 50, .text = "Nothing", .found = {"detector", 1}},
                             {.onset_s = 0.01, .text = "Edge", .found = {"detector", 1}},
                             {.onset_s = 500, .text = "Beyond", .found = {"detector", 1}}};
    bv_work_decide(request.work, BV_ACCEPTED, events, NULL, G_N_ELEMENTS(events));
    BvReport *report = written(&request);
    g_assert_cmpuint(report->findings->len, ==, 3);
    for (guint i = 0; i < report->findings->len; i++)
        g_assert_null(((const BvReportGroup *)report->findings->pdata[i])->place);
    assert_holds(text_of_pdf(), "No place is estimated. No wave stands out");
}

static void test_long_comment(void)
{
    BvReportRequest request = request_for(made_montage(cli_recording(), BV_MONTAGE_RECORDED));
    g_autoptr(GString) comment = g_string_new("<b>Разряды</b> & αιχμές\n");
    for (int i = 0; i < 150; i++)
        g_string_append_printf(comment, "Line %d.\n", i);
    request.comment = comment->str;
    g_assert_cmpint(written(&request)->n_pages, >=, 4);
    const char *text = text_of_pdf();
    assert_holds(text, "<b>Разряды</b> & αιχμές");
    for (int i = 0; i < 150; i++) {
        g_autofree char *line = g_strdup_printf("Line %d.", i);
        text = strstr(text, line);
        g_assert_nonnull(text);
    }
    request.comment = "\U0010FFFD"; /* of private use, so in no font */
    assert_holds(written(&request)->notices->pdata[0], "font");
}

static double alpha_with_artefact(int channel, double time_s)
{
    return 5 * sin(2 * G_PI * 25 * time_s) +
           (channel == 0) * (time_s < 10 ? 900 : 19) * sin(2 * G_PI * 10 * time_s);
}

static void test_band_maps(void)
{
    BvWiring *wiring =
        made_wiring(made_edf("a.edf", (Made){MADE_TEN_TWENTY, alpha_with_artefact, 50, {200}}));
    g_autoptr(BvBandMaps) maps = bv_band_maps_new(wiring, BV_NO_FILTERS, NULL, NULL);
    g_assert_cmpint(maps->n_pieces, ==, 5);
    /* The average reference leaves 18 of its 19 µV. */
    g_assert_cmpfloat_with_epsilon(maps->fields[BV_ALPHA]->values[0], 18 * 18 / 2.0, 0.5);
    g_assert_cmpfloat(maps->fields[BV_THETA]->values[0], <, 0.1);
}

static void test_untidy_recordings(void)
{
    const Made files[] = {{"X1,X2", made_sines, 1, {100}},
                          {MADE_TEN_TWENTY, made_sines, 8, {128}, .gap_after = 3, 500}};
    const char *const words[] = {"A map needs", "in 2 parts"};
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        BvReportRequest request =
            request_for(made_montage(made_edf("a.edf", files[i]), BV_MONTAGE_RECORDED));
        bv_work_add_mark(request.work, &(BvMark){.onset_s = 0.5, .text = ""});
        bv_work_decide(request.work, BV_ACCEPTED,
                       &(BvMark){.onset_s = 0.7, .text = "A", .found = {"detector", 1}}, NULL, 1);
        written(&request);
        assert_holds(text_of_pdf(), words[i]);
    }
}

static void cancel_late(double share, gpointer cancellable)
{
    if (share > 0.7)
        g_cancellable_cancel(cancellable);
}

static void test_warnings_hide_the_file(void)
{
    BvReportRequest request = request_for(made_montage(cli_recording(), BV_MONTAGE_RECORDED));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new();
    g_ptr_array_add(warnings, (char *)"The end of a.edf is missing.");
    g_ptr_array_add(warnings, (char *)"The axes of Jane Smith.elc are assumed.");
    g_ptr_array_add(warnings, (char *)"Cannot read /home/John Smith/cap");
    request.warnings = warnings;
    written(&request);
    const char *text = text_of_pdf();
    assert_holds(text, "The end of … is missing.");
    assert_holds(text, "A warning is left out");
    g_assert_true(!strstr(text, "Jane") && !strstr(text, "Smith"));
}

static void test_cancelling(void)
{
    BvReportRequest request = demo_request();
    g_assert_true(g_file_set_contents(PDF, "before", -1, NULL));
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_report_write(&request, PDF,
                                  &(BvProgress){cancellable, cancel_late, cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_cmpstr(made_contents(PDF), ==, "before");
    g_assert_cmpint(made_count_files(), ==, 1);
}

static void test_command_and_privacy(void)
{
    const char *path =
        made_edf("smith.edf", (Made){MADE_TEN_TWENTY, made_sines, 4, {200}, .note = "Mrs Doe"});
    JsonObject *result = JSON_OF("report", path, "--comment", "Normal.", "-o", PDF);
    g_assert_cmpint(json_object_get_int_member(result, "pages"), ==, 2);
    const char *plain = text_of_pdf();
    assert_holds(plain, "Normal.");
    assert_holds(plain, "No group of events");
    JSON_OF("report", path, "--patient", "-o", PDF);
    const char *named = text_of_pdf();
    static const char *const secrets[] = {"Jane_Doe", "smith", "2021-02-03", "Mrs Doe"};
    for (gsize i = 0; i < G_N_ELEMENTS(secrets); i++) {
        g_assert_null(strstr(plain, secrets[i]));
        assert_holds(named, secrets[i]);
    }
    cli_assert_fails(test_cli("report", path, "-o", test_path("x.png"), NULL), 2, ".pdf");
    cli_assert_fails(test_cli("report", path, "-o", test_path("no/x.pdf"), NULL), 1, "x.pdf");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/report/one-wave", test_one_wave_is_one_event);
    g_test_add_func("/report/chains", test_chains);
    g_test_add_func("/report/groups", test_groups);
    g_test_add_func("/report/groups-without-a-place", test_groups_without_a_place);
    g_test_add_func("/report/long-comment", test_long_comment);
    g_test_add_func("/report/band-maps", test_band_maps);
    g_test_add_func("/report/untidy-recordings", test_untidy_recordings);
    g_test_add_func("/report/warnings-hide-the-file", test_warnings_hide_the_file);
    g_test_add_func("/report/cancelling", test_cancelling);
    g_test_add_func("/report/command-and-privacy", test_command_and_privacy);
    return g_test_run();
}
