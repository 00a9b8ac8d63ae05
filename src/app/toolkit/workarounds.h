/* Faults of GTK 4.8 that any widget can meet, and so are mended for all at once. */
#pragma once

void bv_workarounds_install(void);
