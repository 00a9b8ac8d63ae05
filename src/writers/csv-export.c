#include "writers/csv-export.h"

#include "base/csv.h"

#define SAMPLES_IN_A_BLOCK 2e6
#define SAME_TIME_S 1e-7

static double time_of(const BvTrace *trace, int index)
{
    return index < trace->count ? trace->start_s + index / trace->rate_hz : INFINITY;
}

/* The end of a cut that holds the time; the time itself if none does. */
static double end_of_cut(const GArray *cuts, double time_s)
{
    for (guint i = 0; cuts && i < cuts->len; i++)
        if (bv_interval_holds(g_array_index(cuts, BvInterval, i), time_s + SAME_TIME_S))
            return g_array_index(cuts, BvInterval, i).to_s;
    return time_s;
}

/* NaN is written as an empty cell. */
static double sample_of(const BvTrace *trace, int index)
{
    return trace->missing && trace->missing[index] ? NAN : trace->samples[index];
}

static gint64 write_lines(FILE *stream, const BvTrace *traces, int count, const GArray *cuts)
{
    g_autofree int *next = g_new0(int, count + 1);
    for (gint64 n_lines = 0;;) {
        double time_s = INFINITY;
        for (int i = 0; i < count; i++)
            time_s = fmin(time_s, time_of(&traces[i], next[i]));
        if (isinf(time_s))
            return n_lines;
        double resume_s = end_of_cut(cuts, time_s);
        if (resume_s > time_s) {
            for (int i = 0; i < count; i++)
                while (time_of(&traces[i], next[i]) + SAME_TIME_S < resume_s)
                    next[i]++;
            continue;
        }
        n_lines++;
        bv_csv_number(stream, 0, time_s);
        for (int i = 0; i < count; i++)
            bv_csv_number(stream, i + 1,
                          time_of(&traces[i], next[i]) < time_s + SAME_TIME_S
                              ? sample_of(&traces[i], next[i]++)
                              : NAN);
        fputc('\n', stream);
    }
}

gboolean bv_csv_export(FILE *stream, const BvProcessing *processing, const BvMontage *montage,
                       BvFilterSettings filters, BvInterval interval, const GArray *cuts,
                       gint64 *n_lines, GError **error)
{
    const BvRecording *recording = montage->wiring->recording;
    int count = (int)montage->rows->len;
    double total_hz = 0;
    bv_csv_text(stream, 0, "time_s");
    for (int i = 0; i < count; i++) {
        bv_csv_text(stream, i + 1, BV_MONTAGE_ROW(montage, i)->label);
        total_hz += BV_MONTAGE_ROW(montage, i)->rate_hz;
    }
    fputc('\n', stream);
    *n_lines = 0;
    double block_s = SAMPLES_IN_A_BLOCK / total_hz;
    for (int s = bv_recording_segment_from(recording, interval.from_s); s < recording->n_segments;
         s++) {
        BvInterval part =
            bv_interval_overlap(interval, bv_segment_interval(&recording->segments[s]));
        for (int k = 0; part.from_s + k * block_s < part.to_s && !ferror(stream); k++) {
            BvInterval block = {part.from_s + k * block_s,
                                MIN(part.from_s + (k + 1) * block_s, part.to_s)};
            g_autoptr(GArray) traces =
                bv_processing_read(processing, montage, filters, s, block, error);
            if (!traces)
                return FALSE;
            *n_lines += write_lines(stream, (const BvTrace *)traces->data, count, cuts);
        }
    }
    return TRUE;
}
