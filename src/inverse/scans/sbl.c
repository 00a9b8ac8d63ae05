/* Each contact's noise is one more source, whose field is that contact alone. All variances then
 * take the same step: α ← α √(gᵀR⁻¹CR⁻¹g / gᵀR⁻¹g), summed over a place's three axes. */
#include "inverse/scans/sbl.h"

#include "base/parallel.h"

#define BATCH 128
#define MOST_PLACES 12000
#define FLOOR 1e-6 /* of the data's power: a fixed part of Λ, which keeps R invertible */

/* Sources whose rows are their fields, each times the root of its variance. */
typedef struct {
    BvMatrix *rows;
    int axes;
    BvMatrix *share; /* of R */
} Batch;

struct BvSbl {
    BvMatrix *sample, *model;
    BvMatrix *precision, *sandwich; /* R⁻¹ and R⁻¹CR⁻¹ */
    int n_batches;
    Batch *batches;
};

static void sum_model(BvSbl *sbl)
{
    int rank = sbl->sample->rows;
    bv_matrix_free(sbl->model);
    bv_matrix_free(sbl->precision);
    bv_matrix_free(sbl->sandwich);
    sbl->model = bv_matrix_new(rank, rank);
    for (int i = 0; i < rank; i++)
        BV_AT(sbl->model, i, i) = FLOOR * bv_matrix_trace(sbl->sample) / rank;
    for (int b = 0; b < sbl->n_batches; b++)
        bv_matrix_add(sbl->model, 1, sbl->batches[b].share);
    sbl->precision = bv_matrix_inverse(sbl->model);
    sbl->sandwich = bv_matrix_atba(sbl->precision, sbl->sample);
}

static void scale_source(Batch *batch, int source, double variance_factor)
{
    /* A source that has faded away is set to zero, before it reaches the slow subnormal numbers. */
    int size = batch->axes * batch->rows->cols;
    double *field = BV_ROW(batch->rows, source * batch->axes);
    double factor =
        bv_dot(size, field, field) * variance_factor > 1e-100 ? sqrt(variance_factor) : 0;
    for (int i = 0; i < size; i++)
        field[i] *= factor;
}

static double product_of(const Batch *batch, const BvMatrix *other, int source)
{
    int row = source * batch->axes;
    return bv_dot(batch->axes * other->cols, BV_ROW(batch->rows, row), BV_ROW(other, row));
}

static void renew_share(Batch *batch)
{
    bv_matrix_free(batch->share);
    batch->share = bv_matrix_atb(batch->rows, batch->rows);
}

/* Takes `rows`. Each source starts with `power`, whatever its depth. */
static Batch start_batch(BvMatrix *rows, int axes, double power)
{
    Batch batch = {rows, axes};
    for (int source = 0; source < rows->rows / axes; source++)
        scale_source(&batch, source, power / MAX(product_of(&batch, rows, source), G_MINFLOAT));
    renew_share(&batch);
    return batch;
}

BvSbl *bv_sbl_new(const BvHead *head, const GArray *places, const BvMatrix *mixing,
                  const BvMatrix *covariance)
{
    int count = (int)MIN(places->len, MOST_PLACES);
    double power = bv_matrix_trace(covariance);
    BvSbl *sbl = g_new0(BvSbl, 1);
    sbl->sample = bv_matrix_copy(covariance);
    sbl->n_batches = 1 + (count + BATCH - 1) / BATCH;
    sbl->batches = g_new0(Batch, sbl->n_batches);
    sbl->batches[0] = start_batch(bv_matrix_transpose(mixing), 1, power / 2 / mixing->cols);
    for (int b = 1; b < sbl->n_batches; b++) {
        BvVec3 chosen[BATCH];
        int first = (b - 1) * BATCH, size = MIN(count - first, BATCH);
        for (int i = 0; i < size; i++)
            chosen[i] = g_array_index(places, BvVec3, (gint64)(first + i) * places->len / count);
        g_autoptr(BvMatrix) potentials = bv_head_gain(head, BV_HEAD_AS_SET, chosen, size);
        sbl->batches[b] = start_batch(bv_matrix_abt(potentials, mixing), 3, power / 2 / count);
    }
    sum_model(sbl);
    return sbl;
}

void bv_sbl_free(BvSbl *sbl)
{
    for (int b = 0; b < sbl->n_batches; b++) {
        bv_matrix_free(sbl->batches[b].rows);
        bv_matrix_free(sbl->batches[b].share);
    }
    g_free(sbl->batches);
    bv_matrix_free(sbl->sample);
    bv_matrix_free(sbl->model);
    bv_matrix_free(sbl->precision);
    bv_matrix_free(sbl->sandwich);
    g_free(sbl);
}

static void step_batch(int b, gpointer data)
{
    const BvSbl *sbl = data;
    Batch *batch = &sbl->batches[b];
    g_autoptr(BvMatrix) above = bv_matrix_ab(batch->rows, sbl->sandwich),
                        below = bv_matrix_ab(batch->rows, sbl->precision);
    for (int source = 0; source < batch->rows->rows / batch->axes; source++) {
        double z = product_of(batch, below, source);
        scale_source(batch, source, z > 0 ? sqrt(MAX(product_of(batch, above, source), 0) / z) : 0);
    }
    renew_share(batch);
}

void bv_sbl_step(BvSbl *sbl)
{
    bv_parallel_for(sbl->n_batches, step_batch, sbl);
    sum_model(sbl);
}

const BvMatrix *bv_sbl_covariance(const BvSbl *sbl)
{
    return sbl->model;
}

double bv_sbl_cost(const BvSbl *sbl)
{
    return bv_dot(sbl->sample->rows * sbl->sample->cols, sbl->sample->data, sbl->precision->data) +
           bv_matrix_log_determinant(sbl->model);
}
