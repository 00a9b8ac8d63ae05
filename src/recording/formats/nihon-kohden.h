/* Nihon Kohden EEG-1100 and EEG-2100: samples (.EEG), names (.21E), events (.LOG), patient (.PNT).
 * The .EEG and .LOG files start alike, with a directory of blocks. */
#pragma once

#include "recording/formats/raw.h"

#define BV_NK_DIRECTORY 0x91 /* a count, then the entries */
#define BV_NK_ENTRY_BYTES 20 /* an address, then a name */

gboolean bv_nk_fetch_count(const BvFile *file, gint64 offset, int *count, GError **error);
gboolean bv_nk_fetch_address(const BvFile *file, gint64 offset, gint64 *address, GError **error);
gboolean bv_nk_read_log(BvRecording *recording, const char *path, GError **error);
