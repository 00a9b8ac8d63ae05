/* Timed notes that come with a recording. */
#pragma once

#include <glib.h>

typedef struct {
    double onset_s, duration_s;
    char *text;
    const char *code; /* interned: what the recording itself may call it; or NULL */
} BvAnnotation;

/* An array of BvAnnotation that owns its texts. */
GArray *bv_annotations_new(void);
void bv_annotations_add(GArray *annotations, double onset_s, double duration_s, const char *text);
/* Adds copies of `more`. */
void bv_annotations_append(GArray *annotations, const GArray *more);
/* The same, but one that repeats an annotation at nearly its time is listed once, with the more
 * telling text and the longer duration. Sorts them, and gives the number of repeats. */
guint bv_annotations_merge(GArray *annotations, const GArray *more);
void bv_annotations_sort(GArray *annotations);
/* The index of the first annotation that starts at or after `time_s`. */
guint bv_annotations_from(const GArray *annotations, double time_s);
