#include "signal/montage.h"

#include "base/error.h"

#define NEGLIGIBLE_WEIGHT 1e-12

static void clear_row(gpointer data)
{
    BvMontageRow *row = data;
    g_free(row->label);
    g_array_unref(row->terms);
}

BvMontage *bv_montage_new(BvWiring *wiring, const char *title)
{
    BvMontage *montage = g_atomic_rc_box_new0(BvMontage);
    montage->wiring = bv_wiring_ref(wiring);
    montage->title = g_strdup(title);
    montage->rows = g_array_new(FALSE, FALSE, sizeof(BvMontageRow));
    g_array_set_clear_func(montage->rows, clear_row);
    return montage;
}

BvMontage *bv_montage_ref(BvMontage *montage)
{
    return g_atomic_rc_box_acquire(montage);
}

static void clear_montage(gpointer data)
{
    BvMontage *montage = data;
    bv_wiring_unref(montage->wiring);
    g_free(montage->title);
    g_free(montage->notice);
    g_array_unref(montage->rows);
}

void bv_montage_unref(BvMontage *montage)
{
    g_atomic_rc_box_release_full(montage, clear_montage);
}

static BvMontageRow *add_row(BvMontage *montage, const char *label)
{
    BvMontageRow row = {g_strdup(label), g_intern_static_string("µV"),
                        g_array_new(FALSE, FALSE, sizeof(BvTerm)),
                        .rate_hz = montage->wiring->rate_hz, .kind = BV_CHANNEL_EEG};
    g_array_append_val(montage->rows, row);
    return BV_MONTAGE_ROW(montage, montage->rows->len - 1);
}

static void add_term(BvMontageRow *row, int channel, double weight)
{
    BvTerm term = {channel, weight};
    if (fabs(weight) > NEGLIGIBLE_WEIGHT)
        g_array_append_val(row->terms, term);
}

static BvSide side_of(const BvMontage *montage, const char *electrode)
{
    const BvSite *site = bv_recording_site(montage->wiring->recording, electrode);
    return site ? site->side : BV_SIDE_NONE;
}

BvMontageRow *bv_montage_add_channel(BvMontage *montage, int channel)
{
    const BvChannel *recorded = &montage->wiring->recording->channels[channel];
    BvMontageRow *row = add_row(montage, recorded->label);
    add_term(row, channel, 1);
    row->unit = g_intern_string(recorded->unit);
    row->rate_hz = recorded->rate_hz;
    row->kind = recorded->kind;
    row->side = side_of(montage, recorded->electrode);
    row->is_bad = recorded->is_bad;
    if (recorded->kind != BV_CHANNEL_EEG)
        row->own_range = recorded->typical_range > 0 ? recorded->typical_range : 1;
    return row;
}

BvMontageRow *bv_montage_add_sum(BvMontage *montage, const char *label, const double *weights)
{
    const BvWiring *wiring = montage->wiring;
    g_autoptr(BvMatrix) sum = bv_matrix_new(1, wiring->n_leads);
    for (int i = 0; i < wiring->n_electrodes; i++)
        if (weights[i] != 0)
            bv_axpy(sum->cols, weights[i], BV_ROW(wiring->potentials, i), sum->data);
    BvMontageRow *row = add_row(montage, label);
    for (int i = 0; i < wiring->n_leads; i++)
        add_term(row, wiring->leads[i].channel, sum->data[i]);
    return row;
}

BvMontageRow *bv_montage_add_potential(BvMontage *montage, const char *label, int electrode)
{
    const BvWiring *wiring = montage->wiring;
    BvMontageRow *row = add_row(montage, label);
    row->side = side_of(montage, wiring->names[electrode]);
    if (wiring->has_common_reference) {
        add_term(row, wiring->leads[electrode].channel, 1);
        row->mean_weight = -1;
    } else {
        for (int i = 0; i < wiring->n_leads; i++)
            add_term(row, wiring->leads[i].channel, BV_AT(wiring->potentials, electrode, i));
    }
    return row;
}

BvMontageRow *bv_montage_add_pair(BvMontage *montage, const char *plus, const char *minus)
{
    const BvWiring *wiring = montage->wiring;
    int a = bv_wiring_find(wiring, plus), b = bv_wiring_find(wiring, minus);
    if (a < 0 || b < 0 || a == b || wiring->groups[a] != wiring->groups[b])
        return NULL;
    g_autofree char *label = g_strconcat(wiring->names[a], "-", wiring->names[b], NULL);
    g_autofree double *weights = g_new0(double, wiring->n_electrodes);
    weights[a] = 1;
    weights[b] = -1;
    BvMontageRow *row = bv_montage_add_sum(montage, label, weights);
    row->side = side_of(montage, plus) == BV_SIDE_MIDLINE ? side_of(montage, minus)
                                                          : side_of(montage, plus);
    for (int i = 0; i < wiring->n_leads; i++) {
        if (wiring->leads[i].electrode == a && wiring->leads[i].reference == b) {
            g_array_set_size(row->terms, 0); /* what was recorded beats a least-squares copy */
            add_term(row, wiring->leads[i].channel, 1);
        }
    }
    return row;
}

BvMontageRow *bv_montage_add_against(BvMontage *montage, const char *label, const char *plus,
                                     const char *const *others)
{
    const BvWiring *wiring = montage->wiring;
    g_autofree double *weights = g_new0(double, wiring->n_electrodes + 1);
    int a = bv_wiring_find(wiring, plus), count = (int)g_strv_length((GStrv)others);
    if (a < 0)
        return NULL;
    weights[a] = 1;
    for (int i = 0; i < count; i++) {
        int b = bv_wiring_find(wiring, others[i]);
        if (b < 0 || wiring->groups[a] != wiring->groups[b])
            return NULL;
        weights[b] -= 1.0 / count;
    }
    BvMontageRow *row = bv_montage_add_sum(montage, label, weights);
    row->side = side_of(montage, plus);
    return row;
}

void bv_montage_note(BvMontage *montage, const char *sentence)
{
    g_autofree char *before = montage->notice;
    montage->notice = before ? g_strconcat(before, " ", sentence, NULL) : g_strdup(sentence);
}

void bv_montage_note_missing(BvMontage *montage, const GPtrArray *labels)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < labels->len; i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "", (const char *)labels->pdata[i]);
    g_autofree char *sentence =
        g_strdup_printf(_("Left out for want of an electrode: %s."), list->str);
    if (labels->len > 0)
        bv_montage_note(montage, sentence);
}

void bv_montage_add_polygraphy(BvMontage *montage)
{
    const BvRecording *recording = montage->wiring->recording;
    gboolean is_first = TRUE;
    for (int i = 0; i < recording->n_channels; i++) {
        if (recording->channels[i].kind == BV_CHANNEL_PHYSIOLOGY &&
            recording->channels[i].typical_range > 0) {
            bv_montage_add_channel(montage, i)->starts_chain = is_first;
            is_first = FALSE;
        }
    }
}

/* Channels of the recording × electrodes. */
static BvMatrix *derive_channels(const BvWiring *wiring)
{
    int n = wiring->n_electrodes;
    BvMatrix *channels = bv_matrix_new(wiring->recording->n_channels, n);
    for (gsize i = 0; i < (gsize)channels->rows * n; i++)
        channels->data[i] = NAN;
    for (const BvLead *lead = wiring->leads; lead < wiring->leads + wiring->n_leads; lead++) {
        int group = wiring->groups[lead->electrode], members = 0;
        for (int k = 0; k < n; k++)
            members += wiring->groups[k] == group;
        for (int k = 0; k < n; k++) {
            double reference = lead->reference >= 0
                                   ? k == lead->reference
                                   : (double)(wiring->groups[k] == group) / members;
            BV_AT(channels, lead->channel, k) = (k == lead->electrode) - reference;
        }
    }
    return channels;
}

BvMatrix *bv_montage_derivation(const BvMontage *montage, const BvWiring *wiring)
{
    /* The mean of leads with an unknown common reference is zero here, so mean_weight drops out. */
    g_autoptr(BvMatrix) channels = derive_channels(wiring);
    BvMatrix *derivation = bv_matrix_new((int)montage->rows->len, wiring->n_electrodes);
    for (int i = 0; i < derivation->rows; i++) {
        const GArray *terms = BV_MONTAGE_ROW(montage, i)->terms;
        for (guint k = 0; k < terms->len; k++) {
            BvTerm term = g_array_index(terms, BvTerm, k);
            bv_axpy(derivation->cols, term.weight, BV_ROW(channels, term.channel),
                    BV_ROW(derivation, i));
        }
    }
    return derivation;
}

static const BvMontageRow *find_row(const BvMontage *montage, const char *label)
{
    for (guint i = 0; i < montage->rows->len; i++)
        if (g_str_equal(BV_MONTAGE_ROW(montage, i)->label, label))
            return BV_MONTAGE_ROW(montage, i);
    const BvRecording *recording = montage->wiring->recording;
    int channel = bv_recording_find_channel(recording, label, NULL);
    for (guint i = 0; i < montage->rows->len; i++) {
        const char *own = BV_MONTAGE_ROW(montage, i)->label;
        if (g_ascii_strcasecmp(own, label) == 0 ||
            (channel >= 0 && g_str_equal(own, recording->channels[channel].label)))
            return BV_MONTAGE_ROW(montage, i);
    }
    return NULL;
}

static BvMontageRow *add_copy(BvMontage *montage, BvMontageRow row)
{
    row.label = g_strdup(row.label);
    g_array_ref(row.terms);
    g_array_append_val(montage->rows, row);
    return BV_MONTAGE_ROW(montage, montage->rows->len - 1);
}

BvMontage *bv_montage_select(const BvMontage *montage, const char *const *labels, GError **error)
{
    g_autoptr(BvMontage) selection = bv_montage_new(montage->wiring, montage->title);
    selection->nam_per_uv = montage->nam_per_uv;
    for (; *labels; labels++) {
        const BvMontageRow *found = find_row(montage, *labels);
        if (!found)
            return bv_refuse(error, _("The montage “%s” has no channel “%s”"), montage->title,
                             *labels);
        add_copy(selection, *found);
    }
    return g_steal_pointer(&selection);
}

typedef struct {
    int row, chain, rank;
} Placing;

static int compare_ranks(gconstpointer a, gconstpointer b)
{
    return ((const Placing *)a)->rank - ((const Placing *)b)->rank;
}

BvMontage *bv_montage_arrange(const BvMontage *montage, const char *const *hidden,
                              const char *const *order)
{
    g_autoptr(GArray) placings = g_array_new(FALSE, FALSE, sizeof(Placing));
    for (int i = 0, chain = 0; i < (int)montage->rows->len; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(montage, i);
        chain += row->starts_chain;
        Placing placing = {i, chain, 0};
        while (order && order[placing.rank] && !g_str_equal(order[placing.rank], row->label))
            placing.rank++;
        if (!hidden || !g_strv_contains(hidden, row->label))
            g_array_append_val(placings, placing);
    }
    if (placings->len == 0 && hidden)
        return bv_montage_arrange(montage, NULL, order);
    g_array_sort(placings, compare_ranks);
    BvMontage *arranged = bv_montage_new(montage->wiring, montage->title);
    arranged->nam_per_uv = montage->nam_per_uv;
    arranged->notice = g_strdup(montage->notice);
    for (guint i = 0; i < placings->len; i++) {
        const Placing *placing = &g_array_index(placings, Placing, i);
        add_copy(arranged, *BV_MONTAGE_ROW(montage, placing->row))->starts_chain =
            placing->chain != (i > 0 ? placing[-1].chain : 0);
    }
    return arranged;
}

/* Of equal weights the positive one, which is the row's own electrode, comes first. */
static int compare_weights(gconstpointer a, gconstpointer b)
{
    double x = ((const BvTerm *)a)->weight, y = ((const BvTerm *)b)->weight;
    if (fabs(fabs(x) - fabs(y)) < NEGLIGIBLE_WEIGHT)
        return (x < 0) - (y < 0);
    return fabs(x) < fabs(y) ? 1 : -1;
}

GArray *bv_montage_row_channels(const BvMontage *montage, int row)
{
    const GArray *own = BV_MONTAGE_ROW(montage, row)->terms;
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(BvTerm));
    g_array_append_vals(terms, own->data, own->len);
    g_array_sort(terms, compare_weights);
    GArray *channels = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint i = 0; i < terms->len; i++)
        g_array_append_val(channels, g_array_index(terms, BvTerm, i).channel);
    return channels;
}

void bv_montage_row_electrodes(const BvMontage *montage, int row, const char **electrodes)
{
    const BvWiring *wiring = montage->wiring;
    electrodes[0] = electrodes[1] = NULL;
    if (montage->nam_per_uv > 0 || wiring->n_electrodes == 0)
        return;
    g_autoptr(BvMontage) one = bv_montage_new(montage->wiring, "");
    add_copy(one, *BV_MONTAGE_ROW(montage, row));
    g_autoptr(BvMatrix) weights = bv_montage_derivation(one, wiring);
    for (int i = 0; i < weights->cols; i++)
        if (fabs(weights->data[i]) > 0.6) /* a mean of two or more is no single electrode */
            electrodes[weights->data[i] < 0] = wiring->names[i];
}
