#include "signal/polygraphy.h"

#include "base/text.h"

#define SLOWEST_WITNESS_HZ 90

BvPolygraphy bv_polygraphy_of(BvChannelKind kind, const char *label)
{
    static const char *const patterns[] = {
        "E[CK]G|heart", "EOG|[HV]EO|eye|\\b([LR]OC|[LR][HV]E|IO|E[12]|PG[12])", "EMG|chin"};
    for (int i = 0; kind == BV_CHANNEL_PHYSIOLOGY && i < BV_POLYGRAPHY_NONE; i++)
        if (bv_text_matches(patterns[i], label))
            return i;
    return BV_POLYGRAPHY_NONE;
}

BvPolygraphy bv_witness_kind(const BvChannel *channel)
{
    BvPolygraphy kind = bv_polygraphy_of(channel->kind, channel->label);
    return kind == BV_POLYGRAPHY_EMG || channel->is_bad || channel->rate_hz < SLOWEST_WITNESS_HZ
               ? BV_POLYGRAPHY_NONE
               : kind;
}
