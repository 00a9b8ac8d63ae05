#include "inverse/dipoles.h"

#include "base/error.h"
#include "inverse/bilateral.h"
#include "recording/electrodes/array-shape.h"

#define USUAL_MISFIT 1.3 /* χ² for each degree of freedom */
#define MOST_MODEL_ERROR 0.6
/* One place is doubted if it leaves more than noise would, and more than a real head's shape. The
 * shares are of the field's power, and were tuned on the discharges of sixteen patients. */
#define WORST_MISFIT 3.0
#define MOST_UNEXPLAINED 0.1
#define WIDESPREAD_FROM 0.25
#define MOST_OF_WHOLE 0.05 /* of a bilateral wave, that its places may leave */
#define DEEP_ECCENTRICITY 0.4
#define MOST_FROM_DEPTH_UV 100.0

#define LEAST_RANK_FOR_PAIR 15 /* two dipoles have twelve unknowns */
#define PAIR_MODEL_ERROR 0.12  /* while it is sought; a smoother score has fewer false peaks */
#define N_STARTS 3
#define ALTERNATIONS 3
#define PAIR_LEAVES 0.3 /* at the most, of what one place leaves */
/* Two deeper places are what a sheet over both sides gives. */
#define LEAST_PAIR_ECCENTRICITY 0.55
#define LEAST_SHARE 0.15    /* of the pair's power, for the weaker place */
#define MOST_CANCELLING 3.0 /* the sum of the two fields' powers, over their sum's power */

const BvChoice bv_extent_choices[] = {{"one", N_("One place")},
                                      {"two", N_("Two places")},
                                      {"widespread", N_("Widespread")},
                                      {"generalised", N_("Generalised")},
                                      {"artefact", N_("Artefact")},
                                      {"bilateral", N_("Both sides")},
                                      {"none", N_("No rhythm stands out")},
                                      {NULL, NULL}};

typedef struct {
    const BvEpoch *epoch;
    const BvForward *forward;
    const BvPattern *pattern;
    const BvMatrix *field;
    BvMatrix *error, *precision;
} Problem;

BvMatrix *bv_lead_fields(const BvEpoch *epoch, const BvVec3 *places, int count)
{
    g_autoptr(BvMatrix) gain = bv_head_gain(epoch->head, BV_HEAD_AS_SET, places, count);
    return bv_matrix_abt(epoch->subspace->mixing, gain);
}

static double misfit_of(const Problem *problem, const BvVec3 *places, int count)
{
    const BvHead *head = problem->epoch->head;
    g_autoptr(BvMatrix) gain = bv_head_gain(head, bv_head_count_variants(head) / 2, places, count),
                        lead_field = bv_matrix_abt(problem->epoch->subspace->mixing, gain);
    return bv_misfit(problem->field, lead_field, problem->precision);
}

/* Of the field's error, with a dipole at `other` (may be NULL) of any moment counted as error. */
static BvMatrix *precision_beside(const Problem *problem, const BvVec3 *other)
{
    g_autoptr(BvMatrix) error = bv_matrix_copy(problem->error);
    if (other) {
        g_autoptr(BvMatrix) lead_field = bv_lead_fields(problem->epoch, other, 1),
                            spread = bv_matrix_aat(lead_field, 1);
        const BvMatrix *field = problem->field;
        bv_matrix_add(
            error, bv_dot(field->rows, field->data, field->data) / bv_matrix_trace(spread), spread);
    }
    return bv_matrix_inverse(error);
}

static BvVec3 best_place(const Problem *problem, const BvVec3 *other)
{
    const BvHead *head = problem->epoch->head;
    const BvGrid *coarse = problem->forward->coarse;
    g_autoptr(BvMatrix) precision = precision_beside(problem, other);
    g_autoptr(BvCriterion) criterion =
        bv_criterion_of_field(problem->epoch->subspace->mixing, problem->field, precision);
    g_autoptr(BvMatrix) scores = bv_criterion_sweep_coarse(criterion, problem->forward);
    return bv_criterion_refine(
        criterion, head, bv_head_count_variants(head) / 2,
        BV_GRID_PLACE(coarse, bv_index_of_largest(scores->cols, scores->data)), coarse->spacing_mm);
}

/* The coarse place nearest to the electrode with the most power, which is then set to zero. */
static BvVec3 place_under_largest(const Problem *problem, BvMatrix *powers)
{
    int electrode = bv_index_of_largest(powers->cols, powers->data);
    powers->data[electrode] = 0;
    const GArray *places = problem->forward->coarse->places;
    const BvVec3 *all = (const BvVec3 *)places->data;
    return all[bv_points_nearest(all, (int)places->len,
                                 bv_head_electrode(problem->epoch->head, electrode))];
}

/* Each place in turn is sought with the other held. The best single place often lies between two
 * sources, so the search also starts under the largest electrodes. */
static void find_pair(const Problem *problem, BvVec3 single, BvVec3 *pair)
{
    g_autoptr(BvMatrix) values = bv_matrix_ab(problem->epoch->subspace->unmixing, problem->field),
                        across = bv_matrix_transpose(values),
                        powers = bv_matrix_column_powers(across);
    double least = INFINITY;
    for (int start = 0; start < N_STARTS; start++) {
        BvVec3 tried[] = {start == 0 ? single : place_under_largest(problem, powers), {0}};
        for (int turn = 1; turn <= 2 * ALTERNATIONS; turn++)
            tried[turn % 2] = best_place(problem, &tried[1 - turn % 2]);
        double misfit = misfit_of(problem, tried, 2);
        if (start == 0 || misfit < least) {
            least = misfit;
            pair[0] = tried[0];
            pair[1] = tried[1];
        }
    }
}

/* Whether both places matter, and neither only corrects the other. Puts the main one first: the
 * larger on the clicked row, or else over all electrodes. */
static gboolean sort_pair(const Problem *problem, BvVec3 *pair)
{
    const BvEpoch *epoch = problem->epoch;
    int rank = problem->field->rows;
    g_autoptr(BvMatrix) both = bv_lead_fields(epoch, pair, 2),
                        weights = bv_moment_weights(both, problem->precision);
    g_autoptr(BvMatrix) moments = bv_matrix_ab(weights, problem->field),
                        sum = bv_matrix_ab(both, moments);
    double powers[2], shown[2];
    for (int i = 0; i < 2; i++) {
        g_autoptr(BvMatrix) own = bv_matrix_slice(both, 0, rank, 3 * i, 3);
        g_autoptr(BvMatrix) field =
            bv_lead_field_along(own, bv_vec3_from_array(BV_ROW(moments, 3 * i)));
        powers[i] = bv_dot(rank, field->data, field->data);
        shown[i] = epoch->row ? fabs(bv_dot(rank, epoch->row->data, field->data)) : powers[i];
    }
    if (shown[1] > shown[0]) {
        BvVec3 first = pair[0];
        pair[0] = pair[1];
        pair[1] = first;
    }
    double total = powers[0] + powers[1];
    return MIN(powers[0], powers[1]) >= LEAST_SHARE * total &&
           total <= MOST_CANCELLING * bv_dot(rank, sum->data, sum->data);
}

static BvMatrix *at_electrodes(const BvEpoch *epoch, const BvMatrix *fields)
{
    g_autoptr(BvMatrix) potentials = bv_matrix_ab(epoch->subspace->unmixing, fields);
    return bv_subspace_modelled(epoch->subspace, potentials);
}

static void assume_error(Problem *problem, double model_error)
{
    bv_matrix_free(problem->error);
    bv_matrix_free(problem->precision);
    problem->error = bv_pattern_error(problem->pattern, problem->epoch, model_error);
    problem->precision = bv_matrix_inverse(problem->error);
}

static double reduced_misfit(const Problem *problem, const BvVec3 *places, int count)
{
    return misfit_of(problem, places, count) / MAX(problem->field->rows - 6 * count, 1);
}

/* A misfit shows that the model is worse than was assumed, so its error is raised until the places
 * fit. They move as it rises. */
static void admit_misfit(Problem *problem, BvVec3 *places, int count)
{
    double model_error = BV_MODEL_ERROR;
    assume_error(problem, model_error);
    double misfit = reduced_misfit(problem, places, count);
    while (misfit > USUAL_MISFIT && model_error < MOST_MODEL_ERROR) {
        model_error *= CLAMP(sqrt(misfit), 1.3, 2);
        assume_error(problem, model_error);
        for (int i = 0; i < count; i++)
            places[i] = best_place(problem, count == 2 ? &places[1 - i] : NULL);
        misfit = reduced_misfit(problem, places, count);
    }
}

/* A sheet of cortex over both hemispheres can have the field of one dipole near the centre. But no
 * small source so deep could make so large a wave. */
static gboolean is_too_deep(const BvMatrix *at_peak, BvVec3 place)
{
    g_autoptr(BvMatrix) across = bv_matrix_transpose(at_peak),
                        powers = bv_matrix_column_powers(across);
    return bv_place_eccentricity(place) < DEEP_ECCENTRICITY &&
           sqrt(bv_quantile(powers->cols, powers->data, 1)) > MOST_FROM_DEPTH_UV;
}

static void clear_posteriors(BvDipoles *dipoles)
{
    for (int i = 0; i < BV_MOST_SOURCES; i++)
        g_clear_pointer(&dipoles->posteriors[i], bv_posterior_free);
    g_clear_pointer(&dipoles->precision, bv_matrix_free);
}

static void take_places(BvDipoles *dipoles, const Problem *problem, const BvScope *scope,
                        const BvVec3 *places, int count)
{
    clear_posteriors(dipoles);
    dipoles->count = count;
    dipoles->precision = bv_matrix_copy(problem->precision);
    for (int i = 0; i < count; i++) {
        g_autoptr(BvMatrix) precision =
            precision_beside(problem, count == 2 ? &places[1 - i] : NULL);
        dipoles->posteriors[i] =
            bv_posterior_new(problem->epoch, problem->forward, scope, problem->field, precision);
    }
}

/* Twelve unknowns fit nearly any smooth field at one instant, so the whole wave must fit. */
static gboolean fits_bilateral(const BvEpoch *epoch, const BvMatrix *whole, const BvVec3 *pair)
{
    return 1 - bv_share_fitted(epoch, whole, pair, 2) <= MOST_OF_WHOLE &&
           MIN(bv_place_eccentricity(pair[0]), bv_place_eccentricity(pair[1])) >=
               LEAST_PAIR_ECCENTRICITY;
}

/* Replaces `dipoles` by two, if those leave little of what one leaves and each is well placed.
 * `whole` is NULL unless the wave is bilateral. */
static gboolean try_pair(BvDipoles *dipoles, Problem *problem, BvVec3 single,
                         const BvMatrix *at_peak, const BvMatrix *whole)
{
    const BvEpoch *epoch = problem->epoch;
    BvVec3 pair[2] = {{0}};
    if (problem->field->rows < LEAST_RANK_FOR_PAIR)
        return FALSE;
    assume_error(problem, PAIR_MODEL_ERROR);
    find_pair(problem, single, pair);
    admit_misfit(problem, pair, 2);
    double by_one = 1 - bv_share_fitted(epoch, at_peak, &single, 1);
    if (1 - bv_share_fitted(epoch, at_peak, pair, 2) >
            MIN(PAIR_LEAVES * by_one, MOST_UNEXPLAINED) ||
        (whole && !fits_bilateral(epoch, whole, pair)) || !sort_pair(problem, pair))
        return FALSE;
    BvDipoles two = {BV_EXTENT_TWO};
    take_places(&two, problem, &(BvScope){BV_SCOPE_HEAD}, pair, 2);
    BvVec3 first = two.posteriors[0]->mean, second = two.posteriors[1]->mean;
    gboolean are_apart = bv_posterior_radius(two.posteriors[0], first) +
                             bv_posterior_radius(two.posteriors[1], second) <
                         bv_vec3_distance(first, second);
    clear_posteriors(are_apart ? dipoles : &two);
    if (are_apart)
        *dipoles = two;
    return are_apart;
}

/* `misfits` if one place leaves more than noise would. */
static void judge_extent(BvDipoles *dipoles, Problem *problem, BvVec3 single, gboolean misfits)
{
    const BvEpoch *epoch = problem->epoch;
    const BvMatrix *course = problem->pattern->course;
    g_autoptr(BvMatrix) at_peak = at_electrodes(epoch, problem->field),
                        whole = at_electrodes(epoch, course ? course : problem->field);
    double unexplained = 1 - bv_share_fitted(epoch, at_peak, &single, 1);
    gboolean is_poor = misfits && unexplained > MOST_UNEXPLAINED;
    gboolean is_bilateral = bv_head_is_scalp(epoch->head) && problem->pattern->is_clear &&
                            bv_is_bilateral(epoch->subspace->wiring, whole);
    if (is_poor && try_pair(dipoles, problem, single, at_peak, is_bilateral ? whole : NULL))
        return;
    if (is_bilateral && (is_poor || is_too_deep(at_peak, single) ||
                         (course && 1 - bv_share_fitted(epoch, whole, &single, 1) > MOST_OF_WHOLE)))
        dipoles->extent = BV_EXTENT_GENERALISED;
    else if (is_poor && unexplained > WIDESPREAD_FROM)
        dipoles->extent = BV_EXTENT_WIDESPREAD;
}

BvDipoles *bv_dipoles_new(const BvEpoch *epoch, const BvForward *forward, const BvScope *scope,
                          const BvPattern *pattern)
{
    Problem problem = {epoch, forward, pattern, pattern->field};
    assume_error(&problem, BV_MODEL_ERROR);
    BvVec3 single = best_place(&problem, NULL);
    double misfit = reduced_misfit(&problem, &single, 1);
    admit_misfit(&problem, &single, 1);
    BvDipoles *dipoles = g_new0(BvDipoles, 1);
    take_places(dipoles, &problem, scope, &single, 1);
    if (scope->kind == BV_SCOPE_HEAD && bv_vec3_length(scope->orientation) == 0 &&
        !pattern->is_faint)
        judge_extent(dipoles, &problem, single, misfit > WORST_MISFIT);
    bv_matrix_free(problem.error);
    bv_matrix_free(problem.precision);
    return dipoles;
}

void bv_dipoles_free(BvDipoles *dipoles)
{
    clear_posteriors(dipoles);
    g_free(dipoles);
}
