#include "inverse/implanted.h"
#include "signal/contact-montages.h"
#include "signal/traces.h"

/* A grid of 2 × 3 and a shaft of 3. Channel i holds (i + 1)² times one ramp. */
static BvWiring *wire(const char *text, gboolean has_places)
{
    Layout layout = {0};
    add_sheet(&layout, "C", 1, 2, 3, (BvVec3){0, 0, 70}, 80);
    add_shaft(&layout, "T", 3, 3, (BvVec3){0, 0, 30}, (BvVec3){5, 0, 0});
    g_auto(GStrv) labels = g_strsplit(text, " ", -1);
    BvMatrix *samples = bv_matrix_new((int)g_strv_length(labels), IMPLANTED_HZ);
    for (int i = 0; i < samples->rows; i++)
        for (int t = 0; t < samples->cols; t++)
            BV_AT(samples, i, t) = (i + 1) * (i + 1) * t;
    return implanted_wiring(has_places ? &layout : NULL, (const char *const *)labels, samples);
}

/* Each row as its label and its multiple of the ramp; | starts a chain. */
static void assert_rows(BvWiring *wiring, BvStandardMontage which, const char *expected)
{
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, which, NULL);
    g_autoptr(BvMatrix) rows =
        bv_traces_read_matrix(montage, BV_NO_FILTERS, 0, (BvInterval){0, 1}, NULL, NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < rows->rows; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(montage, i);
        g_assert_cmpint(row->side, ==, BV_SIDE_NONE);
        g_string_append_printf(text, "%s%s=%ld ", row->starts_chain ? "| " : "", row->label,
                               lround(BV_AT(rows, i, 1)));
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void pairs_keep_to_rows_and_shafts(void)
{
    g_autoptr(BvWiring) wiring = wire("C1 C2 C3 C4 C5 C6 T5 T4 T3 S1 S2 Cz", TRUE);
    g_assert_cmpint(bv_montage_suggest(wiring), ==, BV_MONTAGE_LONGITUDINAL);
    assert_rows(
        wiring, BV_MONTAGE_LONGITUDINAL,
        "| C1-C2=-3 C2-C3=-5 | C4-C5=-9 C5-C6=-11 | T3-T4=17 T4-T5=15 | S1-S2=-21 | Cz=144 ");
    g_autoptr(BvMontage) links = bv_montage_of_links(wiring);
    g_assert_cmpuint(links->rows->len, ==, 6);
}

static void the_others_need_positions(void)
{
    g_autoptr(BvWiring) grid = wire("C1 C2 C3 C4 C5 C6", TRUE), shaft = wire("T3 T4 T5 S1", TRUE);
    assert_rows(grid, BV_MONTAGE_TRANSVERSE, "| C1-C4=-15 | C2-C5=-21 | C3-C6=-27 ");
    assert_rows(shaft, BV_MONTAGE_LAPLACIAN, "| T3-Lap=-3 T4-Lap=-1 T5-Lap=5 | S1=16 ");
    assert_rows(shaft, BV_MONTAGE_AVERAGE, "| T3-Avg=-4 T4-Avg=-1 T5-Avg=4 | S1=16 ");
    g_autoptr(BvWiring) unplaced = wire("C1 C2 C3 C4", FALSE);
    assert_rows(unplaced, BV_MONTAGE_LONGITUDINAL, "| C1-C2=-3 C2-C3=-5 C3-C4=-7 ");
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_montage_standard(unplaced, BV_MONTAGE_AVERAGE, &error));
    test_assert_refused(&error, "positions");
    g_assert_null(bv_montage_standard(grid, BV_MONTAGE_EARS, &error));
    test_assert_refused(&error, "is for the scalp");
}

static void recorded_pairs_are_shown_as_they_are(void)
{
    g_autoptr(BvWiring) wiring = wire("T4-T5 T3-T4 S1-2", TRUE);
    assert_rows(wiring, BV_MONTAGE_LONGITUDINAL, "| T3-T4=4 T4-T5=1 | S1-2=9 ");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/contact-montages/along", pairs_keep_to_rows_and_shafts);
    g_test_add_func("/contact-montages/others", the_others_need_positions);
    g_test_add_func("/contact-montages/recorded-pairs", recorded_pairs_are_shown_as_they_are);
    return g_test_run();
}
