/* The places in the brain that the reader has named, kept in the recording's notebook. */
#pragma once

#include "base/json.h"

typedef struct {
    char *name;
    BvVec3 place;       /* mm */
    BvVec3 orientation; /* zero if radial */
} BvNamedPlace;

/* An array of BvNamedPlace that owns its names. */
GArray *bv_places_new(void);
void bv_places_add(GArray *places, const char *name, BvVec3 place, BvVec3 orientation);
/* NULL if there is none. */
const BvNamedPlace *bv_places_find(const GArray *places, const char *name);

void bv_place_to_json(const BvNamedPlace *named, JsonObject *entry);
