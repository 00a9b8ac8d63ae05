#include "signal/mranc/references.h"

#define N_NEAREST 3
#define N_FARTHEST 4
#define PAIR_WEIGHT 0.9
#define MOST_ROWS_IN_A_CHAIN 3 /* an electrode subtracted in more is a common reference */
#define UNPLACED 1e6

/* A row's own electrodes in the wiring; −1 for none. */
typedef struct {
    int plus, minus;
} Ends;

typedef struct {
    BvReference reference;
    double distance;
} Candidate;

double bv_references_rate(const BvMontage *montage)
{
    double rate_hz = 0;
    for (guint i = 0; i < montage->rows->len; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(montage, i);
        if (bv_references_row_takes_part(row, row->rate_hz) &&
            (rate_hz == 0 || row->rate_hz == montage->wiring->rate_hz))
            rate_hz = row->rate_hz;
    }
    return rate_hz;
}

gboolean bv_references_row_takes_part(const BvMontageRow *row, double rate_hz)
{
    return row->kind == BV_CHANNEL_EEG && !row->is_bad && row->rate_hz == rate_hz;
}

static Ends *find_ends(const BvMontage *montage)
{
    g_autoptr(BvMatrix) weights = bv_montage_derivation(montage, montage->wiring);
    g_autofree int *subtracted = g_new0(int, weights->cols + 1);
    Ends *ends = g_new0(Ends, weights->rows + 1);
    for (int i = 0; i < weights->rows; i++) {
        ends[i] = (Ends){-1, -1};
        double most = 0;
        for (int e = 0; e < weights->cols; e++) {
            if (BV_AT(weights, i, e) > most) {
                most = BV_AT(weights, i, e);
                ends[i].plus = e;
            } else if (BV_AT(weights, i, e) < -PAIR_WEIGHT) {
                ends[i].minus = e;
                subtracted[e]++;
            }
        }
    }
    for (int i = 0; i < weights->rows; i++)
        if (ends[i].minus >= 0 && subtracted[ends[i].minus] > MOST_ROWS_IN_A_CHAIN)
            ends[i].minus = -1;
    return ends;
}

/* Twice the middle of a row's electrodes. */
static BvVec3 place_of(const BvWiring *wiring, Ends ends)
{
    const BvVec3 *places = wiring->contacts ? wiring->contacts : wiring->directions;
    return bv_vec3_add(places[ends.plus], 1, places[ends.minus >= 0 ? ends.minus : ends.plus]);
}

static double weight_of(const BvMontage *montage, int row, int channel)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(montage, row);
    const BvWiring *wiring = montage->wiring;
    double weight = 0;
    for (guint k = 0; k < own->terms->len; k++)
        if (g_array_index(own->terms, BvTerm, k).channel == channel)
            weight += g_array_index(own->terms, BvTerm, k).weight;
    for (int i = 0; own->mean_weight != 0 && i < wiring->n_leads; i++)
        if (wiring->leads[i].channel == channel)
            weight += own->mean_weight / wiring->n_leads;
    return weight;
}

/* The recorded channel with the largest positive weight in a row; or none. */
static BvTerm own_term(const BvMontage *montage, int row)
{
    const GArray *terms = BV_MONTAGE_ROW(montage, row)->terms;
    BvTerm own = {-1, 0};
    for (guint k = 0; k < terms->len; k++) {
        int channel = g_array_index(terms, BvTerm, k).channel;
        double weight = weight_of(montage, row, channel);
        if (weight > own.weight)
            own = (BvTerm){channel, weight};
    }
    return own;
}

static int compare_candidates(gconstpointer a, gconstpointer b)
{
    const Candidate *first = a, *second = b;
    return (first->distance > second->distance) - (first->distance < second->distance);
}

static void rank(const BvMontage *montage, const Ends *ends, int primary, GArray *ranked)
{
    const BvWiring *wiring = montage->wiring;
    /* A bipolar row belongs to neither of its electrodes alone. */
    BvTerm own = ends[primary].minus < 0 ? own_term(montage, primary) : (BvTerm){-1, 0};
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (int i = 0; i < (int)montage->rows->len; i++) {
        if (i == primary ||
            !bv_references_row_takes_part(BV_MONTAGE_ROW(montage, i),
                                          BV_MONTAGE_ROW(montage, primary)->rate_hz))
            continue;
        Candidate candidate = {
            {i, own.channel >= 0 ? weight_of(montage, i, own.channel) / own.weight : 0},
            UNPLACED + abs(i - primary)};
        if (ends[primary].plus >= 0 && ends[i].plus >= 0)
            candidate.distance =
                bv_vec3_distance(place_of(wiring, ends[primary]), place_of(wiring, ends[i]));
        g_array_append_val(candidates, candidate);
    }
    g_array_sort(candidates, compare_candidates);
    for (guint i = 0; i < candidates->len; i++)
        g_array_append_val(ranked, g_array_index(candidates, Candidate, i).reference);
}

GPtrArray *bv_references_rank(const BvMontage *montage, int primary)
{
    g_autofree Ends *ends = find_ends(montage);
    double rate_hz = bv_references_rate(montage);
    GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < (int)montage->rows->len; i++) {
        GArray *ranked = g_array_new(FALSE, FALSE, sizeof(BvReference));
        g_ptr_array_add(all, ranked);
        if ((primary != BV_MRANC_EVERY_ROW && primary != i) ||
            !bv_references_row_takes_part(BV_MONTAGE_ROW(montage, i), rate_hz))
            continue;
        rank(montage, ends, i, ranked);
    }
    return all;
}

int bv_references_choose(const GArray *ranked, BvMrancReferences group, const gboolean *is_usable,
                         BvReference chosen[BV_MRANC_MOST_REFERENCES])
{
    g_autofree BvReference *usable = g_new0(BvReference, ranked->len + 1);
    int n_usable = 0;
    for (guint i = 0; i < ranked->len; i++)
        if (is_usable[g_array_index(ranked, BvReference, i).row])
            usable[n_usable++] = g_array_index(ranked, BvReference, i);
    static const int most[] = {[BV_MRANC_ALL] = BV_MRANC_MOST_REFERENCES,
                               [BV_MRANC_NEAREST] = N_NEAREST,
                               [BV_MRANC_FARTHEST] = N_FARTHEST};
    int count = MIN(n_usable, most[group]);
    /* Of more than it can take, "all" takes an even spread from near to far. */
    for (int i = 0; i < count; i++)
        chosen[i] = usable[group == BV_MRANC_NEAREST    ? i
                           : group == BV_MRANC_FARTHEST ? n_usable - 1 - i
                                                        : i * n_usable / count];
    return count;
}
