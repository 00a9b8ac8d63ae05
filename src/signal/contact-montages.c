#include "signal/contact-montages.h"

#include "base/error.h"
#include "recording/electrodes/contacts.h"

#define ADJACENT 1.7 /* spacings; a real grid is stretched unevenly */
#define ACROSS_DEGREES 25

const char *bv_contact_montage_title(BvStandardMontage which)
{
    static const char *const titles[BV_N_STANDARD_MONTAGES] = {
        [BV_MONTAGE_RECORDED] = N_("As recorded"),
        [BV_MONTAGE_AVERAGE] = N_("Average reference"),
        [BV_MONTAGE_LONGITUDINAL] = N_("Bipolar along contacts"),
        [BV_MONTAGE_TRANSVERSE] = N_("Bipolar across grids"),
        [BV_MONTAGE_LAPLACIAN] = N_("Laplacian"),
    };
    return titles[which];
}

static gboolean is_contact(const BvChannel *channel)
{
    return channel->kind == BV_CHANNEL_EEG && channel->electrode;
}

static gboolean are_of_one_series(const char *a, const char *b)
{
    return bv_contact_number(a) >= 0 && bv_contact_number(b) >= 0 &&
           g_ascii_strcasecmp(bv_contact_series(a), bv_contact_series(b)) == 0;
}

typedef struct {
    const char *name;
    int series; /* the first channel of its series */
    int number;
} Name;

static int compare_names(gconstpointer a, gconstpointer b)
{
    const Name *p = a, *q = b;
    return p->series != q->series ? p->series - q->series : p->number - q->number;
}

/* Of Name: every numbered contact that a channel mentions, in order; some come twice. */
static GArray *list_names(const BvRecording *recording)
{
    GArray *names = g_array_new(FALSE, FALSE, sizeof(Name));
    g_autoptr(GHashTable) firsts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < recording->n_channels; i++) {
        const BvChannel *channel = &recording->channels[i];
        if (!is_contact(channel) || bv_contact_number(channel->electrode) < 0)
            continue;
        g_autofree char *series = g_ascii_strdown(bv_contact_series(channel->electrode), -1);
        if (!g_hash_table_contains(firsts, series))
            g_hash_table_insert(firsts, g_strdup(series), (gpointer)channel);
        int first =
            (int)((const BvChannel *)g_hash_table_lookup(firsts, series) - recording->channels);
        const Name both[] = {{channel->electrode, first, bv_contact_number(channel->electrode)},
                             {channel->reference, first,
                              channel->reference ? bv_contact_number(channel->reference) : -1}};
        g_array_append_vals(
            names, both,
            1 + (channel->reference && are_of_one_series(channel->electrode, channel->reference)));
    }
    g_array_sort(names, compare_names);
    return names;
}

/* The next number is the next contact, except at the end of a grid's row or of an array. */
static gboolean are_adjacent(const BvImplant *implant, const Name *a, const Name *b)
{
    if (a->series != b->series || b->number != a->number + 1)
        return FALSE;
    const BvContact *p = bv_implant_find(implant, a->name), *q = bv_implant_find(implant, b->name);
    if (!p || !q)
        return TRUE;
    const BvContactArray *array = &implant->arrays[p->array];
    return p->array == q->array &&
           (array->kind != BV_ARRAY_GRID ||
            bv_vec3_distance(p->place, q->place) <= ADJACENT * array->spacing_mm);
}

/* A good channel of this contact; against `reference`, unless that is NULL. −1 if there is none. */
static int find_channel(const BvRecording *recording, const char *contact, const char *reference)
{
    for (int i = 0; i < recording->n_channels; i++) {
        const BvChannel *channel = &recording->channels[i];
        if (is_contact(channel) && !channel->is_bad &&
            bv_contact_same(channel->electrode, contact) &&
            (!reference || bv_contact_same(channel->reference, reference)))
            return i;
    }
    return -1;
}

/* From the channels themselves, since the wiring knows only contacts with positions. */
static BvMontageRow *add_unplaced_pair(BvMontage *montage, const char *plus, const char *minus)
{
    const BvRecording *recording = montage->wiring->recording;
    int recorded = find_channel(recording, plus, minus);
    if (recorded >= 0)
        return bv_montage_add_channel(montage, recorded);
    int a = find_channel(recording, plus, NULL), b = find_channel(recording, minus, NULL);
    if (a < 0 || b < 0 || recording->channels[a].reference != recording->channels[b].reference ||
        recording->channels[a].rate_hz != recording->channels[b].rate_hz)
        return NULL;
    BvMontageRow *row = bv_montage_add_channel(montage, a);
    g_array_append_vals(row->terms, &(BvTerm){b, -1}, 1);
    g_free(row->label);
    row->label = g_strconcat(plus, "-", minus, NULL);
    return row;
}

/* With a NULL `missing`, only between the wiring's contacts. */
static void add_along(BvMontage *montage, GPtrArray *missing)
{
    const BvWiring *wiring = montage->wiring;
    g_autoptr(GArray) names = list_names(wiring->recording);
    gboolean starts_chain = TRUE;
    for (guint i = 1; i < names->len; i++) {
        const Name *a = &g_array_index(names, Name, i - 1), *b = a + 1;
        if (!are_adjacent(wiring->implant, a, b)) {
            starts_chain |= compare_names(a, b) != 0;
            continue;
        }
        BvMontageRow *row = bv_montage_add_pair(montage, a->name, b->name);
        if (!row && missing)
            row = add_unplaced_pair(montage, a->name, b->name);
        if (row)
            row->starts_chain = starts_chain;
        else if (missing)
            g_ptr_array_add(missing, g_strconcat(a->name, "-", b->name, NULL));
        starts_chain &= !row;
    }
}

/* So that no good channel goes unseen for want of a neighbour. */
static void add_the_rest(BvMontage *montage)
{
    const BvRecording *recording = montage->wiring->recording;
    g_autofree gboolean *is_shown = g_new0(gboolean, recording->n_channels + 1);
    for (guint i = 0; i < montage->rows->len; i++) {
        const GArray *terms = BV_MONTAGE_ROW(montage, i)->terms;
        for (guint k = 0; k < terms->len; k++)
            is_shown[g_array_index(terms, BvTerm, k).channel] = TRUE;
    }
    gboolean is_first = TRUE;
    for (int i = 0; i < recording->n_channels; i++) {
        if (!is_shown[i] && recording->channels[i].kind == BV_CHANNEL_EEG &&
            !recording->channels[i].is_bad) {
            bv_montage_add_channel(montage, i)->starts_chain = is_first;
            is_first = FALSE;
        }
    }
}

/* The member that lies in the next row of a grid, or −1. */
static int member_across(const BvImplant *implant, const BvContactArray *grid, int member)
{
    double least = ADJACENT * grid->spacing_mm;
    int found = -1;
    for (int i = 0; i < grid->count; i++) {
        BvVec3 step = bv_vec3_add(implant->contacts[grid->members[i]].place, -1,
                                  implant->contacts[grid->members[member]].place);
        double along = fabs(bv_vec3_dot(step, grid->axes[0]));
        if (along < tan(bv_radians(ACROSS_DEGREES)) * bv_vec3_dot(step, grid->axes[1]) &&
            bv_vec3_length(step) < least) {
            least = bv_vec3_length(step);
            found = i;
        }
    }
    return found;
}

static void add_across(BvMontage *montage, const BvContactArray *grid)
{
    const BvImplant *implant = montage->wiring->implant;
    g_autofree gboolean *is_done = g_new0(gboolean, grid->count);
    for (int first = 0; first < grid->count; first++) {
        guint row = montage->rows->len;
        for (int at = first, next; !is_done[at] && (next = member_across(implant, grid, at)) >= 0;
             at = next) {
            is_done[at] = TRUE;
            bv_montage_add_pair(montage, implant->contacts[grid->members[at]].name,
                                implant->contacts[grid->members[next]].name);
        }
        if (montage->rows->len > row)
            BV_MONTAGE_ROW(montage, row)->starts_chain = TRUE;
    }
}

/* Less the mean of its neighbours on the same array: up to four on a grid, and two elsewhere. */
static BvMontageRow *add_laplacian(BvMontage *montage, const BvContactArray *array, int own)
{
    const BvWiring *wiring = montage->wiring;
    g_autofree int *nearest = bv_wiring_by_distance(wiring, own);
    const char *others[5] = {NULL};
    for (int k = 1, count = 0;
         k < wiring->n_electrodes && count < (array->kind == BV_ARRAY_GRID ? 4 : 2); k++) {
        int i = nearest[k];
        if (bv_vec3_distance(wiring->contacts[i], wiring->contacts[own]) >
            ADJACENT * array->spacing_mm)
            break;
        if (wiring->groups[i] == wiring->groups[own] &&
            &wiring->implant->arrays[bv_implant_find(wiring->implant, wiring->names[i])->array] ==
                array)
            others[count++] = wiring->names[i];
    }
    g_autofree char *label = g_strconcat(wiring->names[own], "-Lap", NULL);
    return others[0] ? bv_montage_add_against(montage, label, wiring->names[own], others) : NULL;
}

static void add_each(BvMontage *montage, const BvContactArray *array, BvStandardMontage which)
{
    const BvWiring *wiring = montage->wiring;
    guint first = montage->rows->len;
    for (int i = 0; i < array->count; i++) {
        int own = bv_wiring_find(wiring, wiring->implant->contacts[array->members[i]].name);
        g_autofree char *label = own < 0 ? NULL : g_strconcat(wiring->names[own], "-Avg", NULL);
        if (own >= 0 && which == BV_MONTAGE_AVERAGE)
            bv_montage_add_potential(montage, label, own);
        else if (own >= 0)
            add_laplacian(montage, array, own);
    }
    if (montage->rows->len > first)
        BV_MONTAGE_ROW(montage, first)->starts_chain = TRUE;
}

static gboolean add_by_place(BvMontage *montage, BvStandardMontage which, GError **error)
{
    const BvWiring *wiring = montage->wiring;
    g_autofree char *purpose = g_strdup_printf(_("The montage “%s”"), montage->title);
    if (!bv_wiring_require(wiring, 2, purpose, error))
        return FALSE;
    for (int i = 0; i < wiring->implant->n_arrays; i++) {
        const BvContactArray *array = &wiring->implant->arrays[i];
        if (which != BV_MONTAGE_TRANSVERSE)
            add_each(montage, array, which);
        else if (array->kind == BV_ARRAY_GRID)
            add_across(montage, array);
    }
    return TRUE;
}

BvMontage *bv_contact_montage(BvWiring *wiring, BvStandardMontage which, GError **error)
{
    if (!bv_contact_montage_title(which))
        return bv_refuse(error,
                         _("The montage “%s” is for the scalp, and this recording is intracranial"),
                         _(bv_standard_montage_choices[which].title));
    g_autoptr(BvMontage) montage = bv_montage_new(wiring, _(bv_contact_montage_title(which)));
    g_autoptr(GPtrArray) missing = g_ptr_array_new_with_free_func(g_free);
    if (which == BV_MONTAGE_LONGITUDINAL)
        add_along(montage, missing);
    else if (!add_by_place(montage, which, error))
        return NULL;
    guint n_derived = montage->rows->len;
    if (n_derived == 0)
        return bv_refuse(error, _("The recording lacks the electrodes for the montage “%s”"),
                         montage->title);
    bv_montage_note_missing(montage, missing);
    add_the_rest(montage);
    if (montage->rows->len > n_derived)
        bv_montage_note(montage,
                        _("The channels that this montage cannot derive follow it, as recorded."));
    if (!wiring->implant)
        bv_montage_note(montage, _("With no positions, the pairs follow the contacts’ numbers, "
                                   "even from one row of a grid to the next."));
    if (which == BV_MONTAGE_AVERAGE && wiring->n_groups > 1)
        bv_montage_note(montage, _("These channels have no common reference, so each electrode "
                                   "is shown against the average of those that it is wired to."));
    return g_steal_pointer(&montage);
}

BvMontage *bv_montage_of_links(BvWiring *wiring)
{
    BvMontage *montage =
        bv_montage_new(wiring, _(bv_contact_montage_title(BV_MONTAGE_LONGITUDINAL)));
    add_along(montage, NULL);
    return montage;
}
