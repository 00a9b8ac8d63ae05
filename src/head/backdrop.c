#include "head/backdrop.h"

#include "anatomy/mni.h"
#include "anatomy/template.h"
#include "head/sphere.h"

BvBackdrop bv_backdrop_of(const BvWiring *wiring, gboolean waits)
{
    const BvVolume *(*get)(BvTemplatePart) = waits ? bv_template : bv_template_if_read;
    if (wiring->head != BV_HEAD_SCALP)
        return (BvBackdrop){.wiring = wiring};
    const BvVolume *image = get(BV_TEMPLATE_HEAD), *brain = get(BV_TEMPLATE_BRAIN);
    return image && brain ? (BvBackdrop){image, brain, TRUE, wiring}
                          : (BvBackdrop){.wiring = wiring};
}

BvVec3 bv_backdrop_point(const BvBackdrop *backdrop, BvVec3 place)
{
    return backdrop->wiring->head == BV_HEAD_SCALP ? bv_mni_of_place(place) : place;
}

BvVec3 bv_backdrop_place(const BvBackdrop *backdrop, BvVec3 point)
{
    return backdrop->wiring->head == BV_HEAD_SCALP ? bv_place_of_mni(point) : point;
}

BvVec3 bv_backdrop_electrode(const BvBackdrop *backdrop, int electrode)
{
    const BvWiring *wiring = backdrop->wiring;
    return wiring->head == BV_HEAD_SCALP
               ? bv_mni_of_scalp(bv_vec3_scale(wiring->directions[electrode], BV_SCALP_RADIUS_MM))
               : bv_backdrop_point(backdrop, wiring->contacts[electrode]);
}
