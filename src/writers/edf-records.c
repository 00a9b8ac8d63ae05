/* One saved file, record by record. */
#include "base/error.h"
#include "writers/edf-plan.h"

#include <edflib.h>
#include <errno.h>
#include <unistd.h>

#define SAMPLES_IN_A_BLOCK 1e6
#define NOTE_TICKS_PER_S 10000
#define SHORTEST_RECORD_TICKS 100
#define LARGEST_RECORD_SAMPLES 4e6
#define HEADER_BYTES 256 /* of the fixed part, and of each signal's share */
/* MNE-Python knows this word for samples that were never acquired. */
#define PADDING_TEXT "BAD_ACQ_SKIP padding, no data"

G_LOCK_DEFINE_STATIC(edflib); /* its table of open files is shared */

typedef struct {
    BvEdfPlan *plan;
    const GArray *pieces;
    gint64 beats, n_records;
    int record_beats, record_ticks, note_signals;
    int *starts; /* of each row, and of the end, among one beat's samples */
    BvEdfScale *scales;
    int handle;
    int *record;
    int filled; /* beats */
} Sheet;

typedef gboolean (*TakeBlock)(Sheet *sheet, const BvTrace *traces, int beats, GError **error);

static int samples_of(const Sheet *sheet, int row)
{
    return sheet->starts[row + 1] - sheet->starts[row];
}

static gboolean cannot_write(GError **error)
{
    return bv_fail(error, BV_ERROR_OUTPUT, "%s",
                   errno ? g_strerror(errno) : _("the recording does not fit EDF+"));
}

static gboolean read_blocks(Sheet *sheet, TakeBlock take, GError **error)
{
    BvEdfPlan *plan = sheet->plan;
    const BvEdfRequest *request = plan->request;
    double recorded = (double)plan->recording->n_channels / plan->n_rows;
    int most = (int)MAX(SAMPLES_IN_A_BLOCK / sheet->starts[plan->n_rows] / MAX(recorded, 1), 1);
    for (guint i = 0; i < sheet->pieces->len; i++) {
        const BvEdfPiece *piece = &g_array_index(sheet->pieces, BvEdfPiece, i);
        double start_s = plan->recording->segments[piece->segment].start_s;
        for (gint64 first = piece->first; first < piece->end; first += most) {
            int beats = (int)MIN(most, piece->end - first);
            BvInterval block = {start_s + (double)first / plan->beat_hz,
                                start_s + (double)(first + beats) / plan->beat_hz};
            if (g_cancellable_set_error_if_cancelled(plan->cancellable, error))
                return FALSE;
            g_autoptr(GArray) traces =
                bv_processing_read(request->processing, request->montage, request->filters,
                                   piece->segment, block, error);
            if (!traces)
                return FALSE;
            for (int row = 0; row < plan->n_rows; row++)
                if (g_array_index(traces, BvTrace, row).count != beats * samples_of(sheet, row))
                    return bv_fail(
                        error, BV_ERROR_INPUT,
                        _("These channels’ rates fit no EDF record: save fewer channels, or CSV"));
            if (!take(sheet, (const BvTrace *)traces->data, beats, error))
                return FALSE;
            plan->beats_read += beats;
            if (request->progress)
                request->progress((double)plan->beats_read / (2.0 * (double)plan->all_beats),
                                  request->progress_data);
        }
    }
    return TRUE;
}

static gboolean widen_ranges(Sheet *sheet, const BvTrace *traces, int beats, GError **error)
{
    for (int row = 0; row < sheet->plan->n_rows; row++) {
        double low = sheet->scales[row].low, high = sheet->scales[row].high;
        for (int i = 0; i < traces[row].count; i++) {
            low = MIN(low, traces[row].samples[i]);
            high = MAX(high, traces[row].samples[i]);
        }
        sheet->scales[row] = (BvEdfScale){low, high};
    }
    return TRUE;
}

static gboolean find_scales(Sheet *sheet, GError **error)
{
    for (int row = 0; row < sheet->plan->n_rows; row++)
        sheet->scales[row] = (BvEdfScale){INFINITY, -INFINITY};
    gboolean good = read_blocks(sheet, widen_ranges, error);
    for (int row = 0; good && row < sheet->plan->n_rows; row++)
        good = bv_edf_scale(sheet->plan, row, sheet->scales[row].low, sheet->scales[row].high,
                            &sheet->scales[row], error);
    return good;
}

static int *digits_of(const Sheet *sheet, int row)
{
    return sheet->record + (gsize)sheet->starts[row] * sheet->record_beats;
}

static gboolean write_record(Sheet *sheet, GError **error)
{
    sheet->filled = 0;
    errno = 0;
    return edf_blockwrite_digital_samples(sheet->handle, sheet->record) == 0 || cannot_write(error);
}

static int bits_of(double value, const BvEdfScale *scale)
{
    int bits = (int)(llround(value) & scale->bit_mask);
    return bits > scale->digital_high ? bits + 2 * scale->digital_low : bits;
}

/* Rounds to the nearest digit, where EDFlib would round towards zero. */
static gboolean write_block(Sheet *sheet, const BvTrace *traces, int beats, GError **error)
{
    for (int done = 0; done < beats;) {
        int count = MIN(beats - done, sheet->record_beats - sheet->filled);
        for (int row = 0; row < sheet->plan->n_rows; row++) {
            BvEdfScale scale = sheet->scales[row];
            int each = samples_of(sheet, row),
                *digits = digits_of(sheet, row) + (gsize)sheet->filled * each;
            const double *samples = traces[row].samples + (gsize)done * each;
            double gain = 1 / (scale.unit * scale.step), offset = 0.5 - scale.low / scale.step;
            if (scale.bit_mask)
                for (int i = 0; i < count * each; i++)
                    digits[i] = bits_of(samples[i], &scale);
            else
                for (int i = 0; i < count * each; i++)
                    digits[i] = scale.digital_low + (int)(samples[i] * gain + offset);
        }
        done += count;
        sheet->filled += count;
        if (sheet->filled == sheet->record_beats && !write_record(sheet, error))
            return FALSE;
    }
    return TRUE;
}

/* The last value is held, which leaves no step for a filter to ring on. */
static gboolean pad_last_record(Sheet *sheet, GError **error)
{
    if (sheet->filled == 0)
        return TRUE;
    for (int row = 0; row < sheet->plan->n_rows; row++) {
        int each = samples_of(sheet, row), *digits = digits_of(sheet, row);
        for (int i = sheet->filled * each; i < sheet->record_beats * each; i++)
            digits[i] = digits[i - 1];
    }
    return write_record(sheet, error);
}

/* Readers divide samples by duration, and 335 / 0.67 is not quite 500 in binary. */
static gboolean gives_exact_rates(const Sheet *sheet, int quanta)
{
    const BvEdfPlan *plan = sheet->plan;
    double record_s = (double)quanta * plan->quantum_ticks / BV_EDF_TICKS_PER_S;
    for (int row = 0; row < plan->n_rows; row++)
        if (quanta * plan->quantum_beats * samples_of(sheet, row) / record_s !=
            BV_MONTAGE_ROW(plan->request->montage, row)->rate_hz)
            return FALSE;
    return TRUE;
}

/* Of records from a second down to a tenth, the longest that needs least padding; shorter ones
 * only where those cannot hold the annotations, of which each annotation signal takes one. */
static gboolean choose_record(Sheet *sheet, guint n_notes, GError **error)
{
    const BvEdfPlan *plan = sheet->plan;
    double quantum_samples = (double)plan->quantum_beats * sheet->starts[plan->n_rows];
    int most = (int)MAX(MIN((double)BV_EDF_TICKS_PER_S / plan->quantum_ticks,
                            LARGEST_RECORD_SAMPLES / quantum_samples),
                        1);
    gint64 least_cost = G_MAXINT64;
    for (int quanta = most; quanta * plan->quantum_ticks >= SHORTEST_RECORD_TICKS &&
                            (10 * quanta >= most || !sheet->n_records);
         quanta--) {
        int beats = quanta * plan->quantum_beats;
        gint64 n_records = (sheet->beats + beats - 1) / beats,
               padding = n_records * beats - sheet->beats;
        gint64 note_signals = MAX((n_notes + (padding > 0) + n_records - 1) / n_records, 1);
        gint64 cost = padding + (gives_exact_rates(sheet, quanta) ? 0 : G_MAXINT);
        if (cost < least_cost && note_signals <= BV_EDF_MOST_NOTE_SIGNALS) {
            least_cost = cost;
            sheet->n_records = n_records;
            sheet->record_beats = beats;
            sheet->record_ticks = quanta * plan->quantum_ticks;
            sheet->note_signals = (int)note_signals;
        }
    }
    return sheet->n_records > 0 ||
           bv_fail(error, BV_ERROR_INPUT, _("%u annotations are too many for so short a file"),
                   n_notes);
}

static double start_of(const Sheet *sheet)
{
    return g_array_index(sheet->pieces, BvEdfPiece, 0).time.from_s;
}

static gboolean describe(Sheet *sheet, const GArray *notes)
{
    const BvEdfPlan *plan = sheet->plan;
    int handle = sheet->handle;
    gboolean good = !edf_set_datarecord_duration(handle, sheet->record_ticks) &&
                    !edf_set_number_of_annotation_signals(handle, sheet->note_signals) &&
                    bv_edf_describe_file(plan, handle, start_of(sheet));
    for (int row = 0; good && row < plan->n_rows; row++)
        good =
            !edf_set_samplefrequency(handle, row, samples_of(sheet, row) * sheet->record_beats) &&
            bv_edf_describe_row(plan, handle, row, &sheet->scales[row]);
    /* In the file's own seconds, so that marks stay on their samples if its rate is not exact. */
    double ticks_per_s = NOTE_TICKS_PER_S * plan->beat_hz * plan->quantum_ticks /
                         plan->quantum_beats / BV_EDF_TICKS_PER_S;
    for (guint i = 0; good && i < notes->len; i++) {
        const BvAnnotation *note = &g_array_index(notes, BvAnnotation, i);
        gint64 duration = llround(note->duration_s * ticks_per_s);
        /* Its successor is not in Debian 12. */
        G_GNUC_BEGIN_IGNORE_DEPRECATIONS
            good = !edfwrite_annotation_utf8(handle, llround(note->onset_s * ticks_per_s),
                                             duration > 0 ? duration : -1, note->text);
        G_GNUC_END_IGNORE_DEPRECATIONS
    }
    return good;
}

/* EDFlib does not report every failed write, so the file must hold whole records, and enough. */
static gboolean is_whole(const Sheet *sheet, int descriptor)
{
    const BvEdfPlan *plan = sheet->plan;
    gint64 data = lseek(descriptor, 0, SEEK_END) -
                  (gint64)(1 + plan->n_rows + sheet->note_signals) * HEADER_BYTES;
    gint64 samples = (gint64)sheet->starts[plan->n_rows] * sheet->record_beats;
    return data % sheet->n_records == 0 && data / sheet->n_records > samples * (2 + plan->is_bdf);
}

static gboolean write_sheet(Sheet *sheet, const GArray *notes, const char *draft_path,
                            int descriptor, GError **error)
{
    const BvEdfPlan *plan = sheet->plan;
    errno = 0;
    G_LOCK(edflib);
    sheet->handle = edfopen_file_writeonly(
        draft_path, plan->is_bdf ? EDFLIB_FILETYPE_BDFPLUS : EDFLIB_FILETYPE_EDFPLUS, plan->n_rows);
    G_UNLOCK(edflib);
    if (sheet->handle < 0)
        return cannot_write(error);
    gboolean good = (describe(sheet, notes) || cannot_write(error)) &&
                    read_blocks(sheet, write_block, error) && pad_last_record(sheet, error);
    G_LOCK(edflib);
    gboolean is_closed = edfclose_file(sheet->handle) == 0;
    G_UNLOCK(edflib);
    return good && ((is_closed && is_whole(sheet, descriptor) &&
                     bv_edf_amend_header(plan, descriptor, start_of(sheet), sheet->record_ticks) &&
                     fsync(descriptor) == 0) ||
                    cannot_write(error));
}

gboolean bv_edf_write_file(BvEdfPlan *plan, const GArray *pieces, const char *draft_path,
                           int descriptor, GError **error)
{
    if (plan->n_rows > EDFLIB_MAXSIGNALS - BV_EDF_MOST_NOTE_SIGNALS)
        return bv_fail(error, BV_ERROR_INPUT, _("At most %d channels can be saved as EDF"),
                       EDFLIB_MAXSIGNALS - BV_EDF_MOST_NOTE_SIGNALS);
    g_autofree int *starts = g_new0(int, plan->n_rows + 1);
    g_autofree BvEdfScale *scales = g_new(BvEdfScale, plan->n_rows);
    Sheet sheet = {plan, pieces, .starts = starts, .scales = scales};
    for (int row = 0; row < plan->n_rows; row++)
        starts[row + 1] = starts[row] + bv_edf_beat_samples(plan, row);
    for (guint i = 0; i < pieces->len; i++)
        sheet.beats +=
            g_array_index(pieces, BvEdfPiece, i).end - g_array_index(pieces, BvEdfPiece, i).first;
    g_autoptr(GArray) notes = bv_edf_notes(plan, pieces);
    if (!choose_record(&sheet, notes->len, error) || !find_scales(&sheet, error))
        return FALSE;
    gint64 padding = sheet.n_records * sheet.record_beats - sheet.beats;
    if (padding > 0) {
        bv_annotations_add(notes, (double)sheet.beats / plan->beat_hz,
                           (double)padding / plan->beat_hz, PADDING_TEXT);
        bv_edf_notice(plan, "%s",
                      _("EDF holds whole records, so the last value is repeated to fill one; an "
                        "annotation marks that padding."));
    }
    g_autofree int *record = g_new(int, (gsize)starts[plan->n_rows] * sheet.record_beats);
    sheet.record = record;
    return write_sheet(&sheet, notes, draft_path, descriptor, error);
}
