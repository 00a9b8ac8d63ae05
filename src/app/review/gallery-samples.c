#include "app/review/gallery-samples.h"

#include "app/jobs.h"
#include "base/error.h"

#define MOST_KEPT 600
#define MOST_FOR_ROWS 24 /* events */

typedef struct {
    double peak_s;
    BvMatrix *waves;
    GError *error;
} Snippet;

typedef struct {
    BvMontage *montage;
    BvFilterSettings filters;
    GArray *group_peaks_s;
    BvChains *chains;
} Source;

typedef struct {
    Source source;
    GPtrArray *snippets; /* to be filled */
} Reading;

struct _BvGallerySamples {
    GObject parent;
    Source source;
    GHashTable *snippets; /* by peak */
    BvJob *job;
};

G_DEFINE_FINAL_TYPE(BvGallerySamples, bv_gallery_samples, G_TYPE_OBJECT)

static void free_snippet(gpointer data)
{
    Snippet *snippet = data;
    g_clear_pointer(&snippet->waves, bv_matrix_free);
    g_clear_error(&snippet->error);
    g_free(snippet);
}

static Source hold_source(Source source)
{
    return (Source){bv_montage_ref(source.montage), source.filters,
                    g_array_ref(source.group_peaks_s),
                    source.chains ? bv_chains_ref(source.chains) : NULL};
}

static void clear_source(Source *source)
{
    bv_montage_unref(source->montage);
    g_array_unref(source->group_peaks_s);
    g_clear_pointer(&source->chains, bv_chains_unref);
}

static void free_reading(gpointer data)
{
    Reading *reading = data;
    clear_source(&reading->source);
    g_ptr_array_unref(reading->snippets);
    g_free(reading);
}

static BvChains *choose_chains(const Source *source, const BvProgress *progress, GError **error)
{
    double peaks_s[MOST_FOR_ROWS];
    gsize all = source->group_peaks_s->len, count = MIN(all, MOST_FOR_ROWS);
    for (gsize i = 0; i < count; i++)
        peaks_s[i] = g_array_index(source->group_peaks_s, double, i *all / count);
    g_autoptr(BvAverage) average = bv_average_new(source->montage->wiring, source->filters, peaks_s,
                                                  (int)count, progress, error);
    return average ? bv_chains_choose(average, source->montage, BV_TILE_ROOM) : NULL;
}

static gpointer read_snippets(gpointer data, const BvProgress *progress, GError **error)
{
    Reading *reading = data;
    Source *source = &reading->source;
    if (!source->chains && !(source->chains = choose_chains(source, progress, error)))
        return NULL;
    for (guint i = 0; i < reading->snippets->len; i++) {
        Snippet *snippet = reading->snippets->pdata[i];
        g_autoptr(BvAverage) single =
            bv_average_new(source->montage->wiring, source->filters, &snippet->peak_s, 1, progress,
                           &snippet->error);
        snippet->waves = single ? bv_matrix_ab(source->chains->weights, single->mean) : NULL;
    }
    return NULL;
}

static void on_read(gpointer owner, BvJobOutcome *outcome)
{
    BvGallerySamples *self = owner;
    Reading *reading = outcome->data;
    if (!self->source.chains)
        self->source.chains = g_steal_pointer(&reading->source.chains);
    if (g_hash_table_size(self->snippets) > MOST_KEPT)
        g_hash_table_remove_all(self->snippets);
    while (reading->snippets->len > 0) {
        Snippet *snippet = g_ptr_array_steal_index_fast(reading->snippets, 0);
        if (outcome->error)
            snippet->error = g_error_copy(outcome->error);
        g_hash_table_replace(self->snippets, &snippet->peak_s, snippet);
    }
    g_signal_emit_by_name(self, "changed");
}

void bv_gallery_samples_want(BvGallerySamples *self, const double *peaks_s, int count)
{
    g_autoptr(GPtrArray) snippets = g_ptr_array_new_with_free_func(free_snippet);
    for (int i = 0; !self->job && i < count; i++)
        if (!g_hash_table_contains(self->snippets, &peaks_s[i]))
            g_ptr_array_add(snippets, g_memdup2(&(Snippet){peaks_s[i]}, sizeof(Snippet)));
    if (snippets->len == 0)
        return;
    Reading *reading = g_new(Reading, 1);
    *reading = (Reading){hold_source(self->source), g_steal_pointer(&snippets)};
    bv_job_start(&self->job, &(BvJobKind){read_snippets, on_read, free_reading}, self, reading);
}

const BvChains *bv_gallery_samples_chains(BvGallerySamples *self)
{
    return self->source.chains;
}

void bv_gallery_samples_fill(BvGallerySamples *self, double peak_s, BvGalleryTile *tile)
{
    const Snippet *snippet = g_hash_table_lookup(self->snippets, &peak_s);
    tile->waves = snippet ? snippet->waves : NULL;
    tile->problem = snippet && snippet->error
                        ? _("It cannot be drawn here. Press Enter to see it on the traces.")
                        : NULL;
}

gboolean bv_gallery_samples_suit(BvGallerySamples *self, const BvMontage *montage,
                                 BvFilterSettings filters)
{
    return self->source.montage == montage &&
           bv_filter_settings_equal(self->source.filters, filters);
}

BvGallerySamples *bv_gallery_samples_new(BvMontage *montage, BvFilterSettings filters,
                                         GArray *peaks_s)
{
    BvGallerySamples *self = g_object_new(BV_TYPE_GALLERY_SAMPLES, NULL);
    self->source = hold_source((Source){montage, filters, peaks_s});
    return self;
}

static void finalize(GObject *object)
{
    BvGallerySamples *self = BV_GALLERY_SAMPLES(object);
    clear_source(&self->source);
    g_hash_table_unref(self->snippets);
    G_OBJECT_CLASS(bv_gallery_samples_parent_class)->finalize(object);
}

static void bv_gallery_samples_class_init(BvGallerySamplesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", BV_TYPE_GALLERY_SAMPLES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void bv_gallery_samples_init(BvGallerySamples *self)
{
    self->snippets = g_hash_table_new_full(g_double_hash, g_double_equal, NULL, free_snippet);
}
