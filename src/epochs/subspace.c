#include "epochs/subspace.h"

#include "base/error.h"
#include "signal/cleaning/cleaning.h"
#include "signal/contact-montages.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"

#define MOST_FLAT_SHARE 0.5
#define LEAST_BENDING_UV 15
#define KEPT_FOR_ONE_DROPPED 5
#define SMOOTH_DEPTH 0.72 /* the eccentricity of the dipoles whose fields span a dense cap */

const BvChoice bv_input_choices[] = {
    {"referential", N_("Referential")}, {"bipolar", N_("Bipolar")}, {NULL, NULL}};

typedef struct {
    int first, end;
} Columns;

static int count_subjects(const BvSamples *samples)
{
    return (int)MAX(samples->times_s->len, 1);
}

/* Of the interval, or of the moments around one wave. */
static Columns subject_columns(const BvSamples *samples, int subject, double reach_s)
{
    const BvTimebase *timebase = samples->timebase;
    if (samples->times_s->len == 0)
        return (Columns){bv_timebase_column(timebase, samples->interval.from_s),
                         bv_timebase_column(timebase, samples->interval.to_s) + 1};
    int column = bv_timebase_column(timebase, g_array_index(samples->times_s, double, subject)),
        reach = bv_timebase_count(timebase, reach_s);
    const BvPiece *piece = bv_timebase_piece(timebase, column);
    return (Columns){MAX(column - reach, piece->first),
                     MIN(column + reach + 1, piece->first + piece->count)};
}

static gboolean is_flat_at_subjects(const BvSamples *samples, int lead)
{
    int length = samples->timebase->block_length, n_flat = 0;
    for (int s = 0; s < count_subjects(samples); s++) {
        Columns columns = subject_columns(samples, s, BV_BLOCK_S);
        int first = columns.first / length, count = (columns.end - 1) / length + 1 - first;
        n_flat += bv_mean(count, &BV_AT(samples->flat, lead, first)) == 1;
    }
    return 2 * n_flat >= count_subjects(samples);
}

/* Flags the leads that are flat at the waves, or for most of the time. Returns their number. */
static int drop_flat(const BvSamples *samples, gboolean *dropped)
{
    const BvMatrix *flat = samples->flat;
    double recorded =
               1 - 2.0 * BV_MARGIN_BLOCKS * samples->timebase->pieces->len / MAX(flat->cols, 1),
           least = 1;
    for (int lead = 0; lead < flat->rows; lead++)
        least = MIN(least, bv_mean(flat->cols, BV_ROW(flat, lead)));
    int count = 0;
    for (int lead = 0; lead < flat->rows; lead++)
        count += dropped[lead] =
            is_flat_at_subjects(samples, lead) ||
            bv_mean(flat->cols, BV_ROW(flat, lead)) - least > MOST_FLAT_SHARE * (recorded - least);
    return count;
}

/* A lead's power at the waves, over its power at all times. */
static double prominence_of(const BvSamples *samples, int lead)
{
    const double *row = BV_ROW(samples->leads, lead);
    double power = 0;
    for (int s = 0; s < count_subjects(samples); s++) {
        Columns columns = subject_columns(samples, s, BV_SNAP_S);
        power += bv_dot(columns.end - columns.first, row + columns.first, row + columns.first);
    }
    return power / MAX(bv_dot(samples->leads->cols, row, row), G_MINFLOAT);
}

/* A contact sees only its neighbourhood. A third of those that stay are where the wave is most
 * prominent, and the rest are nearest to the first of those. */
static void drop_far_contacts(const BvWiring *wiring, const BvSamples *samples, gboolean *dropped)
{
    int n = wiring->n_leads;
    g_autofree double *prominences = g_new0(double, n), *nearness = g_new0(double, n);
    for (int lead = 0; lead < n; lead++)
        prominences[lead] = dropped[lead] ? -1 : prominence_of(samples, lead);
    BvVec3 focus = wiring->contacts[wiring->leads[bv_index_of_largest(n, prominences)].electrode];
    for (int lead = 0; lead < n; lead++) {
        nearness[lead] =
            dropped[lead]
                ? -INFINITY
                : -bv_vec3_distance(wiring->contacts[wiring->leads[lead].electrode], focus);
        dropped[lead] = TRUE;
    }
    for (int taken = 0; taken < BV_MOST_CONTACTS; taken++) {
        int lead = bv_index_of_largest(n, taken < BV_MOST_CONTACTS / 3 ? prominences : nearness);
        dropped[lead] = FALSE;
        prominences[lead] = nearness[lead] = -INFINITY;
    }
}

static BvWiring *choose_leads(BvWiring *wiring, const BvSamples *samples, GPtrArray *warnings,
                              GError **error)
{
    g_autofree gboolean *dropped = g_new0(gboolean, wiring->n_leads);
    int n_flat = drop_flat(samples, dropped), n_live = wiring->n_leads - n_flat;
    if (n_live == 0)
        return samples->times_s->len == 1
                   ? bv_refuse(error, _("The EEG is flat or missing at %g s"),
                               g_array_index(samples->times_s, double, 0))
                   : bv_refuse(error, _("The EEG is flat or missing there"));
    if (n_flat > 0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(ngettext("%d channel is flat or missing here, and was left out.",
                                     "%d channels are flat or missing here, and were left out.",
                                     n_flat),
                            n_flat));
    gboolean are_too_many = wiring->contacts && n_live > BV_MOST_CONTACTS;
    if (are_too_many)
        drop_far_contacts(wiring, samples, dropped);
    return n_flat > 0 || are_too_many ? bv_wiring_without(wiring, dropped) : bv_wiring_ref(wiring);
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

static void derive(BvSubspace *subspace, const BvWiring *whole)
{
    const BvWiring *own = subspace->wiring;
    g_autofree int *lead_of = g_new0(int, whole->recording->n_channels);
    for (int i = 0; i < whole->n_leads; i++)
        lead_of[whole->leads[i].channel] = i;
    subspace->leads = g_new0(int, own->n_leads + 1);
    subspace->electrodes = g_new0(int, own->n_electrodes + 1);
    for (int i = 0; i < own->n_leads; i++) {
        BvLead lead = own->leads[i], same = whole->leads[lead_of[lead.channel]];
        subspace->leads[i] = lead_of[lead.channel];
        subspace->electrodes[lead.electrode] = same.electrode;
        if (lead.reference >= 0)
            subspace->electrodes[lead.reference] = same.reference;
    }
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(subspace->input, own);
    subspace->derivation = bv_matrix_new(derivation->rows, whole->n_electrodes);
    subspace->from_leads = bv_matrix_new(derivation->rows, whole->n_leads);
    for (int r = 0; r < derivation->rows; r++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(subspace->input, r);
        for (int i = 0; i < own->n_electrodes; i++)
            BV_AT(subspace->derivation, r, subspace->electrodes[i]) = BV_AT(derivation, r, i);
        for (int i = 0; i < own->n_leads; i++)
            BV_AT(subspace->from_leads, r, subspace->leads[i]) = row->mean_weight / own->n_leads;
        for (guint k = 0; k < row->terms->len; k++) {
            BvTerm term = g_array_index(row->terms, BvTerm, k);
            BV_AT(subspace->from_leads, r, lead_of[term.channel]) += term.weight;
        }
    }
}

/* Electrodes × BV_MOST_SCALP_COMPONENTS: the fields of radial dipoles under electrodes that are as
 * far apart as can be. The skull blurs the field of any source in the brain into a sum of those. */
static BvMatrix *smooth_fields(const BvHead *head)
{
    int n = bv_head_wiring(head)->n_electrodes;
    BvMatrix *fields = bv_matrix_new(n, BV_MOST_SCALP_COMPONENTS);
    g_autofree double *distances = g_new0(double, n);
    for (int k = 0; k < fields->cols; k++) {
        BvVec3 site = bv_head_electrode(head, bv_index_of_largest(n, distances));
        g_autoptr(BvMatrix) lead_field =
            bv_head_lead_field(head, bv_vec3_scale(site, SMOOTH_DEPTH));
        g_autoptr(BvMatrix) radial = bv_lead_field_along(lead_field, bv_vec3_unit(site));
        for (int i = 0; i < n; i++) {
            double distance = bv_vec3_distance(bv_head_electrode(head, i), site);
            distances[i] = k == 0 ? distance : MIN(distances[i], distance);
            BV_AT(fields, i, k) = radial->data[i];
        }
    }
    return fields;
}

/* Orthonormal rows: the directions of the input that a source's field can take. */
static BvMatrix *possible_directions(const BvHead *head, const BvMatrix *derivation)
{
    if (!bv_head_is_scalp(head) || derivation->rows <= BV_MOST_SCALP_COMPONENTS + 1)
        return bv_matrix_range(derivation);
    g_autoptr(BvMatrix) smooth = smooth_fields(head), derived = bv_matrix_ab(derivation, smooth);
    return bv_matrix_range(derived);
}

/* Where artefact reduction acts on the waves, it also bends their fields along the ones that it
 * takes off. Without those directions, the data and the lead field agree again. */
static BvMatrix *unbent_directions(const BvHead *head, const BvSubspace *subspace,
                                   const BvSamples *samples, GPtrArray *warnings, GError **error)
{
    g_autoptr(BvMatrix) possible = possible_directions(head, subspace->derivation);
    if (!samples->reduced)
        return g_steal_pointer(&possible);
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(BvInterval));
    for (int s = 0; s < count_subjects(samples); s++) {
        BvInterval span =
            samples->times_s->len
                ? bv_interval_around(g_array_index(samples->times_s, double, s), BV_SNAP_S)
                : samples->interval;
        g_array_append_val(spans, span);
    }
    g_autoptr(BvMatrix) fields =
        bv_cleaning_fields(bv_head_wiring(head), samples->reduced, spans, LEAST_BENDING_UV,
                           possible->rows / KEPT_FOR_ONE_DROPPED, error);
    if (!fields || fields->cols == 0)
        return fields ? g_steal_pointer(&possible) : NULL;
    g_ptr_array_add(
        warnings,
        g_strdup(_("An eye or muscle artefact was taken off here. Its field is left out of "
                   "the estimate, which is then less sure of sources near it.")));
    g_autoptr(BvMatrix) derived = bv_matrix_ab(subspace->from_leads, fields),
                        within = bv_matrix_ab(possible, derived),
                        rest = bv_matrix_complement(within);
    return bv_matrix_ab(rest, possible);
}

BvSubspace *bv_subspace_new(const BvHead *head, const BvSamples *samples, BvInput input,
                            BvMatrix **data, GPtrArray *warnings, GError **error)
{
    g_autoptr(BvWiring) wiring = choose_leads(bv_head_wiring(head), samples, warnings, error);
    BvMontage *montage = wiring ? input_montage(wiring, input, error) : NULL;
    if (!montage)
        return NULL;
    BvSubspace *subspace = g_new0(BvSubspace, 1);
    *subspace = (BvSubspace){g_steal_pointer(&wiring), .input = montage};
    derive(subspace, bv_head_wiring(head));
    g_autoptr(BvMatrix) possible = unbent_directions(head, subspace, samples, warnings, error);
    if (!possible) {
        bv_subspace_free(subspace);
        return NULL;
    }
    g_autoptr(BvMatrix) weights = bv_matrix_ab(possible, subspace->from_leads);
    g_autoptr(BvMatrix) signals = bv_matrix_ab(weights, samples->leads),
                        covariance = bv_matrix_aat(signals, 1);
    g_autoptr(BvMatrix) taken = bv_matrix_signal_space(covariance);
    *data = bv_matrix_ab(taken, signals);
    subspace->basis = bv_matrix_ab(taken, possible);
    subspace->mixing = bv_matrix_ab(subspace->basis, subspace->derivation);
    subspace->unmixing = bv_matrix_pseudo_inverse(subspace->mixing);
    return subspace;
}

void bv_subspace_free(BvSubspace *subspace)
{
    bv_wiring_unref(subspace->wiring);
    bv_montage_unref(subspace->input);
    g_free(subspace->leads);
    g_free(subspace->electrodes);
    bv_matrix_free(subspace->derivation);
    bv_matrix_free(subspace->from_leads);
    bv_matrix_free(subspace->basis);
    bv_matrix_free(subspace->mixing);
    bv_matrix_free(subspace->unmixing);
    g_free(subspace);
}

static BvMatrix *pick_rows(const BvMatrix *all, const int *rows, int count)
{
    BvMatrix *picked = bv_matrix_new(count, all->cols);
    for (int i = 0; i < count; i++)
        bv_axpy(all->cols, 1, BV_ROW(all, rows[i]), BV_ROW(picked, i));
    return picked;
}

BvMatrix *bv_subspace_measured(const BvSubspace *subspace, const BvMatrix *leads)
{
    g_autoptr(BvMatrix) own = pick_rows(leads, subspace->leads, subspace->wiring->n_leads);
    return bv_matrix_ab(subspace->wiring->potentials, own);
}

BvMatrix *bv_subspace_modelled(const BvSubspace *subspace, const BvMatrix *potentials)
{
    BvMatrix *own = pick_rows(potentials, subspace->electrodes, subspace->wiring->n_electrodes);
    bv_wiring_centre_groups(subspace->wiring, own);
    return own;
}
