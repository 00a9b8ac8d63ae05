#include "study/james.h"

#include "base/error.h"
#include "simulate/simulator.h"

#define SHORTEST_S 20
#define BEFORE_PEAK_S 0.05
#define AFTER_PEAK_S 0.075
#define FLANK_S 0.15
#define PAPER_MONTAGE BV_MONTAGE_SIXTEEN_BIPOLAR

const BvChoice bv_james_kinds[] = {
    {"focal", N_("Focal")}, {"generalised", N_("Generalised")}, {NULL, NULL}};
const BvChoice bv_james_experiments[] = {{"references", N_("Reference channels")},
                                         {"hidden", N_("Hidden units")},
                                         {"taps", N_("Filter length (taps)")},
                                         {"montage", N_("Montage")},
                                         {NULL, NULL}};

/* A background with one kind of discharge. */
typedef struct {
    guint background;
    BvJamesKind kind;
    BvFilterSettings filters;
    BvWiring *quiet, *spiked;
    BvMatrix *field; /* at the electrodes */
} Case;

double bv_james_peak_s(double duration_s, int discharge)
{
    return duration_s * (discharge + 1) / (BV_JAMES_N_DISCHARGES + 1);
}

static double peak_to_peak(const double *samples, double rate_hz, double peak_s)
{
    double low = INFINITY, high = -INFINITY;
    for (long t = lround((peak_s - BEFORE_PEAK_S) * rate_hz);
         t < lround((peak_s + AFTER_PEAK_S) * rate_hz); t++) {
        low = MIN(low, samples[t]);
        high = MAX(high, samples[t]);
    }
    return high - low;
}

double bv_james_snr(const double *samples, double rate_hz, double peak_s)
{
    int flank = (int)lround(FLANK_S * rate_hz);
    const double *before = samples + lround((peak_s - BEFORE_PEAK_S) * rate_hz) - flank;
    const double *after = samples + lround((peak_s + AFTER_PEAK_S) * rate_hz);
    double power = (bv_dot(flank, before, before) + bv_dot(flank, after, after)) / (2 * flank);
    return peak_to_peak(samples, rate_hz, peak_s) / sqrt(power);
}

static void add_point(BvJamesStudy *study, BvJamesPoint point)
{
    if (point.experiment >= 0 && !(study->request.experiments & 1u << point.experiment))
        return;
    point.trials = g_new0(BvJamesTrial, (gsize)study->request.backgrounds->len * BV_JAMES_N_KINDS *
                                            BV_JAMES_N_METHODS * BV_JAMES_N_DISCHARGES);
    g_array_append_val(study->points, point);
}

static void plan(BvJamesStudy *study)
{
    static const BvMrancReferences groups[] = {BV_MRANC_NEAREST, BV_MRANC_FARTHEST, BV_MRANC_ALL};
    static const char *const group_titles[] = {N_("A: 3 nearest"), N_("B: 4 farthest"),
                                               N_("C: all")};
    static const BvStandardMontage montages[] = {PAPER_MONTAGE, BV_MONTAGE_RECORDED,
                                                 BV_MONTAGE_AVERAGE};
    static const BvChoice montage_names[] = {
        {"bipolar", N_("Bipolar")}, {"referential", N_("Referential")}, {"average", N_("Average")}};
    static const int hidden[] = {1, 2, 5, 10, 15, 20}, taps[] = {1, 2, 3, 5, 8, 16};
    const BvJamesPoint standard = {-1, .montage = PAPER_MONTAGE, BV_MRANC_DEFAULTS};
    add_point(study, standard);
    for (int i = 0; i < (int)G_N_ELEMENTS(groups); i++) {
        BvJamesPoint point = {BV_JAMES_REFERENCES,
                              i,
                              {bv_mranc_references[groups[i]].id, group_titles[i]},
                              PAPER_MONTAGE,
                              standard.settings};
        point.settings.references = groups[i];
        add_point(study, point);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(hidden); i++) {
        BvJamesPoint point = {BV_JAMES_HIDDEN, hidden[i], {NULL}, PAPER_MONTAGE, standard.settings};
        point.settings.hidden = hidden[i];
        add_point(study, point);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(taps); i++) {
        BvJamesPoint point = {BV_JAMES_TAPS, taps[i], {NULL}, PAPER_MONTAGE, standard.settings};
        point.settings.taps = taps[i];
        add_point(study, point);
    }
    for (int i = 0; i < (int)G_N_ELEMENTS(montages); i++)
        add_point(study, (BvJamesPoint){BV_JAMES_MONTAGE, i, montage_names[i], montages[i],
                                        standard.settings});
}

static void add_dipole(BvMatrix *field, const BvHead *head, BvVec3 place, BvVec3 orientation)
{
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(head, place);
    g_autoptr(BvMatrix) one = bv_lead_field_along(lead_field, bv_vec3_unit(orientation));
    bv_matrix_add(field, -1, one);
}

/* Focal: one shallow, roughly radial dipole. Generalised: a sheet over both frontal lobes. */
static BvMatrix *make_field(BvWiring *wiring, double skull_ratio, BvJamesKind kind, GRand *random)
{
    g_autoptr(BvHead) head = bv_head_new(wiring, skull_ratio);
    BvMatrix *field = bv_matrix_new(wiring->n_electrodes, 1);
    for (int i = 0; i < (kind == BV_JAMES_FOCAL ? 1 : 24); i++) {
        double theta = bv_degrees(acos(g_rand_double(random)));
        double phi = g_rand_double_range(random, 0, kind == BV_JAMES_FOCAL ? 360 : 180);
        BvVec3 place = bv_place_from_angles(theta, phi, g_rand_double_range(random, 0.7, 0.78));
        add_dipole(field, head, place,
                   bv_vec3_add(bv_vec3_unit(place), 0.5, bv_random_direction(random)));
    }
    return field;
}

/* The row on which a field is largest, and its size there. */
static int find_primary(const BvMontage *montage, const BvMatrix *field, double *size)
{
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(montage, montage->wiring);
    g_autoptr(BvMatrix) rows = bv_matrix_ab(derivation, field);
    int primary = 0;
    for (int i = 0; i < rows->rows; i++)
        if (fabs(rows->data[i]) > fabs(rows->data[primary]))
            primary = i;
    if (size)
        *size = fabs(rows->data[primary]);
    return primary;
}

static BvWiring *plant(const Case *one, double strength, GError **error)
{
    const BvInterval all = {0, INFINITY};
    g_autoptr(BvMontage) bipolar = bv_montage_standard(one->quiet, PAPER_MONTAGE, error);
    g_autoptr(BvMatrix) rows =
        bipolar ? bv_traces_read_matrix(bipolar, one->filters, 0, all, NULL, error) : NULL;
    g_autoptr(BvMontage) leads = bv_montage_of_leads(one->quiet);
    BvMatrix *samples =
        rows ? bv_traces_read_matrix(leads, BV_NO_FILTERS, 0, all, NULL, error) : NULL;
    if (!samples)
        return NULL;
    double size, rate_hz = one->quiet->rate_hz;
    const double *primary = BV_ROW(rows, find_primary(bipolar, one->field, &size));
    double rms = sqrt(bv_dot(rows->cols, primary, primary) / rows->cols);
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(leads, one->quiet);
    g_autoptr(BvMatrix) field = bv_matrix_ab(derivation, one->field);
    g_autofree const char **labels = g_new(const char *, samples->rows);
    for (int i = 0; i < samples->rows; i++) {
        labels[i] = BV_MONTAGE_ROW(leads, i)->label;
        field->data[i] *= strength * rms / size;
    }
    for (int k = 0; k < BV_JAMES_N_DISCHARGES; k++)
        bv_simulate_discharge(samples, rate_hz, field->data,
                              k % 2 ? BV_SHAPE_BIPHASIC : BV_SHAPE_SPIKE,
                              bv_james_peak_s(samples->cols / rate_hz, k));
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic("", labels, rate_hz, samples, NULL);
    return bv_wiring_new(recording, NULL);
}

/* The primary channel; then that through each method. */
static BvMatrix *cancel(const Case *one, BvWiring *wiring, const BvJamesPoint *point, char **label,
                        GError **error)
{
    const BvInterval all = {0, INFINITY};
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, point->montage, error);
    if (!montage)
        return NULL;
    int primary = find_primary(montage, one->field, NULL);
    g_autoptr(GArray) input = bv_traces_read(montage, primary, 1, one->filters, 0, all, error);
    if (!input)
        return NULL;
    int count = g_array_index(input, BvTrace, 0).count;
    g_autoptr(BvMatrix) traces = bv_matrix_new(1 + BV_JAMES_N_METHODS, count);
    bv_axpy(count, 1, g_array_index(input, BvTrace, 0).samples, traces->data);
    for (int method = 0; method < BV_JAMES_N_METHODS; method++) {
        BvMrancSettings settings = point->settings;
        settings.method = method;
        g_autoptr(BvMranc) mranc = bv_mranc_new(montage, one->filters, settings, primary, error);
        g_autoptr(GArray) output =
            mranc ? bv_mranc_read(mranc, primary, 1, 0, all, NULL, error) : NULL;
        if (!output)
            return NULL;
        bv_axpy(count, 1, g_array_index(output, BvTrace, 0).samples, BV_ROW(traces, 1 + method));
    }
    if (label)
        *label = g_strdup(BV_MONTAGE_ROW(montage, primary)->label);
    return g_steal_pointer(&traces);
}

static gboolean measure(BvJamesStudy *study, const Case *one, const BvJamesPoint *point,
                        GError **error)
{
    g_autoptr(BvMatrix) quiet = cancel(one, one->quiet, point, NULL, error);
    g_autoptr(BvMatrix) spiked =
        quiet
            ? cancel(one, one->spiked, point, study->example ? NULL : &study->example_label, error)
            : NULL;
    if (!spiked)
        return FALSE;
    g_autoptr(BvMatrix) alone = bv_matrix_copy(spiked);
    bv_matrix_add(alone, -1, quiet);
    double rate_hz = one->quiet->rate_hz;
    for (int method = 0; method < BV_JAMES_N_METHODS; method++)
        for (int k = 0; k < BV_JAMES_N_DISCHARGES; k++) {
            double at_s = bv_james_peak_s(spiked->cols / rate_hz, k);
            *bv_james_trial(point, one->background, one->kind, method, k) =
                (BvJamesTrial){bv_james_snr(spiked->data, rate_hz, at_s),
                               bv_james_snr(BV_ROW(spiked, 1 + method), rate_hz, at_s),
                               peak_to_peak(BV_ROW(alone, 1 + method), rate_hz, at_s) /
                                   peak_to_peak(alone->data, rate_hz, at_s),
                               bv_james_snr(BV_ROW(quiet, 1 + method), rate_hz, at_s) /
                                       bv_james_snr(quiet->data, rate_hz, at_s) -
                                   1};
        }
    if (!study->example) {
        study->example = g_steal_pointer(&spiked);
        study->example_rate_hz = rate_hz;
    }
    return TRUE;
}

static gboolean run_case(BvJamesStudy *study, guint index, BvJamesKind kind, GRand *random,
                         GError **error)
{
    const BvWardBackground *background = study->request.backgrounds->pdata[index];
    if (background->wiring->recording->duration_s < SHORTEST_S)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The study needs %d s without a gap, and %s has less"), SHORTEST_S,
                       background->name);
    g_autoptr(BvMatrix) field =
        make_field(background->wiring, study->request.skull_ratio, kind, random);
    Case one = {index, kind, background->filters, background->wiring, .field = field};
    g_autoptr(BvWiring) spiked = one.spiked = plant(&one, study->request.strength, error);
    gboolean good = spiked != NULL;
    for (guint i = 0; good && i < study->points->len; i++)
        good = measure(study, &one, &g_array_index(study->points, BvJamesPoint, i), error);
    return good;
}

BvJamesStudy *bv_james_run(const BvJamesRequest *request, GError **error)
{
    g_autoptr(BvJamesStudy) study = g_new0(BvJamesStudy, 1);
    study->request = *request;
    study->points = g_array_new(FALSE, FALSE, sizeof(BvJamesPoint));
    plan(study);
    g_autoptr(GRand) random = g_rand_new_with_seed(request->seed);
    int total = (int)request->backgrounds->len * BV_JAMES_N_KINDS;
    for (int i = 0; i < total; i++) {
        if (!run_case(study, i / BV_JAMES_N_KINDS, i % BV_JAMES_N_KINDS, random, error))
            return NULL;
        if (request->progress)
            request->progress(i + 1, total, NULL);
    }
    return g_steal_pointer(&study);
}

void bv_james_free(BvJamesStudy *study)
{
    for (guint i = 0; i < study->points->len; i++)
        g_free(g_array_index(study->points, BvJamesPoint, i).trials);
    g_array_unref(study->points);
    g_clear_pointer(&study->example, bv_matrix_free);
    g_free(study->example_label);
    g_free(study);
}

BvJamesGain bv_james_gain(const BvJamesStudy *study, const BvJamesPoint *point, int kind,
                          int method)
{
    guint n_backgrounds = study->request.backgrounds->len;
    int each = BV_JAMES_N_DISCHARGES * (kind == BV_JAMES_N_KINDS ? BV_JAMES_N_KINDS : 1), count = 0;
    double weight = 1.0 / each / n_backgrounds;
    g_autofree double *gains = g_new0(double, (gsize)each *n_backgrounds);
    BvJamesGain gain = {.least = INFINITY, .most = -INFINITY};
    for (guint b = 0; b < n_backgrounds; b++) {
        for (int i = 0; i < each; i++) {
            int own = kind == BV_JAMES_N_KINDS ? i / BV_JAMES_N_DISCHARGES : kind;
            int k = i % BV_JAMES_N_DISCHARGES;
            const BvJamesTrial *trial = bv_james_trial(point, b, own, method, k);
            gains[count++] = trial->snr_out / trial->snr_in - 1;
            gain.kept += weight * trial->kept;
            gain.idle_gain += weight * trial->idle_gain;
            gain.worse += weight * (trial->snr_out < trial->snr_in);
            gain.wins +=
                weight * (trial->snr_out > bv_james_trial(point, b, own, !method, k)->snr_out);
        }
        double mean = bv_mean(each, gains + count - each);
        gain.least = MIN(gain.least, mean);
        gain.most = MAX(gain.most, mean);
    }
    gain.mean = bv_mean(count, gains);
    gain.median = bv_quantile(count, gains, 0.5);
    return gain;
}
