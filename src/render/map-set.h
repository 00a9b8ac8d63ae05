/* One to four maps: what each is set to show, and the fields that they show now. */
#pragma once

#include "render/map.h"

typedef struct {
    BvOrigin origin;
    BvQuantity quantity;
    BvBand band;
    BvMapStyle style;
    BvInterpolation interpolation;
    double limit; /* 0 for automatic */
    int steps;    /* a voltage is taken this many steps after the cursor */
    gboolean is_pinned;
    double pinned_s;
    BvInterval pinned_interval;
} BvMapSettings;

typedef enum { BV_PRESET_EVENT, BV_PRESET_SEQUENCE, BV_PRESET_BANDS } BvMapPreset;
extern const BvChoice bv_map_preset_choices[];

#define BV_DEFAULT_STEP_S 0.02

typedef struct {
    int count;
    BvMapSettings maps[BV_MOST_MAPS];
    double step_s;
    gboolean shares_scale;
} BvMapLayout;

/* Keeps each map's style and interpolation, and the count. */
void bv_map_layout_apply(BvMapLayout *layout, BvMapPreset preset);

/* Whether the map changes as the cursor moves. */
static inline gboolean bv_map_follows_cursor(const BvMapSettings *map)
{
    return map->quantity == BV_QUANTITY_VOLTAGE && !map->is_pinned;
}

/* What the maps are of. */
typedef struct {
    const BvFieldReader *reader;
    BvFilterSettings filters;
    const BvBeam *beam; /* may be NULL */
    const char *no_beam_message;
    double time_s;
    BvInterval interval;
    /* Of the same channels; its fields are reused where they still hold. May be NULL. */
    const struct BvMapSet *previous;
    double most_samples; /* if not 0, fields that would read more in all are left pending */
    GDateTime *clock;    /* as in clock.h */
    const struct BvMapSet *finished; /* fields that were pending; may be NULL */
} BvMapMoment;

typedef struct BvMapSet {
    int count;
    BvMap maps[BV_MOST_MAPS];
    BvField *fields[BV_MOST_MAPS];
    GError *errors[BV_MOST_MAPS];
    BvFilterSettings filters;
    BvBeam *beam; /* held; may be NULL */
    gboolean is_pending;
    double duration_s; /* of the recording, which may grow */
} BvMapSet;

/* A map that cannot be made has an error, and shows its message. One that is pending has an error
 * too, but may show the last field of much the same interval meanwhile, under that field's times.
 */
BvMapSet *bv_map_set_new(const BvMapLayout *layout, const BvMapMoment *moment);
void bv_map_set_free(BvMapSet *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvMapSet, bv_map_set_free)
