/* What the parsers' tests assert of the positions that a format hands over. */
#pragma once

#include "recording/recording.h"

/* As "RAS Fp1 -3,9,0|Nasion 0,10,-2": the axes, the electrodes and then the landmarks. */
static inline void expect_positions(const BvRecording *recording, const char *expected)
{
    static const char *const axes[] = {"?", "RAS", "ALS", "LPS", "PRS"};
    static const char *const landmarks[] = {"Nasion", "LPA", "RPA", "Inion"};
    const BvPositions *positions = recording->positions;
    g_assert_nonnull(positions);
    g_autoptr(GString) text = g_string_new(axes[positions->axes]);
    for (guint i = 0; i < positions->names->len; i++) {
        BvVec3 point = g_array_index(positions->points, BvVec3, i);
        g_string_append_printf(text, "%s%s %g,%g,%g", i ? "|" : " ",
                               (const char *)positions->names->pdata[i], point.x, point.y, point.z);
    }
    for (int i = 0; i < BV_N_LANDMARKS; i++)
        if (positions->has_landmark[i])
            g_string_append_printf(text, "|%s %g,%g,%g", landmarks[i], positions->landmarks[i].x,
                                   positions->landmarks[i].y, positions->landmarks[i].z);
    g_assert_cmpstr(text->str, ==, expected);
}
