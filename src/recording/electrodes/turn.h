/* A rotation or a reflection, as the directions in the head in which a file's axes point. */
#pragma once

#include "base/text.h"
#include "base/vec3.h"

typedef struct {
    BvVec3 x, y, z;
} BvTurn;

#define BV_NO_TURN ((BvTurn){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}})

/* The square turns take axes to axes: six orders, each with eight choices of sign. */
#define BV_N_SQUARE_TURNS 48
BvTurn bv_turn_square(int index);
BvTurn bv_turn_nearest_square(BvTurn turn);

/* The one with this x and y that is no reflection. */
BvTurn bv_turn_right_handed(BvVec3 x, BvVec3 y);
BvVec3 bv_turn_apply(BvTurn turn, BvVec3 point);
BvTurn bv_turn_then(BvTurn first, BvTurn second);
BvTurn bv_turn_inverse(BvTurn turn);
/* The sum of the cosines between their axes: 3 if they are equal. */
double bv_turn_agreement(BvTurn a, BvTurn b);
gboolean bv_turn_equal(BvTurn a, BvTurn b);
gboolean bv_turn_is_reflection(BvTurn turn);

/* A code such as "ALS": x is anterior, y left and z superior. Anything else is a usage error. */
gboolean bv_turn_parse(const char *code, BvTurn *turn, GError **error);
/* These two speak of the nearest square turn. */
BvShortText bv_turn_code(BvTurn turn);
/* "the nose along +x, the right ear along −y and the vertex along +z (ALS)" */
char *bv_turn_describe(BvTurn turn);
