/* Made-up grids, strips and depth electrodes. */
#pragma once

#include "recording/electrodes/electrodes.h"

#define MOST_CONTACTS 128

typedef struct {
    int count;
    const char *names[MOST_CONTACTS + 1];
    BvVec3 places[MOST_CONTACTS];
} Layout;

static inline void add_contact(Layout *layout, const char *series, int number, BvVec3 place)
{
    g_autofree char *name = g_strdup_printf("%s%d", series, number);
    layout->names[layout->count] = g_intern_string(name);
    layout->places[layout->count++] = place;
}

/* 10 mm apart, around `middle`, bent about a centre `radius_mm` below it. One row is a strip. */
static inline void add_sheet(Layout *layout, const char *series, int first, int rows, int columns,
                             BvVec3 middle, double radius_mm)
{
    for (int i = 0; i < rows * columns; i++) {
        int row = i / columns;
        double x = 10 * (i % columns - (columns - 1) / 2.0), y = 10 * (row - (rows - 1) / 2.0);
        add_contact(layout, series, first + i,
                    bv_vec3_add(middle, 1, (BvVec3){x, y, -(x * x + y * y) / (2 * radius_mm)}));
    }
}

static inline void add_shaft(Layout *layout, const char *series, int first, int count, BvVec3 tip,
                             BvVec3 step)
{
    for (int i = 0; i < count; i++)
        add_contact(layout, series, first + i, bv_vec3_add(tip, i, step));
}

/* Grid G of 4 × 8, strip T of 8 and depth electrode H of 6. */
static inline Layout mixed_layout(void)
{
    Layout layout = {0};
    add_sheet(&layout, "G", 1, 4, 8, (BvVec3){0, 0, 70}, 80);
    add_sheet(&layout, "T", 1, 1, 8, (BvVec3){0, 45, 55}, 80);
    add_shaft(&layout, "H", 1, 6, (BvVec3){-10, -30, 30}, (BvVec3){5, 0, 0});
    return layout;
}

static inline BvElectrodes *electrodes_of(const Layout *layout)
{
    return bv_electrodes_new_contacts(layout->names, layout->places, layout->count);
}

/* As an electrodes.tsv, in units of `mm`. */
static inline const char *write_layout(const Layout *layout, const char *path, double mm)
{
    g_autoptr(GString) text = g_string_new("name\tx\ty\tz\n");
    for (int i = 0; i < layout->count; i++)
        g_string_append_printf(text, "%s\t%.9g\t%.9g\t%.9g\n", layout->names[i],
                               layout->places[i].x / mm, layout->places[i].y / mm,
                               layout->places[i].z / mm);
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));
    return path;
}
