#include "inverse/montages.h"
#include "signal/made.h"

#define AT_S 0.3
#define BANANA                                                                                    \
    "Fp1-F7,F7-T3,T3-T5,T5-O1,Fp2-F8,F8-T4,T4-T6,T6-O2,Fp1-F3,F3-C3,C3-P3,P3-O1,Fp2-F4,F4-C4,C4-" \
    "P4,P4-O2"

static GStrv labels_now;

/* Each name has a potential of its own, and a label is one name less another. */
static double potential(const char *name, double time_s)
{
    return made_sines((int)(g_str_hash(name) % 78), time_s);
}

static double wired(int channel, double time_s)
{
    g_auto(GStrv) names = g_strsplit(labels_now[channel], "-", 2);
    return potential(names[0], time_s) - potential(names[1] ? names[1] : "Ref", time_s);
}

static const char *file_of(const char *labels)
{
    labels_now = g_strsplit(labels, ",", -1);
    g_test_queue_destroy((GDestroyNotify)g_strfreev, labels_now);
    return made_edf("a.edf", (Made){labels, wired, 2, {100}});
}

static double value_of(const BvMontage *montage, int row)
{
    return made_trace(montage, row, BV_NO_FILTERS, 0, (BvInterval){AT_S, 1}).samples[0];
}

/* With | before each chain. */
static const char *rows_of(const BvMontage *montage)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < montage->rows->len; i++)
        g_string_append_printf(text, "%s%s", BV_MONTAGE_ROW(montage, i)->starts_chain ? "|" : ",",
                               BV_MONTAGE_ROW(montage, i)->label);
    g_test_queue_free(text->str);
    return g_string_free(text, FALSE);
}

/* "A-B" and "A-(B+C)" must show what they say. */
static void assert_true_to_labels(const BvMontage *montage)
{
    for (int row = 0; row < (int)montage->rows->len; row++) {
        g_auto(GStrv) names =
            g_regex_split_simple("[-(+)]+", BV_MONTAGE_ROW(montage, row)->label, 0, 0);
        double sum = 0;
        int count = 0;
        for (; names[count + 1] && *names[count + 1]; count++)
            sum += potential(names[count + 1], AT_S);
        g_assert_cmpfloat_with_epsilon(value_of(montage, row),
                                       potential(names[0], AT_S) - sum / count, 4 * MADE_STEP_UV);
    }
}

static void standard_montages_show_what_their_labels_say(void)
{
    static const struct {
        BvStandardMontage which;
        guint count;
        const char *part;
    } cases[] = {{BV_MONTAGE_LONGITUDINAL, 18, "|Fp1-F7,F7-T3,T3-T5,T5-O1|Fp2-F8"},
                 {BV_MONTAGE_TRANSVERSE, 18, "|F7-Fp1,Fp1-Fp2,Fp2-F8|F7-F3,F3-Fz"},
                 {BV_MONTAGE_REFERENTIAL, 18, "O2-A2|Fz-A1,Pz-A2"},
                 {BV_MONTAGE_EARS, 19, "|Fz-(A1+A2),Cz-(A1+A2)"},
                 {BV_MONTAGE_CZ, 20, "|Fz-Cz,Pz-Cz"},
                 {BV_MONTAGE_SIXTEEN, 16, "|F7-A1,T3-A1,T5-A1|F8-A2"},
                 {BV_MONTAGE_SIXTEEN_BIPOLAR, 16, "|Fp2-F4,F4-C4"}};
    const char *path = file_of(MADE_TEN_TWENTY ",A1,A2");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const BvMontage *montage = made_montage(path, cases[i].which);
        g_assert_cmpuint(montage->rows->len, ==, cases[i].count);
        g_assert_null(montage->notice);
        assert_holds(rows_of(montage), cases[i].part);
        assert_true_to_labels(montage);
    }
}

static void average_and_laplacian_are_free_of_the_reference(void)
{
    const char *path = file_of(MADE_TEN_TWENTY);
    const BvMontage *average = made_montage(path, BV_MONTAGE_AVERAGE),
                    *laplacian = made_montage(path, BV_MONTAGE_LAPLACIAN);
    double mean = 0, around = 0;
    for (int i = 0; i < BV_N_TEN_TWENTY; i++)
        mean += potential(bv_ten_twenty[i], AT_S) / BV_N_TEN_TWENTY;
    for (const char *const *name = (const char *const[]){"Fz", "C3", "C4", "Pz", NULL}; *name;
         name++)
        around += potential(*name, AT_S) / 4;
    g_assert_cmpstr(BV_MONTAGE_ROW(laplacian, 17)->label, ==, "Cz-Lap");
    g_assert_cmpfloat_with_epsilon(value_of(average, 17), potential("Cz", AT_S) - mean,
                                   MADE_STEP_UV);
    g_assert_cmpfloat_with_epsilon(value_of(laplacian, 17), potential("Cz", AT_S) - around,
                                   MADE_STEP_UV);
    g_autoptr(GArray) channels = bv_montage_row_channels(laplacian, 17);
    g_assert_true(channels->len == 5 && g_array_index(channels, int, 0) == 9);
}

static int rank_of(const BvWiring *wiring)
{
    g_autoptr(BvMatrix) range = bv_matrix_range(wiring->potentials);
    return range->rows;
}

static void wirings_are_recognised(void)
{
    BvWiring *common = made_wiring(file_of(MADE_TEN_TWENTY ",Cz,ECG"));
    g_assert_true(common->has_common_reference && common->n_leads == 19 && rank_of(common) == 18);
    BvWiring *banana = made_wiring(file_of(BANANA));
    g_assert_true(banana->n_electrodes == 16 && banana->n_groups == 2 && rank_of(banana) == 14);
    const char *path = file_of("F3-A1,C3-A1,P3-A1,Cz-A1,F4-A2,C4-A2");
    g_assert_true(made_wiring(path)->n_groups == 2 && made_wiring(path)->n_electrodes == 8);
    g_assert_cmpstr(rows_of(made_montage(path, BV_MONTAGE_EARS)), ==,
                    "|F3-A1,C3-A1,P3-A1|F4-A2,C4-A2|Cz-A1");
    g_assert_cmpstr(rows_of(made_montage(path, BV_MONTAGE_TRANSVERSE)), ==, "|C3-Cz");
    assert_true_to_labels(made_montage(path, BV_MONTAGE_LONGITUDINAL));
}

static void missing_electrodes_drop_their_rows(void)
{
    const char *path = file_of("F7-LE,T7-LE,O1-LE,Cz-LE");
    const BvMontage *bipolar = made_montage(path, BV_MONTAGE_LONGITUDINAL);
    g_assert_cmpstr(rows_of(bipolar), ==, "|F7-T7");
    assert_holds(bipolar->notice, "Fp1-F7, T3-T5");
    g_assert_cmpstr(rows_of(made_montage(path, BV_MONTAGE_EARS)), ==, "|F7-LE,T7-LE|O1-LE|Cz-LE");
    path = file_of("F7,T3");
    assert_holds(made_montage(path, BV_MONTAGE_SIXTEEN)->notice, "own reference");
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_montage_standard(made_wiring(path), BV_MONTAGE_EARS, &error));
    test_assert_refused(&error, "lacks the electrodes");
}

static void rows_are_hidden_and_reordered(void)
{
    const BvMontage *montage =
        made_montage(file_of("Fp1,F7,T3,T5,Fz,Cz,Pz"), BV_MONTAGE_LONGITUDINAL);
    g_autoptr(BvMontage) arranged = bv_montage_arrange(
        montage, (const char *[]){"Fp1-F7", "Gone", NULL}, (const char *[]){"Gone", "Cz-Pz", NULL});
    g_assert_cmpstr(rows_of(arranged), ==, "|Cz-Pz|F7-T3,T3-T5|Fz-Cz");
    assert_true_to_labels(arranged);
}

static gboolean store(const char *name, const char *rows, GError **error)
{
    g_auto(GStrv) split = g_strsplit(rows, ",", -1);
    return bv_own_montages_store(&(BvOwnMontage){(char *)name, split}, error);
}

static void own_montages_are_kept_and_built(void)
{
    BvMontageInputs inputs = {made_wiring(file_of("F7,T3,T5,C3,G1,G2,ECG"))};
    g_assert_true(store("Mine", "F7-T3", NULL));
    g_assert_true(store("mine", "f7 – t7,T3-(C3+F7+T5),|,O1-T5,G1-G2,T3-Avg,,ECG", NULL));
    g_autoptr(BvMontage) montage = bv_montage_named("MINE", &inputs, NULL);
    g_assert_cmpstr(rows_of(montage), ==, "|F7-T3,T3-(C3+F7+T5)|G1-G2,T3-Avg|ECG");
    assert_holds(montage->notice, "O1-T5");
    g_assert_cmpfloat_with_epsilon(value_of(montage, 3), 0.75 * value_of(montage, 1), 1e-9);
    g_autoptr(BvMontage) plain =
        bv_montage_arrange(montage, (const char *[]){"T3-Avg", "ECG", NULL}, NULL);
    assert_true_to_labels(plain);
    g_autoptr(GArray) names = bv_montages_list(BV_HEAD_SCALP, NULL);
    g_assert_cmpuint(names->len, ==, BV_N_STANDARD_MONTAGES + 2);
    g_assert_true(bv_own_montages_forget("Mine", NULL));
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_montage_named("mine", &inputs, &error));
    test_assert_refused(&error, "longitudinal");
}

static void slips_and_damaged_files_are_refused(void)
{
    const char *const cases[][3] = {{"A", "F7-T3,Fp1-", "Row 2"},  {"A", "T3-(C3+F7", "not closed"},
                                    {"A", "T3-(C3+)", "missing"},  {"A", "T3-()", "missing"},
                                    {"A", "T3-T7", "itself"},      {"A", "|", "rows"},
                                    {"A", "\xff", "valid"},        {"", "Cz", "name"},
                                    {"Average", "Cz", "built-in"}, {"sources", "Cz", "built-in"}};
    g_autoptr(GError) error = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_false(store(cases[i][0], cases[i][1], &error));
        test_assert_refused(&error, cases[i][2]);
    }
    g_assert_true(store("A", "Cz", NULL));
    g_autofree char *path =
        g_build_filename(g_get_user_config_dir(), "beamview", "montages.json", NULL);
    const char *const files[] = {"{\"version\":2}", "{\"version\":1,\"montages\":[{}]}", "{"};
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_file_set_contents(path, files[i], -1, NULL);
        g_assert_false(store("A", "Cz", &error));
        test_assert_refused(&error, "left as it is");
        g_assert_cmpstr(made_contents(path), ==, files[i]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/montage/standard", standard_montages_show_what_their_labels_say);
    g_test_add_func("/montage/average", average_and_laplacian_are_free_of_the_reference);
    g_test_add_func("/montage/wirings", wirings_are_recognised);
    g_test_add_func("/montage/missing", missing_electrodes_drop_their_rows);
    g_test_add_func("/montage/arrange", rows_are_hidden_and_reordered);
    g_test_add_func("/montage/own", own_montages_are_kept_and_built);
    g_test_add_func("/montage/slips", slips_and_damaged_files_are_refused);
    return g_test_run();
}
