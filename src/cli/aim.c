#include "cli/aim.h"

#include "cli/wave.h"
#include "head/reach.h"
#include "notebook/places.h"

static struct {
    char *xyz, *at, *place, *mni, *region, *orientation, *method;
    gboolean search;
} given;

const GOptionEntry bv_aim_options[] = {
    BV_PLACE_OPTIONS(given.xyz, given.at),
    BV_TEXT_OPTION("place", given.place, N_("A place that was saved with this recording"),
                   N_("NAME")),
    BV_TEXT_OPTION("mni", given.mni, N_("The place in MNI space, in mm"), "X,Y,Z"),
    BV_TEXT_OPTION("region", given.region,
                   N_("Find the best place within a region, such as “left hippocampus”"),
                   N_("NAME")),
    BV_FLAG_OPTION("search", given.search,
                   N_("Find the best place: around a given one, or in the whole head")),
    BV_TEXT_OPTION("orientation", given.orientation, N_("The dipole’s direction (default: fitted)"),
                   "X,Y,Z"),
    BV_TEXT_OPTION("method", given.method, N_("auto (default), fixed, lms, nlms, rls or block"),
                   N_("NAME")),
    {NULL}};

gboolean bv_aim_is_given(void)
{
    return given.xyz || given.at || given.place || given.mni || given.region || given.search;
}

static gboolean find_saved_place(const BvCall *call, BvScope *scope, GError **error)
{
    g_autoptr(BvWork) work = bv_call_notebook(call, error);
    if (!work)
        return FALSE;
    g_autoptr(GArray) places = bv_work_places_for(work, call->wiring->head);
    const BvNamedPlace *named = bv_places_find(places, given.place);
    if (!named)
        return bv_fail(error, BV_ERROR_INPUT, _("No place is saved as “%s”"), given.place);
    scope->place = named->place;
    return bv_reach_check(call->wiring, scope->place, error);
}

static gboolean read_scope(const BvCall *call, BvScope *scope, GError **error)
{
    gboolean has_place;
    int count = !!given.xyz + !!given.at + !!given.place + !!given.mni + !!given.region;
    if (count > 1)
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"),
                       "--xyz, --at, --place, --mni, --region");
    scope->kind = count == 0 ? BV_SCOPE_HEAD : given.search ? BV_SCOPE_AROUND : BV_SCOPE_PLACE;
    if (!bv_option_direction("--orientation", given.orientation, &scope->orientation, error))
        return FALSE;
    if (given.region) {
        int region = bv_region_find(given.region, error);
        return region && bv_scope_of_region(scope, call->wiring, region, error);
    }
    if (given.mni)
        return bv_option_mni(call->wiring, given.mni, &scope->place, error);
    return given.place ? find_saved_place(call, scope, error)
                       : bv_option_place_in(call->wiring, given.xyz, given.at, &scope->place,
                                            &has_place, error);
}

BvAimed *bv_aim_run(BvCall *call, double time_s, GError **error)
{
    BvEpochRequest request = {call->filters, &time_s, 1};
    BvScope scope = {0};
    int method = BV_METHOD_AUTO;
    if (!read_scope(call, &scope, error) ||
        !bv_option_choice("--method", given.method, bv_method_choices, &method, error) ||
        !bv_wave_options_read(call, &request, error))
        return NULL;
    g_autoptr(BvBeamformer) beamformer = bv_beamformer_new(call->head, &request, NULL, error);
    if (!beamformer)
        return NULL;
    BvAim aim = {bv_beamformer_search(beamformer, scope), scope.orientation, method,
                 scope.kind == BV_SCOPE_HEAD && bv_vec3_length(scope.orientation) == 0,
                 scope.region};
    g_autoptr(BvContrasts) contrasts = bv_contrasts_new(beamformer, scope);
    BvAimed *aimed = g_new(BvAimed, 1);
    *aimed = (BvAimed){bv_beam_new(beamformer, aim), bv_chance_of(contrasts, contrasts->of_wave),
                       request.snaps ? beamformer->epoch->time_s : time_s};
    g_autoptr(GPtrArray) warnings = bv_verdict_warnings(aimed->beam);
    for (guint i = 0; i < warnings->len; i++)
        bv_call_warn(call, warnings->pdata[i]);
    return aimed;
}

void bv_aimed_free(BvAimed *aimed)
{
    bv_beam_unref(aimed->beam);
    g_free(aimed);
}
