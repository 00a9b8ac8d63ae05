/* Fourier transforms through FFTW, safe on any thread. None of them divides by the length. */
#pragma once

#include <complex.h>
#include <glib.h>

typedef double complex BvComplex;

/* The smallest quick, even length of at least `count`. */
int bv_fft_length(int count);
/* `length` samples to length/2 + 1 bins. */
void bv_fft_forward(int length, double *samples, BvComplex *bins);
/* The way back, which spoils `bins`. */
void bv_fft_backward(int length, BvComplex *bins, double *samples);
/* `length` bins to as many complex samples, in another array. */
void bv_fft_backward_complex(int length, BvComplex *bins, BvComplex *samples);
