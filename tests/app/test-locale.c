/* A decimal comma changes nothing that the window writes, and saved work outlasts a language. */
#include "app/driver.h"
#include "base/setup.h"
#include "notebook/mark-topics.h"
#include "support/comma-locale.h"

static void answer(BvReadingView *view, const char *action, const char *line)
{
    driver_act(view, action);
    driver_type(driver_dialog("BvPrompt"), line);
}

static void save(GString *all, BvReadingView *view, const char *keys, const char *dialog,
                 const char *name)
{
    driver_keys(view, keys);
    driver_keys(driver_dialog(dialog), "Return");
    driver_choose_file(test_path(name));
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), name));
    locale_take_file(all, test_path(name));
}

static GString *write_everything(const char *path, const char *ratio, const char *time)
{
    GString *all = g_string_new(NULL);
    BvReadingView *view = driver_open(path);
    answer(view, "win.ask-skull", ratio);
    WAIT_UNTIL(bv_options_number(options_of(view), "skull-ratio") == 25.5);
    answer(view, "win.ask-time", time);
    driver_act(view, "win.highpass(0.5)");
    driver_act(view, "win.select((1.5, 2.75))");
    driver_act(view, "win.cut");
    driver_act(view, "win.point(12.5)");
    driver_beam(view);
    driver_act(view, "win.mark('Spike')");
    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-marks-to", "s",
                               test_path("marks.tsv"));
    locale_take_file(all, test_path("marks.tsv"));
    save(all, view, "ctrl+e", "BvExportDialog", "page.svg");
    save(all, view, "ctrl+e", "BvExportDialog", "page.pdf");
    save(all, view, "ctrl+s", "BvSaveDialog", "copy.edf");
    driver_close(view);
    locale_take_file(all, test_path("a.edf.beamview.json"));
    return all;
}

static void files_are_the_same_and_either_mark_is_taken(void)
{
    const char *path = driver_planted_file("a.edf");
    locale_speak("en");
    g_assert_cmpstr(setlocale(LC_MONETARY, NULL), ==, COMMA_LOCALE);
    g_autoptr(GString) comma = write_everything(path, "25,5\n", "10.25\n");
    locale_choose(POINT_LOCALE);
    bv_setup();
    g_autoptr(GString) plain = write_everything(path, "25.5\n", "10,25\n");
    locale_assert_same(plain, comma);
}

static void a_hidden_source_stays_hidden_in_another_language(void)
{
    const char *path = driver_planted_file("b.edf");
    locale_speak("de");
    BvReadingView *view = driver_open(path);
    g_assert_true(driver_shows(view, "Erkennen"));
    driver_keys(view, "F7");
    WAIT_UNTIL(g_str_equal(bv_viewer_montage_id(viewer_of(view)), "sources"));
    const BvMontage *montage = bv_viewer_page(viewer_of(view))->montage;
    g_assert_true(g_str_has_prefix(bv_row_title(BV_MONTAGE_ROW(montage, 0)), "L mesiotemporal"));
    gtk_widget_activate_action(GTK_WIDGET(view), "win.hide-row", "s",
                               BV_MONTAGE_ROW(montage, 0)->label);
    driver_close(view);

    locale_speak("en");
    view = driver_open(path);
    driver_keys(view, "F7");
    WAIT_UNTIL(g_str_equal(bv_viewer_montage_id(viewer_of(view)), "sources"));
    montage = bv_viewer_page(viewer_of(view))->montage;
    g_assert_cmpstr(bv_row_title(BV_MONTAGE_ROW(montage, 0)), ==, "L lateral temporal");
    driver_close(view);
}

static void a_denied_seizure_is_none_in_any_language(void)
{
    const char *cases[][3] = {{"de", "Kein Anfall", "Fokaler Anfall"},
                              {"es", "Sin crisis", "Crisis focal"},
                              {"ko", "발작 없음", "국소 발작"},
                              {"en", "No seizure", "Focal seizure"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        locale_speak(cases[i][0]);
        g_assert_cmpint(bv_mark_topic(cases[i][1]), ==, BV_TOPIC_FINDING);
        g_assert_cmpint(bv_mark_topic(cases[i][2]), ==, BV_TOPIC_SEIZURE);
    }
}

int main(int argc, char **argv)
{
    locale_choose(COMMA_LOCALE); /* before GTK starts, as on a desktop */
    locale_speak("de"); /* GLib translates nothing if its first message has no translation */
    driver_init(&argc, &argv);
    g_test_add_func("/locale/same-files", files_are_the_same_and_either_mark_is_taken);
    g_test_add_func("/locale/saved-work", a_hidden_source_stays_hidden_in_another_language);
    g_test_add_func("/locale/denied-seizure", a_denied_seizure_is_none_in_any_language);
    return driver_run();
}
