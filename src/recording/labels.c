/* From a label such as "EEG FP1-REF" to an electrode and a reference. */
#include "recording/labels.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/electrodes/contacts.h"
#include "recording/electrodes/numbering.h"

#include <string.h>

#define FEWEST_CONTACTS 6

/* What may follow an electrode's name, besides another electrode. */
#define REFERENCE_WORDS "^(REF\\d?|LE|LM|AVG?|AVE|AVR|CAR|CMS|G2|A12|[AM]1[+/_]?[AM]2)$"
#define IDLE_WORDS "^(value|raw|EEG|[uµμ]V)$"

GStrv bv_label_split(const char *label)
{
    if (bv_text_matches("^(EEG|POL|RAW)[ _:.-]+\\S", label))
        label += 3 + strspn(label + 3, " _:.-");
    g_autoptr(GString) plain = g_string_new(label);
    g_string_replace(plain, "–", "-", 0);
    GStrv parts = g_strsplit(g_strdelimit(plain->str, ".", ' '), "-", 2);
    for (GStrv part = parts; *part; part++)
        g_strstrip(*part);
    return parts;
}

static const char *find_listed(const char *const *listed, const char *name)
{
    for (; listed && *listed; listed++)
        if (bv_site_same(*listed, name))
            return *listed;
    return NULL;
}

static const char *const *names_with_positions(const BvRecording *recording,
                                               const char *const *listed)
{
    return listed || !recording->electrodes ? listed
                                            : (const char *const *)recording->electrodes->names;
}

const char *bv_known_electrode(const BvRecording *recording, const char *const *listed,
                               const char *name)
{
    const BvSite *site = bv_site_find(name);
    const char *found = find_listed(names_with_positions(recording, listed), name);
    return site && (found || !listed) ? site->name : g_intern_string(found);
}

static gboolean is_electrode(const BvRecording *recording, const char *const *listed,
                             const char *name)
{
    return bv_site_find(name) || bv_known_electrode(recording, listed, name);
}

/* Other marks than a dash also join other things, as in "AF3_CQ", so both parts must make sense. */
static GStrv split_otherwise(const BvRecording *recording, const char *const *listed,
                             const char *text)
{
    static const char *const forms[] = {"^([^\\s:/_(]+)[\\s:/_(]+([^()]+)\\)?$",
                                        "^(\\w+[\\dzh])([AM][12])$"};
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(bv_text_pattern(forms[i]), text, 0, &match))
            continue;
        g_autofree char *first = g_match_info_fetch(match, 1),
                        *second = g_match_info_fetch(match, 2);
        gboolean is_idle = bv_text_matches(IDLE_WORDS, second);
        if ((is_electrode(recording, listed, first) || bv_text_matches("^E\\d+$", first)) &&
            (is_idle || bv_text_matches(REFERENCE_WORDS, second) ||
             is_electrode(recording, listed, second)))
            return g_strdupv((char *[]){first, is_idle ? NULL : second, NULL});
    }
    return NULL;
}

GStrv bv_label_parse(const BvRecording *recording, const char *const *listed, const char *label)
{
    g_auto(GStrv) parts = bv_label_split(label);
    if (!parts[0] || is_electrode(recording, listed, parts[0]))
        return g_steal_pointer(&parts);
    if (bv_known_electrode(recording, listed, label))
        return g_strdupv((char *[]){(char *)label, NULL});
    GStrv others = parts[1] ? NULL : split_otherwise(recording, listed, parts[0]);
    return others ? others : g_steal_pointer(&parts);
}

static const char *reference_of(const char *text)
{
    if (!text || !*text || g_ascii_strcasecmp(text, "REF") == 0)
        return NULL;
    /* "T8-P8-1": a number that keeps a repeated derivation's label unique. */
    g_autofree char *name = g_strndup(text, strcspn(text, "-"));
    const BvSite *site = bv_site_find(name);
    g_autofree char *upper = g_ascii_strup(text, -1);
    return site ? site->name : g_intern_string(upper);
}

static const char *listed_contact(const char *name, const char *const *electrode_names)
{
    for (; electrode_names && *electrode_names; electrode_names++)
        if (bv_contact_same(*electrode_names, name))
            return g_intern_string(*electrode_names);
    return NULL;
}

static const char *contact_named(const char *name, const char *const *electrode_names)
{
    const char *listed = listed_contact(name, electrode_names);
    return listed ? listed : g_intern_string(name);
}

/* "LA_1" is one contact, so an underscore parts only "LA1_Ref" and "LA1_LA2". */
static char *with_dash(const char *label)
{
    return g_regex_replace(
        bv_text_pattern("([a-z']+)(\\d+) *(?:[:/] *(?=[a-z])|_(?=ref$|\\1\\d+$))"), label, -1, 0,
        "\\1\\2-", 0, NULL);
}

/* Reads "LA1", "LA-1", "LA1-Ref", "LA1-LA2", "LA1:LA2", "LA-1-LA-2" and "LA1-2". */
static void name_contacts(BvChannel *channel, const char *label, const char *stated_reference,
                          const char *const *electrode_names)
{
    channel->reference = NULL;
    channel->electrode = listed_contact(label, electrode_names);
    g_autofree char *dashed = channel->electrode ? NULL : with_dash(label);
    g_auto(GStrv) parts = bv_label_split(dashed ? dashed : "");
    const char *other = parts[0] && parts[1] ? parts[1] : "";
    if (parts[0]) {
        gsize digits = bv_contact_number(parts[0]) < 0 ? strspn(other, "0123456789") : 0;
        g_autofree char *name = g_strdup_printf("%s%.*s", parts[0], (int)digits, other);
        other += digits + (other[digits] == '-');
        channel->electrode = contact_named(name, electrode_names);
    }
    if (!*other && stated_reference)
        other = stated_reference;
    if (!channel->electrode || !*other || g_ascii_strcasecmp(other, "REF") == 0)
        return;
    gboolean is_number = bv_contact_number(other) >= 0 && !*bv_contact_series(other);
    g_autofree char *reference =
        g_strconcat(is_number ? bv_contact_series(channel->electrode) : "", other, NULL);
    channel->reference = contact_named(reference, electrode_names);
}

/* A contact that the electrode file lists is one, even if its name looks like a sensor's. */
static void identify_contact(BvChannel *channel, const char *const *electrode_names)
{
    const char *stated_reference = g_steal_pointer(&channel->reference);
    if (channel->kind != BV_CHANNEL_EEG)
        return;
    name_contacts(channel, channel->label, stated_reference, electrode_names);
    if (!listed_contact(channel->electrode, electrode_names))
        channel->kind = bv_label_kind(channel->label);
    if (channel->kind != BV_CHANNEL_EEG)
        channel->electrode = channel->reference = NULL;
}

/* A map of numbered contacts as 10-10 sites would mislead, so they need positions of their own. */
static void mark_numbered(BvRecording *recording, const char *const *names,
                          const char *const *listed)
{
    listed = names_with_positions(recording, listed);
    g_autofree gboolean *numbered = bv_names_numbered(names, recording->n_channels, !listed);
    g_autoptr(GPtrArray) forgotten = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        channel->is_numbered = numbered[i];
        if (numbered[i] && channel->electrode && !find_listed(listed, channel->electrode)) {
            channel->electrode = channel->reference = NULL;
            g_ptr_array_add(forgotten, channel->label);
        }
    }
    bv_recording_warn_about(recording, _("Taken as numbered contacts, not as scalp sites"),
                            forgotten);
}

const BvSite *bv_recording_site(const BvRecording *recording, const char *electrode)
{
    const BvSite *site =
        electrode && recording->head == BV_HEAD_SCALP ? bv_site_find(electrode) : NULL;
    for (int i = 0; site && i < recording->n_channels; i++)
        if (recording->channels[i].is_numbered && recording->channels[i].electrode == site->name)
            return NULL;
    return site;
}

static void warn_about_repeats(BvRecording *recording)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) repeated = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++)
        if (!g_hash_table_add(seen, recording->channels[i].label) &&
            recording->channels[i].electrode)
            g_ptr_array_add(repeated, recording->channels[i].label);
    bv_recording_warn_about(recording, _("Recorded twice; maps and the beamformer use the first"),
                            repeated);
}

/* Gives the electrode's name as it is written, or NULL. */
static char *identify_on_scalp(const BvRecording *recording, BvChannel *channel,
                               const char *const *listed)
{
    const char *stated_reference = g_steal_pointer(&channel->reference);
    g_auto(GStrv) parts = bv_label_parse(recording, listed, channel->label);
    if (channel->kind != BV_CHANNEL_EEG || !parts[0])
        return NULL;
    channel->electrode = bv_known_electrode(recording, listed, parts[0]);
    if (channel->electrode)
        channel->reference = reference_of(parts[1] ? parts[1] : stated_reference);
    return g_strdup(parts[0]);
}

void bv_channels_identify(BvRecording *recording, const char *const *electrode_names)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->head == BV_HEAD_INTRACRANIAL)
            identify_contact(&recording->channels[i], electrode_names);
        else
            g_ptr_array_add(names,
                            identify_on_scalp(recording, &recording->channels[i], electrode_names));
    if (recording->head == BV_HEAD_SCALP) {
        mark_numbered(recording, (const char *const *)names->pdata, electrode_names);
        bv_channels_place_vertex(recording, electrode_names);
    }
    warn_about_repeats(recording);
}

static gboolean assign(BvRecording *recording, const char *entry,
                       const char *const *electrode_names, GError **error)
{
    const char *equals = strrchr(entry, '=');
    if (!equals)
        return bv_fail(error, BV_ERROR_USAGE, _("“%s” is not of the form LABEL=ELECTRODE"), entry);
    g_autofree char *label = g_strndup(entry, equals - entry);
    int index = bv_recording_find_channel(recording, label, error);
    if (index < 0)
        return FALSE;
    BvChannel *channel = &recording->channels[index];
    channel->electrode = channel->reference = NULL;
    g_auto(GStrv) parts = bv_label_parse(recording, electrode_names, equals + 1);
    if (!parts[0])
        return TRUE;
    channel->kind = BV_CHANNEL_EEG;
    if (recording->head == BV_HEAD_INTRACRANIAL) {
        name_contacts(channel, equals + 1, NULL, electrode_names);
        return TRUE;
    }
    channel->electrode = bv_known_electrode(recording, electrode_names, parts[0]);
    channel->is_numbered &=
        find_listed(names_with_positions(recording, electrode_names), parts[0]) != NULL;
    channel->reference = reference_of(parts[1]);
    return channel->electrode ||
           bv_fail(error, BV_ERROR_INPUT, _("There is no electrode “%s”"), parts[0]);
}

gboolean bv_channels_assign(BvRecording *recording, const BvCorrections *corrections,
                            GError **error)
{
    for (const char *const *entry = corrections->channel_electrodes; entry && *entry; entry++)
        if (!assign(recording, *entry, corrections->electrode_names, error))
            return FALSE;
    return TRUE;
}

gboolean bv_recording_seems_intracranial(const BvRecording *recording)
{
    if (recording->head != BV_HEAD_SCALP || bv_text_matches("_eeg\\.[^.]+$", recording->name))
        return FALSE;
    int n_eeg = 0, n_numbered = 0;
    for (int i = 0; i < recording->n_channels; i++) {
        const BvChannel *channel = &recording->channels[i];
        if (channel->kind != BV_CHANNEL_EEG)
            continue;
        BvChannel as_contact = {0};
        name_contacts(&as_contact, channel->label, NULL, NULL);
        n_eeg++;
        /* Dense caps and unnamed channels are numbered too. */
        n_numbered +=
            !channel->electrode && as_contact.electrode &&
            bv_contact_number(as_contact.electrode) >= 0 &&
            !bv_text_matches("^(E|EEG|Ch|Chan|Channel)?$", bv_contact_series(as_contact.electrode));
    }
    return bv_text_matches("_ieeg\\.[^.]+$", recording->name) ||
           (n_numbered >= FEWEST_CONTACTS && 2 * n_numbered > n_eeg);
}
