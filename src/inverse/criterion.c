#include "inverse/criterion.h"

#include "base/parallel.h"

#define BATCH 128 /* places whose fields stay in the cache together */
#define REFINEMENTS 4
#define MOST_FOLDED 1.3 /* electrodes for each signal; with more, mixing first is quicker */
/* Where the electrodes cannot see one orientation, as along a strip, this keeps G of full rank. */
#define RIDGE 1e-9

typedef struct {
    double at[3][3];
} Square;

typedef struct {
    Square a, b; /* GᵀAG and GᵀBG */
    double p[3]; /* Gᵀp */
} Products;

BvCriterion *bv_criterion_new(BvCriterionKind kind, const BvMatrix *mixing, const BvMatrix *a,
                              const BvMatrix *b, const BvMatrix *p)
{
    BvCriterion *criterion = g_new(BvCriterion, 1);
    if (mixing->cols > MOST_FOLDED * mixing->rows)
        *criterion = (BvCriterion){kind, bv_matrix_copy(a), b ? bv_matrix_copy(b) : NULL,
                                   p ? bv_matrix_copy(p) : NULL, bv_matrix_copy(mixing)};
    else
        *criterion =
            (BvCriterion){kind, bv_matrix_atba(mixing, a), b ? bv_matrix_atba(mixing, b) : NULL,
                          p ? bv_matrix_atb(mixing, p) : NULL};
    return criterion;
}

BvCriterion *bv_criterion_of_field(const BvMatrix *mixing, const BvMatrix *field,
                                   const BvMatrix *precision)
{
    g_autoptr(BvMatrix) weighted = bv_matrix_ab(precision, field),
                        prior = bv_matrix_new(field->rows, field->rows);
    double size = bv_dot(field->rows, field->data, field->data);
    for (int i = 0; i < field->rows; i++)
        BV_AT(prior, i, i) = 1 / MAX(size, G_MINFLOAT);
    return bv_criterion_new(BV_CRITERION_EVIDENCE, mixing, precision, prior, weighted);
}

void bv_criterion_free(BvCriterion *criterion)
{
    bv_matrix_free(criterion->a);
    bv_matrix_free(criterion->b);
    bv_matrix_free(criterion->p);
    bv_matrix_free(criterion->mixing);
    g_free(criterion);
}

static double trace_of(const Square *s)
{
    return s->at[0][0] + s->at[1][1] + s->at[2][2];
}

/* One pass gives all six sums, which then run side by side. */
static Square square_of(const BvMatrix *fields, const BvMatrix *weighted, int place)
{
    int n = fields->cols;
    const double *x = BV_ROW(fields, 3 * place), *y = x + n, *z = y + n;
    const double *u = BV_ROW(weighted, 3 * place), *v = u + n, *w = v + n;
    double xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
    for (int i = 0; i < n; i++) {
        xx += x[i] * u[i];
        xy += x[i] * v[i];
        xz += x[i] * w[i];
        yy += y[i] * v[i];
        yz += y[i] * w[i];
        zz += z[i] * w[i];
    }
    return (Square){{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}}};
}

void bv_gain_hold_orientation(BvMatrix *gain, BvVec3 orientation)
{
    if (bv_vec3_length(orientation) == 0)
        return;
    orientation = bv_vec3_unit(orientation);
    for (int row = 0; row < gain->rows; row += 3) {
        for (int i = 0; i < gain->cols; i++) {
            BvVec3 free = {BV_AT(gain, row, i), BV_AT(gain, row + 1, i), BV_AT(gain, row + 2, i)};
            BvVec3 along = bv_vec3_scale(orientation, bv_vec3_dot(free, orientation));
            BV_AT(gain, row, i) = along.x;
            BV_AT(gain, row + 1, i) = along.y;
            BV_AT(gain, row + 2, i) = along.z;
        }
    }
}

/* Takes `gain`. */
static void find_products(const BvCriterion *criterion, BvMatrix *gain, Products *products)
{
    g_autoptr(BvMatrix) own = gain,
                        mixed = criterion->mixing ? bv_matrix_abt(own, criterion->mixing) : NULL;
    BvMatrix *g = mixed ? mixed : own;
    bv_gain_hold_orientation(g, criterion->orientation);
    g_autoptr(BvMatrix) a = bv_matrix_ab(g, criterion->a),
                        b = criterion->b ? bv_matrix_ab(g, criterion->b) : NULL,
                        p = criterion->p ? bv_matrix_ab(g, criterion->p) : NULL;
    for (int i = 0; i < g->rows / 3; i++) {
        products[i] = (Products){square_of(g, a, i), b ? square_of(g, b, i) : (Square){{{0}}}};
        for (int axis = 0; p && axis < 3; axis++)
            products[i].p[axis] = p->data[3 * i + axis];
    }
}

/* L⁻¹, where LLᵀ = S + load·I. LAPACK's call would cost more than these few products. */
static Square inverse_root(const Square *s, double load)
{
    load += RIDGE * trace_of(s) + G_MINDOUBLE;
    double a = 1 / sqrt(s->at[0][0] + load), l10 = s->at[1][0] * a, l20 = s->at[2][0] * a;
    double b = 1 / sqrt(s->at[1][1] + load - l10 * l10), l21 = (s->at[2][1] - l20 * l10) * b;
    double c = 1 / sqrt(s->at[2][2] + load - l20 * l20 - l21 * l21);
    return (Square){
        {{a, 0, 0}, {-l10 * a * b, b, 0}, {(l10 * l21 * b - l20) * a * c, -l21 * b * c, c}}};
}

static BvVec3 times(const Square *s, BvVec3 v)
{
    return (BvVec3){bv_vec3_dot(bv_vec3_from_array(s->at[0]), v),
                    bv_vec3_dot(bv_vec3_from_array(s->at[1]), v),
                    bv_vec3_dot(bv_vec3_from_array(s->at[2]), v)};
}

/* R S Rᵀ */
static Square whiten(const Square *root, const Square *s)
{
    Square out;
    for (int i = 0; i < 3; i++) {
        BvVec3 half = times(s, bv_vec3_from_array(root->at[i])), row = times(root, half);
        out.at[i][0] = row.x;
        out.at[i][1] = row.y;
        out.at[i][2] = row.z;
    }
    return out;
}

/* The largest root of the characteristic cubic, by the cosine formula. */
static double largest_eigenvalue(const Square *s)
{
    double mean = trace_of(s) / 3, x = s->at[0][0] - mean, y = s->at[1][1] - mean,
           z = s->at[2][2] - mean;
    double xy = s->at[0][1], xz = s->at[0][2], yz = s->at[1][2];
    double spread = sqrt((x * x + y * y + z * z + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
    double determinant = x * y * z + 2 * xy * xz * yz - x * yz * yz - y * xz * xz - z * xy * xy;
    double cosine = spread > 0 ? determinant / (2 * spread * spread * spread) : 0;
    return mean + 2 * spread * cos(acos(CLAMP(cosine, -1, 1)) / 3);
}

/* For the evidence, B is scaled so that tr(GᵀBG) is the moment's prior precision. */
static Square root_of(BvCriterionKind kind, const Products *products)
{
    return inverse_root(kind == BV_CRITERION_RATIO ? &products->b : &products->a,
                        kind == BV_CRITERION_EVIDENCE ? trace_of(&products->b) : 0);
}

static double score_of(BvCriterionKind kind, const Products *products)
{
    Square root = root_of(kind, products);
    if (kind == BV_CRITERION_RATIO) {
        Square white = whiten(&root, &products->a);
        return largest_eigenvalue(&white);
    }
    BvVec3 fit = times(&root, bv_vec3_from_array(products->p));
    if (kind == BV_CRITERION_MATCH)
        return bv_vec3_dot(fit, fit);
    double prior = trace_of(&products->b);
    return bv_vec3_dot(fit, fit) / 2 +
           log(root.at[0][0] * root.at[1][1] * root.at[2][2] * prior * sqrt(prior));
}

typedef struct {
    const BvCriterion *criterion;
    const BvHead *head;
    int variant;
    const GArray *places;
    const BvMatrix *gain; /* of those places, if it is known */
    const BvProgress *progress;
    BvMatrix *scores;
} Sweep;

static void sweep_batch(int batch, gpointer data)
{
    const Sweep *sweep = data;
    int first = batch * BATCH, count = MIN(sweep->scores->cols - first, BATCH);
    Products products[BATCH] = {0};
    if (!bv_progress_step(sweep->progress, (double)first / sweep->scores->cols, NULL))
        return;
    find_products(sweep->criterion,
                  sweep->gain
                      ? bv_matrix_slice(sweep->gain, 3 * first, 3 * count, 0, sweep->gain->cols)
                      : bv_head_gain(sweep->head, sweep->variant,
                                     &g_array_index(sweep->places, BvVec3, first), count),
                  products);
    for (int i = 0; i < count; i++) {
        double score = score_of(sweep->criterion->kind, &products[i]);
        sweep->scores->data[first + i] = isfinite(score) ? score : -G_MAXFLOAT;
    }
}

static BvMatrix *run_sweep(Sweep sweep)
{
    sweep.scores = bv_matrix_new(1, (int)sweep.places->len);
    bv_parallel_for((sweep.scores->cols + BATCH - 1) / BATCH, sweep_batch, &sweep);
    return sweep.scores;
}

BvMatrix *bv_criterion_sweep(const BvCriterion *criterion, const BvHead *head, int variant,
                             const GArray *places, const BvProgress *progress, GError **error)
{
    g_autoptr(BvMatrix) scores =
        run_sweep((Sweep){criterion, head, variant, places, NULL, progress});
    return bv_progress_step(progress, 1, error) ? g_steal_pointer(&scores) : NULL;
}

BvMatrix *bv_criterion_sweep_coarse(const BvCriterion *criterion, const BvForward *forward)
{
    return run_sweep((Sweep){criterion, .places = forward->coarse->places, .gain = forward->gain});
}

BvVec3 bv_criterion_refine(const BvCriterion *criterion, const BvHead *head, int variant,
                           BvVec3 start, double step_mm)
{
    for (int round = 0; round < REFINEMENTS; round++) {
        g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(BvVec3));
        step_mm /= 2;
        bv_head_add_cube(head, start, step_mm, places);
        g_autoptr(BvMatrix) scores = run_sweep((Sweep){criterion, head, variant, places});
        start = g_array_index(places, BvVec3, bv_index_of_largest(scores->cols, scores->data));
    }
    return start;
}

BvVec3 bv_criterion_orientation(const BvCriterion *criterion, const BvHead *head, BvVec3 place)
{
    Products products = {0};
    find_products(criterion, bv_head_gain(head, BV_HEAD_AS_SET, &place, 1), &products);
    Square root = root_of(criterion->kind, &products), white = whiten(&root, &products.a);
    BvVec3 along = times(&root, bv_vec3_from_array(products.p)), moment = {0};
    if (criterion->kind == BV_CRITERION_RATIO) {
        double values[3];
        g_autoptr(BvMatrix) square = bv_matrix_new(3, 3);
        for (int i = 0; i < 3; i++)
            bv_axpy(3, 1, white.at[i], BV_ROW(square, i));
        g_autoptr(BvMatrix) vectors = bv_matrix_eigen(square, values);
        along = bv_vec3_from_array(vectors->data);
    }
    moment = bv_vec3_add(moment, along.x, bv_vec3_from_array(root.at[0]));
    moment = bv_vec3_add(moment, along.y, bv_vec3_from_array(root.at[1]));
    return bv_vec3_unit(bv_vec3_add(moment, along.z, bv_vec3_from_array(root.at[2])));
}
