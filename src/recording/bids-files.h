/* Finding and reading the BIDS files that serve another. Each path is NULL if there is none. */
#pragma once

#include <json-glib/json-glib.h>

/* The file in the same folder that ends in `suffix` and shares the most entities: so
 * "sub-01_task-rest_eeg.edf" is served by "sub-01_task-rest_events.tsv" or "sub-01_events.tsv". */
char *bv_bids_beside(const char *path, const char *suffix);
/* The same from the nearest folder that has one, up to the root of the data set. */
char *bv_bids_inherited(const char *path, const char *suffix);

/* It holds an object. */
JsonNode *bv_bids_read_json(const char *path, GError **error);
