#include "inverse/scans/extract.h"

#include <string.h>

#define SLOWEST_THINNED_HZ 200
#define STACKED_AT_ONCE 2048
#define NOISE_LOADING 1e-4
#define LASTING_LOADING 2 /* times the interval's own power */

static void clear_piece(gpointer data)
{
    BvPiece *piece = data;
    bv_matrix_free(piece->data);
    g_free(piece->is_background);
}

BvExtract *bv_extract_new(BvWiring *wiring)
{
    BvExtract *extract = g_new0(BvExtract, 1);
    *extract = (BvExtract){bv_wiring_ref(wiring), wiring->rate_hz,
                           .pieces = g_array_new(FALSE, FALSE, sizeof(BvPiece)),
                           .spans = g_array_new(FALSE, FALSE, sizeof(BvSpan))};
    g_array_set_clear_func(extract->pieces, clear_piece);
    return extract;
}

void bv_extract_free(BvExtract *extract)
{
    bv_wiring_unref(extract->wiring);
    bv_matrix_free(extract->basis);
    bv_matrix_free(extract->mixing);
    g_array_unref(extract->pieces);
    g_array_unref(extract->spans);
    g_free(extract);
}

static BvMatrix *cut_columns(const BvMatrix *data, int first, int count)
{
    BvMatrix *cut = bv_matrix_new(data->rows, count);
    for (int row = 0; row < data->rows; row++)
        for (int i = 0; i < count; i++)
            BV_AT(cut, row, i) = BV_AT(data, row, CLAMP(first + i, 0, data->cols - 1));
    return cut;
}

static BvPiece filter_piece(const BvPiece *piece, const BvMatrix *taps, int stride)
{
    int reach = taps->cols / 2, count = (piece->data->cols + stride - 1) / stride;
    g_autoptr(BvMatrix) padded = cut_columns(piece->data, -reach, piece->data->cols + 2 * reach);
    BvPiece out = {piece->start_s, bv_matrix_new(padded->rows, count), g_new(guint8, count + 1)};
    for (int row = 0; row < padded->rows; row++) {
        for (int k = 0; k < taps->cols; k++) {
            const double *in = &BV_AT(padded, row, taps->cols - 1 - k);
            for (int i = 0; taps->data[k] != 0 && i < count; i++)
                BV_AT(out.data, row, i) += taps->data[k] * in[(gsize)i * stride];
        }
    }
    for (int i = 0; i < count; i++)
        out.is_background[i] = piece->is_background[MAX(i * stride - reach, 0)] &&
                               piece->is_background[MIN(i * stride + reach, piece->data->cols - 1)];
    return out;
}

BvExtract *bv_extract_filter(const BvExtract *extract, const BvMatrix *taps, int stride)
{
    BvExtract *out = bv_extract_new(extract->wiring);
    out->rate_hz = extract->rate_hz / stride;
    out->basis = bv_matrix_copy(extract->basis);
    out->mixing = bv_matrix_copy(extract->mixing);
    out->is_interval = extract->is_interval;
    out->is_lasting = extract->is_lasting;
    g_array_append_vals(out->spans, extract->spans->data, extract->spans->len);
    for (guint i = 0; i < extract->pieces->len; i++) {
        BvPiece piece = filter_piece(BV_PIECE(extract, i), taps, stride);
        g_array_append_val(out->pieces, piece);
    }
    return out;
}

BvExtract *bv_extract_thin(const BvExtract *extract)
{
    /* A triangle, as in bv_waveform_fit, so that a template and the data are thinned alike. */
    int stride = MAX((int)(extract->rate_hz / SLOWEST_THINNED_HZ), 1);
    g_autoptr(BvMatrix) taps = bv_matrix_new(1, 2 * stride - 1);
    for (int k = 0; k < taps->cols; k++)
        taps->data[k] = (double)(stride - ABS(k - stride + 1)) / (stride * stride);
    return bv_extract_filter(extract, taps, stride);
}

BvMatrix *bv_extract_cut(const BvExtract *extract, int span, int shift, int margin)
{
    const BvSpan *own = BV_SPAN(extract, span);
    const BvPiece *piece = BV_PIECE(extract, own->piece);
    int middle = (int)lround((own->middle_s - piece->start_s) * extract->rate_hz) + shift;
    int reach = (int)(own->length_s / 2 * extract->rate_hz) + margin;
    return cut_columns(piece->data, middle - reach, 2 * reach + 1);
}

BvMatrix *bv_extract_average(const BvExtract *extract, const int *shifts)
{
    BvMatrix *average = NULL;
    for (guint i = 0; i < extract->spans->len; i++) {
        g_autoptr(BvMatrix) cut = bv_extract_cut(extract, (int)i, shifts ? shifts[i] : 0, 0);
        average = average ? average : bv_matrix_new(cut->rows, cut->cols);
        bv_matrix_add(average, 1.0 / extract->spans->len, cut);
    }
    return average;
}

/* Adds the products of the stacks that lie within columns [first, end); returns their number. */
static int add_stacks(BvMatrix *sum, const BvMatrix *data, int first, int end, int steps)
{
    int n_stacks = MAX(end - first - steps + 1, 0);
    for (int done = 0; done < n_stacks; done += STACKED_AT_ONCE) {
        g_autoptr(BvMatrix) stacks =
            bv_matrix_new(sum->rows, MIN(n_stacks - done, STACKED_AT_ONCE));
        for (int row = 0; row < stacks->rows; row++)
            memcpy(BV_ROW(stacks, row),
                   &BV_AT(data, row % data->rows, first + done + row / data->rows),
                   sizeof(double) * stacks->cols);
        bv_matrix_add_aat(sum, stacks);
    }
    return n_stacks;
}

BvMatrix *bv_extract_covariance(const BvExtract *extract, BvSamples of, int steps, int *count)
{
    int size = steps * extract->mixing->rows;
    g_autoptr(BvMatrix) sum = bv_matrix_new(size, size);
    *count = 0;
    for (guint i = 0; of == BV_OF_SPANS && i < extract->spans->len; i++) {
        g_autoptr(BvMatrix) cut = bv_extract_cut(extract, (int)i, 0, 0);
        *count += add_stacks(sum, cut, 0, cut->cols, steps);
    }
    for (guint i = 0; of == BV_OF_BACKGROUND && i < extract->pieces->len; i++) {
        const BvPiece *piece = BV_PIECE(extract, i);
        for (int first = 0, end = 0; first < piece->data->cols; first = ++end) {
            while (end < piece->data->cols && piece->is_background[end])
                end++;
            *count += add_stacks(sum, piece->data, first, end, steps);
        }
    }
    BvMatrix *covariance = bv_matrix_new(size, size);
    bv_matrix_add(covariance, 1.0 / MAX(*count, 1), sum);
    return covariance;
}

BvMatrix *bv_extract_noise(const BvExtract *extract, int steps)
{
    int count;
    g_autoptr(BvMatrix) noise = bv_extract_covariance(extract, BV_OF_BACKGROUND, steps, &count);
    if (count < noise->rows)
        return bv_matrix_identity(noise->rows);
    bv_matrix_load_diagonal(noise, NOISE_LOADING + pow((double)noise->rows / count, 2));
    if (extract->is_lasting) {
        g_autoptr(BvMatrix) own = bv_extract_covariance(extract, BV_OF_SPANS, 1, &count);
        /* A stack averages white noise away, and not a slow rhythm. */
        for (int i = 0; i < noise->rows; i++)
            BV_AT(noise, i, i) += steps * LASTING_LOADING * bv_matrix_trace(own) / own->rows;
    }
    return g_steal_pointer(&noise);
}
