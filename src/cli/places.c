#include "notebook/places.h"

#include "cli/aim.h"
#include "notebook/corrections.h"

static struct {
    char *add, *remove, *xyz, *at, *mni, *orientation;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("add", given.add, N_("Save a place under this name"), N_("NAME")),
    BV_PLACE_OPTIONS(given.xyz, given.at),
    BV_TEXT_OPTION("mni", given.mni, N_("The place in MNI space, in mm"), "X,Y,Z"),
    BV_TEXT_OPTION("orientation", given.orientation,
                   N_("Its direction (default: radial, or towards the nearest contact)"), "X,Y,Z"),
    BV_TEXT_OPTION("remove", given.remove, N_("Forget the place of this name"), N_("NAME")),
    {NULL}};

static gboolean add_place(const BvCall *call, BvWork *work, GError **error)
{
    BvNamedPlace named = {.name = g_strstrip(given.add), .frame = bv_frame_of(call->wiring->head)};
    gboolean has_place;
    if (!bv_option_place_in(call->wiring, given.xyz, given.at, &named.place, &has_place, error) ||
        !bv_option_direction("--orientation", given.orientation, &named.orientation, error))
        return FALSE;
    if (given.mni && has_place)
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"), "--xyz, --at, --mni");
    if (given.mni && !bv_option_mni(call->wiring, given.mni, &named.place, error))
        return FALSE;
    has_place |= given.mni != NULL;
    if (!has_place || !*named.name)
        return bv_option_required(has_place ? _("A name") : _("--xyz or --at"), NULL, error);
    /* Places without a record of the axes are taken to be in the former ones. */
    g_autofree char *axes = bv_work_axes(work);
    if (call->wiring->recording->has_cap && !axes && !bv_work_has_places(work))
        bv_work_set_axes(work, BV_AXES_AUTO, BV_NO_TURN);
    bv_work_set_place(work, &named);
    return TRUE;
}

static gboolean remove_place(BvWork *work, GError **error)
{
    g_autoptr(GArray) places = bv_work_places(work);
    if (!bv_places_find(places, given.remove))
        return bv_fail(error, BV_ERROR_INPUT, _("No place is saved as “%s”"), given.remove);
    bv_work_remove_place(work, given.remove);
    return TRUE;
}

static gboolean run(BvCall *call, GError **error)
{
    g_autoptr(BvWork) work = bv_call_notebook(call, error);
    if (!work || (given.remove && !remove_place(work, error)) ||
        (given.add && !add_place(call, work, error)) || !bv_work_sync(work, error))
        return FALSE;
    g_autoptr(GArray) places = bv_work_places(work);
    JsonArray *list = bv_json_add_array(call->result, "places");
    for (guint i = 0; i < places->len; i++) {
        const BvNamedPlace *named = &g_array_index(places, BvNamedPlace, i);
        bv_place_to_json(named, bv_json_append_object(list));
        bv_call_say(call, "%s: %.1f, %.1f, %.1f mm", named->name, named->place.x, named->place.y,
                    named->place.z);
    }
    return TRUE;
}

const BvCommand bv_places_command = {"places",
                                     "FILE [--add NAME --xyz=… | --remove NAME]",
                                     N_("List or change the named places of the source montage"),
                                     "night.edf --add Focus --xyz=-55,10,0",
                                     BV_AS_MEASURED | BV_TAKES_RECORDING,
                                     options,
                                     run};
