/* Valid inputs for each target, from the same makers as the parsers' tests. */
#include "fuzz/targets.h"

#include "recording/dense-samples.h"
#include "recording/image-samples.h"

/* Takes the parts, up to a NULL. */
static void add_parts(GPtrArray *seeds, GString **parts)
{
    for (int i = 1; parts[i]; i++) {
        g_string_append(parts[0], FUZZ_BREAK);
        g_string_append_len(parts[0], parts[i]->str, (gssize)parts[i]->len);
        g_string_free(parts[i], TRUE);
    }
    g_ptr_array_add(seeds, parts[0]);
}

#define ADD(...) add_parts(seeds, (GString *[]){__VA_ARGS__, NULL})

void seed_edf(GPtrArray *seeds, const char *scratch_path)
{
    static const EdfSignal signals[] = {
        {"EEG Fp1-A1", "mV", .samples = 8}, {"ECG", "", "5", "-5", 3}, {NULL}};
    static const char *const notes[] = {"+0.5\24\24|+0.7\0252\24Spike\24|", "+1.5\24\24|",
                                        "+9\24\24|"};
    ADD(make_edf((Edf){signals}));
    ADD(make_edf((Edf){signals, 3, FALSE, "EDF+D", .details = "Startdate 17-MAR-2021",
                       .n_note_signals = 1, .notes = notes}));
    ADD(make_edf(
        (Edf){signals, 2, TRUE, "BDF+C", .count = "-1", .n_note_signals = 1, .notes = notes}));
}

void seed_brainvision(GPtrArray *seeds, const char *scratch_path)
{
    static const BrainVision kinds[] = {
        {"INT_16", FALSE, TRUE, "SegmentationType=FIXTIME\nSegmentDataPoints=50"},
        {"IEEE_FLOAT_32", TRUE, FALSE, "DataPoints=200"},
        {"ASCII"},
        {"ASCII", TRUE}};
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
        ADD(make_brainvision_header(kinds[i]),
            make_brainvision_markers(
                "Mk1=New Segment,,1,1,0,20210317140509000000\nMk2=Comment,a\\1b,20,5,0\n"
                "Mk3=New Segment,,101,1,0,20210317140519000000\n"),
            make_brainvision_samples(kinds[i]));
}

void seed_eeglab(GPtrArray *seeds, const char *scratch_path)
{
    static const Eeglab kinds[] = {{FALSE}, {TRUE, .n_epochs = 4}, {TRUE, TRUE}, {.has_fdt = TRUE}};
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_assert_true(put_eeglab(scratch_path, kinds[i]));
        ADD(get_bytes(scratch_path),
            kinds[i].has_fdt ? make_brainvision_samples((BrainVision){"IEEE_FLOAT_32"}) : NULL);
    }
}

void seed_nihon_kohden(GPtrArray *seeds, const char *scratch_path)
{
    ADD(make_nihon_kohden());
    ADD(make_nihon_kohden(), g_string_new("[ELECTRODE]\n0000=Fp2\n[REFERENCE]\n0044=$A1\n"),
        make_nihon_kohden_log(), make_nihon_kohden_patient());
}

void seed_persyst(GPtrArray *seeds, const char *scratch_path)
{
    ADD(make_persyst_layout(
            0, "[SampleTimes]\n0=86398.5\n100=8.5\n[Comments]\n1.5,0.25,0,1,Spike, left\n"),
        make_brainvision_samples((BrainVision){"INT_16"}));
    ADD(make_persyst_layout(7, ""), make_brainvision_samples((BrainVision){"INT_32"}));
}

void seed_curry(GPtrArray *seeds, const char *scratch_path)
{
    static const Curry kinds[] = {
        {FALSE}, {TRUE, .n_epochs = 2}, {TRUE, TRUE}, {FALSE, TRUE, TRUE}};
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
        ADD(make_curry_parameters(kinds[i]), make_curry_labels(), make_curry_events(),
            make_curry_samples(kinds[i]));
    ADD(make_curry_parameters(kinds[0]),
        g_string_new("LABELS_MAG1 START_LIST\nM1\nLABELS_MAG1 END_LIST\n"
                     "LABELS START_LIST\nF3\nRef\nCz\nLABELS END_LIST\n"
                     "CHAN_IN_FILE START_LIST\n3\n0\n2\nCHAN_IN_FILE END_LIST\n"),
        make_curry_events(), make_curry_samples(kinds[0]));
}

void seed_mff(GPtrArray *seeds, const char *scratch_path)
{
    static const char *const names[] = {FUZZ_MFF_TEXTS};
    for (const char *type = "hf"; *type; type++) {
        GString *parts[G_N_ELEMENTS(names) + 3] = {make_mff_signal(3, *type, SAMPLE_RATE_HZ, 100),
                                                   make_mff_signal(2, 'h', SAMPLE_RATE_HZ, 99)};
        for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
            parts[i + 2] = make_mff_text(names[i]);
        add_parts(seeds, parts);
    }
}

void seed_egi_raw(GPtrArray *seeds, const char *scratch_path)
{
    for (int version = 2; version <= 7; version++)
        ADD(make_egi_raw((EgiRaw){version, 16, 5000 * (version < 4), version == 4}));
}

void seed_fif(GPtrArray *seeds, const char *scratch_path)
{
    ADD(make_fif((Fif){'h', .skipped = 2, .has_more = TRUE, .note = "BAD boundary", .bad = "F3"}));
    ADD(make_fif((Fif){'i', .to = 50, .next = ""}),
        make_fif((Fif){'f', 50, 100, .previous = "x.fif"}));
    ADD(make_fif((Fif){.has_epochs = TRUE}));
    ADD(gzipped(make_fif((Fif){'d', .to = 50, .note = "a{COLON}b"})));
}

void seed_text(GPtrArray *seeds, const char *scratch_path)
{
    ADD(g_string_truncate(make_sheet("time (ms)", 10), 400));
    ADD(g_string_truncate(make_sheet(NULL, 0), 400));
    ADD(g_string_new("%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 250.0 Hz\n"
                     "0, 1.5, 2.5, 0.0, 12:00:53.329\n1, 2.5, 3.5, 0.0, 12:00:53.333\n2, 1.0, 3.0, "
                     "0.0, 12:00:53.337\n"));
    ADD(g_string_new(
        "Title\nTimeStamp;\"RAW_TP9\";Cz;Elements\n;mV;[uV];\n2021-03-17 10:00:00,000;1,5;2\n"
        "2021-03-17 10:00:00,004;;;blink\n2021-03-17 10:00:00,004;NaN;3\n2021-03-17 "
        "10:00:00,008;2,5;4\n"));
    for (Headset headset = 0; headset < N_HEADSETS; headset++)
        ADD(make_headset_sheet(headset, 12));
    ADD(g_string_new("time,Cz\n1600000000,1\n1600000000,2\n1600000001,3\n1600000001,4\n1600000001,"
                     "5\n1600000002,6\n1600000002,7\n1600000002,8\n1600000003,9\n,1\n"));
    ADD(g_string_new("time;Cz;Trigger\n28.03.2021 01:59:59.5+01:00;1.234,5;0\n28.03.2021 "
                     "03:00:00.0+02:00;2;5.0\n28 Mar 2021 01:00:00.5Z;3;0\n"));
    ADD(g_string_new("fs=100\nCz,Battery,note\n1,9,\"\xD1\xEE\xED\n2\"\n,,\n2,,\xB9\xDF\xC0\xDB\n3,"
                     ",\n4,,\n"));
    static const char wide[] = "\xFF\xFEt\0 \0a\0\r\0000\0 \0001\0\r\0.\0000\0005\0 \0002\0";
    ADD(g_string_new_len(wide, sizeof wide - 1));
}

void seed_bids(GPtrArray *seeds, const char *scratch_path)
{
    ADD(g_string_new(
            "name\ttype\tunits\tstatus\nFp1\tEEG\tµV\tgood\nF3\tEOG\tmV\tbad\nX\tn/a\tn/a\tn/a\n"),
        g_string_new("onset\tduration\ttrial_type\tvalue\n0.5\tn/a\t\"a\tb\"\t1\nn/"
                     "a\t1\tx\t2\n1e0\t2\tn/a\t'=3\n"));
}

void seed_electrodes(GPtrArray *seeds, const char *scratch_path)
{
    ADD(make_electrodes("tsv"),
        g_string_new("{\"EEGCoordinateSystem\": \"CTF\", \"Nasion\": [1, 0, 0]}"));
    ADD(make_electrodes("elc"));
    ADD(make_electrodes("sfp"));
    ADD(make_electrodes("locs"));
    ADD(g_string_new("Site Theta Phi\nFp1 -92 -72\nF4 60 51\nCz 0 0\nO2 92 -72\nT7 -92 0\n"));
    ADD(g_string_new(
        "Number\tlabels\ttheta\tradius\tX\tY\tZ\n\t\t-\t-\tmm\tmm\tmm\n"
        "1\tE1\t0\t0.5\t85\t0\t0\n2\tE2\t-90\t0.5\t0\t85\t0\n3\tE3\t90\t0.5\t0\t-85\t0\n"
        "4\tE4\t0\t0\t0\t0\t85\n5\tE5\t180\t0.5\t-85\t0\t0\n6\tEOG\t\t\t\t\t\n"));
    ADD(g_string_new(
        "labels,theta,radius\nFpz,0,0.5\nT7,-90,0.5\nT8,90,0.5\nCz,0,0\nOz,180,0.5\n"));
    ADD(g_string_new(
        "UnitPosition mm\nPositions\nNasion: 90 0 0\nE1: 85 0 9\nE2: 0 85 9\nE3: 0 -85 "
        "9\nE4: 0 0 85\nE5: -85 0 9\nNumberPolygons= 1\n0 1 2\n"));
    ADD(g_string_new(
        "FidNz\t0\t9\t0\nLeft Ear\t-9\t0\t0\nFidT10\t9\t0\t0\nE1\t0\t8\t4\nE2\t-8\t0\t4\n"
        "E3\t8\t0\t4\nE4\t0\t-8\t4\nCz\t0\t0\t9\nheadshape\t1\t1\t9\n"));
    ADD(g_string_new("name\tx\ty\tz\tgroup\ttype\nA1\t80\t0\t0\tA\tdepth\nA2\t80\t5\t0\tA\tdepth\n"
                     "G1\t0\t80\t0\tG\tgrid\nG2\t0\t-80\t0\tG\tgrid\nG3\t0\t0\t80\tG\tgrid\n"
                     "G4\t-80\t0\t0\tG\tgrid\n"),
        g_string_new("{\"iEEGCoordinateSystem\": \"MNI305\", \"iEEGCoordinateUnits\": \"mm\", "
                     "\"AnatomicalLandmarkCoordinates\": "
                     "{\"NAS\": [80, 0, 0], \"LPA\": [0, 80, 0], \"RPA\": [0, -80, 0]}}"));
}

void seed_notebook(GPtrArray *seeds, const char *scratch_path)
{
    ADD(g_string_new(
        "{\"version\": 1, \"places\": [{\"name\": \"a\\u00e9\", \"position_mm\": [0.01, -2e-2, 3], "
        "\"orientation\": [0, 0, 1]}],\n"
        " \"marks\": [{\"id\": 7, \"onset_s\": 1.5, \"duration_s\": 0, \"text\": \"a\", \"more\": "
        "true, \"result\": {\"method\": \"auto\", "
        "\"position_mm\": [1, 2, 3], \"orientation\": [1, 0, 0], \"er\": 2, \"explained\": 0.9, "
        "\"chance\": null}}],\n"
        " \"cuts\": [{\"id\": \"5\", \"from_s\": 3, \"to_s\": 4}], \"bad_channels\": [{\"label\": "
        "\"O1\"}],\n"
        " \"rows\": [{\"montage\": \"average\", \"hidden\": [\"a\"], \"order\": [\"b\"]}],\n"
        " \"channel_electrodes\": [{\"label\": \"X1\", \"electrode\": \"T1\"}],\n"
        " \"corrections\": [{\"of\": \"unit\", \"value\": \"uV\"}, {\"of\": \"rate_hz\", "
        "\"value\": 250}]}"));
}

void seed_montage(GPtrArray *seeds, const char *scratch_path)
{
    ADD(g_string_new("Mine\nFp1-F7\nT3-Avg\n|\nT3-(C3+F7+T5)\n\nECG\nA1-Cz"));
}

void seed_template(GPtrArray *seeds, const char *scratch_path)
{
    ADD(g_string_new("time_s,template\n-0.02,0\n-0.01,3.5\n0,9\n0.01,-2\n0.02,-1\n0.03,0\n"));
}

void seed_nifti(GPtrArray *seeds, const char *scratch_path)
{
    ADD(make_nifti((Nifti){4}));
    ADD(make_nifti((Nifti){4, .is_big_endian = TRUE, .has_no_sform = TRUE, .has_qform = TRUE}));
    ADD(make_nifti((Nifti){4, .is_version_2 = TRUE, .has_qform = TRUE}));
    ADD(make_nifti((Nifti){4, .is_compressed = TRUE, .runs_leftwards = TRUE}));
}
