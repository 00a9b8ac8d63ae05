#include "notebook/decided.h"

#include "notebook/entries.h"

void bv_work_add_decided_peaks(BvWork *work, BvDecision decision, GArray *peaks_s)
{
    g_autoptr(GPtrArray) marks =
        bv_work_entries(work, decision == BV_ACCEPTED ? BV_WORK_MARKS : BV_WORK_REJECTED);
    for (guint i = 0; i < marks->len; i++) {
        const BvMark *mark = marks->pdata[i];
        if (mark->found.by)
            g_array_append_vals(peaks_s, &mark->onset_s, 1);
    }
}
