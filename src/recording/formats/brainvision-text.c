/* BrainVision: samples as text. */
#include "recording/formats/brainvision.h"

gboolean bv_brainvision_read_text(BvRecording *recording, BvIni *header, const char *path,
                                  GError **error)
{
    BvRaw *raw = recording->parser_state;
    double stated = 0, skipped_lines = 0, skipped_columns = 0;
    return bv_ini_number(header, "Common Infos/DataPoints", &stated, error) &&
           bv_ini_number(header, "ASCII Infos/SkipLines", &skipped_lines, error) &&
           bv_ini_number(header, "ASCII Infos/SkipColumns", &skipped_columns, error) &&
           bv_raw_spool_text(raw, path, skipped_lines, skipped_columns, error) &&
           bv_raw_count_samples(recording, raw->is_by_channel ? 0 : stated, 0, error);
}
