#include "bench.h"

#include "render/map-set.h"
#include "render/page.h"
#include "signal/standard-montages.h"

#define MAPS_AREA ((BvRect){0, 0, 560, 600})
#define ONE_MAP_AREA ((BvRect){0, 0, 460, 485})

/* The surface is kept from call to call, as a window's is. */
static cairo_t *new_pen(void)
{
    static cairo_surface_t *surface;
    if (!surface)
        surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1600, 900);
    return cairo_create(surface);
}

void draw_filtered_page(const BvMontage *montage, BvFilterSettings filters, double start_s)
{
    BvPage page = {.montage = montage,
                   .filters = filters,
                   .start_s = start_s,
                   .mm_per_s = BV_CLINICAL_MM_PER_S / bench_size.times_longer,
                   .uv_per_mm = BV_CLINICAL_UV_PER_MM,
                   .px_per_mm = BV_NOMINAL_PX_PER_MM,
                   .width = 1600,
                   .height = 900,
                   .palette = &bv_light_palette,
                   .cursor_s = NAN};
    g_autoptr(GError) error = NULL;
    cairo_t *cr = new_pen();
    bv_page_draw(cr, &page, &error);
    g_assert_no_error(error);
    cairo_destroy(cr);
}

void draw_page(const BvMontage *montage, double start_s)
{
    draw_filtered_page(montage, BV_USUAL_FILTERS, start_s);
}

static void turn_page(gpointer montage, int round)
{
    draw_page(montage, 10 + 13 * bench_size.times_longer * (round % 8));
}

typedef struct {
    BvMapLayout layout;
    BvMapMoment moment;
    BvMapSet *set;
    BvDisc *disc;
} Maps;

static void read_maps(gpointer data, int round)
{
    Maps *maps = data;
    g_clear_pointer(&maps->set, bv_map_set_free);
    maps->moment.time_s = 30 + round / 256.0;
    maps->set = bv_map_set_new(&maps->layout, &maps->moment);
    for (int i = 0; i < maps->set->count; i++)
        g_assert_no_error(maps->set->errors[i]);
}

static void draw_maps(gpointer data, int round)
{
    Maps *maps = data;
    cairo_t *cr = new_pen();
    for (int i = 0; i < maps->set->count; i++)
        bv_map_draw(cr, &maps->set->maps[i], maps->disc,
                    bv_maps_cell(MAPS_AREA, maps->set->count, i), &bv_light_palette);
    cairo_destroy(cr);
}

static void set_style(Maps *maps, BvMapStyle style)
{
    for (int i = 0; i < BV_MOST_MAPS; i++)
        maps->set->maps[i].style = style;
}

static void bench_maps(BvWiring *wiring)
{
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autoptr(BvDisc) disc = bv_disc_new(wiring);
    g_autoptr(BvBeam) beam = search(wiring, click_at(30), NULL);
    Maps maps = {
        {.count = BV_MOST_MAPS, .step_s = BV_DEFAULT_STEP_S},
        {reader, BV_USUAL_FILTERS, beam, .interval = {25, 25 + 10 * bench_size.times_longer}},
        NULL,
        disc};
    for (int preset = 0; bv_map_preset_choices[preset].id; preset++) {
        g_autofree char *what =
            g_strdup_printf("the fields of four maps, %s", bv_map_preset_choices[preset].id);
        bv_map_layout_apply(&maps.layout, preset);
        measure(what, NO_BAR, read_maps, &maps);
    }
    read_maps(&maps, 0);
    for (int style = 0; bv_map_style_choices[style].id; style++) {
        g_autofree char *what =
            g_strdup_printf("four maps drawn in 560 x 600, %s", bv_map_style_choices[style].id);
        set_style(&maps, style);
        measure(what, 4, draw_maps, &maps);
    }
    bv_map_set_free(maps.set);
}

void bench_drawing(void)
{
    g_autoptr(Scene) scene = bench_scene(SCENE_32, 60);
    int duration_s = 120 * bench_size.times_longer;
    g_autoptr(BvWiring) wiring = bench_open(bench_write(scene, duration_s));
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, BV_MONTAGE_AVERAGE, NULL);
    print_heading("Drawing", scene, duration_s);
    measure("a 1600 x 900 page read, filtered and drawn", 8, turn_page, montage);
    bench_maps(wiring);
}

/* Each round has another field, as each frame of a recording that is played. */
static void redraw_map(gpointer data, int round)
{
    Maps *maps = data;
    cairo_t *cr = new_pen();
    bv_fill_rect(cr, ONE_MAP_AREA, bv_light_palette.paper, 1);
    bv_map_draw(cr, &maps->set->maps[round % BV_MOST_MAPS], maps->disc, ONE_MAP_AREA,
                &bv_light_palette);
    cairo_destroy(cr);
}

void print_map(void)
{
    g_assert_cmpfloat(bv_map_disc_rect(ONE_MAP_AREA).width, ==, 400);
    g_autoptr(Scene) scene = bench_scene(SCENE_TEN_TWENTY, 40);
    g_autoptr(BvWiring) wiring = bench_open(bench_write(scene, 40));
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autoptr(BvDisc) disc = bv_disc_new(wiring);
    Maps maps = {{.count = BV_MOST_MAPS, .step_s = 1}, {reader, BV_USUAL_FILTERS}, NULL, disc};
    bv_map_layout_apply(&maps.layout, BV_PRESET_SEQUENCE);
    read_maps(&maps, 0);
    for (int style = 0; bv_map_style_choices[style].id; style++) {
        set_style(&maps, style);
        printf("style %s %f\n", bv_map_style_choices[style].id, median_ms(redraw_map, &maps));
    }
    for (int i = 0; i < wiring->n_electrodes; i++) {
        BvPoint site = bv_disc_site(disc, i);
        printf("electrode %f %f", site.x, -site.y);
        for (int k = 0; k < BV_MOST_MAPS; k++)
            printf(" %f", maps.set->fields[k]->values[i]);
        putchar('\n');
    }
    bv_map_set_free(maps.set);
}
