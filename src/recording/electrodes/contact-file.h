/* An electrode file, read as the places of intracranial contacts. */
#pragma once

#include "recording/electrodes/implant.h"

/* `notice` gets what was assumed, or NULL. */
BvImplant *bv_contact_file_read(const char *path, char **notice, GError **error);
