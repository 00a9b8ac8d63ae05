/* A wave in space and time, by which it is compared with others at any lag. As in the click's
 * search for repeats, it is band-passed, partly whitened, and cut to its strongest components. */
#pragma once

#include "judge/block.h"

#define BV_SIGNATURE_RANK 3
/* In samples, to each side: of the part that is compared, and of its moves. */
#define BV_TEMPLATE_REACH 13
#define BV_MOST_LAG 25
#define BV_SIGNATURE_REACH (BV_TEMPLATE_REACH + BV_MOST_LAG)
#define BV_SIGNATURE_SAMPLES (2 * BV_SIGNATURE_REACH + 1)

/* Held as bytes, so that a week's events fit in memory. The wave's amplitude is not kept. */
typedef struct {
    gint8 fields[BV_SIGNATURE_RANK][BV_MOST_SENSORS]; /* orthonormal; 0 where a sensor was faulty */
    gint8 shapes[BV_SIGNATURE_RANK][BV_SIGNATURE_SAMPLES];
} BvSignature;

/* Electrodes × BV_SIGNATURE_SAMPLES around a sample of the block, band-passed. */
BvMatrix *bv_wave_around(const BvBlock *block, int sample);
/* Sensors × electrodes: turns down the strong fields of the block's background, and leaves it
 * a usual power of 1. */
BvMatrix *bv_wave_weights(const BvBlock *block);
/* Of a wave that has been through those weights. */
BvSignature bv_signature_of(const BvMatrix *wave);

/* The sum of some waves in step, each of the same size. Starts as zeros. */
typedef struct {
    float sum[BV_SIGNATURE_SAMPLES][BV_MOST_SENSORS];
    double length; /* of the part that is compared: the number of waves, if they are all the same */
} BvTemplate;

/* The signature's sample `lag` from its middle goes to the template's middle. */
void bv_template_add(BvTemplate *template, const BvSignature *signature, int lag, double weight);
/* Moves the loudest phase that is near the middle onto it. */
void bv_template_centre(BvTemplate *template);
/* The samples from the middle to that phase's very top: under a half. */
double bv_template_peak(const BvTemplate *template);
BvSignature bv_template_signature(const BvTemplate *template);

typedef struct {
    double likeness; /* a cosine: 1 for the same field and shape */
    int lag;         /* samples from the signature's middle to where the template's fits */
    double fraction; /* of a sample more */
} BvMatch;

/* At the best lag under `most_lag`. One that cannot reach `least` likeness is not sought, and has
 * likeness 0. */
BvMatch bv_template_match(const BvTemplate *template, const BvSignature *signature, int most_lag,
                          double least);

/* The top of the parabola through three values, from the middle one. */
double bv_peak_offset(const double *around);
