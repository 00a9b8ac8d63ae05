/* The sensitivity and filters that the reader gives to one row, or to every row of one kind. */
#pragma once

#include "notebook/work.h"

typedef enum {
    BV_ROW_SENSITIVITY, /* in the row's unit for each mm */
    BV_ROW_HIGHPASS,    /* this and the next two: Hz, or 0 for off */
    BV_ROW_LOWPASS,
    BV_ROW_NOTCH,
    BV_N_ROW_FIELDS
} BvRowField;
/* Their names in settings, notebooks and flags. */
extern const char *const bv_row_field_ids[BV_N_ROW_FIELDS];

typedef struct {
    const char *name; /* interned: a row's label, or a kind's id */
    gboolean is_kind;
} BvRowTarget;

typedef struct {
    BvRowTarget target;
    BvRowField field;
    double value;
} BvRowSetting;

/* `settings` are arrays of BvRowSetting. */
GArray *bv_row_settings_new(void);
/* NaN if it is not set. `settings` may be NULL. */
double bv_row_settings_get(const GArray *settings, BvRowTarget target, BvRowField field);
/* NaN takes the setting away, and so does any other value that the field cannot have. */
void bv_row_settings_put(GArray *settings, BvRowTarget target, BvRowField field, double value);
gboolean bv_row_field_allows(BvRowField field, double value);

/* Those of single rows belong to the recording, since another patient's row has no need of them. */
GArray *bv_work_row_settings(BvWork *work, const char *montage_id);
/* Replaces them. Those of kinds are left out. */
void bv_work_set_row_settings(BvWork *work, const char *montage_id, const GArray *settings);
