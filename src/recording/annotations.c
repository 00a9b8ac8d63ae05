#include "recording/annotations.h"

#include <string.h>

#define SAME_TIME_S 0.011 /* two decimals, or a sample more or less */
#define MOST_CANDIDATES 256

static void clear_annotation(gpointer data)
{
    g_free(((BvAnnotation *)data)->text);
}

GArray *bv_annotations_new(void)
{
    GArray *annotations = g_array_new(FALSE, FALSE, sizeof(BvAnnotation));
    g_array_set_clear_func(annotations, clear_annotation);
    return annotations;
}

void bv_annotations_add(GArray *annotations, double onset_s, double duration_s, const char *text)
{
    BvAnnotation annotation = {onset_s, duration_s, g_strdup(text)};
    g_array_append_val(annotations, annotation);
}

static void add_copy(GArray *annotations, BvAnnotation note)
{
    note.text = g_strdup(note.text);
    g_array_append_val(annotations, note);
}

void bv_annotations_append(GArray *annotations, const GArray *more)
{
    for (guint i = 0; i < more->len; i++)
        add_copy(annotations, g_array_index(more, BvAnnotation, i));
}

/* Apart from spaces and letter case. `name` may also be only the part before a slash. */
static gboolean starts_with_name(const char *text, const char *name)
{
    for (;; text++, name++) {
        text += strspn(text, " ");
        name += strspn(name, " ");
        if (!*name || g_ascii_tolower(*text) != g_ascii_tolower(*name))
            return !*name && (!*text || *text == '/');
    }
}

/* Converters write "Stimulus/S  5" as that, as "Stimulus", as "S5" or as "5". */
static gboolean says_all_of(const char *text, const char *name)
{
    const char *slash = strchr(text, '/'), *tail = slash ? slash + 1 : text;
    gboolean may_be_code = g_ascii_isdigit(*name) && (*tail == 'S' || *tail == 'R');
    return starts_with_name(text, name) || starts_with_name(tail, name) ||
           (may_be_code && starts_with_name(tail + 1, name));
}

/* Whether `other` repeats it; if so, `own` takes what more that tells. */
static gboolean absorb(BvAnnotation *own, const BvAnnotation *other)
{
    if (!says_all_of(own->text, other->text)) {
        if (!says_all_of(other->text, own->text) &&
            !(other->code && says_all_of(own->text, other->code)))
            return FALSE;
        g_free(own->text);
        own->text = g_strdup(other->text);
    }
    own->duration_s = MAX(own->duration_s, other->duration_s);
    return TRUE;
}

guint bv_annotations_merge(GArray *annotations, const GArray *more)
{
    bv_annotations_sort(annotations);
    g_autofree guint8 *is_repeated = g_malloc0(annotations->len + 1);
    g_autoptr(GArray) fresh = bv_annotations_new();
    for (guint i = 0; i < more->len; i++) {
        const BvAnnotation *note = &g_array_index(more, BvAnnotation, i);
        guint at = bv_annotations_from(annotations, note->onset_s - SAME_TIME_S);
        guint end = bv_annotations_from(annotations, note->onset_s + SAME_TIME_S);
        end = MIN(end, at + MOST_CANDIDATES);
        while (at < end &&
               (is_repeated[at] || !absorb(&g_array_index(annotations, BvAnnotation, at), note)))
            at++;
        if (at < end)
            is_repeated[at] = TRUE;
        else
            add_copy(fresh, *note);
    }
    bv_annotations_append(annotations, fresh);
    bv_annotations_sort(annotations);
    return more->len - fresh->len;
}

static int compare_onsets(gconstpointer a, gconstpointer b)
{
    double x = ((const BvAnnotation *)a)->onset_s, y = ((const BvAnnotation *)b)->onset_s;
    return (x > y) - (x < y);
}

void bv_annotations_sort(GArray *annotations)
{
    g_array_sort(annotations, compare_onsets);
}

guint bv_annotations_from(const GArray *annotations, double time_s)
{
    guint low = 0, high = annotations->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (g_array_index(annotations, BvAnnotation, middle).onset_s >= time_s)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}
