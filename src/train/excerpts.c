#include "train/excerpts.h"

#include "base/error.h"
#include "head/interpolation.h"
#include "signal/decimated.h"

#include <string.h>

#define TILE_S (5.0 * BV_BLOCK_STRIDE / BV_DETECTOR_RATE_HZ)
#define SHORTEST_S 5.0
#define MOST_TILES 12 /* of a recording: 45 minutes, in about 200 MB */
#define LEAST_REVIEWED_S 60.0
#define DRIFT_FILTERS                                                          \
    ((BvFilterSettings){0.7, 57}) /* the low-pass lets the rate fall to 200 Hz \
                                   */

static void clear_excerpt(gpointer data)
{
    BvExcerpt *excerpt = data;
    g_array_unref(excerpt->discharges_s);
    g_clear_pointer(&excerpt->sensors, bv_sensors_free);
    bv_matrix_free(excerpt->potentials);
}

static BvExcerpt excerpt_of(const BvLabelled *labelled, BvInterval interval)
{
    BvExcerpt excerpt = {labelled, .interval = interval,
                         .discharges_s = g_array_new(FALSE, FALSE, sizeof(double))};
    for (int k = 0; k < bv_interval_length(interval); k++)
        excerpt.reviewed_s += bv_labelled_is_reviewed(labelled, interval.from_s + k + 0.5);
    for (guint i = 0; i < labelled->discharges_s->len; i++)
        if (bv_interval_holds(interval, g_array_index(labelled->discharges_s, double, i)))
            g_array_append_val(excerpt.discharges_s,
                               g_array_index(labelled->discharges_s, double, i));
    return excerpt;
}

/* Of BvInterval: the tiles that hold any label. */
static GArray *labelled_tiles(const BvLabelled *labelled)
{
    const BvRecording *recording = labelled->wiring->recording;
    GArray *tiles = g_array_new(FALSE, FALSE, sizeof(BvInterval));
    for (int s = 0; s < recording->n_segments; s++) {
        BvInterval whole = bv_segment_interval(&recording->segments[s]);
        for (int k = 0; whole.from_s + k * TILE_S + SHORTEST_S <= whole.to_s; k++) {
            BvInterval tile = {whole.from_s + k * TILE_S,
                               MIN(whole.from_s + (k + 1) * TILE_S, whole.to_s)};
            BvExcerpt excerpt = excerpt_of(labelled, tile);
            if (excerpt.reviewed_s > 0 || excerpt.discharges_s->len > 0 ||
                bv_times_near(labelled->mimics_s, (tile.from_s + tile.to_s) / 2,
                              bv_interval_length(tile) / 2))
                g_array_append_val(tiles, tile);
            clear_excerpt(&excerpt);
        }
    }
    return tiles;
}

static gboolean read_excerpt(BvExcerpt *excerpt, GError **error)
{
    excerpt->sensors = bv_sensors_new(excerpt->labelled->wiring);
    const BvWiring *wiring = excerpt->sensors->wiring;
    int stride = bv_decimation_stride(wiring->rate_hz, DRIFT_FILTERS),
        segment = bv_recording_segment_from(wiring->recording, excerpt->interval.from_s + 1);
    g_auto(BvDecimated) read = {0};
    if (!bv_decimated_read(&read, wiring, (BvFilterSettings){DRIFT_FILTERS.highpass_hz}, segment,
                           excerpt->interval, stride, G_MAXINT16, NULL, error))
        return FALSE;
    g_autoptr(BvMatrix) levelling = wiring->n_groups > 1 ? bv_wiring_levelling(wiring)
                                                         : bv_matrix_identity(wiring->n_electrodes),
                        derivation = bv_matrix_ab(levelling, wiring->potentials);
    excerpt->rate_hz = wiring->rate_hz / stride;
    excerpt->potentials = bv_matrix_ab(derivation, read.samples);
    return TRUE;
}

static gboolean add_excerpts(BvCorpus *corpus, const BvLabelled *labelled, GError **error)
{
    g_autoptr(GArray) tiles = labelled_tiles(labelled);
    guint count = MIN(tiles->len, MOST_TILES);
    for (guint i = 0; i < count; i++) {
        BvExcerpt excerpt =
            excerpt_of(labelled, g_array_index(tiles, BvInterval, i * tiles->len / count));
        gboolean was_read = read_excerpt(&excerpt, error);
        g_array_append_val(corpus->excerpts, excerpt);
        if (!was_read) {
            g_prefix_error(error, "%s: ", labelled->wiring->recording->name);
            return FALSE;
        }
    }
    return TRUE;
}

typedef struct {
    const char *name, *data_set;
    gboolean has_discharges;
    int n_excerpts;
    guint32 lot;
} Person;

static int compare_people(gconstpointer first, gconstpointer second)
{
    const Person *a = first, *b = second;
    int order = a->has_discharges != b->has_discharges ? b->has_discharges - a->has_discharges
                                                       : strcmp(a->data_set, b->data_set);
    return order ? order : (a->lot > b->lot) - (a->lot < b->lot);
}

static guint find_person(const GArray *people, const char *name)
{
    guint i = 0;
    while (i < people->len && g_array_index(people, Person, i).name != name)
        i++;
    return i;
}

/* People are dealt out in turn, so that each fold has its share of every kind. */
static void deal_folds(BvCorpus *corpus, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GArray) people = g_array_new(FALSE, FALSE, sizeof(Person));
    for (guint i = 0; i < corpus->excerpts->len; i++) {
        const BvExcerpt *excerpt = BV_EXCERPT(corpus, i);
        guint at = find_person(people, excerpt->labelled->person);
        if (at == people->len)
            g_array_append_val(people,
                               ((Person){excerpt->labelled->person, excerpt->labelled->data_set,
                                         .lot = g_rand_int(random)}));
        g_array_index(people, Person, at).has_discharges |= excerpt->discharges_s->len > 0;
        g_array_index(people, Person, at).n_excerpts++;
    }
    g_array_sort(people, compare_people);
    corpus->n_people = (int)people->len;
    corpus->n_folds = CLAMP(corpus->n_people, 1, BV_MOST_NETWORKS);
    for (guint i = 0; i < corpus->excerpts->len; i++) {
        BvExcerpt *excerpt = BV_EXCERPT(corpus, i);
        guint at = find_person(people, excerpt->labelled->person);
        excerpt->fold = (int)at % corpus->n_folds;
        excerpt->share = 1.0 / g_array_index(people, Person, at).n_excerpts;
    }
}

static gboolean has_enough(const BvCorpus *corpus)
{
    for (int fold = 0; fold < corpus->n_folds; fold++) {
        double others_s = 0;
        for (guint i = 0; i < corpus->excerpts->len; i++)
            others_s += BV_EXCERPT(corpus, i)->fold != fold ? BV_EXCERPT(corpus, i)->reviewed_s : 0;
        if (others_s < LEAST_REVIEWED_S)
            return FALSE;
    }
    return TRUE;
}

BvCorpus *bv_corpus_new(const GPtrArray *labelled, guint32 seed, GError **error)
{
    g_autoptr(BvCorpus) corpus = g_new0(BvCorpus, 1);
    corpus->excerpts = g_array_new(FALSE, FALSE, sizeof(BvExcerpt));
    g_array_set_clear_func(corpus->excerpts, clear_excerpt);
    for (guint i = 0; i < labelled->len; i++)
        if (!add_excerpts(corpus, labelled->pdata[i], error))
            return NULL;
    deal_folds(corpus, seed);
    if (!has_enough(corpus))
        return bv_refuse(error,
                         _("Training needs at least two people, each with %.0f s or more that is "
                           "labelled as reviewed"),
                         LEAST_REVIEWED_S);
    return g_steal_pointer(&corpus);
}

void bv_corpus_free(BvCorpus *corpus)
{
    g_array_unref(corpus->excerpts);
    g_free(corpus);
}
