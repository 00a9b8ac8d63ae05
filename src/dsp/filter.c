#include "dsp/filter.h"

#include "base/error.h"
#include "base/wide.h"

#include <math.h>
#include <string.h>

#define SETTLED 1e-6
#define HIGHEST_SHARE_OF_RATE 0.475
/* Two Butterworth passes give 1/(1 + x⁴), which is 1/√2 at x = (√2 − 1)^¼. */
#define TWO_PASS_CUTOFF 0.8022432629231502

const BvChoice bv_filter_style_choices[] = {
    {"zero-phase", N_("Zero phase")}, {"clinical", N_("Clinical")}, {NULL, NULL}};

const BvChoice bv_reduction_choices[] = {{"eyes", N_("Eyes")},
                                         {"heart", N_("Heart")},
                                         {"muscle", N_("Muscle")},
                                         {"all-muscle", N_("All muscle")},
                                         {NULL, NULL}};

const char *bv_reduction_describe(BvReduction reduced)
{
    static const char *const texts[] = {N_("eye artefacts reduced"),
                                        N_("heartbeat reduced"),
                                        N_("eye and heart artefacts reduced"),
                                        N_("muscle artefact reduced"),
                                        N_("eye and muscle artefacts reduced"),
                                        N_("heart and muscle artefacts reduced"),
                                        N_("eye, heart and muscle artefacts reduced")};
    if (reduced & BV_REDUCE_ALL_MUSCLE)
        reduced = (reduced & BV_USUAL_REDUCTION) | BV_REDUCE_MUSCLE;
    return reduced ? _(texts[reduced - 1]) : NULL;
}

gboolean bv_filter_settings_check(BvFilterSettings settings, GError **error)
{
    const double all[] = {settings.highpass_hz, settings.lowpass_hz, settings.notch_hz};
    for (gsize i = 0; i < G_N_ELEMENTS(all); i++)
        if (all[i] != 0 && !(all[i] >= BV_LOWEST_CUTOFF_HZ))
            return bv_fail(error, BV_ERROR_USAGE, _("A filter must be off, or at %g Hz or more"),
                           BV_LOWEST_CUTOFF_HZ);
    if (settings.notch_hz > 0 && settings.notch_hz < BV_NOTCH_WIDTH_HZ)
        return bv_fail(error, BV_ERROR_USAGE, _("The notch must be off, or at %g Hz or more"),
                       BV_NOTCH_WIDTH_HZ);
    if (settings.lowpass_hz > 0 && settings.highpass_hz >= settings.lowpass_hz)
        return bv_fail(error, BV_ERROR_USAGE,
                       _("The high-pass filter (%g Hz) must lie below the low-pass filter (%g Hz)"),
                       settings.highpass_hz, settings.lowpass_hz);
    return TRUE;
}

gboolean bv_filter_settings_equal(BvFilterSettings a, BvFilterSettings b)
{
    return a.highpass_hz == b.highpass_hz && a.lowpass_hz == b.lowpass_hz &&
           a.notch_hz == b.notch_hz && a.style == b.style && a.reduced == b.reduced;
}

double bv_time_constant_s(double highpass_hz)
{
    double exact_s = 1 / (2 * G_PI * highpass_hz), unit_s = pow(10, floor(log10(exact_s)) - 1);
    return round(exact_s / unit_s) * unit_s;
}

static gboolean can_act(double hz, double rate_hz)
{
    return hz > 0 && (rate_hz == 0 || hz < HIGHEST_SHARE_OF_RATE * rate_hz);
}

static char *describe(BvFilterSettings settings, double rate_hz, gboolean names_style)
{
    gboolean high = can_act(settings.highpass_hz, rate_hz),
             low = can_act(settings.lowpass_hz, rate_hz);
    GString *text = g_string_new(NULL);
    if (high && low)
        g_string_printf(text, _("%g–%g Hz"), settings.highpass_hz, settings.lowpass_hz);
    else if (high)
        g_string_printf(text, _("above %g Hz"), settings.highpass_hz);
    else if (low)
        g_string_printf(text, _("below %g Hz"), settings.lowpass_hz);
    if (high && names_style && settings.style == BV_FILTER_CLINICAL)
        /* Translators: TC is the time constant. */
        g_string_append_printf(text, _(" (clinical, TC %g s)"),
                               bv_time_constant_s(settings.highpass_hz));
    else if (high && names_style)
        g_string_append(text, _(" (zero phase)"));
    if (can_act(settings.notch_hz, rate_hz)) {
        g_string_append(text, text->len ? ", " : "");
        g_string_append_printf(text, _("notch %g Hz"), settings.notch_hz);
    }
    if (text->len == 0)
        g_string_assign(text, _("unfiltered"));
    if (settings.reduced && names_style)
        g_string_append_printf(text, ", %s", bv_reduction_describe(settings.reduced));
    return g_string_free(text, FALSE);
}

char *bv_filter_settings_describe(BvFilterSettings settings, double rate_hz)
{
    return describe(settings, rate_hz, TRUE);
}

char *bv_filter_band_describe(BvFilterSettings settings, double rate_hz)
{
    return describe(settings, rate_hz, FALSE);
}

static void append(BvFilter *filter, BvBiquad section)
{
    filter->sections[filter->n_sections++] = section;
    double spread = section.a1 * section.a1 - 4 * section.a2;
    double pole = spread > 0 ? (fabs(section.a1) + sqrt(spread)) / 2 : sqrt(section.a2);
    double settling = ceil(log(SETTLED) / log(MAX(pole, SETTLED))) + 2;
    filter->settling = (int)CLAMP(settling, filter->settling, 1e8);
}

/* The bilinear transform of (high·s² + low) / (s² + damping·s + 1), with k = tan(π f / rate). */
static void add_section(BvFilter *filter, double k, double damping, double high, double low)
{
    double a0 = 1 + damping * k + k * k, b0 = (high + low * k * k) / a0;
    append(filter, (BvBiquad){b0, 2 * (low * k * k - high) / a0, b0, 2 * (k * k - 1) / a0,
                              (1 - damping * k + k * k) / a0});
}

/* The same of s / (s + 1): a capacitor and a resistor. */
static void add_causal_highpass(BvFilter *filter, double k)
{
    append(filter, (BvBiquad){1 / (1 + k), -1 / (1 + k), 0, (k - 1) / (1 + k), 0});
    filter->n_causal++;
}

BvFilter bv_filter_design(BvFilterSettings settings, double rate_hz)
{
    BvFilter filter = {0};
    double scale = G_PI / rate_hz;
    if (can_act(settings.highpass_hz, rate_hz) && settings.style == BV_FILTER_CLINICAL)
        add_causal_highpass(&filter, tan(settings.highpass_hz * scale));
    else if (can_act(settings.highpass_hz, rate_hz))
        add_section(&filter, tan(settings.highpass_hz * scale) * TWO_PASS_CUTOFF, G_SQRT2, 1, 0);
    if (can_act(settings.lowpass_hz, rate_hz))
        add_section(&filter, tan(settings.lowpass_hz * scale) / TWO_PASS_CUTOFF, G_SQRT2, 0, 1);
    if (can_act(settings.notch_hz, rate_hz)) {
        double k = tan(settings.notch_hz * scale);
        double one_pass =
            tan(MIN(BV_NOTCH_WIDTH_HZ * scale, 1)) * TWO_PASS_CUTOFF * TWO_PASS_CUTOFF;
        add_section(&filter, k, one_pass * (1 + k * k) / k, 1, 1);
    }
    return filter;
}

/* One sample of each of several rows. A row alone would leave the processor waiting on its
 * feedback. */
typedef double Lanes __attribute__((vector_size(BV_FILTER_LANES * sizeof(double))));

/* `n_sections` is a constant at each call, so that the state stays in registers. */
G_ALWAYS_INLINE static inline void run(const BvBiquad *sections, int n_sections,
                                       double *const *rows, int first, int count, int step)
{
    BvBiquad s[3];
    Lanes z1[3], z2[3], level;
    for (int lane = 0; lane < BV_FILTER_LANES; lane++)
        level[lane] = rows[lane][first];
    for (int k = 0; k < n_sections; k++) {
        s[k] = sections[k];
        /* Start as if the first sample had always been there, so that an offset does not ring. */
        Lanes out = level * ((s[k].b0 + s[k].b1 + s[k].b2) / (1 + s[k].a1 + s[k].a2));
        z1[k] = out - s[k].b0 * level;
        z2[k] = s[k].b2 * level - s[k].a2 * out;
        level = out;
    }
    double *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
    for (int n = 0, i = first; n < count; n++, i += step) {
        Lanes x = {a[i], b[i], c[i], d[i]};
        for (int k = 0; k < n_sections; k++) {
            Lanes y = s[k].b0 * x + z1[k];
            z1[k] = s[k].b1 * x + z2[k] - s[k].a1 * y;
            z2[k] = s[k].b2 * x - s[k].a2 * y;
            x = y;
        }
        a[i] = x[0];
        b[i] = x[1];
        c[i] = x[2];
        d[i] = x[3];
    }
}

BV_WIDE_VECTORS
static void run_pass(const BvBiquad *sections, int n_sections, double *const *rows, int first,
                     int count, int step)
{
    if (n_sections == 1)
        run(sections, 1, rows, first, count, step);
    else if (n_sections == 2)
        run(sections, 2, rows, first, count, step);
    else if (n_sections == 3)
        run(sections, 3, rows, first, count, step);
}

void bv_filter_apply_rows(const BvFilter *filter, double *const *rows, int n_rows, int count)
{
    if (filter->n_sections == 0 || count == 0 || n_rows == 0)
        return;
    double *lanes[BV_FILTER_LANES]; /* spare lanes repeat a row, and write the same values */
    for (int lane = 0; lane < BV_FILTER_LANES; lane++)
        lanes[lane] = rows[lane % n_rows];
    run_pass(filter->sections, filter->n_sections, lanes, 0, count, 1);
    run_pass(filter->sections + filter->n_causal, filter->n_sections - filter->n_causal, lanes,
             count - 1, count, -1);
}

void bv_filter_apply(const BvFilter *filter, double *samples, int count)
{
    bv_filter_apply_rows(filter, &samples, 1, count);
}

void bv_filter_apply_matrix(const BvFilter *filter, BvMatrix *rows, int padding)
{
    g_autoptr(BvMatrix) padded = bv_matrix_new(BV_FILTER_LANES, rows->cols + 2 * padding);
    for (int first = 0; first < rows->rows; first += BV_FILTER_LANES) {
        int count = MIN(BV_FILTER_LANES, rows->rows - first);
        double *lanes[BV_FILTER_LANES] = {0};
        for (int i = 0; i < count; i++) {
            lanes[i] = BV_ROW(padded, i);
            memcpy(lanes[i] + padding, BV_ROW(rows, first + i), sizeof(double) * rows->cols);
            bv_mirror(lanes[i] + padding, rows->cols, padding, padding);
        }
        bv_filter_apply_rows(filter, lanes, count, padded->cols);
        for (int i = 0; i < count; i++)
            memcpy(BV_ROW(rows, first + i), lanes[i] + padding, sizeof(double) * rows->cols);
    }
}

void bv_mirror(double *samples, int count, int before, int after)
{
    for (int i = 0; count > 0 && i < MAX(before, after); i++) {
        int turn = i % (2 * count), inside = turn < count ? turn : 2 * count - 1 - turn;
        if (i < before)
            samples[-1 - i] = samples[inside];
        if (i < after)
            samples[count + i] = samples[count - 1 - inside];
    }
}
