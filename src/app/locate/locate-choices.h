/* What to localise, and how. It emits "changed". */
#pragma once

#include "app/viewer.h"
#include "inverse/estimate.h"

#define BV_TYPE_LOCATE_CHOICES (bv_locate_choices_get_type())
G_DECLARE_FINAL_TYPE(BvLocateChoices, bv_locate_choices, BV, LOCATE_CHOICES, GtkBox)

/* Lists the cursor's wave, the selection and the groups of marks. It keeps the subject that is
 * chosen, unless `chooses` asks for the likeliest. */
void bv_locate_choices_fill(BvLocateChoices *self, BvViewer *viewer, gboolean chooses);
/* FALSE if there is nothing to localise. The request is valid until the next call. */
gboolean bv_locate_choices_get(BvLocateChoices *self, BvViewer *viewer, BvLocalizeRequest *request,
                               guint *methods);
