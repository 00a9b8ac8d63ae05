#include "recording/caps.h"
#include "recording/expect.h"

#include "signal/standard-montages.h"

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *put_labels(const char *const *labels)
{
    EdfSignal signals[16] = {0};
    for (int i = 0; labels[i]; i++)
        signals[i].label = labels[i];
    return put("x.edf", make_edf((Edf){signals}));
}

static void test_labels(void)
{
    static const struct {
        const char *label, *electrode, *reference;
        BvChannelKind kind;
    } cases[] = {{"EEG FP1-REF", "Fp1"},
                 {"Fp1-LE", "Fp1", "LE"},
                 {"Fp1.", "Fp1"},
                 {"POL T1", "T1"},
                 {"t7", "T7"},
                 {"Fp1-F7", "Fp1", "F7"},
                 {"Fp1-A1", "Fp1", "A1"},
                 {"T8-P8-1", "T8", "P8"},
                 {"RAW_TP9", "TP9"},
                 {"EEG.AF3", "AF3"},
                 {"C3:A2", "C3", "A2"},
                 {"EEG C3/A2", "C3", "A2"},
                 {"C3_A2", "C3", "A2"},
                 {"C3 A2", "C3", "A2"},
                 {"C4M1", "C4", "M1"},
                 {"O1 (avg)", "O1", "AVG"},
                 {"Fp1_Ref", "Fp1"},
                 {"F3 Value", "F3"},
                 {"fcc3H", "FCC3h"},
                 {"F3_Theta"},
                 {"HEO", .kind = BV_CHANNEL_PHYSIOLOGY},
                 {"VEO", .kind = BV_CHANNEL_PHYSIOLOGY},
                 {"E1-M2", .kind = BV_CHANNEL_PHYSIOLOGY},
                 {"E2:M1", .kind = BV_CHANNEL_PHYSIOLOGY},
                 {"COUNTER", .kind = BV_CHANNEL_OTHER},
                 {"EEG.Interpolated", .kind = BV_CHANNEL_OTHER},
                 {"CQ_AF3", .kind = BV_CHANNEL_OTHER},
                 {"AF3_CQ", .kind = BV_CHANNEL_OTHER},
                 {"RAW_CQ", .kind = BV_CHANNEL_OTHER},
                 {"F3 Quality", .kind = BV_CHANNEL_OTHER},
                 {"GYROX", .kind = BV_CHANNEL_OTHER},
                 {"MarkerValueInt", .kind = BV_CHANNEL_OTHER},
                 {"Nose"},
                 {"POL $A1", .kind = BV_CHANNEL_OTHER},
                 {"Status", .kind = BV_CHANNEL_OTHER},
                 {"EEG EKG1-REF", .kind = BV_CHANNEL_PHYSIOLOGY},
                 {"LOC", .kind = BV_CHANNEL_PHYSIOLOGY}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const BvChannel *channel = open_file(put_labels(LIST(cases[i].label)))->channels;
        g_assert_cmpstr(channel->label, ==, cases[i].label);
        g_assert_cmpstr(channel->electrode, ==, cases[i].electrode);
        g_assert_cmpstr(channel->reference, ==, cases[i].reference);
        g_assert_cmpint(channel->kind, ==, cases[i].kind);
    }
}

static void test_old_and_new_names(void)
{
    const BvRecording *recording = open_file(put_labels(LIST("EEG T3-REF", "P8")));
    g_assert_cmpint(bv_recording_find_channel(recording, "T7", NULL), ==, 0);
    g_assert_cmpint(bv_recording_find_channel(recording, "t6", NULL), ==, 1);
    g_assert_cmpint(bv_recording_find_channel(recording, "T4", NULL), ==, -1);
    g_assert_cmpfloat(bv_vec3_distance(bv_site_find("T3")->direction, (BvVec3){-1, 0, 0}), <,
                      1e-12);
}

static void test_repeats(void)
{
    const BvRecording *recording = open_file(put_labels(LIST("Cz", "Cz")));
    expect_channel(recording, 0, 1);
    expect_channel(recording, 1, 1);
    expect_warning(recording, "Recorded twice");
}

static void test_numbered_contacts(void)
{
    const BvRecording *recording = open_file(put_labels(LIST("C3", "C7", "C8", "C9", "Fz", "Pz")));
    g_assert_null(recording->channels[0].electrode);
    g_assert_cmpstr(recording->channels[4].electrode, ==, "Fz");
    expect_warning(recording, "numbered contacts");
}

static const char *put_cap_of(Cap cap, const char *prefix, int from, int to)
{
    for (int number = from; number <= to; number++) {
        g_autofree char *name = g_strdup_printf("%s%d", prefix, number);
        cap_add(&cap, name, (BvVec3){0, 0, 1});
    }
    return cap_put_brainvision(&cap, FALSE, "");
}

static void test_spare_inputs(void)
{
    static const struct {
        const char *prefix;
        int from, to;
    } cases[] = {{"C", 20, 23}, {"C", 20, 128}, {"C", 7, 12}, {"E", 1, 100}, {"F", 20, 64}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const BvRecording *recording =
            open_file(put_cap_of(cap_ten_twenty(), cases[i].prefix, cases[i].from, cases[i].to));
        for (int k = 0; k < recording->n_channels; k++)
            g_assert_cmpstr(recording->channels[k].electrode, ==, k < 19 ? bv_ten_twenty[k] : NULL);
        expect_warning(recording, recording->channels[19].label);
    }
    /* A grid's C1 to C64 count through the sites, whatever lies beside them. */
    Cap few = {0};
    for (const char *const *name = LIST("Fz", "Cz", "Pz"); *name; name++)
        cap_add(&few, *name, bv_site_find(*name)->direction);
    const BvChannel *channels = open_file(put_cap_of(few, "C", 1, 64))->channels;
    g_assert_true(channels[1].electrode && !channels[5].electrode);
}

static void test_eyes_or_numbers(void)
{
    const BvChannel *channels = open_file(put_labels(LIST("E1", "LO2", "C3")))->channels;
    g_assert_true(channels[0].kind == BV_CHANNEL_PHYSIOLOGY &&
                  channels[1].kind == BV_CHANNEL_PHYSIOLOGY);
    channels = open_file(put_labels(LIST("E1-M2", "E2-M2", "E3-M2")))->channels;
    g_assert_true(channels[0].kind == BV_CHANNEL_EEG && channels[1].kind == BV_CHANNEL_EEG);
}

static void test_pairs_of_contacts(void)
{
    const BvChannel *channels =
        open_corrected(put_labels(LIST("LA1:LA2", "LA2_LA3", "LA3_Ref", "LA_4", "ACC 1")),
                       (BvCorrections){.head = BV_HEAD_INTRACRANIAL})
            ->channels;
    static const char *const pairs[][2] = {
        {"LA1", "LA2"}, {"LA2", "LA3"}, {"LA3"}, {"LA_4"}, {"ACC 1"}};
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_assert_cmpstr(channels[i].electrode, ==, pairs[i][0]);
        g_assert_cmpstr(channels[i].reference, ==, pairs[i][1]);
    }
}

static void test_biosemi_numbers(void)
{
    Cap cap = cap_numbered(128, TRUE);
    cap_add(&cap, "Cz", bv_vec3_from_angles(3, 0));
    cap_add(&cap, "P3", bv_site_find("P3")->direction);
    g_autoptr(BvElectrodes) electrodes = bv_electrodes_read(cap_put_file(&cap, "cap.tsv"), NULL);
    const BvRecording *recording =
        open_corrected(cap_put_brainvision(&cap, FALSE, ""),
                       (BvCorrections){.electrode_names = (const char *const *)electrodes->names});
    g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, electrodes);
    /* No row has an ear, C3-P3 or C3-Cz; and A1 and A2 have Laplacians like the rest. */
    static const guint rows[BV_N_STANDARD_MONTAGES] = {[BV_MONTAGE_RECORDED] = 130,
                                                       [BV_MONTAGE_AVERAGE] = 130,
                                                       [BV_MONTAGE_CZ] = 129,
                                                       [BV_MONTAGE_LAPLACIAN] = 130,
                                                       [BV_MONTAGE_SIXTEEN] = 1};
    for (BvStandardMontage which = 0; which < BV_N_STANDARD_MONTAGES; which++) {
        g_autoptr(BvMontage) montage = bv_montage_standard(wiring, which, NULL);
        g_assert_cmpuint(montage ? montage->rows->len : 0, ==, rows[which]);
        for (guint i = 0; i < rows[which]; i++)
            if (!bv_text_matches("^(Cz|P3)", BV_MONTAGE_ROW(montage, i)->label))
                g_assert_cmpint(BV_MONTAGE_ROW(montage, i)->side, ==, BV_SIDE_NONE);
    }
}

static void test_five_percent_sites(void)
{
    static const char *const between[][3] = {{"C3h", "C1", "C3"},      {"FCC4h", "FC2", "C4"},
                                             {"TPP10h", "TP8", "P10"}, {"FTT7h", "FC5", "T7"},
                                             {"AFFz", "AFz", "Fz"},    {"AFp7", "Fp1", "AF7"},
                                             {"I1", "O9", "O9"},       {"OI2h", "Oz", "O10"}};
    for (gsize i = 0; i < G_N_ELEMENTS(between); i++) {
        BvVec3 middle = bv_vec3_add(bv_site_find(between[i][1])->direction, 1,
                                    bv_site_find(between[i][2])->direction);
        g_assert_cmpfloat(bv_vec3_angle(bv_site_find(between[i][0])->direction, middle), <, 2);
        g_assert_cmpint(bv_site_find(between[i][0])->side, ==, bv_site_find(between[i][2])->side);
    }
    const BvRecording *recording = open_file(put_labels(LIST("FCC3h", "CB1", "I1", "ECG")));
    expect_warning(recording, "left out of maps and sources: CB1.");
}

static void test_corrected_electrodes(void)
{
    const char *path = put_labels(LIST("a=b", "Fp1", "X1", "Cz", "Pz"));
    const BvChannel *channels =
        open_corrected(path, (BvCorrections){.channel_electrodes = LIST(
                                                 "a=b=o1", "Fp1=", "X1=Fp1-F7", "Cz=Pz", "Pz=Cz")})
            ->channels;
    static const char *const electrodes[] = {"O1", NULL, "Fp1", "Pz", "Cz"};
    for (int i = 0; i < 5; i++)
        g_assert_cmpstr(channels[i].electrode, ==, electrodes[i]);
    g_assert_cmpstr(channels[2].reference, ==, "F7");
    g_assert_cmpint(channels[2].kind, ==, BV_CHANNEL_EEG);

    static const char *const wrong[][2] = {
        {"Cz", "LABEL=ELECTRODE"}, {"O2=Cz", "no channel “O2”"}, {"Cz=Q9", "no electrode “Q9”"}};
    for (gsize i = 0; i < G_N_ELEMENTS(wrong); i++) {
        GError *error = NULL;
        g_assert_null(bv_recording_open(
            path, &(BvCorrections){.channel_electrodes = LIST(wrong[i][0])}, &error));
        test_assert_refused(&error, wrong[i][1]);
    }
}

static void test_names_from_a_file(void)
{
    BvCorrections corrections = {.electrode_names = LIST("E1", "E2"),
                                 .channel_electrodes = LIST("x=E2")};
    const BvChannel *channels =
        open_corrected(put_labels(LIST("e1", "Cz", "x")), corrections)->channels;
    g_assert_cmpstr(channels[0].electrode, ==, "E1");
    g_assert_null(channels[1].electrode);
    g_assert_cmpstr(channels[2].electrode, ==, "E2");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/labels/labels", test_labels);
    g_test_add_func("/labels/old-and-new-names", test_old_and_new_names);
    g_test_add_func("/labels/repeats", test_repeats);
    g_test_add_func("/labels/numbered-contacts", test_numbered_contacts);
    g_test_add_func("/labels/spare-inputs", test_spare_inputs);
    g_test_add_func("/labels/eyes-or-numbers", test_eyes_or_numbers);
    g_test_add_func("/labels/pairs-of-contacts", test_pairs_of_contacts);
    g_test_add_func("/labels/biosemi-numbers", test_biosemi_numbers);
    g_test_add_func("/labels/five-percent-sites", test_five_percent_sites);
    g_test_add_func("/labels/corrected-electrodes", test_corrected_electrodes);
    g_test_add_func("/labels/names-from-a-file", test_names_from_a_file);
    return g_test_run();
}
