/* Contacts on the template and on the patient's own image. */
#include "anatomy/atlas.h"
#include "anatomy/spaces.h"
#include "head/backdrop.h"
#include "head/reach.h"
#include "notebook/corrections.h"
#include "recording/image-samples.h"
#include "recording/samples.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define HEADINGS "name\tx\ty\tz\n"
/* From the left hippocampus outwards. */
#define SHAFT \
    HEADINGS "LH1\t-28\t-20\t-15\nLH2\t-33\t-20\t-15\nLH3\t-38\t-20\t-15\nLH4\t-43\t-20\t-15\n"

static const char *put_image(const char *name, Nifti kind)
{
    g_autoptr(GString) bytes = make_nifti(kind);
    return put_bytes(test_path(name), bytes);
}

static const char *put_recording(void)
{
    g_autoptr(GString) edf =
        make_edf((Edf){(const EdfSignal[]){{"LH1"}, {"LH2"}, {"LH3"}, {"LH4"}, {NULL}}});
    return put_bytes(test_path("a.edf"), edf);
}

static BvWork *work_with(const char *electrode_file, const char *text)
{
    BvWork *work = bv_work_new(put_recording());
    bv_work_set_head(work, BV_HEAD_INTRACRANIAL, put_text(test_path(electrode_file), text));
    return work;
}

static BvWiring *wire(BvWork *work)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvElectrodes) electrodes = NULL;
    g_autoptr(BvRecording) recording =
        bv_work_open_recording(work, test_path("a.edf"), NULL, &electrodes, &error);
    g_assert_no_error(error);
    return bv_wiring_new(recording, electrodes);
}

static gboolean warns(const BvWiring *wiring, const char *words)
{
    for (guint i = 0; i < wiring->recording->warnings->len; i++)
        if (strstr(wiring->recording->warnings->pdata[i], words))
            return TRUE;
    return FALSE;
}

static void left_is_left_however_an_image_is_stored(void)
{
    static const Nifti kinds[] = {{0},
                                  {.runs_leftwards = TRUE},
                                  {.is_big_endian = TRUE, .is_compressed = TRUE},
                                  {.is_version_2 = TRUE, .has_qform = TRUE},
                                  {.is_version_2 = TRUE, .is_big_endian = TRUE},
                                  {.has_no_sform = TRUE, .has_qform = TRUE}};
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(BvVolume) image =
            bv_volume_read(put_image("any name", kinds[i]), BV_VOLUME_INTENSITY, &error);
        g_assert_no_error(error);
        g_assert_cmpint(bv_volume_nearest(image, (BvVec3){-40, 0, 0}), ==, 255);
        g_assert_cmpint(bv_volume_nearest(image, (BvVec3){40, 0, 0}), ==, 127);
    }
}

/* Takes `bytes`. Ours must be the only complaint. */
static void expect_refusal(GString *bytes, const char *words)
{
    TestRun run = test_cli("info", put_recording(), "--head=intracranial", "--electrodes",
                           put_text(test_path("e.tsv"), SHAFT), "--mri",
                           put_bytes(test_path("t1.nii"), bytes), NULL);
    g_string_free(bytes, TRUE);
    g_assert_cmpint(run.status, ==, 1);
    g_assert_nonnull(strstr(run.err, words));
    g_assert_cmpstr(strchr(run.err, '\n'), ==, "\n");
}

static GString *overwritten(gsize at, const char *bytes, gssize length)
{
    return g_string_overwrite_len(make_nifti((Nifti){0}), at, bytes, length);
}

static void bad_images_are_refused_with_their_cause(void)
{
    expect_refusal(make_nifti((Nifti){.has_no_sform = TRUE}), "states no orientation");
    expect_refusal(make_nifti((Nifti){.runs_leftwards = TRUE, .has_qform = TRUE}),
                   "mirror each other");
    expect_refusal(g_string_new("No image"), "no NIfTI image");
    expect_refusal(g_string_truncate(make_nifti((Nifti){0}), 9000), "cut off");
    expect_refusal(overwritten(42, "\0\x7F\0\x7F\0\x7F", 6), "too large");
    expect_refusal(overwritten(40, "\2", 1), "not three-dimensional");
    expect_refusal(overwritten(70, "\x80", 1), "not plain numbers");
    expect_refusal(overwritten(280, "\0\0\0\x50", 4), "not that of a head");
    GString *packed = make_nifti((Nifti){.is_compressed = TRUE});
    packed->str[packed->len - 6] ^= 1; /* in the checksum */
    expect_refusal(packed, "damaged");
}

static void bids_states_the_space(void)
{
    static const struct {
        const char *entity, *system, *warning;
        BvSpace space;
    } cases[] = {{"space-MNI152NLin2009cAsym", NULL, NULL, BV_SPACE_MNI},
                 {"acq-1", "Talairach", NULL, BV_SPACE_TALAIRACH},
                 {"space-ACPC", "ACPC", NULL, BV_SPACE_PATIENT},
                 {"space-MNIInfant", NULL, NULL, BV_SPACE_UNKNOWN},
                 {"acq-2", NULL, NULL, BV_SPACE_UNKNOWN},
                 {"space-MNI305", "ACPC", "different spaces", BV_SPACE_UNKNOWN},
                 {"space-MNI152Lin", "LPS", "flipped", BV_SPACE_UNKNOWN}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *name = g_strdup_printf("sub-1_%s_electrodes.tsv", cases[i].entity),
                        *beside = g_strdup_printf("sub-1_%s_coordsystem.json", cases[i].entity),
                        *json = g_strconcat("{\"iEEGCoordinateSystem\": \"", cases[i].system, "\"}",
                                            NULL);
        if (cases[i].system)
            put_text(test_path(beside), json);
        g_autoptr(BvWork) work = work_with(name, SHAFT);
        g_autoptr(BvWiring) wiring = wire(work);
        BvVec3 mni;
        g_assert_cmpint(wiring->implant->space, ==, cases[i].space);
        g_assert_true(!cases[i].warning || warns(wiring, cases[i].warning));
        g_assert_cmpint(bv_backdrop_of(wiring, TRUE).image != NULL, ==,
                        bv_space_is_standard(cases[i].space));
        g_assert_cmpint(bv_wiring_mni(wiring, wiring->contacts[0], &mni), ==,
                        bv_space_is_standard(cases[i].space));
    }
}

static void talairach_is_brought_onto_the_template(void)
{
    g_autoptr(BvWork) work = work_with("e.tsv", SHAFT);
    bv_work_set_space(work, BV_SPACE_TALAIRACH);
    g_autoptr(BvWiring) wiring = wire(work);
    BvBackdrop backdrop = bv_backdrop_of(wiring, TRUE);
    BvVec3 point = bv_backdrop_electrode(&backdrop, 0), mni = {0};
    g_assert_true(backdrop.is_template && bv_wiring_mni(wiring, wiring->contacts[0], &mni));
    g_assert_cmpfloat(bv_vec3_distance(point, (BvVec3){-28.9, -21.4, -18.7}), <, 0.2);
    g_assert_cmpfloat(bv_vec3_distance(point, mni), ==, 0);
    g_assert_cmpfloat(bv_vec3_distance(bv_backdrop_place(&backdrop, point), wiring->contacts[0]), <,
                      1e-9);
}

static void contacts_and_places_are_named_by_region(void)
{
    g_autoptr(BvWork) work =
        work_with("space-MNI305_electrodes.tsv", SHAFT "X1\t-75\t-30\t-10\nY1\t0\t-60\t-45\n");
    g_autoptr(BvWiring) wiring = wire(work);
    g_autofree char *place = bv_reach_describe(wiring, (BvVec3){-28, -15, -15});
    g_assert_cmpstr(place, ==, "5 mm from LH1, left hippocampus");
    g_assert_true(bv_work_sync(work, NULL));
    JsonObject *info = test_json(test_cli("info", test_path("a.edf"), "--json", NULL));
    JsonArray *contacts = json_object_get_array_member(info, "contacts");
    JsonObject *first = json_array_get_object_element(contacts, 0);
    g_assert_cmpstr(json_object_get_string_member(info, "space"), ==, "mni");
    g_assert_cmpstr(json_object_get_string_member(first, "region"), ==, "Hippocampus_L");
    g_assert_cmpfloat(json_object_get_double_member(first, "region_distance_mm"), ==, 0);
    g_assert_true(
        json_object_get_null_member(json_array_get_object_element(contacts, 5), "region"));
    g_assert_nonnull(strstr(test_cli("info", test_path("a.edf"), NULL).out,
                            "near the left middle temporal gyrus"));
    info = test_json(test_cli("info", test_path("a.edf"), "--space=patient", "--json", NULL));
    g_assert_false(json_object_has_member(info, "contacts"));
    g_assert_cmpint(
        test_cli("info", test_path("a.edf"), "--head=scalp", "--space=mni", NULL).status, ==, 2);
}

static void contacts_that_do_not_fit_get_no_image(void)
{
    static const struct {
        const char *text, *cause;
    } cases[] = {
        {HEADINGS "LH1\t128\t120\t115\nLH2\t133\t120\t115\n", "2 of the 2 contacts lie outside"},
        {HEADINGS "LH1\t28\t0\t0\nLH2\t33\t0\t0\nRH1\t-28\t0\t0\nRH2\t-33\t0\t0\n", "flipped"}};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autoptr(BvWork) work = work_with("e.tsv", cases[i / 2].text);
        if (i % 2)
            bv_work_set_mri(work, put_image("t1.nii", (Nifti){0}));
        else
            bv_work_set_space(work, BV_SPACE_MNI);
        g_autoptr(BvWiring) wiring = wire(work);
        g_assert_true(warns(wiring, cases[i / 2].cause));
        g_assert_null(bv_backdrop_of(wiring, TRUE).image);
    }
    g_autoptr(BvWork) work = work_with("space-MNI305_electrodes.tsv", SHAFT "LH5\t-99\t-20\t-15\n");
    g_autoptr(BvWiring) wiring = wire(work);
    g_assert_true(warns(wiring, "Outside the template’s skull: LH5."));
    g_assert_nonnull(bv_backdrop_of(wiring, TRUE).image);
}

static void all_the_cortex_is_within_the_skull(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BvVec3 places[200];
    const char *names[G_N_ELEMENTS(places)];
    for (gsize i = 0; i < G_N_ELEMENTS(places); i++) {
        BvVec3 way = {g_rand_double(random) - 0.5, g_rand_double(random) - 0.5,
                      g_rand_double(random) - 0.5};
        places[i] = bv_vec3_scale(bv_vec3_unit(way), 120);
        while (bv_vec3_length(places[i]) > 1 && !bv_atlas_region_at(bv_atlas(), places[i]))
            places[i] = bv_vec3_scale(places[i], 0.99);
        g_autofree char *name = g_strdup_printf("G%zu", i + 1);
        names[i] = g_intern_string(name);
    }
    g_autoptr(BvElectrodes) contacts =
        bv_electrodes_new_contacts(names, places, G_N_ELEMENTS(places));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_assert_true(bv_contacts_settle(contacts, BV_SPACE_MNI, NULL, warnings, NULL));
    g_assert_cmpuint(warnings->len, ==, 0);
}

static void an_mri_is_saved_and_never_named(void)
{
    g_autoptr(BvWork) work = work_with("e.tsv", SHAFT), again = bv_work_new(test_path("a.edf"));
    bv_work_set_space(work, BV_SPACE_TALAIRACH);
    bv_work_set_mri(work, put_image("Smith.nii.gz", (Nifti){.is_compressed = TRUE}));
    g_assert_true(bv_work_sync(work, NULL) && bv_work_sync(again, NULL));
    g_autoptr(BvWiring) wiring = wire(again);
    BvBackdrop backdrop = bv_backdrop_of(wiring, FALSE);
    g_assert_true(backdrop.image && !backdrop.is_template);
    g_assert_true(warns(wiring, "only if the MRI has been brought into it"));
    g_assert_cmpfloat(bv_vec3_distance(bv_backdrop_electrode(&backdrop, 0), wiring->contacts[0]),
                      ==, 0);

    /* Neither is for another electrode file. */
    JsonObject *info = test_json(test_cli("info", test_path("a.edf"), "--json", "--electrodes",
                                          put_text(test_path("other.tsv"), SHAFT), NULL));
    g_assert_cmpstr(json_object_get_string_member(info, "space"), ==, "unknown");
    g_assert_false(json_object_get_boolean_member(info, "has_mri"));

    g_unlink(test_path("Smith.nii.gz"));
    TestRun run = test_cli("info", test_path("a.edf"), NULL);
    g_assert_nonnull(strstr(run.err, "The saved MRI is not used. There is no such file."));
    g_assert_null(strstr(run.err, "Smith"));

    bv_work_set_electrode_file(again, test_path("other.tsv"));
    g_assert_null(bv_work_mri(again));
    g_assert_cmpint(bv_work_space(again), ==, BV_SPACE_UNKNOWN);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/contact-anatomy/storage", left_is_left_however_an_image_is_stored);
    g_test_add_func("/contact-anatomy/bad-images", bad_images_are_refused_with_their_cause);
    g_test_add_func("/contact-anatomy/bids", bids_states_the_space);
    g_test_add_func("/contact-anatomy/talairach", talairach_is_brought_onto_the_template);
    g_test_add_func("/contact-anatomy/regions", contacts_and_places_are_named_by_region);
    g_test_add_func("/contact-anatomy/misfits", contacts_that_do_not_fit_get_no_image);
    g_test_add_func("/contact-anatomy/skull", all_the_cortex_is_within_the_skull);
    g_test_add_func("/contact-anatomy/saved", an_mri_is_saved_and_never_named);
    return g_test_run();
}
