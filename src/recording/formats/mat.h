/* The fields of an EEGLAB set: the variables of a MATLAB file, or the members of
 * its struct EEG. Only one thread at a time can have one of these open for its fields. */
#pragma once

#include "recording/formats/raw.h"

#include <matio.h>

#define BV_MAT_LONGEST_TEXT 65536

typedef struct BvMat BvMat;

/* `wanted` names every field and member that will be asked for; others may be left unread. */
BvMat *bv_mat_open(const char *path, const char *const *wanted, GError **error);
/* Ends the reading of fields. The file stays open if bv_mat_give_samples needs it. */
void bv_mat_close(BvMat *mat);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvMat, bv_mat_close)

/* All of these take and give NULL for what is not there. */
matvar_t *bv_mat_field(const BvMat *mat, const char *name);
gsize bv_mat_struct_length(const matvar_t *array);
matvar_t *bv_mat_member(matvar_t *array, gsize index, const char *name);
/* NaN unless it is one real number. */
double bv_mat_number(const BvMat *mat, matvar_t *value);
/* A text or a number, as text; otherwise "". */
char *bv_mat_text(const BvMat *mat, matvar_t *value);

/* Has `raw`, whose width is known, read from the array `data` on demand. */
gboolean bv_mat_give_samples(BvMat *mat, BvRaw *raw, GError **error);
