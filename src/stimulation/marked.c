#include "stimulation/marked.h"

#include "base/error.h"
#include "stimulation/stimuli.h"

#include <string.h>

#define TEXTS_IN_A_MESSAGE 5
#define SAME_WAVE_S 0.2 /* less than any two suggestions lie apart */

static int commonest_first(gconstpointer a, gconstpointer b)
{
    guint x = ((const BvMarkedGroup *)a)->count, y = ((const BvMarkedGroup *)b)->count;
    return (x < y) - (x > y);
}

GArray *bv_marked_groups(const GArray *annotations, guint most)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(BvMarkedGroup));
    g_autoptr(GHashTable) ranks = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < annotations->len; i++) {
        char *text = g_array_index(annotations, BvAnnotation, i).text;
        guint rank = GPOINTER_TO_UINT(g_hash_table_lookup(ranks, text));
        if (rank == 0) {
            g_array_append_val(groups, (BvMarkedGroup){text});
            rank = groups->len;
            g_hash_table_insert(ranks, text, GUINT_TO_POINTER(rank));
        }
        g_array_index(groups, BvMarkedGroup, rank - 1).count++;
    }
    g_array_sort(groups, commonest_first);
    guint kept = 0;
    for (guint i = 0; i < groups->len && kept < most; i++) {
        BvMarkedGroup group = g_array_index(groups, BvMarkedGroup, i);
        if (*group.text && !bv_text_names_stimulus(group.text))
            g_array_index(groups, BvMarkedGroup, kept++) = group;
    }
    return g_array_set_size(groups, kept);
}

static GArray *refuse_text(const GArray *annotations, const char *text, GError **error)
{
    g_autoptr(GArray) groups = bv_marked_groups(annotations, TEXTS_IN_A_MESSAGE);
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < groups->len; i++)
        g_string_append_printf(list, "%s“%s”", i ? ", " : "",
                               g_array_index(groups, BvMarkedGroup, i).text);
    return groups->len
               ? bv_refuse(error, _("No mark says “%s”. The commonest say %s"), text, list->str)
               : bv_refuse(error, _("No mark says “%s”"), text);
}

GArray *bv_marked_times(const GArray *annotations, const char *text, GError **error)
{
    g_autoptr(GArray) equal = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) holding = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree char *wanted = g_utf8_casefold(text, -1);
    for (guint i = 0; *wanted && i < annotations->len; i++) {
        const BvAnnotation *mark = &g_array_index(annotations, BvAnnotation, i);
        g_autofree char *folded = g_utf8_casefold(mark->text, -1);
        GArray *times_s = g_str_equal(folded, wanted) ? equal : holding;
        /* Such as the reader's own mark and an accepted suggestion. */
        gboolean is_same_wave =
            times_s->len > 0 &&
            mark->onset_s - g_array_index(times_s, double, times_s->len - 1) < SAME_WAVE_S;
        if (strstr(folded, wanted) && !is_same_wave)
            g_array_append_vals(times_s, &mark->onset_s, 1);
    }
    return equal->len     ? g_steal_pointer(&equal)
           : holding->len ? g_steal_pointer(&holding)
                          : refuse_text(annotations, text, error);
}

#define MOST_LETTERS 34

char *bv_marked_group_title(const BvMarkedGroup *group)
{
    gboolean is_long = g_utf8_strlen(group->text, -1) > MOST_LETTERS;
    g_autofree char *start =
        is_long ? g_utf8_substring(group->text, 0, MOST_LETTERS - 1) : g_strdup(group->text);
    return g_strdup_printf(ngettext("%s%s, %u mark", "%s%s, %u marks", group->count), start,
                           is_long ? "…" : "", group->count);
}
