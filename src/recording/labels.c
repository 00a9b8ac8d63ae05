/* From a label such as "EEG FP1-REF" to a kind, an electrode and a reference. */
#include "recording/reader.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/electrodes/contacts.h"
#include "recording/electrodes/sites.h"

#include <string.h>

/* With this many labels like C7 or C40, a "C3" beside them is a contact's number too. */
#define SERIES_EVIDENCE 3
#define FEWEST_CONTACTS 6

static BvChannelKind kind_of(const char *label)
{
    if (bv_text_matches(
            "^(-*|status|trigger|marker)$|^(DIG|STI|trig|event|photic|S[ap]O2|resp|temp)\\b|"
            "^(POL )?(DC ?\\d|\\$)",
            label))
        return BV_CHANNEL_OTHER;
    if (bv_text_matches("E[CK]G|EOG|EMG|^(EEG |POL )?([LR]OC|EXG\\d|X\\d|PG\\d)\\b", label))
        return BV_CHANNEL_PHYSIOLOGY;
    return BV_CHANNEL_EEG;
}

BvChannelKind bv_channel_kind_of_type(const char *type)
{
    if (bv_text_matches("^(EEG|ECOG|SEEG|DBS)$", type))
        return BV_CHANNEL_EEG;
    return bv_text_matches("^([HV]?EOG|E[CK]G|EMG)$", type) ? BV_CHANNEL_PHYSIOLOGY
                                                            : BV_CHANNEL_OTHER;
}

/* "EEG Fp1.-Ref" gives {"Fp1", "Ref"}; the second is NULL if there is no dash. */
static GStrv split_label(const char *label)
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

static const char *known_electrode(const char *name, const char *const *electrode_names)
{
    const BvSite *site = bv_site_find(name);
    if (!electrode_names)
        return site ? site->name : NULL;
    for (; *electrode_names; electrode_names++)
        if (bv_site_same(*electrode_names, name))
            return site ? site->name : g_intern_string(*electrode_names);
    return NULL;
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

/* Reads "LA1", "LA-1", "LA1-Ref", "LA1-LA2", "LA-1-LA-2" and "LA1-2". */
static void name_contacts(BvChannel *channel, const char *label, const char *stated_reference,
                          const char *const *electrode_names)
{
    channel->reference = NULL;
    channel->electrode = listed_contact(label, electrode_names);
    g_auto(GStrv) parts = split_label(channel->electrode ? "" : label);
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
        channel->kind = kind_of(channel->label);
    if (channel->kind != BV_CHANNEL_EEG)
        channel->electrode = channel->reference = NULL;
}

/* The letters of a name such as "C40", interned in lower case; NULL for any other name. */
static const char *series_of(const char *name)
{
    gsize letters = strcspn(name, "0123456789");
    if (!name[letters] || name[letters + strspn(name + letters, "0123456789")])
        return NULL;
    g_autofree char *prefix = g_ascii_strdown(name, (gssize)letters);
    return g_intern_string(prefix);
}

/* Grids and dense caps number their contacts, and a map of those as 10-10 sites would mislead. */
static void forget_numbered_contacts(BvRecording *recording, const char *const *series)
{
    int n = recording->n_channels, in_series = 0;
    g_autofree gboolean *numbered = g_new0(gboolean, n + 1);
    for (int i = 0; i < n; i++) {
        int strangers = 0;
        for (int j = 0; series[i] && j < n; j++)
            strangers += series[j] == series[i] && !recording->channels[j].electrode;
        numbered[i] = strangers >= SERIES_EVIDENCE;
        in_series += numbered[i];
    }
    g_autoptr(GPtrArray) forgotten = g_ptr_array_new();
    for (int i = 0; i < n; i++) {
        BvChannel *channel = &recording->channels[i];
        if (channel->electrode && (numbered[i] || (series[i] && 4 * in_series > 3 * n))) {
            channel->electrode = channel->reference = NULL;
            g_ptr_array_add(forgotten, channel->label);
        }
    }
    bv_recording_warn_about(recording, _("Taken as numbered contacts, not as scalp sites"),
                            forgotten);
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

void bv_channels_identify(BvRecording *recording, const char *const *electrode_names)
{
    g_autofree const char **series = g_new0(const char *, recording->n_channels + 1);
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        if (recording->head == BV_HEAD_INTRACRANIAL) {
            identify_contact(channel, electrode_names);
            continue;
        }
        const char *stated_reference = g_steal_pointer(&channel->reference);
        if (channel->kind == BV_CHANNEL_EEG)
            channel->kind = kind_of(channel->label);
        if (channel->kind != BV_CHANNEL_EEG)
            continue;
        g_auto(GStrv) parts = split_label(channel->label);
        if (!parts[0])
            continue;
        series[i] = series_of(parts[0]);
        channel->electrode = known_electrode(parts[0], electrode_names);
        if (channel->electrode)
            channel->reference = reference_of(parts[1] ? parts[1] : stated_reference);
    }
    if (!electrode_names)
        forget_numbered_contacts(recording, series);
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
    g_auto(GStrv) parts = split_label(equals + 1);
    if (!parts[0])
        return TRUE;
    channel->kind = BV_CHANNEL_EEG;
    if (recording->head == BV_HEAD_INTRACRANIAL) {
        name_contacts(channel, equals + 1, NULL, electrode_names);
        return TRUE;
    }
    channel->electrode = known_electrode(parts[0], electrode_names);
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

void bv_recording_warn_unplaced(BvRecording *recording, const BvImplant *implant)
{
    g_autoptr(GPtrArray) unplaced = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++) {
        const BvChannel *channel = &recording->channels[i];
        if (channel->electrode && !bv_implant_find(implant, channel->electrode))
            g_ptr_array_add(unplaced, channel->label);
    }
    bv_recording_warn_about(
        recording, _("No position, so shown as traces but left out of maps and sources"), unplaced);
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
