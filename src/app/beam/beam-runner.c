#include "app/beam/beam-runner.h"

#include "app/jobs.h"
#include "head/reach.h"

#define FIRST_ECCENTRICITY 0.6

/* What is known of one event. Only the job that is running adds to it. */
typedef struct {
    BvWiring *wiring;
    BvSphere sphere;
    BvEpochRequest request;
    BvBeamformer *beamformer;
    BvScan *scan;
    BvMatrix *head_contrasts;
} Event;

typedef struct {
    Event *event;
    BvAim aim;
    gboolean is_pinned, searches_nearby;
    guint aim_serial;
    BvBeam *beam; /* NULL until made; a job that starts with one finds its chance */
    gboolean
        is_foretold; /* the place was chosen on another event, so no search needs allowing for */
    gboolean has_chance;
    BvChance chance;
} Job;

struct _BvBeamRunner {
    GObject parent;
    BvBeamState state;
    Event *event;
    BvJob *job;
    guint aim_serial, beam_serial; /* the beam is up to date when they agree */
    gboolean searches_nearby;
    double pinned_on_s; /* the event on which the place was last moved; NaN if none */
};

G_DEFINE_FINAL_TYPE(BvBeamRunner, bv_beam_runner, G_TYPE_OBJECT)

static guint changed_signal;

static void clear_event(gpointer data)
{
    Event *event = data;
    bv_wiring_unref(event->wiring);
    g_clear_pointer(&event->beamformer, bv_beamformer_unref);
    g_clear_pointer(&event->scan, bv_scan_unref);
    bv_matrix_free(event->head_contrasts);
}

static void unref_event(Event *event)
{
    g_atomic_rc_box_release_full(event, clear_event);
}

static void free_job(gpointer data)
{
    Job *job = data;
    unref_event(job->event);
    g_clear_pointer(&job->beam, bv_beam_unref);
    g_free(job);
}

static void find_chance(Job *job)
{
    Event *event = job->event;
    g_autoptr(BvScan) at_place =
        job->is_foretold ? bv_scan_new(event->beamformer, (BvScope){BV_SCOPE_PLACE, job->aim.place,
                                                                    job->aim.orientation})
                         : NULL;
    g_autoptr(BvMatrix) contrasts =
        at_place ? bv_chance_contrasts(event->beamformer, at_place) : NULL;
    if (!contrasts && !event->head_contrasts)
        event->head_contrasts = bv_chance_contrasts(event->beamformer, event->scan);
    job->chance = bv_chance_of(contrasts ? contrasts : event->head_contrasts, job->beam->contrast);
    job->has_chance = TRUE;
}

static void find_beam(Job *job, const BvProgress *progress, GError **error)
{
    Event *event = job->event;
    if (!event->beamformer)
        event->beamformer =
            bv_beamformer_new(event->wiring, &event->sphere, &event->request, error);
    if (!event->beamformer || !bv_progress_step(progress, 1.0 / 3, error))
        return;
    if (!event->scan)
        event->scan = bv_scan_new(event->beamformer, (BvScope){BV_SCOPE_HEAD});
    if (!bv_progress_step(progress, 2.0 / 3, error))
        return;
    job->aim.place = bv_reach_limit(event->beamformer->epoch->wiring, job->aim.place);
    if (job->searches_nearby) {
        g_autoptr(BvScan) nearby = bv_scan_new(
            event->beamformer, (BvScope){BV_SCOPE_AROUND, job->aim.place, job->aim.orientation});
        job->aim.place = nearby->best;
    } else if (!job->is_pinned) {
        job->aim.place = event->scan->best;
    }
    job->beam = bv_beam_new(event->beamformer, job->aim);
    if (event->head_contrasts &&
        !job->is_foretold) /* then it costs nothing, and keeps up with a drag */
        find_chance(job);
}

static gpointer work(gpointer data, const BvProgress *progress, GError **error)
{
    Job *job = data;
    if (job->beam)
        find_chance(job);
    else
        find_beam(job, progress, error);
    return NULL;
}

static void advance(BvBeamRunner *self);

static void take_results(BvBeamRunner *self, Job *job)
{
    BvBeamState *state = &self->state;
    if (!state->scan)
        state->scan = bv_scan_ref(job->event->scan);
    g_clear_pointer(&state->beam, bv_beam_unref);
    state->beam = bv_beam_ref(job->beam);
    state->has_chance = job->has_chance;
    state->chance = job->chance;
    self->beam_serial = job->aim_serial;
    if (job->aim_serial == self->aim_serial) {
        state->aim.place = job->aim.place;
        self->searches_nearby = FALSE;
    }
}

static void on_done(gpointer owner, BvJobOutcome *outcome)
{
    BvBeamRunner *self = owner;
    if (outcome->error)
        self->state.error = g_steal_pointer(&outcome->error);
    else
        take_results(self, outcome->data);
    advance(self);
}

/* Starts the next stage, if there is one, and tells of the state. */
static void advance(BvBeamRunner *self)
{
    BvBeamState *state = &self->state;
    gboolean has_beam = state->beam && self->beam_serial == self->aim_serial;
    state->is_busy = self->event && !state->error && !(has_beam && state->has_chance);
    if (state->is_busy && !self->job) {
        Job *job = g_new(Job, 1);
        *job = (Job){g_atomic_rc_box_acquire(self->event),
                     state->aim,
                     state->is_pinned,
                     self->searches_nearby,
                     self->aim_serial,
                     has_beam ? bv_beam_ref(state->beam) : NULL,
                     .is_foretold =
                         state->is_pinned &&
                         !(fabs(self->pinned_on_s - state->event.time_s) < BV_EVENT_REACH_S)};
        bv_job_start(&self->job, &(BvJobKind){work, on_done, free_job}, self, job);
    }
    g_signal_emit(self, changed_signal, 0);
}

static void forget_event(BvBeamRunner *self)
{
    bv_job_cancel(&self->job);
    g_clear_pointer(&self->event, unref_event);
    g_clear_pointer(&self->state.beam, bv_beam_unref);
    g_clear_pointer(&self->state.scan, bv_scan_unref);
    g_clear_error(&self->state.error);
    self->state.has_event = self->state.has_chance = FALSE;
}

void bv_beam_runner_set_event(BvBeamRunner *self, BvWiring *wiring, const BvSphere *sphere,
                              BvEpochRequest event)
{
    forget_event(self);
    self->event = g_atomic_rc_box_new0(Event);
    *self->event = (Event){bv_wiring_ref(wiring), *sphere, .request = event};
    self->state.has_event = TRUE;
    self->state.event = event;
    advance(self);
}

void bv_beam_runner_clear_event(BvBeamRunner *self)
{
    forget_event(self);
    advance(self);
}

static void re_aim(BvBeamRunner *self, gboolean is_pinned, gboolean searches_nearby)
{
    self->state.is_pinned = is_pinned;
    self->searches_nearby = searches_nearby;
    self->pinned_on_s = self->state.has_event ? self->state.event.time_s : NAN;
    self->aim_serial++;
    advance(self);
}

void bv_beam_runner_set_method(BvBeamRunner *self, BvMethod method)
{
    self->state.aim.method = method;
    self->aim_serial++;
    advance(self);
}

void bv_beam_runner_pin_place(BvBeamRunner *self, BvVec3 place)
{
    self->state.aim.place = place;
    re_aim(self, TRUE, FALSE);
}

void bv_beam_runner_turn(BvBeamRunner *self, BvVec3 orientation)
{
    self->state.aim.orientation = orientation;
    re_aim(self, TRUE, FALSE);
}

void bv_beam_runner_search_head(BvBeamRunner *self)
{
    self->state.aim.orientation = (BvVec3){0};
    re_aim(self, FALSE, FALSE);
}

void bv_beam_runner_search_nearby(BvBeamRunner *self)
{
    re_aim(self, TRUE, self->state.has_event);
}

const BvBeamState *bv_beam_runner_state(BvBeamRunner *self)
{
    return &self->state;
}

BvBeamRunner *bv_beam_runner_new(void)
{
    return g_object_new(BV_TYPE_BEAM_RUNNER, NULL);
}

static void finalize(GObject *object)
{
    forget_event(BV_BEAM_RUNNER(object));
    G_OBJECT_CLASS(bv_beam_runner_parent_class)->finalize(object);
}

static void bv_beam_runner_class_init(BvBeamRunnerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", BV_TYPE_BEAM_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void bv_beam_runner_init(BvBeamRunner *self)
{
    self->state.aim.place = bv_place_from_angles(0, 0, FIRST_ECCENTRICITY);
}
