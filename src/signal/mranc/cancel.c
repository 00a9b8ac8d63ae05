/* One row of one passage: whiten its references, run the filter, keep the error. */
#include "signal/mranc/adaptive.h"
#include "signal/mranc/passage.h"

#include <math.h>

#define SHORTEST_S 1
#define DEPENDENT_SHARE 0.01 /* of the median eigenvalue */
#define LOADING_SHARE 0.1    /* of the same */
#define ROUNDING_SHARE 1e-8  /* of the largest */

/* M·C·Mᵀ */
static BvMatrix *transform(const BvMatrix *mixing, const BvMatrix *covariance)
{
    g_autoptr(BvMatrix) half = bv_matrix_ab(mixing, covariance);
    return bv_matrix_abt(half, mixing);
}

/* Some weighted sums of the rows may be zero: around a bipolar loop, in a file with an average
 * reference, after ICA, or across bridged electrodes. The references would then give the primary
 * exactly, discharges and all. Returns the combinations of them that avoid this; the primary is the
 * last row of `joint`. */
static BvMatrix *independent_part(const BvMatrix *joint)
{
    int count = joint->rows - 1, n_null = 0;
    double values[BV_MRANC_MOST_REFERENCES + 1];
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(joint, values);
    while (n_null < count / 2 && values[count - n_null] < DEPENDENT_SHARE * values[(count + 1) / 2])
        n_null++;
    if (n_null == 0)
        return bv_matrix_identity(count);
    g_autoptr(BvMatrix) sums = bv_matrix_slice(vectors, count + 1 - n_null, n_null, 0, count);
    g_autoptr(BvMatrix) columns = bv_matrix_transpose(sums);
    return bv_matrix_complement(columns);
}

/* Inputs × `rows`, which are the references and then the primary. NULL if they carry nothing. */
static BvMatrix *design_mixing(const BvPassage *passage, const BvReference *rows, int count)
{
    g_autoptr(BvMatrix) covariance = bv_matrix_new(count + 1, count + 1);
    g_autoptr(BvMatrix) sealing = bv_matrix_identity(count + 1);
    for (int i = 0; i <= count; i++) {
        BV_AT(sealing, i, count) -= rows[i].leak;
        for (int j = 0; j <= count; j++)
            BV_AT(covariance, i, j) = BV_AT(passage->covariance, rows[i].row, rows[j].row);
    }
    g_autoptr(BvMatrix) joint = transform(sealing, covariance);
    g_autoptr(BvMatrix) independent = independent_part(joint);
    g_autoptr(BvMatrix) sealed = bv_matrix_slice(sealing, 0, count, 0, count + 1);
    g_autoptr(BvMatrix) references = bv_matrix_ab(independent, sealed);
    g_autoptr(BvMatrix) spread = transform(references, covariance);
    double values[BV_MRANC_MOST_REFERENCES];
    g_autoptr(BvMatrix) whitener = bv_matrix_eigen(spread, values);
    if (!(values[0] > ROUNDING_SHARE * BV_AT(covariance, count, count)))
        return NULL;
    double loading = MAX(LOADING_SHARE * values[spread->rows / 2], ROUNDING_SHARE * values[0]);
    for (int i = 0; i < whitener->rows; i++)
        bv_matrix_scale_row(whitener, i, 1 / sqrt(MAX(values[i], 0) + loading));
    return bv_matrix_ab(whitener, references);
}

/* NULL if there is nothing to learn from. */
static BvAdaptive *make_filter(const BvPassage *passage, BvMrancSettings settings, int row,
                               const GArray *ranked)
{
    BvReference rows[BV_MRANC_MOST_REFERENCES + 1];
    int count = bv_references_choose(ranked, settings.references, passage->is_usable, rows);
    if (count == 0 || passage->sizes[row] == 0 ||
        passage->samples->cols < SHORTEST_S * passage->rate_hz)
        return NULL;
    rows[count] = (BvReference){row, 0};
    g_autoptr(BvMatrix) mixing = design_mixing(passage, rows, count);
    if (!mixing)
        return NULL;
    const double *sources[BV_MRANC_MOST_REFERENCES + 1];
    for (int i = 0; i <= count; i++)
        sources[i] = BV_ROW(passage->samples, rows[i].row);
    double pace = MIN(BV_MRANC_RATE_HZ * passage->spacing / passage->rate_hz, 2);
    return bv_adaptive_new(settings, mixing, sources, passage->samples->cols, passage->spacing,
                           pace);
}

void bv_passage_cancel(const BvPassage *passage, BvMrancSettings settings, int row,
                       const GArray *ranked, int first, int count, float *cancelled)
{
    const double *primary = BV_ROW(passage->samples, row);
    double size = passage->sizes[row], peak = 0;
    g_autoptr(BvAdaptive) filter = make_filter(passage, settings, row, ranked);
    int warm_end = first > 0 ? first : passage->samples->cols;
    for (int t = 0; filter && t < warm_end; t += passage->spacing)
        if (!bv_passage_is_dead(passage, row, t))
            bv_adaptive_learn(filter, (float)(primary[t] / size) - bv_adaptive_predict(filter, t));
    for (int t = 0; t < passage->samples->cols; t++)
        peak = MAX(peak, fabs(primary[t]));

    for (int t = first; t < first + count; t++) {
        double background = 0;
        if (filter && !bv_passage_is_dead(passage, row, t)) {
            background = size * bv_adaptive_predict(filter, t);
            if (t % passage->spacing == 0)
                bv_adaptive_learn(filter, (float)((primary[t] - background) / size));
        }
        /* The background cannot be larger than anything that the row itself shows. */
        cancelled[t - first] = (float)(primary[t] - CLAMP(background, -peak, peak));
    }
}
