/* An electrode file, read as the places of intracranial contacts. */
#pragma once

#include "recording/electrodes/positions.h"

/* `notice` gets what was assumed, or NULL. */
BvImplant *bv_contact_file_read(const char *path, BvStatedSpace *stated, char **notice,
                                GError **error);
