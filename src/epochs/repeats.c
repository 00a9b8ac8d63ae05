/* The wave is a template in space and time, which is slid along the signals. The matches are
 * averaged, and the search is made again with that average. The constants were tuned on the
 * periodic discharges of nine patients, and on those transplanted into twelve healthy adults. */
#include "epochs/repeats.h"

#include "base/parallel.h"
#include "epochs/matched-filter.h"

#include <math.h>

#define TEMPLATE_REACH_S 0.1
#define TEMPLATE_RANK 3
#define ROUNDS 3
#define LEAST_APART_S 0.2
#define LEAST_SIZE 0.35 /* of the wave's */
#define FEW 8           /* so few are mostly a template's match with its own noise */
#define STANDS_OUT 3.5
#define RUN_COSINE 0.65
#define MOST_ECHO 0.3
#define LEAST_LIKENESS 0.6
#define NEIGHBOURS_S 0.6
#define MEDIAN_MAGNITUDE 0.6745 /* of a normal variable, in standard deviations */
#define MOST_SHIFT_S 0.04
#define MARK_ERROR_S 0.006
#define LOADING 0.01
#define BEFORE_S 0.3
#define AFTER_S 0.5
#define MOST_VARIATION 0.2

/* A plain wave is found best as it stands, because whitening shows how its repeats differ. A faint
 * one needs the background's rhythms and strong fields turned down. Both are tried. */
typedef struct {
    double spatial, spectral; /* powers of the background's density that divide the signals */
    double fine_s, broad_s;   /* a band-pass: the difference of two Gaussian means */
} View;

enum { PLAIN, WHITENED, N_VIEWS };
static const View views[N_VIEWS] = {{0.25, 0, 0.006, 0.05}, {0.35, 0.35, 0.009, 0.2}};

/* A match needs a cosine over `cosine`. Or it needs a score, in standard deviations of the
 * background's, over `score`, with `excess_cosine` once the background's energy is set aside. */
typedef struct {
    double cosine, score, excess_cosine;
} Threshold;

static const Threshold first_threshold = {0.45, 3, 0.55}, later_threshold = {0.55, 3.5, 0.7},
                       threshold_for_few = {0.65, 5, 0.75};

typedef struct {
    const BvBandModel *model;
    const BvMatrix *spectrum;
    const BvBackground *background;
    const GArray *given;
    BvMatrix *weights[N_VIEWS][BV_MOST_BANDS];
    BvMatrix *signals[N_VIEWS];
    GArray *found[N_VIEWS];
} Search;

static void make_weights(int k, gpointer data)
{
    Search *search = data;
    int rank = search->spectrum->rows / 2;
    g_autoptr(BvMatrix) real = bv_matrix_slice(search->model->bands[k].density, 0, rank, 0, rank);
    g_autofree double *values = g_new0(double, rank);
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(real, values);
    double level = bv_mean(rank, values);
    for (int v = 0; v < N_VIEWS; v++) {
        g_autoptr(BvMatrix) scaled = bv_matrix_copy(vectors);
        for (int i = 0; i < rank; i++)
            bv_matrix_scale_row(scaled, i,
                                pow(values[i] / level + LOADING, -views[v].spatial) *
                                    pow(level, -views[v].spectral));
        g_autoptr(BvMatrix) weights = bv_matrix_atb(vectors, scaled);
        search->weights[v][k] = bv_complex_form(weights, NULL);
    }
}

static void make_view(int v, gpointer data)
{
    Search *search = data;
    const BvTimebase *timebase = search->background->timebase;
    g_autoptr(BvMatrix) filtered =
        bv_bands_filter(search->model, search->weights[v], search->spectrum);
    g_autofree double *gains = g_new0(double, filtered->cols);
    for (int i = 0; i < filtered->cols; i++)
        gains[i] = bv_peak_spectrum(views[v].fine_s, i * search->model->bin_hz) -
                   bv_peak_spectrum(views[v].broad_s, i * search->model->bin_hz);
    search->signals[v] =
        bv_spectrum_synthesise(filtered, gains, timebase->n_blocks * timebase->block_length);
}

/* 1 in the middle, and a half cosine over `edge` of the way in from each end. */
static double taper_at(int i, int count, double edge)
{
    double inside = MIN(i + 1, count - i) / (edge * (count + 1));
    return inside < 1 ? (1 - cos(G_PI * inside)) / 2 : 1;
}

/* The waves' average, tapered and cut to its few components that stand above the rest. */
typedef struct {
    BvMatrix *fields; /* components × rank, orthonormal */
    BvMatrix *shapes; /* components × samples, tapered twice */
    BvMatrix *taper;
    double energy;
} Template;

static void clear_template(Template *template)
{
    bv_matrix_free(template->fields);
    bv_matrix_free(template->shapes);
    bv_matrix_free(template->taper);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Template, clear_template)

static Template template_of(const BvTimebase *timebase, const BvMatrix *signals,
                            const GArray *waves)
{
    int reach = bv_timebase_count(timebase, TEMPLATE_REACH_S),
        count = MIN(TEMPLATE_RANK, signals->rows - 1);
    g_autoptr(BvMatrix) mean =
        bv_columns_average(signals, (const int *)waves->data, (int)waves->len, reach, reach);
    Template template = {.taper = bv_matrix_new(1, mean->cols)};
    for (int i = 0; i < mean->cols; i++) {
        template.taper->data[i] = taper_at(i, mean->cols, 0.3);
        for (int row = 0; row < mean->rows; row++)
            BV_AT(mean, row, i) *= sqrt(template.taper->data[i]);
    }
    g_autofree double *values = g_new0(double, mean->rows);
    g_autoptr(BvMatrix) products = bv_matrix_aat(mean, 1),
                        vectors = bv_matrix_eigen(products, values);
    template.fields = bv_matrix_slice(vectors, 0, count, 0, vectors->cols);
    template.shapes = bv_matrix_ab(template.fields, mean);
    for (int k = 0; k < count; k++) {
        double excess = MAX(values[k] - values[count], 0);
        template.energy += excess;
        for (int i = 0; i < mean->cols; i++)
            BV_AT(template.shapes, k, i) *=
                sqrt(template.taper->data[i] * excess / MAX(values[k], G_MINFLOAT));
    }
    return template;
}

/* 1 × columns: the sum over rows of each signal's product with its shape, centred on the column. */
static BvMatrix *slide(const BvMatrix *signals, const BvMatrix *shapes)
{
    BvMatrix *sums = bv_matrix_new(1, signals->cols);
    for (int row = 0; row < signals->rows; row++)
        for (int i = 0; i < shapes->cols; i++)
            bv_axpy(signals->cols - shapes->cols + 1, BV_AT(shapes, row, i),
                    &BV_AT(signals, row, i), sums->data + shapes->cols / 2);
    return sums;
}

static gboolean is_recorded(const BvBackground *background, int column)
{
    const BvPiece *piece = bv_timebase_piece(background->timebase, column);
    return column >= piece->first && column < piece->first + piece->count &&
           background->uses[column / background->timebase->block_length] != BV_USE_FLAT;
}

static double median_magnitude(const BvBackground *background, const BvMatrix *values)
{
    int step = MAX(background->timebase->block_length / 8, 1), count = 0;
    g_autofree double *sample = g_new0(double, values->cols / step + 1);
    for (int i = 0; i < values->cols; i += step)
        if (is_recorded(background, i))
            sample[count++] = fabs(values->data[i]);
    return bv_quantile(count, sample, 0.5);
}

static gboolean is_peak(const BvMatrix *values, int column, int reach)
{
    for (int lag = 1; lag <= reach; lag++)
        if (values->data[column - lag] >= values->data[column] ||
            values->data[column + lag] > values->data[column])
            return FALSE;
    return TRUE;
}

static gboolean is_near_any(const GArray *waves, int column, int reach)
{
    for (guint i = 0; i < waves->len; i++)
        if (ABS(g_array_index(waves, int, i) - column) < reach)
            return TRUE;
    return FALSE;
}

/* The given waves, then the matches of the average of `waves`. */
static GArray *match(const Search *search, const BvMatrix *signals, const GArray *waves,
                     Threshold threshold)
{
    const BvBackground *background = search->background;
    g_auto(Template) template = template_of(background->timebase, signals, waves);
    g_autoptr(BvMatrix) along = bv_matrix_ab(template.fields, signals),
                        overlaps = slide(along, template.shapes);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(signals),
                        energies = slide(powers, template.taper);
    double deviation = median_magnitude(background, overlaps) / MEDIAN_MAGNITUDE,
           usual = median_magnitude(background, energies);
    g_autoptr(BvMatrix) own = bv_columns_average(overlaps, (const int *)search->given->data,
                                                 (int)search->given->len, 0, 0);
    double least = LEAST_SIZE * CLAMP(own->data[0], 0, template.energy);
    int apart = bv_timebase_count(background->timebase, LEAST_APART_S);
    GArray *found = g_array_copy((GArray *)search->given);
    for (int i = apart; i < overlaps->cols - apart; i++) {
        double overlap = overlaps->data[i], energy = energies->data[i];
        if (overlap > least && is_peak(overlaps, i, apart) && is_recorded(background, i) &&
            !is_near_any(search->given, i, apart) &&
            (overlap > threshold.cosine * sqrt(template.energy * energy) ||
             (overlap > threshold.score * deviation &&
              overlap > threshold.excess_cosine * sqrt(template.energy * MAX(energy - usual, 0)))))
            g_array_append_val(found, i);
    }
    return found;
}

static void search_view(int v, gpointer data)
{
    Search *search = data;
    const GArray *given = search->given;
    GArray *waves = match(search, search->signals[v], given, first_threshold);
    for (int round = 1; round < ROUNDS && waves->len > given->len; round++) {
        g_autoptr(GArray) before = waves;
        waves = match(search, search->signals[v], before, later_threshold);
    }
    if (waves->len > given->len && waves->len <= given->len + FEW) {
        g_array_unref(waves);
        waves = match(search, search->signals[v], given, threshold_for_few);
    }
    search->found[v] = waves;
}

/* Each wave of a rhythm matches the others too. But a discharge stands above the moments around it
 * in its own field: this is by how many standard deviations, for the median wave. */
static double prominence_of(const BvTimebase *timebase, const BvMatrix *signals,
                            const GArray *waves)
{
    g_auto(Template) template = template_of(timebase, signals, waves);
    g_autoptr(BvMatrix) along = bv_matrix_ab(template.fields, signals);
    int own = template.taper->cols / 2, reach = bv_timebase_count(timebase, NEIGHBOURS_S),
        side = reach - own, peak = bv_timebase_count(timebase, MOST_SHIFT_S);
    g_autofree double *ratios = g_new0(double, waves->len), *around = g_new0(double, 2 * reach);
    for (guint k = 0; k < waves->len; k++) {
        const double *middle = along->data + g_array_index(waves, int, k);
        for (int i = 0; i < side; i++) {
            around[i] = fabs(middle[-own - 1 - i]);
            around[side + i] = fabs(middle[own + 1 + i]);
        }
        double deviation = bv_quantile(2 * side, around, 0.5) / MEDIAN_MAGNITUDE;
        for (int i = -peak; i <= peak; i++)
            ratios[k] = MAX(ratios[k], fabs(middle[i]) / MAX(deviation, G_MINFLOAT));
    }
    return bv_quantile((int)waves->len, ratios, 0.5);
}

/* Whether the waves are so alike that they repeat even if they run on without a pause, as 3 Hz
 * spike-and-wave does. An alpha or theta rhythm is told by matching itself again within a
 * template's length. */
static gboolean is_slow_run(const BvTimebase *timebase, const BvMatrix *signals,
                            const GArray *waves)
{
    g_auto(Template) template = template_of(timebase, signals, waves);
    g_autoptr(BvMatrix) along = bv_matrix_ab(template.fields, signals),
                        overlaps = slide(along, template.shapes);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(signals),
                        energies = slide(powers, template.taper);
    g_autofree double *cosines = g_new0(double, waves->len);
    for (guint k = 0; k < waves->len; k++) {
        int column = g_array_index(waves, int, k);
        cosines[k] =
            overlaps->data[column] / sqrt(template.energy * energies->data[column] + G_MINFLOAT);
    }
    g_autoptr(BvMatrix) after =
        bv_columns_average(overlaps, (const int *)waves->data, (int)waves->len, 0,
                           bv_timebase_count(timebase, LEAST_APART_S));
    int trough = 1;
    while (trough < after->cols - 1 && after->data[trough + 1] < after->data[trough])
        trough++;
    double echo =
        after->data[trough + bv_index_of_largest(after->cols - trough, after->data + trough)];
    return waves->len > BV_FEWEST_REGULAR &&
           bv_quantile((int)waves->len, cosines, 0.5) > RUN_COSINE &&
           echo < MOST_ECHO * after->data[0];
}

/* The cosine between the given waves and the average of the others. */
static double likeness_to_repeats(const Search *search, const BvMatrix *signals,
                                  const GArray *waves)
{
    int reach = bv_timebase_count(search->background->timebase, MOST_SHIFT_S),
        n_given = (int)search->given->len;
    const int *columns = (const int *)waves->data;
    g_autoptr(BvMatrix) own = bv_columns_average(signals, columns, n_given, reach, reach),
                        others = bv_columns_average(signals, columns + n_given,
                                                    (int)waves->len - n_given, reach, reach);
    int size = own->rows * own->cols;
    return bv_dot(size, own->data, others->data) /
           sqrt(bv_dot(size, own->data, own->data) * bv_dot(size, others->data, others->data) +
                G_MINFLOAT);
}

static gboolean are_repeats(const Search *search, const GArray *waves)
{
    const BvTimebase *timebase = search->background->timebase;
    const BvMatrix *plain = search->signals[PLAIN], *whitened = search->signals[WHITENED];
    if (prominence_of(timebase, whitened, waves) > STANDS_OUT ||
        prominence_of(timebase, plain, waves) > STANDS_OUT)
        return TRUE;
    /* A faint spike that rides on a slow rhythm is no wave of that rhythm. */
    return is_slow_run(timebase, plain, waves) &&
           likeness_to_repeats(search, whitened, waves) > LEAST_LIKENESS;
}

/* Each wave moves to where it is most like the others, if that is worth the move. */
static void align(const BvBackground *background, const BvMatrix *signals, GArray *waves)
{
    const BvTimebase *timebase = background->timebase;
    g_autoptr(GArray) marked = g_array_copy(waves);
    int reach = bv_timebase_count(timebase, MOST_SHIFT_S);
    for (int round = 0; round < ROUNDS; round++) {
        g_auto(Template) template = template_of(timebase, signals, waves);
        g_autoptr(BvMatrix) along = bv_matrix_ab(template.fields, signals),
                            overlaps = slide(along, template.shapes);
        double deviation = median_magnitude(background, overlaps) / MEDIAN_MAGNITUDE;
        for (guint k = 0; k < waves->len; k++) {
            int column = g_array_index(marked, int, k);
            double best = -INFINITY;
            for (int i = column - reach; i <= column + reach; i++) {
                /* A log likelihood, less the cost of the move. */
                double score =
                    overlaps->data[i] * template.energy / MAX(deviation * deviation, G_MINFLOAT) -
                    2 * ABS(i - column) / (MARK_ERROR_S * timebase->rate_hz);
                if (score > best && (i == column || is_recorded(background, i))) {
                    best = score;
                    g_array_index(waves, int, k) = i;
                }
            }
        }
    }
}

void bv_repeats_find(const BvBandModel *model, const BvMatrix *spectrum,
                     const BvBackground *background, GArray *waves)
{
    Search search = {model, spectrum, background, waves};
    bv_parallel_for(model->count, make_weights, &search);
    bv_parallel_for(N_VIEWS, make_view, &search);
    if (waves->len > 1)
        align(background, search.signals[WHITENED], waves);
    bv_parallel_for(N_VIEWS, search_view, &search);
    const GArray *best = waves;
    for (int v = 0; v < N_VIEWS; v++)
        if (search.found[v]->len > best->len && are_repeats(&search, search.found[v]))
            best = search.found[v];
    if (best != waves)
        g_array_append_vals(waves, &g_array_index(best, int, waves->len), best->len - waves->len);
    for (int v = 0; v < N_VIEWS; v++) {
        for (int k = 0; k < model->count; k++)
            bv_matrix_free(search.weights[v][k]);
        bv_matrix_free(search.signals[v]);
        g_array_unref(search.found[v]);
    }
}

static int compare_columns(gconstpointer a, gconstpointer b)
{
    return *(const int *)a - *(const int *)b;
}

BvRegularity bv_regularity_of(const BvTimebase *timebase, const GArray *waves)
{
    int count = (int)waves->len - 1;
    if (count < 1)
        return (BvRegularity){NAN, NAN};
    g_autoptr(GArray) sorted = g_array_copy((GArray *)waves);
    g_array_sort(sorted, compare_columns);
    g_autofree double *intervals = g_new0(double, count);
    for (int i = 0; i < count; i++)
        intervals[i] = bv_timebase_time(timebase, g_array_index(sorted, int, i + 1)) -
                       bv_timebase_time(timebase, g_array_index(sorted, int, i));
    double median = MAX(bv_quantile(count, intervals, 0.5), 1 / timebase->rate_hz);
    for (int i = 0; i < count; i++)
        intervals[i] = fabs(intervals[i] / median - 1);
    double variation = bv_quantile(count, intervals, 0.5);
    return (BvRegularity){median, variation,
                          count >= BV_FEWEST_REGULAR && variation <= MOST_VARIATION};
}

BvMatrix *bv_repeats_subtract(const BvTimebase *timebase, const BvMatrix *signals,
                              const GArray *waves, guint first)
{
    /* In a quick run the average spans one cycle, and overlaps the next by its tapers alone. */
    double cycle_s = bv_regularity_of(timebase, waves).interval_s, edge_s = 0.025;
    int before = bv_timebase_count(timebase, MIN(BEFORE_S, 0.35 * cycle_s + edge_s)),
        after = bv_timebase_count(timebase, MIN(AFTER_S, 0.65 * cycle_s + edge_s));
    g_autoptr(BvMatrix) mean =
        bv_columns_average(signals, (const int *)waves->data, (int)waves->len, before, after);
    g_autoptr(BvMatrix) tapered = bv_matrix_copy(mean);
    for (int i = 0; i < mean->cols; i++)
        for (int row = 0; row < mean->rows; row++)
            BV_AT(tapered, row, i) *=
                taper_at(i, mean->cols, 2 * edge_s * timebase->rate_hz / mean->cols);
    int size = mean->rows * mean->cols;
    double energy = MAX(bv_dot(size, mean->data, tapered->data), G_MINFLOAT);
    BvMatrix *rest = bv_matrix_copy(signals);
    for (guint k = first; k < waves->len; k++) {
        int column = g_array_index(waves, int, k);
        g_autoptr(BvMatrix) wave = bv_columns_around(signals, column, before, after);
        double scale = bv_dot(size, wave->data, tapered->data) / energy;
        for (int row = 0; row < rest->rows; row++)
            bv_axpy(mean->cols, -scale, BV_ROW(tapered, row), &BV_AT(rest, row, column - before));
    }
    return rest;
}
