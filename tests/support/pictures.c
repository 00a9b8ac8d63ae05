#include "support/pictures.h"

#include <math.h>
#include <string.h>

#define PDF_DPI "192"
#define TILE (8 * PICTURE_SCALE)
/* Differences in less ink than this count for less. A line of the pen's width gives 0.125. */
#define FAINT_INK 0.04
#define LEAST_INKED_TILES 50

cairo_t *picture_begin(double width, double height)
{
    g_autoptr(cairo_surface_t) image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)ceil(width * PICTURE_SCALE), (int)ceil(height * PICTURE_SCALE));
    cairo_t *cr = cairo_create(image);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_scale(cr, PICTURE_SCALE, PICTURE_SCALE);
    return cr;
}

/* What it prints. A complaint about the file is a failure too. */
static char *run(const char *const *argv)
{
    char *out = NULL;
    g_autofree char *complaints = NULL;
    g_autoptr(GError) error = NULL;
    int status;
    g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, &complaints,
                 &status, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(complaints, ==, "");
    g_assert_cmpint(status, ==, 0);
    return out;
}

static cairo_surface_t *read_png(const char *path)
{
    cairo_surface_t *image = cairo_image_surface_create_from_png(path);
    g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    return image;
}

static guint32 *row_of(cairo_surface_t *image, int y)
{
    return (guint32 *)(cairo_image_surface_get_data(image) +
                       (gsize)y * cairo_image_surface_get_stride(image));
}

static cairo_surface_t *read_ppm(const char *path)
{
    g_autofree char *contents = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(path, &contents, &length, NULL));
    g_assert_true(g_str_has_prefix(contents, "P6"));
    char *next;
    int width = (int)g_ascii_strtoll(contents + 2, &next, 10);
    int height = (int)g_ascii_strtoll(next, NULL, 10);
    gsize size = (gsize)3 * width * height;
    g_assert_cmpuint(length, >, size);
    const guint8 *rgb = (const guint8 *)contents + length - size;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    for (int y = 0; y < height; y++) {
        guint32 *row = row_of(image, y);
        for (int x = 0; x < width; x++, rgb += 3)
            row[x] = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
    }
    cairo_surface_mark_dirty(image);
    return image;
}

cairo_surface_t *picture_read(const char *path, int page)
{
    if (g_str_has_suffix(path, ".png"))
        return read_png(path);
    if (g_str_has_suffix(path, ".svg")) {
        g_free(run((const char *[]){"rsvg-convert", "--dpi-x=96", "--dpi-y=96", "--zoom",
                                    G_STRINGIFY(PICTURE_SCALE), "--background-color=white", "-o",
                                    test_path("drawn.png"), path, NULL}));
        return read_png(test_path("drawn.png"));
    }
    g_autofree char *number = g_strdup_printf("%d", page);
    g_free(run((const char *[]){"pdftoppm", "-r", PDF_DPI, "-f", number, "-singlefile", path,
                                test_path("drawn"), NULL}));
    return read_ppm(test_path("drawn.ppm"));
}

int picture_count_pages(const char *pdf_path)
{
    g_autofree char *facts = run((const char *[]){"pdfinfo", pdf_path, NULL});
    const char *line = strstr(facts, "\nPages:");
    g_assert_nonnull(line);
    return (int)g_ascii_strtoll(line + strlen("\nPages:"), NULL, 10);
}

char *picture_text(const char *pdf_path)
{
    return run((const char *[]){"pdftotext", pdf_path, "-", NULL});
}

typedef struct {
    float ink[3]; /* how much red, green and blue is missing from white, from 0 to 1 */
} Tile;

static void add_ink(Tile *tile, Tile more, float weight)
{
    for (int c = 0; c < 3; c++)
        tile->ink[c] += weight * more.ink[c];
}

/* Each pixel is shared among the four nearest tiles, so that a line which two programs put a pixel
 * apart does not jump from one tile to the next. */
static GArray *tiles_of(cairo_surface_t *image, int width, int height)
{
    int across = width / TILE + 2;
    GArray *tiles = g_array_new(FALSE, TRUE, sizeof(Tile));
    g_array_set_size(tiles, across * (height / TILE + 2));
    cairo_surface_flush(image);
    for (int y = 0; y < height; y++) {
        const guint32 *row = row_of(image, y);
        Tile *above = &g_array_index(tiles, Tile, (gsize)(y / TILE) * across);
        float down = (float)(y % TILE) / TILE;
        for (int x = 0; x < width; x++) {
            guint32 missing = ~row[x] & 0xFFFFFF;
            if (!missing)
                continue;
            Tile pixel;
            for (int c = 0; c < 3; c++)
                pixel.ink[c] = (float)(missing >> 8 * c & 0xFF) / (255 * TILE * TILE);
            Tile *corner = above + x / TILE;
            float right = (float)(x % TILE) / TILE;
            add_ink(corner, pixel, (1 - right) * (1 - down));
            add_ink(corner + 1, pixel, right * (1 - down));
            add_ink(corner + across, pixel, (1 - right) * down);
            add_ink(corner + across + 1, pixel, right * down);
        }
    }
    return tiles;
}

/* Programs round a page's size differently. */
static int shared_length(int a, int b)
{
    g_assert_cmpint(ABS(a - b), <=, 1);
    return MIN(a, b);
}

static PictureDifference compare(cairo_surface_t *a, cairo_surface_t *b, int *n_inked)
{
    int width = shared_length(cairo_image_surface_get_width(a), cairo_image_surface_get_width(b));
    int height =
        shared_length(cairo_image_surface_get_height(a), cairo_image_surface_get_height(b));
    g_autoptr(GArray) of_a = tiles_of(a, width, height), of_b = tiles_of(b, width, height);
    PictureDifference worst = {0};
    int across = width / TILE + 2;
    for (int i = 0; i < (int)of_a->len; i++) {
        const float *one = g_array_index(of_a, Tile, i).ink,
                    *other = g_array_index(of_b, Tile, i).ink;
        double most = 0, gap = 0;
        for (int c = 0; c < 3; c++) {
            most = MAX(most, MAX(one[c], other[c]));
            gap = MAX(gap, fabsf(one[c] - other[c]));
        }
        *n_inked += most > FAINT_INK;
        if (gap / (most + FAINT_INK) > worst.share)
            worst =
                (PictureDifference){gap / (most + FAINT_INK), i % across * TILE, i / across * TILE};
    }
    return worst;
}

PictureDifference picture_difference(cairo_surface_t *a, cairo_surface_t *b)
{
    int n_inked = 0;
    return compare(a, b, &n_inked);
}

static void keep_for_a_look(cairo_surface_t *image, const char *name, const char *role)
{
    const char *folder = g_getenv("BEAMVIEW_KEEP_PICTURES");
    if (!folder)
        return;
    g_autofree char *path = g_strdup_printf("%s/%s-%s.png", folder, name, role);
    g_assert_cmpint(cairo_surface_write_to_png(image, path), ==, CAIRO_STATUS_SUCCESS);
}

void picture_assert_alike(const char *path, int page, cairo_surface_t *expected)
{
    g_autoptr(cairo_surface_t) drawn = picture_read(path, page);
    g_autofree char *file = g_path_get_basename(path), *name = g_strdup_printf("%s-%d", file, page);
    keep_for_a_look(drawn, name, "drawn");
    keep_for_a_look(expected, name, "expected");
    int n_inked = 0;
    PictureDifference worst = compare(drawn, expected, &n_inked);
    g_assert_cmpint(n_inked, >=, LEAST_INKED_TILES);
    g_test_message("%s differs by %.3f at %d, %d", name, worst.share, worst.x, worst.y);
    if (worst.share > PICTURE_MOST_DIFFERENCE)
        g_test_fail_printf("%s is not drawn like its PNG", name);
}
