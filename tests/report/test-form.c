#include "notebook/work-report.h"
#include "signal/made.h"

#define NOTEBOOK test_path("a.edf.beamview.json")

static BvWork *open_work(void)
{
    BvWork *work = bv_work_new(test_path("a.edf"));
    g_test_queue_destroy((GDestroyNotify)bv_work_unref, work);
    g_assert_true(bv_work_sync(work, NULL));
    return work;
}

static BvReportForm *form_of(BvWork *work)
{
    BvReportForm *form = bv_work_report_form(work);
    g_test_queue_destroy((GDestroyNotify)bv_report_form_free, form);
    return form;
}

static void the_old_comment_and_unknown_entries_are_kept(void)
{
    g_file_set_contents(NOTEBOOK,
                        "{\"version\": 1, \"report\": ["
                        "{\"of\": \"comment\", \"text\": \"Two lines,\\n“quoted”\"},"
                        "{\"of\": \"sleep\", \"text\": \"N1\", \"colour\": \"mauve\"},"
                        "{\"of\": \"page-1\", \"text\": \"Has no time\"},"
                        "{\"of\": \"future\", \"text\": \"Unheard of\"}]}",
                        -1, NULL);
    BvWork *work = open_work();
    bv_work_set_report_text(work, BV_FIELD_SLEEP, "N2");
    g_assert_true(bv_work_sync(work, NULL));
    const BvReportForm *form = form_of(open_work());
    g_assert_cmpstr(form->texts[BV_FIELD_COMMENT], ==, "Two lines,\n“quoted”");
    g_assert_cmpstr(form->texts[BV_FIELD_SLEEP], ==, "N2");
    g_assert_cmpstr(form->texts[BV_FIELD_IMPRESSION], ==, "");
    g_assert_cmpuint(form->pages->len, ==, 0);
    assert_holds(made_contents(NOTEBOOK), "mauve");
    assert_holds(made_contents(NOTEBOOK), "Unheard of");
}

static void typing_is_one_step(void)
{
    BvWork *work = open_work();
    static const char *const keys[] = {"N", "No", "Non", "None"};
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        bv_work_set_report_text(work, BV_FIELD_MEDICATION, keys[i]);
    bv_work_set_report_text(work, BV_FIELD_SLEEP, "N");
    bv_work_set_report_text(work, BV_FIELD_SLEEP, "N2");
    bv_work_set_report_text(work, BV_FIELD_SLEEP, "");
    bv_work_undo(work);
    g_assert_cmpstr(form_of(work)->texts[BV_FIELD_SLEEP], ==, "N2");
    bv_work_undo(work);
    g_assert_cmpstr(form_of(work)->texts[BV_FIELD_SLEEP], ==, "");
    g_assert_cmpstr(form_of(work)->texts[BV_FIELD_MEDICATION], ==, "None");
    bv_work_undo(work);
    g_assert_null(bv_work_undo(work));
    bv_work_redo(work);
    g_assert_cmpstr(form_of(work)->texts[BV_FIELD_MEDICATION], ==, "None");
}

static void two_programs_write_different_sections(void)
{
    BvWork *first = open_work(), *second = open_work();
    bv_work_set_report_text(first, BV_FIELD_REFERRAL, "Fainting");
    bv_work_set_report_text(second, BV_FIELD_IMPRESSION, "Normal");
    g_assert_true(bv_work_sync(first, NULL) && bv_work_sync(second, NULL));
    const BvReportForm *form = form_of(open_work());
    g_assert_cmpstr(form->texts[BV_FIELD_REFERRAL], ==, "Fainting");
    g_assert_cmpstr(form->texts[BV_FIELD_IMPRESSION], ==, "Normal");
}

static void times_move_with_a_corrected_rate(void)
{
    BvWork *work = open_work();
    bv_work_add_report_page(work, 10, "average", 7);
    bv_work_set_report_background(work, (BvInterval){20, 30}, FALSE);
    bv_work_set_rate(work, 100, 2);
    const BvReportForm *form = form_of(work);
    g_assert_cmpfloat(g_array_index(form->pages, BvChosenPage, 0).time_s, ==, 20);
    g_assert_cmpfloat(form->background.from_s, ==, 40);
    g_assert_cmpfloat(form->background.to_s, ==, 60);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/form/old-notebook", the_old_comment_and_unknown_entries_are_kept);
    g_test_add_func("/form/typing", typing_is_one_step);
    g_test_add_func("/form/two-programs", two_programs_write_different_sections);
    g_test_add_func("/form/corrected-rate", times_move_with_a_corrected_rate);
    return g_test_run();
}
