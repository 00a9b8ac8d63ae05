#include "review/naming.h"

#include "base/error.h"
#include "base/text.h"
#include "notebook/regroupings.h"

#include <string.h>

#define SINGLE_TEXT N_("Ungrouped event at %s")
/* Translators: this is never shown. It recognises the marks in older notebooks, so keep its
 * translation as it is. */
#define FORMER_SINGLE_TEXT N_("Detected singly at %s")
#define EVENT(events, i) (&g_array_index(events, BvEvent, i))

/* The accepted events of one group that have one text. */
typedef struct {
    int group;
    const char *text;
    int count;
} Claim;

char *bv_naming_single(const BvEvent *event)
{
    return g_strdup_printf(_(SINGLE_TEXT), event->electrode);
}

static void take(GHashTable *taken, const char *text)
{
    if (!g_hash_table_contains(taken, text))
        g_hash_table_add(taken, g_strdup(text));
}

GHashTable *bv_naming_taken(BvWork *work)
{
    GHashTable *taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    g_autoptr(GArray) regroupings = bv_work_regroupings(work);
    for (guint i = 0; i < marks->len; i++)
        take(taken, ((const BvMark *)marks->pdata[i])->text);
    for (guint i = 0; i < regroupings->len; i++)
        take(taken, g_array_index(regroupings, BvRegrouping, i).name);
    return taken;
}

char *bv_naming_new(const char *electrode, double like_s, GHashTable *taken)
{
    g_autofree char *stem =
        isnan(like_s)
            ? g_strdup_printf(_("Detected at %s"), electrode)
            : g_strdup_printf(_("Like %s at %s"), bv_text_time(like_s, 1).text, electrode);
    char *name = g_strdup(stem);
    for (int number = 2; g_hash_table_contains(taken, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s (%d)", stem, number);
    }
    return name;
}

static gboolean fits(const char *text, const char *format)
{
    const char *gap = strstr(format, "%s");
    return gap && strncmp(text, format, gap - format) == 0 && g_str_has_suffix(text, gap + 2);
}

/* At any electrode, since another run may find the wave largest elsewhere. */
static gboolean is_single(const char *text)
{
    return fits(text, SINGLE_TEXT) || fits(text, _(SINGLE_TEXT)) ||
           fits(text, FORMER_SINGLE_TEXT) || fits(text, _(FORMER_SINGLE_TEXT));
}

static void add_claim(GArray *claims, int group, const char *text)
{
    for (guint i = 0; i < claims->len; i++) {
        Claim *claim = &g_array_index(claims, Claim, i);
        if (claim->group == group && g_str_equal(claim->text, text)) {
            claim->count++;
            return;
        }
    }
    g_array_append_val(claims, ((Claim){group, text, 1}));
}

static int compare_claims(gconstpointer a, gconstpointer b)
{
    return ((const Claim *)b)->count - ((const Claim *)a)->count;
}

static void invert(gpointer group, gpointer text, gpointer homes)
{
    g_hash_table_insert(homes, text, group);
}

void bv_naming_claim(const GArray *events, const BvMark *const *accepted, const char *finder,
                     GHashTable *names)
{
    g_autoptr(GArray) claims = g_array_new(FALSE, FALSE, sizeof(Claim));
    for (guint i = 0; i < events->len; i++)
        if (accepted[i] && EVENT(events, i)->group != BV_UNGROUPED &&
            g_str_equal(accepted[i]->found.by, finder))
            add_claim(claims, EVENT(events, i)->group, accepted[i]->text);
    g_array_sort(claims, compare_claims);

    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_foreach(names, invert, taken);
    for (guint i = 0; i < claims->len; i++) {
        const Claim *claim = &g_array_index(claims, Claim, i);
        if (!is_single(claim->text) &&
            !g_hash_table_contains(names, GINT_TO_POINTER(claim->group)) &&
            g_hash_table_add(taken, (gpointer)claim->text))
            g_hash_table_insert(names, GINT_TO_POINTER(claim->group), (gpointer)claim->text);
    }
}

int bv_naming_last_group(const GArray *events)
{
    int last = BV_UNGROUPED;
    for (guint i = 0; i < events->len; i++)
        last = MAX(last, EVENT(events, i)->group);
    return last;
}

GArray *bv_naming_regroup(GArray *events, const BvMark *const *accepted, GHashTable *names)
{
    g_autoptr(GHashTable) homes = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_foreach(names, invert, homes);
    int last = bv_naming_last_group(events);
    GArray *regrouped = NULL;
    for (guint i = 0; i < events->len; i++) {
        if (!accepted[i])
            continue;
        gpointer text = (gpointer)accepted[i]->text, home;
        if (!g_hash_table_lookup_extended(homes, text, NULL, &home)) {
            int group = is_single(text) ? BV_UNGROUPED : ++last;
            home = GINT_TO_POINTER(group);
            g_hash_table_insert(homes, text, home);
            if (group != BV_UNGROUPED)
                g_hash_table_insert(names, home, text);
        }
        if (EVENT(events, i)->group != GPOINTER_TO_INT(home)) {
            regrouped = regrouped ? regrouped : g_array_copy(events);
            EVENT(regrouped, i)->group = GPOINTER_TO_INT(home);
        }
    }
    return regrouped ? regrouped : g_array_ref(events);
}
