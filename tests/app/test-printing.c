/* Printed sheets, drawn by another program, look like the same sheets on pixels. */
#include "app/driver.h"
#include "render/sheets.h"
#include "support/pictures.h"

static void assert_sheet_is_printed(const char *pdf, GtkPageSetup *setup, const BvSheets *sheets,
                                    int index)
{
    cairo_t *cr =
        picture_begin(gtk_page_setup_get_paper_width(setup, GTK_UNIT_MM) * BV_NOMINAL_PX_PER_MM,
                      gtk_page_setup_get_paper_height(setup, GTK_UNIT_MM) * BV_NOMINAL_PX_PER_MM);
    cairo_scale(cr, BV_NOMINAL_PX_PER_MM, BV_NOMINAL_PX_PER_MM);
    /* GTK names the margins of the upright paper. */
    cairo_translate(cr, gtk_page_setup_get_bottom_margin(setup, GTK_UNIT_MM),
                    gtk_page_setup_get_left_margin(setup, GTK_UNIT_MM));
    g_assert_true(bv_sheets_draw(cr, sheets, index, NULL));
    picture_assert_alike(pdf, index + 1, cairo_get_target(cr));
    cairo_destroy(cr);
}

static void every_sheet_is_printed_to_scale(void)
{
    BvReadingView *view = driver_open(NULL);
    const char *pdf = test_path("printed.pdf");
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, 2.75), 100);
    const BvBeamState *state = driver_beam(view);
    g_assert_nonnull(state->beam);
    driver_act(view, "win.select((1.0, 14.0))");
    gtk_widget_activate_action(GTK_WIDGET(view), "win.print-to", "s", pdf);

    g_autoptr(GtkPageSetup) setup = gtk_page_setup_new();
    gtk_page_setup_set_orientation(setup, GTK_PAGE_ORIENTATION_LANDSCAPE);
    BvSheets sheets = {bv_viewer_page(viewer_of(view)),
                       {1, 14},
                       gtk_page_setup_get_page_width(setup, GTK_UNIT_MM),
                       gtk_page_setup_get_page_height(setup, GTK_UNIT_MM),
                       &state->chance};
    g_assert_cmpint(picture_count_pages(pdf), ==, 2);
    for (int index = 0; index < 2; index++)
        assert_sheet_is_printed(pdf, setup, &sheets, index);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/printing/every-sheet", every_sheet_is_printed_to_scale);
    return driver_run();
}
