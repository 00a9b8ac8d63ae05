#include "cli/cli.h"
#include "notebook/decisions.h"
#include "render/chains.h"
#include "report/findings.h"
#include "report/patient.h"
#include "simulate/planting.h"

#define PDF test_path("report.pdf")

/* It lives as long as the test. */
static BvReportRequest request_for(BvMontage *montage)
{
    BvWork *work = bv_work_new(NULL);
    g_test_queue_destroy((GDestroyNotify)bv_work_unref, work);
    BvHead *head = bv_head_new(montage->wiring, BV_DEFAULT_SKULL_RATIO);
    g_test_queue_destroy((GDestroyNotify)bv_head_unref, head);
    BvReportForm *form = bv_work_report_form(work);
    g_test_queue_destroy((GDestroyNotify)bv_report_form_free, form);
    return (BvReportRequest){montage,
                             BV_USUAL_FILTERS,
                             head,
                             work,
                             form,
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

/* After the work's part of the report has changed. */
static void renew_form(BvReportRequest *request)
{
    BvReportForm *form = bv_work_report_form(request->work);
    g_test_queue_destroy((GDestroyNotify)bv_report_form_free, form);
    request->form = form;
}

static void write_field(BvReportRequest *request, BvReportField field, const char *text)
{
    bv_work_set_report_text(request->work, field, text);
    renew_form(request);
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
    const BvReportGroup *accepted = report->findings->groups->pdata[0],
                        *own = report->findings->groups->pdata[1];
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

    g_assert_cmpuint(report->findings->groups->len, ==, 2);
    const BvReportGroup *accepted = report->findings->groups->pdata[0],
                        *own = report->findings->groups->pdata[1];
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
    g_assert_cmpuint(report->findings->groups->len, ==, 3);
    for (guint i = 0; i < report->findings->groups->len; i++)
        g_assert_null(((const BvReportGroup *)report->findings->groups->pdata[i])->place);
    assert_holds(text_of_pdf(), "No place is estimated. No wave stands out");
}

static void test_long_comment(void)
{
    BvReportRequest request = request_for(made_montage(cli_recording(), BV_MONTAGE_RECORDED));
    g_autoptr(GString) comment = g_string_new("<b>Разряды</b> & αιχμές\n");
    for (int i = 0; i < 150; i++)
        g_string_append_printf(comment, "Line %d.\n", i);
    write_field(&request, BV_FIELD_COMMENT, comment->str);
    g_assert_cmpint(written(&request)->n_pages, >=, 4);
    const char *text = text_of_pdf();
    assert_holds(text, "<b>Разряды</b> & αιχμές");
    for (int i = 0; i < 150; i++) {
        g_autofree char *line = g_strdup_printf("Line %d.", i);
        text = strstr(text, line);
        g_assert_nonnull(text);
    }
    write_field(&request, BV_FIELD_COMMENT, "\U0010FFFD"); /* of private use, so in no font */
    assert_holds(written(&request)->notices->pdata[0], "font");
}

static void test_order_of_sections(void)
{
    BvReportRequest request = request_for(made_montage(cli_recording(), BV_MONTAGE_RECORDED));
    request.examples = 0;
    request.names_patient = TRUE;
    for (BvReportField field = 0; field < BV_N_REPORT_FIELDS; field++) {
        g_autofree char *words = g_strdup_printf("[%s]", bv_report_field_choices[field].id);
        write_field(&request, field, words);
    }
    written(&request);
    const char *text = text_of_pdf();
    g_auto(GStrv) order = g_strsplit(
        "[patient] Referral [referral] Medication [medication] Activation [conditions] Background "
        "[background] Measured Sleep [sleep] Interictal [interictal] Episodes [episodes] Artefacts "
        "[artefacts] Impression [impression] Comment [comment] [reader] [date] Signature",
        " ", -1);
    for (GStrv word = order; *word; word++) {
        text = strstr(text, *word);
        g_assert_nonnull(text);
    }

    request.names_patient = FALSE;
    write_field(&request, BV_FIELD_SLEEP, " \n");
    write_field(&request, BV_FIELD_BACKGROUND, "");
    bv_work_set_report_background(request.work, (BvInterval){0}, TRUE);
    renew_form(&request);
    written(&request);
    text = text_of_pdf();
    g_assert_true(!strstr(text, "Sleep") && !strstr(text, "Background") &&
                  !strstr(text, "[patient]"));
    assert_holds(text, "[referral]");
}

static void test_episodes(void)
{
    BvReportRequest request = demo_request();
    const BvMark marks[] = {{.onset_s = 10, 12, "Seizure"},
                            {.onset_s = 40, 5, "Focal seizure"},
                            {.onset_s = 30, 4, "No seizure"},
                            {.onset_s = 50, 0, "Seizure"},
                            {.onset_s = bv_demo_sources[0].times_s[0], 0, "Artefact"}};
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
        bv_work_add_mark(request.work, &marks[i]);
    const BvFindings *findings = written(&request)->findings;
    g_assert_cmpuint(findings->episodes->len, ==, 2);
    g_assert_cmpuint(findings->groups->len, >, 0);
    g_assert_cmpuint(findings->interictal->len, ==, 0);
    g_assert_cmpfloat(findings->background->used_s, <=, findings->background->examined_s - 17);
    g_autofree char *offer = bv_findings_offer(findings, BV_FIELD_EPISODES, NULL);
    g_assert_cmpstr(offer, ==,
                    "2 episodes are marked, lasting 5 to 12 s. The first starts at 00:10.");
    const char *text = text_of_pdf();
    assert_holds(text, "From 00:10.0 to 00:22.0, lasting 12 s");
    assert_holds(text, "2. Focal seizure");
    assert_holds(text, "The onset of episode 1");
    assert_holds(text, "No rhythm stands out");
}

static void test_onset_to_spread(void)
{
    const char *real = test_data("patients/seizures/PN00-1.edf"), *path = test_path("seizure.edf");
    g_autofree char *bytes = NULL;
    gsize length = 0;
    if (!real)
        return;
    g_assert_true(g_file_get_contents(real, &bytes, &length, NULL));
    g_assert_true(g_file_set_contents(path, bytes, (gssize)length, NULL));
    g_autoptr(BvWork) work = bv_work_new(path);
    bv_work_add_mark(work, &(BvMark){.onset_s = 60, 50, "Seizure"});
    g_assert_true(bv_work_sync(work, NULL));
    g_assert_cmpint(test_cli("report", path, "-o", test_path("report.pdf"), NULL).status, ==, 0);
    assert_holds(text_of_pdf(), "right temporal");
}

static void test_chosen_pages(void)
{
    const char *path = cli_recording();
    g_autoptr(BvWork) work = bv_work_new(path);
    g_assert_true(bv_work_add_report_page(work, 6, "transverse", 15));
    g_assert_false(bv_work_add_report_page(work, 6.5, "transverse", 7));
    g_assert_true(bv_work_add_report_page(work, 6.5, "Deleted since", 7));
    g_autoptr(BvReportForm) form = bv_work_report_form(work);
    bv_work_caption_report_page(work, g_array_index(form->pages, BvChosenPage, 0).key, "My choice");
    bv_work_set_report_text(work, BV_FIELD_IMPRESSION, "Saved words");
    g_assert_true(bv_work_sync(work, NULL));
    TestRun run =
        test_cli("report", path, "--section=sleep=N2 = reached", "-o", PDF, "--json", NULL);
    g_assert_cmpint(json_object_get_int_member(test_json(run), "pages"), ==, 3);
    assert_holds(run.err, "There is no montage “Deleted since”");
    const char *text = text_of_pdf();
    static const char *const parts[] = {"00:06.00 · My choice", "15 µV/mm", "F7-F3", "Saved words",
                                        "N2 = reached"};
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_holds(text, parts[i]);

    JSON_OF("report", path, "--example-at=3=Another", "-o", PDF);
    text = text_of_pdf();
    g_assert_true(strstr(text, "00:03.00 · Another") && !strstr(text, "My choice") &&
                  !strstr(text, "N2"));
    cli_assert_fails(test_cli("report", path, "--example-at=99", "-o", PDF, NULL), 1, "99");
    cli_assert_fails(test_cli("report", path, "--section=mood=Good", "-o", PDF, NULL), 2,
                     "impression");
    cli_assert_fails(test_cli("report", path, "--section=sleep", "-o", PDF, NULL), 2, "NAME=TEXT");
}

/* How far down the page the ink reaches, above the footer. */
static double inked_share(cairo_surface_t *page)
{
    int height = cairo_image_surface_get_height(page),
        stride = cairo_image_surface_get_stride(page);
    const unsigned char *pixels = cairo_image_surface_get_data(page);
    int last = (int)(0.93 * height) * stride - 1;
    while (last > 0 && (last % 4 == 3 || pixels[last] == 255))
        last--;
    return (double)last / stride / height;
}

static void test_no_page_is_nearly_empty(void)
{
    BvReportRequest request = request_for(made_montage(cli_recording(), BV_MONTAGE_RECORDED));
    request.examples = 0;
    G_GNUC_UNUSED g_autoptr(BvFindings) findings = request.findings =
        bv_findings_gather(&request, NULL, NULL);
    g_autoptr(GString) words = g_string_new(NULL);
    int n_pages = 0;
    for (int lines = 1; lines < 90; lines++) {
        g_string_append(words, "A line\n");
        if (lines % 4 != 0)
            continue;
        write_field(&request, BV_FIELD_SLEEP, words->str);
        g_autoptr(BvReport) last = bv_report_preview(&request, G_MAXINT, 200, NULL, NULL);
        g_assert_cmpint(last->preview_page, ==, last->n_pages);
        g_assert_cmpfloat(inked_share(last->preview), >, 0.3);
        n_pages = last->n_pages;
    }
    g_assert_cmpint(n_pages, >=, 3);
    g_assert_cmpint(written(&request)->n_pages, ==, n_pages);
}

static void test_patient_line(void)
{
    g_autoptr(GDateTime) when = g_date_time_new_utc(2021, 5, 1, 12, 0, 0);
    const struct {
        const char *line, *name, *code, *sex, *age, *remarks;
    } cases[] = {{"MCH-0234567 F 02-MAY-1951 Haagse_Harry", "Haagse Harry", "MCH-0234567", "Female",
                  "69 years"},
                 {"X M 01-may-1951 X left handed", NULL, NULL, "Male", "70 years", "left handed"},
                 {"7 X 20-NOV-2019 X,X", NULL, "7", NULL, "17 months"},
                 {"X X 28-APR-2021 Baby", "Baby", NULL, NULL, "3 days"},
                 {"X X 30-DEC-1899 A", "A"},
                 {"X X 31-FEB-2000 A", "A"},
                 {"X X 01-JAN-2030 A", "A"},
                 {"Anna M Smith, ward 4", "Anna M Smith, ward 4"},
                 {NULL}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(BvPatient) patient = bv_patient_parse(cases[i].line);
        g_autofree char *age = bv_patient_say_age(&patient, when);
        g_assert_cmpstr(patient.name, ==, cases[i].name);
        g_assert_cmpstr(patient.code, ==, cases[i].code);
        g_assert_cmpstr(patient.sex, ==, cases[i].sex);
        g_assert_cmpstr(age, ==, cases[i].age);
        g_assert_cmpstr(patient.remarks, ==, cases[i].remarks);
    }
}

static void test_untidy_recordings(void)
{
    const Made files[] = {{"X1,X2", made_sines, 1, {100}},
                          {MADE_TEN_TWENTY, made_sines, 8, {128}, .gap_after = 3, 500}};
    const char *const words[] = {"The background needs at least 4", "in 2 parts"};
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
    if (share > 0.5)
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
    g_assert_null(strstr(plain, "Interictal"));
    JSON_OF("report", path, "--patient", "-o", PDF);
    const char *named = text_of_pdf();
    static const char *const secrets[] = {
        "Jane Doe", "P7", "Female", "1951-05-02 (69 years old", "smith", "2021-02-03", "Mrs Doe"};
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
    g_test_add_func("/report/order-of-sections", test_order_of_sections);
    g_test_add_func("/report/onset-to-spread", test_onset_to_spread);
    g_test_add_func("/report/episodes", test_episodes);
    g_test_add_func("/report/chosen-pages", test_chosen_pages);
    g_test_add_func("/report/no-page-is-nearly-empty", test_no_page_is_nearly_empty);
    g_test_add_func("/report/patient-line", test_patient_line);
    g_test_add_func("/report/untidy-recordings", test_untidy_recordings);
    g_test_add_func("/report/warnings-hide-the-file", test_warnings_hide_the_file);
    g_test_add_func("/report/cancelling", test_cancelling);
    g_test_add_func("/report/command-and-privacy", test_command_and_privacy);
    return g_test_run();
}
