#include "recording/electrodes/sites.h"

#include <string.h>

typedef struct {
    const char *right, *left; /* no left on the midline */
    double theta, phi;        /* of the right one */
} SitePair;

// clang-format off
static const SitePair pairs[] = {
    {"Nz", NULL, 112.5, 90}, {"Fpz", NULL, 90, 90}, {"AFz", NULL, 67.5, 90},
    {"Fz", NULL, 45, 90}, {"FCz", NULL, 22.5, 90}, {"Cz", NULL, 0, 0},
    {"CPz", NULL, 22.5, -90}, {"Pz", NULL, 45, -90}, {"POz", NULL, 67.5, -90},
    {"Oz", NULL, 90, -90}, {"Iz", NULL, 112.5, -90},
    {"Fp2", "Fp1", 90, 72},
    {"AF2", "AF1", 69, 79}, {"AF4", "AF3", 74, 68}, {"AF6", "AF5", 81, 60},
    {"AF8", "AF7", 90, 54}, {"AF10", "AF9", 112.5, 54},
    {"F2", "F1", 49, 68}, {"F4", "F3", 60, 51}, {"F6", "F5", 74, 41},
    {"F8", "F7", 90, 36}, {"F10", "F9", 112.5, 36},
    {"FC2", "FC1", 31, 46}, {"FC4", "FC3", 49, 29}, {"FC6", "FC5", 69, 21},
    {"FT8", "FT7", 90, 18}, {"FT10", "FT9", 112.5, 18},
    {"C2", "C1", 22.5, 0}, {"C4", "C3", 45, 0}, {"C6", "C5", 67.5, 0},
    {"T8", "T7", 90, 0}, {"T4", "T3", 90, 0}, {"T10", "T9", 112.5, 0},
    {"CP2", "CP1", 31, -46}, {"CP4", "CP3", 49, -29}, {"CP6", "CP5", 69, -21},
    {"TP8", "TP7", 90, -18}, {"TP10", "TP9", 112.5, -18},
    {"P2", "P1", 49, -68}, {"P4", "P3", 60, -51}, {"P6", "P5", 74, -41},
    {"P8", "P7", 90, -36}, {"T6", "T5", 90, -36}, {"P10", "P9", 112.5, -36},
    {"PO2", "PO1", 69, -79}, {"PO4", "PO3", 74, -68}, {"PO6", "PO5", 81, -60},
    {"PO8", "PO7", 90, -54}, {"PO10", "PO9", 112.5, -54},
    {"O2", "O1", 90, -72}, {"O10", "O9", 112.5, -72},
    {"T2", "T1", 110, 24}, {"A2", "A1", 120, 0}, {"M2", "M1", 120, -18},
};
// clang-format on

const char *const bv_ten_twenty[] = {"Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "T3", "C3", "Cz",
                                     "C4",  "T4",  "T5", "P3", "Pz", "P4", "T6", "O1", "O2", NULL};

/* The 10-5 system's grid on the right half, front to back and from the midline outwards. The even
 * rows and columns are those of the 10-10 system. From 7h outwards, a C in a name becomes a T. */
static const char *const rows[] = {"N",   "NFp", "Fp",  "AFp", "AF",  "AFF", "F",
                                   "FFC", "FC",  "FCC", "C",   "CCP", "CP",  "CPP",
                                   "P",   "PPO", "PO",  "POO", "O",   "OI",  "I"};
enum { N_ROWS = G_N_ELEMENTS(rows), N_COLUMNS = 11 };
enum { FP_ROW = 2, O_ROW = N_ROWS - 3, TEMPORAL_COLUMN = 7, EQUATOR_COLUMN = 8 };

static void add_site(GHashTable *table, const char *name, BvSite site)
{
    g_autofree char *key = g_ascii_strdown(name, -1);
    site.name = g_intern_string(name);
    if (!g_hash_table_contains(table, key))
        g_hash_table_insert(table, g_steal_pointer(&key), g_memdup2(&site, sizeof site));
}

static const BvSite *look_up(GHashTable *table, const char *name)
{
    g_autofree char *key = g_ascii_strdown(name, -1);
    return g_hash_table_lookup(table, key);
}

/* Column 3 is "4h" on the right, half way to column 4, which is "4". */
static char *name_at(int row, int column, gboolean is_left)
{
    g_autofree char *letters = g_strdup(rows[row]);
    if (column == 0)
        return g_strconcat(letters, "z", NULL);
    if (column >= TEMPORAL_COLUMN)
        g_strdelimit(letters, "C", 'T');
    return g_strdup_printf("%s%d%s", letters, column + column % 2 - is_left, column % 2 ? "h" : "");
}

static BvVec3 between(BvVec3 a, BvVec3 b)
{
    return bv_vec3_unit(bv_vec3_add(a, 1, b));
}

static void add_interpolated(GHashTable *table, int row, int column, BvVec3 right)
{
    g_autofree char *right_name = name_at(row, column, FALSE),
                    *left_name = name_at(row, column, TRUE);
    add_site(table, right_name,
             (BvSite){NULL, right, column ? BV_SIDE_RIGHT : BV_SIDE_MIDLINE, TRUE});
    add_site(table, left_name, (BvSite){NULL, {-right.x, right.y, right.z}, BV_SIDE_LEFT, TRUE});
}

/* The rows of Fp and O, and those beyond, are arcs that end at their site number 2. */
static BvVec3 on_outer_row(int row, double share)
{
    int rows_out = row <= FP_ROW ? FP_ROW - row : row - O_ROW;
    return bv_vec3_from_angles(90 + 11.25 * rows_out, (row <= FP_ROW ? 1 : -1) * (90 - 18 * share));
}

/* For an even row and column. */
static BvVec3 grid_point(GHashTable *table, int row, int column)
{
    if (row == FP_ROW || row == O_ROW)
        return column <= EQUATOR_COLUMN ? on_outer_row(row, (double)column / EQUATOR_COLUMN)
                                        : on_outer_row(row == FP_ROW ? 0 : N_ROWS - 1, 1);
    g_autofree char *name = name_at(row, column, FALSE);
    return look_up(table, name)->direction;
}

static void add_ten_five(GHashTable *table)
{
    for (int row = 0; row < N_ROWS; row++) {
        gboolean is_outer = row <= FP_ROW || row >= O_ROW;
        int before = row - row % 2, after = row + row % 2;
        for (int column = 0; column < (is_outer ? 3 : N_COLUMNS); column++) {
            int inner = column - column % 2, outer = column + column % 2;
            add_interpolated(table, row, column,
                             is_outer ? on_outer_row(row, column / 2.0)
                                      : between(between(grid_point(table, before, inner),
                                                        grid_point(table, after, inner)),
                                                between(grid_point(table, before, outer),
                                                        grid_point(table, after, outer))));
        }
    }
}

static gpointer build_table(gpointer unused)
{
    GHashTable *table = g_hash_table_new(g_str_hash, g_str_equal);
    for (const SitePair *pair = pairs; pair < pairs + G_N_ELEMENTS(pairs); pair++) {
        add_site(table, pair->right,
                 (BvSite){NULL, bv_vec3_from_angles(pair->theta, pair->phi),
                          pair->left ? BV_SIDE_RIGHT : BV_SIDE_MIDLINE});
        if (pair->left)
            add_site(
                table, pair->left,
                (BvSite){NULL, bv_vec3_from_angles(pair->theta, 180 - pair->phi), BV_SIDE_LEFT});
    }
    add_ten_five(table);
    return table;
}

const BvSite *bv_site_find(const char *name)
{
    static GOnce once = G_ONCE_INIT;
    return look_up(g_once(&once, build_table, NULL), name);
}

gboolean bv_site_is_ear(const char *name)
{
    return strlen(name) == 2 && strchr("AaMm", name[0]) && strchr("12", name[1]);
}

static const char *modern_name(const char *name)
{
    static const char *const modern[] = {"T7", "T8", "P7", "P8"}; /* T3 to T6 */
    gboolean is_old =
        g_ascii_toupper(name[0]) == 'T' && name[1] >= '3' && name[1] <= '6' && !name[2];
    return is_old ? modern[name[1] - '3'] : name;
}

gboolean bv_site_same(const char *a, const char *b)
{
    return a && b && g_ascii_strcasecmp(modern_name(a), modern_name(b)) == 0;
}
