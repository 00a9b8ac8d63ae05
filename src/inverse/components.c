#include "inverse/components.h"

#include "inverse/factors.h"
#include "inverse/rhythm-field.h"

/* These were tuned on nine patients' discharges, in place and transplanted into twelve healthy
 * adults, and on spikes planted in those adults. */
#define MOST_COMPONENTS 4
#define OWN_WEIGHT 0.3  /* of the wave itself in the fit, beside the average's 1 */
#define DURATION_S 0.15 /* over which a wave's energy is taken as a power */
/* The evidence that several components must add, for each signal and each further component. */
#define WORTH_A_COMPONENT 1.0
#define WAVE_BEFORE_S 0.1
#define WAVE_AFTER_S 0.25
#define CLEAR_EVIDENCE 25 /* for each signal */
#define FAINT_POWER 2.5   /* of the whitened field, for each signal; background gives about 1 */

/* S (AᵀPA S + I)⁻¹ AᵀP, where S is the components' density in the band. */
static BvMatrix *wiener_weights(const BvMatrix *fields, const BvMatrix *density,
                                const BvMatrix *precision)
{
    g_autoptr(BvMatrix) form = bv_complex_form(fields, NULL),
                        weighted = bv_matrix_atb(form, precision);
    g_autoptr(BvMatrix) right = bv_matrix_ab(density, weighted), left = bv_matrix_ab(right, form),
                        one = bv_matrix_identity(left->rows);
    bv_matrix_add(left, 1, one);
    return bv_matrix_solve(left, right);
}

static void filter_with(BvComponents *components, const BvEpoch *epoch, const BvFactorModel *model,
                        const BvFactors *factors, const BvObservation *observations, int count)
{
    double total = 0;
    for (int i = 0; i < count; i++)
        total += observations[i].weight;
    /* An average has less background in it, which comes to the same as more of the wave. */
    double scale = epoch->n_subjects / (total * DURATION_S * epoch->timebase->rate_hz);
    components->fields = bv_matrix_copy(factors->fields);
    for (int k = 0; k < epoch->model->count; k++) {
        g_autoptr(BvMatrix) density =
            bv_matrix_new(2 * factors->fields->cols, 2 * factors->fields->cols);
        for (int i = 0; i < count; i++) {
            g_autoptr(BvMatrix) own = bv_factors_spectrum(model, factors->weights[i], k);
            bv_matrix_add(density, scale * observations[i].weight, own);
        }
        components->weights[k] =
            wiener_weights(factors->fields, density, epoch->model->bands[k].precision);
    }
    g_autoptr(BvMatrix) filtered =
        bv_bands_filter(epoch->model, components->weights, epoch->spectrum);
    components->courses = bv_spectrum_synthesise(filtered, NULL, epoch->data->cols);
}

static BvPattern pattern_of(const BvFactorModel *model, const BvFactors *factors,
                            const BvObservation *observation)
{
    BvPattern pattern = {0};
    pattern.field = bv_factor_at_peak(model, factors, observation, &pattern.covariance);
    g_autoptr(BvMatrix) precision = bv_matrix_inverse(pattern.covariance),
                        power = bv_matrix_atba(pattern.field, precision);
    pattern.is_faint = power->data[0] < FAINT_POWER * pattern.field->rows;
    return pattern;
}

/* The field that holds most of the filtered subject around its peak, as large as it is there. */
static BvMatrix *field_at_peak(const BvComponents *components, const BvEpoch *epoch)
{
    double reach_s = bv_peak_reach(epoch->timebase->rate_hz) / epoch->timebase->rate_hz;
    g_autoptr(BvMatrix) courses = bv_epoch_average(epoch, components->courses, reach_s, reach_s),
                        wave = bv_matrix_ab(components->fields, courses);
    g_autofree double *values = g_new0(double, wave->cols);
    g_autoptr(BvMatrix) products = bv_matrix_atb(wave, wave),
                        vectors = bv_matrix_eigen(products, values);
    g_autoptr(BvMatrix) shape = bv_matrix_slice(vectors, 0, 1, 0, wave->cols),
                        powers = bv_matrix_column_powers(shape);
    bv_matrix_scale_row(shape, 0, shape->data[bv_index_of_largest(powers->cols, powers->data)]);
    return bv_matrix_abt(wave, shape);
}

typedef struct {
    BvFactorModel *model;
    BvObservation observations[BV_MOST_OBSERVATIONS]; /* of all waves, then of the subjects */
    int count;
    BvFactors *factors;
} Fit;

static void clear_fit(Fit *fit)
{
    bv_factor_model_free(fit->model);
    bv_factors_free(fit->factors);
    for (int i = 0; i < fit->count; i++)
        bv_matrix_free(fit->observations[i].overlaps);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fit, clear_fit)

static Fit fit_waves(const BvEpoch *epoch, const BvMatrix *weighed, BvWaveformPrior prior)
{
    Fit fit = {bv_factor_model_new(epoch, prior)};
    fit.observations[fit.count++] = bv_observe(fit.model, weighed, (int)epoch->waves->len, 1);
    if (epoch->n_subjects < (int)epoch->waves->len)
        fit.observations[fit.count++] =
            bv_observe(fit.model, weighed, epoch->n_subjects, OWN_WEIGHT);
    fit.factors = prior == BV_WAVEFORM_SPIKE
                      ? bv_factors_fit(fit.model, fit.observations, 1, 1)
                      : bv_factors_fit(fit.model, fit.observations, fit.count,
                                       MIN(MOST_COMPONENTS, epoch->data->rows - 1));
    return fit;
}

BvComponents *bv_components_new(const BvEpoch *epoch)
{
    if (bv_epoch_has_rhythm(epoch))
        return bv_rhythm_components(epoch);
    g_autoptr(BvMatrix) spectrum = bv_bands_weigh(epoch->model, epoch->spectrum),
                        weighed = bv_spectrum_synthesise(spectrum, NULL, epoch->data->cols);
    g_auto(Fit) spike = fit_waves(epoch, weighed, BV_WAVEFORM_SPIKE),
                free = fit_waves(epoch, weighed, BV_WAVEFORM_FREE);
    BvComponents *components = g_new0(BvComponents, 1);
    const BvObservation *subject = &spike.observations[spike.count - 1];
    g_autoptr(BvFactors) of_subject = bv_factors_fit(spike.model, subject, 1, 1);
    components->pattern = pattern_of(spike.model, of_subject, subject);
    components->spike = pattern_of(spike.model, spike.factors, spike.observations);
    components->is_spike = free.factors->evidence - spike.factors->evidence <
                           WORTH_A_COMPONENT * (free.factors->fields->cols - 1) * epoch->data->rows;
    components->pattern.is_clear = free.factors->evidence > CLEAR_EVIDENCE * epoch->data->rows;
    const Fit *chosen = components->is_spike ? &spike : &free;
    filter_with(components, epoch, chosen->model, chosen->factors, chosen->observations,
                components->is_spike ? 1 : free.count);
    if (!components->is_spike) {
        g_autoptr(BvMatrix) courses =
            bv_columns_average(components->courses, &BV_WAVE(epoch, 0), (int)epoch->waves->len,
                               bv_timebase_count(epoch->timebase, WAVE_BEFORE_S),
                               bv_timebase_count(epoch->timebase, WAVE_AFTER_S));
        components->pattern.course = bv_matrix_ab(components->fields, courses);
        bv_matrix_free(components->pattern.field);
        components->pattern.field = field_at_peak(components, epoch);
    }
    return components;
}

void bv_components_free(BvComponents *components)
{
    bv_pattern_clear(&components->pattern);
    bv_pattern_clear(&components->spike);
    bv_matrix_free(components->fields);
    for (int k = 0; k < BV_MOST_BANDS; k++)
        bv_matrix_free(components->weights[k]);
    bv_matrix_free(components->courses);
    g_free(components);
}
