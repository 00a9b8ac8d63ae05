#include "head/backdrop.h"

#include "anatomy/mni.h"
#include "anatomy/spaces.h"
#include "anatomy/template.h"
#include "head/sphere.h"

static BvSpace space_of(const BvWiring *wiring)
{
    return wiring->implant ? wiring->implant->space : BV_SPACE_UNKNOWN;
}

static gboolean reaches_mni(const BvWiring *wiring)
{
    return wiring->head == BV_HEAD_SCALP || bv_space_is_standard(space_of(wiring));
}

gboolean bv_wiring_mni(const BvWiring *wiring, BvVec3 place, BvVec3 *mni)
{
    if (!reaches_mni(wiring))
        return FALSE;
    *mni = wiring->head == BV_HEAD_SCALP ? bv_mni_of_place(place)
                                         : bv_space_to_mni(space_of(wiring), place);
    return TRUE;
}

BvBackdrop bv_backdrop_of(const BvWiring *wiring, gboolean waits)
{
    const BvVolume *(*get)(BvTemplatePart) = waits ? bv_template : bv_template_if_read;
    if (wiring->implant && wiring->implant->mri)
        return (BvBackdrop){.image = wiring->implant->mri, .wiring = wiring};
    if (!reaches_mni(wiring))
        return (BvBackdrop){.wiring = wiring};
    const BvVolume *image = get(BV_TEMPLATE_HEAD), *brain = get(BV_TEMPLATE_BRAIN);
    return image && brain ? (BvBackdrop){image, brain, TRUE, wiring}
                          : (BvBackdrop){.wiring = wiring};
}

BvVec3 bv_backdrop_point(const BvBackdrop *backdrop, BvVec3 place)
{
    if (backdrop->wiring->head == BV_HEAD_SCALP)
        return bv_mni_of_place(place);
    return backdrop->is_template ? bv_space_to_mni(space_of(backdrop->wiring), place) : place;
}

BvVec3 bv_backdrop_place(const BvBackdrop *backdrop, BvVec3 point)
{
    if (backdrop->wiring->head == BV_HEAD_SCALP)
        return bv_place_of_mni(point);
    return backdrop->is_template ? bv_space_from_mni(space_of(backdrop->wiring), point) : point;
}

BvVec3 bv_backdrop_electrode(const BvBackdrop *backdrop, int electrode)
{
    const BvWiring *wiring = backdrop->wiring;
    return wiring->head == BV_HEAD_SCALP
               ? bv_mni_of_scalp(bv_vec3_scale(wiring->directions[electrode], BV_SCALP_RADIUS_MM))
               : bv_backdrop_point(backdrop, wiring->contacts[electrode]);
}
