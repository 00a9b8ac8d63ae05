#include "inverse/evolution.h"

#include "base/error.h"
#include "inverse/rhythm-wording.h"

#define FIRST_STAGE_S 5.0
#define SAME_SPAN_S 1e-3

/* The stages' lengths grow by one factor, so that the onset is seen most closely. */
static double growth_for(double span_s, int count)
{
    double low = 1, high = MAX(span_s / FIRST_STAGE_S, 1);
    while (high - low > SAME_SPAN_S / span_s) {
        double growth = (low + high) / 2;
        *(FIRST_STAGE_S * (pow(growth, count) - 1) / (growth - 1) > span_s ? &high : &low) = growth;
    }
    return low;
}

/* Sets the `edges` of the stages, and returns their number. */
static int plan_stages(const BvRhythm *rhythm, double edges[BV_MOST_STAGES + 1])
{
    BvInterval span = bv_rhythm_span(rhythm);
    double span_s = bv_interval_length(span);
    int count = (int)CLAMP(span_s / FIRST_STAGE_S, 1, BV_MOST_STAGES);
    double growth = growth_for(span_s, count);
    edges[0] = span.from_s;
    for (int i = 1; i < count; i++)
        edges[i] = edges[0] + round(edges[i - 1] - edges[0] + FIRST_STAGE_S * pow(growth, i - 1));
    edges[count] = span.to_s;
    return count;
}

static gboolean add_stage(BvEvolution *evolution, BvInterval interval, const BvProgress *progress,
                          GError **error)
{
    g_autoptr(BvRhythm) part = bv_rhythm_part(evolution->rhythm, interval);
    BvLocalizeRequest request = {BV_LOCALIZER_AUTO,
                                 {evolution->filters, .interval = interval, .rhythm = part}};
    BvEstimate *found = bv_localize(evolution->head, &request, progress, error);
    if (found)
        evolution->stages[evolution->n_stages++] = found;
    return found != NULL;
}

BvEvolution *bv_evolution_new(BvHead *head, BvFilterSettings filters, BvInterval interval,
                              const BvProgress *progress, GError **error)
{
    BvStage stage;
    g_autoptr(BvEpoch) epoch =
        bv_epoch_new(head, &(BvEpochRequest){filters, .interval = interval}, BV_LEAST_SCAN_RANK,
                     _("Localisation"), bv_progress_stage(&stage, progress, 0, 0.2), error);
    if (!epoch)
        return NULL;
    if (bv_interval_length(epoch->interval) < BV_SHORTEST_EVOLUTION_S)
        return bv_refuse(error, _("An interval of at least %g s is needed to follow a rhythm"),
                         BV_SHORTEST_EVOLUTION_S);
    g_autoptr(BvEvolution) evolution = g_atomic_rc_box_new0(BvEvolution);
    *evolution = (BvEvolution){bv_head_ref(head), filters, bv_rhythm_copy(epoch->rhythm),
                               .warnings = g_ptr_array_ref(epoch->warnings)};
    const char *caveat = bv_rhythm_caveat(evolution->rhythm);
    if (caveat)
        g_ptr_array_add(evolution->warnings, g_strdup(caveat));
    if (evolution->rhythm->frames[0].is_present && !evolution->rhythm->was_there_before)
        g_ptr_array_add(evolution->warnings,
                        g_strdup(_("The rhythm is there from the start of the interval, so it may "
                                   "have begun earlier.")));
    double edges[BV_MOST_STAGES + 1] = {0};
    int count = evolution->rhythm->stands_out ? plan_stages(evolution->rhythm, edges) : 0;
    for (int i = 0; i < count; i++)
        if (!add_stage(evolution, (BvInterval){edges[i], edges[i + 1]},
                       bv_progress_stage(&stage, progress, 0.2 + 0.8 * i / count,
                                         0.2 + 0.8 * (i + 1) / count),
                       error))
            return NULL;
    return g_steal_pointer(&evolution);
}

BvEvolution *bv_evolution_ref(BvEvolution *evolution)
{
    return g_atomic_rc_box_acquire(evolution);
}

static void clear_evolution(gpointer data)
{
    BvEvolution *evolution = data;
    for (int i = 0; i < evolution->n_stages; i++)
        bv_estimate_unref(evolution->stages[i]);
    g_ptr_array_unref(evolution->warnings);
    g_free(evolution->rhythm);
    bv_head_unref(evolution->head);
}

void bv_evolution_unref(BvEvolution *evolution)
{
    g_atomic_rc_box_release_full(evolution, clear_evolution);
}
