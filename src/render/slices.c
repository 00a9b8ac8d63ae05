#include "render/slices.h"

#include "anatomy/atlas.h"
#include "base/error.h"
#include "render/cut.h"
#include "render/label.h"
#include "render/markers.h"

#define CAPTION_HEIGHT 18
#define GAP 8                /* pixels between neighbouring slices */
#define RIM_SHARE 0.09       /* of a slice, on each side, for the nose and the electrodes' names */
#define IMAGE_RIM_SHARE 0.03 /* an image brings most of its own */
#define NOSE_MM 11.0
#define LEAST_SIZE 24
#define CAPTIONED_SIZE 200 /* pixels; smaller slices give their depth alone */
#define SCALE_BAR_MM 20
#define KEY_WIDTH 64
#define CROSSING_GAP 7 /* pixels, so that the lines do not hide what they point at */

BvRect bv_slices_cell(BvSliceGrid grid, int index)
{
    int columns = grid.is_square ? 2 : BV_N_SLICES, row = index / columns;
    double width = grid.rect.width / columns, height = grid.rect.height / (grid.is_square ? 2 : 1);
    return (BvRect){grid.rect.x + width * (index % columns), grid.rect.y + height * row, width,
                    height};
}

BvRect bv_slices_box(BvRect cell)
{
    double size = floor(MAX(MIN(cell.width - GAP, cell.height - CAPTION_HEIGHT), LEAST_SIZE));
    return (BvRect){round(cell.x + (cell.width - size) / 2),
                    round(cell.y + (cell.height - CAPTION_HEIGHT - size) / 2), size, size};
}

static gboolean shows_whole_image(const BvBackdrop *backdrop)
{
    return backdrop->image && !backdrop->wiring->contacts;
}

/* The points that the slices span. */
static BvBox span_of(const BvHead *head, const BvBackdrop *backdrop)
{
    return shows_whole_image(backdrop) ? bv_drawn_box(backdrop->image)
                                       : (BvBox){bv_drawn_point(backdrop, bv_head_box(head).low),
                                                 bv_drawn_point(backdrop, bv_head_box(head).high)};
}

BvProjection bv_slices_view(const BvHead *head, BvSliceGrid grid, int slice)
{
    BvBackdrop backdrop = bv_drawn_backdrop(bv_head_wiring(head));
    BvRect box = bv_slices_box(bv_slices_cell(grid, slice));
    BvBox span = span_of(head, &backdrop);
    BvVec3 extent = bv_vec3_add(span.high, -1, span.low);
    double rim = shows_whole_image(&backdrop) ? IMAGE_RIM_SHARE : RIM_SHARE;
    return (BvProjection){backdrop, bv_standard_axes[slice], box,
                          bv_vec3_add(span.low, 0.5, extent),
                          box.width * (1 - 2 * rim) / MAX(extent.x, MAX(extent.y, extent.z))};
}

double bv_slices_height(double width)
{
    return width / BV_N_SLICES - GAP + CAPTION_HEIGHT;
}

int bv_slices_pick(BvSliceGrid grid, double x, double y)
{
    BvRect first = bv_slices_cell(grid, 0);
    int column = (int)CLAMP((x - first.x) / first.width, 0, grid.is_square ? 1 : BV_N_SLICES - 1);
    return grid.is_square && y >= first.y + first.height ? 2 + column : column;
}

static BvVec3 place_within(const BvHead *head, const BvBackdrop *backdrop, BvVec3 point)
{
    BvBox span = span_of(head, backdrop);
    return bv_drawn_place(backdrop, (BvVec3){CLAMP(point.x, span.low.x, span.high.x),
                                             CLAMP(point.y, span.low.y, span.high.y),
                                             CLAMP(point.z, span.low.z, span.high.z)});
}

BvVec3 bv_slices_shift(const BvHead *head, BvVec3 crossing, BvVec3 offset_mm)
{
    BvBackdrop backdrop = bv_drawn_backdrop(bv_head_wiring(head));
    return place_within(head, &backdrop,
                        bv_vec3_add(bv_drawn_point(&backdrop, crossing), 1, offset_mm));
}

BvVec3 bv_slices_move(const BvHead *head, BvVec3 crossing, BvSliceGrid grid, int slice, double x,
                      double y)
{
    BvProjection view = bv_slices_view(head, grid, slice);
    return place_within(head, &view.backdrop,
                        bv_projection_point(&view, x, y, bv_drawn_point(&view.backdrop, crossing)));
}

char *bv_slices_say_crossing(const BvHead *head, BvVec3 crossing)
{
    BvBackdrop backdrop = bv_drawn_backdrop(bv_head_wiring(head));
    BvVec3 point = bv_backdrop_point(&backdrop, crossing);
    gboolean is_mni = backdrop.is_template || bv_head_is_scalp(head);
    g_autofree char *at = g_strdup_printf(is_mni ? _("MNI %s, %s, %s") : _("%s, %s, %s mm"),
                                          bv_text_whole(point.x).text, bv_text_whole(point.y).text,
                                          bv_text_whole(point.z).text);
    const BvAtlas *atlas = backdrop.is_template ? bv_atlas() : NULL;
    if (!atlas)
        return g_strdup_printf(_("Crossing at %s"), at);
    int region = bv_atlas_region_at(atlas, point);
    g_autofree char *name = region == BV_NO_REGION ? NULL : bv_region_name(region);
    gboolean is_outside = backdrop.brain && bv_volume_nearest(backdrop.brain, point) == 0;
    return g_strdup_printf(_("Crossing: %s, at %s"),
                           name         ? name
                           : is_outside ? _("outside the brain")
                                        : _("no named region"),
                           at);
}

/* The whole scalp's outline, so that the slice is seen within the head; and the brain's in it. */
static void draw_scalp(cairo_t *cr, const BvProjection *view, BvVec3 crossing,
                       const BvPalette *palette)
{
    double x = bv_projection_x(view, (BvVec3){0}), y = bv_projection_y(view, (BvVec3){0}),
           off = bv_vec3_dot(crossing, view->axes.towards_viewer);
    double brain_mm = sqrt(MAX(BV_BRAIN_RADIUS_MM * BV_BRAIN_RADIUS_MM - off * off, 0));
    const BvVec3 nose[] = {{-11, 91, 8}, {0, BV_SCALP_RADIUS_MM + NOSE_MM, -18}, {11, 88.6, -25}};
    cairo_set_line_width(cr, 1);
    bv_circle(cr, x, y, brain_mm * view->px_per_mm);
    bv_set_colour(cr, palette->grid, 1);
    cairo_stroke(cr);
    bv_circle(cr, x, y, BV_SCALP_RADIUS_MM * view->px_per_mm);
    cairo_new_sub_path(cr);
    for (gsize i = 0; view->axes.towards_viewer.y == 0 && i < G_N_ELEMENTS(nose); i++) {
        BvVec3 point = {nose[i].x,
                        i == 2 && view->axes.towards_viewer.z > 0 ? nose[0].y : nose[i].y,
                        nose[i].z};
        cairo_line_to(cr, bv_projection_x(view, point), bv_projection_y(view, point));
    }
    bv_set_colour(cr, palette->dim_ink, 1);
    cairo_stroke(cr);
}

/* Contacts have no outline around them that would tell one slice from the next. */
static void draw_border(cairo_t *cr, BvRect box, const BvPalette *palette)
{
    cairo_rectangle(cr, box.x + 0.5, box.y + 0.5, box.width - 1, box.height - 1);
    bv_set_colour(cr, palette->grid, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static void draw_crossing(cairo_t *cr, const BvProjection *view, BvVec3 through,
                          const BvPalette *palette)
{
    double x = floor(bv_projection_x(view, through)) + 0.5,
           y = floor(bv_projection_y(view, through)) + 0.5, rim = RIM_SHARE * view->box.width;
    BvRect box = view->box;
    const BvRect arms[] = {
        {box.x + rim, y - 0.5, x - CROSSING_GAP - box.x - rim, 1},
        {x + CROSSING_GAP, y - 0.5, box.x + box.width - rim - x - CROSSING_GAP, 1},
        {x - 0.5, box.y + rim, 1, y - CROSSING_GAP - box.y - rim},
        {x - 0.5, y + CROSSING_GAP, 1, box.y + box.height - rim - y - CROSSING_GAP}};
    /* Grey would be lost on an image. */
    for (gsize i = 0; i < G_N_ELEMENTS(arms); i++)
        if (MIN(arms[i].width, arms[i].height) > 0)
            bv_fill_rect(cr, arms[i],
                         view->backdrop.image ? bv_dark_palette.mark : palette->dim_ink,
                         view->backdrop.image ? 0.75 : 0.35);
}

void bv_slices_draw_caption(cairo_t *cr, BvRect box, const char *text, const BvPalette *palette)
{
    bv_label(cr, text, box.x + box.width / 2, box.y + box.height + 1,
             (BvLabelStyle){box.width < BV_NAMED_SIZE ? 11 : 12, palette->dim_ink, 0.5, 0});
}

static void draw_depth(cairo_t *cr, const BvProjection *view, int slice, BvVec3 through,
                       const BvPalette *palette)
{
    /* Only in a standard space is the midline at 0. */
    gboolean has_side =
        fabs(through.x) >= 0.5 && (view->backdrop.is_template || !view->backdrop.wiring->contacts);
    const char *const planes[] = {_("Axial"), _("Coronal"),
                                  !has_side       ? _("Sagittal")
                                  : through.x < 0 ? _("Left sagittal")
                                                  : _("Right sagittal")};
    const double depths[] = {through.z, through.y, through.x};
    g_autofree char *depth =
        g_strdup_printf(view->backdrop.is_template        ? _("MNI %c = %s mm")
                        : view->backdrop.wiring->contacts ? _("%c = %s mm")
                                                          : _("sphere %c = %s mm"),
                        "zyx"[slice], bv_text_whole(depths[slice]).text);
    g_autofree char *whole = g_strdup_printf("%s, %s", planes[slice], depth);
    bv_slices_draw_caption(cr, view->box, view->box.width < CAPTIONED_SIZE ? depth : whole,
                           palette);
}

void bv_slices_draw_owner(cairo_t *cr, const BvProjection *view, const BvPalette *palette)
{
    BvRect box = view->box;
    double size = box.width < BV_NAMED_SIZE ? 10 : 11;
    bv_label(cr, bv_drawn_owner(&view->backdrop, size, box.width), box.x + box.width / 2,
             box.y + box.height - 1,
             (BvLabelStyle){size, palette->dim_ink, 0.5, 1, .backing = &palette->paper});
}

static void draw_scale_bar(cairo_t *cr, const BvProjection *view, const BvPalette *palette)
{
    BvRect box = view->box;
    BvColour colour =
        bv_cut_palette(view, palette) == palette ? palette->dim_ink : bv_dark_palette.ink;
    g_autofree char *length = g_strdup_printf(_("%d mm"), SCALE_BAR_MM);
    bv_fill_rect(cr,
                 (BvRect){box.x + 5, box.y + box.height - 6, SCALE_BAR_MM * view->px_per_mm, 1.5},
                 colour, 1);
    bv_label(cr, length, box.x + 5, box.y + box.height - 7, (BvLabelStyle){10, colour, 0, 1});
}

/* It has no numbers, since each method has a score of its own. */
static void draw_key(cairo_t *cr, const BvProjection *view, const BvPalette *palette)
{
    BvRect box = view->box;
    BvLabelStyle style = {11, palette->dim_ink, 0, 1, .backing = &palette->paper};
    const char *low = _("Low score"), *high = _("Highest");
    double before = bv_label(NULL, low, 0, 0, style).width + 5,
           after = bv_label(NULL, high, 0, 0, style).width + 5,
           x = round(box.x + (box.width - KEY_WIDTH + before - after) / 2),
           y = box.y + box.height - 1;
    bv_label(cr, low, x - before, y, style);
    bv_label(cr, high, x + KEY_WIDTH + 5, y, style);
    bv_cut_draw_heat_ramp(cr, view, (BvRect){x, y - 11, KEY_WIDTH, 8}, palette);
}

static void draw_slice(cairo_t *cr, const BvProjection *view, const BvEstimate *found,
                       BvVec3 through, const BvPalette *palette)
{
    const BvBackdrop *backdrop = &view->backdrop;
    gboolean is_scalp = bv_head_is_scalp(found->head), has_image = backdrop->image != NULL;
    double near_mm = !is_scalp ? 6 : has_image ? 15 : 25;
    if (has_image)
        bv_cut_draw_image(cr, view, through);
    if (bv_marks_place(found))
        bv_cut_draw_scan(cr, view, through, found, palette);
    if (!has_image && is_scalp)
        draw_scalp(cr, view, through, palette);
    else if (!has_image)
        draw_border(cr, view->box, palette);
    draw_crossing(cr, view, through, palette);
    bv_mark_electrodes(cr, view, found,
                       (BvElectrodeLook){through, near_mm, near_mm, !shows_whole_image(backdrop),
                                         view->box.width >= BV_NAMED_SIZE, has_image},
                       palette);
    for (int i = 0; bv_marks_place(found) && i < found->n_sources; i++) {
        BvVec3 point = bv_drawn_point(backdrop, found->sources[i].position);
        bv_mark_dipole(
            cr, view, &found->sources[i],
            fabs(bv_projection_nearness(view, point, through)) <= found->grid->spacing_mm, palette);
    }
    if (!bv_marks_place(found))
        bv_mark_no_place(cr, view, found, palette);
    bv_mark_sides(cr, view, view->box.width < BV_NAMED_SIZE ? 11 : 14, palette);
}

void bv_slices_draw(cairo_t *cr, const BvEstimate *found, BvVec3 crossing, BvSliceGrid grid,
                    const BvPalette *palette)
{
    for (int slice = 0; slice < BV_N_SLICES; slice++) {
        BvProjection view = bv_slices_view(found->head, grid, slice);
        BvVec3 through = bv_drawn_point(&view.backdrop, crossing);
        draw_slice(cr, &view, found, through, bv_cut_palette(&view, palette));
        draw_depth(cr, &view, slice, through, palette);
        if (slice == 0 && view.box.width >= CAPTIONED_SIZE)
            draw_scale_bar(cr, &view, palette);
        if (slice == 1 && view.backdrop.image)
            bv_slices_draw_owner(cr, &view, bv_cut_palette(&view, palette));
        if (slice == 2 && view.box.width >= CAPTIONED_SIZE && bv_marks_place(found))
            draw_key(cr, &view, bv_cut_palette(&view, palette));
    }
}

const char *bv_slices_credit(const BvHead *head)
{
    BvBackdrop backdrop = bv_drawn_backdrop(bv_head_wiring(head));
    return !backdrop.image ? ""
           : backdrop.is_template
               ? _("The anatomy is the Colin27 template in MNI space, not this patient’s.")
               : _("The anatomy is the patient’s own image.");
}

const char *bv_slices_legend(void)
{
    /* xgettext:no-c-format */
    return _("Red marks the places that a method scores highest, and the arrow its dipole, which "
             "Automatic puts at their weighted mean. The purple outline is the 95% region, "
             "whatever the method. In trials it held about 9 sources of 10.");
}
