/* Which channels are EEG. */
#include "recording/labels.h"

#include "base/text.h"

#include <string.h>

/* Each is a whole word, so that a contact such as ACC1 is none of them. */
#define COUNTERS                                                                \
    "counter|interpolated|OR_TIME\\w*|serial[ _]number|time[ _]?stamps?|time[ " \
    "_](stamp|offset)\\w*|epoch|sync|sequence|ADC|packet|sample[ _]?(index|number|counter)"
#define MARKERS "markers?\\w*|triggers?\\d*|events?|class|label|stim\\w*"
#define QUALITIES "(raw)?_?[CE]Q|quality|impedance|hsi|headband\\w*|battery\\w*|validation"
#define SENSORS                                                              \
    "acc(el\\w*|[xyz])?|gyro\\w*|mag[xyz]|MOT|POW|PM|(MC|FE)(?=\\.)|[XYZ][ " \
    "_]value|analog|digital|other|ppg\\d*|pleth|pulse|"                      \
    "GSR\\d?|(air)?flow|snore|thorax|abdomen|(delta|theta|alpha|beta|gamma)_\\w+"

#define EYES_AND_CHIN                                                                 \
    "^([HV]EO[LRUD+]?\\d?|[LR][HV]E|[LR]OC|IO|(L|R|left|right)?[ _]?eye|chin\\d?)([ " \
    "_:/]|[AM][12]$|$)"

BvChannelKind bv_label_kind(const char *label)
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

gboolean bv_label_is_auxiliary(const char *label)
{
    return bv_text_matches("^(EEG[ _.])?(" COUNTERS "|" MARKERS "|" QUALITIES "|" SENSORS
                           ")([ _.]|$)|[ _.](CQ|quality|impedance)$",
                           label);
}

static gboolean has_position(const BvRecording *recording, const char *const *listed,
                             const char *name)
{
    const GPtrArray *own = !listed && recording->positions ? recording->positions->names : NULL;
    for (guint i = 0; own && i < own->len; i++)
        if (bv_site_same(own->pdata[i], name))
            return TRUE;
    return bv_known_electrode(recording, listed, name) != NULL;
}

/* Sleep recordings call the eyes E1 and E2; so does EGI its first two electrodes. */
static gboolean is_numbered_eye(const BvRecording *recording, const char *const *listed,
                                const GPtrArray *parsed, GStrv parts)
{
    if (!bv_text_matches("^(E|LO|IO|SO)[12]$", parts[0]))
        return FALSE;
    gsize letters = strlen(parts[0]) - 1;
    gboolean has_sites = FALSE;
    for (guint i = 0; i < parsed->len; i++) {
        const char *name = *(GStrv)parsed->pdata[i];
        if (name && g_ascii_strncasecmp(name, parts[0], letters) == 0 &&
            g_ascii_strtoll(name + letters, NULL, 10) > 2)
            return FALSE;
        has_sites |= name && bv_site_find(name);
    }
    return (parts[1] && bv_site_find(parts[1])) ||
           (has_sites && !has_position(recording, listed, parts[0]));
}

void bv_channels_classify(BvRecording *recording, const char *const *listed)
{
    g_autoptr(GPtrArray) parsed = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (int i = 0; i < recording->n_channels; i++)
        g_ptr_array_add(parsed, bv_label_parse(recording, listed, recording->channels[i].label));
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        GStrv parts = parsed->pdata[i];
        if (channel->kind == BV_CHANNEL_EEG)
            channel->kind = bv_label_kind(channel->label);
        if (channel->kind != BV_CHANNEL_EEG || !parts[0])
            continue;
        if (bv_label_is_auxiliary(channel->label))
            channel->kind = BV_CHANNEL_OTHER;
        else if (bv_text_matches(EYES_AND_CHIN, parts[0]) ||
                 is_numbered_eye(recording, listed, parsed, parts))
            channel->kind = BV_CHANNEL_PHYSIOLOGY;
    }
}
