/* Choosing a recording's head model and electrode file. Each is one step to undo.
 * `parent` is any widget in the window, for a message if the file cannot be used. */
#pragma once

#include "app/document.h"
#include "app/options.h"

/* NULL forgets the file. */
void bv_head_choice_use_file(BvDocument *document, gpointer parent, const char *path);
/* Contacts get the chosen file, or else the one beside the recording; a scalp gets its own sites.
 */
void bv_head_choice_use_head(BvDocument *document, gpointer parent, BvHeadKind head);

/* Contacts open bipolar, at a sensitivity that fits them; what was saved for the scalp stays. */
void bv_head_choice_suit_options(BvDocument *document, BvOptions *options);

/* The next step towards a recording's contacts being mapped. */
typedef struct {
    char *sentence; /* NULL if there is none to offer */
    const char *label, *action;
} BvHeadOffer;

BvHeadOffer bv_head_choice_offer(BvDocument *document);
