/* Which samples go into which file. */
#include "writers/edf-plan.h"

#include "base/error.h"

#define LONGEST_RECORD_S 60
#define LONGEST_INEXACT_RECORD_S 1
#define EXACT 1e-12
#define MOST_FILES 9999

void bv_edf_notice(const BvEdfPlan *plan, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *notice = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(plan->report->notices, notice, g_str_equal, NULL))
        g_ptr_array_add(plan->report->notices, g_steal_pointer(&notice));
}

static double rate_of(const BvEdfPlan *plan, int row)
{
    return BV_MONTAGE_ROW(plan->request->montage, row)->rate_hz;
}

int bv_edf_beat_samples(const BvEdfPlan *plan, int row)
{
    return (int)lround(rate_of(plan, row) / plan->beat_hz);
}

static gboolean find_beat(BvEdfPlan *plan)
{
    double slowest = INFINITY;
    for (int row = 0; row < plan->n_rows; row++)
        slowest = MIN(slowest, rate_of(plan, row));
    for (int samples = 1; samples <= slowest * LONGEST_RECORD_S; samples++) {
        plan->beat_hz = slowest / samples;
        int row = 0;
        while (row < plan->n_rows &&
               fabs(rate_of(plan, row) / plan->beat_hz - bv_edf_beat_samples(plan, row)) < 1e-7)
            row++;
        if (row == plan->n_rows)
            return TRUE;
    }
    return FALSE;
}

/* The fewest beats that last a whole number of ticks; failing that, the nearest in a short record.
 */
static void find_quantum(BvEdfPlan *plan)
{
    double best = INFINITY;
    for (int beats = 1; best > EXACT && (beats == 1 || beats <= plan->beat_hz * LONGEST_RECORD_S);
         beats++) {
        double ticks = beats / plan->beat_hz * BV_EDF_TICKS_PER_S;
        double miss = fabs(round(ticks) / ticks - 1);
        if (beats == 1 || miss <= EXACT ||
            (miss < best && beats <= plan->beat_hz * LONGEST_INEXACT_RECORD_S)) {
            best = miss;
            plan->quantum_beats = beats;
            plan->quantum_ticks = (int)lround(ticks);
        }
    }
    if (best > EXACT)
        bv_edf_notice(plan,
                      _("EDF cannot state this sampling rate exactly: the saved one is off by "
                        "%.2g ms in an hour. No sample is changed."),
                      best * 3600e3);
}

/* The beat of the first sample at or after `time_s`: the one that holds it, or the next. */
static gint64 beat_at(const BvEdfPlan *plan, const BvSegment *segment, double time_s,
                      gboolean rounds_up)
{
    int most = 1;
    for (int row = 0; row < plan->n_rows; row++)
        most = MAX(most, bv_edf_beat_samples(plan, row));
    gint64 index = bv_segment_index(segment, plan->beat_hz * most, time_s);
    if (index % most != 0)
        bv_edf_notice(
            plan,
            _("The channels’ rates differ, so starts, ends and cuts are moved to steps of "
              "%g s."),
            1 / plan->beat_hz);
    return MIN((index + (rounds_up ? most - 1 : 0)) / most,
               bv_segment_length(segment, plan->beat_hz * most) / most);
}

static BvEdfPiece piece_of(const BvEdfPlan *plan, int segment, gint64 first, gint64 end)
{
    double start_s = plan->recording->segments[segment].start_s;
    return (BvEdfPiece){
        segment,
        first,
        end,
        {start_s + (double)first / plan->beat_hz, start_s + (double)end / plan->beat_hz}};
}

/* Intervals, too, begin with a double. */
static int compare_times(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static GArray *sorted_copy(const GArray *array, guint element_size)
{
    GArray *copy = g_array_new(FALSE, FALSE, element_size);
    if (array)
        g_array_append_vals(copy, array->data, array->len);
    g_array_sort(copy, compare_times);
    return copy;
}

/* The interval less its gaps and cuts. Both the interval and the cuts are rounded outwards. */
static GArray *find_pieces(const BvEdfPlan *plan)
{
    BvInterval interval = plan->request->interval;
    g_autoptr(GArray) cuts = sorted_copy(plan->request->cuts, sizeof(BvInterval));
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(BvEdfPiece));
    for (int s = bv_recording_segment_from(plan->recording, interval.from_s);
         s < plan->recording->n_segments && plan->recording->segments[s].start_s < interval.to_s;
         s++) {
        const BvSegment *segment = &plan->recording->segments[s];
        gint64 first = beat_at(plan, segment, interval.from_s, FALSE),
               end = beat_at(plan, segment, interval.to_s, TRUE);
        for (guint i = 0; i <= cuts->len; i++) {
            const BvInterval *cut = i < cuts->len ? &g_array_index(cuts, BvInterval, i) : NULL;
            gint64 stop = cut ? beat_at(plan, segment, cut->from_s, FALSE) : end,
                   resume = cut ? beat_at(plan, segment, cut->to_s, TRUE) : end;
            if (cut && resume <= stop)
                continue;
            BvEdfPiece piece = piece_of(plan, s, first, MIN(stop, end));
            if (piece.first < piece.end)
                g_array_append_val(pieces, piece);
            first = MAX(first, resume);
        }
    }
    return pieces;
}

static GArray *find_splits(const BvEdfPlan *plan)
{
    const BvEdfRequest *request = plan->request;
    GArray *splits = sorted_copy(request->split_times, sizeof(double));
    double from_s = MAX(request->interval.from_s, 0),
           to_s = MIN(request->interval.to_s, plan->recording->duration_s);
    for (int k = 1; request->split_every_s > 0 && k <= MOST_FILES; k++) {
        double time_s = from_s + k * request->split_every_s;
        if (time_s < to_s)
            g_array_append_val(splits, time_s);
    }
    g_array_sort(splits, compare_times);
    return splits;
}

static void add_piece(BvEdfPlan *plan, BvEdfPiece piece, gboolean starts_file)
{
    if (starts_file || plan->files->len == 0)
        g_ptr_array_add(plan->files, g_array_new(FALSE, FALSE, sizeof(BvEdfPiece)));
    GArray *file = plan->files->pdata[plan->files->len - 1];
    if (file->len > 0) {
        const BvEdfPiece *before = &g_array_index(file, BvEdfPiece, file->len - 1);
        piece.saved_s = before->saved_s + bv_interval_length(before->time);
    }
    g_array_append_val(file, piece);
    plan->all_beats += piece.end - piece.first;
}

static void share_out(BvEdfPlan *plan, const GArray *pieces, const GArray *splits)
{
    guint next = 0;
    gboolean starts_file = FALSE;
    for (guint i = 0; i < pieces->len; i++) {
        BvEdfPiece piece = g_array_index(pieces, BvEdfPiece, i);
        starts_file |= plan->request->joins == BV_JOINS_SPLIT;
        for (; next < splits->len && g_array_index(splits, double, next) < piece.time.to_s;
             next++) {
            gint64 at = beat_at(plan, &plan->recording->segments[piece.segment],
                                g_array_index(splits, double, next), TRUE);
            if (at > piece.first) {
                add_piece(plan, piece_of(plan, piece.segment, piece.first, at), starts_file);
                piece = piece_of(plan, piece.segment, at, piece.end);
            }
            starts_file = TRUE;
        }
        if (piece.first < piece.end) {
            add_piece(plan, piece, starts_file);
            starts_file = FALSE;
        }
    }
}

gboolean bv_edf_plan(BvEdfPlan *plan, GError **error)
{
    if (plan->n_rows == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The file holds annotations, but no signals"));
    if (!find_beat(plan))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("These channels’ rates fit no EDF record: save fewer channels, or CSV"));
    find_quantum(plan);
    g_autoptr(GArray) pieces = find_pieces(plan), splits = find_splits(plan);
    share_out(plan, pieces, splits);
    if (plan->files->len == 0)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("Nothing is left of that interval without its gaps and cuts"));
    return MAX(plan->files->len, splits->len + 1) <= MOST_FILES ||
           bv_fail(error, BV_ERROR_INPUT, _("That would be more than %d files"), MOST_FILES);
}
