/* Which way a cap faces in its file. */
#pragma once

#include "recording/electrodes/positions.h"
#include "recording/electrodes/turn.h"

/* In place of a code: the reader has asked for the axes that the file shows. */
#define BV_AXES_AUTO "auto"

typedef enum {
    BV_CUE_NONE,   /* so the axes are only assumed */
    BV_CUE_FORMAT, /* the format or a coordinate system defines them */
    BV_CUE_NAMES,  /* sites or landmarks show them */
} BvAxesCue;

typedef struct {
    BvTurn used;
    gboolean is_chosen; /* by the reader; otherwise `used` is `found` */
    BvTurn found;
    BvAxesCue cue;         /* for `found` */
    gboolean defies_names; /* many sites lie elsewhere than their names say, however it is turned */
    BvTurn former;         /* as it was read before notebooks recorded the axes */
} BvCapAxes;

/* `centre` is that of the head. `notice` gets what was assumed or found wrong, or NULL. */
BvCapAxes bv_axes_find(const BvPositions *positions, BvVec3 centre, char **notice);
/* Such as "The file has the nose along +x, …, as its names or landmarks show." */
char *bv_axes_describe(const BvCapAxes *axes);
