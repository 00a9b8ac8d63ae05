#include "inverse/scans/localize.h"

#include "base/error.h"
#include "inverse/scans/answer.h"
#include "inverse/scans/lasting.h"

#define SCALP_GRID_MM 5.0
#define CONTACT_GRID_MM 3.0
#define MOST_CELLS 8e6  /* in the box around the head */
#define HEAT_RANGE 0.25 /* the share of the places that show any heat */

const BvChoice bv_localizer_choices[] = {{"auto", N_("Automatic")},   {"lcmv", N_("LCMV")},
                                         {"ai-lcmv", N_("AI-LCMV")},  {"abmc", N_("ABMC")},
                                         {"spread", N_("Spreading")}, {NULL, NULL}};

static BvScanMethod *const methods[BV_N_LOCALIZERS] = {bv_scan_auto, bv_scan_lcmv, bv_scan_ai_lcmv,
                                                       bv_scan_abmc, bv_scan_spread};

static void clear_plan(BvScanPlan *plan)
{
    g_clear_pointer(&plan->criterion, bv_criterion_free);
    bv_matrix_free(plan->precision);
    bv_matrix_free(plan->pull);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvScanPlan, clear_plan)

static gboolean lay_grid(BvLocalization *result, double grid_mm, GError **error)
{
    const BvHead *head = result->head;
    BvVec3 size = bv_vec3_add(head->high, -1, head->low);
    result->grid_mm = grid_mm > 0                   ? grid_mm
                      : head->kind == BV_HEAD_SCALP ? SCALP_GRID_MM
                                                    : CONTACT_GRID_MM;
    if (size.x * size.y * size.z / pow(result->grid_mm, 3) > MOST_CELLS)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("A grid of %g mm is too fine for electrodes that lie so far apart"),
                       result->grid_mm);
    result->places = bv_head_grid(head, result->grid_mm);
    return result->places->len > 0 ||
           bv_fail(error, BV_ERROR_INPUT, _("A grid of %g mm has no place near these electrodes"),
                   result->grid_mm);
}

/* From 0 at `least` to 1 at the best. */
static double *heat_of(const BvMatrix *scores, double least, double exponent)
{
    double *heat = g_new0(double, scores->cols),
           most = scores->data[bv_index_of_largest(scores->cols, scores->data)];
    for (int p = 0; p < scores->cols; p++)
        if (scores->data[p] > least)
            heat[p] = pow((scores->data[p] - least) / (most - least), exponent);
    return heat;
}

/* From a sample of the places, which is enough for a colour scale. */
static double heat_floor(const BvMatrix *scores)
{
    double sample[499];
    int count = MIN(scores->cols, (int)G_N_ELEMENTS(sample));
    for (int i = 0; i < count; i++)
        sample[i] = scores->data[(gint64)i * scores->cols / count];
    return bv_quantile(count, sample, 1 - HEAT_RANGE);
}

static void take_posterior(BvLocalization *result, const BvScanInput *input)
{
    const BvPosterior *posterior = input->posterior;
    const BvMatrix *shares = posterior->shares;
    /* The mean of a curved region may lie outside it, as between a grid's contacts. */
    result->position = bv_head_holds(result->head, posterior->mean)
                           ? posterior->mean
                           : g_array_index(result->places, BvVec3,
                                           bv_index_of_largest(shares->cols, shares->data));
    result->orientation =
        bv_criterion_orientation(posterior->criterion, input->fields, result->position);
    result->heat = heat_of(shares, 0, 0.5);
}

static gboolean take_peak(BvLocalization *result, const BvScanInput *input,
                          const BvCriterion *criterion, const BvProgress *progress, GError **error)
{
    g_autoptr(BvMatrix) scores =
        bv_criterion_sweep(criterion, input->fields, result->places, progress, error);
    if (!scores)
        return FALSE;
    BvVec3 best =
        g_array_index(result->places, BvVec3, bv_index_of_largest(scores->cols, scores->data));
    result->position =
        bv_criterion_refine(criterion, input->fields, result->head, best, result->grid_mm);
    result->orientation = bv_criterion_orientation(criterion, input->fields, result->position);
    result->heat = heat_of(scores, heat_floor(scores), 2);
    return TRUE;
}

static void note_spans(BvLocalization *result, const BvExtract *extract)
{
    const BvSpan *first = BV_SPAN(extract, 0), *last = BV_SPAN(extract, extract->spans->len - 1);
    result->n_events = extract->is_interval ? 0 : (int)extract->spans->len;
    result->interval =
        (BvInterval){first->middle_s - first->length_s / 2, last->middle_s + last->length_s / 2};
}

BvLocalization *bv_localize(BvWiring *wiring, const BvSphere *sphere,
                            const BvLocalizeRequest *request, const BvProgress *progress,
                            GError **error)
{
    BvStage stages[3];
    g_autoptr(BvLocalization) result = g_atomic_rc_box_new0(BvLocalization);
    result->method = request->method;
    result->warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(BvExtract) extract = bv_extract_read(wiring, request, result->warnings, error);
    if (!extract || !bv_progress_step(progress, 0.1, error))
        return NULL;
    note_spans(result, extract);
    result->head = bv_head_new(extract->wiring, sphere);
    if (!lay_grid(result, request->grid_mm, error))
        return NULL;
    g_autoptr(BvExtract) lasting = bv_lasting_new(extract);
    const BvExtract *scanned = lasting ? lasting : extract;
    g_autoptr(BvPattern) pattern = bv_pattern_new(scanned);
    g_autoptr(BvPosterior) posterior =
        bv_posterior_new(result->head, result->places, result->grid_mm, extract->mixing, pattern,
                         bv_progress_stage(&stages[0], progress, 0.2, 0.5), error);
    g_autoptr(BvFields) fields = bv_fields_new(result->head, NULL);
    BvScanInput input = {request,
                         scanned,
                         result->head,
                         fields,
                         result->places,
                         posterior,
                         bv_progress_stage(&stages[1], progress, 0.5, 0.9),
                         result->warnings};
    g_auto(BvScanPlan) plan = {0};
    if (!posterior || !methods[request->method](&input, &plan, error))
        return NULL;
    if (!plan.criterion)
        take_posterior(result, &input);
    else if (!take_peak(result, &input, plan.criterion,
                        bv_progress_stage(&stages[2], progress, 0.9, 1), error))
        return NULL;
    result->region = bv_posterior_region(posterior);
    result->confidence_mm = bv_posterior_radius(posterior, result->position);
    result->spread = plan.spread;
    result->lag_s = plan.lag_s;
    bv_answer_complete(result, &input, extract, &plan, pattern);
    return g_steal_pointer(&result);
}

int bv_localization_cell(const BvLocalization *localization, BvVec3 place)
{
    double step = localization->grid_mm;
    BvVec3 wanted = {step * round(place.x / step), step * round(place.y / step),
                     step * round(place.z / step)};
    /* The places rise by z, then y, then x. */
    for (int low = 0, high = (int)localization->places->len; low < high;) {
        int middle = (low + high) / 2;
        BvVec3 off = bv_vec3_add(g_array_index(localization->places, BvVec3, middle), -1, wanted);
        double order = fabs(off.z) > step / 2 ? off.z : fabs(off.y) > step / 2 ? off.y : off.x;
        if (fabs(order) < step / 2)
            return middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

BvLocalization *bv_localization_ref(BvLocalization *localization)
{
    return g_atomic_rc_box_acquire(localization);
}

static void clear_localization(gpointer data)
{
    BvLocalization *localization = data;
    g_clear_pointer(&localization->head, bv_head_free);
    g_clear_pointer(&localization->places, g_array_unref);
    g_ptr_array_unref(localization->warnings);
    g_free(localization->heat);
    g_free(localization->region);
    g_free(localization->course.samples);
}

void bv_localization_unref(BvLocalization *localization)
{
    g_atomic_rc_box_release_full(localization, clear_localization);
}
