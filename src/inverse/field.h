/* The numbers behind a map: one for each electrode, against the average reference. */
#pragma once

#include "dsp/welch.h"
#include "inverse/beamformer/beam.h"
#include "signal/kept-samples.h"

typedef enum { BV_ORIGIN_MEASURED, BV_ORIGIN_BEAMFORMED, BV_ORIGIN_RESIDUAL } BvOrigin;
extern const BvChoice bv_origin_choices[];

typedef enum {
    BV_QUANTITY_VOLTAGE,  /* µV at an instant */
    BV_QUANTITY_ENERGY,   /* the mean square over an interval, in µV² */
    BV_QUANTITY_POWER,    /* in a band, in µV² */
    BV_QUANTITY_RELATIVE, /* a band's share of BV_ALL_BANDS, in % */
} BvQuantity;
extern const BvChoice bv_quantity_choices[];
const char *bv_quantity_unit(BvQuantity quantity);

typedef struct {
    BvOrigin origin;
    BvQuantity quantity;
    double time_s;       /* for a voltage */
    BvInterval interval; /* for the others */
    BvBand band;
} BvFieldRequest;

typedef struct {
    BvFieldRequest request; /* with the time or interval that there were samples for */
    gboolean is_estimate;   /* the channels have no common reference */
    gboolean is_cleaned;    /* artefacts were reduced */
    int n_averaged;         /* the waves in a beamformed average; otherwise 0 */
    int count;
    double values[];
} BvField;

/* What the maps of one recording share. */
typedef struct {
    BvMontage *potentials;
    BvMatrix *levelling; /* NULL if all electrodes are in one group */
    BvKeptSamples
        *kept; /* NULL at first. A reader that is given one owns it, and is for one thread. */
} BvFieldReader;

/* Fails if there are too few electrodes for a map. */
BvFieldReader *bv_field_reader_new(BvWiring *wiring, GError **error);
void bv_field_reader_free(BvFieldReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFieldReader, bv_field_reader_free)

/* `beam` may be NULL for a measured field. Free the result with g_free. */
BvField *bv_field_read(const BvFieldReader *reader, BvFilterSettings filters, const BvBeam *beam,
                       BvFieldRequest request, GError **error);

/* Electrodes × the samples of one segment in `interval`: what voltage maps show through time. It is
 * cut short where the beamformer's output ends, and `start_s` is set to where it starts. */
BvMatrix *bv_field_read_course(const BvFieldReader *reader, BvFilterSettings filters,
                               const BvBeam *beam, BvOrigin origin, int segment,
                               BvInterval interval, double *start_s, GError **error);

/* About how many samples that would read, with those on which the filters settle. */
double bv_field_cost(const BvFieldReader *reader, BvFilterSettings filters, const BvBeam *beam,
                     BvFieldRequest request);

/* The last spectra that were read, from which other bands of that interval are taken. Zeroed at
 * first. */
typedef struct {
    BvOrigin origin;
    BvInterval interval;
    BvWelch *welch;
} BvKeptSpectra;

void bv_kept_spectra_clear(BvKeptSpectra *kept);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvKeptSpectra, bv_kept_spectra_clear)

/* Calls that share `kept` must share the reader, the filters and the beam. */
BvField *bv_field_read_sharing(const BvFieldReader *reader, BvFilterSettings filters,
                               const BvBeam *beam, BvFieldRequest request, BvKeptSpectra *kept,
                               GError **error);
