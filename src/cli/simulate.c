#include "base/output.h"
#include "cli/call.h"
#include "simulate/grid-simulator.h"
#include "simulate/planting.h"
#include "stimulation/session.h"
#include "stimulation/stimuli.h"
#include "writers/edf-writer.h"

#include <signal.h>
#include <string.h>

#define MOST_SAMPLES 4e6 /* in a channel; a simulation is held in memory */
#define DEFAULT_MOMENT_NAM 500
#define DEFAULT_PERIOD_S 6.0

static struct {
    char *background, *duration, *rate, *seed, *xyz, *at, *orientation, *moment, *shape, *times,
        *speed, *discharges, *period;
    gboolean quiet, live, stimulates;
} given;

static const GOptionEntry options[] = {
    {"background", 0, 0, G_OPTION_ARG_FILENAME, &given.background,
     N_("Plant into this recording (default: a simulated one)"), N_("FILE")},
    BV_TEXT_OPTION("duration", given.duration,
                   N_("Whole seconds (default: 90, or 150 with --stimulation)"), "S"),
    BV_TEXT_OPTION("rate", given.rate,
                   N_("Of a simulated background (default: 256, or 512 for a grid)"), "HZ"),
    BV_TEXT_OPTION("seed", given.seed, N_("Of a simulated background (default: 1)"), "N"),
    BV_PLACE_OPTIONS(given.xyz, given.at),
    BV_TEXT_OPTION("orientation", given.orientation,
                   N_("The source’s direction (default: inwards, so negative on the scalp)"),
                   "X,Y,Z"),
    BV_TEXT_OPTION("moment", given.moment, N_("Its peak in nA·m (default: 500)"), N_("VALUE")),
    BV_TEXT_OPTION("shape", given.shape, N_("spike (default), biphasic, spike-wave or sharp-wave"),
                   N_("NAME")),
    BV_TEXT_OPTION("times", given.times, N_("Its peaks (default: every 6 s)"), "S,…"),
    BV_FLAG_OPTION("no-sources", given.quiet, N_("Write the background alone")),
    BV_FLAG_OPTION(
        "stimulation", given.stimulates,
        N_("Single pulses under a grid, with delayed responses from the place, and discharges")),
    BV_TEXT_OPTION("discharges-at", given.discharges,
                   N_("With --stimulation: their place in mm (default: that of the responses)"),
                   "X,Y,Z"),
    BV_TEXT_OPTION("period", given.period, N_("With --stimulation: between pulses (default: 5)"),
                   "S"),
    BV_FLAG_OPTION("live", given.live,
                   N_("Write in real time, as a recorder does; Ctrl+C ends the file early")),
    BV_TEXT_OPTION("speed", given.speed, N_("With --live: so many times as fast (default: 1)"),
                   N_("FACTOR")),
    {NULL}};

static BvWiring *open_background(BvCall *call, double duration_s, guint32 seed, GError **error)
{
    if (given.background && (given.rate || (given.seed && !given.stimulates))) {
        g_set_error(error, BV_ERROR, BV_ERROR_USAGE,
                    _("--rate and --seed are for a simulated background"));
        return NULL;
    }
    if (given.background)
        return bv_call_open(call, given.background, error);
    double rate_hz = given.stimulates ? BV_GRID_RATE_HZ : BV_DEMO_RATE_HZ;
    if (!bv_option_number("--rate", given.rate, given.stimulates ? 200 : 64, 20000, &rate_hz,
                          error))
        return NULL;
    if (duration_s * rate_hz > MOST_SAMPLES)
        return bv_refuse(error, _("At %g Hz a simulation can last %.0f s at most"), rate_hz,
                         floor(MOST_SAMPLES / rate_hz));
    if (given.stimulates)
        return bv_wiring_simulate_grid(duration_s, rate_hz, seed);
    g_autoptr(BvRecording) recording = bv_recording_simulate(duration_s, rate_hz, seed);
    return bv_wiring_new(recording, NULL);
}

static gboolean parse_times(double duration_s, GArray *times, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(given.times ? given.times : "", ",", -1);
    for (GStrv part = parts; *part; part++) {
        double time_s;
        if (!bv_option_number("--times", *part, 0, duration_s - 0.01, &time_s, error))
            return FALSE;
        g_array_append_val(times, time_s);
    }
    for (int k = 0; !given.times && (k + 0.5) * DEFAULT_PERIOD_S < duration_s; k++)
        g_array_append_val(times, (double){(k + 0.5) * DEFAULT_PERIOD_S});
    return TRUE;
}

/* Under the skull, a place is in the contacts' own axes. */
static gboolean parse_contact_place(const BvWiring *background, const char *flag, const char *text,
                                    BvVec3 *place, GError **error)
{
    double xyz[3];
    if (!bv_text_to_numbers(text, 3, xyz))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("%s takes three numbers with commas between them, not “%s”"), flag, text);
    *place = bv_vec3_from_array(xyz);
    return bv_contacts_check_place(background, *place, error);
}

/* Leaves as it is whatever is not given. */
static gboolean parse_nature(BvVec3 *orientation, double *moment_nam, BvShape *shape,
                             GError **error)
{
    int index = *shape;
    gboolean is_valid =
        bv_option_direction("--orientation", given.orientation, orientation, error) &&
        bv_option_number("--moment", given.moment, 0, 1e6, moment_nam, error) &&
        bv_option_choice("--shape", given.shape, bv_shape_choices, &index, error);
    *shape = index;
    return is_valid;
}

/* Fills in one source, or leaves it without a name if no place is given. */
static gboolean parse_source(const BvWiring *background, BvPlantedSource *source, GArray *times,
                             double duration_s, GError **error)
{
    gboolean is_scalp = background->head == BV_HEAD_SCALP, has_place = !given.quiet;
    if (is_scalp ? !bv_option_place(given.xyz, given.at, &source->place, &has_place, error)
                 : has_place && !(bv_option_required("--xyz", given.xyz, error) &&
                                  parse_contact_place(background, "--xyz", given.xyz,
                                                      &source->place, error)))
        return FALSE;
    if (!has_place)
        return !(given.orientation || given.moment || given.shape || given.times) ||
               bv_option_required(_("--xyz or --at"), NULL, error);
    source->orientation = is_scalp ? bv_vec3_scale(bv_vec3_unit(source->place), -1)
                                   : bv_session_source(background, source->place).orientation;
    source->moment_nam = DEFAULT_MOMENT_NAM;
    if (!parse_nature(&source->orientation, &source->moment_nam, &source->shape, error) ||
        !parse_times(duration_s, times, error))
        return FALSE;
    source->name = bv_shape_choices[source->shape].title;
    source->times_s = (const double *)times->data;
    source->n_times = (int)times->len;
    return TRUE;
}

static void report(BvCall *call, const BvPlantedSource *sources, int count, double duration_s)
{
    bv_json_set_number(call->result, "duration_s", duration_s);
    JsonArray *list = bv_json_add_array(call->result, "sources");
    for (const BvPlantedSource *source = sources; source < sources + count; source++) {
        JsonObject *entry = bv_json_append_object(list);
        bv_json_set_vec3(entry, "position_mm", source->place);
        bv_json_set_vec3(entry, "orientation", bv_vec3_unit(source->orientation));
        bv_json_set_number(entry, "moment_nam", source->moment_nam);
        json_object_set_string_member(entry, "shape", bv_shape_choices[source->shape].id);
        JsonArray *times = bv_json_add_array(entry, "times_s");
        for (int k = 0; k < source->n_times && source->times_s[k] < duration_s; k++)
            json_array_add_double_element(times, source->times_s[k]);
    }
}

static volatile sig_atomic_t is_interrupted;

static void interrupt(int number)
{
    is_interrupted = TRUE;
}

static gboolean write_live(const BvRecording *recording, const char *path, double speed,
                           GError **error)
{
    signal(SIGINT, interrupt);
    signal(SIGTERM, interrupt);
    return bv_edf_write_live(recording, path, given.background, speed, &is_interrupted, error);
}

static BvRecording *plant_sources(BvCall *call, BvWiring *background, double duration_s,
                                  GError **error)
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    BvPlantedSource own = {0};
    if (!parse_source(background, &own, times, duration_s, error))
        return NULL;
    const BvPlantedSource *sources = own.name ? &own : bv_demo_sources;
    int count = given.quiet ? 0 : own.name ? 1 : BV_N_DEMO_SOURCES;
    report(call, sources, count, duration_s);
    return bv_recording_plant(background, duration_s, call->skull_ratio, sources, count, error);
}

static gboolean parse_session_source(const BvWiring *background, const char *flag, const char *xyz,
                                     BvSessionSource *source, GError **error)
{
    BvVec3 place = bv_session_place(background);
    if (xyz && !parse_contact_place(background, flag, xyz, &place, error))
        return FALSE;
    *source = bv_session_source(background, place);
    return parse_nature(&source->orientation, &source->moment_nam, &source->shape, error);
}

static BvPlantedSource describe(const BvSessionSource *source, const GArray *times_s)
{
    return (BvPlantedSource){NULL,
                             source->place,
                             source->orientation,
                             source->moment_nam,
                             source->shape,
                             (const double *)times_s->data,
                             (int)times_s->len};
}

static void report_session(BvCall *call, const BvSessionPlan *plan, const BvSession *session)
{
    BvPlantedSource sources[] = {describe(&plan->response, session->responses),
                                 describe(&plan->discharge, session->discharges)};
    report(call, sources, G_N_ELEMENTS(sources), plan->duration_s);
    JsonArray *list = bv_json_add_array(call->result, "stimuli");
    for (guint i = 0; i < session->stimuli->len; i++) {
        const BvStimulus *stimulus = BV_STIMULUS(session->stimuli, i);
        JsonObject *entry = bv_json_append_object(list);
        bv_json_set_number(entry, "time_s", stimulus->time_s);
        bv_json_set_strv(entry, "pair",
                         (const char *[]){stimulus->pair[0], stimulus->pair[1], NULL});
    }
}

static BvRecording *stimulate(BvCall *call, BvWiring *background, BvSessionPlan plan,
                              GError **error)
{
    if (!bv_session_check(background, error) ||
        !bv_option_number("--period", given.period, BV_SESSION_SHORTEST_PERIOD_S, 60,
                          &plan.period_s, error) ||
        !parse_session_source(background, "--xyz", given.xyz, &plan.response, error) ||
        !parse_session_source(background, "--discharges-at",
                              given.discharges ? given.discharges : given.xyz, &plan.discharge,
                              error))
        return NULL;
    if (given.quiet)
        plan.response.moment_nam = plan.discharge.moment_nam = 0;
    g_autoptr(BvSession) session = bv_session_simulate(background, &plan, error);
    if (!session)
        return NULL;
    if (session->wiring->rate_hz != background->rate_hz)
        bv_call_warn(call, _("The background’s rate is rounded down to a whole number."));
    report_session(call, &plan, session);
    return bv_recording_ref(session->wiring->recording);
}

/* Beside the recording, as NAME_electrodes.tsv. */
static gboolean write_contacts(BvCall *call, const BvWiring *wiring, GError **error)
{
    g_autofree char *path = g_strdup_printf(
        "%.*s_electrodes.tsv", (int)(strlen(call->output) - strlen(".edf")), call->output);
    if (!bv_recording_check_output(wiring->recording, path, error) ||
        !bv_contacts_write(wiring, path, error))
        return FALSE;
    json_object_set_string_member(call->result, "electrodes", path);
    bv_call_say(call, _("Open it with --head intracranial --electrodes %s"), path);
    return TRUE;
}

static gboolean check_usage(const BvCall *call, GError **error)
{
    if (!bv_option_required("-o", call->output, error) ||
        (given.speed && !given.live && !bv_option_required("--live", NULL, error)) ||
        ((given.discharges || given.period) && !given.stimulates &&
         !bv_option_required("--stimulation", NULL, error)))
        return FALSE;
    if (given.stimulates && (given.times || given.at))
        return bv_fail(error, BV_ERROR_USAGE, _("--stimulation takes neither --times nor --at"));
    return bv_path_has_extension(call->output, "edf") ||
           bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"), ".edf");
}

static gboolean run(BvCall *call, GError **error)
{
    double duration_s = given.stimulates ? BV_SESSION_DURATION_S : BV_DEMO_DURATION_S, speed = 1,
           seed = BV_DEMO_SEED;
    if (!check_usage(call, error) ||
        !bv_option_number("--speed", given.speed, 0.01, 1e6, &speed, error) ||
        !bv_option_number("--seed", given.seed, 0, G_MAXUINT32, &seed, error) ||
        !bv_option_number("--duration", given.duration, 1, 86400, &duration_s, error))
        return FALSE;
    g_autoptr(BvWiring) background = open_background(call, floor(duration_s), (guint32)seed, error);
    if (!background || !bv_wiring_require(background, 2, _("Planting a source"), error))
        return FALSE;
    duration_s = floor(MIN(duration_s, background->recording->segments->duration_s));
    g_autoptr(BvRecording) recording =
        given.stimulates
            ? stimulate(call, background,
                        (BvSessionPlan){duration_s, BV_SESSION_PERIOD_S, (guint32)seed}, error)
            : plant_sources(call, background, duration_s, error);
    /* A background's own electrode file serves for what is planted in it. */
    if (!recording ||
        (given.stimulates && !given.background && !write_contacts(call, background, error)))
        return FALSE;
    return given.live ? write_live(recording, call->output, speed, error)
                      : bv_edf_write_synthetic(recording, call->output, given.background, error);
}

const BvCommand bv_simulate_command = {
    "simulate",
    "[--background FILE] [--xyz=… | --at=…] [--stimulation] -o X.edf",
    N_("Write synthetic EEG with planted discharges; by default, the demo"),
    "--at=45,45,0.5 --moment 300 --times 10,25 -o planted.edf",
    BV_TAKES_OUTPUT,
    options,
    run};
