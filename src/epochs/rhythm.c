#include "epochs/rhythm.h"

#include "base/error.h"

/* These were chosen on 21 seizures of six patients, and on the minute before each. */
#define FASTEST_ON_SCALP_HZ 15.0 /* muscle makes peaks above this */
#define OVER_BEFORE 2.0          /* the time before counts so many times its power */
#define USUAL_SCORE 1.0          /* that background reaches */
#define SCORE_MARGIN 0.55        /* over that, in JUDGED_S */
#define ALONE_MARGIN 0.6         /* more, where the time before does not count */
#define CLICK_MARGIN 0.1         /* more, where the reader asked about one wave */
#define JUMP_COST 0.2            /* for each squared bin by which the peak moves in a step */
/* Any loud noise passes the time before, and has peaks by chance. This keeps it out. */
#define PEAKEDNESS_DISCOUNT 0.25

#define FASTEST_AT_CONTACTS_HZ 40.0
#define EYE_LEAK 0.1 /* about this share of a blink's power in the eyes' row reaches others */
#define MUSCLE_FROM_HZ 20.0
#define MUSCLE_TO_HZ 30.0
#define ALPHA_FROM_HZ 7.0
#define THETA_FROM_HZ 4.0
#define THETA_TO_HZ 9.0
#define BEFORE_S 120.0
#define LEAST_BEFORE_S 10.0
#define JUDGED_S 10.0
#define LEAST_RUN_FRAMES 6
#define NEAREST_FLANK 3 /* bins */
#define FARTHEST_FLANK 6
#define HIGHPASS_HZ 0.5
#define FLAT_UV2 1e-3
#define SCALP_ROWS 14
#define ROWS_MARGIN 0.15 /* for each e-fold more rows, among which chance finds more */
/* Generalised spike-and-wave is larger than this, and often somewhat uneven. */
#define LARGE_UV 150.0
#define LEAST_LARGE_ASYMMETRY 0.5
#define MIDLINE_OVER_SIDES 2.0

typedef struct {
    BvMontage *rows;
    GPtrArray *frames, *flanks; /* each rows × bins */
    GPtrArray *eyes;            /* for each frame, 1 × bins; NULL if no electrodes show them */
    BvMatrix *before;           /* rows × bins; zero if the time before does not count */
} Spectra;

static void clear_spectra(Spectra *spectra)
{
    bv_montage_unref(spectra->rows);
    g_clear_pointer(&spectra->frames, g_ptr_array_unref);
    g_clear_pointer(&spectra->flanks, g_ptr_array_unref);
    g_clear_pointer(&spectra->eyes, g_ptr_array_unref);
    bv_matrix_free(spectra->before);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Spectra, clear_spectra)

static int bin_of(double hz)
{
    return (int)lround(hz / BV_RHYTHM_BIN_HZ);
}

static double power_at(const GPtrArray *frames, int frame, int row, int bin)
{
    const BvMatrix *powers = frames->pdata[CLAMP(frame, 0, (int)frames->len - 1)];
    return BV_AT(powers, row, bin);
}

/* The geometric mean of the two flanks is what a sloping spectrum would have between them. */
static GPtrArray *flanks_of(const GPtrArray *frames)
{
    GPtrArray *flanks = g_ptr_array_new_with_free_func((GDestroyNotify)bv_matrix_free);
    for (int t = 0; t < (int)frames->len; t++) {
        const BvMatrix *own = frames->pdata[t];
        BvMatrix *flank = bv_matrix_new(own->rows, own->cols);
        for (int near = t - 1; near <= t + 1; near++) {
            const BvMatrix *powers = frames->pdata[CLAMP(near, 0, (int)frames->len - 1)];
            for (int row = 0; row < own->rows; row++)
                for (int b = NEAREST_FLANK + 1; b + FARTHEST_FLANK < own->cols; b++) {
                    int low = MAX(b - FARTHEST_FLANK, 1);
                    BV_AT(flank, row, b) +=
                        sqrt(bv_mean(b - NEAREST_FLANK + 1 - low, &BV_AT(powers, row, low)) *
                             bv_mean(FARTHEST_FLANK - NEAREST_FLANK + 1,
                                     &BV_AT(powers, row, b + NEAREST_FLANK))) /
                        3;
                }
        }
        g_ptr_array_add(flanks, flank);
    }
    return flanks;
}

/* The median, which the start of a seizure does not move. That of noise is ln 2 of its mean. */
static void take_usual(BvMatrix *usual, const GPtrArray *frames)
{
    g_autofree double *values = g_new0(double, frames->len);
    for (int row = 0; row < usual->rows; row++)
        for (int b = 0; b < usual->cols; b++) {
            for (guint t = 0; t < frames->len; t++)
                values[t] = power_at(frames, (int)t, row, b);
            double mean = bv_quantile((int)frames->len, values, 0.5) / G_LN2;
            for (int near = MAX(b - 1, 0); near <= MIN(b + 1, usual->cols - 1); near++)
                BV_AT(usual, row, near) += mean / 3;
        }
}

/* Sets `before` to the interval that was read, or to nothing if too little of it has any EEG. */
static gboolean read_before(Spectra *spectra, BvFramesRequest frames, BvInterval *before,
                            GCancellable *cancellable, GError **error)
{
    const BvRecording *recording = spectra->rows->wiring->recording;
    if (bv_interval_length(*before) > 0)
        frames.segment = bv_recording_segment_from(recording, before->from_s);
    else
        *before = (BvInterval){frames.interval.from_s - BEFORE_S, frames.interval.from_s};
    frames.interval =
        bv_interval_overlap(*before, bv_segment_interval(&recording->segments[frames.segment]));
    frames.step_s = BV_RHYTHM_FRAME_S / 2;
    g_autoptr(GPtrArray) read = bv_rhythm_spectra(spectra->rows, frames, cancellable, error);
    if (!read)
        return FALSE;
    for (guint t = read->len; t-- > 0;) {
        const BvMatrix *powers = read->pdata[t];
        if (bv_mean(powers->rows * powers->cols, powers->data) < FLAT_UV2)
            g_ptr_array_remove_index_fast(read, t);
    }
    gboolean is_enough = (read->len + 1) * frames.step_s >= LEAST_BEFORE_S;
    *before = is_enough ? frames.interval : (BvInterval){0};
    if (is_enough)
        take_usual(spectra->before, read);
    return TRUE;
}

/* The two largest of some values, which are not negative. */
typedef struct {
    double first, second;
} Largest;

static void offer(Largest *largest, double value)
{
    largest->second = MAX(largest->second, MIN(value, largest->first));
    largest->first = MAX(largest->first, value);
}

static double mean_of(Largest largest)
{
    return (largest.first + largest.second) / 2;
}

/* Tense muscle makes peaks of its own near 10 Hz. Its power is taken to be that at 20–30 Hz
 * at the fastest frequency that is sought, and to fall in proportion below that. */
static double muscle_at(const Spectra *spectra, int frame, int row, int bin)
{
    const BvMatrix *powers = spectra->frames->pdata[frame];
    int first = bin_of(MUSCLE_FROM_HZ), count = bin_of(MUSCLE_TO_HZ) - first;
    return spectra->rows->wiring->contacts
               ? 0
               : bv_mean(count, &BV_AT(powers, row, first)) * bin / bin_of(FASTEST_ON_SCALP_HZ);
}

static double score_at(const Spectra *spectra, int frame, int bin)
{
    Largest ratios = {0};
    double eyes = spectra->eyes ? EYE_LEAK * power_at(spectra->eyes, frame, 0, bin) : 0;
    for (int row = 0; row < spectra->before->rows; row++) {
        double background = fmax(power_at(spectra->flanks, frame, row, bin),
                                 OVER_BEFORE * BV_AT(spectra->before, row, bin));
        background = fmax(fmax(background, eyes), muscle_at(spectra, frame, row, bin));
        offer(&ratios, power_at(spectra->frames, frame, row, bin) / MAX(background, FLAT_UV2));
    }
    return (log1p(ratios.first) + log1p(ratios.second)) / 2;
}

static double peakedness_at(const Spectra *spectra, int frame, int bin)
{
    Largest ratios = {0};
    for (int row = 0; row < spectra->before->rows; row++)
        offer(&ratios, power_at(spectra->frames, frame, row, bin) /
                           fmax(power_at(spectra->flanks, frame, row, bin), FLAT_UV2));
    return (log1p(ratios.first) + log1p(ratios.second)) / 2;
}

/* Each frame's bin on the path with the highest score less the cost of its jumps (Viterbi). */
static int *follow_peak(const Spectra *spectra, double fastest_hz)
{
    int low = bin_of(BV_SLOWEST_RHYTHM_HZ), width = bin_of(fastest_hz) - low + 1,
        count = (int)spectra->frames->len;
    g_autoptr(BvMatrix) totals = bv_matrix_new(count + 1, width);
    g_autofree int *origins = g_new0(int, (gsize)count *width);
    g_autofree double *ways = g_new0(double, width);
    for (int t = 0; t < count; t++)
        for (int b = 0; b < width; b++) {
            for (int from = 0; from < width; from++)
                ways[from] = BV_AT(totals, t, from) - JUMP_COST * (b - from) * (b - from);
            int best = origins[t * width + b] = bv_index_of_largest(width, ways);
            BV_AT(totals, t + 1, b) = ways[best] + score_at(spectra, t, low + b);
        }
    int *path = g_new0(int, count);
    for (int t = count - 1, b = bv_index_of_largest(width, BV_ROW(totals, count)); t >= 0; t--) {
        path[t] = low + b;
        b = origins[t * width + b];
    }
    return path;
}

static double rise_with_theta(const Spectra *spectra, int frame, int row, int bin)
{
    double sum = 0;
    for (int b = 0; b < spectra->before->cols; b++)
        if (abs(b - bin) <= 1 || (b >= bin_of(THETA_FROM_HZ) && b <= bin_of(THETA_TO_HZ)))
            sum +=
                MAX(power_at(spectra->frames, frame, row, b) - BV_AT(spectra->before, row, b), 0);
    return sum;
}

static BvRhythmFrame measure_frame(const Spectra *spectra, int t, int bin)
{
    Largest at_peak[BV_SIDE_RIGHT + 1] = {{0}}, with_theta[BV_SIDE_RIGHT + 1] = {{0}};
    const BvMatrix *powers = spectra->frames->pdata[t];
    double most = 0;
    int leading = 0;
    for (int row = 0; row < powers->rows; row++) {
        BvSide side = BV_MONTAGE_ROW(spectra->rows, row)->side;
        double excess = BV_AT(powers, row, bin) - fmax(power_at(spectra->flanks, t, row, bin),
                                                       BV_AT(spectra->before, row, bin));
        offer(&at_peak[side], excess);
        offer(&with_theta[side], rise_with_theta(spectra, t, row, bin));
        leading = excess > most ? row : leading;
        most = MAX(most, excess);
    }
    const double *peak = &BV_AT(powers, leading, bin);
    double power = MAX(peak[-1] + peak[0] + peak[1], G_MINFLOAT);
    BvRhythmFrame frame = {.hz = (bin + (peak[1] - peak[-1]) / power) * BV_RHYTHM_BIN_HZ,
                           .size_uv = 2 * sqrt(power),
                           .score = score_at(spectra, t, bin),
                           .peakedness = peakedness_at(spectra, t, bin)};
    for (int side = 0; side <= BV_SIDE_RIGHT; side++) {
        frame.at_peak[side] = mean_of(at_peak[side]);
        frame.with_theta[side] = mean_of(with_theta[side]);
    }
    return frame;
}

static double mean_score(const BvRhythm *rhythm, int first, int end)
{
    double scores = 0, peaks = 0;
    first = MAX(first, 0);
    end = MIN(end, rhythm->count);
    for (int t = first; t < end; t++) {
        scores += rhythm->frames[t].score;
        peaks += rhythm->frames[t].peakedness - PEAKEDNESS_DISCOUNT;
    }
    return MIN(scores, peaks) / MAX(end - first, 1);
}

static int count_judged(const BvRhythm *rhythm)
{
    return MIN(rhythm->count, (int)((JUDGED_S - BV_RHYTHM_FRAME_S) / BV_RHYTHM_STEP_S) + 1);
}

/* Its first frame. */
static int clearest_stretch(const BvRhythm *rhythm)
{
    int length = count_judged(rhythm), best = 0;
    for (int t = 1; t + length <= rhythm->count; t++)
        if (mean_score(rhythm, t, t + length) > mean_score(rhythm, best, best + length))
            best = t;
    return best;
}

/* The mean score of background scatters more about `usual` over fewer frames. */
static gboolean exceeds(const BvRhythm *rhythm, int first, int end, double usual)
{
    double length_s = BV_RHYTHM_FRAME_S + (end - first - 1) * BV_RHYTHM_STEP_S;
    return mean_score(rhythm, first, end) >=
           usual + SCORE_MARGIN * sqrt(MAX(JUDGED_S / length_s, 1));
}

/* Marks the runs of frames that keep above the background. FALSE if there is none. */
static gboolean mark_runs(BvRhythm *rhythm, double usual)
{
    double least = usual + SCORE_MARGIN;
    gboolean has_run = FALSE;
    for (int first = 0, end = 0; first < rhythm->count; first = ++end) {
        while (end < rhythm->count && mean_score(rhythm, end - 2, end + 3) >= least)
            end++;
        int last = end - 1; /* the mean reaches past the run on both sides */
        while (first <= last && rhythm->frames[first].score < least)
            first++;
        while (first <= last && rhythm->frames[last].score < least)
            last--;
        if (last + 1 - first < LEAST_RUN_FRAMES || !exceeds(rhythm, first, last + 1, usual))
            continue;
        for (int t = first; t <= last; t++)
            has_run = rhythm->frames[t].is_present = TRUE;
    }
    return has_run;
}

/* Of the member of its frames that `in_first` points to in the first one. */
static double median_of(const BvRhythm *rhythm, const double *in_first)
{
    gssize offset = (const char *)in_first - (const char *)rhythm->frames;
    g_autofree double *values = g_new0(double, rhythm->count);
    int count = 0;
    for (int t = 0; t < rhythm->count; t++)
        if (rhythm->frames[t].is_present || !rhythm->stands_out)
            values[count++] = G_STRUCT_MEMBER(double, &rhythm->frames[t], offset);
    return bv_quantile(count, values, 0.5);
}

static double asymmetry_of(const BvRhythm *rhythm, const double *sides_in_first)
{
    double left = median_of(rhythm, &sides_in_first[BV_SIDE_LEFT]),
           right = median_of(rhythm, &sides_in_first[BV_SIDE_RIGHT]);
    return (right - left) / MAX(right + left, G_MINFLOAT);
}

/* The other side may have a stronger rhythm at another frequency, so theta must agree. */
static void sum_up(BvRhythm *rhythm)
{
    const BvRhythmFrame *first = rhythm->frames;
    int clearest = clearest_stretch(rhythm);
    rhythm->prominence = expm1(mean_score(rhythm, clearest, clearest + count_judged(rhythm)));
    rhythm->hz = median_of(rhythm, &first->hz);
    rhythm->size_uv = median_of(rhythm, &first->size_uv);
    rhythm->asymmetry = rhythm->has_sides ? asymmetry_of(rhythm, first->at_peak) : NAN;
    rhythm->side = BV_SIDE_NONE;
    if (!rhythm->stands_out || !rhythm->has_sides)
        return;
    double lateral = fmax(median_of(rhythm, &first->at_peak[BV_SIDE_LEFT]),
                          median_of(rhythm, &first->at_peak[BV_SIDE_RIGHT]));
    double least = rhythm->size_uv > LARGE_UV ? LEAST_LARGE_ASYMMETRY : BV_LEAST_ASYMMETRY;
    if (fabs(rhythm->asymmetry) >= least &&
        rhythm->asymmetry * asymmetry_of(rhythm, first->with_theta) > 0)
        rhythm->side = rhythm->asymmetry < 0 ? BV_SIDE_LEFT : BV_SIDE_RIGHT;
    else if (median_of(rhythm, &first->at_peak[BV_SIDE_MIDLINE]) > MIDLINE_OVER_SIDES * lateral)
        rhythm->side = BV_SIDE_MIDLINE;
}

static gsize size_for(int count)
{
    return sizeof(BvRhythm) + sizeof(BvRhythmFrame) * MAX(count, 1);
}

/* `margin` is added to the score that a rhythm needs. */
static BvRhythm *search(const Spectra *spectra, BvInterval interval, double fastest_hz,
                        double margin)
{
    g_autofree int *path = follow_peak(spectra, fastest_hz);
    BvRhythm *rhythm = g_malloc0(size_for((int)spectra->frames->len));
    rhythm->interval = interval;
    rhythm->fastest_hz = fastest_hz;
    rhythm->has_sides = BV_MONTAGE_ROW(spectra->rows, 0)->side != BV_SIDE_NONE;
    rhythm->count = (int)spectra->frames->len;
    for (int t = 0; t < rhythm->count; t++) {
        rhythm->frames[t] = measure_frame(spectra, t, path[t]);
        /* A path through noise must jump about. */
        double cost = JUMP_COST * pow(path[t] - path[MAX(t - 1, 0)], 2);
        rhythm->frames[t].score -= cost;
        rhythm->frames[t].peakedness -= cost;
        rhythm->frames[t].time_s = interval.from_s + BV_RHYTHM_FRAME_S / 2 + t * BV_RHYTHM_STEP_S;
    }
    double usual = USUAL_SCORE + margin +
                   ROWS_MARGIN * log(MAX((double)spectra->before->rows / SCALP_ROWS, 1));
    int first = clearest_stretch(rhythm), end = first + count_judged(rhythm);
    rhythm->stands_out = exceeds(rhythm, first, end, usual);
    if (rhythm->stands_out && !mark_runs(rhythm, usual))
        for (int t = first; t < end; t++)
            rhythm->frames[t].is_present = TRUE;
    sum_up(rhythm);
    return rhythm;
}

/* A seizure can outlast the time before, so a strong rhythm that is slower than alpha counts even
 * if it was there already. */
static BvRhythm *search_against_before(Spectra *spectra, BvRhythmRequest request, double fastest_hz)
{
    if (bv_interval_length(request.before) == 0)
        return search(spectra, request.interval, fastest_hz,
                      request.must_be_new ? INFINITY : ALONE_MARGIN);
    g_autoptr(BvRhythm) fresh =
        search(spectra, request.interval, fastest_hz, request.must_be_new ? CLICK_MARGIN : 0);
    if (fresh->stands_out || request.must_be_new)
        return g_steal_pointer(&fresh);
    for (int row = 0; row < spectra->before->rows; row++)
        bv_matrix_scale_row(spectra->before, row, 0);
    g_autoptr(BvRhythm) lasting = search(spectra, request.interval, ALPHA_FROM_HZ, ALONE_MARGIN);
    lasting->was_there_before = TRUE;
    return lasting->stands_out && lasting->hz < ALPHA_FROM_HZ ? g_steal_pointer(&lasting)
                                                              : g_steal_pointer(&fresh);
}

BvRhythm *bv_rhythm_find(BvWiring *wiring, BvRhythmRequest request, GCancellable *cancellable,
                         GError **error)
{
    double fastest_hz = wiring->contacts ? FASTEST_AT_CONTACTS_HZ : FASTEST_ON_SCALP_HZ;
    /* A higher cut-off would lower the flank of the slowest frequencies, and make peaks of them. */
    request.filters.highpass_hz = HIGHPASS_HZ;
    request.filters.style = BV_FILTER_ZERO_PHASE;
    BvFramesRequest frames = {
        request.filters,
        bv_recording_segment_from(wiring->recording, request.interval.from_s + BV_RHYTHM_STEP_S),
        request.interval, BV_RHYTHM_STEP_S,
        bin_of(fmax(fastest_hz, MUSCLE_TO_HZ)) + FARTHEST_FLANK + 1};
    g_auto(Spectra) spectra = {bv_rhythm_rows(wiring)};
    if (spectra.rows->rows->len == 0)
        return bv_refuse(error, _("No two electrodes are joined by the recorded channels"));
    spectra.frames = bv_rhythm_spectra(spectra.rows, frames, cancellable, error);
    if (!spectra.frames)
        return NULL;
    g_autoptr(BvMontage) eyes = bv_rhythm_eye_row(wiring);
    spectra.eyes = eyes ? bv_rhythm_spectra(eyes, frames, cancellable, error) : NULL;
    if (eyes && !spectra.eyes)
        return NULL;
    spectra.flanks = flanks_of(spectra.frames);
    spectra.before = bv_matrix_new((int)spectra.rows->rows->len, frames.n_bins);
    if (request.must_be_new) { /* the time before can only lower a score, and is slow to read */
        g_autoptr(BvRhythm) alone = search(&spectra, request.interval, fastest_hz, 0);
        if (!alone->stands_out)
            return g_steal_pointer(&alone);
    }
    if (!read_before(&spectra, frames, &request.before, cancellable, error))
        return NULL;
    BvRhythm *rhythm = search_against_before(&spectra, request, fastest_hz);
    rhythm->before = request.before;
    return rhythm;
}

BvRhythm *bv_rhythm_copy(const BvRhythm *rhythm)
{
    return rhythm ? g_memdup2(rhythm, size_for(rhythm->count)) : NULL;
}

BvRhythm *bv_rhythm_part(const BvRhythm *whole, BvInterval interval)
{
    const BvRhythmFrame *first = bv_rhythm_frame_at(whole, interval.from_s),
                        *last = bv_rhythm_frame_at(whole, interval.to_s);
    int count = (int)(last - first) + 1, n_present = 0;
    BvRhythm *part = g_malloc0(size_for(count));
    *part = *whole;
    part->interval = interval;
    part->count = count;
    for (int t = 0; t < count; t++) {
        part->frames[t] = first[t];
        n_present += first[t].is_present;
    }
    part->stands_out = n_present >= MIN(LEAST_RUN_FRAMES, (count + 1) / 2);
    sum_up(part);
    return part;
}

const BvRhythmFrame *bv_rhythm_frame_at(const BvRhythm *rhythm, double time_s)
{
    double index = round((time_s - rhythm->frames[0].time_s) / BV_RHYTHM_STEP_S);
    return &rhythm->frames[(int)CLAMP(index, 0, rhythm->count - 1)];
}

double bv_rhythm_asymmetry_at(const BvRhythm *rhythm, int frame)
{
    if (!rhythm->has_sides || !rhythm->frames[frame].is_present)
        return NAN;
    g_autoptr(BvRhythm) near = bv_rhythm_part(
        rhythm, bv_interval_around(rhythm->frames[frame].time_s, BV_RHYTHM_FRAME_S / 2));
    return near->asymmetry;
}

BvInterval bv_rhythm_span(const BvRhythm *rhythm)
{
    BvInterval span = {INFINITY, -INFINITY};
    for (int t = 0; t < rhythm->count; t++)
        if (rhythm->frames[t].is_present)
            span =
                (BvInterval){MIN(span.from_s, rhythm->frames[t].time_s), rhythm->frames[t].time_s};
    return rhythm->stands_out ? span : (BvInterval){0};
}
