/* A stated reference is an electrode at 0 µV. */
#include "recording/caps.h"
#include "recording/expect.h"

#include "signal/standard-montages.h"

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

static Cap against_cz(void)
{
    Cap cap = cap_ten_twenty();
    cap.reference = "Cz";
    return cap;
}

static Cap without_cz(void)
{
    Cap cap = {0};
    for (const char *const *name = bv_ten_twenty; *name; name++)
        if (!g_str_equal(*name, "Cz"))
            cap_add(&cap, *name, bv_site_find(*name)->direction);
    return cap;
}

static void expect_true_electrode(const BvRecording *recording)
{
    expect_warning(recording, NULL);
    g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, NULL);
    g_assert_cmpint(wiring->n_electrodes, ==, 19);
    g_assert_cmpint(wiring->n_groups, ==, 1);
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, BV_MONTAGE_LONGITUDINAL, NULL);
    g_assert_cmpuint(montage->rows->len, ==, 18);
    const BvMontageRow *last = BV_MONTAGE_ROW(montage, 17);
    g_assert_cmpstr(last->label, ==, "Cz-Pz");
    g_assert_cmpuint(last->terms->len, ==, 1);
    BvTerm term = g_array_index(last->terms, BvTerm, 0);
    g_assert_cmpstr(recording->channels[term.channel].electrode, ==, "Pz");
    g_assert_cmpfloat_with_epsilon(term.weight, -1, 1e-12);
}

static const char *put_sheet(const Cap *cap, const char *name, const char *preamble)
{
    g_autofree float *samples = cap_samples(cap);
    GString *text = g_string_new("# Sample rate = 200 Hz\n");
    g_string_append(text, preamble);
    int n = cap->n_channels;
    for (int i = 0; i < n; i++)
        g_string_append_printf(text, "%s (uV)%c", cap->names[i], i + 1 < n ? ',' : '\n');
    for (int i = 0; i < n * CAP_SAMPLES; i++)
        g_string_append_printf(text, "%.3f%c", samples[i], (i + 1) % n ? ',' : '\n');
    return put(name, text);
}

static void every_format_states_it(void)
{
    const Cap caps[] = {against_cz(), without_cz()};
    put_text(test_path("task-a_eeg.json"), "{\"EEGReference\": \"placed on Cz\"}");
    for (const Cap *cap = caps; cap < caps + 2; cap++) {
        expect_true_electrode(open_file(cap_put_eeglab(cap, (CapSet){"+Y", "Cz"})));
        expect_true_electrode(
            open_file(cap_put_eeglab(cap, (CapSet){"+Y", .channel_reference = "CZ"})));
        expect_true_electrode(
            open_file(cap_put_brainvision(cap, FALSE, "[Comment]\nReference Channel Name = Cz\n")));
        expect_true_electrode(open_file(put_sheet(cap, "a.csv", "# Reference location:,Cz\n")));
        expect_true_electrode(open_file(put_sheet(cap, "a.csv", "Ref = cz\n")));
        expect_true_electrode(open_file(put_sheet(cap, "sub-1_task-a_eeg.csv", "")));
    }
}

static void labels_state_it(void)
{
    Cap cap = against_cz();
    for (int i = 0; i < cap.count; i++) {
        g_autofree char *label = g_strconcat(cap.names[i], ":Cz", NULL);
        cap.names[i] = i == 9 ? "Cz" : g_intern_string(label);
    }
    expect_true_electrode(open_file(cap_put_brainvision(&cap, FALSE, "")));
}

static void egi_has_several_names_for_it(void)
{
    static const char *const names[] = {"VREF", "Cz", "E33", "Vertex Reference"};
    for (int i = 0; i < 12; i++) {
        Cap cap = cap_numbered(32, FALSE);
        cap_add(&cap, names[i % 3], bv_vec3_from_angles(5, 0));
        g_autoptr(BvElectrodes) electrodes =
            bv_electrodes_read(cap_put_file(&cap, "cap.sfp"), NULL);
        cap.reference = cap.names[32] = names[i / 3];
        const BvRecording *recording = open_corrected(
            cap_put_brainvision(&cap, FALSE, ""),
            (BvCorrections){.electrode_names = (const char *const *)electrodes->names});
        expect_warning(recording, *cap.reference == 'V' ? NULL : "is taken as the reference");
        g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, electrodes);
        g_assert_cmpint(wiring->n_electrodes, ==, 33);
        g_assert_cmpstr(wiring->names[wiring->leads[0].reference], ==, names[i % 3]);
    }
}

static void only_a_true_statement_counts(void)
{
    Cap cap = against_cz();
    const BvRecording *recording = open_file(cap_put_eeglab(&cap, (CapSet){"+Y", "average", "Cz"}));
    g_assert_cmpint(recording->channels[9].fault, ==, BV_FAULT_FLAT);
    recording = open_file(cap_put_eeglab(&cap, (CapSet){"+Y", "Pz"}));
    expect_warning(recording, "the reference is Pz, but that channel is not flat");
    g_assert_null(recording->channels[0].reference);
    g_assert_cmpint(recording->channels[9].fault, ==, BV_FAULT_FLAT);
}

static void it_can_be_marked_as_bad(void)
{
    Cap cap = against_cz();
    const BvRecording *recording = open_corrected(cap_put_eeglab(&cap, (CapSet){"+Y", "Cz"}),
                                                  (BvCorrections){.bad_labels = LIST("Cz")});
    g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, NULL);
    g_assert_cmpint(wiring->n_electrodes, ==, 18);
    g_assert_true(wiring->has_common_reference);
}

static void linked_ears_serve_the_ear_montage(void)
{
    Cap cap = cap_ten_twenty();
    const BvRecording *recording =
        open_file(cap_put_eeglab(&cap, (CapSet){"+Y", .channel_reference = "M1 M2"}));
    g_autoptr(BvWiring) wiring = bv_wiring_new((BvRecording *)recording, NULL);
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, BV_MONTAGE_SIXTEEN, NULL);
    g_assert_cmpstr(BV_MONTAGE_ROW(montage, 0)->label, ==, "F7-M1+M2");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/references/formats", every_format_states_it);
    g_test_add_func("/references/labels", labels_state_it);
    g_test_add_func("/references/egi", egi_has_several_names_for_it);
    g_test_add_func("/references/untrue", only_a_true_statement_counts);
    g_test_add_func("/references/bad", it_can_be_marked_as_bad);
    g_test_add_func("/references/linked-ears", linked_ears_serve_the_ear_montage);
    return g_test_run();
}
