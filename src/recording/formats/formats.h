/* The names under which recordings come, for a file chooser. */
#pragma once

#include <glib.h>

/* Without the dot, and in any letter case. */
GStrv bv_formats_endings(void);
/* The files by which a recording that is a folder is known. */
GStrv bv_formats_folder_members(void);
