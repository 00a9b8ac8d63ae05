#include "cli/call.h"
#include "head/medium.h"

static struct {
    char *xyz, *at;
} given;

static const GOptionEntry options[] = {BV_PLACE_OPTIONS(given.xyz, given.at), {NULL}};

static gboolean parse_place(const BvCall *call, BvVec3 *place, GError **error)
{
    gboolean has_place, is_scalp = call->head_kind == BV_HEAD_SCALP;
    if (!(is_scalp ? bv_option_place : bv_option_contact_place)(given.xyz, given.at, place,
                                                                &has_place, error))
        return FALSE;
    if (!has_place)
        return bv_option_required(is_scalp ? _("--xyz or --at") : "--xyz", NULL, error);
    if (is_scalp)
        return TRUE;
    if (!call->electrodes)
        return bv_fail(error, BV_ERROR_USAGE, _("%s is needed"), "--electrodes");
    const BvImplant *implant = call->electrodes->implant;
    for (const BvContact *contact = implant->contacts;
         contact < implant->contacts + implant->n_contacts; contact++)
        if (bv_vec3_distance(contact->place, *place) < BV_CONTACT_RADIUS_MM)
            return bv_fail(error, BV_ERROR_INPUT, _("That place is on contact %s"), contact->name);
    return TRUE;
}

static BvMatrix *field_at(const BvCall *call, const char *name, BvVec3 place)
{
    if (call->electrodes && call->electrodes->implant)
        return bv_medium_lead_field(&bv_implant_find(call->electrodes->implant, name)->place, 1,
                                    place);
    BvSphere sphere = bv_sphere_new(call->skull_ratio);
    return bv_sphere_lead_field(&sphere, bv_electrodes_direction(call->electrodes, name), 1, place);
}

static gboolean run(BvCall *call, GError **error)
{
    BvVec3 place;
    if (!parse_place(call, &place, error))
        return FALSE;
    bv_json_set_vec3(call->result, "position_mm", place);
    JsonObject *gains = bv_json_add_object(call->result, "uv_per_nam");
    bv_call_say(call, "%-8s %12s %12s %12s  (µV/nA·m)", "", "x", "y", "z");
    for (const char *const *name = call->electrodes ? (const char *const *)call->electrodes->names
                                                    : bv_ten_twenty;
         *name; name++) {
        g_autoptr(BvMatrix) field = field_at(call, *name, place);
        bv_json_set_vec3(gains, *name, bv_vec3_from_array(field->data));
        bv_call_say(call, "%-8s %12.6f %12.6f %12.6f", *name, field->data[0], field->data[1],
                    field->data[2]);
    }
    return TRUE;
}

const BvCommand bv_leadfield_command = {"leadfield",
                                        "(--xyz=X,Y,Z | --at=THETA,PHI,E)",
                                        N_("Print the potentials of a dipole at one place"),
                                        "--at=45,45,0.5 --electrodes electrodes.tsv",
                                        0,
                                        options,
                                        run};
