/* What a channel's label says. Only recording/ includes this. */
#pragma once

#include "recording/parser.h"

/* "EEG Fp1.-Ref" gives {"Fp1", "Ref"}; the second is NULL if there is no dash. */
GStrv bv_label_split(const char *label);
/* On the scalp, in all the forms that recorders write, such as "C3:A2" and "F3 Value". Gives the
 * electrode and its reference as written, which may be NULL; or nothing for an empty label. */
GStrv bv_label_parse(const BvRecording *recording, const char *const *listed, const char *label);
/* `listed` are an electrode file's names; if that is NULL, the recording's own positions and the
 * sites count. Gives the interned name, or NULL if the electrode has no place. */
const char *bv_known_electrode(const BvRecording *recording, const char *const *listed,
                               const char *name);

/* By rules that hold for either head. */
BvChannelKind bv_label_kind(const char *label);
/* Counters, markers, measures of quality, and sensors that give no voltage. */
gboolean bv_label_is_auxiliary(const char *label);
/* On the scalp: finds which of the channels that the format left as EEG are not. */
void bv_channels_classify(BvRecording *recording, const char *const *listed);

/* Makes the recording's `electrodes` from its `positions`. `axes` is as in BvCorrections. */
gboolean bv_recording_adopt_positions(BvRecording *recording, const char *axes, GError **error);
/* Names the scalp channels that have no place, or only an idealised one among measured ones. */
void bv_channels_warn_unplaced(BvRecording *recording, const BvCorrections *corrections);

/* EGI calls its reference VREF, and that is the electrode at the vertex. */
void bv_channels_place_vertex(BvRecording *recording, const char *const *listed);
/* Once the channels' sizes are known: gives them the stated reference, and finds its channel. */
void bv_channels_refer(BvRecording *recording, const char *const *listed);
