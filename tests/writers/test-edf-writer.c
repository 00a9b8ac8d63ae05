#include "signal/made.h"
#include "writers/edf-writer.h"

#include <edflib.h>
#include <sys/resource.h>

#define OUT test_path("out.edf")

static BvMontage *source(Made made)
{
    return made_montage(made_edf("source.edf", made), BV_MONTAGE_RECORDED);
}

/* EDFlib's strict reader must take every file. The report lives as long as the test. */
static BvEdfReport *save(BvEdfRequest request)
{
    g_autoptr(GError) error = NULL;
    BvEdfReport *report = bv_edf_write(&request, NULL, &error);
    g_assert_no_error(error);
    g_test_queue_destroy((GDestroyNotify)bv_edf_report_free, report);
    g_autofree struct edf_hdr_struct *header = g_new(struct edf_hdr_struct, 1);
    for (guint i = 0; i < report->paths->len; i++) {
        g_assert_cmpint(
            edfopen_file_readonly(report->paths->pdata[i], header, EDFLIB_READ_ALL_ANNOTATIONS), ==,
            0);
        edfclose_file(header->handle);
    }
    return report;
}

/* Asserts that the file holds the request's `interval` from `at_s` on, within one digital step. */
static void assert_saved(BvEdfRequest request, BvInterval interval, const char *path, double at_s,
                         double step)
{
    const BvMontage *saved = made_montage(path, BV_MONTAGE_RECORDED);
    int segment = bv_recording_segment_from(request.montage->wiring->recording, interval.from_s);
    g_assert_cmpuint(saved->rows->len, ==, request.montage->rows->len);
    for (int row = 0; row < (int)saved->rows->len; row++) {
        BvTrace truth = made_trace(request.montage, row, request.filters, segment, interval);
        BvTrace copy = made_trace(saved, row, BV_NO_FILTERS, 0, (BvInterval){at_s, INFINITY});
        g_assert_cmpstr(BV_MONTAGE_ROW(saved, row)->label, ==,
                        BV_MONTAGE_ROW(request.montage, row)->label);
        g_assert_cmpfloat_with_epsilon(copy.rate_hz / truth.rate_hz, 1, 1e-5);
        g_assert_true(truth.count > 0 && copy.count >= truth.count);
        for (int i = 0; i < truth.count; i++)
            g_assert_cmpfloat_with_epsilon(copy.samples[i], truth.samples[i], step);
    }
}

static const char *notes_of(const char *path)
{
    g_autoptr(GArray) notes =
        bv_recording_read_annotations(made_wiring(path)->recording, NULL, NULL);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < notes->len; i++) {
        const BvAnnotation *note = &g_array_index(notes, BvAnnotation, i);
        g_string_append_printf(text, "%g+%g %s;", note->onset_s, note->duration_s, note->text);
    }
    g_test_queue_free(text->str);
    return g_string_free(text, FALSE);
}

static double duration_of(const char *path)
{
    return made_wiring(path)->recording->duration_s;
}

static void any_interval_and_rate_reads_back(void)
{
    const Made cases[] = {{"Cz,Pz", made_sines, 9, {256}},
                          {"Cz,Pz,ECG", made_sines, 9, {500, 125, 10}},
                          {"Cz,Pz", made_sines, 9, {307}, 1.2},
                          {"Cz", made_sines, 2, {4097}, 23.59887}};
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int i = 0; i < 24; i++) {
        BvInterval interval = {g_rand_int_range(random, 0, 20) / 5.0,
                               g_rand_double_range(random, 4.1, 8.9)};
        BvEdfRequest request = {test_path(i % 3 ? "out.edf" : "out.bdf"), source(cases[i % 4]),
                                interval};
        BvEdfReport *report = save(request);
        g_assert_cmpfloat(report->step_uv, <, i % 3 ? 1e-3 : 1e-5);
        assert_saved(request, interval, request.path, 0, 1.1 * report->step_uv);
        g_assert_cmpfloat_with_epsilon(report->duration_s, bv_interval_length(interval),
                                       i % 4 == 1 ? 0.2 : 0.006);
        gboolean is_padded = duration_of(request.path) > report->duration_s + 1e-3;
        g_assert_true(is_padded == (strstr(notes_of(request.path), "padding") != NULL));
    }
}

static void gaps_and_cuts_are_marked_or_split(void)
{
    g_autoptr(GArray) notes = bv_annotations_new(),
                      cuts = g_array_new(FALSE, FALSE, sizeof(BvInterval));
    bv_annotations_add(notes, 0.5, 3, "Across");
    bv_annotations_add(notes, 2.5, 0, "Cut");
    bv_annotations_add(notes, 16.25, 0, "Late");
    g_array_append_vals(cuts, (BvInterval[]){{2.5, 3}, {2, 2.75}}, 2);
    BvEdfRequest request = {
        OUT,
        source((Made){"Cz", made_sines, 10, {100}, .gap_after = 5, .gap_s = 10}),
        {1, INFINITY},
        .annotations = notes,
        cuts};
    BvEdfReport *report = save(request);
    g_assert_cmpstr(notes_of(OUT), ==,
                    "0+1.5 Across;1+0 EDGE join, 1.000 s left out;"
                    "3+0 EDGE join, 10.000 s left out;4.25+0 Late;");
    assert_holds(report->notices->pdata[0], "in cuts");
    const BvInterval kept[] = {{1, 2}, {3, 5}, {15, 20}};
    for (int i = 0; i < 3; i++)
        assert_saved(request, kept[i], OUT, i ? 2 * i - 1 : 0, report->step_uv);
    request.joins = BV_JOINS_SPLIT;
    report = save(request);
    g_assert_cmpuint(report->paths->len, ==, 3);
    for (int i = 0; i < 3; i++) {
        assert_saved(request, kept[i], report->paths->pdata[i], 0, report->step_uv);
        g_assert_cmpfloat(duration_of(report->paths->pdata[i]), ==, bv_interval_length(kept[i]));
    }
    g_assert_cmpstr(notes_of(test_path("out-03.edf")), ==, "1.25+0 Late;");
}

static void splits_lose_no_sample_and_keep_the_clock(void)
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(times, (double[]){99, 10.25, 5}, 3);
    BvEdfRequest request = {OUT, source((Made){"Cz", made_sines, 12, {200}}), MADE_ALL,
                            .split_times = times, 5};
    BvEdfReport *report = save(request);
    const double ends[] = {0, 5, 10, 10.25, 12};
    g_assert_cmpuint(report->paths->len, ==, 4);
    for (int i = 0; i < 4; i++) {
        const BvRecording *part = made_wiring(report->paths->pdata[i])->recording;
        assert_saved(request, (BvInterval){ends[i], ends[i + 1]}, part->path, 0, report->step_uv);
        g_assert_cmpfloat_with_epsilon(part->duration_s, ends[i + 1] - ends[i], 1e-9);
        g_assert_cmpint(
            g_date_time_difference(part->start, request.montage->wiring->recording->start), ==,
            llround(ends[i] * 1e6));
    }
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_edf_write(&request, NULL, &error));
    test_assert_refused(&error, "exists already");
}

static void no_text_is_lost(void)
{
    g_autoptr(GArray) notes = bv_annotations_new();
    for (int i = 0; i < 300; i++)
        bv_annotations_add(notes, i / 200.0, 0, "x");
    const char *text =
        "Pointe-onde généralisée à 3 Hz, suivie d’un ralentissement très étendu 仰卧仰卧仰卧仰卧";
    bv_annotations_add(notes, 1.75, 0, text);
    BvEdfReport *report = save((BvEdfRequest){OUT, source((Made){"Cz", made_sines, 2, {200}}),
                                              MADE_ALL, .annotations = notes});
    g_autoptr(GString) saved = g_string_new(notes_of(OUT));
    g_assert_cmpuint(g_string_replace(saved, " x;", "", 0), ==, 300);
    g_assert_cmpuint(g_string_replace(saved, "...;1.75+0 ...", "", 0), >, 1);
    assert_holds(saved->str, text);
    assert_holds(report->notices->pdata[0], "goes on");
}

static double with_codes(int channel, double time_s)
{
    return channel == 2 ? 7 * floor(time_s) : made_sines(channel, time_s);
}

static void the_header_says_who_and_what(void)
{
    const char *path = made_edf("source.edf", (Made){"Cz,Pz,Trigger", with_codes, 4, {100}});
    save((BvEdfRequest){OUT, made_montage(path, BV_MONTAGE_RECORDED), MADE_ALL});
    assert_holds(made_contents(OUT), "P7 F 02-MAY-1951 Jane_Doe");
    g_assert_null(strstr(made_contents(OUT), "Beamview"));
    BvTrace codes =
        made_trace(made_montage(OUT, BV_MONTAGE_RECORDED), 2, BV_NO_FILTERS, 0, MADE_ALL);
    g_assert_cmpfloat_with_epsilon(codes.samples[150], 7, 1e-9);

    BvMontage *derived = made_montage(path, BV_MONTAGE_LONGITUDINAL);
    BvEdfRequest request = {OUT, derived, MADE_ALL, BV_USUAL_FILTERS, .is_anonymous = TRUE};
    assert_saved(request, MADE_ALL, OUT, 0, save(request)->step_uv);
    g_assert_false(g_regex_match_simple("Jane|P7|1951|2021|03\\.02", made_contents(OUT), 0, 0));
    assert_holds(made_contents(OUT), "Derived by Beamview");
    assert_holds(made_contents(OUT), "HP:1Hz (zero"); /* at 100 Hz a 70 Hz filter does nothing */
    g_assert_false(made_wiring(OUT)->recording->is_synthetic);
    derived->nam_per_uv = 1;
    derived->wiring->recording->is_synthetic = TRUE;
    save(request);
    assert_holds(made_contents(OUT), "ESTIMATED");
    g_assert_true(made_wiring(OUT)->recording->is_synthetic);
}

static void cancel_late(double share, gpointer cancellable)
{
    if (share > 0.7)
        g_cancellable_cancel(cancellable);
}

static void a_failure_leaves_nothing(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    const char *path = made_edf("out-02.edf", (Made){"Cz", made_sines, 20, {500}});
    BvEdfRequest request = {OUT,
                            made_montage(path, BV_MONTAGE_RECORDED),
                            MADE_ALL,
                            .split_every_s = 5,
                            .replaces_numbered = TRUE,
                            .progress = cancel_late,
                            cancellable};
    g_assert_null(bv_edf_write(&request, NULL, &error));
    test_assert_refused(&error, "never changed");
    request.path = test_path("other.edf");
    g_assert_null(bv_edf_write(&request, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(&error);

    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    for (rlim_t bytes = 100; bytes < 6338; bytes += 623) { /* a part has 6,338 bytes */
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, before.rlim_max});
        g_autoptr(BvEdfReport) report = bv_edf_write(&request, NULL, &error);
        setrlimit(RLIMIT_FSIZE, &before);
        g_assert_null(report);
        test_assert_refused(&error, "Cannot write");
    }
    g_assert_cmpint(made_count_files(), ==, 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/edf-writer/round-trip", any_interval_and_rate_reads_back);
    g_test_add_func("/edf-writer/joins", gaps_and_cuts_are_marked_or_split);
    g_test_add_func("/edf-writer/splits", splits_lose_no_sample_and_keep_the_clock);
    g_test_add_func("/edf-writer/texts", no_text_is_lost);
    g_test_add_func("/edf-writer/header", the_header_says_who_and_what);
    g_test_add_func("/edf-writer/failure", a_failure_leaves_nothing);
    return g_test_run();
}
