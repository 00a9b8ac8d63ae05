/* In MATLAB 7.3 each value of each event is an object of its own. */
#include "bench.h"

#include <hdf5.h>
#include <string.h>

#define USUAL_EVENTS 10000
#define MOST_GROWTH 10
#define RUNS 3
#define N_CHANNELS 19
#define N_SAMPLES 25600
#define USER_BLOCK_BYTES 512
#define VERSION_OFFSET 124

static void set_class(hid_t object, const char *name)
{
    hid_t type = H5Tcopy(H5T_C_S1), space = H5Screate(H5S_SCALAR);
    H5Tset_size(type, strlen(name));
    hid_t attribute = H5Acreate2(object, "MATLAB_class", type, space, H5P_DEFAULT, H5P_DEFAULT);
    H5Awrite(attribute, type, name);
    H5Aclose(attribute);
    H5Sclose(space);
    H5Tclose(type);
}

/* `class` may be NULL. */
static void put_array(hid_t group, const char *name, const char *class, hid_t type, hsize_t rows,
                      hsize_t columns, const void *values)
{
    hid_t space = H5Screate_simple(2, (hsize_t[]){columns, rows}, NULL);
    hid_t dataset = H5Dcreate2(group, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    g_assert_cmpint(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), >=, 0);
    if (class)
        set_class(dataset, class);
    H5Dclose(dataset);
    H5Sclose(space);
}

static void put_number(hid_t group, const char *name, double number)
{
    put_array(group, name, "double", H5T_NATIVE_DOUBLE, 1, 1, &number);
}

static void put_events(hid_t file, const char *name, int count)
{
    static const char *const fields[] = {"type", "latency", "duration", "urevent"};
    hid_t group = H5Gcreate2(file, name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    set_class(group, "struct");
    g_autofree hobj_ref_t *references = g_new(hobj_ref_t, count);
    for (gsize field = 0; field < G_N_ELEMENTS(fields); field++) {
        for (int i = 0; i < count; i++) {
            g_autofree char *path = g_strdup_printf("#refs#/%s%zu-%06d", name, field, i);
            if (field == 0)
                put_array(file, path, "char", H5T_NATIVE_UINT16, 1, 4, u"tone");
            else
                put_number(file, path, field == 1 ? 1 + i % N_SAMPLES : 1);
            H5Rcreate(&references[i], file, path, H5R_OBJECT, -1);
        }
        put_array(group, fields[field], NULL, H5T_STD_REF_OBJ, 1, count, references);
    }
    H5Gclose(group);
}

static void write_set(const char *path, int n_events)
{
    hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_userblock(creation, USER_BLOCK_BYTES);
    hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, creation, H5P_DEFAULT);
    H5Gclose(H5Gcreate2(file, "#refs#", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    put_number(file, "nbchan", N_CHANNELS);
    put_number(file, "srate", USUAL_RATE_HZ);
    g_autofree float *samples = g_new0(float, (gsize)N_CHANNELS *N_SAMPLES);
    put_array(file, "data", "single", H5T_NATIVE_FLOAT, N_CHANNELS, N_SAMPLES, samples);
    put_events(file, "event", n_events);
    put_events(file, "urevent", n_events);
    H5Fclose(file);
    H5Pclose(creation);
    FILE *stream = fopen(path, "r+be");
    g_assert_nonnull(stream);
    fprintf(stream, "%-*s%c%cIM", VERSION_OFFSET, "MATLAB 7.3 MAT-file", 0, 2);
    fclose(stream);
}

static double opening_ms(int n_events, double bar_ms)
{
    const char *path = bench_path("events.set");
    write_set(path, n_events);
    double times_ms[RUNS];
    for (int run = 0; run < RUNS; run++) {
        g_autoptr(GError) error = NULL;
        double start_ms = cpu_ms();
        g_autoptr(BvRecording) recording = bv_recording_open(path, NULL, &error);
        g_assert_no_error(error);
        g_autoptr(GArray) events = bv_recording_read_annotations(recording, NULL, NULL);
        times_ms[run] = cpu_ms() - start_ms;
        g_assert_cmpuint(events->len, ==, n_events);
    }
    g_autofree char *what = g_strdup_printf("opening it with %d events", n_events);
    report(what, bv_quantile(RUNS, times_ms, 0.5), "ms", bar_ms);
    return bv_quantile(RUNS, times_ms, 0.5);
}

void bench_many_events(void)
{
    printf("An EEGLAB set saved as MATLAB 7.3, with as many urevents as events\n");
    double usual_ms = opening_ms(USUAL_EVENTS, 1000);
    report("the cost of ten times the events", opening_ms(10 * USUAL_EVENTS, NO_BAR) / usual_ms,
           "times", MOST_GROWTH);
}
