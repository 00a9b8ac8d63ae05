/* Which way a cap faces, in every format that holds positions. */
#include "recording/caps.h"
#include "recording/expect.h"

#include "signal/wiring.h"

#define UNCONFIRMED "Nothing confirms"

typedef struct {
    const char *name;
    const char *axes; /* that the format defines; NULL if files of it differ */
    gboolean holds_landmarks;
} Format;

static const Format formats[] = {{"cap.tsv", NULL, TRUE},
                                 {"cap.sfp", NULL, TRUE},
                                 {"cap.elc", NULL, TRUE},
                                 {"cap.txt", NULL, TRUE},
                                 {"cap.ced", "ALS", TRUE},
                                 {"cap.locs", "ALS", TRUE},
                                 {"cap.set", "ALS", TRUE},
                                 {"cap.vhdr", "RAS", FALSE},
                                 {"sub-1_space-CTF_electrodes.tsv", "ALS", TRUE}};

typedef struct {
    gboolean is_right, is_unconfirmed;
} Outcome;

static BvVec3 peak_of(const BvWiring *wiring)
{
    double values[CAP_MOST];
    for (int i = 0; i < wiring->n_leads; i++)
        values[i] = read_sample(wiring->recording, 0, wiring->leads[i].channel, 1);
    return wiring
        ->directions[wiring->leads[bv_index_of_largest(wiring->n_leads, values)].electrode];
}

/* It is right if the source's peak lies over the source, and each electrode is in its place. */
static Outcome outcome_of(const Cap *cap, const char *recording_path, const char *positions_path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvElectrodes) electrodes =
        positions_path ? bv_electrodes_read(positions_path, &error) : NULL;
    g_assert_no_error(error);
    BvCorrections corrections = {.electrode_names =
                                     electrodes ? (const char *const *)electrodes->names : NULL};
    g_autoptr(BvRecording) recording = bv_recording_open(recording_path, &corrections, &error);
    g_assert_no_error(error);
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, electrodes);
    g_assert_cmpint(wiring->n_electrodes, ==, cap->n_channels);
    Outcome outcome = {bv_vec3_angle(peak_of(wiring), CAP_SOURCE) < 25};
    for (int i = 0; i < cap->n_channels; i++)
        outcome.is_right &= bv_vec3_angle(wiring->directions[i], cap->truth[i]) < 0.1;
    g_assert_true(electrodes || recording->electrodes);
    const char *notice = electrodes                 ? electrodes->notice
                         : recording->warnings->len ? recording->warnings->pdata[0]
                                                    : NULL;
    outcome.is_unconfirmed = notice && strstr(notice, UNCONFIRMED);
    return outcome;
}

static Outcome try_format(const Cap *cap, const Format *format, const char *plain_recording)
{
    if (g_str_has_suffix(format->name, ".set"))
        return outcome_of(cap, cap_put_eeglab(cap, (CapSet){0}), NULL);
    if (g_str_has_suffix(format->name, ".vhdr"))
        return outcome_of(cap, cap_put_brainvision(cap, TRUE, ""), NULL);
    return outcome_of(cap, plain_recording, cap_put_file(cap, format->name));
}

static void every_turn_is_found_or_warned_of(gconstpointer data)
{
    const Format *format = data;
    enum { SITES, LANDMARKS, NUMBERS };
    Cap caps[] = {cap_ten_twenty(), cap_numbered(32, FALSE), cap_numbered(32, FALSE)};
    cap_add_landmarks(&caps[LANDMARKS], "Nasion", "LeftEar", "RightEar");
    for (int kind = SITES; kind <= NUMBERS; kind++) {
        const char *plain = cap_put_brainvision(&caps[kind], FALSE, "");
        gboolean has_names = kind == SITES || (kind == LANDMARKS && format->holds_landmarks);
        for (int i = 0; i < BV_N_SQUARE_TURNS; i++) {
            BvTurn axes = bv_turn_square(i);
            Cap cap = cap_in_axes(caps[kind], axes);
            Outcome outcome = try_format(&cap, format, plain);
            if (has_names || (format->axes && bv_turn_equal(axes, cap_axes(format->axes))))
                g_assert_true(outcome.is_right && !outcome.is_unconfirmed);
            /* An upright cap of mere numbers cannot show that it defies its format. */
            else if (!format->axes || axes.z.z < 1)
                g_assert_true(outcome.is_unconfirmed);
        }
    }
}

static void sets_obey_their_nose(void)
{
    static const char *const noses[][2] = {
        {"+X", "ALS"}, {"+Y", "RAS"}, {"-X", "PRS"}, {"-Y", "LPS"}};
    for (int i = 0; i < 8; i++) {
        Cap cap = cap_in_axes(cap_numbered(32, FALSE), cap_axes(noses[i / 2][1]));
        Outcome outcome = outcome_of(
            &cap, cap_put_eeglab(&cap, (CapSet){noses[i / 2][0], .is_polar = i % 2}), NULL);
        g_assert_true(outcome.is_right && !outcome.is_unconfirmed);
    }
}

static void bids_is_obeyed_and_inherited(void)
{
    static const struct {
        const char *axes, *file, *json;
        gboolean is_confirmed;
    } cases[] = {
        {"ALS", "set/coordsystem.json", "{\"EEGCoordinateSystem\": \"EEGLAB\"}", TRUE},
        {"ALS", "set/sub-1/sub-1_coordsystem.json", "{\"EEGCoordinateSystem\": \"CTF\"}", TRUE},
        {"RAS", "set/sub-1/ses-2/eeg/sub-1_coordsystem.json",
         "{\"EEGCoordinateSystem\": \"CapTrak\"}", TRUE},
        {"LPS", "set/coordsystem.json",
         "{\"EEGCoordinateSystem\": \"Other\", \"EEGCoordinateSystemDescription\": \"LPS "
         "orientation\"}",
         TRUE},
        {"PSL", "set/coordsystem.json",
         "{\"EEGCoordinateUnits\": \"mm\", \"AnatomicalLandmarkCoordinateUnits\": \"cm\", "
         "\"AnatomicalLandmarkCoordinates\": {\"NAS\": [-8, -3, 0], \"LPA\": [0, -3, 8], \"RPA\": "
         "[0, -3, -8]}}",
         TRUE},
        {"RAS", "set/coordsystem.json",
         "{\"EEGCoordinateSystem\": \"Other\", \"AnatomicalLandmarkCoordinateSystem\": \"T1w\", "
         "\"AnatomicalLandmarkCoordinates\": {\"NAS\": [-8, -3, 0], \"LPA\": [0, -3, 8], \"RPA\": "
         "[0, -3, -8]}}"},
        {"RAS", "set/sub-2_coordsystem.json", "{\"EEGCoordinateSystem\": \"CTF\"}"},
        {"RAS", "set/sub-1_space-CTF_coordsystem.json", "{\"EEGCoordinateSystem\": \"CTF\"}"},
        {"RAS", "coordsystem.json", "{\"EEGCoordinateSystem\": \"CTF\"}"}};
    g_assert_cmpint(g_mkdir_with_parents(test_path("set/sub-1/ses-2/eeg"), 0700), ==, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        Cap cap = cap_in_axes(cap_numbered(32, FALSE), cap_axes(cases[i].axes));
        const char *json = put_text(test_path(cases[i].file), cases[i].json);
        Outcome outcome =
            outcome_of(&cap, cap_put_brainvision(&cap, FALSE, ""),
                       cap_put_file(&cap, "set/sub-1/ses-2/eeg/sub-1_ses-2_electrodes.tsv"));
        g_assert_true(outcome.is_right);
        g_assert_cmpint(outcome.is_unconfirmed, ==, !cases[i].is_confirmed);
        g_assert_cmpint(remove(json), ==, 0);
    }
}

static BvElectrodes *read_cap(Cap cap, const char *name)
{
    BvElectrodes *electrodes = bv_electrodes_read(cap_put_file(&cap, name), NULL);
    g_assert_nonnull(electrodes);
    g_test_queue_destroy((GDestroyNotify)bv_electrodes_free, electrodes);
    return electrodes;
}

static void a_digitisers_own_axes_are_levelled(void)
{
    Cap cap = cap_numbered(32, FALSE);
    cap_add_landmarks(&cap, "FidNz", "FidT9", "FidT10");
    BvTurn askew = bv_turn_right_handed(bv_vec3_from_angles(60, 40), bv_vec3_from_angles(90, 130));
    const BvElectrodes *electrodes = read_cap(cap_in_axes(cap, askew), "cap.sfp");
    for (int i = 0; i < cap.count; i++)
        g_assert_cmpfloat(bv_vec3_angle(electrodes->directions[i], cap.truth[i]), <, 0.1);
    g_assert_nonnull(strstr(electrodes->notice, "askew"));
}

static void doubts_are_told(void)
{
    /* The midline shows the nose, but not which side is left. */
    Cap cap = cap_numbered(32, FALSE);
    cap_add(&cap, "Fpz", (BvVec3){0, 1, 0});
    cap_add(&cap, "Oz", (BvVec3){0, -1, 0});
    const char *notice = read_cap(cap_in_axes(cap, cap_axes("ALS")), "cap.tsv")->notice;
    g_assert_true(strstr(notice, UNCONFIRMED) &&
                  strstr(notice, "nose along +x, the right ear along −y"));
    g_assert_nonnull(strstr(read_cap(cap_numbered(32, FALSE), "cap.elc")->notice, "nose along +x"));
    g_assert_nonnull(strstr(read_cap(cap_numbered(128, TRUE), "cap.tsv")->notice, UNCONFIRMED));

    cap = cap_ten_twenty();
    g_assert_nonnull(
        strstr(read_cap(cap_in_axes(cap, cap_axes("LAS")), "cap.tsv")->notice, "mirrored"));
    cap.names[7] = "T4";
    cap.names[11] = "T3";
    g_assert_nonnull(strstr(read_cap(cap, "cap.tsv")->notice, "names belong: T4, T3."));
}

static void the_reader_overrules_the_file(void)
{
    Cap cap = cap_in_axes(cap_numbered(32, FALSE), cap_axes("PIR"));
    BvElectrodes *electrodes = read_cap(cap, "cap.tsv");
    g_assert_true(bv_electrodes_set_axes(electrodes, "pir", NULL));
    g_assert_null(electrodes->notice);
    for (int i = 0; i < cap.count; i++)
        g_assert_cmpfloat(bv_vec3_angle(electrodes->directions[i], cap.truth[i]), <, 0.1);
    g_assert_true(bv_electrodes_set_axes(electrodes, BV_AXES_AUTO, NULL));
    g_assert_cmpfloat(bv_vec3_angle(electrodes->directions[5], cap.points[5]), <, 0.1);
    g_assert_nonnull(strstr(electrodes->notice, UNCONFIRMED));

    electrodes = read_cap(cap_ten_twenty(), "cap.tsv");
    g_assert_true(bv_electrodes_set_axes(electrodes, "LAS", NULL));
    g_assert_nonnull(strstr(electrodes->notice, "although their file shows RAS"));
    GError *error = NULL;
    g_assert_false(bv_electrodes_set_axes(electrodes, "RLS", &error));
    test_assert_refused(&error, "“RLS”");
}

static void gaps_in_a_recordings_positions_are_named(void)
{
    Cap cap = cap_ten_twenty();
    cap.names[1] = "EEG Fp2-Ref";
    cap.points[1] = bv_vec3_from_angles(88, 70);
    cap.points[2] = (BvVec3){0};
    cap_add(&cap, "Extra", (BvVec3){0, 0, 1});
    cap_add(&cap, "VEOG", bv_vec3_from_angles(120, 80));
    cap.points[19] = (BvVec3){0};
    cap.points[20] = bv_vec3_scale(cap.points[20], 10);
    const BvRecording *recording = open_file(cap_put_brainvision(&cap, TRUE, ""));
    g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, NULL);
    g_assert_cmpint(wiring->n_electrodes, ==, 19);
    g_assert_cmpfloat(bv_vec3_angle(wiring->directions[1], cap.points[1]), <, 0.01);
    expect_warning(recording, "idealised site: F7.");
    expect_warning(recording, "left out of maps and sources: Extra.");
}

static void useless_positions_give_way_to_sites(void)
{
    Cap flat = cap_ten_twenty(), shuffled = flat;
    for (int i = 0; i < flat.count; i++) {
        flat.points[i].z = 0;
        shuffled.points[i] = shuffled.truth[i * 7 % 19];
    }
    const Cap *caps[] = {&flat, &shuffled};
    for (int i = 0; i < 2; i++) {
        const BvRecording *recording = open_file(cap_put_eeglab(caps[i], (CapSet){0}));
        expect_warning(recording, i ? "do not agree with the channels’ names" : "one plane");
        g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, NULL);
        g_assert_cmpfloat(bv_vec3_angle(wiring->directions[7], (BvVec3){-1, 0, 0}), <, 0.01);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autofree char *name = g_strconcat("/axes/every-turn/", formats[i].name, NULL);
        g_test_add_data_func(name, &formats[i], every_turn_is_found_or_warned_of);
    }
    g_test_add_func("/axes/nose-of-a-set", sets_obey_their_nose);
    g_test_add_func("/axes/bids", bids_is_obeyed_and_inherited);
    g_test_add_func("/axes/askew", a_digitisers_own_axes_are_levelled);
    g_test_add_func("/axes/doubts", doubts_are_told);
    g_test_add_func("/axes/chosen", the_reader_overrules_the_file);
    g_test_add_func("/axes/own-positions/gaps", gaps_in_a_recordings_positions_are_named);
    g_test_add_func("/axes/own-positions/useless", useless_positions_give_way_to_sites);
    return g_test_run();
}
