#include "inverse/posterior.h"

/* The coarse places' scores are interpolated, and the best so much of the head is worked out. */
#define EXACT_SHARE 0.08
#define LEAST_EXACT_SHARE 0.02
#define MOST_EXACT_PLACES 20000
#define NEGLIGIBLE 10 /* under the best score, in log likelihood */
#define FEW_CELLS 40  /* with fewer of any weight, the grid is too coarse to sum over */
#define CELLS_TO_SPLIT 60
/* A Gaussian's σ along each axis. Tuned on patches of 4–20 cm² in fsaverage's three-layer head. */
#define HEAD_ERROR_MM 6.0

typedef struct {
    const BvHead *head;
    const BvScope *scope;
    BvCriterion *criterion;
} Model;

/* 1 × places: the log of the likelihood's mean over the head's variants. */
static BvMatrix *score_exactly(const Model *model, const GArray *places)
{
    int count = bv_head_count_variants(model->head);
    BvMatrix *sums = bv_criterion_sweep(model->criterion, model->head, 0, places, NULL, NULL);
    for (int variant = 1; variant < count; variant++) {
        g_autoptr(BvMatrix) scores =
            bv_criterion_sweep(model->criterion, model->head, variant, places, NULL, NULL);
        for (int p = 0; p < sums->cols; p++) {
            double apart = fabs(sums->data[p] - scores->data[p]);
            sums->data[p] =
                MAX(sums->data[p], scores->data[p]) + (apart < 40 ? log1p(exp(-apart)) : 0);
        }
    }
    for (int p = 0; p < sums->cols; p++)
        sums->data[p] -= log(count);
    return sums;
}

/* In place, from scores to probabilities that sum to one. */
static void normalise(BvMatrix *scores, const BvHead *head, const GArray *places)
{
    double best = scores->data[bv_index_of_largest(scores->cols, scores->data)], total = 0;
    for (int p = 0; p < scores->cols; p++) {
        double under = scores->data[p] - best;
        scores->data[p] =
            under > -40 ? exp(under) * bv_head_prior(head, g_array_index(places, BvVec3, p)) : 0;
        total += scores->data[p];
    }
    bv_matrix_scale_row(scores, 0, 1 / total);
}

static BvMatrix *find_shares(const Model *model, const BvForward *forward)
{
    const BvGrid *grid = forward->grid;
    g_autoptr(BvMatrix) coarse = bv_criterion_sweep_coarse(model->criterion, forward);
    BvMatrix *scores = bv_matrix_new(1, (int)grid->places->len);
    for (int p = 0; p < scores->cols; p++) {
        BvVec3 place = BV_GRID_PLACE(grid, p);
        double score = bv_scope_holds(model->scope, model->head, place)
                           ? bv_grid_interpolate(forward->coarse, coarse->data, place)
                           : NAN;
        scores->data[p] = isnan(score) ? -G_MAXFLOAT : score;
    }
    double most = MIN(EXACT_SHARE, (double)MOST_EXACT_PLACES / scores->cols);
    double least = CLAMP(scores->data[bv_index_of_largest(scores->cols, scores->data)] - NEGLIGIBLE,
                         bv_quantile(scores->cols, scores->data, 1 - most),
                         bv_quantile(scores->cols, scores->data, 1 - MIN(LEAST_EXACT_SHARE, most)));
    least = MAX(least, -G_MAXFLOAT / 2);
    g_autoptr(GArray) likely = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    for (int p = 0; p < scores->cols; p++)
        if (scores->data[p] >= least)
            g_array_append_val(likely, BV_GRID_PLACE(grid, p));
    g_autoptr(BvMatrix) exact = score_exactly(model, likely);
    for (int p = 0, at = 0; p < scores->cols; p++)
        if (scores->data[p] >= least)
            scores->data[p] = exact->data[at++];
    normalise(scores, model->head, grid->places);
    return scores;
}

static BvVec3 mean_of(const GArray *places, const BvMatrix *shares)
{
    BvVec3 mean = {0};
    for (int p = 0; p < shares->cols; p++)
        mean = bv_vec3_add(mean, shares->data[p], g_array_index(places, BvVec3, p));
    return mean;
}

typedef struct {
    double key;
    int place;
} Ranked;

static int compare_keys(gconstpointer a, gconstpointer b)
{
    const Ranked *x = a, *y = b;
    return x->key != y->key ? (x->key > y->key ? 1 : -1) : x->place - y->place;
}

/* Of Ranked: the places of any weight, nearest to `middle` first, or else most probable first. */
static GArray *rank_places(const BvPosterior *posterior, const BvVec3 *middle)
{
    GArray *ranked = g_array_new(FALSE, FALSE, sizeof(Ranked));
    double least_share = 0.002 / posterior->shares->cols;
    for (int p = 0; p < posterior->shares->cols; p++) {
        if (posterior->shares->data[p] < least_share)
            continue;
        Ranked entry = {middle ? bv_vec3_distance(*middle, BV_GRID_PLACE(posterior->grid, p))
                               : -posterior->shares->data[p],
                        p};
        g_array_append_val(ranked, entry);
    }
    g_array_sort(ranked, compare_keys);
    return ranked;
}

/* Sums the most probable cells again, each over 27 places within it. */
static void split_cells(BvPosterior *posterior, const Model *model)
{
    g_autoptr(GArray) ranked = rank_places(posterior, NULL),
                      finer = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    guint count = MIN(ranked->len, CELLS_TO_SPLIT), ends[CELLS_TO_SPLIT];
    double held = 0;
    for (guint i = 0; i < count; i++) {
        Ranked cell = g_array_index(ranked, Ranked, i);
        bv_head_add_cube(model->head, BV_GRID_PLACE(posterior->grid, cell.place),
                         posterior->grid->spacing_mm / 3, finer);
        ends[i] = finer->len;
        held -= cell.key;
    }
    g_autoptr(BvMatrix) shares = score_exactly(model, finer);
    normalise(shares, model->head, finer);
    posterior->mean = bv_vec3_add(posterior->mean, held, mean_of(finer, shares));
    for (guint i = 0, at = 0; i < count; i++) {
        int place = g_array_index(ranked, Ranked, i).place;
        posterior->mean = bv_vec3_add(posterior->mean, -posterior->shares->data[place],
                                      BV_GRID_PLACE(posterior->grid, place));
        posterior->shares->data[place] = 0;
        while (at < ends[i])
            posterior->shares->data[place] += held * shares->data[at++];
    }
}

BvPosterior *bv_posterior_new(const BvEpoch *epoch, const BvForward *forward, const BvScope *scope,
                              const BvMatrix *field, const BvMatrix *precision)
{
    g_autoptr(BvCriterion) criterion =
        bv_criterion_of_field(epoch->subspace->mixing, field, precision);
    criterion->orientation = scope->orientation;
    Model model = {epoch->head, scope, criterion};
    BvPosterior *posterior = g_new(BvPosterior, 1);
    *posterior = (BvPosterior){forward->grid, find_shares(&model, forward)};
    const BvMatrix *shares = posterior->shares;
    posterior->mean = mean_of(forward->grid->places, shares);
    if (1 / bv_dot(shares->cols, shares->data, shares->data) < FEW_CELLS)
        split_cells(posterior, &model);
    /* The mean of a curved region may lie outside it, as between a grid's contacts. */
    if (!bv_head_holds(epoch->head, posterior->mean) ||
        !bv_scope_holds(scope, epoch->head, posterior->mean))
        posterior->mean =
            BV_GRID_PLACE(forward->grid, bv_index_of_largest(shares->cols, shares->data));
    return posterior;
}

/* Along one axis of the grid's box. */
static BvMatrix *blurred(const BvGrid *grid, const BvMatrix *box, int axis, double width)
{
    int reach = (int)ceil(3 * width), size = grid->size[axis],
        stride = axis == 0   ? 1
                 : axis == 1 ? grid->size[0]
                             : grid->size[0] * grid->size[1];
    g_autofree double *kernel = g_new(double, reach + 1);
    for (int k = 0; k <= reach; k++)
        kernel[k] = exp(-pow(k / width, 2) / 2);
    BvMatrix *out = bv_matrix_new(1, box->cols);
    for (int cell = 0; cell < box->cols; cell++) {
        int along = cell / stride % size;
        for (int k = MAX(-reach, -along); box->data[cell] > 0 && k <= MIN(reach, size - 1 - along);
             k++)
            out->data[cell + k * stride] += kernel[abs(k)] * box->data[cell];
    }
    return out;
}

BvPosterior *bv_posterior_widen(const BvPosterior *posterior, const BvHead *head)
{
    const BvGrid *grid = posterior->grid;
    BvPosterior *wider = g_memdup2(posterior, sizeof *posterior);
    BvMatrix *shares = wider->shares = bv_matrix_copy(posterior->shares);
    if (!bv_head_is_scalp(head))
        return wider;
    g_autoptr(BvMatrix) box = bv_matrix_new(1, grid->size[0] * grid->size[1] * grid->size[2]);
    for (int cell = 0; cell < box->cols; cell++)
        if (grid->cells[cell] >= 0 && shares->data[grid->cells[cell]] > 0.002 / shares->cols)
            box->data[cell] = shares->data[grid->cells[cell]];
    for (int axis = 0; axis < 3; axis++) {
        g_autoptr(BvMatrix) before = box;
        box = blurred(grid, before, axis, HEAD_ERROR_MM / grid->spacing_mm);
    }
    for (int cell = 0; cell < box->cols; cell++)
        if (grid->cells[cell] >= 0)
            shares->data[grid->cells[cell]] = box->data[cell];
    bv_matrix_scale_row(shares, 0, 1 / (shares->cols * bv_mean(shares->cols, shares->data)));
    return wider;
}

void bv_posterior_free(BvPosterior *posterior)
{
    bv_matrix_free(posterior->shares);
    g_free(posterior);
}

/* How many of the ranked places hold BV_CONFIDENCE; at least one. */
static guint count_confident(const BvPosterior *posterior, const GArray *ranked)
{
    guint count = 0;
    for (double held = 0; count < ranked->len && held < BV_CONFIDENCE; count++)
        held += posterior->shares->data[g_array_index(ranked, Ranked, count).place];
    return count;
}

void bv_posterior_flag_region(const BvPosterior *posterior, guint8 *region)
{
    g_autoptr(GArray) ranked = rank_places(posterior, NULL);
    for (guint i = count_confident(posterior, ranked); i-- > 0;)
        region[g_array_index(ranked, Ranked, i).place] = TRUE;
}

double bv_posterior_radius(const BvPosterior *posterior, BvVec3 middle)
{
    g_autoptr(GArray) ranked = rank_places(posterior, &middle);
    /* A cell's places lie half a step from its middle, in RMS. */
    return hypot(g_array_index(ranked, Ranked, count_confident(posterior, ranked) - 1).key,
                 posterior->grid->spacing_mm / 2);
}
