/* Names for screen readers that GTK 4.8 does not work out for itself. */
#pragma once

/* From now on, rows of lists and drop-downs are named by the text that they show, and menu buttons
 * by their tooltips. */
void bv_access_name_by_content(void);
