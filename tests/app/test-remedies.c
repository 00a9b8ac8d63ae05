/* The notice's buttons, the polarity and the filter's style, in the real window. */
#include "app/driver.h"
#include "signal/made.h"

static double with_hum(int channel, double time_s)
{
    return made_sines(channel, time_s) + channel * channel % 7 * 6 * sin(2 * G_PI * 60 * time_s);
}

static const char *put(MadeValue value)
{
    return made_edf("a.edf", (Made){MADE_TEN_TWENTY, value, 20, {256}});
}

static void take_advice(BvReadingView *view, const char *label)
{
    WAIT_UNTIL(driver_shows(view, label));
    driver_settle(view);
    driver_click(driver_find(view, "advice_button"), 10, 10);
    WAIT_UNTIL(!driver_shows(view, label));
}

static void heavy_hum_offers_its_notch(void)
{
    BvReadingView *view = driver_open(put(with_hum));
    take_advice(view, "Notch at 60 Hz");
    g_assert_cmpfloat(bv_viewer_page(viewer_of(view))->filters.notch_hz, ==, 60);
}

static void an_implausible_size_offers_its_unit(void)
{
    const char *path = put(made_sines);
    g_autofree char *bytes = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    for (char *unit; (unit = strstr(bytes, "uV "));)
        *unit = 'm';
    g_assert_true(g_file_set_contents(path, bytes, (gssize)length, NULL));
    BvReadingView *view = driver_open(path);
    g_assert_false(driver_shows(view, "--unit"));
    take_advice(view, "Read as µV");
    g_assert_cmpfloat(bv_document_recording(document_of(view))->channels->gain, ==, 1);
    g_assert_false(driver_shows(view, "implausible"));
}

static double first_sample(BvReadingView *view)
{
    return made_trace(bv_viewer_page(viewer_of(view))->montage, 0, BV_NO_FILTERS, 0, MADE_ALL)
        .samples[0];
}

static void the_polarity_is_inverted_and_kept(void)
{
    const char *path = put(made_sines);
    BvReadingView *view = driver_open(path);
    double recorded = first_sample(view);
    g_assert_cmpfloat(fabs(recorded), >, 1);
    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    adw_combo_row_set_selected(driver_find(details, "polarity"), 1);
    WAIT_UNTIL(driver_shows(view, "polarity inverted"));
    g_assert_cmpfloat(first_sample(view), ==, -recorded);
    gtk_window_destroy(details);
    driver_close(view);
    assert_holds(test_cli("info", path, NULL).err, "Read with the polarity inverted");
    g_assert_null(strstr(test_cli("info", path, "--polarity=recorded", NULL).err, "Read with"));
}

static void the_filter_is_clinical_unless_changed(void)
{
    BvReadingView *view = driver_open(put(made_sines));
    g_assert_true(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "1–70 Hz, TC 0.16 s"));
    g_assert_false(driver_shows(view, "Mains hum"));
    driver_act(view, "win.filter-style('zero-phase')");
    g_assert_cmpint(bv_viewer_page(viewer_of(view))->filters.style, ==, BV_FILTER_ZERO_PHASE);
    g_assert_false(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "TC"));
    driver_act(view, "win.clinical");
    g_assert_cmpint(bv_viewer_page(viewer_of(view))->filters.style, ==, BV_FILTER_CLINICAL);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/remedies/notch", heavy_hum_offers_its_notch);
    g_test_add_func("/remedies/unit", an_implausible_size_offers_its_unit);
    g_test_add_func("/remedies/polarity", the_polarity_is_inverted_and_kept);
    g_test_add_func("/remedies/filter", the_filter_is_clinical_unless_changed);
    return driver_run();
}
