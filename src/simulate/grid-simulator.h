/* Synthetic EEG under a subdural grid, and places under any contacts. */
#pragma once

#include "signal/wiring.h"

#define BV_GRID_RATE_HZ 512
#define BV_GRID_ROWS 4
#define BV_GRID_COLUMNS 8

/* Background alone, on G1 to G32: a grid with 10 mm between contacts, on the left temporal lobe. */
BvWiring *bv_wiring_simulate_grid(double duration_s, double rate_hz, guint32 seed);

/* A unit vector from a wired contact into the brain. */
BvVec3 bv_contact_inward(const BvWiring *wiring, int electrode);
/* The wired contact nearest to a place, other than `except` (−1 for none). */
int bv_contact_nearest(const BvWiring *wiring, BvVec3 place, int except);
/* Fails with the cause unless a source may lie there. */
gboolean bv_contacts_check_place(const BvWiring *wiring, BvVec3 place, GError **error);
/* The wired contacts as a BIDS electrodes.tsv, in mm. */
gboolean bv_contacts_write(const BvWiring *wiring, const char *path, GError **error);
