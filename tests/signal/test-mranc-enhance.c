#include "base/table.h"
#include "cli/cli.h"
#include "signal/mranc-scene.h"

static const char *simulated(void)
{
    g_assert_cmpint(test_cli("simulate", "--duration", "25", "-o", test_path("a.edf"), NULL).status,
                    ==, 0);
    return test_path("a.edf");
}

static void test_csv_is_the_core(void)
{
    const char *path = simulated();
    JsonObject *result = JSON_OF("enhance", path, "--method", "mranc-ann", "--primary", "t7",
                                 "--taps", "4", "--hidden", "3", "--references", "nearest",
                                 "--from", "18", "--to", "22", "-o", test_path("x.csv"));
    g_assert_cmpuint(cli_count(result, "cancelled"), ==, 1);
    BvMrancSettings settings = {BV_MRANC_ANN, BV_MRANC_NEAREST, 4, 3};
    BvTrace core = cancelled(made_montage(path, BV_MONTAGE_RECORDED), settings, row_of("T3"), 0,
                             (BvInterval){18, 22});
    g_autoptr(GPtrArray) table = bv_table_read(test_path("x.csv"), NULL);
    g_assert_cmpstr(bv_table_cell(table->pdata[0], 1), ==, "t7");
    g_assert_cmpint(table->len, ==, core.count + 1);
    for (int t = 0; t < core.count; t++)
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(bv_table_cell(table->pdata[t + 1], 1), NULL),
                                       core.samples[t], 1e-6);
    assert_holds(made_contents(test_path("x.csv.json")), "PROCESSED by Beamview: mranc-ann");
}

static void test_edf_is_labelled(void)
{
    const char *path = simulated(), *saved = test_path("x.edf");
    JsonObject *result = JSON_OF("enhance", path, "--bad", "O2", "-o", saved);
    g_assert_cmpuint(cli_count(result, "cancelled"), ==, 18);
    g_assert_cmpuint(cli_count(result, "unchanged"), ==, 2);
    assert_holds(made_contents(saved), "PROCESSED by Beamview: mranc-lms");
    assert_holds(test_cli("info", saved, NULL).err, "Beamview processed these traces");
    BvMontage *before = made_montage(path, BV_MONTAGE_RECORDED);
    BvMontage *after = made_montage(saved, BV_MONTAGE_RECORDED);
    g_assert_true(after->wiring->recording->is_synthetic);
    g_assert_cmpfloat(rms_of(made_trace(after, row_of("Pz"), BV_NO_FILTERS, 0, MADE_ALL), 0, 25), <,
                      0.8 * rms_of(measured(before, row_of("Pz")), 0, 25));
    g_assert_cmpfloat_with_epsilon(
        rms_of(made_trace(after, row_of("O2"), BV_NO_FILTERS, 0, MADE_ALL), 0, 25),
        rms_of(measured(before, row_of("O2")), 0, 25), 0.01);
}

static void test_refusals(void)
{
    const char *path = cli_recording(), *csv = test_path("x.csv");
    cli_assert_fails(test_cli("enhance", path, "--method", "rls", "-o", csv, NULL), 2, "mranc-lms");
    cli_assert_fails(test_cli("enhance", path, "--taps", "2.5", "-o", csv, NULL), 2, "whole");
    cli_assert_fails(test_cli("enhance", path, "--hidden", "2", "-o", csv, NULL), 2, "mranc-ann");
    cli_assert_fails(test_cli("enhance", path, "-o", test_path("x.png"), NULL), 2, ".csv");
    cli_assert_fails(test_cli("enhance", path, "--primary", "Q9", "-o", csv, NULL), 1, "Q9");
    cli_assert_fails(test_cli("enhance", path, "-o", path, NULL), 1, "a.edf");
    g_assert_cmpint(made_count_files(), ==, 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/enhance/csv-is-the-core", test_csv_is_the_core);
    g_test_add_func("/enhance/edf-is-labelled", test_edf_is_labelled);
    g_test_add_func("/enhance/refusals", test_refusals);
    return g_test_run();
}
