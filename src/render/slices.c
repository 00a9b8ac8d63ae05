#include "render/slices.h"

#include "base/error.h"
#include "render/label.h"

#define CAPTION_HEIGHT 18
#define GAP 8          /* pixels between neighbouring slices */
#define RIM_SHARE 0.09 /* of a slice, on each side, for the nose and the electrodes' names */
#define NOSE_MM 11.0
#define ARROW 24
#define NAMED_SIZE 220     /* pixels; smaller slices leave electrodes unnamed */
#define CAPTIONED_SIZE 170 /* smaller ones give their depth alone */
#define SCALE_BAR_MM 20

typedef struct {
    BvVec3 right, up, through;
    const char *left, *right_side;
} View;

static const View views[BV_N_SLICES] = {
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, NC_("left side", "L"), NC_("right side", "R")},
    {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}, NC_("left side", "L"), NC_("right side", "R")},
    {{0, -1, 0}, {0, 0, 1}, {1, 0, 0}, NC_("anterior", "A"), NC_("posterior", "P")},
};

typedef struct {
    const View *view;
    BvRect box;
    BvVec3 centre;
    double px_per_mm;
} Frame;

BvRect bv_slices_cell(BvSliceGrid grid, int index)
{
    int columns = grid.is_square ? 2 : BV_N_SLICES, row = index / columns;
    double width = grid.rect.width / columns, height = grid.rect.height / (grid.is_square ? 2 : 1);
    return (BvRect){grid.rect.x + width * (index % columns), grid.rect.y + height * row, width,
                    height};
}

static Frame frame_of(const BvHead *head, BvSliceGrid grid, int slice)
{
    BvRect cell = bv_slices_cell(grid, slice);
    double size = floor(MAX(MIN(cell.width - GAP, cell.height - CAPTION_HEIGHT), ARROW));
    BvVec3 extent = bv_vec3_add(bv_head_box(head).high, -1, bv_head_box(head).low);
    return (Frame){&views[slice],
                   {round(cell.x + (cell.width - size) / 2),
                    round(cell.y + (cell.height - CAPTION_HEIGHT - size) / 2), size, size},
                   bv_vec3_add(bv_head_box(head).low, 0.5, extent),
                   size * (1 - 2 * RIM_SHARE) / MAX(extent.x, MAX(extent.y, extent.z))};
}

static double x_of(const Frame *frame, BvVec3 place)
{
    return frame->box.x + frame->box.width / 2 +
           frame->px_per_mm *
               bv_vec3_dot(bv_vec3_add(place, -1, frame->centre), frame->view->right);
}

static double y_of(const Frame *frame, BvVec3 place)
{
    return frame->box.y + frame->box.height / 2 -
           frame->px_per_mm * bv_vec3_dot(bv_vec3_add(place, -1, frame->centre), frame->view->up);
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

BvVec3 bv_slices_limit(const BvHead *head, BvVec3 crossing)
{
    BvBox box = bv_head_box(head);
    return (BvVec3){CLAMP(crossing.x, box.low.x, box.high.x),
                    CLAMP(crossing.y, box.low.y, box.high.y),
                    CLAMP(crossing.z, box.low.z, box.high.z)};
}

BvVec3 bv_slices_move(const BvHead *head, BvVec3 crossing, BvSliceGrid grid, int slice, double x,
                      double y)
{
    Frame frame = frame_of(head, grid, slice);
    BvVec3 across =
        bv_vec3_add(crossing, (x - x_of(&frame, crossing)) / frame.px_per_mm, frame.view->right);
    return bv_slices_limit(
        head, bv_vec3_add(across, (y_of(&frame, crossing) - y) / frame.px_per_mm, frame.view->up));
}

/* The scan's cells in one slice, from its top left, with an empty one on every side. */
typedef struct {
    int columns, rows;
    BvVec3 corner;
    int *cells; /* −1 where there is no place */
} Plane;

static Plane plane_of(const BvEstimate *found, const Frame *frame, BvVec3 crossing)
{
    const View *view = frame->view;
    double step = found->grid->spacing_mm;
    double low = bv_vec3_dot(bv_head_box(found->head).low, view->right),
           high = bv_vec3_dot(bv_head_box(found->head).high, view->right);
    double left = floor(MIN(low, high) / step) - 1,
           top = ceil(bv_vec3_dot(bv_head_box(found->head).high, view->up) / step) + 1;
    Plane plane = {
        (int)(ceil(MAX(low, high) / step) + 2 - left),
        (int)(top + 2 - floor(bv_vec3_dot(bv_head_box(found->head).low, view->up) / step))};
    plane.corner =
        bv_vec3_add(bv_vec3_add(bv_vec3_scale(view->through, bv_vec3_dot(crossing, view->through)),
                                left * step, view->right),
                    top * step, view->up);
    plane.cells = g_new0(int, (gsize)plane.columns *plane.rows);
    for (int row = 0; row < plane.rows; row++)
        for (int col = 0; col < plane.columns; col++)
            plane.cells[row * plane.columns + col] = bv_grid_find(
                found->grid, bv_vec3_add(bv_vec3_add(plane.corner, col * step, view->right),
                                         -row * step, view->up));
    return plane;
}

/* From here on, one unit is one cell, and whole numbers are the cells' middles. */
static void enter_cells(cairo_t *cr, const Frame *frame, const Plane *plane, double grid_mm)
{
    cairo_translate(cr, x_of(frame, plane->corner), y_of(frame, plane->corner));
    cairo_scale(cr, grid_mm * frame->px_per_mm, grid_mm * frame->px_per_mm);
}

static guint32 heat_pixel(double heat, const BvPalette *palette)
{
    /* Faint yellow turns to mud on dark paper. */
    static const BvColour ramps[2][4] = {{0xFCE49A, 0xFBB040, 0xE8541E, 0xB3200F},
                                         {0x6B3410, 0xB85A12, 0xE8541E, 0xF52A1A}};
    return bv_blend(palette->shade, bv_ramp(ramps[palette == &bv_dark_palette], 4, heat),
                    (guint32)(256 * MIN(4 * heat, 1)));
}

static void draw_heat(cairo_t *cr, const BvEstimate *found, const Frame *frame, const Plane *plane,
                      const BvPalette *palette)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, plane->columns, plane->rows);
    cairo_surface_flush(image);
    for (int row = 0; row < plane->rows; row++) {
        guint32 *out = (guint32 *)(cairo_image_surface_get_data(image) +
                                   (gsize)row * cairo_image_surface_get_stride(image));
        for (int col = 0; col < plane->columns; col++) {
            int cell = plane->cells[row * plane->columns + col];
            out[col] = cell >= 0 ? heat_pixel(found->heat[cell], palette) : 0;
        }
    }
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    enter_cells(cr, frame, plane, found->grid->spacing_mm);
    bv_paint_smoothly(cr, image, -0.5, -0.5);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

/* Marching squares: between four cells, join the middles of the sides that the border crosses. */
static void draw_region(cairo_t *cr, const BvEstimate *found, const Frame *frame,
                        const Plane *plane, const BvPalette *palette)
{
    static const int corners[5][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    cairo_save(cr);
    enter_cells(cr, frame, plane, found->grid->spacing_mm);
    for (int at = 0; at < (plane->rows - 1) * plane->columns - 1; at++) {
        int row = at / plane->columns, col = at % plane->columns, n_crossed = 0;
        gboolean inside[5];
        for (int k = 0; k < 5; k++) {
            int cell = plane->cells[at + corners[k][1] * plane->columns + corners[k][0]];
            inside[k] = cell >= 0 && found->region[cell];
        }
        for (int k = 0; k < 4; k++)
            if (inside[k] != inside[k + 1])
                (n_crossed++ % 2 ? cairo_line_to : cairo_move_to)(
                    cr, col + (corners[k][0] + corners[k + 1][0]) / 2.0,
                    row + (corners[k][1] + corners[k + 1][1]) / 2.0);
    }
    cairo_restore(cr);
    bv_set_colour(cr, palette->beam, 1);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

/* The whole scalp's outline, so that the slice is seen within the head; and the brain's in it. */
static void draw_scalp(cairo_t *cr, const Frame *frame, BvVec3 crossing, const BvPalette *palette)
{
    double x = x_of(frame, (BvVec3){0}), y = y_of(frame, (BvVec3){0}),
           off = bv_vec3_dot(crossing, frame->view->through);
    double brain_mm = sqrt(MAX(BV_BRAIN_RADIUS_MM * BV_BRAIN_RADIUS_MM - off * off, 0));
    const BvVec3 nose[] = {{-11, 91, 8}, {0, BV_SCALP_RADIUS_MM + NOSE_MM, -18}, {11, 88.6, -25}};
    cairo_set_line_width(cr, 1);
    bv_circle(cr, x, y, brain_mm * frame->px_per_mm);
    bv_set_colour(cr, palette->grid, 1);
    cairo_stroke(cr);
    bv_circle(cr, x, y, BV_SCALP_RADIUS_MM * frame->px_per_mm);
    cairo_new_sub_path(cr);
    for (gsize i = 0; frame->view->through.y == 0 && i < G_N_ELEMENTS(nose); i++) {
        BvVec3 point = {nose[i].x, i == 2 && frame->view->through.z > 0 ? nose[0].y : nose[i].y,
                        nose[i].z};
        cairo_line_to(cr, x_of(frame, point), y_of(frame, point));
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

static gboolean overlaps(BvRect box, const GArray *taken)
{
    for (const BvRect *other = (BvRect *)taken->data; other < (BvRect *)taken->data + taken->len;
         other++)
        if (box.x < other->x + other->width + 2 && other->x < box.x + box.width + 2 &&
            box.y < other->y + other->height && other->y < box.y + box.height)
            return TRUE;
    return FALSE;
}

static BvRect square_around(double x, double y, double radius)
{
    return (BvRect){x - radius, y - radius, 2 * radius, 2 * radius};
}

/* Outwards, where the heat is not, unless the scalp's outline would strike it through; and only
 * where it covers nothing that is `taken`. */
static void name_electrode(cairo_t *cr, const BvHead *head, int electrode, const Frame *frame,
                           GArray *taken, const BvPalette *palette)
{
    const char *name = bv_head_wiring(head)->names[electrode];
    double x = x_of(frame, bv_head_electrode(head, electrode)),
           y = y_of(frame, bv_head_electrode(head, electrode));
    double dx = x - x_of(frame, frame->centre), dy = y - y_of(frame, frame->centre);
    double to_outline = BV_SCALP_RADIUS_MM * frame->px_per_mm - hypot(dx, dy);
    gboolean is_hemmed = bv_head_is_scalp(head) && to_outline > 3 && to_outline < 24;
    double angle = atan2(dy, dx) + (is_hemmed ? G_PI : 0);
    BvLabelStyle style = {10, palette->ink, 0.5 - 0.5 * CLAMP(2 * cos(angle), -1, 1),
                          0.5 - 0.5 * CLAMP(2 * sin(angle), -1, 1)};
    x += 5 * cos(angle);
    y += 3 * sin(angle);
    BvRect box = bv_label(NULL, name, x, y, style);
    if (overlaps(box, taken))
        return;
    bv_label(cr, name, x, y, style);
    g_array_append_val(taken, box);
}

static gboolean is_near_slice(const BvHead *head, int electrode, const Frame *frame,
                              BvVec3 crossing)
{
    BvVec3 offset = bv_vec3_add(bv_head_electrode(head, electrode), -1, crossing);
    return fabs(bv_vec3_dot(offset, frame->view->through)) <= (bv_head_is_scalp(head) ? 25 : 6);
}

/* Those near the slice are solid, and named where there is room; the rest are faint. */
static void draw_electrodes(cairo_t *cr, const BvEstimate *found, const Frame *frame,
                            BvVec3 crossing, const BvPalette *palette)
{
    const BvHead *head = found->head;
    g_autoptr(GArray) taken =
        g_array_sized_new(FALSE, FALSE, sizeof(BvRect), bv_head_wiring(head)->n_electrodes);
    for (const BvSource *source = found->sources; source < found->sources + found->n_sources;
         source++) {
        BvRect dipole =
            square_around(x_of(frame, source->position), y_of(frame, source->position), 5);
        g_array_append_val(taken, dipole);
    }
    for (int i = 0; i < bv_head_wiring(head)->n_electrodes; i++) {
        BvRect dot = square_around(x_of(frame, bv_head_electrode(head, i)),
                                   y_of(frame, bv_head_electrode(head, i)), 0.5);
        if (is_near_slice(head, i, frame, crossing))
            g_array_append_val(taken, dot);
    }
    for (int i = 0; i < bv_head_wiring(head)->n_electrodes; i++) {
        BvVec3 position = bv_head_electrode(head, i);
        gboolean is_near = is_near_slice(head, i, frame, crossing);
        bv_set_colour(cr, palette->ink, is_near ? 0.9 : 0.25);
        bv_circle(cr, x_of(frame, position), y_of(frame, position),
                  (is_near ? 2 : 1.5) * CLAMP(frame->box.width / NAMED_SIZE, 0.7, 1));
        cairo_fill(cr);
        if (is_near && frame->box.width >= NAMED_SIZE)
            name_electrode(cr, head, i, frame, taken, palette);
    }
}

/* Hollow where it lies in another slice. */
static void draw_dipole(cairo_t *cr, const BvEstimate *found, const BvSource *source,
                        const Frame *frame, BvVec3 crossing, const BvPalette *palette)
{
    double x = x_of(frame, source->position), y = y_of(frame, source->position);
    double arrow = MIN(ARROW, frame->box.width / 7);
    double dx = arrow * bv_vec3_dot(source->orientation, frame->view->right),
           dy = -arrow * bv_vec3_dot(source->orientation, frame->view->up);
    double length = hypot(dx, dy), barb = length > 9 ? 5 / length : 0;
    gboolean is_here = fabs(bv_vec3_dot(bv_vec3_add(source->position, -1, crossing),
                                        frame->view->through)) <= found->grid->spacing_mm;
    for (int pass = 0; pass < 2; pass++) { /* on a halo */
        bv_set_colour(cr, pass ? palette->beam : palette->paper, is_here ? 1 : 0.6);
        cairo_set_line_width(cr, pass ? 2 : 4);
        cairo_move_to(cr, x, y);
        cairo_rel_line_to(cr, dx, dy);
        cairo_move_to(cr, x + dx - barb * (dx + 0.7 * dy), y + dy - barb * (dy - 0.7 * dx));
        cairo_line_to(cr, x + dx, y + dy);
        cairo_rel_line_to(cr, -barb * (dx - 0.7 * dy), -barb * (dy + 0.7 * dx));
        bv_circle(cr, x, y, 3);
        cairo_stroke(cr);
    }
    bv_set_colour(cr, is_here ? palette->beam : palette->paper, 1);
    bv_circle(cr, x, y, 2.2);
    cairo_fill(cr);
}

static void draw_sides(cairo_t *cr, const Frame *frame, const BvPalette *palette)
{
    BvRect box = frame->box;
    gboolean is_side = frame->view->through.x > 0;
    double inset = 0.1 * box.width;
    BvLabelStyle letter = {box.width < NAMED_SIZE ? 11 : 14, palette->ink, 0.5, 0.5,
                           .is_bold = TRUE};
    bv_label(cr,
             g_dpgettext2(GETTEXT_PACKAGE, is_side ? "anterior" : "left side", frame->view->left),
             box.x + inset, box.y + inset, letter);
    bv_label(cr,
             g_dpgettext2(GETTEXT_PACKAGE, is_side ? "posterior" : "right side",
                          frame->view->right_side),
             box.x + box.width - inset, box.y + inset, letter);
}

static void draw_caption(cairo_t *cr, const Frame *frame, BvVec3 crossing, const BvPalette *palette)
{
    BvRect box = frame->box;
    BvShortText depth = bv_text_whole(bv_vec3_dot(crossing, frame->view->through));
    g_autofree char *caption =
        frame->view == &views[0]   ? g_strdup_printf(_("From above, z = %s mm"), depth.text)
        : frame->view == &views[1] ? g_strdup_printf(_("From behind, y = %s mm"), depth.text)
                                   : g_strdup_printf(_("From the left, x = %s mm"), depth.text);
    g_autofree char *brief = g_strdup_printf("%c = %s mm", "zyx"[frame->view - views], depth.text);
    BvLabelStyle style = {box.width < NAMED_SIZE ? 11 : 12, palette->dim_ink, 0.5, 0};
    bv_label(cr, box.width < CAPTIONED_SIZE ? brief : caption, box.x + box.width / 2,
             box.y + box.height + 1, style);
}

static void draw_scale_bar(cairo_t *cr, const Frame *frame, const BvPalette *palette)
{
    BvRect box = frame->box;
    g_autofree char *length = g_strdup_printf(_("%d mm"), SCALE_BAR_MM);
    bv_fill_rect(cr,
                 (BvRect){box.x + 5, box.y + box.height - 6, SCALE_BAR_MM * frame->px_per_mm, 1.5},
                 palette->dim_ink, 1);
    bv_label(cr, length, box.x + 5, box.y + box.height - 7,
             (BvLabelStyle){10, palette->dim_ink, 0, 1});
}

void bv_slices_draw(cairo_t *cr, const BvEstimate *found, BvVec3 crossing, BvSliceGrid grid,
                    const BvPalette *palette)
{
    /* A scan that the reader chose by name is shown whatever it is worth. */
    gboolean is_artefact = found->extent == BV_EXTENT_ARTEFACT,
             shows_place = bv_estimate_is_focal(found) ||
                           (found->method != BV_LOCALIZER_AUTO && !is_artefact);
    cairo_save(cr);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (int slice = 0; slice < BV_N_SLICES; slice++) {
        Frame frame = frame_of(found->head, grid, slice);
        Plane plane = plane_of(found, &frame, crossing);
        BvRect inner = square_around(x_of(&frame, frame.centre), y_of(&frame, frame.centre),
                                     frame.box.width * (0.5 - RIM_SHARE));
        if (shows_place)
            draw_heat(cr, found, &frame, &plane, palette);
        if (bv_head_is_scalp(found->head))
            draw_scalp(cr, &frame, crossing, palette);
        else
            draw_border(cr, frame.box, palette);
        bv_fill_rect(cr, (BvRect){x_of(&frame, crossing) - 0.5, inner.y, 1, inner.height},
                     palette->dim_ink, 0.35);
        bv_fill_rect(cr, (BvRect){inner.x, y_of(&frame, crossing) - 0.5, inner.width, 1},
                     palette->dim_ink, 0.35);
        if (bv_estimate_is_focal(found))
            draw_region(cr, found, &frame, &plane, palette);
        draw_electrodes(cr, found, &frame, crossing, palette);
        for (int i = 0; shows_place && i < found->n_sources; i++)
            draw_dipole(cr, found, &found->sources[i], &frame, crossing, palette);
        if (!shows_place)
            bv_label(cr, is_artefact ? _("Artefact") : _("No focus"), x_of(&frame, frame.centre),
                     y_of(&frame, frame.centre),
                     (BvLabelStyle){12, palette->beam, 0.5, 0.5, .backing = &palette->paper});
        draw_sides(cr, &frame, palette);
        draw_caption(cr, &frame, crossing, palette);
        if (slice == 0 && frame.box.width >= CAPTIONED_SIZE)
            draw_scale_bar(cr, &frame, palette);
        g_free(plane.cells);
    }
    cairo_restore(cr);
}

const char *bv_slices_legend(void)
{
    /* xgettext:no-c-format */
    return _("Red marks the places that a method scores highest, and the arrow its dipole, which "
             "Automatic puts at their weighted mean. The purple outline is the 95% region, "
             "whatever the method. In trials it held about 9 sources of 10.");
}
