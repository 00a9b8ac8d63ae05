#include "inverse/estimate.h"

#include "base/error.h"
#include "inverse/rhythm-estimate.h"
#include "inverse/rhythm-field.h"
#include "inverse/scans/interval.h"
#include "inverse/scans/method.h"

#define HEAT_RANGE 0.25 /* the share of the places that show any heat */
#define PEAK_REACH_S 0.03
#define WELL_EXPLAINED 0.65
#define ANYWHERE_MM 50.0
#define ASTRAY_MM 10.0 /* past the region; methods differ by this much when all is well */

const BvChoice bv_localizer_choices[] = {{"auto", N_("Automatic")},   {"lcmv", N_("LCMV")},
                                         {"ai-lcmv", N_("AI-LCMV")},  {"abmc", N_("ABMC")},
                                         {"spread", N_("Spreading")}, {NULL, NULL}};

/* `auto` is the posterior's mean, which of all places has the least expected squared error. */
static BvScanMethod *const methods[BV_N_LOCALIZERS] = {NULL, bv_scan_lcmv, bv_scan_ai_lcmv,
                                                       bv_scan_abmc, bv_scan_spread};

static void clear_plan(BvScanPlan *plan)
{
    g_clear_pointer(&plan->criterion, bv_criterion_free);
    bv_matrix_free(plan->precision);
    bv_matrix_free(plan->pull);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvScanPlan, clear_plan)

/* To a scale from 0 at `least` to 1 at the best. */
static void raise_heat(double *heat, const BvMatrix *scores, double least, double exponent)
{
    double most = scores->data[bv_index_of_largest(scores->cols, scores->data)];
    for (int p = 0; p < scores->cols; p++)
        if (scores->data[p] > least)
            heat[p] = MAX(heat[p], pow((scores->data[p] - least) / (most - least), exponent));
}

/* Returns the main source's time course, if it follows from the components. */
static BvMatrix *take_posteriors(BvEstimate *estimate, const BvEpoch *epoch,
                                 const BvComponents *components, const BvPattern *pattern,
                                 const BvDipoles *dipoles)
{
    BvVec3 places[BV_MOST_SOURCES] = {{0}};
    estimate->n_sources = dipoles->count;
    for (int i = 0; i < dipoles->count; i++) {
        places[i] = dipoles->posteriors[i]->mean;
        raise_heat(estimate->heat, dipoles->posteriors[i]->shares, 0, 0.5);
    }
    g_autoptr(BvMatrix) lead_fields = bv_lead_fields(epoch, places, dipoles->count),
                        weights = bv_moment_weights(lead_fields, dipoles->precision),
                        moments = bv_matrix_ab(weights, pattern->field);
    for (int i = 0; i < dipoles->count; i++) {
        BvVec3 moment = bv_vec3_from_array(BV_ROW(moments, 3 * i));
        estimate->sources[i] = (BvSource){places[i], bv_vec3_unit(moment), bv_vec3_length(moment)};
    }
    if (!components)
        return NULL;
    g_autoptr(BvMatrix) of_main = bv_matrix_slice(weights, 0, 3, 0, weights->cols),
                        across = bv_matrix_transpose(of_main),
                        along = bv_lead_field_along(across, estimate->sources[0].orientation);
    g_autoptr(BvMatrix) shares = bv_matrix_atb(along, components->fields),
                        courses = bv_signals_average(&(BvSignals){epoch, components->courses});
    return bv_matrix_ab(shares, courses);
}

static gboolean take_scan(BvEstimate *estimate, const BvCriterion *criterion,
                          const BvProgress *progress, GError **error)
{
    const BvGrid *grid = estimate->grid;
    g_autoptr(BvMatrix) scores = bv_criterion_sweep(criterion, estimate->head, BV_HEAD_AS_SET,
                                                    grid->places, progress, error);
    if (!scores)
        return FALSE;
    BvVec3 best = bv_criterion_refine(
        criterion, estimate->head, BV_HEAD_AS_SET,
        BV_GRID_PLACE(grid, bv_index_of_largest(scores->cols, scores->data)), grid->spacing_mm);
    estimate->n_sources = 1;
    estimate->sources[0] =
        (BvSource){best, bv_criterion_orientation(criterion, estimate->head, best)};
    raise_heat(estimate->heat, scores, bv_quantile(scores->cols, scores->data, 1 - HEAT_RANGE), 2);
    return TRUE;
}

/* The orientation turns so that the course's peak is positive: near the middle if it is of waves.
 */
static void take_course(BvEstimate *estimate, const BvEpoch *epoch, BvMatrix *course)
{
    double rate_hz = epoch->timebase->rate_hz;
    int middle = course->cols / 2, peak = middle;
    int reach = estimate->n_events ? MIN((int)(PEAK_REACH_S * rate_hz), middle) : middle;
    for (int i = middle - reach; i <= middle + reach; i++)
        if (fabs(course->data[i]) > fabs(course->data[peak]))
            peak = i;
    BvSource *source = estimate->sources;
    double sign = course->data[peak] < 0 ? -1 : 1;
    bv_matrix_scale_row(course, 0, sign);
    source->orientation = bv_vec3_scale(source->orientation, sign);
    double scale = source->peak_nam > 0 ? course->data[peak] / source->peak_nam : 1;
    for (int i = 1; i < estimate->n_sources; i++) /* an interval's pattern has no size of its own */
        estimate->sources[i].peak_nam *= scale;
    source->peak_nam = course->data[peak];
    estimate->course =
        (BvWaveform){rate_hz, course->cols, g_memdup2(course->data, sizeof(double) * course->cols)};
    estimate->course_start_s = (estimate->n_events ? 0 : epoch->time_s) - middle / rate_hz;
    estimate->time_s = epoch->time_s + (estimate->n_events ? 0 : (peak - middle) / rate_hz);
}

static void take_confidence(BvEstimate *estimate, const BvEpoch *epoch, const BvPattern *pattern,
                            const BvDipoles *dipoles)
{
    BvVec3 places[BV_MOST_SOURCES] = {{0}};
    for (int i = 0; i < estimate->n_sources; i++) {
        places[i] = estimate->sources[i].position;
        estimate->sources[i].confidence_mm = INFINITY;
    }
    for (int k = 0; k < dipoles->count; k++) {
        g_autoptr(BvPosterior) wider = bv_posterior_widen(dipoles->posteriors[k], epoch->head);
        bv_posterior_flag_region(wider, estimate->region);
        for (int i = 0; i < estimate->n_sources;
             i++) { /* a scan's one place may be either of two */
            BvSource *source = &estimate->sources[i];
            double radius_mm = bv_posterior_radius(wider, places[i]);
            if (radius_mm < source->confidence_mm && bv_head_is_scalp(epoch->head))
                source->name = estimate->method == BV_LOCALIZER_AUTO
                                   ? bv_source_name_of(wider)
                                   : bv_source_name_at(places[i], wider);
            source->confidence_mm = MIN(source->confidence_mm, radius_mm);
        }
    }
    estimate->explained = bv_explained(epoch, pattern, places, estimate->n_sources);
}

static const char *caveat_of(const BvEstimate *estimate, const BvPattern *pattern,
                             const BvDipoles *dipoles)
{
    const BvPosterior *main = dipoles->posteriors[0];
    double least_radius = estimate->method == BV_LOCALIZER_AUTO
                              ? estimate->sources[0].confidence_mm
                              : bv_posterior_radius(main, main->mean);
    if (!bv_estimate_is_focal(estimate))
        return NULL;
    if (dipoles->count > estimate->n_sources)
        return _("Two places explain this field clearly better than one, and this method shows "
                 "only one.");
    if (pattern->is_faint || least_radius > ANYWHERE_MM)
        return _("Little stands out from the background here, so the place may be that of noise.");
    if (bv_vec3_distance(estimate->sources[0].position, main->mean) > least_radius + ASTRAY_MM)
        return _("This place lies well outside the confidence region, so the method may have "
                 "followed the background.");
    if (estimate->explained < WELL_EXPLAINED)
        return _("Much of the measured field is unexplained. The rest may be background, or "
                 "another source.");
    return NULL;
}

static gpointer copy_text(gconstpointer text, gpointer unused)
{
    return g_strdup(text);
}

static BvEstimate *start_estimate(const BvEpoch *epoch, BvLocalizer method, const BvGrid *grid)
{
    BvEstimate *estimate = g_atomic_rc_box_new0(BvEstimate);
    *estimate =
        (BvEstimate){method,
                     bv_head_ref(epoch->head),
                     epoch->subspace->wiring->n_electrodes,
                     epoch->n_subjects,
                     epoch->n_subjects ? (BvInterval){INFINITY, -INFINITY} : epoch->interval,
                     grid,
                     g_new0(double, grid->places->len),
                     g_new0(guint8, grid->places->len),
                     .judgement = epoch->judgement,
                     .warnings = g_ptr_array_copy(epoch->warnings, copy_text, NULL)};
    for (int i = 0; i < epoch->n_subjects; i++) {
        double time_s = bv_timebase_time(epoch->timebase, BV_WAVE(epoch, i));
        estimate->interval = (BvInterval){MIN(estimate->interval.from_s, time_s - BV_SEGMENT_S / 2),
                                          MAX(estimate->interval.to_s, time_s + BV_SEGMENT_S / 2)};
    }
    if (bv_background_seconds(epoch->background) < BV_LEAST_BACKGROUND_S)
        g_ptr_array_add(estimate->warnings,
                        g_strdup(_("There is too little background to learn from, so the "
                                   "confidence region is not to be trusted.")));
    return estimate;
}

BvEstimate *bv_estimate_new(const BvEpoch *epoch, const BvComponents *components,
                            const BvLocalizeRequest *request, const BvProgress *progress,
                            GError **error)
{
    const BvForward *forward = bv_head_forward(epoch->head, request->grid_mm, error);
    if (!forward || !bv_progress_step(progress, 0.1, error))
        return NULL;
    g_autoptr(BvEstimate) estimate = start_estimate(epoch, request->method, forward->grid);
    if (components || request->method == BV_LOCALIZER_AUTO ||
        request->method == BV_LOCALIZER_SPREAD)
        estimate->rhythm = bv_rhythm_copy(epoch->rhythm);
    gboolean is_rhythm = !components && estimate->rhythm && estimate->rhythm->stands_out;
    g_autoptr(BvMatrix) steady =
        is_rhythm ? bv_rhythm_isolate(epoch) : bv_interval_steady(epoch, epoch->interval);
    BvStage stages[2];
    BvScanInput input = {request,
                         {epoch, steady ? steady : epoch->data, steady != NULL, is_rhythm},
                         forward->grid->places,
                         bv_progress_stage(&stages[0], progress, 0.3, 0.8),
                         estimate->warnings};
    g_auto(BvPattern) of_interval = components  ? (BvPattern){0}
                                    : is_rhythm ? bv_rhythm_pattern(epoch, steady)
                                                : bv_interval_pattern(&input.signals);
    if (is_rhythm)
        bv_rhythm_single_out(epoch, steady);
    const BvPattern *pattern = components ? &components->pattern : &of_interval;
    g_autoptr(BvDipoles) dipoles =
        bv_dipoles_new(epoch, forward, &(BvScope){BV_SCOPE_HEAD}, pattern);
    estimate->extent =
        epoch->judgement.verdict == BV_VERDICT_ARTEFACT ? BV_EXTENT_ARTEFACT : dipoles->extent;

    BvScanMethod *scan = methods[request->method];
    g_auto(BvScanPlan) plan = {0};
    if (scan && !(scan(&input, &plan, error) &&
                  take_scan(estimate, plan.criterion,
                            bv_progress_stage(&stages[1], progress, 0.8, 1), error)))
        return NULL;
    g_autoptr(BvMatrix) course =
        scan ? NULL : take_posteriors(estimate, epoch, components, pattern, dipoles);
    if (!course) {
        g_autoptr(BvMatrix) lead_field = bv_epoch_lead_field(epoch, estimate->sources[0].position),
                            field =
                                bv_lead_field_along(lead_field, estimate->sources[0].orientation);
        course = bv_scan_course(&input.signals, &plan, field);
    }
    take_course(estimate, epoch, course);
    take_confidence(estimate, epoch, pattern, dipoles);
    bv_estimate_heed_rhythm(estimate, epoch, pattern, dipoles->precision);
    estimate->spread = plan.spread;
    estimate->lag_s = plan.lag_s;
    const char *caveat = caveat_of(estimate, pattern, dipoles);
    if (caveat)
        g_ptr_array_add(estimate->warnings, g_strdup(caveat));
    return bv_progress_step(progress, 1, error) ? g_steal_pointer(&estimate) : NULL;
}

BvEstimate *bv_localize(BvHead *head, const BvLocalizeRequest *request, const BvProgress *progress,
                        GError **error)
{
    BvStage stage;
    BvEpochRequest wanted = request->epoch;
    wanted.keeps_rate = request->method == BV_LOCALIZER_SPREAD; /* its a and b are by the sample */
    g_autoptr(BvEpoch) epoch = bv_epoch_new(head, &wanted, BV_LEAST_SCAN_RANK, _("Localisation"),
                                            bv_progress_stage(&stage, progress, 0, 0.4), error);
    if (!epoch)
        return NULL;
    g_autoptr(BvComponents) components = epoch->n_subjects ? bv_components_new(epoch) : NULL;
    return bv_estimate_new(epoch, components, request, bv_progress_stage(&stage, progress, 0.5, 1),
                           error);
}

BvEstimate *bv_estimate_ref(BvEstimate *estimate)
{
    return g_atomic_rc_box_acquire(estimate);
}

static void clear_estimate(gpointer data)
{
    BvEstimate *estimate = data;
    bv_head_unref(estimate->head);
    g_ptr_array_unref(estimate->warnings);
    g_free(estimate->rhythm);
    g_free(estimate->field_uv);
    g_free(estimate->heat);
    g_free(estimate->region);
    g_free(estimate->course.samples);
}

void bv_estimate_unref(BvEstimate *estimate)
{
    g_atomic_rc_box_release_full(estimate, clear_estimate);
}
