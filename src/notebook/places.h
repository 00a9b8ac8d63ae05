/* The places in the brain that the reader has named, kept in the recording's notebook. */
#pragma once

#include "base/json.h"
#include "recording/electrodes/electrodes.h"

/* A saved place's `frame` says which axes its mm are in. One without a frame is in the present
 * head's. */
const char *bv_frame_of(BvHeadKind head);
gboolean bv_frame_suits(const char *frame, BvHeadKind head);

typedef struct {
    char *name;
    BvVec3 place;       /* mm */
    BvVec3 orientation; /* zero if radial */
    const char *frame;  /* interned; may be NULL */
} BvNamedPlace;

/* An array of BvNamedPlace that owns its names. */
GArray *bv_places_new(void);
void bv_places_add(GArray *places, const char *name, BvVec3 place, BvVec3 orientation);
/* NULL if there is none. */
const BvNamedPlace *bv_places_find(const GArray *places, const char *name);

void bv_place_to_json(const BvNamedPlace *named, JsonObject *entry);
