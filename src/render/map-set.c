#include "render/map-set.h"

#include "base/error.h"

#define LEAST_SHARED_TIME \
    0.5 /* of a pending field's interval, with the one that stands in for it */
#define STAND_IN_PATIENCE 0.1 /* of the samples that may be read at once without one */

const BvChoice bv_map_preset_choices[] = {
    {"event", N_("Event")}, {"sequence", N_("Sequence")}, {"bands", N_("Bands")}, {NULL, NULL}};

void bv_map_layout_apply(BvMapLayout *layout, BvMapPreset preset)
{
    static const BvOrigin event_origins[] = {BV_ORIGIN_MEASURED, BV_ORIGIN_BEAMFORMED,
                                             BV_ORIGIN_MEASURED, BV_ORIGIN_RESIDUAL};
    layout->shares_scale = preset != BV_PRESET_BANDS;
    for (int i = 0; i < BV_MOST_MAPS; i++) {
        BvMapSettings *map = &layout->maps[i];
        *map = (BvMapSettings){.band = bv_named_bands[BV_ALPHA],
                               .style = map->style,
                               .interpolation = map->interpolation};
        if (preset == BV_PRESET_EVENT) {
            map->origin = event_origins[i];
            map->quantity = i == 2 ? BV_QUANTITY_POWER : BV_QUANTITY_VOLTAGE;
        } else if (preset == BV_PRESET_SEQUENCE) {
            map->steps = i;
        } else {
            map->quantity = BV_QUANTITY_POWER;
            map->band = bv_named_bands[i];
        }
    }
}

static gboolean is_same_field(const BvFieldRequest *a, const BvFieldRequest *b)
{
    if (a->origin != b->origin || a->quantity != b->quantity)
        return FALSE;
    if (a->quantity == BV_QUANTITY_VOLTAGE)
        return a->time_s == b->time_s;
    return a->interval.from_s == b->interval.from_s && a->interval.to_s == b->interval.to_s &&
           a->band.low_hz == b->band.low_hz && a->band.high_hz == b->band.high_hz;
}

static BvField *copy_field(const BvField *field)
{
    return g_memdup2(field, sizeof(BvField) + sizeof(double) * field->count);
}

static gboolean reuse_field(BvMapSet *set, int index, const BvMapSet *previous,
                            const BvFieldRequest *request)
{
    if (!previous || !bv_filter_settings_equal(previous->filters, set->filters))
        return FALSE;
    for (int i = 0; i < previous->count; i++) {
        const BvField *field = previous->fields[i];
        /* A pinned map keeps the beamformer's output of then, so that two waves can be compared. */
        gboolean is_lasting = request->origin == BV_ORIGIN_MEASURED
                                  ? previous->duration_s == set->duration_s
                                  : (field && i == index && set->maps[index].is_pinned) ||
                                        (set->beam && previous->beam == set->beam &&
                                         !(field && previous->maps[i].is_pinned));
        if (!is_lasting || !is_same_field(&previous->maps[i].request, request) ||
            g_error_matches(previous->errors[i], G_IO_ERROR, G_IO_ERROR_PENDING))
            continue;
        if (field)
            set->fields[index] = copy_field(field);
        else
            set->errors[index] = g_error_copy(previous->errors[i]);
        return TRUE;
    }
    return FALSE;
}

/* While a page plays, each interval is out of date before a worker has read it. */
static const BvField *find_stand_in(const BvMapSet *set, int index, const BvMapSet *previous,
                                    BvFieldRequest request)
{
    const BvField *field = previous && index < previous->count ? previous->fields[index] : NULL;
    if (!field || request.quantity == BV_QUANTITY_VOLTAGE ||
        !bv_filter_settings_equal(previous->filters, set->filters) ||
        (request.origin != BV_ORIGIN_MEASURED && previous->beam != set->beam))
        return NULL;
    BvInterval own = field->request.interval, wanted = request.interval;
    request.interval = own;
    return is_same_field(&field->request, &request) &&
                   bv_interval_length(bv_interval_overlap(own, wanted)) >
                       LEAST_SHARED_TIME * MAX(bv_interval_length(own), bv_interval_length(wanted))
               ? field
               : NULL;
}

/* Adds the samples that it reads to `spent`. */
static void read_field(BvMapSet *set, int i, const BvMapMoment *moment, BvFieldRequest request,
                       BvKeptSpectra *spectra, double *spent)
{
    if (reuse_field(set, i, moment->previous, &request) ||
        reuse_field(set, i, moment->finished, &request))
        return;
    if (request.origin != BV_ORIGIN_MEASURED && !moment->beam) {
        g_set_error_literal(&set->errors[i], BV_ERROR, BV_ERROR_USAGE, moment->no_beam_message);
        return;
    }
    double cost = bv_field_cost(moment->reader, moment->filters, moment->beam, request);
    const BvField *stand_in = find_stand_in(set, i, moment->finished, request);
    stand_in = stand_in ? stand_in : find_stand_in(set, i, moment->previous, request);
    double most = moment->most_samples * (stand_in ? STAND_IN_PATIENCE : 1);
    if (most > 0 && *spent + cost > most) {
        set->fields[i] = stand_in ? copy_field(stand_in) : NULL;
        g_set_error_literal(&set->errors[i], G_IO_ERROR, G_IO_ERROR_PENDING, _("Working…"));
        set->is_pending = TRUE;
    } else {
        *spent += cost;
        set->fields[i] = bv_field_read_sharing(moment->reader, moment->filters, moment->beam,
                                               request, spectra, &set->errors[i]);
    }
}

BvMapSet *bv_map_set_new(const BvMapLayout *layout, const BvMapMoment *moment)
{
    BvMapSet *set = g_new0(BvMapSet, 1);
    set->count = layout->count;
    set->filters = moment->filters;
    set->beam = moment->beam ? bv_beam_ref((BvBeam *)moment->beam) : NULL;
    set->duration_s = moment->reader->potentials->wiring->recording->duration_s;
    g_auto(BvKeptSpectra) spectra = {0};
    double spent = 0;
    for (int i = 0; i < set->count; i++) {
        const BvMapSettings *settings = &layout->maps[i];
        BvFieldRequest request = {
            settings->origin, settings->quantity,
            settings->is_pinned ? settings->pinned_s
                                : moment->time_s + settings->steps * layout->step_s,
            settings->is_pinned ? settings->pinned_interval : moment->interval, settings->band};
        set->maps[i].is_pinned = settings->is_pinned;
        read_field(set, i, moment, request, &spectra, &spent);
        set->maps[i] = (BvMap){request,
                               set->fields[i],
                               set->errors[i] ? set->errors[i]->message : NULL,
                               settings->style,
                               settings->interpolation,
                               settings->limit,
                               settings->is_pinned,
                               .beam = settings->is_pinned ? NULL : moment->beam,
                               moment->clock};
    }
    bv_maps_fit_limits(set->maps, set->count, layout->shares_scale);
    return set;
}

void bv_map_set_free(BvMapSet *set)
{
    for (int i = 0; i < set->count; i++) {
        g_free(set->fields[i]);
        g_clear_error(&set->errors[i]);
    }
    g_clear_pointer(&set->beam, bv_beam_unref);
    g_free(set);
}
