#include "inverse/scans/posterior.h"

/* The whitening is learnt from EEG that is not quite steady, so it promises too much. */
#define NOISE_ALLOWANCE 2.0
#define MODEL_ERROR 0.08   /* a share of the field's RMS, at each electrode */
#define CONTACT_ERROR 0.15 /* and of each contact's own value: a millimetre counts there */
#define MEASURED_SKULLS ((const double[]){30, 50}) /* ratios; the set one widens this range */
#define N_SKULLS 3
#define USUAL_MISFIT 1.3
/* The sphere's bottom is neck and cerebellum. Sources fade out over a few mm about this height. */
#define CEREBRUM_BOTTOM_MM (-45.0)
#define FADE_MM 6.0
#define FEW_CELLS 40 /* with fewer of any weight, the grid is too coarse to sum over */
#define CELLS_TO_SPLIT 160

typedef struct {
    const BvHead *head;
    const BvCriterion *criterion;
    GPtrArray *fields; /* for each skull */
} Model;

/* Of the field's error, in the data's space. */
static BvMatrix *error_covariance(const BvHead *head, const BvMatrix *mixing,
                                  const BvPattern *pattern)
{
    int rank = mixing->rows;
    g_autoptr(BvMatrix) errors = bv_matrix_copy(mixing),
                        values = bv_matrix_atb(mixing, pattern->field);
    double power = bv_dot(rank, pattern->field->data, pattern->field->data) / rank;
    for (int i = 0; i < mixing->cols; i++) {
        double own = head->kind == BV_HEAD_SCALP ? 0 : CONTACT_ERROR * values->data[i];
        for (int row = 0; row < rank; row++)
            BV_AT(errors, row, i) *= sqrt(MODEL_ERROR * MODEL_ERROR * power + own * own);
    }
    BvMatrix *covariance = bv_matrix_aat(errors, 1);
    bv_matrix_add(covariance, NOISE_ALLOWANCE, pattern->covariance);
    return covariance;
}

static GPtrArray *fields_of_skulls(const BvHead *head)
{
    GPtrArray *fields = g_ptr_array_new_with_free_func((GDestroyNotify)bv_fields_free);
    double low = MIN(head->sphere.skull_ratio, MEASURED_SKULLS[0]),
           high = MAX(head->sphere.skull_ratio, MEASURED_SKULLS[1]);
    for (int i = 0; i < (head->kind == BV_HEAD_SCALP ? N_SKULLS : 1); i++) {
        BvSphere sphere = bv_sphere_new(low * pow(high / low, i / (N_SKULLS - 1.0)));
        g_ptr_array_add(fields, bv_fields_new(head, &sphere));
    }
    return fields;
}

/* 1 × places, summing to one. */
static BvMatrix *find_shares(Model *model, const GArray *places, const BvProgress *progress,
                             GError **error)
{
    g_autoptr(GPtrArray) sweeps = g_ptr_array_new_with_free_func(g_free);
    double best = -INFINITY, total = 0, count = model->fields->len;
    for (guint i = 0; i < model->fields->len; i++) {
        BvStage stage;
        BvMatrix *scores = bv_criterion_sweep(
            model->criterion, model->fields->pdata[i], places,
            bv_progress_stage(&stage, progress, i / count, (i + 1) / count), error);
        if (!scores)
            return NULL;
        g_ptr_array_add(sweeps, scores);
        best = MAX(best, scores->data[bv_index_of_largest(scores->cols, scores->data)]);
    }
    BvMatrix *shares = bv_matrix_new(1, (int)places->len);
    for (int p = 0; p < shares->cols; p++) {
        for (guint i = 0; i < sweeps->len; i++) {
            double under = ((BvMatrix *)sweeps->pdata[i])->data[p] - best;
            shares->data[p] += under > -40 ? exp(under) : 0;
        }
        if (model->head->kind == BV_HEAD_SCALP && shares->data[p] > 0)
            shares->data[p] /=
                1 + exp((CEREBRUM_BOTTOM_MM - g_array_index(places, BvVec3, p).z) / FADE_MM);
        total += shares->data[p];
    }
    bv_matrix_scale_row(shares, 0, 1 / total);
    return shares;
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
static GArray *rank_places(const BvPosterior *posterior, const BvVec3 *middle, double least_share)
{
    GArray *ranked = g_array_new(FALSE, FALSE, sizeof(Ranked));
    for (int p = 0; p < posterior->shares->cols; p++) {
        if (posterior->shares->data[p] < least_share)
            continue;
        Ranked entry = {middle
                            ? bv_vec3_distance(*middle, g_array_index(posterior->places, BvVec3, p))
                            : -posterior->shares->data[p],
                        p};
        g_array_append_val(ranked, entry);
    }
    g_array_sort(ranked, compare_keys);
    return ranked;
}

/* Sums the most probable cells again, each over 27 places within it. */
static void split_cells(BvPosterior *posterior, Model *model)
{
    g_autoptr(GArray) ranked = rank_places(posterior, NULL, G_MINDOUBLE);
    g_autoptr(GArray) finer = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    guint count = MIN(ranked->len, CELLS_TO_SPLIT), ends[CELLS_TO_SPLIT];
    for (guint i = 0; i < count; i++) {
        bv_head_add_cube(
            model->head,
            g_array_index(posterior->places, BvVec3, g_array_index(ranked, Ranked, i).place),
            posterior->grid_mm / 3, finer);
        ends[i] = finer->len;
    }
    g_autoptr(BvMatrix) shares = find_shares(model, finer, NULL, NULL);
    double held = 0;
    for (guint i = 0; i < count; i++)
        held -= g_array_index(ranked, Ranked, i).key;
    posterior->mean = bv_vec3_add(posterior->mean, held, mean_of(finer, shares));
    for (guint i = 0, at = 0; i < count; i++) {
        int place = g_array_index(ranked, Ranked, i).place;
        posterior->mean = bv_vec3_add(posterior->mean, -posterior->shares->data[place],
                                      g_array_index(posterior->places, BvVec3, place));
        posterior->shares->data[place] = 0;
        while (at < ends[i])
            posterior->shares->data[place] += held * shares->data[at++];
    }
}

/* The whitened power that the dipole at the most probable place leaves. */
static double find_residual(const BvPosterior *posterior, const Model *model, double power)
{
    BvCriterion match = *model->criterion;
    match.kind = BV_CRITERION_MATCH;
    const BvFields *fields = model->fields->pdata[model->fields->len / 2];
    BvVec3 best =
        g_array_index(posterior->places, BvVec3,
                      bv_index_of_largest(posterior->shares->cols, posterior->shares->data));
    best = bv_criterion_refine(&match, fields, model->head, best, 2 * posterior->grid_mm);
    g_autoptr(GArray) one = g_array_append_val(g_array_new(FALSE, FALSE, sizeof(BvVec3)), best);
    g_autoptr(BvMatrix) explained = bv_criterion_sweep(&match, fields, one, NULL, NULL);
    return power - explained->data[0];
}

/* As if the field's error had `factor` times the variance. */
static void loosen(BvCriterion *criterion, double factor)
{
    for (int row = 0; row < criterion->a->rows; row++) {
        bv_matrix_scale_row(criterion->a, row, 1 / factor);
        criterion->p->data[row] /= factor;
    }
}

BvPosterior *bv_posterior_new(const BvHead *head, const GArray *places, double grid_mm,
                              const BvMatrix *mixing, const BvPattern *pattern,
                              const BvProgress *progress, GError **error)
{
    int rank = mixing->rows;
    g_autoptr(BvMatrix) covariance = error_covariance(head, mixing, pattern),
                        precision = bv_matrix_inverse(covariance);
    g_autoptr(BvMatrix) weighted = bv_matrix_ab(precision, pattern->field);
    g_autoptr(BvPosterior) posterior = g_new0(BvPosterior, 1);
    *posterior =
        (BvPosterior){bv_criterion_of_field(mixing, pattern->field, precision), places, grid_mm};
    g_autoptr(GPtrArray) fields = fields_of_skulls(head);
    Model model = {head, posterior->criterion, fields};
    BvStage stage;
    posterior->shares =
        find_shares(&model, places, bv_progress_stage(&stage, progress, 0, 0.5), error);
    if (!posterior->shares)
        return NULL;
    double power = bv_dot(rank, pattern->field->data, weighted->data),
           residual = find_residual(posterior, &model, power);
    posterior->misfit = residual / MAX(rank - 6, 1);
    posterior->unexplained = residual / MAX(power, G_MINFLOAT);
    /* A misfit shows that the model is worse than was assumed, so the region must widen. */
    if (posterior->misfit > USUAL_MISFIT) {
        loosen(posterior->criterion, posterior->misfit);
        bv_matrix_free(posterior->shares);
        posterior->shares =
            find_shares(&model, places, bv_progress_stage(&stage, progress, 0.5, 1), error);
        if (!posterior->shares)
            return NULL;
    }
    posterior->mean = mean_of(places, posterior->shares);
    if (1 / bv_dot(posterior->shares->cols, posterior->shares->data, posterior->shares->data) <
        FEW_CELLS)
        split_cells(posterior, &model);
    return g_steal_pointer(&posterior);
}

void bv_posterior_free(BvPosterior *posterior)
{
    bv_criterion_free(posterior->criterion);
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

guint8 *bv_posterior_region(const BvPosterior *posterior)
{
    g_autoptr(GArray) ranked = rank_places(posterior, NULL, 0.002 / posterior->places->len);
    guint8 *region = g_new0(guint8, posterior->places->len);
    for (guint i = count_confident(posterior, ranked); i-- > 0;)
        region[g_array_index(ranked, Ranked, i).place] = TRUE;
    return region;
}

double bv_posterior_radius(const BvPosterior *posterior, BvVec3 middle)
{
    g_autoptr(GArray) ranked = rank_places(posterior, &middle, 0.002 / posterior->places->len);
    /* A cell's places lie half a step from its middle, in RMS. */
    return hypot(g_array_index(ranked, Ranked, count_confident(posterior, ranked) - 1).key,
                 posterior->grid_mm / 2);
}
