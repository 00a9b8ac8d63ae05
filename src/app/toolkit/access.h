/* Names for screen readers that GTK 4.8 does not work out for itself. */
#pragma once

/* From now on, rows of lists, drop-downs and menu buttons are named by the text that they show, and
 * wordless menu buttons by their tooltips. */
void bv_access_name_by_content(void);
