/* Unfinished files that have a name. They are removed if an interrupt, a hang-up or a request to
 * terminate ends the program. Only output.c includes this. */
#pragma once

void bv_drafts_add(const char *path);
/* Once it has been renamed or removed. */
void bv_drafts_forget(const char *path);
