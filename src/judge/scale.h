/* A block filtered for waves of one width, and whitened by its own background. */
#pragma once

#include "judge/block.h"

/* From spikes to broad sharp waves; then the block as it is. */
#define BV_N_WIDTHS 4
#define BV_BROADBAND BV_N_WIDTHS
#define BV_N_SCALES (BV_N_WIDTHS + 1)

typedef struct {
    double width;         /* the σ of its Mexican hat, in samples; 0 if broadband */
    BvMatrix *samples;    /* electrodes × samples */
    BvMatrix *covariance; /* of the background, with loud moments weighted down */
    BvMatrix *whitener;   /* W, with W·C·Wᵀ = I */
    BvMatrix *precision;  /* C⁻¹ */
    BvMatrix *white;      /* W·samples */
    BvMatrix *energy;     /* one row: each whitened sample's squared length, over the median */
} BvScale;

BvScale *bv_scale_new(const BvBlock *block, int index);
void bv_scale_free(BvScale *scale);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvScale, bv_scale_free)

/* product = a·vector */
void bv_apply(const BvMatrix *a, const double *vector, double *product);
void bv_column(const BvMatrix *a, int col, double *column);
/* trace[k] = weights · column (first + k), and 0 beyond the ends. */
void bv_project(const BvMatrix *a, const double *weights, int first, int count, double *trace);
/* 0 if either has no length. */
double bv_cosine(int n, const double *a, const double *b);
