#include "review/seizure-review.h"

#include "base/error.h"
#include "base/text.h"

#define SHORTEST_S 1

GArray *bv_seizures_review(const GArray *seizures, BvWork *work)
{
    GArray *reviewed = g_array_new(FALSE, FALSE, sizeof(BvReviewedSeizure));
    for (guint i = 0; i < seizures->len; i++) {
        BvReviewedSeizure one = {g_array_index(seizures, BvSeizure, i)};
        one.span = one.suggested.span;
        one.decision = bv_work_seizure_decision(work, &one.span);
        g_array_append_val(reviewed, one);
    }
    return reviewed;
}

int bv_seizures_at(const GArray *reviewed, double time_s)
{
    /* One mark may span two suggestions, so their own spans come first. */
    for (int i = 0; i < (int)reviewed->len; i++)
        if (bv_interval_holds(BV_SEIZURE(reviewed, i)->suggested.span, time_s))
            return i;
    for (int i = 0; i < (int)reviewed->len; i++)
        if (bv_interval_holds(BV_SEIZURE(reviewed, i)->span, time_s))
            return i;
    return -1;
}

gboolean bv_seizure_move(const BvReviewedSeizure *seizure, BvInterval span,
                         const BvRecording *recording, BvWork *work, GError **error)
{
    if (!(span.from_s >= 0 && span.to_s <= recording->duration_s))
        return bv_fail(error, BV_ERROR_INPUT, _("A seizure must lie within the recording"));
    if (bv_interval_length(span) < SHORTEST_S)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("A seizure’s end must be at least a second after its onset"));
    if (bv_interval_length(bv_interval_overlap(span, seizure->suggested.span)) == 0)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("These times do not overlap the suggestion. Reject it, and add a mark of your own"));
    bv_work_move_seizure(work, seizure->suggested.span, span);
    return TRUE;
}

char *bv_seizure_describe(const BvSeizure *seizure)
{
    double first_hz = round(2 * seizure->first_hz) / 2, last_hz = round(2 * seizure->last_hz) / 2;
    return first_hz == last_hz
               ? g_strdup_printf(_("About %g Hz, largest in %s"), first_hz, seizure->row)
               : g_strdup_printf(_("From %g to %g Hz, largest in %s"), first_hz, last_hz,
                                 seizure->row);
}
