/* An event, with the field and the shape by which it is compared with others. */
#pragma once

#include "detect/detect.h"
#include "judge/scale.h"

#define BV_SIGNATURE_SAMPLES 24

/* Bytes, since a week's are kept. Only their directions count. */
typedef struct {
    gint8 field[BV_MOST_SENSORS]; /* by sensor; 0 where one was faulty */
    gint8 shape[BV_SIGNATURE_SAMPLES];
} BvSignature;

typedef struct {
    BvEvent event;
    BvSignature signature;
} BvFinding;

/* A wave's field, and the weights of the electrodes that bring out its waveform. */
typedef struct {
    double field[BV_MOST_SENSORS], weights[BV_MOST_SENSORS];
} BvView;

/* The wave at a usable sample of a scale, with neither score nor group. If `view` is NULL, the
 * measured field serves for both. */
BvFinding bv_finding_at(const BvBlock *block, const BvScale *scale, int sample, const BvView *view);

/* Signatures as unit vectors, or sums of them. */
typedef struct {
    double field[BV_MOST_SENSORS], shape[BV_SIGNATURE_SAMPLES];
} BvProfile;

BvProfile bv_profile_of(const BvSignature *signature);
void bv_profile_add(BvProfile *sum, const BvProfile *profile);
/* 1 for the same field and shape, and 0 if either is unrelated or opposite. */
double bv_profile_likeness(const BvProfile *a, const BvProfile *b);
