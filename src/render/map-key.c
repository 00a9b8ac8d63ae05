#include "render/map-key.h"

#include "render/label.h"
#include "render/map-dots.h"

#define WIDEST_BAR 260
#define WIDEST_STEP 32
#define NUMBER_GAP 4

static void draw_colour_key(cairo_t *cr, const BvMap *map, BvRect room, const BvPalette *palette)
{
    gboolean is_signed = bv_map_is_signed(map);
    g_autofree char *high =
        g_strdup_printf("%s%s %s", is_signed ? "+" : "", bv_text_amount(map->limit).text,
                        bv_quantity_unit(map->request.quantity));
    BvShortText low = bv_text_amount(is_signed ? -map->limit : 0);
    BvLabelStyle style = {11.5, palette->ink, 0, .align_y = 0.5};
    double low_width = bv_label(NULL, low.text, 0, 0, style).width + 5,
           high_width = bv_label(NULL, high, 0, 0, style).width + 5;
    double width = round(CLAMP(room.width - low_width - high_width, 36, WIDEST_BAR));
    BvRect bar = {round(room.x + (room.width - width + low_width - high_width) / 2), room.y + 9,
                  width, 9};
    bv_map_style_paint_key(cr, map->style, is_signed, bar);
    bv_label(cr, low.text, bar.x - low_width, bar.y + bar.height / 2, style);
    bv_label(cr, high, bar.x + bar.width + 5, bar.y + bar.height / 2, style);
}

static BvShortText number_under(const BvMap *map, int step)
{
    return bv_text_amount(map->limit * (bv_map_is_signed(map) ? 2 * step - BV_DOT_STEPS : step) /
                          BV_DOT_STEPS);
}

/* A number stands at each line between levels. Where they are crowded, they stand above and below
 * the bar in turn; and where even that is too little, some are left out. */
static void draw_dot_key(cairo_t *cr, const BvMap *map, BvRect room, double disc_width,
                         const BvPalette *palette)
{
    gboolean is_signed = bv_map_is_signed(map);
    const char *unit = bv_quantity_unit(map->request.quantity);
    BvLabelStyle style = {room.width > 260 ? 10.5 : 9, palette->ink, 0.5, 0.5};
    double unit_width = bv_label(NULL, unit, 0, 0, style).width + NUMBER_GAP,
           widest =
               bv_label(NULL, number_under(map, is_signed ? 1 : BV_DOT_STEPS - 1).text, 0, 0, style)
                   .width;
    double pitch = floor(CLAMP((room.width - unit_width) / BV_DOT_STEPS, 4, WIDEST_STEP));
    int turns = (int)ceil((widest + NUMBER_GAP) / pitch), every = (turns + 1) / 2;
    BvRect bar = {round(room.x + (room.width - BV_DOT_STEPS * pitch - unit_width) / 2),
                  room.y + (turns > 1 ? 10 : 5), BV_DOT_STEPS * pitch, turns > 1 ? 9 : 11};
    bv_dots_paint_key(cr, is_signed, disc_width, bar, palette);
    for (int step = 0; step < BV_DOT_STEPS; step++) {
        int from_zero = abs(step - (is_signed ? BV_DOT_STEPS / 2 : 0));
        if (from_zero % every || (from_zero && bv_dots_line_width(is_signed, step, 0) == 0))
            continue;
        double way = turns > 1 && from_zero / every % 2 ? -1 : 1;
        bv_label(cr, number_under(map, step).text, bar.x + step * pitch + 0.5,
                 bar.y + (bar.height + way * (bar.height + style.size)) / 2, style);
    }
    style.align_x = 0;
    bv_label(cr, unit, bar.x + bar.width + NUMBER_GAP, bar.y + bar.height / 2, style);
}

void bv_map_key_draw(cairo_t *cr, const BvMap *map, BvRect room, double disc_width,
                     const BvPalette *palette)
{
    if (map->style == BV_STYLE_DOTS)
        draw_dot_key(cr, map, room, disc_width, palette);
    else
        draw_colour_key(cr, map, room, palette);
}
