/* The annotations of one saved file. */
#include "base/error.h"
#include "recording/file-names.h"
#include "writers/edf-plan.h"

#include <string.h>

#define LONGEST_TEXT 40 /* bytes: all that EDFlib keeps */
#define GOES_ON "..."
#define ROUNDING_S 1e-7

/* A long text goes on in further annotations at the same onset. */
static void add_note(const BvEdfPlan *plan, GArray *notes, double onset_s, double duration_s,
                     const char *text)
{
    const char *before = "";
    while (strlen(before) + strlen(text) > LONGEST_TEXT) {
        const char *end = text + LONGEST_TEXT - strlen(before) - strlen(GOES_ON);
        end = g_utf8_find_prev_char(text, end + 1);
        g_autofree char *part = g_strdup_printf("%s%.*s" GOES_ON, before, (int)(end - text), text);
        bv_annotations_add(notes, onset_s, duration_s, part);
        bv_edf_notice(plan, _("A text over %d bytes goes on in further annotations at its time."),
                      LONGEST_TEXT);
        text = end;
        before = GOES_ON;
    }
    g_autofree char *rest = g_strconcat(before, *text ? text : "Mark", NULL);
    bv_annotations_add(notes, onset_s, duration_s, rest);
}

/* Where a time falls in the file; one that is left out falls on the join. */
static double saved_time(const GArray *pieces, double time_s, gboolean *is_kept)
{
    guint low = 0, high = pieces->len - 1;
    while (low < high) {
        guint middle = (low + high + 1) / 2;
        if (g_array_index(pieces, BvEdfPiece, middle).time.from_s <= time_s + ROUNDING_S)
            low = middle;
        else
            high = middle - 1;
    }
    const BvEdfPiece *piece = &g_array_index(pieces, BvEdfPiece, low);
    if (is_kept)
        *is_kept = bv_interval_holds(piece->time, time_s + ROUNDING_S);
    return piece->saved_s + CLAMP(time_s - piece->time.from_s, 0, bv_interval_length(piece->time));
}

GArray *bv_edf_notes(const BvEdfPlan *plan, const GArray *pieces)
{
    GArray *notes = bv_annotations_new();
    for (guint i = 1; i < pieces->len; i++) {
        const BvEdfPiece *piece = &g_array_index(pieces, BvEdfPiece, i);
        char seconds[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(seconds, sizeof seconds, "%.3f", piece->time.from_s - piece[-1].time.to_s);
        /* MNE-Python filters across no annotation that begins with EDGE. */
        g_autofree char *text = g_strdup_printf("EDGE join, %s s left out", seconds);
        add_note(plan, notes, piece->saved_s, 0, text);
    }
    const GArray *all = plan->request->annotations;
    double end_s = g_array_index(pieces, BvEdfPiece, pieces->len - 1).time.to_s;
    for (guint i = 0, count = all ? bv_annotations_from(all, end_s) : 0; i < count; i++) {
        const BvAnnotation *note = &g_array_index(all, BvAnnotation, i);
        gboolean is_kept;
        double onset_s = saved_time(pieces, note->onset_s, &is_kept);
        double duration_s = saved_time(pieces, note->onset_s + note->duration_s, NULL) - onset_s;
        if (is_kept || duration_s > ROUNDING_S) {
            g_autofree char *hidden =
                plan->request->is_anonymous
                    ? bv_file_names_hide(plan->recording, NULL, note->text, "(file)")
                    : NULL;
            add_note(plan, notes, onset_s, duration_s, hidden ? hidden : note->text);
            plan->is_saved[i] = TRUE;
        }
    }
    bv_annotations_sort(notes);
    return notes;
}
