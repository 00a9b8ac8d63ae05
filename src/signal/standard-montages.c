#include "signal/standard-montages.h"

#include "base/error.h"
#include "signal/contact-montages.h"

#define FEWEST_SUGGESTED_ROWS 8
#define NEIGHBOURS 4
#define FEWEST_NEIGHBOURS 3
#define FARTHEST_NEIGHBOUR_DEGREES 65
#define MIDLINE_X 0.1

const BvChoice bv_standard_montage_choices[] = {
    {"recorded", N_("As recorded")},
    {"average", N_("Average reference")},
    {"longitudinal", N_("Longitudinal bipolar")},
    {"transverse", N_("Transverse bipolar")},
    {"referential", N_("Referential, 18 channels")},
    {"ears", N_("Ear reference")},
    {"cz", N_("Cz reference")},
    {"laplacian", N_("Laplacian")},
    {"sixteen", N_("16 channels, ear reference")},
    {"sixteen-bipolar", N_("16 channels, bipolar")},
    {NULL, NULL},
};

/* Left above right, front above back. */
static const char *const longitudinal_chains[] = {
    "Fp1 F7 T3 T5 O1", "Fp2 F8 T4 T6 O2", "Fp1 F3 C3 P3 O1", "Fp2 F4 C4 P4 O2", "Fz Cz Pz", NULL};
static const char *const transverse_chains[] = {
    "F7 Fp1 Fp2 F8", "F7 F3 Fz F4 F8", "T3 C3 Cz C4 T4", "T5 P3 Pz P4 T6", "T5 O1 O2 T6", NULL};
static const char *const sixteen_chains[] = {"Fp1 F7 T3 T5 O1", "Fp2 F8 T4 T6 O2",
                                             "Fp1 F3 C3 P3 O1", "Fp2 F4 C4 P4 O2", NULL};
static const char *const sixteen_sites[] = {"F7 T3 T5", "F8 T4 T6", "Fp1 F3 C3 P3 O1",
                                            "Fp2 F4 C4 P4 O2", NULL};
static const char *const midline_sites[] = {"Fz Pz", NULL};

/* Makes the row of `site`, which `next` follows in its chain (NULL at the end); or gives FALSE. */
typedef gboolean (*AddRow)(BvMontage *montage, const char *site, const char *next);

static gboolean is_numbered(const BvWiring *wiring, const char *site)
{
    return bv_wiring_find(wiring, site) != bv_wiring_find_site(wiring, site);
}

static gboolean add_link(BvMontage *montage, const char *site, const char *next)
{
    return !is_numbered(montage->wiring, next) && bv_montage_add_pair(montage, site, next);
}

static void add_chains(BvMontage *montage, const char *const *chains, AddRow add,
                       GPtrArray *missing)
{
    for (; *chains; chains++) {
        g_auto(GStrv) sites = g_strsplit(*chains, " ", -1);
        guint first = montage->rows->len;
        for (GStrv site = sites; *site; site++)
            if ((site[1] || add != add_link) &&
                (is_numbered(montage->wiring, site[0]) || !add(montage, site[0], site[1])))
                g_ptr_array_add(missing,
                                g_strconcat(site[0], add == add_link ? "-" : NULL, site[1], NULL));
        if (montage->rows->len > first)
            BV_MONTAGE_ROW(montage, first)->starts_chain = TRUE;
    }
}

/* The chains of the longitudinal montage, for any electrodes: temporal, parasagittal, midline. */
static int chain_of(BvVec3 direction)
{
    if (fabs(direction.x) < MIDLINE_X)
        return 4;
    gboolean is_temporal = fabs(direction.x) > 0.75;
    return (is_temporal ? 0 : 2) + (direction.x > 0);
}

static int compare_electrodes(gconstpointer a, gconstpointer b, gpointer directions)
{
    BvVec3 p = ((BvVec3 *)directions)[*(const int *)a], q = ((BvVec3 *)directions)[*(const int *)b];
    return chain_of(p) != chain_of(q) ? chain_of(p) - chain_of(q) : (p.y < q.y) - (p.y > q.y);
}

static void add_every_electrode(BvMontage *montage, AddRow add, GPtrArray *missing)
{
    const BvWiring *wiring = montage->wiring;
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < wiring->n_electrodes; i++)
        g_array_append_val(order, i);
    g_array_sort_with_data(order, compare_electrodes, wiring->directions);
    for (int k = 0, chain = -1; k < wiring->n_electrodes; k++) {
        int i = g_array_index(order, int, k);
        guint row = montage->rows->len;
        if (!add(montage, wiring->names[i], NULL))
            g_ptr_array_add(missing, g_strdup(wiring->names[i]));
        if (montage->rows->len > row) {
            BV_MONTAGE_ROW(montage, row)->starts_chain = chain != chain_of(wiring->directions[i]);
            chain = chain_of(wiring->directions[i]);
        }
    }
}

static gboolean add_to_average(BvMontage *montage, const char *site, const char *next)
{
    g_autofree char *label = g_strconcat(site, "-Avg", NULL);
    return montage->wiring->n_electrodes >= 2 &&
           bv_montage_add_potential(montage, label, bv_wiring_find(montage->wiring, site));
}

static gboolean add_to_cz(BvMontage *montage, const char *site, const char *next)
{
    return bv_site_same(site, "Cz") || bv_montage_add_pair(montage, site, "Cz");
}

static gboolean is_ear(const BvWiring *wiring, const char *name)
{
    return bv_site_is_ear(name) && !is_numbered(wiring, name);
}

/* The ear lobes, or else the mastoids: left, right, NULL. */
static const char *const *ears_of(const BvWiring *wiring)
{
    static const char *const lobes[] = {"A1", "A2", NULL}, *const mastoids[] = {"M1", "M2", NULL};
    return bv_wiring_find_site(wiring, "A1") >= 0 || bv_wiring_find_site(wiring, "A2") >= 0
               ? lobes
               : mastoids;
}

static gboolean has_ears(const BvWiring *wiring)
{
    const char *const *ears = ears_of(wiring);
    return bv_wiring_find_site(wiring, ears[0]) >= 0 || bv_wiring_find_site(wiring, ears[1]) >= 0;
}

/* The channel of `site` against a reference whose place is unknown; or −1. */
static int unplaced_channel(const BvWiring *wiring, const char *site)
{
    int electrode = bv_wiring_find(wiring, site);
    for (const BvLead *lead = wiring->leads; lead < wiring->leads + wiring->n_leads; lead++)
        if (lead->electrode == electrode && lead->reference < 0)
            return lead->channel;
    return -1;
}

static gboolean add_recorded_to_linked_ears(BvMontage *montage, const char *site)
{
    int channel = unplaced_channel(montage->wiring, site);
    const BvChannel *recorded = channel < 0 ? NULL : &montage->wiring->recording->channels[channel];
    if (!recorded || !recorded->reference ||
        !g_regex_match_simple("^(LE|LM|A12|A1[+/]?A2|M1[+/]?M2)$", recorded->reference, 0, 0))
        return FALSE;
    BvMontageRow *row = bv_montage_add_channel(montage, channel);
    g_free(row->label);
    row->label = g_strconcat(recorded->electrode, "-", recorded->reference, NULL);
    return TRUE;
}

/* To the ear of its own side; on the midline, to both, or else to the one that it is wired to. */
static gboolean add_to_ear(BvMontage *montage, const char *site, const char *next)
{
    const BvWiring *wiring = montage->wiring;
    const char *const *ears = ears_of(wiring);
    int electrode = bv_wiring_find(wiring, site);
    if (electrode < 0 || is_ear(wiring, site))
        return electrode >= 0;
    double x = wiring->directions[electrode].x;
    g_autofree char *label =
        g_strdup_printf("%s-(%s+%s)", wiring->names[electrode], ears[0], ears[1]);
    gboolean is_made = fabs(x) >= MIDLINE_X
                           ? bv_montage_add_pair(montage, site, ears[x > 0]) != NULL
                           : bv_montage_add_against(montage, label, site, ears) ||
                                 bv_montage_add_pair(montage, site, ears[0]) ||
                                 bv_montage_add_pair(montage, site, ears[1]);
    return is_made || add_recorded_to_linked_ears(montage, site);
}

/* The guideline's Fz–A1 and Pz–A2. */
static gboolean add_midline_to_ear(BvMontage *montage, const char *site, const char *next)
{
    gboolean is_made = bv_montage_add_pair(montage, site, ears_of(montage->wiring)[!next]) != NULL;
    if (is_made)
        BV_MONTAGE_ROW(montage, montage->rows->len - 1)->side = BV_SIDE_MIDLINE;
    return is_made || add_recorded_to_linked_ears(montage, site);
}

static gboolean add_as_recorded(BvMontage *montage, const char *site, const char *next)
{
    int channel = unplaced_channel(montage->wiring, site);
    return channel >= 0 && bv_montage_add_channel(montage, channel);
}

/* Hjorth's: less the mean of its nearest neighbours, each weighted by one over its distance. */
static gboolean add_laplacian(BvMontage *montage, const char *site, const char *next)
{
    const BvWiring *wiring = montage->wiring;
    if (is_ear(wiring, site))
        return TRUE;
    int own = bv_wiring_find(wiring, site), count = 0;
    g_autofree double *weights = g_new0(double, wiring->n_electrodes);
    g_autofree int *nearest = bv_wiring_by_distance(wiring, own);
    double sum = 0;
    for (int k = 0; k < wiring->n_electrodes && count < NEIGHBOURS; k++) {
        int i = nearest[k];
        double degrees = bv_vec3_angle(wiring->directions[own], wiring->directions[i]);
        if (i == own || wiring->groups[i] != wiring->groups[own] ||
            degrees > FARTHEST_NEIGHBOUR_DEGREES || is_ear(wiring, wiring->names[i]))
            continue;
        sum += weights[i] = 1 / MAX(degrees, 1);
        count++;
    }
    if (count < FEWEST_NEIGHBOURS)
        return FALSE;
    for (int i = 0; i < wiring->n_electrodes; i++)
        weights[i] = i == own ? 1 : -weights[i] / sum;
    g_autofree char *label = g_strconcat(site, "-Lap", NULL);
    const BvSite *known = bv_recording_site(wiring->recording, site);
    bv_montage_add_sum(montage, label, weights)->side = known ? known->side : BV_SIDE_NONE;
    return TRUE;
}

static void add_rows(BvMontage *montage, BvStandardMontage which, GPtrArray *missing)
{
    static const struct {
        const char *const *chains; /* NULL for every electrode */
        AddRow add;
    } recipes[BV_N_STANDARD_MONTAGES] = {
        [BV_MONTAGE_AVERAGE] = {NULL, add_to_average},
        [BV_MONTAGE_LONGITUDINAL] = {longitudinal_chains, add_link},
        [BV_MONTAGE_TRANSVERSE] = {transverse_chains, add_link},
        [BV_MONTAGE_REFERENTIAL] = {sixteen_sites, add_to_ear},
        [BV_MONTAGE_EARS] = {NULL, add_to_ear},
        [BV_MONTAGE_CZ] = {NULL, add_to_cz},
        [BV_MONTAGE_LAPLACIAN] = {NULL, add_laplacian},
        [BV_MONTAGE_SIXTEEN] = {sixteen_sites, add_to_ear},
        [BV_MONTAGE_SIXTEEN_BIPOLAR] = {sixteen_chains, add_link},
    };
    if (recipes[which].chains)
        add_chains(montage, recipes[which].chains, recipes[which].add, missing);
    else
        add_every_electrode(montage, recipes[which].add, missing);
    if (which == BV_MONTAGE_REFERENTIAL)
        add_chains(montage, midline_sites, add_midline_to_ear, missing);
    if (which == BV_MONTAGE_SIXTEEN && montage->rows->len == 0 && !has_ears(montage->wiring)) {
        g_ptr_array_set_size(missing, 0);
        add_chains(montage, sixteen_sites, add_as_recorded, missing);
        bv_montage_note(montage,
                        _("No ear was recorded, so the recording’s own reference is used."));
    }
    if (which == BV_MONTAGE_AVERAGE && montage->wiring->n_groups > 1)
        bv_montage_note(montage, _("These channels have no common reference, so each electrode "
                                   "is shown against the average of those that it is wired to."));
}

BvMontage *bv_montage_standard(BvWiring *wiring, BvStandardMontage which, GError **error)
{
    if (wiring->head == BV_HEAD_INTRACRANIAL && which != BV_MONTAGE_RECORDED)
        return bv_contact_montage(wiring, which, error);
    g_autoptr(BvMontage) montage =
        bv_montage_new(wiring, _(bv_standard_montage_choices[which].title));
    if (which == BV_MONTAGE_RECORDED) {
        for (int i = 0; i < wiring->recording->n_channels; i++)
            bv_montage_add_channel(montage, i);
        return g_steal_pointer(&montage);
    }
    g_autoptr(GPtrArray) missing = g_ptr_array_new_with_free_func(g_free);
    add_rows(montage, which, missing);
    bv_montage_note_missing(montage, missing);
    if (montage->rows->len == 0)
        return bv_refuse(error, _("The recording lacks the electrodes for the montage “%s”"),
                         montage->title);
    return g_steal_pointer(&montage);
}

BvStandardMontage bv_montage_suggest(BvWiring *wiring)
{
    g_autoptr(BvMontage) bipolar = bv_montage_standard(wiring, BV_MONTAGE_LONGITUDINAL, NULL);
    return bipolar && (wiring->contacts || bipolar->rows->len >= FEWEST_SUGGESTED_ROWS)
               ? BV_MONTAGE_LONGITUDINAL
               : BV_MONTAGE_RECORDED;
}

BvMontage *bv_montage_of_potentials(BvWiring *wiring)
{
    BvMontage *montage =
        bv_montage_new(wiring, _(bv_standard_montage_choices[BV_MONTAGE_AVERAGE].title));
    for (int i = 0; i < wiring->n_electrodes; i++)
        bv_montage_add_potential(montage, wiring->names[i], i);
    return montage;
}

BvMontage *bv_montage_of_leads(BvWiring *wiring)
{
    BvMontage *montage =
        bv_montage_new(wiring, _(bv_standard_montage_choices[BV_MONTAGE_RECORDED].title));
    for (int i = 0; i < wiring->n_leads; i++)
        bv_montage_add_channel(montage, wiring->leads[i].channel);
    return montage;
}

BvMontage *bv_montage_of_eeg(BvWiring *wiring)
{
    const BvRecording *recording = wiring->recording;
    g_autofree double *rates = g_new(double, recording->n_channels + 1);
    int count = 0;
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].kind == BV_CHANNEL_EEG && !recording->channels[i].is_bad)
            rates[count++] = recording->channels[i].rate_hz;
    double rate_hz = wiring->n_leads > 0 ? wiring->rate_hz : bv_quantile(count, rates, 0.5);
    BvMontage *montage =
        bv_montage_new(wiring, _(bv_standard_montage_choices[BV_MONTAGE_RECORDED].title));
    for (int i = 0; i < recording->n_channels; i++) {
        const BvChannel *channel = &recording->channels[i];
        if (channel->kind == BV_CHANNEL_EEG && !channel->is_bad && !channel->is_reference &&
            channel->rate_hz == rate_hz)
            bv_montage_add_channel(montage, i);
    }
    return montage;
}
