#include "cli/aim.h"

#include "head/reach.h"
#include "inverse/verdict.h"
#include "notebook/places.h"

static struct {
    char *xyz, *at, *place, *orientation, *method, *input, *background;
    gboolean search, snap;
} given;

const GOptionEntry bv_aim_options[] = {
    BV_PLACE_OPTIONS(given.xyz, given.at),
    BV_TEXT_OPTION("place", given.place, N_("A place that was saved with this recording"),
                   N_("NAME")),
    BV_FLAG_OPTION("search", given.search,
                   N_("Find the best place: around a given one, or in the whole head")),
    BV_FLAG_OPTION("snap", given.snap,
                   N_("Move the time to the strongest peak within 50 ms, as a click does")),
    BV_TEXT_OPTION("orientation", given.orientation, N_("The dipole’s direction (default: fitted)"),
                   "X,Y,Z"),
    BV_TEXT_OPTION("method", given.method, N_("auto (default), fixed, lms, nlms, rls or block"),
                   N_("NAME")),
    BV_TEXT_OPTION("input", given.input, N_("The beamformer’s channels (default: referential)"),
                   "referential|bipolar"),
    BV_TEXT_OPTION("background", given.background,
                   N_("Learn from this interval (default: the 40 s around the event)"),
                   N_("FROM,TO")),
    {NULL}};

gboolean bv_aim_is_given(void)
{
    return given.xyz || given.at || given.place || given.search;
}

static gboolean find_saved_place(const BvCall *call, BvAim *aim, GError **error)
{
    if (given.xyz || given.at)
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"), "--xyz, --at, --place");
    g_autoptr(BvWork) work = bv_call_notebook(call, error);
    if (!work)
        return FALSE;
    g_autoptr(GArray) places = bv_work_places(work);
    const BvNamedPlace *named = bv_places_find(places, given.place);
    if (!named)
        return bv_fail(error, BV_ERROR_INPUT, _("No place is saved as “%s”"), given.place);
    aim->place = named->place;
    return bv_reach_check(call->wiring, aim->place, error);
}

static gboolean parse_background(BvInterval *interval, GError **error)
{
    double ends[2];
    if (!given.background)
        return TRUE;
    if (!bv_text_to_numbers(given.background, 2, ends) || ends[1] <= ends[0])
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--background takes a start and a later end, such as 10,40"));
    *interval = (BvInterval){ends[0], ends[1]};
    return TRUE;
}

BvAimed *bv_aim_run(BvCall *call, double time_s, GError **error)
{
    BvAim aim = {0};
    BvEpochRequest request = {time_s, .filters = call->filters, .snaps = given.snap};
    gboolean has_place;
    int method = BV_METHOD_AUTO, input = BV_INPUT_REFERENTIAL;
    if (!bv_option_place_in(call->wiring, given.xyz, given.at, &aim.place, &has_place, error) ||
        (given.place && !find_saved_place(call, &aim, error)) ||
        !bv_option_direction("--orientation", given.orientation, &aim.orientation, error) ||
        !bv_option_choice("--method", given.method, bv_method_choices, &method, error) ||
        !bv_option_choice("--input", given.input, bv_input_choices, &input, error) ||
        !parse_background(&request.background, error))
        return NULL;
    aim.method = method;
    request.input = input;
    g_autoptr(BvBeamformer) beamformer =
        bv_beamformer_new(call->wiring, &call->sphere, &request, error);
    if (!beamformer)
        return NULL;
    BvScopeKind kind = !has_place && !given.place ? BV_SCOPE_HEAD
                       : given.search             ? BV_SCOPE_AROUND
                                                  : BV_SCOPE_PLACE;
    BvAimed *aimed = g_new(BvAimed, 1);
    aimed->scan = bv_scan_new(beamformer, (BvScope){kind, aim.place, aim.orientation});
    aim.place = aimed->scan->best;
    aimed->beam = bv_beam_new(beamformer, aim);
    g_autoptr(BvMatrix) contrasts = bv_chance_contrasts(beamformer, aimed->scan);
    aimed->chance = bv_chance_of(contrasts, aimed->beam->contrast);
    g_autoptr(GPtrArray) warnings = bv_verdict_warnings(beamformer->epoch);
    for (guint i = 0; i < warnings->len; i++)
        bv_call_warn(call, warnings->pdata[i]);
    return aimed;
}

void bv_aimed_free(BvAimed *aimed)
{
    bv_beam_unref(aimed->beam);
    bv_scan_unref(aimed->scan);
    g_free(aimed);
}
