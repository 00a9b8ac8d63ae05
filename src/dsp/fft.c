#include "dsp/fft.h"

#include <fftw3.h>

typedef enum { FORWARD, BACKWARD, BACKWARD_COMPLEX, N_KINDS } Kind;

int bv_fft_length(int count)
{
    int power = 8;
    while (2 * power < count)
        power *= 2;
    int length = power;
    while (length < count)
        length += power / 4; /* a power of two times 4, 5, 6, 7 or 8 */
    return length;
}

/* Plans are kept: few lengths occur, and planning needs a lock while running does not. */
static fftw_plan plan_for(Kind kind, int length, void *in, void *out)
{
    static GMutex lock;
    static GHashTable *plans;
    g_mutex_lock(&lock);
    if (!plans)
        plans = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    gboolean aligned = fftw_alignment_of(in) == 0 && fftw_alignment_of(out) == 0;
    gint64 key = ((gint64)length * N_KINDS + kind) * 2 + aligned;
    fftw_plan plan = g_hash_table_lookup(plans, &key);
    if (!plan) {
        unsigned flags = FFTW_ESTIMATE | (aligned ? 0 : FFTW_UNALIGNED);
        plan = kind == FORWARD    ? fftw_plan_dft_r2c_1d(length, in, out, flags)
               : kind == BACKWARD ? fftw_plan_dft_c2r_1d(length, in, out, flags)
                                  : fftw_plan_dft_1d(length, in, out, FFTW_BACKWARD, flags);
        g_hash_table_insert(plans, g_memdup2(&key, sizeof key), plan);
    }
    g_mutex_unlock(&lock);
    return plan;
}

void bv_fft_forward(int length, double *samples, BvComplex *bins)
{
    fftw_execute_dft_r2c(plan_for(FORWARD, length, samples, bins), samples, bins);
}

void bv_fft_backward(int length, BvComplex *bins, double *samples)
{
    fftw_execute_dft_c2r(plan_for(BACKWARD, length, bins, samples), bins, samples);
}

void bv_fft_backward_complex(int length, BvComplex *bins, BvComplex *samples)
{
    fftw_execute_dft(plan_for(BACKWARD_COMPLEX, length, bins, samples), bins, samples);
}
