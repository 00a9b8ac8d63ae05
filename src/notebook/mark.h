/* A mark: the reader's note at one time. */
#pragma once

#include "base/json.h"

typedef gint64 BvMarkId; /* positive */

/* What the beamformer found at a mark. A figure that is not known is NaN. */
typedef struct {
    const char *method; /* its id; NULL if no result is kept */
    BvVec3 place;       /* mm */
    BvVec3 orientation;
    double er, explained, chance;
    const char *extent; /* interned: why the place is no source, such as "generalised"; or NULL */
    const char *frame;  /* interned, as of a named place; may be NULL */
} BvKeptResult;

/* Where a mark came from that the reader accepted, rather than made. */
typedef struct {
    const char *by; /* such as "detector"; NULL for the reader's own mark */
    double score;
} BvFoundBy;

typedef struct {
    BvMarkId id;
    double onset_s, duration_s;
    const char *text; /* one line */
    BvKeptResult result;
    BvFoundBy found;
} BvMark;

/* Leaves the object's other members as they are. */
void bv_mark_to_json(const BvMark *mark, JsonObject *object);
/* The mark borrows its texts from the object. FALSE if that is no mark. */
gboolean bv_mark_from_json(JsonObject *object, BvMark *mark);
/* Whether the object, which is a mark, has members that a BvMark does not hold. */
gboolean bv_mark_json_has_more(JsonObject *object);
