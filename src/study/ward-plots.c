#include "study/ward-plots.h"

#include "base/error.h"
#include "study/ward-findings.h"

#define TRACE_REACH_S 1.0
/* Where x is a name, the methods stand side by side, this far apart. */
#define DODGE 0.09

static gboolean is_side_by_side(const BvWardExperiment *experiment)
{
    return experiment->x_names && experiment->n_steps <= 2;
}

static void add_method(BvPlot *plot, const BvWardStudy *study, const BvWardPoint *curve, int order)
{
    const BvWardExperiment *experiment = &bv_ward_experiments[curve->experiment];
    BvMethod method = bv_ward_methods[order];
    BvPlotStyle style = bv_plot_style(method);
    gboolean is_apart = is_side_by_side(experiment);
    g_autofree BvPlotPoint *points = g_new0(BvPlotPoint, experiment->n_steps);
    for (int i = 0; i < experiment->n_steps; i++) {
        BvWardSpread spread = bv_ward_spread(study, &curve[i], method, curve->plan.searches);
        points[i] = (BvPlotPoint){curve[i].x + is_apart * DODGE * (order - 2), spread.mean};
        if (is_apart || method == BV_METHOD_LMS) {
            points[i].low = spread.least;
            points[i].high = spread.most;
        }
    }
    style.line = is_apart ? BV_LINE_NONE : BV_LINE_SOLID;
    bv_plot_add_series(plot, _(bv_method_choices[method].title), style, points,
                       experiment->n_steps);
}

static void add_published(BvPlot *plot, const BvWardFinding *finding)
{
    const BvWardExperiment *experiment = &bv_ward_experiments[finding->experiment];
    double x = finding->x - is_side_by_side(experiment) * 3 * DODGE, value = finding->published;
    double last = experiment->first + (experiment->n_steps - 1) * experiment->step;
    BvPlotPoint points[2] = {{x, value}, {x, NAN}};
    BvPlotStyle style = BV_PLOT_PUBLISHED;
    const char *name = _("Published");
    switch (finding->statistic) {
    case BV_WARD_LEAST_AT: /* the finding after it is the other end */
        points[0] = (BvPlotPoint){x, NAN, value, finding[1].published};
        style.marker = BV_MARKER_NONE;
        name = _("Published range");
        break;
    case BV_WARD_CURVE_MEAN:
    case BV_WARD_CURVE_LEAST:
    case BV_WARD_CURVE_MOST:
        points[0].x = experiment->first;
        points[1] = (BvPlotPoint){last, value};
        style = (BvPlotStyle){style.colour, BV_MARKER_NONE, BV_LINE_DASHED};
        name = _("Published least, mean, most");
        break;
    case BV_WARD_GAIN_FROM:
        points[0] = (BvPlotPoint){value, 1};
        break;
    case BV_WARD_GAIN_WITHIN:
        points[0] = (BvPlotPoint){x - value, 1};
        points[1] = (BvPlotPoint){x + value, 1};
        break;
    case BV_WARD_MOST_AT:
    case BV_WARD_VARIATION: /* it is in the panel's title */
        return;
    default:
        break;
    }
    bv_plot_add_series(plot, name, style, points, 2);
}

static void add_panel(BvPlot *plot, const BvWardStudy *study, BvWardExperimentId id, int variant)
{
    g_autoptr(GPtrArray) findings = g_ptr_array_new();
    g_autoptr(GString) title = g_string_new(_(bv_ward_experiments[id].variants[variant].title));
    for (const BvWardFinding *finding = bv_ward_findings; finding->title; finding++) {
        if (finding->experiment != id || finding->variant != variant)
            continue;
        g_ptr_array_add(findings, (gpointer)finding);
        if (finding->statistic == BV_WARD_VARIATION)
            g_string_append_printf(title, _(" (published: varies by %g%% at most)"),
                                   finding->published);
    }
    bv_plot_add_panel(plot, title->str);
    for (int order = 0; order < BV_N_METHODS; order++)
        add_method(plot, study, bv_ward_curve(study, id, variant), order);
    for (guint i = 0; i < findings->len; i++)
        add_published(plot, findings->pdata[i]);
}

static BvPlot *plot_curves(const BvWardStudy *study, BvWardExperimentId id)
{
    const BvWardExperiment *experiment = &bv_ward_experiments[id];
    guint count = study->request.backgrounds->len;
    gboolean is_projected = bv_ward_curve(study, id, 0)->plan.searches;
    g_autofree char *caption = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE,
                    "Synthetic discharges planted in %u background. Markers are means, and "
                    "whiskers span the cases.\nPublished: the LMS of Ward et al. (1999), on other "
                    "backgrounds.",
                    "Synthetic discharges planted in %u backgrounds. Markers are means, and "
                    "whiskers span the cases.\nPublished: the LMS of Ward et al. (1999), on other "
                    "backgrounds.",
                    count),
        count);
    BvPlot *plot = bv_plot_new(_(experiment->title), caption, _(experiment->x_title),
                               is_projected ? _("Mean ER of the projected channels (×)")
                                            : _("Enhancement ratio over the best channel (×)"));
    bv_plot_set_baseline(plot, 1);
    for (int i = 0; i < experiment->n_steps; i++) {
        double x = experiment->first + i * experiment->step;
        if (experiment->x_names)
            bv_plot_add_tick(plot, x, _(experiment->x_names[(int)x].title));
        else if (experiment->n_steps < 10 || i % 2)
            bv_plot_add_tick(plot, x, bv_text_amount(x).text);
    }
    for (int variant = 0; experiment->variants[variant].id; variant++)
        add_panel(plot, study, id, variant);
    return plot;
}

/* As in the paper, each trace is scaled to its value at the discharge's peak. */
static void add_trace(BvPlot *plot, const double *peak, double rate_hz, const char *name,
                      BvColour colour)
{
    int reach = (int)(TRACE_REACH_S * rate_hz), count = 2 * reach + 1;
    double scale = *peak != 0 ? 1 / *peak : 1;
    g_autofree BvPlotPoint *points = g_new0(BvPlotPoint, count);
    for (int i = -reach; i <= reach; i++)
        points[i + reach] = (BvPlotPoint){i / rate_hz, scale * peak[i]};
    bv_plot_add_series(plot, name, (BvPlotStyle){colour, BV_MARKER_NONE, BV_LINE_SOLID}, points,
                       count);
}

static BvPlot *plot_example(const BvWardStudy *study, GError **error)
{
    const BvWardPoint *point = bv_ward_curve(study, BV_WARD_EXAMPLE, 0);
    const BvWardCase *plan = &point->plan;
    int index = 0, last = (int)study->request.backgrounds->len - 1;
    while (index < last && !point->outcomes[index * BV_WARD_N_SHAPES + plan->shape].was_run)
        index++;
    g_autoptr(BvBeamformer) beamformer =
        bv_ward_prepare(&study->request, index, &plan->scene, plan->shape, error);
    if (!beamformer)
        return NULL;
    const BvEpoch *epoch = beamformer->epoch;
    const BvWardBackground *background = study->request.backgrounds->pdata[index];
    g_autofree char *caption = g_strdup_printf(
        _("A synthetic biphasic discharge from a radial dipole under F4, planted in “%s”.\n"
          "Published: an ER of %.2f with the LMS of Ward et al. (1999), on another background."),
        background->name, bv_ward_findings[0].published);
    BvPlot *plot = bv_plot_new(_(bv_ward_experiments[BV_WARD_EXAMPLE].title), caption,
                               _("Time from the peak (s)"), _("Amplitude (share of the peak)"));
    const BvMethod shown[] = {BV_METHOD_LMS, BV_METHOD_AUTO};
    for (gsize i = 0; i < G_N_ELEMENTS(shown); i++) {
        BvAim aim = {bv_ward_place(plan->aim), bv_ward_orientation(plan->aim), shown[i]};
        g_autoptr(BvBeam) beam = bv_beam_new(beamformer, aim);
        if (i == 0) {
            bv_plot_add_panel(plot,
                              BV_MONTAGE_ROW(epoch->subspace->input, beam->best_input)->label);
            add_trace(plot, &BV_AT(epoch->channels.data, beam->best_input, epoch->peak),
                      epoch->channels.rate_hz, _("Best input channel"), bv_light_palette.ink);
        }
        const char *name = _(bv_method_choices[shown[i]].title);
        g_autofree char *title = g_strdup_printf(_("%s: ER %.2f"), name, beam->er);
        bv_plot_add_panel(plot, title);
        add_trace(plot, beam->source->data + beam->peak, beam->courses.rate_hz, name,
                  bv_plot_style(shown[i]).colour);
    }
    return plot;
}

BvPlot *bv_ward_plot(const BvWardStudy *study, BvWardExperimentId id, GError **error)
{
    return id == BV_WARD_EXAMPLE ? plot_example(study, error) : plot_curves(study, id);
}
