#include "app/maps/map-model.h"

#include "app/jobs.h"
#include "base/error.h"

/* A field that needs more samples than this, some 20 ms' worth, is read off the main thread. */
#define QUICK_SAMPLES 5e6
#define STORED_MAP "(ssddssi)"

struct _BvMapModel {
    GObject parent;
    BvViewer *viewer;
    BvMapLayout layout;
    BvFieldReader *reader;
    BvDisc *disc, *large_disc; /* each keeps the weights for one size */
    GError *problem;
    BvMapSet *maps;
    BvMapSet *slow_maps; /* the last ones from the worker */
    BvJob *slow_job;
    gboolean is_stale;
    gboolean is_looping;
    const BvMapSet *frame; /* borrowed from the loop */
};

G_DEFINE_FINAL_TYPE(BvMapModel, bv_map_model, G_TYPE_OBJECT)

static guint changed_signal, frame_signal;

static void invalidate(BvMapModel *self)
{
    BvOptions *options = bv_viewer_options(self->viewer);
    self->layout.count = (int)bv_options_number(options, "map-count");
    self->layout.step_s = bv_options_number(options, "map-step");
    self->layout.shares_scale = bv_options_flag(options, "shared-scale");
    self->is_stale = TRUE;
    g_signal_emit(self, changed_signal, 0);
}

static void load_layout(BvMapModel *self)
{
    bv_map_layout_apply(&self->layout, BV_PRESET_EVENT);
    GVariant *stored = bv_options_get(bv_viewer_options(self->viewer), "maps");
    for (gsize i = 0; i < MIN(g_variant_n_children(stored), BV_MOST_MAPS); i++) {
        BvMapSettings *map = &self->layout.maps[i];
        const char *origin, *quantity, *style, *interpolation;
        g_variant_get_child(stored, i, "(&s&sdd&s&si)", &origin, &quantity, &map->band.low_hz,
                            &map->band.high_hz, &style, &interpolation, &map->steps);
        map->origin = bv_choice_or_first(bv_origin_choices, origin);
        map->quantity = bv_choice_or_first(bv_quantity_choices, quantity);
        map->style = bv_choice_or_first(bv_map_style_choices, style);
        map->interpolation = bv_choice_or_first(bv_interpolation_choices, interpolation);
    }
}

static void store_layout(BvMapModel *self)
{
    GVariantBuilder builder;
    g_variant_builder_init(&builder, G_VARIANT_TYPE("a" STORED_MAP));
    for (const BvMapSettings *map = self->layout.maps; map < self->layout.maps + BV_MOST_MAPS;
         map++)
        g_variant_builder_add(&builder, STORED_MAP, bv_origin_choices[map->origin].id,
                              bv_quantity_choices[map->quantity].id, map->band.low_hz,
                              map->band.high_hz, bv_map_style_choices[map->style].id,
                              bv_interpolation_choices[map->interpolation].id, map->steps);
    bv_options_set(bv_viewer_options(self->viewer), "maps", g_variant_builder_end(&builder));
    invalidate(self);
}

static void forget_recording(BvMapModel *self)
{
    g_clear_pointer(&self->reader, bv_field_reader_free);
    g_clear_pointer(&self->disc, bv_disc_free);
    g_clear_pointer(&self->large_disc, bv_disc_free);
    g_clear_pointer(&self->slow_maps, bv_map_set_free);
    g_clear_error(&self->problem);
}

static BvFieldReader *new_reader(BvWiring *wiring, GError **error)
{
    BvFieldReader *reader = bv_field_reader_new(wiring, error);
    if (reader)
        reader->kept = bv_kept_samples_new();
    return reader;
}

static void on_viewer_changed(BvMapModel *self, BvChange change)
{
    if (change & BV_CHANGED_RECORDING) {
        BvWiring *wiring = bv_document_wiring(bv_viewer_document(self->viewer));
        /* A pinned beamformed map cannot be made again, so it outlasts a live file's growth. */
        if (!self->reader || !bv_wiring_is_like(self->reader->potentials->wiring, wiring))
            g_clear_pointer(&self->maps, bv_map_set_free);
        forget_recording(self);
        self->reader = new_reader(wiring, &self->problem);
    }
    if (change & ~(BV_CHANGED_MARKS | BV_CHANGED_CHOICE))
        invalidate(self);
}

BvMapModel *bv_map_model_new(BvViewer *viewer)
{
    BvMapModel *self = g_object_new(BV_TYPE_MAP_MODEL, NULL);
    self->viewer = g_object_ref(viewer);
    load_layout(self);
    on_viewer_changed(self, BV_CHANGED_RECORDING);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}

typedef struct {
    BvWiring *wiring;
    BvBeam *beam;
    BvMapLayout layout;
    BvMapMoment moment;
    BvFieldReader *reader;
} SlowJob;

static void free_slow_job(gpointer data)
{
    SlowJob *job = data;
    bv_wiring_unref(job->wiring);
    g_clear_pointer(&job->beam, bv_beam_unref);
    g_clear_pointer(&job->reader, bv_field_reader_free);
    g_free(job);
}

static gpointer read_slowly(gpointer data, const BvProgress *progress, GError **error)
{
    SlowJob *job = data;
    job->moment.reader = job->reader = new_reader(job->wiring, NULL);
    return bv_map_set_new(&job->layout, &job->moment);
}

static void on_read_slowly(gpointer owner, BvJobOutcome *outcome)
{
    BvMapModel *self = owner;
    SlowJob *job = outcome->data;
    g_clear_pointer(&self->slow_maps, bv_map_set_free);
    if (job->wiring == bv_document_wiring(bv_viewer_document(self->viewer))) {
        self->slow_maps = g_steal_pointer(&outcome->result);
        /* The samples that the worker has kept serve the instants that come next. */
        bv_field_reader_free(self->reader);
        self->reader = g_steal_pointer(&job->reader);
    }
    invalidate(self);
}

static void start_slow_job(BvMapModel *self, BvMapMoment moment)
{
    SlowJob *job = g_new(SlowJob, 1);
    *job = (SlowJob){
        bv_wiring_ref(self->reader->potentials->wiring),
        self->maps->beam ? bv_beam_ref(self->maps->beam) : NULL,
        self->layout,
        {NULL, moment.filters, moment.beam, "", moment.time_s, .interval = moment.interval}};
    bv_job_start(
        &self->slow_job,
        &(BvJobKind){read_slowly, on_read_slowly, free_slow_job, (GDestroyNotify)bv_map_set_free},
        self, job);
}

static const char *why_no_beam(BvMapModel *self)
{
    const BvBeamState *state = bv_viewer_beam(self->viewer);
    if (!bv_options_flag(bv_viewer_options(self->viewer), "beamformer"))
        return _("The beamformer is off");
    return state->error ? _("No result") : state->has_event ? "" : _("Click a wave");
}

BvMapMoment bv_map_model_moment(BvMapModel *self)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    return (BvMapMoment){self->reader,
                         page->filters,
                         page->beam,
                         why_no_beam(self),
                         bv_viewer_instant(self->viewer),
                         bv_viewer_interval(self->viewer),
                         self->maps,
                         QUICK_SAMPLES,
                         page->clock,
                         self->slow_maps};
}

const BvMapSet *bv_map_model_maps(BvMapModel *self)
{
    if (self->frame)
        return self->frame;
    if (!self->reader || !self->is_stale)
        return self->maps;
    BvMapMoment moment = bv_map_model_moment(self);
    BvMapSet *maps = bv_map_set_new(&self->layout, &moment);
    g_clear_pointer(&self->maps, bv_map_set_free);
    g_clear_pointer(&self->slow_maps, bv_map_set_free);
    self->maps = maps;
    self->is_stale = FALSE;
    if (maps->is_pending && !self->slow_job)
        start_slow_job(self, moment);
    return maps;
}

gboolean bv_map_model_is_looping(BvMapModel *self)
{
    return self->is_looping;
}

gboolean bv_map_model_set_looping(BvMapModel *self, gboolean is_looping)
{
    gboolean was_looping = self->is_looping;
    self->is_looping = is_looping;
    if (is_looping != was_looping)
        g_signal_emit(self, changed_signal, 0);
    return was_looping;
}

void bv_map_model_show_frame(BvMapModel *self, const BvMapSet *frame)
{
    self->frame = frame;
    g_signal_emit(self, frame_signal, 0);
}

void bv_map_model_set_map(BvMapModel *self, int index, BvMapSettings settings)
{
    self->layout.maps[index] = settings;
    store_layout(self);
}

void bv_map_model_apply(BvMapModel *self, BvMapPreset preset)
{
    bv_map_layout_apply(&self->layout, preset);
    bv_options_set(bv_viewer_options(self->viewer), "shared-scale",
                   g_variant_new_boolean(self->layout.shares_scale));
    store_layout(self);
}

int bv_map_model_preset(BvMapModel *self)
{
    for (int preset = 0; bv_map_preset_choices[preset].id; preset++) {
        BvMapLayout model = {0};
        bv_map_layout_apply(&model, preset);
        gboolean follows = TRUE;
        for (int i = 0; i < BV_MOST_MAPS; i++) {
            const BvMapSettings *a = &model.maps[i], *b = &self->layout.maps[i];
            follows &= a->origin == b->origin && a->quantity == b->quantity &&
                       a->steps == b->steps && a->band.low_hz == b->band.low_hz &&
                       a->band.high_hz == b->band.high_hz;
        }
        if (follows)
            return preset;
    }
    return -1;
}

BvViewer *bv_map_model_viewer(BvMapModel *self)
{
    return self->viewer;
}

const BvMapLayout *bv_map_model_layout(BvMapModel *self)
{
    return &self->layout;
}

const char *bv_map_model_problem(BvMapModel *self)
{
    return self->problem ? self->problem->message : NULL;
}

BvDisc *bv_map_model_disc(BvMapModel *self, gboolean is_large)
{
    BvDisc **disc = is_large ? &self->large_disc : &self->disc;
    if (!*disc && self->reader)
        *disc = bv_disc_new(self->reader->potentials->wiring);
    return *disc;
}

static void finalize(GObject *object)
{
    forget_recording(BV_MAP_MODEL(object));
    g_clear_pointer(&BV_MAP_MODEL(object)->maps, bv_map_set_free);
    g_object_unref(BV_MAP_MODEL(object)->viewer);
    G_OBJECT_CLASS(bv_map_model_parent_class)->finalize(object);
}

static void bv_map_model_class_init(BvMapModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", BV_TYPE_MAP_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    frame_signal = g_signal_new("frame-changed", BV_TYPE_MAP_MODEL, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
}

static void bv_map_model_init(BvMapModel *self)
{
}
