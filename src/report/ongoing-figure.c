#include "report/ongoing-figure.h"

#include "base/error.h"
#include "recording/prefilter.h"
#include "render/caption.h"
#include "render/label.h"
#include "report/ongoing-wording.h"

#define HIGHEST_HZ 30
#define SCALED_FROM_HZ 2 /* slower activity may run off the top */
#define TICK_HZ 2
#define LEAST_SIDES_LIMIT 50 /* %, so that a small difference looks small */
#define SPECTRA_SHARE 0.42
#define MARGIN 16
#define PICTURE_WIDTH 1040
#define PANELS_HEIGHT 340
#define HEADLINE_HEIGHT 34

/* The root of the power density, in µV/√Hz. */
static double density_at(const BvWelch *spectra, int electrode, int bin)
{
    return sqrt(BV_AT(spectra->sums, electrode, bin) / spectra->weight * spectra->length /
                spectra->rate_hz);
}

static void draw_axes(cairo_t *cr, BvRect plot, double top, const BvPalette *palette)
{
    int label_hz = plot.width < 300 ? 2 * TICK_HZ : TICK_HZ;
    for (int hz = 0; hz <= HIGHEST_HZ; hz += TICK_HZ) {
        double x = round(plot.x + plot.width * hz / HIGHEST_HZ);
        bv_fill_rect(cr, (BvRect){x, plot.y, 1, plot.height}, palette->grid, 1);
        if (hz % label_hz == 0)
            bv_label(cr, bv_text_whole(hz).text, x, plot.y + plot.height + 2,
                     (BvLabelStyle){10.5, palette->dim_ink, 0.5});
    }
    bv_fill_rect(cr, (BvRect){plot.x, plot.y + plot.height, plot.width, 1}, palette->dim_ink, 1);
    bv_label(cr, _("Frequency (Hz)"), plot.x + plot.width / 2, plot.y + plot.height + 16,
             (BvLabelStyle){11.5, palette->dim_ink, 0.5});
    for (int k = 0; k <= 2; k++)
        bv_label(cr, bv_text_amount(top * k / 2).text, plot.x - 4,
                 plot.y + plot.height * (1 - k / 2.0),
                 (BvLabelStyle){10.5, palette->dim_ink, 1, 0.5});
}

/* The right side is dashed, for a print without colour. */
static void stroke_side(cairo_t *cr, int side, const BvPalette *palette)
{
    bv_set_colour(cr, palette->sides[side ? BV_SIDE_RIGHT : BV_SIDE_LEFT], 1);
    cairo_set_line_width(cr, 1.6);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cr, (double[]){5, 2}, side ? 2 : 0, 0);
    cairo_stroke(cr);
}

static void draw_legend(cairo_t *cr, const BvOngoing *ongoing, int side, BvRect plot,
                        const BvPalette *palette)
{
    const BvRhythmSide *rhythm = &ongoing->rhythm.sides[side];
    g_autofree char *name = g_strdup_printf(side ? _("Right (%s)") : _("Left (%s)"),
                                            ongoing->wiring->names[rhythm->electrode]);
    g_autofree char *text = isnan(rhythm->hz) ? g_strdup(name)
                                              : g_strdup_printf(_("%s: %.1f Hz, %.0f µV"), name,
                                                                rhythm->hz, rhythm->uv);
    double y = plot.y + 11 + 18 * side, x = plot.x + plot.width;
    bv_label(cr, text, x - 28, y,
             (BvLabelStyle){12, palette->ink, 1, 0.5, .backing = &palette->paper});
    cairo_move_to(cr, x - 23, y);
    cairo_line_to(cr, x - 4, y);
    stroke_side(cr, side, palette);
}

void bv_ongoing_draw_spectra(cairo_t *cr, const BvOngoing *ongoing, BvRect rect,
                             const BvPalette *palette)
{
    if (ongoing->rhythm.outcome == BV_RHYTHM_NO_ELECTRODES)
        return;
    const BvWelch *spectra = ongoing->spectra;
    const BvRhythmSide *sides = ongoing->rhythm.sides;
    double step_hz = spectra->rate_hz / spectra->length, largest = 1e-3;
    int last = MIN((int)(HIGHEST_HZ / step_hz), spectra->sums->cols - 1);
    for (int s = 0; s < 2; s++)
        for (int k = (int)(SCALED_FROM_HZ / step_hz); k <= last; k++)
            largest = MAX(largest, density_at(spectra, sides[s].electrode, k));
    double top = bv_ceil_nicely(1.05 * largest);
    BvRect plot = {rect.x + 32, round(rect.y + 24), rect.width - 44, round(rect.height - 58)};
    bv_label(cr, _("Posterior spectrum (µV/√Hz)"), plot.x + plot.width / 2, rect.y + 1,
             (BvLabelStyle){13, palette->ink, 0.5, 0, rect.width, .is_bold = TRUE});
    draw_axes(cr, plot, top, palette);
    cairo_save(cr);
    bv_clip_rect(cr, plot);
    for (int s = 0; s < 2; s++) {
        cairo_new_path(cr);
        for (int k = 1; k <= last; k++)
            cairo_line_to(cr, plot.x + plot.width * k * step_hz / HIGHEST_HZ,
                          plot.y +
                              plot.height *
                                  MAX(1 - density_at(spectra, sides[s].electrode, k) / top, -9));
        stroke_side(cr, s, palette);
    }
    for (int s = 0; s < 2; s++)
        draw_legend(cr, ongoing, s, plot, palette);
    cairo_restore(cr);
}

void bv_ongoing_draw_power(cairo_t *cr, const BvOngoingFigure *figure, BvDisc *disc, BvRect rect,
                           const BvPalette *palette)
{
    g_autoptr(GError) problem = NULL;
    g_autofree BvField *power = bv_ongoing_power(figure->ongoing, figure->band, &problem);
    BvMap map = {.request = {.quantity = BV_QUANTITY_POWER, .band = figure->band},
                 .field = power,
                 .message = problem ? problem->message : NULL,
                 .style = figure->style,
                 .interpolation = figure->interpolation,
                 .subtitle = power && power->is_estimate ? _("Power, estimated") : _("Power")};
    bv_maps_fit_limits(&map, 1, FALSE);
    bv_map_draw(cr, &map, disc, rect, palette);
}

void bv_ongoing_draw_sides(cairo_t *cr, const BvOngoingFigure *figure, BvDisc *disc, BvRect rect,
                           const BvPalette *palette)
{
    g_autoptr(GError) problem = NULL;
    g_autofree BvField *field = bv_ongoing_power(figure->ongoing, figure->band, &problem);
    g_autoptr(GArray) pairs = field ? bv_ongoing_compare_sides(figure->ongoing, field) : NULL;
    if (field)
        memset(field->values, 0, sizeof(double) * field->count);
    for (guint i = 0; pairs && i < pairs->len; i++) {
        BvMirrorPair pair = g_array_index(pairs, BvMirrorPair, i);
        field->values[pair.percent > 0 ? pair.left : pair.right] = fabs(pair.percent);
    }
    BvMap map = {.request = {.quantity = BV_QUANTITY_RELATIVE, .band = figure->band},
                 .field = pairs && pairs->len > 0 ? field : NULL,
                 .message = problem ? problem->message : _("No scalp electrodes mirror each other"),
                 .style = figure->style,
                 .interpolation = figure->interpolation,
                 .subtitle = _("Left against right")};
    bv_maps_fit_limits(&map, 1, FALSE);
    map.limit = MAX(map.limit, LEAST_SIDES_LIMIT);
    bv_map_draw(cr, &map, disc, rect, palette);
}

const char *bv_ongoing_explain_sides(void)
{
    return _("Left against right marks the side with the higher amplitude: at 50%, the other side "
             "has half of it.");
}

void bv_ongoing_draw(cairo_t *cr, const BvOngoingFigure *figure, BvDisc *disc, BvRect rect,
                     const BvPalette *palette)
{
    gboolean has_spectra = figure->ongoing->rhythm.outcome != BV_RHYTHM_NO_ELECTRODES;
    BvRect spectra = {rect.x, rect.y, has_spectra * round(SPECTRA_SHARE * rect.width), rect.height};
    bv_ongoing_draw_spectra(cr, figure->ongoing, spectra, palette);
    BvRect map = {rect.x + spectra.width, rect.y, floor((rect.width - spectra.width) / 2),
                  rect.height};
    bv_ongoing_draw_power(cr, figure, disc, map, palette);
    map.x += map.width;
    bv_ongoing_draw_sides(cr, figure, disc, map, palette);
}

static BvRect draw_caption(cairo_t *cr, const BvOngoingFigure *figure)
{
    const BvOngoing *ongoing = figure->ongoing;
    const BvRecording *recording = ongoing->wiring->recording;
    g_autofree char *identity = bv_caption_identity(recording, figure->names_patient),
                    *sides = bv_ongoing_say_sides(ongoing, figure->band),
                    *basis = bv_ongoing_say_basis(ongoing, figure->clock),
                    *filters =
                        bv_prefilter_caption(recording, ongoing->filters, ongoing->wiring->rate_hz);
    g_autoptr(GString) text = g_string_new(NULL);
    if (sides)
        g_string_append_printf(text, "%s %s\n", sides, bv_ongoing_explain_sides());
    if (recording->is_synthetic)
        g_string_append_printf(text, "%s ", _("SYNTHETIC DATA."));
    g_string_append_printf(text, "%s%s ", identity, basis);
    g_string_append_printf(text, _("Filters: %s."), filters);
    return bv_label(cr, text->str, PICTURE_WIDTH / 2.0,
                    2 * MARGIN + HEADLINE_HEIGHT + PANELS_HEIGHT,
                    (BvLabelStyle){12, bv_light_palette.ink, 0.5, 0, PICTURE_WIDTH - 2 * MARGIN,
                                   .wraps = TRUE});
}

static gboolean draw_picture(cairo_t *cr, gconstpointer data, GError **error)
{
    const BvOngoingFigure *figure = data;
    const BvPalette *palette = &bv_light_palette;
    bv_set_colour(cr, palette->paper, 1);
    cairo_paint(cr);
    g_autofree char *headline = bv_ongoing_say_rhythm(figure->ongoing);
    bv_label(cr, headline, PICTURE_WIDTH / 2.0, MARGIN + 8,
             (BvLabelStyle){15, palette->ink, 0.5, 0.5, PICTURE_WIDTH - 2 * MARGIN, TRUE, TRUE});
    g_autoptr(BvDisc) disc = bv_disc_new(figure->ongoing->wiring);
    bv_ongoing_draw(
        cr, figure, disc,
        (BvRect){MARGIN, MARGIN + HEADLINE_HEIGHT, PICTURE_WIDTH - 2 * MARGIN, PANELS_HEIGHT},
        palette);
    draw_caption(cr, figure);
    return TRUE;
}

BvPicture bv_ongoing_picture(const BvOngoingFigure *figure)
{
    BvRect caption = draw_caption(NULL, figure);
    return (BvPicture){PICTURE_WIDTH, ceil(caption.y + caption.height + MARGIN), draw_picture,
                       figure};
}
