#include "detect/clusters.h"

#define JOINING_LIKENESS 0.72 /* of an event to a group's mean */
#define MERGING_LIKENESS 0.88 /* of two groups' means */
#define ROUNDS 3
/* A smaller group is given up, so that a day's stray events do not make dozens. */
#define FEWEST_MEMBERS 2
#define LEAST_SHARE 0.01

/* Only events over the default threshold shape the groups; weaker ones just join them. */
static gboolean is_strong(const BvFinding *finding)
{
    return finding->event.score >= BV_DEFAULT_THRESHOLD;
}

/* −1 if none is like enough. */
static int nearest(const BvClusters *clusters, const BvProfile *profile)
{
    int best = -1;
    double most = JOINING_LIKENESS;
    for (int c = 0; c < clusters->count; c++) {
        double likeness = clusters->sizes[c] ? bv_profile_likeness(&clusters->sums[c], profile) : 0;
        if (likeness > most) {
            most = likeness;
            best = c;
        }
    }
    return best;
}

/* When all places are taken, the oldest of the smallest groups makes way. */
static int found_group(BvClusters *clusters)
{
    int place = 0;
    if (clusters->count < BV_MOST_CLUSTERS)
        place = clusters->count++;
    for (int c = 0; clusters->sizes[place] > 0 && c < clusters->count; c++)
        if (clusters->sizes[c] < clusters->sizes[place] ||
            (clusters->sizes[c] == clusters->sizes[place] &&
             clusters->numbers[c] < clusters->numbers[place]))
            place = c;
    clusters->sums[place] = (BvProfile){0};
    clusters->sizes[place] = 0;
    clusters->numbers[place] = ++clusters->last_number;
    return place;
}

void bv_clusters_add(BvClusters *clusters, BvFinding *finding)
{
    BvProfile profile = bv_profile_of(&finding->signature);
    int c = nearest(clusters, &profile);
    if (is_strong(finding)) {
        c = c < 0 ? found_group(clusters) : c;
        bv_profile_add(&clusters->sums[c], &profile);
        clusters->sizes[c]++;
    }
    finding->event.group = c < 0 ? BV_UNGROUPED : clusters->numbers[c];
}

static void merge_alike(BvClusters *clusters)
{
    for (int a = 0; a < clusters->count; a++) {
        for (int b = a + 1; clusters->sizes[a] && b < clusters->count; b++) {
            if (!clusters->sizes[b] ||
                bv_profile_likeness(&clusters->sums[a], &clusters->sums[b]) < MERGING_LIKENESS)
                continue;
            bv_profile_add(&clusters->sums[a], &clusters->sums[b]);
            clusters->sizes[a] += clusters->sizes[b];
            clusters->numbers[a] = MIN(clusters->numbers[a], clusters->numbers[b]);
            clusters->sizes[b] = 0;
        }
    }
}

/* One round of k-means. */
static void recentre(BvClusters *clusters, const GArray *findings)
{
    g_autofree BvClusters *before = g_memdup2(clusters, sizeof *clusters);
    for (int c = 0; c < clusters->count; c++) {
        clusters->sums[c] = (BvProfile){0};
        clusters->sizes[c] = 0;
    }
    for (guint i = 0; i < findings->len; i++) {
        const BvFinding *finding = &g_array_index(findings, BvFinding, i);
        if (!is_strong(finding))
            continue;
        BvProfile profile = bv_profile_of(&finding->signature);
        int c = nearest(before, &profile);
        if (c >= 0) {
            bv_profile_add(&clusters->sums[c], &profile);
            clusters->sizes[c]++;
        }
    }
}

static void give_up_small(BvClusters *clusters)
{
    int total = 0;
    for (int c = 0; c < clusters->count; c++)
        total += clusters->sizes[c];
    for (int c = 0; c < clusters->count; c++)
        if (clusters->sizes[c] < MAX(FEWEST_MEMBERS, LEAST_SHARE * total))
            clusters->sizes[c] = 0;
}

void bv_clusters_settle(BvClusters *clusters, GArray *findings)
{
    for (int round = 0; round < ROUNDS; round++) {
        merge_alike(clusters);
        recentre(clusters, findings);
        give_up_small(clusters);
    }
    for (guint i = 0; i < findings->len; i++) {
        BvFinding *finding = &g_array_index(findings, BvFinding, i);
        BvProfile profile = bv_profile_of(&finding->signature);
        int c = nearest(clusters, &profile);
        finding->event.group = c < 0 ? BV_UNGROUPED : clusters->numbers[c];
    }
}
