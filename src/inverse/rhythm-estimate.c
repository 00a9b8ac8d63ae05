#include "inverse/rhythm-estimate.h"

#include "base/error.h"
#include "inverse/rhythm-wording.h"

/* The posterior knows the noise, but not that a seizure's rhythm can be larger on the far side.
 * A few patients cannot show that this happens in under a tenth of seizures. */
#define MOST_CERTAIN 0.9
#define SHORTEST_WARNED_S 1.0 /* a shorter interval is meant as one wave */

/* The measured field, with the dipole's value at any electrode that was left out. */
static double *field_at_electrodes(const BvEstimate *estimate, const BvEpoch *epoch,
                                   const BvPattern *pattern, const BvMatrix *precision)
{
    BvVec3 place = estimate->sources[0].position;
    g_autoptr(BvMatrix) whole = bv_head_lead_field(epoch->head, place),
                        seen = bv_epoch_lead_field(epoch, place),
                        weights = bv_moment_weights(seen, precision);
    g_autoptr(BvMatrix) moment = bv_matrix_ab(weights, pattern->field),
                        field = bv_matrix_ab(whole, moment), miss = bv_matrix_ab(seen, moment);
    bv_matrix_add(miss, -1, pattern->field);
    g_autoptr(BvMatrix) beyond = bv_matrix_ab(epoch->subspace->unmixing, miss);
    bv_matrix_add(field, -1, beyond);
    bv_wiring_centre_groups(bv_head_wiring(epoch->head), field);
    /* Of a rhythm's two peaks, the one at which the electrodes of its side are most negative. */
    const BvWiring *wiring = bv_head_wiring(epoch->head);
    double largest = 0,
           towards = estimate->rhythm->side ? (int)estimate->rhythm->side - BV_SIDE_MIDLINE : 0;
    for (int i = 0; i < field->rows; i++)
        if (fabs(field->data[i]) > fabs(largest) && towards * wiring->directions[i].x >= 0)
            largest = field->data[i];
    double *values = g_new0(double, field->rows);
    bv_axpy(field->rows, largest > 0 ? -1 : 1, field->data, values);
    return values;
}

static void keep_to_side(BvEstimate *estimate)
{
    BvSide side = estimate->rhythm->side;
    if (!side)
        estimate->extent = BV_EXTENT_BOTH_SIDES;
    for (int i = 0; side && i < estimate->n_sources; i++)
        if (estimate->sources[i].name.side != side)
            estimate->extent = BV_EXTENT_WIDESPREAD;
}

static void temper(BvSourceName *name)
{
    name->probability *= MOST_CERTAIN;
    for (int i = 0; i < name->n_regions; i++)
        name->regions[i].probability *= MOST_CERTAIN;
}

/* Pictures are then cut through the middle of the head, and show nothing. */
static void clear_place(BvEstimate *estimate)
{
    BvBox box = bv_head_box(estimate->head);
    estimate->n_sources = 1;
    estimate->sources[0] = (BvSource){bv_vec3_scale(bv_vec3_add(box.low, 1, box.high), 0.5)};
    for (guint p = 0; p < estimate->grid->places->len; p++)
        estimate->heat[p] = estimate->region[p] = 0;
    for (int i = 0; i < estimate->course.count; i++)
        estimate->course.samples[i] = 0;
}

static const char *caveat_of(const BvEstimate *estimate, const BvEpoch *epoch)
{
    if (estimate->rhythm)
        return bv_rhythm_caveat(estimate->rhythm);
    if (epoch->rhythm)
        return epoch->rhythm->stands_out
                   ? NULL
                   : _("No rhythm stands out here, so the place may be that of the eyes, of muscle "
                       "or of the background.");
    return bv_interval_length(epoch->interval) > SHORTEST_WARNED_S
               ? _("The interval is too short to show a rhythm, so its strongest field was placed. "
                   "That may be an artefact’s.")
               : NULL;
}

void bv_estimate_heed_rhythm(BvEstimate *estimate, const BvEpoch *epoch, const BvPattern *pattern,
                             const BvMatrix *precision)
{
    const char *caveat = caveat_of(estimate, epoch);
    if (caveat)
        g_ptr_array_add(estimate->warnings, g_strdup(caveat));
    if (!estimate->rhythm)
        return;
    if (!estimate->rhythm->stands_out) {
        estimate->extent = BV_EXTENT_NO_RHYTHM;
        if (bv_estimate_is_empty(estimate))
            clear_place(estimate);
        return;
    }
    estimate->field_uv = field_at_electrodes(estimate, epoch, pattern, precision);
    if (estimate->rhythm->has_sides)
        keep_to_side(estimate);
    for (int i = 0; i < estimate->n_sources; i++)
        temper(&estimate->sources[i].name);
}
