/* MATLAB 7.3, which is HDF5. matio visits every value of every variable, and takes longer for each
 * the more there are; this reads only what is asked for. Only one thread at a time may use it. */
#pragma once

#include <glib.h>
#include <matio.h>

typedef struct BvMatHdf5 BvMatHdf5;

BvMatHdf5 *bv_mat_hdf5_open(const char *path, GError **error);
void bv_mat_hdf5_close(BvMatHdf5 *file);

/* The struct EEG, or else the file's variables as a struct. At every depth it has only the members
 * that are `wanted`. Texts and single numbers have their values; arrays only their size. */
matvar_t *bv_mat_hdf5_read_set(BvMatHdf5 *file, const char *const *wanted, GError **error);
/* Columns [first, first + count) of one epoch of the set's `data`. */
gboolean bv_mat_hdf5_read_frames(const BvMatHdf5 *file, gint64 epoch, gint64 first, gint64 count,
                                 double *values);
