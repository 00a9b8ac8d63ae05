#include "app/beam/beam-runner.h"

#include "app/jobs.h"
#include "head/reach.h"

#define FIRST_ECCENTRICITY 0.6

/* What is known of one event. Only the job that is running adds to it. */
typedef struct {
    BvHead *head;
    BvEpochRequest request;
    double time_s;
    BvBeamformer *beamformer;
    BvContrasts *contrasts; /* of the whole head */
} Event;

typedef struct {
    Event *event;
    BvAim aim;
    gboolean is_pinned, searches_nearby;
    guint aim_serial;
    BvBeam *beam;       /* NULL until made; a job that starts with one finds its chance */
    gboolean is_preset; /* the place was chosen on another wave, so chance allows for no search */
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
    bv_head_unref(event->head);
    g_clear_pointer(&event->beamformer, bv_beamformer_unref);
    g_clear_pointer(&event->contrasts, bv_contrasts_free);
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

/* The region's, if the aim has one; otherwise of that kind, about the aim. */
static BvScope scope_of(const Job *job, BvScopeKind kind)
{
    BvScope scope = {kind, job->aim.place, job->aim.orientation};
    if (job->aim.region)
        bv_scope_of_region(&scope, bv_head_wiring(job->event->head), job->aim.region, NULL);
    return scope;
}

static void find_chance(Job *job)
{
    Event *event = job->event;
    g_autoptr(BvContrasts) at_place =
        job->is_preset ? bv_contrasts_new(event->beamformer, scope_of(job, BV_SCOPE_PLACE)) : NULL;
    if (!at_place && !event->contrasts)
        event->contrasts = bv_contrasts_new(event->beamformer, (BvScope){BV_SCOPE_HEAD});
    const BvContrasts *contrasts = at_place ? at_place : event->contrasts;
    job->chance =
        bv_chance_of(contrasts, job->is_pinned ? job->beam->contrast : contrasts->of_wave);
    job->has_chance = TRUE;
}

static void find_beam(Job *job, const BvProgress *progress, GError **error)
{
    Event *event = job->event;
    if (!event->beamformer)
        event->beamformer = bv_beamformer_new(event->head, &event->request, progress, error);
    if (!event->beamformer)
        return;
    BvAim *aim = &job->aim;
    aim->is_estimate = !job->is_pinned;
    aim->place = bv_reach_limit(bv_head_wiring(event->head), aim->place);
    if (job->searches_nearby || aim->region)
        aim->place = bv_beamformer_search(event->beamformer, scope_of(job, BV_SCOPE_AROUND));
    job->beam = bv_beam_new(event->beamformer, *aim);
    aim->place = job->beam->aim.place;
    if (event->contrasts && !job->is_preset) /* then it costs nothing, and keeps up with a drag */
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
                     .is_preset = state->is_pinned &&
                                  !(fabs(self->pinned_on_s - state->time_s) < BV_EVENT_REACH_S)};
        bv_job_start(&self->job, &(BvJobKind){work, on_done, free_job}, self, job);
    }
    g_signal_emit(self, changed_signal, 0);
}

static void forget_event(BvBeamRunner *self)
{
    bv_job_cancel(&self->job);
    g_clear_pointer(&self->event, unref_event);
    g_clear_pointer(&self->state.beam, bv_beam_unref);
    g_clear_error(&self->state.error);
    self->state.has_event = self->state.has_chance = self->state.event.averages = FALSE;
}

/* For the state's request. */
static Event *new_event(BvBeamRunner *self, BvHead *head)
{
    Event *event = g_atomic_rc_box_new0(Event);
    *event = (Event){bv_head_ref(head), self->state.event, self->state.time_s};
    event->request.times_s = &event->time_s;
    return event;
}

void bv_beam_runner_set_event(BvBeamRunner *self, BvHead *head, const BvEpochRequest *event)
{
    forget_event(self);
    self->state.has_event = TRUE;
    self->state.time_s = *event->times_s;
    self->state.event = *event;
    self->state.event.times_s = &self->state.time_s;
    self->event = new_event(self, head);
    advance(self);
}

/* The beam in hand stays until the other comes, so that the two can be flicked between. */
void bv_beam_runner_set_average(BvBeamRunner *self, gboolean averages)
{
    if (!self->event || self->state.error || self->state.event.averages == averages)
        return;
    bv_job_cancel(&self->job);
    self->state.event.averages = averages;
    Event *before = self->event;
    self->event = new_event(self, before->head);
    unref_event(before);
    self->aim_serial++;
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
    self->pinned_on_s = self->state.has_event ? self->state.time_s : NAN;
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
    self->state.aim.region = BV_NO_REGION;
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
    self->state.aim.region = BV_NO_REGION;
    re_aim(self, FALSE, FALSE);
}

void bv_beam_runner_search_nearby(BvBeamRunner *self)
{
    self->state.aim.region = BV_NO_REGION;
    re_aim(self, TRUE, self->state.has_event);
}

void bv_beam_runner_search_region(BvBeamRunner *self, BvScope scope)
{
    self->state.aim.place = scope.place;
    self->state.aim.region = scope.region;
    re_aim(self, TRUE, FALSE);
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
