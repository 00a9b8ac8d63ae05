#include "inverse/source-name.h"

#include "head/place-names.h"

#define SURE_SIDE 0.75
#define MIDLINE_WITHIN_MM 20.0
#define LEAST_LOBE (1.0 / 3)
#define LEAST_REGION 0.1

/* Probabilities. A lobe's is by side, and its midline is all of it near that. */
typedef struct {
    double lobes[BV_SIDE_RIGHT + 1][BV_N_LOBES], sides[BV_SIDE_RIGHT + 1],
        regions[BV_N_REGIONS + 1];
} Tally;

static Tally tally_of(const BvPosterior *posterior)
{
    Tally tally = {0};
    for (int p = 0; p < posterior->shares->cols; p++) {
        double share = posterior->shares->data[p];
        if (share < 0.002 / posterior->shares->cols)
            continue;
        BvVec3 place = BV_GRID_PLACE(posterior->grid, p);
        BvLobe lobe = bv_place_lobe(place);
        double left = place.x == 0 ? 0.5 : place.x < 0;
        const double weights[] = {[BV_SIDE_NONE] = 1,
                                  [BV_SIDE_LEFT] = left,
                                  [BV_SIDE_MIDLINE] = fabs(place.x) <= MIDLINE_WITHIN_MM,
                                  [BV_SIDE_RIGHT] = 1 - left};
        for (int side = 0; side <= BV_SIDE_RIGHT; side++) {
            tally.sides[side] += weights[side] * share;
            tally.lobes[side][lobe] += weights[side] * share;
        }
        tally.regions[bv_place_region(place)] += share;
    }
    return tally;
}

static double probability_of(const Tally *tally, BvSide side, BvLobe lobe)
{
    return lobe ? tally->lobes[side][lobe] : side ? tally->sides[side] : 0;
}

BvSourceName bv_source_name_of(const BvPosterior *posterior)
{
    static const BvSide in_turn[] = {BV_SIDE_LEFT, BV_SIDE_RIGHT, BV_SIDE_MIDLINE};
    Tally tally = tally_of(posterior);
    BvSourceName name = {0};
    for (gsize i = 0; i < G_N_ELEMENTS(in_turn) && !name.side; i++)
        name.side = tally.sides[in_turn[i]] >= SURE_SIDE ? in_turn[i] : BV_SIDE_NONE;
    BvLobe lobe = bv_index_of_largest(BV_N_LOBES, tally.lobes[name.side]);
    name.lobe = tally.lobes[name.side][lobe] >= LEAST_LOBE ? lobe : BV_LOBE_NONE;
    name.probability = probability_of(&tally, name.side, name.lobe);
    tally.regions[BV_NO_REGION] = 0;
    for (; name.n_regions < BV_MOST_NAMED_REGIONS; name.n_regions++) {
        int region = bv_index_of_largest(BV_N_REGIONS + 1, tally.regions);
        if (tally.regions[region] < LEAST_REGION)
            break;
        name.regions[name.n_regions].region = region;
        name.regions[name.n_regions].probability = tally.regions[region];
        tally.regions[region] = 0;
    }
    return name;
}

BvSourceName bv_source_name_at(BvVec3 place, const BvPosterior *posterior)
{
    BvSourceName name = {bv_place_side(place), bv_place_lobe(place)};
    if (posterior) {
        Tally tally = tally_of(posterior);
        name.probability = probability_of(&tally, name.side, name.lobe);
    }
    return name;
}
