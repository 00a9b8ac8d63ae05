#include "inverse/field.h"

#include "base/error.h"
#include "head/interpolation.h"
#include "signal/cleaning/cleaning.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#define FEWEST_ELECTRODES 4
#define SAMPLES_IN_A_BLOCK 1e6

const BvChoice bv_origin_choices[] = {{"measured", N_("Measured")},
                                      {"beamformed", N_("Beamformed")},
                                      {"residual", N_("Residual")},
                                      {NULL, NULL}};
const BvChoice bv_quantity_choices[] = {{"voltage", N_("Voltage")},
                                        {"energy", N_("Energy")},
                                        {"power", N_("Band power")},
                                        {"relative", N_("Relative band power")},
                                        {NULL, NULL}};

const char *bv_quantity_unit(BvQuantity quantity)
{
    return quantity == BV_QUANTITY_VOLTAGE ? "µV" : quantity == BV_QUANTITY_RELATIVE ? "%" : "µV²";
}

BvFieldReader *bv_field_reader_new(BvWiring *wiring, GError **error)
{
    if (!bv_wiring_require(wiring, FEWEST_ELECTRODES, _("A map"), error))
        return NULL;
    BvFieldReader *reader = g_new0(BvFieldReader, 1);
    reader->potentials = bv_montage_of_potentials(wiring);
    if (wiring->n_groups > 1)
        reader->levelling = bv_wiring_levelling(wiring);
    return reader;
}

void bv_field_reader_free(BvFieldReader *reader)
{
    bv_montage_unref(reader->potentials);
    bv_matrix_free(reader->levelling);
    g_clear_pointer(&reader->kept, bv_kept_samples_free);
    g_free(reader);
}

typedef struct {
    const BvFieldReader *reader;
    BvFilterSettings filters;
    const BvBeam *beam;
    BvOrigin origin;
} Source;

static BvMatrix *read_beamformed(const Source *source, BvInterval interval)
{
    double start_s;
    g_autoptr(BvMatrix) courses =
        bv_beam_cut(source->beam, source->beam->courses.data, interval, &start_s);
    g_autoptr(BvMatrix) fields = bv_matrix_copy(source->beam->fields);
    bv_matrix_centre_columns(fields);
    return bv_matrix_ab(fields, courses);
}

/* Electrodes × samples */
static BvMatrix *read_block(const Source *source, int segment, BvInterval interval, GError **error)
{
    if (source->origin == BV_ORIGIN_BEAMFORMED)
        return read_beamformed(source, interval);
    g_autoptr(BvMatrix) block =
        bv_kept_samples_read(source->reader->kept, source->reader->potentials, source->filters,
                             segment, interval, error);
    if (block &&
        !bv_traces_require_samples(source->reader->potentials->wiring, segment, interval, error))
        return NULL;
    if (block && source->origin == BV_ORIGIN_RESIDUAL) {
        g_autoptr(BvMatrix) beamformed = read_beamformed(source, interval);
        for (int i = 0; i < block->rows; i++)
            bv_axpy(MIN(block->cols, beamformed->cols), -1, BV_ROW(beamformed, i),
                    BV_ROW(block, i));
    }
    return block && source->reader->levelling ? bv_matrix_ab(source->reader->levelling, block)
                                              : g_steal_pointer(&block);
}

static gboolean is_out_of_reach(GError **error)
{
    return bv_fail(error, BV_ERROR_INPUT,
                   _("The beamformer’s output does not reach this far from the wave"));
}

static gboolean read_voltage(const Source *source, BvInterval reach, BvField *field, GError **error)
{
    const BvWiring *wiring = source->reader->potentials->wiring;
    int segment;
    if (!bv_traces_locate(wiring->recording, wiring->rate_hz, &field->request.time_s, &segment,
                          error))
        return FALSE;
    BvInterval instant = bv_interval_around(field->request.time_s, 0.25 / wiring->rate_hz);
    if (!bv_interval_holds(reach, instant.to_s))
        return is_out_of_reach(error);
    g_autoptr(BvMatrix) block = read_block(source, segment, instant, error);
    for (int i = 0; block && block->cols > 0 && i < field->count; i++)
        field->values[i] = BV_AT(block, i, 0);
    return block != NULL;
}

typedef struct {
    BvWelch *welch;  /* NULL for the energy */
    double *squares; /* NULL for a band */
    double count;
} Sums;

/* In blocks, so that hours cost no more memory than minutes. Welch's segments straddle them. */
static gboolean sum_stretch(const Source *source, int segment, BvInterval stretch, Sums *sums,
                            GError **error)
{
    const BvWiring *wiring = source->reader->potentials->wiring;
    double hop_s = (double)MAX(lround(wiring->rate_hz), 1) / wiring->rate_hz;
    double block_s =
        hop_s * MAX(floor(SAMPLES_IN_A_BLOCK / (wiring->rate_hz * wiring->n_leads)), 4);
    for (int k = 0; stretch.from_s + k * block_s < stretch.to_s; k++) {
        BvInterval part = {stretch.from_s + k * block_s,
                           stretch.from_s + (k + 1) * block_s + (sums->welch ? hop_s : 0)};
        g_autoptr(BvMatrix) block =
            read_block(source, segment, bv_interval_overlap(part, stretch), error);
        if (!block)
            return FALSE;
        sums->count += block->cols;
        if (sums->welch && (k == 0 || block->cols >= sums->welch->length))
            bv_welch_add(sums->welch, block);
        for (int i = 0; sums->squares && i < block->rows; i++)
            sums->squares[i] += bv_dot(block->cols, BV_ROW(block, i), BV_ROW(block, i));
    }
    return TRUE;
}

static gboolean sum_interval(const Source *source, BvInterval wanted, Sums *sums, GError **error)
{
    const BvRecording *recording = source->reader->potentials->wiring->recording;
    for (int s = bv_recording_segment_from(recording, wanted.from_s);
         s < recording->n_segments && recording->segments[s].start_s < wanted.to_s; s++)
        if (!sum_stretch(source, s,
                         bv_interval_overlap(wanted, bv_segment_interval(&recording->segments[s])),
                         sums, error))
            return FALSE;
    return sums->count >= (sums->welch ? 2 : 1) ||
           bv_fail(error, BV_ERROR_INPUT, _("Too little was recorded in that interval"));
}

static gboolean read_spectra(const Source *source, BvInterval wanted, BvKeptSpectra *kept,
                             GError **error)
{
    if (kept->welch && kept->origin == source->origin && kept->interval.from_s == wanted.from_s &&
        kept->interval.to_s == wanted.to_s)
        return TRUE;
    const BvWiring *wiring = source->reader->potentials->wiring;
    g_autoptr(BvWelch) welch = bv_welch_new(wiring->n_electrodes, wiring->rate_hz);
    if (!sum_interval(source, wanted, &(Sums){welch}, error))
        return FALSE;
    bv_kept_spectra_clear(kept);
    *kept = (BvKeptSpectra){source->origin, wanted, g_steal_pointer(&welch)};
    return TRUE;
}

void bv_kept_spectra_clear(BvKeptSpectra *kept)
{
    g_clear_pointer(&kept->welch, bv_welch_free);
}

static gboolean read_power(const Source *source, BvInterval reach, BvKeptSpectra *kept,
                           BvField *field, GError **error)
{
    const BvWiring *wiring = source->reader->potentials->wiring;
    BvFieldRequest *request = &field->request;
    gboolean is_band = request->quantity != BV_QUANTITY_ENERGY;
    if (is_band && request->band.low_hz >= wiring->rate_hz / 2)
        return bv_fail(error, BV_ERROR_INPUT, _("A recording at %g Hz holds nothing from %g Hz up"),
                       wiring->rate_hz, request->band.low_hz);
    BvInterval wanted = request->interval = bv_interval_overlap(request->interval, reach);
    if (bv_interval_length(wanted) == 0 && source->origin != BV_ORIGIN_MEASURED)
        return is_out_of_reach(error);
    Sums sums = {NULL, field->values, 0};
    if (is_band ? !read_spectra(source, wanted, kept, error)
                : !sum_interval(source, wanted, &sums, error))
        return FALSE;
    const BvWelch *welch = kept->welch;
    for (int i = 0; i < field->count; i++) {
        field->values[i] =
            is_band ? bv_welch_power(welch, i, request->band) : field->values[i] / sums.count;
        if (request->quantity == BV_QUANTITY_RELATIVE) {
            BvBand all = {MIN(BV_ALL_BANDS.low_hz, request->band.low_hz),
                          MAX(BV_ALL_BANDS.high_hz, request->band.high_hz)};
            field->values[i] *= field->values[i] > 0 ? 100 / bv_welch_power(welch, i, all) : 0;
        }
    }
    return TRUE;
}

static BvInterval reach_of(const BvWiring *wiring, const BvBeam *beam, BvOrigin origin)
{
    return origin == BV_ORIGIN_MEASURED ? (BvInterval){0, wiring->recording->duration_s}
                                        : bv_stretch_interval(&beam->courses);
}

BvMatrix *bv_field_read_course(const BvFieldReader *reader, BvFilterSettings filters,
                               const BvBeam *beam, BvOrigin origin, int segment,
                               BvInterval interval, double *start_s, GError **error)
{
    const BvWiring *wiring = reader->potentials->wiring;
    const BvSegment *whole = &wiring->recording->segments[segment];
    interval = bv_interval_overlap(interval, reach_of(wiring, beam, origin));
    *start_s = whole->start_s +
               (double)bv_segment_index(whole, wiring->rate_hz, interval.from_s) / wiring->rate_hz;
    return bv_interval_length(interval) > 0
               ? read_block(&(Source){reader, filters, beam, origin}, segment, interval, error)
               : bv_matrix_new(wiring->n_electrodes, 0);
}

double bv_field_cost(const BvFieldReader *reader, BvFilterSettings filters, const BvBeam *beam,
                     BvFieldRequest request)
{
    const BvWiring *wiring = reader->potentials->wiring;
    if (request.quantity == BV_QUANTITY_VOLTAGE &&
        bv_kept_samples_hold(reader->kept, filters,
                             bv_interval_around(request.time_s, 1 / wiring->rate_hz)))
        return 0;
    if (request.origin != BV_ORIGIN_BEAMFORMED && filters.reduced &&
        !bv_cleaning_is_ready(wiring, filters,
                              request.quantity == BV_QUANTITY_VOLTAGE
                                  ? bv_interval_around(request.time_s, BV_LONGEST_KEPT_S)
                                  : request.interval))
        return INFINITY;
    BvInterval reach = reach_of(wiring, beam, request.origin);
    double length_s = request.quantity == BV_QUANTITY_VOLTAGE
                          ? 0
                          : bv_interval_length(bv_interval_overlap(request.interval, reach));
    double settling = request.origin == BV_ORIGIN_BEAMFORMED
                          ? 0
                          : bv_filter_design(filters, wiring->rate_hz).settling;
    return (length_s * wiring->rate_hz + 2 * settling) * wiring->n_electrodes;
}

BvField *bv_field_read(const BvFieldReader *reader, BvFilterSettings filters, const BvBeam *beam,
                       BvFieldRequest request, GError **error)
{
    g_auto(BvKeptSpectra) kept = {0};
    return bv_field_read_sharing(reader, filters, beam, request, &kept, error);
}

BvField *bv_field_read_sharing(const BvFieldReader *reader, BvFilterSettings filters,
                               const BvBeam *beam, BvFieldRequest request, BvKeptSpectra *kept,
                               GError **error)
{
    const BvWiring *wiring = reader->potentials->wiring;
    g_assert(beam || request.origin == BV_ORIGIN_MEASURED);
    BvInterval reach = reach_of(wiring, beam, request.origin);
    g_autofree BvField *field = g_malloc0(sizeof(BvField) + sizeof(double) * wiring->n_electrodes);
    field->request = request;
    field->is_cleaned = filters.reduced != 0;
    field->is_estimate = reader->levelling && request.origin != BV_ORIGIN_BEAMFORMED;
    if (request.origin != BV_ORIGIN_MEASURED && bv_beam_epoch(beam)->n_subjects > 1)
        field->n_averaged = bv_beam_epoch(beam)->n_subjects;
    field->count = wiring->n_electrodes;
    Source source = {reader, filters, beam, request.origin};
    gboolean read = request.quantity == BV_QUANTITY_VOLTAGE
                        ? read_voltage(&source, reach, field, error)
                        : read_power(&source, reach, kept, field, error);
    return read ? g_steal_pointer(&field) : NULL;
}
