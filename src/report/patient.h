/* Who a recording is of, from its header. */
#pragma once

#include "recording/recording.h"

/* Each is NULL if the file does not say. */
typedef struct {
    char *name, *code, *remarks;
    const char *sex; /* translated */
    GDateTime *birth;
} BvPatient;

/* An EDF+ line is "code sex birthdate name remarks", with X for what is unknown and _ for a space.
 * Any other text is taken as the name. `line` may be NULL. */
BvPatient bv_patient_parse(const char *line);
void bv_patient_clear(BvPatient *patient);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvPatient, bv_patient_clear)

/* "34 years", or months or days for an infant. NULL if the dates are unknown or impossible. */
char *bv_patient_say_age(const BvPatient *patient, GDateTime *when);
