#include "detect/clusters.h"

#include "base/parallel.h"

/* Of an event to a group's mean. Groups are founded narrow, so that near foci start apart. */
#define FOUNDING_LIKENESS 0.68
#define JOINING_LIKENESS 0.5
/* Two groups' means always merge over this likeness, and never under that for joining. */
#define MERGING_LIKENESS 0.82
#define SPREADS_APART 1.4
#define ROUNDS 4
#define MOST_LEARNT 10000 /* events; more would not change the groups' means */
#define EVENTS_FOR_A_TURN 1024
/* A smaller group is given up, so that a day's stray events do not make dozens. */
#define FEWEST_MEMBERS 2
#define LEAST_SHARE 0.01

/* Only events over the default threshold shape the groups; weaker ones just join them. */
static gboolean is_strong(const BvFinding *finding)
{
    return finding->event.score >= BV_DEFAULT_THRESHOLD;
}

/* −1 if none is like enough. */
static int nearest(const BvClusters *clusters, const BvFinding *finding, double least,
                   BvMatch *best)
{
    int found = -1;
    *best = (BvMatch){least};
    for (int c = 0; c < clusters->count; c++) {
        if (clusters->of[c].size == 0)
            continue;
        BvMatch match = bv_template_match(&clusters->of[c].template, &finding->signature,
                                          BV_MOST_LAG, best->likeness);
        if (match.likeness > best->likeness) {
            *best = match;
            found = c;
        }
    }
    return found;
}

static BvEvent event_in(const BvClusters *clusters, int c, const BvFinding *finding, BvMatch match)
{
    if (c < 0)
        return finding->event;
    BvEvent event =
        bv_finding_moved(finding, clusters->sensors,
                         match.lag + match.fraction + bv_template_peak(&clusters->of[c].template));
    event.group = clusters->of[c].number;
    return event;
}

static void join(BvCluster *cluster, const BvFinding *finding, int lag)
{
    bv_template_add(&cluster->template, &finding->signature, lag, 1);
    cluster->size++;
}

/* When all places are taken, the oldest of the smallest groups makes way. */
static int found_group(BvClusters *clusters, const BvFinding *finding)
{
    BvCluster *place = &clusters->of[clusters->count < BV_MOST_CLUSTERS ? clusters->count++ : 0];
    for (BvCluster *other = clusters->of; place->size > 0 && other < clusters->of + clusters->count;
         other++)
        if (other->size < place->size ||
            (other->size == place->size && other->number < place->number))
            place = other;
    *place = (BvCluster){.number = ++clusters->last_number};
    join(place, finding, 0);
    bv_template_centre(&place->template);
    return (int)(place - clusters->of);
}

BvEvent bv_clusters_add(BvClusters *clusters, const BvFinding *finding)
{
    BvMatch match;
    int c = nearest(clusters, finding, is_strong(finding) ? FOUNDING_LIKENESS : JOINING_LIKENESS,
                    &match);
    if (is_strong(finding) && c >= 0) {
        join(&clusters->of[c], finding, match.lag);
    } else if (is_strong(finding)) {
        c = found_group(clusters, finding);
        match = bv_template_match(&clusters->of[c].template, &finding->signature, BV_MOST_LAG, 0);
    }
    return event_in(clusters, c, finding, match);
}

/* How far the members are from their mean. */
static double spread_of(const BvCluster *cluster)
{
    return 1 - cluster->template.length / cluster->size;
}

/* A discharge that varies falls into groups that are no farther apart than each is wide. Two foci
 * may be as close, but each is then narrow. */
static double merging_likeness(const BvCluster *a, const BvCluster *b)
{
    return CLAMP(1 - SPREADS_APART * (spread_of(a) + spread_of(b)), JOINING_LIKENESS,
                 MERGING_LIKENESS);
}

/* Merges the two groups that are most alike, if they are alike enough. The larger sets the phase.
 */
static gboolean merge_nearest(BvClusters *clusters, BvSignature *signatures)
{
    BvMatch best = {0};
    int into = -1, from = -1;
    for (int a = 0; a < clusters->count; a++) {
        for (int b = 0; b < clusters->count; b++) {
            if (a == b || clusters->of[b].size == 0 || clusters->of[b].size > clusters->of[a].size)
                continue;
            BvMatch match = bv_template_match(&clusters->of[a].template, &signatures[b],
                                              BV_MOST_LAG, best.likeness);
            if (match.likeness >
                MAX(best.likeness, merging_likeness(&clusters->of[a], &clusters->of[b]))) {
                best = match;
                into = a;
                from = b;
            }
        }
    }
    if (into < 0)
        return FALSE;
    BvCluster *kept = &clusters->of[into], *gone = &clusters->of[from];
    bv_template_add(&kept->template, &signatures[from], best.lag, gone->template.length);
    kept->size += gone->size;
    kept->number = MIN(kept->number, gone->number);
    gone->size = 0;
    signatures[into] = bv_template_signature(&kept->template);
    return TRUE;
}

static void merge_alike(BvClusters *clusters)
{
    BvSignature signatures[BV_MOST_CLUSTERS];
    for (int c = 0; c < clusters->count; c++)
        signatures[c] = bv_template_signature(&clusters->of[c].template);
    while (merge_nearest(clusters, signatures))
        continue;
}

/* One round of k-means. */
static void recentre(BvClusters *clusters, const GPtrArray *strong)
{
    g_autofree BvClusters *before = g_memdup2(clusters, sizeof *clusters);
    for (int c = 0; c < clusters->count; c++)
        clusters->of[c] = (BvCluster){.number = clusters->of[c].number};
    guint count = MIN(strong->len, MOST_LEARNT);
    for (guint i = 0; i < count; i++) {
        const BvFinding *finding = strong->pdata[(gsize)i * strong->len / count];
        BvMatch match;
        int c = nearest(before, finding, JOINING_LIKENESS, &match);
        if (c >= 0)
            join(&clusters->of[c], finding, match.lag);
    }
    for (int c = 0; c < clusters->count; c++)
        bv_template_centre(&clusters->of[c].template);
}

static void give_up_small(BvClusters *clusters)
{
    int total = 0;
    for (int c = 0; c < clusters->count; c++)
        total += clusters->of[c].size;
    for (int c = 0; c < clusters->count; c++)
        if (clusters->of[c].size < MAX(FEWEST_MEMBERS, LEAST_SHARE * total))
            clusters->of[c].size = 0;
}

typedef struct {
    const BvClusters *clusters;
    const GArray *findings;
    BvEvent *events;
} Sorting;

static void sort_some(int turn, gpointer data)
{
    const Sorting *sorting = data;
    guint first = (guint)turn * EVENTS_FOR_A_TURN;
    for (guint i = first; i < MIN(first + EVENTS_FOR_A_TURN, sorting->findings->len); i++) {
        const BvFinding *finding = &g_array_index(sorting->findings, BvFinding, i);
        BvMatch match;
        int c = nearest(sorting->clusters, finding, JOINING_LIKENESS, &match);
        sorting->events[i] = event_in(sorting->clusters, c, finding, match);
    }
}

void bv_clusters_settle(BvClusters *clusters, const GArray *findings, BvEvent *events)
{
    g_autoptr(GPtrArray) strong = g_ptr_array_new();
    for (guint i = 0; i < findings->len; i++)
        if (is_strong(&g_array_index(findings, BvFinding, i)))
            g_ptr_array_add(strong, &g_array_index(findings, BvFinding, i));
    for (int round = 0; round < ROUNDS; round++) {
        merge_alike(clusters);
        recentre(clusters, strong);
        give_up_small(clusters);
    }
    bv_parallel_for((int)(findings->len / EVENTS_FOR_A_TURN) + 1, sort_some,
                    &(Sorting){clusters, findings, events});
}
