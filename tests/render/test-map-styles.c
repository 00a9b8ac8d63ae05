/* What a reader can tell from a map's pixels. */
#include "inverse/scene.h"
#include "render/map.h"
#include "support/support.h"

#define AREA ((BvRect){0, 0, 330, 380})
#define LIMIT 100

typedef struct {
    BvWiring *wiring;
    BvDisc *disc;
    BvField *field;
    cairo_surface_t *image;
} Fixture;

static void set_up(Fixture *self, gconstpointer unused)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 128, 4, 1);
    self->wiring = scene_wiring(scene);
    self->disc = bv_disc_new(self->wiring);
    self->field = g_malloc0(sizeof(BvField) + sizeof(double) * self->wiring->n_electrodes);
    self->field->count = self->wiring->n_electrodes;
    self->image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 330, 380);
}

static void tear_down(Fixture *self, gconstpointer unused)
{
    cairo_surface_destroy(self->image);
    g_free(self->field);
    bv_disc_free(self->disc);
    bv_wiring_unref(self->wiring);
}

/* The field is `level` everywhere, and rises by `slope` from the midline to the right ear. */
static void draw(Fixture *self, BvMapStyle style, BvQuantity quantity, double level, double slope)
{
    for (int i = 0; i < self->field->count; i++)
        self->field->values[i] = level + slope * self->wiring->directions[i].x;
    cairo_t *cr = cairo_create(self->image);
    bv_fill_rect(cr, AREA, 0xFFFFFF, 1);
    bv_map_draw(cr, &(BvMap){{.quantity = quantity}, self->field, .style = style, .limit = LIMIT},
                self->disc, AREA, &bv_light_palette);
    cairo_destroy(cr);
    cairo_surface_flush(self->image);
}

/* From the disc's middle. */
static BvColour pixel(const Fixture *self, int x, int y)
{
    BvRect disc = bv_map_disc_rect(AREA);
    const guint32 *data = (const guint32 *)cairo_image_surface_get_data(self->image);
    return data[((int)(disc.y + disc.height / 2) + y) * 330 + (int)(disc.x + disc.width / 2) + x] &
           0xFFFFFF;
}

/* The mean, from 0 for white to 1 for black. */
static double ink(const Fixture *self, int left, int top, int width, int height)
{
    double sum = 0;
    for (int i = 0; i < width * height; i++)
        sum += 1 - (pixel(self, left + i % width, top + i / width) >> 8 & 0xFF) / 255.0;
    return sum / (width * height);
}

/* In a patch that is clear of the electrodes. */
static double ink_at_level(Fixture *self, BvQuantity quantity, double level)
{
    draw(self, BV_STYLE_DOTS, quantity, level, 0);
    return ink(self, 12, 14, 24, 24);
}

static void zero_is_blank_and_each_level_is_denser(Fixture *self, gconstpointer unused)
{
    for (int level = -19; level <= 19; level += 19)
        g_assert_cmpfloat(ink_at_level(self, BV_QUANTITY_VOLTAGE, level), ==, 0);
    for (int sign = -1; sign <= 1; sign += 2)
        for (int level = 30; level < LIMIT; level += 20)
            g_assert_cmpfloat(ink_at_level(self, BV_QUANTITY_VOLTAGE, sign * level), >,
                              1.4 * ink_at_level(self, BV_QUANTITY_VOLTAGE, sign * (level - 20)));
    g_assert_cmpfloat(ink_at_level(self, BV_QUANTITY_VOLTAGE, -90), >, 0.7);
    g_assert_cmpfloat(ink_at_level(self, BV_QUANTITY_ENERGY, 19), ==, 0);
    for (int level = 25; level < LIMIT; level += 10)
        g_assert_cmpfloat(ink_at_level(self, BV_QUANTITY_ENERGY, level), >,
                          0.04 + ink_at_level(self, BV_QUANTITY_ENERGY, level - 10));
}

static int count_joined_pixels(Fixture *self, double level)
{
    draw(self, BV_STYLE_DOTS, BV_QUANTITY_VOLTAGE, level, 0);
    int count = 0;
    for (int i = 0; i < 24 * 24; i++)
        count += ink(self, 12 + i % 24, 14 + i / 24, 1, 1) > 0.3 &&
                 ink(self, 13 + i % 24, 14 + i / 24, 1, 1) > 0.3;
    return count;
}

static void negative_is_dots_and_positive_is_not(Fixture *self, gconstpointer unused)
{
    for (int level = 30; level <= 70; level += 20) {
        g_assert_cmpint(count_joined_pixels(self, -level), ==, 0);
        g_assert_cmpint(count_joined_pixels(self, level), >, 10);
    }
}

/* The ink across the line at which the field, which rises to the right, has this value. */
static double line_weight(Fixture *self, double value)
{
    double radius = bv_map_disc_rect(AREA).width / 2;
    int x = -60;
    while (bv_disc_value_at(self->disc, BV_INTERPOLATION_SPLINE, self->field->values,
                            (BvPoint){(x + 0.5) / radius, 24 / radius}) < value)
        x++;
    return 4 * ink(self, x - 2, 20, 4, 8);
}

static void the_zero_line_is_the_heaviest(Fixture *self, gconstpointer unused)
{
    draw(self, BV_STYLE_DOTS, BV_QUANTITY_VOLTAGE, 0, 90);
    g_assert_cmpfloat(line_weight(self, 10), ==, 0);
    g_assert_cmpfloat(line_weight(self, -20), >, 0.7);
    g_assert_cmpfloat(line_weight(self, 0), >, 1.5 * line_weight(self, -20));
    draw(self, BV_STYLE_RED_GREEN, BV_QUANTITY_VOLTAGE, 0, 90);
    g_assert_cmpfloat(line_weight(self, 0), >, 0.5 + line_weight(self, 8));
}

static void the_extremes_bear_their_signs(Fixture *self, gconstpointer unused)
{
    double radius = bv_map_disc_rect(AREA).width / 2;
    for (BvMapStyle style = BV_STYLE_RED_GREEN; style <= BV_STYLE_DOTS; style++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            draw(self, style, BV_QUANTITY_VOLTAGE, 0, sign * 90);
            BvPoint site = bv_disc_site(self->disc, bv_wiring_find(self->wiring, "T4"));
            BvRect disc = bv_map_disc_rect(AREA);
            int x = (int)(disc.x + radius * (1 + site.x)) - (int)(disc.x + radius),
                y = (int)(disc.y + radius * (1 + site.y)) - (int)(disc.y + radius);
            g_assert_cmpint(ink(self, x + 3, y, 1, 1) > 0.5, ==, sign > 0);
            g_assert_cmpint(ink(self, x + 3, y + 3, 1, 1) > 0.5, ==, sign < 0);
            g_assert_cmpfloat(ink(self, x, y + 3, 1, 1), >, 0.5);
        }
    }
}

/* CIELAB's b*, from blue to yellow, as a deuteranope sees it (Machado et al. 2009, severity 1). */
static double deuteranopic_yellowness(BvColour colour)
{
    static const double seen[3][3] = {{0.367322, 0.860646, -0.227968},
                                      {0.280085, 0.672501, 0.047413},
                                      {-0.011820, 0.042940, 0.968881}};
    double linear[3], rgb[3];
    for (int i = 0; i < 3; i++) {
        double value = (colour >> (16 - 8 * i) & 0xFF) / 255.0;
        linear[i] = value < 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
    }
    for (int i = 0; i < 3; i++)
        rgb[i] = bv_dot(3, seen[i], linear);
    return 200 * (cbrt(bv_dot(3, (double[]){0.2126, 0.7152, 0.0722}, rgb)) -
                  cbrt(bv_dot(3, (double[]){0.0193, 0.1192, 0.9505}, rgb) / 1.089));
}

static void a_deuteranope_can_tell_the_sign(Fixture *self, gconstpointer unused)
{
    double most_green = -INFINITY, least_red = INFINITY;
    for (int level = 0; level < BV_RED_GREEN_LEVELS; level++) {
        double value = LIMIT * ((2 * level + 1.0) / BV_RED_GREEN_LEVELS - 1);
        draw(self, BV_STYLE_RED_GREEN, BV_QUANTITY_VOLTAGE, value, 0);
        double yellowness = deuteranopic_yellowness(pixel(self, 20, 20));
        most_green = value < 0 ? MAX(most_green, yellowness) : most_green;
        least_red = value > 0 ? MIN(least_red, yellowness) : least_red;
    }
    g_test_message("b* is at most %.1f below zero, and at least %.1f above", most_green, least_red);
    g_assert_cmpfloat(least_red - most_green, >, 10);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(Fixture *, gconstpointer);
    } cases[] = {{"/dots/levels", zero_is_blank_and_each_level_is_denser},
                 {"/dots/sign", negative_is_dots_and_positive_is_not},
                 {"/styles/zero-line", the_zero_line_is_the_heaviest},
                 {"/styles/extremes", the_extremes_bear_their_signs},
                 {"/red-green/deuteranopia", a_deuteranope_can_tell_the_sign}};
    test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add(cases[i].name, Fixture, NULL, set_up, cases[i].run, tear_down);
    return g_test_run();
}
