#include "epochs/epoch.h"

#include "base/error.h"
#include "signal/contact-montages.h"

#define EPOCH_S 40.0
#define LONGEST_BACKGROUND_S 120.0
#define MOST_SAMPLES 8e6 /* of all channels; very dense, fast recordings get a shorter epoch */
#define LEAST_BACKGROUND_S 2.0
#define LEAST_RANK 4 /* three for the dipole, and one to cancel with */
#define FLAT_AT_EVENT_S 0.25
#define CUT_OFF_S 0.15
#define MOST_FLAT_SHARE 0.5

const BvChoice bv_input_choices[] = {
    {"referential", N_("Referential")}, {"bipolar", N_("Bipolar")}, {NULL, NULL}};

static gboolean is_constant(const double *samples, int count)
{
    for (int i = 1; i < count; i++)
        if (samples[i] != samples[0])
            return FALSE;
    return TRUE;
}

static BvMatrix *read_unfiltered(BvWiring *wiring, int segment, BvInterval interval, GError **error)
{
    g_autoptr(BvMontage) leads = bv_montage_of_leads(wiring);
    return bv_traces_read_matrix(leads, BV_NO_FILTERS, segment, interval, NULL, error);
}

/* Leaves out the leads that are flat at the event, or for most of the epoch. */
static BvWiring *live_wiring(BvWiring *wiring, int segment, BvInterval interval, double time_s,
                             GError **error)
{
    g_autoptr(BvMatrix) near =
        read_unfiltered(wiring, segment, bv_interval_around(time_s, FLAT_AT_EVENT_S), error);
    g_autoptr(BvMatrix) whole = near ? read_unfiltered(wiring, segment, interval, error) : NULL;
    if (!whole)
        return NULL;
    g_autofree gboolean *flat = g_new0(gboolean, wiring->n_leads);
    int length = bv_block_length(wiring->rate_hz), n_blocks = whole->cols / length, n_flat = 0;
    g_autofree int *flat_blocks = g_new0(int, wiring->n_leads);
    int fewest = n_blocks;
    for (int i = 0; i < wiring->n_leads; i++) {
        for (int b = 0; b < n_blocks; b++)
            flat_blocks[i] += is_constant(&BV_AT(whole, i, (gsize)b * length), length);
        fewest = MIN(fewest, flat_blocks[i]);
    }
    for (int i = 0; i < wiring->n_leads; i++) {
        flat[i] = is_constant(BV_ROW(near, i), near->cols) ||
                  flat_blocks[i] - fewest > MOST_FLAT_SHARE * (n_blocks - fewest);
        n_flat += flat[i];
    }
    if (n_flat == wiring->n_leads)
        return bv_refuse(error, _("The EEG is flat at %g s"), time_s);
    return n_flat ? bv_wiring_without(wiring, flat) : bv_wiring_ref(wiring);
}

static gboolean *find_flat_blocks(BvWiring *wiring, int segment, BvInterval interval,
                                  GError **error)
{
    g_autoptr(BvMatrix) raw = read_unfiltered(wiring, segment, interval, error);
    if (!raw)
        return NULL;
    int length = bv_block_length(wiring->rate_hz), n_blocks = raw->cols / length;
    gboolean *flat = g_new0(gboolean, n_blocks + 1);
    for (int i = 0; i < raw->rows; i++)
        for (int b = 0; b < n_blocks; b++)
            flat[b] |= is_constant(&BV_AT(raw, i, (gsize)b * length), length);
    return flat;
}

static BvMontage *input_montage(BvWiring *wiring, BvInput input, GError **error)
{
    if (input == BV_INPUT_BIPOLAR && wiring->contacts) {
        g_autoptr(BvMontage) links = bv_montage_of_links(wiring);
        return links->rows->len > 0
                   ? g_steal_pointer(&links)
                   : bv_refuse(error, _("No two contacts with positions are neighbours, so there "
                                        "is no bipolar input"));
    }
    if (input == BV_INPUT_BIPOLAR)
        return bv_montage_standard(wiring, BV_MONTAGE_LONGITUDINAL, error);
    for (int i = 0; i < wiring->n_leads; i++)
        if (wiring->leads[i].reference < 0)
            return bv_montage_of_potentials(wiring);
    return bv_montage_of_leads(wiring);
}

static double affordable_s(const BvWiring *wiring, double wanted_s)
{
    return MIN(wanted_s,
               MAX(MOST_SAMPLES / (wiring->rate_hz * wiring->n_leads), 3 * LEAST_BACKGROUND_S));
}

/* Near an end of the segment the epoch slides inwards, and keeps its length. */
static BvInterval epoch_interval(const BvWiring *wiring, int segment, double time_s)
{
    BvInterval whole = bv_segment_interval(&wiring->recording->segments[segment]);
    double length_s = affordable_s(wiring, EPOCH_S);
    double from_s = MAX(MIN(time_s - length_s / 2, whole.to_s - length_s), whole.from_s);
    return bv_interval_overlap(whole, (BvInterval){from_s, from_s + length_s});
}

static BvMatrix *read_input(const BvEpoch *epoch, int segment, BvInterval interval, double *start_s,
                            GError **error)
{
    BvMatrix *channels = bv_traces_read_matrix(epoch->input, epoch->request.filters, segment,
                                               interval, start_s, error);
    if (channels)
        bv_matrix_centre_rows(channels);
    return channels;
}

/* Rank × input rows: the directions that a scalp field can take, and the data do take. */
static BvMatrix *find_basis(const BvEpoch *epoch)
{
    g_autoptr(BvMatrix) possible = bv_matrix_range(epoch->derivation);
    g_autoptr(BvMatrix) data = bv_matrix_ab(possible, epoch->channels),
                        covariance = bv_matrix_aat(data, 1);
    g_autoptr(BvMatrix) taken = bv_matrix_signal_space(covariance);
    return bv_matrix_ab(taken, possible);
}

static gboolean locate_chosen(const BvEpoch *epoch, int *segment, BvInterval *interval,
                              GError **error)
{
    const BvRecording *recording = epoch->wiring->recording;
    *interval = epoch->request.background;
    *segment = bv_recording_segment_from(recording, interval->from_s);
    if (*segment == recording->n_segments ||
        recording->segments[*segment].start_s >= interval->to_s)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("Nothing was recorded in the interval chosen as background"));
    if (*segment + 1 < recording->n_segments &&
        recording->segments[*segment + 1].start_s < interval->to_s)
        return bv_fail(error, BV_ERROR_INPUT, _("The interval chosen as background spans a gap"));
    *interval = bv_interval_overlap(*interval, bv_segment_interval(&recording->segments[*segment]));
    interval->to_s =
        MIN(interval->to_s, interval->from_s + affordable_s(epoch->wiring, LONGEST_BACKGROUND_S));
    return TRUE;
}

static gboolean add_background(BvEpoch *epoch, const BvMatrix *basis, int segment,
                               BvInterval interval, GError **error)
{
    gboolean is_chosen = bv_interval_length(epoch->request.background) > 0;
    if (is_chosen && !locate_chosen(epoch, &segment, &interval, error))
        return FALSE;
    g_autofree gboolean *flat = find_flat_blocks(epoch->wiring, segment, interval, error);
    BvStretch stretch = epoch->stretch;
    g_autoptr(BvMatrix) chosen =
        flat && is_chosen ? read_input(epoch, segment, interval, &stretch.start_s, error) : NULL;
    if (!flat || (is_chosen && !chosen))
        return FALSE;
    stretch.data = is_chosen ? bv_matrix_ab(basis, chosen) : bv_matrix_copy(stretch.data);
    epoch->background = bv_background_select(stretch, flat, &epoch->stretch, epoch->request.time_s);
    if (epoch->background->used_s < LEAST_BACKGROUND_S)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("There is too little background to learn from: %.1f s is usable, and %g s is needed"),
            epoch->background->used_s, LEAST_BACKGROUND_S);
    epoch->covariance = bv_background_covariance(epoch->background, stretch.data);
    return TRUE;
}

BvEpoch *bv_epoch_read(BvWiring *wiring, const BvEpochRequest *request, GError **error)
{
    g_autoptr(BvEpoch) epoch = g_new0(BvEpoch, 1);
    epoch->request = *request;
    int segment;
    if (!bv_wiring_require(wiring, BV_BEAMFORMER_ELECTRODES, _("The beamformer"), error) ||
        !bv_traces_locate(wiring->recording, wiring->rate_hz, &epoch->request.time_s, &segment,
                          error))
        return NULL;
    BvInterval interval = epoch_interval(wiring, segment, epoch->request.time_s);
    epoch->wiring = live_wiring(wiring, segment, interval, epoch->request.time_s, error);
    if (!epoch->wiring)
        return NULL;
    epoch->n_flat = wiring->n_leads - epoch->wiring->n_leads;
    epoch->input = input_montage(epoch->wiring, request->input, error);
    epoch->channels =
        epoch->input ? read_input(epoch, segment, interval, &epoch->stretch.start_s, error) : NULL;
    if (!epoch->channels)
        return NULL;
    epoch->derivation = bv_montage_derivation(epoch->input, epoch->wiring);
    g_autoptr(BvMatrix) basis = find_basis(epoch);
    if (basis->rows < LEAST_RANK)
        return bv_refuse(
            error,
            _("The beamformer needs at least %d independent channels, and there are %d here"),
            LEAST_RANK, basis->rows);
    epoch->stretch.rate_hz = wiring->rate_hz;
    epoch->stretch.data = bv_matrix_ab(basis, epoch->channels);
    epoch->mixing = bv_matrix_ab(basis, epoch->derivation);
    epoch->peak = bv_stretch_index(&epoch->stretch, epoch->request.time_s);
    return add_background(epoch, basis, segment, interval, error) ? g_steal_pointer(&epoch) : NULL;
}

gboolean bv_epoch_is_cut_off(const BvEpoch *epoch)
{
    int room = MIN(epoch->peak, epoch->stretch.data->cols - 1 - epoch->peak);
    return room < CUT_OFF_S * epoch->stretch.rate_hz;
}

void bv_epoch_free(BvEpoch *epoch)
{
    g_clear_pointer(&epoch->wiring, bv_wiring_unref);
    g_clear_pointer(&epoch->input, bv_montage_unref);
    g_clear_pointer(&epoch->background, bv_background_free);
    bv_matrix_free(epoch->channels);
    bv_matrix_free(epoch->derivation);
    bv_matrix_free(epoch->stretch.data);
    bv_matrix_free(epoch->mixing);
    bv_matrix_free(epoch->covariance);
    g_free(epoch);
}
