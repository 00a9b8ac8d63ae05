#include "inverse/beamformer/robust.h"

#include "inverse/beamformer/band-filter.h"

/* Shares of a field's RMS at each electrode. A spike's constraint moves towards its measured field
 * as if the model were wrong by the first, and the aim is judged as if by the second. */
#define CONSTRAINT_ERROR 0.15
#define AIM_ERROR 0.15
/* The aim's misfit beyond the best place's, as a share of what that explains: up to the first the
 * whole wave passes, and from the second none. Tuned on patches of cortex and their mirror images.
 */
#define PASSES_UP_TO 0.08
#define STOPS_FROM 0.35
#define CHANCE_MISFIT 6.0 /* the χ² by which noise alone favours the best place */

void bv_filtered_clear(BvFiltered *filtered)
{
    g_clear_pointer(&filtered->fields, bv_matrix_free);
    g_clear_pointer(&filtered->moments, bv_matrix_free);
    g_clear_pointer(&filtered->courses, bv_matrix_free);
}

static BvMatrix *precision_of(const BvPattern *pattern, const BvEpoch *epoch, double model_error)
{
    g_autoptr(BvMatrix) error = bv_pattern_error(pattern, epoch, model_error);
    return bv_matrix_inverse(error);
}

/* Each column's part that belongs to one of the estimate's sources: the field of its dipole, and an
 * equal share of what no dipole fits. */
static BvMatrix *part_of(const BvMatrix *fields, const BvMatrix *sources, const BvMatrix *weights,
                         int source)
{
    int count = sources->cols / 3;
    g_autoptr(BvMatrix) moments = bv_matrix_ab(weights, fields);
    for (int row = 0; row < moments->rows; row++)
        bv_matrix_scale_row(moments, row, (row / 3 == source) - 1.0 / count);
    BvMatrix *part = bv_matrix_ab(sources, moments);
    bv_matrix_add(part, 1.0 / count, fields);
    return part;
}

/* From 0 to 1: how nearly as well as the source's own place the aim accounts for its field. */
static double share_passed(const BvMatrix *field, const BvMatrix *own, const BvMatrix *aimed,
                           const BvMatrix *precision)
{
    g_autoptr(BvMatrix) power = bv_matrix_atba(field, precision);
    double least = bv_misfit(field, own, precision);
    double excess = (bv_misfit(field, aimed, precision) - least - CHANCE_MISFIT) /
                    MAX(power->data[0] - least, G_MINFLOAT);
    double x = CLAMP((STOPS_FROM - excess) / (STOPS_FROM - PASSES_UP_TO), 0, 1);
    return x * x * (3 - 2 * x);
}

/* The parts of `fields` that the aim lets through. Sets `share` to the largest source's. */
static BvMatrix *passed_fields(const BvBeamformer *beamformer, const BvMatrix *fields,
                               const BvMatrix *aimed, double *share)
{
    const BvEstimate *estimate = beamformer->estimate;
    const BvPattern *pattern = &beamformer->components->pattern;
    BvVec3 places[BV_MOST_SOURCES] = {{0}};
    for (int i = 0; i < estimate->n_sources; i++)
        places[i] = estimate->sources[i].position;
    g_autoptr(BvMatrix) precision = precision_of(pattern, beamformer->epoch, AIM_ERROR),
                        sources = bv_lead_fields(beamformer->epoch, places, estimate->n_sources),
                        weights = bv_moment_weights(sources, precision);
    BvMatrix *passed = bv_matrix_new(fields->rows, fields->cols);
    *share = 0;
    for (int i = 0; i < estimate->n_sources; i++) {
        g_autoptr(BvMatrix) own = bv_matrix_slice(sources, 0, sources->rows, 3 * i, 3),
                            at_peak = part_of(pattern->field, sources, weights, i),
                            part = part_of(fields, sources, weights, i);
        double own_share = share_passed(at_peak, own, aimed, precision);
        bv_matrix_add(passed, own_share, part);
        *share = MAX(*share, own_share);
    }
    return passed;
}

/* The posterior mean of a spike's field, if it is a dipole's plus the model's error. With f the
 * measured field and N its noise, that is f − N Σ⁻¹ (f − Gm), for Σ the whole error. */
static BvMatrix *robust_field(const BvBeamformer *beamformer, const BvMatrix *lead_field)
{
    const BvPattern *spike = &beamformer->components->spike;
    g_autoptr(BvMatrix) noise = bv_pattern_error(spike, beamformer->epoch, 0),
                        precision = precision_of(spike, beamformer->epoch, CONSTRAINT_ERROR),
                        weights = bv_moment_weights(lead_field, precision);
    g_autoptr(BvMatrix) moment = bv_matrix_ab(weights, spike->field),
                        miss = bv_matrix_ab(lead_field, moment);
    bv_matrix_add(miss, -1, spike->field);
    g_autoptr(BvMatrix) weighted = bv_matrix_ab(precision, miss);
    BvMatrix *field = bv_matrix_ab(noise, weighted);
    bv_matrix_add(field, 1, spike->field);
    return field;
}

/* Takes `a` and `b`. */
static BvMatrix *stacked(BvMatrix *a, BvMatrix *b)
{
    BvMatrix *both = bv_matrix_new(a->rows + b->rows, a->cols);
    bv_axpy(a->rows * a->cols, 1, a->data, both->data);
    bv_axpy(b->rows * b->cols, 1, b->data, BV_ROW(both, a->rows));
    bv_matrix_free(a);
    bv_matrix_free(b);
    return both;
}

/* Adds the aim's dipole as one more component, for the share that the wave's own do not take. */
static void add_dipole(BvFiltered *filtered, const BvBeamformer *beamformer,
                       const BvMatrix *lead_field, double width_s)
{
    g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, filtered->orientation);
    BvMatrix *course = bv_band_filter_run(beamformer, field, width_s, BV_WAVE_IS_INTERFERENCE);
    bv_matrix_scale_row(course, 0, 1 - filtered->share);
    filtered->courses = stacked(filtered->courses, course);
    g_autoptr(BvMatrix) own = filtered->fields,
                        across = stacked(bv_matrix_transpose(own), bv_matrix_transpose(field));
    filtered->fields = bv_matrix_transpose(across);
}

BvFiltered bv_robust_filter(const BvBeamformer *beamformer, const BvVec3 *places, int n_places,
                            BvVec3 orientation)
{
    const BvEpoch *epoch = beamformer->epoch;
    const BvComponents *components = beamformer->components;
    gboolean is_given = bv_vec3_length(orientation) > 0;
    g_autoptr(BvMatrix) lead_field = bv_lead_fields(epoch, places, n_places),
                        along = is_given ? bv_lead_field_along(lead_field, orientation) : NULL;
    const BvMatrix *aimed = along ? along : lead_field;
    double width_s = bv_beamformer_match(beamformer, aimed).width_s;

    BvFiltered filtered = {0};
    g_autoptr(BvMatrix) spike = NULL;
    /* The band filter gains more on a spike, but knows nothing of averages or of two sources. */
    if (components->is_spike && epoch->n_subjects == 1 && beamformer->estimate->n_sources == 1)
        spike = robust_field(beamformer, aimed);
    filtered.courses = spike ? bv_band_filter_run(beamformer, spike, width_s, BV_WAVE_IS_SIGNAL)
                             : bv_matrix_copy(components->courses);
    filtered.fields =
        passed_fields(beamformer, spike ? spike : components->fields, aimed, &filtered.share);

    g_autoptr(BvMatrix) precision = precision_of(&components->pattern, epoch, BV_MODEL_ERROR),
                        weights = bv_moment_weights(lead_field, precision),
                        moment = bv_matrix_ab(weights, components->pattern.field);
    filtered.orientation = bv_vec3_unit(is_given ? orientation : bv_vec3_from_array(moment->data));
    if (filtered.share < 1 && n_places == 1)
        add_dipole(&filtered, beamformer, lead_field, width_s);
    filtered.moments = bv_matrix_ab(weights, filtered.fields);
    return filtered;
}
