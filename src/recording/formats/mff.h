/* EGI's MFF: a folder of signal files, and of XML that describes them. */
#pragma once

#include "recording/formats/raw.h"
#include "recording/formats/xml.h"

/* The path of a file in the folder, which becomes a companion; NULL if it is not there. */
char *bv_mff_find(BvRecording *recording, const char *name);
/* As bv_xml_read for such a file, with its name in an error. One that is not there is no error. */
gboolean bv_mff_read(BvRecording *recording, const char *name, const char *record, BvXmlTaker take,
                     gpointer data, GError **error);
/* The same for one that the samples can do without: an error is a warning, and gives FALSE. */
gboolean bv_mff_read_optional(BvRecording *recording, const char *name, const char *record,
                              BvXmlTaker take, gpointer data);

/* The blocks of a signal file. */
BvRawStream *bv_mff_read_signal(BvRecording *recording, const char *path, double *rate_hz,
                                GError **error);

/* Labels, positions and the reference, for the first `count` channels. */
void bv_mff_describe_eeg(BvRecording *recording, int count);
/* Labels and units, for the channels from `first` on. */
void bv_mff_describe_physiology(BvRecording *recording, int first);

/* The last step: segments, the start, and events. */
gboolean bv_mff_lay_out(BvRecording *recording, GError **error);
