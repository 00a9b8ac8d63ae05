#include "render/map.h"

#include "base/error.h"
#include "render/clock.h"
#include "render/label.h"
#include "render/map-frame.h"

#define TITLE_HEIGHT 36
#define KEY_HEIGHT 24
#define VECTOR_OVERSAMPLING 3

static double largest_value(const BvField *field)
{
    double largest = 0;
    for (int i = 0; field && i < field->count; i++)
        largest = MAX(largest, fabs(field->values[i]));
    return largest;
}

void bv_maps_fit_limits(BvMap *maps, int count, gboolean shared)
{
    double largest[BV_MOST_MAPS] = {0};
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            if (j == i || (shared && maps[j].limit == 0 &&
                           maps[j].request.quantity == maps[i].request.quantity))
                largest[i] = MAX(largest[i], largest_value(maps[j].field));
    for (int i = 0; i < count; i++)
        if (maps[i].limit == 0)
            maps[i].limit = largest[i] > 1e-12 ? bv_ceil_nicely(largest[i]) : 1;
}

BvRect bv_map_disc_rect(BvRect rect)
{
    double room = rect.height - TITLE_HEIGHT - KEY_HEIGHT;
    double size = MAX(
        floor(MIN((rect.width - 18) / (1 + BV_MAP_EAR), (room - 6) / (1 + BV_MAP_NOSE / 2))), 8);
    return (BvRect){round(rect.x + (rect.width - size) / 2),
                    round(rect.y + TITLE_HEIGHT + (room - size * (1 - BV_MAP_NOSE / 2)) / 2), size,
                    size};
}

BvRect bv_maps_cell(BvRect area, int count, int index)
{
    int columns = 1;
    double best = 0;
    for (int across = 1; across <= count; across++) {
        int down = (count + across - 1) / across;
        double size =
            bv_map_disc_rect((BvRect){0, 0, area.width / across, area.height / down}).width;
        if (size > best) {
            best = size;
            columns = across;
        }
    }
    int rows = (count + columns - 1) / columns, row = index / columns,
        in_row = MIN(columns, count - row * columns);
    double width = area.width / columns, height = area.height / rows;
    return (BvRect){round(area.x + width * (index % columns + (columns - in_row) / 2.0)),
                    round(area.y + height * row), floor(width), floor(height)};
}

char *bv_map_title(const BvMap *map)
{
    static const char *const voltages[] = {N_("Measured voltage"), N_("Beamformed voltage"),
                                           N_("Residual voltage")};
    static const char *const energies[] = {N_("Measured energy"), N_("Beamformed energy"),
                                           N_("Residual energy")};
    const BvFieldRequest *request = &map->request;
    if (map->title)
        return g_strdup(map->title);
    if (request->quantity == BV_QUANTITY_VOLTAGE || request->quantity == BV_QUANTITY_ENERGY)
        return g_strdup(
            _((request->quantity == BV_QUANTITY_VOLTAGE ? voltages : energies)[request->origin]));
    g_autofree char *band = bv_band_describe(request->band);
    if (request->origin == BV_ORIGIN_MEASURED)
        return g_steal_pointer(&band);
    return g_strconcat(_(bv_origin_choices[request->origin].title), " · ", band, NULL);
}

char *bv_map_subtitle(const BvMap *map)
{
    if (map->subtitle || !map->field)
        return g_strdup(map->subtitle ? map->subtitle : "");
    const BvFieldRequest *request = &map->field->request;
    GString *text = g_string_new(NULL);
    int decimals = bv_interval_length(request->interval) < 3 ? 2 : 1;
    if (map->field->n_averaged > 0 && request->origin == BV_ORIGIN_RESIDUAL)
        g_string_append(text, _("Less the average"));
    else if (map->field->n_averaged > 0)
        g_string_printf(text, _("Average of %d"), map->field->n_averaged);
    else if (request->quantity == BV_QUANTITY_VOLTAGE)
        g_string_append(text, bv_clock_text(map->clock, request->time_s, 3).text);
    else
        g_string_printf(text, "%s–%s",
                        bv_clock_text(map->clock, request->interval.from_s, decimals).text,
                        bv_clock_text(map->clock, request->interval.to_s, decimals).text);
    gboolean is_estimate = map->field->is_estimate || request->origin != BV_ORIGIN_MEASURED;
    g_string_append_printf(text, " · %s",
                           map->is_pinned ? _("pinned")
                           : is_estimate  ? _("estimate")
                                          : _("avg. ref."));
    if (map->is_pinned && is_estimate)
        g_string_append_printf(text, " · %s", _("estimate"));
    return g_string_free(text, FALSE);
}

static void draw_key(cairo_t *cr, const BvMap *map, BvRect rect, BvRect disc,
                     const BvPalette *palette)
{
    gboolean is_signed = map->request.quantity == BV_QUANTITY_VOLTAGE;
    g_autofree char *high =
        g_strdup_printf("%s%s %s", is_signed ? "+" : "", bv_text_amount(map->limit).text,
                        bv_quantity_unit(map->request.quantity));
    BvShortText low = bv_text_amount(is_signed ? -map->limit : 0);
    BvLabelStyle style = {11.5, palette->ink, 0, .align_y = 0.5};
    double low_width = bv_label(NULL, low.text, 0, 0, style).width + 5,
           high_width = bv_label(NULL, high, 0, 0, style).width + 5;
    double width =
        round(CLAMP(MIN(rect.width - 16, disc.width * 1.15) - low_width - high_width, 36, 260));
    BvRect bar = {round(rect.x + (rect.width - width + low_width - high_width) / 2),
                  disc.y + disc.height + 9, width, 9};
    bv_map_style_paint_key(cr, map->style, is_signed, bar, palette);
    bv_label(cr, low.text, bar.x - low_width, bar.y + bar.height / 2, style);
    bv_label(cr, high, bar.x + bar.width + 5, bar.y + bar.height / 2, style);
}

static void draw_field(cairo_t *cr, const BvMap *map, BvDisc *disc, BvRect rect,
                       const BvPalette *palette)
{
    gboolean is_signed = map->request.quantity == BV_QUANTITY_VOLTAGE;
    g_autofree double *positions = g_new(double, map->field->count);
    for (int i = 0; i < map->field->count; i++) {
        double share = CLAMP(map->field->values[i] / map->limit, -1e6, 1e6);
        positions[i] = is_signed ? (share + 1) / 2 : share;
    }
    double scale = bv_is_raster(cr) ? bv_pixel_scale(cr) : VECTOR_OVERSAMPLING;
    /* Dots are coarser than any pixels, and must not change with them. */
    int size = (int)lround(rect.width * (map->style == BV_STYLE_DOTS ? 1 : scale));
    bv_map_style_paint(cr, map->style, is_signed,
                       bv_disc_sample(disc, MAX(size, 2), map->interpolation, positions), rect,
                       palette);
}

void bv_map_draw(cairo_t *cr, const BvMap *map, BvDisc *disc, BvRect rect, const BvPalette *palette)
{
    BvRect square = bv_map_disc_rect(rect);
    g_autofree char *title = bv_map_title(map), *subtitle = bv_map_subtitle(map);
    double middle = rect.x + rect.width / 2,
           top = square.y - BV_MAP_NOSE * square.width / 2 - TITLE_HEIGHT;
    BvColour title_colour =
        map->request.origin == BV_ORIGIN_MEASURED ? palette->ink : palette->beam;
    bv_label(cr, title, middle, top + 1,
             (BvLabelStyle){13, title_colour, 0.5, 0, rect.width - 8, .is_bold = TRUE});
    bv_label(cr, subtitle, middle, top + 18,
             (BvLabelStyle){11.5, palette->dim_ink, 0.5, .max_width = rect.width - 8});
    if (map->field)
        draw_field(cr, map, disc, square, palette);
    bv_map_frame_draw(cr, disc, square, map->field != NULL, palette);
    if (map->field) {
        draw_key(cr, map, rect, square, palette);
    } else {
        bv_label(cr, map->message, middle, square.y + square.height / 2,
                 (BvLabelStyle){12, palette->dim_ink, 0.5, 0.5, MAX(0.82 * square.width, 90),
                                .wraps = TRUE});
    }
    gboolean is_marked = map->field && map->beam && map->request.origin == BV_ORIGIN_BEAMFORMED &&
                         !bv_beam_is_widespread(map->beam);
    for (int i = 0; is_marked && i < map->beam->n_places; i++)
        bv_map_frame_mark(cr, disc, square, map->beam->places[i]);
}
