/* Lead fields for many places at a time. Any thread may ask for them. */
#pragma once

#include "head/head.h"

typedef struct BvFields BvFields;

/* `sphere` stands in for the head's own, unless it is NULL. The head must outlive the result. */
BvFields *bv_fields_new(const BvHead *head, const BvSphere *sphere);
void bv_fields_free(BvFields *fields);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFields, bv_fields_free)

/* (3 · places) × electrodes: for each place, the µV for 1 nA·m along x, y and z. */
BvMatrix *bv_fields_at(const BvFields *fields, const BvVec3 *places, int count);
