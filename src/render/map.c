#include "render/map.h"

#include "base/error.h"
#include "render/clock.h"
#include "render/label.h"
#include "render/map-frame.h"
#include "render/map-key.h"

#define TITLE_HEIGHT 36
#define VECTOR_OVERSAMPLING 3
#define LEAST_MARKED_SHARE 0.2 /* of the limit */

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
    double room = rect.height - TITLE_HEIGHT - BV_MAP_KEY_HEIGHT;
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
    gboolean is_cleaned =
        request->origin == BV_ORIGIN_MEASURED && map->field && map->field->is_cleaned;
    if (is_cleaned && request->quantity == BV_QUANTITY_VOLTAGE)
        return g_strdup(_("Cleaned voltage"));
    if (is_cleaned && request->quantity == BV_QUANTITY_ENERGY)
        return g_strdup(_("Cleaned energy"));
    if (request->quantity == BV_QUANTITY_VOLTAGE || request->quantity == BV_QUANTITY_ENERGY)
        return g_strdup(
            _((request->quantity == BV_QUANTITY_VOLTAGE ? voltages : energies)[request->origin]));
    g_autofree char *band = bv_band_describe(request->band);
    if (is_cleaned)
        return g_strdup_printf(_("%s, cleaned"), band);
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
        g_string_printf(text, _("Average of %d waves"), map->field->n_averaged);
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

static void draw_field(cairo_t *cr, const BvMap *map, BvDisc *disc, BvRect rect,
                       const BvPalette *palette)
{
    gboolean is_signed = bv_map_is_signed(map);
    g_autofree double *positions = g_new(double, map->field->count);
    for (int i = 0; i < map->field->count; i++) {
        double share = CLAMP(map->field->values[i] / map->limit, -1e6, 1e6);
        positions[i] = is_signed ? (share + 1) / 2 : share;
    }
    double scale = bv_is_raster(cr) ? bv_pixel_scale(cr) : VECTOR_OVERSAMPLING;
    int size = (int)lround(rect.width * scale);
    bv_map_style_paint(cr, map->style, is_signed,
                       bv_disc_sample(disc, MAX(size, 2), map->interpolation, positions), rect,
                       palette);
}

/* At electrodes, since a peak between them or beyond them is only the interpolation's. */
static void mark_extremes(cairo_t *cr, const BvMap *map, const BvDisc *disc, BvRect rect)
{
    const double *values = map->field->values;
    int least = 0, most = bv_index_of_largest(map->field->count, values);
    for (int i = 1; i < map->field->count; i++)
        least = values[i] < values[least] ? i : least;
    if (values[most] >= LEAST_MARKED_SHARE * map->limit)
        bv_map_frame_badge(cr, disc, rect, most,
                           bv_map_is_signed(map) ? BV_BADGE_PLUS : BV_BADGE_PEAK);
    if (values[least] <= -LEAST_MARKED_SHARE * map->limit)
        bv_map_frame_badge(cr, disc, rect, least, BV_BADGE_MINUS);
}

void bv_map_draw(cairo_t *cr, const BvMap *map, BvDisc *disc, BvRect rect, const BvPalette *palette)
{
    BvRect square = bv_map_disc_rect(rect);
    g_autofree char *title = bv_map_title(map), *subtitle = bv_map_subtitle(map);
    double middle = rect.x + rect.width / 2,
           top = square.y - BV_MAP_NOSE * square.width / 2 - TITLE_HEIGHT;
    BvColour title_colour =
        map->request.origin == BV_ORIGIN_MEASURED && !(map->field && map->field->is_cleaned)
            ? palette->ink
            : palette->beam;
    bv_label(cr, title, middle, top + 1,
             (BvLabelStyle){13, title_colour, 0.5, 0, rect.width - 8, .is_bold = TRUE});
    bv_label(cr, subtitle, middle, top + 18,
             (BvLabelStyle){11.5, palette->dim_ink, 0.5, .max_width = rect.width - 8});
    if (map->field)
        draw_field(cr, map, disc, square, palette);
    bv_map_frame_draw(cr, disc, square, map->field != NULL, palette);
    if (map->field && !map->shares_key) {
        double width = map->style == BV_STYLE_DOTS ? MIN(rect.width - 10, square.width * 1.7)
                                                   : MIN(rect.width - 16, square.width * 1.15);
        bv_map_key_draw(cr, map, (BvRect){middle - width / 2, square.y + square.height, width},
                        square.width, palette);
    } else if (!map->field) {
        bv_label(cr, map->message, middle, square.y + square.height / 2,
                 (BvLabelStyle){12, palette->dim_ink, 0.5, 0.5, MAX(0.82 * square.width, 90),
                                .wraps = TRUE});
    }
    gboolean is_marked = map->field && map->beam && map->request.origin == BV_ORIGIN_BEAMFORMED &&
                         !bv_beam_is_widespread(map->beam);
    for (int i = 0; is_marked && i < map->beam->n_places; i++)
        bv_map_frame_mark(cr, disc, square, map->beam->places[i]);
    if (map->field && (map->style == BV_STYLE_DOTS ||
                       (map->style == BV_STYLE_RED_GREEN && bv_map_is_signed(map))))
        mark_extremes(cr, map, disc, square);
}
