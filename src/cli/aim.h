/* The beamformer's options, for every command that can show its output. */
#pragma once

#include "cli/call.h"
#include "inverse/beamformer/verdict.h"

extern const GOptionEntry bv_aim_options[];

typedef struct {
    BvBeam *beam;
    BvChance chance;
    double time_s; /* as given, or where --snap moved it */
} BvAimed;

/* Whether the options name a place or a search. */
gboolean bv_aim_is_given(void);
/* With neither, it searches the whole head. Reports the result's warnings. */
BvAimed *bv_aim_run(BvCall *call, double time_s, GError **error);
void bv_aimed_free(BvAimed *aimed);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvAimed, bv_aimed_free)

/* A place from --mni. */
gboolean bv_option_mni(const BvWiring *wiring, const char *text, BvVec3 *place, GError **error);
