#include "signal/witnesses.h"

#include "base/text.h"

#define SLOWEST_HZ 90

BvWitnessKind bv_witness_kind(const BvChannel *channel)
{
    if (channel->kind != BV_CHANNEL_PHYSIOLOGY || channel->is_bad || channel->rate_hz < SLOWEST_HZ)
        return BV_WITNESS_NONE;
    if (bv_text_matches("E[CK]G|heart", channel->label))
        return BV_WITNESS_ECG;
    return bv_text_matches("EOG|[HV]EO|eye|\\b([LR]OC|[LR][HV]E|IO|E[12]|PG[12])", channel->label)
               ? BV_WITNESS_EOG
               : BV_WITNESS_NONE;
}
