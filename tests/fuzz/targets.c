#include "fuzz/targets.h"

#include "anatomy/volume.h"
#include "base/error.h"
#include "inverse/waveform.h"
#include "notebook/corrections.h"
#include "recording/electrodes/electrodes.h"
#include "recording/recording.h"
#include "recording/samples.h"
#include "signal/own-montage.h"
#include "simulate/planting.h"

#include <glib/gstdio.h>
#include <string.h>

#define SAMPLES_TO_READ 64

static void check_text(const char *text)
{
    g_assert_true(!text || g_utf8_validate(text, -1, NULL));
}

/* What has opened must be readable to its last sample. */
static void read_end_of(const BvRecording *recording, int segment)
{
    for (int i = 0; i < recording->n_channels; i += 1 + i / 4) {
        double samples[SAMPLES_TO_READ];
        gint64 length =
            bv_segment_length(&recording->segments[segment], recording->channels[i].rate_hz);
        int count = (int)MIN(length, SAMPLES_TO_READ);
        g_autoptr(GError) error = NULL;
        bv_recording_read(recording, segment, &(BvSampleRequest){i, length - count, count, samples},
                          1, &error);
        g_assert_no_error(error);
        for (int k = 0; k < count; k++)
            g_assert_true(isfinite(samples[k]));
    }
}

static void check_description(const BvRecording *recording)
{
    check_text(recording->patient);
    for (guint i = 0; i < recording->warnings->len; i++)
        check_text(recording->warnings->pdata[i]);
    g_assert_cmpint(recording->n_channels, <=, BV_MAX_CHANNELS);
    for (const BvChannel *channel = recording->channels;
         channel < recording->channels + recording->n_channels; channel++) {
        check_text(channel->label);
        check_text(channel->unit);
        check_text(channel->reference);
        g_assert_true(channel->rate_hz > 0 && channel->rate_hz <= BV_MAX_RATE_HZ);
        g_assert_true(isfinite(channel->typical_range));
    }
    check_text(recording->stated_reference);
    for (guint i = 0; recording->positions && i < recording->positions->names->len; i++)
        check_text(recording->positions->names->pdata[i]);
    double end_s = 0;
    for (const BvSegment *segment = recording->segments;
         segment < recording->segments + recording->n_segments; segment++) {
        g_assert_true(segment->start_s >= end_s && segment->duration_s > 0);
        end_s = segment->start_s + segment->duration_s;
    }
    g_assert_true(isfinite(end_s) && recording->duration_s == end_s);
}

static gboolean open_recording(const char *path, GError **error)
{
    g_autoptr(BvRecording) recording = bv_recording_open(path, NULL, error);
    if (!recording && g_error_matches(*error, BV_ERROR, BV_ERROR_NEEDS_RATE)) {
        g_clear_error(error);
        recording = bv_recording_open(path, &(BvCorrections){.rate_hz = 100}, error);
    }
    if (!recording)
        return FALSE;
    check_description(recording);
    for (int segment = recording->n_segments; segment > 0; segment /= 2)
        read_end_of(recording, segment - 1);
    g_autoptr(GArray) notes = bv_recording_read_annotations(recording, NULL, error);
    for (guint i = 0; notes && i < notes->len; i++) {
        const BvAnnotation *note = &g_array_index(notes, BvAnnotation, i);
        check_text(note->text);
        g_assert_true(isfinite(note->onset_s) && isfinite(note->duration_s) &&
                      note->duration_s >= 0);
    }
    return notes != NULL;
}

/* The input is only the companions, of a recording that is always the same. */
static gboolean open_beside(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *edf_path = g_build_filename(folder, "sub-1_eeg.edf", NULL);
    g_autoptr(GString) edf = make_edf((Edf){.n_records = 1});
    gboolean opened = open_recording(put_bytes(edf_path, edf), error);
    g_assert_true(opened);
    g_unlink(edf_path);
    return opened;
}

static gboolean read_electrodes(const char *path, GError **error)
{
    g_autoptr(BvElectrodes) electrodes = bv_electrodes_read(path, error);
    for (int i = 0; electrodes && i < electrodes->count; i++) {
        check_text(electrodes->names[i]);
        g_assert_cmpfloat_with_epsilon(bv_vec3_length(electrodes->directions[i]), 1, 1e-6);
    }
    g_autoptr(BvElectrodes) contacts = bv_electrodes_read_for(path, BV_HEAD_INTRACRANIAL, NULL);
    for (int i = 0; contacts && i < contacts->count; i++)
        g_assert_cmpfloat(bv_vec3_length(contacts->implant->contacts[i].inward), <, 1.001);
    return electrodes != NULL;
}

static gboolean read_notebook(const char *path, GError **error)
{
    g_autofree char *recording_path = g_strndup(path, strlen(path) - strlen(".beamview.json"));
    g_autoptr(BvWork) work = bv_work_new(recording_path);
    if (!bv_work_sync(work, error))
        return FALSE;
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    for (guint i = 0; i < marks->len; i++)
        check_text(((const BvMark *)marks->pdata[i])->text);
    g_array_unref(bv_work_cuts(work));
    g_array_unref(bv_work_places(work));
    g_strfreev(bv_work_row_order(work, "average"));
    g_autofree char *corrections = bv_work_describe_corrections(work);
    check_text(corrections);
    return TRUE;
}

/* A name, then a row on each line. */
static gboolean build_montage(const char *path, GError **error)
{
    static BvWiring *wiring;
    if (!wiring) {
        g_autoptr(BvRecording) recording = bv_recording_simulate(1, 128, 1);
        wiring = bv_wiring_new(recording, NULL);
    }
    g_autofree char *bytes = NULL;
    g_assert_true(g_file_get_contents(path, &bytes, NULL, NULL));
    g_autofree char *text = g_utf8_make_valid(bytes, -1), *lines_of = g_strconcat(text, "\n", NULL);
    g_auto(GStrv) lines = g_strsplit(lines_of, "\n", -1);
    BvOwnMontage own = {lines[0], lines + 1};
    g_autoptr(BvMontage) montage =
        bv_own_montage_check(&own, error) ? bv_own_montage_build(&own, wiring, error) : NULL;
    for (guint i = 0; montage && i < montage->rows->len; i++)
        check_text(BV_MONTAGE_ROW(montage, i)->label);
    return montage != NULL;
}

static gboolean read_template(const char *path, GError **error)
{
    g_autoptr(BvWaveform) wave = bv_waveform_read(path, error);
    g_autoptr(BvWaveform) fitted = wave ? bv_waveform_fit(wave, 200, 101) : NULL;
    g_assert_true(!fitted || wave->rate_hz > 0);
    return wave != NULL;
}

static gboolean read_image(const char *path, GError **error)
{
    g_autoptr(BvVolume) image = bv_volume_read(path, BV_VOLUME_INTENSITY, error);
    if (!image)
        return FALSE;
    BvVec3 last = bv_affine_apply(
        &image->to_mm, (BvVec3){image->size[0] - 1.5, image->size[1] - 1.5, image->size[2] - 1.5});
    g_assert_true(isfinite(bv_vec3_length(last)) && bv_volume_interpolate(image, last) >= 0);
    return TRUE;
}

const FuzzTarget fuzz_targets[] = {
    {"edf", {"x.edf"}, open_recording, seed_edf},
    {"brainvision", {"x.vhdr", "x.vmrk", "x.eeg"}, open_recording, seed_brainvision},
    {"eeglab", {"x.set", "x.fdt"}, open_recording, seed_eeglab},
    {"nihon-kohden", {"x.EEG", "x.21E", "x.LOG", "x.PNT"}, open_recording, seed_nihon_kohden},
    {"persyst", {"x.lay", "x.dat"}, open_recording, seed_persyst},
    {"curry", {"x.dap", "x.rs3", "x.cef", "x.dat"}, open_recording, seed_curry},
    {"mff", {"signal1.bin", "signal2.bin", FUZZ_MFF_TEXTS}, open_recording, seed_mff},
    {"egi-raw", {"x.raw"}, open_recording, seed_egi_raw},
    {"fif", {"x.fif", "x-1.fif"}, open_recording, seed_fif},
    {"text", {"x.csv"}, open_recording, seed_text},
    {"bids", {"sub-1_channels.tsv", "sub-1_events.tsv"}, open_beside, seed_bids},
    {"electrodes", {"x_electrodes.tsv", "x_coordsystem.json"}, read_electrodes, seed_electrodes},
    {"notebook", {"x.edf.beamview.json"}, read_notebook, seed_notebook},
    {"montage", {"rows.txt"}, build_montage, seed_montage},
    {"template", {"x.csv"}, read_template, seed_template},
    {"nifti", {"x.nii.gz"}, read_image, seed_nifti},
    {NULL},
};

/* Version 7.3 of MATLAB's format is parsed by the HDF5 library alone, which is not ours to fuzz. */
static gboolean is_hdf5(const guchar *data, gsize size)
{
    return size >= 128 &&
           (memcmp(data + 124, "\0\2IM", 4) == 0 || memcmp(data + 124, "\2\0MI", 4) == 0);
}

gboolean fuzz_run(const FuzzTarget *target, const char *folder, const guchar *data, gsize size)
{
    if (is_hdf5(data, size))
        return FALSE;
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    const guchar *end = data + size;
    for (const char *const *name = target->files; *name && data; name++) {
        const guchar *stop = memmem(data, end - data, FUZZ_BREAK, strlen(FUZZ_BREAK));
        g_autoptr(GString) part = g_string_new_len((const char *)data, (stop ? stop : end) - data);
        g_ptr_array_add(paths, g_build_filename(folder, *name, NULL));
        put_bytes(paths->pdata[paths->len - 1], part);
        data = stop ? stop + strlen(FUZZ_BREAK) : NULL;
    }
    g_autoptr(GError) error = NULL;
    gboolean accepted = target->exercise(paths->pdata[0], &error);
    g_assert_true(accepted == !error);
    if (error) {
        g_assert_true(error->domain == BV_ERROR && *error->message);
        check_text(error->message);
    }
    for (guint i = 0; i < paths->len; i++)
        g_unlink(paths->pdata[i]);
    return accepted;
}

static void free_string(gpointer string)
{
    g_string_free(string, TRUE);
}

GPtrArray *fuzz_seeds(const FuzzTarget *target, const char *folder)
{
    GPtrArray *seeds = g_ptr_array_new_with_free_func(free_string);
    g_autofree char *scratch_path = g_build_filename(folder, "scratch", NULL);
    target->seed(seeds, scratch_path);
    g_unlink(scratch_path);
    return seeds;
}
