/* What the benchmarks read, at the size asked for. */
#include "bench.h"

#include "notebook/corrections.h"

#include <glib/gstdio.h>
#include <utime.h>

#define SETTLED_S 3600 /* a file as old as this is not taken to be still growing */

static char *folder;

Scene *bench_scene(const char *usual_names, double duration_s)
{
    return bench_size.is_dense ? scene_new_dense(DENSE_SITES, DENSE_RATE_HZ, duration_s, 1)
                               : scene_new(usual_names, USUAL_RATE_HZ, duration_s, 1);
}

Scene *bench_scene_with_spikes(void)
{
    double duration_s = bench_size.is_dense ? 60 : 600;
    Scene *scene = bench_scene(SCENE_TEN_TWENTY, duration_s);
    for (int k = 1; k * SPIKE_PERIOD_S < duration_s; k++)
        scene_plant(scene, k % 2 ? temporal_dipole : deep_dipole, k * SPIKE_PERIOD_S);
    return scene;
}

int long_file_s(void)
{
    return (bench_size.is_dense ? 1 : 24) * 3600 * bench_size.times_longer;
}

const char *bench_path(const char *name)
{
    g_autoptr(GError) error = NULL;
    if (!folder)
        folder = g_dir_make_tmp("beamview-bench-XXXXXX", &error);
    g_assert_no_error(error);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_intern_string(path);
}

/* As a reader would: in an electrode file, which the saved work names. */
static void save_sites(const Scene *scene, const char *recording_path)
{
    const char *path = bench_path("sites.tsv");
    g_autoptr(GString) table = g_string_new("name\tx\ty\tz\n");
    for (int i = 0; i < scene->samples->rows; i++) {
        BvVec3 at = bv_vec3_scale(scene->sites[i], BV_SCALP_RADIUS_MM);
        g_string_append_printf(table, "%s\t%f\t%f\t%f\n", scene->names[i], at.x, at.y, at.z);
    }
    g_autoptr(BvWork) work = bv_work_new(recording_path);
    bv_work_set_electrode_file(work, path);
    if (!g_file_set_contents(path, table->str, -1, NULL) || !bv_work_sync(work, NULL))
        g_error("Cannot write %s", path);
}

const char *bench_write(const Scene *scene, int duration_s)
{
    const char *path = bench_path("scene.edf");
    scene_write_edf(scene, path, duration_s, (BvInterval){0});
    time_t long_ago = time(NULL) - SETTLED_S;
    g_utime(path, &(struct utimbuf){long_ago, long_ago});
    if (!bv_site_find(scene->names[scene->samples->rows - 1]))
        save_sites(scene, path);
    else
        g_remove(bench_path("scene.edf.beamview.json"));
    return path;
}

BvWiring *bench_open(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvWork) work = bv_work_new(path);
    g_assert_true(bv_work_sync(work, NULL));
    g_autoptr(BvElectrodes) electrodes = NULL;
    g_autoptr(BvRecording) recording =
        bv_work_open_recording(work, path, NULL, &electrodes, &error);
    g_assert_no_error(error);
    BvWiring *wiring = bv_wiring_new(recording, electrodes);
    g_assert_cmpint(wiring->n_electrodes, ==, recording->n_channels);
    return wiring;
}

void remove_bench_files(void)
{
    if (!folder)
        return;
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(entries));)
        g_remove(bench_path(name));
    g_rmdir(folder);
    g_clear_pointer(&folder, g_free);
}

void print_heading(const char *title, const Scene *scene, double duration_s)
{
    gboolean is_long = duration_s >= 3600;
    printf("%s: %d channels at %g Hz, %g %s\n", title, scene->samples->rows, scene->rate_hz,
           duration_s / (is_long ? 3600 : 60), is_long ? "h" : "min");
    fflush(stdout);
}
