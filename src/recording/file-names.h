/* Keeping the names of files and folders, which often name the patient, out of a text. */
#pragma once

#include "base/interval.h"
#include "recording/recording.h"

/* `text` with `stand_in` for each file that the recording is read from or names, for the file at
 * `other_path` (may be NULL), and for all from the start of any other whole path on. */
char *bv_file_names_hide(const BvRecording *recording, const char *other_path, const char *text,
                         const char *stand_in);
/* A copy of the annotations, in which those that touch `interval` are treated so. */
GArray *bv_file_names_hide_in_annotations(const BvRecording *recording, const GArray *annotations,
                                          BvInterval interval);
/* Whether anything but a channel's label or a standard name still looks like a file's name. Where
 * such a name begins cannot be told, since it may hold spaces. */
gboolean bv_file_names_remain(const BvRecording *recording, const char *text);
