#include "report/ongoing.h"

#include "base/error.h"
#include "notebook/mark-topics.h"
#include "signal/traces.h"

#define FEWEST_ELECTRODES 4
#define FEWEST_SECONDS 4
#define LOWEST_RATE_HZ 40
#define PIECE_SECONDS 10
#define MOST_PIECES 120
#define FEWEST_PIECES 12
#define MOST_SAMPLES 2e7
#define MIRROR_COSINE 0.985 /* 10° */

/* A second is spoilt where an electrode has much more slow or fast activity than in its quieter
 * seconds. Alpha counts as neither, so its waxing and waning spoils nothing. */
#define QUIET_SHARE 0.25
#define TIMES_QUIET 4.0
#define LEAST_SLOW_UV 50.0 /* peak to peak */
#define LEAST_FAST_UV 4.0  /* RMS */
#define FLAT_UV 0.5
#define ELECTRODES_PER_VOTE 40 /* one electrode of a dense cap does not spoil a second */

typedef struct {
    int segment;
    BvInterval interval;
} Piece;

typedef struct {
    BvOngoing *ongoing;
    BvFieldReader *reader;
    GArray *pieces; /* Piece */
    int second;     /* in samples */
    /* Electrodes × seconds, with PIECE_SECONDS columns for each piece. */
    BvMatrix *slow, *fast;
    gboolean *is_clean; /* for each of those columns */
} Survey;

/* Spread evenly over the recorded time, and none across a gap. */
static GArray *choose_pieces(BvOngoing *ongoing, double second_s)
{
    const BvWiring *wiring = ongoing->wiring;
    const BvRecording *recording = wiring->recording;
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Piece));
    double piece_s = PIECE_SECONDS * second_s;
    for (int s = 0; s < recording->n_segments; s++) {
        BvInterval part =
            bv_interval_overlap(ongoing->interval, bv_segment_interval(&recording->segments[s]));
        ongoing->recorded_s += bv_interval_length(part);
        for (int k = 0; part.from_s + k * piece_s + 1.999 * second_s <= part.to_s; k++) {
            double from_s = part.from_s + k * piece_s;
            Piece piece = {s, {from_s, MIN(from_s + piece_s, part.to_s)}};
            g_array_append_val(all, piece);
        }
    }
    double affordable = MOST_SAMPLES / (piece_s * wiring->rate_hz * wiring->n_electrodes);
    guint count = MIN(all->len, (guint)CLAMP(affordable, FEWEST_PIECES, MOST_PIECES));
    ongoing->is_sampled = count < all->len;
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    for (guint i = 0; i < count; i++)
        g_array_append_val(pieces, g_array_index(all, Piece, (gsize)i * all->len / count));
    return pieces;
}

static BvMatrix *read_piece(const Survey *survey, Piece piece, GError **error)
{
    g_autoptr(BvMatrix) block =
        bv_traces_read_matrix(survey->reader->potentials, survey->ongoing->filters, piece.segment,
                              piece.interval, NULL, error);
    return block && survey->reader->levelling ? bv_matrix_ab(survey->reader->levelling, block)
                                              : g_steal_pointer(&block);
}

/* The range of a second's means over eighths, which keep what is under about 4 Hz. */
static double slow_range(const double *samples, int count)
{
    double least = INFINITY, most = -INFINITY;
    for (int k = 0; k < 8; k++) {
        double mean = bv_mean(count / 8, samples + k * count / 8);
        least = MIN(least, mean);
        most = MAX(most, mean);
    }
    return most - least;
}

/* The RMS of the fourth difference over 10 ms, whose gain is 1 at 50 Hz and 0.01 at 10 Hz. */
static double fast_size(const double *samples, int count)
{
    gssize lag = MAX((count + 50) / 100, 1);
    double sum = 0;
    for (const double *x = samples + 2 * lag; x < samples + count - 2 * lag; x++) {
        double difference = (x[-2 * lag] + x[2 * lag] - 4 * (x[-lag] + x[lag]) + 6 * x[0]) / 16;
        sum += difference * difference;
    }
    return sqrt(sum / (double)(count - 4 * lag));
}

static gboolean survey_piece(Survey *survey, int index, GError **error)
{
    Piece piece = g_array_index(survey->pieces, Piece, index);
    g_autoptr(BvMatrix) block = read_piece(survey, piece, error);
    if (!block)
        return FALSE;
    gboolean is_whole =
        bv_traces_require_samples(survey->ongoing->wiring, piece.segment, piece.interval, NULL);
    for (int k = 0; k < MIN(block->cols / survey->second, PIECE_SECONDS); k++) {
        int column = index * PIECE_SECONDS + k, n_flat = 0;
        for (int e = 0; e < block->rows; e++) {
            const double *samples = &BV_AT(block, e, (gsize)k * survey->second);
            BV_AT(survey->slow, e, column) = slow_range(samples, survey->second);
            BV_AT(survey->fast, e, column) = fast_size(samples, survey->second);
            n_flat += BV_AT(survey->slow, e, column) + BV_AT(survey->fast, e, column) < FLAT_UV;
        }
        survey->is_clean[column] = is_whole && n_flat < block->rows;
        survey->ongoing->examined_s += survey->second / survey->ongoing->wiring->rate_hz;
    }
    return TRUE;
}

static void leave_out_marked(Survey *survey, const GPtrArray *marks)
{
    double second_s = survey->second / survey->ongoing->wiring->rate_hz;
    for (guint i = 0; marks && i < marks->len; i++) {
        const BvMark *mark = marks->pdata[i];
        gboolean is_accepted_wave = mark->found.by && mark->duration_s == 0;
        BvMarkTopic topic = is_accepted_wave ? BV_TOPIC_FINDING : bv_mark_topic(mark->text);
        if (topic != BV_TOPIC_SEIZURE && topic != BV_TOPIC_ARTEFACT)
            continue;
        for (int column = 0; column < survey->slow->cols; column++) {
            Piece piece = g_array_index(survey->pieces, Piece, column / PIECE_SECONDS);
            double from_s = piece.interval.from_s + column % PIECE_SECONDS * second_s;
            if (mark->onset_s < from_s + second_s && mark->onset_s + mark->duration_s >= from_s)
                survey->is_clean[column] = FALSE;
        }
    }
}

/* Adds a vote against each second in which an electrode's size is far above its quiet one. */
static void vote(const Survey *survey, const BvMatrix *sizes, double least, int *votes)
{
    g_autofree double *usable = g_new(double, sizes->cols);
    for (int e = 0; e < sizes->rows; e++) {
        int count = 0;
        for (int column = 0; column < sizes->cols; column++)
            if (survey->is_clean[column])
                usable[count++] = BV_AT(sizes, e, column);
        double most = MAX(TIMES_QUIET * bv_quantile(count, usable, QUIET_SHARE), least);
        for (int column = 0; column < sizes->cols; column++)
            votes[column] += BV_AT(sizes, e, column) > most;
    }
}

static void leave_out_artefacts(Survey *survey)
{
    g_autofree int *votes = g_new0(int, survey->slow->cols);
    vote(survey, survey->slow, LEAST_SLOW_UV, votes);
    vote(survey, survey->fast, LEAST_FAST_UV, votes);
    for (int column = 0; column < survey->slow->cols; column++)
        survey->is_clean[column] &= votes[column] <= survey->slow->rows / ELECTRODES_PER_VOTE;
}

/* Adds each run of two or more clean seconds to the spectra. */
static gboolean add_piece(Survey *survey, int index, GError **error)
{
    g_autoptr(BvMatrix) block =
        read_piece(survey, g_array_index(survey->pieces, Piece, index), error);
    const gboolean *is_clean = survey->is_clean + (gsize)index * PIECE_SECONDS;
    for (int end = 0, start = 0; block && end <= PIECE_SECONDS; end++) {
        if (end < PIECE_SECONDS && is_clean[end])
            continue;
        if (end - start >= 2) {
            g_autoptr(BvMatrix) run = bv_matrix_slice(block, 0, block->rows, start * survey->second,
                                                      (end - start) * survey->second);
            bv_welch_add(survey->ongoing->spectra, run);
            survey->ongoing->used_s += run->cols / survey->ongoing->wiring->rate_hz;
        }
        start = end + 1;
    }
    return block != NULL;
}

static gboolean fill_spectra(BvOngoing *ongoing, BvFieldReader *reader, const GPtrArray *marks,
                             const BvProgress *progress, GError **error)
{
    const BvWiring *wiring = ongoing->wiring;
    int second = ongoing->spectra->length / 2;
    g_autoptr(GArray) pieces = choose_pieces(ongoing, second / wiring->rate_hz);
    int count = (int)pieces->len;
    if (ongoing->recorded_s < FEWEST_SECONDS || count == 0)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The background needs at least %d s of unbroken EEG, and %s s was "
                         "recorded there"),
                       FEWEST_SECONDS, bv_text_amount(ongoing->recorded_s).text);
    g_autoptr(BvMatrix) slow = bv_matrix_new(wiring->n_electrodes, count * PIECE_SECONDS),
                        fast = bv_matrix_copy(slow);
    g_autofree gboolean *is_clean = g_new0(gboolean, slow->cols);
    Survey survey = {ongoing, reader, pieces, second, slow, fast, is_clean};
    for (int i = 0; i < count; i++)
        if (!survey_piece(&survey, i, error) || !bv_progress_step(progress, 0.4 * i / count, error))
            return FALSE;
    leave_out_marked(&survey, marks);
    leave_out_artefacts(&survey);
    for (int i = 0; i < count; i++)
        if (!add_piece(&survey, i, error) ||
            !bv_progress_step(progress, 0.4 + 0.6 * i / count, error))
            return FALSE;
    return round(ongoing->used_s) >= FEWEST_SECONDS ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The background needs at least %d s of clean EEG, and %.0f s is left without "
                     "artefacts, flat stretches and marked seizures"),
                   FEWEST_SECONDS, ongoing->used_s);
}

BvOngoing *bv_ongoing_measure(BvWiring *wiring, BvFilterSettings filters, BvInterval interval,
                              const GPtrArray *marks, const BvProgress *progress, GError **error)
{
    if (!bv_wiring_require(wiring, FEWEST_ELECTRODES, _("The background"), error))
        return NULL;
    if (wiring->rate_hz < LOWEST_RATE_HZ)
        return bv_refuse(error, _("The background needs a sampling rate of at least %d Hz"),
                         LOWEST_RATE_HZ);
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, error);
    g_autoptr(BvOngoing) ongoing = g_atomic_rc_box_new0(BvOngoing);
    ongoing->wiring = bv_wiring_ref(wiring);
    ongoing->filters = filters;
    ongoing->interval =
        bv_interval_overlap(interval, (BvInterval){0, wiring->recording->duration_s});
    ongoing->spectra = bv_welch_new(wiring->n_electrodes, wiring->rate_hz);
    if (!reader || !fill_spectra(ongoing, reader, marks, progress, error))
        return NULL;
    ongoing->rhythm = bv_posterior_rhythm_find(wiring, ongoing->spectra);
    return g_steal_pointer(&ongoing);
}

BvOngoing *bv_ongoing_ref(BvOngoing *ongoing)
{
    return g_atomic_rc_box_acquire(ongoing);
}

static void clear_ongoing(gpointer data)
{
    BvOngoing *ongoing = data;
    bv_wiring_unref(ongoing->wiring);
    bv_welch_free(ongoing->spectra);
}

void bv_ongoing_unref(BvOngoing *ongoing)
{
    g_atomic_rc_box_release_full(ongoing, clear_ongoing);
}

BvField *bv_ongoing_power(const BvOngoing *ongoing, BvBand band, GError **error)
{
    const BvWiring *wiring = ongoing->wiring;
    double step_hz = wiring->rate_hz / ongoing->spectra->length;
    if (band.low_hz >= wiring->rate_hz / 2)
        return bv_refuse(error, _("A recording at %g Hz holds nothing from %g Hz up"),
                         wiring->rate_hz, band.low_hz);
    if (ceil(band.low_hz / step_hz) * step_hz >= band.high_hz)
        return bv_refuse(error, _("A band must be at least 0.5 Hz wide"));
    BvField *field = g_malloc0(sizeof(BvField) + sizeof(double) * wiring->n_electrodes);
    field->request = (BvFieldRequest){
        .quantity = BV_QUANTITY_POWER, .interval = ongoing->interval, .band = band};
    field->is_estimate = wiring->n_groups > 1;
    field->count = wiring->n_electrodes;
    for (int e = 0; e < field->count; e++)
        field->values[e] = bv_welch_power(ongoing->spectra, e, band);
    return field;
}

/* The electrode nearest to another's mirror image; −1 if none is near. */
static int mirror_of(const BvWiring *wiring, int electrode)
{
    BvVec3 image = wiring->directions[electrode];
    image.x = -image.x;
    int nearest = -1;
    double best = MIRROR_COSINE;
    for (int e = 0; e < wiring->n_electrodes; e++) {
        double cosine = bv_vec3_dot(image, wiring->directions[e]);
        if (cosine > best) {
            best = cosine;
            nearest = e;
        }
    }
    return nearest;
}

GArray *bv_ongoing_compare_sides(const BvOngoing *ongoing, const BvField *power)
{
    const BvWiring *wiring = ongoing->wiring;
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(BvMirrorPair));
    for (int left = 0; !wiring->contacts && left < wiring->n_electrodes; left++) {
        int right = wiring->directions[left].x < -BV_MIDLINE_X ? mirror_of(wiring, left) : -1;
        if (right < 0 || right == left || mirror_of(wiring, right) != left)
            continue;
        double left_uv = sqrt(power->values[left]), right_uv = sqrt(power->values[right]);
        BvMirrorPair pair = {left, right,
                             100 * (left_uv - right_uv) / MAX(MAX(left_uv, right_uv), 1e-9)};
        g_array_append_val(pairs, pair);
    }
    return pairs;
}
