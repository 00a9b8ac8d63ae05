#include "recording/clock.h"

#include "recording/formats/edf.h"

GDateTime *bv_recording_clock(const BvRecording *recording)
{
    if (recording->start || recording->reader != &bv_edf_reader)
        return recording->start;
    return ((const BvEdf *)recording->reader_state)->undated_start;
}
