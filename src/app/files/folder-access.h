/* Asking for the folder of a file that the portal granted alone (base/portal.h). */
#pragma once

#include "app/toolkit/prompt.h"

/* `accept` gets the same file, reached through its folder. `owner` is a widget in the window. */
void bv_folder_access_ask(gpointer owner, const char *lone, BvPathFunc accept);
/* The same, after a message that says why. */
void bv_folder_access_offer(gpointer owner, const char *heading, const char *reason,
                            const char *lone, BvPathFunc accept);
