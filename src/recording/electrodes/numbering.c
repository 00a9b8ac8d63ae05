#include "recording/electrodes/numbering.h"

#include "recording/electrodes/sites.h"

#include <stdlib.h>
#include <string.h>

/* With this many names like C7 or C40, a "C3" beside them may be a number too. */
#define SERIES_EVIDENCE 3
#define SET_EVIDENCE 3
#define HIGHEST_SITE 10

typedef struct {
    int strangers; /* members that are no sites */
    long lowest_stranger;
    gboolean has[HIGHEST_SITE + 2];
} Series;

typedef struct {
    Series *series; /* NULL unless the name is letters and then a number */
    long number;
    gboolean is_site;
} Member;

static Member enrol(GHashTable *all, const char *name)
{
    Member member = {.is_site = bv_site_find(name) != NULL};
    gsize letters = strcspn(name, "0123456789");
    if (!name[letters] || name[letters + strspn(name + letters, "0123456789")])
        return member;
    g_autofree char *prefix = g_ascii_strdown(name, (gssize)letters);
    Series *series = g_hash_table_lookup(all, prefix);
    if (!series) {
        series = g_new0(Series, 1);
        series->lowest_stranger = G_MAXLONG;
        g_hash_table_insert(all, g_steal_pointer(&prefix), series);
    }
    member.series = series;
    member.number = strtol(name + letters, NULL, 10);
    if (member.number <= HIGHEST_SITE)
        series->has[member.number] = TRUE;
    if (!member.is_site) {
        series->strangers++;
        series->lowest_stranger = MIN(series->lowest_stranger, member.number);
    }
    return member;
}

/* A numbered series has no Cz, and no F3 and F4 without F1 and F2. */
static gboolean is_surely_a_site(const Member *member)
{
    if (!member->is_site || !member->series)
        return member->is_site;
    const gboolean *has = member->series->has;
    long partner = member->number + (member->number % 2 ? 1 : -1);
    return has[partner] && !has[1] && !has[2];
}

/* C1, C2, …, C7 runs on from the sites. Spare inputs from C20 on do not. */
static gboolean counts_through_sites(const Series *series)
{
    if (series->lowest_stranger > HIGHEST_SITE + 2)
        return FALSE;
    long present = 0;
    for (long number = 1; number < series->lowest_stranger; number++)
        present += series->has[number];
    return 3 * present >= 2 * (series->lowest_stranger - 1);
}

gboolean *bv_names_numbered(const char *const *names, int count, gboolean suspects_all)
{
    g_autoptr(GHashTable) all = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autofree Member *members = g_new0(Member, count + 1);
    for (int i = 0; i < count; i++)
        if (names[i])
            members[i] = enrol(all, names[i]);
    int sure = 0, in_series = 0;
    for (int i = 0; i < count; i++)
        sure += is_surely_a_site(&members[i]);
    gboolean has_set = sure >= SET_EVIDENCE, *numbered = g_new0(gboolean, count + 1);
    for (int i = 0; i < count; i++) {
        const Series *series = members[i].series;
        numbered[i] = series && series->strangers >= SERIES_EVIDENCE &&
                      (!has_set || counts_through_sites(series));
        in_series += numbered[i];
    }
    for (int i = 0; suspects_all && !has_set && 4 * in_series > 3 * count && i < count; i++)
        numbered[i] = members[i].series != NULL;
    return numbered;
}
