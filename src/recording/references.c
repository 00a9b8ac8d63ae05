/* The reference is an electrode like the others, whose potential is 0 µV by definition. */
#include "recording/labels.h"

#include "base/error.h"
#include "base/text.h"

#define VERTEX_REFERENCE "^(EEG )?(VREF|Vertex( Reference)?)$"
#define LINKED_EARS "^(LE|LM|[AM]1[ +/,]*[AM]2)$"

static BvChannel *channel_at(const BvRecording *recording, const char *electrode)
{
    for (int i = 0; i < recording->n_channels; i++)
        if (bv_site_same(recording->channels[i].electrode, electrode))
            return &recording->channels[i];
    return NULL;
}

/* EGI's nets have E1 to E32, E64, E128 or E256, and the next number is the reference. Else 0. */
static int vertex_number(const BvRecording *recording)
{
    int count = 0;
    for (int i = 0; i < recording->n_channels; i++) {
        g_autofree char *next = g_strdup_printf("E%d", count + 1);
        count += g_str_equal(recording->channels[i].label, next);
    }
    count -= count % 2;
    return count == 32 || count == 64 || count == 128 || count == 256 ? count + 1 : 0;
}

/* Recordings and files of positions do not agree on its name. */
static const char *vertex_electrode(const BvRecording *recording, const char *const *listed)
{
    const BvElectrodes *own = listed ? NULL : recording->electrodes;
    const char *const *placed = own ? (const char *const *)own->names : listed;
    g_autofree char *number = g_strdup_printf("E%d", vertex_number(recording));
    const char *const names[] = {"VREF", "Vertex Reference", "Cz", "REF", number};
    for (gsize i = 0; placed && i < G_N_ELEMENTS(names); i++)
        if (bv_known_electrode(recording, placed, names[i]))
            return bv_known_electrode(recording, placed, names[i]);
    return bv_known_electrode(recording, listed, "Cz");
}

/* EGI's last channel, under any of its names; or NULL. */
static BvChannel *vertex_channel(const BvRecording *recording)
{
    int number = vertex_number(recording);
    g_autofree char *numbered = g_strdup_printf("E%d", number);
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        gboolean ends_net = number && i == number - 1 &&
                            (g_str_equal(channel->label, numbered) ||
                             bv_text_matches("^(Cz|REF)$", channel->label));
        if (channel->kind == BV_CHANNEL_EEG &&
            (ends_net || bv_text_matches(VERTEX_REFERENCE, channel->label)))
            return channel;
    }
    return NULL;
}

void bv_channels_place_vertex(BvRecording *recording, const char *const *listed)
{
    BvChannel *channel = vertex_channel(recording);
    const char *electrode =
        channel && !channel->electrode ? vertex_electrode(recording, listed) : NULL;
    if (electrode && !channel_at(recording, electrode))
        channel->electrode = electrode;
}

/* NULL for "common", "average" and whatever else has no place. */
static const char *stated_electrode(const BvRecording *recording, const char *const *listed)
{
    const char *stated = recording->stated_reference;
    int index = bv_recording_find_channel(recording, stated, NULL);
    if (index >= 0)
        return recording->channels[index].electrode;
    return bv_text_matches(VERTEX_REFERENCE, stated)
               ? vertex_electrode(recording, listed)
               : bv_known_electrode(recording, listed, stated);
}

/* EGI's files need not say so. NULL unless that channel is flat and has a place. */
static const char *flat_vertex(BvRecording *recording)
{
    const BvChannel *vertex = vertex_channel(recording);
    if (!vertex || vertex->typical_range > 0 || !vertex->electrode)
        return NULL;
    if (!bv_text_matches(VERTEX_REFERENCE, vertex->label))
        bv_recording_warn(recording,
                          _("%s is flat, and is taken as the reference, as in EGI’s nets."),
                          vertex->label);
    return vertex->electrode;
}

/* As the ear montages know them; NULL for anything else. */
static const char *linked_ears(const char *stated)
{
    if (!stated || !bv_text_matches(LINKED_EARS, stated))
        return NULL;
    return g_intern_static_string(bv_text_matches("^(A|LE)", stated) ? "A1+A2" : "M1+M2");
}

static void apply_stated(BvRecording *recording, const char *const *listed)
{
    const char *reference =
        recording->stated_reference ? stated_electrode(recording, listed) : NULL;
    if (!reference)
        reference = flat_vertex(recording);
    const BvChannel *own = channel_at(recording, reference);
    if (own && own->typical_range > 0) {
        if (!own->reference)
            bv_recording_warn(recording,
                              _("The file says that the reference is %s, but that channel is not "
                                "flat, so the reference is taken as unknown."),
                              own->label);
        return;
    }
    if (!reference)
        reference = linked_ears(recording->stated_reference);
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        if (channel->kind != BV_CHANNEL_EEG || channel->reference)
            continue;
        channel->has_stated_reference = recording->stated_reference != NULL;
        channel->reference = channel->electrode ? reference : NULL;
    }
}

/* Whether it is against itself, or most of the others are against it. */
static gboolean serves_as_reference(const BvRecording *recording, const BvChannel *channel)
{
    int placed = 0, served = 0;
    for (int i = 0; !channel->reference && i < recording->n_channels; i++) {
        placed += recording->channels[i].electrode != NULL;
        served += bv_site_same(recording->channels[i].reference, channel->electrode);
    }
    return bv_site_same(channel->reference, channel->electrode) || 2 * served > placed;
}

void bv_channels_refer(BvRecording *recording, const char *const *listed)
{
    apply_stated(recording, listed);
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        channel->is_reference = channel->electrode && channel->typical_range == 0 &&
                                serves_as_reference(recording, channel);
    }
}
