#include "epochs/epoch.h"

#include "base/error.h"
#include "epochs/snap.h"

#define NEAR_S 1.0
#define WAVE_REACH_S 0.3
#define CUT_OFF_S 0.15
#define FLAT_RINGS_BLOCKS 2 /* the filters ring at a flat stretch's edges */
#define REPEAT_BEFORE_S 0.15
#define REPEAT_AFTER_S 0.35 /* takes in the slow wave */
/* With less background than this between the repeats, it is also learnt from under them. */
#define ENOUGH_QUIET_S 10.0
#define RHYTHM_REACH_S 3.0 /* around a click */
#define CYCLE_REACH_S 0.1
/* A wave with more than this times the power of those around it is no cycle of their rhythm. */
#define MOST_CYCLE_POWER 2.5
#define ALPHA_FROM_HZ 7.0

/* What is no background, whichever wave is asked about. */
static BvBackground *usable_blocks(const BvEpoch *epoch, const BvSamples *samples,
                                   const GArray *unusable)
{
    BvBackground *background = bv_background_new(epoch->timebase);
    int length = epoch->timebase->block_length;
    for (int i = 0; i < epoch->subspace->wiring->n_leads; i++)
        for (int b = 0; b < samples->flat->cols; b++)
            if (BV_AT(samples->flat, epoch->subspace->leads[i], b) > 0)
                bv_background_mark(background, (b - FLAT_RINGS_BLOCKS) * length,
                                   (b + FLAT_RINGS_BLOCKS) * length, BV_USE_FLAT);
    for (guint i = 0; unusable && i < unusable->len; i++)
        bv_background_mark_interval(background, g_array_index(unusable, BvInterval, i),
                                    BV_USE_FLAT);
    return background;
}

static void keep_to_chosen(BvBackground *background, BvInterval chosen)
{
    if (bv_interval_length(chosen) == 0)
        return;
    bv_background_mark_interval(background, (BvInterval){-INFINITY, chosen.from_s}, BV_USE_OUTSIDE);
    bv_background_mark_interval(background, (BvInterval){chosen.to_s, INFINITY}, BV_USE_OUTSIDE);
}

static BvMatrix *clicked_row(const BvEpoch *epoch, const char *const *electrodes)
{
    const BvMatrix *unmixing = epoch->subspace->unmixing;
    BvMatrix *row = NULL;
    for (int i = 0; i < 2 && electrodes[i]; i++) {
        int electrode = bv_wiring_find(bv_head_wiring(epoch->head), electrodes[i]);
        if (electrode < 0)
            continue;
        row = row ? row : bv_matrix_new(1, unmixing->cols);
        bv_axpy(row->cols, i ? -1 : 1, BV_ROW(unmixing, electrode), row->data);
    }
    return row;
}

/* Against a first model of the background, which knows nothing of the wave. */
static void find_waves(BvEpoch *epoch, const BvEpochRequest *request)
{
    g_autoptr(BvBackground) first = bv_background_copy(epoch->background);
    bv_background_mark_loud(first, epoch->data);
    g_autoptr(BvBandModel) model = bv_band_model_new(epoch->spectrum, first, -1);
    if (request->snaps && epoch->n_asked == 1) {
        BV_WAVE(epoch, 0) = bv_snap(epoch->timebase, epoch->data, epoch->spectrum, model,
                                    epoch->row, BV_WAVE(epoch, 0));
        epoch->time_s = bv_timebase_time(epoch->timebase, BV_WAVE(epoch, 0));
    }
    bv_repeats_find(model, epoch->spectrum, first, epoch->waves);
    epoch->n_subjects = request->averages ? (int)epoch->waves->len : epoch->n_asked;
}

static void mark_waves(const BvEpoch *epoch, BvBackground *background, BvUse use)
{
    int before = bv_timebase_count(epoch->timebase, REPEAT_BEFORE_S),
        after = bv_timebase_count(epoch->timebase, REPEAT_AFTER_S);
    for (guint i = 0; i < epoch->waves->len; i++)
        bv_background_mark(background, BV_WAVE(epoch, i) - before, BV_WAVE(epoch, i) + after, use);
}

static void widen_model(BvEpoch *epoch)
{
    g_autoptr(BvMatrix) wave = bv_epoch_average(epoch, epoch->data, WAVE_REACH_S, WAVE_REACH_S);
    for (int i = 0; i < wave->cols; i++)
        for (int row = 0; row < wave->rows; row++)
            BV_AT(wave, row, i) *= sin(G_PI * (i + 0.5) / wave->cols);
    bv_band_model_widen(epoch->model, wave, wave->cols / 2.0);
}

static void learn_background(BvEpoch *epoch)
{
    gboolean is_single = epoch->n_asked == 1;
    int reach = bv_timebase_count(epoch->timebase, BV_EVENT_REACH_S), own = BV_WAVE(epoch, 0);
    if (is_single)
        bv_background_mark(epoch->background, own - reach, own + reach, BV_USE_EVENT);
    g_autoptr(BvBackground) between = bv_background_copy(epoch->background);
    mark_waves(epoch, between, BV_USE_ALIKE);
    gboolean is_crowded = epoch->waves->len > 2 && bv_background_seconds(between) < ENOUGH_QUIET_S;
    mark_waves(epoch, epoch->background, is_crowded ? BV_USE_RESIDUAL : BV_USE_ALIKE);

    g_autoptr(BvMatrix) subtracted =
        epoch->waves->len > 1
            ? bv_repeats_subtract(epoch->timebase, epoch->data, epoch->waves, is_single)
            : NULL;
    g_autoptr(BvMatrix) of_subtracted = subtracted ? bv_spectrum_of(subtracted) : NULL;
    const BvMatrix *rest = subtracted ? subtracted : epoch->data,
                   *spectrum = subtracted ? of_subtracted : epoch->spectrum;
    bv_background_mark_loud(epoch->background, rest);
    epoch->covariance = bv_background_covariance(epoch->background, rest);
    epoch->model = bv_band_model_new(spectrum, epoch->background, is_single ? own : -1);
    widen_model(epoch);
    g_autoptr(BvMatrix) weighed = bv_bands_weigh(epoch->model, spectrum);
    bv_matched_filters_run(epoch->filters, epoch->model, weighed, epoch->timebase);
}

static void take_subject(BvEpoch *epoch, const BvMatrix *leads)
{
    const BvTimebase *timebase = epoch->timebase;
    gboolean has_waves = epoch->waves->len > 0;
    int middle = has_waves ? BV_WAVE(epoch, 0) : bv_timebase_column(timebase, epoch->time_s),
        reach = has_waves ? bv_timebase_count(timebase, NEAR_S)
                          : (int)(bv_interval_length(epoch->interval) / 2 * timebase->rate_hz);
    const BvPiece *piece = bv_timebase_piece(timebase, middle);
    epoch->peak = MIN(reach, middle - piece->first);
    g_autoptr(BvMatrix) mean = bv_columns_average(
        leads, has_waves ? &BV_WAVE(epoch, 0) : &middle, MAX(epoch->n_subjects, 1), epoch->peak,
        MIN(reach, piece->first + piece->count - 1 - middle));
    double start_s = bv_timebase_time(timebase, middle - epoch->peak);
    epoch->channels =
        (BvStretch){start_s, timebase->rate_hz, bv_matrix_ab(epoch->subspace->from_leads, mean)};
    epoch->potentials =
        (BvStretch){start_s, timebase->rate_hz, bv_subspace_measured(epoch->subspace, mean)};
}

/* The background's RMS at the median electrode. */
static double usual_size(const BvEpoch *epoch)
{
    const BvSubspace *subspace = epoch->subspace;
    g_autoptr(BvMatrix) spread = bv_matrix_ab(subspace->unmixing, epoch->covariance);
    int count = subspace->wiring->n_electrodes;
    g_autofree double *variances = g_new0(double, count);
    for (int i = 0; i < count; i++)
        variances[i] = bv_dot(spread->cols, BV_ROW(spread, subspace->electrodes[i]),
                              BV_ROW(subspace->unmixing, subspace->electrodes[i]));
    return sqrt(bv_quantile(count, variances, 0.5));
}

static gboolean judge(BvEpoch *epoch, const BvEpochRequest *request, GError **error)
{
    epoch->judgement = bv_judgement_of(NAN, (BvArtefact){0});
    if (epoch->waves->len == 0)
        return TRUE;
    g_autoptr(GArray) times_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (int i = 0; !request->skips_model && i < epoch->n_asked; i++) {
        double time_s = bv_timebase_time(epoch->timebase, BV_WAVE(epoch, i));
        g_array_append_val(times_s, time_s);
    }
    BvFieldMoment moment = {epoch->subspace->wiring, epoch->potentials.data,
                            epoch->potentials.rate_hz, epoch->peak, usual_size(epoch)};
    return bv_doubts_judge(&epoch->judgement, bv_head_wiring(epoch->head), times_s, &moment,
                           epoch->warnings, error);
}

static gboolean is_like_neighbours(const BvEpoch *epoch, BvInterval around)
{
    const BvTimebase *timebase = epoch->timebase;
    int reach = bv_timebase_count(timebase, CYCLE_REACH_S),
        first = bv_timebase_column(timebase, around.from_s),
        count = (bv_timebase_column(timebase, around.to_s) - first) / MAX(reach, 1);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(epoch->data);
    g_autofree double *others = g_new0(double, count + 1);
    for (int i = 0; i < count; i++)
        others[i] = bv_mean(2 * reach + 1, &powers->data[first + (i - 1) * reach]);
    return bv_mean(2 * reach + 1, &powers->data[BV_WAVE(epoch, 0) - reach]) <=
           MOST_CYCLE_POWER * bv_quantile(count, others, 0.5);
}

/* A discharge stays one, even amid a rhythm. So does any wave amid alpha, which closing the eyes
 * starts on both sides. */
static gboolean find_clicked_rhythm(BvEpoch *epoch, BvRhythmRequest request,
                                    GCancellable *cancellable, GError **error)
{
    const BvPiece *piece = bv_timebase_piece(epoch->timebase, BV_WAVE(epoch, 0));
    request.interval = bv_interval_overlap(bv_interval_around(epoch->time_s, RHYTHM_REACH_S),
                                           bv_piece_interval(epoch->timebase, piece));
    request.must_be_new = TRUE;
    if (!bv_head_is_scalp(epoch->head) || epoch->judgement.verdict == BV_VERDICT_DISCHARGE_LIKE ||
        bv_interval_length(request.interval) < RHYTHM_REACH_S ||
        !is_like_neighbours(epoch, request.interval))
        return TRUE;
    g_autoptr(BvRhythm) rhythm =
        bv_rhythm_find(epoch->subspace->wiring, request, cancellable, error);
    if (!rhythm)
        return FALSE;
    if (!bv_rhythm_frame_at(rhythm, epoch->time_s)->is_present ||
        (!rhythm->side && rhythm->hz >= ALPHA_FROM_HZ))
        return TRUE;
    /* The signs of an artefact in one cycle are those of a single wave, and say nothing here. */
    g_autofree char *artefact = bv_artefact_say(epoch->judgement.artefact);
    guint index;
    if (artefact &&
        g_ptr_array_find_with_equal_func(epoch->warnings, artefact, g_str_equal, &index))
        g_ptr_array_remove_index(epoch->warnings, index);
    epoch->judgement = bv_judgement_of(NAN, (BvArtefact){0});
    epoch->rhythm = g_steal_pointer(&rhythm);
    return TRUE;
}

static gboolean find_rhythm(BvEpoch *epoch, const BvEpochRequest *request, BvInterval background,
                            GCancellable *cancellable, GError **error)
{
    BvRhythmRequest wanted = {request->filters, epoch->interval, background};
    if (epoch->n_asked == 1 && !request->averages && !request->skips_model)
        return find_clicked_rhythm(epoch, wanted, cancellable, error);
    if (epoch->n_asked > 0 ||
        (!request->rhythm && bv_interval_length(epoch->interval) <= BV_RHYTHM_FRAME_S + 1e-6))
        return TRUE;
    epoch->rhythm = request->rhythm
                        ? bv_rhythm_copy(request->rhythm)
                        : bv_rhythm_find(epoch->subspace->wiring, wanted, cancellable, error);
    return epoch->rhythm != NULL;
}

static void raise_doubts(BvEpoch *epoch)
{
    bv_doubts_about_contacts(epoch->subspace->wiring, epoch->warnings);
    int n_cut = 0;
    for (int i = 0; i < epoch->n_asked; i++) {
        const BvPiece *piece = bv_timebase_piece(epoch->timebase, BV_WAVE(epoch, i));
        int inside = BV_WAVE(epoch, i) - piece->first;
        n_cut += MIN(inside, piece->count - 1 - inside) < CUT_OFF_S * epoch->timebase->rate_hz;
    }
    epoch->is_cut_off = n_cut > 0;
    if (n_cut > 0)
        g_ptr_array_add(
            epoch->warnings,
            epoch->n_asked == 1
                ? g_strdup(_("The wave is cut off by a gap or an end of the recording."))
                : g_strdup_printf(
                      ngettext("%d event is cut off by a gap or an end of the recording.",
                               "%d events are cut off by a gap or an end of the recording.", n_cut),
                      n_cut));
}

static BvEpoch *start_epoch(BvHead *head, const BvEpochRequest *request, BvSamples *samples,
                            GPtrArray *warnings, GError **error)
{
    g_autoptr(BvEpoch) epoch = g_new0(BvEpoch, 1);
    epoch->head = bv_head_ref(head);
    epoch->warnings = g_ptr_array_ref(warnings);
    epoch->waves = g_array_new(FALSE, FALSE, sizeof(int));
    epoch->subspace = bv_subspace_new(head, samples, request->input, &epoch->data, warnings, error);
    if (!epoch->subspace)
        return NULL;
    epoch->timebase = g_steal_pointer(&samples->timebase);
    for (guint i = 0; i < samples->times_s->len; i++) {
        int column =
            bv_timebase_column(epoch->timebase, g_array_index(samples->times_s, double, i));
        g_array_append_val(epoch->waves, column);
    }
    epoch->n_asked = (int)epoch->waves->len;
    epoch->interval = samples->interval;
    epoch->time_s = epoch->n_asked ? g_array_index(samples->times_s, double, 0)
                                   : (epoch->interval.from_s + epoch->interval.to_s) / 2;
    epoch->is_background_chosen = bv_interval_length(samples->background) > 0;
    epoch->background = usable_blocks(epoch, samples, request->unusable);
    epoch->row = clicked_row(epoch, request->row);
    return g_steal_pointer(&epoch);
}

BvEpoch *bv_epoch_new(BvHead *head, const BvEpochRequest *request, int least_rank,
                      const char *purpose, const BvProgress *progress, GError **error)
{
    const BvWiring *wiring = bv_head_wiring(head);
    if (!bv_wiring_require(wiring, least_rank + 1, purpose, error)) /* the reference takes one */
        return NULL;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(BvSamples) samples =
        bv_samples_read(wiring, request, warnings, progress ? progress->cancellable : NULL, error);
    g_autoptr(BvEpoch) epoch =
        samples ? start_epoch(head, request, samples, warnings, error) : NULL;
    if (!epoch || !bv_progress_step(progress, 0.4, error))
        return NULL;
    if (epoch->data->rows < least_rank)
        return bv_refuse(error,
                         _("%s needs at least %d independent channels, and there are %d here"),
                         purpose, least_rank, epoch->data->rows);
    if (epoch->n_asked > 0) {
        epoch->spectrum = bv_spectrum_of(epoch->data);
        find_waves(epoch, request);
        if (!bv_progress_step(progress, 0.7, error))
            return NULL;
        keep_to_chosen(epoch->background, samples->background);
        learn_background(epoch);
    } else {
        keep_to_chosen(epoch->background, samples->background);
        bv_background_mark_interval(epoch->background, epoch->interval, BV_USE_EVENT);
        bv_background_mark_loud(epoch->background, epoch->data);
        epoch->covariance = bv_background_covariance(epoch->background, epoch->data);
    }
    take_subject(epoch, samples->leads);
    if (!judge(epoch, request, error) ||
        !find_rhythm(epoch, request, samples->background, progress ? progress->cancellable : NULL,
                     error))
        return NULL;
    raise_doubts(epoch);
    return bv_progress_step(progress, 1, error) ? g_steal_pointer(&epoch) : NULL;
}

void bv_epoch_free(BvEpoch *epoch)
{
    bv_head_unref(epoch->head);
    g_clear_pointer(&epoch->subspace, bv_subspace_free);
    g_clear_pointer(&epoch->timebase, bv_timebase_free);
    g_clear_pointer(&epoch->model, bv_band_model_free);
    bv_matched_filters_clear(epoch->filters);
    g_array_unref(epoch->waves);
    g_ptr_array_unref(epoch->warnings);
    g_free(epoch->background);
    g_free(epoch->rhythm);
    bv_matrix_free(epoch->data);
    bv_matrix_free(epoch->covariance);
    bv_matrix_free(epoch->channels.data);
    bv_matrix_free(epoch->potentials.data);
    bv_matrix_free(epoch->spectrum);
    bv_matrix_free(epoch->row);
    g_free(epoch);
}

BvMatrix *bv_epoch_average(const BvEpoch *epoch, const BvMatrix *signals, double before_s,
                           double after_s)
{
    return bv_columns_average(signals, &BV_WAVE(epoch, 0), epoch->n_subjects,
                              bv_timebase_count(epoch->timebase, before_s),
                              bv_timebase_count(epoch->timebase, after_s));
}

BvMatrix *bv_epoch_lead_field(const BvEpoch *epoch, BvVec3 place)
{
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(epoch->head, place);
    return bv_matrix_ab(epoch->subspace->mixing, lead_field);
}
