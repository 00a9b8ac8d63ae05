#include "recording/clock.h"

#include "recording/formats/edf.h"

GDateTime *bv_recording_clock(const BvRecording *recording)
{
    if (recording->start || recording->parser != &bv_edf_parser)
        return recording->start;
    return ((const BvEdf *)recording->parser_state)->undated_start;
}
