/* How a recording's usable EEG channels are wired to electrodes whose places are known.
 *
 * Each channel is one electrode less another. Electrodes that channels join form a group, within
 * which potentials are known up to a constant: one group for a common reference, two or three for
 * a double banana. It never changes once made, and any thread may read it. */
#pragma once

#include "recording/electrodes/electrodes.h"
#include "recording/recording.h"

typedef struct {
    int channel;   /* in the recording */
    int electrode; /* in the wiring */
    int reference; /* in the wiring; −1 if its place is unknown */
} BvLead;

typedef struct BvBlockStore BvBlockStore;

typedef struct BvWiring {
    BvRecording *recording;
    double rate_hz; /* of every lead */
    int n_leads;
    BvLead *leads;
    int n_electrodes;
    const char **names; /* interned */
    BvHeadKind head;
    BvVec3
        *directions;  /* on the scalp; those of contacts are from their origin, and are no sites */
    BvVec3 *contacts; /* mm, under the skull; NULL on the scalp */
    int *groups;
    int n_groups;
    gboolean has_common_reference; /* of unknown place; so lead i is electrode i */
    BvMatrix *potentials;          /* electrodes × leads; each group's potentials sum to zero */
    BvImplant *implant;      /* every contact with a place, wired or not; NULL if there is none */
    struct BvWiring *whole;  /* the one from which leads were dropped, or NULL */
    BvBlockStore *artefacts; /* what has been learnt of its leads; it locks itself */
} BvWiring;

/* `electrodes` may be NULL, for the recording's own positions or else the built-in sites. Its head
 * is the recording's. It may have no leads. */
BvWiring *bv_wiring_new(BvRecording *recording, const BvElectrodes *electrodes);
/* The same without the leads whose flag is set. */
BvWiring *bv_wiring_without(const BvWiring *wiring, const gboolean *dropped);
/* The same electrodes on another recording, whose channel i is lead i. */
BvWiring *bv_wiring_move(const BvWiring *wiring, BvRecording *recording, double rate_hz);
BvWiring *bv_wiring_ref(BvWiring *wiring);
void bv_wiring_unref(BvWiring *wiring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvWiring, bv_wiring_unref)

/* Whether the two give the same values from the same file, however far that has grown. */
gboolean bv_wiring_is_like(const BvWiring *a, const BvWiring *b);

/* Takes each group's mean from its rows; there is a row for each electrode. */
void bv_wiring_centre_groups(const BvWiring *wiring, BvMatrix *potentials);

/* −1 if it has none of that name. */
int bv_wiring_find(const BvWiring *wiring, const char *electrode);
/* The same for a site, which an electrode that is merely numbered C3 is not. */
int bv_wiring_find_site(const BvWiring *wiring, const char *site);
/* Whether all leads have one reference, whether or not its place is known. */
gboolean bv_wiring_shares_reference(const BvWiring *wiring);
/* Every electrode's index, from the nearest to `electrode` (itself) outwards. Free it. */
int *bv_wiring_by_distance(const BvWiring *wiring, int electrode);
/* Fails with a message unless `least` electrodes are there for `purpose` ("A map"). */
gboolean bv_wiring_require(const BvWiring *wiring, int least, const char *purpose, GError **error);
